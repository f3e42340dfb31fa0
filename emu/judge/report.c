#include "emu/judge/report.h"

#include "emu/chip/describe.h"
#include "emu/judge/diagnosis.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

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
    diagnose_picture(report);
    diagnose_intent(report);
}

/* What was decoded from a capture with bits missing, or with false edges, proves nothing. */
static void doubt_decoding(Report *report) {
    const bool undersampled = report->findings.of[FINDING_UNDERSAMPLED].count;
    if (!undersampled && !report->findings.of[FINDING_RINGING].count) {
        return;
    }
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        Finding *finding = &report->findings.of[code];
        const bool from_decoding = finding_type(code)->flags & FINDING_FROM_DECODING;
        if (from_decoding && finding->count && finding->severity == SEVERITY_ERROR) {
            finding->severity = SEVERITY_WARNING;
            APPEND(finding->message, " (this may come from the %s)", undersampled ? "slow sampling" : "ringing");
        }
    }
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

static void offer_headroom(Headroom *headroom, const char *limit, double factor, double at_least) {
    const double lowest = headroom->limit ? fmin(headroom->at_least, at_least) : at_least;
    if (!headroom->limit || factor < headroom->factor) {
        *headroom = (Headroom){limit, factor, 0};
    }
    headroom->at_least = fmax(lowest, 0);
}

static void count_rows(Report *report) {
    const MachineView *view = &report->view;
    for (uint32_t row = 0; row < view->bus->limit_count; row++) {
        const Limit *limit = &view->bus->limits[row];
        const TimingResult *result = &report->rows[row];
        for (uint32_t i = 0; i < report->policy.ignored_symbol_count; i++) {
            report->waived[row] |= strcmp(report->policy.ignored_symbols[i], limit->symbol) == 0;
        }
        if (report->waived[row] || interval_type(limit->interval)->binds != BINDS_HOST || !result->measured) {
            continue;
        }
        report->failed += result->verdict == VERDICT_FAIL;
        report->inconclusive += result->verdict == VERDICT_INCONCLUSIVE;
        report->passed += result->verdict == VERDICT_PASS;
        if (limit->limit > 0 && limit->interval != INTERVAL_RESET_PULSE) {
            offer_headroom(&report->headroom, limit->symbol, fmax((double)result->worst, 0) / (double)limit->limit,
                           ((double)result->worst - view->conditions->sampling.period) / (double)limit->limit);
        }
    }
    const double busy = view->decoding->busy_headroom;
    if (isfinite(busy) && !report->policy.ignored[FINDING_WRITE_WHILE_BUSY]) {
        offer_headroom(&report->headroom, "the longest execution time", busy, busy);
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
    const bool dark = !view->backlight && view->module->glass.look.ink.g > view->module->glass.look.background.g;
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

void report_conclude(Report *report) {
    doubt_decoding(report);
    count_findings(report);
    count_rows(report);
    const bool unsure =
        report->inconclusive || report->passed == 0 || report->findings.of[FINDING_NO_TRAFFIC].count ||
        (report->findings.of[FINDING_UNDERSAMPLED].count && !report->policy.ignored[FINDING_UNDERSAMPLED]);
    if (report->failed || report->errors || (report->policy.strict && (report->warnings || report->inconclusive))) {
        report->outcome = OUTCOME_FAIL;
    } else if (unsure) {
        report->outcome = OUTCOME_UNSURE;
    } else {
        report->outcome = report->warnings ? OUTCOME_WARN : OUTCOME_PASS;
    }
    write_headline(report);
    explain_blank(report);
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

Label report_row_name(const BusSpec *bus, const Limit *limit) {
    Label name = {""};
    COPY(name.text, limit->symbol);
    for (const Limit *other = bus->limits; other < bus->limits + bus->limit_count; other++) {
        if (other != limit && other->interval == limit->interval && strcmp(other->symbol, limit->symbol) == 0) {
            APPEND(name.text, " (%s)", direction_name(limit->direction));
        }
    }
    return name;
}

void report_row_remark(const Report *report, uint32_t row, char *text, size_t size) {
    const Limit *limit = &report->view.bus->limits[row];
    const TimingResult *result = &report->rows[row];
    const Binds binds = interval_type(limit->interval)->binds;
    *text = '\0';
    if (result->verdict == VERDICT_UNCHECKED) {
        text_copy(text, size,
                  binds == BINDS_UNSEEN ? "a logic capture cannot show it" : "it does not occur in the capture");
    } else if (binds == BINDS_CHIP) {
        text_copy(text, size, "the chip's side, for information");
    } else if (result->verdict == VERDICT_INCONCLUSIVE && limit->assumed) {
        text_copy(text, size, "the limit is assumed");
    } else if (result->verdict == VERDICT_INCONCLUSIVE && result->settling_rate > 0) {
        snprintf(text, size, "sample at %s or more to settle it", rate_label(result->settling_rate).text);
    } else if (result->verdict == VERDICT_INCONCLUSIVE) {
        /* Measured right at the limit: the true value may be anywhere within a sample of it. */
        snprintf(text, size, "right at the limit: try %s or more",
                 rate_label(10 * (double)SECOND / report->view.conditions->sampling.period).text);
    }
}
