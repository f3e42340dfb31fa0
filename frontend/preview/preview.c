#include "frontend/preview/display.h"
#include "frontend/preview/panelscope_preview.h"

#define FRAME (PS_MS(1000) / 60)
enum { USUAL_WIDTH = 760, USUAL_HEIGHT = 640, LARGEST_SCALE = 32, LAG_FORGIVEN_MS = 100 };

struct ps_preview {
    ps_panel *panel;
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    int unit_width, unit_height; /* of the picture at a scale of 4 */
    ps_time next_frame;
    int64_t epoch; /* the wall clock, in ms, at emulated time 0 */
    bool closed;
};

static int fitting_scale(const ps_preview *preview, int width, int height) {
    return SDL_clamp(SDL_min(4 * width / preview->unit_width, 4 * height / preview->unit_height), 1, LARGEST_SCALE);
}

ps_preview *ps_preview_open(ps_panel *panel, const char *title) {
    ps_picture picture;
    if (ps_look(panel, 4, &picture) != PS_OK || !display_start()) {
        return NULL;
    }
    ps_preview *preview = SDL_calloc(1, sizeof *preview);
    if (!preview) {
        return NULL;
    }
    *preview = (ps_preview){.panel = panel, .unit_width = (int)picture.width, .unit_height = (int)picture.height};
    const int scale = fitting_scale(preview, USUAL_WIDTH, USUAL_HEIGHT);
    preview->window = SDL_CreateWindow(title ? title : "Panelscope", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                       preview->unit_width * scale / 4 + 1, preview->unit_height * scale / 4 + 1,
                                       SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    preview->renderer = preview->window ? display_renderer(preview->window) : NULL;
    if (!preview->renderer) {
        ps_preview_close(preview);
        return NULL;
    }
    return preview;
}

static void draw(ps_preview *preview) {
    int width = 0;
    int height = 0;
    ps_picture picture;
    SDL_GetRendererOutputSize(preview->renderer, &width, &height);
    SDL_SetRenderDrawColor(preview->renderer, 0x0E, 0x11, 0x16, 0xFF);
    SDL_RenderClear(preview->renderer);
    if (ps_look(preview->panel, (uint32_t)fitting_scale(preview, width, height), &picture) == PS_OK) {
        const SDL_Rect where = {(width - (int)picture.width) / 2, (height - (int)picture.height) / 2,
                                (int)picture.width, (int)picture.height};
        display_picture(preview->renderer, &preview->texture, &picture, &where);
    }
    SDL_RenderPresent(preview->renderer);
}

int ps_preview_update(ps_preview *preview) {
    if (!preview || preview->closed || ps_now(preview->panel) < preview->next_frame) {
        return !preview || !preview->closed;
    }
    const ps_time now = ps_now(preview->panel);
    const int64_t early = preview->epoch + now / PS_MS(1) - (int64_t)SDL_GetTicks64();
    if (early > 0) {
        SDL_Delay((uint32_t)early);
    } else if (early < -LAG_FORGIVEN_MS || preview->next_frame == 0) {
        preview->epoch -= early;
    }
    preview->next_frame = now + FRAME;
    for (SDL_Event event; SDL_PollEvent(&event);) {
        const bool leave_key =
            event.type == SDL_KEYDOWN && (event.key.keysym.sym == SDLK_q || event.key.keysym.sym == SDLK_ESCAPE);
        preview->closed |= event.type == SDL_QUIT || leave_key ||
                           (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_CLOSE);
    }
    draw(preview);
    return !preview->closed;
}

int ps_preview_wait(ps_preview *preview, ps_panel *panel, ps_time duration) {
    int open = ps_preview_update(preview);
    for (ps_time step = 0; duration > 0; duration -= step) {
        step = preview && open ? SDL_min(duration, FRAME) : duration;
        if (ps_advance(panel, ps_now(panel) + SDL_min(step, INT64_MAX / 2)) != PS_OK) {
            break;
        }
        open = ps_preview_update(preview);
    }
    return open;
}

void ps_preview_close(ps_preview *preview) {
    if (preview) {
        if (preview->renderer) {
            SDL_DestroyRenderer(preview->renderer);
        }
        SDL_DestroyWindow(preview->window);
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
        SDL_free(preview);
    }
}
