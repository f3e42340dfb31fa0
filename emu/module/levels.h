/* The voltages at which a module's inputs are low and high. */
#ifndef EMU_MODULE_LEVELS_H
#define EMU_MODULE_LEVELS_H

#include "emu/base/pins.h"

/* The pins that a host drives with logic signals. */
#define PIN_INPUTS (PIN_DATA | PIN_STROBE | PIN_READ | PIN_ADDRESS | PIN_SELECTS | PIN_RESET | PIN_HALT)

/* A share of the supply, plus a fixed voltage. */
typedef struct {
    double share, volts;
} Level;

typedef struct {
    Level low, high;               /* VIL and VIH */
    Level timing_low, timing_high; /* where the timing diagrams measure */
} InputLevels;

typedef struct {
    bool present;
    char source[96];
    double lowest_supply, highest_supply;
    InputLevels usual, reset;
} Levels;

static inline double level_volts(Level level, double supply) {
    return level.share * supply + level.volts;
}

static inline const InputLevels *levels_of_pin(const Levels *levels, Pins pin) {
    return pin == PIN_RESET ? &levels->reset : &levels->usual;
}

#endif
