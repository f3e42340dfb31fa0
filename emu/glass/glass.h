/* The state of every dot in time. A row is touched only when its drive changes; in between it follows a formula, so
 * the result does not depend on how a run is cut into steps. */
#ifndef EMU_GLASS_GLASS_H
#define EMU_GLASS_GLASS_H

#include "emu/module/module.h"

size_t glass_size(const Module *module);
/* The number of values in a sample: each colour of each dot, with the icons as a last row. */
size_t glass_values(const Module *module);
/* How long a change takes to settle for the eye, and how long until no trace of it is left. */
Time glass_settling_time(const Module *module);
Time glass_memory(const Module *module);

void glass_scan_line(Machine *machine, uint32_t step, Time time);
/* Rows that the ending frame did not drive relax. If the next frame repeats it, it drives the same rows. */
void glass_end_frame(Machine *machine, Time time, bool stopping, bool repeating);
/* Puts every dot where the present registers and RAM would leave it. */
void glass_settle(Machine *machine);

/* The dots now. The machine must have its glass. */
void glass_sample(Machine *machine, float *values);
/* The dots as they would settle, for any machine. */
void glass_sample_settled(Machine *machine, float *values);

#endif
