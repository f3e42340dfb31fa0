#include "frontend/cli/commands.h"

#include "emu/replay/identify.h"

#include <string.h>
#include <time.h>
#include <unistd.h>

void show_progress(double share) {
    enum { PATIENCE_MS = 500, REFRESH_MS = 100 };
    static int64_t due;
    static bool shown;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const int64_t milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1000000;
    if (share >= 1) {
        fputs(shown ? "\r\033[K" : "", stderr);
        shown = false;
    } else if (due == 0) {
        due = isatty(STDERR_FILENO) ? milliseconds + PATIENCE_MS : INT64_MAX;
    } else if (milliseconds >= due) {
        fprintf(stderr, share > 0 ? "\rreading %3.0f%%" : "\rreading", 100 * share);
        due = milliseconds + REFRESH_MS;
        shown = true;
    }
}

static const char *setting_value(const Options *options, const char *name) {
    const char *value = NULL;
    for (const Setting *setting = options->settings; setting < options->settings + options->setting_count; setting++) {
        if (strcmp(setting->name, name) == 0) {
            value = setting->value;
        }
    }
    return value;
}

/* A start-up capture tells more about the chip than the capture that follows it. A pipe can be opened only once, so
 * the replay takes the trace's source over. */
static bool choose_module(Session *session, const Options *options, ReplayOptions *replay, Error *error) {
    ReplayOptions searched = *replay;
    if (replay->init) {
        searched.stop = TIME_FOREVER;
    }
    Source *source = source_open(replay->init ? replay->init : replay->trace, error);
    if (!source) {
        return false;
    }
    source->cancelled = replay->cancelled;
    const bool found =
        identify_module(source, &searched, setting_value(options, "i2c-address"), &session->choice, error);
    if (found && !replay->init) {
        replay->source = source;
    } else {
        source_close(source);
    }
    replay->choice = &session->choice;
    return found;
}

bool session_open_panel(ps_panel **panel, const char *module, const Options *options, Error *error) {
    if (panel_open(module, panel) != PS_OK) {
        return fail(error, "%s", *panel ? ps_error(*panel) : "out of memory");
    }
    for (const Setting *setting = options->settings; setting < options->settings + options->setting_count; setting++) {
        if (ps_configure(*panel, setting->name, setting->value) != PS_OK) {
            return fail(error, "--%s: %s", setting->name, ps_error(*panel));
        }
    }
    return true;
}

bool session_open(Session *session, const Options *options, Error *error) {
    ReplayOptions replay = options->replay;
    const char *module = options->module;
    memset(session, 0, sizeof *session);
    *error->text = '\0';
    if (options->wiring && !wiring_file_read(session, options->wiring, &module, &replay, error)) {
        return false;
    }
    if (strcmp(replay.trace, "-") == 0 && isatty(STDIN_FILENO)) {
        return fail(error, "standard input is a terminal; pipe a capture in, or name a file");
    }
    if (!module && !choose_module(session, options, &replay, error)) {
        return false;
    }
    session->module = module ? module : session->choice.module;
    if (!session_open_panel(&session->panel, session->module, options, error)) {
        source_close(replay.source);
        return false;
    }
    return replay_open(&session->replay, session->panel, &replay, error);
}

void session_announce_guess(const Session *session) {
    const Replay *replay = &session->replay;
    char doubt[200];
    if (wiring_tie_doubt(&replay->wiring, replay->capture, doubt, sizeof doubt)) {
        fprintf(stderr, "%s\n", doubt);
    }
    if (replay->choice.pins_guessed && !replay->choice.module_chosen) {
        char arguments[4096];
        wiring_arguments(&replay->wiring, replay->capture, arguments, sizeof arguments);
        fprintf(stderr, "Guessed wiring: %s\n", arguments);
        if (replay->choice.doubt != UNSURE_OF_NOTHING) {
            fprintf(stderr, "The guess is unsure: %s. Check it against your probes.\n", replay->choice.why_unsure);
        }
    }
}

void session_close(Session *session) {
    replay_close(&session->replay);
    ps_close(session->panel);
    cJSON_Delete(session->saved_wiring);
    session->panel = NULL;
    session->saved_wiring = NULL;
}
