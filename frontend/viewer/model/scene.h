/* A picture of the window as a list of things to draw. It knows nothing of SDL. */
#ifndef FRONTEND_VIEWER_MODEL_SCENE_H
#define FRONTEND_VIEWER_MODEL_SCENE_H

#include "emu/glass/render.h"

/* 0xRRGGBBAA */
typedef uint32_t Paint;

#define PAINT_BACKDROP (BACKDROP << 8 | 0xFFU)
#define PAINT_PANE 0x161B22FFU
#define PAINT_RAISED 0x232A34FFU
#define PAINT_RULE 0x2B333FFFU
#define PAINT_TEXT 0xDDE3EBFFU
#define PAINT_DIM 0x8591A1FFU
#define PAINT_ACCENT 0x5CA8FFFFU
#define PAINT_WAVE 0x58D6A0FFU
#define PAINT_GOOD 0x4ADE80FFU
#define PAINT_DOUBT 0xF5B83DFFU
#define PAINT_BAD 0xFF6B6BFFU
#define PAINT_UNWRITTEN 0x8B5CF6FFU

static inline Paint paint_faded(Paint paint, uint32_t alpha) {
    return (paint & 0xFFFFFF00U) | alpha;
}

typedef enum { ITEM_FILL, ITEM_TEXT, ITEM_PICTURE, ITEM_CLIP } ItemKind;

typedef struct {
    ItemKind kind;
    Rect rect;
    Paint paint;
    const char *text;
    const Image *picture; /* stretched over the rectangle, without smoothing */
} Item;

/* The window in pixels. The font is fixed-width. */
typedef struct {
    int32_t width, height;
    int32_t letter, line;
    double density; /* pixels for one on an ordinary screen */
} Metrics;

enum { MOST_ITEMS = 60000, TEXT_ROOM = 128 * 1024 };

typedef struct {
    Metrics metrics;
    size_t count, text_used;
    Item items[MOST_ITEMS];
    char texts[TEXT_ROOM];
} Scene;

void scene_clear(Scene *scene, Metrics metrics);
int32_t scene_px(const Scene *scene, double length);
void scene_fill(Scene *scene, Rect rect, Paint paint);
void scene_outline(Scene *scene, Rect rect, Paint paint);
void scene_clip(Scene *scene, Rect rect);
void scene_picture(Scene *scene, Rect rect, const Image *picture);
/* One line, centred in the box's height and cut with an ellipsis to its width. Returns where it ends. */
int32_t scene_text(Scene *scene, Rect box, Paint paint, const char *format, ...) PRINTF_LIKE(4, 5);
/* Breaks at blanks into lines `box.height` apart; returns the y below the last. */
int32_t scene_paragraph(Scene *scene, Rect box, Paint paint, const char *text, int32_t most_lines);
int32_t scene_text_width(const Scene *scene, const char *text);

static inline bool rect_holds(Rect rect, int32_t x, int32_t y) {
    return x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
}

/* The part of `rect` from x on. */
static inline Rect rect_from(Rect rect, int32_t x) {
    return (Rect){x, rect.y, rect.x + rect.width - x, rect.height};
}

#endif
