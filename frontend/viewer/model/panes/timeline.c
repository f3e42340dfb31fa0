/* The capture from afar: its traffic and faults, the playhead, and the part that the waveforms show. */
#include "frontend/viewer/model/panes/panes.h"

#define PAINT_TRAFFIC 0x35679FFFU
enum { TAIL_LETTERS = 8 };

static Axis axis_of(const Viewer *viewer) {
    return zoom_axis(&viewer->timeline.zoom, &viewer->playhead, viewer->timeline.bar);
}

/* The time after the capture, in which the glass settles, has a piece of the bar to itself. */
static Axis tail_axis(const Viewer *viewer) {
    const Playhead *playhead = &viewer->playhead;
    return (Axis){.from = playhead->capture_end,
                  .span = MAX(playhead->end - playhead->capture_end, 1),
                  .x = rect_right(viewer->timeline.bar),
                  .width = TAIL_LETTERS * ui_gap(viewer)};
}

static void scrub(Viewer *viewer, int64_t value) {
    const Playhead *playhead = &viewer->playhead;
    const Axis tail = tail_axis(viewer);
    const Axis axis = axis_of(viewer);
    const Zoom zoom = viewer->timeline.zoom;
    if (viewer->pointer.x >= tail.x) {
        playhead_move(viewer, MIN(axis_time(&tail, viewer->pointer.x), playhead->end));
    } else {
        playhead_move(viewer, MIN(axis_time(&axis, MAX(viewer->pointer.x, axis.x)), playhead->capture_end));
    }
    viewer->timeline.zoom = zoom;
}

static void begin_scrubbing(Viewer *viewer, int64_t value) {
    history_note(viewer);
    scrub(viewer, value);
}

static void turn_wheel(Viewer *viewer, int64_t value) {
    zoom_wheel(&viewer->timeline.zoom, &viewer->playhead, viewer->timeline.bar, &viewer->pointer);
}

static void draw_traffic(Viewer *viewer, Rect rect, const Overview *overview) {
    const float *traffic = overview->marks[MARK_ACCESS];
    float busiest = 1;
    for (int32_t column = 0; column < overview->axis.width; column++) {
        busiest = fmaxf(busiest, traffic[column]);
    }
    for (int32_t column = 0; column < overview->axis.width; column++) {
        if (traffic[column] > 0) {
            const int32_t height = MAX((int32_t)(sqrtf(traffic[column] / busiest) * (float)rect.height), 2);
            scene_fill(&viewer->scene, (Rect){rect.x + column, rect_bottom(rect) - height, 1, height}, PAINT_TRAFFIC);
        }
    }
}

static void draw_faults(Viewer *viewer, Rect rect, const Overview *overview) {
    Scene *scene = &viewer->scene;
    const Report *report = viewer->report;
    const int32_t width = scene_px(scene, 2);
    for (int32_t column = 0; column < overview->axis.width; column++) {
        const bool is_broken = overview->marks[MARK_VIOLATION][column] > 0;
        if (is_broken || overview->marks[MARK_FINDING][column] > 0) {
            scene_fill(scene, (Rect){rect.x + column, rect.y, width, rect.height}, is_broken ? PAINT_BAD : PAINT_DOUBT);
        }
    }
    for (uint32_t i = report ? report->finding_count : 0; i-- > 0;) {
        const Finding *finding = &report->findings.of[report->order[i]];
        scene_fill(scene, (Rect){axis_x(&overview->axis, finding->first), rect.y, width, rect.height},
                   severity_paint(finding->severity));
    }
}

static void draw_waves_span(Viewer *viewer, Rect bar, const Axis *axis) {
    const Zoom *zoom = &viewer->waves.zoom;
    if (zoom->span) {
        const Rect span = rect_between(bar, axis_x(axis, zoom->from) - 1, axis_x(axis, zoom->from + zoom->span) + 2);
        scene_fill(&viewer->scene, span, paint_faded(PAINT_TEXT, 0x28));
        scene_outline(&viewer->scene, span, PAINT_DIM);
    }
}

static void draw_playhead(Viewer *viewer, Rect whole) {
    const Playhead *playhead = &viewer->playhead;
    const int32_t pen = scene_px(&viewer->scene, 2);
    const Axis axis = playhead->time > playhead->capture_end ? tail_axis(viewer) : axis_of(viewer);
    const int32_t x = axis_x(&axis, MIN(playhead->time, playhead->end));
    if (x >= axis.x && x <= axis.x + axis.width) {
        scene_fill(&viewer->scene, (Rect){x - pen / 2, whole.y - pen, pen, whole.height + 2 * pen}, PAINT_TEXT);
    }
}

void draw_timeline(Viewer *viewer, Rect pane) {
    Scene *scene = &viewer->scene;
    Timeline *timeline = &viewer->timeline;
    const int32_t gap = ui_gap(viewer);
    const Rect whole = {pane.x + gap, pane.y, pane.width - 2 * gap, pane.height - gap};
    Rect bar = whole;
    const Rect tail = cut_right(&bar, TAIL_LETTERS * gap);
    timeline->bar = bar;
    const Axis axis = axis_of(viewer);
    overview_update(&timeline->overview, viewer_recording(viewer), axis);
    scene_fill(scene, pane, PAINT_PANE);
    scene_fill(scene, bar, PAINT_BACKDROP);
    scene_fill(scene, tail, PAINT_CARD);
    type_line(scene, tail, centred(prose(PAINT_DIM)),
              viewer->playhead.time > viewer->playhead.end ? "after" : "settling");
    ui_offer(viewer, (Spot){.rect = whole, .press = begin_scrubbing, .drag = scrub, .wheel = turn_wheel});
    ui_tip(viewer, bar, "%s", moment_label(axis_time(&axis, MAX(viewer->pointer.x, bar.x))).text);
    scene_clip(scene, bar);
    Rect rows = bar;
    draw_faults(viewer, cut_top(&rows, bar.height / 4), &timeline->overview);
    cut_top(&rows, scene_px(scene, 1));
    draw_traffic(viewer, rows, &timeline->overview);
    draw_waves_span(viewer, bar, &axis);
    if (timeline->zoom.span) {
        char label[80] = "";
        APPEND(label, "%s shown; all", duration_label(axis.span).text);
        ui_button_right(viewer, &bar,
                        (Button){.label = label, .act = act_zoom_timeline, .tip = "Show the whole capture"});
    }
    scene_unclip(scene);
    draw_playhead(viewer, whole);
}
