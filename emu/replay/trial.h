/* A trial replays an excerpt under one hypothesis, and scores how much sense it makes. */
#ifndef EMU_REPLAY_TRIAL_H
#define EMU_REPLAY_TRIAL_H

#include "emu/replay/excerpt.h"
#include "emu/replay/sense.h"

/* An I2C backpack other than the module's own. */
typedef struct {
    uint8_t address; /* 0 if there is none */
    Pins port[8];
} Backpack;

typedef struct {
    const Module *module;
    Wiring wiring;
    bool lsb_first; /* on a serial bus */
    bool late;      /* the capture lacks the start-up, so the usual one is assumed */
    Backpack backpack;
} Hypothesis;

/* A trial ends at whichever of these comes first, or once it is hopeless. */
typedef struct {
    size_t events;
    uint64_t commands;
    double screens; /* stores, in whole RAMs */
    bool thorough;  /* never hopeless, and keeps Tally.written */
} Reach;

/* What trials run on. After one, it holds that trial's machine and tally. */
typedef struct {
    Excerpt *excerpt;
    Machine *machine; /* NULL if memory was short */
    Tally tally;

    Machine *fresh; /* kept, because powering a large RAM on costs more than a short trial */
    BusSpec backpack_bus;
    Event *pins;
    uint8_t *written;
} Bench;

/* NULL if memory is short. */
Bench *bench_create(Excerpt *excerpt);
void bench_free(Bench *bench);
Sense bench_try(Bench *bench, const Hypothesis *hypothesis, Reach reach);

/* Enough for a start-up sequence and the beginning of a picture. */
Reach reach_quick(void);
/* The same, for a capture whose start-up does not come first. */
Reach reach_wide(void);
/* Enough for a whole picture. */
Reach reach_picture(void);

#endif
