/* Saleae Logic 2 .sal: a ZIP with meta.json and, for each channel, blocks of run lengths. */
#include "emu/capture/archive.h"
#include "emu/capture/tracks.h"
#include "emu/module/fields.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITAL_TYPE = 100, SEEK_ENTRY_SIZE = 20 };

typedef struct {
    Member *member;
    size_t offset, length;
    bool exhausted;
    uint8_t bytes[16 * 1024];
} Cursor;

typedef struct {
    char file[128];
    uint64_t version, blocks;
    Cursor runs;
    Cursor scout; /* version 1 puts a block's starting level after its runs */
    uint64_t sample, run_bytes;
    uint64_t block_end;
    uint8_t level;
} RunTrack;

typedef struct {
    Archive *archive;
    double rate;
    Tracks tracks;
    RunTrack *of[MAX_TRACKS];
} Sal;

static uint64_t take(Cursor *cursor, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        if (cursor->offset == cursor->length) {
            cursor->offset = 0;
            cursor->length = member_read(cursor->member, cursor->bytes, sizeof cursor->bytes);
            if (cursor->length == 0) {
                cursor->exhausted = true;
                return 0;
            }
        }
        value |= (uint64_t)cursor->bytes[cursor->offset++] << 8 * i;
    }
    return value;
}

static void skip(Cursor *cursor, uint64_t count, size_t size) {
    for (; count > 0 && !cursor->exhausted; count--) {
        for (size_t i = 0; i < size; i++) {
            take(cursor, 1);
        }
    }
}

static bool read_file_header(Capture *capture, Sal *sal, RunTrack *track, Cursor *cursor) {
    cursor->member = member_open(sal->archive, track->file);
    if (!cursor->member) {
        return false;
    }
    const bool marked = take(cursor, 8) == little_endian((const uint8_t *)"<SALEAE>", 8);
    track->version = take(cursor, 4);
    if (!marked || take(cursor, 4) != DIGITAL_TYPE || track->version < 1 || track->version > 3) {
        return fail(&capture->error,
                    "member %s is of a kind that Saleae has not described; in Logic 2 use "
                    "File > Export Data, as CSV or binary",
                    track->file);
    }
    take(cursor, 1);
    const uint64_t bits = take(cursor, 8);
    double rate = 0;
    memcpy(&rate, &bits, sizeof rate);
    if (!(rate >= 1 && rate <= 1e12) || (sal->rate > 0 && sal->rate != rate)) {
        return fail(&capture->error, "member %s has a wrong sample rate", track->file);
    }
    sal->rate = rate;
    capture_count_samples(capture, rate);
    skip(cursor, 2, 8);
    for (int trim = 0; trim < 2; trim++) {
        skip(cursor, take(cursor, 1) != 0, 8);
    }
    track->blocks = take(cursor, 8);
    return true;
}

static double channel_number(const cJSON *entry) {
    const cJSON *number = cJSON_GetObjectItem(entry, "deviceChannel");
    return cJSON_GetNumberValue(number ? number : cJSON_GetObjectItem(entry, "index"));
}

static bool is_digital(const cJSON *entry) {
    const char *type = cJSON_GetStringValue(cJSON_GetObjectItem(entry, "type"));
    return type && strcmp(type, "Digital") == 0;
}

static const char *row_name(const cJSON *meta, double number) {
    const cJSON *row = NULL;
    cJSON_ArrayForEach(row, cJSON_GetObjectItem(cJSON_GetObjectItem(meta, "data"), "rowsSettings")) {
        const cJSON *channel = cJSON_GetObjectItem(row, "channel");
        channel = channel ? channel : row;
        if (is_digital(channel) && channel_number(channel) == number) {
            return cJSON_GetStringValue(cJSON_GetObjectItem(row, "name"));
        }
    }
    return NULL;
}

static void add_track(Capture *capture, Sal *sal, const cJSON *meta, const cJSON *entry) {
    const char *file = cJSON_GetStringValue(cJSON_GetObjectItem(entry, "file"));
    const char *name = row_name(meta, channel_number(entry));
    char numbered[48];
    snprintf(numbered, sizeof numbered, "Channel %g", channel_number(entry));
    if (!file || !tracks_add_channel(capture, name ? name : numbered)) {
        return;
    }
    if (channel_number(entry) >= 0 && channel_number(entry) < MAX_CHANNELS) {
        capture->channels[capture->channel_count - 1].number = (uint32_t)channel_number(entry);
    }
    RunTrack *track = sal->of[capture->channel_count - 1] = calloc(1, sizeof *track);
    if (!track) {
        error_set(&capture->error, "out of memory");
        return;
    }
    COPY(track->file, text_starts(file, "./") ? file + 2 : file);
    if (read_file_header(capture, sal, track, &track->runs) && track->version == 1) {
        read_file_header(capture, sal, track, &track->scout);
    }
}

static bool open_sal(Capture *capture) {
    Sal *sal = capture->state;
    capture->format = "Saleae .sal";
    sal->archive = archive_open(capture->source, &capture->error);
    char *text = sal->archive ? archive_text(sal->archive, "meta.json") : NULL;
    cJSON *meta = text ? json_parse_object(text, &capture->error) : NULL;
    if (text && !meta) {
        error_locate(&capture->error, "member meta.json");
    }
    const cJSON *entry = NULL;
    cJSON_ArrayForEach(entry, cJSON_GetObjectItem(meta, "binData")) {
        if (is_digital(entry) && !capture_failed(capture)) {
            add_track(capture, sal, meta, entry);
        }
    }
    hints_from_saleae(capture, cJSON_GetObjectItem(cJSON_GetObjectItem(meta, "data"), "analyzers"));
    cJSON_Delete(meta);
    free(text);
    return !capture_failed(capture);
}

static uint8_t scout_level(Cursor *scout) {
    skip(scout, 5, 8);
    skip(scout, take(scout, 8), 1);
    const uint64_t entries = take(scout, 8);
    skip(scout, 2, 8);
    const uint8_t level = take(scout, 4) != 0;
    skip(scout, entries - 1, SEEK_ENTRY_SIZE);
    return level;
}

static bool begin_block(Capture *capture, RunTrack *track) {
    Cursor *runs = &track->runs;
    track->blocks--;
    track->sample = take(runs, 8);
    const uint64_t end = track->block_end = take(runs, 8);
    skip(runs, track->version == 1 ? 3 : 0, 8);
    track->level = track->version == 1 ? scout_level(&track->scout) : take(runs, 2) != 0;
    track->run_bytes = take(runs, 8);
    if (runs->exhausted || track->scout.exhausted || !capture_check_sample(capture, MAX(track->sample, end))) {
        return false;
    }
    capture->end = MAX(capture->end, sample_time(capture->period, end));
    return true;
}

static uint64_t take_run(RunTrack *track) {
    uint64_t byte = take(&track->runs, 1);
    uint64_t number = byte & 0x3F;
    track->run_bytes--;
    for (bool more = byte & 0x40; more && track->run_bytes; more = byte & 0x80, track->run_bytes--) {
        byte = take(&track->runs, 1);
        number = number << 7 | (byte & 0x7F);
    }
    if (track->run_bytes == 0 && track->version == 1) {
        skip(&track->runs, take(&track->runs, 8), SEEK_ENTRY_SIZE);
    }
    return number + 1;
}

/* Gives the moment up to which a channel is known, with what follows it. */
static bool stop_at(Capture *capture, uint64_t sample, uint8_t level, Change *change) {
    if (level == TRACK_ENDS) {
        sample -= sample > 0;
    }
    if (!capture_check_sample(capture, sample)) {
        return false;
    }
    *change = (Change){.time = MAX(change->time, sample_time(capture->period, sample)), .level = level};
    return true;
}

static bool next_change(Capture *capture, uint32_t channel, Change *change) {
    RunTrack *track = ((Sal *)capture->state)->of[channel];
    while (track->run_bytes || track->blocks) {
        const uint64_t known_to = track->sample;
        const uint64_t last_end = track->block_end;
        const bool begins = !track->run_bytes;
        const bool readable = !begins || begin_block(capture, track);
        if (begins && readable && track->sample > last_end && change->level < LEVEL_UNKNOWN) {
            return stop_at(capture, last_end, LEVEL_LOST, change);
        }
        if (readable && !track->run_bytes) {
            continue;
        }
        const uint64_t sample = track->sample;
        const uint8_t level = track->level;
        if (readable) {
            track->sample += take_run(track);
            track->level = !level;
        }
        if (!readable || track->runs.exhausted) {
            capture_truncate(capture, "member %s ends early", track->file);
            return stop_at(capture, known_to, TRACK_ENDS, change);
        }
        if (level != change->level) {
            *change = (Change){.time = sample_time(capture->period, MIN(sample, track->block_end)), .level = level};
            return true;
        }
    }
    return false;
}

static double progress_of(const Capture *capture, uint32_t channel) {
    return member_progress(((const Sal *)capture->state)->of[channel]->runs.member);
}

static size_t read_sal(Capture *capture, Event *events, size_t room) {
    return tracks_read(&((Sal *)capture->state)->tracks, capture, next_change, events, room);
}

static double share_read(const Capture *capture) {
    return tracks_progress(&((const Sal *)capture->state)->tracks, capture, progress_of);
}

static void close_sal(Capture *capture) {
    Sal *sal = capture->state;
    for (size_t i = 0; i < MAX_TRACKS && sal->of[i]; i++) {
        member_close(sal->of[i]->runs.member);
        member_close(sal->of[i]->scout.member);
        free(sal->of[i]);
    }
    archive_close(sal->archive);
}

const Reader sal_reader = {
    .open = open_sal, .read = read_sal, .progress = share_read, .close = close_sal, .state_size = sizeof(Sal)};
