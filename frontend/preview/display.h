/* Starting SDL's video, for the viewer and the preview library. */
#ifndef FRONTEND_PREVIEW_DISPLAY_H
#define FRONTEND_PREVIEW_DISPLAY_H

#include <SDL.h>
#include <stdbool.h>

/* Where there is no display, SDL falls back on drivers that show nothing. They count only if asked for. */
static inline bool display_start_video(void) {
    const bool asked = SDL_getenv("SDL_VIDEODRIVER") || SDL_WasInit(SDL_INIT_VIDEO);
#ifdef __linux__
    if (!asked && !SDL_getenv("DISPLAY") && !SDL_getenv("WAYLAND_DISPLAY")) {
        return false;
    }
#endif
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) {
        return false;
    }
    const char *driver = SDL_GetCurrentVideoDriver();
    if (!asked && (SDL_strcmp(driver, "offscreen") == 0 || SDL_strcmp(driver, "dummy") == 0)) {
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
        return false;
    }
    return true;
}

/* For a program that has SDL to itself. */
static inline bool display_start(void) {
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    return display_start_video();
}

#endif
