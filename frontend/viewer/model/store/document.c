#include "frontend/viewer/model/store/document.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WRITES_TO_JOIN_LATE = 200, MOST_SHORT_NAMES = 1000 };

/* A live capture cannot be read to its end to learn that it missed the start-up. */
static bool joined_late(const Replay *replay) {
    const MachineView view = machine_view(replay->panel->machine);
    const uint64_t writes = view.traffic->accesses[ACCESS_COMMAND] + view.traffic->accesses[ACCESS_WRITE];
    return replay->options.live && !replay->earlier && !view.assumed_setup && !view.decoding->saw_start &&
           writes > WRITES_TO_JOIN_LATE;
}

/* Nor to learn its sample period, on which the verdict so far depends. */
static bool found_finer_period(const Replay *replay) {
    const ReplayOptions *options = &replay->options;
    const double used = machine_view(replay->panel->machine).conditions->sampling.period;
    const bool is_given = options->exact || options->capture.rate > 0;
    return options->live && !is_given && replay->period > 0 && (used == 0 || replay->period < used - 1);
}

static bool load_once(Document *document, bool *repeat) {
    Replay *replay = &document->session.replay;
    recording_clear(&document->recording);
    if (!replay_begin(replay, &document->error)) {
        return false;
    }
    for (Batch batch; !document->cancelled && replay_next(replay, &batch);) {
        if (found_finer_period(replay)) {
            *repeat = true;
            return true;
        }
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

/* As a wiring would give it. That takes a search, which a simulator's many channels are spared. */
static char *channel_source(const Capture *capture, uint32_t channel) {
    Wiring wiring = {.wired = PIN_STROBE};
    char source[MAX_NAME];
    if (capture->channel_count > MOST_SHORT_NAMES) {
        return strdup(capture->channels[channel].name);
    }
    wiring.channel[lowest_bit(PIN_STROBE)] = channel;
    wiring_source(&wiring, capture, PIN_STROBE, source, sizeof source);
    return strdup(source);
}

static void copy_channels(Document *document, const Capture *capture) {
    document->channels = calloc(capture->channel_count + 1, sizeof *document->channels);
    for (uint32_t i = 0; document->channels && i < capture->channel_count; i++) {
        document->channels[document->channel_count] = channel_source(capture, i);
        document->channel_count += document->channels[document->channel_count] != NULL;
    }
}

/* The channels are needed most when the session has failed for want of a wiring. */
static void note_channels(Document *document) {
    if (document->session.replay.capture) {
        copy_channels(document, document->session.replay.capture);
        return;
    }
    Error ignored;
    Source *source = document->is_live ? NULL : source_open(document->request.path, &ignored);
    Capture *capture = source ? capture_open(source, &document->asked.options.replay.capture, &ignored) : NULL;
    if (capture) {
        copy_channels(document, capture);
    }
    capture_close(capture);
    source_close(source);
}

static bool open_session(Document *document) {
    Session *session = &document->session;
    const bool opened = session_open(session, &document->asked.options, &document->error);
    note_channels(document);
    if (!opened && document->request.has_hookup && *document->request.hookup.bus) {
        document->hookup = document->request.hookup;
        return false;
    }
    hookup_of_session(&document->hookup, session, &document->asked.options);
    if (opened) {
        session_announce_guess(session);
        session->panel->conditions.with_glass = true;
        document->policy = session->panel->policy;
        document->choice = session->replay.choice;
    }
    return opened;
}

static void *load(void *context) {
    Document *document = context;
    bool loaded = open_session(document);
    for (bool repeat = true; loaded && repeat;) {
        loaded = load_once(document, &repeat);
    }
    if (loaded && document->recording.count == 0) {
        loaded = fail(&document->error, "%s: the capture is empty", document->request.path);
    }
    Report *report = loaded ? replay_gather(&document->session.replay) : NULL;
    if (report) {
        report_conclude(report);
        recording_finish(&document->recording, report->end);
    } else if (loaded) {
        error_set(&document->error, "out of memory");
    }
    document->report = report;
    document->state = report ? DOCUMENT_READY : DOCUMENT_FAILED;
    return NULL;
}

static bool is_pipe(const char *path) {
    struct stat status;
    const int failed = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(path, &status);
    return !failed && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

Document *document_open(const Request *request, const Options *command_line) {
    Document *document = calloc(1, sizeof *document);
    if (!document) {
        return NULL;
    }
    document->request = *request;
    document->is_live = is_pipe(request->path);
    request_options(&document->request, command_line, &document->asked);
    document->asked.options.replay.live = document->is_live;
    document->asked.options.replay.cancelled = &document->cancelled;
    recording_init(&document->recording);
    if (pthread_create(&document->thread, NULL, load, document) != 0) {
        free(document);
        return NULL;
    }
    return document;
}

void document_close(Document *document) {
    if (!document) {
        return;
    }
    document->cancelled = true;
    pthread_join(document->thread, NULL);
    recording_clear(&document->recording);
    pthread_mutex_destroy(&document->recording.lock);
    session_close(&document->session);
    for (uint32_t i = 0; i < document->channel_count; i++) {
        free(document->channels[i]);
    }
    free(document->channels);
    free(document);
}

const char *document_name(const Document *document) {
    const char *path = document->request.path;
    const char *slash = strrchr(path, '/');
    if (strcmp(path, "-") == 0) {
        return "standard input";
    }
    return slash && slash[1] ? slash + 1 : path;
}
