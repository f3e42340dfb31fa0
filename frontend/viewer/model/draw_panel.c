/* The panel as it looks, as plain dots, or as RAM; and what lies under the pointer. */
#include "frontend/viewer/model/viewer.h"

#include <string.h>

#define SCAN_SHOWN_BELOW 0.05 /* speed */

static void size_at(Viewer *viewer, const Module *module, int32_t scale) {
    uint32_t width = module->glass.width;
    uint32_t height = module->glass.height;
    if (viewer->view == VIEW_RAM) {
        ram_map_size(module, &width, &height);
    }
    const Layout layout = layout_module(&module->glass, (uint32_t)scale, false);
    viewer->scale = scale;
    viewer->picture.width = viewer->view == VIEW_LOOK ? layout.width : (int32_t)width * scale;
    viewer->picture.height = viewer->view == VIEW_LOOK ? layout.height : (int32_t)height * scale;
}

/* A larger glass is worth cutting into the bezel for. */
static bool fits(const Viewer *viewer, const Module *module) {
    const Rect *pane = &viewer->panes.panel;
    const int32_t margin = viewer->panel_only ? 0 : viewer->scene.metrics.line;
    const Layout layout = layout_module(&module->glass, (uint32_t)viewer->scale, false);
    const int32_t spare_x = viewer->view == VIEW_LOOK ? layout.view.x : -margin;
    const int32_t spare_y = viewer->view == VIEW_LOOK ? layout.view.y : -2 * margin;
    return viewer->picture.width - spare_x + margin <= pane->width &&
           viewer->picture.height - spare_y + margin <= pane->height;
}

static void place_picture(Viewer *viewer, const Module *module) {
    const Rect *pane = &viewer->panes.panel;
    Rect *picture = &viewer->picture;
    size_at(viewer, module, viewer->zoom ? viewer->zoom : MAX_SCALE);
    while (!viewer->zoom && viewer->scale > 1 && !fits(viewer, module)) {
        size_at(viewer, module, viewer->scale - 1);
    }
    viewer->pan_x = CLAMP(viewer->pan_x, -picture->width / 2, picture->width / 2);
    viewer->pan_y = CLAMP(viewer->pan_y, -picture->height / 2, picture->height / 2);
    picture->x = pane->x + (pane->width - picture->width) / 2 + viewer->pan_x;
    picture->y = pane->y + (pane->height - picture->height) / 2 + viewer->pan_y;
}

static void draw_look(Viewer *viewer, const Machine *machine) {
    const Rect *picture = &viewer->picture;
    const Rect seen = rect_overlap(*picture, viewer->panes.panel);
    const Rect crop = {seen.x - picture->x, seen.y - picture->y, seen.width, seen.height};
    if (!viewer->renderer || viewer->layout.pitch_x != viewer->scale ||
        memcmp(&crop, &viewer->crop, sizeof crop) != 0) {
        renderer_free(viewer->renderer);
        viewer->layout = layout_module(&machine_view(machine).module->glass, (uint32_t)viewer->scale, false);
        viewer->crop = crop;
        viewer->renderer = renderer_create(&machine_view(machine).module->glass, &viewer->layout, crop);
    }
    if (viewer->renderer) {
        scene_picture(&viewer->scene, seen,
                      machine_draw_lit(machine, viewer->renderer, false, viewer_backlight(viewer)));
    }
}

static void draw_ram_legend(Viewer *viewer) {
    static const struct {
        Paint paint;
        const char *meaning;
    } keys[] = {{0x1F4E8CFFU, "on show"}, {0x4A4A4AFFU, "off the glass"}, {PAINT_UNWRITTEN, "never written"}};
    Scene *scene = &viewer->scene;
    const int32_t letter = scene->metrics.letter;
    Rect row = {3 * letter / 2, viewer->panes.panel.y + letter / 2, viewer->panes.panel.width, scene->metrics.line};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        scene_fill(scene, (Rect){row.x, row.y + (row.height - letter) / 2, letter, letter}, keys[i].paint);
        row.x =
            scene_text(scene, rect_from(row, row.x + 3 * letter / 2), PAINT_DIM, "%s", keys[i].meaning) + 2 * letter;
    }
}

static Rect dot_rect(const Viewer *viewer, uint32_t x, uint32_t y) {
    Rect rect = {(int32_t)x * viewer->scale, (int32_t)y * viewer->scale, viewer->scale, viewer->scale};
    if (viewer->view == VIEW_LOOK) {
        rect = layout_dot(&machine_view(viewer->cursor.machine).module->glass, &viewer->layout, x, y);
    }
    return (Rect){rect.x + viewer->picture.x, rect.y + viewer->picture.y, rect.width, rect.height};
}

static void draw_scan_line(Viewer *viewer, const Machine *machine) {
    const Module *module = machine_view(machine).module;
    const int32_t step = scan_step_at(machine_view(machine).scan, viewer->time);
    for (uint32_t y = 0; y < module->glass.height; y++) {
        const DotSource *source = &viewer->sources[(size_t)y * module->glass.width];
        if (source->driven && (int32_t)source->step == step) {
            const Rect first = dot_rect(viewer, 0, y);
            const Rect last = dot_rect(viewer, module->glass.width - 1, y);
            scene_fill(&viewer->scene, (Rect){first.x, first.y, last.x + last.width - first.x, first.height},
                       paint_faded(PAINT_ACCENT, 0x70));
        }
    }
}

void draw_panel(Viewer *viewer) {
    Scene *scene = &viewer->scene;
    const Machine *machine = viewer->cursor.machine;
    const Module *module = machine_view(machine).module;
    const double speed = viewer_speed(viewer);
    viewer->sources = viewer->sources ? viewer->sources
                                      : malloc(sizeof *viewer->sources * module->glass.width * module->glass.height);
    if (!viewer->sources) {
        return;
    }
    dots_locate(machine, viewer->sources);
    place_picture(viewer, module);
    scene_clip(scene, viewer->panes.panel);
    if (viewer->view == VIEW_LOOK) {
        draw_look(viewer, machine);
    } else if (viewer->view == VIEW_DOTS ? dots_draw(machine, &viewer->flat)
                                         : ram_map_draw(machine, viewer->sources, &viewer->flat)) {
        const Rect *picture = &viewer->picture;
        scene_outline(scene, (Rect){picture->x - 2, picture->y - 2, picture->width + 4, picture->height + 4},
                      PAINT_RULE);
        scene_picture(scene, *picture, &viewer->flat);
    }
    if (viewer->view == VIEW_RAM) {
        draw_ram_legend(viewer);
    } else if (speed > 0 && speed < SCAN_SHOWN_BELOW) {
        draw_scan_line(viewer, machine);
    }
    scene_clip(scene, (Rect){0, 0, scene->metrics.width, scene->metrics.height});
}

Pick panel_pick(const Viewer *viewer, int32_t x, int32_t y) {
    const Module *module = machine_view(viewer->cursor.machine).module;
    Pick pick = {.found =
                     viewer->sources && rect_holds(viewer->picture, x, y) && rect_holds(viewer->panes.panel, x, y)};
    if (!pick.found) {
        return pick;
    }
    pick.x = (uint32_t)((x - viewer->picture.x) / viewer->scale);
    pick.y = (uint32_t)((y - viewer->picture.y) / viewer->scale);
    if (viewer->view == VIEW_LOOK) {
        pick.found = layout_find_dot(&module->glass, &viewer->layout, x - viewer->picture.x, y - viewer->picture.y,
                                     &pick.x, &pick.y);
    }
    uint32_t width = module->glass.width;
    uint32_t height = module->glass.height;
    if (viewer->view == VIEW_RAM) {
        ram_map_size(module, &width, &height);
    }
    pick.found &= pick.x < width && pick.y < height; /* the view may have changed since it was drawn */
    if (pick.found && viewer->view == VIEW_RAM) {
        pick.driven = true;
        pick.place = ram_map_place(module, pick.x, pick.y);
    } else if (pick.found) {
        const DotSource *source = &viewer->sources[pick.y * module->glass.width + pick.x];
        pick.driven = source->driven;
        pick.place = (RamPlace){source->chip, source->cell, 0};
    }
    pick.rect = dot_rect(viewer, pick.x, pick.y);
    return pick;
}

static void describe_cell(const Machine *machine, RamPlace place, char *text, size_t size) {
    const RamView ram = machine_ram(machine, place.chip);
    if (machine_view(machine).module->chip_count > 1) {
        text_append(text, size, "chip %u, ", place.chip + 1);
    }
    text_append(text, size, "RAM %04Xh %s", place.cell, ram.known[place.cell] ? "=" : "was never written");
    for (uint32_t i = 0; ram.known[place.cell] && i < ram_bytes_per_dot(machine_view(machine).module->chip); i++) {
        text_append(text, size, " %02Xh", ram.cells[place.cell + i] & ram.known[place.cell + i]);
    }
}

void draw_hover(Viewer *viewer) {
    Scene *scene = &viewer->scene;
    const Pick pick = panel_pick(viewer, viewer->pointer_x, viewer->pointer_y);
    if (!pick.found || viewer->drag != DRAG_NONE) {
        return;
    }
    char text[120] = "";
    if (viewer->view != VIEW_RAM) {
        APPEND(text, "x %u, y %u: %s", pick.x, pick.y, pick.driven ? "" : "not driven");
    }
    if (pick.driven) {
        describe_cell(viewer->cursor.machine, pick.place, text, sizeof text);
    }
    const int32_t letter = scene->metrics.letter;
    const int32_t pen = scene_px(scene, 2);
    Rect tip = {0, viewer->pointer_y + 3 * letter, scene_text_width(scene, text) + 2 * letter,
                scene->metrics.line + letter};
    tip.x = MAX(MIN(viewer->pointer_x + 2 * letter, scene->metrics.width - tip.width), 0);
    scene_outline(scene,
                  (Rect){pick.rect.x - pen, pick.rect.y - pen, pick.rect.width + 2 * pen, pick.rect.height + 2 * pen},
                  PAINT_BAD);
    scene_fill(scene, tip, PAINT_RAISED);
    scene_outline(scene, tip, PAINT_DIM);
    scene_text(scene, rect_from(tip, tip.x + letter), PAINT_TEXT, "%s", text);
}
