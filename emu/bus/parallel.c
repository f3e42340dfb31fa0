/* The 6800 and 8080 buses. The strobe is E high, or WR or RD low, while a chip is selected. */
#include "emu/bus/wires.h"

#include <math.h>

/* A strobe that is already active when the capture opens, and stays so this long, is an idle or unpowered bus. */
#define LONGEST_OPENING_STROBE (20 * MICROSECOND)

static Pins address_pins(const Bus *bus) {
    return PIN_ADDRESS | (PIN_READ & ~bus->traits.strobes);
}

/* When the address lines were last all stable, as a setup before `began`. A select that comes after the strobe pin
 * makes that negative. */
static void measure_address_setup(Bus *bus, Direction direction, bool select_is_address) {
    const ParallelState *strobe = &bus->parallel;
    if (!select_is_address) {
        timing_measure(&bus->timing, INTERVAL_ADDRESS_SETUP, direction, strobe->address_before, strobe->began);
        return;
    }
    const bool late = strobe->late_select && strobe->pin_began != TIME_NEVER;
    timing_measure(&bus->timing, INTERVAL_ADDRESS_SETUP, direction, MAX(strobe->address_before, strobe->select_before),
                   late ? strobe->pin_began : strobe->began);
}

static void measure_address(Bus *bus, Direction direction, bool select_is_address, Time end) {
    Timing *timing = &bus->timing;
    const ParallelState *strobe = &bus->parallel;
    const Time stable = MAX(bus->edges.address, select_is_address ? bus->edges.select_moved : TIME_NEVER);
    timing_measure(timing, INTERVAL_ADDRESS_SETUP_TO_END, direction, stable, end);
    if (strobe->began == TIME_NEVER) {
        return;
    }
    /* A change within the strobe is a negative setup, or a negative hold if it only just beats the end. */
    const bool moved =
        strobe->address_within != TIME_NEVER && timing->gauges[INTERVAL_ADDRESS_SETUP][direction].row >= 0;
    if (moved && MIN(strobe->address_within - strobe->began, MICROSECOND) <= end - strobe->address_within) {
        timing_measure(timing, INTERVAL_ADDRESS_SETUP, direction, strobe->address_within, strobe->began);
        return;
    }
    measure_address_setup(bus, direction, select_is_address);
    if (moved) {
        timing_measure(timing, INTERVAL_ADDRESS_HOLD, direction, end, strobe->address_within);
    }
}

static void measure_strobe(Bus *bus, Direction direction, bool select_is_address, Time end) {
    Edges *edges = &bus->edges;
    Timing *timing = &bus->timing;
    const Time began = bus->parallel.began;
    if (began != TIME_NEVER) {
        timing_measure(timing, INTERVAL_CYCLE, bus->direction, edges->began, began);
        timing_measure(timing, INTERVAL_IDLE, bus->direction, edges->ended, began);
    }
    timing_measure(timing, INTERVAL_CYCLE_BY_END, direction, edges->ended, end);
    timing_measure(timing, INTERVAL_ACTIVE, direction, began, end);
    measure_address(bus, direction, select_is_address, end);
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
    if (has_several_bits(word->chips)) {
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

/* Only the strobes that reach a chip say how well it was sampled. */
static void note_phase(Bus *bus, Time time) {
    if (!bus->spec->has_expander) {
        bus_note_strobe_edge(bus, time);
    }
}

/* Ports that rise with the supply hold E high for as long as the firmware takes to start. */
static bool is_idle_bus(const Bus *bus, Pins pins, Time time) {
    if (bus->parallel.began == TIME_NEVER) {
        return time - bus->start > LONGEST_OPENING_STROBE;
    }
    const Pins lines = bus->wired & (PIN_DATA | PIN_ADDRESS);
    const bool all_high = ((pins ^ bus->spec->active_low) & lines) == lines;
    return bus->opened_dead && !bus->words && all_high && time - bus->parallel.began > LONGEST_OPENING_STROBE;
}

/* Returns whether the select counts as an address line for this access. */
static bool check_select(Bus *bus, bool early_deselect, bool is_read, Time time) {
    const BusSpec *spec = bus->spec;
    if (spec->select_may_strobe && early_deselect && bus->parallel.late_select) {
        bus->parallel.select_strobes = true;
        return false;
    }
    if (early_deselect && !is_read && !spec->select_may_strobe && !spec->select_is_address && !bus_in_reset(bus)) {
        bus->parallel.unlatched = time;
    }
    return spec->select_is_address;
}

static void end_strobe(Bus *bus, const Event *during, const Event *after) {
    const Pins pins = during->levels;
    const Time time = after->time;
    const bool opened_active = bus->parallel.began == TIME_NEVER;
    const bool overlapped = has_several_bits(pins & bus->traits.strobes);
    if (bus->parallel.spurious || overlapped || is_idle_bus(bus, pins, time)) {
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
    const bool early_deselect = pins & after->levels & bus->traits.strobes;
    const bool select_is_address = check_select(bus, early_deselect, is_read, time);
    measure_strobe(bus, is_read ? DIRECTION_READ : DIRECTION_WRITE, select_is_address, time);
    note_phase(bus, time);
    if (UNLIKELY(during->floating)) {
        const Pins data = bus->framer.nibbles[0].wanted ? PIN_UPPER_DATA : bus->data_lines;
        const Pins sampled = address_pins(bus) | (is_read ? 0 : data);
        bus_check_floating(bus, during->floating & sampled, time);
    }
    if (is_read) {
        word.valid = check_read(bus, &word, during->floating);
        bus->parallel.last_answer = (uint8_t)word.value;
    }
    bus->signals.all_selected_strobes += word.chips == bus->all_chips;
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

static void address_changed(Bus *bus, bool within_strobe, Time time) {
    if (within_strobe) {
        bus->parallel.address_within = time;
    } else {
        bus_settle(bus, INTERVAL_ADDRESS_HOLD, bus->direction, &bus->edges.address_hold, time);
    }
}

static void select_changed(Bus *bus, const Event *before, const Event *after, bool within_strobe) {
    Edges *edges = &bus->edges;
    const uint32_t was = bus_selected(bus, before->levels);
    const uint32_t is = bus_selected(bus, after->levels);
    const bool leaves_early = was && !is && after->levels & before->levels & bus->traits.strobes;
    edges->select_moved = after->time;
    bus->signals.moved_selects |= (before->levels ^ after->levels) & PIN_SELECTS;
    if (bus->spec->select_is_address && !leaves_early) {
        address_changed(bus, within_strobe, after->time);
    }
    if (is && !was) {
        edges->select = after->time;
        edges->early_deselect = bus->parallel.unlatched = TIME_NEVER;
        timing_measure(&bus->timing, INTERVAL_SELECT_IDLE, bus->direction, edges->deselect, after->time);
    } else if (leaves_early) {
        edges->deselect = after->time;
        edges->select_hold = TIME_NEVER;
        /* A strobe that was no access has no hold to break. */
        edges->early_deselect = edges->ended == after->time ? after->time : TIME_NEVER;
    } else if (was && !is) {
        edges->deselect = after->time;
        bus_settle(bus, INTERVAL_SELECT_HOLD, bus->direction, &edges->select_hold, after->time);
    }
    bus->signals.all_selected_idle += is == bus->all_chips;
}

/* The select left before the strobe pin did, which is a negative hold. */
static void settle_early_deselect(Bus *bus, Time time) {
    const Time deselect = bus->edges.early_deselect;
    bus->edges.early_deselect = TIME_NEVER;
    timing_measure(&bus->timing, INTERVAL_SELECT_HOLD, bus->direction, time, deselect);
    if (bus->spec->select_is_address && !bus->parallel.select_strobes) {
        timing_measure(&bus->timing, INTERVAL_ADDRESS_HOLD, bus->direction, time, deselect);
    }
    const Time uncertain = llround(bus->sampling.period) + bus->sampling.skew;
    if (bus->parallel.unlatched != TIME_NEVER && time - deselect > uncertain) {
        journal_add(bus->journal, FINDING_UNDEFINED_USE, time,
                    "the select ended %s before %s; the chip latches only on that edge, and only while it is selected",
                    duration_label(time - deselect).text, bus_pin_name(bus->spec, PIN_STROBE));
    }
}

/* Edges of the strobe pins themselves, whether or not a chip is selected. */
static void strobe_pins_changed(Bus *bus, const Event *before, const Event *after) {
    const Pins strobes = bus->traits.strobes;
    if (after->levels & ~before->levels & PIN_STROBE) {
        timing_measure(&bus->timing, INTERVAL_DESELECT_TO_WRITE, DIRECTION_WRITE, bus->edges.deselect, after->time);
    }
    if (!(after->levels & strobes) && bus->edges.early_deselect != TIME_NEVER) {
        settle_early_deselect(bus, after->time);
    }
    if (!(before->levels & after->levels & strobes) && after->levels & strobes) {
        bus->parallel.taken = before->floating & strobes;
        bus->parallel.pin_began = after->time;
    }
    const bool passed_by = !bus->parallel.taken && !bus_selected(bus, before->levels);
    if (!(after->levels & strobes) && passed_by && !bus_in_reset(bus)) {
        bus_pass_by(bus, (Word){.start = MAX(bus->parallel.pin_began, bus->start),
                                .time = after->time,
                                .value = before->levels & PIN_DATA,
                                .is_read = before->levels & PIN_READ,
                                .is_data = before->levels & PIN_ADDRESS});
    }
}

static void begin_strobe(Bus *bus, const Event *before, const Event *after) {
    Edges *edges = &bus->edges;
    ParallelState *strobe = &bus->parallel;
    /* A strobe that comes out of the floating state is a port being made an output. */
    const Pins causes = (before->levels ^ after->levels) & (bus->traits.strobes | PIN_SELECTS);
    strobe->spurious = before->floating & causes;
    strobe->began = after->time;
    strobe->address_before = edges->address;
    strobe->select_before = edges->select_moved;
    strobe->address_within = strobe->answered = TIME_NEVER;
    strobe->late_select = before->levels & after->levels & bus->traits.strobes;
    strobe->select_strobes = false;
    strobe->taken = true;
    edges->output_hold = edges->release = TIME_NEVER;
    if (strobe->spurious) {
        return;
    }
    note_phase(bus, after->time);
    /* A strobe pin that was active before the select makes this negative. */
    const Direction direction = after->levels & PIN_READ ? DIRECTION_READ : DIRECTION_WRITE;
    const bool was_waiting = strobe->late_select && strobe->pin_began != TIME_NEVER;
    bus_settle(bus, INTERVAL_SELECT_SETUP, direction, &edges->select, was_waiting ? strobe->pin_began : after->time);
}

/* A sample or two of overlap may be no more than RD and WR changing places. */
static void check_overlap(Bus *bus, Pins was, Pins is, const Event *before, Time time) {
    const Pins both = PIN_STROBE | PIN_READ;
    Time *began = &bus->parallel.overlap_began;
    if (is == both) {
        *began = before->floating & (both | PIN_SELECTS) || bus_in_reset(bus) ? TIME_NEVER : time;
    } else if (was == both && *began != TIME_NEVER && time - *began > llround(bus->sampling.period)) {
        journal_add(bus->journal, FINDING_BUS_CONFLICT, time, "the read and write strobes were active together for %s",
                    duration_label(time - *began).text);
    }
}

static Pins selected_strobes(const Bus *bus, Pins active) {
    return bus_selected(bus, active) ? active & bus->traits.strobes : 0;
}

void parallel_step(Bus *bus, const Event *before, const Event *after) {
    const Pins changed = (before->levels ^ after->levels) | (before->floating ^ after->floating);
    const Pins was = selected_strobes(bus, before->levels);
    const Pins is = selected_strobes(bus, after->levels);
    const bool continues = was & is;
    if (UNLIKELY((was | is) & PIN_READ) && was != is) {
        check_overlap(bus, was, is, before, after->time);
    }
    if (was && !continues) {
        end_strobe(bus, before, after);
    }
    if (changed & PIN_DATA) {
        data_changed(bus, after, continues);
    }
    if (changed & address_pins(bus)) {
        bus->edges.address = after->time;
        address_changed(bus, continues, after->time);
    }
    if (changed & PIN_SELECTS) {
        select_changed(bus, before, after, continues);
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
        if (bus_is_live(before.levels, after.levels)) {
            parallel_step(bus, &before, &after);
        }
        bus_take_pins(bus, event, after.levels);
    }
    return event;
}
