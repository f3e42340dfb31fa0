/* Hands the mouse to the spot that it is on. Spots offered later lie on top. */
#include "frontend/viewer/model/acts.h"
#include "frontend/viewer/model/scene/rect.h"

enum { CLICK_SLACK = 4, FAR_AWAY = -10000 };

/* Events can come faster than frames, and each must meet the window as the one before it left it. */
static void refresh_spots(Viewer *viewer) {
    if (viewer->dirty && viewer->scene.metrics.letter) {
        const Metrics metrics = viewer->scene.metrics;
        viewer_draw(viewer, &metrics);
        viewer->dirty = true;
    }
}

static Spot spot_under_pointer(const Viewer *viewer, bool for_wheel) {
    for (size_t i = viewer->spot_count; i-- > 0;) {
        const Spot *spot = &viewer->spots[i];
        const bool answers = for_wheel ? spot->wheel != NULL : spot->press || spot->drag || spot->click;
        if (answers && rect_holds(spot->rect, viewer->pointer.x, viewer->pointer.y)) {
            return *spot;
        }
    }
    return (Spot){0};
}

static void run(Viewer *viewer, const Spot *spot, Act *act) {
    viewer_do(viewer, act, spot->value, spot->needs_capture);
}

void viewer_point(Viewer *viewer, int32_t x, int32_t y) {
    Pointer *pointer = &viewer->pointer;
    pointer->dx = x - (pointer->dragged ? pointer->x : pointer->press_x);
    pointer->dy = y - (pointer->dragged ? pointer->y : pointer->press_y);
    pointer->x = x;
    pointer->y = y;
    viewer->dirty = true;
    if (pointer->down && (pointer->dragged || abs(pointer->dx) + abs(pointer->dy) > CLICK_SLACK)) {
        pointer->dragged = true;
        run(viewer, &pointer->held, pointer->held.drag);
    }
}

void viewer_point_away(Viewer *viewer) {
    if (!viewer->pointer.down) {
        viewer_point(viewer, FAR_AWAY, FAR_AWAY);
    }
}

void viewer_press(Viewer *viewer, MouseButton button) {
    Pointer *pointer = &viewer->pointer;
    refresh_spots(viewer);
    pointer->held = spot_under_pointer(viewer, false);
    if (button == BUTTON_OTHER && !pointer->held.takes_other_button) {
        pointer->held = (Spot){0};
    }
    pointer->button = button;
    pointer->down = true;
    pointer->dragged = false;
    pointer->press_x = pointer->x;
    pointer->press_y = pointer->y;
    if (viewer->focus != FOCUS_MENU) {
        viewer->focus = FOCUS_NONE;
    }
    run(viewer, &pointer->held, pointer->held.press);
}

void viewer_release(Viewer *viewer) {
    Pointer *pointer = &viewer->pointer;
    const Spot spot = pointer->held;
    const bool only_slipped = !spot.drag && rect_holds(spot.rect, pointer->x, pointer->y);
    const bool clicked = pointer->down && (!pointer->dragged || only_slipped);
    pointer->down = pointer->dragged = false;
    pointer->held = (Spot){0};
    run(viewer, &spot, clicked ? spot.click : NULL);
}

void viewer_wheel(Viewer *viewer, int32_t clicks, bool sideways) {
    const Spot spot = spot_under_pointer(viewer, true);
    viewer->pointer.wheel = clicks;
    viewer->pointer.sideways = sideways;
    run(viewer, &spot, spot.wheel);
}
