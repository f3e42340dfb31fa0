#include "emu/replay/contest.h"

#include "emu/replay/mend.h"

#include <math.h>
#include <string.h>

#define LEAST_PLAUSIBLE_SCORE 7.0
#define MOST_PLAUSIBLE_TROUBLE 0.3
#define CLEARLY_SERIAL 0.9 /* regularity */
#define MOST_OF_SETUP 0.6
#define FOR_CONTRADICTION 6.0 /* by which the traffic must outweigh the channels' names */
#define FOR_MISTAKE 6.0
enum { RESTARTS = 90, FEWEST_RESTARTS = 9 };

/* ---- Entering ---- */

static bool apply_choices(Wiring *wiring, const Capture *capture, const ReplayOptions *options, Error *error) {
    for (uint32_t i = 0; i < options->pin_count; i++) {
        Error cause;
        if (!wiring_choose(wiring, capture, options->pins[i], &cause)) {
            /* A pin that this bus lacks says less than a channel that the capture lacks. */
            if (!*error->text || !text_starts(cause.text, "no pin")) {
                replay_blame_pin(options, i, &cause, error);
            }
            return false;
        }
    }
    return true;
}

static void enter_buses(Contest *contest, const Module *module, const ReplayOptions *options, Error *error) {
    Entrant *entrant = &contest->entrants[contest->entrant_count];
    const Capture *capture = contest->excerpt.capture;
    Error ignored;
    const BusSpec *only = options->bus ? module_bus(module, options->bus, &ignored) : NULL;
    for (const BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT; bus++) {
        Prospect prospect = {.module = module, .given = {.bus = bus, .takes_aliases = true}};
        if (!bus->present || (options->bus && bus != only) ||
            !apply_choices(&prospect.given, capture, options, error)) {
            continue;
        }
        prospect.named = prospect.given;
        wiring_match_names(&prospect.named, capture);
        wiring_tie_rest(&prospect.named);
        excerpt_include(&contest->excerpt, &prospect.named);
        entrant->prospects[entrant->prospect_count++] = prospect;
    }
    entrant->best = candidate_none();
    contest->entrant_count += entrant->prospect_count > 0;
}

static bool is_first_of_its_chip(const Contest *contest, size_t index) {
    for (size_t i = 0; i < index; i++) {
        if (same_chips(contest->modules[i], contest->modules[index])) {
            return false;
        }
    }
    return true;
}

bool contest_open(Contest *contest, Capture *capture, const ReplayOptions *options, Error *error) {
    contest->options = options;
    contest->entrants = calloc(contest->module_count, sizeof *contest->entrants);
    contest->finalists = calloc(contest->module_count, sizeof *contest->finalists);
    if (!contest->entrants || !contest->finalists) {
        return fail(error, "out of memory");
    }
    if (!excerpt_open(&contest->excerpt, capture, options, error)) {
        return false;
    }
    Error complaint = {""};
    for (size_t i = 0; i < contest->module_count; i++) {
        if (is_first_of_its_chip(contest, i)) {
            enter_buses(contest, contest->modules[i], options, &complaint);
        }
    }
    if (contest->entrant_count == 0 && *complaint.text) {
        return fail(error, "%s", complaint.text);
    }
    if (contest->entrant_count == 0) {
        return fail(error, "no module has a bus '%s'; 'panelscope modules' lists theirs", options->bus);
    }
    return search_begin(&contest->search, &contest->excerpt) || fail(error, "out of memory");
}

void contest_close(Contest *contest) {
    search_end(&contest->search);
    excerpt_close(&contest->excerpt);
    free(contest->entrants);
    free(contest->finalists);
}

/* ---- Wirings ---- */

bool candidate_decodes(const Candidate *candidate) {
    const Sense *sense = &candidate->sense;
    return isfinite(candidate->score) && sense->known >= 2 && sense->score >= LEAST_PLAUSIBLE_SCORE &&
           sense->trouble <= MOST_PLAUSIBLE_TROUBLE;
}

/* Well-named pins and the chip's start-up also suffice, however badly the rest goes: that is broken firmware. */
bool candidate_is_plausible(const Candidate *candidate) {
    return candidate_decodes(candidate) || (candidate->by_names && candidate->sense.setup >= MOST_OF_SETUP);
}

bool names_are_firm(const Wiring *wiring, const Capture *capture) {
    const BusSpec *bus = wiring->bus;
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        if (pin->bit == PIN_STROBE && wiring->wired & ~wiring->chosen & PIN_STROBE) {
            const PinNames names = pin_names(bus, pin);
            return pin_name_fit(&names, &capture->channels[wiring->channel[lowest_bit(PIN_STROBE)]]) > FIT_DOUBTFUL;
        }
    }
    return true;
}

static bool has_firm_names(const Contest *contest, const Prospect *prospect) {
    return !wiring_missing(&prospect->named) && names_are_firm(&prospect->named, contest->excerpt.capture);
}

static Wiring find_best_named(const Contest *contest) {
    Wiring best = {0};
    for (const Entrant *entrant = contest->entrants; entrant < contest->entrants + contest->entrant_count; entrant++) {
        for (const Prospect *each = entrant->prospects; each < entrant->prospects + entrant->prospect_count; each++) {
            if (has_firm_names(contest, each) && bit_count(each->named.wired) > bit_count(best.wired)) {
                best = each->named;
            }
        }
    }
    return best;
}

static void try_names(Contest *contest, const Prospect *prospect, Candidate *best) {
    Candidate found = candidate_none();
    search_by_names(&contest->search, prospect, &found);
    /* A reset or a select that never lets the traffic through is a fault to report, and need not hide the chip. */
    Prospect unblocked = *prospect;
    unblocked.named.wired &= prospect->named.chosen | ~(PIN_RESET | PIN_SELECTS);
    if (prospect->module->chip_count > 1) {
        unblocked.named.wired |= prospect->named.wired & PIN_SELECTS;
    }
    if (isfinite(found.score) && !found.sense.known && unblocked.named.wired != prospect->named.wired) {
        Candidate freed = candidate_none();
        wiring_tie_rest(&unblocked.named);
        search_by_names(&contest->search, &unblocked, &freed);
        freed.score -= FOR_MISTAKE;
        freed.mended = true;
        freed.as_found = prospect->named;
        if (sense_is_convincing(&freed.sense)) {
            found = freed;
        }
    }
    candidate_offer(best, &found);
}

/* What contradicts good names may tell the chip, but it is a mistake to report, and no wiring to replay with. */
static void offer_against_names(const Contest *contest, const Prospect *prospect, Candidate found, Candidate *best) {
    if (!isfinite(found.score)) {
        return;
    }
    const Wiring *best_named = &contest->best_named;
    const bool other_strobe = best_named->bus && wiring_differences(&found.hypothesis.wiring, best_named) & PIN_STROBE;
    if (other_strobe && !sense_is_convincing(&found.sense)) {
        return;
    }
    const Pins named = prospect->named.wired & PIN_TRAFFIC;
    if (has_firm_names(contest, prospect) && wiring_differences(&found.hypothesis.wiring, &prospect->named) & named) {
        if (!sense_is_convincing(&found.sense)) {
            return;
        }
        found.score -= FOR_CONTRADICTION;
        found.doubtful = 0;
        found.mended = found.by_names = true;
        found.as_found = prospect->named;
    }
    candidate_offer(best, &found);
}

static void try_shapes(Contest *contest, const Prospect *prospect, Candidate *best) {
    Candidate found = candidate_none();
    search_by_shapes(&contest->search, prospect, &found);
    offer_against_names(contest, prospect, found, best);
}

static void try_shuffles(Contest *contest, const Prospect *prospect, Candidate *best) {
    const uint32_t restarts = MAX(RESTARTS / (uint32_t)contest->entrant_count, FEWEST_RESTARTS);
    Candidate found = candidate_none();
    search_by_shuffling(&contest->search, prospect, restarts, &found);
    /* Among so many orders, some make a little sense to any chip. */
    if (contest->module_count == 1 || sense_is_convincing(&found.sense)) {
        offer_against_names(contest, prospect, found, best);
    }
}

/* The plainest shape's channels, on this prospect's bus. */
static bool borrow_shape(const Contest *contest, const Prospect *prospect, Wiring *wiring) {
    const Wiring *shape = &contest->search.plainest.wiring;
    if (!shape->bus || shape->bus->kind != prospect->given.bus->kind) {
        return false;
    }
    *wiring = prospect_start(prospect);
    for (Pins pins = shape->wired & open_pins(wiring); pins; pins &= pins - 1) {
        wiring_connect(wiring, lowest_of(pins), shape->channel[lowest_bit(pins)], false);
    }
    wiring_tie_rest(wiring);
    return !wiring_missing(wiring);
}

static void try_mistakes(Contest *contest, const Prospect *prospect, Candidate *best) {
    const bool by_names = has_firm_names(contest, prospect);
    Hypothesis base = {.module = prospect->module, .wiring = prospect->named};
    if (!by_names && !borrow_shape(contest, prospect, &base.wiring)) {
        return;
    }
    const Mend mend = mend_best(contest->search.bench, &base, contest->search.reach, 0);
    if (mend.code != FINDING_COUNT) {
        candidate_offer(best, &(Candidate){.hypothesis = mend.hypothesis,
                                           .sense = mend.sense,
                                           .score = mend.sense.score - FOR_MISTAKE,
                                           .by_names = by_names,
                                           .mended = true,
                                           .as_found = base.wiring});
    }
}

/* Where nothing decodes, the score measures only how much garbage each chip happens to accept. */
static double standing(const Candidate *candidate) {
    const double tier = 1000;
    if (candidate_decodes(candidate)) {
        return 2 * tier + candidate->score;
    }
    if (candidate_is_plausible(candidate)) {
        const Wiring *wiring = &candidate->hypothesis.wiring;
        const double unseen_selects = bit_count(wiring->assumed & PIN_SELECTS);
        return tier + candidate->sense.setup + bit_count(wiring->wired & PIN_TRAFFIC) - unseen_selects;
    }
    return candidate->score;
}

static int by_standing(const void *a, const void *b) {
    const Entrant *first = a;
    const Entrant *second = b;
    if (standing(&first->best) != standing(&second->best)) {
        return standing(&first->best) < standing(&second->best) ? 1 : -1;
    }
    return strcmp(first->prospects->module->id, second->prospects->module->id);
}

static bool keep_going(const Contest *contest) {
    const ReplayOptions *options = contest->options;
    if (options->progress) {
        options->progress(0);
    }
    return !options->cancelled || !*options->cancelled;
}

typedef void Round(Contest *contest, const Prospect *prospect, Candidate *best);

/* Returns the leader's candidate. */
static const Candidate *play(Contest *contest, Round *round) {
    for (Entrant *entrant = contest->entrants; entrant < contest->entrants + contest->entrant_count; entrant++) {
        for (size_t i = 0; i < entrant->prospect_count && keep_going(contest); i++) {
            round(contest, &entrant->prospects[i], &entrant->best);
        }
    }
    qsort(contest->entrants, contest->entrant_count, sizeof *contest->entrants, by_standing);
    return &contest->entrants->best;
}

static bool is_convincing(const Candidate *candidate) {
    return isfinite(candidate->score) && sense_is_convincing(&candidate->sense);
}

static const Candidate *play_names_and_shapes(Contest *contest) {
    const Candidate *leader = play(contest, try_names);
    const bool settled = is_convincing(leader) && !leader->doubtful &&
                         names_are_firm(&leader->hypothesis.wiring, contest->excerpt.capture);
    return settled || contest->names_only ? leader : play(contest, try_shapes);
}

static void try_best_again(Contest *contest, const Prospect *prospect, Candidate *best) {
    if (best->hypothesis.wiring.bus == prospect->given.bus && candidate_decodes(best)) {
        const Sense sense = bench_try(contest->search.bench, &best->hypothesis, contest->search.reach);
        best->score += sense.score - best->sense.score;
        best->sense = sense;
    }
}

/* The capture may open with a long run of pixels, with another device's traffic, or before a restart. */
static const Candidate *look_further(Contest *contest) {
    const Candidate *leader = &contest->entrants->best;
    const bool has_wiring = candidate_decodes(leader) && sense_is_clean(&leader->sense);
    if (!search_widen(&contest->search)) {
        return leader;
    }
    if (has_wiring) {
        return play(contest, try_best_again);
    }
    for (size_t i = 0; i < contest->entrant_count; i++) {
        contest->entrants[i].best = candidate_none();
    }
    return play_names_and_shapes(contest);
}

static bool may_be_scattered(const Contest *contest, const Candidate *leader) {
    const Shape *plainest = &contest->search.plainest;
    const bool is_serial = plainest->wiring.bus && !bus_is_parallel(plainest->wiring.bus->kind) &&
                           plainest->regularity > CLEARLY_SERIAL && candidate_is_plausible(leader);
    const bool is_named = leader->by_names && (sense_is_clean(&leader->sense) || leader->sense.setup >= MOST_OF_SETUP);
    return !is_serial && !is_named;
}

/* Each round costs more than the one before, and is played only while nothing convinces. */
void contest_find_wirings(Contest *contest) {
    contest->best_named = find_best_named(contest);
    const Candidate *leader = play_names_and_shapes(contest);
    if (!is_convincing(leader) && !contest->names_only) {
        leader = play(contest, try_mistakes);
    }
    if (!is_convincing(leader)) {
        leader = look_further(contest);
    }
    if (!is_convincing(leader) && !contest->names_only && may_be_scattered(contest, leader)) {
        play(contest, try_shuffles);
    }
}
