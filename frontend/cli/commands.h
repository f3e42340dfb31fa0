/* The commands of `panelscope`, and the steps that they share. Each command returns its exit status. */
#ifndef FRONTEND_CLI_COMMANDS_H
#define FRONTEND_CLI_COMMANDS_H

#include "frontend/cli/options.h"

#include <cjson/cJSON.h>

int command_replay(Options *options);
int command_view(Options *options);
int command_decode(Options *options);
int command_info(Options *options);
int command_modules(Options *options);
int command_explain(Options *options);

/* A capture opened on a panel as the options say. */
typedef struct {
    const char *module; /* as the user named it, or as it was worked out */
    Choice choice;
    ps_panel *panel;
    Replay replay;
    cJSON *saved_wiring;
    char saved_pins[PIN_BITS][MAX_NAME];
} Session;

/* Call session_close() whatever the result. */
bool session_open(Session *session, const Options *options, Error *error);
void session_close(Session *session);
/* Opens the module and applies the settings. */
bool session_open_panel(ps_panel **panel, const char *module, const Options *options, Error *error);
/* Tells on standard error what --guess-pins chose. */
void session_announce_guess(const Session *session);
/* By its keys, which tell it from a module file. */
bool is_wiring_file(const char *path);
bool wiring_file_read(Session *session, const char *path, const char **module, ReplayOptions *options, Error *error);
bool wiring_file_write(const Session *session, const char *path, Error *error);

/* Refuses outputs that cannot be written or would overwrite an input, before the work begins. */
bool deliver_check(const Options *options, Error *error);
/* Compares with --expect, concludes the report, and writes the outputs that need only the final state. */
bool deliver_results(const Options *options, ps_panel *panel, Report *report, Error *error);
/* Whether the picture depends on the glass's history, which costs time to compute. */
bool deliver_needs_glass(const Options *options);
bool deliver_wants_second_pass(const Options *options);
/* Writes the outputs that watch a run. The report must be of the same run. */
bool deliver_second_pass(const Options *options, Replay *replay, const Report *report, Error *error);
/* Prints the screen and the summary, and returns the exit status. */
int deliver_summary(const Options *options, const Report *report);

/* A progress line, if standard error is a terminal and the run is long. 1 clears it. */
void show_progress(double share);

#endif
