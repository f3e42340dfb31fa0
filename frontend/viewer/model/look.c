/* How the panel is shown. */
#include "frontend/viewer/model/acts.h"

#define CONTRAST_STEPS 50.0

float look_backlight(const Viewer *viewer) {
    const MachineView view = machine_view(viewer->machine);
    if (viewer->panel.backlight_flipped) {
        return view.backlight ? 0 : 1;
    }
    return view.backlight_share;
}

bool look_has_view(const Viewer *viewer, ViewMode view) {
    const GlassSpec *glass = &machine_view(viewer->machine).module->glass;
    if (view == VIEW_MENDED) {
        return viewer->report && viewer->report->origin.mended;
    }
    return view != VIEW_FRAME || (glass->optics.kind == GLASS_PASSIVE && glass->levels > 2);
}

void act_choose_view(Viewer *viewer, int64_t view) {
    viewer->panel.view = (ViewMode)view;
    act_zoom_panel(viewer, 0);
}

void act_next_view(Viewer *viewer, int64_t value) {
    ViewMode view = viewer->panel.view;
    do {
        view = (view + 1) % VIEW_COUNT;
    } while (!look_has_view(viewer, view));
    act_choose_view(viewer, view);
}

void act_choose_area(Viewer *viewer, int64_t index) {
    viewer->panel.area = (uint32_t)index;
    act_choose_view(viewer, VIEW_RAM);
}

void look_zoom(Panel *panel, int32_t steps, int32_t x, int32_t y) {
    const int32_t old = MAX(panel->zoom ? panel->zoom : panel->scale, 1);
    const int32_t change = steps > 0 ? MAX(old / 4, 1) : -MAX(old / 5, 1);
    panel->zoom = CLAMP(old + change, 1, MAX_SCALE);
    panel->pan_x = x + (panel->pan_x - x) * panel->zoom / old;
    panel->pan_y = y + (panel->pan_y - y) * panel->zoom / old;
}

void act_zoom_panel(Viewer *viewer, int64_t steps) {
    Panel *panel = &viewer->panel;
    if (steps) {
        look_zoom(panel, (int32_t)steps, 0, 0);
    } else {
        panel->zoom = panel->pan_x = panel->pan_y = 0;
    }
}

void act_turn_pot(Viewer *viewer, int64_t direction) {
    double *contrast = &viewer->panel.knobs.contrast;
    if (machine_view(viewer->machine).module->glass.optics.contrast_pot) {
        *contrast = CLAMP((round(*contrast * CONTRAST_STEPS) + (double)direction) / CONTRAST_STEPS, 0, 1);
    } else {
        viewer_notice(viewer, "This module has no contrast pot; its firmware sets the contrast");
    }
}

void act_flip_backlight(Viewer *viewer, int64_t value) {
    if (machine_view(viewer->machine).module->glass.look.has_backlight) {
        viewer->panel.backlight_flipped = !viewer->panel.backlight_flipped;
    } else {
        viewer_notice(viewer, "This module has no backlight");
    }
}
