/* --html: one page with no script and no outside resource. */
#include "emu/base/rotate.h"
#include "frontend/export/html_parts.h"

enum { THUMBNAIL_WIDTH = 256 };

static void put_fact(FILE *file, const Report *report, const char *label,
                     void (*describe)(const Report *, char *, size_t)) {
    char text[DESCRIPTION_SIZE] = "";
    describe(report, text, sizeof text);
    if (*text) {
        fprintf(file, "<dt>%s</dt>", label);
        put_between(file, "<dd>", text, "</dd>");
    }
}

static void put_consequences(FILE *file, const Report *report) {
    uint32_t count = 0;
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        count += report->cause.follows[code];
    }
    if (count == 0) {
        return;
    }
    fprintf(file, "<details><summary>%u %s likely to follow from this</summary>", count,
            count == 1 ? "finding is" : "findings are");
    for (uint32_t i = 0; i < report->finding_count; i++) {
        const FindingCode code = report->order[i];
        if (report->cause.follows[code]) {
            char message[DESCRIPTION_SIZE] = "";
            const char *severity = severity_name(report->findings.of[code].severity);
            describe_consequence(report, code, message, sizeof message);
            fprintf(file, "<p><span class=\"%s\">%s</span> <b>%s</b>: ", severity, severity, finding_type(code)->code);
            put_between(file, "", message, "</p>");
        }
    }
    fputs("</details>", file);
}

static void put_mended(FILE *file, const Report *report) {
    const Origin *origin = &report->origin;
    Image turned = {0};
    if (origin->mended && image_rotate(origin->mended, report->view.module->glass.rotation, &turned)) {
        fputs("<div class=\"beside\"><figure>", file);
        put_picture(file, &turned, "dots", "The dots with the mistake put right");
        fputs("<figcaption>The dots with that put right</figcaption></figure></div>", file);
    }
    image_free(&turned);
    if (*origin->mended_options) {
        put_between(file, "<p class=\"name\">If only the capture is labelled wrongly, replay it with <code>",
                    origin->mended_options, "</code></p>");
    }
}

static void put_cause(FILE *file, const Report *report) {
    const Cause *cause = &report->cause;
    fprintf(file, "<div class=\"card cause %s\">", outcome_name(report->outcome));
    put_between(file, "<p class=\"lead\">", cause->sentence, "</p>");
    if (cause->kind == CAUSE_FINDING) {
        fprintf(file, "<p class=\"dim\"><b>%s</b>, at %s. ", cause->name, moment_label(cause->time).text);
        put_between(file, "", report_finding_type(report, cause->finding).rule, "</p>");
    }
    if (*cause->checks) {
        put_between(file, "<p class=\"dim\">If the real screen is wrong, the bus cannot tell why. On the board, check ",
                    cause->checks, ".</p>");
    }
    put_mended(file, report);
    put_consequences(file, report);
    fputs("</div>", file);
}

static void put_overview(FILE *file, const Report *report, Renderer *renderer) {
    fprintf(file, "<h1><span class=\"%s\">%s</span> &nbsp;%s</h1>", outcome_name(report->outcome),
            outcome_label(report->outcome).text, report->headline);
    put_between(file, "<p class=\"dim name\">", report->origin.name, " &middot; ");
    put_between(file, "", report->view.module->title, "</p>");
    put_cause(file, report);
    fputs("<div class=\"card top\">", file);
    if (!report->view.conditions->timing_only) {
        put_picture(file, machine_draw(report->machine, renderer, true), "look", "The panel at the end of the capture");
    }
    fputs("<dl>", file);
    put_fact(file, report, "Chosen", describe_choice);
    if (*report->origin.options) {
        put_between(file, "<dt>Options</dt><dd><code>", report->origin.options, "</code></dd>");
    }
    put_fact(file, report, "Capture", describe_capture);
    put_fact(file, report, "Display", describe_display);
    put_fact(file, report, "Clock", describe_clock);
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

static void put_findings(FILE *file, const Report *report) {
    const char *heading = report->cause.kind == CAUSE_FINDING ? "<h2>Other findings</h2>" : "<h2>Findings</h2>";
    for (uint32_t i = 0; i < report->finding_count; i++) {
        const FindingCode code = report->order[i];
        if (code == report->cause.finding || report->cause.follows[code]) {
            continue;
        }
        fputs(heading, file);
        heading = "";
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
        put_between(file, "<p class=\"dim\">", type->rule, "</p>");
        put_between(file, "<p><b>Fix:</b> ", type->advice, "</p></div>");
    }
}

static void put_screens(FILE *file, const Evidence *evidence) {
    const MachineView *view = &evidence->report->view;
    const GlassSpec *glass = &view->module->glass;
    Error error;
    Renderer *renderer = renderer_for_scale(glass, glass->width * 2 <= THUMBNAIL_WIDTH ? 2 : 1, false, &error);
    if (renderer && evidence->screen_count && !view->conditions->timing_only) {
        const bool saw_all = evidence->look_stride == 1;
        fprintf(file, "<h2>Screens <span class=\"dim\">%u of %s%s</span></h2><div class=\"card screens\">",
                evidence->screen_count,
                count_label(saw_all ? evidence->screens_seen : view->decoding->updates.count).text,
                saw_all ? "" : " updates");
        for (const Screen *screen = evidence->screens; screen < evidence->screens + evidence->screen_count; screen++) {
            fputs("<figure>", file);
            put_picture(file, machine_draw(screen->machine, renderer, true), "look", "A screen");
            fprintf(file, "<figcaption>%s</figcaption></figure>", moment_label(screen->time).text);
        }
        fputs("</div>", file);
    }
    renderer_free(renderer);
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
        fputs("</title>", file);
        put_style(file);
        fputs("</head><body>\n", file);
        put_overview(file, report, renderer);
        put_worst_case(file, evidence, renderer);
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
