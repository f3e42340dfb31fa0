/* Expected values are from the SSD1306 datasheet rev. 1.5. */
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
    ck_assert_uint_eq(dots_down(126, 0), 0x01);
    ck_assert_uint_eq(dots_down(0, 0), 0x04); /* column 0 of the same page, not the start column */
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

TEST(a_window_wraps_to_its_start_and_does_nothing_in_page_mode) {
    start("spi4");
    assert_raises("B1 10 09 21 04 05", FINDING_UNDEFINED_USE);
    check_register("21 04 05", "Column", "9");
    assert_raises("22 03 04", FINDING_UNDEFINED_USE);
    check_register("22 03 04", "Page", "1");
    send("20 00 21 84 85 22 09 0A +01 +02 +03 +04 +05");
    ck_assert_uint_eq(dots_down(4, 8), 0x05);
    ck_assert_uint_eq(dots_down(5, 16), 0x04);
}

TEST(a_column_nibble_joins_the_other_as_it_was_last_set) {
    start("spi4");
    send("B0 12 0F +01 +01");
    assert_sets("03", "Column", "35");
    assert_sets("+01 1D", "Column", "83");
}

/* The glass has the 64 pads in their own order, with pad 0 on top. */
static uint32_t pad_of_row(uint32_t row, const char *set_up) {
    rig_start("{\"extends\": \"ssd1306-128x64\", \"glass\": {\"wiring\": [{}]}, \"setup\": [\"AF\"]}", "spi4");
    send("%s B%X 10 00 +%02X", set_up, row / 8, 1U << row % 8);
    uint32_t pad = 0;
    while (pad < 64 && !dot(0, pad)) {
        pad++;
    }
    return pad;
}

TEST(the_eight_com_layouts_of_table_10_3) {
    static const struct {
        const char *set_up;
        uint32_t pads[3]; /* of rows 0, 1 and 63 */
    } layouts[] = {{"DA 02 C0", {0, 1, 63}},   {"DA 22 C0", {32, 33, 31}}, {"DA 02 C8", {63, 62, 0}},
                   {"DA 22 C8", {31, 30, 32}}, {"DA 12 C0", {0, 32, 63}},  {"DA 32 C0", {32, 0, 31}},
                   {"DA 12 C8", {63, 31, 0}},  {"DA 32 C8", {31, 63, 32}}};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        ck_assert_uint_eq(pad_of_row(0, layouts[i].set_up), layouts[i].pads[0]);
        ck_assert_uint_eq(pad_of_row(1, layouts[i].set_up), layouts[i].pads[1]);
        ck_assert_uint_eq(pad_of_row(63, layouts[i].set_up), layouts[i].pads[2]);
    }
}

TEST(offset_and_start_line_with_fewer_lines_as_in_tables_10_1_and_10_2) {
    ck_assert_uint_eq(pad_of_row(0, "DA 02 A8 37 D3 08"), 56);
    ck_assert_uint_eq(pad_of_row(8, "DA 02 A8 37 48"), 0);
    ck_assert_uint_eq(pad_of_row(0, "DA 02 C8 A8 2F"), 47);
    ck_assert_uint_eq(pad_of_row(0, "DA 02 C8 A8 2F D3 08"), 55);
    ck_assert_uint_eq(pad_of_row(48, "DA 02 C8 A8 2F"), 64); /* not scanned */
    assert_sets("A8 0F", "MUX ratio", "16");
    assert_raises("A8 0E", FINDING_INVALID_PARAMETER);
}

TEST(all_on_beats_inverse_and_off_beats_both) {
    start("spi4");
    send("+00 +01 A7");
    ck_assert_uint_eq(dots_across(0, 0, 2), 2);
    send("A5");
    ck_assert_uint_eq(dots_across(0, 0, 2), 3);
    send("AE");
    ck_assert_uint_eq(dots_across(0, 0, 2), 0);
    send("AF A4 A6");
    ck_assert_uint_eq(dots_across(0, 0, 2), 1);
}

TEST(the_oscillator_code_and_the_mux_ratio_set_the_frame_rate) {
    start("spi4");
    send("D5 F0 A8 1F");
    ck_assert_double_eq_tol(frame_rate(), 540e3 / (54 * 32), 0.01);
    assert_raises("D9 02", FINDING_INVALID_PARAMETER);
}

TEST(a_blink_goes_dark_and_comes_back) {
    start("spi4");
    send("+01");
    rig_wait(300 * MILLISECOND);
    const double full = glass_value(0, 0, 0);
    const Time half_cycle = machine_drive(rig.machine, 0).frame_period * 16 * 16; /* 16 steps of 16 frames */
    send("23 31");
    rig_wait(half_cycle / 2);
    ck_assert_double_eq_tol(glass_value(0, 0, 0) / full, 0.5, 0.07);
    rig_wait(half_cycle / 2);
    ck_assert_double_lt(glass_value(0, 0, 0) / full, 0.07);
    rig_wait(half_cycle);
    ck_assert_double_gt(glass_value(0, 0, 0) / full, 0.93);
}

TEST(each_scroll_interval_has_its_frames) {
    const Time frames[] = {5, 64, 128, 256, 3, 4, 25, 2};
    for (uint32_t code = 0; code < COUNT_OF(frames); code++) {
        char set_up[32];
        snprintf(set_up, sizeof set_up, "26 00 02 %02X 02 00 FF", code);
        scroll_for(set_up, 7 * frames[code]);
        ck_assert_uint_eq(dot(32 + 7, 16), 255);
    }
}

TEST(rows_above_the_scroll_area_stay) {
    scroll_for("A3 18 28 29 00 07 07 07 01", 6);
    ck_assert_uint_eq(dot(32, 16), 255);
    assert_quiet();
    assert_raises("26 00 00 00 07 00 FF", FINDING_UNDEFINED_USE);
    assert_raises("2E 26 00 03 00 02 00 FF", FINDING_INVALID_PARAMETER);
}

TEST(the_scroll_area_must_fit_the_mux_ratio_the_step_and_the_start_line) {
    rig_start("ssd1306-128x32", "spi4");
    assert_raises("29 00 00 00 03 01 2F", FINDING_UNDEFINED_USE); /* reset leaves 64 rows */
    assert_raises("2E A3 01 20", FINDING_UNDEFINED_USE);
    assert_raises("A3 01 40", FINDING_INVALID_PARAMETER);
    assert_raises("A3 00 08 29 00 00 00 03 08 2F", FINDING_UNDEFINED_USE);
    assert_raises("2E 29 00 00 00 03 07 48 2F", FINDING_UNDEFINED_USE);
    rig_start("ssd1306-128x32", "spi4");
    send("A3 18 08 29 00 00 00 03 07 47 2F");
    assert_quiet();
}

TEST(zoom_without_alternate_pins_is_reported) {
    start("spi4");
    send("D6 01");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
    send("DA 02");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
}

TEST(reset_restores_every_register_and_keeps_ram) {
    static const char *const values[][2] = {
        {"Display", "off"},  {"Addressing", "page"}, {"Column", "0"},        {"Page", "0"},
        {"Start line", "0"}, {"Offset", "0"},        {"MUX ratio", "64"},    {"Segments", "normal"},
        {"COM pins", "12h"}, {"Contrast", "127"},    {"COM scan", "normal"}, {"Charge pump", "off"},
        {"Clock", "80h"},    {"Phases", "22h"},      {"VCOMH", "20h"},       {"Scroll", "off"}};
    start("spi4");
    send("B3 +81 20 01 45 D3 02 A8 20 DA 02 81 00 D5 00 D9 11 DB 00 2F");
    rig_reset();
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        check_register("reset", values[i][0], values[i][1]);
    }
    send("C8 AF");
    ck_assert_uint_eq(dots_down(0, 24), 0x81);
}

TEST(light_comes_100_ms_after_display_on) {
    start("spi4");
    send("+01 AE");
    rig_wait(50 * MILLISECOND);
    send("AF");
    rig_wait(99 * MILLISECOND);
    ck_assert_double_lt(glass_value(0, 0, 0), 0.001);
    rig_wait(12 * MILLISECOND); /* and a frame, for the line's turn */
    ck_assert_double_gt(glass_value(0, 0, 0), 0.5);
}

TEST(stopping_a_scroll_leaves_every_page_moved_and_the_next_starts_afresh) {
    scroll_for("B0 12 00 +01 26 00 00 07 07 00 FF", 5);
    send("2E 2F");
    rig_wait(machine_drive(rig.machine, 0).frame_period);
    ck_assert_uint_eq(dot(32 + 2, 0) & dot(32 + 2, 16), 255);
}

TEST(a_central_scroll_area_wraps_and_the_row_below_it_stays) {
    scroll_for("B3 10 00 +01 A3 10 08 29 00 07 07 07 01", 6);
    ck_assert_uint_eq(dots_down(32, 16), 1 << 5);
    ck_assert_uint_eq(dots_down(0, 24), 1);
    ck_assert_uint_eq(dots_down(32, 24), 0);
}
