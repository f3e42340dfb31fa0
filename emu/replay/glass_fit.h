/* How well a module's glass suits what the firmware set and wrote, taking the firmware to be right. */
#ifndef EMU_REPLAY_GLASS_FIT_H
#define EMU_REPLAY_GLASS_FIT_H

#include "emu/replay/trial.h"

/* Points, between glasses on one chip. */
#define PER_UNLIKE 0.8

typedef struct {
    double score;       /* points; 0 is a perfect fit, and others are negative */
    double covered;     /* the share of the dots whose RAM was written */
    double spilled;     /* the share of the written RAM that no dot shows */
    double ink_spilled; /* the same, of the RAM that is not blank */
    uint32_t unlike;    /* bits and settings in which the registers differ from the module's usual set-up */
    bool all_driven;    /* each dot shows RAM of its own */
    bool has_a_picture; /* something was written */
} GlassFit;

/* Of the thorough trial that the bench has just run. It may change the bench's machine. */
GlassFit glass_fit(Bench *bench);

#endif
