/* `panelscope view`: the window and its event loop. */
#include "frontend/preview/display.h"
#include "frontend/viewer/model/viewer.h"
#include "frontend/viewer/sdl/painter.h"

#include <math.h>

#define FRAME_SECONDS (1.0 / 60)
enum { USUAL_WIDTH = 1280, USUAL_HEIGHT = 820, LEAST_WIDTH = 480, LEAST_HEIGHT = 320 };

typedef struct {
    SDL_Window *window;
    Painter *painter;
    Viewer *viewer;
    char title[400];
    uint64_t frames_played;
    double seconds_playing, slowest_frame;
} Window;

static double seconds_now(void) {
    return (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency();
}

/* Keys that type a character arrive as text instead, so that they follow the keyboard's layout. */
static void take_key(Viewer *viewer, SDL_Keycode key) {
    static const struct {
        SDL_Keycode key;
        const char *name;
    } names[] = {{SDLK_LEFT, "left"}, {SDLK_RIGHT, "right"}, {SDLK_UP, "up"},
                 {SDLK_DOWN, "down"}, {SDLK_HOME, "home"},   {SDLK_END, "end"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i].key == key) {
            viewer_act(viewer, viewer_key_action(names[i].name));
        }
    }
    if (key == SDLK_ESCAPE) {
        viewer_act(viewer, ACTION_NONE);
    }
}

static void take_pointer(Window *window, int x, int y) {
    int points = 1;
    SDL_GetWindowSize(window->window, &points, NULL);
    const double ratio = (double)painter_metrics(window->painter).width / MAX(points, 1);
    viewer_point(window->viewer, (int32_t)(x * ratio), (int32_t)(y * ratio));
}

static void take_event(Window *window, const SDL_Event *event) {
    Viewer *viewer = window->viewer;
    switch (event->type) {
    case SDL_QUIT:
        viewer->quit = true;
        break;
    case SDL_KEYDOWN:
        take_key(viewer, event->key.keysym.sym);
        break;
    case SDL_TEXTINPUT:
        viewer_act(viewer, viewer_key_action(*event->text.text == ' ' ? "space" : event->text.text));
        break;
    case SDL_MOUSEMOTION:
        take_pointer(window, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        take_pointer(window, event->button.x, event->button.y);
        if (event->button.button == SDL_BUTTON_LEFT) {
            viewer_press(viewer, event->type == SDL_MOUSEBUTTONDOWN);
        }
        break;
    case SDL_MOUSEWHEEL:
        if (event->wheel.y) {
            viewer_wheel(viewer, event->wheel.y);
        }
        break;
    case SDL_DROPFILE:
        viewer_open(viewer, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && viewer->drag == DRAG_NONE) {
            viewer_point(viewer, -1, -1);
        }
        viewer->dirty = true;
        break;
    default:
        break;
    }
}

static void redraw(Window *window) {
    char title[sizeof window->title];
    const double began = seconds_now();
    painter_paint(window->painter, viewer_draw(window->viewer, painter_metrics(window->painter)));
    /* The first paint starts the graphics driver, and is neither a frame nor a seek. */
    window->slowest_frame = fmax(window->slowest_frame, *window->title ? seconds_now() - began : 0);
    viewer_title(window->viewer, title, sizeof title);
    if (strcmp(title, window->title) != 0) {
        SDL_SetWindowTitle(window->window, title);
        COPY(window->title, title);
    }
}

static void run(Window *window) {
    Viewer *viewer = window->viewer;
    double last_tick = seconds_now();
    double frame_due = last_tick;
    while (!viewer->quit) {
        const double patience = viewer_patience(viewer);
        const bool was_playing = viewer->playing;
        SDL_Event event;
        if (patience == 0) {
            frame_due = fmax(frame_due + FRAME_SECONDS, seconds_now());
            SDL_Delay((uint32_t)(fmax(frame_due - seconds_now(), 0) * 1000));
        }
        for (int more = SDL_WaitEventTimeout(&event, patience < 0 ? -1 : (int)(patience * 1000)); more;
             more = SDL_PollEvent(&event)) {
            take_event(window, &event);
        }
        const double now = seconds_now();
        /* Time spent asleep before Play was pressed is not to be played. */
        viewer_tick(viewer, viewer->playing && !was_playing ? 0 : now - last_tick);
        window->frames_played += was_playing;
        window->seconds_playing += was_playing ? now - last_tick : 0;
        last_tick = now;
        if (viewer->dirty && !viewer->quit) {
            redraw(window);
        }
    }
}

static SDL_Window *open_window(void) {
    SDL_Rect screen = {0, 0, USUAL_WIDTH, USUAL_HEIGHT};
    const double scale = desktop_scale();
    SDL_GetDisplayUsableBounds(0, &screen);
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_Window *window = SDL_CreateWindow(
        "Panelscope", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, MIN((int)(USUAL_WIDTH * scale), screen.w),
        MIN((int)(USUAL_HEIGHT * scale), screen.h), SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window) {
        SDL_SetWindowMinimumSize(window, LEAST_WIDTH, LEAST_HEIGHT);
    }
    return window;
}

int command_view(Options *options) {
    if (!display_start()) {
        return complain(
            "there is no display to open a window on; 'panelscope replay %s%s%s --png FILE' works without one",
            options->subject, options->module ? " --module " : "", options->module ? options->module : "");
    }
    Error error = {""};
    Window window = {.window = open_window()};
    if (!window.window) {
        error_set(&error, "cannot open a window: %s", SDL_GetError());
    } else if ((window.painter = painter_create(window.window, &error))) {
        window.viewer = viewer_create(options);
        if (window.viewer) {
            run(&window);
            error =
                window.viewer->state_seen == DOCUMENT_FAILED ? window.viewer->document->error : window.viewer->failure;
            viewer_free(window.viewer);
        } else {
            error_set(&error, "out of memory");
        }
        painter_free(window.painter);
    }
    SDL_Quit();
    if (getenv("PANELSCOPE_FRAME_STATS")) {
        printf("%.1f frames a second while playing; slowest frame or seek %.1f ms\n",
               (double)window.frames_played / fmax(window.seconds_playing, 1e-9), 1000 * window.slowest_frame);
    }
    return *error.text ? complain("%s", error.text) : EXIT_FINE;
}
