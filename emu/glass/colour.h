/* Light is mixed linearly and encoded as sRGB last. */
#ifndef EMU_GLASS_COLOUR_H
#define EMU_GLASS_COLOUR_H

#include "emu/glass/spec.h"

#include <math.h>

static inline float srgb_to_linear(uint32_t code) {
    const float value = (float)code / 255;
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

static inline uint8_t linear_to_srgb(float light) {
    const float value = light <= 0.0031308F ? light * 12.92F : 1.055F * powf(light, 1 / 2.4F) - 0.055F;
    return (uint8_t)lrintf(CLAMP(value, 0.0F, 1.0F) * 255);
}

static inline Colour colour_from_srgb(uint32_t rgb) {
    return (Colour){srgb_to_linear(rgb >> 16 & 0xFF), srgb_to_linear(rgb >> 8 & 0xFF), srgb_to_linear(rgb & 0xFF)};
}

static inline Colour colour_mix(Colour from, Colour to, float amount) {
    return (Colour){from.r + (to.r - from.r) * amount, from.g + (to.g - from.g) * amount,
                    from.b + (to.b - from.b) * amount};
}

static inline Colour colour_scale(Colour colour, float factor) {
    return (Colour){colour.r * factor, colour.g * factor, colour.b * factor};
}

#endif
