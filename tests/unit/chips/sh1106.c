/* Expected values are from the SH1106 datasheet V2.2. */
#include "tests/unit/rig.h"

static void start(const char *bus) {
    rig_start("sh1106-128x64", bus);
}

TEST(all_five_buses_write_from_column_2) {
    const char *const buses[] = {"i2c", "spi4", "spi3", "6800", "8080"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start(buses[i]);
        send("B2 10 02 +C5 E3 18 01 +18");
        ck_assert_uint_eq(dots_down(0, 16), 0xC5);
        ck_assert_uint_eq(dots_down(127, 16), 0x18);
        assert_quiet();
    }
}

TEST(data_past_the_last_column_or_page_is_reported) {
    start("spi4");
    send("B0 10 00");
    rig_fill(0x01, 132);
    assert_quiet();
    assert_raises("+FF", FINDING_UNDEFINED_USE);
    rig_fill(0xFF, 4);
    ck_assert_uint_eq(dots_down(0, 0) << 8 | dots_down(0, 8), 0x0100);
    assert_raises("B8 10 02 +FF", FINDING_UNDEFINED_USE);
}

TEST(the_ssd1306s_commands_are_single_unknown_bytes) {
    start("spi4");
    assert_raises("8D 14", FINDING_UNKNOWN_COMMAND);
    check_register("8D 14", "Column", "64");
    assert_raises("20 02", FINDING_UNKNOWN_COMMAND);
    check_register("20 02", "Column", "66");
    ck_assert(rig_report()->findings.of[FINDING_UNKNOWN_COMMAND].severity < SEVERITY_ERROR);
}

TEST(mirrors_all_on_and_reverse_act_at_once) {
    start("spi4");
    send("B0 10 03 +01 A0");
    ck_assert_uint_eq(dot(126, 0), 255);
    send("C7");
    ck_assert_uint_eq(dots_across(125, 63, 3), 2);
    send("A7");
    ck_assert_uint_eq(dots_across(125, 63, 3), 5);
    send("A5");
    ck_assert_uint_eq(dots_across(125, 63, 3), 7);
    send("AE");
    ck_assert_uint_eq(dots_across(125, 63, 3), 0);
    ck_assert_int_eq(machine_drive(rig.machine, 0).frame_period, 0);
}

TEST(start_line_offset_multiplex_and_pads_place_the_rows) {
    start("spi4");
    send("B1 10 02 +01 62");
    ck_assert_uint_eq(dot(0, 8 + 64 - 34), 255);
    send("40 D3 C3");
    ck_assert_uint_eq(dot(0, 5), 255);
    send("D3 00 DA 02"); /* row 8 goes to pad 55, which this glass has at COM47 */
    ck_assert_uint_eq(dot(0, 63 - 47), 255);
    send("DA 12 A5 A8 00");
    ck_assert_uint_eq(dots_down(0, 56), 0x80);
    assert_quiet();
}

TEST(the_frame_rate_follows_the_clock_and_the_phases) {
    start("spi4");
    ck_assert_double_eq_tol(frame_rate(), 104, 0.2); /* p36 */
    send("D5 F1 D9 1F A8 1F");
    ck_assert_double_eq_tol(frame_rate(), 1.5 * 360e3 / (2 * 66 * 32), 0.01);
    send("D5 00");
    ck_assert_double_eq_tol(frame_rate(), 0.75 * 360e3 / (66 * 32), 0.01);
    assert_raises("D9 20", FINDING_INVALID_PARAMETER);
    assert_raises("D9 02", FINDING_INVALID_PARAMETER);
}

static double light_after(const char *script) {
    send("%s", script);
    rig_wait(300 * MILLISECOND);
    return glass_value(0, 0, 0);
}

TEST(the_converter_is_on_from_reset_and_contrast_sets_the_light) {
    start("spi4");
    const double usual = light_after("B0 10 02 +01");
    ck_assert_double_gt(usual, 0.5);
    ck_assert_double_eq_tol(light_after("81 40") / usual, 0.5, 0.04);
    send("AD 8B");
    ck_assert_double_eq(light_after("AE AD 8A AF"), 0);
    assert_quiet();
    assert_raises("AD 8B", FINDING_UNDEFINED_USE);
}

TEST(reset_restores_the_analogue_settings) {
    start("spi4");
    assert_sets("33", "Pump voltage", "9.0 V");
    assert_sets("DB 40", "VCOM", "40h");
    send("81 01 AE AD 8A");
    rig_reset();
    check_register("reset", "Pump voltage", "8.0 V");
    check_register("reset", "VCOM", "35h");
    check_register("reset", "Contrast", "128");
    check_register("reset", "DC-DC", "on");
}

TEST(reads_modify_and_status) {
    start("8080");
    send("B0 10 02 +5A +3C 02");
    read_data();
    ck_assert_uint_eq(read_data(), 0x5A);
    ck_assert_uint_eq(read_data(), 0x3C);
    send("02 E0");
    read_data();
    ck_assert_uint_eq(read_data(), 0x5A);
    assert_sets("+FF", "Column", "3");
    assert_sets("EE", "Column", "2");
    ck_assert_uint_eq(read_status(), 0x00);
    send("AE");
    ck_assert_uint_eq(read_status(), 0x40);
    wave_set(&rig.wave, MICROSECOND, PIN_RESET, PIN_RESET);
    rig_sync();
    ck_assert_uint_eq(read_status(), 0xC0);
}
