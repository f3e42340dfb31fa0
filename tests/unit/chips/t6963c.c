#include "tests/unit/core/bench.h"

/* Graphics at 0 and text at 1000h, both `columns` wide. Rows of "A" (21h) are 04 0A 11 11 1F 11 11 00. */
static void lay_out(uint32_t columns) {
    rig_start("nhd-12864wg", NULL);
    send("+%02X +00 41 +%02X +00 43", columns, columns);
}

static void put(uint32_t address, uint32_t value) {
    send("+%02X +%02X 24 +%02X C4", address & 0xFF, address >> 8, value);
}

TEST(rows_start_at_home_and_are_an_area_apart) {
    lay_out(0x14); /* the sheet's example: the second row starts at 0014h */
    put(0x14, 0xC1);
    ck_assert_uint_eq(dots_across(0, 1, 8), 0xC1);
    assert_sets("+14 +00 42", "Graphic home", "14h");
    ck_assert_uint_eq(dots_across(0, 0, 8), 0xC1);
}

TEST(only_the_last_two_operands_count) {
    lay_out(16);
    assert_sets("+99 +34 +12 24", "Address pointer", "1234h");
    assert_raises("+01 24", FINDING_MISSING_PARAMETER);
}

TEST(text_and_graphics_combine) {
    lay_out(16);
    put(0x1000, 0x21);
    put(4 * 16, 0xF1);
    send("9C 80");
    ck_assert_uint_eq(dots_across(0, 4, 8), 0xFF);
    send("81");
    ck_assert_uint_eq(dots_across(0, 4, 8), 0xEE);
    send("83");
    ck_assert_uint_eq(dots_across(0, 4, 8), 0x11);
    send("94");
    ck_assert_uint_eq(dots_across(0, 4, 8), 0x1F);
    ck_assert_uint_eq(rig_report()->text.code_points[0][0], 'A');
    assert_raises("82", FINDING_UNKNOWN_COMMAND);
}

TEST(attributes_reverse_inhibit_and_blink) {
    lay_out(16);
    send("+00 +10 24 B0 +21 +21 +21 B2 +00 +00 24 +05 C0 +03 C0 +08 C0 84 9C");
    ck_assert_uint_eq(dots_across(0, 4, 24), 0xE0001F);
    rig_wait(500 * MILLISECOND); /* 32 frames at 60 Hz are 533 ms */
    ck_assert_double_gt(glass_value(23, 4, 0), 0.9);
    rig_wait(530 * MILLISECOND);
    ck_assert_double_lt(glass_value(23, 4, 0), 0.1);
    ck_assert_uint_eq(read_status() & 0x80, 0);
}

TEST(user_characters_come_from_the_offset) {
    lay_out(16);
    put(0x1400, 0xAA); /* the sheet's example: offset 2, code 80h */
    put(0x1000, 0x80);
    put(0x1001, 0x21);
    put(0x1108, 0x3C);
    send("+02 +00 22 94");
    ck_assert_uint_eq(dots_across(0, 0, 16), 0xAA0E);
    send("88");
    ck_assert_uint_eq(dots_across(0, 0, 16), 0xAA3C);
}

TEST(the_straps_set_the_cell_and_the_frame) {
    lay_out(22);
    ck_assert_double_eq_tol(frame_rate(), 60, 0.01);
    wave_set(&rig.wave, MICROSECOND, PIN_STRAPS, 1U << PIN_STRAP_SHIFT); /* FS1 high, MD2 low */
    send("+00 +00 24 +E1 C0 +20 C0");
    ck_assert_uint_eq(dots_across(0, 0, 12), 0x21 << 6 | 0x20);
    ck_assert_double_eq_tol(frame_rate(), 48, 0.01);
    ck_assert_uint_eq(rig_report()->text.columns, 21);
}

TEST(the_cursor_fills_the_bottom_rows) {
    lay_out(16);
    send("+02 +01 21 A2 96");
    ck_assert_uint_eq(dots_down(16, 8), 0xE0);
    ck_assert_uint_eq(dots_across(15, 15, 10), 0x1FE);
}

TEST(data_commands_move_the_pointer) {
    lay_out(16);
    assert_sets("+05 +00 24 +11 C0 +22 C2", "Address pointer", "05h");
    send("C1");
    ck_assert_uint_eq(read_data(), 0x11);
    send("C3");
    ck_assert_uint_eq(read_data(), 0x22);
    assert_sets("FF F0 C5", "Address pointer", "05h");
    ck_assert_uint_eq(read_data(), 0x90);
}

TEST(auto_modes_take_no_other_command) {
    lay_out(16);
    send("+00 +00 24 B0 +12 +34");
    rig_wait(20 * MICROSECOND);
    ck_assert_uint_eq(read_status() & 0x2C, 0x28);
    assert_raises("90", FINDING_UNDEFINED_USE);
    send("B2 +00 +00 24 B1");
    rig_wait(20 * MICROSECOND);
    ck_assert_uint_eq(read_status() & 0x2C, 0x24);
    ck_assert_uint_eq(read_data(), 0x12);
    ck_assert_uint_eq(read_data(), 0x34);
}

TEST(peek_and_copy_give_the_combined_screen) {
    lay_out(32);
    put(0x1001, 0x21);
    put(4 * 32 + 1, 0x80);
    send("9C E0");
    ck_assert_uint_eq(read_data(), 0x9F);
    send("+80 +00 24 E8 98");
    ck_assert_uint_eq(dots_across(8, 4, 8), 0x9F);
    ck_assert_uint_eq(read_status() & 0x40, 0);
    send("+00 +08 24 E0");
    ck_assert_uint_eq(read_status() & 0x40, 0x40);
}

TEST(reset_and_halt_keep_the_areas) {
    lay_out(20);
    rig_reset();
    check_register("reset", "Display mode", "00h");
    assert_sets("98", "Graphic area", "20");
    wave_set(&rig.wave, MICROSECOND, PIN_HALT, PIN_HALT);
    rig_sync();
    check_register("halt", "Display mode", "00h");
    ck_assert_int_eq(machine_drive(rig.machine, 0).frame_period, 0);
}

TEST(each_register_command_sets_its_own_register) {
    lay_out(16);
    assert_sets("+CF +FF 21", "Cursor X", "79"); /* p12: the low 7 bits, and the low 5 */
    check_register("21", "Cursor Y", "31");
    assert_sets("+FF +00 22", "Offset", "31");
    assert_sets("+FE +CA 24", "Address pointer", "CAFEh");
    assert_sets("+21 +43 40", "Text home", "4321h");
    assert_sets("+FF +00 41", "Text area", "255");
    assert_sets("+65 +87 42", "Graphic home", "8765h");
    assert_sets("+FE +00 43", "Graphic area", "254");
    assert_sets("8C", "Mode", "attribute");
    check_register("8C", "Characters", "RAM");
    assert_sets("83", "Mode", "AND");
    check_register("83", "Characters", "ROM");
    assert_sets("89", "Mode", "EXOR");
    assert_sets("9F", "Display mode", "0Fh");
    assert_sets("B0", "Auto mode", "write");
    assert_sets("B2", "Auto mode", "off");
    assert_sets("B1", "Auto mode", "read");
    assert_sets("B3", "Auto mode", "off"); /* AN p14 */
}

TEST(the_display_mode_shows_text_and_graphics_apart) {
    const struct {
        const char *script;
        uint32_t dots;
        bool on;
    } modes[] = {{"90", 0x00, false}, {"91", 0x00, false}, {"92", 0x00, true},    {"94", 0x1F, true},
                 {"98", 0x81, true},  {"9C", 0x9F, true},  {"83 98", 0x81, true}, {"83 94", 0x1F, true}};
    lay_out(16);
    put(0x1000, 0x21);
    put(4 * 16, 0x81);
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        send("%s", modes[i].script);
        ck_assert_uint_eq(dots_across(0, 4, 8), modes[i].dots);
        ck_assert(machine_drive(rig.machine, 0).on == modes[i].on);
    }
}

TEST(each_cursor_pattern_has_one_more_line) {
    lay_out(16);
    send("+03 +02 21 96");
    for (uint32_t pattern = 0; pattern < 8; pattern++) {
        send("%02X", 0xA0 + pattern);
        ck_assert_uint_eq(dots_down(24, 16), 0xFF80 >> pattern & 0xFF);
    }
    ck_assert_uint_eq(dots_down(24, 8) | dots_down(24, 24), 0);
    send("94");
    ck_assert_uint_eq(dots_down(24, 16), 0);
}

TEST(the_cursor_blinks_only_when_asked) {
    for (uint32_t blinks = 0; blinks <= 1; blinks++) {
        lay_out(16);
        put(0x1000, 0x00);
        send("+00 +00 21 A7 %02X", 0x96 + blinks);
        ck_assert(machine_drive(rig.machine, 0).animated == blinks);
        rig_wait(500 * MILLISECOND);
        ck_assert_double_gt(glass_value(0, 0, 0), 0.9);
        ck_assert_uint_eq(read_status() & 0x80, 0x80);
        rig_wait(530 * MILLISECOND);
        ck_assert_double_eq_tol(glass_value(0, 0, 0), 1.0 - blinks, 0.1);
        ck_assert_uint_eq(dot(0, 0), 255);
    }
}

TEST(each_bit_can_be_set_and_reset_alone) {
    lay_out(16);
    send("+07 +00 24 F9");
    ck_assert_uint_eq(machine_ram(rig.machine, 0).known[7], 0x02);
    for (uint32_t bit = 0; bit < 8; bit++) {
        send("+00 C4 %02X", 0xF8 + bit);
        ck_assert_uint_eq(ram_byte(0, 7), 1U << bit);
        send("+FF C4 %02X", 0xF0 + bit);
        ck_assert_uint_eq(ram_byte(0, 7), 0xFF ^ 1U << bit);
    }
    check_register("bit commands", "Address pointer", "07h");
}

TEST(the_pointer_has_16_bits_and_ram_as_many_as_the_module_gives) {
    lay_out(16);
    assert_sets("+FF +FF 24 +5A C0", "Address pointer", "00h");
    ck_assert_uint_eq(ram_byte(0, 0x1FFF), 0x5A);
    assert_sets("+A5 C2", "Address pointer", "FFFFh");
    assert_sets("+01 C6 C7", "Address pointer", "FFFFh"); /* AN p14 */
    rig_start(module_like("nhd-12864wg", "'chip': {'ram_bytes': 32768}"), NULL);
    put(0x0000, 0x11);
    put(0x2000, 0x22);
    put(0xFFFF, 0x33);
    ck_assert_uint_eq(machine_ram(rig.machine, 0).size, 32768);
    ck_assert_uint_eq(ram_byte(0, 0x0000), 0x11);
    ck_assert_uint_eq(ram_byte(0, 0x2000), 0x22);
    ck_assert_uint_eq(ram_byte(0, 0x7FFF), 0x33);
}

TEST(a_third_operand_is_stray_and_a_write_takes_the_later_one) {
    lay_out(16);
    send("+00 +00 24 +11 +22 C4");
    ck_assert_uint_eq(ram_byte(0, 0), 0x22);
    assert_absent(FINDING_STRAY_DATA);
    assert_raises("+11 +22 +33 C4", FINDING_STRAY_DATA);
    assert_raises("C4", FINDING_MISSING_PARAMETER);
    assert_says(FINDING_MISSING_PARAMETER, "C4h (Data Write) got 0 of its 1 parameter");
    send("+11");
    rig_reset();
    assert_raises("C4", FINDING_MISSING_PARAMETER);
}

TEST(reset_leaves_auto_mode_and_clears_the_error) {
    lay_out(32);
    send("+00 +08 24 E0 B0");
    move_pins(1000, PIN_RESET, PIN_RESET);
    ck_assert_uint_eq(read_status(), 0);
    move_pins(10000, PIN_RESET, 0);
    ck_assert_uint_eq(read_status(), 0xA3);
}

TEST(attributes_follow_the_text_rows_and_need_graphics_on) {
    lay_out(16);
    put(0x1000 + 17, 0x21);
    put(17, 0xF5); /* p20: the upper four bits are free */
    send("84 9C");
    ck_assert_uint_eq(dots_across(8, 12, 8), 0xE0);
    send("94");
    ck_assert_uint_eq(dots_across(8, 12, 8), 0x1F);
    send("98");
    ck_assert_uint_eq(dots_across(8, 12, 8), 0x00);
}

TEST(the_text_is_read_by_the_rom_chart) {
    const uint32_t expected[] = {' ', 'A', '~', ' ', 0xC7, 0x192, 0x80, ' '}; /* p27; the last was never written */
    lay_out(16);
    send("+10 +10 24 B0 +00 +21 +5E +5F +60 +7F +80 B2 94");
    ck_assert_mem_eq(rig_report()->text.code_points[1], expected, sizeof expected);
    ck_assert(rig.report.text.rows == 8 && rig.report.text.columns == 16);
    send("88");
    ck_assert_uint_eq(rig_report()->text.code_points[1][1], 0x21);
    send("98");
    ck_assert_uint_eq(rig_report()->text.code_points[1][1], ' ');
}

TEST(a_copy_runs_to_the_end_of_its_line_and_no_further) {
    lay_out(32);
    send("+00 +10 24 B0");
    rig_fill(0x21, 64);
    send("B2 +00 +00 24 B0");
    rig_fill(0x80, 256);
    send("B2 9C +9E +00 24 E8"); /* line 4, column 30 */
    const uint8_t expected[] = {0x80, 0x9F, 0x9F, 0x80};
    ck_assert_mem_eq(machine_ram(rig.machine, 0).cells + 0x9D, expected, sizeof expected);
    ck_assert_uint_eq(ram_byte(0, 0x9F), 0x9F);
    assert_absent(FINDING_UNDEFINED_USE);
    send("+20 +01 24 E8"); /* line 9, whose graphics were never written */
    ck_assert_uint_eq(machine_ram(rig.machine, 0).known[0x120], 0);
}

TEST(peek_and_copy_have_their_conditions) {
    lay_out(32);
    send("+00 +01 42 +FF +08 24 E0"); /* the last byte of the graphic area */
    ck_assert_uint_eq(read_status() & 0x40, 0);
    send("+FF +00 24 E8");
    ck_assert_uint_eq(read_status() & 0x40, 0x40);
    send("+10 +00 41 +00 +01 24 E0"); /* text is off */
    assert_absent(FINDING_UNDEFINED_USE);
    assert_raises("9C E0", FINDING_UNDEFINED_USE);
    assert_says(FINDING_UNDEFINED_USE, "32 columns");
    assert_raises("+20 +00 41 +10 +00 43 E0", FINDING_UNDEFINED_USE);
    assert_raises("+20 +00 43 84 E8", FINDING_UNDEFINED_USE);
}

TEST(a_peek_is_compared_only_in_the_bits_that_are_certain) {
    lay_out(32);
    put(0x1000, 0x21);
    put(4 * 32, 0x80);
    send("9C E0 <9F E0 C5 <9F E0 C5 <80"); /* AN p15 sends Data Read after it, and p24 does not */
    assert_absent(FINDING_READ_MISMATCH);
    assert_raises("E0 <80", FINDING_READ_MISMATCH);
    assert_raises("E0 C5 <1F", FINDING_READ_MISMATCH);
    assert_raises("E0 A0 C5 <9F", FINDING_READ_MISMATCH);
    assert_raises("E0 <9F C5 <9F", FINDING_READ_MISMATCH);
    assert_raises("E0 C5 C5 <9F", FINDING_READ_MISMATCH);
}
