/* The report as JUnit XML: a test case for each limit that binds the firmware, and for each finding. */
#include "frontend/export/export.h"

typedef enum { CASE_PASSED, CASE_SKIPPED, CASE_FAILED } CaseResult;

typedef struct {
    const char *group;
    Label name;
    CaseResult result;
    char message[800];
} Case;

static Case timing_case(const Report *report, uint32_t row) {
    const Limit *limit = &report->view.bus->limits[row];
    const TimingResult *result = &report->rows[row];
    Case one = {"timing", report_row_name(report->view.bus, limit), CASE_SKIPPED, ""};
    char remark[96];
    report_row_remark(report, row, remark, sizeof remark);
    APPEND(one.message, "%s%s", report->waived[row] ? "waived; " : "", verdict_name(result->verdict));
    if (result->measured) {
        APPEND(one.message, ": %s is %s at %s, against at least %s; %s of %s failed",
               interval_type(limit->interval)->title, duration_label(result->worst).text,
               moment_label(result->worst_end).text, duration_label(limit->limit).text,
               count_label(result->failed).text, count_label(result->measured).text);
    }
    APPEND(one.message, "%s%s", *remark ? "; " : "", remark);
    const bool fails =
        result->verdict == VERDICT_FAIL || (result->verdict == VERDICT_INCONCLUSIVE && report->policy.strict);
    if (fails && !report->waived[row]) {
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
    APPEND(one.message, "%s at %s: %s. %s", report->policy.ignored[code] ? "waived" : severity_name(finding->severity),
           moment_label(finding->first).text, message, report_finding_type(report, code).advice);
    return one;
}

static void print_case(FILE *file, const Report *report, const Case *one) {
    static const char *const opening[] = {"<system-out>", "<skipped message=\"", "<failure message=\""};
    fputs("    <testcase classname=\"", file);
    output_markup(file, report->view.module->id);
    fprintf(file, ".%s\" name=\"", one->group);
    output_markup(file, one->name.text);
    fprintf(file, "\">%s", opening[one->result]);
    output_markup(file, one->message);
    fprintf(file, "%s</testcase>\n", one->result == CASE_PASSED ? "</system-out>" : "\"/>");
}

bool junit_write(const char *path, const Report *report, Error *error) {
    const BusSpec *bus = report->view.bus;
    Case cases[MAX_LIMITS + FINDING_COUNT];
    uint32_t count = 0;
    uint32_t results[3] = {0};
    for (uint32_t row = 0; row < bus->limit_count; row++) {
        if (interval_type(bus->limits[row].interval)->binds == BINDS_HOST) {
            cases[count] = timing_case(report, row);
            results[cases[count++].result]++;
        }
    }
    for (uint32_t i = 0; i < report->finding_count; i++) {
        cases[count] = finding_case(report, report->order[i]);
        results[cases[count++].result]++;
    }
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"", output.file);
    output_markup(output.file, report->origin.name);
    fprintf(output.file, "\" tests=\"%u\" failures=\"%u\" errors=\"0\" skipped=\"%u\">\n", count, results[CASE_FAILED],
            results[CASE_SKIPPED]);
    for (uint32_t i = 0; i < count; i++) {
        print_case(output.file, report, &cases[i]);
    }
    fputs("  </testsuite>\n</testsuites>\n", output.file);
    return output_finish(&output, error);
}
