/* The bulk of a serial write, a whole bit at a time. It has the same effect as serial.c's step for any event, which
 * takes over wherever a bit is not of the usual form. */
#include "emu/bus/wires.h"

/* From one rising clock edge to the next. */
typedef struct {
    Time fell, rose;
    Time moved; /* when data did, or TIME_NEVER */
    uint32_t events;
} Bit;

enum { MOST_BIT_EVENTS = 3 };

static inline uint64_t wires_of(const Event *event) {
    return event->levels | (uint64_t)event->floating << PIN_BITS;
}

/* The usual form: the clock falls and rises, data moves at most once before the rise, and nothing else changes. */
static inline bool find_bit(const Event *event, uint64_t wires, Bit *bit) {
    const uint64_t first = wires_of(&event[0]) ^ wires;
    const uint64_t second = wires_of(&event[1]) ^ wires_of(&event[0]);
    if ((first | PIN_SERIAL_DATA) == (PIN_STROBE | PIN_SERIAL_DATA) && second == PIN_STROBE) {
        /* Data is random, so this has no branch on it. */
        const Time moved = TIME_NEVER + ((event[0].time - TIME_NEVER) & -(Time)(first & PIN_SERIAL_DATA));
        *bit = (Bit){.fell = event[0].time, .moved = moved, .rose = event[1].time, .events = 2};
        return true;
    }
    const bool falls_first = first == PIN_STROBE && second == PIN_SERIAL_DATA;
    const bool moves_first = first == PIN_SERIAL_DATA && second == PIN_STROBE;
    *bit = (Bit){.fell = event[moves_first].time, .moved = event[falls_first].time, .rose = event[2].time, .events = 3};
    return (falls_first || moves_first) && (wires_of(&event[2]) ^ wires_of(&event[1])) == PIN_STROBE;
}

static inline void measure(Bus *bus, Interval interval, Time start, Time end) {
    timing_measure_known(&bus->timing, interval, DIRECTION_WRITE, start, end);
}

/* With no branch on whether data moved: without its sign, the time back to TIME_NEVER is too long to count. */
static inline void measure_hold(Bus *bus, Time rose, Time moved) {
    Gauge *gauge = &bus->timing.gauges[INTERVAL_DATA_HOLD][DIRECTION_WRITE];
    gauge->measured += moved != TIME_NEVER;
    timing_tally(&bus->timing, gauge, (moved - rose) & INT64_MAX, moved);
}

/* In the order of the edges, which is the order in which a listener hears of them. */
static inline void measure_bit(Bus *bus, Bit last, Bit bit, Time data) {
    const bool falls_first = bit.events == MOST_BIT_EVENTS && bit.moved > bit.fell;
    if (!falls_first) {
        measure_hold(bus, last.rose, bit.moved);
    }
    bus_note_pulse(bus, last.rose, bit.fell);
    measure(bus, INTERVAL_CYCLE_BY_END, last.fell, bit.fell);
    measure(bus, INTERVAL_ACTIVE, last.rose, bit.fell);
    if (falls_first) {
        measure_hold(bus, last.rose, bit.moved);
    }
    bus_note_pulse(bus, bit.fell, bit.rose);
    measure(bus, INTERVAL_CYCLE, last.rose, bit.rose);
    measure(bus, INTERVAL_IDLE, bit.fell, bit.rose);
    measure(bus, INTERVAL_DATA_SETUP, data, bit.rose);
}

/* Whether the last thing to happen was that a selected chip took a bit of a write, and not its first. */
static bool is_after_a_bit(const Bus *bus) {
    const Edges *edges = &bus->edges;
    const bool has_edges = edges->began != TIME_NEVER && edges->ended != TIME_NEVER && edges->data != TIME_NEVER;
    const bool just_rose =
        bus->pins & PIN_STROBE && edges->data_hold == edges->began && edges->strobe_edge == edges->began;
    const bool is_writing = bus->direction == DIRECTION_WRITE && !bus->skip && edges->select == TIME_NEVER;
    return has_edges && just_rose && is_writing && bus_selected(bus, bus->pins) && !bus->last.floating &&
           bus->pins & PIN_VDD;
}

const Event *serial_shift_bits(Bus *bus, const Event *event, const Event *end) {
    if (!is_after_a_bit(bus)) {
        return event;
    }
    const Event *const first = event;
    const Pins active_low = bus->spec->active_low;
    Edges *edges = &bus->edges;
    Bit last = {.fell = edges->ended, .rose = edges->began};
    Time data = edges->data;
    uint64_t wires = ((bus->pins ^ active_low) & ~bus->forced) | (bus->last.levels & bus->forced);
    for (Bit bit; end - event >= MOST_BIT_EVENTS && find_bit(event, wires, &bit);) {
        event += bit.events;
        wires = wires_of(event - 1);
        data = MAX(data, bit.moved);
        measure_bit(bus, last, bit, data);
        last = bit;
        shifter_take(&bus->shifter, ((Pins)wires ^ active_low) & PIN_SERIAL_DATA, bit.rose);
        if (bus->shifter.bits == bus->traits.word_clocks) {
            break;
        }
    }
    if (event > first) {
        edges->began = edges->strobe_edge = edges->data_hold = edges->select_hold = last.rose;
        edges->ended = last.fell;
        edges->data = data;
        bus->last = event[-1];
        bus->pins = (bus->last.levels ^ active_low) | bus->forced;
    }
    return event;
}
