/* From measurements and findings to the outcome, and the words for it. */
#include "tests/unit/core/bench.h"

static const Sampling at_24_mhz = {.period = 1e6 / 24, .on_grid = true, .skew = 2 * NANOSECOND};

static void open_sampled(Sampling sampling) {
    Conditions conditions = conditions_default();
    conditions.sampling = sampling;
    rig_open_with("lg12864b", NULL, conditions);
    rig.wave.pace.gap = 100 * MICROSECOND;
}

static const char *remark_on(const char *symbol) {
    static char text[400];
    report_row_remark(&rig.report, (uint32_t)(timing_row(symbol, DIRECTION_READ) - rig.report.rows), text, sizeof text);
    return text;
}

static const char *advice_on(const char *symbol) {
    static char text[600];
    report_row_advice(&rig.report, (uint32_t)(timing_row(symbol, DIRECTION_READ) - rig.report.rows), text, sizeof text);
    return text;
}

/* 450 ns are 10.8 samples and 140 ns are 3.36. A file rounds each time to a nanosecond, either way. */
TEST(on_a_24_mhz_grid_whole_samples_decide) {
    const struct {
        Time width, setup;
        Verdict verdict;
    } rows[] = {{375, 84, VERDICT_FAIL},          {416, 125, VERDICT_INCONCLUSIVE}, {458, 166, VERDICT_INCONCLUSIVE},
                {459, 167, VERDICT_INCONCLUSIVE}, {499, 208, VERDICT_PASS},         {500, 209, VERDICT_PASS}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        open_sampled(at_24_mhz);
        rig.wave.pace.active = rows[i].width * NANOSECOND;
        rig.wave.pace.data_setup = rows[i].setup * NANOSECOND;
        send("3F");
        ck_assert_int_eq(timing_row("tWH", DIRECTION_WRITE)->verdict, rows[i].verdict);
        ck_assert_int_eq(timing_row("tDSU", DIRECTION_WRITE)->verdict, rows[i].verdict);
    }
}

TEST(traffic_with_nothing_measured_cannot_pass) {
    rig_open(module_like("lg12864b", "'buses': {'6800': {'timing': null}}"), NULL);
    rig.wave.chips = 3;
    send("3E");
    ck_assert_int_eq(rig_report()->outcome, OUTCOME_UNSURE);
    ck_assert_str_eq(rig.report.headline, "no limit measured");
    ck_assert(!rig.report.headroom.limit);
    ck_assert_str_eq(report_under((Policy){.strict = true})->headline, "no limit measured (strict)");
    ck_assert_int_eq(rig.report.outcome, OUTCOME_FAIL);
}

TEST(a_measured_reset_with_no_traffic_cannot_pass) {
    rig_open("lg12864b", NULL);
    rig_reset();
    ck_assert_int_eq(report_under((Policy){.ignored[FINDING_NO_TRAFFIC] = true})->outcome, OUTCOME_UNSURE);
    ck_assert_str_eq(rig.report.headline, "1 limit met");
    ck_assert(!rig.report.headroom.limit);
}

static void send_to_both(const char *script) {
    open_sampled((Sampling){.period = 0});
    rig.wave.chips = 3;
    send("%s", script);
}

TEST(a_waived_error_or_warning_is_listed_and_does_not_count) {
    send_to_both("00 B8 40 +00 40");
    rig.wave.chips = 1;
    send("<00 <01");
    ck_assert_int_eq(rig_report()->outcome, OUTCOME_FAIL);
    ck_assert_str_eq(rig.report.headline, "1 error, 1 warning, 7 limits met");
    Policy policy = {.ignored[FINDING_READ_MISMATCH] = true};
    ck_assert_int_eq(report_under(policy)->outcome, OUTCOME_WARN);
    ck_assert(rig.report.finding_count == 2 && rig.report.errors == 0 && rig.report.warnings == 1);
    ck_assert(rig.report.order[0] == FINDING_READ_MISMATCH && rig.report.order[1] == FINDING_UNKNOWN_COMMAND);
    policy.strict = true;
    ck_assert_int_eq(report_under(policy)->outcome, OUTCOME_FAIL);
    policy.ignored[FINDING_UNKNOWN_COMMAND] = true;
    ck_assert_int_eq(report_under(policy)->outcome, OUTCOME_PASS);
}

TEST(a_waived_limit_gives_way_to_the_next) {
    send_to_both("3E");
    rig.wave.pace.active = 225 * NANOSECOND;
    send("C0");
    ck_assert_str_eq(rig_report()->headline, "1 limit broken, 6 limits met");
    ck_assert_double_eq_tol(rig.report.headroom.factor, 0.5, 1e-9);
    report_under((Policy){.ignored_symbols = {"tC", "tWH"}, .ignored_symbol_count = 2});
    ck_assert_str_eq(rig.report.headline, "5 limits met");
    ck_assert(rig.report.outcome == OUTCOME_PASS && rig.report.waived[1] && !rig.report.waived[2]);
    ck_assert_str_eq(rig.report.headroom.limit, "tASU");
}

TEST(headroom_allows_for_the_sampling_and_for_busy) {
    open_sampled((Sampling){.period = 50 * NANOSECOND});
    send("3E C0");
    ck_assert_double_eq_tol(rig_report()->headroom.factor, 600.0 / 450, 1e-9);
    ck_assert_double_eq_tol(rig.report.headroom.at_least, 550.0 / 450, 1e-9);
    latch_next_at(seen().traffic->last_write + 6 * MICROSECOND);
    send("C0");
    ck_assert_str_eq(rig_report()->headroom.limit, "the longest execution time");
    ck_assert_double_eq_tol(rig.report.headroom.factor, 6.0 / 12, 1e-9);
    ck_assert_double_eq_tol(rig.report.usual_headroom.at_least, 6.0 / 12, 1e-9);
    ck_assert_str_eq(report_under((Policy){.ignored[FINDING_WRITE_WHILE_BUSY] = true})->headroom.limit, "tWH");
}

TEST(each_row_says_why_it_is_undecided) {
    open_sampled((Sampling){.period = 50 * NANOSECOND, .skew = 2 * NANOSECOND});
    rig.wave.pace.active = 450 * NANOSECOND;
    rig.wave.pace.data_setup = 160 * NANOSECOND;
    rig.wave.pace.address_setup = 89 * NANOSECOND;
    send("3E +01 ?20");
    ck_assert_str_eq(remark_on("tWH"), "right at the limit: try 200 MHz or more");
    ck_assert_str_eq(remark_on("tDSU"), "sample at 100 MHz or more to settle it");
    ck_assert_str_eq(remark_on("tASU"), "within the probes' skew of 2 ns; see --skew");
    ck_assert_str_eq(remark_on("tD"), "the chip's side, for information");
    ck_assert_str_eq(remark_on("tRS"), "it does not occur in the capture");
    ck_assert_str_eq(remark_on("tC"), "");
    assert_contains(rig.report.headline, "3 limits inconclusive");
}

TEST(an_assumed_limit_cannot_fail_until_the_user_gives_it) {
    Error error;
    rig_open(module_like("lg12864b", "'buses': {'6800': {'timing': {'tWH': {'min_ns': 900, 'assumed': true}}}}"), NULL);
    send("3E");
    ck_assert_str_eq(remark_on("tWH"), "the limit is assumed");
    ck_assert_double_eq(timing_row("tWH", DIRECTION_WRITE)->settling_rate, 0);
    ck_assert(module_override_limit(&rig.module, "twh=601ns", &error));
    rig_replay(conditions_default());
    ck_assert_int_eq(timing_row("tWH", DIRECTION_WRITE)->margin, -NANOSECOND);
    ck_assert_int_eq(timing_row("tWH", DIRECTION_WRITE)->verdict, VERDICT_FAIL);
}

TEST(one_short_strobe_in_a_hundred_is_an_outlier) {
    open_sampled((Sampling){.period = 0});
    rig.wave.pace.active = 300 * NANOSECOND;
    send("3E");
    const Time short_end = seen().traffic->last_write;
    rig.wave.pace.active = 540 * NANOSECOND;
    rig_fill(0, 98);
    assert_contains(advice_on("tWH"), "Hold the strobe longer");
    ck_assert_double_eq_tol(rig.report.usual_headroom.factor, 300.0 / 450, 1e-9);
    send("+00");
    assert_contains(advice_on("tWH"), "Only 1 of 100 misses the limit, and the rest reach 540 ns");
    assert_contains(advice_on("tWH"), ", the first access.");
    ck_assert_int_eq(timing_row("tWH", DIRECTION_WRITE)->worst_end, short_end);
    ck_assert_double_eq_tol(rig.report.usual_headroom.factor, 540.0 / 450, 1e-9);
}

TEST(a_rows_own_remark_holds_down_to_its_floor) {
    for (Time cycle = 48; cycle <= 50; cycle += 2) {
        rig_open("ssd1351-128x128", "spi4");
        rig.wave.pace.active = rig.wave.pace.idle = rig.wave.pace.data_setup = cycle * NANOSECOND / 2;
        send("AE");
        ck_assert((strstr(advice_on("tcycle"), "Rev. 0.10") != NULL) == (cycle == 50));
    }
}

TEST(rows_of_one_symbol_are_named_by_their_direction) {
    rig_open("ssd1351-128x128", "6800");
    const BusSpec *bus = rig.wave.bus;
    ck_assert_str_eq(report_row_name(bus, &bus->limits[0]).text, "tCYCLE (write)");
    ck_assert_str_eq(report_row_name(bus, &bus->limits[1]).text, "tCYCLE (read)");
    ck_assert_str_eq(report_row_name(bus, &bus->limits[2]).text, "tAS");
}

TEST(a_finding_lists_up_to_twelve_commands) {
    char message[600];
    rig_open("lg12864b", NULL);
    send("A1 A1");
    report_message(rig_report(), FINDING_UNKNOWN_COMMAND, message, sizeof message);
    ck_assert_str_eq(message, "A1h is not a command of the KS0108");
    send("00 01 02 03 04 05 06 07 08 09 20");
    report_message(rig_report(), FINDING_UNKNOWN_COMMAND, message, sizeof message);
    ck_assert_str_eq(strstr(message, "are"), "are 00h 01h 02h 03h 04h 05h 06h 07h 08h 09h 20h A1h");
    send("21");
    report_message(rig_report(), FINDING_UNKNOWN_COMMAND, message, sizeof message);
    ck_assert_str_eq(strstr(message, "09h"), "09h 20h 21h and more");
}

TEST(a_chip_has_its_own_words_where_it_gives_them) {
    rig_open("ssd1351-128x128", "spi4");
    const FindingType off = report_finding_type(rig_report(), FINDING_DISPLAY_OFF);
    const FindingType power = report_finding_type(&rig.report, FINDING_POWER_SEQUENCE);
    assert_contains(off.advice, "AFh");
    assert_contains(power.rule, "VCC, AFh");
    ck_assert_str_eq(off.rule, finding_type(FINDING_DISPLAY_OFF)->rule);
    ck_assert_str_eq(power.advice, finding_type(FINDING_POWER_SEQUENCE)->advice);
}

TEST(a_finding_keeps_its_first_time_and_its_gravest_words) {
    static Findings findings;
    const Finding *finding = &findings.of[FINDING_RINGING];
    findings_add(&findings, FINDING_RINGING, SEVERITY_NOTE, 5, "first");
    findings_add(&findings, FINDING_RINGING, SEVERITY_WARNING, 6, "graver");
    findings_add(&findings, FINDING_RINGING, SEVERITY_WARNING, 7, "as grave");
    findings_add(&findings, FINDING_RINGING, SEVERITY_NOTE, 8, "lighter");
    ck_assert(finding->count == 4 && finding->first == 5 && finding->severity == SEVERITY_WARNING);
    ck_assert_str_eq(finding->message, "graver");
}

static void conclude_with(FindingCode doubt, bool unsure, bool unsure_of_time) {
    report_gather(&rig.report, rig.machine, &(Policy){0});
    rig.report.origin.unsure = unsure;
    rig.report.origin.unsure_of_time = unsure_of_time;
    findings_add(&rig.report.findings, doubt, SEVERITY_WARNING, 0, "a doubt");
    report_conclude(&rig.report);
}

TEST(each_doubt_takes_back_what_rests_on_it) {
    const struct {
        FindingCode code;
        bool unsure, unsure_of_time;
        uint32_t errors, failed;
        const char *reason;
    } doubts[] = {{FINDING_TRUNCATED, false, false, 1, 2, ""},
                  {FINDING_UNSURE_MODULE, true, false, 0, 0, "a wrong guess"},
                  {FINDING_UNDERSAMPLED, false, false, 0, 1, "the slow sampling"},
                  {FINDING_RINGING, false, false, 0, 2, "the ringing"},
                  {FINDING_CAPTURE_DOUBT, false, false, 0, 0, "mislabelled"},
                  {FINDING_CAPTURE_DOUBT, false, true, 1, 0, ""}};
    rig_open("ssd1351-128x128", "6800");
    rig.wave.pace.active = 50 * NANOSECOND;
    rig.wave.pace.data_setup = 30 * NANOSECOND;
    send("A1 AE");
    for (size_t i = 0; i < COUNT_OF(doubts); i++) {
        conclude_with(doubts[i].code, doubts[i].unsure, doubts[i].unsure_of_time);
        ck_assert_msg(rig.report.errors == doubts[i].errors && rig.report.failed == doubts[i].failed, "row %zu", i);
        ck_assert_uint_eq(rig.report.inconclusive, 2 - doubts[i].failed);
        assert_contains(rig.report.findings.of[FINDING_MISSING_PARAMETER].message, doubts[i].reason);
    }
}

TEST(a_doubt_alone_keeps_a_clean_run_from_passing) {
    const FindingCode doubts[] = {FINDING_UNSURE_MODULE, FINDING_CAPTURE_GAP, FINDING_CAPTURE_DOUBT, FINDING_RINGING};
    send_to_both("3E C0");
    ck_assert_int_eq(rig_report()->outcome, OUTCOME_PASS);
    for (size_t i = 0; i < COUNT_OF(doubts); i++) {
        conclude_with(doubts[i], false, true);
        ck_assert_str_eq(outcome_name(rig.report.outcome), "cannot tell");
    }
}
