/* Draws a module as it looks, on the CPU. */
#ifndef EMU_GLASS_RENDER_H
#define EMU_GLASS_RENDER_H

#include "emu/base/image.h"
#include "emu/base/text.h"
#include "emu/glass/spec.h"

enum { MAX_SCALE = 64, MAX_PICTURE_SIDE = 16384 };

typedef struct {
    int32_t x, y, width, height;
} Rect;

static inline Rect rect_overlap(Rect a, Rect b) {
    const int32_t x = MAX(a.x, b.x);
    const int32_t y = MAX(a.y, b.y);
    return (Rect){x, y, MAX(MIN(a.x + a.width, b.x + b.width) - x, 0), MAX(MIN(a.y + a.height, b.y + b.height) - y, 0)};
}

/* Where things lie, in pixels. Every dot starts on a whole pixel, which keeps the grid even. */
typedef struct {
    int32_t width, height;
    int32_t pitch_x, pitch_y;
    int32_t gap_x, gap_y; /* between character cells */
    double per_mm_x, per_mm_y;
    Rect view, dots;
    bool with_board;
} Layout;

Layout layout_module(const GlassSpec *glass, uint32_t scale, bool with_board);
uint32_t layout_usual_scale(const GlassSpec *glass);
Rect layout_dot(const GlassSpec *glass, const Layout *layout, uint32_t x, uint32_t y);
bool layout_find_dot(const GlassSpec *glass, const Layout *layout, int32_t x, int32_t y, uint32_t *dot_x,
                     uint32_t *dot_y);

typedef struct Renderer Renderer;

/* Draws only `crop`, which must lie within the layout. NULL if memory is short. */
Renderer *renderer_create(const GlassSpec *glass, const Layout *layout, Rect crop);
/* The whole module, turned by the glass's rotation. Fails if the picture would be too large. */
Renderer *renderer_for_scale(const GlassSpec *glass, uint32_t scale, bool with_board, Error *error);
void renderer_free(Renderer *renderer);
/* Where the caller puts a sample of the glass before drawing. */
float *renderer_values(Renderer *renderer);
/* The picture belongs to the renderer. `backlight` is from 0 to 1. */
const Image *renderer_draw(Renderer *renderer, float backlight);

/* Paints the board and the bezel. */
void frame_paint(const GlassSpec *glass, const Layout *layout, Rect crop, const uint8_t *encode, Image *image);
#define BACKDROP 0x0E1116U

/* A table of ENCODE_STEPS + 1 entries turns linear light into sRGB. */
enum { ENCODE_STEPS = 8191 };

static inline void encode_colour(const uint8_t *encode, Colour colour, uint8_t *pixel) {
    pixel[0] = encode[(uint32_t)(CLAMP(colour.r, 0.0F, 1.0F) * ENCODE_STEPS + 0.5F)];
    pixel[1] = encode[(uint32_t)(CLAMP(colour.g, 0.0F, 1.0F) * ENCODE_STEPS + 0.5F)];
    pixel[2] = encode[(uint32_t)(CLAMP(colour.b, 0.0F, 1.0F) * ENCODE_STEPS + 0.5F)];
}

#endif
