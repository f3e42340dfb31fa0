/* What the HTML page shows beyond the report, gathered in a second pass. */
#ifndef FRONTEND_EXPORT_EVIDENCE_H
#define FRONTEND_EXPORT_EVIDENCE_H

#include "frontend/export/export.h"

enum { HISTOGRAM_BINS = 28, EXCERPT_EVENTS = 400, MOST_SCREENS = 24 };

/* Margins from `low` in steps of `step`; the last bin takes all the rest. Zero is the edge of a bin. */
typedef struct {
    Time low, step;
    uint64_t count[HISTOGRAM_BINS];
    Verdict worst[HISTOGRAM_BINS];
} Histogram;

/* The wires around a row's worst case. The first event gives the levels at `from`. */
typedef struct {
    Time from, to;
    size_t count;
    Event events[EXCERPT_EVENTS];
} Excerpt;

typedef struct {
    Time time;
    char *png;
    size_t size;
} Screen;

typedef struct {
    const Report *report;
    Histogram histograms[MAX_LIMITS];
    Excerpt excerpts[MAX_LIMITS]; /* of the failed rows */
    Screen screens[MOST_SCREENS];
    uint32_t screen_count;
    uint64_t screens_seen, screen_stride;
    ScreenWatch watch;
    Renderer *thumbnails;
} Evidence;

Evidence *evidence_gather(Replay *replay, const Report *report, Error *error);
void evidence_free(Evidence *evidence);
/* `png` is NULL if memory is short. */
Screen screen_encode(const Image *image, Time time);

void svg_histogram(FILE *file, const Histogram *histogram);
void svg_diagram(FILE *file, const Report *report, uint32_t row, const Excerpt *excerpt);

#endif
