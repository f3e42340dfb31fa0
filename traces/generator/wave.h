/* Builds bus waveforms by construction, for the sample traces, the tests and the benchmark. It ends the program if
 * memory runs out. */
#ifndef TRACES_GENERATOR_WAVE_H
#define TRACES_GENERATOR_WAVE_H

#include "emu/base/access.h"
#include "emu/module/module.h"

/* On I2C, select_setup is the start hold and select_hold the stop setup. */
typedef struct {
    Time active, idle;
    Time address_setup, address_hold;
    Time data_setup, data_hold;
    Time select_setup, select_hold;
    Time access; /* the chip's delay on a read */
    Time gap;    /* before each burst */
    bool tight;  /* lines are valid only for their setup and hold, and inverted outside them */
} Pace;

typedef struct {
    Time time;
    size_t order;
    Pins mask, active;
} Move;

typedef struct {
    const BusSpec *bus;
    Pace pace;
    uint32_t chips; /* to select */
    bool nibbles;
    Pins used; /* the pins that have moved */
    Time now;
    Event *events;
    size_t count, room;
    Move *moves;
    size_t move_count, move_room;
} Wave;

/* Starts at time 0 with the pins at rest, and a pace that every built-in module accepts. */
Wave wave_start(const BusSpec *bus);
void wave_free(Wave *wave);
/* Makes the pins in `mask` active or not, `delay` from now. */
void wave_set(Wave *wave, Time delay, Pins mask, Pins active);
void wave_reset(Wave *wave, Time pulse);
/* Accesses of one kind within one select. For reads, the bytes are the chip's answers. */
void wave_burst(Wave *wave, AccessKind kind, const uint8_t *bytes, size_t count);
/* One I2C transfer, starting with its address byte, with every byte acknowledged. */
void wave_i2c(Wave *wave, const uint8_t *bytes, size_t count);
/* Hexadecimal bytes, each a burst: "B8" is a command, "+55" data, "?23" a status read and "<55" a data read. */
void wave_send(Wave *wave, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
