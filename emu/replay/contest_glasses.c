/* The last round of a contest: the leading chips replay a whole picture on each of their glasses. */
#include "emu/replay/contest.h"

#include <math.h>
#include <string.h>

#define FINAL_RANGE 10.0 /* points: a glass only costs some, but the long trial may find a few more */
enum { MOST_FINAL_CHIPS = 6 };

static Finalist try_glass(Contest *contest, const Candidate *candidate, const Module *module) {
    Finalist finalist = {.candidate = *candidate};
    Hypothesis *hypothesis = &finalist.candidate.hypothesis;
    hypothesis->module = module;
    hypothesis->wiring.bus = &module->buses[hypothesis->wiring.bus->kind];
    finalist.candidate.sense = bench_try(contest->search.bench, hypothesis, reach_picture());
    finalist.fit = glass_fit(contest->search.bench);
    const double likelihood = candidate->score - candidate->sense.score;
    finalist.score = finalist.candidate.sense.score + likelihood + finalist.fit.score;
    return finalist;
}

/* Registers differ from the usual set-up in many ways that mean nothing, so only the difference between siblings
 * counts. */
static void weigh_registers(Finalist *siblings, size_t count) {
    uint32_t fewest = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        fewest = MIN(fewest, siblings[i].fit.unlike);
    }
    for (size_t i = 0; i < count; i++) {
        siblings[i].score -= PER_UNLIKE * (siblings[i].fit.unlike - fewest);
    }
}

/* As the replay will decide it: with the set-up assumed, under which a real start-up is still plain to see. */
static bool starts_late(Contest *contest, Hypothesis hypothesis) {
    hypothesis.late = true;
    return !bench_try(contest->search.bench, &hypothesis, contest->search.reach).started;
}

static void try_glasses(Contest *contest, Candidate *candidate) {
    candidate->hypothesis.late = starts_late(contest, candidate->hypothesis);
    const size_t first = contest->finalist_count;
    for (size_t i = 0; i < contest->module_count; i++) {
        const Module *module = contest->modules[i];
        if (same_chips(module, candidate->hypothesis.module) &&
            module->buses[candidate->hypothesis.wiring.bus->kind].present) {
            contest->finalists[contest->finalist_count++] = try_glass(contest, candidate, module);
        }
    }
    weigh_registers(contest->finalists + first, contest->finalist_count - first);
}

/* A variant's ID extends that of the plain module, which so comes first. */
static int by_score(const void *a, const void *b) {
    const Finalist *first = a;
    const Finalist *second = b;
    if (first->score != second->score) {
        return first->score < second->score ? 1 : -1;
    }
    return strcmp(first->candidate.hypothesis.module->id, second->candidate.hypothesis.module->id);
}

void contest_fit_glasses(Contest *contest) {
    double to_beat = -INFINITY;
    for (size_t i = 0; i < MIN(contest->entrant_count, MOST_FINAL_CHIPS); i++) {
        Candidate *candidate = &contest->entrants[i].best;
        if (i == 0 || (candidate_decodes(candidate) && candidate->score + FINAL_RANGE >= to_beat)) {
            try_glasses(contest, candidate);
            qsort(contest->finalists, contest->finalist_count, sizeof *contest->finalists, by_score);
            to_beat = contest->finalists->score;
        }
    }
}
