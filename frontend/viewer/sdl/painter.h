/* Draws a scene with SDL. */
#ifndef FRONTEND_VIEWER_SDL_PAINTER_H
#define FRONTEND_VIEWER_SDL_PAINTER_H

#include "frontend/viewer/model/scene/scene.h"

#include <SDL.h>

typedef struct Painter Painter;

Painter *painter_create(SDL_Window *window, Error *error);
void painter_free(Painter *painter);
/* The window as it is now. Loads the font again if the screen's density has changed. */
const Metrics *painter_metrics(Painter *painter);
void painter_paint(Painter *painter, const Scene *scene);
/* How much larger than usual to draw where the window system does not scale by itself. */
double desktop_scale(void);

#endif
