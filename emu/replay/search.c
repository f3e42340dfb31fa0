#include "emu/replay/search.h"

#include <math.h>

/* Points for what is likely of a wiring, whatever it decodes to. They only settle what the traffic leaves open. */
#define PER_NAME 0.6
#define PER_HINT 0.3
#define FOR_SELECT 1.5
#define FOR_INVERSION 2.0
#define FOR_SCATTERED_DATA 8.0
#define FOR_CROSSED_SELECTS 0.7
#define FOR_READ_PIN 0.7
#define FOR_LATE 2.0

bool search_begin(Search *search, Excerpt *excerpt) {
    *search = (Search){.bench = bench_create(excerpt), .reach = reach_quick()};
    search->activity = activity_of(excerpt, search->reach.events);
    return search->bench;
}

bool search_widen(Search *search) {
    const size_t seen = search->activity.count;
    search->reach = reach_wide();
    if (excerpt_need(search->bench->excerpt, search->reach.events) == seen) {
        return false;
    }
    search->activity = activity_of(search->bench->excerpt, search->reach.events);
    return true;
}

void search_end(Search *search) {
    bench_free(search->bench);
    search->bench = NULL;
}

Pins wiring_differences(const Wiring *a, const Wiring *b) {
    Pins different = (a->wired ^ b->wired) | (a->inverted ^ b->inverted);
    for (Pins both = a->wired & b->wired; both; both &= both - 1) {
        if (a->channel[lowest_bit(both)] != b->channel[lowest_bit(both)]) {
            different |= lowest_of(both);
        }
    }
    return different;
}

bool data_lines_are_adjacent(const Excerpt *excerpt, const Wiring *wiring) {
    bool rising = true;
    bool falling = true;
    Lanes last = 0;
    for (Pins lines = wiring->wired & PIN_DATA & ~wiring->chosen; lines; lines &= lines - 1) {
        const Lanes lane = excerpt_lane_of(excerpt, wiring, lowest_of(lines));
        rising &= !last || lane == last << 1;
        falling &= !last || lane == last >> 1;
        last = lane;
    }
    return rising || falling;
}

/* The pins that are where a decoder saved in the capture has them. */
static Pins hinted_pins(const Capture *capture, const Wiring *wiring) {
    Pins agreed = 0;
    for (const DecoderHint *hint = capture->hints; hint < capture->hints + capture->hint_count; hint++) {
        for (Pins pins = hint->roles & wiring->wired; pins; pins &= pins - 1) {
            if (hint->channel[lowest_bit(pins)] == wiring->channel[lowest_bit(pins)]) {
                agreed |= lowest_of(pins);
            }
        }
    }
    return agreed;
}

static double likelihood(const Excerpt *excerpt, const Prospect *prospect, const Wiring *wiring) {
    const Pins open = wiring->wired & ~wiring->chosen & PIN_TRAFFIC;
    const Pins unnamed = open & wiring_differences(wiring, &prospect->named);
    const Pins two_selects = pin_select(0) | pin_select(1);
    const Pins direction = PIN_READ & ~bus_traits(wiring->bus->kind)->strobes;
    /* A parallel bus has more pins to name, which must not put it ahead of a serial one. */
    const Pins counted = ~PIN_DATA | lowest_of(open & PIN_DATA);
    double points = PER_NAME * bit_count(open & ~unnamed & counted);
    points += PER_HINT * bit_count(open & hinted_pins(excerpt->capture, wiring) & counted);
    if (wiring->wired & PIN_SELECTS) {
        points += FOR_SELECT;
    }
    if (wiring->inverted & open) {
        points -= FOR_INVERSION;
    }
    if (unnamed & PIN_DATA && !data_lines_are_adjacent(excerpt, wiring)) {
        points -= FOR_SCATTERED_DATA;
    }
    if ((unnamed & two_selects) == two_selects &&
        wiring->channel[PIN_SELECT_SHIFT] > wiring->channel[PIN_SELECT_SHIFT + 1]) {
        points -= FOR_CROSSED_SELECTS;
    }
    if (unnamed & direction) {
        points -= FOR_READ_PIN;
    }
    return points;
}

Candidate candidate_none(void) {
    return (Candidate){.score = -INFINITY};
}

Candidate candidate_try(Bench *bench, const Prospect *prospect, const Wiring *wiring, Reach reach) {
    Candidate candidate = {.hypothesis = {.module = prospect->module, .wiring = *wiring}};
    candidate.sense = bench_try(bench, &candidate.hypothesis, reach);
    /* Only the start-up puts a chip into its 4-bit mode. */
    const bool is_narrow = (wiring->wired & PIN_DATA) == PIN_UPPER_DATA || wiring->bus->has_expander;
    if (is_narrow && !sense_is_convincing(&candidate.sense)) {
        Hypothesis late = candidate.hypothesis;
        late.late = true;
        Sense sense = bench_try(bench, &late, reach);
        sense.score -= FOR_LATE;
        if (sense.score > candidate.sense.score) {
            candidate = (Candidate){.hypothesis = late, .sense = sense};
        }
    }
    candidate.score = candidate.sense.score + likelihood(bench->excerpt, prospect, wiring);
    return candidate;
}

void candidate_offer(Candidate *best, const Candidate *other) {
    Pins doubtful = 0;
    if (fabs(other->score - best->score) < CLOSE_CALL) {
        doubtful = best->doubtful | other->doubtful |
                   (wiring_differences(&best->hypothesis.wiring, &other->hypothesis.wiring) & PIN_TRAFFIC);
    }
    if (other->score > best->score) {
        *best = *other;
    }
    best->doubtful |= doubtful;
}

Wiring prospect_start(const Prospect *prospect) {
    Wiring wiring = prospect->given;
    for (Pins named = prospect->named.wired & open_pins(&wiring) & ~PIN_TRAFFIC; named; named &= named - 1) {
        wiring_connect(&wiring, lowest_of(named), prospect->named.channel[lowest_bit(named)], false);
    }
    return wiring;
}

void search_note_shape(Search *search, const Shape *shape) {
    const Shape *plainest = &search->plainest;
    const double per_pin = 0.05;
    if (!plainest->wiring.bus || shape->regularity + per_pin * bit_count(shape->wiring.wired & PIN_TRAFFIC) >
                                     plainest->regularity + per_pin * bit_count(plainest->wiring.wired & PIN_TRAFFIC)) {
        search->plainest = *shape;
    }
}

void search_by_names(Search *search, const Prospect *prospect, Candidate *best) {
    if (wiring_missing(&prospect->named) || !prospect->named.wired) {
        return;
    }
    Candidate candidate = candidate_try(search->bench, prospect, &prospect->named, search->reach);
    candidate.by_names = true;
    candidate.doubtful = prospect->named.ambiguous;
    candidate_offer(best, &candidate);
}

void search_by_shapes(Search *search, const Prospect *prospect, Candidate *best) {
    if (bus_is_parallel(prospect->given.bus->kind)) {
        search_parallel(search, prospect, 0, best);
        return;
    }
    Shape shapes[MOST_SHAPES];
    const Wiring start = prospect_start(prospect);
    const size_t count = serial_shapes(&search->activity, &start, shapes);
    for (const Shape *shape = shapes; shape < shapes + count; shape++) {
        search_note_shape(search, shape);
        const Candidate candidate = candidate_try(search->bench, prospect, &shape->wiring, search->reach);
        candidate_offer(best, &candidate);
    }
}

void search_by_shuffling(Search *search, const Prospect *prospect, uint32_t restarts, Candidate *best) {
    if (bus_is_parallel(prospect->given.bus->kind)) {
        search_parallel(search, prospect, restarts, best);
    }
}
