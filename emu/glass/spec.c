#include "emu/glass/spec.h"

#define SLOWEST_FRAME (100 * MILLISECOND)

size_t glass_values(const GlassSpec *spec) {
    return (size_t)spec->width * spec->colours * (spec->height + 1);
}

static Time response_time(const GlassSpec *spec) {
    return MAX(spec->optics.rise, spec->optics.fall);
}

/* After its delay a line lights only when the scan comes to it, which takes up to a frame. */
static Time time_to_light(const GlassSpec *spec) {
    return spec->light_delay ? spec->light_delay + SLOWEST_FRAME : 0;
}

Time glass_settling_time(const GlassSpec *spec) {
    return time_to_light(spec) + 3 * response_time(spec);
}

Time glass_fading_time(const GlassSpec *spec) {
    return 9 * response_time(spec);
}

Time glass_memory(const GlassSpec *spec) {
    return time_to_light(spec) + glass_fading_time(spec);
}

uint32_t patch_line_count(const GlassSpec *glass, const Patch *patch) {
    return glass->transposed ? patch->width : patch->height;
}

Stretch patch_line(const GlassSpec *glass, const Patch *patch, uint32_t line) {
    if (glass->transposed) {
        return (Stretch){.patch = patch, .x = patch->x + line, .y = patch->y, .y_step = 1, .length = patch->height};
    }
    return (Stretch){.patch = patch, .x = patch->x, .y = patch->y + line, .x_step = 1, .length = patch->width};
}

bool patch_stretch(const GlassSpec *glass, const Patch *patch, uint32_t pad, Stretch *stretch) {
    if (pad == NO_COMMON) {
        return false;
    }
    const uint32_t half = glass->commons / 2;
    const uint32_t common = patch->interleaved ? pad % half * 2 + pad / half : pad;
    const int32_t distance = (int32_t)common - patch->common;
    const int32_t line = distance / patch->common_step;
    if (line < 0 || line >= (int32_t)patch_line_count(glass, patch) || distance % patch->common_step != 0) {
        return false;
    }
    *stretch = patch_line(glass, patch, (uint32_t)line);
    return true;
}
