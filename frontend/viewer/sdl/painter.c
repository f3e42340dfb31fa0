#include "frontend/viewer/sdl/painter.h"

#include "frontend/viewer/sdl/fonts.h"

#include <math.h>

enum { ORDINARY_DPI = 96 };

struct Painter {
    SDL_Window *window;
    SDL_Renderer *renderer;
    Fonts *fonts;
    double desktop_scale;
    Metrics metrics;
    SDL_Texture *picture;
    uint32_t picture_width, picture_height;
    uint64_t picture_revision;
};

static bool is_x11(void) {
    return strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0;
}

double desktop_scale(void) {
    const char *chosen = getenv("PANELSCOPE_SCALE");
    const double scale = chosen ? strtod(chosen, NULL) : 0;
    float dpi = 0;
    if (scale >= 0.5 && scale <= 4) {
        return scale;
    }
    if (!is_x11() || SDL_GetDisplayDPI(0, NULL, &dpi, NULL) != 0) {
        return 1;
    }
    return CLAMP(floor((double)dpi / ORDINARY_DPI * 2) / 2, 1, 3);
}

const Metrics *painter_metrics(Painter *painter) {
    Metrics *metrics = &painter->metrics;
    int points = 1;
    SDL_GetRendererOutputSize(painter->renderer, &metrics->width, &metrics->height);
    SDL_GetWindowSize(painter->window, &points, NULL);
    const double density = fmax(round(4.0 * metrics->width / MAX(points, 1)) / 4, 1) * painter->desktop_scale;
    if (density != metrics->density) {
        fonts_load(painter->fonts, density, metrics);
    }
    return metrics;
}

/* On X11 plain shared memory is quick enough, opens at once, and does not crawl where OpenGL is emulated. */
static SDL_Renderer *create_renderer(SDL_Window *window) {
    if (is_x11()) {
        SDL_SetHintWithPriority(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0", SDL_HINT_DEFAULT);
        SDL_SetHintWithPriority(SDL_HINT_RENDER_DRIVER, "software", SDL_HINT_DEFAULT);
    }
    return SDL_CreateRenderer(window, -1, 0);
}

Painter *painter_create(SDL_Window *window, Error *error) {
    Painter *painter = calloc(1, sizeof *painter);
    SDL_Renderer *renderer = painter ? create_renderer(window) : NULL;
    if (!renderer) {
        error_set(error, "cannot draw in the window: %s", SDL_GetError());
        free(painter);
        return NULL;
    }
    *painter = (Painter){
        .window = window, .renderer = renderer, .fonts = fonts_find(renderer), .desktop_scale = desktop_scale()};
    if (!painter->fonts || painter_metrics(painter)->letter <= 0) {
        error_set(error, "no font was found; install one, such as fonts-dejavu-core");
        painter_free(painter);
        return NULL;
    }
    return painter;
}

void painter_free(Painter *painter) {
    fonts_free(painter->fonts);
    SDL_DestroyRenderer(painter->renderer);
    free(painter);
}

static void upload(Painter *painter, const Image *image) {
    if (painter->picture && (painter->picture_width != image->width || painter->picture_height != image->height)) {
        SDL_DestroyTexture(painter->picture);
        painter->picture = NULL;
    }
    if (!painter->picture) {
        painter->picture = SDL_CreateTexture(painter->renderer, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING,
                                             (int)image->width, (int)image->height);
        painter->picture_width = image->width;
        painter->picture_height = image->height;
    }
    void *pixels = NULL;
    int pitch = 0;
    if (!painter->picture || SDL_LockTexture(painter->picture, NULL, &pixels, &pitch) != 0) {
        return;
    }
    const uint8_t *in = image->rgb;
    for (uint32_t y = 0; y < image->height; y++) {
        uint32_t *row = (uint32_t *)pixels + (size_t)y * (size_t)pitch / sizeof *row;
        for (uint32_t x = 0; x < image->width; x++, in += 3) {
            row[x] = (uint32_t)in[0] << 16 | (uint32_t)in[1] << 8 | in[2];
        }
    }
    SDL_UnlockTexture(painter->picture);
}

/* Only the whole dots in sight are stretched: SDL rounds when it has to cut a large picture itself. */
static void paint_picture(Painter *painter, const Item *item) {
    const Image *image = item->picture;
    const Rect *rect = &item->rect;
    const int scale = MAX(rect->width / (int)image->width, 1);
    const Rect seen = rect_overlap(*rect, (Rect){.width = painter->metrics.width, .height = painter->metrics.height});
    SDL_Rect from = {.x = (seen.x - rect->x) / scale, .y = (seen.y - rect->y) / scale};
    from.w = (seen.x + seen.width - rect->x + scale - 1) / scale - from.x;
    from.h = (seen.y + seen.height - rect->y + scale - 1) / scale - from.y;
    const SDL_Rect to = {rect->x + from.x * scale, rect->y + from.y * scale, from.w * scale, from.h * scale};
    if (item->revision != painter->picture_revision) {
        upload(painter, image);
        painter->picture_revision = item->revision;
    }
    SDL_RenderCopy(painter->renderer, painter->picture, &from, &to);
}

static void set_paint(Painter *painter, Paint paint) {
    const uint8_t alpha = (uint8_t)paint;
    SDL_SetRenderDrawBlendMode(painter->renderer, alpha == UINT8_MAX ? SDL_BLENDMODE_NONE : SDL_BLENDMODE_BLEND);
    SDL_SetRenderDrawColor(painter->renderer, (uint8_t)(paint >> 24), (uint8_t)(paint >> 16), (uint8_t)(paint >> 8),
                           alpha);
}

void painter_paint(Painter *painter, const Scene *scene) {
    SDL_RenderSetClipRect(painter->renderer, NULL);
    set_paint(painter, PAINT_BACKDROP);
    SDL_RenderClear(painter->renderer);
    for (const Item *item = scene->items; item < scene->items + scene->count; item++) {
        const SDL_Rect rect = {item->rect.x, item->rect.y, item->rect.width, item->rect.height};
        switch (item->kind) {
        case ITEM_FILL:
            set_paint(painter, item->paint);
            SDL_RenderFillRect(painter->renderer, &rect);
            break;
        case ITEM_TEXT:
            fonts_paint(painter->fonts, &scene->metrics, item);
            break;
        case ITEM_PICTURE:
            paint_picture(painter, item);
            break;
        case ITEM_CLIP:
            SDL_RenderSetClipRect(painter->renderer, &rect);
            break;
        }
    }
    SDL_RenderPresent(painter->renderer);
}
