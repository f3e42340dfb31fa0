#include "frontend/cli/commands.h"

static int replay_and_deliver(Session *session, const Options *options, Error *error) {
    const char *wiring = options->outputs[OUTPUT_WIRING];
    session_announce_guess(session);
    session->panel->conditions.with_glass = deliver_needs_glass(options);
    const bool ran = replay_run(&session->replay, NULL, error);
    show_progress(1);
    if (!ran) {
        return EXIT_TROUBLE;
    }
    Report *report = replay_gather(&session->replay);
    if (!report) {
        error_set(error, "out of memory");
        return EXIT_TROUBLE;
    }
    const bool delivered =
        deliver_results(options, session->panel, report, error) &&
        (!wiring || wiring_file_write(session, wiring, error)) &&
        (!deliver_wants_second_pass(options) || deliver_second_pass(options, &session->replay, report, error));
    show_progress(1);
    return delivered ? deliver_summary(options, report) : EXIT_TROUBLE;
}

int command_replay(Options *options) {
    Session session = {0};
    Error error;
    options->replay.progress = show_progress;
    const bool opened = deliver_check(options, &error) && session_open(&session, options, &error);
    const int status = opened ? replay_and_deliver(&session, options, &error) : EXIT_TROUBLE;
    session_close(&session);
    return status == EXIT_TROUBLE ? complain("%s", error.text) : status;
}
