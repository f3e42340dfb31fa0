/* What frames cost, for PANELSCOPE_FRAME_STATS. Start it zeroed. */
#ifndef FRONTEND_VIEWER_SDL_FRAME_STATS_H
#define FRONTEND_VIEWER_SDL_FRAME_STATS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t count;
    double total, most; /* seconds of CPU time */
} Costs;

typedef struct {
    bool begun;
    double cpu_before;
    Costs playing, others;
    double seconds_playing, slowest; /* on the wall clock */
} FrameStats;

/* Counts the CPU time that this thread has used since the last frame, events included. `took` is the wall time of the
 * drawing, and `interval` that since the last tick. */
void frame_stats_add(FrameStats *stats, bool playing, double took, double interval);
void frame_stats_print(const FrameStats *stats);

#endif
