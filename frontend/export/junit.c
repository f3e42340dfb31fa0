/* The report as JUnit XML: a test case for the verdict, for each limit that binds the firmware, and for each finding.
 * A skipped case leaves a suite green on every CI server, so "cannot tell" is an error of the verdict's case. */
#include "frontend/export/export.h"

typedef enum { CASE_PASSED, CASE_SKIPPED, CASE_FAILED, CASE_UNDECIDED, CASE_RESULTS } CaseResult;

typedef struct {
    const char *group;
    Label name;
    CaseResult result;
    char message[1600];
} Case;

static Case verdict_case(const Report *report) {
    Case one = {.group = "verdict", .name = {"verdict"}, .result = CASE_PASSED};
    APPEND(one.message, "%s %s: %s.", report->cause.sentence, outcome_label(report->outcome).text, report->headline);
    if (*report->cause.checks) {
        APPEND(one.message, " On the board, check %s.", report->cause.checks);
    }
    if (report->outcome == OUTCOME_UNSURE) {
        one.result = CASE_UNDECIDED;
    }
    return one;
}

static Case timing_case(const Report *report, uint32_t row) {
    const Limit *limit = &report->view.bus->limits[row];
    const TimingResult *result = &report->rows[row];
    Case one = {"timing", report_row_name(report->view.bus, limit), CASE_SKIPPED, ""};
    char remark[REMARK_SIZE];
    report_row_remark(report, row, remark, sizeof remark);
    APPEND(one.message, "%s%s", report->waived[row] ? "waived; " : "", verdict_name(result->verdict));
    if (result->measured) {
        APPEND(one.message, ": %s is %s at %s, against at %s %s; %s of %s failed",
               interval_type(limit->interval)->title, duration_label(result->worst).text,
               moment_label(result->worst_end).text, interval_type(limit->interval)->is_maximum ? "most" : "least",
               duration_label(limit->limit).text, count_label(result->failed).text, count_label(result->measured).text);
    }
    APPEND(one.message, "%s%s", *remark ? "; " : "", remark);
    if (result->verdict == VERDICT_FAIL) {
        char advice[ADVICE_SIZE];
        report_row_advice(report, row, advice, sizeof advice);
        APPEND(one.message, ". %s", advice);
    }
    const bool fails =
        result->verdict == VERDICT_FAIL || (result->verdict == VERDICT_INCONCLUSIVE && report->policy.strict);
    if (fails && !report->waived[row] && report->outcome == OUTCOME_FAIL) {
        one.result = CASE_FAILED;
    } else if (result->verdict == VERDICT_PASS) {
        one.result = CASE_PASSED;
    }
    return one;
}

static Case finding_case(const Report *report, FindingCode code) {
    const Finding *finding = &report->findings.of[code];
    const bool fails = finding->severity >= (report->policy.strict ? SEVERITY_WARNING : SEVERITY_ERROR);
    Case one = {"findings", {""}, fails ? CASE_FAILED : CASE_PASSED, ""};
    char message[512];
    report_message(report, code, message, sizeof message);
    COPY(one.name.text, finding_type(code)->code);
    one.result = report->policy.ignored[code] ? CASE_SKIPPED : one.result;
    APPEND(one.message, "%s at %s: %s. ", report->policy.ignored[code] ? "waived" : severity_name(finding->severity),
           moment_label(finding->first).text, message);
    if (report->cause.follows[code]) {
        APPEND(one.message, "This is likely to follow from %s.", report->cause.name);
    } else {
        APPEND(one.message, "%s", report_finding_type(report, code).advice);
    }
    return one;
}

static void print_case(FILE *file, const Report *report, const Case *one) {
    static const char *const opening[] = {"<system-out>", "<skipped message=\"", "<failure message=\"",
                                          "<error message=\""};
    fputs("    <testcase classname=\"", file);
    output_markup(file, report->view.module->id);
    fprintf(file, ".%s\" name=\"", one->group);
    output_markup(file, one->name.text);
    fprintf(file, "\">%s", opening[one->result]);
    output_markup(file, one->message);
    fprintf(file, "%s</testcase>\n", one->result == CASE_PASSED ? "</system-out>" : "\"/>");
}

/* A failure is counted once, where it arose. So the cause's own case opens with its sentence, and comes first; the
 * verdict's case fails only if nothing else does. */
static uint32_t list_cases(const Report *report, Case *cases) {
    const BusSpec *bus = report->view.bus;
    const Cause *cause = &report->cause;
    uint32_t count = 0;
    cases[count++] = verdict_case(report);
    if (cause->kind != CAUSE_NONE) {
        Case one = cause->kind == CAUSE_LIMIT ? timing_case(report, cause->row) : finding_case(report, cause->finding);
        COPY(one.message, cause->sentence);
        cases[count++] = one;
    }
    for (uint32_t row = 0; row < bus->limit_count; row++) {
        if (interval_type(bus->limits[row].interval)->binds != BINDS_CHIP && row != cause->row &&
            (interval_type(bus->limits[row].interval)->binds == BINDS_HOST || report->rows[row].measured)) {
            cases[count++] = timing_case(report, row);
        }
    }
    for (uint32_t i = 0; i < report->finding_count; i++) {
        if (report->order[i] != cause->finding) {
            cases[count++] = finding_case(report, report->order[i]);
        }
    }
    bool any_failed = false;
    for (uint32_t i = 0; i < count; i++) {
        any_failed |= cases[i].result == CASE_FAILED;
    }
    if (report->outcome == OUTCOME_FAIL && !any_failed) {
        cases[0].result = CASE_FAILED;
    }
    return count;
}

bool junit_write(const char *path, const Report *report, Error *error) {
    Case cases[1 + MAX_LIMITS + FINDING_COUNT];
    const uint32_t count = list_cases(report, cases);
    uint32_t results[CASE_RESULTS] = {0};
    for (uint32_t i = 0; i < count; i++) {
        results[cases[i].result]++;
    }
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"", output.file);
    output_markup(output.file, report->origin.name);
    fprintf(output.file, "\" tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\">\n", count, results[CASE_FAILED],
            results[CASE_UNDECIDED], results[CASE_SKIPPED]);
    for (uint32_t i = 0; i < count; i++) {
        print_case(output.file, report, &cases[i]);
    }
    fputs("  </testsuite>\n</testsuites>\n", output.file);
    return output_finish(&output, error);
}
