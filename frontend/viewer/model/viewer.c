/* Documents coming and going, and the passing of time. */
#include "frontend/viewer/model/viewer.h"

#include "emu/machine/picture.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

#define NOTICE_SECONDS 4.0
#define WATCH_SECONDS 0.25
#define LOADING_SECONDS 0.03
enum { STEPS_AT_FULL_SPEED = 20 };

double viewer_speed(const Viewer *viewer) {
    static const double speeds[SPEED_COUNT] = {1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.25, 1, 4, 16, 0};
    return speeds[viewer->speed];
}

const char *viewer_view_name(ViewMode view) {
    static const char *const names[] = {"look", "dots", "RAM"};
    return names[view];
}

void viewer_notice(Viewer *viewer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(viewer->notice, sizeof viewer->notice, format, arguments);
    va_end(arguments);
    viewer->notice_left = NOTICE_SECONDS + (double)strlen(viewer->notice) / 30;
    viewer->dirty = true;
}

static int64_t file_stamp(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? status.st_mtim.tv_sec * 1000000000 + status.st_mtim.tv_nsec + status.st_size : 0;
}

void viewer_open(Viewer *viewer, const char *path) {
    viewer->keeps_time = viewer->document && strcmp(path, viewer->document->path) == 0;
    viewer->watched_stamp = viewer->changed_stamp = file_stamp(path);
    Document *next = document_open(&viewer->options, path);
    document_close(viewer->arriving);
    viewer->arriving = next;
    viewer->dirty = true;
}

Viewer *viewer_create(const Options *options) {
    Viewer *viewer = calloc(1, sizeof *viewer);
    if (viewer) {
        viewer->options = *options;
        viewer->speed = SPEED_REAL_TIME;
        viewer->panel_only = options->panel_only;
        viewer->contrast = -1;
        viewer->pointer_x = viewer->pointer_y = -1;
        viewer_open(viewer, options->subject);
    }
    return viewer;
}

/* Everything here points into the document's module. */
static void drop_document(Viewer *viewer) {
    cursor_free(&viewer->cursor);
    renderer_free(viewer->renderer);
    free(viewer->sources);
    document_close(viewer->document);
    viewer->renderer = NULL;
    viewer->sources = NULL;
    viewer->document = NULL;
    viewer->near.generation = 0;
}

void viewer_free(Viewer *viewer) {
    document_close(viewer->arriving);
    drop_document(viewer);
    image_free(&viewer->flat);
    free(viewer);
}

static size_t chunk_count(Document *document) {
    pthread_mutex_lock(&document->recording.lock);
    const size_t count = document->recording.count;
    pthread_mutex_unlock(&document->recording.lock);
    return count;
}

static void take_arrival(Viewer *viewer) {
    Document *arriving = viewer->arriving;
    const DocumentState state = arriving->state;
    if (state == DOCUMENT_FAILED && !viewer->ever_shown) {
        viewer->failure = arriving->error;
        viewer->quit = true;
    } else if (state == DOCUMENT_FAILED) {
        viewer_notice(viewer, "%s", arriving->error.text);
        document_close(arriving);
        viewer->arriving = NULL;
    } else if (chunk_count(arriving) && (state == DOCUMENT_READY || !viewer->keeps_time)) {
        const bool was_at_end = viewer->time >= viewer->end;
        drop_document(viewer);
        viewer->document = arriving;
        viewer->arriving = NULL;
        viewer->ever_shown = viewer->dirty = true;
        viewer->state_seen = DOCUMENT_LOADING;
        viewer->placed = viewer->keeps_time;
        viewer->following = viewer->keeps_time ? was_at_end : arriving->options.replay.live || viewer->options.paused;
        viewer->playing = viewer->keeps_time ? viewer->playing : !viewer->following;
    }
}

/* A file is read once it has stopped changing. */
static void watch_file(Viewer *viewer, double seconds) {
    viewer->watch_wait -= seconds;
    if (viewer->watch_wait > 0) {
        return;
    }
    const int64_t stamp = file_stamp(viewer->document->path);
    if (stamp && stamp != viewer->watched_stamp && stamp == viewer->changed_stamp) {
        viewer_open(viewer, viewer->document->path);
    }
    viewer->changed_stamp = stamp;
    viewer->watch_wait = WATCH_SECONDS * 0.8;
}

/* A few bytes at the usual speeds. */
bool viewer_backlight(const Viewer *viewer) {
    return machine_view(viewer->cursor.machine).backlight != viewer->backlight_flipped;
}

static void move_time(Viewer *viewer, const Recording *recording, double seconds, bool loading) {
    const Machine *first = recording->chunks[0].snapshot;
    const Time before = viewer->time;
    viewer->start = recording->chunks[0].first;
    viewer->capture_end = recording->end;
    viewer->end = MIN(recording->end + MAX(glass_settling_time(&machine_view(first).module->glass), 100 * MILLISECOND),
                      TIME_LIMIT);
    viewer->contrast = viewer->contrast < 0 ? machine_view(first).conditions->contrast : viewer->contrast;
    viewer->wave_span = viewer->wave_span ? viewer->wave_span : bus_traits(machine_view(first).bus->kind)->usual_span;
    if (!viewer->placed) {
        viewer->time = viewer->start;
        viewer->placed = true;
    }
    const Time passed = llround(fmin(seconds, 1) * (double)SECOND);
    if (viewer->following) {
        /* While a pipe stalls, the glass goes on settling. */
        const bool live = viewer->document->options.replay.live;
        viewer->time = live ? MAX(recording->end, viewer->time + passed) : viewer->end;
        viewer->following = loading || viewer->time < viewer->end;
    } else if (viewer->playing) {
        const double speed = viewer_speed(viewer);
        viewer->time +=
            speed > 0 ? llround((double)passed * speed) : (viewer->end - viewer->start) / STEPS_AT_FULL_SPEED;
        viewer->time = loading ? MIN(viewer->time, recording->end) : viewer->time;
        viewer->playing = loading || viewer->time < viewer->end;
        viewer->dirty = true;
    }
    viewer->time = CLAMP(viewer->time, viewer->start, viewer->end);
    viewer->dirty |= viewer->time != before || viewer->chunks_seen != recording->count;
    viewer->chunks_seen = recording->count;
}

void viewer_tick(Viewer *viewer, double seconds) {
    if (viewer->notice_left > 0) {
        viewer->notice_left -= seconds;
        viewer->dirty |= viewer->notice_left <= 0;
    }
    if (viewer->arriving) {
        viewer->dirty |= !viewer->arriving->options.replay.live;
        take_arrival(viewer);
    }
    Document *document = viewer->document;
    if (!document) {
        return;
    }
    const DocumentState state = document->state;
    if (state != viewer->state_seen) {
        viewer->state_seen = state;
        viewer->dirty = true;
    }
    pthread_mutex_lock(&document->recording.lock);
    if (document->recording.count) {
        move_time(viewer, &document->recording, seconds, state == DOCUMENT_LOADING);
    }
    pthread_mutex_unlock(&document->recording.lock);
    if (viewer->options.watch && !viewer->arriving && !document->options.replay.live) {
        watch_file(viewer, seconds);
    }
}

double viewer_patience(const Viewer *viewer) {
    if (viewer->playing || viewer->dirty || (viewer->following && viewer->time < viewer->end)) {
        return 0;
    }
    if (viewer->arriving || viewer->state_seen == DOCUMENT_LOADING) {
        return LOADING_SECONDS;
    }
    return viewer->options.watch || viewer->notice_left > 0 ? WATCH_SECONDS : -1;
}

bool viewer_enter(Viewer *viewer) {
    if (!viewer->document || !viewer->placed || viewer->contrast < 0) {
        return false;
    }
    Recording *recording = &viewer->document->recording;
    pthread_mutex_lock(&recording->lock);
    if (recording->count && cursor_seek(&viewer->cursor, recording, viewer->time, viewer->contrast)) {
        return true;
    }
    pthread_mutex_unlock(&recording->lock);
    return false;
}

void viewer_leave(Viewer *viewer) {
    pthread_mutex_unlock(&viewer->document->recording.lock);
}

void viewer_go_to(Viewer *viewer, Time time) {
    viewer->time = CLAMP(time, viewer->start, viewer->end);
    viewer->playing = viewer->following = false;
    viewer->dirty = true;
}

void viewer_title(const Viewer *viewer, char *text, size_t size) {
    const Document *document = viewer->document;
    if (!document) {
        snprintf(text, size, "Panelscope: loading");
        return;
    }
    char name[256];
    const char *slash = strrchr(document->path, '/');
    COPY(name, slash && slash[1] ? slash + 1 : document->path);
    const char *motion = viewer->playing ? "playing" : "live";
    const bool moving = viewer->playing || viewer->following;
    snprintf(text, size, "Panelscope: %s, %s, %s", name, viewer_view_name(viewer->view),
             moving ? motion : moment_label(viewer->time).text);
}
