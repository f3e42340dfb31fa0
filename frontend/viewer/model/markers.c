/* The two markers that measure the waveforms. */
#include "frontend/viewer/model/acts.h"
#include "frontend/viewer/model/scene/rect.h"

enum { SNAP_PIXELS = 8 };

static Time nearest_edge(const Recording *recording, Pins pins, Time time, Time reach) {
    const Time before = recording_edge_before(recording, pins, time);
    const Time after = recording_edge_after(recording, pins, time);
    const Time nearest = llabs(time - before) <= llabs(after - time) ? before : after;
    return llabs(time - nearest) <= reach ? nearest : TIME_NEVER;
}

Time markers_snap(const Viewer *viewer, int32_t x, Pins pins) {
    const Axis axis = zoom_axis(&viewer->waves.zoom, &viewer->playhead, viewer->waves.plot);
    const Time time = axis_time(&axis, CLAMP(x, axis.x, axis.x + axis.width - 1));
    const Time reach = axis_length(&axis, scene_px(&viewer->scene, SNAP_PIXELS));
    Time edge = nearest_edge(viewer_recording(viewer), pins, time, reach);
    if (edge == TIME_NEVER) {
        edge = nearest_edge(viewer_recording(viewer), ~(Pins)0, time, reach);
    }
    return edge == TIME_NEVER ? time : edge;
}

void act_drag_marker(Viewer *viewer, int64_t index) {
    viewer->waves.markers[index] = markers_snap(viewer, viewer->pointer.x, 0);
}

void act_drop_marker(Viewer *viewer, int64_t index) {
    if (rect_holds(viewer->waves.plot, viewer->pointer.x, viewer->pointer.y)) {
        act_drag_marker(viewer, index);
    } else {
        viewer->waves.markers[index] = viewer->playhead.time;
    }
}

void act_clear_markers(Viewer *viewer, int64_t value) {
    viewer->waves.markers[0] = viewer->waves.markers[1] = TIME_NEVER;
}

/* A press sets the second marker if only the first is set, and else starts anew. */
void act_begin_measuring(Viewer *viewer, int64_t pins) {
    Time *markers = viewer->waves.markers;
    const bool completes = markers[0] != TIME_NEVER && markers[1] == TIME_NEVER;
    markers[1] = TIME_NEVER;
    markers[completes] = markers_snap(viewer, viewer->pointer.x, (Pins)pins);
}

void act_go_on_measuring(Viewer *viewer, int64_t pins) {
    viewer->waves.markers[1] = markers_snap(viewer, viewer->pointer.x, (Pins)pins);
}
