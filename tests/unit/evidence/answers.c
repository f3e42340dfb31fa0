/* The real chip's answers outrank the model. */
#include "tests/unit/evidence/bench.h"

TEST(an_access_straight_after_a_busy_status_is_too_soon) {
    rig_start("lg12864b", NULL);
    rig_wait(MILLISECOND);
    rig.wave.pace.gap = MICROSECOND;
    assert_raises("?80 B8", FINDING_WRITE_WHILE_BUSY);
    rig_wait(MILLISECOND);
    send("?80 ?00 B8");
    rig_wait(MILLISECOND);
    send("?80");
    rig_wait(MILLISECOND);
    send("B8");
    ck_assert_uint_eq(finding_count(FINDING_WRITE_WHILE_BUSY), 1);
}

TEST(the_t6963cs_ready_bit_depends_on_the_mode) {
    rig_open("nhd-12864wg", NULL);
    rig.wave.pace.gap = MICROSECOND;
    send("?23 +00 ?23 +00 ?23 24 ?23 B0 ?28 +01");
    assert_quiet();
    assert_raises("?23 +02", FINDING_WRITE_WHILE_BUSY);
    send("?28 B2");
    assert_raises("?2D 80", FINDING_WRITE_WHILE_BUSY);
}

TEST(a_status_that_says_off_or_reset_contradicts_the_model) {
    rig_open("lg12864b", NULL);
    send("?30 ?20 3F ?20"); /* waiting for the reset to end, and a status that lags */
    assert_quiet();
    rig_wait(MILLISECOND);
    assert_raises("?20", FINDING_STATUS_MISMATCH);
    assert_raises("?10 B8", FINDING_STATUS_MISMATCH);
}

/* KS0108B p6 and p12: 1 to 3 clocks of at least 2.5 us. At 60 frames a second, three are 13.953 us. */
TEST(busy_is_judged_for_any_legal_clock_unless_one_is_given) {
    static const struct {
        Time spacing_ns;
        const char *clock;
        FindingCode code;
        Severity severity;
    } cases[] = {{2499, NULL, FINDING_WRITE_WHILE_BUSY, SEVERITY_WARNING},
                 {2500, NULL, FINDING_MAYBE_BUSY, SEVERITY_WARNING},
                 {4000, NULL, FINDING_MAYBE_BUSY, SEVERITY_NOTE},
                 {13952, NULL, FINDING_MAYBE_BUSY, SEVERITY_NOTE},
                 {13954, NULL, FINDING_COUNT, SEVERITY_NOTE},
                 {3999, "250kHz", FINDING_WRITE_WHILE_BUSY, SEVERITY_WARNING},
                 {12000, "250kHz", FINDING_COUNT, SEVERITY_NOTE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_open("lg12864b", NULL);
        rig.wave.pace.idle = cases[i].spacing_ns * NANOSECOND - rig.wave.pace.active;
        wave_burst(&rig.wave, ACCESS_COMMAND, (const uint8_t[]){0xB8, 0x40}, 2);
        const char *const settings[] = {cases[i].clock ? "clock" : NULL, cases[i].clock, NULL};
        const Report *report =
            bench_replay(bench_save(&rig.wave, 0, rig.wave.count, "busy.vcd"), replay_defaults(), settings);
        const Findings *found = &report->findings;
        ck_assert_uint_eq(found->of[FINDING_WRITE_WHILE_BUSY].count + found->of[FINDING_MAYBE_BUSY].count,
                          cases[i].code != FINDING_COUNT);
        if (cases[i].code != FINDING_COUNT) {
            assert_finds(report, cases[i].code, cases[i].severity);
        }
    }
}

TEST(status_reads_bound_the_real_clock) {
    rig_open("lg12864b", NULL);
    send("B8");
    const Time written = machine_view(rig.machine).traffic->last_write;
    const Pace *pace = &rig.wave.pace;
    rig.wave.pace.gap = written + 15 * MICROSECOND - pace->address_setup - rig.wave.now;
    send("?A0"); /* still busy after 15 us: three clocks take longer than that */
    rig.wave.pace.gap = written + 20 * MICROSECOND - pace->active - pace->address_setup - rig.wave.now;
    send("?20"); /* ready within 20 us: so is one clock */
    ck_assert_double_eq_tol(machine_view(rig.machine).decoding->clock_at_most, 200e3, 1);
    ck_assert_double_eq_tol(machine_view(rig.machine).decoding->clock_at_least, 50e3, 1);
}

TEST(a_module_with_no_address_channel_is_where_it_answers) {
    rig_open("ssd1306-128x64", "i2c");
    wave_i2c(&rig.wave, (const uint8_t[]){0x3D << 1, 0x00, 0xB0, 0x00, 0x10}, 5);
    wave_i2c(&rig.wave, (const uint8_t[]){0x3D << 1, 0x40, 0x01}, 3);
    wave_i2c(&rig.wave, (const uint8_t[]){0x3C << 1, 0x00, 0xAE}, 3); /* a second display */
    const char *path = bench_save(&rig.wave, 0, rig.wave.count, "3d.vcd");
    const Report *report = bench_replay(path, replay_defaults(), NULL);
    ck_assert(report->view.signals->address == 0x3D && report->drive.on && replayed_dot(0, 0));
    ck_assert(!bench_replay(path, replay_defaults(), (const char *[]){"i2c-address", "3C", NULL})->drive.on);
    ReplayOptions strapped = replay_defaults();
    strapped.pins[strapped.pin_count++] = "SA0=1";
    bench_replay(path, strapped, (const char *[]){"i2c-address", "3D", NULL});
    ck_assert(replayed_dot(0, 0));
}

static void call_unanswered(uint32_t address) {
    wave_set(&rig.wave, 5 * MICROSECOND, PIN_SERIAL_DATA, 0);
    for (uint32_t bit = 10; bit-- > 0;) {
        wave_set(&rig.wave, 2 * MICROSECOND, PIN_STROBE, 0);
        wave_set(&rig.wave, MICROSECOND, PIN_SERIAL_DATA, (address << 3 | 2) >> bit);
        wave_set(&rig.wave, MICROSECOND, PIN_STROBE, PIN_STROBE);
    }
    wave_set(&rig.wave, MICROSECOND, PIN_SERIAL_DATA, PIN_SERIAL_DATA);
}

TEST(a_wrong_i2c_address_is_an_error_only_if_nobody_answers) {
    rig_open("ssd1306-128x64", "i2c");
    call_unanswered(0x1E);
    assert_finds(rig_report(), FINDING_NEVER_SELECTED, SEVERITY_ERROR);
    wave_i2c(&rig.wave, (const uint8_t[]){0x50 << 1, 0x00}, 2);
    assert_finds(rig_report(), FINDING_NEVER_SELECTED, SEVERITY_WARNING);
    ck_assert_int_eq(rig.report.outcome, OUTCOME_UNSURE);
    call_unanswered(0x3C);
    assert_finds(rig_report(), FINDING_NO_ACKNOWLEDGE, SEVERITY_WARNING);
    assert_lacks(&rig.report, FINDING_NO_TRAFFIC);
}

TEST(a_status_that_says_off_before_the_picture_shows_a_start_up) {
    rig_open("lg12864b", NULL);
    send("?20 3F ?00 B8 40 +01");
    const Report *report = bench_replay_from(0);
    assert_lacks(report, FINDING_STATUS_MISMATCH);
    assert_lacks(report, FINDING_ASSUMED_STATE);
    rig_open("lg12864b", NULL);
    send("B8 40");
    rig_fill(1, 32);
    send("?20");
    assert_contains(bench_replay_from(0)->findings.of[FINDING_STATUS_MISMATCH].message, "assumed to be on");
}
