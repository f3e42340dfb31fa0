#include "emu/replay/mistakes.h"

#include "emu/replay/catalogue.h"
#include "emu/replay/contest.h"

#include <math.h>

/* Points by which a mend must beat the capture as it is. */
#define LEAST_GAIN 14.0
#define LEAST_GAIN_WITH_PICTURE 7.0
#define CERTAIN_GAIN 25.0
enum { FEWEST_TELLING_COMMANDS = 8, STORES_OF_A_PICTURE = 64, COMMANDS_PER_UNKNOWN = 12 };

static bool has_symptom(const Findings *findings) {
    static const FindingCode symptoms[] = {
        FINDING_NO_TRAFFIC,      FINDING_NEVER_SELECTED,    FINDING_SELECT_WIRING,     FINDING_ACCESS_IN_RESET,
        FINDING_STUCK_AT_READ,   FINDING_BUS_CONFLICT,      FINDING_NO_ACKNOWLEDGE,    FINDING_BAD_CONTROL_BYTE,
        FINDING_PARTIAL_BYTE,    FINDING_ADDRESS_MID_BYTE,  FINDING_NIBBLE_SLIP,       FINDING_UNKNOWN_COMMAND,
        FINDING_STRAY_DATA,      FINDING_MISSING_PARAMETER, FINDING_INVALID_PARAMETER, FINDING_DISPLAY_OFF,
        FINDING_NO_DRIVE_VOLTAGE};
    for (size_t i = 0; i < COUNT_OF(symptoms); i++) {
        if (findings->of[symptoms[i]].count) {
            return true;
        }
    }
    return false;
}

/* Some chips take any byte as a command, and so raise no finding. They just show no picture, or see no start-up. */
static bool looks_unwell(const Replay *replay, const Report *report) {
    const MachineView *view = &report->view;
    return has_symptom(&report->findings) || !view->decoding->saw_start || !report->drive.on ||
           view->decoding->updates.stores < view->decoding->known_commands || motionless_pins(replay, report);
}

/* Missing edges imitate mistakes: a slow analyzer may put the data nearer to the wrong clock edge. */
static bool is_unreliable(const Report *report) {
    const Finding *findings = report->findings.of;
    return report->view.conditions->timing_only || findings[FINDING_UNDERSAMPLED].count ||
           findings[FINDING_CAPTURE_GAP].count;
}

static bool gains_enough(const Inquiry *inquiry, const Mend *mend) {
    const bool brings_picture = !inquiry->sense.stores && mend->sense.stores >= STORES_OF_A_PICTURE;
    const double least_gain = brings_picture ? LEAST_GAIN_WITH_PICTURE : LEAST_GAIN;
    return mend->code != FINDING_COUNT && mend->sense.score >= inquiry->sense.score + least_gain;
}

/* The same channels on another module's bus, if it has the pins for them. */
static bool rewire_for(const Module *module, const Wiring *wiring, Wiring *other) {
    const BusSpec *bus = &module->buses[wiring->bus->kind];
    *other = (Wiring){.bus = bus};
    for (Pins pins = wiring->wired & bus->all & (PIN_TRAFFIC | PIN_RESET); pins; pins &= pins - 1) {
        wiring_connect(other, lowest_of(pins), wiring->channel[lowest_bit(pins)], wiring->inverted & lowest_of(pins));
    }
    wiring_tie_rest(other);
    return bus->present && !wiring_missing(other);
}

/* The other module that makes the most sense of the picture, among those whose chip knows every command. */
static Mend best_controller(Inquiry *inquiry, const Catalogue *catalogue) {
    Mend best = {.code = FINDING_COUNT};
    double best_score = -INFINITY;
    for (size_t i = 0; i < catalogue->count; i++) {
        Mend other = {.code = FINDING_WRONG_CONTROLLER, .hypothesis.module = catalogue->modules[i]};
        if (other.hypothesis.module->chip == inquiry->base.module->chip ||
            !rewire_for(other.hypothesis.module, &inquiry->base.wiring, &other.hypothesis.wiring)) {
            continue;
        }
        other.sense = bench_try(inquiry->bench, &other.hypothesis, inquiry->reach);
        if (!sense_is_convincing(&other.sense) || !gains_enough(inquiry, &other)) {
            continue;
        }
        const Sense whole = bench_try(inquiry->bench, &other.hypothesis, reach_picture());
        const GlassFit fit = glass_fit(inquiry->bench);
        const double score = whole.score + fit.score - PER_UNLIKE * fit.unlike;
        if (whole.lit && whole.unknown <= whole.known / COMMANDS_PER_UNKNOWN && score > best_score) {
            best_score = score;
            best = other;
        }
    }
    return best;
}

/* Relatives get by on each other's drivers, so it is an error only if the named chip shows little of the picture. */
static bool report_other_controller(Inquiry *inquiry) {
    Catalogue catalogue;
    Error ignored;
    Mend mend = {.code = FINDING_COUNT};
    if (catalogue_load(&catalogue, NULL, &ignored)) {
        mend = best_controller(inquiry, &catalogue);
    }
    if (mend.code != FINDING_COUNT) {
        const bool works = inquiry->sense.lit && inquiry->sense.stores * 2 >= mend.sense.stores;
        const bool certain = !works && mend.sense.score >= inquiry->sense.score + CERTAIN_GAIN;
        report_mend(inquiry, &mend, certain ? SEVERITY_ERROR : SEVERITY_WARNING);
    }
    catalogue_free(&catalogue);
    return mend.code != FINDING_COUNT;
}

/* On a chip that takes any byte, some exchange of two data lines would explain any failed start-up. And an address
 * pin that never moves is no data line either. */
static Pins crossable_pins(const Inquiry *inquiry) {
    const Pins all = PIN_TRAFFIC | PIN_RESET;
    const bool refuses_bytes = inquiry->sense.unknown + inquiry->sense.faulty > 1;
    const bool has_other_cause = inquiry->report->findings.of[FINDING_BUS_WIDTH].count ||
                                 motionless_pins(inquiry->replay, inquiry->report) & PIN_ADDRESS;
    if (bus_is_parallel(inquiry->base.wiring.bus->kind) && (!refuses_bytes || has_other_cause)) {
        return all & ~PIN_DATA;
    }
    return all;
}

static void inquire(Inquiry *inquiry) {
    inquiry->reach = reach_quick();
    inquiry->sense = bench_try(inquiry->bench, &inquiry->base, inquiry->reach);
    /* The opening may hold only pixels. */
    if (inquiry->bench->tally.commands < FEWEST_TELLING_COMMANDS) {
        inquiry->reach = reach_wide();
        inquiry->sense = bench_try(inquiry->bench, &inquiry->base, inquiry->reach);
    }
    const bool is_well = sense_is_convincing(&inquiry->sense) && inquiry->sense.lit && inquiry->sense.stores;
    if (!is_well) {
        const Mend mend = mend_best(inquiry->bench, &inquiry->base, inquiry->reach, crossable_pins(inquiry));
        if (gains_enough(inquiry, &mend)) {
            report_mend(inquiry, &mend, SEVERITY_ERROR);
            return;
        }
    }
    if (!is_well && !inquiry->replay->choice.module_chosen && report_other_controller(inquiry)) {
        return;
    }
    report_stuck_pin(inquiry);
}

void mistakes_find(Replay *replay, Report *report) {
    const bool is_explained = report->findings.of[FINDING_SHORTED_PINS].count;
    if (replay->earlier || is_unreliable(report) || is_explained || !looks_unwell(replay, report)) {
        return;
    }
    Excerpt excerpt;
    Error ignored;
    if (excerpt_open(&excerpt, replay->capture, &replay->options, &ignored)) {
        excerpt_include(&excerpt, &replay->wiring);
        Inquiry inquiry = {.replay = replay,
                           .report = report,
                           .bench = bench_create(&excerpt),
                           .base = {.module = &replay->panel->module, .wiring = replay->wiring}};
        if (inquiry.bench) {
            inquire(&inquiry);
        }
        bench_free(inquiry.bench);
    }
    excerpt_close(&excerpt);
}
