/* What can be done in the window, for the keys and the panes to offer. A `direction` is 1 or -1. */
#ifndef FRONTEND_VIEWER_MODEL_ACTS_H
#define FRONTEND_VIEWER_MODEL_ACTS_H

#include "frontend/viewer/model/state.h"

/* ---- viewer.c ---- */

/* Locks the recording and brings the machine to the playhead. It stays NULL if there is nothing to show. */
void viewer_enter(Viewer *viewer);
void viewer_leave(Viewer *viewer);
/* Runs an act between the two. */
void viewer_do(Viewer *viewer, Act *act, int64_t value, bool needs_capture);
void viewer_notice(Viewer *viewer, const char *format, ...) PRINTF_LIKE(2, 3);
const char *view_name(ViewMode view);

/* ---- files.c ---- */

void files_open(Viewer *viewer, const Request *request);
/* With no options, and the module given or worked out. */
void files_open_plain(Viewer *viewer, const char *path, const char *module);
/* Opens the capture again as the set-up pane has it. */
void files_rewire(Viewer *viewer);
void files_tick(Viewer *viewer, double seconds);
void files_close(Viewer *viewer);
/* The document that the last request gave, whether it failed or not. May be NULL. */
const Document *files_subject(const Files *files);
/* The capture on show is an older reading of one that has since failed to open. */
bool files_stale(const Files *files);
Act act_reload, act_toggle_worst_case, act_dismiss_failure, act_take_mended_wiring;

/* ---- verdict.c ---- */

/* Points the viewer's report at the final one, or at the verdict so far. The recording is locked. */
void verdict_tick(Viewer *viewer, double seconds);

/* ---- playhead.c ---- */

enum { SPEED_REAL_TIME = 7 };

/* The recording is locked and not empty. */
void playhead_tick(Viewer *viewer, double seconds);
/* Emulated seconds a second; 0 is as fast as possible. */
double playhead_speed(const Playhead *playhead);
/* Stops there. The first shows the glass as it was then, and the second as it was going to be. */
void playhead_move(Viewer *viewer, Time time);
void playhead_jump(Viewer *viewer, Time time);
Act act_play, act_change_speed /* direction */;

/* ---- zoom.c ---- */

Axis zoom_axis(const Zoom *zoom, const Playhead *playhead, Rect rect);
void zoom_show(Zoom *zoom, const Playhead *playhead, Time from, Time span);
/* What lies at `anchor` stays in its place. */
void zoom_by(Zoom *zoom, const Playhead *playhead, int32_t steps, Time anchor);
void zoom_pan(Zoom *zoom, const Playhead *playhead, Time by);
/* Pans only if `time` is out of sight. */
void zoom_reveal(Zoom *zoom, const Playhead *playhead, Time time);
/* The wheel zooms about the pointer, or pans if it turns sideways. */
void zoom_wheel(Zoom *zoom, const Playhead *playhead, Rect rect, const Pointer *pointer);
Act act_zoom_waves /* steps; 0 shows all */, act_zoom_timeline /* likewise */;

/* ---- navigate.c ---- */

/* Call before a jump that the user may want to come back from. */
void history_note(Viewer *viewer);
/* Jumps, and brings the waveforms close enough to show single bytes. */
void navigate_to(Viewer *viewer, Time time);
Act act_history /* direction */, act_go_to_end /* direction */, act_go_to_typed_time, act_go_to_row /* index */;
Act act_step_access, act_step_command, act_step_frame; /* direction */

/* ---- evidence.c ---- */

Paint severity_paint(Severity severity);
Paint verdict_paint(Verdict verdict);
Act act_show_finding /* code */, act_show_limit /* row */, act_step_fault /* direction */;

/* ---- markers.c ---- */

/* The time at x in the waveforms, or that of an edge close by: first among `pins`, then among all. */
Time markers_snap(const Viewer *viewer, int32_t x, Pins pins);
Act act_drop_marker /* index */, act_drag_marker /* index */, act_clear_markers;
Act act_begin_measuring, act_go_on_measuring; /* the pins under the pointer */

/* ---- look.c ---- */

/* From 0 to 1. */
float look_backlight(const Viewer *viewer);
bool look_has_view(const Viewer *viewer, ViewMode view);
/* What lies at (x, y) from the middle of the pane stays there. */
void look_zoom(Panel *panel, int32_t steps, int32_t x, int32_t y);
Act act_choose_view /* ViewMode */, act_next_view, act_choose_area /* index */, act_zoom_panel /* steps; 0 fits */;
Act act_turn_pot /* direction */, act_flip_backlight;

/* ---- save.c ---- */

Act act_save_picture, act_save_wiring;

/* ---- keys.c ---- */

typedef struct {
    const char *group;
    const char *keys[2];
    Act *act;
    int64_t values[2];
    bool without_capture;
    const char *help;
} Binding;

extern const Binding bindings[];
extern const size_t binding_count;

Act act_focus /* Focus */, act_choose_tab /* Tab */, act_toggle_help, act_toggle_file_choice, act_escape;

#endif
