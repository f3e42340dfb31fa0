/* Modules compete for a capture. First each chip finds its best wiring in short trials. Then the leading chips replay
 * a whole picture on each of their glasses. */
#ifndef EMU_REPLAY_CONTEST_H
#define EMU_REPLAY_CONTEST_H

#include "emu/replay/glass_fit.h"
#include "emu/replay/search.h"

/* One chip, standing for all the modules that are built on it. */
typedef struct {
    Prospect prospects[BUS_COUNT]; /* those that the user's choices allow */
    size_t prospect_count;
    Candidate best;
} Entrant;

/* One module under its chip's best wiring. */
typedef struct {
    Candidate candidate; /* with the sense of the long trial */
    GlassFit fit;
    double score;
} Finalist;

typedef struct {
    Excerpt excerpt;
    Search search;
    const Module *const *modules;
    size_t module_count;
    bool names_only; /* wirings come from the channels' names, and only the bus is open */
    const ReplayOptions *options;
    Wiring best_named; /* the complete wiring for which names find the most pins; it has no bus if there is none */
    Entrant *entrants;
    size_t entrant_count;
    Finalist *finalists; /* best first */
    size_t finalist_count;
} Contest;

/* Set the modules first. Call contest_close() whatever the result. */
bool contest_open(Contest *contest, Capture *capture, const ReplayOptions *options, Error *error);
/* Leaves each entrant's best candidate, and the entrants in order of it. */
void contest_find_wirings(Contest *contest);
/* Leaves the finalists. There are none if nothing made any sense. */
void contest_fit_glasses(Contest *contest);
void contest_close(Contest *contest);

/* Raises the choice's doubt to `level`. The first reason for the highest level is kept. */
void choice_doubt(Choice *choice, Unsureness level, const char *format, ...) PRINTF_LIKE(3, 4);
/* Adds the doubts about the first finalist, and the runners-up. */
void choice_weigh(Choice *choice, const Contest *contest);

static inline bool same_chips(const Module *a, const Module *b) {
    return a->chip == b->chip && a->chip_count == b->chip_count;
}

/* Whether most of the traffic makes some sense. */
bool candidate_decodes(const Candidate *candidate);
/* Whether a candidate makes enough sense to be shown to the user at all. */
bool candidate_is_plausible(const Candidate *candidate);
/* Whether the strobe's channel is named for it, and not just numbered as a board's D0 might be. */
bool names_are_firm(const Wiring *wiring, const Capture *capture);

#endif
