/* Expected values are from the SH1107 datasheet V2.1. */
#include "tests/unit/rig.h"

static void start(const char *bus) {
    rig_start("sh1107-128x128", bus);
}

TEST(all_five_buses_write_sixteen_pages) {
    const char *const buses[] = {"i2c", "spi4", "spi3", "6800", "8080"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start(buses[i]);
        send("BF 17 0E E3 +C5");
        ck_assert_uint_eq(dots_down(126, 120), 0xC5);
        assert_quiet();
    }
}

TEST(each_addressing_mode_wraps_without_carrying) {
    start("spi4");
    send("B3 17 0F +01 +02 21 BF 10 05 +04 +08 20 +10 +20");
    ck_assert_uint_eq(dots_down(0, 24), 0x02);
    ck_assert_uint_eq(dots_down(5, 120), 0x04);
    ck_assert_uint_eq(dots_down(5, 0), 0x08);
    ck_assert_uint_eq(dots_down(6, 8), 0x20);
    assert_quiet();
    assert_raises("18", FINDING_UNKNOWN_COMMAND);
    assert_raises("40", FINDING_UNKNOWN_COMMAND);
    assert_raises("DA 12", FINDING_UNKNOWN_COMMAND);
    check_register("DA 12", "Column", "39");
}

TEST(the_re_map_turns_pages_and_the_scan_direction_columns) {
    start("spi4");
    send("B1 10 03 +04 A1");
    ck_assert_uint_eq(dot(3, 127 - 10), 255);
    send("C8");
    ck_assert_uint_eq(dots_across(123, 117, 3), 2);
    send("A7");
    ck_assert_uint_eq(dots_across(123, 117, 3), 5);
    send("A5");
    ck_assert_uint_eq(dots_across(123, 117, 3), 7);
    send("AE");
    ck_assert_uint_eq(dots_across(123, 117, 3), 0);
    ck_assert_int_eq(machine_drive(rig.machine, 0).frame_period, 0);
}

TEST(start_line_offset_and_multiplex_act_along_the_columns) {
    start("spi4");
    send("B0 16 04 +01 DC 42");
    ck_assert_uint_eq(dot(100 - 66, 0), 255);
    send("DC 00 D3 45");
    ck_assert_uint_eq(dot(100 - 69, 0), 255);
    send("D3 00 A8 4F A5");
    ck_assert_uint_eq(dots_across(78, 127, 4), 0xC);
    ck_assert_uint_eq(finding_count(FINDING_DUTY_MISMATCH), 1);
}

TEST(the_narrow_glass_is_centred) {
    rig_start("sh1107-64x128", "spi4");
    send("B0 10 00 +01 13 0F +02");
    ck_assert_uint_eq(dot(0, 0) & dot(63, 1), 255);
    send("A1 C8");
    ck_assert_uint_eq(dot(63, 127) & dot(0, 126), 255);
    send("A0 C0 A8 3F");
    ck_assert_uint_eq(dot(0, 0) & dot(63, 1), 255);
    ck_assert_uint_eq(finding_count(FINDING_DUTY_MISMATCH), 0);
}

TEST(no_precharge_is_legal_and_takes_two_clocks) {
    start("spi4");
    ck_assert_double_eq_tol(frame_rate(), 104, 0.2); /* p47 */
    send("D9 30 D5 61");
    ck_assert_double_eq_tol(frame_rate(), 1.05 * 720e3 / (2 * 55 * 128), 0.01);
    assert_sets("DB 20", "VCOM", "20h");
    assert_quiet();
}

TEST(the_board_lights_with_the_converter_off) {
    start("spi4");
    assert_sets("B0 10 00 +01 AE AD 8A AF", "DC-DC", "off");
    rig_wait(300 * MILLISECOND);
    const double usual = glass_value(0, 0, 0);
    ck_assert_double_gt(usual, 0.5);
    ck_assert_uint_eq(finding_count(FINDING_NO_DRIVE_VOLTAGE) + finding_count(FINDING_DISPLAY_OFF), 0);
    send("81 40");
    rig_wait(100 * MILLISECOND);
    ck_assert_double_eq_tol(glass_value(0, 0, 0) / usual, 0.5, 0.04);
}

TEST(modify_holds_and_restores_whichever_address_counts) {
    start("6800");
    ck_assert_uint_eq(read_status(), 0x07);
    send("B2 10 04 +5A 04 E0");
    read_data();
    ck_assert_uint_eq(read_data(), 0x5A);
    assert_sets("+01 +02 EE", "Column", "4");
    send("21 E0");
    read_data();
    ck_assert_uint_eq(read_data(), 0x01);
    assert_sets("+03", "Page", "3");
    assert_sets("EE", "Page", "2");
    read_data();
    ck_assert_uint_eq(read_data(), 0x03);
    check_register("two reads", "Page", "4");
    rig_reset();
    check_register("reset", "Addressing", "page");
    ck_assert_uint_eq(read_status(), 0x47);
}
