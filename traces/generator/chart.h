/* A picture for the wide glasses. */
#ifndef TRACES_GENERATOR_CHART_H
#define TRACES_GENERATOR_CHART_H

#include "traces/generator/canvas.h"

/* A reflow oven's temperature profile, fitted to a canvas of at least 192 x 64. */
void art_chart(Canvas *canvas);

#endif
