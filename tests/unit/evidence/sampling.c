/* What a sampled capture can prove, and what it cannot. */
#include "tests/unit/evidence/bench.h"

/* Moves each edge to the next sample, and runs the wave again. */
static void sample_at(Time period) {
    for (size_t i = 0; i < rig.wave.count; i++) {
        rig.wave.events[i].time = (rig.wave.events[i].time + period - 1) / period * period;
    }
    rig.wave.now += period;
    Conditions conditions = conditions_default();
    conditions.sampling.period = (double)period;
    conditions.sampling.on_grid = true;
    rig_replay(conditions);
}

static void clock_bytes(Time half_cycle, size_t count) {
    uint8_t nops[64];
    rig_open("ssd1351-128x128", "spi4");
    rig.wave.pace.active = rig.wave.pace.idle = rig.wave.pace.data_setup = half_cycle;
    wave_burst(&rig.wave, ACCESS_COMMAND, memset(nops, 0xE3, count), count);
}

/* The limit is 220 ns and a sample 40. Cycles of 200 ns fall 20 ns short each, so two prove it. */
TEST(a_run_of_cycles_proves_what_one_cannot) {
    clock_bytes(100 * NANOSECOND, 1);
    sample_at(40 * NANOSECOND);
    const TimingResult *row = timing_row("tcycle", DIRECTION_WRITE);
    ck_assert(row->verdict == VERDICT_FAIL && row->proving_run == 2 && !row->outliers);
    clock_bytes(110 * NANOSECOND, 64);
    sample_at(40 * NANOSECOND);
    ck_assert_int_eq(timing_row("tcycle", DIRECTION_WRITE)->verdict, VERDICT_INCONCLUSIVE);
    clock_bytes(109 * NANOSECOND, 64);
    sample_at(40 * NANOSECOND);
    ck_assert_int_eq(timing_row("tcycle", DIRECTION_WRITE)->verdict, VERDICT_FAIL);
}

TEST(between_two_pins_a_failure_must_exceed_the_skew) {
    static const struct {
        Time setup_ns;
        const char *skew;
        Verdict verdict;
    } cases[] = {{130, NULL, VERDICT_INCONCLUSIVE},
                 {120, NULL, VERDICT_FAIL},
                 {130, "0ns", VERDICT_FAIL},
                 {120, "11ns", VERDICT_INCONCLUSIVE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_open("lg12864b", NULL);
        rig.wave.pace.data_setup = cases[i].setup_ns * NANOSECOND;
        rig.wave.pace.active = 440 * NANOSECOND;
        send("3F");
        ReplayOptions options = replay_defaults();
        options.capture.rate = 100e6;
        const char *const settings[] = {cases[i].skew ? "skew" : NULL, cases[i].skew, NULL};
        const Report *report = bench_replay(bench_save(&rig.wave, 0, rig.wave.count, "skew.vcd"), options, settings);
        ck_assert_int_eq(row_of(report, "tDSU")->verdict, cases[i].verdict);
        ck_assert_int_eq(row_of(report, "tWH")->verdict, VERDICT_FAIL); /* one pin has no skew */
    }
}

TEST(four_samples_a_cycle_are_not_ringing) {
    rig_open("ssd1306-128x64", "spi4");
    rig.wave.pace.active = 126600;
    rig.wave.pace.idle = rig.wave.pace.data_setup = 123500;
    uint8_t bytes[512];
    wave_burst(&rig.wave, ACCESS_WRITE, memset(bytes, 0, sizeof bytes), sizeof bytes);
    sample_at(62500);
    ck_assert_uint_gt(machine_view(rig.machine).signals->pulses.single_samples, 0);
    assert_lacks(rig_report(), FINDING_RINGING);
}

TEST(short_strobes_for_other_devices_say_nothing_of_the_sampling) {
    rig_open("ssd1351-128x128", "8080");
    send("AF");
    rig.wave.chips = 0;
    rig.wave.pace.active = rig.wave.pace.idle = rig.wave.pace.data_setup = 10 * NANOSECOND;
    rig_fill(0, 32);
    sample_at(10 * NANOSECOND);
    assert_lacks(rig_report(), FINDING_UNDERSAMPLED);
}

TEST(no_error_rests_on_missing_bits_unless_the_doubt_is_waived) {
    clock_bytes(280 * NANOSECOND, 1);
    send("CA +05");
    ReplayOptions options = replay_defaults();
    options.capture.rate = 1 / 280e-9;
    const char *path = bench_save(&rig.wave, 0, rig.wave.count, "slow.vcd");
    assert_finds(bench_replay(path, options, NULL), FINDING_INVALID_PARAMETER, SEVERITY_WARNING);
    assert_finds(bench_replay(path, options, (const char *[]){"ignore", "undersampled", NULL}),
                 FINDING_INVALID_PARAMETER, SEVERITY_ERROR);
}

TEST(edges_that_a_simulator_invents_fail_nothing_but_its_clock_rate) {
    rig_open("ssd1306-128x64", "i2c");
    rig.wave.pace.data_hold = 0;
    rig.wave.pace.active = rig.wave.pace.idle = MICROSECOND;
    send("AF");
    ck_assert_uint_eq(rig_report()->failed, 2);
    report_gather(&rig.report, rig.machine, &(Policy){0});
    rig.report.origin.invents_edges = true;
    report_conclude(&rig.report);
    ck_assert(row_of(&rig.report, "tHD")->verdict == VERDICT_UNCHECKED &&
              row_of(&rig.report, "tcycle")->verdict == VERDICT_FAIL);
    assert_finds(&rig.report, FINDING_INVENTED_EDGES, SEVERITY_NOTE);
}

TEST(advice_tells_an_outlier_from_a_habit) {
    char advice[400];
    rig_open("lg12864b", NULL);
    rig.wave.pace.active = 432 * NANOSECOND;
    send("B8");
    rig.wave.pace.active = 900 * NANOSECOND;
    rig_fill(0, 98);
    report_row_advice(rig_report(), row_number(rig_report(), "tWH"), advice, sizeof advice);
    assert_contains(advice, "lower the clock");
    rig_fill(0, 1);
    report_row_advice(rig_report(), row_number(rig_report(), "tWH"), advice, sizeof advice);
    assert_contains(advice, "Only 1 of 100 misses the limit, and the rest reach 900 ns");
    assert_contains(advice, "the first access");
    ck_assert_int_eq(row_of(&rig.report, "tWH")->usual_worst, 900 * NANOSECOND);
}

TEST(another_revision_is_mentioned_only_where_it_would_allow_the_clock) {
    char advice[400];
    clock_bytes(25 * NANOSECOND, 1);
    report_row_advice(rig_report(), row_number(rig_report(), "tcycle"), advice, sizeof advice);
    assert_contains(advice, "Rev. 0.10");
    clock_bytes(24 * NANOSECOND, 1);
    report_row_advice(rig_report(), row_number(rig_report(), "tcycle"), advice, sizeof advice);
    ck_assert(*advice && !strstr(advice, "Rev. 0.10"));
}

TEST(timing_only_judges_the_rows_that_the_pins_allow) {
    char remark[96];
    const char *const settings[] = {"timing-only", "1", NULL};
    rig_open("lg12864b", NULL);
    rig.wave.pace.active = 290 * NANOSECOND;
    send("00 +01");
    rig.wave.used = PIN_STROBE | 1;
    const Report *report =
        bench_replay(bench_save(&rig.wave, 0, rig.wave.count, "two.vcd"), replay_defaults(), settings);
    ck_assert(row_of(report, "tWH")->failed == 2 && report->finding_count == 0 &&
              report->view.decoding->known_commands == 0);
    report_row_remark(report, row_number(report, "tASU"), remark, sizeof remark);
    ck_assert_str_eq(remark, "it needs RS");
    ck_assert_int_eq(row_of(report, "tDSU")->verdict, VERDICT_UNCHECKED);
    rig.wave.pace.data_setup = 47 * NANOSECOND;
    send("00");
    rig.wave.used = PIN_STROBE | 1;
    report = bench_replay(bench_save(&rig.wave, 0, rig.wave.count, "two.vcd"), replay_defaults(), settings);
    ck_assert_int_eq(row_of(report, "tDSU")->verdict, VERDICT_FAIL);
}
