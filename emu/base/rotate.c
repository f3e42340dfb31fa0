#include "emu/base/rotate.h"

#include <string.h>

Place rotate_place(Place place, uint32_t width, uint32_t height, uint32_t degrees) {
    switch (degrees) {
    case 90:
        return (Place){.x = height - 1 - place.y, .y = place.x};
    case 180:
        return (Place){.x = width - 1 - place.x, .y = height - 1 - place.y};
    case 270:
        return (Place){.x = place.y, .y = width - 1 - place.x};
    default:
        return place;
    }
}

bool image_rotate(const Image *upright, uint32_t degrees, Image *turned) {
    const bool swaps = rotate_swaps_sides(degrees);
    const uint32_t width = swaps ? upright->height : upright->width;
    const uint32_t height = swaps ? upright->width : upright->height;
    const bool fits = turned->rgb && turned->width == width && turned->height == height;
    if (!fits && !image_reset(turned, width, height)) {
        return false;
    }
    for (uint32_t y = 0; y < upright->height; y++) {
        for (uint32_t x = 0; x < upright->width; x++) {
            const Place to = rotate_place((Place){.x = x, .y = y}, upright->width, upright->height, degrees);
            memcpy(image_pixel(turned, to.x, to.y), image_pixel(upright, x, y), 3);
        }
    }
    return true;
}
