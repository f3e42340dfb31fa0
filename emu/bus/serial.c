/* The clocked serial buses: most significant bit first, taken on the rising clock edge. */
#include "emu/bus/serial.h"

enum { BYTE_BITS = 8 };

static uint32_t word_length(const Bus *bus) {
    return bus->direction == DIRECTION_WRITE ? bus->traits.word_clocks : BYTE_BITS;
}

/* Replies are not compared, so none of their bits is valid: most boards keep them off the host's data line. */
static void end_word(Bus *bus, Pins before, uint32_t chips, Time time) {
    const bool is_reply = bus->direction == DIRECTION_READ;
    bus_emit(bus, (Word){.start = bus->shifter.began,
                         .time = time,
                         .value = bus->shifter.value,
                         .chips = chips,
                         .is_read = is_reply,
                         .is_data = is_reply || before & PIN_ADDRESS});
    bus->shifter.bits = 0;
    if (UNLIKELY(is_reply)) {
        bus->serial.reply_ended = time;
        bus->serial.reply_left--;
        bus->direction = bus->serial.reply_left ? DIRECTION_READ : DIRECTION_WRITE;
        return;
    }
    timing_measure(&bus->timing, INTERVAL_ADDRESS_SETUP, DIRECTION_WRITE, bus->edges.address, time);
    bus->edges.address_hold = time;
}

void bus_expect_reply(Bus *bus, uint32_t bytes, uint32_t dummy_clocks) {
    const bool shifts_words = bus->traits.word_clocks > 1;
    if (!shifts_words || !bus_selected(bus, bus->pins)) {
        return;
    }
    bus->direction = DIRECTION_READ;
    bus->serial.reply_left = bytes ? bytes : UINT32_MAX;
    bus->serial.dummy_clocks = dummy_clocks;
    /* The sheet's read cycle starts with the reply, and its select setup goes back to the select. */
    bus->edges.began = TIME_NEVER;
    timing_measure(&bus->timing, INTERVAL_SELECT_SETUP, DIRECTION_READ, bus->serial.selected, bus->serial.first_clock);
}

static void clock_rose(Bus *bus, Pins before, const Event *after, uint32_t chips) {
    if (bus->edges.select != TIME_NEVER) {
        bus->serial.selected = bus->edges.select;
        bus->serial.first_clock = after->time;
        bus_settle(bus, INTERVAL_SELECT_SETUP, DIRECTION_WRITE, &bus->edges.select, after->time);
    }
    serial_measure_rise(bus, bus->direction, after->time);
    if (bus->skip) {
        bus->skip -= bus->skip != SKIP_TO_BOUNDARY;
        return;
    }
    if (bus->serial.dummy_clocks) {
        bus->serial.dummy_clocks--;
        return;
    }
    shifter_take(&bus->shifter, after->levels & PIN_SERIAL_DATA, after->time);
    const bool last = bus->shifter.bits == word_length(bus);
    if (after->floating && bus->direction == DIRECTION_WRITE) {
        bus_check_floating(bus, after->floating & (PIN_SERIAL_DATA | (last ? PIN_ADDRESS : 0)), after->time);
    }
    if (last) {
        end_word(bus, before, chips, after->time);
    }
}

static void address_changed(Bus *bus, Time time) {
    bus_settle(bus, INTERVAL_ADDRESS_HOLD, DIRECTION_WRITE, &bus->edges.address_hold, time);
    bus->edges.address = time;
    if (bus->skip == SKIP_TO_BOUNDARY) {
        bus->skip = 0;
    }
    if (bus->shifter.bits && bus->direction == DIRECTION_WRITE && !bus_in_reset(bus)) {
        journal_add(bus->journal, FINDING_ADDRESS_MID_BYTE, time, "%s changed after %u of a byte's 8 clocks",
                    bus_pin_name(bus->spec, PIN_ADDRESS), bus->shifter.bits);
    }
}

static void deselected(Bus *bus, Time time) {
    Edges *edges = &bus->edges;
    const Direction direction = bus->serial.reply_ended == edges->select_hold ? DIRECTION_READ : bus->direction;
    if (bus->shifter.bits && direction == DIRECTION_WRITE && !bus->serial.joined_late && !bus_in_reset(bus)) {
        journal_add(bus->journal, FINDING_PARTIAL_BYTE, time, "the select ended after %u of a word's %u clocks",
                    bus->shifter.bits, word_length(bus));
    }
    bus_settle(bus, INTERVAL_SELECT_HOLD, direction, &edges->select_hold, time);
    timing_measure(&bus->timing, INTERVAL_SELECT_AFTER_FALL, direction, edges->ended, time);
    edges->last_rise = MAX(edges->last_rise, edges->began);
    edges->began = edges->ended = edges->select = TIME_NEVER;
    edges->deselect = time;
    bus->direction = DIRECTION_WRITE;
    bus->shifter.bits = bus->skip = bus->serial.dummy_clocks = 0;
    bus->news |= NEWS_DESELECT;
}

static void data_changed(Bus *bus, const Event *after) {
    bus_settle(bus, INTERVAL_DATA_HOLD, DIRECTION_WRITE, &bus->edges.data_hold, after->time);
    bus->edges.data = after->time;
    if (bus->direction == DIRECTION_READ && after->floating & PIN_SERIAL_DATA) {
        timing_measure_maximum(&bus->timing, INTERVAL_RELEASE, bus->edges.began, after->time);
    } else if (bus->direction == DIRECTION_READ) {
        timing_measure_maximum(&bus->timing, INTERVAL_ACCESS, bus->edges.ended, after->time);
    }
}

static void unselected_clock_rose(Bus *bus, const Event *after) {
    Shifter *shifter = &bus->serial.unselected;
    bus->edges.last_rise = after->time;
    shifter_take(shifter, after->levels & PIN_SERIAL_DATA, after->time);
    if (shifter->bits == MAX(bus->traits.word_clocks, BYTE_BITS)) {
        const bool ninth_bit = shifter->value >> BYTE_BITS;
        bus_pass_by(bus, (Word){.start = shifter->began,
                                .time = after->time,
                                .value = shifter->value,
                                .is_data = ninth_bit || after->levels & PIN_ADDRESS});
        *shifter = (Shifter){.bits = 0};
    }
}

/* Changes in one instant act in this order: select, data, clock, address, deselect. */
static void any_step(Bus *bus, const Event *event) {
    const Pins before = bus->pins;
    const Event after = {event->time, bus_active_pins(bus, event), event->floating};
    if (UNLIKELY(!bus_is_live(before, after.levels))) {
        bus_take_pins(bus, event, after.levels);
        return;
    }
    const Pins changed = (before ^ after.levels) | (bus->last.floating ^ event->floating);
    const uint32_t was = bus_selected(bus, before);
    const uint32_t is = bus_selected(bus, after.levels);
    if (is && !was) {
        bus->edges.select = event->time;
        bus->serial.joined_late = false;
        bus->serial.unselected = (Shifter){.bits = 0};
        timing_measure(&bus->timing, INTERVAL_CLOCK_TO_SELECT, DIRECTION_WRITE, bus->edges.last_rise, event->time);
        timing_measure(&bus->timing, INTERVAL_SELECT_IDLE, DIRECTION_WRITE, bus->edges.deselect, event->time);
    }
    if (changed & PIN_SERIAL_DATA) {
        data_changed(bus, &after);
    }
    if (changed & PIN_STROBE && !((bus->last.floating | event->floating) & PIN_STROBE)) {
        const bool rose = after.levels & PIN_STROBE;
        if (was | is) {
            bus_note_strobe_edge(bus, event->time);
            if (rose) {
                clock_rose(bus, before, &after, was | is);
            } else if (was) {
                serial_measure_fall(bus, bus->direction, event->time);
            }
        } else if (rose && !bus_in_reset(bus)) {
            unselected_clock_rose(bus, &after);
        }
    }
    if (changed & PIN_ADDRESS) {
        address_changed(bus, event->time);
    }
    if (was && !is) {
        deselected(bus, event->time);
    }
    bus_take_pins(bus, event, after.levels);
}

const Event *serial_run(Bus *bus, const Event *event, const Event *end) {
    while (event < end && !bus->news) {
        event = serial_shift_bits(bus, event, end);
        if (bus->shifter.bits == word_length(bus)) {
            end_word(bus, bus->pins, bus_selected(bus, bus->pins), bus->edges.began);
        } else if (event < end) {
            any_step(bus, event++);
        }
    }
    return event;
}

/* A reply's bits change on the falling clock edge. */
BusOutput serial_output(const Bus *bus, Answer answer, Time time) {
    const bool clock_high = bus->pins & PIN_STROBE;
    const bool begun = !clock_high || bus->edges.began != TIME_NEVER;
    if (bus->direction != DIRECTION_READ || !bus_selected(bus, bus->pins) || bus->serial.dummy_clocks || !begun) {
        return BUS_SILENT;
    }
    BusOutput output = {.levels = bus->pins & PIN_SERIAL_DATA, .driven = PIN_SERIAL_DATA, .next_change = TIME_FOREVER};
    if (clock_high) {
        return output;
    }
    const Time valid = bus->edges.ended + bus_limit(bus->spec, INTERVAL_ACCESS, DIRECTION_READ);
    if (time < valid) {
        output.next_change = valid;
    } else {
        output.levels = (uint32_t)answer.value >> (BYTE_BITS - 1 - bus->shifter.bits) & 1;
    }
    return output;
}
