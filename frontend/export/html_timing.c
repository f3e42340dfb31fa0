/* The page's diagrams of broken limits, and its timing table. */
#include "frontend/export/html_parts.h"

void put_broken_limits(FILE *file, const Evidence *evidence) {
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
                " %s is %s, and must be at %s %s%s</h3><p class=\"dim\">Measured from %s. Broken %s of %s times; "
                "this is the worst, at %s.</p>",
                type->title, duration_label(result->worst).text, type->is_maximum ? "most" : "least",
                duration_label(limit->limit).text, report->waived[row] ? " (waived)" : "", type->edges,
                count_label(result->failed).text, count_label(result->measured).text,
                moment_label(result->worst_end).text);
        svg_diagram(file, evidence, row);
        char advice[ADVICE_SIZE];
        report_row_advice(report, row, advice, sizeof advice);
        put_between(file, "<p><b>Fix:</b> ", advice, "</p></div>");
        heading = "";
    }
}

static void put_timing_row(FILE *file, const Evidence *evidence, uint32_t row) {
    const Report *report = evidence->report;
    const Limit *limit = &report->view.bus->limits[row];
    const IntervalType *type = interval_type(limit->interval);
    const TimingResult *result = &report->rows[row];
    const char *verdict = type->binds == BINDS_CHIP && result->measured ? "info" : verdict_name(result->verdict);
    char remark[REMARK_SIZE];
    report_row_remark(report, row, remark, sizeof remark);
    verdict = report->waived[row] ? "waived" : verdict;
    fprintf(file, "<tr><td class=\"%s\">%s</td>", verdict, verdict);
    put_between(file, "<td title=\"", limit->overridden ? "set with --limit" : limit->source, "\">");
    put_between(file, "<b>", report_row_name(report->view.bus, limit).text, "</b> ");
    const bool is_checked = result->verdict != VERDICT_UNCHECKED;
    fputs(type->title, file);
    put_between(file, "<small>", is_checked ? remark : "", "</small></td>");
    fprintf(file, "<td>%s %s</td>", type->is_maximum ? "&le;" : "&ge;", duration_label(limit->limit).text);
    if (!is_checked) {
        put_between(file, "<td class=\"dim\" colspan=\"7\">", remark, "</td></tr>");
        return;
    }
    fprintf(file, "<td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>",
            duration_label(result->worst).text, duration_label(result->margin).text, count_label(result->measured).text,
            count_label(result->failed).text, count_label(result->inconclusive).text,
            moment_label(result->worst_end).text);
    svg_histogram(file, &evidence->histograms[row]);
    fputs("</td></tr>", file);
}

void put_timing(FILE *file, const Evidence *evidence) {
    fputs("<h2>Timing</h2><div "
          "class=\"card\"><table><tr><th>verdict<th>limit<th><th>worst<th>margin<th>measured<th>failed<th>unsure"
          "<th>worst at<th>margins; the line is 0</tr>",
          file);
    for (uint32_t row = 0; row < evidence->report->view.bus->limit_count; row++) {
        put_timing_row(file, evidence, row);
    }
    fputs("</table></div>", file);
}
