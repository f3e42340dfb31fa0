/* A parallel bus has too many wirings to try them all. For each likely strobe, the other channels are sampled at its
 * latching edges, and their order is found by swapping pairs for as long as the traffic makes more sense. */
#include "emu/chip/describe.h"
#include "emu/replay/guess.h"

#include <math.h>
#include <string.h>

enum {
    MOST_WORDS = 10000,
    QUICK_WORDS = 1800,
    STROBES_TRIED = 3,
    RESTARTS = 90,
    POLISHES = 8,
    MOST_SLOTS = PIN_BITS + 16,
    NONE = 255
};
#define CLOSE_CALL 0.25

/* The first `pin_count` slots are pins; the others hold the channels left over. */
typedef struct {
    uint8_t channel[MOST_SLOTS];
    bool selects_inverted;
    double score;
} Order;

typedef struct {
    const Activity *activity;
    Wiring base;
    Pins pin[MOST_SLOTS];
    uint32_t pin_count, slot_count;
    uint32_t words[MOST_WORDS];
    size_t word_count;
    uint32_t random;
    Machine *fresh, *machine;
    Image picture;
} Search;

static Wiring wiring_of(const Search *search, const Order *order) {
    Wiring wiring = search->base;
    for (uint32_t slot = 0; slot < search->pin_count; slot++) {
        if (order->channel[slot] != NONE) {
            wiring_connect(&wiring, search->pin[slot], order->channel[slot],
                           order->selects_inverted && search->pin[slot] & PIN_SELECTS);
        }
    }
    wiring_tie_rest(&wiring);
    return wiring;
}

/* Real pictures have few edges for their ink, and scrambled ones many. */
static double smoothness(Search *search) {
    const Image *picture = &search->picture;
    double ink = 0;
    double edges = 0;
    if (!dots_draw(search->machine, &search->picture)) {
        return 0;
    }
    for (uint32_t y = 1; y < picture->height; y++) {
        for (uint32_t x = 1; x < picture->width; x++) {
            const uint8_t *dot = image_pixel(picture, x, y) + 1;
            ink += *dot;
            edges += abs(*dot - dot[-3]) + abs(*dot - image_pixel(picture, x, y - 1)[1]);
        }
    }
    ink = fmin(ink, 255.0 * picture->width * picture->height - ink);
    return ink > 0 ? fmax(4 - edges / ink, 0) : 0;
}

/* For each byte of a word of channels, the pins that its values set. */
static void tabulate_pins(const Wiring *wiring, Pins pins_of[4][256]) {
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        const uint32_t channel = wiring->channel[lowest_bit(wired)];
        for (uint32_t value = 0; value < 256; value++) {
            pins_of[channel / 8][value] |= value >> channel % 8 & 1 ? wired & -wired : 0;
        }
    }
}

static double judge(Search *search, const Order *order, bool thorough) {
    const Wiring wiring = wiring_of(search, order);
    if (wiring_missing(&wiring)) {
        return -1e6 * bit_count(wiring_missing(&wiring));
    }
    Pins pins_of[4][256] = {{0}};
    tabulate_pins(&wiring, pins_of);
    Machine *machine = search->machine;
    machine_restore(machine, search->fresh);
    uint32_t unselected = 0;
    const Pins flipped = wiring.tied_high ^ wiring.inverted ^ wiring.bus->active_low;
    uint8_t previous[MAX_CHIPS][256] = {{0}}; /* by row of the command table */
    uint32_t counted_up = 0;
    uint32_t first_alone = 0;
    uint32_t switches = 0;
    uint32_t chips = 0;
    uint32_t undone = 0;
    const void *last_command = NULL;
    for (size_t i = 0; i < MIN(search->word_count, thorough ? MOST_WORDS : QUICK_WORDS); i++) {
        const uint32_t word = search->words[i];
        const Pins pins = flipped ^ (pins_of[0][word & 255] | pins_of[1][word >> 8 & 255] |
                                     pins_of[2][word >> 16 & 255] | pins_of[3][word >> 24]);
        Access access = {.time = (Time)(i + 1) * MILLISECOND,
                         .kind = access_kind(pins & PIN_READ && wiring.bus->kind == BUS_6800, pins & PIN_ADDRESS),
                         .chips = wiring.bus->all & PIN_SELECTS ? (pins & PIN_SELECTS) >> PIN_SELECT_SHIFT : 1,
                         .value = (uint8_t)pins,
                         .valid = 0xFF};
        unselected += !access.chips;
        switches += access.chips != chips;
        last_command = access.chips == chips ? last_command : NULL;
        chips = access.chips;
        first_alone = first_alone || bit_count(access.chips) != 1 ? first_alone : access.chips;
        machine_deliver(machine, &access);
        if (access.use == USE_COMMAND && access.command) {
            size_t row = 0;
            command_find(search->activity->module->chip, access.value, 0, &row);
            uint8_t *last = &previous[access.chip][row];
            counted_up += access.value == *last + 1;
            *last = access.value;
            undone += access.command == last_command;
            last_command = access.command;
        } else if (access.kind != ACCESS_STATUS) {
            last_command = NULL;
        }
    }
    /* Drivers count their addresses upwards, tend to start with the first chip, keep to one chip for a while, and
     * seldom set a register twice running. */
    const double words = (double)MIN(search->word_count, thorough ? MOST_WORDS : QUICK_WORDS);
    const double restless = (double)(unselected + switches + undone) / words;
    const double score = sense_of(machine) - 8 * log2(1 + (double)unselected) - 200 * restless +
                         8 * log2(1 + counted_up) + (first_alone == 1 ? 2 : 0) - 4 * order->selects_inverted;
    return thorough ? score + 12 * smoothness(search) : score;
}

static Order swapped(const Order *order, uint32_t a, uint32_t b) {
    Order other = *order;
    other.channel[a] = order->channel[b];
    other.channel[b] = order->channel[a];
    other.selects_inverted ^= a == b;
    return other;
}

/* A slot paired with itself stands for inverting the selects. */
static bool is_move(const Search *search, const Order *order, uint32_t a, uint32_t b) {
    return a == b ? search->pin[a] == pin_select(0) : order->channel[a] != order->channel[b];
}

/* Returns the pins of the swaps that come close to the best. */
static Pins climb(Search *search, Order *order, bool thorough) {
    Pins doubtful = 0;
    order->score = judge(search, order, thorough);
    for (bool improved = true; improved;) {
        improved = false;
        doubtful = 0;
        for (uint32_t a = 0; a < search->pin_count; a++) {
            for (uint32_t b = a; b < search->slot_count; b++) {
                if (!is_move(search, order, a, b)) {
                    continue;
                }
                Order other = swapped(order, a, b);
                other.score = judge(search, &other, thorough);
                if (other.score > order->score) {
                    *order = other;
                    improved = true;
                } else if (other.score > order->score - CLOSE_CALL) {
                    doubtful |= search->pin[a] | search->pin[b];
                }
            }
        }
    }
    return doubtful;
}

static void shuffle(Search *search, Order *order, uint32_t swaps) {
    for (uint32_t i = 0; i < swaps; i++) {
        search->random = search->random * 1664525U + 1013904223U;
        const uint32_t a = (search->random >> 8) % search->slot_count;
        const uint32_t b = (search->random >> 20) % search->slot_count;
        *order = a == b ? *order : swapped(order, a, b);
    }
}

/* False unless the strobe rests at its inactive level. */
static bool sample_words(Search *search) {
    const Activity *activity = search->activity;
    const uint32_t strobe = 1U << search->base.channel[lowest_bit(PIN_STROBE)];
    const uint32_t flip = (search->base.bus->active_low ^ search->base.inverted) & PIN_STROBE ? strobe : 0;
    uint64_t longer_at_rest = 0;
    Time began = TIME_NEVER;
    Time ended = TIME_NEVER;
    Time width = 0;
    search->word_count = 0;
    for (size_t i = 1; i < activity->count && search->word_count < MOST_WORDS; i++) {
        const Event *before = &activity->events[i - 1];
        const Time time = activity->events[i].time;
        if (!((before->levels ^ activity->events[i].levels) & strobe) || before->floating & strobe) {
            continue;
        }
        if (!((before->levels ^ flip) & strobe)) {
            began = time;
            longer_at_rest += time - ended >= width;
        } else if (began != TIME_NEVER) {
            ended = time;
            width = time - began;
            search->words[search->word_count++] = before->levels;
        }
    }
    return search->word_count >= 8 && longer_at_rest * 3 >= search->word_count;
}

/* Channels that move, but have one level at every write, are a lone select or the read strobe. */
static uint32_t settle_steady_channels(Search *search) {
    Wiring *base = &search->base;
    const Activity *activity = search->activity;
    uint32_t always_high = activity_spare(activity, base);
    uint32_t always_low = always_high;
    for (size_t i = 2; i < search->word_count; i++) {
        always_high &= search->words[i];
        always_low &= ~search->words[i];
    }
    const Pins open = base->bus->all & ~base->chosen;
    if (always_low && (open & PIN_SELECTS) == pin_select(0) && base->bus->active_low & PIN_SELECTS) {
        wiring_connect(base, pin_select(0), activity_busiest(activity, always_low), false);
    }
    if (always_high && base->bus->kind == BUS_8080 && open & PIN_READ &&
        activity->edges[activity_busiest(activity, always_high)] > 8) {
        wiring_connect(base, PIN_READ, activity_busiest(activity, always_high), false);
    }
    return activity_spare(activity, base) & ~always_high & ~always_low;
}

static bool lay_out_slots(Search *search, Order *order, uint32_t varying) {
    const BusSpec *bus = search->base.bus;
    const Pins data =
        bit_count(varying) + bit_count(search->base.wired & PIN_DATA) > 8 ? PIN_DATA : bus->required & PIN_DATA;
    Pins open = bus->all & (data | PIN_ADDRESS | PIN_SELECTS | (bus->kind == BUS_6800 ? PIN_READ : 0)) &
                ~(search->base.wired | search->base.tied);
    const uint32_t needed = bit_count(open & (PIN_DATA | PIN_ADDRESS));
    memset(order->channel, NONE, sizeof order->channel);
    memset(search->pin, 0, sizeof search->pin);
    search->pin_count = 0;
    for (const Pins *group = (const Pins[]){PIN_ADDRESS, PIN_DATA, PIN_SELECTS, PIN_READ, 0}; *group; group++) {
        for (; open & *group; open &= ~search->pin[search->pin_count++]) {
            search->pin[search->pin_count] = open & *group & -(open & *group);
        }
    }
    for (search->slot_count = 0; varying; varying &= varying - 1) {
        order->channel[search->slot_count++] = (uint8_t)lowest_bit(varying);
    }
    const bool enough = search->slot_count >= needed;
    search->slot_count = MAX(search->slot_count, search->pin_count) + 1;
    return enough;
}

/* Climbs again from shuffled starts, near and far, to get out of dead ends. */
static void restart(Search *search, Order *order, uint32_t restarts, bool thorough) {
    climb(search, order, thorough);
    for (uint32_t attempt = 0; attempt < restarts; attempt++) {
        Order other = *order;
        shuffle(search, &other, thorough || attempt % 3 ? 2 + attempt % 4 : 4 * search->slot_count);
        climb(search, &other, thorough);
        *order = other.score > order->score ? other : *order;
    }
}

/* A channel that seldom pulses between the writes may be a read strobe, but also a select of the other polarity. */
static Pins doubt_about_read(const Search *search) {
    const Wiring *base = &search->base;
    const uint32_t *edges = search->activity->edges;
    const bool guessed = base->bus->kind == BUS_8080 && base->wired & ~base->chosen & PIN_READ;
    return guessed && edges[base->channel[lowest_bit(PIN_READ)]] * 8 < edges[base->channel[lowest_bit(PIN_STROBE)]]
               ? PIN_READ
               : 0;
}

static void search_orders(Search *search, Candidate *best) {
    Order order = {.score = 0};
    guess_reset(search->activity, &search->base);
    if (!lay_out_slots(search, &order, settle_steady_channels(search))) {
        return;
    }
    const Wiring shape = wiring_of(search, &order);
    search->fresh = guess_machine(search->activity, &shape, false);
    search->machine = search->fresh ? machine_clone(search->fresh) : NULL;
    if (search->machine) {
        machine_start_judging(search->fresh);
        restart(search, &order, RESTARTS, false);
        restart(search, &order, order.score > best->score - 80 ? POLISHES : 0, true);
        const Pins doubtful = climb(search, &order, true) | doubt_about_read(search);
        if (order.score > best->score) {
            *best = (Candidate){wiring_of(search, &order), order.score, doubtful};
        }
    }
    free(search->fresh);
    free(search->machine);
}

/* A data line changes with its neighbours, or between strobes; a strobe ends while the rest hold still. */
static uint32_t likely_strobes(const Activity *activity, uint32_t among) {
    uint32_t crowded[PIN_BITS] = {0};
    for (size_t i = 1; i < activity->count; i++) {
        const uint32_t changed = activity->events[i].levels ^ activity->events[i - 1].levels;
        for (uint32_t each = bit_count(changed) > 3 ? changed : 0; each; each &= each - 1) {
            crowded[lowest_bit(each)]++;
        }
    }
    for (uint32_t each = among; each; each &= each - 1) {
        among &= crowded[lowest_bit(each)] * 8 > activity->edges[lowest_bit(each)] ? ~(each & -each) : ~0U;
    }
    return among;
}

void guess_parallel(const Activity *activity, const Wiring *given, Candidate *best) {
    Search *search = calloc(1, sizeof *search);
    const bool strobe_given = given->chosen & PIN_STROBE;
    uint32_t strobes = strobe_given ? 1U << given->channel[lowest_bit(PIN_STROBE)]
                                    : likely_strobes(activity, activity_spare(activity, given));
    uint32_t most_edges = 0;
    for (uint32_t tried = 0; search && strobes && tried < STROBES_TRIED;) {
        const uint32_t strobe = activity_busiest(activity, strobes);
        strobes &= ~(1U << strobe);
        search->activity = activity;
        search->base = *given;
        wiring_connect(&search->base, PIN_STROBE, strobe, given->inverted & PIN_STROBE);
        /* E pulses for every access, but WR may have fewer edges than RD and the select. */
        if (activity->edges[strobe] * (given->bus->kind == BUS_6800 ? 4 : 24) >= most_edges * 3 &&
            sample_words(search)) {
            most_edges = MAX(most_edges, activity->edges[strobe]);
            search_orders(search, best);
            tried++;
        }
    }
    if (search) {
        image_free(&search->picture);
    }
    free(search);
}
