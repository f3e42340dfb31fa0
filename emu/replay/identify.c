/* From a contest to a choice: who won, how surely, and why. */
#include "emu/replay/identify.h"

#include "emu/replay/catalogue.h"
#include "emu/replay/contest.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Points by which the winner must lead. */
#define SURE_OF_CHIP 4.0
#define SURE_OF_GLASS 0.7
#define RUNNER_UP_RANGE 10.0
#define LEAST_REGULARITY 0.5
#define MOST_MISDIRECTED 0.05
#define MOST_SPILL 0.15
enum { MOST_RUNNERS_UP = 4, COMMANDS_PER_UNKNOWN = 10 };

static const Module *module_of(const Finalist *finalist) {
    return finalist->candidate.hypothesis.module;
}

static void doubt(Choice *choice, Unsureness level, const char *format, ...) PRINTF_LIKE(3, 4);
static void doubt(Choice *choice, Unsureness level, const char *format, ...) {
    if (level > choice->doubt) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(choice->why_unsure, sizeof choice->why_unsure, format, arguments);
        va_end(arguments);
        choice->doubt = level;
    }
}

/* ---- The wiring ---- */

static void take_wiring(Choice *choice, const Candidate *candidate, const ReplayOptions *options) {
    const BusSpec *bus = candidate->hypothesis.wiring.bus;
    const Wiring *wiring = candidate->mended ? &candidate->as_found : &candidate->hypothesis.wiring;
    choice->bus = bus->kind;
    choice->bus_chosen = !options->bus;
    choice->pins_guessed = !candidate->by_names && wiring->wired & ~wiring->chosen & PIN_TRAFFIC;
    choice->wiring = *wiring;
    choice->wiring.bus = NULL;
    COPY(choice->module, candidate->hypothesis.module->id);
    APPEND(choice->reasons, "the pins are %s",
           choice->pins_guessed ? "worked out from the signals" : "as the channels are named");
    char pins[120] = "";
    for (Pins doubtful = candidate->doubtful & bus->all; doubtful; doubtful &= doubtful - 1) {
        text_list(pins, sizeof pins, bus_pin_name(bus, doubtful));
    }
    if (*pins) {
        doubt(choice, UNSURE_OF_PINS, "the traffic hardly tells %s from other choices", pins);
    }
}

static void give_command_reasons(Choice *choice, const Candidate *candidate) {
    const Sense *sense = &candidate->sense;
    APPEND(choice->reasons, "; %u different commands of the %s", sense->known,
           candidate->hypothesis.module->chip->name);
    if (sense->unknown) {
        APPEND(choice->reasons, ", and %u that it lacks", sense->unknown);
    } else {
        APPEND(choice->reasons, ", and none that it lacks");
    }
    if (sense->lit) {
        APPEND(choice->reasons, "; they switch its display on");
    }
}

static bool read_failed(const Contest *contest, Error *error) {
    if (capture_failed(contest->excerpt.capture)) {
        *error = contest->excerpt.capture->error;
    }
    return capture_failed(contest->excerpt.capture);
}

bool identify_wiring(Source *source, const ReplayOptions *options, const Module *module, WiringSearch search,
                     Choice *choice, Error *error) {
    Contest contest = {.modules = &module, .module_count = 1, .names_only = search == BUS_FROM_TRAFFIC};
    *choice = (Choice){0};
    *error->text = '\0';
    bool found = contest_open(&contest, source, options, error);
    if (found) {
        contest_find_wirings(&contest);
        found = !read_failed(&contest, error) && candidate_is_plausible(&contest.entrants->best);
    }
    if (found) {
        const Candidate *best = &contest.entrants->best;
        take_wiring(choice, best, options);
        give_command_reasons(choice, best);
        if (choice->pins_guessed && !sense_is_clean(&best->sense) && best->sense.setup < 0.5) {
            doubt(choice, UNSURE_OF_PINS, "even the best wiring decodes poorly");
        }
    }
    contest_close(&contest);
    return found;
}

/* ---- The module ---- */

static bool same_glass(const GlassSpec *a, const GlassSpec *b) {
    return a->width == b->width && a->height == b->height && a->patches->segment == b->patches->segment &&
           a->patches->common == b->patches->common && a->optics.inverted == b->optics.inverted &&
           a->optics.swap_red_blue == b->optics.swap_red_blue;
}

/* Modules that differ only in their limits, which no traffic tells apart. */
static bool are_twins(const Module *a, const Module *b) {
    return same_chips(a, b) && same_glass(&a->glass, &b->glass);
}

static bool repeats_a_twin(const Contest *contest, const Finalist *finalist) {
    for (const Finalist *earlier = contest->finalists; earlier < finalist; earlier++) {
        if (are_twins(module_of(earlier), module_of(finalist))) {
            return true;
        }
    }
    return false;
}

/* A short text fits every size of character display, and the verdict is the same on each. */
static bool is_for_text(const Module *module) {
    return module->glass.look.cell_columns > 0;
}

static void weigh_rivals(const Contest *contest, Choice *choice) {
    const Finalist *winner = contest->finalists;
    uint32_t listed = 0;
    for (const Finalist *rival = winner + 1; rival < winner + contest->finalist_count; rival++) {
        const Module *module = module_of(rival);
        const double lead = winner->score - rival->score;
        if (are_twins(module, module_of(winner))) {
            APPEND(choice->reasons, "; %s has the same glass, and other limits", module->id);
        }
        if (repeats_a_twin(contest, rival)) {
            continue;
        }
        if (!same_chips(module, module_of(winner)) && lead < SURE_OF_CHIP) {
            doubt(choice, UNSURE_OF_CHIP, "the commands suit the %s about as well", module->chip->name);
        } else if (same_chips(module, module_of(winner)) && !winner->fit.has_a_picture) {
            doubt(choice, UNSURE_OF_GLASS, "no picture was written to tell the glass by");
        } else if (lead < SURE_OF_GLASS && !is_for_text(module)) {
            doubt(choice, UNSURE_OF_GLASS, "the picture suits %s about as well", module->id);
        }
        if (lead < RUNNER_UP_RANGE && listed++ < MOST_RUNNERS_UP) {
            text_list(choice->runners_up, sizeof choice->runners_up, module->id);
        }
    }
}

/* A chip that lost on its picture may still be the real one, under firmware that misplaces the picture. */
static void weigh_losers(const Contest *contest, Choice *choice) {
    const Sense *won = &contest->finalists->candidate.sense;
    for (const Entrant *entrant = contest->entrants; entrant < contest->entrants + contest->entrant_count; entrant++) {
        const Sense *sense = &entrant->best.sense;
        const Module *module = entrant->prospects->module;
        const bool knows_more = sense->unknown < won->unknown && sense->known >= won->known && sense->lit;
        if (knows_more && !same_chips(module, module_of(contest->finalists))) {
            doubt(choice, UNSURE_OF_CHIP, "the commands suit the %s better, though the picture does not",
                  module->chip->name);
            if (!strstr(choice->runners_up, module->id)) {
                text_list(choice->runners_up, sizeof choice->runners_up, module->id);
            }
        }
    }
}

/* The real chip may be one that the catalogue lacks, so beating the others is not enough. */
static void weigh_winner(const Finalist *winner, Choice *choice) {
    const Sense *sense = &winner->candidate.sense;
    const char *chip = module_of(winner)->chip->name;
    if (winner->candidate.hypothesis.late) {
        doubt(choice, UNSURE_OF_CHIP, "the capture lacks the start-up, which is what tells controllers apart");
    }
    if (sense->unknown * COMMANDS_PER_UNKNOWN > sense->known || (sense->unknown && !sense->lit)) {
        doubt(choice, UNSURE_OF_CHIP, "the %s lacks %u of the commands, so this may be a relative", chip,
              sense->unknown);
    }
    if (!sense_is_clean(sense)) {
        doubt(choice, UNSURE_OF_CHIP, "part of the traffic makes no sense to the %s", chip);
    }
    if (!sense_is_convincing(sense)) {
        doubt(choice, UNSURE_OF_CHIP, "too little of the %s's usual start-up was seen", chip);
    }
    if (winner->candidate.hypothesis.backpack.address) {
        doubt(choice, UNSURE_OF_PINS, "the driver is for another I2C backpack than this module's");
    }
    if (module_of(winner)->chip_count > 1 && sense->unselected + sense->shared_ink > MOST_MISDIRECTED) {
        doubt(choice, UNSURE_OF_GLASS, "part of the picture goes to none of its chips or to all, so there may be more");
    }
    if (winner->fit.ink_spilled > MOST_SPILL && !is_for_text(module_of(winner))) {
        doubt(choice, UNSURE_OF_GLASS, "%.0f%% of the picture lies beside this glass", 100 * winner->fit.ink_spilled);
    }
}

static void give_glass_reasons(const Finalist *winner, Choice *choice) {
    const GlassFit *fit = &winner->fit;
    if (!fit->has_a_picture) {
        return;
    }
    APPEND(choice->reasons, "; the picture covers %.0f%% of the glass", floor(100 * fit->covered));
    if (fit->spilled == 0) {
        APPEND(choice->reasons, ", with nothing beside it");
    }
}

static bool explain_no_fit(const Contest *contest, const char *name, Error *error) {
    const Shape *plainest = &contest->search.plainest;
    const Candidate *nearest = &contest->entrants->best;
    const Capture *capture = contest->excerpt.capture;
    char text[900];
    const Wiring *recognised = &contest->best_named;
    if (plainest->regularity >= LEAST_REGULARITY && bit_count(plainest->wiring.wired) > bit_count(recognised->wired)) {
        recognised = &plainest->wiring;
    }
    if (recognised->bus) {
        wiring_arguments(recognised, capture, text, sizeof text);
        error_set(error, "%s: the traffic fits no built-in module\n  the signals look like: %s", name, text);
    } else {
        capture_channel_list(capture, text, sizeof text);
        error_set(error, "%s: found no display bus in the signals\n  the capture has: %s", name, text);
    }
    if (isfinite(nearest->score) && nearest->sense.known > MAX(nearest->sense.unknown, 2)) {
        const Module *module = nearest->hypothesis.module;
        APPEND(error->text, "\n  the nearest family is the %s's (%s on %s): it knows %u of the commands, and lacks %u",
               module->chip->name, module->id, bus_name(nearest->hypothesis.wiring.bus->kind), nearest->sense.known,
               nearest->sense.unknown);
    }
    APPEND(error->text, "\n  name the display with --module ID; 'panelscope modules' lists them");
    return false;
}

static bool choose_module(Contest *contest, const ReplayOptions *options, Choice *choice, Error *error) {
    contest_find_wirings(contest);
    if (candidate_is_plausible(&contest->entrants->best)) {
        contest_fit_glasses(contest);
    }
    if (read_failed(contest, error)) {
        return false;
    }
    if (contest->finalist_count == 0) {
        return explain_no_fit(contest, contest->excerpt.capture->source->name, error);
    }
    const Finalist *winner = contest->finalists;
    choice->module_chosen = true;
    take_wiring(choice, &winner->candidate, options);
    give_command_reasons(choice, &winner->candidate);
    give_glass_reasons(winner, choice);
    weigh_winner(winner, choice);
    weigh_rivals(contest, choice);
    weigh_losers(contest, choice);
    return true;
}

bool identify_module(Source *source, const ReplayOptions *options, const char *i2c_address, Choice *choice,
                     Error *error) {
    Catalogue catalogue;
    *choice = (Choice){0};
    bool found = catalogue_load(&catalogue, i2c_address, error);
    if (found) {
        Contest contest = {.modules = catalogue.modules, .module_count = catalogue.count};
        found = contest_open(&contest, source, options, error) && choose_module(&contest, options, choice, error);
        contest_close(&contest);
    }
    catalogue_free(&catalogue);
    return found;
}
