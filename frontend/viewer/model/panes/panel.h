/* The parts of the panel's pane. */
#ifndef FRONTEND_VIEWER_MODEL_PANES_PANEL_H
#define FRONTEND_VIEWER_MODEL_PANES_PANEL_H

#include "frontend/viewer/model/panes/panes.h"

/* ---- panel_place.c: between the window's pixels and the dots, which are counted on the upright glass or the map ----
 */

/* Sets the panel's scale, layout and picture. */
void panel_place(Viewer *viewer, Rect pane);
Rect panel_dots_rect(const Viewer *viewer, Rect dots);
bool panel_find_dot(const Viewer *viewer, int32_t x, int32_t y, uint32_t *dot_x, uint32_t *dot_y);
/* The part of the upright module that a part of the window shows. */
Rect panel_upright_crop(const Viewer *viewer, Rect seen);

/* ---- panel_picture.c ---- */

/* Where each dot comes from now. NULL if memory is short. */
const DotSource *panel_sources(Viewer *viewer);
/* Of any view but the look, one pixel a dot. NULL if memory is short. */
const Image *panel_flat_picture(Viewer *viewer);
void draw_panel_picture(Viewer *viewer);

/* ---- panel_pick.c ---- */

void draw_dot_under_pointer(Viewer *viewer);
void draw_chosen_cell(Viewer *viewer);
Act act_go_to_writer;

#endif
