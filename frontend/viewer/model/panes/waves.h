/* The layers of the waveform pane. */
#ifndef FRONTEND_VIEWER_MODEL_PANES_WAVES_H
#define FRONTEND_VIEWER_MODEL_PANES_WAVES_H

#include "frontend/export/lanes.h"
#include "frontend/viewer/model/panes/panes.h"

/* ---- ruler.c ---- */

/* The grid runs down through `plot`. */
void draw_ruler(Viewer *viewer, const Axis *axis, Rect ruler, Rect plot);

/* ---- lanes.c; the overview is up to date ---- */

void draw_lane(Viewer *viewer, const Lane *lane, Rect row);
void draw_gaps(Viewer *viewer, Rect plot);

/* ---- decoded.c; `nearby` is NULL if the view is too wide to tell accesses apart ---- */

void draw_bytes(Viewer *viewer, const Axis *axis, const Nearby *nearby, Rect row);
void draw_meanings(Viewer *viewer, const Axis *axis, Rect row);
/* Shades `plot`, and labels in `notes`. */
void draw_violations(Viewer *viewer, const Axis *axis, const Nearby *nearby, Rect notes, Rect plot);

/* ---- measure.c ---- */

void draw_pulse_under_pointer(Viewer *viewer, const Axis *axis, const Lane *lane, Rect row);
void draw_markers(Viewer *viewer, const Axis *axis, Rect ruler, Rect plot);

#endif
