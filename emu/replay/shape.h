/* What the lanes' signals look like before any chip is tried: which is a clock, which frames words, which is a reset.
 */
#ifndef EMU_REPLAY_SHAPE_H
#define EMU_REPLAY_SHAPE_H

#include "emu/replay/excerpt.h"

/* The first events of an excerpt. */
typedef struct {
    Excerpt *excerpt;
    size_t count;
    uint32_t edges[LANES];
} Activity;

Activity activity_of(Excerpt *excerpt, size_t events);
/* The lanes that move, and that the wiring does not use. */
Lanes activity_spare(const Activity *activity, const Wiring *wiring);
/* The one with the most edges; 0 if there is none. */
Lanes activity_busiest(const Activity *activity, Lanes among);
/* Connects an open reset pin to a lane that is released before the traffic, and rests through it. */
void activity_find_reset(const Activity *activity, Wiring *wiring);

/* The pins that carry the traffic, which the shapes decide. */
#define PIN_TRAFFIC (PIN_DATA | PIN_STROBE | PIN_READ | PIN_ADDRESS | PIN_SELECTS)

static inline Pins open_pins(const Wiring *wiring) {
    return wiring->bus->all & ~(wiring->wired | wiring->tied);
}

typedef struct {
    Wiring wiring;
    double regularity; /* the share of its transfers that hold whole words */
} Shape;

enum { MOST_SHAPES = 24 };

/* Completes `given` in each way that frames the traffic as its serial or I2C bus would. Returns how many. */
size_t serial_shapes(const Activity *activity, const Wiring *given, Shape shapes[MOST_SHAPES]);

/* A parallel bus as far as its strobe tells, with the accesses that it latches. */
typedef struct {
    Wiring wiring; /* with the strobes, a lone select and reset */
    Lanes varying; /* the lanes that differ from access to access */
    double rest;   /* the share of the time in which the strobe is inactive */
    Excerpt brief; /* just two events for each access; the caller frees them */
} Strobing;

enum { MOST_STROBINGS = 3 };

size_t parallel_strobings(const Activity *activity, const Wiring *given, Strobing strobings[MOST_STROBINGS]);

#endif
