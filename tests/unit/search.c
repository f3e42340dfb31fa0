/* Modules, buses and pins worked out from the traffic. */
#include "tests/unit/search_rig.h"

static const Report *assert_identifies(Naming naming) {
    const Report *report = run_capture(save_capture(naming), NULL);
    ck_assert_str_eq(report->view.module->id, rig.module.id);
    ck_assert_int_eq(report->view.bus->kind, rig.wave.bus->kind);
    ck_assert_msg(session.replay.choice.doubt == UNSURE_OF_NOTHING, "%s: %s", rig.module.id,
                  session.replay.choice.why_unsure);
    assert_shows_meant();
    return report;
}

static void assert_cannot_tell(const Report *report, const char *why) {
    ck_assert_int_eq(report->outcome, OUTCOME_UNSURE);
    assert_contains(report->findings.of[FINDING_UNSURE_MODULE].message, why);
}

TEST(each_kind_of_bus_is_found_on_numbered_channels) {
    const char *const buses[] = {"i2c", "spi4", "spi3", "6800", "8080"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        drive_oled("ssd1306-128x32", buses[i], 4);
        assert_identifies(NUMBERED);
    }
}

TEST(two_selects_and_a_narrow_bus_are_found) {
    drive_graphic_lcd();
    assert_identifies(NUMBERED);
    drive_text_lcd("hd44780-16x2", "6800");
    assert_identifies(NUMBERED);
}

TEST(the_glass_follows_the_windows_inversion_and_colour_order) {
    drive_tft("st7735-128x160", "36 +C0", 0, 0, 128, 160);
    assert_identifies(NAMED);
    drive_tft("st7735-128x128", "36 +C8", 2, 3, 128, 128);
    assert_identifies(NAMED);
    drive_tft("st7735-80x160-ips", "36 +C8 21", 26, 1, 80, 160);
    assert_identifies(NAMED);
    drive_tft("st7735-80x160-bgr", "36 +C8", 24, 0, 80, 160);
    ck_assert_str_eq(run_capture(save_capture(NAMED), NULL)->view.module->id, "st7735-80x160-bgr");
}

TEST(the_choice_comes_with_options_that_pin_it_down) {
    drive_oled("ssd1306-128x64", "i2c", 8);
    const Origin *origin = &assert_identifies(NUMBERED)->origin;
    ck_assert_str_eq(origin->options, "--module ssd1306-128x64 --bus i2c --pin SCL=D0 --pin SDA=D1");
    assert_contains(origin->reasons, "covers 100% of the glass");
}

TEST(i2c_on_d0_and_d1_is_not_taken_for_3_wire_spi) {
    drive_oled("ssd1306-128x32", "i2c", 4);
    ck_assert_int_eq(run_capture(save_capture(NUMBERED), "ssd1306-128x32")->view.bus->kind, BUS_I2C);
    assert_shows_meant();
}

TEST(what_the_user_gave_is_never_overridden) {
    drive_oled("ssd1306-128x32", "spi4", 4);
    Options options = options_for(save_capture(NAMED), NULL);
    options.replay.bus = "i2c";
    ck_assert_ptr_null(try_capture(&options));

    options.replay.bus = NULL;
    options.replay.pins[options.replay.pin_count++] = "A0=!DC";
    const Report *report = try_capture(&options);
    ck_assert_ptr_nonnull(report);
    ck_assert_str_eq(report->origin.source_of[lowest_bit(PIN_ADDRESS)], "!DC");
    ck_assert_uint_eq(report->findings.of[FINDING_DC_INVERTED].count, 1);
}

TEST(a_named_module_does_not_guess_unasked) {
    drive_graphic_lcd();
    Options options = options_for(save_capture(NUMBERED), "lg12864b");
    ck_assert_ptr_null(try_capture(&options));
    assert_contains(session_error.text, "--guess-pins");
    options.replay.guess_pins = true;
    ck_assert_ptr_nonnull(try_capture(&options));
    assert_shows_meant();
}

TEST(broken_firmware_still_shows_its_chip_and_fails) {
    drive_tft("st7735-128x160", "36 +C0", 0, 0, 128, 160);
    wave_send(&rig.wave, "2A +00 +10 2C +12 +34");
    const Report *report = run_capture(save_capture(NUMBERED), NULL);
    ck_assert_str_eq(report->view.module->chip->name, "ST7735");
    ck_assert(report->findings.of[FINDING_MISSING_PARAMETER].count && report->outcome == OUTCOME_FAIL);
}

TEST(a_wiring_mistake_hides_neither_the_chip_nor_itself) {
    drive_oled("ssd1306-128x32", "spi4", 4);
    invert_pins(PIN_ADDRESS);
    const Report *report = run_capture(save_capture(NUMBERED), NULL);
    ck_assert_str_eq(report->view.module->id, "ssd1306-128x32");
    ck_assert_uint_eq(report->findings.of[FINDING_DC_INVERTED].count, 1);

    drive_oled("ssd1306-128x32", "i2c", 4);
    cross_pins(PIN_STROBE, PIN_SERIAL_DATA);
    report = run_capture(save_capture(NAMED), NULL);
    ck_assert(report->findings.of[FINDING_SWAPPED_PINS].count && report->outcome == OUTCOME_FAIL);
}

TEST(page_commands_alone_cannot_tell_the_chip) {
    rig_open("st7565-128x64", "spi4");
    rig.wave.pace.active = rig.wave.pace.idle = 8 * NANOSECOND; /* too fast for every one of them */
    for (uint32_t page = 0; page < 8; page++) {
        send("%02X 10 00", 0xB0 + page);
        rig_fill(0x3C, 128);
    }
    const Report *report = run_capture(save_capture(NAMED), NULL);
    assert_cannot_tell(report, "lacks the start-up");
    ck_assert_str_ne(report->origin.runners_up, "");
}

TEST(a_relative_that_is_not_emulated_gets_no_verdict) {
    /* An SSD1305's start-up: the SSD1306's, with three commands of its own. */
    rig_open("ssd1306-128x64", "spi4");
    send("AE D5 F0 A8 3F D3 00 40 AD 8E D8 05 20 00 A1 C8 DA 12 91 3F 3F 3F 3F 81 80 D9 D2 DB 34 A4 A6 AF");
    rig_fill(0x55, 1024);
    const Options options = options_for(save_capture(NAMED), NULL);
    const Report *report = try_capture(&options);
    ck_assert(!report || report->outcome == OUTCOME_UNSURE);
}

TEST(traffic_that_fits_nothing_is_refused_with_its_bus) {
    rig_open("ssd1306-128x64", "spi4");
    uint32_t noise = 1;
    for (uint32_t i = 0; i < 600; i++) {
        noise = noise * 1664525U + 1013904223U;
        wave_send(&rig.wave, i % 3 ? "%02X" : "+%02X", noise >> 24);
    }
    const Options options = options_for(save_capture(NUMBERED), NULL);
    ck_assert_ptr_null(try_capture(&options));
    assert_contains(session_error.text, "fits no built-in module");
    assert_contains(session_error.text, "--bus spi4");
}
