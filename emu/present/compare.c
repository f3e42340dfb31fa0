/* Compares the dots with a picture file. */
#include "emu/present/picture_file.h"

#include <string.h>

enum { SLACK = 5 /* covers any way of widening 5 and 6 bits to 8 */, ENLARGEMENT = 4 };

static bool differs(const uint8_t *a, const uint8_t *b) {
    return abs(a[0] - b[0]) > SLACK || abs(a[1] - b[1]) > SLACK || abs(a[2] - b[2]) > SLACK;
}

static int brightness(const uint8_t *pixel) {
    return pixel[0] + pixel[1] + pixel[2];
}

static void mark_dot(uint8_t *pixel, const uint8_t *got, const uint8_t *wanted) {
    static const uint8_t green[3] = {0x3F, 0xE0, 0x70};
    static const uint8_t red[3] = {0xFF, 0x40, 0x40};
    if (!differs(got, wanted)) {
        memset(pixel, 16 + brightness(got) / 10, 3);
    } else if (brightness(got) > brightness(wanted)) {
        memcpy(pixel, green, 3);
    } else {
        memcpy(pixel, red, 3);
    }
}

bool picture_difference(const Image *dots, const Image *expected, Image *marked) {
    if (!image_reset(marked, dots->width * ENLARGEMENT, dots->height * ENLARGEMENT)) {
        return false;
    }
    for (uint32_t y = 0; y < marked->height; y++) {
        for (uint32_t x = 0; x < marked->width; x++) {
            mark_dot(image_pixel(marked, x, y), image_pixel(dots, x / ENLARGEMENT, y / ENLARGEMENT),
                     image_pixel(expected, x / ENLARGEMENT, y / ENLARGEMENT));
        }
    }
    return true;
}

Mismatch picture_mismatch(const Image *dots, const Image *expected) {
    Mismatch mismatch = {0};
    for (uint32_t y = 0; y < dots->height; y++) {
        for (uint32_t x = 0; x < dots->width; x++) {
            if (differs(image_pixel(dots, x, y), image_pixel(expected, x, y)) && mismatch.wrong++ == 0) {
                mismatch.first_x = x;
                mismatch.first_y = y;
            }
        }
    }
    return mismatch;
}

static bool write_difference(const char *path, const Image *dots, const Image *expected, Error *error) {
    Image marked = {0};
    if (!picture_difference(dots, expected, &marked)) {
        return fail(error, "out of memory");
    }
    const bool written = png_file_write(path, &marked, error);
    image_free(&marked);
    return written;
}

bool picture_compare(const Image *dots, const char *expected, const char *difference, Mismatch *mismatch,
                     Error *error) {
    Image wanted = {0};
    *mismatch = (Mismatch){0};
    bool compared = png_file_read(expected, &wanted, error);
    if (compared && (wanted.width != dots->width || wanted.height != dots->height)) {
        compared =
            fail(error, "%s: is %u x %u, but the glass is %u x %u dots; --dots writes a picture of the right kind",
                 expected, wanted.width, wanted.height, dots->width, dots->height);
    }
    if (compared) {
        *mismatch = picture_mismatch(dots, &wanted);
    }
    if (mismatch->wrong && difference) {
        compared = write_difference(difference, dots, &wanted, error);
    }
    image_free(&wanted);
    return compared;
}
