/* What the serial bus's step for any event shares with its loops over whole bits. */
#ifndef EMU_BUS_SERIAL_H
#define EMU_BUS_SERIAL_H

#include "emu/bus/wires.h"

/* Shifts in bits of a write, at most to the end of a word, and returns the first event that it left. */
const Event *serial_shift_bits(Bus *bus, const Event *event, const Event *end);

static inline void serial_measure_rise(Bus *bus, Direction direction, Time time) {
    Edges *edges = &bus->edges;
    timing_measure(&bus->timing, INTERVAL_CYCLE, direction, edges->began, time);
    timing_measure(&bus->timing, INTERVAL_IDLE, direction, edges->ended, time);
    edges->began = edges->select_hold = time;
    if (direction == DIRECTION_WRITE) {
        timing_measure(&bus->timing, INTERVAL_DATA_SETUP, direction, edges->data, time);
        edges->data_hold = time;
    }
}

static inline void serial_measure_fall(Bus *bus, Direction direction, Time time) {
    Edges *edges = &bus->edges;
    timing_measure(&bus->timing, INTERVAL_CYCLE_BY_END, direction, edges->ended, time);
    timing_measure(&bus->timing, INTERVAL_ACTIVE, direction, edges->began, time);
    edges->ended = time;
}

#endif
