/* A start-up capture, replayed before the main one. Its state carries over, and so do its faults. */
#include "emu/replay/replay.h"

static bool keep_results(Replay *replay, Replay *start_up, Error *error) {
    Report *report = replay_gather(start_up);
    replay->earlier_report = report ? malloc(sizeof *report) : NULL;
    if (!replay->earlier_report) {
        return fail(error, "out of memory");
    }
    report_conclude(report);
    *replay->earlier_report = *report;
    replay->earlier = start_up->panel->machine;
    start_up->panel->machine = NULL;
    return true;
}

bool replay_start_up(Replay *replay, const ReplayOptions *options, Error *error) {
    ps_panel *panel = replay->panel;
    const Conditions conditions = panel->conditions;
    ReplayOptions own = *options;
    own.trace = options->init;
    own.init = NULL;
    own.source = NULL;
    own.stop = TIME_FOREVER;
    own.live = own.assume_setup = false;
    panel->conditions.with_glass = false;
    panel->conditions.judge_from = TIME_NEVER; /* --check-from is on the main capture's clock */
    Replay start_up;
    const bool replayed = replay_open(&start_up, panel, &own, error) && replay_run(&start_up, NULL, error) &&
                          keep_results(replay, &start_up, error);
    replay_close(&start_up);
    panel->conditions = conditions;
    return replayed;
}

/* What the start-up left undone, the main capture may do; only what went wrong on its bus counts. */
static void carry_findings(const Report *earlier, Report *report) {
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        const Finding *finding = &earlier->findings.of[code];
        if (earlier->view.findings->of[code].count && finding->count && finding->severity != SEVERITY_NOTE) {
            findings_add(&report->findings, code, finding->severity, report->view.start,
                         "in the start-up capture, at %s: %s", moment_label(finding->first).text, finding->message);
            report->findings.of[code].count += finding->count - 1;
        }
    }
}

static void carry_rows(const Report *earlier, Report *report) {
    for (uint32_t row = 0; earlier->view.bus == report->view.bus && row < report->view.bus->limit_count; row++) {
        if (earlier->rows[row].verdict == VERDICT_FAIL && report->rows[row].verdict != VERDICT_FAIL) {
            report->rows[row] = earlier->rows[row];
            report->rows[row].worst_end = report->view.start;
            report->rows[row].outliers = false;
            report->excuses[row] = "in the start-up capture; replay that alone to see where";
        }
    }
}

void replay_carry_start_up(const Replay *replay, Report *report) {
    if (replay->earlier_report) {
        carry_findings(replay->earlier_report, report);
        carry_rows(replay->earlier_report, report);
    }
}
