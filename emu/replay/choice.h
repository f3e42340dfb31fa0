/* What the search chose for the things that the user left out, and how sure it is. */
#ifndef EMU_REPLAY_CHOICE_H
#define EMU_REPLAY_CHOICE_H

#include "emu/capture/wiring.h"

/* Each includes the ones before it. */
typedef enum { UNSURE_OF_NOTHING, UNSURE_OF_GLASS, UNSURE_OF_PINS, UNSURE_OF_CHIP } Unsureness;

typedef struct Choice {
    bool module_chosen;
    bool bus_chosen;
    bool pins_guessed; /* from the traffic, and not from the channels' names */
    char module[sizeof(((Module *)0)->id)];
    BusKind bus;
    Wiring wiring; /* without its bus, which belongs to whoever opens the module */
    Unsureness doubt;
    char why_unsure[240];
    char reasons[600];
    char runners_up[300];
} Choice;

#endif
