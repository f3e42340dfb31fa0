/* Registers are known, assumed or unknown, and a verdict goes no further than that. */
#include "tests/unit/evidence/bench.h"

/* The next event is the first of a late capture. */
static size_t start_capture(void) {
    rig_wait(MILLISECOND);
    wave_set(&rig.wave, 0, PIN_ADDRESS, ~rig.wave.events[rig.wave.count - 1].levels);
    return rig.wave.count - 1;
}

TEST(a_refresh_of_the_display_mode_is_no_start_up) {
    rig_start("lm12896dfw", NULL);
    const size_t start = start_capture();
    send("AF 48 60 B0 10 00 +01 +01");
    const Report *report = bench_replay_from(start);
    assert_finds(report, FINDING_ASSUMED_STATE, SEVERITY_NOTE);
    assert_contains(report->findings.of[FINDING_ASSUMED_STATE].message, "segment direction");
    ck_assert(report->errors + report->warnings == 0 && replayed_dot(0, 0) && dot(0, 0));
}

TEST(a_whole_set_up_with_no_reset_is_a_start_up) {
    rig_open("ssd1306-128x64", "i2c");
    rig_wait(MILLISECOND);
    send("AE D5 80 A8 3F D3 00 40 20 02 DA 12 81 CF A4 A6 AF B0 00 10 +01");
    const Report *report = bench_replay_from(0);
    assert_lacks(report, FINDING_ASSUMED_STATE);
    assert_finds(report, FINDING_NO_DRIVE_VOLTAGE, SEVERITY_ERROR);
    ck_assert(replayed_dot(127, 63)); /* as reset leaves it, which is upside down */
}

TEST(a_set_up_whose_beginning_is_missing_proves_no_missing_supply) {
    rig_open("ssd1306-128x64", "i2c");
    send("AE 8D 14");
    const size_t start = start_capture();
    send("A1 C8 DA 12 A8 3F 40 AF B0 00 10 +01");
    ck_assert_uint_eq(bench_replay_from(start)->errors, 0);
}

TEST(a_display_off_at_the_end_of_a_set_up_is_not_its_beginning) {
    rig_open("st7565-128x64", "spi4");
    send("E2 AE 40 A3 2F 23 81 0A");
    const size_t start = start_capture();
    send("AE A5 A0 C8 B0 00 10");
    rig_fill(0xFF, 32);
    send("A4 AF");
    ck_assert_uint_eq(bench_replay_from(start)->errors, 0);
}

TEST(a_reset_after_a_picture_leaves_the_capture_late) {
    rig_start("lg12864b", NULL);
    const size_t start = start_capture();
    send("B8 40");
    rig_fill(1, 32);
    rig_reset();
    rig.wave.chips = 3;
    send("3F");
    const Report *report = bench_replay_from(start);
    assert_finds(report, FINDING_ASSUMED_STATE, SEVERITY_NOTE);
    assert_lacks(report, FINDING_UNWRITTEN_RAM);
}

/* The ST7789 rejects a pulse under 5 us (p48), so it is as awake after one as before. */
TEST(a_spike_that_the_reset_pin_filters_out_leaves_the_capture_late) {
    rig_start("st7789-240x320", "spi4");
    const size_t start = start_capture();
    rig_wait(MILLISECOND);
    wave_reset(&rig.wave, 4 * MICROSECOND);
    send("2A +00 +00 +00 +1F 2B +00 +00 +00 +00 2C");
    rig_fill(0xFF, 64);
    const Report *report = bench_replay_from(start);
    assert_finds(report, FINDING_ASSUMED_STATE, SEVERITY_NOTE);
    assert_lacks(report, FINDING_DISPLAY_OFF);
    ck_assert(report->drive.on && replayed_dot(0, 0) && dot(0, 0));
}

TEST(a_reset_forgets_that_the_supply_was_once_enabled) {
    rig_start("lm12896dfw", NULL);
    send("B0 10 00 +FF");
    assert_lacks(rig_report(), FINDING_NO_DRIVE_VOLTAGE);
    rig_reset();
    send("AB AF");
    assert_finds(rig_report(), FINDING_NO_DRIVE_VOLTAGE, SEVERITY_ERROR);
}

TEST(a_missing_supply_with_no_picture_is_an_error_once_the_firmware_rests) {
    rig_open("lm12896dfw", NULL);
    rig_reset();
    send("AB AF");
    rig_wait(SECOND - 10 * MICROSECOND);
    assert_finds(rig_report(), FINDING_NO_DRIVE_VOLTAGE, SEVERITY_WARNING);
    rig_wait(10 * MICROSECOND);
    assert_finds(rig_report(), FINDING_NO_DRIVE_VOLTAGE, SEVERITY_ERROR);
}

TEST(display_on_may_be_still_to_come_until_the_firmware_rests) {
    const char *const buses[] = {"i2c", "spi4"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        rig_open("ssd1306-128x64", buses[i]);
        rig_reset();
        send("8D 14 B0 00 10 +FF");
        assert_contains(rig_report()->findings.of[FINDING_DISPLAY_OFF].message, "turned on by the end of the capture");
        rig_wait(SECOND);
        assert_contains(rig_report()->findings.of[FINDING_DISPLAY_OFF].message, "was never turned on;");
    }
}

TEST(what_reset_does_not_set_must_be_set_by_the_firmware) {
    rig_open("lg12864b", NULL);
    rig_reset();
    assert_raises("B8 +01", FINDING_REGISTER_NEVER_SET);
    assert_contains(rig_report()->findings.of[FINDING_REGISTER_NEVER_SET].message, "set the Y address");
    rig_open("nhd-12864wg", NULL);
    rig_reset();
    send("+00 +00 42 80 98");
    assert_contains(rig_report()->findings.of[FINDING_REGISTER_NEVER_SET].message, "the graphic area,");
    send("+10 +00 43");
    assert_lacks(rig_report(), FINDING_REGISTER_NEVER_SET); /* no text is on show */
}

TEST(a_read_mismatch_is_an_error_only_where_every_write_could_be_placed) {
    rig_start("lg12864b", NULL);
    const size_t start = start_capture();
    send("+FF 3F B8 40 <00 <00");
    ck_assert_uint_eq(bench_replay_from(start)->view.decoding->reads_compared, 0);
    send("40 +11 40 <00 <13");
    assert_finds(bench_replay_from(start), FINDING_READ_MISMATCH, SEVERITY_ERROR);
    rig_open("lg12864b", NULL);
    send("+FF B8 40 <00 <00");
    assert_finds(rig_report(), FINDING_READ_MISMATCH, SEVERITY_WARNING);
}

/* DBh takes 20h as its parameter; cut between them, 20h reads as a command with a wrong one. */
TEST(the_first_command_bytes_may_be_parameters_of_an_earlier_command) {
    rig_start("ssd1306-128x64", "spi4");
    send("DB");
    const size_t start = rig.wave.count - 1;
    send("20 A7");
    assert_finds(bench_replay_from(start), FINDING_INVALID_PARAMETER, SEVERITY_WARNING);
    send("+01 20 A7");
    assert_finds(bench_replay_from(start), FINDING_INVALID_PARAMETER, SEVERITY_ERROR);
    const size_t quiet = start_capture();
    rig_wait(100 * MICROSECOND);
    send("20 A7");
    assert_finds(bench_replay_from(quiet), FINDING_INVALID_PARAMETER, SEVERITY_ERROR);
}

TEST(operands_can_be_missing_only_before_the_first_command) {
    rig_start("nhd-12864wg", NULL);
    const size_t start = start_capture();
    send("+00 24");
    assert_lacks(bench_replay_from(start), FINDING_MISSING_PARAMETER);
    send("82 24");
    assert_finds(bench_replay_from(start), FINDING_MISSING_PARAMETER, SEVERITY_ERROR);
}

TEST(a_slip_that_is_put_right_before_it_acts_is_a_warning) {
    rig_open("ssd1351-128x128", "spi4");
    send("CA +05");
    assert_finds(rig_report(), FINDING_INVALID_PARAMETER, SEVERITY_ERROR);
    send("CA +7F");
    assert_finds(rig_report(), FINDING_INVALID_PARAMETER, SEVERITY_WARNING);
    send("CA +05 AF CA +7F");
    assert_finds(rig_report(), FINDING_INVALID_PARAMETER, SEVERITY_ERROR);
}

TEST(a_pass_needs_evidence_and_strict_fails_without_it) {
    rig_open("lg12864b", NULL);
    rig_reset();
    const char *path = bench_save(&rig.wave, 0, rig.wave.count, "reset.vcd");
    ReplayOptions options = replay_defaults();
    options.pins[options.pin_count++] = "E=0";
    options.pins[options.pin_count++] = "RS=0";
    options.pins[options.pin_count++] = "CS1=1";
    for (uint32_t i = 0; i < 8; i++) {
        static const char *const ties[] = {"DB0=0", "DB1=0", "DB2=0", "DB3=0", "DB4=0", "DB5=0", "DB6=0", "DB7=0"};
        options.pins[options.pin_count++] = ties[i];
    }
    const Report *report = bench_replay(path, options, (const char *[]){"ignore", "no-traffic", NULL});
    ck_assert(report->passed == 1 && report->outcome == OUTCOME_UNSURE);
    report = bench_replay(path, options, (const char *[]){"ignore", "no-traffic", "strict", "1", NULL});
    ck_assert_int_eq(report->outcome, OUTCOME_FAIL);
}

TEST(a_start_up_capture_may_itself_be_late) {
    rig_start("lg12864b", NULL);
    const size_t first = start_capture();
    send("B9 41");
    ReplayOptions options = replay_defaults();
    options.init = bench_save(&rig.wave, first, rig.wave.count, "init.vcd");
    const size_t second = start_capture();
    send("+01");
    const Report *report = bench_replay(bench_save(&rig.wave, second, rig.wave.count, "rest.vcd"), options, NULL);
    assert_finds(report, FINDING_ASSUMED_STATE, SEVERITY_NOTE);
    ck_assert(replayed_dot(1, 8));
}

TEST(faults_in_a_start_up_capture_are_reported) {
    rig_open("ssd1351-128x128", "spi4");
    rig_reset();
    const Pace usual = rig.wave.pace;
    rig.wave.pace.active = 10 * NANOSECOND;
    send("CA +05 AF");
    rig.wave.pace = usual;
    ReplayOptions options = replay_defaults();
    options.init = bench_save(&rig.wave, 0, rig.wave.count, "init.vcd");
    const size_t start = start_capture();
    send("A6 5C +00 +00");
    const Report *report = bench_replay(bench_save(&rig.wave, start, rig.wave.count, "rest.vcd"), options, NULL);
    assert_contains(report->findings.of[FINDING_INVALID_PARAMETER].message, "start-up capture");
    ck_assert(row_of(report, "tCLKH")->verdict == VERDICT_FAIL && row_of(report, "tCLKH")->worst == 10 * NANOSECOND);
}

static void record_gap(Time length, void (*unseen)(void)) {
    const size_t first = rig.wave.count;
    unseen();
    rig.wave.events[first] = rig.wave.events[first - 1];
    rig.wave.events[first].floating = PIN_GAP;
    rig.wave.events[first + 1] = rig.wave.events[rig.wave.count - 1];
    rig.wave.now += length;
    rig.wave.events[first + 1].time = rig.wave.now;
    rig.wave.count = first + 2;
}

static void move_pointer(void) {
    wave_send(&rig.wave, "BB 48 +FF");
}

TEST(after_a_gap_the_pointer_and_the_ram_are_in_doubt) {
    rig_start("lg12864b", NULL);
    send("B8 40 +01");
    record_gap(MILLISECOND, move_pointer);
    send("+02");
    ck_assert_uint_eq(dots_down(1, 0), 0);
    send("B8 40 <00 <55");
    const Report *report = rig_report();
    assert_contains(report->findings.of[FINDING_CAPTURE_GAP].message, "no known address");
    assert_finds(report, FINDING_READ_MISMATCH, SEVERITY_WARNING);
    assert_lacks(report, FINDING_UNWRITTEN_RAM);
    ck_assert_int_eq(report->outcome, OUTCOME_UNSURE);
}

static void end_strobe(void) {
    wave_set(&rig.wave, MICROSECOND, PIN_DATA, 1);
    wave_set(&rig.wave, MICROSECOND, PIN_STROBE, 0);
}

TEST(no_edge_and_no_interval_spans_a_gap) {
    rig_start("lg12864b", NULL);
    wave_set(&rig.wave, MILLISECOND, PIN_SELECTS | PIN_DATA, pin_select(0) | 0x3E);
    wave_set(&rig.wave, MICROSECOND, PIN_STROBE, PIN_STROBE);
    const uint64_t strobes = timing_row("tWH", DIRECTION_WRITE)->measured;
    record_gap(0, end_strobe);
    ck_assert_uint_eq(timing_row("tWH", DIRECTION_WRITE)->measured, strobes);
    check_register("a gap", "Display", "on");
}
