#include "emu/capture/tracks.h"

#include <string.h>

bool tracks_add_channel(Capture *capture, const char *name) {
    if (capture->channel_count == MAX_TRACKS) {
        return fail(&capture->error, "more than this format's limit of %d channels", MAX_TRACKS);
    }
    return capture_add_channel(capture, name);
}

static void start(Tracks *tracks, Capture *capture, NextChange *next) {
    for (uint32_t channel = 0; channel < capture->channel_count; channel++) {
        Change *first = &tracks->next[tracks->count];
        *first = (Change){TIME_NEVER, LEVEL_UNKNOWN};
        tracks->now.floating |= capture->channels[channel].route;
        if ((capture->channels[channel].route || capture->options.survey) && next(capture, channel, first)) {
            tracks->channel[tracks->count++] = channel;
        }
    }
}

/* Applies a track's change and fetches its next; a finished track gives its place to the last. */
static void advance(Tracks *tracks, Capture *capture, NextChange *next, uint32_t track) {
    Channel *channel = &capture->channels[tracks->channel[track]];
    Change *change = &tracks->next[track];
    Event *now = &tracks->now;
    now->levels = (now->levels & ~channel->route) | (change->level == LEVEL_HIGH ? channel->route : 0);
    now->floating = (now->floating & ~channel->route) | (change->level == LEVEL_UNKNOWN ? channel->route : 0);
    if (capture->options.survey) {
        channel_survey(channel, change->time, change->level);
    }
    if (!next(capture, tracks->channel[track], change)) {
        tracks->count--;
        tracks->channel[track] = tracks->channel[tracks->count];
        *change = tracks->next[tracks->count];
    } else if (change->time < now->time) {
        error_set(&capture->error, "channel %s: time runs backwards after %s", channel->name,
                  moment_label(now->time).text);
    }
}

size_t tracks_read(Tracks *tracks, Capture *capture, NextChange *next, Event *events, size_t room) {
    if (!capture->reading) {
        start(tracks, capture, next);
    }
    size_t count = 0;
    while (count < room && tracks->count && !capture_failed(capture)) {
        Time earliest = TIME_FOREVER;
        for (uint32_t track = 0; track < tracks->count; track++) {
            earliest = MIN(earliest, tracks->next[track].time);
        }
        tracks->now.time = earliest;
        for (uint32_t track = tracks->count; track-- > 0;) {
            if (tracks->next[track].time == earliest) {
                advance(tracks, capture, next, track);
            }
        }
        events[count++] = tracks->now;
    }
    return count;
}

uint64_t little_endian(const uint8_t *bytes, size_t size) {
    uint64_t value = 0;
    while (size-- > 0) {
        value = value << 8 | bytes[size];
    }
    return value;
}

double little_endian_double(const uint8_t *bytes) {
    const uint64_t bits = little_endian(bytes, sizeof bits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}
