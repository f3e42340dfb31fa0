/* A line that never moves. What it would have carried is lost, so no trial can mend it; and a short or late capture
 * leaves lines at rest innocently. It takes more evidence than the stillness. */
#include "emu/replay/mistakes.h"

#include "emu/chip/describe.h"

enum {
    TOP_LINE = 0x80,
    MOST_STILL_LINES = 2, /* with more, the capture is just short */
    FEWEST_WRITES = 12,
    WRITES_OF_A_PICTURE = 256,
    VALUES_BEYOND_CHANCE = 24, /* different bytes that would hardly all share a bit */
    OPENING_COMMANDS = 64
};
#define MOST_OF_SETUP 0.6
#define HEAVY_TROUBLE 0.2

static uint64_t writes_of(const Traffic *traffic) {
    return traffic->accesses[ACCESS_COMMAND] + traffic->accesses[ACCESS_WRITE];
}

Pins motionless_pins(const Replay *replay, const Report *report) {
    const Traffic *traffic = report->view.traffic;
    Pins still = 0;
    if (bus_is_parallel(replay->wiring.bus->kind)) {
        still = PIN_DATA & ~(Pins)(traffic->ones & traffic->zeros);
    }
    if (!traffic->accesses[ACCESS_COMMAND] || !traffic->accesses[ACCESS_WRITE]) {
        still |= PIN_ADDRESS;
    }
    return writes_of(traffic) >= FEWEST_WRITES ? still & replay->wiring.wired : 0;
}

static void add_finding(const Inquiry *inquiry, Pins pin, bool active, Severity severity, const char *effect) {
    const BusSpec *bus = inquiry->base.wiring.bus;
    const MachineView *view = &inquiry->report->view;
    const bool high = active != ((bus->active_low & pin) != 0);
    findings_add(&inquiry->report->findings, FINDING_STUCK_PIN, severity, view->traffic->first_access,
                 "%s stays %s for all %s writes, %s; have the firmware drive that pin, as an output, and check its "
                 "wire and its probe",
                 bus_pin_name(bus, pin), high ? "high" : "low", count_label(writes_of(view->traffic)).text, effect);
}

/* Whether the first bytes, taken as commands, hold the usual start-up. */
static bool opens_with_setup(Inquiry *inquiry) {
    Hypothesis commands = inquiry->base;
    commands.wiring.inverted ^= inquiry->report->view.traffic->accesses[ACCESS_COMMAND] ? 0 : PIN_ADDRESS;
    const Reach opening = {.events = reach_quick().events, .commands = OPENING_COMMANDS, .screens = 1};
    bench_try(inquiry->bench, &commands, opening);
    return inquiry->bench->machine && setup_opcodes_sent(&inquiry->bench->tally, commands.module) >= MOST_OF_SETUP;
}

static bool report_stuck_address(Inquiry *inquiry) {
    const MachineView *view = &inquiry->report->view;
    const bool all_data = !view->traffic->accesses[ACCESS_COMMAND];
    const Sense *sense = &inquiry->sense;
    if (!all_data) {
        /* Commands alone are fine, as long as they make sense. */
        if (sense_is_clean(sense) && sense->trouble < HEAVY_TROUBLE) {
            return false;
        }
        const bool certain =
            sense->trouble >= HEAVY_TROUBLE && (view->decoding->saw_reset || opens_with_setup(inquiry));
        /* A driver that comes from a chip whose parameters are commands looks the same. */
        const bool lost_parameters = view->module->chip->parameter_style != PARAMETERS_AS_COMMANDS &&
                                     inquiry->report->findings.of[FINDING_MISSING_PARAMETER].count;
        add_finding(inquiry, PIN_ADDRESS, false, certain ? SEVERITY_ERROR : SEVERITY_WARNING,
                    lost_parameters ? "so parameters and pixels, which must both go as data, arrive as commands"
                                    : "so the picture arrives as commands");
        return true;
    }
    /* Data alone is what a late capture of a long picture holds. */
    const bool hides_setup = opens_with_setup(inquiry);
    const bool lacks_setup = view->decoding->saw_reset && writes_of(view->traffic) >= WRITES_OF_A_PICTURE;
    if (!hides_setup && !lacks_setup) {
        return false;
    }
    const bool certain = hides_setup && view->decoding->saw_reset;
    add_finding(inquiry, PIN_ADDRESS, true, certain ? SEVERITY_ERROR : SEVERITY_WARNING,
                "so the commands arrive as data");
    return true;
}

/* The lines that the usual start-up must bring to a level. */
static Pins lines_of_setup(const Module *module, bool high) {
    Pins lines = 0;
    for (const SetupByte *byte = module->setup; byte < module->setup + module->setup_count; byte++) {
        lines |= high ? byte->value : (uint8_t)~byte->value;
    }
    return lines;
}

static bool report_stuck_line(Inquiry *inquiry, Pins still) {
    const MachineView *view = &inquiry->report->view;
    const Module *module = view->module;
    const Sense *sense = &inquiry->sense;
    const Pins high = still & view->traffic->ones;
    const Pins needed = (high & lines_of_setup(module, false)) | (still & ~high & lines_of_setup(module, true));
    Pins telling = still;
    if (module->chip->character) {
        telling &= ~(Pins)TOP_LINE; /* text keeps it low */
    }
    const bool is_garbled = sense->unknown || sense->faulty;
    const bool saw_start = view->decoding->saw_start;
    const bool is_well = sense_is_convincing(sense) && sense->lit;
    /* The commands that move the line may come after a short capture. */
    const bool is_cut_short = report_ends_busy(inquiry->report) && writes_of(view->traffic) < WRITES_OF_A_PICTURE;
    const bool start_failed = !is_well && (is_garbled || (saw_start && !is_cut_short));
    const bool spoils_start = needed && start_failed && bit_count(still) <= MOST_STILL_LINES;
    const bool beyond_chance = telling && sense->values >= VALUES_BEYOND_CHANCE && (is_garbled || saw_start || needed);
    if (!view->traffic->accesses[ACCESS_COMMAND] || (!spoils_start && !beyond_chance)) {
        return false;
    }
    const Pins pin = lowest_of(needed ? needed : telling);
    const Severity severity = beyond_chance && is_garbled ? SEVERITY_ERROR : SEVERITY_WARNING;
    add_finding(inquiry, pin, high & pin, severity, "which spoils commands and data");
    return true;
}

bool report_stuck_pin(Inquiry *inquiry) {
    const Pins still = motionless_pins(inquiry->replay, inquiry->report);
    return (still & PIN_ADDRESS && report_stuck_address(inquiry)) ||
           (still & PIN_DATA && report_stuck_line(inquiry, still & PIN_DATA));
}
