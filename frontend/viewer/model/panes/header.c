/* The verdict, what it is about, and why a capture could not be read. */
#include "emu/present/summary.h"
#include "frontend/viewer/model/panes/panes.h"

#include <string.h>

static void draw_badge(Viewer *viewer, Rect *row, const char *word, Paint paint) {
    Scene *scene = &viewer->scene;
    const int32_t width = type_width(scene, FACE_BOLD, word) + 2 * ui_gap(viewer);
    const Rect badge = rect_centred(cut_left(row, width), width, ui_row(viewer));
    scene_fill(scene, badge, paint);
    type_line(scene, badge, centred(bold(PAINT_BACKDROP)), "%s", word);
    cut_left(row, ui_gap(viewer));
}

static void write_headline(const Report *report, char *text, size_t size) {
    const BusSpec *bus = report->view.bus;
    char unsure[200] = "";
    for (uint32_t row = 0; row < bus->limit_count && report->outcome == OUTCOME_UNSURE; row++) {
        const bool binds_host = interval_type(bus->limits[row].interval)->binds == BINDS_HOST;
        if (report->rows[row].verdict == VERDICT_INCONCLUSIVE && binds_host && !report->waived[row]) {
            text_list(unsure, sizeof unsure, report_row_name(bus, &bus->limits[row]).text);
        }
    }
    text_append(text, size, "%s%s%s", unsure, *unsure ? ": " : "", report->headline);
}

static void draw_report(Viewer *viewer, Rect *row, const Report *report, bool so_far) {
    static const Paint paints[] = {[OUTCOME_PASS] = PAINT_GOOD,
                                   [OUTCOME_WARN] = PAINT_DOUBT,
                                   [OUTCOME_UNSURE] = PAINT_DOUBT,
                                   [OUTCOME_FAIL] = PAINT_BAD};
    char headline[500] = "";
    Label word = outcome_label(report->outcome);
    APPEND(word.text, "%s", so_far ? " SO FAR" : "");
    write_headline(report, headline, sizeof headline);
    draw_badge(viewer, row, word.text, paints[report->outcome]);
    if (type_width(&viewer->scene, FACE_PROSE, headline) > row->width) {
        ui_tip(viewer, *row, "%s", headline);
    }
    type_next(&viewer->scene, row, prose(PAINT_TEXT), "%s", headline);
}

static void draw_verdict(Viewer *viewer, Rect *row) {
    const Files *files = &viewer->files;
    const bool loading = files->state == DOCUMENT_LOADING;
    if (!files->shown) {
        type_next(&viewer->scene, row, bold(PAINT_TEXT), "Panelscope");
    } else if (files->arriving || (loading && !files->shown->is_live)) {
        draw_badge(viewer, row, "READING", PAINT_ACCENT);
    } else if (files_stale(files)) {
        draw_badge(viewer, row, "OUT OF DATE", PAINT_DIM);
        type_next(&viewer->scene, row, prose(PAINT_DIM), "This is the last reading that worked");
    } else if (files->state == DOCUMENT_FAILED) {
        draw_badge(viewer, row, "STOPPED", PAINT_BAD);
    } else {
        if (loading) {
            draw_badge(viewer, row, "LIVE", PAINT_ACCENT);
        }
        if (viewer->report) {
            draw_report(viewer, row, viewer->report, loading);
        }
    }
}

static void draw_subject(Viewer *viewer, Rect row) {
    const Document *document = viewer->files.shown;
    const MachineView view = machine_view(viewer->machine);
    char text[400] = "";
    APPEND(text, "%s · %s · %s", document_name(document), view.module->id, bus_name(view.bus->kind));
    const bool fits = ui_button_width(viewer, text) <= row.width;
    ui_button_right(viewer, &row,
                    (Button){.label = fits ? text : view.module->id,
                             .act = act_choose_tab,
                             .value = TAB_SETUP,
                             .tip = "Change the module or the wiring",
                             .quiet = true});
}

void draw_header(Viewer *viewer, Rect pane) {
    Scene *scene = &viewer->scene;
    const Document *coming = viewer->files.arriving ? viewer->files.arriving : viewer->files.shown;
    Rect row = rect_inset(pane, ui_gap(viewer), 0);
    scene_fill(scene, pane, PAINT_PANE);
    scene_across(scene, pane.x, rect_bottom(pane) - scene_px(scene, 1), pane.width, PAINT_RULE);
    ui_button_right(viewer, &row, (Button){.label = "?", .act = act_toggle_help, .tip = "The keys and the mouse"});
    if (files_subject(&viewer->files)) {
        ui_button_right(viewer, &row,
                        (Button){.label = "Open",
                                 .act = act_toggle_file_choice,
                                 .tip = "Open another capture (o)",
                                 .lit = viewer->choosing_file});
    }
    draw_verdict(viewer, &row);
    if (viewer->machine) {
        draw_subject(viewer, row);
    }
    if (viewer->machine && coming->state == DOCUMENT_LOADING) {
        Rect bar = cut_bottom(&pane, scene_px(scene, 2));
        scene_fill(scene, cut_left(&bar, (int32_t)(bar.width * coming->progress)), PAINT_ACCENT);
    }
}

void draw_failure(Viewer *viewer, Rect *rest) {
    enum { BUTTON_LETTERS = 12 };
    Scene *scene = &viewer->scene;
    const Files *files = &viewer->files;
    const char *error = viewer_status(viewer).failure;
    const int32_t gap = ui_gap(viewer);
    if (!error || viewer->choosing_file) {
        return;
    }
    const int32_t text_width = rest->width - (BUTTON_LETTERS + 5) * gap;
    const int32_t wanted = type_paragraph_height(scene, text_width, FACE_PROSE, error) + type_pitch(scene) + 2 * gap;
    Rect pane = cut_top(rest, MIN(wanted, rest->height * 2 / 5));
    scene_fill(scene, pane, paint_tint(PAINT_BAD, 18));
    scene_fill(scene, cut_left(&pane, scene_px(scene, 3)), PAINT_BAD);
    pane = rect_inset(pane, gap, gap);
    Rect buttons = cut_right(&pane, BUTTON_LETTERS * gap);
    buttons.height = ui_row(viewer);
    if (files->failed && files->shown && !files_stale(files)) {
        ui_button_right(viewer, &buttons, (Button){.label = "Dismiss", .act = act_dismiss_failure});
    } else if (!files_subject(files)->is_live) {
        ui_button_right(viewer, &buttons, (Button){.label = "Try again", .act = act_reload});
    }
    Rect column = scroll_begin(viewer, SCROLL_ERROR, pane);
    type_line(scene, next_line(&column, type_pitch(scene)), bold(PAINT_BAD), "Could not read %s",
              document_name(files_subject(files)));
    type_paragraph(scene, &column, prose(PAINT_TEXT), error);
    scroll_end(viewer, SCROLL_ERROR, column);
}
