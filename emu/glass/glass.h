/* The state of every dot in time. A row is touched only when its drive changes; in between it follows a formula, so
 * the result does not depend on how a run is cut into steps. */
#ifndef EMU_GLASS_GLASS_H
#define EMU_GLASS_GLASS_H

#include "emu/glass/optics.h"

/* One plain block of glass_size() bytes. */
typedef struct Glass Glass;

size_t glass_size(const GlassSpec *spec);

/* Readies a zeroed block. The spec must outlive it. */
void glass_start(Glass *glass, const GlassSpec *spec);
/* Drives the dots that hang on one common of one chip. */
void glass_take_line(Glass *glass, const Palette *palette, uint32_t chip, uint32_t common, const Line *line, Time time);
/* Lets the lines that this frame did not drive, or all of them, tend to `undriven`. */
void glass_relax(Glass *glass, float undriven, bool all, Time time);
void glass_begin_frame(Glass *glass);

/* Where the dots are heading, as a sample. After filling it, call glass_settle(). */
float *glass_targets(Glass *glass);
/* Puts every dot at its target. `mid_frame` counts all lines as driven in the frame under way. */
void glass_settle(Glass *glass, bool mid_frame, Time time);

void glass_sample(const Glass *glass, Time time, float *values);
/* Puts a stretch into a sample as it would settle. */
void glass_shade_stretch(const GlassSpec *spec, const Palette *palette, const Stretch *stretch, const Line *line,
                         float *values);

#endif
