/* Parallel buses. A strobe is a busy lane that pulses while the data lines hold still. */
#include "emu/replay/shape.h"

enum { MOST_ACCESSES = 12000, FEWEST_ACCESSES = 8, FEWEST_VARYING = 4, FEWEST_READ_EDGES = 8 };
#define NEARLY_ALL 0.97

/* One pulse of a strobe. */
typedef struct {
    size_t first, last; /* the events in which it is active */
} Pulse;

typedef struct {
    const Activity *activity;
    Lanes strobe;
    Lanes flip; /* makes the strobe high while it is active */
    size_t next;
} Pulser;

static bool is_active(const Pulser *pulser, size_t event) {
    const Event *at = &pulser->activity->excerpt->events[event];
    return (at->levels ^ pulser->flip) & ~at->floating & pulser->strobe;
}

/* A pulse that the capture shows only in part is left out. */
static bool next_pulse(Pulser *pulser, Pulse *pulse) {
    const size_t count = pulser->activity->count;
    size_t event = pulser->next;
    while (event < count && is_active(pulser, event)) {
        event++;
    }
    while (event < count && !is_active(pulser, event)) {
        event++;
    }
    pulse->first = event;
    while (event < count && is_active(pulser, event)) {
        event++;
    }
    pulse->last = event - 1;
    pulser->next = event;
    return event < count;
}

typedef struct {
    uint32_t pulses;
    uint32_t ever_low[LANES]; /* in how many of them */
    uint32_t low_at_end[LANES];
    uint32_t longer_rests;
} PulseTally;

static void count_lanes(uint32_t counts[LANES], Lanes lanes) {
    for (; lanes; lanes &= lanes - 1) {
        counts[lowest_bit(lanes)]++;
    }
}

static PulseTally tally_pulses(Pulser pulser, Lanes among) {
    const Event *events = pulser.activity->excerpt->events;
    PulseTally tally = {0};
    Time ended = TIME_NEVER;
    for (Pulse pulse; next_pulse(&pulser, &pulse); tally.pulses++) {
        Lanes low = 0;
        for (size_t i = pulse.first; i <= pulse.last; i++) {
            low |= ~events[i].levels;
        }
        count_lanes(tally.ever_low, low & among);
        count_lanes(tally.low_at_end, ~events[pulse.last].levels & among);
        const Time began = events[pulse.first].time;
        tally.longer_rests += began - ended >= events[pulse.last + 1].time - began;
        ended = events[pulse.last + 1].time;
    }
    return tally;
}

static Lanes in_nearly_all(const uint32_t counts[LANES], uint32_t pulses, Lanes among) {
    Lanes lanes = 0;
    for (; among; among &= among - 1) {
        if (counts[lowest_bit(among)] + 1 >= NEARLY_ALL * pulses) {
            lanes |= lowest_of(among);
        }
    }
    return lanes;
}

/* Of the lanes that have one level in every pulse, those that keep moving between the pulses. */
static Lanes moving_between(const Activity *activity, const uint32_t other_level[LANES], Lanes among) {
    Lanes lanes = 0;
    for (; among; among &= among - 1) {
        const uint32_t lane = lowest_bit(among);
        if (activity->edges[lane] > 2 * other_level[lane] + FEWEST_READ_EDGES) {
            lanes |= lowest_of(among);
        }
    }
    return lanes;
}

/* A lone select is active in every pulse, and the read strobe of an 8080 bus in none. A data line that changes within
 * the pulses may be low in each too, but it does not end them all alike. */
static void connect_steady_lanes(const Activity *activity, const PulseTally *tally, Strobing *strobing) {
    Wiring *wiring = &strobing->wiring;
    const BusSpec *bus = wiring->bus;
    const Lanes spare = activity_spare(activity, wiring);
    uint32_t never_low[LANES];
    uint32_t high_at_end[LANES];
    for (uint32_t lane = 0; lane < LANES; lane++) {
        high_at_end[lane] = tally->pulses - tally->low_at_end[lane];
        never_low[lane] = tally->pulses - tally->ever_low[lane];
    }
    const Lanes alike =
        in_nearly_all(tally->low_at_end, tally->pulses, spare) | in_nearly_all(high_at_end, tally->pulses, spare);
    const Lanes low = in_nearly_all(tally->ever_low, tally->pulses, alike);
    const Lanes high = in_nearly_all(never_low, tally->pulses, spare);
    const Lanes selects = moving_between(activity, never_low, low);
    const bool lone_select = (bus->all & PIN_SELECTS) == pin_select(0) && bus->active_low & pin_select(0);
    if (selects && lone_select && open_pins(wiring) & PIN_SELECTS) {
        excerpt_connect(activity->excerpt, wiring, pin_select(0), activity_busiest(activity, selects));
    }
    const Lanes reads = moving_between(activity, tally->ever_low, high);
    if (reads && open_pins(wiring) & bus_traits(bus->kind)->strobes & PIN_READ) {
        excerpt_connect(activity->excerpt, wiring, PIN_READ, activity_busiest(activity, reads));
    }
    activity_find_reset(activity, wiring);
    strobing->varying = activity_spare(activity, wiring);
}

/* The access ends with the strobe or with the select, whichever is first. */
static const Event *latching_event(const Excerpt *excerpt, Pulse pulse, Lanes select) {
    size_t event = pulse.last;
    while (event > pulse.first && excerpt->events[event].levels & select) {
        event--;
    }
    return &excerpt->events[event];
}

static bool abridge(Pulser pulser, Strobing *strobing) {
    const Excerpt *excerpt = pulser.activity->excerpt;
    const Wiring *wiring = &strobing->wiring;
    const Lanes select = excerpt_lane_of(excerpt, wiring, (wiring->bus->active_low ^ wiring->inverted) & pin_select(0));
    Excerpt *brief = &strobing->brief;
    *brief = *excerpt;
    brief->ended = true;
    brief->events = malloc((2 * MOST_ACCESSES + 1) * sizeof *brief->events);
    if (!brief->events) {
        return false;
    }
    Event *out = brief->events + 1;
    Lanes high = 0;
    Lanes low = 0;
    for (Pulse pulse; out < &brief->events[(size_t)2 * MOST_ACCESSES] && next_pulse(&pulser, &pulse);) {
        const Lanes levels = latching_event(excerpt, pulse, select)->levels;
        *out++ = (Event){.time = excerpt->events[pulse.first].time, .levels = levels};
        *out++ = (Event){.time = excerpt->events[pulse.last + 1].time, .levels = levels ^ pulser.strobe};
        high |= levels;
        low |= ~levels;
    }
    brief->events[0] = (Event){.time = excerpt->events->time, .levels = brief->events[2].levels};
    brief->count = (size_t)(out - brief->events);
    strobing->varying &= high & low;
    return true;
}

static bool try_strobe(const Activity *activity, const Wiring *given, Lanes strobe, Strobing *strobing) {
    const bool active_low = (given->bus->active_low ^ given->inverted) & PIN_STROBE;
    const Pulser pulser = {.activity = activity, .strobe = strobe, .flip = active_low ? strobe : 0};
    *strobing = (Strobing){.wiring = *given};
    if (open_pins(given) & PIN_STROBE) {
        excerpt_connect(activity->excerpt, &strobing->wiring, PIN_STROBE, strobe);
    }
    const PulseTally tally = tally_pulses(pulser, activity_spare(activity, &strobing->wiring));
    if (tally.pulses < FEWEST_ACCESSES) {
        return false;
    }
    strobing->rest = (double)tally.longer_rests / tally.pulses;
    connect_steady_lanes(activity, &tally, strobing);
    if (!abridge(pulser, strobing)) {
        return false;
    }
    if (bit_count(strobing->varying) + bit_count(given->wired & PIN_DATA) < FEWEST_VARYING) {
        free(strobing->brief.events);
        return false;
    }
    return true;
}

/* A data line changes together with its neighbours, and a strobe seldom with more than a select. */
static Lanes lone_movers(const Activity *activity, Lanes among) {
    enum { CROWD = 3, RARELY = 8 };
    const Event *events = activity->excerpt->events;
    uint32_t crowded[LANES] = {0};
    for (size_t i = 1; i < activity->count; i++) {
        const Lanes changed = events[i].levels ^ events[i - 1].levels;
        if (bit_count(changed) > CROWD) {
            count_lanes(crowded, changed & among);
        }
    }
    /* On a slow analyzer even the strobe has company, but it stays the busiest. */
    Lanes lone = activity_busiest(activity, among);
    for (; among; among &= among - 1) {
        if (crowded[lowest_bit(among)] * RARELY <= activity->edges[lowest_bit(among)]) {
            lone |= lowest_of(among);
        }
    }
    return lone;
}

size_t parallel_strobings(const Activity *activity, const Wiring *given, Strobing strobings[MOST_STROBINGS]) {
    if (!(open_pins(given) & PIN_STROBE)) {
        const Lanes strobe = excerpt_lane_of(activity->excerpt, given, PIN_STROBE);
        return strobe && try_strobe(activity, given, strobe, strobings);
    }
    /* E pulses for every access, but WR may have far fewer edges than RD and the select. */
    const double least_share = bus_traits(given->bus->kind)->strobes & PIN_READ ? 0.1 : 0.6;
    Lanes strobes = lone_movers(activity, activity_spare(activity, given));
    uint32_t most_edges = 0;
    size_t count = 0;
    while (strobes && count < MOST_STROBINGS) {
        const Lanes strobe = activity_busiest(activity, strobes);
        const uint32_t edges = activity->edges[lowest_bit(strobe)];
        strobes &= ~strobe;
        if (edges >= least_share * most_edges && try_strobe(activity, given, strobe, &strobings[count])) {
            most_edges = MAX(most_edges, edges);
            count++;
        }
    }
    return count;
}
