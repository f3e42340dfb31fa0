/* A picture for a sample to send, and the shapes to draw on it. What falls outside is clipped. */
#ifndef TRACES_GENERATOR_CANVAS_H
#define TRACES_GENERATOR_CANVAS_H

#include <stdint.h>

enum { CANVAS_SIDE = 320, WHITE = 0xFFFFFF };

typedef struct {
    int32_t width, height;
    uint32_t pixel[CANVAS_SIDE][CANVAS_SIDE]; /* 0xRRGGBB, by row */
} Canvas;

void canvas_box(Canvas *canvas, int32_t left, int32_t top, int32_t width, int32_t height, uint32_t colour);
void canvas_outline(Canvas *canvas, int32_t left, int32_t top, int32_t width, int32_t height, uint32_t colour);
/* In the HD44780's font and codes. A character takes 6 x 8 dots, times `size`. */
void canvas_text(Canvas *canvas, int32_t x, int32_t y, int32_t size, uint32_t colour, const char *words);
/* 16 x 7 dots. */
void canvas_battery(Canvas *canvas, int32_t x, int32_t y, uint32_t colour);
/* 11 x 7 dots. */
void canvas_signal_bars(Canvas *canvas, int32_t x, int32_t bottom, uint32_t colour);

#endif
