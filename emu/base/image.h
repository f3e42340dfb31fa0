/* An sRGB picture in memory, three bytes a pixel. */
#ifndef EMU_IMAGE_H
#define EMU_IMAGE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct {
    uint32_t width, height;
    uint8_t *rgb;
} Image;

static inline size_t image_bytes(const Image *image) {
    return (size_t)image->width * image->height * 3;
}

static inline void image_free(Image *image) {
    free(image->rgb);
    *image = (Image){0};
}

/* Makes a zeroed or earlier image black and of this size. */
static inline bool image_reset(Image *image, uint32_t width, uint32_t height) {
    free(image->rgb);
    image->rgb = calloc((size_t)width * height + 1, 3);
    image->width = width;
    image->height = height;
    return image->rgb;
}

static inline uint8_t *image_pixel(const Image *image, uint32_t x, uint32_t y) {
    return image->rgb + ((size_t)y * image->width + x) * 3;
}

#endif
