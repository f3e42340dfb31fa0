/* Kingst VIS .kvdat: XML settings, then the sample numbers of each channel's edges. */
#include "emu/capture/tracks.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { RECORD_SIZE = 5, CHANNEL_MARK = 0x00442323 };

typedef struct {
    uint64_t position, records;
    uint8_t first_level;
    size_t offset, length;
    uint8_t buffer[RECORD_SIZE * 512];
} RecordTrack;

typedef struct {
    int file;
    uint64_t samples;
    Tracks tracks;
    RecordTrack of[MAX_TRACKS];
    char settings[SOURCE_WINDOW];
} Kvdat;

static void add_track(Capture *capture, Kvdat *kvdat, const uint8_t *header, uint64_t position) {
    char tag[32];
    char name[MAX_NAME];
    snprintf(tag, sizeof tag, "<chnShowName%u>", header[4]);
    const char *named = strstr(kvdat->settings, tag);
    named = named ? named + strlen(tag) : "";
    snprintf(name, sizeof name, "%.*s", (int)strcspn(named, "<"), named);
    if (!*name) {
        snprintf(name, sizeof name, "Channel %u", header[4]);
    }
    if (tracks_add_channel(capture, name)) {
        kvdat->of[capture->channel_count - 1] =
            (RecordTrack){.position = position, .records = little_endian(header + 8, 8), .first_level = header[5] != 0};
    }
}

static bool open_kvdat(Capture *capture) {
    Kvdat *kvdat = capture->state;
    capture->format = "Kingst .kvdat";
    kvdat->file = source_descriptor(capture->source);
    const ssize_t length = pread(kvdat->file, kvdat->settings, sizeof kvdat->settings - 1, 0);
    const char *mark = length > 0 ? memmem(kvdat->settings, (size_t)length, "kvdat\0\0\0", 8) : NULL;
    uint8_t header[32];
    uint64_t position = mark ? (uint64_t)(mark - kvdat->settings) + 8 : 0;
    if (!mark || pread(kvdat->file, header, sizeof header, (off_t)position) != sizeof header) {
        return fail(&capture->error, "XML, but not a Kingst .kvdat capture; export VCD or CSV from your analyzer");
    }
    kvdat->samples = little_endian(header, 8);
    const uint64_t rate = little_endian(header + 8, 8);
    if (rate < 1 || rate > (uint64_t)SECOND || kvdat->samples > UINT32_MAX) {
        return fail(&capture->error, "the sample rate is wrong, or there are more than 2^32 samples; export CSV");
    }
    capture_count_samples(capture, (double)rate);
    position += sizeof header;
    while (!capture_failed(capture) && pread(kvdat->file, header, 16, (off_t)position) == 16) {
        if (little_endian(header, 4) != CHANNEL_MARK || little_endian(header + 8, 8) > UINT32_MAX) {
            return fail(&capture->error, "byte %s: not the start of a channel", count_label(position).text);
        }
        add_track(capture, kvdat, header, position + 16);
        position += 16 + RECORD_SIZE * little_endian(header + 8, 8);
    }
    capture->end = capture_check_sample(capture, kvdat->samples) ? sample_time(capture->period, kvdat->samples) : 0;
    return !capture_failed(capture);
}

static bool next_change(Capture *capture, uint32_t channel, Change *change) {
    Kvdat *kvdat = capture->state;
    RecordTrack *track = &kvdat->of[channel];
    if (change->level == LEVEL_UNKNOWN) {
        *change = (Change){0, track->first_level};
        return true;
    }
    if (track->records-- == 0) {
        return false;
    }
    if (track->offset == track->length) {
        const ssize_t got = pread(kvdat->file, track->buffer, sizeof track->buffer, (off_t)track->position);
        if (got < RECORD_SIZE) {
            capture_truncate(capture, "channel %s ends before its last edge", capture->channels[channel].name);
            change->level = TRACK_ENDS;
            return true;
        }
        track->offset = 0;
        track->length = (size_t)got / RECORD_SIZE * RECORD_SIZE;
        track->position += track->length;
    }
    const uint64_t sample = little_endian(track->buffer + track->offset, 4);
    track->offset += RECORD_SIZE;
    *change = (Change){sample_time(capture->period, MIN(sample, kvdat->samples)), !change->level};
    return sample < kvdat->samples;
}

static size_t read_kvdat(Capture *capture, Event *events, size_t room) {
    return tracks_read(&((Kvdat *)capture->state)->tracks, capture, next_change, events, room);
}

static double share_read(const Capture *capture) {
    const Kvdat *kvdat = capture->state;
    return (double)kvdat->tracks.now.time / (double)MAX(capture->end, 1);
}

static void close_kvdat(Capture *capture) {
    const int file = ((Kvdat *)capture->state)->file;
    if (file >= 0) {
        close(file);
    }
}

const Reader kvdat_reader = {
    .open = open_kvdat, .read = read_kvdat, .progress = share_read, .close = close_kvdat, .state_size = sizeof(Kvdat)};
