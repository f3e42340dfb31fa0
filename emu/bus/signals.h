/* What a bus noticed of its signals over a whole run, and what it drives itself. */
#ifndef EMU_BUS_SIGNALS_H
#define EMU_BUS_SIGNALS_H

#include "emu/base/pins.h"

enum { PULSE_BUCKETS = 64, PULSE_BUCKET_SHIFT = 10, I2C_ADDRESSES = 128 };

/* Widths of the strobe's or clock's phases, which show ringing and undersampling. */
typedef struct {
    uint64_t count;
    uint64_t single_samples;
    uint64_t few_samples;               /* up to four */
    uint64_t short_ones[PULSE_BUCKETS]; /* by width, in steps of 1.024 ns */
    Time first_single, first_runt;
} Pulses;

typedef struct {
    Pulses pulses;
    uint64_t unselected; /* accesses that no chip took */
    uint64_t addressed;  /* I2C transfers to the module */
    uint64_t all_selected_idle, all_selected_strobes;
    bool called[I2C_ADDRESSES]; /* other than the module's */
    uint64_t unanswered;        /* calls to those that nobody acknowledged */
    uint8_t address;            /* at which the module was found, or is expected */
    uint64_t unselected_turns;  /* of the address pin, from one unselected access to the next */
    uint64_t gaps;
    Pins moved_selects;
    bool out_of_step; /* the words may be cut at the wrong bits */
    bool backlight_was_on;
} Signals;

/* What the chips drive, and when that may next change with no help from the host. */
typedef struct {
    Pins levels, driven;
    Time next_change;
} BusOutput;

#endif
