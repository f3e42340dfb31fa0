/* The datasheet's timing table, with what was measured. */
#include "emu/present/summary.h"
#include "frontend/viewer/model/panes/panes.h"

enum { VERDICT_LETTERS = 7, FIGURE_LETTERS = 10, HEADROOM_LETTERS = 10 };

typedef struct {
    Rect symbol, limit, worst, margin, verdict;
} Cells;

static Cells cells_of(const Viewer *viewer, Rect row) {
    const int32_t letter = viewer->scene.metrics.letter;
    const int32_t figure = MIN(FIGURE_LETTERS * letter, row.width / 5);
    Cells cells;
    cells.verdict = cut_right(&row, VERDICT_LETTERS * letter);
    cells.margin = cut_right(&row, figure);
    cells.worst = cut_right(&row, figure);
    cells.limit = cut_right(&row, figure);
    cells.symbol = row;
    return cells;
}

static void draw_headings(Viewer *viewer, Rect row) {
    Scene *scene = &viewer->scene;
    const Cells cells = cells_of(viewer, row);
    type_line(scene, cells.limit, flush_right(prose(PAINT_DIM)), "limit");
    type_line(scene, cells.worst, flush_right(prose(PAINT_DIM)), "worst");
    type_line(scene, cells.margin, flush_right(prose(PAINT_DIM)), "margin");
}

static void draw_figures(Viewer *viewer, Rect line, const Report *report, uint32_t row) {
    static const char *const words[] = {
        [VERDICT_UNCHECKED] = "", [VERDICT_PASS] = "pass", [VERDICT_INCONCLUSIVE] = "unsure", [VERDICT_FAIL] = "FAIL"};
    Scene *scene = &viewer->scene;
    const Limit *limit = &report->view.bus->limits[row];
    const IntervalType *type = interval_type(limit->interval);
    const TimingResult *result = &report->rows[row];
    const Cells cells = cells_of(viewer, line);
    const Paint ink = result->measured ? PAINT_TEXT : PAINT_DIM;
    type_line(scene, cells.symbol, bold(ink), "%s", limit->symbol);
    type_line(scene, cells.limit, flush_right(prose(ink)), "%s %s", type->is_maximum ? "≤" : "≥",
              duration_label(limit->limit).text);
    if (!result->measured) {
        return;
    }
    const char *word = words[result->verdict];
    Paint paint = verdict_paint(result->verdict);
    if (report->waived[row] || type->binds == BINDS_CHIP) {
        word = report->waived[row] ? "waived" : "info";
        paint = PAINT_DIM;
    }
    type_line(scene, cells.worst, flush_right(prose(ink)), "%s", duration_label(result->worst).text);
    type_line(scene, cells.margin, flush_right(prose(paint)), "%s%s", result->margin > 0 ? "+" : "",
              duration_label(result->margin).text);
    type_line(scene, cells.verdict, flush_right(prose(paint)), "%s", word);
}

static void describe_row(const Report *report, uint32_t row, char *text, size_t size) {
    const Limit *limit = &report->view.bus->limits[row];
    const TimingResult *result = &report->rows[row];
    char remark[200];
    report_row_remark(report, row, remark, sizeof remark);
    text_append(text, size, "%s", interval_type(limit->interval)->title);
    if (limit->direction != DIRECTION_BOTH) {
        text_append(text, size, " (%s)", direction_name(limit->direction));
    }
    if (*remark) {
        text_append(text, size, ": %s", remark);
    } else if (result->failed) {
        text_append(text, size, ": %s of %s failed", count_label(result->failed).text,
                    count_label(result->measured).text);
    } else {
        text_append(text, size, ": %s measured", count_label(result->measured).text);
    }
}

static void draw_row(Viewer *viewer, Rect *column, const Report *report, uint32_t row) {
    Scene *scene = &viewer->scene;
    const int32_t gap = ui_gap(viewer);
    char text[400] = "";
    describe_row(report, row, text, sizeof text);
    const int32_t text_height = type_paragraph_height(scene, column->width - 2 * gap, FACE_PROSE, text);
    const Rect rect = next_line(column, type_pitch(scene) + text_height + gap);
    Rect inner = rect_inset(rect, gap, gap / 2);
    if (report->rows[row].measured) {
        ui_list_row(viewer, rect, act_show_limit, row);
    }
    scene_across(scene, inner.x, rect.y, inner.width, PAINT_RAISED);
    draw_figures(viewer, next_line(&inner, type_pitch(scene)), report, row);
    type_paragraph(scene, &inner, prose(PAINT_DIM), text);
}

void draw_timing(Viewer *viewer, Rect pane) {
    const Report *report = viewer->report;
    const int32_t gap = ui_gap(viewer);
    if (!report) {
        type_line(&viewer->scene, pane, centred(prose(PAINT_DIM)), "No figures until the capture has been read");
        return;
    }
    Rect column = scroll_begin(viewer, (ScrollName)TAB_TIMING, pane);
    draw_headings(viewer, rect_inset(next_line(&column, ui_row(viewer)), gap, 0));
    for (int verdict = VERDICT_FAIL; verdict >= VERDICT_UNCHECKED; verdict--) {
        for (uint32_t row = 0; row < report->view.bus->limit_count; row++) {
            if (report->rows[row].verdict == (Verdict)verdict) {
                draw_row(viewer, &column, report, row);
            }
        }
    }
    char headroom[400] = "";
    describe_headroom(report, headroom, sizeof headroom);
    column = rect_inset(column, gap, gap);
    ui_labelled(viewer, &column, HEADROOM_LETTERS * gap, "Headroom", PAINT_TEXT, headroom);
    column.y += gap;
    scroll_end(viewer, (ScrollName)TAB_TIMING, column);
}
