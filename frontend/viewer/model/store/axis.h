/* A span of time laid over a row of pixels. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_AXIS_H
#define FRONTEND_VIEWER_MODEL_STORE_AXIS_H

#include "emu/base/units.h"

#include <math.h>

typedef struct {
    Time from, span;
    int32_t x, width;
} Axis;

/* Pixels from the left end. */
static inline double axis_offset(const Axis *axis, Time time) {
    return (double)(time - axis->from) / (double)axis->span * axis->width;
}

/* A time beyond either end gives a place just beyond it. */
static inline int32_t axis_x(const Axis *axis, Time time) {
    enum { BEYOND = 4 };
    const double offset = floor(axis_offset(axis, time));
    return axis->x + (int32_t)CLAMP(offset, -BEYOND, axis->width + BEYOND);
}

static inline Time axis_length(const Axis *axis, int32_t pixels) {
    return llround((double)pixels * (double)axis->span / axis->width);
}

static inline Time axis_time(const Axis *axis, int32_t x) {
    return axis->from + axis_length(axis, x - axis->x);
}

#endif
