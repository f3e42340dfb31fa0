/* Inline helpers for the buses' hot loops. */
#ifndef EMU_BUS_PULSE_H
#define EMU_BUS_PULSE_H

#include "emu/machine/machine.h"

static inline void bus_note_strobe_edge(Machine *machine, Time time) {
    BusState *wires = &machine->wires;
    const Time width = time - wires->edges.strobe_edge;
    wires->edges.strobe_edge = time;
    wires->pulses.count++;
    if (width < wires->short_pulse) {
        bus_short_pulse(machine, width, time);
    }
}

/* Measures from a pending edge, once. */
static inline void bus_settle(Machine *machine, Interval interval, Direction direction, Time *pending, Time time) {
    timing_measure(&machine->timing, interval, direction, *pending, time);
    *pending = TIME_NEVER;
}

/* A bit for each selected chip. A module with no select pin is always selected. */
static inline uint32_t bus_selected(const Machine *machine, Pins active) {
    return machine->bus->all & PIN_SELECTS ? (active & PIN_SELECTS) >> PIN_SELECT_SHIFT : 1;
}

#endif
