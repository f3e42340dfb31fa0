/* The command list of the whole capture, and its search. */
#include "frontend/export/listing.h"
#include "frontend/viewer/model/panes/panes.h"

Paint row_paint(RowKind kind) {
    static const Paint paints[ROW_KINDS] = {
        [ROW_COMMAND] = PAINT_ACCENT, [ROW_DATA] = PAINT_WAVE,     [ROW_READ] = PAINT_MARKER, [ROW_STATUS] = PAINT_DIM,
        [ROW_IGNORED] = PAINT_DOUBT,  [ROW_UNTAKEN] = PAINT_DOUBT, [ROW_FAULT] = PAINT_BAD};
    return paints[kind];
}

static void draw_details(Viewer *viewer, Rect line, const Row *row) {
    Scene *scene = &viewer->scene;
    if (row->fault) {
        type_next(scene, &line, flush_right(prose(PAINT_BAD)), "%s", row->fault);
    }
    type_next(scene, &line, fixed(PAINT_DIM), "%s", moment_label(row->start).text);
    if (machine_view(viewer->machine).module->chip_count > 1 && row->chips) {
        type_next(scene, &line, prose(PAINT_DIM), "chip %s", chips_label(row->chips).text);
    }
    if (row->polls) {
        type_next(scene, &line, flush_right(prose(PAINT_DIM)), "+ %s poll%s", count_label(row->polls).text,
                  row->polls > 1 ? "s" : "");
    }
    type_next(scene, &line, fixed(paint_tint(row_paint(row->kind), 85)), "%s", row_bytes(row).text);
}

static void draw_row(Viewer *viewer, Rect rect, size_t index, bool current) {
    Scene *scene = &viewer->scene;
    const Row *row = &viewer_recording(viewer)->rows.items[index];
    const bool was_lost = row->kind == ROW_UNTAKEN || row->kind == ROW_IGNORED;
    char text[400];
    row_describe(row, text, sizeof text);
    ui_list_row(viewer, rect, act_go_to_row, (int64_t)index);
    if (current) {
        scene_fill(scene, rect, PAINT_CHOSEN);
    }
    Rect inner = rect_inset(rect, ui_gap(viewer), scene_px(scene, 2));
    scene_fill(scene, cut_left(&inner, scene_px(scene, 3)),
               row->fault ? PAINT_BAD : paint_tint(row_paint(row->kind), 55));
    cut_left(&inner, ui_gap(viewer));
    if (type_width(scene, FACE_PROSE, text) > inner.width) {
        ui_tip(viewer, rect, "%s", text);
    }
    type_line(scene, cut_top(&inner, inner.height / 2), prose(was_lost ? PAINT_DOUBT : PAINT_TEXT), "%s", text);
    draw_details(viewer, inner, row);
}

static void draw_search(Viewer *viewer, Rect row, bool complete) {
    const Side *side = &viewer->side;
    const size_t count = side->filter.count;
    const char *const nouns[2][2] = {{"rows", "row"}, {"matches", "match"}};
    type_next(&viewer->scene, &row, flush_right(prose(PAINT_DIM)), "%s%s %s", count_label(count).text,
              complete ? "" : "+", nouns[*side->query != '\0'][count == 1]);
    ui_field(viewer, row, FOCUS_SEARCH, side->query, "Search words or bytes  ( / )");
}

/* Only when the playhead has come to another row, so that the user can scroll away from it. */
static void follow(Viewer *viewer, size_t begun, int32_t pitch, int32_t height) {
    Side *side = &viewer->side;
    Scroll *scroll = &viewer->scrolls[TAB_COMMANDS];
    const size_t position = filter_count_within(&side->filter, begun);
    const int64_t bottom = (int64_t)MAX(position, 1) * pitch;
    if (position != side->row_followed && (bottom - pitch < scroll->offset || bottom > scroll->offset + height)) {
        scroll->offset = bottom - (pitch + height) / 2;
    }
    side->row_followed = position;
}

void draw_commands(Viewer *viewer, Rect pane) {
    const Recording *recording = viewer_recording(viewer);
    Filter *filter = &viewer->side.filter;
    const int32_t gap = ui_gap(viewer);
    const int32_t pitch = 2 * viewer->scene.metrics.line + scene_px(&viewer->scene, 5);
    const size_t begun = rows_begun(&recording->rows, viewer->playhead.time);
    const bool complete = filter_update(filter, recording, viewer->side.query);
    viewer->dirty |= !complete;
    draw_search(viewer, rect_inset(cut_top(&pane, ui_row(viewer) + gap), gap, gap / 2), complete);
    follow(viewer, begun, pitch, pane.height);
    ListView list = list_begin(viewer, (ScrollName)TAB_COMMANDS, pane, filter->count, pitch);
    for (size_t position = list.first; position < list.end; position++) {
        const size_t index = filter_row(filter, position);
        draw_row(viewer, next_line(&list.row, pitch), index, index + 1 == begun);
    }
    list_end(viewer, (ScrollName)TAB_COMMANDS);
}
