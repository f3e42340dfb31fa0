/* The 6800 and 8080 buses. The strobe is E high, or WR or RD low, while a chip is selected. */
#include "emu/bus/wires.h"

#include <math.h>

/* A strobe that is already active when the capture opens, and stays so this long, is an idle or unpowered bus. */
#define LONGEST_OPENING_STROBE (20 * MICROSECOND)

static Pins address_pins(const Bus *bus) {
    const Pins direction = PIN_READ & ~bus->traits.strobes;
    return PIN_ADDRESS | direction | (bus->spec->select_is_address ? PIN_SELECTS : 0);
}

static void measure_address(Bus *bus, Direction direction, Time end) {
    Timing *timing = &bus->timing;
    const ParallelState *strobe = &bus->parallel;
    timing_measure(timing, INTERVAL_ADDRESS_SETUP_TO_END, direction, bus->edges.address, end);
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

static void measure_strobe(Bus *bus, Direction direction, Time end) {
    Edges *edges = &bus->edges;
    Timing *timing = &bus->timing;
    const Time began = bus->parallel.began;
    if (began != TIME_NEVER) {
        timing_measure(timing, INTERVAL_CYCLE, bus->direction, edges->began, began);
        timing_measure(timing, INTERVAL_IDLE, bus->direction, edges->ended, began);
    }
    timing_measure(timing, INTERVAL_CYCLE_BY_END, direction, edges->ended, end);
    timing_measure(timing, INTERVAL_ACTIVE, direction, began, end);
    measure_address(bus, direction, end);
    if (direction == DIRECTION_WRITE) {
        timing_measure(timing, INTERVAL_DATA_SETUP, direction, edges->data, end);
        edges->data_hold = end;
    } else {
        if (began != TIME_NEVER && bus->parallel.answered != TIME_NEVER) {
            timing_measure_maximum(timing, INTERVAL_ACCESS, began, bus->parallel.answered);
        }
        edges->output_hold = edges->release = end;
    }
    edges->began = began;
    edges->ended = edges->address_hold = edges->select_hold = end;
    bus->direction = direction;
}

/* Returns the bits of a read that can be trusted. */
static uint8_t check_read(Bus *bus, const Word *word, Pins floating) {
    if (bit_count(word->chips) > 1) {
        journal_add(bus->journal, FINDING_BUS_CONFLICT, word->time, "%u chips were selected for one read",
                    bit_count(word->chips));
        return 0;
    }
    const Time width = word->time - bus->parallel.began;
    const Time needed = bus_limit(bus->spec, INTERVAL_ACCESS, DIRECTION_READ);
    if (width + llround(bus->sampling.period) < needed) {
        journal_add(bus->journal, FINDING_SHORT_READ, word->time, "a read strobe lasted %s; data may take %s",
                    duration_label(width).text, duration_label(needed).text);
        return 0;
    }
    return bus->data_lines & (uint8_t)~floating;
}

static void end_strobe(Bus *bus, const Event *during, Time time) {
    const Pins pins = during->levels;
    const bool opened_active = bus->parallel.began == TIME_NEVER;
    if (bus->parallel.spurious || (opened_active && time - bus->start > LONGEST_OPENING_STROBE)) {
        return;
    }
    if (bit_count(pins & bus->traits.strobes) > 1) {
        if (!opened_active && !bus_in_reset(bus)) {
            journal_add(bus->journal, FINDING_BUS_CONFLICT, time, "the read and write strobes were active together");
        }
        return;
    }
    if (bus->skip) {
        bus->skip--;
        return;
    }
    const bool is_read = pins & PIN_READ;
    Word word = {.start = opened_active ? bus->start : bus->parallel.began,
                 .time = time,
                 .value = pins & PIN_DATA,
                 .chips = bus_selected(bus, pins),
                 .is_read = is_read,
                 .is_data = pins & PIN_ADDRESS};
    measure_strobe(bus, is_read ? DIRECTION_READ : DIRECTION_WRITE, time);
    if (UNLIKELY(during->floating)) {
        const Pins data = bus->framer.nibbles[0].wanted ? PIN_UPPER_DATA : bus->data_lines;
        const Pins sampled = (address_pins(bus) & ~PIN_SELECTS) | (is_read ? 0 : data);
        bus_check_floating(bus, during->floating & sampled, time);
    }
    if (is_read) {
        word.valid = check_read(bus, &word, during->floating);
        bus->parallel.last_answer = (uint8_t)word.value;
    }
    bus->signals.all_selected_strobes += bit_count(word.chips) == bus->chip_count;
    bus_emit(bus, word);
}

static void data_changed(Bus *bus, const Event *after, bool within_strobe) {
    Edges *edges = &bus->edges;
    ParallelState *strobe = &bus->parallel;
    edges->data = after->time;
    bus_settle(bus, INTERVAL_DATA_HOLD, DIRECTION_WRITE, &edges->data_hold, after->time);
    bus_settle(bus, INTERVAL_OUTPUT_HOLD, DIRECTION_READ, &edges->output_hold, after->time);
    if (after->floating & PIN_DATA) {
        timing_measure_maximum(&bus->timing, INTERVAL_RELEASE, edges->release, after->time);
        edges->release = TIME_NEVER;
    } else if (within_strobe && (after->levels & PIN_ADDRESS || strobe->answered == TIME_NEVER)) {
        /* A status word may change again later, when the chip becomes ready. */
        strobe->answered = after->time;
    }
}

static void select_changed(Bus *bus, const Event *before, const Event *after) {
    const uint32_t was = bus_selected(bus, before->levels);
    const uint32_t is = bus_selected(bus, after->levels);
    if (is && !was) {
        bus->edges.select = after->time;
        bus->edges.early_deselect = TIME_NEVER;
        timing_measure(&bus->timing, INTERVAL_SELECT_IDLE, bus->direction, bus->edges.deselect, after->time);
    } else if (was && !is) {
        bus->edges.deselect = after->time;
        if (after->levels & before->levels & bus->traits.strobes) {
            bus->edges.select_hold = TIME_NEVER;
            bus->edges.early_deselect = after->time;
        }
        bus_settle(bus, INTERVAL_SELECT_HOLD, bus->direction, &bus->edges.select_hold, after->time);
    }
    bus->signals.all_selected_idle += bit_count(is) == bus->chip_count;
}

/* Edges of the strobe pins themselves, whether or not a chip is selected. */
static void strobe_pins_changed(Bus *bus, const Event *before, const Event *after) {
    const Pins strobes = bus->traits.strobes;
    if ((before->levels ^ after->levels) & PIN_STROBE && !bus->spec->has_expander) {
        bus_note_strobe_edge(bus, after->time);
        if (after->levels & PIN_STROBE) {
            timing_measure(&bus->timing, INTERVAL_DESELECT_TO_WRITE, DIRECTION_WRITE, bus->edges.deselect, after->time);
        }
    }
    if (!(after->levels & strobes) && bus->edges.early_deselect != TIME_NEVER) {
        /* The select left before the strobe, which is a negative hold. */
        timing_measure(&bus->timing, INTERVAL_SELECT_HOLD, bus->direction, after->time, bus->edges.early_deselect);
        bus->edges.early_deselect = TIME_NEVER;
    }
    if (!(before->levels & strobes)) {
        bus->parallel.taken = before->floating & strobes;
        bus->parallel.pin_began = after->time;
    } else if (!(after->levels & strobes) && !bus->parallel.taken && !bus_in_reset(bus) &&
               !bus_selected(bus, before->levels)) {
        bus_pass_by(bus, (Word){.start = bus->parallel.pin_began,
                                .time = after->time,
                                .value = before->levels & PIN_DATA,
                                .is_read = before->levels & PIN_READ,
                                .is_data = before->levels & PIN_ADDRESS});
    }
}

static void begin_strobe(Bus *bus, const Event *before, const Event *after) {
    Edges *edges = &bus->edges;
    /* A strobe that comes out of the floating state is a port being made an output. */
    const Pins causes = (before->levels ^ after->levels) & (bus->traits.strobes | PIN_SELECTS);
    const bool spurious = before->floating & causes;
    bus->parallel = (ParallelState){.began = after->time,
                                    .address_before = edges->address,
                                    .address_within = TIME_NEVER,
                                    .answered = TIME_NEVER,
                                    .spurious = spurious,
                                    .taken = true,
                                    .last_answer = bus->parallel.last_answer};
    edges->output_hold = edges->release = TIME_NEVER;
    if (!spurious) {
        const Direction direction = after->levels & PIN_READ ? DIRECTION_READ : DIRECTION_WRITE;
        /* A write strobe that began before the select makes this negative. */
        const bool was_waiting = before->levels & PIN_STROBE && edges->strobe_edge != TIME_NEVER;
        bus_settle(bus, INTERVAL_SELECT_SETUP, direction, &edges->select,
                   was_waiting ? edges->strobe_edge : after->time);
    }
}

void parallel_step(Bus *bus, const Event *before, const Event *after) {
    Edges *edges = &bus->edges;
    const Pins changed = (before->levels ^ after->levels) | (before->floating ^ after->floating);
    const Pins was = bus_selected(bus, before->levels) ? before->levels & bus->traits.strobes : 0;
    const Pins is = bus_selected(bus, after->levels) ? after->levels & bus->traits.strobes : 0;
    const bool continues = was & is;
    if (was && !continues) {
        end_strobe(bus, before, after->time);
    }
    if (changed & PIN_DATA) {
        data_changed(bus, after, continues);
    }
    if (changed & address_pins(bus)) {
        edges->address = after->time;
        if (continues) {
            bus->parallel.address_within = after->time;
        } else {
            bus_settle(bus, INTERVAL_ADDRESS_HOLD, bus->direction, &edges->address_hold, after->time);
        }
    }
    if (changed & PIN_SELECTS) {
        select_changed(bus, before, after);
    }
    if ((before->levels ^ after->levels) & bus->traits.strobes) {
        strobe_pins_changed(bus, before, after);
    }
    if (is && !continues) {
        begin_strobe(bus, before, after);
    }
}

const Event *parallel_run(Bus *bus, const Event *event, const Event *end) {
    for (; event < end && !bus->news; event++) {
        const Event before = {bus->last.time, bus->pins, bus->last.floating};
        const Event after = {event->time, bus_active_pins(bus, event), event->floating};
        parallel_step(bus, &before, &after);
        bus_take_pins(bus, event, after.levels);
    }
    return event;
}

static bool is_reading(const Bus *bus, Pins active) {
    return bus_selected(bus, active) && active & bus->traits.strobes && active & PIN_READ;
}

static Time access_time(const Bus *bus) {
    return bus_limit(bus->spec, INTERVAL_ACCESS, DIRECTION_READ);
}

static BusOutput lingering_answer(const Bus *bus, Time time) {
    const Edges *edges = &bus->edges;
    const Time gone = edges->ended + MAX(bus_limit(bus->spec, INTERVAL_OUTPUT_HOLD, DIRECTION_READ), 1);
    const bool answered = bus->direction == DIRECTION_READ && edges->ended - edges->began >= access_time(bus);
    if (!answered || time >= gone) {
        return BUS_SILENT;
    }
    return (BusOutput){.levels = bus->parallel.last_answer, .driven = PIN_DATA, .next_change = gone};
}

/* The chip is as slow as its sheet allows: data comes at the access time and goes after the hold time. */
BusOutput parallel_output_for(const Bus *bus, Pins active, Answer answer, Time time) {
    if (!is_reading(bus, active)) {
        return lingering_answer(bus, time);
    }
    const Time valid = bus->parallel.began + access_time(bus);
    if (time < valid) {
        return (BusOutput){.next_change = valid};
    }
    return (BusOutput){.levels = answer.value, .driven = PIN_DATA, .next_change = answer.changes};
}

BusOutput parallel_output(const Bus *bus, Answer answer, Time time) {
    return parallel_output_for(bus, bus->pins, answer, time);
}

void bus_host_samples(Bus *bus, Pins undriven, Time time) {
    const Time elapsed = time - bus->parallel.began;
    if (bus_is_parallel(bus->spec->kind) && undriven & PIN_DATA && is_reading(bus, bus->pins) &&
        elapsed < access_time(bus)) {
        journal_add(bus->journal, FINDING_SHORT_READ, time,
                    "the bus was sampled %s into a read strobe, before the data was valid",
                    duration_label(elapsed).text);
    }
}

void bus_host_moves(Bus *bus, Pins contested, const Event *host) {
    const bool ends_read = (host->levels ^ bus->last.levels) & (PIN_STROBE | PIN_READ);
    const bool mid_read = bus->pins & PIN_READ && bus->edges.ended < bus->parallel.began;
    if (contested & PIN_DATA && mid_read && ends_read) {
        journal_add(bus->journal, FINDING_BUS_CONFLICT, host->time,
                    "the host still drove %s while the chip answered a read",
                    bus_pin_name(bus->spec, contested & PIN_DATA));
    }
}
