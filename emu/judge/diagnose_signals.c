/* Faults of the capture and of the wiring, which show only in the run as a whole. */
#include "emu/judge/report.h"

#include <math.h>
#include <stdio.h>

enum { RUNT_BUCKETS = 16, ENOUGH_ACCESSES = 64 };

static void check_sampling(Report *report) {
    const MachineView *view = &report->view;
    const Pulses *pulses = &view->signals->pulses;
    const double period = view->conditions->sampling.period;
    /* A few such pulses among many long ones are ringing instead. */
    const bool common = pulses->single_samples * 50 >= pulses->count || period > PULSE_BUCKETS * NANOSECOND;
    if (pulses->single_samples && common) {
        findings_add(&report->findings, FINDING_UNDERSAMPLED, SEVERITY_WARNING, pulses->first_single,
                     "%s of %s phases of %s last a single sample of %s, so shorter ones may be missing",
                     count_label(pulses->single_samples).text, count_label(pulses->count).text,
                     bus_pin_name(view->bus, PIN_STROBE), duration_label(llround(period)).text);
        report->findings.of[FINDING_UNDERSAMPLED].count = pulses->single_samples;
    }
}

/* A runt is under a quarter of the median phase, and ringing has some that are a few nanoseconds or one sample long. */
static void check_ringing(Report *report) {
    const MachineView *view = &report->view;
    const Pulses *pulses = &view->signals->pulses;
    uint32_t median = 0;
    for (uint64_t seen = 0; median < PULSE_BUCKETS && (seen += pulses->short_ones[median]) * 2 < pulses->count;) {
        median++;
    }
    uint64_t runts = 0;
    uint32_t shortest = 0;
    uint32_t longest = 0;
    for (uint32_t bucket = 0; bucket < (median == PULSE_BUCKETS ? median : median / 4); bucket++) {
        if (pulses->short_ones[bucket] && (bucket < RUNT_BUCKETS * 2 || !runts)) {
            shortest = runts ? shortest : bucket;
            longest = bucket;
            runts += pulses->short_ones[bucket];
        }
    }
    const double one_sample = view->conditions->sampling.period * 1.5 / (1 << PULSE_BUCKET_SHIFT);
    if (runts && (shortest < RUNT_BUCKETS || shortest < one_sample) &&
        !report->findings.of[FINDING_UNDERSAMPLED].count) {
        const Time glitch = ((Time)(longest + 1) << PULSE_BUCKET_SHIFT) / (5 * NANOSECOND) * 5 + 5;
        findings_add(&report->findings, FINDING_RINGING, SEVERITY_WARNING, pulses->first_runt,
                     "%s has %s pulses of under %lld ns among far longer ones; --glitch %lldns removes them",
                     bus_pin_name(view->bus, PIN_STROBE), count_label(runts).text, (long long)glitch,
                     (long long)glitch);
        report->findings.of[FINDING_RINGING].count = runts;
    }
}

/* An I2C module has been reached once it is called, even if nothing follows. */
static uint64_t accesses_of(const Report *report, uint32_t chip) {
    return machine_chip_record(report->machine, chip)->accesses + report->view.signals->addressed;
}

static void report_unaddressed(Report *report) {
    const MachineView *view = &report->view;
    char called[160] = "";
    for (uint32_t address = 0; address < I2C_ADDRESSES; address++) {
        if (view->signals->called[address]) {
            APPEND(called, "%s%02Xh", *called ? ", " : "", address);
        }
    }
    findings_add(
        &report->findings, FINDING_NEVER_SELECTED, SEVERITY_ERROR, view->start,
        "the transfers go to %s, but the module answers at %02Xh; if its address is another, give --i2c-address",
        called, view->bus->i2c_addresses[0] + ((view->pins & PIN_I2C_ADDRESS) != 0));
}

static void check_selects(Report *report, uint64_t taken) {
    const MachineView *view = &report->view;
    const uint64_t traffic = taken + view->signals->unselected;
    for (uint32_t chip = 0; chip < view->module->chip_count && traffic; chip++) {
        const Pins select = pin_select(chip);
        if (accesses_of(report, chip) || view->conditions->assumed & select) {
            continue;
        }
        if (bus_traits(view->bus->kind)->has_addresses) {
            report_unaddressed(report);
            return;
        }
        /* A short, late or stopped capture may just not have reached the other chip. */
        const bool certain =
            !taken || (taken >= ENOUGH_ACCESSES && view->decoding->saw_start && !report->policy.stopped_early);
        findings_add(&report->findings, FINDING_NEVER_SELECTED, certain ? SEVERITY_ERROR : SEVERITY_WARNING,
                     view->start, "%s, which selects when %s, was inactive for all %s accesses",
                     bus_pin_name(view->bus, select), view->bus->active_low & select ? "low" : "high",
                     count_label(traffic).text);
    }
}

static void check_select_wiring(Report *report) {
    const MachineView *view = &report->view;
    const Signals *signals = view->signals;
    if (view->module->chip_count < 2 || accesses_of(report, 0) + accesses_of(report, 1) < ENOUGH_ACCESSES) {
        return;
    }
    const uint64_t fewer = MIN(accesses_of(report, 0), accesses_of(report, 1));
    const uint32_t busier = accesses_of(report, 1) > accesses_of(report, 0);
    if (signals->all_selected_idle >= 4 && signals->all_selected_strobes == 0 &&
        (view->pins & PIN_SELECTS) == (view->bus->all & PIN_SELECTS)) {
        findings_add(
            &report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, view->start,
            "all selects are active between accesses and never during one, as from a driver for the other polarity");
    } else if (fewer >= ENOUGH_ACCESSES && signals->all_selected_strobes >= fewer &&
               accesses_of(report, busier) > fewer * 3 / 2) {
        findings_add(&report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, view->start,
                     "%s was active for every access, also those meant for the other chip",
                     bus_pin_name(view->bus, pin_select(busier)));
    }
}

static void check_bus_straps(Report *report) {
    const MachineView *view = &report->view;
    const Pins wrong = (view->last.levels ^ view->bus->rest) & view->bus->all & PIN_BUS_MODES & ~view->last.floating;
    if (wrong) {
        findings_add(&report->findings, FINDING_BUS_STRAP, SEVERITY_WARNING, view->start,
                     "%s is %d, which does not select the %s bus", bus_pin_name(view->bus, wrong),
                     (view->last.levels & wrong & -wrong) != 0, bus_name(view->bus->kind));
    }
}

void diagnose_signals(Report *report) {
    const MachineView *view = &report->view;
    const Traffic *traffic = view->traffic;
    const uint64_t writes = traffic->accesses[ACCESS_COMMAND] + traffic->accesses[ACCESS_WRITE];
    const uint64_t reads = traffic->accesses[ACCESS_STATUS] + traffic->accesses[ACCESS_READ];
    uint64_t taken = 0;
    for (uint32_t chip = 0; chip < view->module->chip_count; chip++) {
        taken += accesses_of(report, chip);
    }
    check_sampling(report);
    check_ringing(report);
    check_selects(report, taken);
    check_select_wiring(report);
    check_bus_straps(report);
    if (writes + reads + view->signals->unselected == 0) {
        findings_add(&report->findings, FINDING_NO_TRAFFIC, SEVERITY_WARNING, view->start,
                     "%s made no complete access in %s", bus_pin_name(view->bus, PIN_STROBE),
                     duration_label(report->end - view->start).text);
    } else if (writes == 0 && reads >= 8) {
        /* Status reads alone are also what firmware looks like while it waits for a dead chip. */
        findings_add(&report->findings, FINDING_STUCK_AT_READ,
                     traffic->accesses[ACCESS_READ] && traffic->accesses[ACCESS_STATUS] && view->decoding->saw_start
                         ? SEVERITY_ERROR
                         : SEVERITY_WARNING,
                     traffic->first_access, "%s said read for all %s accesses", bus_pin_name(view->bus, PIN_READ),
                     count_label(reads).text);
    }
    Finding *in_reset = &report->findings.of[FINDING_ACCESS_IN_RESET];
    if (in_reset->count && taken + view->signals->unselected == 0 && !report->policy.stopped_early) {
        in_reset->severity = SEVERITY_ERROR;
        APPEND(in_reset->message, ", and so did all the others");
    }
}
