#include "frontend/viewer/sdl/painter.h"

#include "frontend/preview/display.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>
#include <limits.h>
#include <math.h>

enum { FONT_PIXELS = 13, GLYPH_SLOTS = 512, ORDINARY_DPI = 96 };

typedef struct {
    uint32_t code_point;
    SDL_Texture *texture;
    int width, height;
} Glyph;

struct Painter {
    SDL_Window *window;
    SDL_Renderer *renderer;
    char font_path[PATH_MAX];
    TTF_Font *font;
    double desktop_scale;
    Metrics metrics;
    Glyph glyphs[GLYPH_SLOTS];
    SDL_Texture *picture;
};

double desktop_scale(void) {
    const char *chosen = getenv("PANELSCOPE_SCALE");
    const double scale = chosen ? strtod(chosen, NULL) : 0;
    float dpi = 0;
    if (scale >= 0.5 && scale <= 4) {
        return scale;
    }
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") != 0 || SDL_GetDisplayDPI(0, NULL, &dpi, NULL) != 0) {
        return 1;
    }
    return CLAMP(floor((double)dpi / ORDINARY_DPI * 2) / 2, 1, 3);
}

static bool find_font(Painter *painter) {
    FcResult result = FcResultNoMatch;
    FcChar8 *file = NULL;
    FcPattern *wanted = FcNameParse((const FcChar8 *)"DejaVu Sans Mono,monospace");
    FcConfigSubstitute(NULL, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcPattern *found = FcFontMatch(NULL, wanted, &result);
    if (found && FcPatternGetString(found, FC_FILE, 0, &file) == FcResultMatch) {
        snprintf(painter->font_path, sizeof painter->font_path, "%s", (const char *)file);
    }
    FcPatternDestroy(wanted);
    FcPatternDestroy(found);
    FcFini();
    return *painter->font_path;
}

static void drop_font(Painter *painter) {
    for (Glyph *glyph = painter->glyphs; glyph < painter->glyphs + GLYPH_SLOTS; glyph++) {
        if (glyph->texture) {
            SDL_DestroyTexture(glyph->texture);
        }
        *glyph = (Glyph){0};
    }
    if (painter->font) {
        TTF_CloseFont(painter->font);
    }
}

Metrics painter_metrics(Painter *painter) {
    Metrics *metrics = &painter->metrics;
    int points = 1;
    SDL_GetRendererOutputSize(painter->renderer, &metrics->width, &metrics->height);
    SDL_GetWindowSize(painter->window, &points, NULL);
    const double density = fmax(round(4.0 * metrics->width / MAX(points, 1)) / 4, 1) * painter->desktop_scale;
    TTF_Font *font =
        density != metrics->density ? TTF_OpenFont(painter->font_path, (int)lround(FONT_PIXELS * density)) : NULL;
    if (font) {
        drop_font(painter);
        painter->font = font;
        TTF_SetFontHinting(font, TTF_HINTING_LIGHT);
        TTF_GlyphMetrics32(font, 'M', NULL, NULL, NULL, NULL, &metrics->letter);
        metrics->line = TTF_FontHeight(font);
        metrics->density = density;
    }
    return *metrics;
}

Painter *painter_create(SDL_Window *window, Error *error) {
    Painter *painter = calloc(1, sizeof *painter);
    if (!painter || TTF_Init() != 0 || !(painter->renderer = display_renderer(window))) {
        error_set(error, "cannot draw in the window: %s", SDL_GetError());
        free(painter);
        return NULL;
    }
    painter->window = window;
    painter->desktop_scale = desktop_scale();
    if (!find_font(painter) || painter_metrics(painter).letter <= 0) {
        error_set(error, "no fixed-width font was found; install one, such as fonts-dejavu-core");
        painter_free(painter);
        return NULL;
    }
    return painter;
}

void painter_free(Painter *painter) {
    drop_font(painter);
    SDL_DestroyRenderer(painter->renderer);
    TTF_Quit();
    free(painter);
}

static const Glyph *find_glyph(Painter *painter, uint32_t code_point) {
    Glyph *glyph = &painter->glyphs[code_point < GLYPH_SLOTS / 2 ? code_point : GLYPH_SLOTS / 2 + code_point % 251];
    if (glyph->code_point != code_point) {
        SDL_Surface *surface = TTF_RenderGlyph32_Blended(painter->font, code_point, (SDL_Color){255, 255, 255, 255});
        if (glyph->texture) {
            SDL_DestroyTexture(glyph->texture);
        }
        *glyph = (Glyph){.code_point = code_point};
        if (surface) {
            *glyph =
                (Glyph){code_point, SDL_CreateTextureFromSurface(painter->renderer, surface), surface->w, surface->h};
            SDL_FreeSurface(surface);
        }
    }
    return glyph;
}

/* A scene's text is always valid UTF-8. */
static void paint_text(Painter *painter, const Item *item) {
    int x = item->rect.x;
    for (const uint8_t *at = (const uint8_t *)item->text; *at; x += painter->metrics.letter) {
        uint32_t code_point = *at < 0x80 ? *at : *at & (0x3FU >> ((*at >= 0xE0) + (*at >= 0xF0) + 1));
        while ((*++at & 0xC0) == 0x80) {
            code_point = code_point << 6 | (*at & 0x3FU);
        }
        const Glyph *glyph = code_point == ' ' ? NULL : find_glyph(painter, code_point);
        if (glyph && glyph->texture) {
            SDL_SetTextureColorMod(glyph->texture, (uint8_t)(item->paint >> 24), (uint8_t)(item->paint >> 16),
                                   (uint8_t)(item->paint >> 8));
            SDL_SetTextureAlphaMod(glyph->texture, (uint8_t)item->paint);
            SDL_RenderCopy(painter->renderer, glyph->texture, NULL,
                           &(SDL_Rect){x, item->rect.y, glyph->width, glyph->height});
        }
    }
}

static void set_paint(Painter *painter, Paint paint) {
    SDL_SetRenderDrawBlendMode(painter->renderer, (uint8_t)paint == 0xFF ? SDL_BLENDMODE_NONE : SDL_BLENDMODE_BLEND);
    SDL_SetRenderDrawColor(painter->renderer, (uint8_t)(paint >> 24), (uint8_t)(paint >> 16), (uint8_t)(paint >> 8),
                           (uint8_t)paint);
}

void painter_paint(Painter *painter, const Scene *scene) {
    SDL_RenderSetClipRect(painter->renderer, NULL);
    set_paint(painter, PAINT_BACKDROP);
    SDL_RenderClear(painter->renderer);
    for (const Item *item = scene->items; item < scene->items + scene->count; item++) {
        const SDL_Rect rect = {item->rect.x, item->rect.y, item->rect.width, item->rect.height};
        if (item->kind == ITEM_FILL) {
            set_paint(painter, item->paint);
            SDL_RenderFillRect(painter->renderer, &rect);
        } else if (item->kind == ITEM_TEXT) {
            paint_text(painter, item);
        } else if (item->kind == ITEM_PICTURE) {
            display_picture(painter->renderer, &painter->picture,
                            &(ps_picture){item->picture->width, item->picture->height, item->picture->rgb}, &rect);
        } else {
            SDL_RenderSetClipRect(painter->renderer, &rect);
        }
    }
    SDL_RenderPresent(painter->renderer);
}
