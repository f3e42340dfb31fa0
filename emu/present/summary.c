/* The report for a terminal: the verdict, then its causes, then the rest. */
#include "emu/present/summary.h"

#include <string.h>

enum { WIDEST = 116, NARROWEST = 40, INDENT = 10, ROW_INDENT = 7 };

typedef struct {
    FILE *out;
    bool colour;
    size_t width;
    const Report *report;
} Page;

typedef enum { INK_PLAIN, INK_BOLD, INK_DIM, INK_GOOD, INK_DOUBT, INK_BAD } Ink;

static const char *ink(const Page *page, Ink which) {
    static const char *const codes[] = {"\033[0m", "\033[1m", "\033[2m", "\033[1;32m", "\033[1;33m", "\033[1;31m"};
    return page->colour ? codes[which] : "";
}

static void print_indented(const Page *page, int indent, const char *label, const char *text) {
    const size_t room = page->width - (size_t)indent;
    while (*text) {
        size_t length = strlen(text);
        if (length > room) {
            const char *blank = memrchr(text, ' ', room);
            length = blank && blank > text ? (size_t)(blank - text) : strcspn(text, " ");
        }
        fprintf(page->out, "%s%-*s%s%.*s\n", ink(page, INK_BOLD), indent, label, ink(page, INK_PLAIN), (int)length,
                text);
        text += length + strspn(text + length, " ");
        label = "";
    }
}

static void print_wrapped(const Page *page, const char *label, const char *text) {
    print_indented(page, INDENT, label, text);
}

static void print_described(const Page *page, const char *label, void (*describe)(const Report *, char *, size_t)) {
    char text[DESCRIPTION_SIZE] = "";
    describe(page->report, text, sizeof text);
    print_wrapped(page, label, text);
}

static void print_row(const Page *page, uint32_t row) {
    static const Ink inks[] = {INK_DIM, INK_GOOD, INK_DOUBT, INK_BAD};
    static const char *const words[] = {"", "pass", "unsure", "FAIL"};
    const Report *report = page->report;
    const Limit *limit = &report->view.bus->limits[row];
    const IntervalType *type = interval_type(limit->interval);
    const TimingResult *result = &report->rows[row];
    const bool informs = type->binds == BINDS_CHIP;
    const char *word = informs ? "info" : words[result->verdict];
    fprintf(page->out, "%s%-7s%s%-14s %-19.19s %s %8s %9s %9s",
            ink(page, informs || report->waived[row] ? INK_DIM : inks[result->verdict]),
            report->waived[row] ? "waived" : word, ink(page, INK_PLAIN), report_row_name(report->view.bus, limit).text,
            type->title, type->is_maximum ? "<=" : ">=", duration_label(limit->limit).text,
            duration_label(result->worst).text, duration_label(result->margin).text);
    if (page->width == WIDEST) {
        fprintf(page->out, " %11s %7s %7s  %s", count_label(result->measured).text,
                informs ? "" : count_label(result->failed).text, informs ? "" : count_label(result->inconclusive).text,
                moment_label(result->worst_end).text);
    } else if (result->failed && !informs) {
        fprintf(page->out, "\n       %s of %s failed, the worst at %s", count_label(result->failed).text,
                count_label(result->measured).text, moment_label(result->worst_end).text);
    }
    fputc('\n', page->out);
    char remark[REMARK_SIZE];
    report_row_remark(report, row, remark, sizeof remark);
    if (!informs) {
        print_indented(page, ROW_INDENT, "", remark);
    }
    if (result->verdict == VERDICT_FAIL && !report->waived[row] && row != report->cause.row) {
        char advice[ADVICE_SIZE];
        report_row_advice(report, row, advice, sizeof advice);
        print_indented(page, ROW_INDENT, "", advice);
    }
    if (limit->overridden) {
        fputs("       this limit was set with --limit\n", page->out);
    }
}

static void print_timing(const Page *page) {
    const BusSpec *bus = page->report->view.bus;
    fprintf(page->out, "\n%s%-41s %11s %9s %9s", ink(page, INK_BOLD), "Timing", "limit", "worst", "margin");
    if (page->width == WIDEST) {
        fprintf(page->out, " %11s %7s %7s  %s", "measured", "failed", "unsure", "worst at");
    }
    fprintf(page->out, "%s\n", ink(page, INK_PLAIN));
    for (uint32_t row = 0; row < bus->limit_count; row++) {
        if (page->report->rows[row].verdict != VERDICT_UNCHECKED) {
            print_row(page, row);
        }
    }
    fputc('\n', page->out);
    print_described(page, "Unchecked", describe_unchecked);
    print_described(page, "Headroom", describe_headroom);
}

static void print_finding(const Page *page, FindingCode code) {
    static const Ink inks[] = {INK_DIM, INK_DOUBT, INK_BAD};
    const Finding *finding = &page->report->findings.of[code];
    const FindingType wording = report_finding_type(page->report, code);
    const FindingType *type = &wording;
    const bool waived = page->report->policy.ignored[code];
    char text[700];
    fprintf(page->out, "\n%s%-*s%s%s%s", ink(page, waived ? INK_DIM : inks[finding->severity]), INDENT,
            waived ? "waived" : severity_name(finding->severity), ink(page, INK_PLAIN), ink(page, INK_BOLD),
            type->code);
    fputs(ink(page, INK_PLAIN), page->out);
    if (finding->count > 1) {
        fprintf(page->out, ", %s times, first", count_label(finding->count).text);
    }
    fprintf(page->out, " at %s\n", moment_label(finding->first).text);
    const bool is_cause = page->report->cause.finding == code;
    if (!is_cause) {
        report_message(page->report, code, text, sizeof text);
        print_wrapped(page, "", text);
    }
    if (is_cause || (!waived && finding->severity > SEVERITY_NOTE)) {
        snprintf(text, sizeof text, "Rule: %s", type->rule);
        print_wrapped(page, "", text);
    }
    if (!is_cause && !waived && finding->severity > SEVERITY_NOTE) {
        snprintf(text, sizeof text, "Fix: %s", type->advice);
        print_wrapped(page, "", text);
    }
}

static void print_consequences(const Page *page) {
    const Report *report = page->report;
    const char *label = "Hence";
    for (uint32_t i = 0; i < report->finding_count; i++) {
        const FindingCode code = report->order[i];
        const Finding *finding = &report->findings.of[code];
        if (report->cause.follows[code]) {
            char text[600] = "";
            APPEND(text, "%s (%s): ", finding_type(code)->code, severity_name(finding->severity));
            describe_consequence(report, code, text, sizeof text);
            print_wrapped(page, label, text);
            label = "";
        }
    }
}

static void print_findings(const Page *page) {
    const Report *report = page->report;
    if (report->cause.kind == CAUSE_FINDING) {
        print_finding(page, report->cause.finding);
    }
    print_consequences(page);
    for (uint32_t i = 0; i < report->finding_count; i++) {
        const FindingCode code = report->order[i];
        if (code != report->cause.finding && !report->cause.follows[code]) {
            print_finding(page, code);
        }
    }
}

/* On one line, however long, so that it can be copied. */
static void print_options(const Page *page, const char *label, const char *use, const char *options) {
    if (*options) {
        print_wrapped(page, label, use);
        fprintf(page->out, "%*s%s\n", INDENT, "", options);
    }
}

static void print_choice(const Page *page) {
    print_described(page, "Chosen", describe_choice);
    print_options(page, "", "To pin that down, or to correct it:", page->report->origin.options);
}

static void print_cause(const Page *page, bool verdict_only) {
    const Report *report = page->report;
    const Cause *cause = &report->cause;
    if (cause->name) {
        print_wrapped(page, "Cause", cause->sentence);
    } else if (*report->blank_reason) {
        print_wrapped(page, "Blank", report->blank_reason);
    }
    if (!verdict_only) {
        print_options(page, "",
                      "If only the capture is labelled wrongly, replay it with:", report->origin.mended_options);
        print_described(page, "Check", describe_checks);
    }
}

static void print_text(const Page *page) {
    char rows[COUNT_OF(page->report->text.code_points)][400] = {""};
    bool any = false;
    for (uint32_t row = 0; row < page->report->text.rows; row++) {
        describe_text_row(page->report, row, rows[row], sizeof rows[row]);
        any |= rows[row][strspn(rows[row], " ")] != '\0';
    }
    for (uint32_t row = 0; any && row < page->report->text.rows; row++) {
        fprintf(page->out, "%s%-*s%s|%s|\n", ink(page, INK_BOLD), INDENT, row ? "" : "Text", ink(page, INK_PLAIN),
                rows[row]);
    }
}

void summary_print_styled(FILE *out, const Report *report, SummaryStyle style) {
    static const Ink inks[] = {INK_GOOD, INK_DOUBT, INK_DOUBT, INK_BAD};
    const Page page = {.out = out,
                       .colour = style.colour,
                       .width = style.columns ? CLAMP(style.columns, NARROWEST, WIDEST) : WIDEST,
                       .report = report};
    fprintf(out, "%s%-*s%s %s\n", ink(&page, inks[report->outcome]), INDENT - 1, outcome_label(report->outcome).text,
            ink(&page, INK_PLAIN), report->headline);
    print_cause(&page, style.verdict_only);
    if (style.verdict_only) {
        return;
    }
    print_choice(&page);
    print_described(&page, "Capture", describe_capture);
    print_findings(&page);
    print_timing(&page);
    print_described(&page, "Display", describe_display);
    print_described(&page, "Clock", describe_clock);
    print_described(&page, "Traffic", describe_traffic);
    print_described(&page, "Pins", describe_assumed_pins);
    print_text(&page);
}

void summary_print(FILE *out, const Report *report, bool colour, bool verdict_only) {
    summary_print_styled(out, report, (SummaryStyle){.colour = colour, .verdict_only = verdict_only});
}
