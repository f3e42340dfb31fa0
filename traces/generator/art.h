/* The pictures in the sample traces. */
#ifndef TRACES_GENERATOR_ART_H
#define TRACES_GENERATOR_ART_H

#include "traces/generator/canvas.h"

void art_scope(Canvas *canvas, int32_t frame);
void art_spectrum(Canvas *canvas);
void art_radio(Canvas *canvas);
void art_clock(Canvas *canvas);
/* For 128 x 64, 84 x 48, and 64 or 128 x 128. */
void art_printer(Canvas *canvas);
void art_snake(Canvas *canvas);
void art_watch(Canvas *canvas);
void art_sunset(Canvas *canvas, const char *caption);
/* In the four grays 0, 0x555555, 0xAAAAAA and WHITE. */
void art_moonrise(Canvas *canvas);

#endif
