#include "emu/bus/marginal.h"

#include "emu/bus/wires.h"

#include <assert.h>

typedef struct {
    Event *events;
    size_t count;
} Seen;

void marginal_start(Marginal *marginal, const Bus *bus) {
    static const Interval ahead[] = {INTERVAL_ACTIVE, INTERVAL_IDLE, INTERVAL_DATA_HOLD, INTERVAL_ADDRESS_HOLD};
    *marginal = (Marginal){.began = TIME_NEVER, .emitted = TIME_NEVER};
    timing_start(&marginal->limits, bus->spec->limits, bus->spec->limit_count, bus->sampling);
    for (size_t i = 0; i < COUNT_OF(ahead); i++) {
        marginal->look_ahead = MAX(marginal->look_ahead, bus_limit(bus->spec, ahead[i], DIRECTION_WRITE));
        marginal->look_ahead = MAX(marginal->look_ahead, bus_limit(bus->spec, ahead[i], DIRECTION_READ));
    }
    for (size_t bit = 0; bit < PIN_BITS; bit++) {
        marginal->moved[bit] = TIME_NEVER;
    }
}

static const Event *queued(const Marginal *marginal, uint32_t index) {
    return &marginal->queue[(marginal->first + index) % MARGINAL_QUEUE];
}

void marginal_push(Marginal *marginal, const Event *event) {
    assert(marginal->count < MARGINAL_QUEUE);
    marginal->queue[(marginal->first + marginal->count++) % MARGINAL_QUEUE] = *event;
}

Time marginal_horizon(const Marginal *marginal, Time until) {
    return marginal->count ? MIN(queued(marginal, 0)->time, until) : until;
}

/* `active` is as bus_active_pins() gives it. */
static void emit(Marginal *marginal, const Bus *bus, Seen *seen, Time time, Pins active, Pins floating) {
    marginal->emitted = MAX(marginal->emitted, time);
    seen->events[seen->count++] = (Event){.time = marginal->emitted,
                                          .levels = (active ^ bus->spec->active_low) & ~PIN_GAP,
                                          .floating = floating & PIN_GAP};
}

/* Of `lines`, those that last moved too shortly before `time`. */
static Pins failing_setup(const Marginal *marginal, Pins lines, Interval interval, Direction direction, Time time) {
    Pins failing = 0;
    for (; lines; lines &= lines - 1) {
        if (timing_would_fail(&marginal->limits, interval, direction, time - marginal->moved[lowest_bit(lines)])) {
            failing |= lines & -lines;
        }
    }
    return failing;
}

/* Of `lines`, those that leave their level in `held` too soon after the oldest event, or with it. */
static Pins failing_hold(const Marginal *marginal, const Bus *bus, Pins held, Pins lines, Interval interval,
                         Direction direction) {
    Pins failing = 0;
    for (uint32_t i = 0; i < marginal->count; i++) {
        const Event *event = queued(marginal, i);
        if (!timing_would_fail(&marginal->limits, interval, direction, event->time - queued(marginal, 0)->time)) {
            break;
        }
        failing |= (bus_active_pins(bus, event) ^ held) & lines;
    }
    return failing;
}

static Pins address_lines(const Bus *bus) {
    const bool selects = bus->spec->select_is_address && !bus->spec->select_may_strobe;
    return PIN_ADDRESS | (PIN_READ & ~bus->traits.strobes) | (selects ? PIN_SELECTS : 0);
}

static Direction direction_of(Pins active) {
    return active & PIN_READ ? DIRECTION_READ : DIRECTION_WRITE;
}

/* The lines that the chip takes at the other level as the strobe ends. */
static Pins misread_lines(const Marginal *marginal, const Bus *bus, Pins during, Time time) {
    const Direction direction = direction_of(during);
    const Pins address = address_lines(bus);
    const Pins data = direction == DIRECTION_WRITE ? PIN_DATA : 0;
    return marginal->late_address | failing_setup(marginal, address, INTERVAL_ADDRESS_SETUP_TO_END, direction, time) |
           failing_setup(marginal, data, INTERVAL_DATA_SETUP, direction, time) |
           failing_hold(marginal, bus, during, address, INTERVAL_ADDRESS_HOLD, direction) |
           failing_hold(marginal, bus, during, data, INTERVAL_DATA_HOLD, direction);
}

/* Each access that the chip takes comes out as one clean cycle, and nothing else moves the strobe pins. */
static void see_parallel(Marginal *marginal, const Bus *bus, Seen *seen, const Event *event) {
    const Pins strobes = bus->traits.strobes;
    const Pins before = bus_active_pins(bus, &marginal->last);
    const Pins after = bus_active_pins(bus, event);
    const Pins was = bus_selected(bus, before) ? before & strobes : 0;
    const Pins is = bus_selected(bus, after) ? after & strobes : 0;
    const bool ends = was && !(was & is) && marginal->began != TIME_NEVER && bus_is_live(before, after);
    if (ends &&
        !timing_would_fail(&marginal->limits, INTERVAL_ACTIVE, direction_of(before), event->time - marginal->began)) {
        const Pins taken = before ^ misread_lines(marginal, bus, before, event->time);
        emit(marginal, bus, seen, marginal->began, taken, 0);
        emit(marginal, bus, seen, event->time, taken & ~strobes, 0);
    }
    if ((before ^ after) & PIN_SIDEBAND) {
        emit(marginal, bus, seen, event->time, after & ~strobes, event->floating);
    }
    if (before & ~after & PIN_RESETS) {
        marginal->began = TIME_NEVER;
    }
    /* A line that moves within the strobe has failed its setup to the start. */
    if (was & is && bus_limit(bus->spec, INTERVAL_ADDRESS_SETUP, direction_of(before))) {
        marginal->late_address |= (before ^ after) & address_lines(bus);
    }
}

static void begin_strobe(Marginal *marginal, const Bus *bus, const Event *event) {
    const Pins before = bus_active_pins(bus, &marginal->last);
    const Pins after = bus_active_pins(bus, event);
    const bool continues = bus_selected(bus, before) && before & after & bus->traits.strobes;
    if (bus_selected(bus, after) && after & bus->traits.strobes && !continues) {
        const bool from_floating = marginal->last.floating & (before ^ after) & (bus->traits.strobes | PIN_SELECTS);
        marginal->began = from_floating ? TIME_NEVER : event->time;
        marginal->late_address =
            failing_setup(marginal, address_lines(bus), INTERVAL_ADDRESS_SETUP, direction_of(after), event->time);
    }
}

/* Whether the clock phase that the oldest event begins is certainly too short. */
static bool phase_is_lost(const Marginal *marginal, const Bus *bus, Pins active) {
    const Interval phase = active & PIN_STROBE ? INTERVAL_ACTIVE : INTERVAL_IDLE;
    return failing_hold(marginal, bus, active, PIN_STROBE, phase, DIRECTION_WRITE);
}

static void see_serial(Marginal *marginal, const Bus *bus, Seen *seen, const Event *event, Pins changed) {
    const Pins active = bus_active_pins(bus, event);
    const bool was_high = marginal->clock;
    if (changed & PIN_STROBE && !phase_is_lost(marginal, bus, active)) {
        marginal->clock = active & PIN_STROBE;
    }
    const Pins lines = active & ~PIN_STROBE;
    if (marginal->clock && !was_high) {
        const Direction write = DIRECTION_WRITE;
        /* A select that ends with the last clock still covers it. */
        const Pins selects = bus_active_pins(bus, &marginal->last) & PIN_SELECTS;
        const Pins misread =
            failing_setup(marginal, PIN_SERIAL_DATA, INTERVAL_DATA_SETUP, write, event->time) |
            failing_setup(marginal, PIN_ADDRESS & ~changed, INTERVAL_ADDRESS_SETUP, write, event->time) |
            failing_hold(marginal, bus, active, PIN_SERIAL_DATA, INTERVAL_DATA_HOLD, write) |
            failing_hold(marginal, bus, active, PIN_ADDRESS, INTERVAL_ADDRESS_HOLD, write);
        emit(marginal, bus, seen, event->time, (lines ^ misread) | selects, event->floating);
        emit(marginal, bus, seen, event->time, (lines ^ misread) | selects | PIN_STROBE, event->floating);
    }
    emit(marginal, bus, seen, event->time, lines | (marginal->clock ? PIN_STROBE : 0), event->floating);
}

static void note_moves(Marginal *marginal, Pins changed, Time time) {
    for (; changed; changed &= changed - 1) {
        marginal->moved[lowest_bit(changed)] = time;
    }
}

/* I2C is passed on as it is: what a chip makes of a broken limit there, no datasheet suggests. */
static void see(Marginal *marginal, const Bus *bus, Seen *seen, const Event *event) {
    const Pins active = bus_active_pins(bus, event);
    const Pins changed = active ^ bus_active_pins(bus, &marginal->last);
    const bool is_parallel = bus->traits.latches_on_release;
    const bool port_starts = !is_parallel && (marginal->last.floating | event->floating) & PIN_STROBE;
    if (is_parallel && !marginal->started) {
        emit(marginal, bus, seen, event->time, active & ~bus->traits.strobes, event->floating);
    } else if (is_parallel) {
        see_parallel(marginal, bus, seen, event);
        note_moves(marginal, changed, event->time);
        begin_strobe(marginal, bus, event);
    } else if (!marginal->started || port_starts || bus->traits.has_addresses) {
        marginal->clock = active & PIN_STROBE;
        seen->events[seen->count++] = *event;
    } else {
        note_moves(marginal, changed, event->time);
        see_serial(marginal, bus, seen, event, changed);
    }
}

bool marginal_next(Marginal *marginal, const Bus *bus, Time until, Event out[MARGINAL_MOST_OUT], size_t *count) {
    const Event *event = queued(marginal, 0);
    const bool waits =
        marginal->started && marginal->count < MARGINAL_QUEUE && until - event->time <= marginal->look_ahead;
    if (marginal->count == 0 || waits) {
        return false;
    }
    Seen seen = {.events = out};
    see(marginal, bus, &seen, event);
    *count = seen.count;
    marginal->started = true;
    marginal->last = *event;
    marginal->first = (marginal->first + 1) % MARGINAL_QUEUE;
    marginal->count--;
    return true;
}
