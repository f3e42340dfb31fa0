/* An animated GIF. Each frame holds only the pixels that changed, in a palette of its own. */
#ifndef FRONTEND_EXPORT_GIF_FILE_H
#define FRONTEND_EXPORT_GIF_FILE_H

#include "emu/base/image.h"

#include <stdio.h>

typedef struct GifWriter GifWriter;

GifWriter *gif_open(FILE *file, uint32_t width, uint32_t height);
/* Shows the picture from `centisecond` until the next one. Returns whether it differs from the last. */
bool gif_add(GifWriter *writer, const Image *picture, int64_t centisecond);
/* False if anything failed along the way. */
bool gif_close(GifWriter *writer, int64_t centisecond);

#endif
