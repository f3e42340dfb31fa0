/* The chip's own clock: frames, and the lines within them. */
#ifndef EMU_GLASS_SCAN_H
#define EMU_GLASS_SCAN_H

#include "emu/chip/chip.h"

typedef struct {
    Time frame_start;
    Time period;   /* latched when the frame began; 0 while stopped */
    Time next_due; /* of the next line or frame */
    uint32_t lines, step;
    uint64_t frame;
    uint64_t revision; /* of the machine when the frame began */
    bool repeating;    /* this frame would draw what the last one drew */
    uint64_t lines_drawn;
} Scan;

/* Scans everything that is due up to and including `until`. */
void scan_run(Machine *machine, Time until);
/* The step being scanned at `time` within the current frame, or -1 while the oscillator is stopped. */
int32_t scan_step_at(const Scan *scan, Time time);

#endif
