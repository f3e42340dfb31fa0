/* Infers a sample period from the grid that edge times lie on, allowing for the rounding of printed times. */
#ifndef EMU_CAPTURE_GRID_H
#define EMU_CAPTURE_GRID_H

#include "emu/base/units.h"

enum { USUAL_RATES = 35 };

/* How coarsely a file prints its times: to a number of decimals, or of significant digits. All are in picoseconds. */
typedef struct {
    double finest;   /* place of any last digit */
    double span;     /* 10 to the most significant digits seen */
    double coarsest; /* place of a last digit among the times that have that many */
} Rounding;

/* Where the samples of one rate would have to fall, beside the first edge. */
typedef struct {
    double earliest, latest;
} Phase;

typedef struct {
    uint64_t edges;
    Time first, last;
    Time divisor;
    Rounding rounding;
    uint64_t ruled_out; /* a bit for each usual rate */
    Phase phases[USUAL_RATES];
} Grid;

/* `place` is what the last printed digit is worth, in picoseconds. */
void rounding_add(Rounding *rounding, Time time, double place);
void grid_add(Grid *grid, Time edge, double place);
/* In picoseconds; 0 before the second edge. */
double grid_period(const Grid *grid);

#endif
