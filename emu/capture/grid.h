/* Infers a sample period from the grid that edge times lie on. The result never falls below the true period. */
#ifndef EMU_CAPTURE_GRID_H
#define EMU_CAPTURE_GRID_H

#include "emu/base/units.h"

typedef struct {
    uint64_t edges;
    Time first, last;
    Time divisor;
    uint64_t ruled_out; /* a bit for each usual rate whose period a file must round */
} Grid;

void grid_add(Grid *grid, Time edge);
/* In picoseconds; 0 before the second edge. */
double grid_period(const Grid *grid);

#endif
