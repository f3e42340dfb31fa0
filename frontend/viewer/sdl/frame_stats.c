#include "frontend/viewer/sdl/frame_stats.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void frame_stats_add(FrameStats *stats, FrameKind kind, double took, double interval) {
    const double cost = cpu_seconds() - stats->cpu_before;
    Costs *costs = &stats->costs[kind];
    stats->cpu_before += cost;
    costs->count++;
    costs->total += cost;
    costs->most = fmax(costs->most, cost);
    if (kind == FRAME_PLAYING) {
        stats->seconds_playing += interval;
    }
    if (kind != FRAME_RESIZED) {
        stats->slowest = fmax(stats->slowest, took);
    }
}

static void print_costs(const char *what, const Costs *costs) {
    printf("%s: %llu frames, CPU time %.1f ms on average and %.1f ms at most\n", what, (unsigned long long)costs->count,
           1000 * costs->total / fmax((double)costs->count, 1), 1000 * costs->most);
}

void frame_stats_print(const FrameStats *stats) {
    printf("%.1f frames a second while playing; slowest frame or seek %.1f ms\n",
           (double)stats->costs[FRAME_PLAYING].count / fmax(stats->seconds_playing, 1e-9), 1000 * stats->slowest);
    print_costs("playing", &stats->costs[FRAME_PLAYING]);
    print_costs("paused", &stats->costs[FRAME_PAUSED]);
    print_costs("opening and resizing", &stats->costs[FRAME_RESIZED]);
}
