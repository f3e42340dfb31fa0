/* Passes SDL's events to the viewer. */
#ifndef FRONTEND_VIEWER_SDL_EVENTS_H
#define FRONTEND_VIEWER_SDL_EVENTS_H

#include "frontend/viewer/model/viewer.h"

#include <SDL.h>

typedef struct {
    bool closed;  /* by the window system */
    bool exposed; /* or resized, so that the window must be painted again */
} WindowNews;

/* Waits up to `patience` seconds, or for ever if that is negative, and then takes all that have come. `ratio` is the
 * number of pixels to one of the pointer's units. */
WindowNews events_take(Viewer *viewer, double patience, double ratio);

#endif
