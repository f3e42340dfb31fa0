/* The window apart from SDL: it takes keys, the pointer and the passing of time, and gives scenes to draw. */
#ifndef FRONTEND_VIEWER_MODEL_VIEWER_H
#define FRONTEND_VIEWER_MODEL_VIEWER_H

#include "frontend/cli/options.h"
#include "frontend/viewer/model/scene/scene.h"

typedef struct Viewer Viewer;

/* Opens the options' subject, if there is one. The samples are looked for from `program_folder`. */
Viewer *viewer_create(const Options *options, const char *program_folder);
void viewer_free(Viewer *viewer);
/* Opens a capture with no settings, or takes a module or wiring file for the one on show. */
void viewer_drop(Viewer *viewer, const char *path);

/* Lets `seconds` of real time pass. */
void viewer_tick(Viewer *viewer, double seconds);
/* How long the window may sleep, in seconds; negative for as long as it likes. */
double viewer_patience(const Viewer *viewer);
const Scene *viewer_draw(Viewer *viewer, const Metrics *metrics);
void viewer_title(const Viewer *viewer, char *text, size_t size);

typedef struct {
    bool quit, playing;
    bool dirty;          /* there is something new to draw */
    const char *failure; /* why the capture last asked for is not on show, or NULL */
    uint32_t failures;   /* so far */
} ViewerStatus;

ViewerStatus viewer_status(const Viewer *viewer);

/* Text as it is typed, and the other keys by their names in the key list: "left", "enter", "escape". */
void viewer_type(Viewer *viewer, const char *text);
void viewer_key(Viewer *viewer, const char *name);

typedef enum { BUTTON_MAIN, BUTTON_OTHER } MouseButton;

void viewer_point(Viewer *viewer, int32_t x, int32_t y);
void viewer_point_away(Viewer *viewer);
void viewer_press(Viewer *viewer, MouseButton button);
void viewer_release(Viewer *viewer);
/* Positive is away from the user, or to the right. */
void viewer_wheel(Viewer *viewer, int32_t clicks, bool sideways);

#endif
