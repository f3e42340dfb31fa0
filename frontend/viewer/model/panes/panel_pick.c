/* The RAM behind a dot, and the write that put it there. */
#include "frontend/viewer/model/panes/panel.h"
#include "frontend/viewer/model/store/ram_address.h"

#include <string.h>

typedef struct {
    bool found;
    uint32_t x, y;
    RamPlace place; /* does not exist if the dot is not driven */
} Pick;

static Pick pick_under_pointer(Viewer *viewer) {
    const Panel *panel = &viewer->panel;
    Pick pick = {0};
    pick.found =
        panel->view != VIEW_MENDED && panel_find_dot(viewer, viewer->pointer.x, viewer->pointer.y, &pick.x, &pick.y);
    const GlassSpec *glass = &machine_view(viewer->machine).module->glass;
    if (pick.found && panel->view == VIEW_RAM) {
        pick.place = ram_map_place(&panel->map, pick.x, pick.y);
        pick.found = pick.place.exists;
    } else if (pick.found && pick.x < glass->width && pick.y < glass->height && panel_sources(viewer)) {
        const DotSource *source = &panel->sources[(size_t)pick.y * glass->width + pick.x];
        pick.place = (RamPlace){.exists = source->driven, .chip = source->chip, .cell = source->cell};
    }
    return pick;
}

static void describe_address(const Viewer *viewer, RamPlace place, char *text, size_t size) {
    if (machine_view(viewer->machine).module->chip_count > 1) {
        text_append(text, size, "chip %u, ", place.chip + 1);
    }
    ram_address_describe(viewer->machine, place.chip, place.cell, text, size);
}

static void describe_contents(const Viewer *viewer, RamPlace place, char *text, size_t size) {
    const RamView ram = machine_ram(viewer->machine, place.chip);
    const RamArea *area = &viewer->panel.map.areas[place.chip];
    if (!ram.known[place.cell]) {
        text_append(text, size, " was never written");
        return;
    }
    text_append(text, size, " =");
    for (uint32_t cell = place.cell; cell < MIN(place.cell + ram_column_bytes(area), ram.size); cell++) {
        text_append(text, size, " %02Xh", ram.cells[cell] & ram.known[cell]);
    }
}

static void draw_ring(Viewer *viewer, Rect dots, Paint paint) {
    const int32_t pen = scene_px(&viewer->scene, 1);
    const Rect rect = panel_dots_rect(viewer, dots);
    scene_outline(&viewer->scene, rect_inset(rect, -2 * pen, -2 * pen), paint);
    scene_outline(&viewer->scene, rect_inset(rect, -3 * pen, -3 * pen), paint);
}

void draw_dot_under_pointer(Viewer *viewer) {
    const Pick pick = ui_hovered(viewer, viewer->panel.pane) ? pick_under_pointer(viewer) : (Pick){0};
    char text[200] = "";
    if (!pick.found) {
        return;
    }
    if (viewer->panel.view != VIEW_RAM) {
        APPEND(text, "x %u, y %u%s", pick.x, pick.y, pick.place.exists ? "\n" : " is not driven");
    }
    if (pick.place.exists) {
        describe_address(viewer, pick.place, text, sizeof text);
        describe_contents(viewer, pick.place, text, sizeof text);
    }
    Rect dots = {(int32_t)pick.x, (int32_t)pick.y, 1, 1};
    if (viewer->panel.view == VIEW_RAM) {
        dots = ram_map_find(&viewer->panel.map, pick.place.chip, pick.place.cell);
    }
    draw_ring(viewer, dots, PAINT_ACCENT);
    ui_tip(viewer, viewer->panel.pane, "%s", text);
}

/* The first run of dots that the cell drives. */
static Rect dots_of_cell(Viewer *viewer, RamPlace place) {
    const GlassSpec *glass = &machine_view(viewer->machine).module->glass;
    const DotSource *source = panel_sources(viewer);
    Rect dots = {0};
    for (int32_t y = 0; source && y < (int32_t)glass->height; y++) {
        for (int32_t x = 0; x < (int32_t)glass->width; x++, source++) {
            const bool is_own = source->driven && source->chip == place.chip && source->cell == place.cell;
            if (is_own && dots.width == 0) {
                dots = (Rect){x, y, 1, 1};
            } else if (is_own && x <= rect_right(dots) && y <= rect_bottom(dots)) {
                dots.width = MAX(dots.width, x - dots.x + 1);
                dots.height = y - dots.y + 1;
            }
        }
    }
    return dots;
}

void draw_chosen_cell(Viewer *viewer) {
    const Panel *panel = &viewer->panel;
    if (!panel->chosen.exists || panel->chosen_at != viewer->playhead.time || panel->view == VIEW_MENDED) {
        return;
    }
    const Rect dots = panel->view == VIEW_RAM ? ram_map_find(&panel->map, panel->chosen.chip, panel->chosen.cell)
                                              : dots_of_cell(viewer, panel->chosen);
    if (!rect_is_empty(dots)) {
        draw_ring(viewer, dots, PAINT_BAD);
    }
}

static uint32_t dot_colour(Viewer *viewer, const Pick *pick) {
    Image *dots = &viewer->panel.flat;
    uint32_t colour = 0;
    if (dots_draw(viewer->machine, dots)) {
        memcpy(&colour, image_pixel(dots, pick->x, pick->y), 3);
    }
    return colour;
}

/* A screen is often drawn while the display is off, or out of sight and then scrolled in. */
static bool is_still_on_show(Viewer *viewer, const Pick *pick, uint32_t colour) {
    const Drive drive = machine_drive(viewer->machine, pick->place.chip);
    const Pick now = pick_under_pointer(viewer);
    const bool is_dark = viewer->panel.view == VIEW_LOOK && (!drive.powered || look_backlight(viewer) == 0);
    return drive.on && !is_dark && now.place.exists && now.place.cell == pick->place.cell &&
           dot_colour(viewer, pick) == colour;
}

static void show_in_ram(Viewer *viewer, RamPlace place) {
    RamArea areas[MAX_RAM_AREAS];
    const uint32_t count = machine_ram_areas(viewer->machine, place.chip, areas);
    act_choose_area(viewer, ram_area_holding(machine_view(viewer->machine).module, areas, count, place.cell));
}

void act_go_to_writer(Viewer *viewer, int64_t value) {
    const Pick pick = pick_under_pointer(viewer);
    const RamPlace place = pick.place;
    if (!place.exists) {
        return;
    }
    const Query query = {.marks = 1U << MARK_STORE,
                         .backwards = true,
                         .from = viewer->playhead.time + 1,
                         .one_cell = true,
                         .chip = place.chip,
                         .cell = place.cell};
    const bool is_written = machine_ram(viewer->machine, place.chip).known[place.cell];
    const Time hit = is_written ? cursor_search(&viewer->cursor, viewer_recording(viewer), query) : TIME_NEVER;
    char address[200] = "";
    describe_address(viewer, place, address, sizeof address);
    if (hit == TIME_NEVER) {
        viewer_notice(viewer, "Nothing up to here writes %s", address);
        return;
    }
    const bool is_in_ram = viewer->panel.view == VIEW_RAM;
    const uint32_t colour = is_in_ram ? 0 : dot_colour(viewer, &pick);
    history_note(viewer);
    navigate_to(viewer, hit);
    viewer->panel.chosen = place;
    viewer->panel.chosen_at = hit;
    cursor_seek(&viewer->cursor, viewer_recording(viewer), hit, viewer->panel.knobs);
    if (is_in_ram || is_still_on_show(viewer, &pick, colour)) {
        viewer_notice(viewer, "The write to %s. Backspace goes back.", address);
    } else {
        show_in_ram(viewer, place);
        viewer_notice(viewer, "The write to %s, not yet on show, so this is RAM. Backspace goes back.", address);
    }
}
