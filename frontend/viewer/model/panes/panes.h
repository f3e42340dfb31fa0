/* The parts of the window. Each draws itself in the rectangle given, and offers its spots to the mouse. Unless it says
 * otherwise, each needs the viewer's machine. */
#ifndef FRONTEND_VIEWER_MODEL_PANES_PANES_H
#define FRONTEND_VIEWER_MODEL_PANES_PANES_H

#include "frontend/viewer/model/acts.h"
#include "frontend/viewer/model/panes/widgets.h"

void draw_panel(Viewer *viewer, Rect pane);
void draw_findings(Viewer *viewer, Rect pane);
void draw_timing(Viewer *viewer, Rect pane);
void draw_commands(Viewer *viewer, Rect pane);
void draw_registers(Viewer *viewer, Rect pane);
int32_t waves_wanted_height(const Viewer *viewer);
void draw_waves(Viewer *viewer, Rect pane);
void draw_transport(Viewer *viewer, Rect pane);
void draw_timeline(Viewer *viewer, Rect pane);

/* These need none. */
void draw_header(Viewer *viewer, Rect pane);
/* Cuts its own room off the top of `rest`, if there is a failure to tell of. */
void draw_failure(Viewer *viewer, Rect *rest);
void draw_setup(Viewer *viewer, Rect pane);
void draw_start(Viewer *viewer, Rect pane);
void draw_menu(Viewer *viewer);
void draw_help(Viewer *viewer);
void draw_notice(Viewer *viewer, Rect pane);
void draw_tip(Viewer *viewer);

void menu_open(Viewer *viewer, MenuKind kind, uint32_t bit);
Act act_take_first_in_menu;
Paint row_paint(RowKind kind);

#endif
