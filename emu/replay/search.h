/* The search for the wiring under which an excerpt makes the most sense to one module. */
#ifndef EMU_REPLAY_SEARCH_H
#define EMU_REPLAY_SEARCH_H

#include "emu/replay/shape.h"
#include "emu/replay/trial.h"

/* Points within which two wirings are as good as each other. */
#define CLOSE_CALL 0.5

/* One bus of one module, and what is known of its wiring beforehand. */
typedef struct {
    const Module *module;
    Wiring given; /* by the user */
    Wiring named; /* the same, with what the channels' names add; it may lack pins */
} Prospect;

typedef struct {
    Hypothesis hypothesis;
    Sense sense;
    double score;  /* the sense, and how likely the wiring is in itself; -INFINITY if there is no candidate */
    Pins doubtful; /* pins that another channel would serve about as well */
    bool by_names;
    bool mended;     /* it makes sense only once a mistake is undone */
    Wiring as_found; /* before that */
} Candidate;

typedef struct {
    Bench *bench;
    Activity activity;
    Reach reach;
    Shape plainest; /* the most regular that was seen, to tell the user if no module fits */
} Search;

/* False if memory is short. Release it with search_end(). */
bool search_begin(Search *search, Excerpt *excerpt);
/* Looks further into the capture. False if there is no more to see. */
bool search_widen(Search *search);
void search_end(Search *search);

Candidate candidate_none(void);
/* Runs a trial on a bench, from power-on and, where that could matter, as a late capture. */
Candidate candidate_try(Bench *bench, const Prospect *prospect, const Wiring *wiring, Reach reach);
/* Keeps the better of the two in `best`, and notes the pins that a close call leaves in doubt. */
void candidate_offer(Candidate *best, const Candidate *other);

/* Each offers what it finds to `best`. */
void search_by_names(Search *search, const Prospect *prospect, Candidate *best);
void search_by_shapes(Search *search, const Prospect *prospect, Candidate *best);
/* For a parallel bus whose data lines are not side by side. It takes about `restarts` times as long. */
void search_by_shuffling(Search *search, const Prospect *prospect, uint32_t restarts, Candidate *best);

/* ---- Between the files of the search ---- */

/* The user's pins, and those that carry no traffic and that only a name can find. */
Wiring prospect_start(const Prospect *prospect);
void search_note_shape(Search *search, const Shape *shape);
void search_parallel(Search *search, const Prospect *prospect, uint32_t restarts, Candidate *best);
/* The pins that two wirings feed differently. */
Pins wiring_differences(const Wiring *a, const Wiring *b);
bool data_lines_are_adjacent(const Excerpt *excerpt, const Wiring *wiring);

#endif
