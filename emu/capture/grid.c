#include "emu/capture/grid.h"

#include <math.h>

/* Files print whole nanoseconds at worst. */
#define ROUNDING (1.001 * NANOSECOND)
enum { EDGES_TO_TRUST_A_RATE = 24 };

static const double megahertz[] = {1.5, 3,  6,  7.5, 9,  12,  15,  16,  18,  24,  30,  32,  36,  48, 60,
                                   64,  72, 75, 80,  96, 120, 128, 133, 150, 160, 180, 192, 240, 300};
#define ALL_RATES ((UINT64_C(1) << COUNT_OF(megahertz)) - 1)

void grid_add(Grid *grid, Time edge) {
    if (grid->edges++ == 0) {
        grid->first = grid->last = edge;
    }
    Time larger = edge - grid->last;
    while (grid->divisor) {
        const Time rest = larger % grid->divisor;
        larger = grid->divisor;
        grid->divisor = rest;
    }
    grid->divisor = larger;
    grid->last = edge;
    for (uint64_t alive = ALL_RATES & ~grid->ruled_out; alive; alive &= alive - 1) {
        const double period = 1e6 / megahertz[__builtin_ctzll(alive)];
        const double samples = (double)(edge - grid->first) / period;
        if (fabs(samples - (double)(int64_t)(samples + 0.5)) * period > ROUNDING) {
            grid->ruled_out |= alive & -alive;
        }
    }
}

double grid_period(const Grid *grid) {
    const uint64_t alive = ALL_RATES & ~grid->ruled_out;
    if (alive && grid->edges >= EDGES_TO_TRUST_A_RATE && grid->divisor <= NANOSECOND) {
        return 1e6 / megahertz[__builtin_ctzll(alive)];
    }
    return (double)grid->divisor;
}
