/* What the HTML page shows beyond the report, gathered in a second pass. */
#ifndef FRONTEND_EXPORT_EVIDENCE_H
#define FRONTEND_EXPORT_EVIDENCE_H

#include "emu/scope/scope.h"
#include "frontend/export/export.h"

enum { HISTOGRAM_BINS = 28, EXCERPT_EVENTS = 400, MOST_SCREENS = 16 };

/* Margins from `low` in steps of `step`; the last bin takes all the rest. Zero is the edge of a bin. */
typedef struct {
    Time low, step;
    bool is_sample; /* so the counts are estimates */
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
    Machine *machine; /* a copy, so that only the screens that are kept need drawing */
} Screen;

typedef struct {
    const Report *report;
    const Scope *scope; /* NULL for a logic capture */
    Histogram histograms[MAX_LIMITS];
    uint64_t slices, slice_stride; /* the histograms of a long capture take in one slice of events in so many */
    Excerpt excerpts[MAX_LIMITS];  /* of the failed rows */
    Screen screens[MOST_SCREENS];
    uint32_t screen_count;
    Screen last; /* with a worst case; no machine if nothing could be lost */
    bool screens_have_worst_case;
    uint64_t screens_seen, screen_stride; /* the different ones, and every how many of them is kept */
    uint64_t looks, look_stride;          /* of a film, only one screen in so many is looked at */
    ScreenWatch watch;
    Taps taps;
} Evidence;

Evidence *evidence_gather(Replay *replay, const Report *report, Error *error);
void evidence_free(Evidence *evidence);

void svg_histogram(FILE *file, const Histogram *histogram);
void svg_diagram(FILE *file, const Evidence *evidence, uint32_t row);

#endif
