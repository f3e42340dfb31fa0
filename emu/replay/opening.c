/* What the first events of a capture show: power-on chatter, or a word that is already under way. */
#include "emu/replay/replay.h"

#define BURST_GAP (500 * MICROSECOND)
#define SPIKE (100 * NANOSECOND)
#define RESET_BOUNCE (20 * MICROSECOND)
#define PROMPT MILLISECOND
enum { TRAFFIC_EDGES = 16, MOST_WORD_EDGES = 9 };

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
        events[0].floating & ~events[count - 1].floating) {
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

/* A word ends where the select does. With no select to go by, the changes of the address pin vote. UINT32_MAX means
 * that these events do not tell. */
static uint32_t count_leftover_edges(const Wiring *wiring, const Event *events, size_t count) {
    const BusSpec *bus = wiring->bus;
    const uint32_t length = word_edges(wiring);
    const Pins latching = bus_traits(bus->kind)->latches_on_release ? 0 : PIN_STROBE;
    const Pins selects = bus->all & PIN_SELECTS;
    uint32_t votes[MOST_WORD_EDGES] = {0};
    uint32_t edges = 0;
    for (size_t i = 0; i < count; i++) {
        const Pins active = (events[i].levels ^ bus->active_low) & ~events[i].floating;
        const Pins changed = i ? events[i].levels ^ events[i - 1].levels : 0;
        /* A quiet opening is no word under way, and neither is a reset or a port being set up. */
        if (length == 1 || active & PIN_RESET || events[i].floating & PIN_STROBE ||
            (!edges && events[i].time - events[0].time > PROMPT)) {
            return 0;
        }
        edges += changed & PIN_STROBE && (active & PIN_STROBE) == latching;
        if (selects && !(active & selects)) {
            return edges % length;
        }
        votes[edges % length] += changed & PIN_ADDRESS && edges;
    }
    uint32_t best = 0;
    for (uint32_t leftover = 1; leftover < length; leftover++) {
        best = votes[leftover] > votes[best] ? leftover : best;
    }
    return votes[best] ? best : UINT32_MAX;
}

Opening opening_examine(const Wiring *wiring, const Event *events, size_t count) {
    Opening opening = {.skip_edges = 0};
    if (count) {
        find_chatter(&opening, wiring, events, count);
        opening.skip_edges = count_leftover_edges(wiring, events, count);
    }
    return opening;
}
