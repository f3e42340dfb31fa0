#include "emu/judge/report.h"

#include "emu/chip/describe.h"
#include "emu/judge/diagnosis.h"

#include <string.h>

/* Start-up sequences wait for up to half a second at a time. */
#define LONGEST_START_UP_PAUSE SECOND
#define QUIET_END MILLISECOND

const char *outcome_name(Outcome outcome) {
    static const char *const names[] = {"pass", "warn", "cannot tell", "fail"};
    return names[outcome];
}

static double update_rate(const Updates *updates) {
    if (updates->last <= updates->first) {
        return 0;
    }
    return (double)(updates->count - 1) * (double)SECOND / (double)(updates->last - updates->first);
}

void report_gather(Report *report, const Machine *machine, const Policy *policy) {
    const MachineView *view = &report->view;
    memset(report, 0, sizeof *report);
    report->machine = machine;
    report->view = machine_view(machine);
    report->policy = *policy;
    report->end = view->now;
    report->findings = *view->findings;
    report->drive = machine_drive(machine, 0);
    report->census = dots_census(machine);
    dots_text(machine, &report->text);
    for (uint32_t row = 0; row < view->bus->limit_count; row++) {
        report->rows[row] = machine_timing(machine, &view->bus->limits[row]);
    }
    report->update_rate = update_rate(&view->decoding->updates);
    diagnose_signals(report);
    if (!view->conditions->timing_only) {
        diagnose_selects(report);
        diagnose_picture(report);
        diagnose_intent(report);
    }
}

bool report_ends_at_rest(const Report *report) {
    const Time last_write = MAX(report->view.traffic->last_write, report->view.start);
    return !report->policy.stopped_early && report->end - last_write >= LONGEST_START_UP_PAUSE;
}

bool report_ends_busy(const Report *report) {
    return report->policy.stopped_early || report->end - report->view.traffic->last_write < QUIET_END;
}

static void count_findings(Report *report) {
    for (int severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--) {
        for (FindingCode code = 0; code < FINDING_COUNT; code++) {
            const Finding *finding = &report->findings.of[code];
            if (finding->count && finding->severity == (Severity)severity) {
                report->order[report->finding_count++] = code;
                report->errors += !report->policy.ignored[code] && severity == SEVERITY_ERROR;
                report->warnings += !report->policy.ignored[code] && severity == SEVERITY_WARNING;
            }
        }
    }
}

static void add_count(char *text, size_t size, uint32_t count, const char *noun, const char *after) {
    if (count) {
        text_append(text, size, "%s%u %s%s%s", *text ? ", " : "", count, noun, count == 1 ? "" : "s", after);
    }
}

static void write_headline(Report *report) {
    char *text = report->headline;
    const size_t size = sizeof report->headline;
    add_count(text, size, report->failed, "limit", " broken");
    add_count(text, size, report->errors, "error", "");
    add_count(text, size, report->inconclusive, "limit", " inconclusive");
    add_count(text, size, report->warnings, "warning", "");
    add_count(text, size, report->passed, "limit", " met");
    if (report->passed + report->failed + report->inconclusive == 0) {
        text_list(text, size, "no limit measured");
    }
    if (report->outcome == OUTCOME_FAIL && report->failed + report->errors == 0) {
        text_append(text, size, " (strict)");
    }
}

static void explain_blank(Report *report) {
    static const FindingCode causes[] = {FINDING_NO_TRAFFIC,       FINDING_NEVER_SELECTED, FINDING_STUCK_AT_READ,
                                         FINDING_NO_DRIVE_VOLTAGE, FINDING_DISPLAY_OFF,    FINDING_POOR_CONTRAST,
                                         FINDING_ACCESS_IN_RESET,  FINDING_ROWS_OFF_GLASS, FINDING_MISSING_PARAMETER,
                                         FINDING_PARTIAL_BYTE,     FINDING_STRAY_DATA};
    const MachineView *view = &report->view;
    const Findings *findings = &report->findings;
    const bool has_dots = report->census.lit || report->census.unwritten;
    const bool dark = !view->backlight && glass_needs_backlight(&view->module->glass);
    if (!view->powered) {
        APPEND(report->blank_reason, "VDD is off");
        return;
    }
    if (has_dots && report->drive.powered && !findings->of[FINDING_POOR_CONTRAST].count) {
        APPEND(report->blank_reason, "%s", dark ? "the backlight is off, and this glass shows nothing without it" : "");
        return;
    }
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        if (findings->of[causes[i]].count) {
            APPEND(report->blank_reason, "%s (%s)", findings->of[causes[i]].message, finding_type(causes[i])->code);
            return;
        }
    }
    if (view->decoding->updates.count == 0) {
        APPEND(report->blank_reason, "nothing was written to display RAM%s",
               report->drive.on ? "" : ", and the display is off");
    } else {
        APPEND(report->blank_reason,
               report->drive.on ? "all the RAM on show is clear" : "the display is off, and its RAM is clear");
    }
}

/* A pass is a claim too: it needs traffic that reached a chip, and limits that were measured. */
static bool lacks_evidence(const Report *report) {
    uint64_t reached = report->view.conditions->timing_only ? report->view.traffic->first_access != TIME_NEVER : 0;
    for (uint32_t chip = 0; chip < report->view.module->chip_count; chip++) {
        reached += machine_chip_record(report->machine, chip)->accesses;
    }
    return !reached || report->passed == 0 || report_raises(report, FINDING_CAPTURE_GAP) ||
           report_raises(report, FINDING_UNSURE_MODULE);
}

static Outcome decide(const Report *report, bool in_doubt) {
    const bool unsure = in_doubt || report->inconclusive || lacks_evidence(report);
    if (report->failed || report->errors || (report->policy.strict && (report->warnings || unsure))) {
        return OUTCOME_FAIL;
    }
    if (unsure) {
        return OUTCOME_UNSURE;
    }
    return report->warnings ? OUTCOME_WARN : OUTCOME_PASS;
}

void report_conclude(Report *report) {
    const bool in_doubt = report_weigh_doubts(report);
    count_findings(report);
    report_count_rows(report);
    report->outcome = decide(report, in_doubt);
    write_headline(report);
    if (!report->view.conditions->timing_only) {
        explain_blank(report);
    }
    report->cause = cause_of(report);
}

void report_message(const Report *report, FindingCode code, char *text, size_t size) {
    enum { LONGEST_LIST = 12 };
    const Finding *finding = &report->findings.of[code];
    char list[LONGEST_LIST * 5 + 8] = "";
    uint32_t count = 0;
    for (uint32_t opcode = 0; opcode < 256; opcode++) {
        if (finding->opcodes[opcode / 32] >> opcode % 32 & 1 && count++ < LONGEST_LIST) {
            APPEND(list, " %02Xh", opcode);
        }
    }
    text_copy(text, size, finding->message);
    if (count > 1) {
        text_append(text, size, "; the commands concerned are%s%s", list, count > LONGEST_LIST ? " and more" : "");
    }
}

FindingType report_finding_type(const Report *report, FindingCode code) {
    return finding_type_for(report->view.module->chip, code);
}
