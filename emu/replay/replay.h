/* Runs a capture through a panel.
 *
 * Some facts must be known before the first event but show only later: an inferred sample period, and whether the
 * capture includes start-up. They are taken from the capture's opening, and the rare run that contradicts them is
 * repeated. */
#ifndef EMU_REPLAY_REPLAY_H
#define EMU_REPLAY_REPLAY_H

#include "emu/api/panel.h"
#include "emu/capture/stream.h"
#include "emu/replay/choice.h"
#include "emu/scope/scope.h"

enum { MAX_PIN_CHOICES = 96 };

typedef struct {
    const char *trace;
    Source *source;       /* the trace, if it is open already; the replay takes it over */
    const Choice *choice; /* what has been worked out already, or NULL */
    const char *init;     /* a start-up capture to replay first */
    const char *bus;
    const char *pins[MAX_PIN_CHOICES];
    uint32_t pin_count;
    const char *wiring_file; /* that the first `pins_from_file` of the pins came from */
    uint32_t pins_from_file;
    bool guess_pins;
    bool assume_setup;
    bool exact; /* the times are exact, whatever the file says */
    bool live;  /* do not wait to see the opening */
    bool single_thread;
    CaptureOptions capture;
    Time glitch;
    Time stop; /* TIME_FOREVER runs to the end */
    void (*progress)(double share);
    const atomic_bool *cancelled; /* may be set from another thread to end a wait on a pipe */
} ReplayOptions;

typedef struct {
    Time chatter_start, chatter_end; /* equal if there is none */
    uint64_t chatter_edges;
    uint32_t skip_edges; /* UINT32_MAX if the events do not tell */
} Opening;

typedef struct {
    ps_panel *panel;
    ReplayOptions options;
    Source *source;
    Capture *capture;
    Stream *stream;
    Scope *scope; /* NULL unless the pins have voltages */
    Wiring wiring;
    Choice choice;
    Image mended; /* the picture without the mistake that a trial found */
    Opening opening;
    Time check_from;
    double period; /* the file's own, as far as known */
    bool assume;
    Machine *earlier; /* after the start-up capture */
    Report *earlier_report;
    bool stopped; /* at options.stop, with more to come */
    Time end;
} Replay;

/* Lets a caller watch a run. `feed` replaces ps_feed(), to do something between events. */
typedef struct {
    Observer observer;
    TimingListener listener;
    void (*feed)(void *context, ps_panel *panel, const Event *events, size_t count);
} Taps;

ReplayOptions replay_defaults(void);
/* Sets the error for one of the options' pins, with the place where it was given. */
void replay_blame_pin(const ReplayOptions *options, uint32_t index, const Error *cause, Error *error);
/* Opens and wires the capture. Call replay_close() whatever the result. */
bool replay_open(Replay *replay, ps_panel *panel, const ReplayOptions *options, Error *error);
/* Runs to the end. A run with taps must follow one without, so that it is not repeated. */
bool replay_run(Replay *replay, const Taps *taps, Error *error);
/* The report of the last run, not yet concluded. */
Report *replay_gather(Replay *replay);
void replay_close(Replay *replay);

/* The steps of replay_run(), for a caller with a loop of its own. */
bool replay_begin(Replay *replay, Error *error);
bool replay_next(Replay *replay, Batch *batch);
bool replay_finish(Replay *replay, bool *repeat, Error *error);

/* ---- Between the files of this folder ---- */

/* Opens the capture afresh, ending any stream. */
bool replay_reopen(Replay *replay, Error *error);
/* Copies up to `room` events from the start, as wired. */
size_t replay_read_opening(Replay *replay, const Wiring *wiring, Event *events, size_t room, Error *error);
bool replay_choose_wiring(Replay *replay, Error *error);
/* Replays options->init on the replay's panel, and later adds its faults to the main report. */
bool replay_start_up(Replay *replay, const ReplayOptions *options, Error *error);
void replay_carry_start_up(const Replay *replay, Report *report);
Opening opening_examine(const Wiring *wiring, const Event *events, size_t count);
/* If the choice is only a guess, says so, and lowers the errors that rest on it. */
void choice_raise_doubt(const Choice *choice, Report *report);
/* Adds what the search chose, and the mistake that trials find. */
void replay_explain(Replay *replay, Report *report);

#endif
