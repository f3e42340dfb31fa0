/* The buses turn pin changes into accesses and measure their timing on the way. */
#ifndef EMU_BUS_BUS_H
#define EMU_BUS_BUS_H

#include "emu/chip/access.h"
#include "emu/timing/timing.h"

enum { PULSE_BUCKETS = 64, PULSE_BUCKET_SHIFT = 10 };

/* Widths of the strobe's or clock's phases, which show ringing and undersampling. */
typedef struct {
    uint64_t count;
    uint64_t single_samples;
    uint64_t short_ones[PULSE_BUCKETS]; /* by width, in steps of 1.024 ns */
    Time first_single, first_runt;
} Pulses;

/* When things last happened; TIME_NEVER if they did not, or have been measured already. */
typedef struct {
    Time strobe_edge;
    Time began, ended; /* the last strobe, or the last rising and falling clock edges */
    Time data, address, select, deselect, early_deselect;
    Time data_hold, address_hold, select_hold, output_hold, release;
} Edges;

typedef struct {
    Time began;
    Time address_before; /* the last address change before it */
    Time address_within;
    Time answered;
    bool spurious;
} Strobe;

typedef enum { I2C_IDLE, I2C_ADDRESS, I2C_CONTROL, I2C_ONE_BYTE, I2C_STREAM, I2C_PORT_READ, I2C_FOREIGN } I2cPhase;

typedef struct {
    I2cPhase phase;
    bool is_data;
    bool acknowledging;
    bool chip_holds; /* the next change of SDA may be the chip's */
    Time rose, fell, data, hold, started, stopped;
    uint32_t foreign[4]; /* a bit for each other address called */
    bool port_written;
    uint8_t port;
    Event port_pins;
} I2cState;

typedef struct {
    Edges edges;
    Pulses pulses;
    Time short_pulse;
    uint8_t data_lines;
    Direction direction; /* of the last strobe, or of the serial transfer under way */

    Strobe strobe;
    bool strobe_taken; /* a chip was selected at some time during the raw strobe */
    uint8_t last_answer;
    uint64_t all_selected_idle, all_selected_strobes;

    uint32_t shift, bits, skip;
    Time selected, first_clock, word_began, reply_ended;
    bool joined_late;
    uint32_t reply_left, dummy_clocks, unselected_clocks;

    I2cState i2c;
} BusState;

/* What the chips drive, and when that may next change with no help from the host. */
typedef struct {
    Pins levels, driven;
    Time next_change;
} BusOutput;

void bus_start(Machine *machine);
void bus_feed(Machine *machine, const Event *events, size_t count);
BusOutput bus_output(Machine *machine, Time time);

/* Shared by the buses. */
void bus_short_pulse(Machine *machine, Time width, Time end);
/* The table's limit for an interval on reads, or 0. */
Time bus_read_limit(const Machine *machine, Interval interval);
void bus_check_floating(Machine *machine, Pins floating, Time time);

void parallel_feed(Machine *machine, const Event *events, size_t count);
/* Levels here are active-high. The I2C expander uses these two for its own port. */
void parallel_step(Machine *machine, const Event *before, const Event *after);
BusOutput parallel_output(Machine *machine, Pins active, Time time);
void serial_feed(Machine *machine, const Event *events, size_t count);
BusOutput serial_output(Machine *machine, Time time);
void i2c_feed(Machine *machine, const Event *events, size_t count);
BusOutput i2c_output(Machine *machine, Time time);

#endif
