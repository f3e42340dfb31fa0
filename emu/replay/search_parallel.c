/* A parallel bus has too many wirings to try them all. The search starts from data lines that lie side by side, or
 * from a shuffle, and swaps pairs of lanes for as long as the traffic makes more sense. */
#include "emu/machine/picture.h"
#include "emu/replay/search.h"

#include <math.h>

enum {
    MOST_SLOTS = LANES + 16,
    NARROW_LINES = 4,
    WIDE_LINES = 8,
    MOST_SHUFFLED_LANES = 18,
    POLISHES = 6,
    CONFIRMATIONS = 3,
    PICTURE_EVENTS = 160000
};
#define HOPELESS_START 0.0 /* points */
#define LEAST_REST 0.3
#define GOOD_ORDER 20.0
#define FOR_SMOOTHNESS 40.0
#define FOR_RESTING 4.0
#define PER_BROKEN_LIMIT 1.0

/* The first slots are pins, and the others hold the lanes left over. A slot may be empty. */
typedef struct {
    Lanes lane[MOST_SLOTS];
    bool selects_inverted;
    double score;
} Order;

/* How closely an order is judged: by the first commands, by all of them, or by the picture as well. */
typedef enum { BY_GLANCE, BY_COMMANDS, BY_PICTURE } Depth;

typedef struct {
    const Prospect *prospect;
    const Strobing *strobing;
    Bench *bench; /* on the abridged excerpt */
    Pins pin[MOST_SLOTS];
    uint32_t line_count; /* the data lines come first, */
    uint32_t pin_count;  /* then the address, a direction pin and the selects */
    uint32_t slot_count;
    Lanes lanes;
    Depth depth;
    Pins settled; /* which swaps leave alone */
    uint32_t random;
} Climb;

static Wiring wiring_of(const Climb *climb, const Order *order) {
    Wiring wiring = climb->strobing->wiring;
    for (uint32_t slot = 0; slot < climb->pin_count; slot++) {
        if (order->lane[slot]) {
            excerpt_connect(climb->bench->excerpt, &wiring, climb->pin[slot], order->lane[slot]);
        }
    }
    if (order->selects_inverted) {
        wiring.inverted |= wiring.wired & ~climb->strobing->wiring.wired & PIN_SELECTS;
    }
    wiring_tie_rest(&wiring);
    return wiring;
}

/* Real pictures have few edges for their ink, and scrambled ones many. */
static double smoothness(const Machine *machine) {
    enum { EDGES_OF_A_DOT = 4, GREEN = 1 };
    Image picture = {0};
    if (!machine || !dots_draw(machine, &picture)) {
        return 0;
    }
    double ink = 0;
    double edges = 0;
    for (uint32_t y = 1; y < picture.height; y++) {
        for (uint32_t x = 1; x < picture.width; x++) {
            const int dot = image_pixel(&picture, x, y)[GREEN];
            ink += dot;
            edges += abs(dot - image_pixel(&picture, x - 1, y)[GREEN]);
            edges += abs(dot - image_pixel(&picture, x, y - 1)[GREEN]);
        }
    }
    ink = fmin(ink, (double)UINT8_MAX * picture.width * picture.height - ink);
    image_free(&picture);
    return ink > 0 ? fmax(EDGES_OF_A_DOT - edges / ink, 0) : 0;
}

static void judge(const Climb *climb, Order *order) {
    const Reach glance = {.events = 5000, .commands = 100, .screens = 2};
    const Reach look = {.events = SIZE_MAX, .commands = 4000, .screens = 3};
    const Wiring wiring = wiring_of(climb, order);
    if (wiring_missing(&wiring)) {
        order->score = -1e6 * bit_count(wiring_missing(&wiring));
        return;
    }
    const Reach reach = climb->depth == BY_GLANCE ? glance : look;
    order->score = candidate_try(climb->bench, climb->prospect, &wiring, reach).score;
    if (climb->depth == BY_PICTURE) {
        order->score += FOR_SMOOTHNESS * smoothness(climb->bench->machine);
    }
}

/* A select's slot paired with itself stands for inverting the selects. */
static bool swap_slots(const Climb *climb, Order *order, uint32_t a, uint32_t b) {
    if ((climb->pin[a] | climb->pin[b]) & climb->settled) {
        return false;
    }
    if (a == b) {
        order->selects_inverted = !order->selects_inverted;
        return climb->pin[a] == pin_select(0) && order->lane[a];
    }
    const Lanes lane = order->lane[a];
    order->lane[a] = order->lane[b];
    order->lane[b] = lane;
    return order->lane[a] != order->lane[b];
}

/* Returns the pins of the swaps that come close to the best. */
static Pins ascend(const Climb *climb, Order *order) {
    Pins doubtful = 0;
    judge(climb, order);
    for (bool improved = true; improved;) {
        improved = false;
        doubtful = 0;
        for (uint32_t a = 0; a < climb->pin_count; a++) {
            for (uint32_t b = a; b < climb->slot_count; b++) {
                Order other = *order;
                if (!swap_slots(climb, &other, a, b)) {
                    continue;
                }
                judge(climb, &other);
                if (other.score > order->score) {
                    *order = other;
                    improved = true;
                } else if (other.score > order->score - CLOSE_CALL) {
                    doubtful |= climb->pin[a] | climb->pin[b];
                }
            }
        }
    }
    return doubtful;
}

static void add_slots(Climb *climb, Pins pins) {
    for (; pins; pins &= pins - 1) {
        climb->pin[climb->pin_count++] = lowest_of(pins);
    }
}

/* False if there are too few lanes for that many data lines. */
static bool lay_out(Climb *climb, Pins lines) {
    const Wiring *base = &climb->strobing->wiring;
    const Pins open = open_pins(base);
    const Pins direction = PIN_READ & ~bus_traits(base->bus->kind)->strobes;
    add_slots(climb, open & lines);
    climb->line_count = climb->pin_count;
    add_slots(climb, open & PIN_ADDRESS);
    const uint32_t needed = climb->pin_count;
    add_slots(climb, open & direction);
    add_slots(climb, open & PIN_SELECTS);
    climb->lanes = climb->strobing->varying;
    climb->slot_count = climb->pin_count + bit_count(climb->lanes);
    /* A short text may leave one data line at one level. */
    return bit_count(climb->lanes) + (lines == PIN_DATA) >= needed;
}

/* Puts the lanes that no pin has into the slots after the pins. */
static void park_spare_lanes(Climb *climb, Order *order) {
    Lanes spare = climb->lanes;
    for (uint32_t slot = 0; slot < climb->pin_count; slot++) {
        spare &= ~order->lane[slot];
    }
    uint32_t slot = climb->pin_count;
    for (; spare; spare &= spare - 1) {
        order->lane[slot++] = lowest_of(spare);
    }
    while (slot < climb->slot_count) {
        order->lane[slot++] = 0;
    }
}

static void place(const Climb *climb, Order *order, Pins pin, Lanes lane) {
    for (uint32_t slot = 0; slot < climb->pin_count; slot++) {
        if (climb->pin[slot] == pin) {
            order->lane[slot] = lane;
        }
    }
}

/* The climb finds the selects, but several chips need some to start with. */
static void try_seed(Climb *climb, Order order, Lanes spare, Order *best) {
    const uint32_t chips = climb->prospect->module->chip_count;
    for (uint32_t chip = 0; chips > 1 && chip < chips; chip++, spare &= spare - 1) {
        place(climb, &order, pin_select(chip), lowest_of(spare));
    }
    park_spare_lanes(climb, &order);
    judge(climb, &order);
    if (order.score > best->score) {
        *best = order;
    }
}

static void try_directions(Climb *climb, Order order, Lanes spare, Order *best) {
    const Wiring *base = &climb->strobing->wiring;
    const bool has_direction = open_pins(base) & PIN_READ & ~bus_traits(base->bus->kind)->strobes;
    try_seed(climb, order, spare, best);
    for (Lanes each = spare; each && has_direction; each &= each - 1) {
        place(climb, &order, PIN_READ, lowest_of(each));
        try_seed(climb, order, spare & ~lowest_of(each), best);
    }
}

static void try_controls(Climb *climb, Order order, Lanes spare, Order *best) {
    if (!(open_pins(&climb->strobing->wiring) & PIN_ADDRESS)) {
        try_directions(climb, order, spare, best);
        return;
    }
    for (Lanes each = spare; each; each &= each - 1) {
        place(climb, &order, PIN_ADDRESS, lowest_of(each));
        try_directions(climb, order, spare & ~lowest_of(each), best);
    }
}

static Order best_side_by_side(Climb *climb) {
    const Wiring *base = &climb->strobing->wiring;
    const Excerpt *excerpt = climb->bench->excerpt;
    const uint32_t count = climb->line_count;
    Lanes taken = 0;
    for (Pins wired = base->wired; wired; wired &= wired - 1) {
        taken |= excerpt_lane_of(excerpt, base, lowest_of(wired));
    }
    Order best = {.score = -INFINITY};
    for (uint32_t first = 0; first + count <= excerpt->lane_count && (count || !first); first++) {
        const Lanes run = ((1U << count) - 1) << first;
        if (run & taken || bit_count(run & ~climb->lanes) > count / NARROW_LINES) {
            continue;
        }
        Order rising = {0};
        Order falling = {0};
        for (uint32_t line = 0; line < count; line++) {
            rising.lane[line] = falling.lane[count - 1 - line] = 1U << (first + line);
        }
        try_controls(climb, rising, climb->lanes & ~run, &best);
        try_controls(climb, falling, climb->lanes & ~run, &best);
    }
    return best;
}

static uint32_t random_below(Climb *climb, uint32_t bound) {
    climb->random = climb->random * 1664525U + 1013904223U; /* Numerical Recipes' generator */
    return (climb->random >> 8) % bound;
}

/* Swaps pairs among the slots from `first` to before `end`. */
static void shuffle(Climb *climb, Order *order, uint32_t first, uint32_t end, uint32_t swaps) {
    for (uint32_t i = 0; i < swaps && first < end; i++) {
        const uint32_t a = first + random_below(climb, end - first);
        const uint32_t b = first + random_below(climb, end - first);
        if (a != b) {
            swap_slots(climb, order, a, b);
        }
    }
}

/* Climbs again from shuffled starts, near the best so far and far from it, to get out of dead ends. */
static void restart(Climb *climb, Order *order, uint32_t restarts) {
    const Order start = *order;
    ascend(climb, order);
    uint32_t confirmations = 0;
    for (uint32_t attempt = 0; attempt < restarts && confirmations < CONFIRMATIONS; attempt++) {
        Order other = *order;
        if (climb->depth == BY_PICTURE) {
            shuffle(climb, &other, 0, climb->line_count, climb->line_count * climb->line_count);
        } else if (attempt % 2 == 0) {
            other = start;
            shuffle(climb, &other, 0, climb->line_count, 2 * climb->line_count);
            shuffle(climb, &other, climb->line_count, climb->slot_count, 2 * climb->slot_count);
        } else {
            shuffle(climb, &other, 0, climb->slot_count, 2 + attempt % 5);
        }
        ascend(climb, &other);
        confirmations += other.score == order->score && other.score >= GOOD_ORDER;
        if (other.score > order->score) {
            confirmations = 0;
            *order = other;
        }
    }
}

/* The busiest lanes start as the data lines. */
static Order best_of_shuffles(Climb *climb, uint32_t restarts) {
    const Activity activity = activity_of(climb->bench->excerpt, SIZE_MAX);
    Order order = {0};
    uint32_t slot = 0;
    for (Lanes lanes = climb->lanes; lanes; slot++) {
        order.lane[slot] = activity_busiest(&activity, lanes);
        lanes &= ~order.lane[slot];
    }
    climb->slot_count = MAX(climb->pin_count, slot) + 1;
    restart(climb, &order, restarts);
    return order;
}

/* The commands may not tell all the data lines apart, but the picture does. Returns the pins still in doubt. */
static Pins polish(Climb *climb, Order *order, Pins doubtful) {
    if (order->score < GOOD_ORDER || !(doubtful & PIN_DATA) || climb->prospect->module->glass.look.cell_columns) {
        return doubtful;
    }
    climb->depth = BY_PICTURE;
    climb->settled = ~(doubtful & PIN_DATA);
    restart(climb, order, POLISHES);
    return ascend(climb, order) | (doubtful & ~PIN_DATA);
}

static uint32_t broken_limits(const Machine *machine) {
    uint32_t broken = 0;
    const BusSpec *bus = machine ? machine_view(machine).bus : NULL;
    for (uint32_t row = 0; bus && row < bus->limit_count; row++) {
        broken += machine_timing(machine, &bus->limits[row]).verdict == VERDICT_FAIL;
    }
    return broken;
}

static void climb_with_lines(Search *search, Climb climb, Pins lines, uint32_t restarts, Candidate *best) {
    if (!lay_out(&climb, lines) || !climb.pin_count) {
        return;
    }
    Order order = restarts ? best_of_shuffles(&climb, restarts) : best_side_by_side(&climb);
    if (isfinite(order.score) && !restarts) {
        climb.settled = PIN_DATA;
        ascend(&climb, &order);
    }
    if (order.score < HOPELESS_START) {
        return;
    }
    climb.depth = BY_COMMANDS;
    const Pins doubtful = polish(&climb, &order, ascend(&climb, &order));
    const Wiring wiring = wiring_of(&climb, &order);
    Candidate candidate = candidate_try(search->bench, climb.prospect, &wiring, search->reach);
    /* A strobe and its select, or the two edges of a strobe, may latch the same bytes. No fault may rest on that. */
    candidate.score += FOR_RESTING * (climb.strobing->rest - 1);
    candidate.score -= PER_BROKEN_LIMIT * broken_limits(search->bench->machine);
    candidate.doubtful = doubtful;
    candidate_offer(best, &candidate);
}

void search_parallel(Search *search, const Prospect *prospect, uint32_t restarts, Candidate *best) {
    const Wiring start = prospect_start(prospect);
    const Pins fewest_lines = start.bus->required & PIN_DATA;
    Strobing strobings[MOST_STROBINGS];
    Activity activity = search->activity;
    if (restarts) {
        activity = activity_of(activity.excerpt, PICTURE_EVENTS);
    }
    const size_t count = parallel_strobings(&activity, &start, strobings);
    for (Strobing *strobing = strobings; strobing < strobings + count; strobing++) {
        const Climb climb = {.prospect = prospect, .strobing = strobing, .bench = bench_create(&strobing->brief)};
        const uint32_t lanes = bit_count(strobing->varying) + bit_count(start.wired & PIN_DATA);
        if (lanes > WIDE_LINES) {
            search_note_shape(search, &(Shape){.wiring = strobing->wiring, .regularity = strobing->rest});
        }
        const bool worth_it =
            climb.bench && (!restarts || (lanes <= MOST_SHUFFLED_LANES && strobing->rest >= LEAST_REST));
        if (worth_it) {
            climb_with_lines(search, climb, PIN_DATA, restarts, best);
        }
        if (worth_it && fewest_lines != PIN_DATA && lanes <= WIDE_LINES + 1) {
            climb_with_lines(search, climb, fewest_lines, restarts, best);
        }
        bench_free(climb.bench);
        free(strobing->brief.events);
    }
}
