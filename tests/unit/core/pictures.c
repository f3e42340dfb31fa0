/* What is said of a picture that is missing, faint or incomplete. */
#include "tests/unit/core/bench.h"

static double contrast_at(double pot) {
    Palette palette;
    machine_set_contrast(rig.machine, pot);
    machine_palette(rig.machine, MEAN_FRAME, &palette);
    return (double)(palette.value[0][1] - palette.value[0][0]);
}

TEST(contrast_is_poor_below_a_quarter_of_full_ink_at_either_end_of_the_pot) {
    uint32_t marginal[2] = {0};
    rig_start("lg12864b", NULL);
    for (uint32_t percent = 0; percent <= 100; percent++) {
        const double contrast = contrast_at(percent / 100.0);
        if (contrast > 0.15 && contrast < 0.35) {
            ck_assert_uint_eq(finding_count(FINDING_POOR_CONTRAST), contrast < 0.25);
            marginal[contrast < 0.25]++;
        }
    }
    ck_assert(marginal[0] >= 2 && marginal[1] >= 2);
    assert_says(FINDING_POOR_CONTRAST,
                "at 13.44 V, bias 1/9 and duty 1/64, off dots reach 100% of full ink and on dots 100%");
    assert_contains(rig.report.blank_reason, "(poor-contrast)");
    machine_set_contrast(rig.machine, 0);
    assert_says(FINDING_POOR_CONTRAST, "at 8.96 V");
    send("3E");
    assert_absent(FINDING_POOR_CONTRAST);
}

TEST(a_display_that_is_off_says_how_it_came_to_be) {
    rig_open("lg12864b", NULL);
    rig.wave.chips = 3;
    send("B8");
    ck_assert_str_eq(rig_report()->blank_reason, "nothing was written to display RAM, and the display is off");
    send("40 +00");
    ck_assert_str_eq(rig_report()->blank_reason, "the display is off, and its RAM is clear");
    rig.wave.chips = 2;
    send("BF 7F +80");
    assert_says(FINDING_DISPLAY_OFF, "chip 2 holds a picture but was never turned on");
    assert_contains(report_under((Policy){.stopped_early = true})->blank_reason, "on by the end of the capture");
    move_pins(1000, PIN_SELECTS, PIN_SELECTS);
    assert_says(FINDING_DISPLAY_OFF, "by the end of the capture");
    rig_wait(SECOND);
    ck_assert(!strstr(raised(FINDING_DISPLAY_OFF)->message, "by the end"));
    send("3F 3E");
    assert_says(FINDING_DISPLAY_OFF, "was turned off");
}

TEST(a_supply_that_is_missing_says_how_it_came_to_be) {
    rig_open("ssd1306-128x64", "spi4");
    rig_reset();
    send("AF");
    assert_says(FINDING_NO_DRIVE_VOLTAGE,
                "the SSD1306 is on, but its supply was never fully enabled within the capture, which may end");
    rig_wait(SECOND);
    assert_severity(FINDING_NO_DRIVE_VOLTAGE, SEVERITY_ERROR);
    assert_contains(rig.report.blank_reason, "(no-drive-voltage)");
    send("+01");
    ck_assert_uint_eq(report_under((Policy){.stopped_early = true})->errors, 0);
    send("AE 8D 14 AF 8D 10");
    assert_absent(FINDING_NO_DRIVE_VOLTAGE);
    assert_says(FINDING_DISPLAY_OFF, "supply was turned off again");
    assert_contains(rig.report.cause.sentence, "send the commands that enable it");
    ck_assert_ptr_null(strstr(rig.report.cause.sentence, "display-on"));
}

TEST(a_backlight_is_missed_only_if_it_never_shone_on_a_picture_that_needs_it) {
    rig_start("lm12896dfw", NULL);
    for (size_t i = 0; i < rig.wave.count; i++) {
        rig.wave.events[i].levels &= ~PIN_BACKLIGHT;
    }
    rig_replay(conditions_default());
    assert_absent(FINDING_BACKLIGHT_OFF);
    send("B0 10 00 +FF +FF");
    assert_says(FINDING_BACKLIGHT_OFF, "never on");
    move_pins(1000, PIN_BACKLIGHT, PIN_BACKLIGHT);
    ck_assert_str_eq(rig_report()->blank_reason, "");
    move_pins(1000, PIN_BACKLIGHT, 0);
    assert_absent(FINDING_BACKLIGHT_OFF);
}

TEST(the_census_counts_each_dot_once) {
    rig_start("ssd1351-128x128", "spi4");
    send("5C +F8 +00 +07 +E0 +00 +1F +00 +00 75 +05 +7F 5C +00 +01");
    const Census census = rig_report()->census;
    ck_assert(census.lit == 4 && census.blank_rows == 126 && census.unwritten == 128 * 128 - 5);
    assert_says(FINDING_UNWRITTEN_RAM, "16,379 of 16,384 dots");
    ck_assert_uint_eq(dot_colour(4, 5), 8); /* 2 of 63, rounded */
}

TEST(unwritten_bytes_that_cancel_are_still_unwritten) {
    rig_start("nhd-12864wg", NULL);
    send("89 9C"); /* text EXOR graphics, and all ones in both give nothing */
    ck_assert_uint_gt(rig_report()->census.unwritten, 128 * 64 / 4);
}

TEST(noise_counts_as_seen_after_50_ms) {
    for (Time shown = 50 * MILLISECOND - 1; shown <= 50 * MILLISECOND; shown++) {
        rig_open("lg12864b", NULL);
        send("3F");
        latch_next_at(seen().traffic->last_write + shown);
        send("3E");
        ck_assert_uint_eq(finding_count(FINDING_ON_BEFORE_CLEAR), shown == 50 * MILLISECOND);
    }
    assert_says(FINDING_ON_BEFORE_CLEAR, "4,096 dots");
    ck_assert_int_eq(raised(FINDING_ON_BEFORE_CLEAR)->first, seen().traffic->last_write);
    send("3F");
    assert_absent(FINDING_ON_BEFORE_CLEAR); /* unwritten-ram says it */
}
