#include "tests/unit/rig.h"

static Severity severity_of(FindingCode code) {
    ck_assert_msg(finding_count(code), "no %s", finding_type(code)->code);
    return rig.report.findings.of[code].severity;
}

static void clear_ks0108(uint32_t chips) {
    rig.wave.chips = chips;
    for (uint32_t page = 0; page < 8; page++) {
        send("%02X 40", 0xB8 + page);
        rig_fill(0, 64);
    }
}

TEST(correct_firmware_gets_an_empty_report) {
    rig_open("lg12864b", NULL);
    rig_reset();
    clear_ks0108(3);
    send("+01 3F");
    ck_assert_uint_eq(rig_report()->finding_count, 0);
    ck_assert_int_eq(rig.report.outcome, OUTCOME_PASS);
    ck_assert_str_eq(rig.report.blank_reason, "");
}

TEST(a_blank_screen_is_explained) {
    rig_open("lg12864b", NULL);
    assert_contains(rig_report()->blank_reason, "no-traffic");
    ck_assert_int_eq(rig.report.outcome, OUTCOME_UNSURE);
    clear_ks0108(3);
    send("3F");
    assert_contains(rig_report()->blank_reason, "RAM on show is clear");
    send("+FF 3E");
    assert_contains(rig_report()->blank_reason, "display-off");
}

TEST(a_dead_select_is_an_error_once_the_capture_can_tell) {
    rig_open("lg12864b", NULL);
    rig_reset();
    send("3F");
    ck_assert_int_eq(severity_of(FINDING_NEVER_SELECTED), SEVERITY_WARNING);
    clear_ks0108(1);
    ck_assert_int_eq(severity_of(FINDING_NEVER_SELECTED), SEVERITY_WARNING); /* its turn may come */
    clear_ks0108(0);
    ck_assert_int_eq(severity_of(FINDING_NEVER_SELECTED), SEVERITY_ERROR);
    assert_contains(rig.report.findings.of[FINDING_NEVER_SELECTED].message, "CS2");
    rig_open("ssd1306-128x64", "spi4");
    rig.wave.chips = 0;
    send("AF");
    ck_assert_int_eq(severity_of(FINDING_NEVER_SELECTED), SEVERITY_WARNING); /* it may be another device's byte */
    send("+01 B0");
    ck_assert_int_eq(severity_of(FINDING_NEVER_SELECTED), SEVERITY_ERROR);
    rig_open("ssd1306-128x64", "i2c");
    wave_i2c(&rig.wave, (const uint8_t[]){0x7A, 0x00, 0xAF}, 3);
    assert_contains(rig_report()->findings.of[FINDING_NEVER_SELECTED].message, "3Dh");
}

TEST(inverted_and_stuck_selects) {
    rig_open("lg12864b", NULL);
    for (uint32_t i = 0; i < 80; i++) {
        rig.wave.chips = 1 + i % 2;
        wave_send(&rig.wave, "+00");
        wave_set(&rig.wave, MICROSECOND, PIN_SELECTS, PIN_SELECTS);
    }
    assert_contains(rig_report()->findings.of[FINDING_SELECT_WIRING].message, "other polarity");
    rig_open("lg12864b", NULL);
    clear_ks0108(1);
    clear_ks0108(3);
    ck_assert_uint_eq(finding_count(FINDING_SELECT_WIRING), 0);
    for (size_t i = 0; i < rig.wave.count; i++) {
        rig.wave.events[i].levels |= pin_select(0);
    }
    rig_replay(conditions_default());
    assert_contains(rig_report()->findings.of[FINDING_SELECT_WIRING].message, "CS1 was active for every access");
}

TEST(accesses_in_reset_and_short_resets) {
    rig_open("nhd-12864wg", NULL);
    wave_set(&rig.wave, MICROSECOND, PIN_RESET, PIN_RESET);
    assert_sets("98", "Display mode", "00h");
    ck_assert_int_eq(severity_of(FINDING_ACCESS_IN_RESET), SEVERITY_WARNING);
    send("+00 +00 42 +10 +00 43 98");
    ck_assert_int_eq(severity_of(FINDING_ACCESS_IN_RESET), SEVERITY_ERROR);
    wave_set(&rig.wave, MICROSECOND, PIN_RESET, 0);
    wave_reset(&rig.wave, 2 * MICROSECOND); /* five clocks are 2.54 us */
    ck_assert_int_eq(severity_of(FINDING_SHORT_RESET), SEVERITY_WARNING);
}

TEST(rw_at_read_or_floating) {
    rig_open("hd44780-16x2", "6800");
    send("?38 ?0C ?01 <48 <65 <6C <6C <6F");
    ck_assert_uint_eq(finding_count(FINDING_STUCK_AT_READ), 1);
    rig_open("hd44780-16x2", "6800");
    wave_send(&rig.wave, "38");
    for (size_t i = 1; i < rig.wave.count; i++) {
        rig.wave.events[i].floating = PIN_READ;
    }
    assert_contains(rig_report()->findings.of[FINDING_FLOATING_PIN].message, "RW");
}

TEST(busy_rests_on_an_assumed_clock_and_a_ready_status_outranks_it) {
    rig_open("lg12864b", NULL);
    rig.wave.pace.gap = 5 * MICROSECOND;
    send("3F C0");
    ck_assert_int_eq(severity_of(FINDING_MAYBE_BUSY), SEVERITY_NOTE);
    rig_wait(MILLISECOND);
    rig.wave.pace.gap = 500 * NANOSECOND;
    send("40 ?00 B8");
    ck_assert_uint_eq(finding_count(FINDING_WRITE_WHILE_BUSY), 0);
    for (int i = 0; i < 10000; i++) {
        wave_send(&rig.wave, "+01");
    }
    ck_assert_int_eq(severity_of(FINDING_WRITE_WHILE_BUSY), SEVERITY_WARNING);
    ck_assert_uint_eq(finding_count(FINDING_WRITE_WHILE_BUSY), 10000);
    ck_assert_uint_eq(dot(0, 0), 255);
}

TEST(the_t6963c_wants_a_status_check_each_time) {
    rig_open("nhd-12864wg", NULL);
    send("?23 90 ?23 80");
    assert_quiet();
    assert_raises("A0", FINDING_NO_STATUS_CHECK);
}

TEST(reads_that_go_wrong) {
    rig_start("lg12864b", NULL);
    send("B8 40 +11 +22 40 <00 <11 B9 <00 <77"); /* unknown RAM is not compared */
    assert_quiet();
    assert_raises("B8 40 <00 <13", FINDING_READ_MISMATCH);
    assert_raises("40 <00 +01", FINDING_MISSING_DUMMY_READ);
    ck_assert_int_eq(rig_report()->outcome, OUTCOME_FAIL);
    rig.wave.pace.active = 300 * NANOSECOND;
    assert_raises("?00", FINDING_SHORT_READ);
    rig.wave.chips = 3;
    assert_raises("?00", FINDING_BUS_CONFLICT);
}

TEST(parameters_at_the_wrong_level) {
    rig_open("ssd1351-128x128", "spi4");
    assert_raises("A1 AF", FINDING_MISSING_PARAMETER);
    assert_raises("+12", FINDING_STRAY_DATA);
    send("12 74");
    char message[512];
    report_message(rig_report(), FINDING_UNKNOWN_COMMAND, message, sizeof message);
    assert_contains(message, "12h 74h");
    rig_open("ssd1306-128x64", "spi4");
    assert_raises("81 +7F", FINDING_MISSING_PARAMETER);
}

TEST(select_or_address_that_does_not_wait_for_the_byte) {
    rig_open("ssd1306-128x64", "spi4");
    rig.wave.pace.select_hold = -MICROSECOND;
    assert_raises("AF", FINDING_PARTIAL_BYTE);
    check_register("a cut byte", "Display", "off");
    rig_open("ssd1306-128x64", "spi4");
    rig.wave.pace.tight = true;
    rig.wave.pace.address_setup = 10 * MICROSECOND;
    rig.wave.pace.address_hold = -MICROSECOND;
    assert_raises("AF", FINDING_ADDRESS_MID_BYTE);
}

TEST(a_missing_acknowledge) {
    rig_open("ssd1306-128x64", "i2c");
    wave_set(&rig.wave, MICROSECOND, PIN_SERIAL_DATA, 0);
    for (uint32_t bit = 9; bit-- > 0;) {
        wave_set(&rig.wave, 2 * MICROSECOND, PIN_STROBE, 0);
        wave_set(&rig.wave, MICROSECOND, PIN_SERIAL_DATA, 0xF1U >> bit);
        wave_set(&rig.wave, MICROSECOND, PIN_STROBE, PIN_STROBE);
    }
    ck_assert_uint_eq(finding_count(FINDING_NO_ACKNOWLEDGE), 1);
}

TEST(a_missing_supply_is_an_error_only_if_the_start_up_was_seen) {
    rig_open("ssd1306-128x64", "spi4");
    machine_assume_start_up(rig.machine);
    send("AF +01");
    ck_assert_int_eq(severity_of(FINDING_NO_DRIVE_VOLTAGE), SEVERITY_WARNING);
    rig_open("ssd1306-128x64", "spi4");
    rig_reset();
    send("AF");
    ck_assert_int_eq(severity_of(FINDING_NO_DRIVE_VOLTAGE), SEVERITY_WARNING); /* the supply may come next */
    send("+01");
    ck_assert_int_eq(severity_of(FINDING_NO_DRIVE_VOLTAGE), SEVERITY_ERROR);
    rig_open("{\"extends\": \"ssd1306-128x64\", \"optics\": {\"external_supply\": true}}", "spi4");
    send("AF");
    ck_assert_uint_eq(finding_count(FINDING_NO_DRIVE_VOLTAGE), 0);
}

TEST(rows_that_miss_the_glass) {
    rig_start("nhd-1.27-12896ugc3", "8080");
    send("5C");
    rig_fill(0x3F, (size_t)128 * 96 * 3);
    ck_assert_uint_eq(rig_report()->warnings, 0);
    send("A1 +20");
    ck_assert_int_eq(severity_of(FINDING_ROWS_OFF_GLASS), SEVERITY_WARNING);
    assert_contains(rig.report.findings.of[FINDING_UNWRITTEN_RAM].message, "4,096 of");
    send("A1 +00 CA +3F");
    assert_contains(rig_report()->findings.of[FINDING_DUTY_MISMATCH].message, "leaves 32 of");
}

TEST(a_stride_that_disagrees_with_the_font_strap) {
    rig_start("nhd-12864wg", NULL);
    ck_assert_uint_eq(finding_count(FINDING_STRIDE_MISMATCH), 0);
    send("+16 +00 43");
    assert_contains(rig_report()->findings.of[FINDING_STRIDE_MISMATCH].message, "suits 6-dot");
    send("+10 +00 43");
    wave_set(&rig.wave, MICROSECOND, 1U << PIN_STRAP_SHIFT, ~0U);
    assert_contains(rig_report()->findings.of[FINDING_STRIDE_MISMATCH].message, "the glass shows 22");
}

TEST(noise_that_shows_before_the_clear) {
    rig_start("lg12864b", NULL);
    rig_wait(100 * MILLISECOND);
    clear_ks0108(3);
    ck_assert_int_eq(severity_of(FINDING_ON_BEFORE_CLEAR), SEVERITY_NOTE);
}

TEST(bus_straps_that_disagree) {
    rig_open("ssd1351-128x128", "spi4");
    wave_set(&rig.wave, MICROSECOND, PIN_BUS_MODES, PIN_BUS_MODES);
    ck_assert_uint_eq(finding_count(FINDING_BUS_STRAP), 1);
}

TEST(slow_sampling_turns_decoding_errors_into_doubts) {
    Conditions conditions = conditions_default();
    conditions.sampling.period = 280 * NANOSECOND;
    rig_open_with("ssd1351-128x128", "spi4", conditions);
    send("A1 AF");
    ck_assert_int_eq(severity_of(FINDING_MISSING_PARAMETER), SEVERITY_WARNING);
    ck_assert(finding_count(FINDING_UNDERSAMPLED) && rig.report.outcome == OUTCOME_UNSURE);
}

TEST(updates_are_counted_by_pauses_and_by_coming_round) {
    rig_start("ssd1306-128x64", "spi4");
    send("20 00");
    rig_fill(0x55, 3UL * 1024);
    ck_assert_uint_eq(machine_view(rig.machine).decoding->updates.count, 3);
    ck_assert_double_eq_tol(rig_report()->update_rate, 1 / (1024 * 8 * 560e-9), 0.01);
    send("+01");
    rig_wait(20 * MILLISECOND);
    send("+01");
    ck_assert_uint_eq(machine_view(rig.machine).decoding->updates.count, 5);
}
