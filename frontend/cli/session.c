#include "frontend/cli/commands.h"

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

static bool suggest_module(const ReplayOptions *options, Error *error) {
    enum { SHOWN = 5 };
    Ranking rankings[64];
    const size_t count = options->live ? 0 : rank_modules(options, rankings, COUNT_OF(rankings), error);
    if (count == 0) {
        if (!*error->text) {
            error_set(error, "name the display with --module ID; 'panelscope modules' lists them%s",
                      options->live || options->guess_pins
                          ? ""
                          : "\n  the channels' names fit none, but --guess-pins ranks them by the traffic alone");
        }
        return false;
    }
    error_set(error, "name the display with --module ID. Ranked by how well the capture decodes:");
    for (size_t i = 0; i < MIN(count, SHOWN) && (i == 0 || rankings[i].score > 0); i++) {
        APPEND(error->text, "\n  %-20s %-5s score %4.0f: %s commands known, %s faulty", rankings[i].id, rankings[i].bus,
               rankings[i].score, count_label(rankings[i].commands).text, count_label(rankings[i].faults).text);
    }
    APPEND(error->text,
           rankings->faults * 10 > rankings->commands ? "\nNone fits well; the nearest is --module %s"
                                                      : "\nTry --module %s",
           rankings->id);
    return false;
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
    if (!module) {
        return suggest_module(&replay, error);
    }
    session->module = module;
    return session_open_panel(&session->panel, module, options, error) &&
           replay_open(&session->replay, session->panel, &replay, error);
}

void session_announce_guess(const Session *session) {
    const Replay *replay = &session->replay;
    if (replay->guess.found) {
        char arguments[4096];
        wiring_arguments(&replay->wiring, replay->capture, arguments, sizeof arguments);
        fprintf(stderr, "Guessed wiring: %s\n", arguments);
        if (*replay->guess.doubt) {
            fprintf(stderr, "The guess is unsure: %s. Check it against your probes.\n", replay->guess.doubt);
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
