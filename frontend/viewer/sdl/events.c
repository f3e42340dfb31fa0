#include "frontend/viewer/sdl/events.h"

/* Keys that type a character arrive as text instead, so that they follow the keyboard's layout. */
static void take_key(Viewer *viewer, SDL_Keycode key) {
    static const struct {
        SDL_Keycode key;
        const char *name;
    } names[] = {{SDLK_LEFT, "left"},    {SDLK_RIGHT, "right"},    {SDLK_UP, "up"},
                 {SDLK_DOWN, "down"},    {SDLK_HOME, "home"},      {SDLK_END, "end"},
                 {SDLK_PAGEUP, "pgup"},  {SDLK_PAGEDOWN, "pgdn"},  {SDLK_TAB, "tab"},
                 {SDLK_RETURN, "enter"}, {SDLK_KP_ENTER, "enter"}, {SDLK_BACKSPACE, "backspace"},
                 {SDLK_ESCAPE, "escape"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i].key == key) {
            viewer_key(viewer, names[i].name);
        }
    }
}

static bool is_shifted(void) {
    return SDL_GetModState() & KMOD_SHIFT;
}

static void take_button(Viewer *viewer, const SDL_MouseButtonEvent *event) {
    const bool is_pressed = event->state == SDL_PRESSED;
    if (event->button == SDL_BUTTON_LEFT || event->button == SDL_BUTTON_RIGHT) {
        if (is_pressed) {
            viewer_press(viewer, event->button == SDL_BUTTON_RIGHT || is_shifted() ? BUTTON_OTHER : BUTTON_MAIN);
        } else {
            viewer_release(viewer);
        }
    } else if (is_pressed && event->button != SDL_BUTTON_MIDDLE) {
        viewer_key(viewer, event->button == SDL_BUTTON_X1 ? "<" : ">");
    }
}

static void take_wheel(Viewer *viewer, const SDL_MouseWheelEvent *event) {
    if (event->y) {
        viewer_wheel(viewer, is_shifted() ? -event->y : event->y, is_shifted());
    } else if (event->x) {
        viewer_wheel(viewer, event->x, true);
    }
}

/* Each move of a drag may be a seek, so only the last of a run counts. */
static bool is_overtaken(void) {
    SDL_Event next;
    return SDL_PeepEvents(&next, 1, SDL_PEEKEVENT, SDL_KEYDOWN, SDL_MOUSEWHEEL) == 1 && next.type == SDL_MOUSEMOTION;
}

static void take_event(Viewer *viewer, const SDL_Event *event, double ratio, WindowNews *news) {
    switch (event->type) {
    case SDL_QUIT:
        news->closed = true;
        break;
    case SDL_KEYDOWN:
        take_key(viewer, event->key.keysym.sym);
        break;
    case SDL_TEXTINPUT:
        viewer_type(viewer, event->text.text);
        break;
    case SDL_MOUSEMOTION:
        if (!is_overtaken()) {
            viewer_point(viewer, (int32_t)(event->motion.x * ratio), (int32_t)(event->motion.y * ratio));
        }
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        viewer_point(viewer, (int32_t)(event->button.x * ratio), (int32_t)(event->button.y * ratio));
        take_button(viewer, &event->button);
        break;
    case SDL_MOUSEWHEEL:
        take_wheel(viewer, &event->wheel);
        break;
    case SDL_DROPFILE:
        viewer_drop(viewer, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE) {
            viewer_point_away(viewer);
        }
        news->exposed = true;
        break;
    default:
        break;
    }
}

WindowNews events_take(Viewer *viewer, double patience, double ratio) {
    WindowNews news = {0};
    SDL_Event event;
    for (int more = SDL_WaitEventTimeout(&event, patience < 0 ? -1 : (int)(patience * 1000)); more;
         more = SDL_PollEvent(&event)) {
        take_event(viewer, &event, ratio, &news);
    }
    return news;
}
