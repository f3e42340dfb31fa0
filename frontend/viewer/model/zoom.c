/* Which span of the capture the waveforms, or the timeline, show. */
#include "frontend/viewer/model/acts.h"

#define NARROWEST (20 * NANOSECOND)
#define STEP 1.6
/* Each as a fraction of the span. */
enum { MARGIN_PARTS = 100, SIGHT_PARTS = 20, WHEEL_PAN_PARTS = 8 };

static Zoom whole(const Playhead *playhead) {
    const Time length = MAX(playhead->capture_end - playhead->start, NARROWEST);
    const Time margin = length / MARGIN_PARTS;
    return (Zoom){.from = playhead->start - margin, .span = length + 2 * margin};
}

static Zoom resolved(const Zoom *zoom, const Playhead *playhead) {
    return zoom->span ? *zoom : whole(playhead);
}

Axis zoom_axis(const Zoom *zoom, const Playhead *playhead, Rect rect) {
    const Zoom shown = resolved(zoom, playhead);
    return (Axis){.from = shown.from, .span = shown.span, .x = rect.x, .width = CLAMP(rect.width, 1, MOST_COLUMNS)};
}

void zoom_show(Zoom *zoom, const Playhead *playhead, Time from, Time span) {
    span = MAX(span, NARROWEST);
    if (span >= whole(playhead).span) {
        *zoom = (Zoom){0};
    } else {
        *zoom = (Zoom){.from = CLAMP(from, playhead->start - span / 2, playhead->capture_end - span / 2), .span = span};
    }
}

void zoom_by(Zoom *zoom, const Playhead *playhead, int32_t steps, Time anchor) {
    const Zoom old = resolved(zoom, playhead);
    const double span = CLAMP((double)old.span * pow(STEP, -steps), (double)NARROWEST, (double)whole(playhead).span);
    const double before = (double)(anchor - old.from) / (double)old.span;
    zoom_show(zoom, playhead, anchor - llround(before * span), llround(span));
}

void zoom_pan(Zoom *zoom, const Playhead *playhead, Time by) {
    if (zoom->span) {
        zoom_show(zoom, playhead, zoom->from + by, zoom->span);
    }
}

void zoom_reveal(Zoom *zoom, const Playhead *playhead, Time time) {
    const Time margin = playhead->playing || playhead->following ? zoom->span / SIGHT_PARTS : 0;
    if (zoom->span && (time < zoom->from || time > zoom->from + zoom->span - margin)) {
        zoom_show(zoom, playhead, time - zoom->span / 2, zoom->span);
    }
}

void zoom_wheel(Zoom *zoom, const Playhead *playhead, Rect rect, const Pointer *pointer) {
    const Axis axis = zoom_axis(zoom, playhead, rect);
    if (pointer->sideways) {
        zoom_pan(zoom, playhead,
                 axis.span / WHEEL_PAN_PARTS * CLAMP(pointer->wheel, -WHEEL_PAN_PARTS, WHEEL_PAN_PARTS));
    } else {
        zoom_by(zoom, playhead, pointer->wheel, axis_time(&axis, MAX(pointer->x, rect.x)));
    }
}

/* About the playhead if it is in sight, and else about the middle. */
static void zoom_by_key(Zoom *zoom, const Playhead *playhead, int64_t steps) {
    const Zoom shown = resolved(zoom, playhead);
    const Time time = MIN(playhead->time, playhead->capture_end);
    const bool in_sight = time >= shown.from && time <= shown.from + shown.span;
    if (steps == 0) {
        *zoom = (Zoom){0};
    } else {
        zoom_by(zoom, playhead, (int32_t)steps, in_sight ? time : shown.from + shown.span / 2);
    }
}

void act_zoom_waves(Viewer *viewer, int64_t steps) {
    zoom_by_key(&viewer->waves.zoom, &viewer->playhead, steps);
}

void act_zoom_timeline(Viewer *viewer, int64_t steps) {
    zoom_by_key(&viewer->timeline.zoom, &viewer->playhead, steps);
}
