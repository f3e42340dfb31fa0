/* Documents coming and going. */
#include "frontend/viewer/model/acts.h"

#include <string.h>
#include <sys/stat.h>

#define WATCH_SECONDS 0.2

static int64_t file_stamp(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return 0;
    }
    return status.st_mtim.tv_sec * (SECOND / NANOSECOND) + status.st_mtim.tv_nsec + status.st_size;
}

const Document *files_subject(const Files *files) {
    return files->failed ? files->failed : files->shown;
}

static bool is_shown_again(const Files *files, const Document *document) {
    return files->shown && strcmp(files->shown->request.path, document->request.path) == 0;
}

bool files_stale(const Files *files) {
    return files->failed && is_shown_again(files, files->failed);
}

void files_open(Viewer *viewer, const Request *request) {
    Files *files = &viewer->files;
    document_close(files->arriving);
    files->arriving = document_open(request, &viewer->options);
    files->read_stamp = files->seen_stamp = file_stamp(request->path);
    if (files->arriving) {
        files->request = files->arriving->request;
    } else {
        viewer_notice(viewer, "Out of memory");
    }
    viewer->choosing_file = false;
    viewer->dirty = true;
}

void files_open_plain(Viewer *viewer, const char *path, const char *module) {
    Request *request = &viewer->files.request;
    memset(request, 0, sizeof *request);
    snprintf(request->path, sizeof request->path, "%s", path);
    if (module) {
        request->has_hookup = true;
        COPY(request->hookup.module, module);
    }
    viewer->notice_left = 0; /* it was about what was on show before */
    files_open(viewer, request);
}

static bool can_read_again(Viewer *viewer) {
    const Document *subject = files_subject(&viewer->files);
    if (subject && subject->is_live) {
        viewer_notice(viewer, "A pipe cannot be read again");
    }
    return subject && !subject->is_live;
}

void act_reload(Viewer *viewer, int64_t value) {
    if (can_read_again(viewer)) {
        files_open(viewer, &viewer->files.request);
    }
}

/* The worst case takes a second chip, so a capture is read with it only once it has been asked for. */
void act_toggle_worst_case(Viewer *viewer, int64_t value) {
    Knobs *knobs = &viewer->panel.knobs;
    if (machine_view(viewer->machine).conditions->worst_case) {
        knobs->hides_worst_case = !knobs->hides_worst_case;
    } else if (can_read_again(viewer)) {
        viewer->files.request.worst_case = true;
        files_open(viewer, &viewer->files.request);
    }
}

void act_take_mended_wiring(Viewer *viewer, int64_t value) {
    Request *request = &viewer->files.request;
    if (viewer->report && can_read_again(viewer)) {
        APPEND(request->amendment, " %s", viewer->report->origin.mended_options);
        files_open(viewer, request);
    }
}

static void show_hookup(Files *files, const Hookup *hookup) {
    Error ignored;
    files->hookup = *hookup;
    if (!*hookup->module || !module_load(&files->hookup_module, hookup->module, &ignored)) {
        *files->hookup_module.id = '\0';
    }
}

void files_rewire(Viewer *viewer) {
    Files *files = &viewer->files;
    if (can_read_again(viewer)) {
        files->request.has_hookup = true;
        *files->request.wiring = *files->request.amendment = '\0';
        files->request.hookup = files->hookup;
        show_hookup(files, &files->request.hookup);
        files_open(viewer, &files->request);
    } else if (files_subject(files)) {
        show_hookup(files, &files_subject(files)->hookup);
    }
}

static void take_wiring_file(Viewer *viewer, const char *path) {
    Request *request = &viewer->files.request;
    if (can_read_again(viewer)) {
        snprintf(request->wiring, sizeof request->wiring, "%s", path);
        *request->amendment = '\0';
        files_open(viewer, request);
    }
}

void viewer_drop(Viewer *viewer, const char *path) {
    const char *extension = strrchr(path, '.');
    if (!extension || !text_same(extension, ".json")) {
        files_open_plain(viewer, path, NULL);
    } else if (!files_subject(&viewer->files)) {
        viewer_notice(viewer, "Open a capture first; a module or wiring file applies to the one on show");
    } else if (is_wiring_file(path)) {
        take_wiring_file(viewer, path);
    } else {
        snprintf(viewer->files.hookup.module, sizeof viewer->files.hookup.module, "%s", path);
        files_rewire(viewer);
    }
}

/* The menu and the spots point into the documents. */
static void set_failed(Viewer *viewer, Document *document) {
    document_close(viewer->files.failed);
    viewer->files.failed = document;
    viewer->menu.kind = MENU_NONE;
    viewer->focus = viewer->focus == FOCUS_MENU ? FOCUS_NONE : viewer->focus;
    viewer->scrolls[SCROLL_ERROR].offset = 0;
    viewer->spot_count = 0;
    viewer->pointer.held = (Spot){0};
    viewer->dirty = true;
}

void act_dismiss_failure(Viewer *viewer, int64_t value) {
    Files *files = &viewer->files;
    if (files->failed && files->shown && !files_stale(files)) {
        set_failed(viewer, NULL);
        files->request = files->shown->request;
        files->read_stamp = files->seen_stamp = file_stamp(files->request.path);
        show_hookup(files, &files->shown->hookup);
    }
}

/* All of this was made from the document. */
static void close_shown(Viewer *viewer) {
    Panel *panel = &viewer->panel;
    cursor_free(&viewer->cursor);
    cursor_free(&viewer->interim.tip);
    filter_free(&viewer->side.filter);
    renderer_free(panel->renderer);
    free(panel->sources);
    free(panel->sample);
    panel->renderer = NULL;
    panel->sources = NULL;
    panel->sample = NULL;
    viewer->report = NULL;
    viewer->interim.chunks_judged = 0;
    viewer->waves.evidence = (Evidence){0};
    viewer->waves.nearby.generation = viewer->waves.overview.generation = viewer->timeline.overview.generation = 0;
    document_close(viewer->files.shown);
    viewer->files.shown = NULL;
}

void files_close(Viewer *viewer) {
    document_close(viewer->files.arriving);
    document_close(viewer->files.failed);
    close_shown(viewer);
}

static void start_afresh(Viewer *viewer, const Document *document) {
    const bool following = document->is_live || viewer->options.paused;
    viewer->playhead = (Playhead){.speed = viewer->playhead.speed, .following = following, .playing = !following};
    viewer->panel.knobs = (Knobs){.contrast = -1};
    viewer->history.count = viewer->history.at = 0;
    viewer->waves.zoom = viewer->timeline.zoom = (Zoom){0};
    viewer->waves.split_data = viewer->side.unfolded = viewer->panel.chosen.exists = false;
    *viewer->side.query = '\0';
    for (Tab tab = 0; tab < TAB_COUNT; tab++) {
        viewer->scrolls[tab].offset = 0;
    }
    act_clear_markers(viewer, 0);
    act_zoom_panel(viewer, 0);
    act_choose_tab(viewer, TAB_FINDINGS);
}

static void show(Viewer *viewer, Document *document) {
    Files *files = &viewer->files;
    if (is_shown_again(files, document)) {
        viewer->playhead.following = !viewer->playhead.playing && viewer->playhead.time >= viewer->playhead.end;
    } else {
        start_afresh(viewer, document);
    }
    set_failed(viewer, NULL);
    close_shown(viewer);
    files->shown = document;
    files->state = DOCUMENT_LOADING;
}

static size_t chunk_count(Document *document) {
    pthread_mutex_lock(&document->recording.lock);
    const size_t count = document->recording.count;
    pthread_mutex_unlock(&document->recording.lock);
    return count;
}

/* A new reading of the same capture waits until it is whole, so that the playhead can stay where it is. */
static void take_arrival(Viewer *viewer) {
    Files *files = &viewer->files;
    Document *document = files->arriving;
    const DocumentState state = document->state;
    if (state == DOCUMENT_FAILED) {
        set_failed(viewer, document);
        files->failures++;
    } else if (state == DOCUMENT_READY || (chunk_count(document) && !is_shown_again(files, document))) {
        show(viewer, document);
    } else {
        viewer->dirty |= !document->is_live;
        return;
    }
    files->arriving = NULL;
    show_hookup(files, &document->hookup);
}

/* A file is read once it has stopped changing. */
static void watch_file(Viewer *viewer, double seconds) {
    Files *files = &viewer->files;
    files->watch_wait -= seconds;
    if (files->watch_wait > 0) {
        return;
    }
    const int64_t stamp = file_stamp(files->request.path);
    if (stamp && stamp != files->read_stamp && stamp == files->seen_stamp) {
        files_open(viewer, &files->request);
    }
    files->seen_stamp = stamp;
    files->watch_wait = WATCH_SECONDS;
}

void files_tick(Viewer *viewer, double seconds) {
    Files *files = &viewer->files;
    if (files->arriving) {
        take_arrival(viewer);
    }
    if (files->shown && files->state != files->shown->state) {
        files->state = files->shown->state;
        files->failures += files->state == DOCUMENT_FAILED;
        viewer->dirty = true;
    }
    const Document *subject = files_subject(files);
    if (viewer->options.watch && subject && !subject->is_live && !files->arriving) {
        watch_file(viewer, seconds);
    }
}
