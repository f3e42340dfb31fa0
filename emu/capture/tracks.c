#include "emu/capture/tracks.h"

#include <math.h>
#include <string.h>

bool tracks_add_channel(Capture *capture, const char *name) {
    if (capture->channel_count == MAX_TRACKS) {
        return fail(&capture->error, "more than this format's limit of %d channels", MAX_TRACKS);
    }
    return capture_add_channel(capture, name);
}

static void start(Tracks *tracks, Capture *capture, NextChange *next) {
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = &capture->channels[i];
        Change *first = &tracks->next[tracks->count];
        *first = (Change){.time = TIME_NEVER, .level = LEVEL_UNKNOWN};
        tracks->now.floating |= channel->route;
        if (!channel->route && !capture->options.survey) {
            continue;
        }
        if (next(capture, i, first) && first->level != TRACK_ENDS) {
            tracks->channel[tracks->count++] = i;
        } else if (channel->route && first->level == TRACK_ENDS && !capture_failed(capture)) {
            error_set(&capture->error, "channel %s was cut before its first sample; copy it again", channel->name);
        }
    }
}

/* The last track takes its place. */
static void drop(Tracks *tracks, uint32_t track) {
    tracks->count--;
    tracks->channel[track] = tracks->channel[tracks->count];
    tracks->next[track] = tracks->next[tracks->count];
}

/* Applies a track's change and fetches its next. */
static void advance(Tracks *tracks, Capture *capture, NextChange *next, uint32_t track) {
    Channel *channel = &capture->channels[tracks->channel[track]];
    Change *change = &tracks->next[track];
    Event *now = &tracks->now;
    now->levels = (now->levels & ~channel->route) | (change->level == LEVEL_HIGH ? channel->route : 0);
    now->floating &= ~channel->route;
    tracks->lost = (tracks->lost & ~channel->route) | (change->level == LEVEL_LOST ? channel->route : 0);
    if (capture->options.survey) {
        channel_survey(channel, change->time, change->level);
    }
    if (!next(capture, tracks->channel[track], change)) {
        drop(tracks, track);
    } else if (change->time < now->time) {
        error_set(&capture->error, "channel %s: time runs backwards after %s", channel->name,
                  moment_label(now->time).text);
    }
}

/* What the other channels did later cannot be judged without this one. */
static void end_track(Tracks *tracks, Capture *capture, uint32_t track) {
    const Channel *channel = &capture->channels[tracks->channel[track]];
    const Time end = tracks->next[track].time;
    drop(tracks, track);
    if (!channel->route) {
        return;
    }
    while (tracks->count) {
        if (tracks->next[--tracks->count].level != TRACK_ENDS) {
            capture_truncate(capture, "channel %s ends at %s, before the others", channel->name,
                             moment_label(end).text);
        }
    }
    if (*capture->truncation) {
        capture->end = end;
    }
}

/* Of tracks that change together, one that ends comes last. */
static uint32_t earliest_track(const Tracks *tracks) {
    uint32_t earliest = 0;
    for (uint32_t track = 1; track < tracks->count; track++) {
        const Change *best = &tracks->next[earliest];
        const Time time = tracks->next[track].time;
        if (time < best->time || (time == best->time && best->level == TRACK_ENDS)) {
            earliest = track;
        }
    }
    return earliest;
}

size_t tracks_read(Tracks *tracks, Capture *capture, NextChange *next, Event *events, size_t room) {
    if (!capture->reading) {
        start(tracks, capture, next);
    }
    size_t count = 0;
    while (count < room && tracks->count && !capture_failed(capture)) {
        const uint32_t earliest = earliest_track(tracks);
        if (tracks->next[earliest].level == TRACK_ENDS) {
            end_track(tracks, capture, earliest);
            continue;
        }
        tracks->now.time = tracks->next[earliest].time;
        for (uint32_t track = tracks->count; track-- > 0;) {
            if (tracks->next[track].time == tracks->now.time && tracks->next[track].level != TRACK_ENDS) {
                advance(tracks, capture, next, track);
            }
        }
        if (!tracks->lost) {
            events[count++] = tracks->given = tracks->now;
        } else if (!(tracks->given.floating & PIN_GAP)) {
            events[count++] = tracks->given = gap_event(tracks->given, tracks->now.time);
        }
    }
    return count;
}

double tracks_progress(const Tracks *tracks, const Capture *capture, TrackProgress *progress_of) {
    double least = 1;
    for (uint32_t track = 0; track < tracks->count; track++) {
        least = fmin(least, progress_of(capture, tracks->channel[track]));
    }
    return least;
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
