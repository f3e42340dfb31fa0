#include "tests/unit/rig.h"

/* Upright, with 16-bit colour. */
static void start(const char *module, const char *bus) {
    rig_open(module, bus);
    send("11");
    rig_wait(120 * MILLISECOND);
    send("3A +05 36 +C0 29");
}

/* Clocks a reply out of the chip, bit by bit. */
static uint32_t ask(uint32_t command, uint32_t dummy_clocks, uint32_t bits) {
    uint32_t reply = 0;
    wave_set(&rig.wave, MICROSECOND, PIN_SELECTS | PIN_ADDRESS, PIN_SELECTS);
    for (uint32_t bit = 0; bit < 8 + dummy_clocks + bits; bit++) {
        rig_sync();
        const Pins data =
            bit < 8 ? command >> (7 - bit) : machine_output(rig.machine, rig.wave.now + 100 * NANOSECOND).levels;
        reply = bit < 8 + dummy_clocks ? 0 : reply << 1 | (data & 1);
        wave_set(&rig.wave, 40 * NANOSECOND, PIN_SERIAL_DATA, data);
        wave_set(&rig.wave, 200 * NANOSECOND, PIN_STROBE, PIN_STROBE);
        wave_set(&rig.wave, 200 * NANOSECOND, PIN_STROBE, 0);
    }
    wave_set(&rig.wave, MICROSECOND, PIN_SELECTS, 0);
    rig_sync();
    return reply;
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
}

TEST(madctl_turns_mirrors_and_swaps) {
    const struct {
        uint32_t madctl, x, y, colour;
    } cases[] = {{0xC0, 3, 5, 0xFF0000},
                 {0x00, 124, 154, 0xFF0000},
                 {0x40, 3, 154, 0xFF0000},
                 {0xE0, 5, 3, 0xFF0000},
                 {0xC8, 3, 5, 0x0000FF}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        start("st7735-128x160", "spi4");
        send("36 +%02X 2A +00 +03 +00 +04 2B +00 +05 +00 +05 2C +00 +00 +00 +00 +F8 +00", cases[i].madctl);
        ck_assert_uint_eq(dot_colour(cases[i].x, cases[i].y), cases[i].colour);
    }
    assert_raises("2A +00 +09 +00 +08", FINDING_INVALID_PARAMETER);
}

TEST(the_small_glasses_have_adafruits_offsets) {
    start("st7735-128x128", "spi4");
    send("36 +C8 2A +00 +02 +00 +81 2B +00 +03 +00 +82 2C +F8 +00");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFF0000);
    send("36 +08 2B +00 +01 +00 +80 2C +07 +E0");
    ck_assert_uint_eq(dot_colour(127, 127), 0x00FF00);
    start("st7735-80x160", "spi4");
    send("2A +00 +18 +00 +67 2C +F8 +00");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFF0000);
    start("st7735-80x160-ips", "spi4");
    send("21 36 +C8 2A +00 +1A +00 +69 2B +00 +01 +00 +A0 2C +F8 +00");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFF0000);
}

TEST(idle_inversion_partial_and_sleep) {
    start("st7735-128x160", "spi4");
    send("2C +83 +E0 39");
    ck_assert_uint_eq(dot_colour(0, 0), 0xFF0000);
    send("21");
    ck_assert_uint_eq(dot_colour(0, 0), 0x00FFFF);
    send("30 +00 +9C +00 +9D 12");
    ck_assert_uint_eq(dots_down(1, 0), 0x0C);
    send("13 10");
    rig_wait(200 * MILLISECOND);
    ck_assert_uint_eq(dot_colour(0, 0), 0);
    ck_assert_double_eq(glass_value(0, 0, 0), 1); /* the white screen */
}

TEST(gamma_and_frame_rate) {
    start("st7735-128x160", "spi4");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (22 * (160 + 45 + 46)), 0.01);
    send("B1 +01 +2C +2D B2 +05 +10 +10 B3 +03 +20 +20 +01 +01 +01 2C +02 +A0 26 +08");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (21 * (160 + 44 + 45)), 0.01);
    rig_wait(SECOND);
    ck_assert_double_eq_tol(glass_value(0, 0, 1), 21.0 / 63, 1e-4);
    send("12");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (23 * (160 + 64)), 0.01);
    send("39");
    ck_assert_double_eq_tol(frame_rate(), 333e3 / (25 * (160 + 32)), 0.01);
}

TEST(panel_commands_take_any_length_and_unknown_ones_are_skipped) {
    start("st7735-128x160", "spi4");
    send("00 B4 +07 B6 +15 +02 C0 +A2 +02 +84 C4 +8A C5 +0E C7 +10 D1 +00 D2 +00 D9 +00 DE +00 E0 +02 +1C F0 +01 FC "
         "+11 +15 FF +40");
    assert_quiet();
    assert_raises("F2 +01 +02", FINDING_UNKNOWN_COMMAND);
    ck_assert_uint_eq(finding_count(FINDING_STRAY_DATA), 0);
}

TEST(the_read_commands_reply) {
    start("st7735-128x160", "spi4");
    ck_assert_uint_eq(ask(0x0A, 0, 8), 0x9C);
    ck_assert_uint_eq(ask(0x0B, 0, 8), 0xC0);
    ck_assert_uint_eq(ask(0x0C, 0, 8), 0x05);
    ck_assert_uint_eq(ask(0x09, 1, 32), 0xE0530400);
    ck_assert_uint_eq(ask(0x04, 1, 24), 0x008000);
    ck_assert_uint_eq(ask(0xDA, 0, 8) << 16 | ask(0xDB, 0, 8) << 8 | ask(0xDC, 0, 8), 0x008000);
    send("21 35 +01");
    ck_assert_uint_eq(ask(0x0D, 0, 8), 0x20);
    ck_assert_uint_eq(ask(0x0E, 0, 8), 0xC0);
    send("34 3A +06 2C +54 +A8 +FC");
    ck_assert_uint_eq(ask(0x0E, 0, 8), 0x00);
    ck_assert_uint_eq(ask(0x2E, 1, 24), 0x54A8FC);
    assert_quiet();
}

TEST(resets_and_their_waits) {
    start("st7735-128x160", "spi4");
    assert_sets("01", "MADCTL", "C0h");
    check_register("SWRESET", "Sleep", "in");
    assert_raises("29", FINDING_MISSING_WAIT);
    wave_reset(&rig.wave, 4 * MICROSECOND);
    rig_wait(6 * MILLISECOND);
    check_register("a 4 us pulse", "MADCTL", "C0h");
    rig_reset();
    check_register("reset", "COLMOD", "6");
    rig_wait(6 * MILLISECOND);
    assert_raises("28 11", FINDING_MISSING_WAIT);
}
