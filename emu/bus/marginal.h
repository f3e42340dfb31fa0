/* The pins as a chip sees them that only just meets its datasheet. It misses a strobe or clock that is certainly too
 * short, takes a line that fails its setup time at the earlier level, and one that fails its hold time at the later.
 * That takes a look ahead, so events come out a little after they go in. */
#ifndef EMU_BUS_MARGINAL_H
#define EMU_BUS_MARGINAL_H

#include "emu/bus/bus.h"

/* More events than this within one hold time or pulse width are noise, and are not waited for. */
enum { MARGINAL_QUEUE = 64, MARGINAL_MOST_OUT = 3 };

typedef struct {
    Timing limits; /* only asked, never measured into */
    Time look_ahead;

    Event queue[MARGINAL_QUEUE];
    uint32_t first, count;

    bool started;
    Event last;
    Time moved[PIN_BITS]; /* when each pin last did */
    Time began;           /* the strobe under way */
    Pins late_address;    /* the lines that failed their setup to its start */
    bool clock;           /* as the chip has it */
    Time emitted;
} Marginal;

void marginal_start(Marginal *marginal, const Bus *bus);
/* There must be room, which marginal_next() makes. */
void marginal_push(Marginal *marginal, const Event *event);
/* Works on the oldest event, if all that bears on it is in, given that no event before `until` is still to come.
 * Returns false if it is not. Otherwise `count` events of `out` are what the chip sees of it. */
bool marginal_next(Marginal *marginal, const Bus *bus, Time until, Event out[MARGINAL_MOST_OUT], size_t *count);
/* The time up to which the chip has seen everything. */
Time marginal_horizon(const Marginal *marginal, Time until);

#endif
