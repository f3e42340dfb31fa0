/* What the first events of a capture show: power-on chatter, or a word that is already under way. */
#include "emu/replay/replay.h"

#define BURST_GAP (500 * MICROSECOND)
#define SPIKE (100 * NANOSECOND)
#define RESET_BOUNCE (20 * MICROSECOND)
#define PROMPT MILLISECOND
enum { TRAFFIC_EDGES = 16, MOST_WORD_EDGES = 9 };
/* Within a word the clock does not rest for this many cycles. */
enum { IDLE_CLOCKS = 8 };
#define UNKNOWN_STEP UINT32_MAX

typedef struct {
    Time end;
    uint64_t edges;
    uint32_t strobe_edges, reset_bounces;
    Pins spiked;
} Burst;

/* A rising supply bounces the reset pin, or kicks most pins at once. Firmware does neither. */
static bool is_chatter(const Burst *burst, Pins wired) {
    const Pins controls = wired & (PIN_ADDRESS | PIN_SELECTS | PIN_RESET);
    return burst->reset_bounces >= 3 || (bit_count(burst->spiked) * 2 > bit_count(wired) && burst->spiked & controls);
}

static void find_chatter(Opening *opening, const Wiring *wiring, const Event *events, size_t count) {
    /* An unpowered board reads low throughout. Pins that start unknown and then settle are a simulator's. */
    if ((events[0].levels ^ wiring->inverted) & wiring->wired & ~events[0].floating ||
        events[0].floating & ~events[count - 1].floating || wiring->wired & PIN_VDD) {
        return;
    }
    Time last_edge[PIN_BITS];
    for (size_t bit = 0; bit < PIN_BITS; bit++) {
        last_edge[bit] = TIME_NEVER;
    }
    Burst burst = {.end = TIME_NEVER};
    uint64_t edges = 0;
    for (size_t i = 1; i <= count && burst.strobe_edges <= TRAFFIC_EDGES; i++) {
        if (i == count || events[i].time - burst.end >= BURST_GAP) {
            edges += burst.edges;
            if (is_chatter(&burst, wiring->wired)) {
                opening->chatter_start = events[1].time;
                opening->chatter_end = burst.end;
                opening->chatter_edges = edges;
            }
            burst = (Burst){.end = TIME_NEVER};
        }
        for (Pins changed = i < count ? events[i].levels ^ events[i - 1].levels : 0; changed; changed &= changed - 1) {
            const Pins pin = changed & -changed;
            const Time width = events[i].time - last_edge[lowest_bit(pin)];
            last_edge[lowest_bit(pin)] = burst.end = events[i].time;
            burst.edges++;
            burst.strobe_edges += pin == PIN_STROBE;
            burst.reset_bounces += pin == PIN_RESET && width < RESET_BOUNCE;
            burst.spiked |= width < SPIKE ? pin : 0;
        }
    }
}

/* The number of latching edges in a word; 1 if there is no step to lose. */
static uint32_t word_edges(const Wiring *wiring) {
    const bool is_narrow = (wiring->wired & PIN_DATA) == PIN_UPPER_DATA;
    return is_narrow ? 2 : bus_traits(wiring->bus->kind)->word_clocks;
}

/* What the first events say of where a word begins, by the number of edges that came before. */
typedef struct {
    uint32_t length; /* of a word */
    uint32_t edges;  /* so far */
    uint32_t address_changes[MOST_WORD_EDGES];
    Time pauses[MOST_WORD_EDGES]; /* the shortest before such an edge */
    Time first_edge, last_edge, shortest_gap;
} Clues;

static void note_edge(Clues *clues, Time time) {
    if (clues->edges == 0) {
        clues->first_edge = time;
    } else {
        Time *pause = &clues->pauses[clues->edges % clues->length];
        const Time gap = time - clues->last_edge;
        *pause = *pause ? MIN(*pause, gap) : gap;
        clues->shortest_gap = MIN(clues->shortest_gap, gap);
    }
    clues->last_edge = time;
    clues->edges++;
}

static uint32_t step_by_address(const Clues *clues) {
    uint32_t best = 0;
    for (uint32_t leftover = 1; leftover < clues->length; leftover++) {
        best = clues->address_changes[leftover] > clues->address_changes[best] ? leftover : best;
    }
    return clues->address_changes[best] ? best : UNKNOWN_STEP;
}

/* A peripheral that pauses between words shows them by one place where the gap is always clearly the longer. */
static uint32_t step_by_pauses(const Clues *clues) {
    uint32_t found = UNKNOWN_STEP;
    for (uint32_t leftover = 0; leftover < clues->length && clues->edges > 2 * clues->length; leftover++) {
        if (clues->pauses[leftover] >= 2 * clues->shortest_gap) {
            if (found != UNKNOWN_STEP) {
                return UNKNOWN_STEP;
            }
            found = leftover;
        }
    }
    return found;
}

static uint32_t step_by_clues(const Clues *clues, Time start) {
    const bool opens_idle = clues->edges < 2 || clues->first_edge - start > IDLE_CLOCKS * clues->shortest_gap;
    if (opens_idle) {
        return 0;
    }
    const uint32_t by_address = step_by_address(clues);
    return by_address != UNKNOWN_STEP ? by_address : step_by_pauses(clues);
}

/* A word ends where the select does. With no select to go by, the address pin and the pauses tell. */
static uint32_t count_leftover_edges(const Wiring *wiring, const Event *events, size_t count) {
    const BusSpec *bus = wiring->bus;
    const bool is_parallel = bus_traits(bus->kind)->latches_on_release;
    const Pins latching = is_parallel ? 0 : PIN_STROBE;
    const Pins selects = bus->all & PIN_SELECTS;
    Clues clues = {.length = word_edges(wiring), .shortest_gap = TIME_LIMIT};
    for (size_t i = 0; i < count; i++) {
        const Pins active = (events[i].levels ^ bus->active_low) & ~events[i].floating;
        const Pins changed = i ? events[i].levels ^ events[i - 1].levels : 0;
        /* A quiet opening is no word under way, and neither is a reset or a port being set up. */
        const bool is_quiet = !clues.edges && events[i].time - events[0].time > PROMPT;
        if (clues.length == 1 || is_quiet || events[i].floating & PIN_STROBE) {
            return 0;
        }
        if (active & PIN_RESET || events[i].floating & PIN_GAP) {
            return clues.edges > clues.length ? step_by_clues(&clues, events[0].time) : 0;
        }
        if (changed & PIN_STROBE && (active & PIN_STROBE) == latching) {
            note_edge(&clues, events[i].time);
        }
        if (selects && !(active & selects) && !is_parallel) {
            return clues.edges % clues.length;
        }
        clues.address_changes[clues.edges % clues.length] += changed & PIN_ADDRESS && clues.edges;
    }
    return step_by_clues(&clues, events[0].time);
}

Opening opening_examine(const Wiring *wiring, const Event *events, size_t count) {
    Opening opening = {.skip_edges = 0};
    if (count) {
        find_chatter(&opening, wiring, events, count);
        opening.skip_edges = count_leftover_edges(wiring, events, count);
    }
    return opening;
}
