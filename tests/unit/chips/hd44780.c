#include "tests/unit/rig.h"

static void start(const char *module) {
    rig_start(module, "6800");
    rig.wave.pace.gap = rig.wave.pace.idle = 50 * MICROSECOND;
}

static uint32_t character(uint32_t row, uint32_t column) {
    return rig_report()->text.code_points[row][column];
}

TEST(text_comes_from_rom_a00) {
    start("hd44780-16x2");
    send("+48 +5C +7E +B1 +F4 C0 +2D");
    ck_assert_uint_eq(dots_down(0, 0), 0x7F);
    ck_assert_uint_eq(dots_across(0, 8 + 3, 5), 0x1F);
    const uint32_t expected[] = {'H', 0xA5, 0x2192, 0xFF71, 0x3A9};
    for (uint32_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert_uint_eq(character(0, i), expected[i]);
    }
    ck_assert_double_eq_tol(frame_rate(), 84.3, 0.1);
    send("34");
    ck_assert_double_eq_tol(frame_rate(), 61.4, 0.1);
    assert_quiet();
}

TEST(four_rows_fold_the_two_lines) {
    start("hd44780-20x4");
    send("93 +61 +62 A7 +63 +64 D4 +65");
    ck_assert_uint_eq(character(0, 19), 'a');
    ck_assert_uint_eq(character(2, 0), 'b');
    ck_assert_uint_eq(character(2, 19), 'c');
    ck_assert_uint_eq(character(1, 0), 'd');
    ck_assert_uint_eq(character(3, 0), 'e');
}

TEST(three_3s_and_a_2_resynchronise_from_any_state) {
    const char *const states[] = {"30", "20", "20 80"};
    for (size_t i = 0; i < COUNT_OF(states); i++) {
        start("hd44780-16x2");
        send("%s 30 30 30 20", states[i]);
        rig.wave.nibbles = true;
        send("28 80 +5A");
        ck_assert_uint_eq(character(0, 0), 'Z');
    }
    rig.wave.nibbles = false;
    assert_raises("80 +40", FINDING_NIBBLE_SLIP);
}

TEST(shifts_and_entry_modes) {
    start("hd44780-16x2");
    send("+41 +42 1C");
    ck_assert_uint_eq(character(0, 1), 'A');
    assert_sets("10", "Address", "01h");
    assert_sets("04 +43", "Address", "00h");
    send("02");
    rig_wait(2 * MILLISECOND);
    send("07 +44");
    ck_assert_uint_eq(character(0, 0), 'C');
    assert_sets("04 01", "Entry", "increment");
    ck_assert_uint_eq(character(0, 0), ' ');
    check_register("01", "Shift", "0");
}

TEST(user_characters_repeat_from_code_8) {
    start("hd44780-16x2");
    send("48 +15 80 +01 +09");
    ck_assert_uint_eq(dots_across(0, 0, 10), 0x15 << 5 | 0x15);
    ck_assert_uint_eq(character(0, 1), 9);
}

TEST(the_cursor_underlines_and_blinks_every_379_ms) {
    start("hd44780-16x2");
    send("0E");
    ck_assert_uint_eq(dots_down(0, 0), 0x80);
    send("0D");
    rig_wait(360 * MILLISECOND);
    ck_assert_double_lt(glass_value(0, 0, 0), 0.1);
    rig_wait(379 * MILLISECOND);
    ck_assert_double_gt(glass_value(0, 0, 0), 0.9);
}

TEST(reads_need_no_dummy_and_busy_lasts_the_execution_time) {
    start("hd44780-16x2");
    send("85 +31 +32 85");
    ck_assert_uint_eq(read_data(), '1');
    ck_assert_uint_eq(read_data(), '2');
    ck_assert_uint_eq(read_status(), 0x07);
    send("02");
    rig_wait(1400 * MICROSECOND);
    ck_assert_uint_eq(read_status(), 0x80);
    rig_wait(40 * MICROSECOND);
    ck_assert_uint_eq(read_status(), 0x00);
    assert_quiet();
    assert_raises("01 +41", FINDING_WRITE_WHILE_BUSY);
}

TEST(start_up_by_instruction_has_its_own_waits) {
    rig_open("hd44780-16x2", "6800");
    rig.wave.pace.gap = 200 * MICROSECOND;
    assert_raises("30 30 30", FINDING_MISSING_WAIT);
}

TEST(the_backpack_passes_nibbles_and_the_backlight) {
    rig_open("hd44780-16x2", "i2c");
    send("20");
    rig.wave.nibbles = true;
    send("28 0C +6B");
    ck_assert_uint_eq(character(0, 0), 'k');
    wave_i2c(&rig.wave, (const uint8_t[]){0x27 << 1, 0x00}, 2);
    rig_sync();
    ck_assert(!machine_view(rig.machine).backlight);
    assert_quiet();
}

TEST(display_off_hides_the_text_and_keeps_it) {
    start("hd44780-16x2");
    send("+48 08");
    ck_assert_uint_eq(rig_report()->census.lit, 0);
    ck_assert_uint_eq(character(0, 0), ' ');
    send("0C");
    ck_assert_uint_eq(dots_down(0, 0), 0x7F);
}

TEST(the_address_comes_round_in_each_mode) {
    start("hd44780-16x2");
    assert_sets("E7 14", "Address", "00h");
    assert_sets("10", "Address", "67h");
    assert_sets("C0 10", "Address", "27h");
    assert_sets("7F +00", "Address", "00h");
    assert_sets("10", "Address", "3Fh");
    assert_sets("30 A7 14", "Address", "28h");
    assert_sets("CF 14", "Address", "00h");
    assert_quiet();
    assert_raises("38 A8", FINDING_UNDEFINED_USE);
    check_register("A8", "Address", "40h");
}

TEST(a_shift_turns_each_line_by_itself) {
    start("hd44780-16x2");
    send("A7 +41 E7 +42 1C");
    ck_assert_uint_eq(character(0, 0), 'A');
    ck_assert_uint_eq(character(1, 0), 'B');
    assert_sets("18", "Shift", "0");
    assert_sets("07 40 +00 80 <20", "Shift", "0"); /* neither CGRAM nor a read shifts */
    send("05 80 +43");
    ck_assert_uint_eq(character(0, 1), 'C');
    assert_sets("01", "Entry shift", "on");
}

TEST(the_tall_font_has_four_user_characters_and_needs_one_line) {
    start("hd44780-16x2");
    send("59 +15 80 +03 34");
    ck_assert_uint_eq(dots_across(0, 9, 5), 0x15);
    send("80 0E");
    ck_assert_uint_eq(dots_across(0, 10, 5), 0x1F);
    send("3C");
    ck_assert_uint_eq(dots_across(0, 1, 5), 0x15);
    ck_assert_uint_eq(dots_across(0, 7, 5), 0x1F);
}

TEST(only_written_ram_and_the_five_dots_of_cgram_are_compared) {
    start("hd44780-16x2");
    send("80 <55 40 +FF 40 <1F 80 +41 <00");
    assert_quiet();
    assert_raises("40 <0F", FINDING_READ_MISMATCH);
}

static void power_up(const char *module, Time wait) {
    rig_open(module, "6800");
    machine_watch_supplies(rig.machine, PIN_VDD);
    wave_set(&rig.wave, MILLISECOND, PIN_VDD, 0);
    wave_set(&rig.wave, MILLISECOND, PIN_VDD, PIN_VDD);
    rig_wait(wait);
}

TEST(the_internal_reset_is_busy_for_10_ms_after_vdd_rises) {
    power_up("hd44780-16x2", 9900 * MICROSECOND);
    ck_assert_uint_eq(read_status(), 0x80);
    assert_raises("0C", FINDING_MISSING_WAIT);
    power_up("hd44780-16x2", 10 * MILLISECOND);
    ck_assert_uint_eq(read_status(), 0x00);
    send("38");
    assert_quiet();
}

TEST(each_wait_of_the_start_up_by_instruction_is_met_and_missed) {
    const struct {
        const char *module;
        Time waits_us[3];
        uint64_t missed;
    } cases[] = {{"hd44780-16x2", {15000, 4100, 100}, 0},    {"hd44780-16x2", {14900, 4100, 100}, 1},
                 {"hd44780-16x2", {15000, 4050, 100}, 1},    {"hd44780-16x2", {15000, 4100, 70}, 1},
                 {"hd44780-16x2-3v", {40000, 4100, 100}, 0}, {"hd44780-16x2-3v", {39900, 4100, 100}, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        power_up(cases[i].module, 0);
        for (size_t k = 0; k < COUNT_OF(cases[i].waits_us); k++) {
            rig_wait(cases[i].waits_us[k] * MICROSECOND);
            send("30");
        }
        ck_assert_uint_eq(finding_count(FINDING_MISSING_WAIT), cases[i].missed);
    }
}

/* 10 and 410 clocks at 350 kHz are 28.6 us and 1.171 ms; one more at 190 kHz makes 57.9 us and 2.163 ms. */
TEST(busy_is_judged_for_every_legal_oscillator) {
    const struct {
        const char *script;
        Time wait_us;
        uint64_t too_soon, maybe;
    } cases[] = {{"0C", 28, 1, 0},   {"0C", 29, 0, 1},   {"+41", 57, 0, 1},  {"+41", 58, 0, 0},
                 {"02", 1171, 1, 0}, {"02", 1172, 0, 1}, {"01", 2163, 0, 1}, {"01", 2164, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_open("hd44780-16x2", "6800");
        const Time opened = rig.wave.now;
        send("%s", cases[i].script);
        const Time access = rig.wave.now - opened;
        rig_wait(cases[i].wait_us * MICROSECOND - access);
        send("06");
        ck_assert_uint_eq(finding_count(FINDING_WRITE_WHILE_BUSY), cases[i].too_soon);
        ck_assert_uint_eq(finding_count(FINDING_MAYBE_BUSY), cases[i].maybe);
    }
}

TEST(a_late_capture_leaves_out_text_until_an_address_or_a_clear) {
    rig_open("hd44780-16x2", "6800");
    machine_assume_setup(rig.machine);
    rig.wave.pace.gap = 3 * MILLISECOND;
    send("+41 <55");
    ck_assert_uint_eq(character(0, 0), ' ');
    send("01 +42");
    ck_assert_uint_eq(character(0, 0), 'B');
    assert_quiet();
}

TEST(a_late_capture_of_four_data_lines_is_in_4_bit_mode) {
    Conditions conditions = conditions_default();
    conditions.wired &= ~0x0FU;
    rig_open_with("hd44780-16x2", "6800", conditions);
    machine_assume_setup(rig.machine);
    check_register("a late start", "Bus", "4 bits");
    rig.wave.nibbles = true;
    send("81 +41");
    ck_assert_uint_eq(character(0, 1), 'A');
}

TEST(ddram_is_one_line_or_two_beside_cgram) {
    RamArea areas[MAX_RAM_AREAS];
    start("hd44780-16x2");
    ck_assert_uint_eq(machine_ram_areas(rig.machine, 0, areas), 2);
    ck_assert(areas[0].rows == 2 && areas[0].stride == 0x40 && areas[0].row_bytes == 40);
    ck_assert(areas[0].character(0x5C) == u'¥' && areas[0].character(0x0F) == 0);
    ck_assert(areas[1].start == 128 && areas[1].rows == 8);
    send("30");
    machine_ram_areas(rig.machine, 0, areas);
    ck_assert(areas[0].rows == 1 && areas[0].row_bytes == 80);
}
