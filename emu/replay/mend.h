/* The likely mistakes: hypotheses that are one slip away from a given one. */
#ifndef EMU_REPLAY_MEND_H
#define EMU_REPLAY_MEND_H

#include "emu/replay/trial.h"

typedef struct {
    FindingCode code; /* FINDING_COUNT if there is no mend */
    Pins pins;        /* that it concerns */
    Hypothesis hypothesis;
    Sense sense;
} Mend;

/* Tries each mend of `base`, and returns the one that makes the most sense among those that are convincing.
 * Only pins in `crossable` are tried in each other's place. */
Mend mend_best(Bench *bench, const Hypothesis *base, Reach reach, Pins crossable);

#endif
