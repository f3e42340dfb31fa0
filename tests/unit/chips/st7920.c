#include "tests/unit/limits.h"

/* Slow enough for the slowest oscillator. */
static void start(const char *bus) {
    rig_open("st7920-128x64", bus);
    rig.wave.pace.active = rig.wave.pace.idle = MICROSECOND;
    rig.wave.pace.gap = 90 * MICROSECOND;
    rig_reset();
    send("30 0C 06");
}

static uint32_t character(uint32_t row, uint32_t column) {
    return rig_report()->text.code_points[row][column];
}

TEST(text_rows_start_at_80_90_88_and_98) {
    const char *const buses[] = {"6800", "serial"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start(buses[i]);
        send("80 +41 +1A 91 +62 87 +63 +64 +65 9F +66 +7F");
        ck_assert_uint_eq(rig_report()->text.rows, 4);
        ck_assert_uint_eq(rig_report()->text.columns, 16);
        const uint32_t expected[][3] = {{0, 0, 'A'},  {0, 1, u'→'}, {1, 2, 'b'},  {1, 3, ' '},
                                        {0, 15, 'd'}, {2, 0, 'e'},  {3, 14, 'f'}, {3, 15, u'⌂'}};
        for (size_t k = 0; k < COUNT_OF(expected); k++) {
            ck_assert_uint_eq(character(expected[k][0], expected[k][1]), expected[k][2]);
        }
        ck_assert_uint_eq(dots_across(0, 8, 8), 0x7F); /* the bar of the A */
        assert_quiet();
    }
}

TEST(dl_chooses_nibbles_only_on_the_parallel_bus) {
    start("serial");
    send("20 80 +41");
    ck_assert_uint_eq(character(0, 0), 'A');
    start("6800");
    send("20");
    rig.wave.nibbles = true;
    send("20 80 +42");
    ck_assert_uint_eq(character(0, 0), 'B');
}

TEST(a_wide_character_is_a_marked_box_and_is_named_in_the_text) {
    start("6800");
    send("80 +A1 +A1");
    ck_assert_uint_eq(rig_report()->census.lit, 0);
    ck_assert_uint_eq(finding_count(FINDING_GUESSED_PICTURE), 0);
    send("+D6 +D0 +A4 +40");
    ck_assert_uint_eq(character(0, 1), u'中'); /* one character for two columns */
    ck_assert_uint_eq(character(0, 2), 0xFFFD);
    ck_assert_uint_eq(dots_across(16, 1, 16), 0x7FFE);
    ck_assert_uint_eq(dots_across(16, 4, 16), 0x4812);
    ck_assert_uint_eq(finding_count(FINDING_GUESSED_PICTURE), 1);
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
    send("+41 +D6 +D0");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
}

TEST(the_four_user_glyphs) {
    start("6800");
    send("52 +81 +3C 7F +F0 +0F 80 +00 +02 +00 +06");
    ck_assert_uint_eq(dots_across(0, 2, 16), 0x813C);
    ck_assert_uint_eq(dots_across(16, 15, 16), 0xF00F);
    ck_assert_uint_eq(character(0, 2), 6);
    send("+00 +41 +41 +02");
    ck_assert_uint_eq(character(0, 5), 'A');
    ck_assert_uint_eq(character(0, 7), u'☻');
    assert_quiet();
    assert_raises("34 03 30 40", FINDING_UNDEFINED_USE);
}

TEST(graphics_fold_at_word_8_and_wrap_within_their_row) {
    start("serial");
    send("34 36 85 87 +80 +01 +C0 +03 9F 8F +12 +34 +56 +78");
    ck_assert_uint_eq(dots_across(112, 5, 16), 0x8001);
    ck_assert_uint_eq(dots_across(0, 37, 16), 0xC003);
    ck_assert_uint_eq(dots_across(112, 63, 16), 0x1234);
    ck_assert_uint_eq(dots_across(0, 31, 16), 0x5678);
    send("34");
    ck_assert_uint_eq(rig_report()->census.lit, 0);
    assert_quiet();
    assert_raises("80 90", FINDING_UNDEFINED_USE);
    assert_raises("C0 80", FINDING_UNDEFINED_USE);
    assert_raises("80 +00", FINDING_UNDEFINED_USE);
    assert_raises("80 30", FINDING_UNDEFINED_USE);
    assert_raises("C0", FINDING_UNDEFINED_USE);
}

TEST(graphics_outlast_the_basic_set_and_clear_and_are_xored_with_text) {
    start("6800");
    send("34 36 88 80 +F0 +00 30 80 +41");
    ck_assert_uint_eq(dots_across(0, 8, 8), 0xF0 ^ 0x7F);
    send("01");
    ck_assert_uint_eq(dots_across(0, 8, 8), 0xF0);
    send("08");
    ck_assert_uint_eq(dots_across(0, 8, 8), 0);
}

TEST(graphics_that_were_never_turned_on_are_reported) {
    start("6800");
    send("34 80 80 +00 +00");
    ck_assert_uint_eq(finding_count(FINDING_DISPLAY_OFF), 0);
    send("+FF +FF");
    ck_assert_uint_eq(finding_count(FINDING_DISPLAY_OFF), 1);
    send("36 34");
    ck_assert_uint_eq(finding_count(FINDING_DISPLAY_OFF), 0);
}

TEST(re_and_g_in_one_instruction_are_in_doubt_until_it_is_repeated) {
    start("6800");
    assert_sets("36", "Graphics", "on");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
    send("36");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
}

TEST(scrolling_brings_in_the_hidden_rows) {
    start("6800");
    send("A0 +41 34 36 BF 81 +AA +AA 03 60");
    ck_assert_uint_eq(character(0, 0), 'A');
    ck_assert_uint_eq(dots_across(16, 31, 16), 0xAAAA);
    send("7F 02");
    ck_assert_uint_eq(dots_across(16, 0, 16), 0xAAAA);
    assert_quiet();
    assert_raises("40", FINDING_UNDEFINED_USE);
    check_register("40 with SR = 0", "Scroll", "63");
}

TEST(reverse_toggles_a_line_of_ddram_which_is_two_rows_of_the_glass) {
    start("6800");
    send("34 05");
    ck_assert_uint_eq(dots_down(0, 12), 0xF0);
    ck_assert_uint_eq(dots_down(127, 44), 0xF0);
    ck_assert_uint_eq(rig_report()->census.lit, 4096); /* two rows of 128 x 16 */
    send("05");
    ck_assert_uint_eq(rig_report()->census.lit, 0);
}

TEST(code_01_is_standby_in_the_extended_set) {
    start("6800");
    send("80 +41 34 01");
    ck_assert_uint_eq(rig_report()->census.lit, 0);
    send("02");
    ck_assert_uint_eq(character(0, 0), 'A');
    assert_raises("0C", FINDING_UNKNOWN_COMMAND);
}

TEST(shifts_and_entry_modes_move_by_a_word) {
    start("6800");
    send("80 +41 +42 1C");
    ck_assert_uint_eq(character(0, 2), 'A');
    assert_sets("14", "Address", "02h");
    assert_sets("04 +43", "Address", "02h");
    assert_sets("+44", "Address", "01h");
    assert_sets("02", "Shift", "0");
    send("07 81 +45 +46");
    ck_assert_uint_eq(character(0, 0), 'E');
    assert_sets("BF +20 +20", "Address", "00h");
}

TEST(the_cursor_is_a_word_wide_and_blinks) {
    start("6800");
    send("81 0E");
    ck_assert_uint_eq(dots_across(12, 15, 24), 0x0FFFF0);
    send("0D");
    rig_wait(360 * MILLISECOND);
    ck_assert_double_lt(glass_value(16, 0, 0), 0.2);
    rig_wait(379 * MILLISECOND);
    ck_assert_double_gt(glass_value(16, 0, 0), 0.8);
}

TEST(a_read_follows_a_dummy) {
    start("6800");
    send("85 +31 +32 +33 85 <00 <31 <32 <33");
    ck_assert_uint_eq(machine_view(rig.machine).decoding->reads_compared, 3);
    ck_assert_uint_eq(read_status(), 0x06);
    send("34 81 82 +AB +CD 81 82 <00 <AB <CD");
    ck_assert_uint_eq(machine_view(rig.machine).decoding->reads_compared, 5);
    assert_quiet();
    assert_raises("81 82 <00 <AA", FINDING_READ_MISMATCH);
}

static bool is_busy_after(const char *script, Time delay) {
    start("6800");
    send("%s", script);
    rig.wave.pace.gap = MICROSECOND;
    rig_wait(delay);
    return read_status() & 0x80;
}

TEST(busy_lasts_72_us_and_1_6_ms_for_clear) {
    const char *const scripts[] = {"0C", "02", "+41", "34 01", "34 80 80"};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        ck_assert(is_busy_after(scripts[i], 66 * MICROSECOND));
        ck_assert(!is_busy_after(scripts[i], 74 * MICROSECOND));
    }
    ck_assert(is_busy_after("01", 1590 * MICROSECOND));
    ck_assert(!is_busy_after("01", 1603 * MICROSECOND));
    assert_raises("01 +41", FINDING_WRITE_WHILE_BUSY);
}

TEST(reset_restores_the_registers_and_keeps_ram) {
    start("6800");
    send("80 +41 34 36 04 03 45");
    rig_reset();
    const char *const after[][2] = {{"Display", "off"}, {"Instructions", "basic"}, {"Graphics", "off"},
                                    {"Scroll", "0"},    {"Reversed lines", "00h"}, {"Entry", "increment"}};
    for (size_t i = 0; i < COUNT_OF(after); i++) {
        check_register("reset", after[i][0], after[i][1]);
    }
    send("0C");
    ck_assert_uint_eq(character(0, 0), 'A');
}

static void join_late(void) {
    rig_open("st7920-128x64", "6800");
    machine_assume_setup(rig.machine);
    rig.wave.pace.active = rig.wave.pace.idle = MICROSECOND;
    rig.wave.pace.gap = 90 * MICROSECOND;
}

TEST(a_late_capture_tells_graphics_from_text_by_their_addresses) {
    join_late();
    send("+41 +41 85 81 +F0 +0F 86 81 +AA +55");
    ck_assert_uint_eq(dots_across(16, 5, 16), 0xF00F);
    ck_assert_uint_eq(dots_across(16, 6, 16), 0xAA55);
    ck_assert_uint_eq(rig_report()->census.lit, 16);
    assert_quiet();
    join_late();
    send("85 +41 +42 81 +43");
    ck_assert_uint_eq(character(0, 2), 'C');
    start("6800");
    send("85 81 +43");
    ck_assert_uint_eq(character(0, 2), 'C');
}

TEST(each_limit_is_met_and_missed) {
    assert_limits("st7920-128x64", "6800",
                  "TC:c:1200 TPW:a:140 TPW:A:140 TAS:s:10 TAH:h:20 TDSW:d:40 TH:k:20 Trw:r:10000");
    assert_limits("st7920-128x64-3v", "6800",
                  "TC:c:1800 TPW:a:160 TPW:A:320 TAS:s:10 TAH:h:20 TDSW:d:40 TH:k:20 Trw:r:10000");
    assert_limits("st7920-128x64", "serial",
                  "TSCYC:c:400 TSHW:a:200 TSLW:i:200 TSDS:d:40 TSDH:k:40 TCSS:l:60 TCSH:m:60 Trw:r:10000");
    assert_limits("st7920-128x64-3v", "serial",
                  "TSCYC:c:600 TSHW:a:300 TSLW:i:300 TSDS:d:40 TSDH:k:40 TCSS:l:60 TCSH:m:60 Trw:r:10000");
}

static uint64_t missed_waits_after_power(Time wait) {
    rig_open("st7920-128x64", "6800");
    machine_watch_supplies(rig.machine, PIN_VDD);
    wave_set(&rig.wave, MILLISECOND, PIN_VDD, 0);
    wave_set(&rig.wave, MILLISECOND, PIN_VDD, PIN_VDD);
    rig_wait(wait);
    send("30");
    return finding_count(FINDING_MISSING_WAIT);
}

TEST(the_first_instruction_waits_40_ms_after_vdd_rises) {
    ck_assert_uint_eq(missed_waits_after_power(40 * MILLISECOND), 0);
    ck_assert_uint_eq(missed_waits_after_power(39900 * MICROSECOND), 1);
}

TEST(a_dot_of_text_is_traced_to_ddram_and_its_neighbour_to_gdram) {
    static DotSource sources[128 * 64];
    start("6800");
    send("81 +41 34 36");
    dots_locate(rig.machine, sources);
    ck_assert_uint_eq(sources[8 * 128 + 17].cell, 2048 + 2); /* in the bar of the A */
    ck_assert_uint_eq(sources[8 * 128 + 16].cell, 8 * 32 + 2);
    send("34");
    dots_locate(rig.machine, sources);
    ck_assert_uint_eq(sources[8 * 128 + 16].cell, 2048 + 2);
}

TEST(the_ram_on_show_is_the_first_area) {
    RamArea areas[MAX_RAM_AREAS];
    start("6800");
    ck_assert_uint_eq(machine_ram_areas(rig.machine, 0, areas), 3);
    ck_assert_str_eq(areas[0].name, "DDRAM");
    ck_assert_uint_eq(areas[0].character(0x1A), u'→');
    ck_assert_uint_eq(areas[0].character(0x00) | areas[0].character(0x80), 0);
    send("34 36");
    machine_ram_areas(rig.machine, 0, areas);
    ck_assert_str_eq(areas[0].name, "GDRAM");
    ck_assert_str_eq(areas[1].name, "DDRAM");
}

TEST(byte_80h_is_no_half_width_character) {
    start("6800");
    send("80 +20 +80");
    ck_assert_uint_eq(rig_report()->census.lit, 0);
    send("80 +80 +20");
    ck_assert_uint_eq(dots_across(0, 1, 16), 0x7FFE);
}

TEST(a_lone_read_is_stale) {
    start("6800");
    assert_raises("80 <00 81", FINDING_MISSING_DUMMY_READ);
}
