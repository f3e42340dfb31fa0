/* Serial buses. A clock is among the busiest lanes. Data changes anywhere in a word, while a select or an address pin
 * changes only between words. I2C shows itself by its starts and stops, with nine clocks a byte between them. */
#include "emu/replay/shape.h"

enum { CLOCKS_TRIED = 3, DATA_LANES_TRIED = 2, OTHERS_TRIED = 3, FEWEST_CLOCKS = 16, I2C_BYTE_CLOCKS = 9 };
#define LEAST_REGULARITY 0.5
#define NEARLY_ALL 0.97

/* How one lane behaves against a clock. */
typedef struct {
    uint32_t high;    /* clocks that found it so */
    uint32_t changes; /* from one clock to the next */
    uint32_t spans;   /* between two of its edges, with a clock in them */
    uint32_t whole_spans;
    uint32_t last_edge; /* in clocks */
    bool has_moved;
} LaneTally;

typedef struct {
    const Activity *activity;
    uint32_t clocks;
    LaneTally lanes[LANES];
    Shape *shapes;
    size_t count;
} Clocking;

static void end_span(LaneTally *lane, uint32_t clocks, uint32_t word_clocks) {
    const uint32_t length = clocks - lane->last_edge;
    if (length && lane->has_moved) {
        lane->spans++;
        lane->whole_spans += length % word_clocks == 0;
    }
    lane->has_moved = true;
    lane->last_edge = clocks;
}

static void measure_lanes(Clocking *clocking, Lanes clock, Lanes among, uint32_t word_clocks) {
    const Event *events = clocking->activity->excerpt->events;
    Lanes sampled = events->levels;
    for (size_t i = 1; i < clocking->activity->count; i++) {
        const Lanes changed = events[i].levels ^ events[i - 1].levels;
        if (changed & events[i].levels & clock) {
            clocking->clocks++;
            for (Lanes each = among & (events[i].levels | sampled); each; each &= each - 1) {
                LaneTally *lane = &clocking->lanes[lowest_bit(each)];
                lane->high += (events[i].levels & lowest_of(each)) != 0;
                lane->changes += ((events[i].levels ^ sampled) & lowest_of(each)) != 0;
            }
            sampled = events[i].levels;
        }
        for (Lanes each = changed & among; each; each &= each - 1) {
            end_span(&clocking->lanes[lowest_bit(each)], clocking->clocks, word_clocks);
        }
    }
}

/* A lane with hardly a span contradicts nothing. */
static double regularity_of(const Clocking *clocking, Lanes lane) {
    const LaneTally *tally = &clocking->lanes[lowest_bit(lane)];
    return (tally->whole_spans + 1.0) / (tally->spans + 2.0);
}

static Lanes busiest_few(const Activity *activity, Lanes among, uint32_t count) {
    Lanes chosen = 0;
    for (uint32_t i = 0; i < count; i++) {
        chosen |= activity_busiest(activity, among & ~chosen);
    }
    return chosen;
}

static Lanes changing_lanes(const Clocking *clocking, Lanes among) {
    Lanes changing = 0;
    for (; among; among &= among - 1) {
        if (clocking->lanes[lowest_bit(among)].changes) {
            changing |= lowest_of(among);
        }
    }
    return changing;
}

static Lanes regular_lanes(const Clocking *clocking, Lanes among) {
    Lanes regular = 0;
    for (; among; among &= among - 1) {
        if (regularity_of(clocking, lowest_of(among)) >= LEAST_REGULARITY) {
            regular |= lowest_of(among);
        }
    }
    return regular;
}

/* The lanes that nearly every clock finds at one level. */
static Lanes steady_lanes(const Clocking *clocking, Lanes among, bool high) {
    Lanes steady = 0;
    for (; among; among &= among - 1) {
        const uint32_t found_high = clocking->lanes[lowest_bit(among)].high;
        const uint32_t found = high ? found_high : clocking->clocks - found_high;
        if (found >= NEARLY_ALL * clocking->clocks) {
            steady |= lowest_of(among);
        }
    }
    return steady;
}

static void offer(Clocking *clocking, Wiring wiring) {
    const Excerpt *excerpt = clocking->activity->excerpt;
    Lanes framing = excerpt_lane_of(excerpt, &wiring, pin_select(0));
    if (!framing || clocking->lanes[lowest_bit(framing)].spans < 2) {
        framing = excerpt_lane_of(excerpt, &wiring, PIN_ADDRESS);
    }
    if (clocking->count < MOST_SHAPES) {
        activity_find_reset(clocking->activity, &wiring);
        wiring_tie_rest(&wiring);
        clocking->shapes[clocking->count++] =
            (Shape){.wiring = wiring, .regularity = framing ? regularity_of(clocking, framing) : 0};
    }
}

static void offer_with_select(Clocking *clocking, Wiring wiring, Lanes select, bool inverted) {
    excerpt_connect(clocking->activity->excerpt, &wiring, pin_select(0), select);
    if (inverted) {
        wiring.inverted |= pin_select(0);
    }
    offer(clocking, wiring);
}

/* A select is active for every clock, unless the bus is shared. Then it is at least regular. */
static void choose_select(Clocking *clocking, const Wiring *wiring) {
    enum { FEWEST_TELLING_SPANS = 4 };
    const Activity *activity = clocking->activity;
    offer(clocking, *wiring);
    if (!(open_pins(wiring) & pin_select(0))) {
        return;
    }
    const Lanes spare = activity_spare(activity, wiring);
    const bool active_high = !(wiring->bus->active_low & pin_select(0));
    const Lanes active = activity_busiest(activity, steady_lanes(clocking, spare, active_high));
    const Lanes inactive = activity_busiest(activity, steady_lanes(clocking, spare, !active_high));
    if (active) {
        offer_with_select(clocking, *wiring, active, false);
    } else if (inactive && clocking->lanes[lowest_bit(inactive)].spans >= FEWEST_TELLING_SPANS) {
        offer_with_select(clocking, *wiring, inactive, true);
    }
    const Lanes shared = regular_lanes(clocking, changing_lanes(clocking, spare & ~active));
    for (Lanes each = busiest_few(activity, shared, OTHERS_TRIED); each; each &= each - 1) {
        if (clocking->lanes[lowest_bit(each)].spans >= FEWEST_TELLING_SPANS) {
            offer_with_select(clocking, *wiring, lowest_of(each), false);
        }
    }
}

static void choose_address(Clocking *clocking, const Wiring *wiring) {
    if (!(open_pins(wiring) & PIN_ADDRESS)) {
        choose_select(clocking, wiring);
        return;
    }
    const Lanes changing = changing_lanes(clocking, activity_spare(clocking->activity, wiring));
    Lanes fitting = regular_lanes(clocking, changing);
    if (!fitting) {
        fitting = activity_busiest(clocking->activity, changing); /* firmware may drop clocks */
    }
    for (Lanes each = busiest_few(clocking->activity, fitting, OTHERS_TRIED); each; each &= each - 1) {
        Wiring next = *wiring;
        excerpt_connect(clocking->activity->excerpt, &next, PIN_ADDRESS, each);
        choose_select(clocking, &next);
    }
}

/* The share of the transfers that hold whole bytes. The clock rises once more before a stop or a repeated start. */
static double i2c_regularity(const Activity *activity, Lanes clock, Lanes data) {
    const Event *events = activity->excerpt->events;
    uint32_t transfers = 0;
    uint32_t whole = 0;
    uint32_t clocks = 0;
    bool open = false;
    for (size_t i = 1; i < activity->count; i++) {
        const Lanes changed = events[i].levels ^ events[i - 1].levels;
        clocks += (changed & events[i].levels & clock) != 0;
        if (changed & data && events[i].levels & events[i - 1].levels & clock) {
            transfers += open;
            whole += open && clocks > I2C_BYTE_CLOCKS && clocks % I2C_BYTE_CLOCKS == 1;
            open = !(events[i].levels & data);
            clocks = 0;
        }
    }
    /* One long transfer may fill the rest of the excerpt. */
    const uint32_t unfinished = open && clocks > FEWEST_CLOCKS * I2C_BYTE_CLOCKS;
    return (double)(whole + unfinished) / MAX(transfers + unfinished, 1);
}

static void complete(Clocking *clocking, Wiring wiring) {
    const Activity *activity = clocking->activity;
    if (!bus_traits(wiring.bus->kind)->has_addresses) {
        choose_address(clocking, &wiring);
        return;
    }
    const double regularity = i2c_regularity(activity, excerpt_lane_of(activity->excerpt, &wiring, PIN_STROBE),
                                             excerpt_lane_of(activity->excerpt, &wiring, PIN_SERIAL_DATA));
    if (regularity >= LEAST_REGULARITY && clocking->count < MOST_SHAPES) {
        offer(clocking, wiring);
        clocking->shapes[clocking->count - 1].regularity = regularity;
    }
}

static void choose_data(Clocking *clocking, const Wiring *wiring) {
    if (!(open_pins(wiring) & PIN_SERIAL_DATA)) {
        complete(clocking, *wiring);
        return;
    }
    const Lanes changing = changing_lanes(clocking, activity_spare(clocking->activity, wiring));
    Lanes fitting = changing & ~regular_lanes(clocking, changing);
    if (!fitting || bus_traits(wiring->bus->kind)->has_addresses) {
        fitting = changing;
    }
    for (Lanes each = busiest_few(clocking->activity, fitting, DATA_LANES_TRIED); each; each &= each - 1) {
        Wiring next = *wiring;
        excerpt_connect(clocking->activity->excerpt, &next, PIN_SERIAL_DATA, each);
        complete(clocking, next);
    }
}

static Lanes hinted_clocks(const Excerpt *excerpt) {
    Lanes clocks = 0;
    for (uint32_t i = 0; i < excerpt->capture->hint_count; i++) {
        clocks |= excerpt_lane_of_channel(excerpt, excerpt->capture->hints[i].channel[lowest_bit(PIN_STROBE)]);
    }
    return clocks;
}

/* Data moves at most once a clock, so a second clock is tried only if it is far busier than all the lanes after it. */
static Lanes likely_clocks(const Activity *activity, const Wiring *given) {
    if (!(open_pins(given) & PIN_STROBE)) {
        return excerpt_lane_of(activity->excerpt, given, PIN_STROBE);
    }
    Lanes rest = activity_spare(activity, given);
    Lanes clocks = rest & hinted_clocks(activity->excerpt);
    for (uint32_t tried = 0; rest && tried < CLOCKS_TRIED; tried++) {
        const Lanes lane = activity_busiest(activity, rest);
        rest &= ~lane;
        const Lanes next = activity_busiest(activity, rest);
        if (!tried || (next && activity->edges[lowest_bit(lane)] >= 2 * activity->edges[lowest_bit(next)])) {
            clocks |= lane;
        }
    }
    return clocks;
}

size_t serial_shapes(const Activity *activity, const Wiring *given, Shape shapes[MOST_SHAPES]) {
    size_t count = 0;
    for (Lanes clocks = likely_clocks(activity, given); clocks;) {
        const Lanes clock = activity_busiest(activity, clocks);
        clocks &= ~clock;
        Wiring wiring = *given;
        if (open_pins(given) & PIN_STROBE) {
            excerpt_connect(activity->excerpt, &wiring, PIN_STROBE, clock);
        }
        Clocking clocking = {.activity = activity, .shapes = shapes, .count = count};
        const Lanes moving = activity_spare(activity, &(Wiring){.bus = given->bus});
        measure_lanes(&clocking, clock, moving & ~clock, MAX(shifted_word_clocks(given->bus), 1));
        if (clocking.clocks >= FEWEST_CLOCKS) {
            choose_data(&clocking, &wiring);
        }
        count = clocking.count;
    }
    return count;
}
