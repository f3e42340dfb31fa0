#include "tests/unit/chips/mipi_rig.h"
#include "tests/unit/limits.h"

#define MODULE "ili9341-240x320"

/* Upright, with 16-bit colour. */
static void start(const char *bus) {
    tft_start(MODULE, bus, "3A +55 36 +48 29");
}

TEST(the_four_rotations_that_drivers_use) {
    const struct {
        uint32_t madctl, x, y, colour;
    } cases[] = {
        {0x48, 3, 5, RED}, {0x28, 234, 3, RED}, {0x88, 236, 314, RED}, {0xE8, 5, 316, RED}, {0x40, 3, 5, BLUE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("spi3");
        send("36 +%02X", cases[i].madctl);
        tft_plot(3, 5, 0xF800);
        ck_assert_uint_eq(dot_colour(cases[i].x, cases[i].y), cases[i].colour);
    }
    assert_quiet();
}

TEST(disctrl_mirrors_reverses_inverts_and_shortens_what_is_in_ram) {
    const struct {
        uint32_t function, x, y, colour;
    } cases[] = {{0xA2, 236, 5, RED}, {0xC2, 3, 314, RED}, {0x02, 3, 5, CYAN}, {0x92, 3, 10, RED}, {0xD2, 3, 309, RED}};
    start("spi4");
    tft_plot(3, 5, 0xF800);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        send("B6 +0A +%02X +27 +00", cases[i].function);
        ck_assert_uint_eq(dot_colour(cases[i].x, cases[i].y), cases[i].colour);
    }
    send("B6 +0A +92 +27 +00");
    tft_plot(3, 160, 0x07E0);
    ck_assert_uint_eq(dot_colour(3, 1), GREEN);
    assert_quiet();
    send("B6 +0A +82 +1D +00");
    ck_assert_uint_eq(rig_report()->census.undriven_rows, 80);
}

TEST(a_short_parameter_list_keeps_what_came_and_is_only_a_warning) {
    start("spi4");
    tft_plot(3, 5, 0xF800);
    send("B6 +08 +A2 +27 37 +05 00");
    ck_assert_uint_eq(dot_colour(236, 5), RED);
    ck_assert_uint_eq(finding_count(FINDING_MISSING_PARAMETER), 2);
    ck_assert_int_eq(rig_report()->findings.of[FINDING_MISSING_PARAMETER].severity, SEVERITY_WARNING);
}

TEST(ifctl_flips_madctl_and_the_byte_order) {
    start("spi4");
    send("F6 +49 +00 +20");
    tft_plot(3, 5, 0x00F8);
    ck_assert_uint_eq(dot_colour(236, 5), BLUE);
    send("F6 +A1 +00 +00");
    tft_plot(3, 5, 0xF800);
    ck_assert_uint_eq(dot_colour(5, 316), RED);
    send("F6 +01 +00 +06");
    ck_assert_uint_eq(dot_colour(5, 316), BLACK);
}

TEST(epf_chooses_the_sixth_bit) {
    /* Red is 10000b, green 000000b and blue 00000b. Levels 1, 32 and 33 are 04h, 82h and 86h. */
    const uint32_t by_epf[] = {0x860000, 0x820000, 0x860004, 0x820000};
    start("spi4");
    for (uint32_t epf = 0; epf < COUNT_OF(by_epf); epf++) {
        send("F6 +01 +%02X +00 2C +80 +00", epf << 4);
        ck_assert_uint_eq(dot_colour(0, 0), by_epf[epf]);
    }
}

TEST(wemode_0_drops_what_overfills_the_window) {
    start("spi4");
    tft_plot(0, 0, 0xF800);
    send("3C +07 +E0");
    ck_assert_uint_eq(dot_colour(0, 0), GREEN);
    assert_raises("F6 +00 +00 +00 2C +00 +1F +F8 +00", FINDING_DROPPED_DATA);
    ck_assert_uint_eq(dot_colour(0, 0), BLUE);
}

static void load_table_that_marks_three_entries(void) {
    uint8_t table[128] = {[31] = 21, [32 + 1] = 42, [96 + 2] = 63};
    send("2D");
    wave_burst(&rig.wave, ACCESS_WRITE, table, sizeof table);
}

TEST(the_colour_table_outlasts_a_software_reset_but_not_a_hardware_one) {
    start("spi4");
    load_table_that_marks_three_entries();
    send("01 11 29 2C +F8 +22");
    ck_assert_uint_eq(dot_colour(0, 0), 0x55AAFF);
    rig_reset();
    send("11 29 3A +55 36 +48 2C +F8 +00");
    ck_assert_uint_eq(dot_colour(0, 0), RED);
}

TEST(only_its_own_formats_and_curve_are_taken) {
    start("8080");
    send("3A +66 2C +54 +A8 +FC 26 +01");
    ck_assert_uint_eq(dot_colour(0, 0), 0x55AAFF);
    assert_quiet();
    assert_raises("3A +53", FINDING_INVALID_PARAMETER);
    assert_raises("26 +02", FINDING_UNDEFINED_USE);
    check_register("26 02", "Gamma", "01h");
}

TEST(the_display_modes_act) {
    start("spi4");
    send("2C +83 +E0 39");
    ck_assert_uint_eq(dot_colour(0, 0), RED);
    send("21 30 +00 +02 +00 +03 12");
    ck_assert_uint_eq(dots_down(1, 0), 0x0C);
    send("20 13 33 +00 +00 +01 +40 +00 +00 37 +00 +01");
    ck_assert_uint_eq(dot_colour(0, 319), RED);
    send("B7 +04");
    ck_assert_uint_eq(dot_colour(0, 319), BLACK);
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
}

TEST(the_frame_rate_follows_the_datasheets_table) {
    start("spi4");
    ck_assert_double_eq_tol(frame_rate(), 70, 0.5);
    send("B1 +00 +10 B2 +01 +18 B3 +00 +1F");
    ck_assert_double_eq_tol(frame_rate(), 119, 0.5);
    send("12");
    ck_assert_double_eq_tol(frame_rate(), 61, 0.5);
    send("39");
    ck_assert_double_eq_tol(frame_rate(), 79 / 2.0, 0.5);
    send("B5 +10 +20 +0A +14");
    ck_assert_double_eq_tol(frame_rate(), 615e3 / (24 * 2 * 368), 0.01);
    assert_quiet();
    assert_raises("B1 +00 +0F", FINDING_UNDEFINED_USE);
}

static uint32_t ask_parallel(uint32_t command, uint32_t bytes) {
    uint32_t reply = 0;
    send("%02X", command);
    read_data();
    for (uint32_t i = 0; i < bytes; i++) {
        reply = reply << 8 | read_data();
    }
    return reply;
}

TEST(each_parallel_reply_follows_a_dummy_byte) {
    start("8080");
    send("21 2C +F8 +1F +07 +E0 51 +7F 53 +2C 55 +01 5E +20 34 44 +00 +10");
    const uint32_t replies[][3] = {{0xD3, 3, 0x009341}, {0x09, 4, 0xA4530600}, {0x2E, 3, 0xFC00FC}, {0x3E, 3, 0x00FC00},
                                   {0x0A, 1, 0x9C},     {0x0B, 1, 0x48},       {0x0C, 1, 0x05},     {0x0D, 1, 0x00},
                                   {0x0E, 1, 0x80},     {0x0F, 1, 0xC0},       {0x52, 1, 0x7F},     {0x54, 1, 0x2C},
                                   {0x56, 1, 0x01},     {0x5F, 1, 0x20},       {0x04, 3, 0},        {0xDA, 1, 0},
                                   {0xDB, 1, 0},        {0xDC, 1, 0},          {0xD2, 2, 0}};
    for (size_t i = 0; i < COUNT_OF(replies); i++) {
        ck_assert_uint_eq(ask_parallel(replies[i][0], replies[i][1]), replies[i][2]);
    }
    send("35 +01");
    ck_assert_uint_eq(ask_parallel(0x0E, 1), 0xC0);
    ck_assert_uint_lt(ask_parallel(0x45, 2), 320);
    assert_quiet();
    assert_raises("D3 <00 <00 <94", FINDING_READ_MISMATCH); /* another chip's ID */
}

TEST(tuning_commands_take_their_parameters_and_leave_the_dots) {
    start("spi4");
    assert_tuning_only("B0:1 B4:1 B8:1 B9:1 BA:1 BB:1 BC:1 BE:1 BF:1 C0:1 C1:1 C5:2 C7:1 D0:2 D1:3 E0:15 E1:15 E2:16 "
                       "E3:64 CB:5 CF:3 E8:3 E9:3 EA:2 ED:4 F2:1 F7:1");
}

TEST(each_wait_is_met_and_missed) {
    assert_wait(MODULE, false, "", "00", 5 * MILLISECOND);
    assert_wait(MODULE, false, "", "11", 120 * MILLISECOND);
    assert_wait(MODULE, false, "01", "11", 5 * MILLISECOND);
    assert_wait(MODULE, true, "01", "00", 5 * MILLISECOND);
    assert_wait(MODULE, true, "01", "11", 120 * MILLISECOND);
    assert_wait(MODULE, true, "10", "00", 5 * MILLISECOND);
    assert_wait(MODULE, true, "10", "11", 120 * MILLISECOND);
    assert_wait(MODULE, false, "11", "00", 5 * MILLISECOND);
    assert_wait(MODULE, false, "11", "10", 120 * MILLISECOND);
}

TEST(each_limit_is_met_and_missed) {
    assert_limits(MODULE, "spi4",
                  "twc:c:100 twrh:a:40 twrl:i:40 trc:C:150 trdh:A:60 trdl:I:60 tcss:l:40 tcsh:M:40 tas:s:10 tah:h:10 "
                  "tds:d:30 tdh:k:30 tRW:r:10000");
    assert_limits(MODULE, "spi3",
                  "tscycw:c:100 tshw:a:40 tslw:i:40 tscycr:C:150 tshr:A:60 tslr:I:60 tcss:l:60 tcsh:m:65 tscc:f:20 "
                  "tchw:g:40 tsds:d:30 tsdh:k:30 tRW:r:10000");
    assert_limits(MODULE, "8080",
                  "tast:s:0 taht:h:0 tcsf:w:10 twc:c:66 twrh:i:15 twrl:a:15 trc:C:160 trdh:I:90 trdl:A:45 tdst:d:10 "
                  "tdht:k:10 tRW:r:10000");
}

TEST(a_mode_read_is_compared_in_the_bits_that_the_capture_set) {
    start("8080");
    rig_reset();
    rig_wait(5 * MILLISECOND);
    send("36 +48 29 0B <00 <48 0A <00 <9C");
    assert_quiet();
    assert_raises("0B <00 <00", FINDING_READ_MISMATCH);
    assert_raises("0A <00 <08", FINDING_READ_MISMATCH);
}

TEST(a_dot_is_traced_to_its_pixel_even_beyond_64_kb) {
    static DotSource sources[240 * 320];
    start("spi4");
    dots_locate(rig.machine, sources);
    ck_assert_int_eq(sources[300 * 240 + 3].cell, 216708); /* row 300, column 236 */
    send("B6 +0A +A2 +27 +00");
    dots_locate(rig.machine, sources);
    ck_assert_int_eq(sources[300 * 240 + 3].cell, 216009); /* column 3 */
}

TEST(a_serial_read_of_ram_begins_with_a_dummy_byte) {
    start("spi4");
    send("2C +F8 +1F");
    ck_assert_uint_eq(tft_ask(0x2E, 8, 24), 0xFC00FC);
}
