#include "frontend/viewer/sdl/frame_stats.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void frame_stats_add(FrameStats *stats, bool playing, double took, double interval) {
    const double cost = cpu_seconds() - stats->cpu_before;
    Costs *costs = playing ? &stats->playing : &stats->others;
    stats->cpu_before += cost;
    /* The first paint starts the graphics driver, and is neither a frame nor a seek. */
    if (stats->begun) {
        costs->count++;
        costs->total += cost;
        costs->most = fmax(costs->most, cost);
        stats->seconds_playing += playing ? interval : 0;
        stats->slowest = fmax(stats->slowest, took);
    }
    stats->begun = true;
}

static void print_costs(const char *what, const Costs *costs) {
    printf("%s: %llu frames, CPU time %.1f ms on average and %.1f ms at most\n", what, (unsigned long long)costs->count,
           1000 * costs->total / fmax((double)costs->count, 1), 1000 * costs->most);
}

void frame_stats_print(const FrameStats *stats) {
    printf("%.1f frames a second while playing; slowest frame or seek %.1f ms\n",
           (double)stats->playing.count / fmax(stats->seconds_playing, 1e-9), 1000 * stats->slowest);
    print_costs("playing", &stats->playing);
    print_costs("paused", &stats->others);
}
