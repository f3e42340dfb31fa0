/* What the kinds of bus have in common. Inline, since it is in their hot loops. */
#ifndef EMU_BUS_WIRES_H
#define EMU_BUS_WIRES_H

#include "emu/bus/bus.h"

#define BUS_SILENT ((BusOutput){.next_change = TIME_FOREVER})

/* As Bus.skip: until the select ends or the address pin moves. */
#define SKIP_TO_BOUNDARY UINT32_MAX

/* Each kind of bus provides these two, for its row of the table in kinds.c. */
typedef const Event *BusRun(Bus *bus, const Event *event, const Event *end);
typedef BusOutput BusDrive(const Bus *bus, Answer answer, Time time);

BusRun parallel_run, serial_run, i2c_run;
BusDrive parallel_output, serial_output, i2c_output;

uint8_t i2c_expected_address(const Bus *bus);

/* An I2C port expander works a parallel bus of its own. Levels here are active-high. */
void parallel_step(Bus *bus, const Event *before, const Event *after);
BusOutput parallel_output_for(const Bus *bus, Pins active, Answer answer, Time time);
void expander_write(Bus *bus, uint8_t value, Time time);
void expander_read(Bus *bus, uint8_t value, Time time);
bool expander_reads_low(const Bus *bus, uint32_t bit, Answer answer, Time time);

void bus_note_short_pulse(Bus *bus, Time width, Time end);
void bus_forget_edges(Bus *bus);
void bus_note_backlight(Bus *bus, bool on, Time time);
void bus_note_sideband(Bus *bus, Time time, Pins pins);
void bus_check_floating(Bus *bus, Pins floating, Time time);

/* A floating pin counts as resting. */
static inline Pins bus_active_pins(const Bus *bus, const Event *event) {
    const Pins levels = (event->levels & ~event->floating) | (bus->spec->rest & event->floating);
    return ((levels ^ bus->spec->active_low) & ~PIN_GAP) | (event->floating & PIN_GAP) | bus->forced;
}

/* Edges mean something only between two moments at which the chip has its supply and the capture is recording. */
static inline bool bus_is_live(Pins before, Pins after) {
    return before & after & PIN_VDD && !((before | after) & PIN_GAP);
}

/* Takes on an event's levels once the bus has seen it. */
static inline void bus_take_pins(Bus *bus, const Event *event, Pins pins) {
    if (UNLIKELY((pins ^ bus->pins) & PIN_SIDEBAND)) {
        bus_note_sideband(bus, event->time, pins);
    }
    bus->pins = pins;
    bus->last = *event;
}

static inline bool bus_in_reset(const Bus *bus) {
    return bus->pins & PIN_RESETS;
}

static inline void bus_emit(Bus *bus, Word word) {
    bus->word = word;
    bus->news |= NEWS_WORD;
    bus->words++;
    bus->reset.grouped = false;
}

/* A word that no chip was selected for. */
static inline void bus_pass_by(Bus *bus, Word word) {
    bus->signals.unselected_turns += bus->signals.unselected && word.is_data != bus->untaken.is_data;
    bus->untaken = word;
    bus->news |= NEWS_UNTAKEN;
    bus->signals.unselected++;
}

static inline void bus_note_strobe_edge(Bus *bus, Time time) {
    const Time width = time - bus->edges.strobe_edge;
    bus->edges.strobe_edge = time;
    bus->signals.pulses.count++;
    bus->signals.pulses.few_samples += width < bus->few_samples;
    if (width < bus->short_pulse) {
        bus_note_short_pulse(bus, width, time);
    }
}

/* Measures from a pending edge, once. */
static inline void bus_settle(Bus *bus, Interval interval, Direction direction, Time *pending, Time time) {
    timing_measure(&bus->timing, interval, direction, *pending, time);
    *pending = TIME_NEVER;
}

/* A bit for each selected chip. A module with no select pin is always selected. */
static inline uint32_t bus_selected(const Bus *bus, Pins active) {
    return bus->spec->chips_of[(active & PIN_SELECTS) >> PIN_SELECT_SHIFT];
}

static inline void shifter_take(Shifter *shifter, uint32_t bit, Time time) {
    if (shifter->bits++ == 0) {
        shifter->began = time;
    }
    shifter->value = shifter->value << 1 | bit;
}

#endif
