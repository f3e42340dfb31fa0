/* Works out a wiring from how the channels behave. Here bit n of an event is channel n. */
#ifndef EMU_REPLAY_GUESS_H
#define EMU_REPLAY_GUESS_H

#include "emu/replay/replay.h"

typedef struct {
    const Module *module;
    const Event *events;
    size_t count;
    uint32_t channels;
    uint32_t edges[PIN_BITS];
} Activity;

typedef struct {
    Wiring wiring;
    double score;
    Pins doubtful; /* pins that another channel would serve about as well */
} Candidate;

/* Channels with edges that the wiring does not use yet. */
uint32_t activity_spare(const Activity *activity, const Wiring *wiring);
uint32_t activity_busiest(const Activity *activity, uint32_t among);
/* Connects reset to a channel that pulses low before the traffic and stays high through it. */
void guess_reset(const Activity *activity, Wiring *wiring);
/* A machine to try a wiring on. It starts from power-on, or from the usual set-up for a late capture. */
Machine *guess_machine(const Activity *activity, const Wiring *wiring, bool late);

/* Each improves `best` if it finds something better. */
void guess_serial(const Activity *activity, const Wiring *given, Candidate *best);
void guess_parallel(const Activity *activity, const Wiring *given, Candidate *best);

#endif
