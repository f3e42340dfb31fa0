/* The one scorer: how much the traffic that a chip received looks like the work of a driver for that chip.
 * It knows only the chip's command table and the module's usual set-up. */
#ifndef EMU_REPLAY_SENSE_H
#define EMU_REPLAY_SENSE_H

#include "emu/machine/machine.h"

enum { OPCODES = 256 };

/* What was seen of one row of the command table. */
typedef struct {
    uint64_t turn; /* in which it was last sent */
    uint32_t calls;
    uint8_t opcode, parameter; /* the last, and its first parameter */
    bool completed;
    bool cut_short, overfed; /* it got too few parameters, or too many */
} RowTally;

/* Counts kept while a trial runs. */
typedef struct {
    const ChipType *chip;
    Time from; /* earlier accesses are power-on chatter */
    RowTally rows[MAX_COMMAND_ROWS];
    bool unknown[OPCODES];
    uint32_t unknown_count;
    bool values[OPCODES]; /* that were written, as commands or as data */
    uint64_t commands, data, futile, repeats, switches, counted_up, printable, pixels;
    uint64_t shared_ink; /* picture data, not blank, that several chips took at once */

    /* A turn ends with data, a pause or another select: whatever gives the commands before it a purpose. */
    uint64_t turn;
    Time last_time;
    uint32_t last_chips;
    uint32_t first_alone; /* the first chip to be selected by itself, as a bit */
    RowTally *open_row;   /* of the last command, if it takes parameters */
    bool awaiting;

    /* Runs of picture data between commands. */
    uint64_t runs, split_runs;
    uint32_t run_start, run_cell;
    bool in_run, run_split;

    uint32_t ram_size;
    uint8_t *written; /* a byte for each cell of each chip's RAM, or NULL */
} Tally;

typedef struct {
    double score;      /* 0 for no evidence; a start-up sequence and a picture give 30 to 100 */
    double trouble;    /* the share of the traffic that was wasted, garbled or refused */
    double unselected; /* the share that went to no chip */
    double shared_ink; /* the share of the picture that several chips took at once */
    double setup;      /* the share of the module's usual set-up that was sent */
    uint32_t known;    /* different commands */
    uint32_t unknown;  /* different opcodes that the chip lacks */
    uint32_t faulty;   /* different commands with missing or invalid parameters */
    uint32_t overfed;  /* different commands with more parameters than the chip takes */
    uint64_t dropped;  /* picture bytes that fell outside the RAM */
    uint32_t values;   /* different bytes written */
    uint64_t writes, stores;
    bool started;   /* the traffic includes start-up, or the hypothesis says so */
    bool unpowered; /* it was turned on, but its supply never was */
    bool lit;       /* the display was on and powered at some time */
} Sense;

void tally_start(Tally *tally, const ChipType *chip, Time from);
/* An Observer's `access`, with the tally as its context. */
void tally_access(void *context, const Access *access);
Sense sense_of(const Tally *tally, const Machine *machine);
/* The share of the usual set-up's opcodes that were written, whatever the chip took them for. */
double setup_opcodes_sent(const Tally *tally, const Module *module);

/* Few faults for so many commands. */
bool sense_is_clean(const Sense *sense);
/* Clean, and with enough of a start-up that chance cannot have made it. */
bool sense_is_convincing(const Sense *sense);

#endif
