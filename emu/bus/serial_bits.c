/* The bulk of a serial write, a whole bit at a time. It has the same effect as serial.c's step for any event, which
 * takes over wherever a bit is not of the usual form: the clock falls and rises, data moves at most once before the
 * rise, and nothing else changes. */
#include "emu/bus/serial.h"

static inline Gauge *gauge_of(Bus *bus, Interval interval) {
    return &bus->timing.gauges[interval][DIRECTION_WRITE];
}

/* ---- Ample bits: data moves only as the clock falls, and both phases are long enough just to be counted ---- */

typedef struct {
    const Event *first; /* two events make a bit: the fall, then the rise */
    uint32_t bits;
    uint32_t levels; /* of the data pin, the last in bit 0, led by the one before the first */
    uint32_t phases_of_few_samples;
} AmpleRun;

static Time ample_phase(Bus *bus, Interval phase, Interval data) {
    return MAX(bus->short_pulse, MAX(gauge_of(bus, phase)->watch, gauge_of(bus, data)->watch));
}

/* Measures only the cycles. This loop sets the speed of a long capture. */
static AmpleRun run_through_ample_bits(Bus *bus, const Event *event, size_t most, uint64_t wires) {
    const Event *const end = event + 2 * most;
    const Time ample_high = ample_phase(bus, INTERVAL_ACTIVE, INTERVAL_DATA_HOLD);
    const Time ample_low = ample_phase(bus, INTERVAL_IDLE, INTERVAL_DATA_SETUP);
    AmpleRun run = {.first = event, .levels = wires & PIN_SERIAL_DATA};
    Time fell = bus->edges.ended;
    Time rose = bus->edges.began;
    for (; event < end; event += 2) {
        const uint64_t after = wires_of(&event[1]);
        const bool is_a_bit =
            (after | PIN_SERIAL_DATA) == (wires | PIN_SERIAL_DATA) && (wires_of(&event[0]) ^ after) == PIN_STROBE;
        const Time high = event[0].time - rose;
        const Time low = event[1].time - event[0].time;
        if (!is_a_bit || high < ample_high || low < ample_low) {
            break;
        }
        run.phases_of_few_samples += high < bus->few_samples;
        run.phases_of_few_samples += low < bus->few_samples;
        run.levels = run.levels << 1 | (after & PIN_SERIAL_DATA);
        timing_measure_known(&bus->timing, INTERVAL_CYCLE_BY_END, DIRECTION_WRITE, fell, event[0].time);
        timing_measure_known(&bus->timing, INTERVAL_CYCLE, DIRECTION_WRITE, rose, event[1].time);
        fell = event[0].time;
        rose = event[1].time;
    }
    run.bits = (uint32_t)(event - run.first) / 2;
    return run;
}

/* Does the rest for a run of at least one bit, and returns the event after it. */
static const Event *take_ample_run(Bus *bus, AmpleRun run) {
    const Event *const last_fall = run.first + 2 * (size_t)(run.bits - 1);
    const uint32_t mask = (1U << run.bits) - 1;
    const uint32_t moves = (run.levels ^ run.levels >> 1) & mask;
    gauge_of(bus, INTERVAL_ACTIVE)->measured += run.bits;
    gauge_of(bus, INTERVAL_IDLE)->measured += run.bits;
    gauge_of(bus, INTERVAL_DATA_SETUP)->measured += run.bits;
    gauge_of(bus, INTERVAL_DATA_HOLD)->measured += bit_count(moves);
    bus->signals.pulses.count += 2 * (uint64_t)run.bits;
    bus->signals.pulses.few_samples += run.phases_of_few_samples;

    Edges *edges = &bus->edges;
    edges->ended = last_fall[0].time;
    edges->began = edges->strobe_edge = edges->data_hold = edges->select_hold = last_fall[1].time;
    if (moves) {
        edges->data = (last_fall - 2 * (size_t)lowest_bit(moves))->time;
    }

    Shifter *shifter = &bus->shifter;
    const uint32_t value = bus->spec->active_low & PIN_SERIAL_DATA ? ~run.levels : run.levels;
    if (shifter->bits == 0) {
        shifter->began = run.first[1].time;
    }
    shifter->bits += run.bits;
    shifter->value = shifter->value << run.bits | (value & mask);
    return last_fall + 2;
}

/* ---- Any bit of the usual form ---- */

typedef struct {
    Time fell, rose;
    Time moved;       /* when data did, or TIME_NEVER */
    bool falls_first; /* and data moves in an event of its own */
    uint32_t events;
} Bit;

enum { MOST_BIT_EVENTS = 3 };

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
    *bit = (Bit){.fell = event[moves_first].time,
                 .moved = event[falls_first].time,
                 .rose = event[2].time,
                 .falls_first = falls_first,
                 .events = 3};
    return (falls_first || moves_first) && (wires_of(&event[2]) ^ wires_of(&event[1])) == PIN_STROBE;
}

/* With no branch on whether data moved: without its sign, the time back to TIME_NEVER is too long to count. */
static inline void measure_hold(Bus *bus, Time moved) {
    Gauge *gauge = gauge_of(bus, INTERVAL_DATA_HOLD);
    gauge->measured += moved != TIME_NEVER;
    timing_tally(&bus->timing, gauge, (moved - bus->edges.began) & INT64_MAX, moved);
}

/* In the order of the edges, which is the order in which a listener hears of them. */
static inline void measure_bit(Bus *bus, Bit bit) {
    if (!bit.falls_first) {
        measure_hold(bus, bit.moved);
    }
    bus_note_strobe_edge(bus, bit.fell);
    serial_measure_fall(bus, DIRECTION_WRITE, bit.fell);
    if (bit.falls_first) {
        measure_hold(bus, bit.moved);
    }
    bus->edges.data = MAX(bus->edges.data, bit.moved);
    bus_note_strobe_edge(bus, bit.rose);
    serial_measure_rise(bus, DIRECTION_WRITE, bit.rose);
}

static uint32_t bits_to_come(const Bus *bus) {
    return bus->traits.word_clocks - bus->shifter.bits;
}

static const Event *take_usual_bits(Bus *bus, const Event *event, const Event *end, uint64_t wires) {
    for (Bit bit; bits_to_come(bus) && end - event >= MOST_BIT_EVENTS && find_bit(event, wires, &bit);) {
        event += bit.events;
        wires = wires_of(event - 1);
        measure_bit(bus, bit);
        shifter_take(&bus->shifter, ((Pins)wires ^ bus->spec->active_low) & PIN_SERIAL_DATA, bit.rose);
    }
    return event;
}

/* ---- The way in ---- */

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
    uint64_t wires = ((bus->pins ^ active_low) & ~bus->forced) | (bus->last.levels & bus->forced);
    const AmpleRun run = run_through_ample_bits(bus, event, MIN((size_t)(end - event) / 2, bits_to_come(bus)), wires);
    if (run.bits) {
        event = take_ample_run(bus, run);
        wires = wires_of(event - 1);
    }
    event = take_usual_bits(bus, event, end, wires);
    if (event > first) {
        bus->pins = (event[-1].levels ^ active_low) | bus->forced;
        bus->last = event[-1];
    }
    return event;
}
