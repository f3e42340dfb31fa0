/* The width and period under the pointer, and the time between the markers. */
#include "frontend/viewer/model/panes/waves.h"

static Label frequency_label(Time period) {
    return rate_label((double)SECOND / (double)period);
}

static void describe_level(const Lane *lane, const Event *pins, char *text, size_t size) {
    if (pins->floating & lane->pins) {
        text_append(text, size, "%s floats", lane->name);
    } else if (bit_count(lane->pins) > 1) {
        text_append(text, size, "%s holds %02Xh", lane->name, lane_value(lane, pins));
    } else {
        text_append(text, size, "%s is %s", lane->name, lane_value(lane, pins) ? "high" : "low");
    }
}

static void draw_bracket(Scene *scene, const Axis *axis, Rect row, Time from, Time to, Paint paint) {
    const Rect span = rect_between(row, axis_x(axis, from), axis_x(axis, to));
    const int32_t serif = scene_px(scene, 3);
    const int32_t y = row.y + row.height / 2;
    scene_across(scene, span.x, y, span.width, paint);
    scene_fill(scene, (Rect){span.x, y - serif, scene_px(scene, 2), 2 * serif + 1}, paint);
    scene_fill(scene, (Rect){rect_right(span) - 1, y - serif, scene_px(scene, 2), 2 * serif + 1}, paint);
}

void draw_pulse_under_pointer(Viewer *viewer, const Axis *axis, const Lane *lane, Rect row) {
    if (!ui_hovered(viewer, row)) {
        return;
    }
    const Recording *recording = viewer_recording(viewer);
    const Time time = axis_time(axis, viewer->pointer.x);
    const Event pins = recording_pins_at(recording, time);
    if (time < viewer->playhead.start || time > viewer->playhead.capture_end || pins.floating & PIN_GAP) {
        return;
    }
    /* A gap ends a pulse too, but leaves its width unknown. */
    const Time began = recording_edge_before(recording, lane->pins, time);
    const Time ends = recording_edge_after(recording, lane->pins, time);
    const Time gap = began == TIME_NEVER ? TIME_NEVER : recording_edge_after(recording, PIN_GAP, began - 1);
    const Time sure_until = gap == TIME_NEVER ? TIME_FOREVER : gap;
    char text[200] = "";
    describe_level(lane, &pins, text, sizeof text);
    if (began == TIME_NEVER && ends == TIME_NEVER) {
        APPEND(text, " for the whole capture");
    } else if (began != TIME_NEVER && ends != TIME_NEVER && ends < sure_until) {
        const Time repeats = recording_edge_after(recording, lane->pins, ends);
        APPEND(text, " for %s", duration_label(ends - began).text);
        if (repeats != TIME_NEVER && repeats < sure_until && bit_count(lane->pins) == 1) {
            APPEND(text, "\nperiod %s (%s)", duration_label(repeats - began).text,
                   frequency_label(repeats - began).text);
            draw_bracket(&viewer->scene, axis, row, ends, repeats, PAINT_DIM);
        }
        draw_bracket(&viewer->scene, axis, row, began, ends, PAINT_TEXT);
    }
    ui_tip(viewer, row, "%s", text);
}

static void draw_flag(Viewer *viewer, const Axis *axis, Rect ruler, Rect plot, uint32_t index) {
    Scene *scene = &viewer->scene;
    const Time *markers = viewer->waves.markers;
    const int32_t x = axis_x(axis, markers[index]);
    if (markers[index] == TIME_NEVER || !rect_holds(plot, x, plot.y)) {
        return;
    }
    /* The flags fly apart, so that both can be grasped however close they stand. */
    const int32_t width = 2 * ui_gap(viewer);
    const Time other = markers[1 - index];
    const bool flies_left = other > markers[index] || (other == markers[index] && index == 0);
    const Rect flag = {flies_left ? x - width + 1 : x, ruler.y + ruler.height / 4, width, ruler.height * 3 / 4};
    const Rect pole = {x - width / 4, plot.y, width / 2, plot.height};
    /* Dashed, so that the edge under it can still be seen. */
    const int32_t dash = scene_px(scene, 3);
    for (int32_t y = plot.y; y < rect_bottom(plot); y += 2 * dash) {
        scene_down(scene, x, y, dash, PAINT_MARKER);
    }
    scene_fill(scene, flag, PAINT_MARKER);
    type_line(scene, flag, centred(bold(PAINT_BACKDROP)), "%u", index + 1);
    ui_offer(viewer, (Spot){.rect = flag, .drag = act_drag_marker, .value = index});
    ui_offer(viewer, (Spot){.rect = pole, .drag = act_drag_marker, .value = index});
    ui_tip(viewer, flag, "%s", moment_label(markers[index]).text);
}

static void draw_distance(Viewer *viewer, const Axis *axis, Rect ruler, Time from, Time to) {
    Scene *scene = &viewer->scene;
    const double period = machine_view(viewer->machine).conditions->sampling.period;
    const int32_t clearance = 5 * ui_gap(viewer) / 2;
    char text[160] = "";
    APPEND(text, "%s", duration_label(to - from).text);
    if (period > 0) {
        APPEND(text, " ± %s", duration_label(llround(period)).text);
    }
    if (to > from) {
        APPEND(text, "  (%s)", frequency_label(to - from).text);
    }
    const int32_t width = type_width(scene, FACE_PROSE, text) + 2 * ui_gap(viewer);
    const Rect span = rect_between(ruler, axis_x(axis, from), axis_x(axis, to));
    int32_t left = span.x + (span.width - width) / 2;
    if (span.width < width + ui_gap(viewer)) {
        const bool fits_after = rect_right(span) + clearance + width <= rect_right(ruler);
        left = fits_after ? rect_right(span) + clearance : span.x - clearance - width;
    }
    left = CLAMP(left, ruler.x, rect_right(ruler) - width);
    const Rect label = {left, ruler.y + ruler.height / 4, width, ruler.height * 3 / 4};
    scene_fill(scene, rect_between(label, span.x, rect_right(span)), paint_tint(PAINT_MARKER, 25));
    scene_fill(scene, label, paint_tint(PAINT_MARKER, 25));
    type_line(scene, label, centred(prose(PAINT_TEXT)), "%s", text);
}

void draw_markers(Viewer *viewer, const Axis *axis, Rect ruler, Rect plot) {
    const Time *markers = viewer->waves.markers;
    if (markers[0] != TIME_NEVER && markers[1] != TIME_NEVER) {
        draw_distance(viewer, axis, ruler, MIN(markers[0], markers[1]), MAX(markers[0], markers[1]));
    }
    for (uint32_t index = 0; index < MARKER_COUNT; index++) {
        draw_flag(viewer, axis, ruler, plot, index);
    }
}
