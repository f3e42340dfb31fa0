#include "emu/replay/replay.h"

#include <math.h>
#include <string.h>

/* Enough for a start-up sequence; a serial capture that opens within a long select may need a whole frame. */
enum { OPENING_EVENTS = 1 << 13, LONG_OPENING_EVENTS = 1 << 20 };

ReplayOptions replay_defaults(void) {
    return (ReplayOptions){.stop = TIME_FOREVER};
}

bool replay_reopen(Replay *replay, Error *error) {
    stream_close(replay->stream);
    replay->stream = NULL;
    if (replay->capture && !replay->capture->reading) {
        return true;
    }
    if (replay->capture) {
        return capture_restart(replay->capture, error);
    }
    replay->capture = capture_open(replay->source, &replay->options.capture, error);
    return replay->capture;
}

static bool start_stream(Replay *replay, const Wiring *wiring, bool threaded, Error *error) {
    if (!replay_reopen(replay, error)) {
        return false;
    }
    replay->stopped = false;
    replay->stream = stream_open(replay->capture, wiring, replay->options.glitch, threaded);
    return replay->stream || fail(error, "out of memory");
}

bool replay_next(Replay *replay, Batch *batch) {
    if (replay->stopped || !stream_next(replay->stream, batch)) {
        return false;
    }
    replay->period = batch->period;
    while (batch->count && batch->events[batch->count - 1].time > replay->options.stop) {
        batch->count--;
        replay->stopped = true;
    }
    return true;
}

size_t replay_read_opening(Replay *replay, const Wiring *wiring, Event *events, size_t room, Error *error) {
    size_t count = 0;
    if (!start_stream(replay, wiring, false, error)) {
        return 0;
    }
    for (Batch batch; count < room && replay_next(replay, &batch); count += MIN(batch.count, room - count)) {
        memcpy(events + count, batch.events, MIN(batch.count, room - count) * sizeof *events);
    }
    if (capture_failed(replay->capture)) {
        *error = replay->capture->error;
        return 0;
    }
    return count;
}

static void set_conditions(Replay *replay) {
    const ReplayOptions *options = &replay->options;
    Conditions *conditions = &replay->panel->conditions;
    const Opening *opening = &replay->opening;
    conditions->sampling.period = replay->period;
    if (options->exact || options->capture.rate > 0) {
        conditions->sampling.period = options->exact ? 0 : (double)SECOND / options->capture.rate;
    }
    conditions->sampling.on_grid = fabs(conditions->sampling.period - replay->period) < 1;
    conditions->sampling.edges = scope_edges(replay->scope);
    conditions->sampling.on_grid &= !conditions->sampling.edges;
    conditions->wired = replay->wiring.wired;
    conditions->assumed = replay->wiring.assumed & ~PIN_SUPPLIES;
    conditions->supplies = (replay->wiring.wired | (replay->wiring.tied & ~replay->wiring.tied_high)) & PIN_SUPPLIES;
    conditions->judge_from = MAX(replay->check_from, opening->chatter_edges ? opening->chatter_end + 1 : TIME_NEVER);
    /* A start-up sequence brings a 4-bit bus into step by itself. */
    const bool needs_step = replay->assume || replay->earlier || !bus_is_parallel(replay->wiring.bus->kind);
    const bool is_known = opening->skip_edges != UINT32_MAX;
    conditions->skip_edges = needs_step && is_known ? opening->skip_edges : 0;
    conditions->out_of_step = replay->assume && !is_known;
}

static bool power_up(Replay *replay, Error *error) {
    set_conditions(replay);
    if (panel_restart(replay->panel) != PS_OK) {
        return fail(error, "%s", ps_error(replay->panel));
    }
    replay->panel->replaying = true;
    if (replay->earlier) {
        machine_inherit(replay->panel->machine, replay->earlier);
    } else if (replay->assume) {
        machine_assume_setup(replay->panel->machine);
    } else {
        machine_assume_start_up(replay->panel->machine);
    }
    return true;
}

/* The opening is tried with the set-up assumed, under which a real start-up is still plain to see. */
static bool examine_opening(Replay *replay, Error *error) {
    Event *events = malloc(LONG_OPENING_EVENTS * sizeof *events);
    size_t count = events ? replay_read_opening(replay, &replay->wiring, events, OPENING_EVENTS, error) : 0;
    replay->opening = opening_examine(&replay->wiring, events, count);
    if (replay->opening.skip_edges == UINT32_MAX && count == OPENING_EVENTS) {
        count = replay_read_opening(replay, &replay->wiring, events, LONG_OPENING_EVENTS, error);
        replay->opening = opening_examine(&replay->wiring, events, count);
    }
    const bool with_glass = replay->panel->conditions.with_glass;
    replay->panel->conditions.with_glass = false;
    if (!events) {
        error_set(error, "out of memory");
    } else if (!*error->text && count == 0) {
        error_set(error, "%s: the capture starts after %s, where the replay is to stop", replay->source->name,
                  moment_label(replay->options.stop).text);
    } else if (!*error->text && power_up(replay, error)) {
        machine_feed(replay->panel->machine, events, count);
        replay->assume = replay->options.assume_setup || !machine_view(replay->panel->machine).decoding->saw_start;
    }
    replay->panel->conditions.with_glass = with_glass;
    free(events);
    return !*error->text;
}

static bool read_voltages(Replay *replay, Error *error) {
    set_conditions(replay);
    const ScopeSpan span = {.from = replay->panel->conditions.judge_from, .to = replay->options.stop};
    return replay_reopen(replay, error) &&
           scope_read(&replay->scope, replay->capture, &replay->panel->module, &replay->wiring, span, error);
}

static bool wire_and_examine(Replay *replay, ps_panel *panel, const ReplayOptions *options, Error *error) {
    replay->panel = panel;
    replay->options = *options;
    replay->check_from = panel->conditions.judge_from;
    replay->assume = !options->live || options->assume_setup;
    if (!replay_reopen(replay, error)) {
        return false;
    }
    if (replay->capture->period_origin == PERIOD_MISSING) {
        return fail(error,
                    "%s: the file counts samples but does not say how fast; give the rate with --sample-rate "
                    "(1GHz for steps of 1 ns)",
                    replay->source->name);
    }
    replay->period = replay->capture->period;
    if (!replay_choose_wiring(replay, error)) {
        return false;
    }
    panel_use_bus(panel, replay->wiring.bus);
    return (options->live || examine_opening(replay, error)) && read_voltages(replay, error);
}

bool replay_open(Replay *replay, ps_panel *panel, const ReplayOptions *options, Error *error) {
    *replay = (Replay){.panel = panel, .source = options->source};
    *error->text = '\0';
    if (options->init && !replay_start_up(replay, options, error)) {
        return false;
    }
    if (!replay->source) {
        replay->source = source_open(options->trace, error);
    }
    if (replay->source) {
        replay->source->cancelled = options->cancelled;
    }
    return replay->source && wire_and_examine(replay, panel, options, error);
}

bool replay_begin(Replay *replay, Error *error) {
    return power_up(replay, error) && start_stream(replay, &replay->wiring, !replay->options.single_thread, error);
}

bool replay_finish(Replay *replay, bool *repeat, Error *error) {
    stream_close(replay->stream);
    replay->stream = NULL;
    if (!replay->stopped && capture_failed(replay->capture)) {
        *error = replay->capture->error;
        return false;
    }
    const MachineView view = machine_view(replay->panel->machine);
    const uint64_t writes = view.traffic->accesses[ACCESS_COMMAND] + view.traffic->accesses[ACCESS_WRITE];
    const Sampling used = view.conditions->sampling;
    const bool assumed = view.assumed_setup;
    replay->end = replay->options.stop < TIME_FOREVER ? replay->options.stop : replay->capture->end;
    replay->panel->policy.stopped_early = replay->stopped;
    if (!replay->options.assume_setup && !replay->earlier && (assumed || replay->options.live)) {
        replay->assume = !view.decoding->saw_start && writes > 0;
    }
    replay->options.live = false;
    set_conditions(replay);
    *repeat = (!replay->earlier && replay->assume != assumed) ||
              fabs(replay->panel->conditions.sampling.period - used.period) > used.period * 1e-6;
    ps_advance(replay->panel, MAX(replay->end, view.now));
    machine_finish(replay->panel->machine);
    return true;
}

bool replay_run(Replay *replay, const Taps *taps, Error *error) {
    for (bool repeat = true; repeat;) {
        if (!replay_begin(replay, error)) {
            return false;
        }
        if (taps) {
            machine_observe(replay->panel->machine, taps->observer, taps->listener);
        }
        for (Batch batch; replay_next(replay, &batch);) {
            if (taps && taps->feed) {
                taps->feed(taps->observer.context, replay->panel, batch.events, batch.count);
            } else {
                ps_feed(replay->panel, batch.events, batch.count);
            }
            if (replay->options.progress) {
                replay->options.progress(batch.progress);
            }
        }
        if (!replay_finish(replay, &repeat, error)) {
            return false;
        }
        repeat &= !taps;
    }
    return true;
}

static bool decodes_badly(const Report *report) {
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        const Finding *finding = &report->findings.of[code];
        const Severity bad = finding_type(code)->flags & FINDING_FROM_DECODING ? SEVERITY_WARNING : SEVERITY_ERROR;
        if (finding->count && finding->severity >= bad) {
            return true;
        }
    }
    const uint64_t *accesses = report->view.traffic->accesses;
    return accesses[ACCESS_COMMAND] + accesses[ACCESS_WRITE] == 0;
}

/* Channels that decode cleanly were labelled rightly after all. */
static void raise_doubt(const Capture *capture, Report *report) {
    report->origin.invents_edges = capture->invents_edges;
    report->origin.unsure_of_time = capture->doubt_kind == DOUBT_TIME;
    if (capture->doubt_kind == DOUBT_TIME || (capture->doubt_kind == DOUBT_NAMES && decodes_badly(report))) {
        findings_add(&report->findings, FINDING_CAPTURE_DOUBT, SEVERITY_WARNING, report->view.start, "%s",
                     capture->doubt);
    }
}

Report *replay_gather(Replay *replay) {
    static const char *const origins[] = {"exact", "stated", "inferred", "given"};
    const Capture *capture = replay->capture;
    const Opening *opening = &replay->opening;
    Report *report = panel_gather(replay->panel);
    if (!report) {
        return NULL;
    }
    Origin *origin = &report->origin;
    COPY(origin->name, replay->source->name);
    origin->format = capture->format;
    origin->period_origin =
        replay->options.exact || replay->options.capture.rate > 0 ? "given" : origins[capture->period_origin];
    for (Pins pins = replay->wiring.bus->all & ~PIN_REQUEST; pins; pins &= pins - 1) {
        char source[MAX_NAME];
        wiring_source(&replay->wiring, capture, pins & -pins, source, sizeof source);
        COPY(origin->source_of[lowest_bit(pins)], source);
    }
    raise_doubt(capture, report);
    scope_judge(replay->scope, report->rows, &report->findings);
    if (*capture->truncation && !replay->stopped) {
        findings_add(&report->findings, FINDING_TRUNCATED, SEVERITY_WARNING, capture->end, "%s", capture->truncation);
    }
    if (opening->chatter_edges) {
        findings_add(&report->findings, FINDING_POWER_ON_CHATTER, SEVERITY_NOTE, opening->chatter_start,
                     "all pins start low, then make %s erratic edges until %s; judging starts there",
                     count_label(opening->chatter_edges).text, moment_label(opening->chatter_end).text);
    }
    replay_carry_start_up(replay, report);
    replay_explain(replay, report);
    return report;
}

void replay_close(Replay *replay) {
    stream_close(replay->stream);
    capture_close(replay->capture);
    source_close(replay->source);
    scope_free(replay->scope);
    free(replay->earlier);
    free(replay->earlier_report);
    image_free(&replay->mended);
    *replay = (Replay){0};
}
