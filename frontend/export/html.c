/* --html: one page with no script and no outside resource. */
#include "frontend/export/evidence.h"

#include <string.h>

static const char style[] =
    ":root{color-scheme:light dark;--bg:#f6f7f9;--card:#fff;--ink:#1a1f27;--dim:#626b78;--line:#dde1e7;--good:#15803d;"
    "--doubt:#b45309;--bad:#d32626;--wave:#2457c5}"
    "@media(prefers-color-scheme:dark){:root{--bg:#0e1116;--card:#171b22;--ink:#e4e8ee;--dim:#8f99a8;--line:#2a303a;"
    "--good:#4ade80;--doubt:#fbbf24;--bad:#f87171;--wave:#7cb0ff}}"
    "*{box-sizing:border-box}body{margin:0 auto;max-width:1120px;padding:28px "
    "20px;background:var(--bg);color:var(--ink);"
    "font:15px/1.5 system-ui,sans-serif}h1{font-size:26px;margin:0}h2{font-size:18px;margin:32px 0 "
    "10px}h3{font-size:15px;margin:0}"
    "p{margin:6px 0}.dim,dt,th,figcaption{color:var(--dim)}.name{overflow-wrap:anywhere}"
    ".card{background:var(--card);border:1px solid var(--line);border-radius:10px;padding:14px 18px;margin:10px "
    "0;overflow-x:auto}"
    ".top{display:flex;flex-wrap:wrap;gap:10px 28px;align-items:center}.top img{max-width:100%;border-radius:6px}"
    "dl{flex:1 1 300px;display:grid;grid-template-columns:auto 1fr;gap:6px 16px;margin:0}dd{margin:0}pre{margin:0}"
    ".pass{color:var(--good);fill:var(--good)}.warn,.cannot,.warning,.inconclusive{color:var(--doubt);fill:var(--doubt)"
    "}"
    ".fail,.error{color:var(--bad);fill:var(--bad)}.note,.unchecked,.waived,.info{color:var(--dim)}"
    "table{border-collapse:collapse;width:100%;font-size:14px;font-variant-numeric:tabular-nums}"
    "th,td{padding:4px 8px;text-align:right;white-space:nowrap}th{font-weight:500}td{border-top:1px solid var(--line)}"
    "tr>:nth-child(-n+2),td[colspan]{text-align:left}small{display:block;color:var(--dim)}svg{display:block}"
    ".axis{stroke:var(--dim);fill:none}.diagram{width:100%;min-width:640px;margin-top:10px;font:13px "
    "ui-monospace,monospace;fill:var(--ink)}"
    ".wave{stroke:var(--wave);stroke-width:1.8;fill:none;stroke-linecap:square}.value{fill:var(--wave);fill-opacity:.1;"
    "stroke-width:1.2}"
    ".floating{stroke:var(--dim);stroke-dasharray:2 5}.band{fill:var(--bad);opacity:.13}"
    ".measured{fill:var(--bad)}.required{fill:var(--good)}.measured path,.required "
    "path{fill:none;stroke-width:2;stroke:var(--bad)}"
    ".required "
    "path{stroke:var(--good)}.screens{display:grid;grid-template-columns:repeat(auto-fill,minmax(230px,1fr));gap:14px}"
    "figure{margin:0}figure img{width:100%;border-radius:4px;display:block}figcaption{font-size:13px}";

static void put_picture(FILE *file, const Screen *screen, const char *description) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    fprintf(file, "<img alt=\"%s\" src=\"data:image/png;base64,", description);
    for (size_t at = 0; screen->png && at < screen->size; at += 3) {
        const size_t left = screen->size - at;
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++) {
            group = group << 8 | (i < left ? (uint8_t)screen->png[at + i] : 0);
        }
        for (size_t i = 0; i < 4; i++) {
            fputc(i <= left ? digits[group >> (18 - 6 * i) & 63] : '=', file);
        }
    }
    fputs("\">", file);
}

/* Writes `text`, escaped, between two pieces of markup. */
static void put_between(FILE *file, const char *before, const char *text, const char *after) {
    fputs(before, file);
    output_markup(file, text);
    fputs(after, file);
}

static void put_fact(FILE *file, const Report *report, const char *label,
                     void (*describe)(const Report *, char *, size_t)) {
    char text[512] = "";
    describe(report, text, sizeof text);
    if (*text) {
        fprintf(file, "<dt>%s</dt>", label);
        put_between(file, "<dd>", text, "</dd>");
    }
}

static void put_overview(FILE *file, const Report *report, Renderer *renderer) {
    fprintf(file, "<h1><span class=\"%s\">%s</span> &nbsp;%s</h1>", outcome_name(report->outcome),
            outcome_label(report->outcome).text, report->headline);
    put_between(file, "<p class=\"dim name\">", report->origin.name, " &middot; ");
    put_between(file, "", report->view.module->title, "</p>");
    if (*report->blank_reason) {
        put_between(file, "<p><b>The screen is blank:</b> ", report->blank_reason, "</p>");
    }
    Screen last = screen_encode(machine_draw(report->machine, renderer, true), report->end);
    fputs("<div class=\"card top\">", file);
    put_picture(file, &last, "The panel at the end of the capture");
    free(last.png);
    fputs("<dl>", file);
    put_fact(file, report, "Capture", describe_capture);
    put_fact(file, report, "Display", describe_display);
    put_fact(file, report, "Traffic", describe_traffic);
    put_fact(file, report, "Headroom", describe_headroom);
    put_fact(file, report, "Pins", describe_assumed_pins);
    for (uint32_t row = 0; row < report->text.rows; row++) {
        char text[400] = "";
        describe_text_row(report, row, text, sizeof text);
        put_between(file, row ? "" : "<dt>Text</dt><dd><pre>\n", text,
                    row + 1 < report->text.rows ? "\n" : "</pre></dd>");
    }
    fputs("</dl></div>", file);
}

static void put_broken_limits(FILE *file, const Evidence *evidence) {
    const Report *report = evidence->report;
    const char *heading = "<h2>Broken limits</h2>";
    for (uint32_t row = 0; row < report->view.bus->limit_count; row++) {
        const Limit *limit = &report->view.bus->limits[row];
        const IntervalType *type = interval_type(limit->interval);
        const TimingResult *result = &report->rows[row];
        if (result->verdict != VERDICT_FAIL) {
            continue;
        }
        fprintf(file, "%s<div class=\"card\"><h3>", heading);
        put_between(file, "<span class=\"fail\">", report_row_name(report->view.bus, limit).text, "</span>");
        fprintf(file,
                " %s is %s, and must be at least %s%s</h3><p class=\"dim\">Measured from %s. Broken %s of %s times; "
                "this is the worst, at %s.</p>",
                type->title, duration_label(result->worst).text, duration_label(limit->limit).text,
                report->waived[row] ? " (waived)" : "", type->edges, count_label(result->failed).text,
                count_label(result->measured).text, moment_label(result->worst_end).text);
        svg_diagram(file, report, row, &evidence->excerpts[row]);
        fprintf(file, "<p><b>Fix:</b> %s</p></div>", type->advice);
        heading = "";
    }
}

static void put_findings(FILE *file, const Report *report) {
    fputs(report->finding_count ? "<h2>Findings</h2>" : "", file);
    for (uint32_t i = 0; i < report->finding_count; i++) {
        const FindingCode code = report->order[i];
        const Finding *finding = &report->findings.of[code];
        const FindingType wording = report_finding_type(report, code);
        const FindingType *type = &wording;
        const char *severity = report->policy.ignored[code] ? "waived" : severity_name(finding->severity);
        char message[512];
        report_message(report, code, message, sizeof message);
        fprintf(file,
                "<div class=\"card\"><h3><span class=\"%s\">%s</span> %s <span class=\"dim\">&times;%s, first at "
                "%s</span></h3>",
                severity, severity, type->code, count_label(finding->count).text, moment_label(finding->first).text);
        put_between(file, "<p>", message, "</p>");
        fprintf(file, "<p class=\"dim\">%s</p><p><b>Fix:</b> %s</p></div>", type->rule, type->advice);
    }
}

static void put_timing_row(FILE *file, const Evidence *evidence, uint32_t row) {
    const Report *report = evidence->report;
    const Limit *limit = &report->view.bus->limits[row];
    const IntervalType *type = interval_type(limit->interval);
    const TimingResult *result = &report->rows[row];
    const char *verdict = type->binds == BINDS_CHIP && result->measured ? "info" : verdict_name(result->verdict);
    char remark[96];
    report_row_remark(report, row, remark, sizeof remark);
    verdict = report->waived[row] ? "waived" : verdict;
    fprintf(file, "<tr><td class=\"%s\">%s</td>", verdict, verdict);
    put_between(file, "<td title=\"", limit->overridden ? "set with --limit" : limit->source, "\">");
    put_between(file, "<b>", report_row_name(report->view.bus, limit).text, "</b> ");
    fprintf(file, "%s<small>%s</small></td><td>%s %s</td>", type->title, result->measured ? remark : "",
            type->is_maximum ? "&le;" : "&ge;", duration_label(limit->limit).text);
    if (!result->measured) {
        fprintf(file, "<td class=\"dim\" colspan=\"7\">%s</td></tr>", remark);
        return;
    }
    fprintf(file, "<td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>",
            duration_label(result->worst).text, duration_label(result->margin).text, count_label(result->measured).text,
            count_label(result->failed).text, count_label(result->inconclusive).text,
            moment_label(result->worst_end).text);
    svg_histogram(file, &evidence->histograms[row]);
    fputs("</td></tr>", file);
}

static void put_timing(FILE *file, const Evidence *evidence) {
    fputs("<h2>Timing</h2><div "
          "class=\"card\"><table><tr><th>verdict<th>limit<th><th>worst<th>margin<th>measured<th>failed<th>unsure"
          "<th>worst at<th>margins; the line is 0</tr>",
          file);
    for (uint32_t row = 0; row < evidence->report->view.bus->limit_count; row++) {
        put_timing_row(file, evidence, row);
    }
    fputs("</table></div>", file);
}

static void put_screens(FILE *file, const Evidence *evidence) {
    if (evidence->screen_count == 0) {
        return;
    }
    fprintf(file, "<h2>Screens <span class=\"dim\">%u of %s</span></h2><div class=\"card screens\">",
            evidence->screen_count, count_label(evidence->screens_seen).text);
    for (const Screen *screen = evidence->screens; screen < evidence->screens + evidence->screen_count; screen++) {
        fputs("<figure>", file);
        put_picture(file, screen, "A screen");
        fprintf(file, "<figcaption>%s</figcaption></figure>", moment_label(screen->time).text);
    }
    fputs("</div>", file);
}

static void put_wiring(FILE *file, const Report *report) {
    const BusSpec *bus = report->view.bus;
    fprintf(file, "<h2>Wiring%s</h2><div class=\"card name\">", report->origin.guessed ? " (guessed)" : "");
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        if (*report->origin.source_of[lowest_bit(pin->bit)]) {
            put_between(file, "<b>", pin->name, "</b>&nbsp;&larr;&nbsp;");
            put_between(file, "", report->origin.source_of[lowest_bit(pin->bit)], " &emsp; ");
        }
    }
    fputs("</div>", file);
}

bool html_write(const char *path, Replay *replay, const Report *report, Renderer *renderer, Error *error) {
    Evidence *evidence = evidence_gather(replay, report, error);
    if (!evidence) {
        return false;
    }
    Output output;
    const bool opened = output_open(&output, path, error);
    if (opened) {
        FILE *file = output.file;
        fprintf(file,
                "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
                "content=\"width=device-width\">"
                "<title>%s: ",
                outcome_label(report->outcome).text);
        output_markup(file, report->origin.name);
        fprintf(file, "</title><style>%s</style></head><body>\n", style);
        put_overview(file, report, renderer);
        put_broken_limits(file, evidence);
        put_findings(file, report);
        put_timing(file, evidence);
        put_screens(file, evidence);
        put_wiring(file, report);
        fprintf(file, "<p class=\"dim\">Panelscope %s</p></body></html>\n", PS_VERSION);
    }
    evidence_free(evidence);
    return opened && output_finish(&output, error);
}
