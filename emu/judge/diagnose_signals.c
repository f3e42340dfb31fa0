/* Faults of the capture and of the wiring, which show only in the run as a whole. */
#include "emu/judge/report.h"

#include <math.h>
#include <stdio.h>

enum { RUNT_BUCKETS = 16, ENOUGH_ACCESSES = 64 };

static void check_sampling(Report *report) {
    const Machine *machine = report->machine;
    const Pulses *pulses = &machine->wires.pulses;
    const double period = machine->conditions.sampling.period;
    /* A few such pulses among many long ones are ringing instead. */
    const bool common = pulses->single_samples * 50 >= pulses->count || period > PULSE_BUCKETS * NANOSECOND;
    if (pulses->single_samples && common) {
        findings_add(&report->findings, FINDING_UNDERSAMPLED, SEVERITY_WARNING, pulses->first_single,
                     "%s of %s phases of %s last a single sample of %s, so shorter ones may be missing",
                     count_label(pulses->single_samples).text, count_label(pulses->count).text,
                     bus_pin_name(machine->bus, PIN_STROBE), duration_label(llround(period)).text);
        report->findings.of[FINDING_UNDERSAMPLED].count = pulses->single_samples;
    }
}

/* A runt is under a quarter of the median phase, and ringing has some that are a few nanoseconds or one sample long. */
static void check_ringing(Report *report) {
    const Machine *machine = report->machine;
    const Pulses *pulses = &machine->wires.pulses;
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
    const double one_sample = machine->conditions.sampling.period * 1.5 / (1 << PULSE_BUCKET_SHIFT);
    if (runts && (shortest < RUNT_BUCKETS || shortest < one_sample) &&
        !report->findings.of[FINDING_UNDERSAMPLED].count) {
        const Time glitch = ((Time)(longest + 1) << PULSE_BUCKET_SHIFT) / (5 * NANOSECOND) * 5 + 5;
        findings_add(&report->findings, FINDING_RINGING, SEVERITY_WARNING, pulses->first_runt,
                     "%s has %s pulses of under %lld ns among far longer ones; --glitch %lldns removes them",
                     bus_pin_name(machine->bus, PIN_STROBE), count_label(runts).text, (long long)glitch,
                     (long long)glitch);
        report->findings.of[FINDING_RINGING].count = runts;
    }
}

static void report_unaddressed(Report *report) {
    const Machine *machine = report->machine;
    char called[160] = "";
    for (uint32_t address = 0; address < 128; address++) {
        if (machine->wires.i2c.foreign[address / 32] >> address % 32 & 1) {
            APPEND(called, "%s%02Xh", *called ? ", " : "", address);
        }
    }
    findings_add(
        &report->findings, FINDING_NEVER_SELECTED, SEVERITY_ERROR, machine->start,
        "the transfers go to %s, but the module answers at %02Xh; if its address is another, give --i2c-address",
        called, machine->bus->i2c_addresses[0] + ((machine->pins & PIN_I2C_ADDRESS) != 0));
}

static void check_selects(Report *report, uint64_t taken) {
    const Machine *machine = report->machine;
    const uint64_t traffic = taken + machine->tally.unselected;
    for (uint32_t chip = 0; chip < machine->module->chip_count && traffic; chip++) {
        const Pins select = pin_select(chip);
        if (machine->sockets[chip].accesses || machine->conditions.assumed & select) {
            continue;
        }
        if (machine->bus->kind == BUS_I2C) {
            report_unaddressed(report);
            return;
        }
        /* A short, late or stopped capture may just not have reached the other chip. */
        const bool certain =
            !taken || (taken >= ENOUGH_ACCESSES && machine->tally.saw_start && !report->policy.stopped_early);
        findings_add(&report->findings, FINDING_NEVER_SELECTED, certain ? SEVERITY_ERROR : SEVERITY_WARNING,
                     machine->start, "%s, which selects when %s, was inactive for all %s accesses",
                     bus_pin_name(machine->bus, select), machine->bus->active_low & select ? "low" : "high",
                     count_label(traffic).text);
    }
}

static void check_select_wiring(Report *report) {
    const Machine *machine = report->machine;
    const BusState *wires = &machine->wires;
    if (machine->module->chip_count < 2 ||
        machine->sockets[0].accesses + machine->sockets[1].accesses < ENOUGH_ACCESSES) {
        return;
    }
    const uint64_t fewer = MIN(machine->sockets[0].accesses, machine->sockets[1].accesses);
    const uint32_t busier = machine->sockets[1].accesses > machine->sockets[0].accesses;
    if (wires->all_selected_idle >= 4 && wires->all_selected_strobes == 0 &&
        (machine->pins & PIN_SELECTS) == (machine->bus->all & PIN_SELECTS)) {
        findings_add(
            &report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, machine->start,
            "all selects are active between accesses and never during one, as from a driver for the other polarity");
    } else if (fewer >= ENOUGH_ACCESSES && wires->all_selected_strobes >= fewer &&
               machine->sockets[busier].accesses > fewer * 3 / 2) {
        findings_add(&report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, machine->start,
                     "%s was active for every access, also those meant for the other chip",
                     bus_pin_name(machine->bus, pin_select(busier)));
    }
}

static void check_bus_straps(Report *report) {
    const Machine *machine = report->machine;
    const Pins wrong =
        (machine->last.levels ^ machine->bus->rest) & machine->bus->all & PIN_BUS_MODES & ~machine->last.floating;
    if (wrong) {
        findings_add(&report->findings, FINDING_BUS_STRAP, SEVERITY_WARNING, machine->start,
                     "%s is %d, which does not select the %s bus", bus_pin_name(machine->bus, wrong),
                     (machine->last.levels & wrong & -wrong) != 0, bus_name(machine->bus->kind));
    }
}

void diagnose_signals(Report *report) {
    const Machine *machine = report->machine;
    const Tally *tally = &machine->tally;
    const uint64_t writes = tally->accesses[ACCESS_COMMAND] + tally->accesses[ACCESS_WRITE];
    const uint64_t reads = tally->accesses[ACCESS_STATUS] + tally->accesses[ACCESS_READ];
    uint64_t taken = 0;
    for (uint32_t chip = 0; chip < machine->module->chip_count; chip++) {
        taken += machine->sockets[chip].accesses;
    }
    check_sampling(report);
    check_ringing(report);
    check_selects(report, taken);
    check_select_wiring(report);
    check_bus_straps(report);
    if (writes + reads + tally->unselected == 0) {
        findings_add(&report->findings, FINDING_NO_TRAFFIC, SEVERITY_WARNING, machine->start,
                     "%s made no complete access in %s", bus_pin_name(machine->bus, PIN_STROBE),
                     duration_label(report->end - machine->start).text);
    } else if (writes == 0 && reads >= 8) {
        /* Status reads alone are also what firmware looks like while it waits for a dead chip. */
        findings_add(&report->findings, FINDING_STUCK_AT_READ,
                     tally->accesses[ACCESS_READ] && tally->accesses[ACCESS_STATUS] && tally->saw_start
                         ? SEVERITY_ERROR
                         : SEVERITY_WARNING,
                     tally->first_access, "%s said read for all %s accesses", bus_pin_name(machine->bus, PIN_READ),
                     count_label(reads).text);
    }
    Finding *in_reset = &report->findings.of[FINDING_ACCESS_IN_RESET];
    if (in_reset->count && taken + tally->unselected == 0 && !report->policy.stopped_early) {
        in_reset->severity = SEVERITY_ERROR;
        APPEND(in_reset->message, ", and so did all the others");
    }
}
