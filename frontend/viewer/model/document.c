#include "frontend/viewer/model/document.h"

#include <string.h>
#include <sys/stat.h>

enum { WRITES_TO_JOIN_LATE = 200 };

/* A live capture cannot be read to its end to learn that it missed the start-up. */
static bool joined_late(const Replay *replay) {
    const Machine *machine = replay->panel->machine;
    return replay->options.live && !replay->earlier && !machine_view(machine).assumed_setup &&
           !machine_view(machine).decoding->saw_start &&
           machine_view(machine).traffic->accesses[ACCESS_COMMAND] +
                   machine_view(machine).traffic->accesses[ACCESS_WRITE] >
               WRITES_TO_JOIN_LATE;
}

static bool load_once(Document *document, bool *repeat) {
    Replay *replay = &document->session.replay;
    recording_clear(&document->recording);
    if (!replay_begin(replay, &document->error)) {
        return false;
    }
    for (Batch batch; !document->cancelled && replay_next(replay, &batch);) {
        if (!recording_append(&document->recording, replay->panel->machine, batch.events, batch.count)) {
            return fail(&document->error, "the capture is too long for the window; cut it with --at");
        }
        document->progress = batch.progress;
        if (joined_late(replay)) {
            replay->assume = *repeat = true;
            return true;
        }
    }
    return !document->cancelled && replay_finish(replay, repeat, &document->error);
}

static void *load(void *context) {
    Document *document = context;
    Session *session = &document->session;
    bool loaded = session_open(session, &document->options, &document->error);
    if (loaded) {
        session_announce_guess(session);
        session->panel->conditions.with_glass = true;
    }
    for (bool repeat = true; loaded && repeat;) {
        loaded = load_once(document, &repeat);
    }
    Report *report = loaded ? replay_gather(&session->replay) : NULL;
    if (report) {
        report_conclude(report);
        pthread_mutex_lock(&document->recording.lock);
        document->recording.end = report->end;
        pthread_mutex_unlock(&document->recording.lock);
    }
    document->report = report;
    document->state = report ? DOCUMENT_READY : DOCUMENT_FAILED;
    return NULL;
}

static bool is_pipe(const char *path) {
    struct stat status;
    return (strcmp(path, "-") == 0 ? fstat(0, &status) : stat(path, &status)) == 0 && !S_ISREG(status.st_mode) &&
           !S_ISDIR(status.st_mode);
}

Document *document_open(const Options *options, const char *path) {
    Document *document = calloc(1, sizeof *document);
    if (!document) {
        return NULL;
    }
    snprintf(document->path, sizeof document->path, "%s", path);
    document->options = *options;
    document->options.replay.trace = document->path;
    document->options.replay.live = is_pipe(path);
    document->options.replay.cancelled = &document->cancelled;
    recording_init(&document->recording);
    if (pthread_create(&document->thread, NULL, load, document) != 0) {
        free(document);
        return NULL;
    }
    return document;
}

void document_close(Document *document) {
    if (document) {
        document->cancelled = true;
        pthread_join(document->thread, NULL);
        recording_clear(&document->recording);
        pthread_mutex_destroy(&document->recording.lock);
        session_close(&document->session);
        free(document);
    }
}
