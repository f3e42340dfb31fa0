/* The cause, and each fault with its rule and its fix. */
#include "emu/present/summary.h"
#include "frontend/viewer/model/panes/panes.h"

#include <string.h>

enum { LABEL_LETTERS = 6, FACT_LETTERS = 9 };

typedef struct {
    Label name;
    const char *grade;
    Paint paint;
    uint64_t count;
    Time time;
    char facts[700], rule[400], fix[600];
    Act *show;
    int64_t value;
} Card;

static Card finding_card(const Report *report, FindingCode code) {
    const Finding *finding = &report->findings.of[code];
    const FindingType type = report_finding_type(report, code);
    const bool waived = report->policy.ignored[code];
    Card card = {.grade = waived ? "waived" : severity_name(finding->severity),
                 .paint = waived ? PAINT_DIM : severity_paint(finding->severity),
                 .count = finding->count,
                 .time = finding->first,
                 .show = act_show_finding,
                 .value = code};
    COPY(card.name.text, type.code);
    report_message(report, code, card.facts, sizeof card.facts);
    COPY(card.rule, type.rule ? type.rule : "");
    COPY(card.fix, type.advice ? type.advice : "");
    return card;
}

static Card limit_card(const Report *report, uint32_t row) {
    const Limit *limit = &report->view.bus->limits[row];
    const IntervalType *type = interval_type(limit->interval);
    const TimingResult *result = &report->rows[row];
    const bool failed = result->verdict == VERDICT_FAIL;
    Card card = {.name = report_row_name(report->view.bus, limit),
                 .grade = failed ? "limit broken" : "cannot tell",
                 .paint = verdict_paint(result->verdict),
                 .count = failed ? result->failed : result->inconclusive,
                 .time = result->worst_end,
                 .show = act_show_limit,
                 .value = row};
    APPEND(card.facts, "%s: %s at worst, against a limit of %s", type->title, duration_label(result->worst).text,
           duration_label(limit->limit).text);
    APPEND(card.rule, "%s %s, %s", type->is_maximum ? "At most" : "At least", duration_label(limit->limit).text,
           type->edges);
    if (*limit->source) {
        APPEND(card.rule, " (%s)", limit->source);
    }
    if (failed) {
        report_row_advice(report, row, card.fix, sizeof card.fix);
    } else {
        report_row_remark(report, row, card.fix, sizeof card.fix);
    }
    return card;
}

static void draw_title(Viewer *viewer, Rect *column, const Card *card) {
    Scene *scene = &viewer->scene;
    Rect row = next_line(column, type_pitch(scene));
    type_next(scene, &row, bold(card->paint), "%s", card->name.text);
    type_next(scene, &row, prose(PAINT_DIM), "%s", card->grade);
    if (card->count > 1) {
        type_next(scene, &row, prose(PAINT_DIM), "× %s", count_label(card->count).text);
    }
    if (type_width(scene, FACE_PROSE, moment_label(card->time).text) <= row.width) {
        type_next(scene, &row, flush_right(prose(PAINT_DIM)), "%s", moment_label(card->time).text);
    }
    column->y += scene_px(scene, 3);
}

/* A box with a coloured edge, as tall as what is drawn in `inner` between the two calls. */
typedef struct {
    size_t ground;
    Rect inner;
} Box;

static Box box_begin(Viewer *viewer, const Rect *column) {
    const int32_t gap = ui_gap(viewer);
    return (Box){.ground = scene_reserve(&viewer->scene),
                 .inner = {column->x + 3 * gap / 2, column->y + gap, column->width - 5 * gap / 2, 0}};
}

static void box_end(Viewer *viewer, Rect *column, const Box *box, const Card *card) {
    Scene *scene = &viewer->scene;
    Rect rect = next_line(column, box->inner.y + ui_gap(viewer) / 2 - column->y);
    scene_fill_reserved(scene, box->ground, rect, card->show && ui_hovered(viewer, rect) ? PAINT_RAISED : PAINT_CARD);
    ui_offer(viewer, (Spot){.rect = rect, .click = card->show, .value = card->value});
    scene_fill(scene, cut_left(&rect, scene_px(scene, 3)), card->paint);
    column->y += ui_gap(viewer);
}

static void draw_text(Viewer *viewer, Rect *column, const char *text) {
    type_paragraph(&viewer->scene, column, prose(PAINT_TEXT), text);
    column->y += scene_px(&viewer->scene, 4);
}

static void draw_labelled(Viewer *viewer, Rect *column, const char *label, const char *text) {
    ui_labelled(viewer, column, LABEL_LETTERS * ui_gap(viewer), label, PAINT_TEXT, text);
}

static void draw_card(Viewer *viewer, Rect *column, Card card) {
    Box box = box_begin(viewer, column);
    draw_title(viewer, &box.inner, &card);
    draw_text(viewer, &box.inner, card.facts);
    draw_labelled(viewer, &box.inner, "Rule", card.rule);
    draw_labelled(viewer, &box.inner, "Fix", card.fix);
    box_end(viewer, column, &box, &card);
}

/* Whatever the case of its first letter, and its last stop. */
static bool is_said(const char *sentence, const char *part) {
    const size_t length = strlen(part);
    return length < 3 || memmem(sentence, strlen(sentence), part + 1, length - 2);
}

static void draw_cause(Viewer *viewer, Rect *column, const Report *report) {
    const Cause *cause = &report->cause;
    Card card = {.paint = report->outcome == OUTCOME_PASS ? PAINT_GOOD : PAINT_DOUBT};
    if (cause->kind != CAUSE_NONE) {
        card = cause->kind == CAUSE_LIMIT ? limit_card(report, cause->row) : finding_card(report, cause->finding);
    }
    if (files_stale(&viewer->files)) {
        card.paint = PAINT_DIM;
    }
    Box box = box_begin(viewer, column);
    if (cause->kind != CAUSE_NONE) {
        draw_title(viewer, &box.inner, &card);
    }
    draw_text(viewer, &box.inner, cause->sentence);
    if (cause->kind == CAUSE_FINDING && !is_said(cause->sentence, card.facts)) {
        draw_labelled(viewer, &box.inner, "Seen", card.facts);
    }
    draw_labelled(viewer, &box.inner, "Rule", card.rule);
    if (!is_said(cause->sentence, card.fix)) {
        draw_labelled(viewer, &box.inner, "Fix", card.fix);
    }
    draw_labelled(viewer, &box.inner, "Check", cause->checks);
    box_end(viewer, column, &box, &card);
}

static void offer_mending(Viewer *viewer, Rect *column, const Origin *origin) {
    if (!origin->mended && !*origin->mended_options) {
        return;
    }
    Rect row = next_line(column, ui_row(viewer));
    if (origin->mended) {
        const bool lit = viewer->panel.view == VIEW_MENDED;
        ui_button(viewer, &row,
                  (Button){.label = "Show it mended",
                           .act = act_choose_view,
                           .value = lit ? VIEW_LOOK : VIEW_MENDED,
                           .tip = "The picture that the mended wiring would give",
                           .lit = lit});
    }
    if (*origin->mended_options) {
        ui_button(viewer, &row,
                  (Button){.label = "Read it that way", .act = act_take_mended_wiring, .tip = origin->mended_options});
    }
    column->y += ui_gap(viewer);
}

static bool is_cause(const Cause *cause, FindingCode code) {
    return cause->kind == CAUSE_FINDING && cause->finding == code;
}

static void draw_finding_cards(Viewer *viewer, Rect *column, const Report *report, bool consequences) {
    for (uint32_t i = 0; i < report->finding_count; i++) {
        const FindingCode code = report->order[i];
        if (!is_cause(&report->cause, code) && report->cause.follows[code] == consequences) {
            draw_card(viewer, column, finding_card(report, code));
        }
    }
}

static void toggle_fold(Viewer *viewer, int64_t value) {
    viewer->side.unfolded = !viewer->side.unfolded;
}

static void draw_consequences(Viewer *viewer, Rect *column, const Report *report) {
    char codes[600] = "";
    for (uint32_t i = 0; i < report->finding_count; i++) {
        if (report->cause.follows[report->order[i]]) {
            text_list(codes, sizeof codes, finding_type(report->order[i])->code);
        }
    }
    if (!*codes) {
        return;
    }
    const Rect row = next_line(column, ui_row(viewer));
    ui_list_row(viewer, row, toggle_fold, 0);
    type_line(&viewer->scene, rect_inset(row, ui_gap(viewer) / 2, 0), prose(PAINT_DIM), "%s Following from it: %s",
              viewer->side.unfolded ? "▾" : "▸", codes);
    column->y += ui_gap(viewer) / 2;
    if (viewer->side.unfolded) {
        Rect indented = *column;
        cut_left(&indented, 2 * ui_gap(viewer));
        draw_finding_cards(viewer, &indented, report, true);
        column->y = indented.y;
    }
}

static void draw_limit_cards(Viewer *viewer, Rect *column, const Report *report, Verdict verdict) {
    for (uint32_t row = 0; row < report->view.bus->limit_count; row++) {
        const bool binds_host = interval_type(report->view.bus->limits[row].interval)->binds != BINDS_CHIP;
        const bool leads = report->cause.kind == CAUSE_LIMIT && report->cause.row == row;
        if (report->rows[row].verdict == verdict && binds_host && !report->waived[row] && !leads) {
            draw_card(viewer, column, limit_card(report, row));
        }
    }
}

static void draw_facts(Viewer *viewer, Rect *column, const Report *report) {
    static const struct {
        const char *label;
        void (*describe)(const Report *report, char *text, size_t size);
    } facts[] = {{"Capture", describe_capture},
                 {"Display", describe_display},
                 {"Traffic", describe_traffic},
                 {"Pins", describe_assumed_pins}};
    const int32_t margin = FACT_LETTERS * ui_gap(viewer);
    char text[1024] = "";
    if (*report->origin.chosen) {
        APPEND(text, "%s: %s", report->origin.chosen, report->origin.reasons);
        ui_labelled(viewer, column, margin, "Taken as", PAINT_DIM, text);
    }
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        *text = '\0';
        facts[i].describe(report, text, sizeof text);
        ui_labelled(viewer, column, margin, facts[i].label, PAINT_DIM, text);
    }
}

void draw_findings(Viewer *viewer, Rect pane) {
    const Report *report = viewer->report;
    if (!report) {
        type_line(&viewer->scene, pane, centred(prose(PAINT_DIM)), "No verdict until the capture has been read");
        return;
    }
    Rect column = scroll_begin(viewer, (ScrollName)TAB_FINDINGS, pane);
    cut_left(&column, ui_gap(viewer));
    column.y += ui_gap(viewer);
    draw_cause(viewer, &column, report);
    offer_mending(viewer, &column, &report->origin);
    draw_consequences(viewer, &column, report);
    draw_limit_cards(viewer, &column, report, VERDICT_FAIL);
    draw_limit_cards(viewer, &column, report, VERDICT_INCONCLUSIVE);
    draw_finding_cards(viewer, &column, report, false);
    draw_facts(viewer, &column, report);
    column.y += ui_gap(viewer);
    scroll_end(viewer, (ScrollName)TAB_FINDINGS, column);
}
