#include "tests/unit/rig.h"

/* Upright on the 128 x 128 glass, 65k colours, red first. */
static void start(const char *bus) {
    rig_start("ssd1351-128x128", bus);
}

TEST(every_bus_writes_pixels) {
    const char *const buses[] = {"6800", "8080", "spi4", "spi3"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start(buses[i]);
        send("5C +F8 +00 +07 +E0 +00 +1F");
        ck_assert_uint_eq(dot_colour(0, 0), 0xFF0000);
        ck_assert_uint_eq(dot_colour(1, 0), 0x00FF00);
        ck_assert_uint_eq(dot_colour(2, 0), 0x0000FF);
        assert_quiet();
    }
}

TEST(newhavens_settings_put_row_0_at_the_bottom_and_blue_first) {
    rig_start("nhd-1.27-12896ugc3", "8080");
    send("5C +FF +00 +15");
    ck_assert_uint_eq(dot_colour(0, 95), 0x5500FF);
}

TEST(the_pointer_wraps_within_the_window) {
    start("spi4");
    send("15 +04 +05 75 +08 +09 5C +FF +FF +00 +00 +F8 +00 +00 +00 +00 +1F");
    ck_assert_uint_eq(dot_colour(4, 9), 0xFF0000);
    ck_assert_uint_eq(dot_colour(4, 8), 0x0000FF);
    send("A0 +77 15 +00 +7F 75 +00 +7F 5C +00 +00 +FF +FF"); /* vertical and mirrored */
    ck_assert_uint_eq(dot_colour(127, 1), 0xFFFFFF);
}

/* The datasheet's figures 10-5 and 10-6, on a glass with COM127 on top. */
TEST(start_line_offset_and_mux_place_the_rows) {
    start("spi4");
    send("A0 +64 75 +1C +7F 5C +FF +FF A1 +1C");
    ck_assert_uint_eq(dot(0, 127), 255);
    send("A1 +00 CA +5F A2 +20");
    ck_assert_uint_eq(dot(0, 127 - 124), 255);
    send("A5");
    ck_assert_uint_eq(dot(0, 127 - 63), 255);
    ck_assert_uint_eq(dot(0, 127 - 64), 0);
    ck_assert_uint_eq(dot(0, 127 - 96), 255);
}

TEST(without_the_com_split_the_rows_interleave) {
    start("spi4");
    send("A0 +44 75 +01 +7F 5C +FF +FF");
    ck_assert_uint_eq(dot(0, 127 - 2), 255);
}

TEST(display_modes_and_sleep) {
    start("spi4");
    send("5C +F8 +00 A7");
    ck_assert_uint_eq(dot_colour(0, 0), 0x00FFFF);
    send("A4");
    ck_assert_uint_eq(dot_colour(0, 0), 0);
    send("A6 AE");
    ck_assert_uint_eq(dot_colour(0, 0), 0);
}

TEST(both_locks_discard_commands) {
    rig_open("ssd1351-128x128", "spi4");
    assert_raises("A2 +00", FINDING_LOCKED_COMMAND);
    check_register("A2", "Offset", "96");
    assert_sets("FD +B1 A2 +05", "Offset", "5");
    assert_raises("FD +16 A1 +09", FINDING_LOCKED_COMMAND);
    assert_sets("FD +12", "Start line", "0");
    assert_raises("FD +B0 C1 +01 +02 +03", FINDING_LOCKED_COMMAND);
    assert_raises("FD +77", FINDING_INVALID_PARAMETER);
    ck_assert_uint_eq(finding_count(FINDING_STRAY_DATA), 0);
}

TEST(analogue_registers_take_and_check_their_values) {
    start("spi4");
    assert_sets("AB +00", "Function", "00h");
    assert_sets("B1 +32", "Phases", "32h");
    assert_sets("B2 +A4 +00 +00", "Enhancement", "A4h");
    assert_sets("B3 +F1", "Clock", "F1h");
    assert_sets("B5 +0F", "GPIO", "0Fh");
    assert_sets("B6 +01", "2nd pre-charge", "1");
    assert_sets("BB +07", "Pre-charge", "07h");
    assert_sets("BE +07 B4 +A0 +B5 +55 AD B0 D1 E3", "VCOMH", "7");
    assert_quiet();
    const char *const invalid[] = {
        "B1 +31", "B1 +22", "B3 +0B", "B4 +A1 +B5 +55", "B6 +00", "CA +0E", "96 +01 +10 +71 +00 +01"};
    for (size_t i = 0; i < COUNT_OF(invalid); i++) {
        assert_raises(invalid[i], FINDING_INVALID_PARAMETER);
    }
}

TEST(the_frame_rate_is_74_4_hz_after_reset) {
    rig_open("ssd1351-128x128", "spi4");
    ck_assert_double_eq_tol(frame_rate(), 74.4, 0.05);
    send("FD +B1 B3 +D0 CA +3F");
    ck_assert_double_eq_tol(frame_rate(), 4 * 74.4, 0.2);
}

static double settled_light(const char *script, uint32_t x, uint32_t colour) {
    send("%s", script);
    rig_wait(50 * MILLISECOND);
    return glass_value(x, 0, colour);
}

TEST(light_follows_pulse_width_current_and_mux) {
    start("spi4");
    const double white = settled_light("5C +FF +FF +04 +00", 0, 1);
    ck_assert_double_eq_tol(glass_value(1, 0, 1) / white, 62.0 / 124, 1e-3); /* GS32 */
    ck_assert_double_eq_tol(settled_light("C7 +03", 0, 1) / white, 4.0 / 16, 1e-3);
    settled_light("C1 +8A +51 +45", 0, 0); /* halves colour C */
    ck_assert_double_eq_tol(glass_value(0, 0, 0) * glass_value(0, 0, 2) / (white * white), 0.25 * 0.125, 1e-4);
    ck_assert_double_eq_tol(settled_light("CA +3F A2 +40", 0, 1) / white, 0.5, 1e-3);
    send("C7 +0F CA +7F A2 +00 B8");
    for (uint32_t level = 1; level <= 63; level++) {
        send("+%02X", level == 63 ? 124 : level);
    }
    ck_assert_double_eq_tol(settled_light("E3", 1, 1) / white, 32.0 / 124, 1e-3);
    ck_assert_double_eq_tol(settled_light("B9", 1, 1) / white, 62.0 / 124, 1e-3);
    assert_quiet();
}

TEST(ram_reads_back_after_one_dummy_read) {
    start("8080");
    send("5C +12 +34 A0 +B4 5C +01 +02 +03 15 +01 +7F 5D");
    read_data();
    ck_assert_uint_eq(read_data(), 1);
    ck_assert_uint_eq(read_data(), 2);
    ck_assert_uint_eq(read_data(), 3);
    send("A0 +74 15 +00 +7F 5D");
    read_data();
    ck_assert_uint_eq(read_data(), 0x12);
    ck_assert_uint_eq(read_data(), 0x34);
}

TEST(scrolling_runs_on_a_silent_bus_and_moves_the_ram) {
    start("spi4");
    send("5C +FF +FF 75 +02 +7F 15 +00 +7F 5C +FF +FF 96 +01 +00 +02 +00 +01 9F");
    rig_wait(40 * machine_drive(rig.machine, 0).frame_period);
    ck_assert_uint_eq(dot(10, 0), 255); /* a column every four frames */
    ck_assert_uint_eq(dot(0, 2), 255);
    send("9E");
    rig_wait(SECOND);
    ck_assert_uint_eq(dot(10, 0), 255);
}
