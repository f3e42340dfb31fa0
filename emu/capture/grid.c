#include "emu/capture/grid.h"

#include <math.h>

/* With fewer digits than printf() keeps by default, a short time is likelier round than rounded. */
#define LEAST_ROUNDED_SPAN 1e6
/* For the noise of floating point. */
#define SLACK 1.002
/* Against edges fitting a rate by chance. */
#define ODDS_TO_TRUST_A_RATE 1e6
enum { EDGES_TO_TRUST_A_RATE = 24 };

/* Those whose periods get rounded, slowest first. */
static const double megahertz[USUAL_RATES] = {1.5, 3,  3.125, 4,   6,   6.25, 7.5, 8,   9,   12,  12.5, 15,
                                              16,  18, 24,    30,  32,  36,   40,  48,  60,  64,  72,   75,
                                              80,  96, 120,   128, 133, 150,  160, 180, 192, 240, 300};
#define ALL_RATES ((UINT64_C(1) << USUAL_RATES) - 1)

void rounding_add(Rounding *rounding, Time time, double place) {
    const double size = fabs((double)time);
    if (rounding->finest == 0 || place < rounding->finest) {
        rounding->finest = place;
    }
    while (size >= place * rounding->span) {
        rounding->span = MAX(10 * rounding->span, 10);
        rounding->coarsest = 0;
    }
    if (10 * size >= place * rounding->span) {
        rounding->coarsest = MAX(rounding->coarsest, place);
    }
}

/* The step to which the file rounds. Most print whole nanoseconds, whatever digits follow. */
static double rounding_step(const Rounding *rounding) {
    const double step = MAX(rounding->finest, (double)NANOSECOND);
    return rounding->span >= LEAST_ROUNDED_SPAN ? MAX(step, rounding->coarsest) : step;
}

/* A time that has just reached a new decade is rounded more coarsely than its digits may yet have shown. */
static double step_at(const Rounding *rounding, Time time) {
    double step = rounding_step(rounding);
    while (rounding->span >= LEAST_ROUNDED_SPAN && fabs((double)time) >= step * rounding->span) {
        step *= 10;
    }
    return step;
}

static void rule_out_rates(Grid *grid, Time edge) {
    const double step = step_at(&grid->rounding, edge);
    for (uint64_t alive = ALL_RATES & ~grid->ruled_out; alive; alive &= alive - 1) {
        const int rate = __builtin_ctzll(alive);
        const double period = 1e6 / megahertz[rate];
        const double samples = (double)(edge - grid->first) / period;
        const double offset = (samples - (double)(int64_t)(samples + 0.5)) * period;
        Phase *phase = &grid->phases[rate];
        phase->earliest = MAX(phase->earliest, offset - step / 2 * SLACK);
        phase->latest = MIN(phase->latest, offset + step / 2 * SLACK);
        if (phase->earliest > phase->latest) {
            grid->ruled_out |= alive & -alive;
        }
    }
}

static Time greatest_common_divisor(Time larger, Time smaller) {
    while (smaller) {
        const Time rest = larger % smaller;
        larger = smaller;
        smaller = rest;
    }
    return larger;
}

void grid_add(Grid *grid, Time edge, double place) {
    if (grid->edges++ == 0) {
        grid->first = grid->last = edge;
        for (size_t rate = 0; rate < USUAL_RATES; rate++) {
            grid->phases[rate] = (Phase){.earliest = -HUGE_VAL, .latest = HUGE_VAL};
        }
    }
    grid->divisor = greatest_common_divisor(edge - grid->last, grid->divisor);
    grid->last = edge;
    rounding_add(&grid->rounding, edge, place);
    if (ALL_RATES & ~grid->ruled_out) {
        rule_out_rates(grid, edge);
    }
}

double grid_period(const Grid *grid) {
    const double divisor = (double)grid->divisor;
    const double step = rounding_step(&grid->rounding);
    if (divisor == 0 || divisor > step * SLACK) {
        return divisor;
    }
    /* The grid is no coarser than the digits, so it may be only theirs. */
    const uint64_t alive = ALL_RATES & ~grid->ruled_out;
    const double period = alive ? 1e6 / megahertz[__builtin_ctzll(alive)] : 0;
    const double odds = pow(period / (2 * step), (double)(grid->edges - 1));
    if (period > 2 * step && (grid->edges >= EDGES_TO_TRUST_A_RATE || odds >= ODDS_TO_TRUST_A_RATE)) {
        return period;
    }
    return step > NANOSECOND ? step : divisor;
}
