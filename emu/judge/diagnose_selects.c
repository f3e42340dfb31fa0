/* Traffic that did not reach the chips that it was meant for. */
#include "emu/judge/report.h"

enum { ENOUGH_ACCESSES = 64, ENOUGH_IN_RESET = 8, ENOUGH_TURNS = 2, ENOUGH_RESTS = 4 };

/* An I2C module has been reached once it is called, even if nothing follows. */
static uint64_t accesses_of(const Report *report, uint32_t chip) {
    return machine_chip_record(report->machine, chip)->accesses + report->view.signals->addressed;
}

/* Transfers that some other device answers are that device's business. */
static void report_unaddressed(Report *report) {
    const Signals *signals = report->view.signals;
    char called[160] = "";
    for (uint32_t address = 0; address < I2C_ADDRESSES; address++) {
        if (signals->called[address]) {
            APPEND(called, "%s%02Xh", *called ? ", " : "", address);
        }
    }
    const bool certain = signals->unanswered == signals->unselected && !report->policy.stopped_early;
    findings_add(
        &report->findings, FINDING_NEVER_SELECTED, certain ? SEVERITY_ERROR : SEVERITY_WARNING, report->view.start,
        "the transfers go to %s, %sbut the module answers at %02Xh; if its address is another, give --i2c-address",
        called, signals->unanswered == signals->unselected ? "where nobody answers, " : "", signals->address);
}

/* The bus may be shared, and the firmware may not have come to this chip yet. */
static bool is_certainly_neglected(const Report *report, uint64_t taken) {
    const MachineView *view = &report->view;
    const uint64_t unselected = view->signals->unselected;
    if (report->policy.stopped_early) {
        return false;
    }
    if (taken) {
        const bool had_its_turn = unselected >= ENOUGH_ACCESSES || report_ends_at_rest(report);
        return taken >= ENOUGH_ACCESSES && view->decoding->saw_start && had_its_turn;
    }
    /* On a serial bus only a display's traffic moves data/command. */
    if (view->bus->all & PIN_ADDRESS && !bus_is_parallel(view->bus->kind) &&
        view->signals->unselected_turns >= ENOUGH_TURNS) {
        return true;
    }
    return view->decoding->saw_reset && (unselected >= ENOUGH_ACCESSES || report_ends_at_rest(report));
}

static void report_unselected(Report *report, uint32_t chip, uint64_t taken) {
    const MachineView *view = &report->view;
    const Pins select = pin_select(chip);
    const Label traffic = count_label(taken + view->signals->unselected);
    const Severity severity = is_certainly_neglected(report, taken) ? SEVERITY_ERROR : SEVERITY_WARNING;
    if (view->bus->selects_are_coded) {
        findings_add(&report->findings, FINDING_NEVER_SELECTED, severity, view->start,
                     "the selects chose chip %u for none of %s accesses", chip + 1, traffic.text);
        return;
    }
    findings_add(&report->findings, FINDING_NEVER_SELECTED, severity, view->start,
                 "%s, which selects when %s, was inactive for all %s accesses", bus_pin_name(view->bus, select),
                 view->bus->active_low & select ? "low" : "high", traffic.text);
}

static void check_each_is_reached(Report *report, uint64_t taken) {
    const MachineView *view = &report->view;
    for (uint32_t chip = 0; chip < view->module->chip_count && taken + view->signals->unselected; chip++) {
        const Pins uncaptured = view->conditions->assumed & pin_select(chip);
        if (accesses_of(report, chip)) {
            continue;
        }
        if (bus_traits(view->bus->kind)->has_addresses) {
            report_unaddressed(report);
        } else if (!uncaptured) {
            report_unselected(report, chip, taken);
        } else if (view->signals->unselected) {
            findings_add(&report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, view->start,
                         "%s accesses reached no chip, and may be for the one whose %s has no channel",
                         count_label(view->signals->unselected).text, bus_pin_name(view->bus, uncaptured));
        }
    }
}

static void check_select_wiring(Report *report) {
    const MachineView *view = &report->view;
    const Signals *signals = view->signals;
    if (view->module->chip_count < 2 || view->bus->selects_are_coded ||
        accesses_of(report, 0) + accesses_of(report, 1) < ENOUGH_ACCESSES) {
        return;
    }
    const uint32_t busier = accesses_of(report, 1) > accesses_of(report, 0);
    const uint64_t fewer = accesses_of(report, !busier);
    const bool rests_all_selected = (view->pins & PIN_SELECTS) == (view->bus->all & PIN_SELECTS);
    const bool never_moves = view->conditions->wired & ~signals->moved_selects & pin_select(busier);
    if (signals->all_selected_idle >= ENOUGH_RESTS && signals->all_selected_strobes == 0 && rests_all_selected) {
        findings_add(
            &report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, view->start,
            "all selects are active between accesses and never during one, as from a driver for the other polarity");
    } else if (never_moves && signals->all_selected_idle >= ENOUGH_TURNS && fewer >= ENOUGH_ACCESSES &&
               accesses_of(report, busier) > fewer * 3 / 2) {
        findings_add(&report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, view->start,
                     "%s was active for every access, also those meant for the other chip",
                     bus_pin_name(view->bus, pin_select(busier)));
    }
}

/* A few accesses in reset are ports starting up, and the capture may end before the firmware begins. */
static void check_held_in_reset(Report *report, uint64_t taken) {
    Finding *in_reset = &report->findings.of[FINDING_ACCESS_IN_RESET];
    const bool all = taken + report->view.signals->unselected == 0;
    if (in_reset->count >= ENOUGH_IN_RESET && all && !report->policy.stopped_early) {
        in_reset->severity = SEVERITY_ERROR;
        APPEND(in_reset->message, ", and so did all the others");
    }
}

void diagnose_selects(Report *report) {
    uint64_t taken = 0;
    for (uint32_t chip = 0; chip < report->view.module->chip_count; chip++) {
        taken += accesses_of(report, chip);
    }
    check_each_is_reached(report, taken);
    check_select_wiring(report);
    check_held_in_reset(report, taken);
}
