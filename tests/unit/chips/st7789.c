#include "tests/unit/chips/mipi_rig.h"
#include "tests/unit/limits.h"

/* Upright, with 16-bit colour whose full red is level 63. */
static void start(const char *module, const char *bus) {
    tft_start(module, bus, "3A +55 21 B0 +00 +E0 29");
}

TEST(the_glasses_have_the_offsets_that_drivers_use) {
    const struct {
        const char *module;
        uint32_t madctl, column, row, x, y;
    } cases[] = {{"st7789-240x320", 0x00, 239, 319, 239, 319}, {"st7789-240x320", 0x60, 319, 0, 239, 319},
                 {"st7789-240x240", 0xC0, 0, 80, 239, 239},    {"st7789-240x240", 0xA0, 80, 0, 0, 239},
                 {"st7789-135x240", 0x00, 52, 40, 0, 0},       {"st7789-135x240", 0x60, 40, 53, 134, 0},
                 {"st7789-135x240", 0xC0, 53, 40, 134, 239},   {"st7789-135x240", 0xA0, 40, 52, 0, 239}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start(cases[i].module, "spi3");
        send("36 +%02X", cases[i].madctl);
        tft_plot(cases[i].column, cases[i].row, 0xF800);
        ck_assert_uint_eq(dot_colour(cases[i].x, cases[i].y), RED);
        assert_quiet();
    }
}

TEST(the_ips_glass_is_a_negative_without_invon) {
    start("st7789-240x240", "spi4");
    send("2C +F8 +00 20");
    ck_assert_uint_eq(dot_colour(0, 0), CYAN);
    send("28");
    ck_assert_uint_eq(dot_colour(0, 0), BLACK);
}

TEST(lcmctrl_is_xored_into_madctl_the_inversion_and_the_scan) {
    const struct {
        uint32_t lcmctrl, x, y, colour;
    } cases[] = {{0x2C, 3, 5, RED},   {0x6C, 3, 314, RED}, {0x0C, 3, 5, BLUE}, {0x3C, 3, 5, CYAN},
                 {0x24, 236, 5, RED}, {0x2E, 5, 3, RED},   {0x2D, 3, 314, RED}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("st7789-240x320", "spi4");
        send("C0 +%02X", cases[i].lcmctrl);
        tft_plot(3, 5, 0xF800);
        ck_assert_uint_eq(dot_colour(cases[i].x, cases[i].y), cases[i].colour);
    }
    send("C0 +0C 36 +08");
    ck_assert_uint_eq(dot_colour(3, 5), RED);
}

TEST(ramctrl_sets_the_byte_order_and_the_sixth_bit) {
    /* Red is 10000b, green 000001b and blue 00000b. Levels 1, 32 and 33 are 04h, 82h and 86h. */
    const uint32_t by_epf[] = {0x820400, 0x860404, 0x860400, 0x860404};
    start("st7789-240x320", "spi4");
    for (uint32_t epf = 0; epf < COUNT_OF(by_epf); epf++) {
        send("B0 +00 +%02X 2C +80 +20", 0xC0 | epf << 4);
        ck_assert_uint_eq(dot_colour(0, 0), by_epf[epf]);
    }
    send("2C +80 +00");
    ck_assert_uint_eq(dot_colour(0, 0), 0x820000);
    send("B0 +00 +E8 2C +00 +F8");
    ck_assert_uint_eq(dot_colour(0, 0), RED);
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
    send("B0 +11 +F0");
    ck_assert_uint_eq(dot_colour(0, 0), BLACK);
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
}

TEST(the_four_colour_formats_and_idle_mode) {
    start("st7789-240x320", "8080");
    send("3A +53 2C +F0 +50");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFF0055);
    send("3A +66 2C +54 +A8 +FC");
    ck_assert_uint_eq(dot_colour(0, 0), 0x55AAFF);
    send("3A +67 2C +FF +AB +57");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFFAA55);
    send("39");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFFFF00);
    assert_quiet();
}

TEST(a_write_or_a_read_can_continue) {
    start("st7789-240x320", "8080");
    send("2C +F8 +00 00 3C +07 +E0 3A +66");
    ck_assert_uint_eq(dot_colour(0, 0), RED);
    ck_assert_uint_eq(dot_colour(1, 0), GREEN);
    send("2E <77 <FC <00 <00 3E <77 <00 <FC <00");
    ck_assert_uint_eq(machine_view(rig.machine).decoding->reads_compared, 6);
    assert_quiet();
    assert_raises("2E <77 <7C", FINDING_READ_MISMATCH);
}

TEST(ram_needs_a_longer_read_strobe_than_a_register) {
    start("st7789-240x320", "8080");
    rig.wave.pace.access = 30 * NANOSECOND;
    rig.wave.pace.active = 355 * NANOSECOND;
    send("3A +66 2E <00 <00");
    rig.wave.pace.active = 354 * NANOSECOND;
    send("04 <00 <85");
    assert_quiet();
    assert_raises("2E <00 <00", FINDING_SHORT_READ);
}

static void mark_rows(void) {
    tft_plot(0, 1, 0xFFFF);
    tft_plot(0, 10, 0xF800);
    tft_plot(0, 13, 0x07E0);
    tft_plot(0, 300, 0x001F);
}

TEST(scrolling_turns_the_middle_area_as_a_ring) {
    start("st7789-240x320", "spi4");
    mark_rows();
    send("33 +00 +0A +01 +22 +00 +14 37 +00 +0D");
    ck_assert_uint_eq(dot_colour(0, 1), WHITE);
    ck_assert_uint_eq(dot_colour(0, 10), GREEN);
    ck_assert_uint_eq(dot_colour(0, 297), RED);
    ck_assert_uint_eq(dot_colour(0, 300), BLUE);
    ck_assert_uint_eq(tft_ask(0x0D, 0, 8), 0xA0);
    send("13");
    ck_assert_uint_eq(dot_colour(0, 10), RED);
    send("37 +00 +0A");
    ck_assert_uint_eq(dot_colour(0, 10), RED);
    send("36 +10 33 +00 +00 +01 +40 +00 +00 37 +00 +03"); /* with ML the picture moves down */
    ck_assert_uint_eq(dot_colour(0, 13), RED);
    assert_quiet();
    assert_raises("37 +01 +40", FINDING_UNDEFINED_USE);
    assert_raises("33 +00 +00 +00 +F0 +00 +00 37 +00 +00", FINDING_UNDEFINED_USE);
}

TEST(gatectrl_shortens_moves_and_reverses_the_scan) {
    const struct {
        const char *parameters;
        uint32_t y; /* of RAM row 10 */
    } cases[] = {{"+27 +00 +11", 309}, {"+1D +02 +10", 26}, {"+1D +02 +01", 245},
                 {"+1D +02 +11", 293}, {"+27 +00 +14", 20}, {"+1D +00 +10", 10}};
    start("st7789-240x320", "spi4");
    mark_rows();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        send("E4 %s", cases[i].parameters);
        ck_assert_uint_eq(dot_colour(0, cases[i].y), RED);
    }
    ck_assert_uint_eq(rig_report()->census.undriven_rows, 80);
    send("30 +00 +0B +00 +0D 12");
    ck_assert_uint_eq(dots_down(0, 8), 0x20);
}

TEST(the_frame_rate_follows_the_datasheets_tables) {
    start("st7789-240x320", "spi4");
    ck_assert_double_eq_tol(frame_rate(), 60, 0.8);
    send("C6 +00 39");
    ck_assert_double_eq_tol(frame_rate(), 10e6 / (344 * 250), 0.01);
    send("B2 +01 +02 +01 +12 +34 B3 +11 +1F +02");
    ck_assert_double_eq_tol(frame_rate(), 10e6 / ((320 + 12) * (250 + 31 * 16)) / 2, 0.01);
    send("38");
    ck_assert_double_eq_tol(frame_rate(), 10e6 / (323 * 250), 0.01);
    send("12");
    ck_assert_double_eq_tol(frame_rate(), 10e6 / ((320 + 28) * (250 + 2 * 16)) / 2, 0.01);
}

TEST(the_read_commands_reply) {
    start("st7789-240x320", "spi4");
    ck_assert_uint_eq(tft_ask(0x04, 1, 24), 0x858552);
    ck_assert_uint_eq(tft_ask(0x09, 1, 32), 0x80532400);
    send("C1 +01 +02 +03 36 +48 26 +02 51 +7F 53 +2C 55 +01 5E +20 44 +00 +10");
    const uint8_t replies[][2] = {{0xDA, 0x01}, {0xDB, 0x02}, {0xDC, 0x03}, {0x0A, 0x9C}, {0x0B, 0x48},
                                  {0x0C, 0x05}, {0x0D, 0x21}, {0x0E, 0x80}, {0x0F, 0xC0}, {0x68, 0xC0},
                                  {0x52, 0x7F}, {0x54, 0x2C}, {0x56, 0x01}, {0x5F, 0x20}};
    for (size_t i = 0; i < COUNT_OF(replies); i++) {
        ck_assert_uint_eq(tft_ask(replies[i][0], 0, 8), replies[i][1]);
    }
    send("35 +01");
    ck_assert_uint_eq(tft_ask(0x0E, 0, 8), 0xC0);
    send("34 3A +66 2C +54 +A8 +FC");
    ck_assert_uint_eq(tft_ask(0x0E, 0, 8), 0x00);
    ck_assert_uint_eq(tft_ask(0x2E, 8, 24), 0x54A8FC);
    assert_quiet();
}

TEST(the_scan_line_advances_with_time) {
    start("st7789-240x320", "spi4");
    const uint32_t before = tft_ask(0x45, 1, 16);
    rig_wait((Time)((double)SECOND / frame_rate() / 4));
    ck_assert_double_eq_tol((tft_ask(0x45, 1, 16) + 320 - before) % 320, 80, 2);
}

TEST(tuning_commands_take_their_parameters_and_leave_the_dots) {
    start("st7789-240x320", "spi4");
    assert_tuning_only("B1:3 B5:1 B7:1 B8:4 BA:1 BB:1 BC:1 BD:1 C2:2 C3:1 C4:1 C5:1 C7:1 C8:1 CA:1 CC:1 D0:2 D2:1 DF:4 "
                       "E0:14 E1:14 E2:64 E3:64 E7:1 E8:1 E9:3 EC:1 FA:4 FC:2 FE:2");
}

TEST(software_reset_restores_the_makers_registers) {
    start("st7789-240x320", "spi4");
    assert_sets("C0 +0C", "MADCTL XOR", "08h");
    assert_sets("01", "MADCTL XOR", "00h");
}

TEST(each_wait_is_met_and_missed) {
    const char *const module = "st7789-240x320";
    assert_wait(module, false, "", "00", 5 * MILLISECOND);
    assert_wait(module, false, "", "11", 120 * MILLISECOND);
    assert_wait(module, false, "01", "00", 5 * MILLISECOND);
    assert_wait(module, false, "01", "11", 120 * MILLISECOND);
    assert_wait(module, true, "01", "11", 5 * MILLISECOND);
    assert_wait(module, true, "10", "11", 5 * MILLISECOND);
    assert_wait(module, false, "11", "00", 5 * MILLISECOND);
    assert_wait(module, false, "11", "10", 120 * MILLISECOND);
    assert_wait(module, true, "11", "10", 0);
}

TEST(each_limit_is_met_and_missed) {
    assert_limits("st7789-240x320", "spi4",
                  "TSCYCW:c:16 TSHW:a:7 TSLW:i:7 TSCYCR:C:150 TSHR:A:60 TSLR:I:60 TCSS:l:15 TCSS:L:60 TCSH:m:15 "
                  "TSCC:F:65 TCHW:g:40 TSDS:d:7 TSDH:k:7 TRW:r:10000 TDCS:s:10 TDCH:h:10");
    assert_limits("st7789-240x320", "spi3",
                  "TSCYCW:c:16 TSHW:a:7 TSLW:i:7 TSCYCR:C:150 TSHR:A:60 TSLR:I:60 TCSS:l:15 TCSS:L:60 TCSH:m:15 "
                  "TSCC:F:65 TCHW:g:40 TSDS:d:7 TSDH:k:7 TRW:r:10000");
    assert_limits("st7789-240x320", "8080",
                  "TAST:s:0 TAHT:h:10 TCSH:m:10 TCSF:w:10 TWC:c:66 TWRH:i:15 TWRL:a:15 TRC:C:160 TRDH:I:90 TRDL:A:45 "
                  "TDST:d:10 TDHT:k:10 TRW:r:10000");
}

TEST(the_ram_area_counts_as_madctl_and_lcmctrl_have_it) {
    RamArea areas[MAX_RAM_AREAS];
    start("st7789-240x240", "spi4");
    send("36 +A0 C0 +0C");
    ck_assert_uint_eq(machine_ram_areas(rig.machine, 0, areas), 1);
    ck_assert(areas[0].stride == 720 && areas[0].rows == 320);
    ck_assert(areas[0].rows_reversed && areas[0].axes_exchanged && !areas[0].columns_reversed && areas[0].blue_first);
}

/* p48 rejects a pulse under 5 us, and p184 asks for 5 ms after SLPOUT. */
TEST(a_spike_on_reset_ends_neither_a_wait_nor_a_command) {
    rig_open("st7789-240x320", "spi4");
    send("11");
    wave_reset(&rig.wave, 4 * MICROSECOND);
    assert_raises("29", FINDING_MISSING_WAIT);
    rig_wait(5 * MILLISECOND);
    send("2A +00 +03");
    wave_reset(&rig.wave, 4 * MICROSECOND);
    assert_sets("+00 +09", "XE", "9");
    send("2A +00 +03");
    wave_reset(&rig.wave, 10 * MICROSECOND);
    assert_sets("+00 +09", "XE", "239");
}
