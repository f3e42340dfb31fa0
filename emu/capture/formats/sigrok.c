/* sigrok .sr, versions 1 and 2: a ZIP of raw samples, each `unitsize` bytes. */
#include "emu/capture/archive.h"
#include "emu/capture/capture.h"
#include "emu/capture/changes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_UNIT = 32, BUFFER_SIZE = 96 * 1024 };

typedef struct {
    Archive *archive;
    Member *member;
    char base[128];
    bool single_member;
    uint64_t members, next_member;

    uint32_t bit_of[LARGEST_UNIT * 8]; /* by channel */
    Pins pins_of[LARGEST_UNIT][256];   /* by a byte's place in the sample, and its value */
    Samples samples;
    ChangeFinder *find;
    uint64_t first_sample; /* of the buffer */
    size_t offset, length;
    uint8_t buffer[LARGEST_UNIT + BUFFER_SIZE + CHANGE_BLOCK];
} Sigrok;

static bool read_metadata(Capture *capture, Sigrok *sr, const char *text) {
    char value[MAX_NAME];
    if (!ini_value(text, "capturefile", sr->base, sizeof sr->base) ||
        !ini_value(text, "unitsize", value, sizeof value)) {
        return fail(&capture->error,
                    "member metadata: no logic channel was saved (capturefile or unitsize is missing)");
    }
    sr->samples.unit = strtoul(value, NULL, 10);
    if (sr->samples.unit < 1 || sr->samples.unit > LARGEST_UNIT) {
        return fail(&capture->error, "member metadata: unitsize %s is outside the limit of 1 to %d", value,
                    LARGEST_UNIT);
    }
    double rate = 0;
    long double number = 0;
    const bool is_stated =
        ini_value(text, "samplerate", value, sizeof value) && scan_number(value, &number) && number != 0;
    if (is_stated && !parse_rate(value, &rate) && capture->options.rate <= 0) {
        return fail(&capture->error, "member metadata: '%s' is not a sample rate; give one with --sample-rate", value);
    }
    capture_count_samples(capture, rate);
    for (uint32_t bit = 0; bit < sr->samples.unit * 8 && !capture_failed(capture); bit++) {
        char key[24];
        snprintf(key, sizeof key, "probe%u", bit + 1);
        if (ini_value(text, key, value, sizeof value)) {
            sr->bit_of[capture->channel_count] = bit;
            capture_add_channel(capture, value);
        }
    }
    return !capture_failed(capture);
}

static bool open_sigrok(Capture *capture) {
    Sigrok *sr = capture->state;
    capture->format = "sigrok .sr";
    sr->archive = archive_open(capture->source, &capture->error);
    char *version = sr->archive && archive_has(sr->archive, "version") ? archive_text(sr->archive, "version") : NULL;
    if (version && *version != '1' && *version != '2') {
        error_set(&capture->error, "member version: only versions 1 and 2 of the .sr format are known");
    }
    char *metadata = capture_failed(capture) ? NULL : archive_text(sr->archive, "metadata");
    if (metadata && read_metadata(capture, sr, metadata)) {
        char prefix[sizeof sr->base + 1];
        snprintf(prefix, sizeof prefix, "%s-", sr->base);
        sr->single_member = archive_has(sr->archive, sr->base);
        sr->members = sr->single_member ? 1 : archive_count(sr->archive, prefix);
    }
    free(version);
    free(metadata);
    return !capture_failed(capture);
}

static void prepare_routes(Capture *capture, Sigrok *sr) {
    const size_t unit = sr->samples.unit;
    uint8_t watched[LARGEST_UNIT] = {0};
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const uint32_t bit = sr->bit_of[i];
        watched[bit / 8] |= (uint8_t)((capture->channels[i].route || capture->options.survey) << bit % 8);
        for (uint32_t value = 0; value < 256; value++) {
            sr->pins_of[bit / 8][value] |= value >> bit % 8 & 1 ? capture->channels[i].route : 0;
        }
    }
    for (size_t i = 0; i < CHANGE_BLOCK; i++) {
        sr->samples.watched[i] = CHANGE_BLOCK % unit ? 0xFF : watched[i % unit];
    }
    sr->samples.bytes = sr->buffer + LARGEST_UNIT;
    sr->find = change_finder(capture->options.portable);
}

static bool open_next_member(Capture *capture, Sigrok *sr) {
    member_close(sr->member);
    sr->member = NULL;
    if (sr->next_member == sr->members || capture_failed(capture)) {
        return false;
    }
    char name[sizeof sr->base + 24];
    snprintf(name, sizeof name, sr->single_member ? "%s" : "%s-%llu", sr->base, (unsigned long long)++sr->next_member);
    if (!archive_has(sr->archive, name)) {
        capture_truncate(capture, "member %s is missing", name);
        sr->next_member = sr->members;
        return false;
    }
    sr->member = member_open(sr->archive, name);
    return sr->member;
}

/* The last sample stays in front of the new ones, to be compared with. */
static bool refill(Capture *capture, Sigrok *sr) {
    const size_t unit = sr->samples.unit;
    const size_t room = BUFFER_SIZE / unit * unit;
    uint8_t *bytes = sr->buffer + LARGEST_UNIT;
    memmove(bytes - unit, bytes + sr->length - unit, unit);
    sr->first_sample += sr->length / unit;
    size_t length = 0;
    do {
        length += sr->member ? member_read(sr->member, bytes + length, room - length) : 0;
    } while (length < room && open_next_member(capture, sr));
    if (length % unit) {
        capture_truncate(capture, "the last sample is incomplete");
    }
    sr->offset = 0;
    sr->length = length / unit * unit;
    const uint64_t end = sr->first_sample + sr->length / unit;
    if (end && capture_check_sample(capture, end)) {
        capture->end = sample_time(capture->period, end - 1);
    }
    return sr->length && !capture_failed(capture);
}

static Event event_at(Capture *capture, const Sigrok *sr, size_t sample) {
    const uint8_t *bytes = sr->samples.bytes + sample * sr->samples.unit;
    Event event = {sample_time(capture->period, sr->first_sample + sample), 0, 0};
    for (size_t i = 0; i < sr->samples.unit; i++) {
        event.levels |= sr->pins_of[i][bytes[i]];
    }
    for (uint32_t i = 0; capture->options.survey && i < capture->channel_count; i++) {
        channel_survey(&capture->channels[i], event.time, bytes[sr->bit_of[i] / 8] >> sr->bit_of[i] % 8 & 1);
    }
    return event;
}

static Event *emit_any(Capture *capture, const Sigrok *sr, uint64_t changes, Event *out) {
    const uint32_t unit = (uint32_t)sr->samples.unit;
    for (uint32_t last = UINT32_MAX; changes; changes &= changes - 1) {
        const uint32_t sample = ((uint32_t)sr->offset + (uint32_t)__builtin_ctzll(changes)) / unit;
        if (sample != last) {
            *out++ = event_at(capture, sr, sample);
        }
        last = sample;
    }
    return out;
}

/* The usual case of eight channels. */
static Event *emit_bytes(const Sigrok *sr, double period, uint64_t changes, Event *out) {
    const uint8_t *bytes = sr->samples.bytes + sr->offset;
    const uint64_t first = sr->first_sample + sr->offset;
    for (; changes; changes &= changes - 1) {
        const uint32_t i = (uint32_t)__builtin_ctzll(changes);
        *out++ = (Event){sample_time(period, first + i), sr->pins_of[0][bytes[i]], 0};
    }
    return out;
}

static size_t read_sigrok(Capture *capture, Event *events, size_t room) {
    Sigrok *sr = capture->state;
    Event *out = events;
    if (!capture->reading) {
        prepare_routes(capture, sr);
        if (!refill(capture, sr)) {
            return 0;
        }
        memcpy(sr->buffer + LARGEST_UNIT - sr->samples.unit, sr->samples.bytes, sr->samples.unit);
        *out++ = event_at(capture, sr, 0);
    }
    const bool plain = sr->samples.unit == 1 && !capture->options.survey;
    while (out + CHANGE_BLOCK <= events + room) {
        uint64_t changes = sr->find(&sr->samples, &sr->offset, sr->length);
        if (sr->offset >= sr->length) {
            if (!refill(capture, sr)) {
                break;
            }
            continue;
        }
        if (sr->length - sr->offset < CHANGE_BLOCK) {
            changes &= (UINT64_C(1) << (sr->length - sr->offset)) - 1;
        }
        out = plain ? emit_bytes(sr, capture->period, changes, out) : emit_any(capture, sr, changes, out);
        sr->offset += CHANGE_BLOCK;
    }
    return (size_t)(out - events);
}

static double share_read(const Capture *capture) {
    const Sigrok *sr = capture->state;
    return sr->next_member ? (double)(sr->next_member - 1) / (double)sr->members : 0;
}

static void close_sigrok(Capture *capture) {
    Sigrok *sr = capture->state;
    member_close(sr->member);
    archive_close(sr->archive);
}

const Reader sigrok_reader = {.open = open_sigrok,
                              .read = read_sigrok,
                              .progress = share_read,
                              .close = close_sigrok,
                              .state_size = sizeof(Sigrok)};
