/* DSView .dsl: a ZIP with a bit a sample, in blocks, for each channel. */
#include "emu/capture/archive.h"
#include "emu/capture/changes.h"
#include "emu/capture/tracks.h"
#include "emu/module/fields.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BUFFER_SIZE = 64 * 1024 };

typedef struct {
    uint32_t probe, next_block;
    Member *member;
    uint64_t first_byte; /* of the buffer */
    size_t offset, length;
    uint64_t edges; /* not yet given, of the word before `offset` */
    bool last_bit;
    uint8_t buffer[8 + BUFFER_SIZE + 2 * CHANGE_BLOCK];
} BitTrack;

typedef struct {
    Archive *archive;
    uint64_t samples;
    ChangeFinder *find;
    Samples view;
    Tracks tracks;
    BitTrack *of[MAX_TRACKS];
} Dsview;

static bool read_header(Capture *capture, Dsview *dsl, const char *text) {
    char value[MAX_NAME] = "";
    double rate = 0;
    if (ini_value(text, "device mode", value, sizeof value) && strcmp(value, "0") != 0) {
        return fail(&capture->error, "member header: this is an oscilloscope or analog session, not a logic capture");
    }
    if (archive_has(dsl->archive, "data")) {
        return fail(&capture->error, "a version 1 .dsl file; open it in DSView and save it again, or export VCD");
    }
    if (!ini_value(text, "samplerate", value, sizeof value) || !parse_rate(value, &rate) ||
        !ini_value(text, "total samples", value, sizeof value)) {
        return fail(&capture->error, "member header: samplerate or total samples is missing or wrong");
    }
    capture_state_rate(capture, rate);
    dsl->samples = strtoull(value, NULL, 10);
    for (uint32_t probe = 0; probe < MAX_TRACKS && !capture_failed(capture); probe++) {
        char key[24];
        snprintf(key, sizeof key, "probe%u", probe);
        if (ini_value(text, key, value, sizeof value)) {
            BitTrack *track = dsl->of[capture->channel_count] = calloc(1, sizeof *track);
            if (!track) {
                return fail(&capture->error, "out of memory");
            }
            track->probe = probe;
            if (tracks_add_channel(capture, value)) {
                capture->channels[capture->channel_count - 1].number = probe;
            }
        }
    }
    return capture_check_sample(capture, dsl->samples);
}

/* Hints are optional, so damage to them is no error. */
static void read_decoders(Capture *capture, Dsview *dsl) {
    if (capture_failed(capture) || !archive_has(dsl->archive, "decoders")) {
        return;
    }
    char *text = archive_text(dsl->archive, "decoders");
    const char *list = text ? strchr(text, '[') : NULL;
    char *object = NULL;
    if (list && asprintf(&object, "{\"decoders\": %s}", list) >= 0) {
        cJSON *json = json_parse_object(object, &capture->error);
        hints_from_dsview(capture, cJSON_GetObjectItem(json, "decoders"));
        cJSON_Delete(json);
        free(object);
    }
    free(text);
    *capture->error.text = '\0';
}

static bool open_dsview(Capture *capture) {
    Dsview *dsl = capture->state;
    capture->format = "DSView .dsl";
    dsl->archive = archive_open(capture->source, &capture->error);
    char *header = dsl->archive ? archive_text(dsl->archive, "header") : NULL;
    if (header && read_header(capture, dsl, header) && dsl->samples) {
        capture->end = sample_time(capture->period, dsl->samples - 1);
    }
    free(header);
    read_decoders(capture, dsl);
    dsl->find = change_finder(capture->options.portable);
    dsl->view.unit = 1;
    memset(dsl->view.watched, 0xFF, sizeof dsl->view.watched);
    return !capture_failed(capture);
}

static bool open_next_block(Capture *capture, Dsview *dsl, BitTrack *track) {
    char name[32];
    snprintf(name, sizeof name, "L-%u/%u", track->probe, track->next_block);
    member_close(track->member);
    const bool exists = !capture_failed(capture) && archive_has(dsl->archive, name);
    track->member = exists || track->next_block == 0 ? member_open(dsl->archive, name) : NULL;
    track->next_block += exists;
    return track->member;
}

static bool refill(Capture *capture, Dsview *dsl, BitTrack *track) {
    uint8_t *bytes = track->buffer + 8;
    track->first_byte += track->length;
    track->offset = track->length = 0;
    if (track->first_byte * 8 >= dsl->samples) {
        return false;
    }
    do {
        track->length +=
            track->member ? member_read(track->member, bytes + track->length, BUFFER_SIZE - track->length) : 0;
    } while (track->length < BUFFER_SIZE && open_next_block(capture, dsl, track));
    if (track->length == 0) {
        if (!*capture->truncation) {
            APPEND(capture->truncation, "member L-%u/%u is missing", track->probe, track->next_block);
        }
        dsl->samples = track->first_byte * 8;
        return false;
    }
    memset(bytes + track->length, bytes[track->length - 1] & 0x80 ? 0xFF : 0, CHANGE_BLOCK);
    capture->progress = (double)track->first_byte * 8 / (double)dsl->samples;
    return true;
}

static bool next_change(Capture *capture, uint32_t channel, Change *change) {
    Dsview *dsl = capture->state;
    BitTrack *track = dsl->of[channel];
    const uint8_t *bytes = track->buffer + 8;
    if (change->level == LEVEL_UNKNOWN) {
        const bool any = refill(capture, dsl, track);
        track->last_bit = bytes[0] & 1;
        *change = (Change){0, track->last_bit};
        return any;
    }
    while (!track->edges) {
        if (track->offset >= track->length && !refill(capture, dsl, track)) {
            return false;
        }
        const uint64_t word = little_endian(bytes + track->offset, 8);
        track->edges = word ^ (word << 1 | track->last_bit);
        track->last_bit = word >> 63;
        track->offset += 8;
        if (!track->edges) {
            dsl->view.bytes = bytes;
            const uint64_t changes = dsl->find(&dsl->view, &track->offset, track->length);
            track->offset += changes ? (size_t)__builtin_ctzll(changes) / 8 * 8 : 0;
        }
    }
    const uint64_t sample = (track->first_byte + track->offset - 8) * 8 + (uint64_t)__builtin_ctzll(track->edges);
    track->edges &= track->edges - 1;
    if (sample >= dsl->samples) {
        return false;
    }
    *change = (Change){sample_time(capture->period, sample), !change->level};
    return true;
}

static size_t read_dsview(Capture *capture, Event *events, size_t room) {
    return tracks_read(&((Dsview *)capture->state)->tracks, capture, next_change, events, room);
}

static void close_dsview(Capture *capture) {
    Dsview *dsl = capture->state;
    for (size_t i = 0; i < MAX_TRACKS && dsl->of[i]; i++) {
        member_close(dsl->of[i]->member);
        free(dsl->of[i]);
    }
    archive_close(dsl->archive);
}

const Reader dsview_reader = {open_dsview, read_dsview, close_dsview, sizeof(Dsview)};
