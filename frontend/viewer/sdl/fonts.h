/* The three faces, and their glyphs as textures. */
#ifndef FRONTEND_VIEWER_SDL_FONTS_H
#define FRONTEND_VIEWER_SDL_FONTS_H

#include "frontend/viewer/model/scene/scene.h"

#include <SDL.h>

typedef struct Fonts Fonts;

/* NULL if the system has none. */
Fonts *fonts_find(SDL_Renderer *renderer);
void fonts_free(Fonts *fonts);
/* Opens them for a density, and puts their measures into `metrics`. If that fails, both stay as they were. */
bool fonts_load(Fonts *fonts, double density, Metrics *metrics);
void fonts_paint(Fonts *fonts, const Metrics *metrics, const Item *item);

#endif
