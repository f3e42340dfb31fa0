/* The pins around the cursor, with the decoded bytes and the broken intervals. */
#include "frontend/export/lanes.h"
#include "frontend/viewer/model/viewer.h"

#include <math.h>

static uint32_t wired_lanes(const Machine *machine, Lane lanes[PIN_BITS]) {
    return lanes_of(machine_view(machine).bus, machine_view(machine).conditions->wired & ~(PIN_BUS_MODES | PIN_STRAPS),
                    lanes);
}

uint32_t waves_lane_count(const Machine *machine) {
    Lane lanes[PIN_BITS];
    return wired_lanes(machine, lanes);
}

/* Clamped to just outside the plot. */
static int32_t x_of(const Viewer *viewer, Time time) {
    const double share = CLAMP((double)(time - viewer->time) / (double)viewer->wave_span, -0.51, 0.51);
    return viewer->plot.x + viewer->plot.width / 2 + (int32_t)lround(share * viewer->plot.width);
}

static void draw_stretch(Scene *scene, const Lane *lane, const Event *event, Rect rect) {
    const int32_t pen = scene_px(scene, 1);
    const uint32_t value = lane_value(lane, event);
    if (event->floating & lane->pins) {
        scene_fill(scene, (Rect){rect.x, rect.y + rect.height / 2, rect.width, pen}, PAINT_DIM);
    } else if (bit_count(lane->pins) == 1) {
        scene_fill(scene, (Rect){rect.x, rect.y, rect.width, value ? rect.height : 0}, paint_faded(PAINT_WAVE, 0x1C));
        scene_fill(scene, (Rect){rect.x, value ? rect.y : rect.y + rect.height - pen, rect.width, pen}, PAINT_WAVE);
    } else {
        scene_fill(scene, (Rect){rect.x, rect.y, rect.width, pen}, PAINT_WAVE);
        scene_fill(scene, (Rect){rect.x, rect.y + rect.height - pen, rect.width, pen}, PAINT_WAVE);
        if (rect.width > 3 * scene->metrics.letter) {
            scene_text(scene, rect_from(rect, rect.x + rect.width / 2 - scene->metrics.letter), PAINT_TEXT, "%02X",
                       value);
        }
    }
}

/* Edges that share a pixel are drawn once. */
static void draw_lane(Viewer *viewer, const Lane *lane, Rect row) {
    const Surroundings *near = &viewer->near;
    const Event *held = near->events;
    int32_t left = x_of(viewer, held->time);
    for (const Event *event = held; event <= near->events + near->event_count; event++) {
        const bool at_end = event == near->events + near->event_count;
        if (at_end || lane_changes(lane, held, event)) {
            const int32_t right = x_of(viewer, at_end ? viewer->end : event->time);
            if (right > left) {
                draw_stretch(&viewer->scene, lane, held, (Rect){left, row.y, right - left, row.height});
                scene_fill(&viewer->scene, (Rect){right, row.y, at_end ? 0 : scene_px(&viewer->scene, 1), row.height},
                           PAINT_WAVE);
            }
            left = right;
            held = event;
        }
    }
}

static void draw_byte(Scene *scene, const NearAccess *access, Rect box, int32_t left_edge) {
    const int32_t letter = scene->metrics.letter;
    const bool is_command = access->use == USE_COMMAND || access->use == USE_PARAMETER;
    const Paint paint = is_command ? PAINT_ACCENT : (access->use == USE_PIXELS ? PAINT_WAVE : PAINT_DIM);
    scene_fill(scene, box, paint_faded(paint, box.width > 2 ? 0x48 : 0xC0));
    if (box.width >= 5 * letter / 2) {
        const bool named = access->name && box.width > 8 * letter;
        scene_text(scene, rect_from(box, MAX(box.x, left_edge) + letter / 2), PAINT_TEXT, "%02X%s%s", access->value,
                   named ? " " : "", named ? access->name : "");
    }
}

static void draw_bytes(Viewer *viewer, Rect row) {
    Scene *scene = &viewer->scene;
    const Surroundings *near = &viewer->near;
    const int32_t letter = scene->metrics.letter;
    int32_t drawn_to = INT32_MIN;
    for (const NearAccess *access = near->accesses; access < near->accesses + near->access_count; access++) {
        const int32_t left = x_of(viewer, access->start);
        const int32_t end = x_of(viewer, access->time);
        const int32_t next =
            x_of(viewer, access + 1 < near->accesses + near->access_count ? access[1].start : viewer->end);
        if (end < row.x || left > row.x + row.width || end <= drawn_to) {
            continue;
        }
        const int32_t wanted = (access->name ? scene_text_width(scene, access->name) + letter : 0) + 3 * letter;
        const Rect box = {left, row.y, MAX(MAX(end - left, MIN(wanted, next - left - 2)), 1), row.height};
        draw_byte(scene, access, box, row.x);
        drawn_to = end;
    }
}

static void draw_violations(Viewer *viewer, Rect row) {
    Scene *scene = &viewer->scene;
    const Surroundings *near = &viewer->near;
    const Rect *plot = &viewer->plot;
    int32_t labelled_to = INT32_MIN;
    int32_t drawn_to = INT32_MIN;
    for (const Measurement *broken = near->violations; broken < near->violations + near->violation_count; broken++) {
        const int32_t left = x_of(viewer, MIN(broken->end - broken->value, broken->end));
        const int32_t right = x_of(viewer, MAX(broken->end - broken->value, broken->end));
        if (right < plot->x || left > plot->x + plot->width || (right == drawn_to && broken->end != viewer->time)) {
            continue;
        }
        const int32_t width = MAX(right - left, scene_px(scene, 2));
        scene_fill(scene, (Rect){left, plot->y, width, plot->height}, paint_faded(PAINT_BAD, 0x40));
        scene_fill(scene, (Rect){left, row.y + row.height / 2 - 1, width, scene_px(scene, 2)}, PAINT_BAD);
        drawn_to = right;
        if (left > labelled_to) {
            char text[120];
            violation_describe(machine_view(viewer->cursor.machine).bus, broken, text, sizeof text);
            const Rect label = {left + width + scene->metrics.letter, row.y, scene_text_width(scene, text), row.height};
            labelled_to = scene_text(scene, label, PAINT_BAD, "%s", text) + scene->metrics.letter;
        }
    }
}

/* Too many edges to draw: show where they are. */
static void draw_crowd(Viewer *viewer, Rect rows) {
    const Recording *recording = &viewer->document->recording;
    int32_t drawn_to = INT32_MIN;
    for (size_t i = recording_find(recording, viewer->time - viewer->wave_span / 2);
         i < recording->count && recording->chunks[i].first < viewer->time + viewer->wave_span / 2; i++) {
        const int32_t left = MAX(x_of(viewer, recording->chunks[i].first), drawn_to);
        drawn_to = MAX(x_of(viewer, recording->chunks[i].last) + 1, left);
        scene_fill(&viewer->scene, (Rect){left, rows.y, drawn_to - left, rows.height}, paint_faded(PAINT_WAVE, 0x30));
    }
    scene_text(&viewer->scene, rect_from(rows, rows.x + 2 * viewer->scene.metrics.letter), PAINT_TEXT,
               "Zoom in with z to see the edges");
}

void draw_waves(Viewer *viewer) {
    Scene *scene = &viewer->scene;
    const Rect pane = viewer->panes.waves;
    const int32_t letter = scene->metrics.letter;
    Lane lanes[PIN_BITS];
    const uint32_t count = wired_lanes(viewer->cursor.machine, lanes);
    const int32_t head = scene->metrics.line * 3 / 2;
    const int32_t pitch = (pane.height - head - letter / 2) / (int32_t)(count + 1);
    const int32_t inset = pitch / 6;
    const Rect plot = viewer->plot =
        (Rect){pane.x + 9 * letter, pane.y + head, pane.width - 9 * letter, pane.height - head};
    scene_fill(scene, pane, PAINT_PANE);
    scene_fill(scene, (Rect){pane.x, pane.y, pane.width, 1}, PAINT_RULE);
    scene_text(scene, (Rect){3 * letter / 2, pane.y, 9 * letter, head}, PAINT_DIM, "%s",
               duration_label(viewer->wave_span).text);
    for (uint32_t i = 0; i <= count; i++) {
        scene_text(scene, (Rect){3 * letter / 2, plot.y + (int32_t)i * pitch, 7 * letter, pitch},
                   i < count ? PAINT_TEXT : PAINT_DIM, "%s", i < count ? lanes[i].name : "bytes");
    }
    scene_clip(scene, (Rect){plot.x, pane.y, plot.width, pane.height});
    for (int32_t tenth = 0; tenth < 10; tenth++) {
        scene_fill(scene, (Rect){plot.x + plot.width * tenth / 10, plot.y, 1, plot.height}, PAINT_RAISED);
    }
    if (viewer->near.event_count == 0) {
        draw_crowd(viewer, plot);
    }
    for (uint32_t i = 0; i < count && viewer->near.event_count; i++) {
        draw_lane(viewer, &lanes[i],
                  (Rect){plot.x, plot.y + (int32_t)i * pitch + inset, plot.width, pitch - 2 * inset});
    }
    draw_bytes(viewer, (Rect){plot.x, plot.y + (int32_t)count * pitch + 1, plot.width, pitch - 2});
    draw_violations(viewer, (Rect){plot.x, pane.y, plot.width, head});
    scene_fill(scene, (Rect){x_of(viewer, viewer->time), plot.y, scene_px(scene, 1), plot.height}, PAINT_TEXT);
    scene_clip(scene, (Rect){0, 0, scene->metrics.width, scene->metrics.height});
}
