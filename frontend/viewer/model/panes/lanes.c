/* The pins. Where edges are closer than pixels, they merge into a block. */
#include "frontend/viewer/model/panes/waves.h"

static void draw_steady(Scene *scene, const Lane *lane, const Activity *state, Rect rect, Paint paint) {
    const int32_t low = rect_bottom(rect) - scene_px(scene, 1);
    const uint32_t value = (state->levels & lane->pins) >> lowest_bit(lane->pins);
    if (state->floating & PIN_GAP) {
        return;
    }
    if (state->floating & lane->pins) {
        scene_across(scene, rect.x, rect.y + rect.height / 2, rect.width, PAINT_DIM);
    } else if (bit_count(lane->pins) > 1) {
        scene_across(scene, rect.x, rect.y, rect.width, paint);
        scene_across(scene, rect.x, low, rect.width, paint);
        if (rect.width >= 5 * scene->metrics.letter / 2) {
            const int digits = ((int)bit_count(lane->pins) + 3) / 4;
            type_line(scene, rect, centred(fixed(PAINT_TEXT)), "%0*X", digits, value);
        }
    } else if (value) {
        scene_fill(scene, rect, paint_faded(paint, 0x1C));
        scene_across(scene, rect.x, rect.y, rect.width, paint);
    } else {
        scene_across(scene, rect.x, low, rect.width, paint);
    }
}

static void draw_edges(Scene *scene, Rect rect, Paint paint) {
    if (rect.width <= 2) {
        scene_fill(scene, rect, paint);
    } else {
        scene_fill(scene, rect, paint_tint(paint, 50));
        scene_outline(scene, rect, paint);
    }
}

void draw_lane(Viewer *viewer, const Lane *lane, Rect row) {
    const Overview *overview = &viewer->waves.overview;
    const Axis *axis = &overview->axis;
    const Evidence *evidence = &viewer->waves.evidence;
    /* An interval marks itself. Where there is none, the pins are the evidence. */
    const bool is_evidence = evidence->pins & lane->pins && evidence->from == evidence->to;
    const Paint paint = is_evidence ? evidence->paint : PAINT_WAVE;
    const Pins watched = lane->pins | PIN_GAP;
    const int32_t end = MIN(axis_x(axis, viewer->playhead.capture_end) - axis->x + 1, axis->width);
    for (int32_t from = MAX(axis_x(axis, viewer->playhead.start) - axis->x, 0), to = 0; from < end; from = to) {
        const bool moves = overview->pins[from].moved & watched;
        for (to = from + 1; to < end && ((overview->pins[to].moved & watched) != 0) == moves;) {
            to++;
        }
        const Rect rect = rect_between(row, axis->x + from, axis->x + to);
        if (moves) {
            draw_edges(&viewer->scene, rect, paint);
        } else {
            draw_steady(&viewer->scene, lane, &overview->pins[from], rect, paint);
        }
    }
}

void draw_gaps(Viewer *viewer, Rect plot) {
    static const char label[] = "not recorded";
    Scene *scene = &viewer->scene;
    const Overview *overview = &viewer->waves.overview;
    for (int32_t from = 0, to = 0; from < overview->axis.width; from = to + 1) {
        for (to = from;
             to < overview->axis.width && (overview->pins[to].floating | overview->pins[to].moved) & PIN_GAP;) {
            to++;
        }
        const Rect gap = rect_between(plot, plot.x + from, plot.x + to);
        scene_fill(scene, gap, paint_tint(PAINT_DOUBT, 14));
        if (gap.width > type_width(scene, FACE_PROSE, label)) {
            type_line(scene, gap, centred(prose(PAINT_DOUBT)), "%s", label);
        }
    }
}
