/* The likely mistakes: each is made in a correct capture, and must be named and mended. */
#include "tests/unit/search_rig.h"

static const FindingCode mistakes[] = {FINDING_DC_INVERTED,     FINDING_SELECT_WIRING,   FINDING_BIT_ORDER,
                                       FINDING_SPI_MODE,        FINDING_SWAPPED_PINS,    FINDING_STUCK_PIN,
                                       FINDING_EXPANDER_PINOUT, FINDING_WRONG_CONTROLLER};

/* FINDING_COUNT asks for none. */
static const Report *assert_finds_on(const char *module, FindingCode code) {
    const Report *report = run_capture(save_capture(NAMED), module);
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        const Finding *finding = &report->findings.of[mistakes[i]];
        ck_assert_msg((finding->count > 0) == (mistakes[i] == code), "%s: '%s'", finding_type(mistakes[i])->code,
                      finding->message);
    }
    if (code != FINDING_COUNT) {
        ck_assert_str_eq(report->cause.name, finding_type(code)->code);
    }
    return report;
}

static const Report *assert_finds(FindingCode code) {
    return assert_finds_on(rig.module.id, code);
}

static void assert_mends(FindingCode code, const char *option) {
    const Report *report = assert_finds(code);
    ck_assert_int_eq(report->outcome, OUTCOME_FAIL);
    assert_is_meant(report->origin.mended);
    assert_contains(report->origin.mended_options, option);
}

TEST(correct_captures_gain_no_mistake) {
    drive_oled("ssd1306-128x32", "spi4", 4);
    ck_assert_ptr_null(assert_finds(FINDING_COUNT)->origin.mended);
    drive_graphic_lcd();
    assert_finds(FINDING_COUNT);
    drive_text_lcd("hd44780-16x2", "i2c");
    assert_finds(FINDING_COUNT);
}

TEST(an_inverted_address_pin_is_mended) {
    drive_tft("st7735-128x160", "36 +C0", 0, 0, 128, 160);
    invert_pins(PIN_ADDRESS);
    assert_mends(FINDING_DC_INVERTED, "--pin 'DC=!DC'");
    drive_text_lcd("hd44780-16x2", "6800");
    invert_pins(PIN_ADDRESS);
    assert_mends(FINDING_DC_INVERTED, "--pin 'RS=!RS'");
}

TEST(an_inverted_select_is_mended) {
    drive_oled("ssd1306-128x32", "spi4", 4);
    invert_pins(pin_select(0));
    assert_mends(FINDING_SELECT_WIRING, "--pin 'CS=!CS'");
}

TEST(the_other_clock_edge_is_mended) {
    drive_oled("ssd1306-128x32", "spi4", 4);
    invert_pins(PIN_STROBE);
    /* As in SPI mode 1, the data moves just after the clock rises. */
    assert_mends(FINDING_SPI_MODE, "--pin 'SCLK=!SCLK'");
}

static uint8_t reversed(uint32_t value) {
    uint32_t bits = 0;
    for (uint32_t bit = 0; bit < 8; bit++) {
        bits = bits << 1 | (value >> bit & 1);
    }
    return (uint8_t)bits;
}

TEST(serial_bytes_sent_backwards_are_mended) {
    const uint8_t commands[] = {0xAE, 0xA8, 0x3F, 0x8D, 0x14, 0xA1, 0xC8, 0xDA,
                                0x12, 0xD5, 0x80, 0xAF, 0xB2, 0x00, 0x10};
    for (uint32_t backwards = 0; backwards < 2; backwards++) {
        rig_open("ssd1306-128x64", "spi4");
        for (size_t i = 0; i < COUNT_OF(commands); i++) {
            wave_send(&rig.wave, "%02X", backwards ? reversed(commands[i]) : commands[i]);
        }
        for (uint32_t value = 0; value < 100; value++) {
            wave_send(&rig.wave, "+%02X", backwards ? reversed(value) : value);
        }
        if (!backwards) {
            note_meant();
        }
    }
    const Report *report = assert_finds(FINDING_BIT_ORDER);
    assert_is_meant(report->origin.mended);
    ck_assert_str_eq(report->origin.mended_options, ""); /* no probe can do that */
}

TEST(a_reversed_bus_is_mended) {
    drive_graphic_lcd();
    for (uint32_t line = 0; line < 4; line++) {
        cross_pins(1U << line, 0x80U >> line);
    }
    assert_mends(FINDING_BIT_ORDER, "--pin DB0=DB7 --pin DB1=DB6");
}

TEST(crossed_pins_are_mended) {
    drive_oled("ssd1306-128x32", "i2c", 4);
    cross_pins(PIN_STROBE, PIN_SERIAL_DATA);
    assert_mends(FINDING_SWAPPED_PINS, "--pin SCL=SDA --pin SDA=SCL");
    drive_oled("ssd1306-128x32", "spi4", 4);
    cross_pins(PIN_ADDRESS, pin_select(0));
    assert_mends(FINDING_SWAPPED_PINS, "--pin CS=DC");
    drive_oled("ssd1306-128x32", "8080", 4);
    cross_pins(1U << 3, 1U << 6);
    assert_mends(FINDING_SWAPPED_PINS, "--pin D3=D6");
}

/* Every byte here is even, and display-on, 3Fh, is not. */
TEST(a_line_that_has_not_moved_yet_is_not_stuck_in_a_capture_that_is_cut_short) {
    rig_open("lg12864b", NULL);
    rig_reset();
    rig.wave.chips = 3;
    send("C0 B8 40 +FE +00 +FE +00 +FE +00 +FE +00 +FE +00");
    assert_finds(FINDING_COUNT);
    rig_wait(10 * MILLISECOND);
    assert_contains(assert_finds(FINDING_STUCK_PIN)->findings.of[FINDING_STUCK_PIN].message, "DB0 stays low");
}

TEST(a_stuck_pin_is_named_with_its_level) {
    for (uint32_t high = 0; high < 2; high++) {
        drive_oled("ssd1306-128x32", "spi4", 4);
        hold_pins(PIN_ADDRESS, high);
        assert_contains(assert_finds(FINDING_STUCK_PIN)->findings.of[FINDING_STUCK_PIN].message,
                        high ? "DC stays high" : "DC stays low");
        drive_graphic_lcd();
        hold_pins(1U << 4, high);
        assert_contains(assert_finds(FINDING_STUCK_PIN)->findings.of[FINDING_STUCK_PIN].message,
                        high ? "DB4 stays high" : "DB4 stays low");
    }
}

TEST(a_mistake_that_garbles_the_bus_width_is_still_the_cause) {
    rig_open("st7920-128x64", "6800");
    rig.wave.pace.gap = 2 * MILLISECOND;
    wave_send(&rig.wave, "30 0C 01 06 80");
    for (const char *letter = "A, B, C and D: 4 (four)!"; *letter; letter++) {
        wave_send(&rig.wave, "+%02X", *letter);
    }
    note_meant();
    invert_pins(PIN_ADDRESS);
    assert_mends(FINDING_DC_INVERTED, "--pin 'RS=!RS'");
}

TEST(a_line_that_has_no_reason_to_move_is_not_stuck) {
    rig_start("hd44780-16x2", "6800");
    rig.wave.pace.gap = 3 * MILLISECOND;
    send("01 +31 +32 +3A +33 +30 +3A +35 +39 +20 +20");
    rig.wave.used |= PIN_DATA;
    assert_finds(FINDING_COUNT);

    rig_open("ssd1306-128x64", "spi4"); /* a late capture of a stream of pixels */
    rig_fill(0x18, 600);
    rig.wave.used |= PIN_ADDRESS;
    hold_pins(PIN_ADDRESS, true);
    assert_finds(FINDING_COUNT);
}

TEST(another_backpack_is_recognised) {
    drive_text_lcd("{\"format\": 1, \"extends\": \"hd44780-16x2\", \"buses\": {\"i2c\": {\"expander\": "
                   "[\"DB4\", \"DB5\", \"DB6\", \"DB7\", \"E\", \"RW\", \"RS\", \"backlight\"]}}}",
                   "i2c");
    const Report *report = assert_finds_on("hd44780-16x2", FINDING_EXPANDER_PINOUT);
    assert_contains(report->findings.of[FINDING_EXPANDER_PINOUT].message, "DB4=P0 DB5=P1 DB6=P2 DB7=P3 E=P4 RS=P6");
    assert_is_meant(report->origin.mended);
}

TEST(another_controllers_driver_is_recognised) {
    drive_tft("st7735-128x128", "36 +C8", 2, 3, 128, 128);
    const Report *report = assert_finds_on("ssd1351-128x128", FINDING_WRONG_CONTROLLER);
    assert_contains(report->origin.mended_options, "--module st7735-128x128");
    assert_is_meant(report->origin.mended);
}
