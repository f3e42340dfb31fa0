/* Saleae Logic 2 binary export: a file of edge times for each channel, alone or in a folder. */
#include "emu/capture/grid.h"
#include "emu/capture/tracks.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Source *source;
    char path[1024];
    uint64_t version, segments, edges;
    Time segment_end;
    Change resumption; /* the start of a segment, held back behind the gap before it */
    bool resumes;
} EdgeTrack;

typedef struct {
    Tracks tracks;
    Grid grid;
    EdgeTrack of[MAX_TRACKS];
} SaleaeBinary;

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* Returns false for a file of another kind, which a folder may well hold. */
static bool add_track(Capture *capture, EdgeTrack *track, const char *path) {
    uint8_t header[24];
    if (!source_take(track->source, header, 16) || memcmp(header, "<SALEAE>", 8) != 0 ||
        little_endian(header + 12, 4) != 0) {
        return false;
    }
    track->version = little_endian(header + 8, 4);
    track->segments = 1;
    track->segment_end = TIME_NEVER;
    if (track->version == 1) {
        track->segments = source_take(track->source, header + 16, 8) ? little_endian(header + 16, 8) : 1;
    } else if (track->version != 0) {
        error_set(&capture->error, "%s: only versions 0 and 1 of the binary export are known; export CSV",
                  base_name(path));
    }
    char name[MAX_NAME];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(base_name(path), "."), base_name(path));
    return tracks_add_channel(capture, name);
}

static void open_folder(Capture *capture, SaleaeBinary *export) {
    struct dirent **entries = NULL;
    const int count = scandir(capture->source->path, &entries, NULL, versionsort);
    for (int i = 0; i < count; i++) {
        if (strcasestr(entries[i]->d_name, ".bin") && !capture_failed(capture)) {
            EdgeTrack *track = &export->of[MIN(capture->channel_count, MAX_TRACKS - 1)];
            if (track->source) {
                tracks_add_channel(capture, ""); /* refuses: the table is full */
            } else {
                snprintf(track->path, sizeof track->path, "%s/%s", capture->source->path, entries[i]->d_name);
                track->source = source_open(track->path, &capture->error);
                if (track->source && !add_track(capture, track, track->path)) {
                    source_close(track->source);
                    track->source = NULL;
                }
            }
        }
        free(entries[i]);
    }
    free(entries);
    if (capture->channel_count == 0 && !capture_failed(capture)) {
        error_set(&capture->error, "%s", count < 0 ? strerror(errno) : "the folder holds no Saleae digital_N.bin file");
    }
}

static bool open_export(Capture *capture) {
    SaleaeBinary *export = capture->state;
    capture->format = "Saleae binary export";
    capture->period_origin = PERIOD_INFERRED;
    if (capture->source->is_folder) {
        open_folder(capture, export);
    } else {
        export->of[0].source = capture->source;
        if (!add_track(capture, &export->of[0], capture->source->name) && !capture_failed(capture)) {
            error_set(&capture->error, "a Saleae file, but not a digital channel's binary export");
        }
    }
    return !capture_failed(capture);
}

static bool take_bytes(Capture *capture, uint32_t channel, uint8_t *bytes, size_t size) {
    Source *source = ((SaleaeBinary *)capture->state)->of[channel].source;
    const bool whole = source_take(source, bytes, size);
    if (!whole && *source->error.text) {
        error_set(&capture->error, "%s: %s", capture->channels[channel].name, source->error.text);
    } else if (!whole) {
        capture_truncate(capture, "%s ends before its last edge", capture->channels[channel].name);
    }
    return whole;
}

static bool convert_seconds(Capture *capture, uint32_t channel, const uint8_t *bytes, Time *time) {
    const double picoseconds = little_endian_double(bytes) * (double)SECOND;
    if (!(fabs(picoseconds) <= (double)TIME_LIMIT)) {
        return fail(&capture->error, "%s: a time lies beyond the limit of 11 days", capture->channels[channel].name);
    }
    *time = llround(picoseconds);
    return true;
}

static bool begin_segment(Capture *capture, uint32_t channel, EdgeTrack *track, Change *change) {
    uint8_t header[36];
    const size_t rate_size = track->version == 1 ? 8 : 0;
    const uint8_t *times = header + 4 + rate_size;
    if (!take_bytes(capture, channel, header, 28 + rate_size) ||
        !convert_seconds(capture, channel, times, &change->time) ||
        !convert_seconds(capture, channel, times + 8, &track->segment_end)) {
        return false;
    }
    const double rate = rate_size ? little_endian_double(header + 4) : 0;
    if (rate >= 1 && rate <= 1e12) {
        capture_state_rate(capture, rate);
    }
    change->level = little_endian(header, 4) != 0;
    track->edges = little_endian(times + 16, 8);
    track->segments--;
    capture->end = MAX(capture->end, track->segment_end);
    return true;
}

static bool end_at(Time time, Change *change) {
    *change = (Change){.time = time, .level = TRACK_ENDS};
    return true;
}

static bool next_segment(Capture *capture, uint32_t channel, EdgeTrack *track, Change *change) {
    const bool is_first = change->level == LEVEL_UNKNOWN;
    const Time last_end = MAX(change->time, track->segment_end);
    if (!track->segments) {
        return !is_first && end_at(last_end, change);
    }
    if (!begin_segment(capture, channel, track, &track->resumption)) {
        return end_at(last_end, change);
    }
    /* Segments that follow each other within a sample have lost nothing. */
    track->resumes = !is_first && (double)(track->resumption.time - last_end) > capture->period + 1;
    *change = track->resumes ? (Change){.time = last_end, .level = LEVEL_LOST} : track->resumption;
    return true;
}

static bool next_change(Capture *capture, uint32_t channel, Change *change) {
    EdgeTrack *track = &((SaleaeBinary *)capture->state)->of[channel];
    if (track->resumes) {
        track->resumes = false;
        *change = track->resumption;
        return true;
    }
    if (!track->edges) {
        return next_segment(capture, channel, track, change);
    }
    uint8_t bytes[8];
    if (!take_bytes(capture, channel, bytes, sizeof bytes)) {
        return end_at(change->time, change);
    }
    track->edges--;
    change->level = !change->level;
    return convert_seconds(capture, channel, bytes, &change->time);
}

static double progress_of(const Capture *capture, uint32_t channel) {
    return source_progress(((const SaleaeBinary *)capture->state)->of[channel].source);
}

static size_t read_export(Capture *capture, Event *events, size_t room) {
    SaleaeBinary *export = capture->state;
    Pins floating = capture->reading ? export->tracks.given.floating : ~0U;
    const size_t count = tracks_read(&export->tracks, capture, next_change, events, room);
    if (capture->period_origin == PERIOD_INFERRED) {
        /* A channel's beginning need not lie on the grid. */
        for (size_t i = 0; i < count; floating = events[i++].floating) {
            if (events[i].floating == floating) {
                grid_add(&export->grid, events[i].time, 1);
            }
        }
        capture->period = grid_period(&export->grid);
    }
    return count;
}

static double share_read(const Capture *capture) {
    return tracks_progress(&((const SaleaeBinary *)capture->state)->tracks, capture, progress_of);
}

static void close_export(Capture *capture) {
    SaleaeBinary *export = capture->state;
    for (size_t i = 0; i < MAX_TRACKS && capture->source->is_folder; i++) {
        source_close(export->of[i].source);
    }
}

const Reader saleae_binary_reader = {.open = open_export,
                                     .read = read_export,
                                     .progress = share_read,
                                     .close = close_export,
                                     .state_size = sizeof(SaleaeBinary)};
