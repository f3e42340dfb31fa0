/* Expected values are from the LM12896DFW manual and the S6B0741 datasheet. */
#include "emu/glass/optics.h"
#include "tests/unit/rig.h"

#define INKED 0.55 /* black is 14 of 15 steps, on the steep part of the crystal's curve */

/* The chip on a parallel bus, which the LM12896DFW does not bring out, and with an icon. */
static const char parallel[] =
    "{\"extends\": \"lm12896dfw\", \"buses\": {\"8080\": {\"pins\": {\"RS\": {\"role\": \"address\"}, "
    "\"WR\": {\"role\": \"strobe\", \"active\": \"low\"}, \"RD\": {\"role\": \"read\", \"active\": \"low\"}, "
    "\"D0-7\": {\"role\": \"data\"}}}}, \"glass\": {\"icons\": [{\"segment\": 127, \"common\": 128, "
    "\"at_mm\": [0, 19], \"size_mm\": [1, 1]}]}}";

TEST(two_bytes_make_four_grays) {
    rig_start("lm12896dfw", NULL);
    send("B1 12 03 +0C +0A");
    for (uint32_t level = 0; level < 4; level++) {
        ck_assert_uint_eq(dot(0x23, 8 + level), 85UL * level);
    }
    send("A7");
    ck_assert_uint_eq(dot(0x23, 9), 170);
    send("A5");
    ck_assert_uint_eq(dot(0x23, 11), 255);
    assert_quiet();
}

TEST(the_sheets_start_up_gives_12_89_volts_and_its_on_times) {
    rig_start("lm12896dfw", NULL);
    Tones tones;
    machine_tones(rig.machine, &tones);
    ck_assert_double_eq_tol(machine_drive(rig.machine, 0).volts, 12.89, 0.005);
    ck_assert_double_eq_tol(frame_rate(), 68, 0.1);
    for (uint32_t level = 0; level < 4; level++) {
        ck_assert_double_eq_tol(optics_mean_share(&tones, level) * 15, ((const double[]){0, 8, 11, 14})[level], 1e-5);
    }
    send("94 8A 93 8B F6"); /* 3 FRC of 9 PWM: widths 3, 9, 6; and 14 of 9 is off */
    machine_tones(rig.machine, &tones);
    ck_assert_double_eq_tol(optics_mean_share(&tones, 1), 6.0 / 9, 1e-6);
    ck_assert_double_eq(optics_mean_share(&tones, 3), 0);
    send("64");
    ck_assert_double_eq_tol(machine_drive(rig.machine, 0).volts, 3 * 3.3, 1e-9);
}

static double after(const char *script, uint32_t x) {
    send("%s", script);
    rig_wait(2 * SECOND);
    return glass_value(x, 0, 0);
}

TEST(voltage_bias_supply_and_sleep_all_show) {
    rig_start("lm12896dfw", NULL);
    ck_assert_double_gt(after("B0 10 00 +FF +FF +00 +00", 0), INKED);
    ck_assert_double_lt(glass_value(1, 0, 0), 0.05);
    ck_assert_double_lt(after("81 08", 0), 0.05);
    ck_assert_uint_eq(finding_count(FINDING_POOR_CONTRAST), 1);
    ck_assert_double_gt(after("81 3F", 1), INKED);
    ck_assert_double_gt(after("81 20 52", 1), INKED);
    ck_assert_double_lt(after("54 26", 0), 0.05);
    ck_assert_double_lt(after("27 2E", 0), 0.001);
    ck_assert_double_lt(after("2F A9", 0), 0.001);
    ck_assert_double_gt(after("E1", 0), INKED);
}

TEST(start_line_com0_duty_and_shl_place_the_rows) {
    rig_start("lm12896dfw", NULL);
    send("B1 10 00 +01 +01 40 03");
    ck_assert_uint_eq(dot(0, 5), 255);
    send("44 14");
    ck_assert_uint_eq(dot(0, 9), 255);
    send("44 10 C0");
    ck_assert_uint_eq(dot(0, 90), 255);
    send("C8 48 20 A5");
    ck_assert_uint_eq(dots_down(0, 28), 0x0F);
    assert_raises("48 0F", FINDING_INVALID_PARAMETER);
}

TEST(adc_acts_on_later_accesses_and_the_column_wraps) {
    rig_start("lm12896dfw", NULL);
    send("B0 17 0F +01 +01");
    assert_quiet();
    assert_raises("+02", FINDING_UNDEFINED_USE);
    send("+02 A0 10 01 +04 +00");
    ck_assert_uint_eq(dot(127, 0), 255);
    ck_assert_uint_eq(dot(0, 1), 255);
    ck_assert_uint_eq(dot(126, 2), 170);
}

TEST(the_memory_map_glass_skips_pages_6_and_7) {
    rig_start("lm12896dfw-112", NULL);
    send("B8 10 00 +01 +01");
    ck_assert_uint_eq(dot(0, 48), 255);
}

TEST(the_length_command_is_reported_in_4_pin_mode) {
    rig_start("lm12896dfw", NULL);
    wave_burst(&rig.wave, ACCESS_COMMAND, (const uint8_t[]){0xE8, 0x01, 0xB5}, 3);
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
    check_register("E8 01 B5", "Page", "5");
}

TEST(the_length_command_makes_bytes_data_in_3_pin_mode) {
    rig_start("{\"extends\": \"lm12896dfw\", \"chip\": {\"straps\": {\"PS1\": 0}}}", NULL);
    wave_burst(&rig.wave, ACCESS_COMMAND, (const uint8_t[]){0xE8, 0x01, 0xAE, 0xAE, 0xB5}, 5);
    rig_sync();
    ck_assert_uint_eq(dots_down(0, 0), 0xAE);
    check_register("the run", "Page", "5");
    assert_sets("E8 10 B7", "Page", "7"); /* the end of the select ends the run */
}

TEST(software_reset_keeps_more_than_the_pin) {
    rig_start("lm12896dfw", NULL);
    assert_sets("4C 05 E3", "N-line", "5");
    assert_sets("E4", "N-line", "0");
    assert_sets("81 05 E2", "Volume", "32");
    check_register("E2", "Duty", "96");
    check_register("E2", "Regulator", "2.3");
    rig_reset();
    check_register("reset", "Duty", "128");
    check_register("reset", "Bias", "1/12");
    assert_sets("AB", "Oscillator", "on");
    ck_assert_double_eq_tol(frame_rate(), 85, 0.1);
    assert_raises("F3", FINDING_UNDEFINED_USE);
}

TEST(modify_read_status_and_icons) {
    rig_start(parallel, "8080");
    ck_assert_uint_eq(read_status(), 0x42);
    send("B0 10 02 +11 +22 10 02 E0");
    read_data();
    ck_assert_uint_eq(read_data(), 0x11);
    assert_sets("+13 +24 EE", "Column byte", "4");
    assert_sets("A3 10 00 +01 +01", "Page", "16");
    rig_wait(2 * SECOND);
    ck_assert_uint_eq(machine_drive(rig.machine, 0).lines, 97);
    ck_assert_double_gt(glass_value(0, 96, 0), INKED);
}

TEST(a_width_above_the_pwm_steps_is_reported_in_the_frames_that_run) {
    rig_start("lm12896dfw", NULL);
    send("92 8E CC 8F DC"); /* 12 steps, and 13 in the fourth frame */
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
    assert_contains(rig.report.findings.of[FINDING_UNDEFINED_USE].message, "black has a pulse width of 13 in frame 4");
    send("96");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
    ck_assert_double_eq_tol(frame_rate(), 196e3 / (2 * 12 * 96), 0.01);
}

TEST(each_palette_command_sets_two_frames_of_one_level) {
    rig_start("lm12896dfw", NULL);
    send("88 10 89 32 8A 54 8B 76 8C 98 8D BA 8E DC 8F FE");
    Tones tones;
    machine_tones(rig.machine, &tones);
    for (uint32_t width = 0; width < 16; width++) {
        ck_assert_double_eq_tol(tones.share[width % 4][width / 4], width / 15.0, 1e-6);
    }
    ck_assert(machine_drive(rig.machine, 0).animated);
}

TEST(commons_past_the_last_are_a_guess) {
    rig_start("lm12896dfw", NULL);
    send("44 20");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
    send("44 21");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
}

TEST(off_and_sleep_blank_the_dots_and_two_commands_wake) {
    rig_start("lm12896dfw", NULL);
    send("B0 10 00 +01 +01 AE");
    ck_assert_uint_eq(dot(0, 0), 0);
    send("AF A9");
    ck_assert_uint_eq(dot(0, 0), 0);
    ck_assert_int_eq(machine_drive(rig.machine, 0).frame_period, 0);
    send("A8");
    ck_assert_uint_eq(dot(0, 0), 255);
    assert_sets("A3 A2", "Icons", "off");
    ck_assert_uint_eq(machine_drive(rig.machine, 0).lines, 96);
    assert_sets("48 10", "Duty", "16");
    assert_raises("48 81", FINDING_INVALID_PARAMETER);
}

TEST(the_glass_shows_the_grays_of_section_4_3) {
    const char *const modules[] = {"lm12896dfw", "lm12896dfw-112"};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        rig_start(modules[i], NULL);
        const double white = after("B0 10 00 +00 +00 +00 +01 +01 +00 +01 +01", 0);
        const double range = glass_value(3, 0, 0) - white;
        ck_assert_double_eq_tol((glass_value(1, 0, 0) - white) / range, 0.30, 0.011);
        ck_assert_double_eq_tol((glass_value(2, 0, 0) - white) / range, 0.60, 0.011);
    }
}

static uint64_t waits_missed(Time after_booster, Time after_regulator, Time after_follower) {
    rig_open("lm12896dfw", NULL);
    rig_reset();
    send("AB 2C");
    rig_wait(after_booster);
    send("2E");
    rig_wait(after_regulator);
    send("2F");
    rig_wait(after_follower);
    send("AF 2F AF"); /* a refresh switches nothing */
    return finding_count(FINDING_MISSING_WAIT);
}

TEST(each_step_of_the_supply_needs_its_wait) {
    const Time enough = 500 * MICROSECOND;
    const Time hasty = 480 * MICROSECOND;
    ck_assert_uint_eq(waits_missed(enough, enough, enough), 0);
    ck_assert_uint_eq(waits_missed(hasty, enough, enough), 1);
    ck_assert_uint_eq(waits_missed(enough, hasty, enough), 1);
    ck_assert_uint_eq(waits_missed(enough, enough, hasty), 1);
    rig_reset();
    send("AB 2F AF");
    ck_assert_uint_eq(finding_count(FINDING_MISSING_WAIT), 1); /* still the earlier one */
}

TEST(the_reset_command_restores_the_start_line_and_the_palette) {
    rig_start("lm12896dfw", NULL);
    assert_sets("40 09 88 33 E2", "Start line", "0");
    check_register("E2", "FRC/PWM", "4/9");
    send("93");
    Tones tones;
    machine_tones(rig.machine, &tones);
    for (uint32_t level = 0; level < 4; level++) {
        ck_assert_double_eq(optics_mean_share(&tones, level), level < 2 ? 0 : 1);
    }
    ck_assert(!machine_drive(rig.machine, 0).animated);
    send("90 88 0A");
    assert_contains(rig_report()->findings.of[FINDING_UNDEFINED_USE].message, "white has a pulse width of 10");
}

TEST(only_d0_of_the_icon_page_is_kept_and_the_first_read_is_a_dummy) {
    rig_start(parallel, "8080");
    send("A3 10 00 +FF +FF 00 <00 <01 <01");
    ck_assert_uint_eq(machine_view(rig.machine).decoding->reads_compared, 2);
    assert_quiet();
    assert_raises("00 <01 00", FINDING_MISSING_DUMMY_READ);
    after("AE", 0);
    ck_assert_double_lt(glass_value(0, 96, 0), 0.05);
}
