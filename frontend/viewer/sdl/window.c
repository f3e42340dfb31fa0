/* `panelscope view`: the window and its loop. */
#include "frontend/cli/commands.h"
#include "frontend/preview/display.h"
#include "frontend/viewer/sdl/events.h"
#include "frontend/viewer/sdl/frame_stats.h"
#include "frontend/viewer/sdl/painter.h"

#include <math.h>

#define FRAME_SECONDS (1.0 / 60)
enum { USUAL_WIDTH = 1280, USUAL_HEIGHT = 820, LEAST_WIDTH = 480, LEAST_HEIGHT = 320 };

typedef struct {
    SDL_Window *window;
    Painter *painter;
    Viewer *viewer;
    char title[400];
    uint32_t failures_told;
    int32_t drawn_width, drawn_height;
    FrameStats stats;
} Window;

static double seconds_now(void) {
    return (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency();
}

static double pointer_ratio(const Window *window) {
    int points = 1;
    SDL_GetWindowSize(window->window, &points, NULL);
    return (double)painter_metrics(window->painter)->width / MAX(points, 1);
}

static void redraw(Window *window) {
    char title[sizeof window->title];
    painter_paint(window->painter, viewer_draw(window->viewer, painter_metrics(window->painter)));
    viewer_title(window->viewer, title, sizeof title);
    if (strcmp(title, window->title) != 0) {
        SDL_SetWindowTitle(window->window, title);
        COPY(window->title, title);
    }
}

static FrameKind kind_of_frame(Window *window, bool playing) {
    const Metrics *metrics = painter_metrics(window->painter);
    if (metrics->width != window->drawn_width || metrics->height != window->drawn_height) {
        window->drawn_width = metrics->width;
        window->drawn_height = metrics->height;
        return FRAME_RESIZED;
    }
    return playing ? FRAME_PLAYING : FRAME_PAUSED;
}

/* With these drivers nobody sees an error in the window, or could close it. */
static bool is_unseen(void) {
    const char *driver = SDL_GetCurrentVideoDriver();
    return strcmp(driver, "dummy") == 0 || strcmp(driver, "offscreen") == 0;
}

static void tell_failure(Window *window, const ViewerStatus *status) {
    if (status->failure && status->failures != window->failures_told) {
        complain("%s", status->failure);
        window->failures_told = status->failures;
    }
}

/* Returns the exit status. */
static int run(Window *window) {
    Viewer *viewer = window->viewer;
    double last_tick = seconds_now();
    double frame_due = last_tick;
    for (;;) {
        const double patience = viewer_patience(viewer);
        const bool was_playing = viewer_status(viewer).playing;
        if (patience == 0) {
            frame_due = fmax(frame_due + FRAME_SECONDS, seconds_now());
            SDL_Delay((uint32_t)(fmax(frame_due - seconds_now(), 0) * 1000));
        }
        const WindowNews news = events_take(viewer, patience, pointer_ratio(window));
        const double now = seconds_now();
        /* Time spent asleep is not to be played, nor taken from a notice that has just come up. */
        const bool has_slept = patience < 0 || (viewer_status(viewer).playing && !was_playing);
        viewer_tick(viewer, has_slept ? 0 : now - last_tick);
        const ViewerStatus status = viewer_status(viewer);
        tell_failure(window, &status);
        if (status.quit || news.closed || (status.failure && is_unseen())) {
            return status.failure ? EXIT_TROUBLE : EXIT_FINE;
        }
        if (status.dirty || news.exposed) {
            const FrameKind kind = kind_of_frame(window, was_playing);
            redraw(window);
            frame_stats_add(&window->stats, kind, seconds_now() - now, now - last_tick);
        }
        last_tick = now;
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

static int view_in(Window *window, const Options *options) {
    Error error;
    window->painter = painter_create(window->window, &error);
    if (!window->painter) {
        return complain("%s", error.text);
    }
    char *program_folder = SDL_GetBasePath();
    window->viewer = viewer_create(options, program_folder ? program_folder : ".");
    SDL_free(program_folder);
    const int status = window->viewer ? run(window) : complain("out of memory");
    if (window->viewer) {
        viewer_free(window->viewer);
    }
    painter_free(window->painter);
    return status;
}

int command_view(Options *options) {
    if (!display_start()) {
        return complain(
            "there is no display to open a window on; 'panelscope replay %s%s%s --png FILE' works without one",
            options->subject ? options->subject : "TRACE", options->module ? " --module " : "",
            options->module ? options->module : "");
    }
    Window window = {.window = open_window()};
    const int status = window.window ? view_in(&window, options) : complain("cannot open a window: %s", SDL_GetError());
    /* SDL is left for the end of the process to close. On X11 it wakes itself through a second connection, and a
     * wake-up that arrives after SDL_Quit() has destroyed the window makes Xlib exit with status 1. */
    if (getenv("PANELSCOPE_FRAME_STATS")) {
        frame_stats_print(&window.stats);
    }
    return status;
}
