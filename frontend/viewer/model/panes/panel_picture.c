/* The pixels of each view of the panel. */
#include "emu/base/rotate.h"
#include "frontend/viewer/model/panes/panel.h"

#include <string.h>

const DotSource *panel_sources(Viewer *viewer) {
    Panel *panel = &viewer->panel;
    const GlassSpec *glass = &machine_view(viewer->machine).module->glass;
    if (!panel->sources) {
        panel->sources = malloc(sizeof *panel->sources * glass->width * glass->height);
    }
    if (panel->sources) {
        dots_locate(viewer->machine, panel->sources);
    }
    return panel->sources;
}

/* A gray level is on in some frames of a cycle, or for part of its line. The glass only shows the mean. */
static void keep_present_frame(const Machine *machine, Image *dots) {
    const MachineView view = machine_view(machine);
    const uint32_t full = view.module->glass.levels - 1;
    Tones tones;
    machine_tones(machine, &tones);
    const float *shares = tones.share[view.scan->frame % tones.frames];
    for (size_t i = 0; i < image_bytes(dots); i++) {
        dots->rgb[i] = (uint8_t)lroundf(shares[(dots->rgb[i] * full + UINT8_MAX / 2) / UINT8_MAX] * UINT8_MAX);
    }
}

static const Image *turned(Viewer *viewer, const Image *upright) {
    const uint32_t degrees = machine_view(viewer->machine).module->glass.rotation;
    if (degrees == 0) {
        return upright;
    }
    return image_rotate(upright, degrees, &viewer->panel.turned) ? &viewer->panel.turned : NULL;
}

const Image *panel_flat_picture(Viewer *viewer) {
    Panel *panel = &viewer->panel;
    panel->drawn = NULL;
    if (panel->view == VIEW_RAM) {
        const DotSource *sources = panel_sources(viewer);
        panel->map = ram_map_of(viewer->machine, panel->area);
        return sources && ram_map_draw(&panel->map, viewer->machine, sources, &panel->flat) ? &panel->flat : NULL;
    }
    if (panel->view == VIEW_MENDED && look_has_view(viewer, VIEW_MENDED)) {
        return turned(viewer, viewer->report->origin.mended);
    }
    if (!dots_draw(viewer->machine, &panel->flat)) {
        return NULL;
    }
    if (panel->view == VIEW_FRAME) {
        keep_present_frame(viewer->machine, &panel->flat);
    }
    return turned(viewer, &panel->flat);
}

static bool prepare_renderer(Panel *panel, const GlassSpec *glass, Rect crop) {
    if (!panel->sample) {
        panel->sample = calloc(glass_values(glass), sizeof *panel->sample);
    }
    if (!panel->renderer || panel->rendered_scale != panel->scale || memcmp(&crop, &panel->crop, sizeof crop) != 0) {
        renderer_free(panel->renderer);
        panel->renderer = renderer_create(glass, &panel->layout, crop);
        panel->rendered_scale = panel->scale;
        panel->crop = crop;
        panel->drawn = NULL;
    }
    return panel->renderer && panel->sample;
}

/* Rendering is the dearest part of a frame, so it is done only when a dot has changed. */
static const Image *look_picture(Viewer *viewer, Rect seen) {
    Panel *panel = &viewer->panel;
    const GlassSpec *glass = &machine_view(viewer->machine).module->glass;
    const size_t size = glass_values(glass) * sizeof *panel->sample;
    const float light = look_backlight(viewer);
    if (!prepare_renderer(panel, glass, panel_upright_crop(viewer, seen))) {
        return NULL;
    }
    (viewer->playhead.settled ? machine_sample_settled : machine_sample)(viewer->machine, panel->sample);
    void *values = renderer_values(panel->renderer);
    if (!panel->drawn || light != panel->drawn_light || memcmp(values, (const void *)panel->sample, size) != 0) {
        memcpy(values, panel->sample, size);
        panel->drawn = turned(viewer, renderer_draw(panel->renderer, light));
        panel->drawn_light = light;
        panel->revision++;
    }
    return panel->drawn;
}

void draw_panel_picture(Viewer *viewer) {
    Panel *panel = &viewer->panel;
    Item item = {.kind = ITEM_PICTURE, .rect = rect_overlap(panel->picture, panel->pane)};
    if (rect_is_empty(item.rect)) {
        return;
    }
    if (panel->view == VIEW_LOOK) {
        item.picture = look_picture(viewer, item.rect);
    } else {
        item.picture = panel_flat_picture(viewer);
        item.rect = panel->picture;
        panel->revision++;
        scene_outline(&viewer->scene, rect_inset(item.rect, -2, -2), PAINT_HOVER);
    }
    item.revision = panel->revision;
    if (item.picture) {
        scene_add(&viewer->scene, item);
    }
}
