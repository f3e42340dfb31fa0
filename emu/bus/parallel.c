/* The 6800 and 8080 buses. The strobe is E high, or WR or RD low, while a chip is selected. */
#include "emu/bus/pulse.h"

#include <math.h>

/* A strobe that is already active when the capture opens, and stays so this long, is an idle or unpowered bus. */
#define LONGEST_OPENING_STROBE (20 * MICROSECOND)

static Pins strobe_pins(const Machine *machine) {
    return machine->bus->kind == BUS_8080 ? PIN_STROBE | PIN_READ : PIN_STROBE;
}

static Pins address_pins(const Machine *machine) {
    return PIN_ADDRESS | (PIN_READ & ~strobe_pins(machine)) | (machine->bus->select_is_address ? PIN_SELECTS : 0);
}

static void measure_address(Machine *machine, Direction direction, Time end) {
    Timing *timing = &machine->timing;
    const Strobe *strobe = &machine->wires.strobe;
    timing_measure(timing, INTERVAL_ADDRESS_SETUP_TO_END, direction, machine->wires.edges.address, end);
    if (strobe->began == TIME_NEVER) {
        return;
    }
    /* A change within the strobe is a negative setup, or a negative hold if it only just beats the end. */
    const bool moved =
        strobe->address_within != TIME_NEVER && timing->gauges[INTERVAL_ADDRESS_SETUP][direction].row >= 0;
    const bool late = moved && MIN(strobe->address_within - strobe->began, MICROSECOND) <= end - strobe->address_within;
    timing_measure(timing, INTERVAL_ADDRESS_SETUP, direction, late ? strobe->address_within : strobe->address_before,
                   strobe->began);
    if (moved && !late) {
        timing_measure(timing, INTERVAL_ADDRESS_HOLD, direction, end, strobe->address_within);
    }
}

static void measure_strobe(Machine *machine, Direction direction, Time end) {
    BusState *wires = &machine->wires;
    Edges *edges = &wires->edges;
    Timing *timing = &machine->timing;
    const Time began = wires->strobe.began;
    if (began != TIME_NEVER) {
        timing_measure(timing, INTERVAL_CYCLE, wires->direction, edges->began, began);
        timing_measure(timing, INTERVAL_IDLE, wires->direction, edges->ended, began);
    }
    timing_measure(timing, INTERVAL_CYCLE_BY_END, direction, edges->ended, end);
    timing_measure(timing, INTERVAL_ACTIVE, direction, began, end);
    measure_address(machine, direction, end);
    if (direction == DIRECTION_WRITE) {
        timing_measure(timing, INTERVAL_DATA_SETUP, direction, edges->data, end);
        edges->data_hold = end;
    } else {
        if (began != TIME_NEVER && wires->strobe.answered != TIME_NEVER) {
            timing_measure_maximum(timing, INTERVAL_ACCESS, began, wires->strobe.answered);
        }
        edges->output_hold = edges->release = end;
    }
    edges->began = began;
    edges->ended = edges->address_hold = edges->select_hold = end;
    wires->direction = direction;
}

/* Returns the bits of a read that can be trusted. */
static uint8_t check_read(Machine *machine, const Access *access, Pins floating) {
    if (bit_count(access->chips) > 1) {
        machine_report(machine, FINDING_BUS_CONFLICT, access->time, "%u chips were selected for one read",
                       bit_count(access->chips));
        return 0;
    }
    const Time width = access->time - machine->wires.strobe.began;
    const Time needed = bus_read_limit(machine, INTERVAL_ACCESS);
    if (width + llround(machine->conditions.sampling.period) < needed) {
        machine_report(machine, FINDING_SHORT_READ, access->time, "a read strobe lasted %s; data may take %s",
                       duration_label(width).text, duration_label(needed).text);
        return 0;
    }
    return machine->wires.data_lines & (uint8_t)~floating;
}

static void end_strobe(Machine *machine, const Event *during, Time time) {
    BusState *wires = &machine->wires;
    const Pins pins = during->levels;
    const bool opened_active = wires->strobe.began == TIME_NEVER;
    if (wires->strobe.spurious || (opened_active && time - machine->start > LONGEST_OPENING_STROBE)) {
        return;
    }
    if (machine->bus->kind == BUS_8080 && pins & PIN_READ && pins & PIN_STROBE) {
        if (!opened_active && !machine->in_reset) {
            machine_report(machine, FINDING_BUS_CONFLICT, time, "the read and write strobes were active together");
        }
        return;
    }
    if (wires->skip) {
        wires->skip--;
        return;
    }
    const bool is_read = pins & PIN_READ;
    Access access = {.start = opened_active ? machine->start : wires->strobe.began,
                     .time = time,
                     .kind = access_kind(is_read, pins & PIN_ADDRESS),
                     .chips = bus_selected(machine, pins),
                     .value = (uint8_t)pins};
    measure_strobe(machine, is_read ? DIRECTION_READ : DIRECTION_WRITE, time);
    if (UNLIKELY(during->floating)) {
        const Pins data = machine->sockets[0].nibbles ? 0xF0 : wires->data_lines;
        const Pins sampled = (address_pins(machine) & ~PIN_SELECTS) | (is_read ? 0 : data);
        bus_check_floating(machine, during->floating & sampled, time);
    }
    if (is_read) {
        access.valid = check_read(machine, &access, during->floating);
        wires->last_answer = access.value;
    }
    wires->all_selected_strobes += bit_count(access.chips) == machine->module->chip_count;
    access_deliver(machine, &access);
}

static void data_changed(Machine *machine, const Event *after, bool within_strobe) {
    Edges *edges = &machine->wires.edges;
    Strobe *strobe = &machine->wires.strobe;
    edges->data = after->time;
    bus_settle(machine, INTERVAL_DATA_HOLD, DIRECTION_WRITE, &edges->data_hold, after->time);
    bus_settle(machine, INTERVAL_OUTPUT_HOLD, DIRECTION_READ, &edges->output_hold, after->time);
    if (after->floating & PIN_DATA) {
        timing_measure_maximum(&machine->timing, INTERVAL_RELEASE, edges->release, after->time);
        edges->release = TIME_NEVER;
    } else if (within_strobe && (after->levels & PIN_ADDRESS || strobe->answered == TIME_NEVER)) {
        /* A status word may change again later, when the chip becomes ready. */
        strobe->answered = after->time;
    }
}

static void select_changed(Machine *machine, const Event *before, const Event *after) {
    BusState *wires = &machine->wires;
    const uint32_t was = bus_selected(machine, before->levels);
    const uint32_t is = bus_selected(machine, after->levels);
    if (is && !was) {
        wires->edges.select = after->time;
        wires->edges.early_deselect = TIME_NEVER;
        timing_measure(&machine->timing, INTERVAL_SELECT_IDLE, wires->direction, wires->edges.deselect, after->time);
    } else if (was && !is) {
        wires->edges.deselect = after->time;
        if (after->levels & before->levels & strobe_pins(machine)) {
            wires->edges.select_hold = TIME_NEVER;
            wires->edges.early_deselect = after->time;
        }
        bus_settle(machine, INTERVAL_SELECT_HOLD, wires->direction, &wires->edges.select_hold, after->time);
    }
    wires->all_selected_idle += bit_count(is) == machine->module->chip_count;
}

/* Edges of the strobe pins themselves, whether or not a chip is selected. */
static void strobe_pins_changed(Machine *machine, const Event *before, const Event *after) {
    BusState *wires = &machine->wires;
    const Pins strobes = strobe_pins(machine);
    if ((before->levels ^ after->levels) & PIN_STROBE && !machine->bus->has_expander) {
        bus_note_strobe_edge(machine, after->time);
        if (after->levels & PIN_STROBE) {
            timing_measure(&machine->timing, INTERVAL_DESELECT_TO_WRITE, DIRECTION_WRITE, wires->edges.deselect,
                           after->time);
        }
    }
    if (!(after->levels & strobes) && wires->edges.early_deselect != TIME_NEVER) {
        /* The select left before the strobe, which is a negative hold. */
        timing_measure(&machine->timing, INTERVAL_SELECT_HOLD, wires->direction, after->time,
                       wires->edges.early_deselect);
        wires->edges.early_deselect = TIME_NEVER;
    }
    if (!(before->levels & strobes)) {
        wires->strobe_taken = before->floating & strobes;
    } else if (!(after->levels & strobes) && !wires->strobe_taken && !machine->in_reset &&
               !bus_selected(machine, before->levels)) {
        machine->tally.unselected++;
    }
}

static void begin_strobe(Machine *machine, const Event *before, const Event *after) {
    BusState *wires = &machine->wires;
    Edges *edges = &wires->edges;
    /* A strobe that comes out of the floating state is a port being made an output. */
    const Pins causes = (before->levels ^ after->levels) & (strobe_pins(machine) | PIN_SELECTS);
    const bool spurious = before->floating & causes;
    wires->strobe = (Strobe){after->time, edges->address, TIME_NEVER, TIME_NEVER, spurious};
    wires->strobe_taken = true;
    edges->output_hold = edges->release = TIME_NEVER;
    if (!spurious) {
        const Direction direction = after->levels & PIN_READ ? DIRECTION_READ : DIRECTION_WRITE;
        /* A write strobe that began before the select makes this negative. */
        const bool was_waiting = before->levels & PIN_STROBE && edges->strobe_edge != TIME_NEVER;
        bus_settle(machine, INTERVAL_SELECT_SETUP, direction, &edges->select,
                   was_waiting ? edges->strobe_edge : after->time);
    }
}

void parallel_step(Machine *machine, const Event *before, const Event *after) {
    Edges *edges = &machine->wires.edges;
    const Pins changed = (before->levels ^ after->levels) | (before->floating ^ after->floating);
    const Pins was = bus_selected(machine, before->levels) ? before->levels & strobe_pins(machine) : 0;
    const Pins is = bus_selected(machine, after->levels) ? after->levels & strobe_pins(machine) : 0;
    const bool continues = was & is;
    if (was && !continues) {
        end_strobe(machine, before, after->time);
    }
    if (changed & PIN_DATA) {
        data_changed(machine, after, continues);
    }
    if (changed & address_pins(machine)) {
        edges->address = after->time;
        if (continues) {
            machine->wires.strobe.address_within = after->time;
        } else {
            bus_settle(machine, INTERVAL_ADDRESS_HOLD, machine->wires.direction, &edges->address_hold, after->time);
        }
    }
    if (changed & PIN_SELECTS) {
        select_changed(machine, before, after);
    }
    if ((before->levels ^ after->levels) & strobe_pins(machine)) {
        strobe_pins_changed(machine, before, after);
    }
    if (is && !continues) {
        begin_strobe(machine, before, after);
    }
}

void parallel_feed(Machine *machine, const Event *events, size_t count) {
    for (const Event *event = events; event < events + count; event++) {
        const Event before = {machine->last.time, machine->pins, machine->last.floating};
        const Event after = {event->time, machine_active_pins(machine, event), event->floating};
        parallel_step(machine, &before, &after);
        machine_take_pins(machine, event, after.levels);
    }
}

/* The chip is as slow as its sheet allows: data comes at the access time and goes after the hold time. */
BusOutput parallel_output(Machine *machine, Pins active, Time time) {
    const BusState *wires = &machine->wires;
    const uint32_t chips = bus_selected(machine, active);
    if (!chips || !(active & strobe_pins(machine)) || !(active & PIN_READ)) {
        const Time gone = wires->edges.ended + MAX(bus_read_limit(machine, INTERVAL_OUTPUT_HOLD), 1);
        const bool holding = wires->direction == DIRECTION_READ && time < gone &&
                             wires->edges.ended - wires->edges.began >= bus_read_limit(machine, INTERVAL_ACCESS);
        return holding ? (BusOutput){wires->last_answer, PIN_DATA, gone} : (BusOutput){0, 0, TIME_FOREVER};
    }
    const Time valid = wires->strobe.began + bus_read_limit(machine, INTERVAL_ACCESS);
    if (time < valid) {
        return (BusOutput){0, 0, valid};
    }
    const ChipIo io = machine_io(machine, lowest_bit(chips), time);
    const Time ready = chip_is_busy(&io) ? io.socket->busy_from + io.socket->longest_busy : TIME_FOREVER;
    return (BusOutput){access_answer(&io, access_kind(true, active & PIN_ADDRESS)), PIN_DATA, ready};
}
