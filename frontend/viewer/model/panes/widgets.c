#include "frontend/viewer/model/panes/widgets.h"

#include "frontend/viewer/model/acts.h"

#include <stdarg.h>

int32_t ui_gap(const Viewer *viewer) {
    return viewer->scene.metrics.letter;
}

int32_t ui_row(const Viewer *viewer) {
    return viewer->scene.metrics.line * 3 / 2;
}

void ui_offer(Viewer *viewer, Spot spot) {
    spot.rect = rect_overlap(spot.rect, viewer->scene.clip);
    spot.needs_capture = viewer->machine != NULL;
    if (viewer->spot_count < MOST_SPOTS && !rect_is_empty(spot.rect)) {
        viewer->spots[viewer->spot_count++] = spot;
    }
}

void ui_cover(Viewer *viewer, Act *act) {
    viewer->spot_count = 0;
    viewer->covered = false;
    ui_offer(viewer, (Spot){.rect = scene_bounds(&viewer->scene), .click = act});
}

bool ui_hovered(const Viewer *viewer, Rect rect) {
    const Pointer *pointer = &viewer->pointer;
    return !viewer->covered && !pointer->dragged &&
           rect_holds(rect_overlap(rect, viewer->scene.clip), pointer->x, pointer->y);
}

void ui_tip(Viewer *viewer, Rect rect, const char *format, ...) {
    if (ui_hovered(viewer, rect)) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(viewer->tip, sizeof viewer->tip, format, arguments);
        va_end(arguments);
    }
}

void ui_list_row(Viewer *viewer, Rect rect, Act *act, int64_t value) {
    if (ui_hovered(viewer, rect)) {
        scene_fill(&viewer->scene, rect, PAINT_RAISED);
    }
    ui_offer(viewer, (Spot){.rect = rect, .click = act, .value = value});
}

int32_t ui_button_width(const Viewer *viewer, const char *label) {
    return MAX(type_width(&viewer->scene, FACE_PROSE, label) + 2 * ui_gap(viewer), ui_row(viewer));
}

void ui_button_at(Viewer *viewer, Rect rect, Button button) {
    Scene *scene = &viewer->scene;
    Paint ink = button.quiet ? PAINT_DIM : PAINT_TEXT;
    if (button.lit) {
        scene_fill(scene, rect, paint_tint(PAINT_ACCENT, 40));
        ink = PAINT_TEXT;
    } else if (ui_hovered(viewer, rect)) {
        scene_fill(scene, rect, PAINT_HOVER);
        ink = PAINT_TEXT;
    } else if (!button.quiet) {
        scene_fill(scene, rect, PAINT_RAISED);
    }
    type_line(scene, rect_inset(rect, ui_gap(viewer) / 4, 0), centred(prose(ink)), "%s", button.label);
    ui_offer(viewer, (Spot){.rect = rect, .click = button.act, .value = button.value});
    if (button.tip) {
        ui_tip(viewer, rect, "%s", button.tip);
    }
}

static void cut_button(Viewer *viewer, Rect *row, Button button, Rect (*cut)(Rect *, int32_t)) {
    const int32_t width = ui_button_width(viewer, button.label);
    if (width <= row->width) {
        ui_button_at(viewer, rect_centred(cut(row, width), width, ui_row(viewer)), button);
        cut(row, scene_px(&viewer->scene, 2));
    }
}

void ui_button(Viewer *viewer, Rect *row, Button button) {
    cut_button(viewer, row, button, cut_left);
}

void ui_button_right(Viewer *viewer, Rect *row, Button button) {
    cut_button(viewer, row, button, cut_right);
}

void ui_field(Viewer *viewer, Rect rect, Focus focus, const char *text, const char *prompt) {
    Scene *scene = &viewer->scene;
    const bool focused = viewer->focus == focus;
    const Rect inner = rect_inset(rect, ui_gap(viewer), scene_px(scene, 4));
    scene_fill(scene, rect, PAINT_BACKDROP);
    scene_outline(scene, rect, focused ? PAINT_ACCENT : PAINT_RULE);
    if (!*text) {
        type_line(scene, rect_inset(inner, scene_px(scene, 3), 0), prose(PAINT_DIM), "%s", prompt);
    }
    const int32_t width = type_line(scene, inner, fixed(PAINT_TEXT), "%s", text);
    if (focused) {
        scene_down(scene, inner.x + width, inner.y, inner.height, PAINT_ACCENT);
    }
    ui_offer(viewer, (Spot){.rect = rect, .click = act_focus, .value = focus});
}

void ui_labelled(Viewer *viewer, Rect *column, int32_t margin, const char *label, Paint paint, const char *text) {
    Scene *scene = &viewer->scene;
    if (!*text) {
        return;
    }
    Rect body = {column->x, column->y, column->width, type_pitch(scene)};
    type_line(scene, cut_left(&body, margin), prose(PAINT_DIM), "%s", label);
    type_paragraph(scene, &body, prose(paint), text);
    column->y = body.y + scene_px(scene, 3);
}
