/* How sure a choice is, and who came close. */
#include "emu/replay/contest.h"

#include <stdio.h>
#include <string.h>

/* Points by which the winner must lead. */
#define SURE_OF_CHIP 4.0
#define SURE_OF_GLASS 0.7
#define RUNNER_UP_RANGE 10.0

#define MOST_MISDIRECTED 0.05
#define NEARLY_ALL_OF_SETUP 0.75
#define MOST_SPILL 0.02
#define MOST_TEXT_SPILL 0.15
#define BEYOND_ANY_SHUFFLE 45.0
enum { MOST_RUNNERS_UP = 4, COMMANDS_FOR_ONE_FOREIGN = 10 };

static const Module *module_of(const Finalist *finalist) {
    return finalist->candidate.hypothesis.module;
}

void choice_doubt(Choice *choice, Unsureness level, const char *format, ...) {
    if (level > choice->doubt) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(choice->why_unsure, sizeof choice->why_unsure, format, arguments);
        va_end(arguments);
        choice->doubt = level;
    }
}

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
        if (module->chip != module_of(winner)->chip && lead < SURE_OF_CHIP) {
            choice_doubt(choice, UNSURE_OF_CHIP, "the commands suit the %s about as well", module->chip->name);
        } else if (same_chips(module, module_of(winner)) && !winner->fit.has_a_picture) {
            choice_doubt(choice, UNSURE_OF_GLASS, "no picture was written to tell the glass by");
        } else if (lead < SURE_OF_GLASS && !is_for_text(module)) {
            choice_doubt(choice, UNSURE_OF_GLASS, "the picture suits %s about as well", module->id);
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
        if (knows_more && module->chip != module_of(contest->finalists)->chip) {
            choice_doubt(choice, UNSURE_OF_CHIP, "the commands suit the %s better, though the picture does not",
                         module->chip->name);
            if (!strstr(choice->runners_up, module->id)) {
                text_list(choice->runners_up, sizeof choice->runners_up, module->id);
            }
        }
    }
}

/* The real chip may be one that the catalogue lacks, so beating the others is not enough. Broken firmware sends too few
 * parameters or wrong ones, while a relative's driver sends other commands, or more parameters. */
static void weigh_chip(const Contest *contest, Choice *choice) {
    const Hypothesis *hypothesis = &contest->finalists->candidate.hypothesis;
    const Sense *sense = &contest->finalists->candidate.sense;
    const char *chip = hypothesis->module->chip->name;
    const uint32_t foreign = sense->unknown + sense->overfed;
    const bool works = sense->lit && !sense->dropped && !sense->overfed;
    const bool is_scattered = choice->pins_guessed && bus_is_parallel(choice->bus) &&
                              !data_lines_are_adjacent(&contest->excerpt, &hypothesis->wiring);
    if (hypothesis->late && sense->setup < NEARLY_ALL_OF_SETUP) {
        choice_doubt(choice, UNSURE_OF_CHIP, "the capture lacks the start-up, which is what tells controllers apart");
    }
    if (foreign > (works && sense->known >= COMMANDS_FOR_ONE_FOREIGN)) {
        choice_doubt(choice, UNSURE_OF_CHIP,
                     "the %s lacks %u of the commands, or takes them otherwise, so this may be a relative", chip,
                     foreign);
    }
    if (sense->unpowered && !hypothesis->late) {
        choice_doubt(choice, UNSURE_OF_CHIP,
                     "the supply for the glass is never started, which some relatives do not need");
    }
    if (!sense_is_clean(sense)) {
        choice_doubt(choice, UNSURE_OF_CHIP, "part of the traffic makes no sense to the %s", chip);
    }
    if (!sense_is_convincing(sense)) {
        choice_doubt(choice, UNSURE_OF_CHIP, "too little of the %s's usual start-up was seen", chip);
    }
    if (is_scattered && sense->score < BEYOND_ANY_SHUFFLE) {
        choice_doubt(choice, UNSURE_OF_CHIP,
                     "with its data lines in any order, other traffic could make as much sense");
    }
    if (hypothesis->backpack.address) {
        choice_doubt(choice, UNSURE_OF_PINS, "the driver is for another I2C backpack than this module's");
    }
}

/* So may the real glass. */
static void weigh_glass(const Finalist *winner, Choice *choice) {
    const Module *module = module_of(winner);
    const Sense *sense = &winner->candidate.sense;
    /* A chip with a character ROM keeps glyphs and further pages in the same RAM. */
    const double most_spill = module->chip->character ? MOST_TEXT_SPILL : MOST_SPILL;
    if (module->chip_count > 1 && sense->unselected + sense->shared_ink > MOST_MISDIRECTED) {
        choice_doubt(choice, UNSURE_OF_GLASS,
                     "part of the picture goes to none of its chips or to all, so there may be more");
    }
    if (is_for_text(module)) {
        return;
    }
    if (winner->fit.ink_spilled > most_spill) {
        choice_doubt(choice, UNSURE_OF_GLASS, "%.0f%% of the picture lies beside this glass",
                     100 * winner->fit.ink_spilled);
    }
    if (!winner->fit.all_driven) {
        choice_doubt(choice, UNSURE_OF_GLASS, "the firmware sets up a smaller display than this one");
    }
}

void choice_weigh(Choice *choice, const Contest *contest) {
    weigh_chip(contest, choice);
    weigh_glass(contest->finalists, choice);
    weigh_rivals(contest, choice);
    weigh_losers(contest, choice);
}
