/* Finds when each edge leaves the old level and reaches the new, by a straight line between two samples. */
#include "emu/scope/record.h"

#include <math.h>
#include <stdlib.h>

/* One edge, turned over if it falls, so that it always rises from `old_level` to `new_level`. */
typedef struct {
    const Scope *scope;
    const int16_t *millivolts;
    double sign;
    double old_level, new_level;
} Slope;

typedef struct {
    bool leaves, reaches;
    size_t last_old, first_new; /* the samples on either side of the edge */
} Crossing;

static double height(const Slope *slope, size_t sample) {
    return slope->millivolts[sample] == NO_SAMPLE ? (double)NAN : slope->sign * slope->millivolts[sample];
}

static Slope slope_of(const Scope *scope, Pins pin, bool rises, SupplyCase supply) {
    const InputLevels *inputs = levels_of_pin(&scope->module->levels, pin);
    const double low = 1000 * level_volts(inputs->timing_low, scope->supply[supply]);
    const double high = 1000 * level_volts(inputs->timing_high, scope->supply[supply]);
    Slope slope = {.scope = scope, .millivolts = scope->tracks[lowest_bit(pin)].millivolts};
    slope.sign = rises ? 1 : -1;
    slope.old_level = rises ? low : -high;
    slope.new_level = rises ? high : -low;
    return slope;
}

/* Noise may cross a level many times. The last leaving and the first reaching make the shortest edge, which is the
 * one that can prove a fault. An edge that gets there is followed back through any chatter at the threshold. */
static Crossing find_crossing(const Slope *slope, const Dwell *dwell) {
    const size_t earliest = dwell[-1].first;
    size_t sample = dwell->first;
    while (sample < dwell->end && height(slope, sample) < slope->new_level) {
        sample++;
    }
    Crossing crossing = {.reaches = sample < dwell->end && height(slope, sample) >= slope->new_level};
    if (!crossing.reaches) {
        sample = dwell->first;
    }
    while (crossing.reaches && sample > earliest && height(slope, sample - 1) >= slope->new_level) {
        sample--;
    }
    crossing.reaches = crossing.reaches && sample > 0 && height(slope, sample - 1) < slope->new_level;
    crossing.first_new = sample;
    const size_t limit = crossing.reaches ? 0 : earliest;
    while (sample > limit && height(slope, sample - 1) > slope->old_level &&
           height(slope, sample - 1) < slope->new_level) {
        sample--;
    }
    crossing.leaves =
        sample > limit && height(slope, sample - 1) <= slope->old_level && height(slope, sample) > slope->old_level;
    crossing.last_old = sample - crossing.leaves;
    return crossing;
}

/* Between a sample and the next. */
static Time time_at(const Slope *slope, size_t sample, double level) {
    const Time *times = slope->scope->times + sample;
    const double share = (level - height(slope, sample)) / (height(slope, sample + 1) - height(slope, sample));
    return times[0] + llround(share * (double)(times[1] - times[0]));
}

/* The shortest that a signal's edge can be, if it shows as `length` through an instrument with edges of its own. */
static Time without_instrument(Time length, Time period) {
    const double own = (double)period * INSTRUMENT_EDGE_SAMPLES;
    return (double)length > own ? llround(sqrt((double)length * (double)length - own * own)) : 0;
}

/* The samples bound an edge's length whatever happens between them. */
static Spread transition_of(const Slope *slope, const Crossing *crossing) {
    const Time *times = slope->scope->times;
    const Time period = times[crossing->first_new] - times[crossing->first_new - 1];
    const Time inside = times[crossing->first_new - 1] - times[crossing->last_old + 1];
    return (Spread){.likely = time_at(slope, crossing->first_new - 1, slope->new_level) -
                              time_at(slope, crossing->last_old, slope->old_level),
                    .least = without_instrument(inside, period),
                    .most = times[crossing->first_new] - times[crossing->last_old]};
}

static Spread between(Time likely, Time one, Time other) {
    return (Spread){.likely = likely, .least = MIN(one, other), .most = MAX(one, other)};
}

static void widen(Spread *spread, Spread other) {
    spread->least = MIN(spread->least, other.least);
    spread->most = MAX(spread->most, other.most);
}

/* A level that the signal never gets to leaves that end of the edge open, as far as the next edge. */
static Edge edge_for_supply(const Slope *slope, const Dwell *dwell, Spread *transition) {
    const Time *times = slope->scope->times;
    const Time time = times[dwell->first];
    const Crossing crossing = find_crossing(slope, dwell);
    Edge edge = {.time = time,
                 .leaves = between(time, time, times[dwell[-1].first]),
                 .reaches = between(time, time, times[dwell->end - 1])};
    Time blur = 0; /* that the instrument may have added to each end */
    if (crossing.leaves && crossing.reaches) {
        *transition = transition_of(slope, &crossing);
        blur = (transition->likely - without_instrument(transition->likely, time - times[dwell->first - 1])) / 2;
    }
    if (crossing.leaves) {
        const Time leaves = time_at(slope, crossing.last_old, slope->old_level);
        edge.leaves = between(leaves, leaves, leaves + blur);
    }
    if (crossing.reaches) {
        const Time reaches = time_at(slope, crossing.first_new - 1, slope->new_level);
        edge.reaches = between(reaches, reaches, reaches - blur);
    }
    return edge;
}

static Edge measure_edge(const Scope *scope, Pins pin, Dwell *dwell) {
    Edge edge = {0};
    for (SupplyCase supply = 0; supply < SUPPLIES; supply++) {
        const Slope slope = slope_of(scope, pin, dwell->high, supply);
        Spread transition = {0};
        const Edge one = edge_for_supply(&slope, dwell, &transition);
        if (supply == SUPPLY_LIKELY) {
            edge = one;
        }
        widen(&edge.leaves, one.leaves);
        widen(&edge.reaches, one.reaches);
        if (transition.most && !dwell->transition.most) {
            dwell->transition = transition;
        } else if (transition.most) {
            widen(&dwell->transition, transition);
        }
    }
    return edge;
}

bool scope_find_crossings(Scope *scope, Pins pin) {
    const uint32_t bit = lowest_bit(pin);
    Track *track = &scope->tracks[bit];
    track->edges = calloc(track->dwell_count + 1, sizeof *track->edges);
    scope->table.of_pin[bit] = track->edges;
    for (size_t i = 0; track->edges && i < track->dwell_count; i++) {
        if (track->dwells[i].has_edge) {
            track->edges[scope->table.count[bit]++] = measure_edge(scope, pin, &track->dwells[i]);
        }
    }
    return track->edges;
}
