/* The waveform pane: its rows, and what the mouse does there. */
#include "frontend/viewer/model/panes/waves.h"

enum { NAME_LETTERS = 11, DECODED_ROWS = 2, TALL_WINDOW_LINES = 45 };

static uint32_t list_lanes(const Viewer *viewer, Lane lanes[PIN_BITS]) {
    const MachineView view = machine_view(viewer->machine);
    const Pins pins = view.conditions->wired & ~(PIN_BUS_MODES | PIN_STRAPS);
    if (!viewer->waves.split_data) {
        return lanes_of(view.bus, pins, lanes);
    }
    uint32_t count = lanes_of(view.bus, pins & ~PIN_DATA, lanes);
    for (Pins data = pins & PIN_DATA; data; data &= data - 1) {
        count += lanes_of(view.bus, data & -data, lanes + count);
    }
    return count;
}

static int32_t head_height(const Viewer *viewer) {
    return ui_row(viewer) + type_pitch(&viewer->scene);
}

int32_t waves_wanted_height(const Viewer *viewer) {
    const Metrics *metrics = &viewer->scene.metrics;
    const bool is_tall = metrics->height >= TALL_WINDOW_LINES * metrics->line;
    const int32_t pitch = is_tall ? ui_row(viewer) : type_pitch(&viewer->scene);
    Lane lanes[PIN_BITS];
    return head_height(viewer) + (int32_t)(list_lanes(viewer, lanes) + DECODED_ROWS) * pitch + ui_gap(viewer) / 2;
}

static void press_plot(Viewer *viewer, int64_t pins) {
    if (viewer->pointer.button == BUTTON_OTHER) {
        act_begin_measuring(viewer, pins);
    }
}

static void drag_plot(Viewer *viewer, int64_t pins) {
    Waves *waves = &viewer->waves;
    const Axis axis = zoom_axis(&waves->zoom, &viewer->playhead, waves->plot);
    if (viewer->pointer.button == BUTTON_OTHER) {
        act_go_on_measuring(viewer, pins);
    } else {
        viewer->playhead.playing = viewer->playhead.following = false;
        zoom_pan(&waves->zoom, &viewer->playhead, -axis_length(&axis, viewer->pointer.dx));
    }
}

static void click_plot(Viewer *viewer, int64_t pins) {
    if (viewer->pointer.button == BUTTON_MAIN) {
        playhead_jump(viewer, markers_snap(viewer, viewer->pointer.x, (Pins)pins));
    }
}

static void turn_wheel(Viewer *viewer, int64_t value) {
    zoom_wheel(&viewer->waves.zoom, &viewer->playhead, viewer->waves.plot, &viewer->pointer);
}

static void offer_plot(Viewer *viewer, Rect rect, Pins pins) {
    ui_offer(viewer, (Spot){.rect = rect,
                            .value = pins,
                            .press = press_plot,
                            .drag = drag_plot,
                            .click = click_plot,
                            .takes_other_button = true});
}

static void toggle_split(Viewer *viewer, int64_t value) {
    viewer->waves.split_data = !viewer->waves.split_data;
}

static void draw_name(Viewer *viewer, Rect rect, const Lane *lane) {
    const Evidence *evidence = &viewer->waves.evidence;
    const Pins data = machine_view(viewer->machine).conditions->wired & PIN_DATA;
    const char *source = viewer->files.shown->hookup.sources[lowest_bit(lane->pins)];
    const Paint paint = evidence->pins & lane->pins ? evidence->paint : PAINT_TEXT;
    Rect inner = rect_inset(rect, ui_gap(viewer), 0);
    if (bit_count(lane->pins) == 1) {
        ui_tip(viewer, rect, "From channel %s", source);
    }
    if (bit_count(data) > 1 && lane->pins & data & -data) {
        ui_list_row(viewer, rect, toggle_split, 0);
        ui_tip(viewer, rect, viewer->waves.split_data ? "Show the data lines as one" : "Show each data line");
        type_next(&viewer->scene, &inner, flush_right(prose(PAINT_DIM)), viewer->waves.split_data ? "▾" : "▸");
    }
    type_line(&viewer->scene, inner, fixed(paint), "%s", lane->name);
}

static void draw_zoom_buttons(Viewer *viewer, Rect rect) {
    const Button buttons[] = {
        {.label = "−", .act = act_zoom_waves, .value = -2, .tip = "Zoom out (x, or the wheel)", .quiet = true},
        {.label = "+", .act = act_zoom_waves, .value = 2, .tip = "Zoom in (z, or the wheel)", .quiet = true},
        {.label = "all", .act = act_zoom_waves, .tip = "Show the whole capture (f)", .quiet = true}};
    const int32_t width = rect.width / (int32_t)COUNT_OF(buttons);
    for (size_t i = 0; i < COUNT_OF(buttons); i++) {
        ui_button_at(viewer, cut_left(&rect, width), buttons[i]);
    }
}

static void draw_plot(Viewer *viewer, Rect rest, const Lane *lanes, uint32_t count, int32_t pitch) {
    Scene *scene = &viewer->scene;
    Waves *waves = &viewer->waves;
    const Recording *recording = viewer_recording(viewer);
    const Axis axis = zoom_axis(&waves->zoom, &viewer->playhead, rest);
    const bool is_near = nearby_update(&waves->nearby, &viewer->cursor, recording, axis.from, axis.from + axis.span);
    const Nearby *nearby = is_near ? &waves->nearby : NULL;
    overview_update(&waves->overview, recording, axis);
    waves->plot = rest;
    scene_clip(scene, rest);
    offer_plot(viewer, rest, 0);
    const Rect ruler = cut_top(&rest, ui_row(viewer));
    const Rect under_ruler = rest;
    const Rect notes = cut_top(&rest, type_pitch(scene));
    draw_ruler(viewer, &axis, ruler, rest);
    draw_violations(viewer, &axis, nearby, notes, rest);
    draw_gaps(viewer, rest);
    for (uint32_t i = 0; i < count; i++) {
        const Rect row = cut_top(&rest, pitch);
        offer_plot(viewer, row, lanes[i].pins);
        draw_lane(viewer, &lanes[i], rect_inset(row, 0, pitch / 5));
        draw_pulse_under_pointer(viewer, &axis, &lanes[i], row);
    }
    scene_down(scene, axis_x(&axis, viewer->playhead.time), rect_bottom(notes), under_ruler.height, PAINT_TEXT);
    draw_bytes(viewer, &axis, nearby, rect_inset(cut_top(&rest, pitch), 0, scene_px(scene, 1)));
    draw_meanings(viewer, &axis, rect_inset(cut_top(&rest, pitch), 0, scene_px(scene, 1)));
    draw_markers(viewer, &axis, ruler, under_ruler);
    scene_unclip(scene);
}

void draw_waves(Viewer *viewer, Rect pane) {
    Scene *scene = &viewer->scene;
    Lane lanes[PIN_BITS];
    const uint32_t count = list_lanes(viewer, lanes);
    const int32_t room = pane.height - head_height(viewer) - ui_gap(viewer) / 2;
    const int32_t pitch = MAX(room / (int32_t)(count + DECODED_ROWS), 1);
    scene_fill(scene, pane, PAINT_PANE);
    scene_across(scene, pane.x, pane.y, pane.width, PAINT_RULE);
    ui_offer(viewer, (Spot){.rect = pane, .wheel = turn_wheel});
    Rect names = cut_left(&pane, NAME_LETTERS * ui_gap(viewer));
    draw_plot(viewer, pane, lanes, count, pitch);
    scene_down(scene, pane.x - scene_px(scene, 1), pane.y, pane.height, PAINT_RULE);
    draw_zoom_buttons(viewer, rect_inset(cut_top(&names, ui_row(viewer)), scene_px(scene, 2), scene_px(scene, 1)));
    cut_top(&names, type_pitch(scene));
    for (uint32_t i = 0; i < count; i++) {
        draw_name(viewer, cut_top(&names, pitch), &lanes[i]);
    }
    names = rect_inset(names, ui_gap(viewer), 0);
    type_line(scene, cut_top(&names, pitch), prose(PAINT_DIM), "bytes");
    type_line(scene, cut_top(&names, pitch), prose(PAINT_DIM), "meaning");
}
