/* What lies over the panes: the key list, a notice and a tip. */
#include "frontend/viewer/model/panes/panes.h"

#include <string.h>

enum { HELP_COLUMN_LETTERS = 46, HELP_KEY_LETTERS = 13, HELP_LINES = 25, TIP_LETTERS = 60 };

static void draw_heading(Viewer *viewer, Rect *column, const char *title) {
    column->y += ui_gap(viewer);
    type_line(&viewer->scene, next_line(column, ui_row(viewer)), bold(PAINT_TEXT), "%s", title);
}

static void draw_entry(Viewer *viewer, Rect *column, const char *first, const char *second, const char *help) {
    Scene *scene = &viewer->scene;
    Rect row = next_line(column, type_pitch(scene));
    type_line(scene, cut_left(&row, HELP_KEY_LETTERS * ui_gap(viewer)), fixed(PAINT_ACCENT), "%s %s", first,
              second ? second : "");
    type_line(scene, row, prose(PAINT_TEXT), "%s", help);
}

static void draw_mouse_help(Viewer *viewer, Rect *column) {
    static const char *const entries[][2] = {{"click", "a dot, finding or row: go to it"},
                                             {"wheel, drag", "zoom, pan"},
                                             {"right drag", "measure between two edges"}};
    draw_heading(viewer, column, "The mouse");
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        draw_entry(viewer, column, entries[i][0], NULL, entries[i][1]);
    }
}

void draw_help(Viewer *viewer) {
    if (!viewer->help) {
        return;
    }
    Scene *scene = &viewer->scene;
    const int32_t gap = ui_gap(viewer);
    const int32_t width = HELP_COLUMN_LETTERS * gap;
    const int32_t columns = scene->metrics.width >= 2 * width + 6 * gap ? 2 : 1;
    const Rect box = rect_centred(scene_bounds(scene), columns * width + 4 * gap, HELP_LINES * type_pitch(scene));
    ui_cover(viewer, act_toggle_help);
    scene_fill(scene, scene_bounds(scene), paint_faded(PAINT_BACKDROP, 0xB0));
    scene_fill(scene, box, PAINT_PANE);
    scene_outline(scene, box, PAINT_HOVER);
    const Rect top = rect_inset(scroll_begin(viewer, SCROLL_HELP, rect_inset(box, 0, gap / 2)), 2 * gap, 0);
    Rect column = rect_between(top, top.x, top.x + width);
    int32_t bottom = 0;
    draw_mouse_help(viewer, &column);
    for (size_t i = 0; i < binding_count; i++) {
        const Binding *binding = &bindings[i];
        if (binding->group && columns == 2 && column.x == top.x && i >= binding_count / 2) {
            bottom = column.y;
            column = rect_between(top, top.x + width, rect_right(top));
        }
        if (binding->group) {
            draw_heading(viewer, &column, binding->group);
        }
        draw_entry(viewer, &column, binding->keys[0], binding->keys[1], binding->help);
    }
    column.y = MAX(column.y, bottom);
    scroll_end(viewer, SCROLL_HELP, column);
}

static int32_t widest_line(const Scene *scene, const char *text) {
    int32_t widest = 0;
    while (*text) {
        char line[sizeof(((Viewer *)0)->tip)] = "";
        const size_t length = strcspn(text, "\n");
        APPEND(line, "%.*s", (int)length, text);
        widest = MAX(widest, type_width(scene, FACE_PROSE, line));
        text += length + (text[length] != '\0');
    }
    return widest;
}

/* Its size; the caller places it. */
static Rect bubble_for(const Viewer *viewer, const char *text, int32_t room) {
    const int32_t gap = ui_gap(viewer);
    const int32_t width = MIN(widest_line(&viewer->scene, text), room - 2 * gap);
    return (Rect){.width = width + 2 * gap,
                  .height = type_paragraph_height(&viewer->scene, width, FACE_PROSE, text) + gap};
}

static void draw_bubble(Viewer *viewer, Rect box, Paint edge, const char *text) {
    Rect inner = rect_inset(box, ui_gap(viewer), ui_gap(viewer) / 2);
    scene_fill(&viewer->scene, box, PAINT_RAISED);
    scene_outline(&viewer->scene, box, edge);
    type_paragraph(&viewer->scene, &inner, prose(PAINT_TEXT), text);
}

void draw_notice(Viewer *viewer, Rect pane) {
    if (viewer->notice_left > 0) {
        Rect box = bubble_for(viewer, viewer->notice, pane.width - 2 * ui_gap(viewer));
        box.x = pane.x + (pane.width - box.width) / 2;
        box.y = rect_bottom(pane) - box.height - ui_row(viewer); /* clear of the panel's caption */
        draw_bubble(viewer, box, PAINT_ACCENT, viewer->notice);
    }
}

void draw_tip(Viewer *viewer) {
    if (!*viewer->tip) {
        return;
    }
    const Metrics *metrics = &viewer->scene.metrics;
    const Pointer *pointer = &viewer->pointer;
    const int32_t offset = 2 * ui_gap(viewer);
    Rect box = bubble_for(viewer, viewer->tip, MIN(TIP_LETTERS * metrics->letter, metrics->width));
    box.x = MAX(MIN(pointer->x + offset, metrics->width - box.width), 0);
    box.y = pointer->y + offset;
    if (rect_bottom(box) > metrics->height) {
        box.y = pointer->y - offset - box.height;
    }
    draw_bubble(viewer, box, paint_tint(PAINT_DIM, 70), viewer->tip);
}
