/* How large the panel is drawn, and where. */
#include "frontend/viewer/model/panes/panel.h"

enum { QUARTER_TURN = 90, FULL_TURN = 360 };

static const GlassSpec *glass_of(const Viewer *viewer) {
    return &machine_view(viewer->machine).module->glass;
}

/* RAM is drawn as the datasheet draws it, however the module is mounted. */
static uint32_t rotation_of(const Viewer *viewer) {
    return viewer->panel.view == VIEW_RAM ? 0 : glass_of(viewer)->rotation;
}

/* Where a part of `whole` lands when that is turned clockwise. */
static Rect turn(Rect part, Rect whole, uint32_t degrees) {
    for (uint32_t done = 0; done < degrees % FULL_TURN; done += QUARTER_TURN) {
        part = (Rect){whole.height - rect_bottom(part), part.x, part.height, part.width};
        whole = (Rect){.width = whole.height, .height = whole.width};
    }
    return part;
}

static Rect upright_size(const Viewer *viewer) {
    const Panel *panel = &viewer->panel;
    const GlassSpec *glass = glass_of(viewer);
    if (panel->view == VIEW_LOOK) {
        return (Rect){.width = panel->layout.width, .height = panel->layout.height};
    }
    if (panel->view == VIEW_RAM) {
        return (Rect){.width = (int32_t)panel->map.width * panel->scale,
                      .height = (int32_t)panel->map.height * panel->scale};
    }
    return (Rect){.width = (int32_t)glass->width * panel->scale, .height = (int32_t)glass->height * panel->scale};
}

static void set_scale(Viewer *viewer, int32_t scale) {
    Panel *panel = &viewer->panel;
    panel->scale = scale;
    panel->layout = layout_module(glass_of(viewer), (uint32_t)scale, false);
    panel->picture = turn(upright_size(viewer), upright_size(viewer), rotation_of(viewer));
}

/* A larger glass is worth cutting into the bezel for. */
static bool fits(const Viewer *viewer, Rect pane) {
    const Panel *panel = &viewer->panel;
    const int32_t margin = viewer->panel_only ? 0 : ui_gap(viewer) / 2;
    const Rect needed =
        panel->view == VIEW_LOOK ? turn(panel->layout.view, upright_size(viewer), rotation_of(viewer)) : panel->picture;
    return needed.width + margin <= pane.width && needed.height + margin <= pane.height;
}

static void fit(Viewer *viewer, Rect pane) {
    enum { WIDEST_TEXT_CELL = 3 };
    const Panel *panel = &viewer->panel;
    const bool is_text = panel->view == VIEW_RAM && panel->map.areas[0].layout == RAM_TEXT;
    const int32_t letter = viewer->scene.metrics.letter;
    set_scale(viewer, is_text ? WIDEST_TEXT_CELL * letter : MAX_SCALE);
    while (panel->scale > (is_text ? letter : 1) && !fits(viewer, pane)) {
        set_scale(viewer, panel->scale - 1);
    }
}

void panel_place(Viewer *viewer, Rect pane) {
    Panel *panel = &viewer->panel;
    Rect *picture = &panel->picture;
    panel->pane = pane;
    panel->map = ram_map_of(viewer->machine, panel->area);
    if (panel->zoom) {
        set_scale(viewer, panel->zoom);
    } else {
        fit(viewer, pane);
    }
    panel->pan_x = CLAMP(panel->pan_x, -picture->width / 2, picture->width / 2);
    panel->pan_y = CLAMP(panel->pan_y, -picture->height / 2, picture->height / 2);
    picture->x = pane.x + (pane.width - picture->width) / 2 + panel->pan_x;
    picture->y = pane.y + (pane.height - picture->height) / 2 + panel->pan_y;
}

Rect panel_dots_rect(const Viewer *viewer, Rect dots) {
    const Panel *panel = &viewer->panel;
    const int32_t scale = panel->scale;
    Rect rect = {dots.x * scale, dots.y * scale, dots.width * scale, dots.height * scale};
    if (panel->view == VIEW_LOOK) {
        const Rect last = layout_dot(glass_of(viewer), &panel->layout, (uint32_t)rect_right(dots) - 1,
                                     (uint32_t)rect_bottom(dots) - 1);
        rect = layout_dot(glass_of(viewer), &panel->layout, (uint32_t)dots.x, (uint32_t)dots.y);
        rect.width = rect_right(last) - rect.x;
        rect.height = rect_bottom(last) - rect.y;
    }
    rect = turn(rect, upright_size(viewer), rotation_of(viewer));
    rect.x += panel->picture.x;
    rect.y += panel->picture.y;
    return rect;
}

Rect panel_upright_crop(const Viewer *viewer, Rect seen) {
    const Rect picture = viewer->panel.picture;
    seen.x -= picture.x;
    seen.y -= picture.y;
    return turn(seen, picture, FULL_TURN - rotation_of(viewer));
}

bool panel_find_dot(const Viewer *viewer, int32_t x, int32_t y, uint32_t *dot_x, uint32_t *dot_y) {
    const Panel *panel = &viewer->panel;
    if (!rect_holds(rect_overlap(panel->picture, panel->pane), x, y)) {
        return false;
    }
    const Rect pixel = panel_upright_crop(viewer, (Rect){x, y, 1, 1});
    if (panel->view == VIEW_LOOK) {
        return layout_find_dot(glass_of(viewer), &panel->layout, pixel.x, pixel.y, dot_x, dot_y);
    }
    *dot_x = (uint32_t)(pixel.x / panel->scale);
    *dot_y = (uint32_t)(pixel.y / panel->scale);
    return true;
}
