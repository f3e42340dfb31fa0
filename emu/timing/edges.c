#include "emu/timing/edges.h"

/* Whose edge one end of an interval is. */
typedef enum { BY_STROBE, BY_ADDRESS, BY_DATA, BY_SELECT, BY_RESET } EndKind;

/* An interval runs from when one edge has reached its level to when another leaves its own, unless it says so. */
typedef struct {
    EndKind from, to;
    bool to_reaching;
} Ends;

static const Ends ends_of[INTERVAL_COUNT] = {
    [INTERVAL_ADDRESS_SETUP] = {.from = BY_ADDRESS},
    [INTERVAL_ADDRESS_SETUP_TO_END] = {.from = BY_ADDRESS},
    [INTERVAL_ADDRESS_HOLD] = {.to = BY_ADDRESS},
    [INTERVAL_DATA_SETUP] = {.from = BY_DATA},
    [INTERVAL_DATA_HOLD] = {.to = BY_DATA},
    [INTERVAL_SELECT_SETUP] = {.from = BY_SELECT},
    [INTERVAL_SELECT_HOLD] = {.to = BY_SELECT},
    [INTERVAL_SELECT_AFTER_FALL] = {.to = BY_SELECT},
    [INTERVAL_SELECT_IDLE] = {.from = BY_SELECT, .to = BY_SELECT},
    [INTERVAL_DESELECT_TO_WRITE] = {.from = BY_SELECT},
    [INTERVAL_CLOCK_TO_SELECT] = {.to = BY_SELECT},
    [INTERVAL_RESET_PULSE] = {.from = BY_RESET, .to = BY_RESET},
    [INTERVAL_I2C_START_HOLD] = {.from = BY_DATA},
    [INTERVAL_I2C_START_SETUP] = {.to = BY_DATA},
    [INTERVAL_I2C_DATA_SETUP] = {.from = BY_DATA},
    [INTERVAL_I2C_DATA_HOLD] = {.to = BY_DATA},
    [INTERVAL_I2C_STOP_SETUP] = {.to = BY_DATA},
    [INTERVAL_I2C_IDLE] = {.from = BY_DATA, .to = BY_DATA},
    [INTERVAL_I2C_OUTPUT_HOLD] = {.to = BY_DATA},
    [INTERVAL_ACCESS] = {.to = BY_DATA, .to_reaching = true},
    [INTERVAL_OUTPUT_HOLD] = {.to = BY_DATA},
    [INTERVAL_RELEASE] = {.to = BY_DATA},
};

/* A pin's first edge at or after `time`, or else its last at or before it. NULL if there is none. */
static const Edge *find_edge(const EdgeTable *table, uint32_t bit, Time time, bool after) {
    const Edge *edges = table->of_pin[bit];
    size_t earlier = 0;
    for (size_t later = table->count[bit]; earlier < later;) {
        const size_t middle = (earlier + later) / 2;
        if (edges[middle].time < time + !after) {
            earlier = middle + 1;
        } else {
            later = middle;
        }
    }
    if (after) {
        return earlier < table->count[bit] ? &edges[earlier] : NULL;
    }
    return earlier ? &edges[earlier - 1] : NULL;
}

static Pins changing_at(const EdgeTable *table, Pins pins, Time time) {
    Pins changing = 0;
    for (; pins; pins &= pins - 1) {
        const Edge *edge = find_edge(table, lowest_bit(pins), time, true);
        changing |= edge && edge->time == time ? pins & -pins : 0;
    }
    return changing;
}

/* Of a group of lines all count, since the slowest need not be the last to cross the threshold. */
static Pins pins_at(const EdgeTable *table, EndKind kind, Time time) {
    if (kind == BY_STROBE) {
        /* A select can be the strobe, where the strobe proper does not move. */
        const Pins strobes = changing_at(table, PIN_STROBE | (PIN_READ & ~table->address) | PIN_SELECTS, time);
        return strobes & -strobes;
    }
    if (kind == BY_SELECT) {
        return changing_at(table, PIN_SELECTS, time);
    }
    if (kind == BY_ADDRESS) {
        return table->address;
    }
    return kind == BY_DATA ? PIN_DATA : PIN_RESET;
}

static Spread earlier_of(Spread a, Spread b) {
    return (Spread){.likely = MIN(a.likely, b.likely), .least = MIN(a.least, b.least), .most = MIN(a.most, b.most)};
}

static Spread later_of(Spread a, Spread b) {
    return (Spread){.likely = MAX(a.likely, b.likely), .least = MAX(a.least, b.least), .most = MAX(a.most, b.most)};
}

/* When the last of the pins has settled, or the first of them stirs. */
static Spread moment_of(const EdgeTable *table, Pins pins, Time time, bool leaving) {
    Spread moment = {.likely = time, .least = time, .most = time};
    bool has_moment = !changing_at(table, pins, time);
    for (; pins; pins &= pins - 1) {
        const Edge *edge = find_edge(table, lowest_bit(pins), time, leaving);
        if (!edge) {
            continue;
        }
        if (!has_moment) {
            moment = leaving ? edge->leaves : edge->reaches;
        }
        moment = leaving ? earlier_of(moment, edge->leaves) : later_of(moment, edge->reaches);
        has_moment = true;
    }
    return moment;
}

Spread edges_interval(const EdgeTable *table, Interval interval, Time start, Time *end) {
    /* Both ends of a cycle may lie on any one level, and the events' is the furthest from the noise. */
    if (interval_type(interval)->flags & INTERVAL_CYCLES) {
        const Time cycle = *end - start;
        return (Spread){.likely = cycle, .least = cycle, .most = cycle};
    }
    const Ends *ends = &ends_of[interval];
    const Spread from = moment_of(table, pins_at(table, ends->from, start), start, false);
    const Spread to = moment_of(table, pins_at(table, ends->to, *end), *end, !ends->to_reaching);
    *end = to.likely;
    return (Spread){.likely = to.likely - from.likely, .least = to.least - from.most, .most = to.most - from.least};
}
