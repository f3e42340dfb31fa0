/* The start of a capture, held in memory for trials. It is read once, and only as far as some trial asks.
 * Bit n of its events is not a pin but a lane, which carries one of the capture's channels. */
#ifndef EMU_REPLAY_EXCERPT_H
#define EMU_REPLAY_EXCERPT_H

#include "emu/replay/replay.h"

enum {
    LANES = 31, /* the last bit marks a gap */
    NO_LANE = LANES,
    LONGEST_EXCERPT = 1 << 22 /* events: a frame and a half of the largest serial display */
};

/* A bit for each lane. */
typedef uint32_t Lanes;

typedef struct {
    Event *events;
    size_t count;
    uint32_t channel[LANES];
    uint32_t lane_count;
    double period; /* of the samples, as far as known */

    Capture *capture;
    Stream *stream;
    size_t room;
    Time glitch, stop;
    bool ended;
} Excerpt;

/* Call excerpt_close() whatever the result. The capture stays the caller's, who must restart it before reading it. */
bool excerpt_open(Excerpt *excerpt, Capture *capture, const ReplayOptions *options, Error *error);
/* Before reading: keeps lanes for these channels. The first of the others fill the lanes left over. */
void excerpt_include(Excerpt *excerpt, const Wiring *wiring);
/* Reads on until there are `count` events, and returns how many of them there are. The events may move. */
size_t excerpt_need(Excerpt *excerpt, size_t count);
void excerpt_close(Excerpt *excerpt);

/* The lane that carries a channel, or feeds a pin, as a bit; 0 if there is none. */
Lanes excerpt_lane_of_channel(const Excerpt *excerpt, uint32_t channel);
Lanes excerpt_lane_of(const Excerpt *excerpt, const Wiring *wiring, Pins pin);
/* Connects a pin to the lowest of `lanes`. */
void excerpt_connect(const Excerpt *excerpt, Wiring *wiring, Pins pin, Lanes lanes);

/* The clocks of a word on a bus that just shifts bits in, or 0 for the other buses. */
static inline uint32_t shifted_word_clocks(const BusSpec *bus) {
    const uint32_t byte_clocks = 8;
    const BusTraits *traits = bus_traits(bus->kind);
    return bus_is_parallel(bus->kind) || traits->has_addresses ? 0 : MAX(traits->word_clocks, byte_clocks);
}

static inline uint32_t lowest_of(uint32_t bits) {
    return bits & -bits;
}

#endif
