#include "frontend/viewer/sdl/fonts.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>
#include <limits.h>
#include <math.h>

/* ASCII has a slot for each character; the others share the rest. */
enum { FONT_PIXELS = 13, SHARED_SLOTS = 251, GLYPH_SLOTS = ASCII_COUNT + SHARED_SLOTS };

enum { MIDDLE_DOT = 0xB7 };

typedef struct {
    uint32_t code_point;
    SDL_Texture *texture;
    SDL_Rect place; /* from the top left of its cell */
} Glyph;

typedef struct {
    char path[PATH_MAX];
    TTF_Font *font;
    Glyph glyphs[GLYPH_SLOTS];
} Typeface;

struct Fonts {
    SDL_Renderer *renderer;
    Typeface faces[FACE_COUNT];
};

static bool find_file(const char *name, char path[PATH_MAX]) {
    FcResult result = FcResultNoMatch;
    FcChar8 *file = NULL;
    FcPattern *wanted = FcNameParse((const FcChar8 *)name);
    FcConfigSubstitute(NULL, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcPattern *found = FcFontMatch(NULL, wanted, &result);
    if (found && FcPatternGetString(found, FC_FILE, 0, &file) == FcResultMatch) {
        snprintf(path, PATH_MAX, "%s", (const char *)file);
    }
    FcPatternDestroy(wanted);
    FcPatternDestroy(found);
    return *path;
}

Fonts *fonts_find(SDL_Renderer *renderer) {
    static const char *const names[] = {[FACE_FIXED] = "DejaVu Sans Mono,monospace",
                                        [FACE_PROSE] = "DejaVu Sans,sans",
                                        [FACE_BOLD] = "DejaVu Sans,sans:bold"};
    Fonts *fonts = calloc(1, sizeof *fonts);
    bool found = fonts != NULL;
    for (Face face = 0; face < FACE_COUNT && found; face++) {
        found = find_file(names[face], fonts->faces[face].path);
    }
    FcFini();
    if (!found || TTF_Init() != 0) {
        free(fonts);
        return NULL;
    }
    fonts->renderer = renderer;
    return fonts;
}

static void drop_glyph(Glyph *glyph) {
    if (glyph->texture) {
        SDL_DestroyTexture(glyph->texture);
    }
    *glyph = (Glyph){0};
}

static void replace_font(Typeface *face, TTF_Font *font) {
    for (size_t i = 0; i < GLYPH_SLOTS; i++) {
        drop_glyph(&face->glyphs[i]);
    }
    if (face->font) {
        TTF_CloseFont(face->font);
    }
    face->font = font;
}

void fonts_free(Fonts *fonts) {
    if (fonts) {
        for (Face face = 0; face < FACE_COUNT; face++) {
            replace_font(&fonts->faces[face], NULL);
        }
        TTF_Quit();
        free(fonts);
    }
}

static void measure(TTF_Font *font, uint8_t advances[ASCII_COUNT]) {
    for (uint32_t code_point = ' '; code_point < ASCII_COUNT; code_point++) {
        int advance = 0;
        TTF_GlyphMetrics32(font, code_point, NULL, NULL, NULL, NULL, &advance);
        advances[code_point] = (uint8_t)CLAMP(advance, 0, UINT8_MAX);
    }
}

bool fonts_load(Fonts *fonts, double density, Metrics *metrics) {
    TTF_Font *opened[FACE_COUNT];
    bool all = true;
    for (Face face = 0; face < FACE_COUNT; face++) {
        opened[face] = TTF_OpenFont(fonts->faces[face].path, (int)lround(FONT_PIXELS * density));
        all &= opened[face] != NULL;
    }
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (all) {
            replace_font(&fonts->faces[face], opened[face]);
            TTF_SetFontHinting(opened[face], face == FACE_FIXED ? TTF_HINTING_LIGHT : TTF_HINTING_NORMAL);
            measure(opened[face], metrics->advances[face]);
        } else if (opened[face]) {
            TTF_CloseFont(opened[face]);
        }
    }
    if (all) {
        metrics->letter = MAX(metrics->advances[FACE_FIXED]['M'], 1);
        metrics->line = TTF_FontHeight(opened[FACE_FIXED]);
        metrics->density = density;
    }
    return all;
}

static const Glyph *find_glyph(Fonts *fonts, Face face, uint32_t code_point) {
    const bool is_ascii = code_point < ASCII_COUNT;
    Typeface *typeface = &fonts->faces[is_ascii ? face : FACE_FIXED];
    Glyph *glyph = &typeface->glyphs[is_ascii ? code_point : ASCII_COUNT + code_point % SHARED_SLOTS];
    if (glyph->code_point == code_point) {
        return glyph;
    }
    drop_glyph(glyph);
    glyph->code_point = code_point;
    if (!TTF_GlyphIsProvided32(typeface->font, code_point)) {
        code_point = MIDDLE_DOT;
    }
    SDL_Surface *surface = TTF_RenderGlyph32_Blended(typeface->font, code_point, (SDL_Color){255, 255, 255, 255});
    if (surface) {
        int overhang = 0;
        TTF_GlyphMetrics32(typeface->font, code_point, &overhang, NULL, NULL, NULL, NULL);
        const int drop = TTF_FontAscent(fonts->faces[FACE_FIXED].font) - TTF_FontAscent(typeface->font);
        glyph->texture = SDL_CreateTextureFromSurface(fonts->renderer, surface);
        glyph->place = (SDL_Rect){MIN(overhang, 0), drop, surface->w, surface->h};
        SDL_FreeSurface(surface);
    }
    return glyph;
}

/* A scene's text is always valid UTF-8. */
static uint32_t next_code_point(const uint8_t **text) {
    const uint8_t first = *(*text)++;
    uint32_t code_point = first;
    if (first >= ASCII_COUNT) {
        const uint32_t more = 1U + (first >= 0xE0) + (first >= 0xF0);
        code_point &= 0x3FU >> more;
    }
    for (; (**text & 0xC0) == 0x80; (*text)++) {
        code_point = code_point << 6 | (**text & 0x3FU);
    }
    return code_point;
}

void fonts_paint(Fonts *fonts, const Metrics *metrics, const Item *item) {
    const Paint paint = item->paint;
    int x = item->rect.x;
    for (const uint8_t *text = (const uint8_t *)item->text; *text;) {
        const uint32_t code_point = next_code_point(&text);
        const Glyph *glyph = code_point == ' ' ? NULL : find_glyph(fonts, item->face, code_point);
        if (glyph && glyph->texture) {
            const SDL_Rect place = {x + glyph->place.x, item->rect.y + glyph->place.y, glyph->place.w, glyph->place.h};
            SDL_SetTextureColorMod(glyph->texture, (uint8_t)(paint >> 24), (uint8_t)(paint >> 16),
                                   (uint8_t)(paint >> 8));
            SDL_RenderCopy(fonts->renderer, glyph->texture, NULL, &place);
        }
        x += metrics_advance(metrics, item->face, code_point);
    }
}
