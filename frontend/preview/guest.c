#include "frontend/preview/guest.h"

#include "frontend/preview/display.h"

#define GUEST_MARK "panelscope-preview"

/* ---- Hints ---- */

/* Sets a hint, unless the host or the user has. Returns its name if it must be given back, and otherwise NULL. */
static const char *borrow_hint(const char *name, const char *value) {
    const char *present = SDL_GetHint(name);
    if ((present && *present) || !SDL_SetHintWithPriority(name, value, SDL_HINT_DEFAULT)) {
        return NULL;
    }
    return name;
}

static void return_hint(const char *name) {
    /* Older versions of SDL cannot unset a hint, but take an empty one as unset. */
    if (name && !SDL_SetHintWithPriority(name, NULL, SDL_HINT_DEFAULT)) {
        SDL_SetHintWithPriority(name, "", SDL_HINT_DEFAULT);
    }
}

/* ---- Events ---- */

/* The window that an event belongs to, or 0. */
static uint32_t window_of(const SDL_Event *event) {
    switch (event->type) {
    case SDL_WINDOWEVENT:
        return event->window.windowID;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        return event->key.windowID;
    case SDL_TEXTEDITING:
        return event->edit.windowID;
    case SDL_TEXTINPUT:
        return event->text.windowID;
    case SDL_MOUSEMOTION:
        return event->motion.windowID;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        return event->button.windowID;
    case SDL_MOUSEWHEEL:
        return event->wheel.windowID;
    default:
        return 0;
    }
}

/* Whether `id` is the host's only window, and `guest` the first guest, so that one of several guests answers yes. SDL
 * cannot list its windows, but it numbers them in order. */
static bool is_hosts_last_window(const Guest *guest, uint32_t id) {
    enum { NUMBERS_AHEAD = 256 };
    bool found = false;
    for (uint32_t other = 1; other < SDL_max(id, guest->id) + NUMBERS_AHEAD; other++) {
        SDL_Window *window = SDL_GetWindowFromID(other);
        if (!window) {
            continue;
        }
        if (SDL_GetWindowData(window, GUEST_MARK)) {
            if (other < guest->id) {
                return false;
            }
        } else if (other == id) {
            found = true;
        } else if (!(SDL_GetWindowFlags(window) & SDL_WINDOW_HIDDEN)) {
            return false;
        }
    }
    return found;
}

static int watch_event(void *context, SDL_Event *event) {
    const Guest *guest = context;
    /* Other threads may push events too, but not of the kinds that are looked at here. */
    if (event->type == SDL_QUIT || window_of(event) == guest->id) {
        guest->listener(guest->context, event);
        return 1;
    }
    /* SDL sends SDL_QUIT when the last window is closed. A guest must not count, or the host could not be closed. */
    const bool closes = event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_CLOSE;
    if (closes && is_hosts_last_window(guest, event->window.windowID) &&
        SDL_GetHintBoolean("SDL_QUIT_ON_LAST_WINDOW_CLOSE", SDL_TRUE)) {
        SDL_PushEvent(&(SDL_Event){.type = SDL_QUIT});
    }
    return 1;
}

static int is_foreign(void *context, SDL_Event *event) {
    const Guest *guest = context;
    return window_of(event) != guest->id;
}

void guest_pump(Guest *guest) {
    SDL_PumpEvents();
    SDL_FilterEvents(is_foreign, guest);
}

/* ---- Drawing ---- */

typedef struct {
    SDL_Window *window;
    SDL_GLContext context;
} CurrentGl;

static CurrentGl current_gl(void) {
    return (CurrentGl){.window = SDL_GL_GetCurrentWindow(), .context = SDL_GL_GetCurrentContext()};
}

/* Outside X11, SDL may draw a window's surface with an OpenGL context of its own. */
static void restore_gl(CurrentGl gl) {
    if (gl.context && gl.context != SDL_GL_GetCurrentContext()) {
        SDL_GL_MakeCurrent(gl.window, gl.context);
    }
}

/* On X11 plain shared memory is quick enough, opens at once, and does not crawl where OpenGL is emulated. */
static SDL_Surface *find_surface(const Guest *guest) {
    const CurrentGl gl = current_gl();
    const char *acceleration = NULL;
    if (SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
        acceleration = borrow_hint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    SDL_Surface *surface = SDL_GetWindowSurface(guest->window);
    return_hint(acceleration);
    restore_gl(gl);
    return surface;
}

SDL_Point guest_size(Guest *guest) {
    const SDL_Surface *surface = find_surface(guest);
    return surface ? (SDL_Point){.x = surface->w, .y = surface->h} : (SDL_Point){0};
}

void guest_show(Guest *guest, const ps_picture *picture) {
    SDL_Surface *surface = find_surface(guest);
    if (!surface) {
        return;
    }
    const SDL_Rect whole = {.x = (surface->w - (int)picture->width) / 2,
                            .y = (surface->h - (int)picture->height) / 2,
                            .w = (int)picture->width,
                            .h = (int)picture->height};
    SDL_Rect shown;
    SDL_FillRect(surface, NULL, SDL_MapRGB(surface->format, 0x0E, 0x11, 0x16));
    if (SDL_IntersectRect(&whole, &surface->clip_rect, &shown)) {
        const int pitch = 3 * whole.w;
        const uint8_t *from =
            picture->rgb + (ptrdiff_t)(shown.y - whole.y) * pitch + (ptrdiff_t)(shown.x - whole.x) * 3;
        uint8_t *to = (uint8_t *)surface->pixels + (ptrdiff_t)shown.y * surface->pitch +
                      (ptrdiff_t)shown.x * surface->format->BytesPerPixel;
        SDL_ConvertPixels(shown.w, shown.h, SDL_PIXELFORMAT_RGB24, from, pitch, surface->format->format, to,
                          surface->pitch);
    }
    const CurrentGl gl = current_gl();
    SDL_UpdateWindowSurface(guest->window);
    restore_gl(gl);
}

/* ---- Opening and closing ---- */

static bool start_video(void) {
    const char *signals = borrow_hint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    const char *screensaver = borrow_hint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    const bool started = display_start_video();
    return_hint(signals);
    return_hint(screensaver);
    return started;
}

bool guest_open(Guest *guest, const char *title, int width, int height) {
    if (!start_video()) {
        return false;
    }
    const char *compositor = borrow_hint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    guest->window = SDL_CreateWindow(title, SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, width, height,
                                     SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    return_hint(compositor);
    if (!guest->window) {
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
        return false;
    }
    SDL_SetWindowData(guest->window, GUEST_MARK, guest);
    if (!find_surface(guest)) {
        SDL_DestroyWindow(guest->window);
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
        return false;
    }
    guest->id = SDL_GetWindowID(guest->window);
    SDL_AddEventWatch(watch_event, guest);
    return true;
}

bool guest_is_alive(const Guest *guest) {
    SDL_Window *window = SDL_GetWindowFromID(guest->id);
    return window && SDL_GetWindowData(window, GUEST_MARK) == guest;
}

void guest_close(Guest *guest) {
    SDL_DelEventWatch(watch_event, guest);
    if (guest_is_alive(guest)) {
        const CurrentGl gl = current_gl();
        const bool host_is_current = gl.window != guest->window;
        SDL_DestroyWindow(guest->window);
        if (host_is_current) {
            restore_gl(gl);
        }
        SDL_FilterEvents(is_foreign, guest);
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
    }
}
