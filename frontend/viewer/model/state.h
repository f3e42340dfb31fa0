/* All that the window remembers. */
#ifndef FRONTEND_VIEWER_MODEL_STATE_H
#define FRONTEND_VIEWER_MODEL_STATE_H

#include "frontend/viewer/model/store/document.h"
#include "frontend/viewer/model/store/filter.h"
#include "frontend/viewer/model/store/nearby.h"
#include "frontend/viewer/model/store/overview.h"
#include "frontend/viewer/model/store/ram_map.h"
#include "frontend/viewer/model/store/shelf.h"
#include "frontend/viewer/model/viewer.h"

/* What a key, a button or a movement of the mouse does. Whoever offers it says what `value` means. */
typedef void Act(Viewer *viewer, int64_t value);

/* A part of the window that answers the mouse. The panes offer theirs afresh with each drawing. */
typedef struct {
    Rect rect;
    int64_t value;
    Act *press, *drag, *wheel;
    Act *click; /* released without a drag */
    bool takes_other_button;
    bool needs_capture;
} Spot;

typedef struct {
    int32_t x, y;
    int32_t dx, dy; /* of the last move of a drag */
    int32_t press_x, press_y;
    int32_t wheel;
    bool sideways;
    bool down, dragged;
    MouseButton button;
    Spot held;
} Pointer;

typedef struct {
    Request request;      /* the last */
    Document *shown;      /* or NULL */
    Document *arriving;   /* replaces it once it has something to show */
    Document *failed;     /* the last request, if it failed */
    DocumentState state;  /* of the one shown, as of the last tick */
    Hookup hookup;        /* as the set-up pane shows it */
    Module hookup_module; /* its ID is empty if there is none */
    uint32_t failures;
    int64_t read_stamp, seen_stamp;
    double watch_wait;
} Files;

/* The verdict so far on a live capture. */
typedef struct {
    Cursor tip;
    Report report;
    size_t chunks_judged;
    double wait;
} Interim;

typedef struct {
    Time time, start, capture_end;
    Time end;  /* includes the time that the glass takes to settle */
    Time idle; /* since a live capture last delivered */
    bool playing, following, placed;
    bool settled;  /* it has jumped, so the panel shows where its dots are heading */
    bool animated; /* the last picture changes by itself, so time has no end */
    uint32_t speed;
    size_t chunks_seen;
} Playhead;

/* A span of 0 is the whole capture, however that grows. */
typedef struct {
    Time from, span;
} Zoom;

/* What a finding or a limit is about. */
typedef struct {
    Pins pins;
    Paint paint;
    Time from, to;
    char label[120]; /* empty if there is no interval to mark */
} Evidence;

enum { MARKER_COUNT = 2 };

typedef struct {
    Zoom zoom;
    Time markers[MARKER_COUNT]; /* TIME_NEVER while unset */
    Evidence evidence;
    bool split_data; /* a lane for each data line */
    int32_t height;  /* as dragged; 0 fits the lanes */
    Rect plot;
    Overview overview;
    Nearby nearby;
} Waves;

typedef struct {
    Zoom zoom;
    Rect bar;
    Overview overview;
} Timeline;

typedef enum { VIEW_LOOK, VIEW_DOTS, VIEW_RAM, VIEW_FRAME, VIEW_MENDED, VIEW_COUNT } ViewMode;

typedef struct {
    ViewMode view;
    uint32_t area; /* of RAM */
    bool backlight_flipped;
    Knobs knobs;  /* the contrast is negative until the capture is open */
    int32_t zoom; /* pixels a dot; 0 fits the pane */
    int32_t pan_x, pan_y;
    RamPlace chosen; /* the cell that was clicked */
    Time chosen_at;

    /* From the last drawing. */
    Rect pane;
    Rect picture; /* the whole of it, perhaps beyond the pane */
    int32_t scale;
    RamMap map;
    Layout layout;
    Rect crop;
    int32_t rendered_scale;
    Renderer *renderer;
    float drawn_light;
    const Image *drawn;
    Image flat, turned;
    uint64_t revision;
    float *sample;
    DotSource *sources;
} Panel;

typedef struct {
    Time time;
    bool settled;
    Zoom zoom;
    ViewMode view;
} Bookmark;

enum { HISTORY_DEPTH = 64 };

typedef struct {
    Bookmark places[HISTORY_DEPTH];
    uint32_t count, at; /* `at` equals `count` unless the user has gone back */
} History;

typedef enum { TAB_FINDINGS, TAB_TIMING, TAB_SETUP, TAB_COMMANDS, TAB_REGISTERS, TAB_COUNT } Tab;
/* The first are those of the tabs. */
typedef enum {
    SCROLL_MENU = TAB_COUNT,
    SCROLL_HELP,
    SCROLL_SAMPLES,
    SCROLL_FOLDER,
    SCROLL_ERROR,
    SCROLL_COUNT
} ScrollName;

/* In pixels. */
typedef struct {
    int64_t offset, content;
    Rect window;
} Scroll;

typedef struct {
    Tab tab;                 /* the last chosen */
    Tab left_tab, right_tab; /* where there is room for two */
    bool unfolded;           /* the cause's consequences */
    char query[LONGEST_QUERY];
    Filter filter;
    size_t row_followed;
} Side;

typedef enum { MENU_NONE, MENU_MODULE, MENU_BUS, MENU_SOURCE } MenuKind;

typedef struct {
    MenuKind kind;
    uint32_t bit; /* of the pin whose source is being chosen */
    int32_t x, y;
    char query[LONGEST_QUERY];
} Menu;

/* Where typed text goes. */
typedef enum { FOCUS_NONE, FOCUS_SEARCH, FOCUS_TIME, FOCUS_MENU } Focus;

enum { MOST_SPOTS = 1024 };

struct Viewer {
    Options options;
    Files files;
    Shelf samples, folder;
    Cursor cursor;
    const Machine *machine; /* at the playhead, between viewer_enter() and viewer_leave(); else NULL */
    const Report *report;   /* NULL until there is one */
    Interim interim;

    Playhead playhead;
    History history;
    Panel panel;
    Waves waves;
    Timeline timeline;
    Side side;
    Menu menu;
    Scroll scrolls[SCROLL_COUNT];
    Focus focus;
    char typed_time[LONGEST_QUERY];
    char notice[600];
    double notice_left; /* seconds */
    bool panel_only, help, choosing_file;
    bool quit, dirty;

    Pointer pointer;
    bool covered; /* what is being drawn lies under a menu */
    char tip[600];
    Spot spots[MOST_SPOTS];
    size_t spot_count;
    Scene scene;
};

/* Only while there is a capture on show. */
static inline const Recording *viewer_recording(const Viewer *viewer) {
    return &viewer->files.shown->recording;
}

#endif
