/* The edges of an oscilloscope's capture, which take time. A bus measures between events, which are the samples at
 * which signals cross one threshold; this table moves those measurements to the datasheet's two levels. */
#ifndef EMU_TIMING_EDGES_H
#define EMU_TIMING_EDGES_H

#include "emu/timing/timing.h"

/* A moment or a length that depends on what the capture does not show, such as the exact supply. */
typedef struct {
    Time likely, least, most;
} Spread;

typedef struct {
    Time time;      /* of its event */
    Spread leaves;  /* the old level */
    Spread reaches; /* the new one */
} Edge;

struct EdgeTable {
    const Edge *of_pin[PIN_BITS]; /* in order of time */
    size_t count[PIN_BITS];
    Pins address; /* the pins that count as address lines */
};

/* The length of an interval between two events. `end` moves to where it likely ends. A pin that is not in the table
 * changes at its event. */
Spread edges_interval(const EdgeTable *table, Interval interval, Time start, Time *end);

#endif
