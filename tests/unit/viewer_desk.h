/* The window's model with no window, worked as a user would: by keys, and by clicking on what it says. */
#ifndef TESTS_UNIT_VIEWER_DESK_H
#define TESTS_UNIT_VIEWER_DESK_H

#include "frontend/viewer/model/panes/panel.h"
#include "tests/unit/formats.h"
#include "tests/unit/rig.h"

extern Viewer *viewer;

/* Each opening ends the one before, and gives a paused window of 1280 x 820. */
void desk_open_with(Options options);
void desk_open(const char *path, const char *module);
/* Saves the rig's wave as "rig.vcd", with exact times, and opens that. */
void desk_open_rig(void);
/* Three commands, two writes to one place, and a write with a strobe of 300 ns. */
void desk_open_small_capture(Time latched[6]);
void desk_resize(int32_t width, int32_t height);
/* Waits until nothing is being read. */
void desk_settle(void);
void desk_draw(void);
void desk_pass(double seconds);

/* Keys by their names, with blanks between them. */
void press(const char *keys);
void type_text(const char *text);
void point(int32_t x, int32_t y);
void click(int32_t x, int32_t y);
void drag(MouseButton button, int32_t from_x, int32_t from_y, int32_t to_x, int32_t to_y);
/* The topmost line that is just this, or else one that holds it; NULL if none is in sight. */
const Item *find_text(const char *text);
void click_text(const char *text);
/* All the lines in sight, joined by blanks. */
const char *window_text(void);
#define assert_shows(text) ck_assert_msg(strstr(window_text(), text), "'%s' is not in: %.3000s", text, window_text())
#define assert_lacks(text) ck_assert_msg(!strstr(window_text(), text), "'%s' is in: %.3000s", text, window_text())
/* The middle of a dot of the glass, or of the RAM map. */
Rect dot_place(int32_t x, int32_t y);
/* Of the picture on show, as 0xRRGGBB. */
uint32_t picture_pixel(int32_t x, int32_t y);
int32_t waves_x(Time time);

#endif
