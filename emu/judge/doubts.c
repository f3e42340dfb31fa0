/* No failure may rest on what a capture may not truly show. */
#include "emu/judge/report.h"

/* Why the decoded bytes may not be the ones that were sent, or NULL. */
static const char *doubt_of_bytes(const Report *report) {
    if (report->origin.unsure) {
        return "a wrong guess of the module or its pins";
    }
    if (report_raises(report, FINDING_UNDERSAMPLED)) {
        return "the slow sampling";
    }
    if (report_raises(report, FINDING_RINGING)) {
        return "the ringing";
    }
    if (report_raises(report, FINDING_CAPTURE_DOUBT) && !report->origin.unsure_of_time) {
        return "mislabelled channels";
    }
    return report->view.signals->out_of_step ? "not knowing where the bytes begin" : NULL;
}

static void demote(Finding *finding, const char *lead, const char *reason) {
    if (finding->count && finding->severity == SEVERITY_ERROR) {
        finding->severity = SEVERITY_WARNING;
        APPEND(finding->message, " (%s%s)", lead, reason);
    }
}

static void forgive_slips(Report *report) {
    const Decoding *decoding = report->view.decoding;
    if (decoding->slips && decoding->overridden_slips == decoding->slips) {
        demote(&report->findings.of[FINDING_MISSING_PARAMETER], "it was put right before it acted", "");
        demote(&report->findings.of[FINDING_INVALID_PARAMETER], "it was put right before it acted", "");
    }
}

/* Why a row's failure may not be the firmware's, or NULL. A pulse that was seen is as short as it was seen, but a
 * missed one pairs the edges of two pins wrongly. */
static const char *doubt_of_row(const Report *report, const Limit *limit) {
    if (report->origin.unsure) {
        return "the module or its pins are only a guess";
    }
    if (report_raises(report, FINDING_CAPTURE_DOUBT)) {
        return "the file is in doubt";
    }
    const bool between_pins = interval_type(limit->interval)->flags & INTERVAL_BETWEEN_PINS;
    const bool is_decoded = report->view.bus->has_expander || bus_traits(report->view.bus->kind)->has_addresses;
    return report_raises(report, FINDING_UNDERSAMPLED) && (between_pins || is_decoded) ? "edges may be missing" : NULL;
}

static bool is_invented(const Report *report, const Limit *limit) {
    const BusSpec *bus = report->view.bus;
    const IntervalType *type = interval_type(limit->interval);
    const bool is_serial = !bus_is_parallel(bus->kind) && !(bus->has_expander && type->pins & PIN_SELECTS);
    return report->origin.invents_edges && is_serial && type->flags & INTERVAL_WITHIN_BYTE;
}

static void leave_unchecked(Report *report, uint32_t row, const char *excuse) {
    report->rows[row] = (TimingResult){.verdict = VERDICT_UNCHECKED};
    report->excuses[row] = excuse;
}

/* Some of the data lines can break a limit, but it takes all of them to meet it. */
static bool lacks_data_lines(const Report *report, const Limit *limit) {
    const Conditions *conditions = report->view.conditions;
    const Pins lacking = conditions->assumed & report->view.bus->required & PIN_DATA;
    return conditions->timing_only && interval_type(limit->interval)->pins & lacking;
}

static void weigh_row(Report *report, uint32_t row) {
    const Limit *limit = &report->view.bus->limits[row];
    TimingResult *result = &report->rows[row];
    const bool missed = result->verdict == VERDICT_FAIL || result->verdict == VERDICT_INCONCLUSIVE;
    if (missed && is_invented(report, limit)) {
        findings_add(&report->findings, FINDING_INVENTED_EDGES, SEVERITY_NOTE, result->worst_end,
                     "the simulator's own edges miss %s", limit->symbol);
        leave_unchecked(report, row, "the simulator places these edges");
    } else if (result->verdict == VERDICT_PASS && lacks_data_lines(report, limit)) {
        leave_unchecked(report, row, "met on the data lines captured, but it needs the others too");
    } else if (result->verdict == VERDICT_FAIL && doubt_of_row(report, limit)) {
        report->excuses[row] = doubt_of_row(report, limit);
        result->verdict = VERDICT_INCONCLUSIVE;
        result->inconclusive += result->failed;
        result->failed = 0;
    }
}

bool report_weigh_doubts(Report *report) {
    const char *doubt = doubt_of_bytes(report);
    forgive_slips(report);
    for (FindingCode code = 0; code < FINDING_COUNT && doubt; code++) {
        if (finding_type(code)->flags & FINDING_FROM_DECODING) {
            demote(&report->findings.of[code], "this may come from ", doubt);
        }
    }
    for (uint32_t row = 0; row < report->view.bus->limit_count; row++) {
        weigh_row(report, row);
    }
    return doubt || report_raises(report, FINDING_CAPTURE_DOUBT);
}
