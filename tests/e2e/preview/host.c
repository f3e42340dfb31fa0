/* A program that uses SDL itself beside previews. Its argument names the scene to play. */
#include <SDL.h>
#include <panelscope_preview.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

static ps_panel *panel;

static int next_frame(ps_preview *preview) {
    return ps_preview_wait(preview, panel, PS_MS(20));
}

static ps_preview *open_preview(const char *title) {
    ps_preview *preview = ps_preview_open(panel, title);
    EXPECT(preview && next_frame(preview));
    return preview;
}

static uint32_t window_named(const char *title) {
    for (uint32_t id = 1; id < 100; id++) {
        if (SDL_GetWindowFromID(id) && strcmp(SDL_GetWindowTitle(SDL_GetWindowFromID(id)), title) == 0) {
            return id;
        }
    }
    EXPECT(false);
    return 0;
}

static SDL_Window *open_host_window(const char *title) {
    EXPECT(SDL_Init(SDL_INIT_VIDEO) == 0);
    return SDL_CreateWindow(title, 0, 0, 64, 64, 0);
}

static void push_key(const char *title, SDL_EventType type, SDL_Keycode key) {
    SDL_PushEvent(&(SDL_Event){.key = {.type = type, .windowID = window_named(title), .keysym.sym = key}});
}

static void tap(const char *title, SDL_Keycode key) {
    push_key(title, SDL_KEYDOWN, key);
    push_key(title, SDL_KEYUP, key);
}

static void push_close(const char *title) {
    SDL_PushEvent(&(SDL_Event){
        .window = {.type = SDL_WINDOWEVENT, .windowID = window_named(title), .event = SDL_WINDOWEVENT_CLOSE}});
}

static int take_events(SDL_EventType type) {
    int count = 0;
    for (SDL_Event event; SDL_PollEvent(&event);) {
        count += event.type == type;
    }
    return count;
}

static void interrupt(void) {
    ps_preview *preview = open_preview("preview");
    raise(SIGINT);
    next_frame(preview);
}

static void keys_of_the_host(void) {
    open_host_window("host");
    ps_preview *preview = open_preview("preview");
    tap("host", SDLK_q);
    tap("preview", SDLK_x);
    EXPECT(next_frame(preview));
    EXPECT(take_events(SDL_KEYDOWN) == 1);
    /* The host may also empty the queue before the preview looks. */
    tap("preview", SDLK_y);
    take_events(SDL_KEYDOWN);
    EXPECT(strcmp(ps_preview_next_key(preview), "X") == 0);
    EXPECT(strcmp(ps_preview_next_key(preview), "Y") == 0);
    EXPECT(!ps_preview_next_key(preview));
    ps_preview_close(preview);
    EXPECT(SDL_WasInit(SDL_INIT_VIDEO));
}

static void renderer_of_the_host(void) {
    static const char *const hints[] = {SDL_HINT_RENDER_DRIVER, SDL_HINT_FRAMEBUFFER_ACCELERATION,
                                        SDL_HINT_NO_SIGNAL_HANDLERS, SDL_HINT_VIDEO_ALLOW_SCREENSAVER,
                                        SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR};
    SDL_RendererInfo before;
    SDL_RendererInfo after;
    EXPECT(SDL_GetRendererInfo(SDL_CreateRenderer(open_host_window("before"), -1, 0), &before) == 0);
    SDL_GLContext context = SDL_GL_GetCurrentContext();
    open_preview("preview");
    EXPECT(SDL_GL_GetCurrentContext() == context);
    for (size_t i = 0; i < SDL_arraysize(hints); i++) {
        EXPECT(!SDL_GetHint(hints[i]) || !*SDL_GetHint(hints[i]));
    }
    EXPECT(SDL_GetRendererInfo(SDL_CreateRenderer(open_host_window("after"), -1, 0), &after) == 0);
    EXPECT(strcmp(before.name, after.name) == 0);
}

static void two_windows(void) {
    ps_preview *first = open_preview("first");
    ps_preview *second = open_preview("second");
    push_close("second");
    EXPECT(next_frame(first) && !next_frame(second));
    ps_preview_close(second);
    EXPECT(next_frame(first));
    tap("first", SDLK_ESCAPE);
    EXPECT(!next_frame(first));
    ps_preview_close(first);
}

static void the_host_quits(void) {
    open_host_window("host");
    SDL_Window *tool = open_host_window("tool");
    ps_preview *first = open_preview("first");
    ps_preview *second = open_preview("second");
    push_close("tool");
    EXPECT(next_frame(first) && take_events(SDL_QUIT) == 0);
    SDL_DestroyWindow(tool);
    push_close("host");
    EXPECT(!next_frame(first) && take_events(SDL_QUIT) == 1);
    ps_preview_close(first);
    SDL_Quit();
    ps_preview_close(second);
}

/* Polls as a firmware does, every 10 ms, and notes a press that has lasted for four polls. */
static void quick_taps(void) {
    static const char *const buttons[] = {"down", "Enter", "escape"};
    ps_preview *preview = open_preview("preview");
    int polls_held[3] = {0};
    char seen[16] = "";
    EXPECT(!ps_preview_key_down(preview, "Escape") && !ps_preview_key_down(preview, "no such key"));
    tap("preview", SDLK_DOWN);
    tap("preview", SDLK_DOWN);
    tap("preview", SDLK_RETURN);
    push_key("preview", SDL_KEYDOWN, SDLK_ESCAPE);
    for (int poll = 0; poll < 40; poll++) {
        for (size_t i = 0; i < SDL_arraysize(buttons); i++) {
            polls_held[i] = ps_preview_key_down(preview, buttons[i]) ? polls_held[i] + 1 : 0;
            if (polls_held[i] == 4) {
                strncat(seen, buttons[i], 1);
            }
        }
        EXPECT(ps_preview_wait(preview, panel, PS_MS(10)));
    }
    EXPECT(strcmp(seen, "ddEe") == 0);
    EXPECT(ps_preview_key_down(preview, "Escape") && !ps_preview_key_down(preview, "Return"));
    EXPECT(ps_preview_knows_key("f1") && !ps_preview_knows_key("Upp") && !ps_preview_knows_key(NULL));
    EXPECT(!ps_preview_key_down(NULL, "Up") && !ps_preview_next_key(NULL));
}

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*play)(void);
    } scenes[] = {{"interrupt", interrupt},     {"keys", keys_of_the_host}, {"renderer", renderer_of_the_host},
                  {"two-windows", two_windows}, {"quit", the_host_quits},   {"taps", quick_taps}};
    signal(SIGINT, SIG_DFL); /* a background job starts with it ignored */
    EXPECT(count == 2 && ps_open("lm3097", "spi4", &panel) == PS_OK);
    for (size_t i = 0; i < SDL_arraysize(scenes); i++) {
        if (strcmp(scenes[i].name, arguments[1]) == 0) {
            scenes[i].play();
            return 0;
        }
    }
    return 2;
}
