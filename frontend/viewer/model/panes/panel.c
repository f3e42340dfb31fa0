/* The panel's pane: the choice of view, the picture, and what is drawn over it. */
#include "frontend/viewer/model/panes/panel.h"

#define SCAN_SHOWN_BELOW 0.05 /* speed */

static void draw_view_buttons(Viewer *viewer, Rect *bar) {
    static const Button buttons[] = {
        [VIEW_LOOK] = {.label = "Look", .tip = "The glass as it looks (v)"},
        [VIEW_DOTS] = {.label = "Dots", .tip = "What the registers and RAM ask for (v)"},
        [VIEW_RAM] = {.label = "RAM", .tip = "All of display RAM (v)"},
        [VIEW_FRAME] = {.label = "Frame", .tip = "The gray levels as this one frame drives them (v)"},
        [VIEW_MENDED] = {.label = "Mended", .tip = "The picture that the mended wiring would give (v)"}};
    for (ViewMode view = 0; view < VIEW_COUNT; view++) {
        Button button = buttons[view];
        button.act = act_choose_view;
        button.value = view;
        button.lit = viewer->panel.view == view;
        button.quiet = true;
        if (look_has_view(viewer, view)) {
            ui_button(viewer, bar, button);
        }
    }
}

static void draw_bench_buttons(Viewer *viewer, Rect *bar) {
    const GlassSpec *glass = &machine_view(viewer->machine).module->glass;
    ui_button_right(viewer, bar,
                    (Button){.label = "Worst case",
                             .act = act_toggle_worst_case,
                             .tip = "What a chip that only just meets its datasheet would show (w)",
                             .lit = viewer->files.shown->request.worst_case && !viewer->panel.knobs.hides_worst_case,
                             .quiet = true});
    if (viewer->panel.view != VIEW_LOOK) {
        return;
    }
    if (glass->look.has_backlight) {
        ui_button_right(viewer, bar,
                        (Button){.label = look_backlight(viewer) > 0 ? "Light on" : "Light off",
                                 .act = act_flip_backlight,
                                 .tip = "Switch the backlight (b)",
                                 .quiet = true});
    }
    if (glass->optics.contrast_pot && bar->width >= ui_button_width(viewer, "− contrast 100 +") + 2 * ui_row(viewer)) {
        ui_button_right(viewer, bar, (Button){.label = "+", .act = act_turn_pot, .value = 1, .quiet = true});
        type_next(&viewer->scene, bar, flush_right(prose(PAINT_DIM)), "contrast %.0f",
                  100 * viewer->panel.knobs.contrast);
        ui_button_right(viewer, bar, (Button){.label = "−", .act = act_turn_pot, .value = -1, .quiet = true});
    }
}

static void draw_area_buttons(Viewer *viewer, Rect *pane) {
    RamArea areas[MAX_RAM_AREAS];
    const uint32_t count = machine_ram_areas(viewer->machine, 0, areas);
    Rect bar = rect_inset(cut_top(pane, count > 1 ? ui_row(viewer) : 0), ui_gap(viewer), 0);
    for (uint32_t i = 0; i < count && count > 1; i++) {
        const bool lit = MIN(viewer->panel.area, count - 1) == i;
        ui_button(viewer, &bar, (Button){.label = areas[i].name, .act = act_choose_area, .value = i, .lit = lit});
    }
}

static void draw_key(Viewer *viewer, Rect *bar, Paint paint, const char *meaning) {
    const int32_t side = 5 * ui_gap(viewer) / 4;
    scene_fill(&viewer->scene, rect_centred(cut_left(bar, side), side, side), paint);
    cut_left(bar, ui_gap(viewer) / 2);
    type_next(&viewer->scene, bar, prose(PAINT_DIM), "%s ", meaning);
}

static void draw_caption(Viewer *viewer, Rect *pane) {
    const ViewMode view = viewer->panel.view;
    if (view == VIEW_LOOK || view == VIEW_DOTS) {
        return;
    }
    Rect bar = rect_inset(cut_bottom(pane, ui_row(viewer)), ui_gap(viewer), 0);
    if (view == VIEW_RAM) {
        draw_key(viewer, &bar, PAINT_TEXT, "on show");
        draw_key(viewer, &bar, PAINT_OF(RAM_HIDDEN_TINT), "not on show");
        draw_key(viewer, &bar, PAINT_OF(RAM_UNWRITTEN_TINT), "never written");
    } else if (view == VIEW_FRAME) {
        Tones tones;
        machine_tones(viewer->machine, &tones);
        type_line(&viewer->scene, bar, prose(PAINT_DIM), "Frame %u of %u. Step with , and .",
                  (uint32_t)(machine_view(viewer->machine).scan->frame % tones.frames) + 1, tones.frames);
    } else {
        type_line(&viewer->scene, bar, prose(PAINT_DOUBT), "Not what the panel shows, but what it would");
    }
}

static void draw_character(Viewer *viewer, Rect cell, const RamArea *area, uint8_t code) {
    Scene *scene = &viewer->scene;
    const uint32_t code_point = area->character ? area->character(code) : 0;
    char bytes[5] = "·";
    if (code_point >= ' ') {
        bytes[utf8_encode(code_point, bytes)] = '\0';
    }
    if (cell.width > 2 * scene->metrics.letter) {
        cell = rect_centred(cell, cell.width, 2 * scene->metrics.line);
        type_line(scene, cut_bottom(&cell, scene->metrics.line), centred(fixed(PAINT_DIM)), "%02X", code);
    }
    type_line(scene, cell, centred(fixed(PAINT_TEXT)), "%s", bytes);
}

static void draw_text_area(Viewer *viewer) {
    const Panel *panel = &viewer->panel;
    const RamMap *map = &panel->map;
    for (uint32_t y = 0; y < map->height; y += RAM_TEXT_HEIGHT) {
        for (uint32_t x = 0; x < map->width; x++) {
            const RamPlace place = ram_map_place(map, x, y);
            const Rect cell = panel_dots_rect(viewer, (Rect){(int32_t)x, (int32_t)y, 1, RAM_TEXT_HEIGHT});
            if (!place.exists || rect_is_empty(rect_overlap(cell, panel->pane))) {
                continue;
            }
            const RamView ram = machine_ram(viewer->machine, place.chip);
            scene_across(&viewer->scene, cell.x, cell.y, cell.width, PAINT_BACKDROP);
            scene_down(&viewer->scene, cell.x, cell.y, cell.height, PAINT_BACKDROP);
            if (ram.known[place.cell]) {
                draw_character(viewer, cell, &map->areas[place.chip], ram.cells[place.cell]);
            }
        }
    }
}

static void draw_scan_line(Viewer *viewer) {
    const MachineView view = machine_view(viewer->machine);
    const GlassSpec *glass = &view.module->glass;
    const int32_t step = scan_step_at(view.scan, viewer->playhead.time);
    const DotSource *sources = panel_sources(viewer);
    for (uint32_t line = 0; sources && line < glass_lines(glass); line++) {
        const DotSource *source = &sources[glass->transposed ? line : (size_t)line * glass->width];
        if (source->driven && (int32_t)source->step == step) {
            const Rect row = {0, (int32_t)line, (int32_t)glass->width, 1};
            const Rect column = {(int32_t)line, 0, 1, (int32_t)glass->height};
            scene_fill(&viewer->scene, panel_dots_rect(viewer, glass->transposed ? column : row),
                       paint_faded(PAINT_ACCENT, 0x70));
        }
    }
}

static void pan(Viewer *viewer, int64_t value) {
    viewer->panel.pan_x += viewer->pointer.dx;
    viewer->panel.pan_y += viewer->pointer.dy;
}

static void turn_wheel(Viewer *viewer, int64_t value) {
    const Pointer *pointer = &viewer->pointer;
    const Rect pane = viewer->panel.pane;
    if (!pointer->sideways) {
        look_zoom(&viewer->panel, pointer->wheel, pointer->x - pane.x - pane.width / 2,
                  pointer->y - pane.y - pane.height / 2);
    }
}

static void draw_bars(Viewer *viewer, Rect *pane) {
    Rect bar = rect_inset(cut_top(pane, ui_row(viewer) + ui_gap(viewer)), ui_gap(viewer), 0);
    draw_view_buttons(viewer, &bar);
    draw_bench_buttons(viewer, &bar);
    if (viewer->panel.view == VIEW_RAM) {
        draw_area_buttons(viewer, pane);
    }
    draw_caption(viewer, pane);
}

void draw_panel(Viewer *viewer, Rect pane) {
    Panel *panel = &viewer->panel;
    const double speed = playhead_speed(&viewer->playhead);
    if (machine_view(viewer->machine).conditions->timing_only) {
        type_line(&viewer->scene, pane, centred(prose(PAINT_DIM)), "There is no picture with --timing-only");
        return;
    }
    if (!look_has_view(viewer, panel->view)) {
        act_choose_view(viewer, VIEW_LOOK);
    }
    if (!viewer->panel_only) {
        draw_bars(viewer, &pane);
    }
    panel_place(viewer, pane);
    scene_clip(&viewer->scene, pane);
    ui_offer(viewer, (Spot){.rect = pane, .drag = pan, .click = act_go_to_writer, .wheel = turn_wheel});
    draw_panel_picture(viewer);
    if (panel->view == VIEW_RAM && panel->map.areas[0].layout == RAM_TEXT) {
        draw_text_area(viewer);
    }
    if (panel->view != VIEW_RAM && panel->view != VIEW_MENDED && speed > 0 && speed < SCAN_SHOWN_BELOW) {
        draw_scan_line(viewer);
    }
    draw_chosen_cell(viewer);
    draw_dot_under_pointer(viewer);
    scene_unclip(&viewer->scene);
}
