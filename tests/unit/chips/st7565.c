/* Expected values are from the ST7565R V1.5, ST7567S V1.4 and UC1701X rev. 1.0 datasheets. */
#include "tests/unit/limits.h"

static const char *const relatives[] = {"ST7565", "ST7567", "UC1701"};

/* The glass has all 132 segments, the commons in their own order, and an icon. */
static void start_bare(const char *type, const char *straps, const char *bus) {
    char module[512];
    snprintf(module, sizeof module,
             "{\"extends\": \"st7565-128x64\", \"chip\": {\"type\": \"%s\", \"straps\": {%s}}, \"glass\": {\"width\": "
             "132, \"wiring\": [{}], \"icons\": [{\"segment\": 3, \"common\": 64, \"at_mm\": [0, 15], "
             "\"size_mm\": [1, 1]}]}, \"setup\": [\"2F AF\"]}",
             type, straps);
    rig_start(module, bus);
}

static double volts_after(const char *script) {
    send("%s", script);
    return machine_drive(rig.machine, 0).volts;
}

TEST(all_three_buses_write_columns) {
    const char *const buses[] = {"spi4", "6800", "8080"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        rig_start("st7565-128x64", buses[i]);
        send("B2 17 0E +C5 E3 +18");
        ck_assert_uint_eq(dots_down(126, 16), 0xC5);
        ck_assert_uint_eq(dots_down(127, 16), 0x18);
        assert_quiet();
    }
}

TEST(the_glass_turns_with_a1_c0_from_column_4) {
    rig_start("st7565-128x64", "spi4");
    send("A1 C0 B0 10 04 +01");
    ck_assert_uint_eq(dot(127, 63), 255);
}

TEST(the_picture_commands_act_at_once_on_every_relative) {
    for (size_t i = 0; i < COUNT_OF(relatives); i++) {
        start_bare(relatives[i], "", "spi4");
        send("B1 10 05 +01");
        ck_assert_uint_eq(dot(5, 8), 255);
        send("A1");
        ck_assert_uint_eq(dot(126, 8), 255);
        send("A0 C8");
        ck_assert_uint_eq(dot(5, 55), 255);
        ck_assert(!machine_drive(rig.machine, 0).shifted);
        send("C7 69 E3"); /* line 41 on top, so line 8 comes 31 later */
        ck_assert(machine_drive(rig.machine, 0).shifted);
        ck_assert_uint_eq(dots_across(4, 31, 3), 2);
        send("A7");
        ck_assert_uint_eq(dots_across(4, 31, 3), 5);
        send("A5");
        ck_assert_uint_eq(dots_across(4, 31, 3), 7);
        send("A4 A6");
        ck_assert_uint_eq(dots_across(4, 31, 3), 2);
        send("AE");
        ck_assert_uint_eq(dots_across(4, 31, 3), 0);
        assert_quiet();
    }
}

TEST(the_icon_row_neither_scrolls_nor_turns) {
    start_bare("ST7565", "", "8080");
    send("25 B8 10 03 +FF 45 C8 10 03");
    rig_wait(2 * SECOND);
    ck_assert_double_gt(glass_value(0, 64, 0), 0.8);
    send("+FE");
    rig_wait(2 * SECOND);
    ck_assert_double_lt(glass_value(0, 64, 0), 0.2);
    assert_quiet();
    assert_raises("B9 +01", FINDING_UNDEFINED_USE);
    assert_raises("B0 18 04 +01", FINDING_UNDEFINED_USE);
}

TEST(the_relatives_differ_after_the_last_column) {
    start_bare("ST7565", "", "spi4");
    send("B0 18 03 +01");
    assert_quiet();
    assert_raises("+02", FINDING_UNDEFINED_USE);
    ck_assert_uint_eq(dots_down(131, 0) << 8 | dots_down(0, 0), 0x0200);
    start_bare("ST7567", "", "spi4");
    assert_raises("B0 18 03 +01 +02", FINDING_UNDEFINED_USE);
    ck_assert_uint_eq(dots_down(131, 0) << 8 | dots_down(0, 0), 0x0102);
}

TEST(the_advanced_control_wraps_columns_and_pages) {
    for (size_t i = 0; i < COUNT_OF(relatives); i++) {
        start_bare(relatives[i], "", "spi4");
        send("FA 92 B0 18 03 +01 +02 FA 93 B2 18 03 +04 +08");
        ck_assert_uint_eq(dots_down(0, 0), 0x02);
        ck_assert_uint_eq(dots_down(0, 24), 0x08);
        assert_quiet();
        assert_sets("B5 18 03 E0 +01", "Page", "5");
        assert_raises("FB 00", FINDING_UNDEFINED_USE);
        assert_raises("FF", FINDING_UNDEFINED_USE);
    }
}

TEST(reads_follow_a_dummy_and_modify_holds_the_column) {
    for (size_t i = 0; i < COUNT_OF(relatives); i++) {
        start_bare(relatives[i], "", "6800");
        send("B3 11 02 +11 +22 11 02");
        read_data();
        ck_assert_uint_eq(read_data(), 0x11);
        ck_assert_uint_eq(read_data(), 0x22);
        send("11 02 E0");
        read_data();
        ck_assert_uint_eq(read_data(), 0x11);
        assert_sets("+13", "Column", "19");
        assert_sets("EE", "Column", "18");
        assert_sets("E0 14 00 +7E", "Column", "65"); /* addresses still work in that mode (p43) */
        ck_assert_uint_eq(dots_down(18, 24) << 8 | dots_down(64, 24), 0x137E);
        assert_quiet();
    }
}

TEST(the_status_is_each_makers_own) {
    const uint32_t when_on[] = {0x00, 0x00, 0x20};
    const uint32_t in_reset[] = {0xB0, 0x30, 0x90};
    for (size_t i = 0; i < COUNT_OF(relatives); i++) {
        start_bare(relatives[i], "", "8080");
        ck_assert_uint_eq(read_status(), when_on[i]);
        send("AE A1");
        ck_assert_uint_eq(read_status(), when_on[i] ^ 0x60);
        wave_set(&rig.wave, MICROSECOND, PIN_RESET, PIN_RESET);
        rig_sync();
        ck_assert_uint_eq(read_status(), in_reset[i]);
    }
}

TEST(the_clocks_of_a_serial_reply_are_no_commands) {
    for (size_t i = 0; i < COUNT_OF(relatives); i++) {
        start_bare(relatives[i], "", "spi4");
        send("B0 10 07");
        wave_burst(&rig.wave, ACCESS_COMMAND, (const uint8_t[]){0xFC, 0x00, 0xB3}, 3);
        assert_sets("E3", "Column", "7");
        check_register("FC", "Page", "3");
        wave_burst(&rig.wave, ACCESS_COMMAND, (const uint8_t[]){0xFD, 0xAE, 0xAE}, 3);
        assert_sets("E3", "Column", "9");
        check_register("FD", "Display", "on");
    }
}

TEST(ratio_volume_and_booster_set_the_voltage) {
    start_bare("ST7565", "", "spi4");
    ck_assert_double_eq_tol(volts_after("22 81 25"), 7.05, 0.01); /* the example on p35 */
    ck_assert_double_eq_tol(volts_after("81 00"), 5.13, 0.01);
    ck_assert_double_eq_tol(volts_after("27 81 FF"), 4 * 3.3, 1e-9);
    ck_assert_double_eq_tol(volts_after("F8 01"), 6.5 * 2.1, 1e-9);
    assert_quiet();
    assert_raises("F8 02", FINDING_UNDEFINED_USE);
    start_bare("ST7567", "", "spi4");
    ck_assert_double_eq_tol(volts_after("F8 01 22 81 3F"), 8.4, 1e-9);
    start_bare("UC1701", "", "spi4");
    ck_assert_double_eq_tol(volts_after("F8 00 20 81 00"), 3.87, 0.01); /* its p19 */
    ck_assert_double_eq_tol(volts_after("21 81 3F"), 7.38, 0.01);
}

static double ink_after(const char *script) {
    send("%s", script);
    rig_wait(2 * SECOND);
    return glass_value(0, 0, 0);
}

TEST(the_glass_needs_the_whole_supply_and_no_power_save) {
    rig_start("st7565-128x64", "spi4");
    ck_assert_double_gt(ink_after("B0 10 00 +FF"), 0.8);
    ck_assert_double_lt(ink_after("2E"), 0.001);
    ck_assert_double_lt(ink_after("2F 20"), 0.05);
    ck_assert_uint_eq(finding_count(FINDING_POOR_CONTRAST), 1);
    ck_assert_double_lt(ink_after("25 AE A5 B0 10 01 +01"), 0.001);
    ck_assert_int_eq(machine_drive(rig.machine, 0).frame_period, 0);
    ck_assert_double_gt(ink_after("A4 AF"), 0.8);
    ck_assert_uint_eq(dot(1, 0), 255);
}

TEST(the_glass_suits_the_voltages_of_other_glasses) {
    const char *const settings[] = {"A2 23 81 18", "A2 27 81 20", "A3 23 81 14"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        rig_start("st7565-128x64", "spi4");
        send("B0 10 00 +FF +00");
        ck_assert_double_gt(ink_after(settings[i]) - glass_value(1, 0, 0), 0.8);
    }
}

TEST(the_straps_choose_the_duty_and_with_it_the_bias) {
    static const struct {
        const char *straps;
        uint32_t lines, clocks, bias[2];
    } duties[] = {{"", 65, 4, {9, 7}},
                  {"\"SEL1\": 1", 49, 4, {8, 6}},
                  {"\"SEL2\": 1", 33, 8, {6, 5}},
                  {"\"SEL1\": 1, \"SEL2\": 1", 55, 4, {8, 6}},
                  {"\"SEL3\": 1", 53, 4, {8, 6}}};
    for (size_t i = 0; i < COUNT_OF(duties); i++) {
        start_bare(relatives[i % COUNT_OF(relatives)], duties[i].straps, "spi4");
        ck_assert_double_eq_tol(frame_rate(), 20e3 / (duties[i].lines * duties[i].clocks), 0.01);
        ck_assert_uint_eq(machine_drive(rig.machine, 0).bias, duties[i].bias[0]);
        send("A3 C8 B0 10 00 +01");
        ck_assert_uint_eq(machine_drive(rig.machine, 0).bias, duties[i].bias[1]);
        ck_assert_uint_eq(dot(0, duties[i].lines - 2), 255);
    }
}

TEST(indicator_off_is_one_byte_and_on_is_two) {
    for (size_t i = 0; i < COUNT_OF(relatives); i++) {
        start_bare(relatives[i], "", "spi4");
        assert_sets("AD AE", "Indicator", "fast blink");
        check_register("AD AE", "Display", "on");
        assert_sets("AC AE", "Indicator", "off");
        check_register("AC AE", "Display", "off");
    }
}

TEST(the_reset_command_clears_all_only_on_the_uc1701) {
    static const char *const cleared[][2] = {{"Page", "0"},     {"Column", "0"},     {"Start line", "0"},
                                             {"COM", "normal"}, {"Volume", "32"},    {"Regulator", "4"},
                                             {"Modify", "off"}, {"Indicator", "off"}};
    static const char *const kept[][3] = {{"Display", "on", "off"},
                                          {"ADC", "reverse", "normal"},
                                          {"Reverse", "on", "off"},
                                          {"Bias", "1/7", "1/9"},
                                          {"Power control", "7", "0"}};
    for (size_t i = 0; i < COUNT_OF(relatives); i++) {
        start_bare(relatives[i], "", "spi4");
        send("B3 12 03 45 C8 81 05 27 E0 AD 03 A1 A7 A3 E2");
        for (size_t row = 0; row < COUNT_OF(cleared); row++) {
            check_register("E2", cleared[row][0], cleared[row][1]);
        }
        for (size_t row = 0; row < COUNT_OF(kept); row++) {
            check_register("E2", kept[row][0], kept[row][strcmp(relatives[i], "UC1701") == 0 ? 2 : 1]);
        }
        rig_reset();
        for (size_t row = 0; row < COUNT_OF(kept); row++) {
            check_register("reset", kept[row][0], kept[row][2]);
        }
    }
}

/* Data that leaves before the latching edge is the next byte arriving late, so a hold of 0 is missed as a setup. */
TEST(the_data_hold_of_zero_is_met_and_missed) {
    const char *const rows[][3] = {{"8080", "tDH8", "tDS8"}, {"6800", "tDH6", "tDS6"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        rig_open("st7565-128x64", rows[i][0]);
        limit_exercise('k', false, 0);
        ck_assert_int_eq(timing_row(rows[i][1], DIRECTION_WRITE)->worst, 0);
        ck_assert_uint_eq(rig.report.failed, 0);
        limit_exercise('k', false, -NANOSECOND);
        ck_assert_int_eq(timing_row(rows[i][2], DIRECTION_WRITE)->verdict, VERDICT_FAIL);
    }
}

TEST(each_other_limit_is_met_and_missed) {
    const char *const without_holds =
        "{\"extends\": \"st7565-128x64\", \"buses\": {\"8080\": {\"timing\": {\"tDH8\": null}}, "
        "\"6800\": {\"timing\": {\"tDH6\": null}}}}";
    assert_limits(without_holds, "8080",
                  "tCYC8:c:240 tAW8:s:0 tAH8:h:0 tCCLW:a:80 tCCLR:A:140 tCCHW:i:80 tCCHR:I:80 tDS8:d:40 tRW:r:1000");
    assert_limits(without_holds, "6800",
                  "tCYC6:c:240 tAW6:s:0 tAH6:h:0 tEWHW:a:80 tEWHR:A:140 tEWLW:i:80 tEWLR:I:80 tDS6:d:40 tRW:r:1000");
    assert_limits(
        "st7565-128x64", "spi4",
        "tSCYC:c:50 tSHW:a:25 tSLW:i:25 tSAS:s:20 tSAH:h:10 tSDS:d:20 tSDH:k:10 tCSS:l:20 tCSH:m:40 tRW:r:1000");
}

TEST(a_read_past_the_last_column_is_not_compared) {
    start_bare("ST7565", "", "8080");
    send("B0 18 03 +5A 18 03 <00 <5A <11 <22");
    ck_assert_uint_eq(machine_view(rig.machine).decoding->reads_compared, 1);
    assert_quiet();
}
