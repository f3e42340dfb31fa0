/* Drops pulses shorter than a width. An event is held back until that long after it is known. */
#ifndef EMU_CAPTURE_GLITCH_H
#define EMU_CAPTURE_GLITCH_H

#include "emu/base/pins.h"

enum { GLITCH_HOLD = 1024 };

typedef struct {
    Time width;
    uint64_t dropped;
    uint64_t taken, given; /* events, counted from the first */
    Pins levels;
    Pins open;                  /* pins whose last edge may still turn out to begin a glitch */
    uint64_t edge_of[PIN_BITS]; /* the event that made it */
    Event held[GLITCH_HOLD];
} GlitchFilter;

/* Filters in place and returns the new count, which is never larger. */
size_t glitch_filter(GlitchFilter *filter, Event *events, size_t count);
/* Gives up what is still held: at most GLITCH_HOLD events. */
size_t glitch_flush(GlitchFilter *filter, Event *events);

#endif
