/* Only edges that reach a working chip are judged, and nothing that reaches it is dropped in silence. */
#include "tests/unit/evidence/bench.h"

static void set(Time delay_ns, Pins mask, Pins active) {
    wave_set(&rig.wave, delay_ns * NANOSECOND, mask, active);
}

TEST(strobes_in_reset_are_not_timed) {
    rig_open("lg12864b", NULL);
    set(1000, PIN_RESET, PIN_RESET);
    rig.wave.pace.active = 100 * NANOSECOND;
    send("3F 3F");
    ck_assert_int_eq(timing_row("tWH", DIRECTION_WRITE)->verdict, VERDICT_UNCHECKED);
    set(1000, PIN_RESET, 0);
    ck_assert_int_eq(timing_row("tWH", DIRECTION_WRITE)->verdict, VERDICT_UNCHECKED);
    send("3F");
    ck_assert_uint_eq(timing_row("tWH", DIRECTION_WRITE)->failed, 1);
}

TEST(ports_that_rise_with_the_supply_make_no_access) {
    for (int resets = 0; resets < 2; resets++) {
        rig_open("lg12864b", NULL);
        rig.wave.events[0].levels = PIN_VDD;
        set(1000000, PIN_RESET, 0);
        set(40, PIN_STROBE, PIN_STROBE);
        set(900, PIN_DATA | PIN_ADDRESS | PIN_SELECTS, ~0U);
        set(resets ? 1000 : 20000000, PIN_STROBE, 0);
        set(1000, PIN_SELECTS, 0);
        if (resets) {
            rig_reset();
        }
        wave_send(&rig.wave, "3F");
        Conditions conditions = conditions_default();
        conditions.wired = ~PIN_SUPPLIES;
        rig_replay(conditions);
        ck_assert(timing_row("tASU", DIRECTION_WRITE)->measured == 1 && rig.report.failed == 0);
        assert_quiet();
    }
}

TEST(a_bounce_after_a_slow_reset_is_no_pulse_of_its_own) {
    for (Time delay = 900000; delay <= 1100000; delay += 200000) {
        rig_open("lg12864b", NULL);
        set(1000, PIN_RESET, PIN_RESET);
        set(10000000, PIN_RESET, 0);
        set(delay, PIN_RESET, PIN_RESET);
        set(80, PIN_RESET, 0);
        ck_assert_int_eq(timing_row("tRS", DIRECTION_WRITE)->worst,
                         delay < 1000000 ? 10 * MILLISECOND : 80 * NANOSECOND);
    }
}

TEST(the_t6963cs_reset_is_an_error_only_if_no_legal_clock_would_do) {
    rig_open("nhd-12864wg", NULL);
    wave_reset(&rig.wave, 910 * NANOSECOND); /* five clocks at 5.5 MHz are 909 ns */
    assert_finds(rig_report(), FINDING_SHORT_RESET, SEVERITY_WARNING);
    wave_reset(&rig.wave, 908 * NANOSECOND);
    assert_finds(rig_report(), FINDING_SHORT_RESET, SEVERITY_ERROR);
    rig_reset();
    assert_lacks(rig_report(), FINDING_SHORT_RESET);
}

TEST(another_devices_i2c_timing_is_its_own_business) {
    rig_open("ssd1306-128x64", "i2c");
    const Pace usual = rig.wave.pace;
    rig.wave.pace = (Pace){.active = 300 * NANOSECOND,
                           .idle = 500 * NANOSECOND,
                           .select_setup = 260 * NANOSECOND,
                           .select_hold = 260 * NANOSECOND,
                           .gap = usual.gap};
    wave_i2c(&rig.wave, (const uint8_t[]){0x50 << 1, 0x12}, 2);
    ck_assert_uint_eq(rig_report()->failed + rig.report.passed, 0);
    wave_i2c(&rig.wave, (const uint8_t[]){0x3C << 1}, 1);
    ck_assert_int_eq(timing_row("tHSTART", DIRECTION_WRITE)->worst, 260 * NANOSECOND);
}

TEST(a_select_that_is_early_or_late_is_a_negative_interval) {
    rig_open("lg12864b", NULL);
    rig.wave.pace.select_hold = -100 * NANOSECOND;
    rig.wave.pace.select_setup = -50 * NANOSECOND;
    send("3F");
    ck_assert_int_eq(timing_row("tAH", DIRECTION_WRITE)->worst, -100 * NANOSECOND);
    ck_assert_int_eq(timing_row("tASU", DIRECTION_WRITE)->worst, -50 * NANOSECOND);
    rig_open("ssd1351-128x128", "8080");
    rig.wave.pace.select_setup = -200 * NANOSECOND;
    send("?00");
    ck_assert_int_eq(timing_row("tCS", DIRECTION_READ)->worst, -200 * NANOSECOND);
}

TEST(the_select_may_be_the_strobe_only_where_the_sheet_says_so) {
    static const char *const modules[] = {"lm3097", "ssd1351-128x128"};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        rig_open(modules[i], "8080");
        rig.wave.pace.active = 2 * MICROSECOND;
        rig.wave.pace.select_setup = rig.wave.pace.select_hold = -200 * NANOSECOND;
        rig.wave.pace.data_setup = MICROSECOND;
        assert_sets("AF", "Display", "on");
        ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), i);
        ck_assert_uint_eq(rig.report.failed, i); /* tCS */
    }
}

TEST(rd_within_a_write_is_a_conflict) {
    rig_open("nhd-12864wg", NULL);
    set(1000, PIN_SELECTS | PIN_STROBE, ~0U);
    set(200, PIN_READ, PIN_READ);
    set(400, PIN_READ, 0);
    set(200, PIN_STROBE, 0);
    assert_contains(rig_report()->findings.of[FINDING_BUS_CONFLICT].message, "400 ns");
}

TEST(strobes_for_a_select_with_no_channel_are_reported) {
    rig_open("lg12864b", NULL);
    send("3F");
    rig.wave.chips = 2;
    send("3F C0");
    rig.wave.used &= ~pin_select(1);
    assert_contains(bench_replay_from(0)->findings.of[FINDING_SELECT_WIRING].message, "2 accesses reached no chip");
}

TEST(a_control_byte_ends_in_six_zeros) {
    rig_open("ssd1306-128x64", "i2c");
    wave_i2c(&rig.wave, (const uint8_t[]){0x3C << 1, 0x80, 0xAF, 0xC0, 0x01, 0x40, 0x3F}, 7);
    assert_lacks(rig_report(), FINDING_BAD_CONTROL_BYTE);
    wave_i2c(&rig.wave, (const uint8_t[]){0x3C << 1, 0x20, 0xE3}, 3);
    ck_assert_uint_eq(finding_count(FINDING_BAD_CONTROL_BYTE), 1);
}

TEST(half_a_pixel_is_reported) {
    rig_start("ssd1351-128x128", "spi4");
    send("5C +FF +FF A6");
    assert_quiet();
    assert_raises("5C +FF A6", FINDING_DROPPED_DATA);
}

TEST(an_idle_opening_is_in_step_wherever_data_command_moves) {
    rig_open("ssd1351-128x128", "spi4");
    rig.wave.events[0].levels &= ~PIN_SELECTS;
    rig.wave.pace = (Pace){.active = 300 * NANOSECOND,
                           .idle = 300 * NANOSECOND,
                           .data_setup = 200 * NANOSECOND,
                           .data_hold = 100 * NANOSECOND,
                           .address_setup = -2 * MICROSECOND,
                           .address_hold = MICROSECOND,
                           .gap = 20 * MICROSECOND};
    wave_send(&rig.wave, "A1 +05 CA +5F A1 +06");
    rig.wave.used &= ~PIN_SELECTS;
    const Report *report = bench_replay_from(0);
    ck_assert(report->view.decoding->known_commands == 3 && report->drive.lines == 96);
}

TEST(a_modulated_backlight_is_averaged) {
    rig_start("lm12896dfw", NULL);
    for (int period = 0; period < 4; period++) {
        set(750000, PIN_BACKLIGHT, PIN_BACKLIGHT);
        set(250000, PIN_BACKLIGHT, 0);
    }
    rig_sync();
    ck_assert_double_eq_tol(machine_view(rig.machine).backlight_share, 0.25, 1e-6);
    Machine *ended = machine_clone(rig.machine);
    machine_finish(ended);
    machine_advance(ended, rig.wave.now + SECOND);
    ck_assert_double_eq_tol(machine_view(ended).backlight_share, 0.25, 1e-6);
    free(ended);
    rig_wait(3 * MILLISECOND);
    ck_assert(!machine_view(rig.machine).backlight);
}

TEST(a_backlight_that_is_never_on_hides_a_transmissive_glass) {
    rig_start("{\"extends\": \"lm12896dfw\", \"look\": {\"background\": \"#101060\", \"ink\": \"#ffffff\"}}", NULL);
    send("B0 10 00 +FF");
    assert_lacks(rig_report(), FINDING_BACKLIGHT_OFF);
    for (size_t i = 0; i < rig.wave.count; i++) {
        rig.wave.events[i].levels &= ~PIN_BACKLIGHT;
    }
    rig_replay(conditions_default());
    assert_finds(rig_report(), FINDING_BACKLIGHT_OFF, SEVERITY_WARNING);
}
