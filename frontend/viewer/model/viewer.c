/* The window's life, and the passing of time. */
#include "frontend/viewer/model/acts.h"

#include <stdarg.h>
#include <string.h>

#define NOTICE_SECONDS 3.0
#define NOTICE_LETTERS_A_SECOND 25.0
#define IDLE_SECONDS 0.25
#define SLOW_FRAME_SECONDS 0.04

const char *view_name(ViewMode view) {
    static const char *const names[] = {[VIEW_LOOK] = "look",
                                        [VIEW_DOTS] = "dots",
                                        [VIEW_RAM] = "RAM",
                                        [VIEW_FRAME] = "frame",
                                        [VIEW_MENDED] = "mended"};
    return names[view];
}

void viewer_notice(Viewer *viewer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(viewer->notice, sizeof viewer->notice, format, arguments);
    va_end(arguments);
    viewer->notice_left = NOTICE_SECONDS + (double)strlen(viewer->notice) / NOTICE_LETTERS_A_SECOND;
    viewer->dirty = true;
}

static void open_subject(Viewer *viewer) {
    Request *request = &viewer->files.request;
    request->is_named = true;
    request->worst_case = options_ask_worst_case(&viewer->options);
    snprintf(request->path, sizeof request->path, "%s", viewer->options.subject);
    files_open(viewer, request);
}

Viewer *viewer_create(const Options *options, const char *program_folder) {
    Viewer *viewer = calloc(1, sizeof *viewer);
    if (!viewer) {
        return NULL;
    }
    viewer->options = *options;
    viewer->playhead.speed = SPEED_REAL_TIME;
    viewer->panel_only = options->panel_only;
    viewer->side.right_tab = TAB_COMMANDS;
    viewer_point_away(viewer);
    shelf_read_samples(&viewer->samples, program_folder);
    shelf_read_folder(&viewer->folder, ".");
    if (options->subject) {
        open_subject(viewer);
    }
    return viewer;
}

void viewer_free(Viewer *viewer) {
    files_close(viewer);
    shelf_free(&viewer->samples);
    shelf_free(&viewer->folder);
    image_free(&viewer->panel.flat);
    image_free(&viewer->panel.turned);
    free(viewer);
}

void viewer_tick(Viewer *viewer, double seconds) {
    if (viewer->notice_left > 0) {
        viewer->notice_left -= seconds;
        viewer->dirty |= viewer->notice_left <= 0;
    }
    files_tick(viewer, seconds);
    if (!viewer->files.shown) {
        return;
    }
    Recording *recording = &viewer->files.shown->recording;
    pthread_mutex_lock(&recording->lock);
    if (recording->count) {
        verdict_tick(viewer, seconds);
        playhead_tick(viewer, seconds);
    }
    pthread_mutex_unlock(&recording->lock);
}

double viewer_patience(const Viewer *viewer) {
    const Files *files = &viewer->files;
    const bool loading = files->shown && files->state == DOCUMENT_LOADING;
    const Playhead *playhead = &viewer->playhead;
    const bool is_streaming = loading && files->shown->is_live && playhead->following && playhead->idle < SECOND;
    if (viewer->dirty || is_streaming || (playhead->playing && playhead->time <= playhead->end)) {
        return 0;
    }
    /* A progress bar, a silent pipe and a blinking cursor need fewer frames. */
    if (files->arriving || loading || playhead->playing) {
        return SLOW_FRAME_SECONDS;
    }
    return viewer->options.watch || viewer->notice_left > 0 ? IDLE_SECONDS : -1;
}

ViewerStatus viewer_status(const Viewer *viewer) {
    const Files *files = &viewer->files;
    ViewerStatus status = {
        .quit = viewer->quit, .playing = viewer->playhead.playing, .dirty = viewer->dirty, .failures = files->failures};
    if (files->failed) {
        status.failure = files->failed->error.text;
    } else if (files->shown && files->state == DOCUMENT_FAILED) {
        status.failure = files->shown->error.text;
    }
    return status;
}

void viewer_enter(Viewer *viewer) {
    if (!viewer->files.shown || viewer->panel.knobs.contrast < 0) {
        return;
    }
    Recording *recording = &viewer->files.shown->recording;
    pthread_mutex_lock(&recording->lock);
    if (recording->count && cursor_seek(&viewer->cursor, recording, viewer->playhead.time, viewer->panel.knobs)) {
        viewer->machine = viewer->cursor.machine;
    } else {
        pthread_mutex_unlock(&recording->lock);
    }
}

void viewer_leave(Viewer *viewer) {
    if (viewer->machine) {
        viewer->machine = NULL;
        pthread_mutex_unlock(&viewer->files.shown->recording.lock);
    }
}

void viewer_do(Viewer *viewer, Act *act, int64_t value, bool needs_capture) {
    viewer->dirty = true;
    if (!act) {
        return;
    }
    viewer_enter(viewer);
    if (viewer->machine || !needs_capture) {
        act(viewer, value);
    }
    viewer_leave(viewer);
}

void viewer_title(const Viewer *viewer, char *text, size_t size) {
    const Files *files = &viewer->files;
    const Playhead *playhead = &viewer->playhead;
    text_copy(text, size, "Panelscope: ");
    if (files->shown) {
        char name[NAME_MAX + 1];
        COPY(name, document_name(files->shown));
        text_append(text, size, "%s, %s, ", name, view_name(viewer->panel.view));
    }
    if (files->failed) {
        text_append(text, size, "error");
    } else if (!files->shown) {
        text_append(text, size, files->arriving ? "loading" : "no capture");
    } else if (playhead->playing || playhead->following) {
        text_append(text, size, playhead->playing ? "playing" : "live");
    } else {
        text_append(text, size, "%s", moment_label(playhead->time).text);
    }
}
