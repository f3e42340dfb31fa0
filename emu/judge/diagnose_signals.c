/* Faults of the capture and of the signals, which show only in the run as a whole. */
#include "emu/judge/report.h"

#include <math.h>
#include <stdio.h>

enum { RUNT_BUCKETS = 16, FEWEST_STUCK_READS = 8 };
/* One phase in so many lasting a single sample is more than the odd short one. */
enum { COMMON_SINGLES = 50 };

static void check_sampling(Report *report) {
    const MachineView *view = &report->view;
    const Pulses *pulses = &view->signals->pulses;
    const double period = view->conditions->sampling.period;
    /* A few such pulses among many long ones are ringing instead. */
    const bool common = pulses->single_samples * COMMON_SINGLES >= pulses->count || period > PULSE_BUCKETS * NANOSECOND;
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
    if (pulses->few_samples * 2 >= pulses->count) {
        return; /* most phases are a few samples long, so none can be far shorter */
    }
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

static void check_bus_straps(Report *report) {
    const MachineView *view = &report->view;
    const Pins wrong = (view->last.levels ^ view->bus->rest) & view->bus->all & PIN_BUS_MODES & ~view->last.floating;
    if (wrong) {
        findings_add(&report->findings, FINDING_BUS_STRAP, SEVERITY_WARNING, view->start,
                     "%s is %d, which does not select the %s bus", bus_pin_name(view->bus, wrong),
                     (view->last.levels & wrong & -wrong) != 0, bus_name(view->bus->kind));
    }
}

static void check_traffic(Report *report) {
    const MachineView *view = &report->view;
    const Traffic *traffic = view->traffic;
    const uint64_t writes = traffic->accesses[ACCESS_COMMAND] + traffic->accesses[ACCESS_WRITE];
    const uint64_t reads = traffic->accesses[ACCESS_STATUS] + traffic->accesses[ACCESS_READ];
    if (writes + reads + view->signals->unselected + view->signals->addressed == 0) {
        findings_add(&report->findings, FINDING_NO_TRAFFIC, SEVERITY_WARNING, view->start,
                     "%s made no complete access in %s%s", bus_pin_name(view->bus, PIN_STROBE),
                     duration_label(report->end - view->start).text, view->powered ? "" : ", and VDD is off");
    } else if (writes == 0 && reads >= FEWEST_STUCK_READS) {
        /* Status reads alone are also what firmware looks like while it waits for a dead chip. */
        const bool certain =
            traffic->accesses[ACCESS_READ] && traffic->accesses[ACCESS_STATUS] && view->decoding->saw_reset;
        findings_add(&report->findings, FINDING_STUCK_AT_READ, certain ? SEVERITY_ERROR : SEVERITY_WARNING,
                     traffic->first_access, "%s said read for all %s accesses", bus_pin_name(view->bus, PIN_READ),
                     count_label(reads).text);
    }
}

static void describe_gaps(Report *report) {
    Finding *gap = &report->findings.of[FINDING_CAPTURE_GAP];
    if (gap->count && report->view.decoding->lost_bytes) {
        APPEND(gap->message, "; %s bytes had no known address and were left out",
               count_label(report->view.decoding->lost_bytes).text);
    }
}

void diagnose_signals(Report *report) {
    check_sampling(report);
    check_ringing(report);
    check_bus_straps(report);
    check_traffic(report);
    describe_gaps(report);
}
