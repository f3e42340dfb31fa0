/* What the files of this folder share. */
#ifndef EMU_SCOPE_RECORD_H
#define EMU_SCOPE_RECORD_H

#include "emu/scope/scope.h"
#include "emu/timing/edges.h"

/* An instrument's own edges last up to this many samples: Saleae's analog inputs pass a tenth of their rate. */
enum { INSTRUMENT_EDGE_SAMPLES = 4 };

typedef enum { SUPPLY_LIKELY, SUPPLY_LOWEST, SUPPLY_HIGHEST, SUPPLIES } SupplyCase;

/* A sample at which the logic levels change. */
typedef struct {
    size_t sample;
    Pins levels; /* as the module sees them */
} Step;

/* The time for which a pin keeps one logic level. Each but the first begins with an edge. */
typedef struct {
    size_t first, end; /* samples */
    bool high;
    bool has_edge;     /* at its start, which a gap or the capture's start is not */
    bool judged;       /* the chip was listening to that edge */
    bool latched;      /* the chip took this level at a strobe */
    int16_t at_latch;  /* the poorest voltage that it took */
    Spread transition; /* the edge's length; `most` is 0 if it does not run from level to level */
} Dwell;

typedef struct {
    int16_t *millivolts;
    Dwell *dwells;
    Edge *edges;
    size_t dwell_count;
} Track;

struct Scope {
    const Module *module;
    const BusSpec *bus;
    ScopeSpan span;
    Pins pins;  /* those with voltages */
    Pins wired; /* those with any channel */
    double threshold;
    double supply[SUPPLIES];
    bool supply_measured;
    bool overflowed; /* later samples were not kept */

    size_t sample_count, step_count;
    Time *times;
    Step *steps;
    Track tracks[PIN_BITS];
    EdgeTable table;
};

/* Each is false if memory is short. */

/* dwells.c: cuts the tracks at their edges, and marks what the chip attended to. */
bool scope_cut_dwells(Scope *scope);
/* crossings.c: finds where each edge crosses the levels. */
bool scope_find_crossings(Scope *scope, Pins pin);

/* levels.c */
void scope_judge_levels(const Scope *scope, Findings *findings);

#endif
