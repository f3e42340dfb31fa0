#include "tests/unit/rig.h"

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
