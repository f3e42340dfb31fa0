#include "tests/unit/rig.h"

static void start(const char *bus) {
    rig_start("ssd1306-128x64", bus);
}

TEST(all_five_buses_write_columns) {
    const char *const buses[] = {"i2c", "spi4", "spi3", "6800", "8080"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start(buses[i]);
        send("B2 11 03 +C5 E3");
        ck_assert_uint_eq(dots_down(0x13, 16), 0xC5);
        assert_quiet();
    }
}

TEST(i2c_control_bytes_addresses_and_acknowledges) {
    start("i2c");
    wave_i2c(&rig.wave, (const uint8_t[]){0x78, 0x80, 0xB1, 0xC0, 0x11, 0x40, 0x22, 0x80}, 8);
    wave_i2c(&rig.wave, (const uint8_t[]){0x7A, 0x40, 0x33}, 3);
    wave_set(&rig.wave, MICROSECOND, PIN_I2C_ADDRESS, PIN_I2C_ADDRESS);
    wave_i2c(&rig.wave, (const uint8_t[]){0x7A, 0x40, 0x44}, 3);
    rig_sync();
    for (uint32_t x = 0; x < 4; x++) {
        ck_assert_uint_eq(dots_down(x, 8), ((const uint32_t[]){0x11, 0x22, 0x80, 0x44})[x]);
    }
    assert_quiet();
}

TEST(the_three_addressing_modes) {
    start("spi4");
    send("B0 17 0E +01 +02 +04");
    ck_assert_uint_eq(dots_down(126, 0), 0x04);
    send("20 00 21 04 05 22 01 02 +01 +02 +03");
    ck_assert_uint_eq(dots_down(4, 16), 0x03);
    send("20 01 21 08 09 22 01 02 +01 +02 +03");
    ck_assert_uint_eq(dots_down(8, 16), 0x02);
    ck_assert_uint_eq(dots_down(9, 8), 0x03);
    send("20 00 21 00 7F B5 12 00 +7E"); /* page commands work in horizontal mode too */
    ck_assert_uint_eq(dots_down(32, 40), 0x7E);
    assert_quiet();
    assert_raises("20 03", FINDING_INVALID_PARAMETER);
}

TEST(the_mirror_acts_on_later_writes_and_com_direction_at_once) {
    start("spi4");
    send("+01 A0 +02");
    ck_assert_uint_eq(dot(0, 0), 255);
    ck_assert_uint_eq(dot(126, 1), 255);
    send("C0");
    ck_assert_uint_eq(dot(0, 63), 255);
}

TEST(start_line_offset_com_pins_and_zoom) {
    start("spi4");
    send("B1 +01 42");
    ck_assert_uint_eq(dot(0, 6), 255);
    send("D3 01");
    ck_assert_uint_eq(dot(0, 5), 255);
    send("40 D3 00 D6 01");
    ck_assert_uint_eq(dots_down(0, 16), 0x03);
    send("D6 00 DA 02"); /* row 8 goes to pad 55, which this glass has at COM47 */
    ck_assert_uint_eq(dot(0, 63 - 47), 255);
    send("DA 12 A8 1F A5");
    ck_assert_uint_eq(dots_down(0, 28), 0xF0);
    send("A4 A7");
    ck_assert_uint_eq(dot(0, 32 + 8), 0);
    rig_start("ssd1306-128x32", "spi4");
    send("B3 +80");
    ck_assert_uint_eq(dot(0, 31), 255);
}

TEST(clock_contrast_pump_and_fade) {
    start("spi4");
    ck_assert_double_eq_tol(frame_rate(), 107, 0.1);
    assert_sets("D5 81 D9 F1 DB 30", "VCOMH", "30h");
    ck_assert_double_eq_tol(frame_rate(), 370e3 / (2 * 66 * 64), 0.01);
    assert_raises("D9 20", FINDING_INVALID_PARAMETER);
    send("+01");
    rig_wait(100 * MILLISECOND);
    const double usual = glass_value(0, 0, 0);
    send("81 3B");
    rig_wait(100 * MILLISECOND);
    ck_assert_double_eq_tol(glass_value(0, 0, 0) / usual, 0.5, 0.01);
    send("8D 10");
    rig_wait(100 * MILLISECOND);
    ck_assert_double_eq(glass_value(0, 0, 0), 0);
    send("8D 14 23 20");
    rig_wait(100 * MILLISECOND);
    ck_assert_double_gt(glass_value(0, 0, 0), 0.3);
    rig_wait(4 * SECOND);
    ck_assert_double_eq(glass_value(0, 0, 0), 0);
}

static void scroll_for(const char *set_up, Time frames) {
    start("spi4");
    send("B2 12 00 +01 %s 2F", set_up);
    rig_wait(frames * machine_drive(rig.machine, 0).frame_period);
}

TEST(scrolls_step_at_their_intervals) {
    scroll_for("26 00 00 00 07 00 FF", 15);
    ck_assert_uint_eq(dot(32 + 3, 16), 255);
    assert_raises("+00", FINDING_UNDEFINED_USE);
    scroll_for("27 00 00 07 07 00 FF", 10);
    send("2E");
    ck_assert_uint_eq(dot(32 - 5, 16), 255);
    scroll_for("A3 08 38 29 00 00 04 07 02", 9);
    ck_assert_uint_eq(dot(32 + 3, 16 - 6), 255);
    scroll_for("2A 00 00 05 01 01", 8);
    ck_assert_uint_eq(dot(32, 16 - 2), 255);
}

TEST(parallel_reads_and_status) {
    start("8080");
    send("B0 +5A 00 10");
    read_data();
    ck_assert_uint_eq(read_data(), 0x5A);
    ck_assert_uint_eq(read_status(), 0x00);
    send("AE");
    ck_assert_uint_eq(read_status(), 0x40);
}
