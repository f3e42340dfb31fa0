/* What frames cost, for PANELSCOPE_FRAME_STATS. Start it zeroed. */
#ifndef FRONTEND_VIEWER_SDL_FRAME_STATS_H
#define FRONTEND_VIEWER_SDL_FRAME_STATS_H

#include <stdint.h>

typedef struct {
    uint64_t count;
    double total, most; /* seconds of CPU time */
} Costs;

/* A frame in a new size, the first included, sets up the window's buffers. */
typedef enum { FRAME_PLAYING, FRAME_PAUSED, FRAME_RESIZED, FRAME_KINDS } FrameKind;

typedef struct {
    double cpu_before;
    Costs costs[FRAME_KINDS];
    double seconds_playing, slowest; /* on the wall clock */
} FrameStats;

/* Counts the CPU time that this thread has used since the last frame, events included. `took` is the wall time of the
 * drawing, and `interval` that since the last tick. */
void frame_stats_add(FrameStats *stats, FrameKind kind, double took, double interval);
void frame_stats_print(const FrameStats *stats);

#endif
