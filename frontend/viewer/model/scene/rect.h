/* Laying out by cutting pieces off a rectangle. */
#ifndef FRONTEND_VIEWER_MODEL_SCENE_RECT_H
#define FRONTEND_VIEWER_MODEL_SCENE_RECT_H

#include "emu/glass/render.h"

static inline int32_t rect_right(Rect rect) {
    return rect.x + rect.width;
}

static inline int32_t rect_bottom(Rect rect) {
    return rect.y + rect.height;
}

static inline bool rect_holds(Rect rect, int32_t x, int32_t y) {
    return x >= rect.x && y >= rect.y && x < rect_right(rect) && y < rect_bottom(rect);
}

static inline bool rect_is_empty(Rect rect) {
    return rect.width <= 0 || rect.height <= 0;
}

/* Negative margins make it larger. */
static inline Rect rect_inset(Rect rect, int32_t x, int32_t y) {
    return (Rect){rect.x + x, rect.y + y, MAX(rect.width - 2 * x, 0), MAX(rect.height - 2 * y, 0)};
}

/* The same rows, from one x to another. */
static inline Rect rect_between(Rect rect, int32_t left, int32_t right) {
    return (Rect){left, rect.y, MAX(right - left, 0), rect.height};
}

static inline Rect rect_centred(Rect rect, int32_t width, int32_t height) {
    width = MIN(width, rect.width);
    height = MIN(height, rect.height);
    return (Rect){rect.x + (rect.width - width) / 2, rect.y + (rect.height - height) / 2, width, height};
}

/* Each of these returns the piece, and leaves the rest. */
static inline Rect cut_left(Rect *rect, int32_t width) {
    const Rect piece = {rect->x, rect->y, CLAMP(width, 0, rect->width), rect->height};
    rect->x += piece.width;
    rect->width -= piece.width;
    return piece;
}

static inline Rect cut_right(Rect *rect, int32_t width) {
    width = CLAMP(width, 0, rect->width);
    rect->width -= width;
    return (Rect){rect_right(*rect), rect->y, width, rect->height};
}

static inline Rect cut_top(Rect *rect, int32_t height) {
    const Rect piece = {rect->x, rect->y, rect->width, CLAMP(height, 0, rect->height)};
    rect->y += piece.height;
    rect->height -= piece.height;
    return piece;
}

static inline Rect cut_bottom(Rect *rect, int32_t height) {
    height = CLAMP(height, 0, rect->height);
    rect->height -= height;
    return (Rect){rect->x, rect_bottom(*rect), rect->width, height};
}

#endif
