#include "emu/replay/excerpt.h"

#include <string.h>

bool excerpt_open(Excerpt *excerpt, Capture *capture, const ReplayOptions *options, Error *error) {
    *excerpt = (Excerpt){.capture = capture, .glitch = options->glitch, .stop = options->stop};
    return !capture->reading || capture_restart(capture, error);
}

static uint32_t find_lane(const Excerpt *excerpt, uint32_t channel) {
    const Channel *channels = excerpt->capture->channels;
    for (uint32_t lane = 0; lane < excerpt->lane_count; lane++) {
        if (channels[excerpt->channel[lane]].same_as == channels[channel].same_as) {
            return lane;
        }
    }
    return NO_LANE;
}

static void add_lane(Excerpt *excerpt, uint32_t channel) {
    if (excerpt->lane_count < LANES && find_lane(excerpt, channel) == NO_LANE) {
        excerpt->channel[excerpt->lane_count++] = channel;
    }
}

void excerpt_include(Excerpt *excerpt, const Wiring *wiring) {
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        add_lane(excerpt, wiring->channel[lowest_bit(wired)]);
    }
}

static int compare_channels(const void *a, const void *b) {
    const uint32_t first = *(const uint32_t *)a;
    const uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

/* The lanes keep the order of the channels, since people clip a data bus on side by side. */
static void start_reading(Excerpt *excerpt) {
    static const BusSpec no_bus;
    for (uint32_t channel = 0; channel < excerpt->capture->channel_count && excerpt->lane_count < LANES; channel++) {
        add_lane(excerpt, channel);
    }
    qsort(excerpt->channel, excerpt->lane_count, sizeof *excerpt->channel, compare_channels);
    Wiring lanes = {.bus = &no_bus};
    for (uint32_t lane = 0; lane < excerpt->lane_count; lane++) {
        wiring_connect(&lanes, 1U << lane, excerpt->channel[lane], false);
    }
    excerpt->stream = stream_open(excerpt->capture, &lanes, excerpt->glitch, false);
    excerpt->ended = !excerpt->stream;
}

static bool make_room(Excerpt *excerpt, size_t count) {
    if (count <= excerpt->room) {
        return true;
    }
    Event *events = realloc(excerpt->events, 2 * count * sizeof *events);
    if (events) {
        excerpt->events = events;
        excerpt->room = 2 * count;
    }
    return events;
}

static void read_batch(Excerpt *excerpt) {
    Batch batch;
    if (!stream_next(excerpt->stream, &batch) || !make_room(excerpt, excerpt->count + batch.count)) {
        excerpt->ended = true;
        return;
    }
    while (batch.count && batch.events[batch.count - 1].time > excerpt->stop) {
        batch.count--;
        excerpt->ended = true;
    }
    memcpy(excerpt->events + excerpt->count, batch.events, batch.count * sizeof *batch.events);
    excerpt->count += batch.count;
    excerpt->period = batch.period;
}

size_t excerpt_need(Excerpt *excerpt, size_t count) {
    if (!excerpt->stream && !excerpt->ended) {
        start_reading(excerpt);
    }
    while (excerpt->count < MIN(count, LONGEST_EXCERPT) && !excerpt->ended) {
        read_batch(excerpt);
    }
    return MIN(count, excerpt->count);
}

void excerpt_close(Excerpt *excerpt) {
    stream_close(excerpt->stream);
    free(excerpt->events);
    *excerpt = (Excerpt){0};
}

Lanes excerpt_lane_of_channel(const Excerpt *excerpt, uint32_t channel) {
    const uint32_t lane = find_lane(excerpt, channel);
    return lane == NO_LANE ? 0 : 1U << lane;
}

Lanes excerpt_lane_of(const Excerpt *excerpt, const Wiring *wiring, Pins pin) {
    return wiring->wired & pin ? excerpt_lane_of_channel(excerpt, wiring->channel[lowest_bit(pin)]) : 0;
}

void excerpt_connect(const Excerpt *excerpt, Wiring *wiring, Pins pin, Lanes lanes) {
    wiring_connect(wiring, pin, excerpt->channel[lowest_bit(lanes)], false);
}
