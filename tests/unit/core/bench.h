/* Small additions to the rig, for the tests of the core. */
#ifndef TESTS_UNIT_CORE_BENCH_H
#define TESTS_UNIT_CORE_BENCH_H

#include "tests/unit/rig.h"

/* The text of a module that extends `base`. In `changes`, ' stands for ". It lasts until the next call. */
static inline const char *module_like(const char *base, const char *changes) {
    static char json[2048];
    snprintf(json, sizeof json, "{'extends': '%s', %s}", base, changes);
    for (char *quote = strchr(json, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    return json;
}

static inline MachineView seen(void) {
    return machine_view(rig.machine);
}

static inline const Finding *raised(FindingCode code) {
    ck_assert_msg(finding_count(code), "no %s", finding_type(code)->code);
    return &rig.report.findings.of[code];
}

#define assert_says(code, part) assert_contains(raised(code)->message, part)
#define assert_severity(code, expected) ck_assert_int_eq(raised(code)->severity, expected)
#define assert_absent(which) ck_assert_msg(!finding_count(which), "%s", rig.report.findings.of[which].message)

static inline const Report *report_under(Policy policy) {
    rig_sync();
    report_gather(&rig.report, rig.machine, &policy);
    report_conclude(&rig.report);
    return &rig.report;
}

/* Makes the pins in `mask` active or not, so many nanoseconds from now. */
static inline void move_pins(Time nanoseconds, Pins mask, Pins active) {
    wave_set(&rig.wave, nanoseconds * NANOSECOND, mask, active);
    rig_sync();
}

/* Makes the next parallel access latch at `time`. */
static inline void latch_next_at(Time time) {
    const Pace *pace = &rig.wave.pace;
    rig.wave.now = time - pace->gap - pace->select_setup - pace->active;
}

/* How long the emulated chip works on the last write. */
static inline Time time_worked(void) {
    return machine_busy_until(rig.machine) - seen().traffic->last_write;
}

static inline uint32_t ram_byte(uint32_t chip, uint32_t address) {
    const RamView ram = machine_ram(rig.machine, chip);
    ck_assert_uint_lt(address, ram.size);
    return ram.cells[address] & ram.known[address];
}

static inline Conditions sampled_every(Time period) {
    Conditions conditions = conditions_default();
    conditions.sampling.period = (double)period;
    return conditions;
}

#endif
