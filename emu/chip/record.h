/* What the chips of a module noticed over a whole run, for the diagnoses that need all of it. */
#ifndef EMU_CHIP_RECORD_H
#define EMU_CHIP_RECORD_H

#include "emu/chip/chip.h"

/* A pause in the writes that separates two updates of the picture. */
#define UPDATE_PAUSE (8 * MILLISECOND)

typedef struct {
    uint64_t count;
    Time first, last; /* their beginnings */
    uint64_t stores;
    Time last_store;

    /* Of the update under way. */
    uint64_t own_stores;
    uint32_t first_cell, first_chip;
} Updates;

typedef struct {
    uint64_t reads_compared, reads_mismatched;
    uint64_t known_commands, lost_bytes;
    uint32_t commands_seen[MAX_COMMAND_ROWS / 32]; /* a bit for each row of the command table */
    bool saw_reset;
    bool saw_start;                   /* a reset, power-on or set-up came before the picture */
    bool saw_whole_setup;             /* it began with display-off and set half the registers, so none came earlier */
    uint64_t slips, overridden_slips; /* parameter errors, and those that were put right before they acted */
    double clock_at_least, clock_at_most; /* in hertz, by the real chip's status; 0 and infinity if it does not tell */
    double busy_headroom;                 /* the smallest ratio of an unpolled wait to the execution time */
    Updates updates;
} Decoding;

/* Of one chip. */
typedef struct {
    uint64_t accesses;
    bool ever_on, ever_powered; /* since the last reset, for the supply */
    Facts known, assumed;       /* the others are unknown */
    Facts leaned_on;            /* not known when a store rested on them */
} ChipRecord;

/* The facts that have any of these flags. */
Facts chip_facts(const ChipType *type, uint32_t flags);
/* "ADC, start line" */
void chip_name_facts(const ChipType *type, Facts facts, char *text, size_t size);

static inline uint32_t decoding_distinct_commands(const Decoding *decoding) {
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(decoding->commands_seen); i++) {
        count += bit_count(decoding->commands_seen[i]);
    }
    return count;
}

#endif
