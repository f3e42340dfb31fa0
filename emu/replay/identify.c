/* From a contest to a choice: who won, how surely, and why. */
#include "emu/replay/identify.h"

#include "emu/replay/catalogue.h"
#include "emu/replay/contest.h"

#include <math.h>

#define HALF_OF_SETUP 0.5
#define LEAST_REGULARITY 0.5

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
        choice_doubt(choice, UNSURE_OF_PINS, "the traffic hardly tells %s from other choices", pins);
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

bool identify_wiring(Capture *capture, const ReplayOptions *options, const Module *module, WiringSearch search,
                     Choice *choice, Error *error) {
    Contest contest = {.modules = &module, .module_count = 1, .names_only = search == BUS_FROM_TRAFFIC};
    *choice = (Choice){0};
    *error->text = '\0';
    bool found = contest_open(&contest, capture, options, error);
    if (found) {
        contest_find_wirings(&contest);
        found = !read_failed(&contest, error) && candidate_is_plausible(&contest.entrants->best);
    }
    if (found) {
        const Candidate *best = &contest.entrants->best;
        take_wiring(choice, best, options);
        give_command_reasons(choice, best);
        if (choice->pins_guessed && !sense_is_clean(&best->sense) && best->sense.setup < HALF_OF_SETUP) {
            choice_doubt(choice, UNSURE_OF_PINS, "even the best wiring decodes poorly");
        }
    }
    contest_close(&contest);
    return found;
}

/* ---- The module ---- */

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

static bool is_undersampled(const Contest *contest, const Wiring *wiring) {
    const double one_sample = 1.5 * contest->excerpt.period; /* rounded times make it look a little longer */
    const Lanes strobe = excerpt_lane_of(&contest->excerpt, wiring, PIN_STROBE);
    const Event *events = contest->excerpt.events;
    size_t phases = 0;
    size_t single = 0;
    Time last_edge = TIME_NEVER;
    for (size_t i = 1; i < contest->search.activity.count; i++) {
        if ((events[i].levels ^ events[i - 1].levels) & strobe) {
            phases++;
            single += (double)(events[i].time - last_edge) < one_sample;
            last_edge = events[i].time;
        }
    }
    return single * 2 > phases;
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
    if (recognised->bus && is_undersampled(contest, recognised)) {
        APPEND(error->text, "\n  many phases of %s last a single sample, so bits may be missing: sample faster",
               bus_pin_name(recognised->bus, PIN_STROBE));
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
    choice_weigh(choice, contest);
    return true;
}

bool identify_module(Source *source, const ReplayOptions *options, const char *i2c_address, Choice *choice,
                     Error *error) {
    *choice = (Choice){0};
    Capture *capture = capture_open(source, &options->capture, error);
    if (!capture) {
        return false;
    }
    Catalogue catalogue;
    bool found = catalogue_load(&catalogue, i2c_address, error);
    if (found) {
        Contest contest = {.modules = catalogue.modules, .module_count = catalogue.count};
        found = contest_open(&contest, capture, options, error) && choose_module(&contest, options, choice, error);
        contest_close(&contest);
    }
    catalogue_free(&catalogue);
    capture_close(capture);
    return found;
}
