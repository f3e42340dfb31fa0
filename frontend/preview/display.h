/* The SDL steps that the viewer and the preview library share. */
#ifndef FRONTEND_PREVIEW_DISPLAY_H
#define FRONTEND_PREVIEW_DISPLAY_H

#include "emu/panelscope.h"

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

/* On X11 plain shared memory is quick enough, opens at once, and does not crawl where OpenGL is emulated. */
static inline SDL_Renderer *display_renderer(SDL_Window *window) {
    if (SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
        SDL_SetHintWithPriority(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0", SDL_HINT_DEFAULT);
        SDL_SetHintWithPriority(SDL_HINT_RENDER_DRIVER, "software", SDL_HINT_DEFAULT);
    }
    return SDL_CreateRenderer(window, -1, 0);
}

/* `*texture` is kept between calls, and made again when the size changes. */
static inline void display_picture(SDL_Renderer *renderer, SDL_Texture **texture, const ps_picture *picture,
                                   const SDL_Rect *where) {
    int width = 0;
    int height = 0;
    if (*texture && SDL_QueryTexture(*texture, NULL, NULL, &width, &height) == 0 &&
        (width != (int)picture->width || height != (int)picture->height)) {
        SDL_DestroyTexture(*texture);
        *texture = NULL;
    }
    if (!*texture) {
        *texture = SDL_CreateTexture(renderer, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING, (int)picture->width,
                                     (int)picture->height);
    }
    void *pixels = NULL;
    int pitch = 0;
    if (*texture && SDL_LockTexture(*texture, NULL, &pixels, &pitch) == 0) {
        const uint8_t *in = picture->rgb;
        for (uint32_t y = 0; y < picture->height; y++) {
            uint32_t *row = (uint32_t *)pixels + (size_t)y * (size_t)pitch / sizeof *row;
            for (uint32_t x = 0; x < picture->width; x++, in += 3) {
                row[x] = (uint32_t)in[0] << 16 | (uint32_t)in[1] << 8 | in[2];
            }
        }
        SDL_UnlockTexture(*texture);
        SDL_RenderCopy(renderer, *texture, NULL, where);
    }
}

#endif
