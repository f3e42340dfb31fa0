#include "emu/glass/glass.h"

#include <math.h>
#include <string.h>

/* Below this a dot has arrived. It keeps denormal numbers, which are slow, out of the sums. */
#define NEGLIGIBLE 1e-9F

struct Glass {
    const GlassSpec *spec;
    Time since[MAX_GLASS_DOTS + 1];      /* by row */
    uint64_t driven[MAX_GLASS_DOTS + 1]; /* by scan line, a bit for each patch that was driven in this frame */
    float values[];                      /* each value at its row's `since`, and then each value's target */
};

_Static_assert(MAX_PATCHES + MAX_ICONS <= 64, "each patch has a bit of Glass.driven");

static size_t row_length(const GlassSpec *spec) {
    return (size_t)spec->width * spec->colours;
}

size_t glass_size(const GlassSpec *spec) {
    return sizeof(Glass) + 2 * glass_values(spec) * sizeof(float);
}

void glass_start(Glass *glass, const GlassSpec *spec) {
    glass->spec = spec;
}

float *glass_targets(Glass *glass) {
    return glass->values + glass_values(glass->spec);
}

/* What is left of a step after `elapsed`, if it goes from 10% to 90% in `response`. */
static float remaining(Time elapsed, Time response) {
    return expf(-logf(9) * (float)elapsed / (float)response);
}

static void row_at(const Glass *glass, uint32_t y, Time time, float *values) {
    const GlassSpec *spec = glass->spec;
    const size_t length = row_length(spec);
    const float *origin = glass->values + y * length;
    const float *target = origin + glass_values(spec);
    const Time elapsed = time - glass->since[y];
    if (elapsed >= glass_fading_time(spec)) {
        memcpy(values, target, length * sizeof *values);
        return;
    }
    const float rising = remaining(elapsed, spec->optics.rise);
    const float falling = remaining(elapsed, spec->optics.fall);
    for (size_t i = 0; i < length; i++) {
        const float way = origin[i] - target[i];
        const float left = way * (way < 0 ? rising : falling);
        values[i] = target[i] + (fabsf(left) < NEGLIGIBLE ? 0 : left);
    }
}

static void retarget_dots(Glass *glass, uint32_t x, uint32_t y, uint32_t count, const float *wanted, Time time) {
    const GlassSpec *spec = glass->spec;
    const size_t row = y * row_length(spec);
    float *target = glass_targets(glass) + row + (size_t)x * spec->colours;
    const size_t size = (size_t)count * spec->colours * sizeof *target;
    if (memcmp(target, wanted, size) != 0) {
        row_at(glass, y, time, glass->values + row);
        glass->since[y] = time;
        memcpy(target, wanted, size);
    }
}

static void retarget(Glass *glass, const Stretch *stretch, const float *wanted, Time time) {
    if (stretch->x_step) {
        retarget_dots(glass, stretch->x, stretch->y, stretch->length, wanted, time);
        return;
    }
    for (uint32_t i = 0; i < stretch->length; i++) {
        retarget_dots(glass, stretch->x, stretch->y + i, 1, wanted + (size_t)i * glass->spec->colours, time);
    }
}

/* Successive dots go `stride` values apart. */
static void shade(const GlassSpec *spec, const Palette *palette, const Stretch *stretch, const Line *line,
                  float *values, size_t stride) {
    const ptrdiff_t step = (ptrdiff_t)stretch->patch->segment_step * spec->colours;
    const uint8_t *first = line->level + (size_t)stretch_segment(stretch, 0) * spec->colours;
    if (spec->colours == 1) {
        for (ptrdiff_t i = 0; i < stretch->length; i++, values += stride) {
            *values = palette->value[0][first[i * step]];
        }
        return;
    }
    const size_t red = spec->optics.swap_red_blue ? 2 : 0;
    for (ptrdiff_t i = 0; i < stretch->length; i++, values += stride) {
        const uint8_t *level = first + i * step;
        values[red] = palette->value[0][level[0]];
        values[1] = palette->value[1][level[1]];
        values[2 - red] = palette->value[2][level[2]];
    }
}

void glass_shade_stretch(const GlassSpec *spec, const Palette *palette, const Stretch *stretch, const Line *line,
                         float *values) {
    const size_t first = stretch->y * row_length(spec) + (size_t)stretch->x * spec->colours;
    const size_t stride = stretch->y_step * row_length(spec) + (size_t)stretch->x_step * spec->colours;
    shade(spec, palette, stretch, line, values + first, stride);
}

void glass_take_line(Glass *glass, const Palette *palette, uint32_t chip, uint32_t common, const Line *line,
                     Time time) {
    const GlassSpec *spec = glass->spec;
    for (uint32_t i = 0; i < spec->patch_count; i++) {
        Stretch stretch;
        if (spec->patches[i].chip == chip && patch_stretch(spec, &spec->patches[i], common, &stretch)) {
            float wanted[MAX_SEGMENTS * 3];
            shade(spec, palette, &stretch, line, wanted, spec->colours);
            retarget(glass, &stretch, wanted, time);
            glass->driven[stretch_line(&stretch)] |= UINT64_C(1) << i;
        }
    }
}

void glass_relax(Glass *glass, float undriven, bool all, Time time) {
    const GlassSpec *spec = glass->spec;
    float wanted[MAX_SEGMENTS * 3];
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        wanted[i] = undriven;
    }
    for (uint32_t i = 0; i < spec->patch_count; i++) {
        for (uint32_t line = 0; line < patch_line_count(spec, &spec->patches[i]); line++) {
            const Stretch stretch = patch_line(spec, &spec->patches[i], line);
            const bool driven = glass->driven[stretch_line(&stretch)] >> i & 1;
            if (all || !driven) {
                retarget(glass, &stretch, wanted, time);
            }
        }
    }
}

void glass_begin_frame(Glass *glass) {
    memset(glass->driven, 0, (glass_lines(glass->spec) + 1) * sizeof glass->driven[0]);
}

void glass_settle(Glass *glass, bool mid_frame, Time time) {
    memcpy(glass->values, glass_targets(glass), glass_values(glass->spec) * sizeof(float));
    for (size_t i = 0; i < COUNT_OF(glass->since); i++) {
        glass->since[i] = time;
        glass->driven[i] = mid_frame ? UINT64_MAX : 0;
    }
}

void glass_sample(const Glass *glass, Time time, float *values) {
    for (uint32_t y = 0; y <= glass->spec->height; y++) {
        row_at(glass, y, time, values + y * row_length(glass->spec));
    }
}
