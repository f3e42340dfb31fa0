/* A picture of the window as a list of things to draw. It knows nothing of SDL. */
#ifndef FRONTEND_VIEWER_MODEL_SCENE_SCENE_H
#define FRONTEND_VIEWER_MODEL_SCENE_SCENE_H

#include "emu/glass/render.h"

/* 0xRRGGBBAA */
typedef uint32_t Paint;

#define PAINT_OF(rgb) ((rgb) << 8 | 0xFFU)
#define PAINT_BACKDROP PAINT_OF(BACKDROP)
#define PAINT_PANE 0x161B22FFU
#define PAINT_CARD 0x1C222BFFU
#define PAINT_RAISED 0x252D38FFU
#define PAINT_HOVER 0x364050FFU
#define PAINT_CHOSEN 0x1E3552FFU
#define PAINT_RULE 0x2B333FFFU
#define PAINT_TEXT 0xDDE3EBFFU
#define PAINT_DIM 0x8F9BABFFU
#define PAINT_ACCENT 0x5CA8FFFFU
#define PAINT_WAVE 0x58D6A0FFU
#define PAINT_GOOD 0x4ADE80FFU
#define PAINT_DOUBT 0xF5B83DFFU
#define PAINT_BAD 0xFF6B6BFFU
#define PAINT_MARKER 0xD59BFFFFU

static inline Paint paint_faded(Paint paint, uint32_t alpha) {
    return (paint & 0xFFFFFF00U) | alpha;
}

/* `paint` laid thinly over a pane. It is opaque, and so much quicker to draw than a faded one. */
Paint paint_tint(Paint paint, uint32_t percent);

typedef enum { FACE_FIXED, FACE_PROSE, FACE_BOLD, FACE_COUNT } Face;
typedef enum { ITEM_FILL, ITEM_TEXT, ITEM_PICTURE, ITEM_CLIP } ItemKind;

typedef struct {
    ItemKind kind;
    Rect rect;
    Paint paint;
    Face face;
    const char *text;
    const Image *picture; /* stretched over the rectangle, without smoothing */
    uint64_t revision;    /* of the picture: while it stays, so do the pixels */
} Item;

enum { ASCII_COUNT = 128 };

/* The window in pixels. */
typedef struct {
    int32_t width, height;
    int32_t letter, line;                      /* of the fixed face */
    double density;                            /* pixels for one on an ordinary screen */
    uint8_t advances[FACE_COUNT][ASCII_COUNT]; /* 0 stands for `letter` */
} Metrics;

/* Characters beyond ASCII are always set in the fixed face. */
static inline int32_t metrics_advance(const Metrics *metrics, Face face, uint32_t code_point) {
    const int32_t own = code_point < ASCII_COUNT ? metrics->advances[face][code_point] : 0;
    return own ? own : metrics->letter;
}

enum { MOST_ITEMS = 60000, TEXT_ROOM = 128 * 1024 };

typedef struct {
    Metrics metrics;
    Rect clip;
    size_t count, text_used;
    Item items[MOST_ITEMS];
    char texts[TEXT_ROOM];
} Scene;

void scene_clear(Scene *scene, const Metrics *metrics);
Rect scene_bounds(const Scene *scene);
int32_t scene_px(const Scene *scene, double length);
/* What lies wholly outside the clip is left out. */
void scene_add(Scene *scene, Item item);
void scene_fill(Scene *scene, Rect rect, Paint paint);
void scene_outline(Scene *scene, Rect rect, Paint paint);
/* Lines one pen thick. */
void scene_across(Scene *scene, int32_t x, int32_t y, int32_t width, Paint paint);
void scene_down(Scene *scene, int32_t x, int32_t y, int32_t height, Paint paint);
void scene_clip(Scene *scene, Rect rect);
void scene_unclip(Scene *scene);
/* Holds a place for a background whose size is known only once what lies on it has been drawn. */
size_t scene_reserve(Scene *scene);
void scene_fill_reserved(Scene *scene, size_t place, Rect rect, Paint paint);

#endif
