#include "tests/unit/chips/mipi_rig.h"

/* Upright, with 16-bit colour. */
static void start(const char *module, const char *bus) {
    tft_start(module, bus, "3A +05 36 +C0 29");
}

TEST(the_three_colour_depths) {
    start("st7735-128x160", "spi3");
    send("2C +F8 +1F");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFF00FF);
    send("3A +06 2C +54 +A8 +FC");
    ck_assert_uint_eq(dot_colour(0, 0), 0x55AAFF);
    send("3A +03 2C +F0 +50 +AF");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFF0055);
    ck_assert_uint_eq(dot_colour(1, 0), 0x00AAFF);
    assert_quiet();
    assert_raises("3A +04", FINDING_INVALID_PARAMETER);
    assert_raises("3A +07", FINDING_INVALID_PARAMETER);
    check_register("a bad format", "COLMOD", "3");
}

TEST(madctl_turns_mirrors_and_swaps) {
    const struct {
        uint32_t madctl, x, y, colour;
    } cases[] = {{0xC0, 3, 5, RED}, {0x00, 124, 154, RED}, {0x40, 3, 154, RED}, {0x80, 124, 5, RED},
                 {0xE0, 5, 3, RED}, {0x60, 5, 156, RED},   {0xD4, 3, 5, RED},   {0xC8, 3, 5, BLUE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("st7735-128x160", "spi4");
        send("36 +%02X", cases[i].madctl);
        tft_plot(3, 5, 0xF800);
        ck_assert_uint_eq(dot_colour(cases[i].x, cases[i].y), cases[i].colour);
    }
}

TEST(pixels_fill_the_window_by_rows_and_come_round) {
    start("st7735-128x160", "spi4");
    tft_window(3, 4, 5, 6);
    send("2C +FF +FF +07 +E0 +00 +1F +07 +FF +F8 +00");
    ck_assert_uint_eq(dot_colour(3, 5), RED);
    ck_assert_uint_eq(dot_colour(4, 5), GREEN);
    ck_assert_uint_eq(dot_colour(3, 6), BLUE);
    ck_assert_uint_eq(dot_colour(4, 6), CYAN);
    assert_quiet();
    assert_raises("00 +FF", FINDING_STRAY_DATA); /* even NOP ends a write */
}

TEST(a_backward_window_is_an_error_only_once_it_is_used) {
    start("st7735-128x160", "spi4");
    assert_raises("2A +00 +09 +00 +08", FINDING_INVALID_PARAMETER);
    tft_plot(0, 0, 0);
    ck_assert_int_eq(rig_report()->findings.of[FINDING_INVALID_PARAMETER].severity, SEVERITY_WARNING);
    send("2B +00 +09 +00 +08 2C");
    ck_assert_int_eq(rig_report()->findings.of[FINDING_INVALID_PARAMETER].severity, SEVERITY_ERROR);
}

TEST(half_a_pixel_and_pixels_outside_ram_are_reported) {
    start("st7735-128x160", "spi4");
    tft_plot(127, 159, 0xFFFF);
    send("3A +03 2C +FF +F0 3A +05"); /* one 12-bit pixel has four bits to spare */
    assert_quiet();
    assert_raises("2C +FF 00", FINDING_DROPPED_DATA);
    assert_raises("3A +06 2C +FF +FF 00", FINDING_DROPPED_DATA);
    assert_raises("3A +03 2C +FF 3A +05", FINDING_DROPPED_DATA);
    tft_window(128, 128, 0, 0);
    assert_raises("2C +FF +FF", FINDING_DROPPED_DATA);
    tft_window(0, 0, 160, 160);
    assert_raises("2C +FF +FF", FINDING_DROPPED_DATA);
    ck_assert_uint_eq(rig_report()->census.lit, 1);
    start("st7735-128x160", "spi4");
    send("36 +60");
    tft_plot(3, 128, 0);
    assert_contains(rig_report()->findings.of[FINDING_DROPPED_DATA].message,
                    "column 3, row 128; with MV = 1 the RAM ends at 159, 127");
}

TEST(the_small_glasses_have_adafruits_offsets) {
    const struct {
        const char *module, *script;
        uint32_t column, row, x, y;
    } cases[] = {{"st7735-128x128", "36 +C8", 2, 3, 0, 0},
                 {"st7735-128x128", "36 +08", 2, 1, 127, 127},
                 {"st7735-80x160", "36 +C0", 24, 0, 0, 0},
                 {"st7735-80x160-bgr", "36 +C8", 24, 0, 0, 0},
                 {"st7735-80x160-ips", "21 36 +C8", 26, 1, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start(cases[i].module, "spi4");
        send("%s", cases[i].script);
        tft_plot(cases[i].column, cases[i].row, 0xF800);
        ck_assert_uint_eq(dot_colour(cases[i].x, cases[i].y), RED);
    }
}

static uint32_t settled_light(void) {
    rig_wait(300 * MILLISECOND);
    uint32_t colour = 0;
    for (uint32_t i = 0; i < 3; i++) {
        colour = colour << 8 | (uint32_t)(glass_value(0, 0, i) * 255 + 0.5);
    }
    return colour;
}

TEST(a_bgr_filter_and_an_ips_glass_look_wrong_until_they_are_allowed_for) {
    start("st7735-80x160-bgr", "spi4");
    tft_plot(24, 0, 0xF800);
    ck_assert_uint_eq(settled_light(), BLUE);
    send("36 +C8");
    ck_assert_uint_eq(settled_light(), RED);
    send("28");
    ck_assert_uint_eq(settled_light(), WHITE);

    tft_start("st7735-80x160-ips", "spi4", "3A +05 36 +C8 29");
    tft_plot(26, 1, 0xF800);
    ck_assert_uint_eq(settled_light(), CYAN);
    send("21");
    ck_assert_uint_eq(settled_light(), RED);
    send("28");
    ck_assert_uint_eq(settled_light(), BLACK);
}

TEST(idle_inversion_and_sleep) {
    start("st7735-128x160", "spi4");
    send("2C +83 +E0 39");
    ck_assert_uint_eq(dot_colour(0, 0), RED);
    send("21");
    ck_assert_uint_eq(dot_colour(0, 0), CYAN);
    send("20 38");
    ck_assert_uint_eq(dot_colour(0, 0), 0x867D00); /* 33 and 31 of 63 */
    send("10");
    ck_assert_uint_eq(dot_colour(0, 0), BLACK);
    ck_assert_uint_eq(settled_light(), WHITE); /* the white screen */
}

TEST(partial_mode_shows_its_rows_alone) {
    start("st7735-128x160", "spi4");
    send("21 30 +00 +9C +00 +9D 12");
    ck_assert_uint_eq(dots_down(1, 0), 0x0C);
    ck_assert_uint_eq(finding_count(FINDING_DUTY_MISMATCH), 0);
    send("30 +00 +9E +00 +99");
    ck_assert_uint_eq(dots_down(1, 0), 0xC3);
    send("36 +D0 30 +00 +01 +00 +02"); /* ML counts from the other end */
    ck_assert_uint_eq(dots_down(1, 0), 0x06);
    send("13");
    ck_assert_uint_eq(dots_down(1, 0), 0xFF);
}

TEST(each_gamma_curve_has_its_exponent) {
    const struct {
        uint32_t curve;
        double light; /* a third, to the power of 2.2, 1.8, 2.5 and 1 */
    } cases[] = {{0x01, 0.0892}, {0x02, 0.1384}, {0x04, 0.0642}, {0x08, 0.3333}};
    start("st7735-128x160", "spi4");
    send("2C +02 +A0");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        send("26 +%02X", cases[i].curve);
        rig_wait(300 * MILLISECOND);
        ck_assert_double_eq_tol(glass_value(0, 0, 1), cases[i].light, 1e-3);
    }
    assert_raises("26 +03", FINDING_INVALID_PARAMETER);
    check_register("a bad curve", "Gamma", "08h");
}

TEST(each_mode_has_its_frame_rate) {
    start("st7735-128x128", "spi4");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (22 * (132 + 44 + 45)), 0.01);
    start("st7735-128x160", "spi4");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (22 * (160 + 45 + 46)), 0.01);
    send("B1 +01 +2C +2D B2 +05 +10 +10 B3 +03 +20 +20 +01 +01 +01");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (21 * (160 + 44 + 45)), 0.01);
    send("12");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (23 * (160 + 64)), 0.01);
    send("39");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (25 * (160 + 32)), 0.01);
}

TEST(panel_commands_take_any_length_and_unknown_ones_are_skipped) {
    start("st7735-128x160", "spi4");
    tft_plot(0, 0, 0xF800);
    send("B4 +07 B6 +15 +02 C0 +A2 +02 +84 C4 +8A C5 +0E C7 +10 D9 +00 DE +00 E0 +02 +1C F0 +01 FC +11 +15 +00 FF +40");
    assert_quiet();
    assert_raises("F2 +01 +02", FINDING_UNKNOWN_COMMAND);
    ck_assert_uint_eq(finding_count(FINDING_STRAY_DATA), 0);
    ck_assert_uint_eq(dot_colour(0, 0), RED);
}

TEST(the_read_commands_reply) {
    start("st7735-128x160", "spi4");
    ck_assert_uint_eq(tft_ask(0x0A, 0, 8), 0x9C);
    ck_assert_uint_eq(tft_ask(0x0B, 0, 8), 0xC0);
    ck_assert_uint_eq(tft_ask(0x0C, 0, 8), 0x05);
    ck_assert_uint_eq(tft_ask(0x09, 1, 32), 0xE0530400);
    ck_assert_uint_eq(tft_ask(0x04, 1, 24), 0x008000);
    send("D1 +12 D2 +34");
    ck_assert_uint_eq(tft_ask(0xDA, 0, 8), 0x00);
    ck_assert_uint_eq(tft_ask(0xDB, 0, 8), 0x92);
    ck_assert_uint_eq(tft_ask(0xDC, 0, 8), 0x34);
    send("21 35 +01 26 +04 39 12");
    ck_assert_uint_eq(tft_ask(0x0D, 0, 8), 0x22);
    ck_assert_uint_eq(tft_ask(0x0E, 0, 8), 0xC0);
    ck_assert_uint_eq(tft_ask(0x09, 1, 32), 0xE05E26A0);
    send("34 3A +06 2C +54 +A8 +FC +04 +08 +0C");
    ck_assert_uint_eq(tft_ask(0x0E, 0, 8), 0x00);
    ck_assert_uint_eq(tft_ask(0x2E, 1, 32), 0x54A8FC04);
    assert_quiet();
    assert_raises("3A +05 2E", FINDING_UNDEFINED_USE);
}

TEST(the_two_resets_keep_different_things) {
    start("st7735-128x160", "spi4");
    tft_plot(0, 0, 0xF800);
    assert_sets("21 36 +E0 01", "MADCTL", "E0h");
    const char *const after[][2] = {{"Sleep", "in"}, {"Display", "off"}, {"Inversion", "off"},
                                    {"COLMOD", "5"}, {"XE", "159"},      {"YE", "127"}};
    for (size_t i = 0; i < COUNT_OF(after); i++) {
        check_register("SWRESET", after[i][0], after[i][1]);
    }
    wave_reset(&rig.wave, 4900 * NANOSECOND);
    rig_sync();
    check_register("a 4.9 us pulse", "MADCTL", "E0h");
    wave_reset(&rig.wave, 5 * MICROSECOND);
    rig_sync();
    check_register("reset", "MADCTL", "00h");
    check_register("reset", "COLMOD", "6");
    send("11 29");
    ck_assert_uint_eq(dot_colour(0, 0), RED);
}

TEST(the_glass_is_blank_while_reset_is_held) {
    start("st7735-128x160", "spi4");
    tft_plot(0, 0, 0xF800);
    wave_set(&rig.wave, MICROSECOND, PIN_RESET, PIN_RESET);
    ck_assert_uint_eq(settled_light(), WHITE);
    ck_assert_uint_eq(dot_colour(0, 0), BLACK);
}

TEST(each_wait_is_met_and_missed) {
    const char *const module = "st7735-128x160";
    assert_wait(module, false, "", "00", 5 * MILLISECOND);
    assert_wait(module, false, "", "11", 120 * MILLISECOND);
    assert_wait(module, false, "01", "00", 120 * MILLISECOND);
    assert_wait(module, true, "01", "00", 120 * MILLISECOND);
    assert_wait(module, true, "10", "00", 120 * MILLISECOND);
    assert_wait(module, false, "11", "00", 120 * MILLISECOND);
    assert_wait(module, true, "11", "00", 120 * MILLISECOND);
    assert_wait(module, false, "10", "00", 0);
}

static void power_up_in_reset(Time held) {
    rig_open("st7735-128x160", "spi4");
    machine_watch_supplies(rig.machine, PIN_VDD);
    wave_set(&rig.wave, MILLISECOND, PIN_VDD | PIN_RESET, PIN_RESET);
    wave_set(&rig.wave, MILLISECOND, PIN_VDD, PIN_VDD);
    wave_set(&rig.wave, held, PIN_RESET, 0);
    rig_wait(120 * MILLISECOND);
}

TEST(power_needs_a_reset_after_it_rises_and_sleep_before_it_falls) {
    power_up_in_reset(9 * MICROSECOND);
    ck_assert_uint_eq(finding_count(FINDING_POWER_SEQUENCE), 1);
    const struct {
        const char *script;
        Time reset;
        uint64_t findings;
    } cases[] = {{"00", 0, 0}, {"11", 0, 1}, {"11", 119 * MILLISECOND, 1}, {"11", 120 * MILLISECOND, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        power_up_in_reset(10 * MICROSECOND);
        send("%s", cases[i].script);
        wave_set(&rig.wave, MILLISECOND, PIN_RESET, cases[i].reset ? PIN_RESET : 0);
        wave_set(&rig.wave, cases[i].reset, PIN_VDD, 0);
        rig_wait(MILLISECOND);
        ck_assert_uint_eq(finding_count(FINDING_POWER_SEQUENCE), cases[i].findings);
    }
}

/* p71 rejects a pulse under 5 us. */
TEST(a_spike_is_not_the_reset_that_power_needs) {
    const Time pulses[] = {4 * MICROSECOND, 10 * MICROSECOND};
    for (size_t i = 0; i < COUNT_OF(pulses); i++) {
        power_up_in_reset(0);
        wave_reset(&rig.wave, pulses[i]);
        rig_wait(120 * MILLISECOND);
        const uint64_t before = finding_count(FINDING_POWER_SEQUENCE);
        send("00");
        ck_assert_uint_eq(finding_count(FINDING_POWER_SEQUENCE) - before, i == 0);
    }
}

TEST(a_late_capture_that_opens_among_pixels_is_drawn_from_its_next_window) {
    rig_open("st7735-128x160", "spi4");
    machine_assume_setup(rig.machine);
    send("+FF +FF +FF");
    tft_plot(3, 5, 0xF800);
    ck_assert_uint_eq(dot_colour(3, 5), RED);
    ck_assert_uint_eq(rig_report()->census.lit, 1);
    assert_quiet();
}
