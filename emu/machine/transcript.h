/* What the firmware said, in brief: its latest commands and runs of picture data, and counts over the whole run.
 * The diagnoses that ask what it meant read this, and say it again to a copy of the machine with one thing changed. */
#ifndef EMU_MACHINE_TRANSCRIPT_H
#define EMU_MACHINE_TRANSCRIPT_H

#include "emu/chip/chip.h"

enum { TRANSCRIPT_LENGTH = 256, SAID_PARAMETERS = 4 };

/* A whole command. Those with more parameters are not kept. */
typedef struct {
    const Command *command; /* NULL for none */
    uint8_t opcode;
    uint8_t count;
    uint8_t parameter[SAID_PARAMETERS];
} Said;

/* Picture data with no command between. Bytes are counted from 1, and cells are RAM addresses. */
typedef struct {
    uint32_t bytes;
    uint32_t changes;     /* bytes that differ from the one six before, which a fill of any depth has none of */
    uint64_t latest;      /* eight bytes, the last one lowest */
    uint32_t stores;      /* of whole pixels, or of bytes where a byte is several dots */
    uint32_t first, last; /* cells */
    uint32_t first_byte, last_byte; /* that made a store */
    uint32_t step;                  /* from the first cell to the second, modulo 2^32 */
    uint32_t step_bytes;            /* that lay between them; 0 below two stores */
    uint32_t second_line;           /* the first cell that broke that step, or came after data that was dropped */
    uint32_t line_stores;           /* before that one */
    uint32_t line_bytes;            /* from the first store to that one; 0 if there was none */
    uint32_t lap_bytes;             /* from the first store until its cell was stored again; 0 if it never was */
} DataRun;

typedef struct {
    uint32_t chip;
    Time time;
    Said said; /* it is a run if this has no command */
    DataRun run;
    bool is_picture; /* a run, or a command that stores by itself */
} Passage;

typedef struct {
    uint64_t count; /* since the last access of another kind */
    uint64_t busy;  /* of those */
    uint64_t changes;
    uint8_t value;
    Time first, last;
} Polls;

/* The lower four data lines while the chip takes nibbles, which it does not look at. */
typedef struct {
    uint8_t first_half;
    uint16_t unexplained; /* a bit for each value that they had in a first half, with no such reason */
    uint64_t pairs;
} SpareLines;

typedef struct {
    Passage passages[TRANSCRIPT_LENGTH]; /* a ring */
    uint64_t passage_count;
    DataRun longest_gone;             /* of the runs that have left the ring: often the one that cleared the screen */
    uint32_t open_run[MAX_CHIPS];     /* its place in the ring, plus one; 0 if the chip has none */
    Said last_said[UINT8_MAX + 1];    /* by the value of the command's row */
    uint8_t revisions[UINT8_MAX + 1]; /* likewise: how often it was said otherwise than before, up to 255 */

    uint8_t carried[UINT8_MAX + 1];    /* for each value of the data lines, a bit for each AccessKind that had it */
    uint64_t data_to[1U << MAX_CHIPS]; /* data writes, by the set of chips that took them */
    uint64_t whole_data;               /* data writes of one transfer each */
    uint8_t lines;                     /* of the access under way, before nibbles are joined */
    Polls polls;
    SpareLines spare;
} Transcript;

/* An access comes off the bus. */
static inline void transcript_hear(Transcript *transcript, const Access *access) {
    transcript->lines = access->value;
    transcript->carried[access->value] |= (uint8_t)(1U << access->kind);
    transcript->data_to[access->chips] += access->kind == ACCESS_WRITE;
}

static inline bool transcript_has(const Transcript *transcript, AccessKind kind, uint32_t value) {
    return transcript->carried[value] >> kind & 1;
}

/* One of the chips has taken it. */
void transcript_take(Transcript *transcript, const ChipType *type, const Access *access);

/* The command that an access completes. */
Said said_of(const Access *access);
bool said_same(const Said *one, const Said *other);

/* The passages that are kept, the oldest first. */
uint32_t transcript_length(const Transcript *transcript);
const Passage *transcript_passage(const Transcript *transcript, uint32_t index);

#endif
