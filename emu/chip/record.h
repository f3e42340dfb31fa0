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
    bool saw_reset, saw_start;
    double busy_headroom; /* the smallest ratio of an unpolled wait to the execution time */
    Updates updates;
} Decoding;

/* Of one chip. */
typedef struct {
    uint64_t accesses;
    bool ever_on, ever_powered;
} ChipRecord;

static inline uint32_t decoding_distinct_commands(const Decoding *decoding) {
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(decoding->commands_seen); i++) {
        count += bit_count(decoding->commands_seen[i]);
    }
    return count;
}

#endif
