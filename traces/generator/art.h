/* The pictures in the sample traces. */
#ifndef TRACES_GENERATOR_ART_H
#define TRACES_GENERATOR_ART_H

#include <stdint.h>

enum { CANVAS_SIDE = 160, WHITE = 0xFFFFFF };

typedef struct {
    int32_t width, height;
    uint32_t pixel[CANVAS_SIDE][CANVAS_SIDE]; /* 0xRRGGBB, by row */
} Canvas;

void art_scope(Canvas *canvas, int32_t frame);
void art_spectrum(Canvas *canvas);
void art_radio(Canvas *canvas);
void art_clock(Canvas *canvas);
void art_sunset(Canvas *canvas, const char *caption);
/* In the four grays 0, 0x555555, 0xAAAAAA and WHITE. */
void art_moonrise(Canvas *canvas);

#endif
