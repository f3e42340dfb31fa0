/* DSView .dsl: a ZIP with a bit a sample, earliest in bit 0. Member L-N/B is block B of probe N.
 *
 * The channels are read side by side, a word of 64 samples at a time. */
#include "emu/capture/archive.h"
#include "emu/capture/changes.h"
#include "emu/capture/tracks.h"
#include "emu/module/fields.h"

#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BUFFER_SIZE = 64 * 1024, WORD_BYTES = 8, WORD_SAMPLES = 64, MAX_PROBES = 1024 };

typedef struct {
    Channel *channel;
    uint32_t next_block;
    Member *member;
    uint64_t level;   /* of the last sample taken */
    size_t busy_from; /* no word of the buffer before this one has an edge left */
    uint8_t buffer[WORD_BYTES + BUFFER_SIZE + 2 * CHANGE_BLOCK];
} BitTrack;

typedef struct {
    Archive *archive;
    uint64_t samples, blocks;
    ChangeFinder *find;
    Samples view;
    uint64_t first_byte; /* of the buffers */
    size_t offset, length;
    Pins levels;
    Pins flips[WORD_SAMPLES]; /* all 0 between words */
    uint32_t track_count;
    BitTrack *tracks[MAX_PROBES];
} Dsview;

static bool add_probes(Capture *capture, const char *text) {
    static const char key[] = "probe";
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\r\n");
        if (!text_starts(line, key) || !text_is_digit(line[strlen(key)])) {
            continue;
        }
        const unsigned long probe = strtoul(line + strlen(key), NULL, 10);
        if (capture->channel_count == MAX_PROBES || probe > UINT32_MAX) {
            return fail(&capture->error, "more than this format's limit of %d channels", MAX_PROBES);
        }
        char numbered[32] = "";
        char name[MAX_NAME];
        APPEND(numbered, "%s%lu", key, probe);
        if (ini_value(line, numbered, name, sizeof name) && capture_add_channel(capture, name)) {
            capture->channels[capture->channel_count - 1].number = (uint32_t)probe;
        }
    }
    return !capture_failed(capture);
}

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
    capture_count_samples(capture, rate);
    dsl->samples = strtoull(value, NULL, 10);
    dsl->blocks = UINT64_MAX;
    if (ini_value(text, "total blocks", value, sizeof value)) {
        dsl->blocks = strtoull(value, NULL, 10);
    }
    return add_probes(capture, text) && capture_check_sample(capture, dsl->samples);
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
    if (header && read_header(capture, dsl, header)) {
        read_decoders(capture, dsl);
    }
    free(header);
    dsl->find = change_finder(capture->options.portable);
    dsl->view.unit = 1;
    memset(dsl->view.watched, 0xFF, sizeof dsl->view.watched);
    return !capture_failed(capture);
}

static Label block_name(const Channel *channel, uint64_t block) {
    Label name = {""};
    APPEND(name.text, "L-%u/%llu", channel->number, (unsigned long long)block);
    return name;
}

/* How many samples a channel has before its first missing block, whose number goes to `blocks`. */
static uint64_t stored_samples(Dsview *dsl, const Channel *channel, uint64_t *blocks) {
    uint64_t bytes = 0;
    for (*blocks = 0; archive_has(dsl->archive, block_name(channel, *blocks).text); ++*blocks) {
        bytes += archive_size(dsl->archive, block_name(channel, *blocks).text);
    }
    return MIN(bytes * 8, dsl->samples);
}

/* A saved range keeps the whole capture's "total samples", but counts only its own blocks. So a file is cut only if
 * it lacks a block, or one channel is shorter than another. The shortest ends the capture. */
static void settle_length(Capture *capture, Dsview *dsl) {
    uint64_t shortest = dsl->samples;
    uint64_t longest = 0;
    for (uint32_t i = 0; i < dsl->track_count; i++) {
        const Channel *channel = dsl->tracks[i]->channel;
        uint64_t blocks = 0;
        const uint64_t samples = stored_samples(dsl, channel, &blocks);
        if (samples == 0 && dsl->samples) {
            error_set(&capture->error, "member %s is missing or empty", block_name(channel, 0).text);
        } else if (samples < dsl->samples && blocks < dsl->blocks) {
            capture_truncate(capture, "member %s is missing", block_name(channel, blocks).text);
        }
        shortest = MIN(shortest, samples);
        longest = MAX(longest, samples);
    }
    if (shortest < longest) {
        capture_truncate(capture, "one channel has only %s of the %s samples", count_label(shortest).text,
                         count_label(longest).text);
    }
    dsl->samples = shortest;
    if (dsl->samples) {
        capture->end = sample_time(capture->period, dsl->samples - 1);
    }
}

static void add_tracks(Capture *capture, Dsview *dsl) {
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        if (capture->channels[i].route || capture->options.survey) {
            BitTrack *track = calloc(1, sizeof *track);
            if (!track) {
                error_set(&capture->error, "out of memory");
                return;
            }
            track->channel = &capture->channels[i];
            dsl->tracks[dsl->track_count++] = track;
        }
    }
}

/* The last sample is repeated to the end of the buffer, so that no edge shows past it. */
static void fill_track(Capture *capture, Dsview *dsl, BitTrack *track) {
    uint8_t *bytes = track->buffer + WORD_BYTES;
    size_t length = 0;
    while (length < dsl->length && !capture_failed(capture)) {
        const size_t got = track->member ? member_read(track->member, bytes + length, dsl->length - length) : 0;
        length += got;
        if (got == 0 && !capture_failed(capture)) {
            member_close(track->member);
            track->member = member_open(dsl->archive, block_name(track->channel, track->next_block++).text);
        }
    }
    const uint64_t last = MIN(dsl->samples - dsl->first_byte * 8, dsl->length * 8) - 1;
    uint8_t *last_byte = &bytes[last / 8];
    const uint8_t padding = *last_byte >> last % 8 & 1 ? 0xFF : 0;
    const uint8_t unused = (uint8_t)(0xFF << last % 8);
    *last_byte = (uint8_t)((*last_byte & ~unused) | (padding & unused));
    memset(last_byte + 1, padding, 2 * (size_t)CHANGE_BLOCK);
    track->busy_from = 0;
}

static bool refill(Capture *capture, Dsview *dsl) {
    dsl->first_byte += dsl->length;
    dsl->offset = 0;
    dsl->length = (size_t)MIN((dsl->samples + 7) / 8 - dsl->first_byte, BUFFER_SIZE);
    if (dsl->length == 0) {
        return false;
    }
    for (uint32_t i = 0; i < dsl->track_count; i++) {
        fill_track(capture, dsl, dsl->tracks[i]);
    }
    return !capture_failed(capture);
}

static void survey_word(const Capture *capture, const BitTrack *track, uint64_t first, uint64_t word, uint64_t edges) {
    for (; edges; edges &= edges - 1) {
        const uint32_t i = (uint32_t)__builtin_ctzll(edges);
        channel_survey(track->channel, sample_time(capture->period, first + i), word >> i & 1);
    }
}

/* After a word with no edge in any channel, moves on to the next that may have one. */
static void skip_idle_words(Dsview *dsl) {
    size_t next = dsl->length;
    for (uint32_t i = 0; i < dsl->track_count; i++) {
        BitTrack *track = dsl->tracks[i];
        if (track->busy_from < dsl->offset) {
            track->busy_from = dsl->offset;
            dsl->view.bytes = track->buffer + WORD_BYTES;
            const uint64_t changes = dsl->find(&dsl->view, &track->busy_from, dsl->length);
            if (changes) {
                track->busy_from += (size_t)__builtin_ctzll(changes) / WORD_BYTES * WORD_BYTES;
            }
        }
        next = MIN(next, track->busy_from);
    }
    dsl->offset = next;
}

static Event *take_word(const Capture *capture, Dsview *dsl, Event *out) {
    const uint64_t first = (dsl->first_byte + dsl->offset) * 8;
    uint64_t any_edges = 0;
    for (uint32_t i = 0; i < dsl->track_count; i++) {
        BitTrack *track = dsl->tracks[i];
        uint64_t word = 0;
        memcpy(&word, track->buffer + WORD_BYTES + dsl->offset, sizeof word);
        word = le64toh(word);
        uint64_t edges = word ^ (word << 1 | track->level);
        if (!edges) {
            continue;
        }
        track->level = word >> (WORD_SAMPLES - 1);
        any_edges |= edges;
        if (UNLIKELY(capture->options.survey)) {
            survey_word(capture, track, first, word, edges);
        }
        for (const Pins route = track->channel->route; edges; edges &= edges - 1) {
            dsl->flips[(uint32_t)__builtin_ctzll(edges)] ^= route;
        }
    }
    dsl->offset += WORD_BYTES;
    if (!any_edges) {
        skip_idle_words(dsl);
    }
    const double period = capture->period;
    Pins levels = dsl->levels;
    for (; any_edges; any_edges &= any_edges - 1) {
        const uint64_t i = (uint32_t)__builtin_ctzll(any_edges);
        levels ^= dsl->flips[i];
        dsl->flips[i] = 0;
        /* Field by field, since a whole event would first be cleared. */
        out->time = sample_time(period, first + i);
        out->levels = levels;
        out->floating = 0;
        out++;
    }
    dsl->levels = levels;
    return out;
}

static bool start(Capture *capture, Dsview *dsl) {
    add_tracks(capture, dsl);
    settle_length(capture, dsl);
    if (capture_failed(capture) || !dsl->track_count) {
        dsl->samples = 0;
    }
    if (!refill(capture, dsl)) {
        return false;
    }
    for (uint32_t i = 0; i < dsl->track_count; i++) {
        BitTrack *track = dsl->tracks[i];
        track->level = track->buffer[WORD_BYTES] & 1;
        dsl->levels |= track->level ? track->channel->route : 0;
        channel_survey(track->channel, 0, (uint8_t)track->level);
    }
    return true;
}

static size_t read_dsview(Capture *capture, Event *events, size_t room) {
    Dsview *dsl = capture->state;
    Event *out = events;
    if (!capture->reading && start(capture, dsl)) {
        *out++ = (Event){.levels = dsl->levels};
    }
    while (out + WORD_SAMPLES <= events + room && (dsl->offset < dsl->length || refill(capture, dsl))) {
        out = take_word(capture, dsl, out);
    }
    return (size_t)(out - events);
}

static double share_read(const Capture *capture) {
    const Dsview *dsl = capture->state;
    return dsl->samples ? MIN((double)dsl->first_byte * 8 / (double)dsl->samples, 1) : 0;
}

static void close_dsview(Capture *capture) {
    Dsview *dsl = capture->state;
    for (uint32_t i = 0; i < dsl->track_count; i++) {
        member_close(dsl->tracks[i]->member);
        free(dsl->tracks[i]);
    }
    archive_close(dsl->archive);
}

const Reader dsview_reader = {.open = open_dsview,
                              .read = read_dsview,
                              .progress = share_read,
                              .close = close_dsview,
                              .state_size = sizeof(Dsview)};
