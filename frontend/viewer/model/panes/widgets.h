/* Buttons, fields and scrolling. */
#ifndef FRONTEND_VIEWER_MODEL_PANES_WIDGETS_H
#define FRONTEND_VIEWER_MODEL_PANES_WIDGETS_H

#include "frontend/viewer/model/scene/type.h"
#include "frontend/viewer/model/state.h"

/* The usual gap between things, and the height of a button or of a line in a list. */
int32_t ui_gap(const Viewer *viewer);
int32_t ui_row(const Viewer *viewer);
/* The spot is cut to the scene's clip. */
void ui_offer(Viewer *viewer, Spot spot);
/* Keeps the mouse from all that has been drawn so far. A click runs `act`. */
void ui_cover(Viewer *viewer, Act *act);
bool ui_hovered(const Viewer *viewer, Rect rect);
/* Shows beside the pointer while that is in `rect`. */
void ui_tip(Viewer *viewer, Rect rect, const char *format, ...) PRINTF_LIKE(3, 4);
/* Lights up under the pointer, and runs `act` when clicked. */
void ui_list_row(Viewer *viewer, Rect rect, Act *act, int64_t value);

typedef struct {
    const char *label;
    Act *act;
    int64_t value;
    const char *tip;
    bool lit;
    bool quiet; /* no ground until it is pointed at */
} Button;

int32_t ui_button_width(const Viewer *viewer, const char *label);
void ui_button_at(Viewer *viewer, Rect rect, Button button);
/* These cut the button off the left or the right of the row. One that does not fit is left out. */
void ui_button(Viewer *viewer, Rect *row, Button button);
void ui_button_right(Viewer *viewer, Rect *row, Button button);
void ui_field(Viewer *viewer, Rect rect, Focus focus, const char *text, const char *prompt);

/* Clips to `window`, and returns the top of the content, as far as it has scrolled. */
Rect scroll_begin(Viewer *viewer, ScrollName name, Rect window);
/* `rest` is that rectangle, moved below the content. */
void scroll_end(Viewer *viewer, ScrollName name, Rect rest);

/* A list of rows of one height, of which only those in sight are drawn. */
typedef struct {
    size_t first, end;
    Rect row; /* the first */
} ListView;

ListView list_begin(Viewer *viewer, ScrollName name, Rect window, size_t count, int32_t pitch);
void list_end(Viewer *viewer, ScrollName name);

/* The next line of a column that has no bottom. */
static inline Rect next_line(Rect *column, int32_t height) {
    const Rect line = {column->x, column->y, column->width, height};
    column->y += height;
    return line;
}

/* A paragraph with a label in the margin. */
void ui_labelled(Viewer *viewer, Rect *column, int32_t margin, const char *label, Paint paint, const char *text);

#endif
