/* Turning a picture, for a module that is mounted on its side or upside down. Degrees are 0, 90, 180 or 270, and
 * clockwise. */
#ifndef EMU_BASE_ROTATE_H
#define EMU_BASE_ROTATE_H

#include "emu/base/image.h"

typedef struct {
    uint32_t x, y;
} Place;

static inline bool rotate_swaps_sides(uint32_t degrees) {
    return degrees % 180 != 0;
}

/* Where a pixel of a `width` x `height` picture lands. To go back, give the turned size and 360 - degrees. */
Place rotate_place(Place place, uint32_t width, uint32_t height, uint32_t degrees);
/* `turned` is zeroed or an earlier picture, whose memory is used again. False if memory is short. */
bool image_rotate(const Image *upright, uint32_t degrees, Image *turned);

#endif
