/* A window that is a guest in a program which may use SDL itself. SDL has one event queue, one set of hints and one
 * current OpenGL context for the whole process, and a guest leaves all three as it found them. */
#ifndef FRONTEND_PREVIEW_GUEST_H
#define FRONTEND_PREVIEW_GUEST_H

#include "emu/panelscope.h"

#include <SDL.h>
#include <stdbool.h>

/* Is given the window's own events, and SDL_QUIT, no matter who pumps them. */
typedef void GuestListener(void *context, const SDL_Event *event);

typedef struct {
    SDL_Window *window;
    uint32_t id;
    GuestListener *listener;
    void *context;
} Guest;

/* Set the listener first. The guest must stay where it is until it is closed. */
bool guest_open(Guest *guest, const char *title, int width, int height);
/* False once the host has shut SDL down, which destroys every window. */
bool guest_is_alive(const Guest *guest);
/* Pumps events, and takes those of this window out of the queue. */
void guest_pump(Guest *guest);
/* The size in pixels of what guest_show() fills. */
SDL_Point guest_size(Guest *guest);
/* Shows the picture in the middle of the window. */
void guest_show(Guest *guest, const ps_picture *picture);
void guest_close(Guest *guest);

#endif
