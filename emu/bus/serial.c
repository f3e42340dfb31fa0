/* 4-wire and 3-wire SPI: most significant bit first, taken on the rising clock edge. */
#include "emu/bus/pulse.h"

static uint32_t word_length(const Machine *machine) {
    return machine->bus->kind == BUS_SPI3 && machine->wires.direction == DIRECTION_WRITE ? 9 : 8;
}

static void end_word(Machine *machine, Pins before, uint32_t chips, Time time) {
    BusState *wires = &machine->wires;
    const bool is_reply = wires->direction == DIRECTION_READ;
    const bool is_data = machine->bus->kind == BUS_SPI3 ? wires->shift & 0x100 : before & PIN_ADDRESS;
    /* Replies are not compared: most boards keep them off the host's data line. */
    Access access = {.start = wires->word_began,
                     .time = time,
                     .kind = is_reply ? ACCESS_READ : access_kind(false, is_data),
                     .chips = chips,
                     .value = (uint8_t)wires->shift};
    wires->bits = 0;
    if (!is_reply) {
        timing_measure(&machine->timing, INTERVAL_ADDRESS_SETUP, DIRECTION_WRITE, wires->edges.address, time);
        wires->edges.address_hold = time;
    }
    access_deliver(machine, &access);
    if (UNLIKELY(is_reply)) {
        wires->reply_ended = time;
        wires->direction = --wires->reply_left ? DIRECTION_READ : DIRECTION_WRITE;
    } else if (access.use == USE_COMMAND && access.call && access.command->flags & COMMAND_REPLIES) {
        wires->direction = DIRECTION_READ;
        wires->reply_left = access.command->parameters ? access.command->parameters : UINT32_MAX;
        wires->dummy_clocks = (access.command->flags & COMMAND_DUMMY_CLOCK) != 0;
        /* The sheet's read cycle starts with the reply, and its select setup goes back to the select. */
        wires->edges.began = TIME_NEVER;
        timing_measure(&machine->timing, INTERVAL_SELECT_SETUP, DIRECTION_READ, wires->selected, wires->first_clock);
    }
}

static inline void measure_rise(Machine *machine, Direction direction, Time time) {
    Edges *edges = &machine->wires.edges;
    timing_measure(&machine->timing, INTERVAL_CYCLE, direction, edges->began, time);
    timing_measure(&machine->timing, INTERVAL_IDLE, direction, edges->ended, time);
    edges->began = edges->select_hold = time;
    if (direction == DIRECTION_WRITE) {
        timing_measure(&machine->timing, INTERVAL_DATA_SETUP, direction, edges->data, time);
        edges->data_hold = time;
    }
}

static inline void measure_fall(Machine *machine, Direction direction, Time time) {
    Edges *edges = &machine->wires.edges;
    timing_measure(&machine->timing, INTERVAL_CYCLE_BY_END, direction, edges->ended, time);
    timing_measure(&machine->timing, INTERVAL_ACTIVE, direction, edges->began, time);
    edges->ended = time;
}

static inline void shift_in(BusState *wires, Pins pins, Time time) {
    wires->word_began = wires->bits++ ? wires->word_began : time;
    wires->shift = wires->shift << 1 | (pins & PIN_SERIAL_DATA);
}

static void clock_rose(Machine *machine, Pins before, const Event *after, uint32_t chips) {
    BusState *wires = &machine->wires;
    if (wires->edges.select != TIME_NEVER) {
        wires->selected = wires->edges.select;
        wires->first_clock = after->time;
        bus_settle(machine, INTERVAL_SELECT_SETUP, DIRECTION_WRITE, &wires->edges.select, after->time);
    }
    measure_rise(machine, wires->direction, after->time);
    if (wires->skip || wires->dummy_clocks) {
        *(wires->skip ? &wires->skip : &wires->dummy_clocks) -= 1;
        return;
    }
    shift_in(wires, after->levels, after->time);
    const bool last = wires->bits == word_length(machine);
    if (after->floating && wires->direction == DIRECTION_WRITE) {
        bus_check_floating(machine, after->floating & (PIN_SERIAL_DATA | (last ? PIN_ADDRESS : 0)), after->time);
    }
    if (last) {
        end_word(machine, before, chips, after->time);
    }
}

static void address_changed(Machine *machine, Time time) {
    BusState *wires = &machine->wires;
    bus_settle(machine, INTERVAL_ADDRESS_HOLD, DIRECTION_WRITE, &wires->edges.address_hold, time);
    wires->edges.address = time;
    if (wires->bits && wires->direction == DIRECTION_WRITE && !machine->in_reset) {
        machine_report(machine, FINDING_ADDRESS_MID_BYTE, time, "%s changed after %u of a byte's 8 clocks",
                       bus_pin_name(machine->bus, PIN_ADDRESS), wires->bits);
    }
}

static void deselected(Machine *machine, Time time) {
    BusState *wires = &machine->wires;
    Edges *edges = &wires->edges;
    const Direction direction = wires->reply_ended == edges->select_hold ? DIRECTION_READ : wires->direction;
    if (wires->bits && direction == DIRECTION_WRITE && !wires->joined_late && !machine->in_reset) {
        machine_report(machine, FINDING_PARTIAL_BYTE, time, "the select ended after %u of a word's %u clocks",
                       wires->bits, word_length(machine));
    }
    bus_settle(machine, INTERVAL_SELECT_HOLD, direction, &edges->select_hold, time);
    timing_measure(&machine->timing, INTERVAL_SELECT_AFTER_FALL, direction, edges->ended, time);
    edges->began = edges->ended = edges->select = TIME_NEVER;
    edges->deselect = time;
    wires->direction = DIRECTION_WRITE;
    wires->bits = wires->skip = wires->dummy_clocks = 0;
    for (uint32_t chip = 0; chip < machine->module->chip_count; chip++) {
        machine->sockets[chip].data_run = 0;
    }
}

static void data_changed(Machine *machine, const Event *after) {
    BusState *wires = &machine->wires;
    bus_settle(machine, INTERVAL_DATA_HOLD, DIRECTION_WRITE, &wires->edges.data_hold, after->time);
    wires->edges.data = after->time;
    if (wires->direction == DIRECTION_READ && after->floating & PIN_SERIAL_DATA) {
        timing_measure_maximum(&machine->timing, INTERVAL_RELEASE, wires->edges.began, after->time);
    } else if (wires->direction == DIRECTION_READ) {
        timing_measure_maximum(&machine->timing, INTERVAL_ACCESS, wires->edges.ended, after->time);
    }
}

/* Changes in one instant act in this order: select, data, clock, address, deselect. */
static void any_step(Machine *machine, const Event *event) {
    BusState *wires = &machine->wires;
    const Pins before = machine->pins;
    const Event after = {event->time, machine_active_pins(machine, event), event->floating};
    const Pins changed = (before ^ after.levels) | (machine->last.floating ^ event->floating);
    const uint32_t was = bus_selected(machine, before);
    const uint32_t is = bus_selected(machine, after.levels);
    if (is && !was) {
        wires->edges.select = event->time;
        wires->joined_late = false;
        timing_measure(&machine->timing, INTERVAL_SELECT_IDLE, DIRECTION_WRITE, wires->edges.deselect, event->time);
    }
    if (changed & PIN_SERIAL_DATA) {
        data_changed(machine, &after);
    }
    if (changed & PIN_STROBE && !((machine->last.floating | event->floating) & PIN_STROBE)) {
        const bool rose = after.levels & PIN_STROBE;
        if (was | is) {
            bus_note_strobe_edge(machine, event->time);
            if (rose) {
                clock_rose(machine, before, &after, was | is);
            } else if (was) {
                measure_fall(machine, wires->direction, event->time);
            }
        } else if (rose && !machine->in_reset && ++wires->unselected_clocks % 8 == 0) {
            machine->tally.unselected++;
        }
    }
    if (changed & PIN_ADDRESS) {
        address_changed(machine, event->time);
    }
    if (was && !is) {
        deselected(machine, event->time);
    }
    machine_take_pins(machine, event, after.levels);
}

/* The bulk of a write: only clock and data move, and every pin is driven. Returns the first event that is not so. */
static const Event *shift_bits(Machine *machine, const Event *event, const Event *end) {
    BusState *wires = &machine->wires;
    const uint32_t length = word_length(machine);
    const Pins active_low = machine->bus->active_low;
    const Event *const first = event;
    Pins pins = machine->pins;
    while (event < end) {
        const Time time = event->time;
        const Pins changed = event->levels ^ active_low ^ pins;
        if (UNLIKELY((changed & ~(PIN_STROBE | PIN_SERIAL_DATA)) | event->floating)) {
            break;
        }
        event++;
        pins ^= changed;
        /* Data is random, so this is written without a branch on it. */
        const Time moved = -(Time)(changed & PIN_SERIAL_DATA);
        const Time held = wires->edges.data_hold;
        timing_measure(&machine->timing, INTERVAL_DATA_HOLD, DIRECTION_WRITE, (held & moved) | (TIME_NEVER & ~moved),
                       time);
        wires->edges.data_hold = (TIME_NEVER & moved) | (held & ~moved);
        wires->edges.data = (time & moved) | (wires->edges.data & ~moved);
        if (!(changed & PIN_STROBE)) {
            continue;
        }
        bus_note_strobe_edge(machine, time);
        if (!(pins & PIN_STROBE)) {
            measure_fall(machine, DIRECTION_WRITE, time);
            continue;
        }
        measure_rise(machine, DIRECTION_WRITE, time);
        shift_in(wires, pins, time);
        if (wires->bits == length) {
            end_word(machine, pins, bus_selected(machine, pins), time);
            end = wires->direction == DIRECTION_WRITE ? end : event;
        }
    }
    if (event > first) {
        machine_take_pins(machine, event - 1, pins);
    }
    return event;
}

void serial_feed(Machine *machine, const Event *events, size_t count) {
    const BusState *wires = &machine->wires;
    for (const Event *event = events; event < events + count;) {
        any_step(machine, event++);
        if (bus_selected(machine, machine->pins) && wires->direction == DIRECTION_WRITE && !wires->skip &&
            !machine->last.floating && wires->edges.select == TIME_NEVER) {
            event = shift_bits(machine, event, events + count);
        }
    }
}

/* A reply's bits change on the falling clock edge. */
BusOutput serial_output(Machine *machine, Time time) {
    BusState *wires = &machine->wires;
    const uint32_t chips = bus_selected(machine, machine->pins);
    const bool clock_high = machine->pins & PIN_STROBE;
    const bool begun = !clock_high || wires->edges.began != TIME_NEVER;
    if (wires->direction != DIRECTION_READ || !chips || wires->dummy_clocks || !begun) {
        return (BusOutput){0, 0, TIME_FOREVER};
    }
    const Time valid = wires->edges.ended + bus_read_limit(machine, INTERVAL_ACCESS);
    if (clock_high || time < valid) {
        return (BusOutput){machine->pins & PIN_SERIAL_DATA, PIN_SERIAL_DATA, clock_high ? TIME_FOREVER : valid};
    }
    const uint32_t reply = machine->sockets[lowest_bit(chips)].latch;
    return (BusOutput){reply >> (7 - wires->bits) & 1, PIN_SERIAL_DATA, TIME_FOREVER};
}
