/* The window's state, input and layout, apart from SDL. */
#ifndef FRONTEND_VIEWER_MODEL_VIEWER_H
#define FRONTEND_VIEWER_MODEL_VIEWER_H

#include "frontend/viewer/model/cursor.h"
#include "frontend/viewer/model/document.h"
#include "frontend/viewer/model/ram_map.h"
#include "frontend/viewer/model/scene.h"

typedef enum {
    ACTION_NONE,
    ACTION_PLAY,
    ACTION_NEXT_ACCESS,
    ACTION_PREVIOUS_ACCESS,
    ACTION_NEXT_COMMAND,
    ACTION_PREVIOUS_COMMAND,
    ACTION_NEXT_FRAME,
    ACTION_PREVIOUS_FRAME,
    ACTION_NEXT_FAULT,
    ACTION_PREVIOUS_FAULT,
    ACTION_START,
    ACTION_END,
    ACTION_FASTER,
    ACTION_SLOWER,
    ACTION_NEXT_VIEW,
    ACTION_ZOOM_IN,
    ACTION_ZOOM_OUT,
    ACTION_FIT,
    ACTION_WAVES_IN,
    ACTION_WAVES_OUT,
    ACTION_MORE_CONTRAST,
    ACTION_LESS_CONTRAST,
    ACTION_BACKLIGHT,
    ACTION_SCREENSHOT,
    ACTION_PANEL_ONLY,
    ACTION_RELOAD,
    ACTION_HELP,
    ACTION_QUIT,
    ACTION_GO_TO /* a hot spot's time */
} Action;

typedef enum { VIEW_LOOK, VIEW_DOTS, VIEW_RAM, VIEW_COUNT } ViewMode;
typedef enum { DRAG_NONE, DRAG_PANEL, DRAG_WAVES, DRAG_TIMELINE } Drag;

typedef struct {
    Rect header, panel, side, waves, transport, timeline;
} Panes;

typedef struct {
    Rect rect;
    Action action;
    Time time;
} HotSpot;

/* What lies under a point of the panel. */
typedef struct {
    bool found;
    bool driven;
    uint32_t x, y;
    RamPlace place;
    Rect rect;
} Pick;

typedef struct {
    Options options;
    Document *document;
    Document *arriving; /* replaces it once it has something to show */
    bool keeps_time;    /* when it does */
    bool ever_shown, quit, dirty;
    Error failure; /* why the first capture could not be shown */
    int64_t watched_stamp, changed_stamp;
    double watch_wait;

    Time time, start, capture_end, end; /* `end` includes the time that the glass takes to settle */
    bool playing, following, placed;
    uint32_t speed;
    Cursor cursor;
    Surroundings near;
    size_t chunks_seen;
    DocumentState state_seen;
    char notice[600];
    double notice_left; /* seconds */

    ViewMode view;
    bool panel_only, help, backlight_flipped;
    double contrast; /* negative until the capture is open */
    int32_t zoom;    /* pixels a dot; 0 fits the pane */
    int32_t pan_x, pan_y;
    Time wave_span;

    int32_t pointer_x, pointer_y, press_x, press_y;
    Drag drag;
    bool dragged;

    /* From the last drawing. */
    Panes panes;
    Rect picture; /* the whole of it, perhaps beyond the pane */
    Rect plot;    /* of the waveforms */
    int32_t scale;
    Layout layout;
    Rect crop;
    Renderer *renderer;
    Image flat;
    DotSource *sources;
    HotSpot hot_spots[128];
    size_t hot_spot_count;
    Scene scene;
} Viewer;

Viewer *viewer_create(const Options *options);
void viewer_free(Viewer *viewer);
void viewer_open(Viewer *viewer, const char *path);
/* Lets `seconds` of real time pass. Sets `dirty` if there is something new to draw. */
void viewer_tick(Viewer *viewer, double seconds);
/* How long the window may sleep, in seconds; negative for as long as it likes. */
double viewer_patience(const Viewer *viewer);
const Scene *viewer_draw(Viewer *viewer, Metrics metrics);
void viewer_title(const Viewer *viewer, char *text, size_t size);

/* Keys are named as in the key list: "n", "N", "space", "left". */
Action viewer_key_action(const char *key);
void viewer_act(Viewer *viewer, Action action);
void viewer_point(Viewer *viewer, int32_t x, int32_t y);
void viewer_press(Viewer *viewer, bool down);
void viewer_wheel(Viewer *viewer, int32_t clicks);

/* ---- Between the files of this folder ---- */

typedef struct {
    const char *keys[2];
    Action actions[2];
    const char *help;
} Binding;

extern const Binding viewer_bindings[];
extern const size_t viewer_binding_count;

/* Locks the recording and moves the cursor to the viewer's time. False, and unlocked, if there is nothing to show. */
bool viewer_enter(Viewer *viewer);
void viewer_leave(Viewer *viewer);
void viewer_go_to(Viewer *viewer, Time time);
void viewer_notice(Viewer *viewer, const char *format, ...) PRINTF_LIKE(2, 3);
void viewer_add_hot_spot(Viewer *viewer, Rect rect, Action action, Time time);
/* Emulated seconds a second; 0 is as fast as possible. */
double viewer_speed(const Viewer *viewer);
enum { SPEED_COUNT = 11, SPEED_REAL_TIME = 7 };
const char *viewer_view_name(ViewMode view);
Panes panes_lay_out(Metrics metrics, uint32_t lanes, bool panel_only);
Pick panel_pick(const Viewer *viewer, int32_t x, int32_t y);
/* As the machine has it, unless the user flipped it. */
bool viewer_backlight(const Viewer *viewer);
uint32_t waves_lane_count(const Machine *machine);
void draw_panel(Viewer *viewer);
void draw_hover(Viewer *viewer);
void draw_waves(Viewer *viewer);
Time timeline_time(const Viewer *viewer, double share);
void draw_timeline(Viewer *viewer);
void draw_transport(Viewer *viewer);
void draw_side(Viewer *viewer);

#endif
