/* The verdict and the screen as text. */
#include "emu/api/panel.h"
#include "emu/base/plain_locale.h"
#include "emu/present/summary.h"

ps_status ps_report(ps_panel *panel, const char **json) {
    const ps_status status = panel_conclude(panel, (const void *)json);
    if (status != PS_OK) {
        return status;
    }
    free(panel->json);
    panel->json = report_json(&panel->judgement->report);
    *json = panel->json;
    return *json ? PS_OK : panel_out_of_memory(panel);
}

/* Replaces `*kept` with what `print` writes. */
static ps_status keep_text(ps_panel *panel, char **kept, void (*print)(FILE *out, const void *subject),
                           const void *subject) {
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    if (!out) {
        return panel_out_of_memory(panel);
    }
    print(out, subject);
    const bool damaged = ferror(out);
    if (fclose(out) != 0 || damaged) {
        free(text);
        return panel_out_of_memory(panel);
    }
    free(*kept);
    *kept = text;
    return PS_OK;
}

static void print_summary(FILE *out, const void *report) {
    const PlainLocale plain = plain_locale_enter();
    summary_print(out, report, false, false);
    plain_locale_leave(plain);
}

ps_status ps_summary(ps_panel *panel, const char **text) {
    ps_status status = panel_conclude(panel, (const void *)text);
    if (status == PS_OK) {
        status = keep_text(panel, &panel->summary, print_summary, &panel->judgement->report);
    }
    if (status == PS_OK) {
        *text = panel->summary;
    }
    return status;
}

static void print_screen(FILE *out, const void *subject) {
    const Report *report = subject;
    for (uint32_t row = 0; row < report->text.rows; row++) {
        char line[sizeof report->text.code_points[0] + 1] = "";
        describe_text_row(report, row, line, sizeof line);
        fprintf(out, "%s\n", line);
    }
}

ps_status ps_text(ps_panel *panel, const char **text) {
    ps_status status = panel_prepare(panel, (const void *)text);
    if (status != PS_OK) {
        return status;
    }
    /* A report of its own, since the texts of the last judgement must stay as they are. */
    Report *report = calloc(1, sizeof *report);
    if (!report) {
        return panel_out_of_memory(panel);
    }
    dots_text(panel->machine, &report->text);
    status = keep_text(panel, &panel->text, print_screen, report);
    free(report);
    if (status == PS_OK) {
        *text = panel->text;
    }
    return status;
}
