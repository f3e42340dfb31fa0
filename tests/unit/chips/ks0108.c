#include "tests/unit/core/bench.h"

TEST(a_byte_is_a_column_with_d0_on_top) {
    rig_start("lg12864b", NULL);
    send("BA 45 +81 +03");
    ck_assert_uint_eq(dots_down(5, 16), 0x81);
    ck_assert_uint_eq(dots_down(6, 16), 0x03);
    assert_sets("3E", "Display", "off");
    ck_assert_uint_eq(dots_down(5, 16), 0);
    assert_quiet();
}

TEST(the_column_wraps_within_its_page) {
    rig_start("lg12864b", NULL);
    send("B9 7F +11 +22");
    ck_assert_uint_eq(dots_down(63, 8), 0x11);
    ck_assert_uint_eq(dots_down(0, 8), 0x22);
}

TEST(both_chips_take_a_write_but_keep_their_own_start_line) {
    rig_start("lg12864b", NULL);
    rig.wave.chips = 3;
    send("B9 40 +01");
    rig.wave.chips = 2;
    send("C3");
    ck_assert_uint_eq(dot(0, 8), 255);
    ck_assert_uint_eq(dot(64, 5), 255);
    ck_assert_uint_eq(dot(64, 8), 0);
}

TEST(a_read_gives_the_latch_and_then_refills_it) {
    rig_start("lg12864b", NULL);
    send("B8 40 +A1 +B2 +C3 40");
    read_data();
    ck_assert_uint_eq(read_data(), 0xA1);
    check_register("two reads", "Y address", "2");
    send("42");
    ck_assert_uint_eq(read_data(), 0xB2); /* stale */
    ck_assert_uint_eq(read_data(), 0xC3);
    ck_assert_uint_eq(machine_view(rig.machine).decoding->reads_compared, 2);
}

TEST(the_status_shows_busy_off_and_reset) {
    rig_open("lg12864b", NULL);
    ck_assert_uint_eq(read_status(), 0x20);
    send("3F");
    rig.wave.pace.gap = 2 * MICROSECOND;
    ck_assert_uint_eq(read_status(), 0x80);
    rig_wait(12 * MICROSECOND);
    ck_assert_uint_eq(read_status(), 0x00);
    wave_set(&rig.wave, MICROSECOND, PIN_RESET, PIN_RESET);
    rig_sync();
    ck_assert_uint_eq(read_status(), 0x30);
    assert_quiet();
}

TEST(reset_clears_on_and_the_start_line_only) {
    rig_start("lg12864b", NULL);
    send("C5 BB 47 +FF");
    rig_reset();
    check_register("reset", "Display", "off");
    check_register("reset", "Start line", "0");
    assert_sets("3F", "Page", "3");
    ck_assert_uint_eq(dots_down(7, 24), 0xFF);
}

TEST(every_page_column_and_start_line_can_be_set) {
    rig_start("lg12864b", NULL);
    for (uint32_t value = 0; value < 64; value++) {
        send("%02X %02X +%02X", 0xB8 + value % 8, 0x40 + value, 0x80 + value);
        ck_assert_uint_eq(ram_byte(0, value % 8 * 64 + value), 0x80 + value);
    }
    for (uint32_t start = 0; start < 64; start++) {
        send("%02X", 0xC0 + start);
        ck_assert_uint_eq(dot(0, (7 + 64 - start) % 64), 255); /* RAM line 7 */
        ck_assert(machine_drive(rig.machine, 0).shifted == (start != 0));
    }
    assert_quiet();
}

TEST(only_the_four_commands_of_the_table_are_known) {
    rig_open_with("lg12864b", NULL, conditions_default());
    for (uint32_t opcode = 0; opcode <= 0xFF; opcode++) {
        send("%02X", opcode);
    }
    ck_assert_uint_eq(seen().decoding->known_commands, 2 + 64 + 8 + 64);
    ck_assert_uint_eq(raised(FINDING_UNKNOWN_COMMAND)->count, 256 - 138);
}

/* p12: 1 to 3 clocks, which at 250 kHz are 4 to 12 us. */
TEST(busy_lasts_one_to_three_clocks_by_the_phase) {
    const char *const accesses[] = {"3F", "C1", "B9", "41", "+55"};
    const Time step = 500 * NANOSECOND;
    rig_open("lg12864b", NULL);
    ck_assert_int_eq(machine_busy_until(rig.machine), TIME_NEVER);
    for (Time phase = 0; phase < 16; phase++) {
        latch_next_at((phase + 1) * 80 * MICROSECOND + phase * step + NANOSECOND);
        send("%s", accesses[phase % 5]);
        ck_assert_int_eq(time_worked(), 12 * MICROSECOND - phase * step - NANOSECOND);
    }
    const Time ready = machine_busy_until(rig.machine);
    ck_assert_uint_eq(machine_answer(rig.machine, 0, ACCESS_STATUS, ready - 1).value, 0x80);
    ck_assert_int_eq(machine_answer(rig.machine, 0, ACCESS_STATUS, ready - 1).changes, ready);
    ck_assert_uint_eq(machine_answer(rig.machine, 0, ACCESS_STATUS, ready).value, 0x00);
    ck_assert_uint_eq(machine_answer(rig.machine, 1, ACCESS_STATUS, ready - 1).value, 0x20);
}

TEST(a_data_read_makes_the_chip_busy_and_a_status_read_does_not) {
    rig_open("lg12864b", NULL);
    send("?20");
    ck_assert_int_eq(machine_busy_until(rig.machine), TIME_NEVER);
    send("B8 7F +5A 7F ?20 <00");
    ck_assert_int_gt(machine_busy_until(rig.machine), rig.wave.now);
    check_register("a read of the last column", "Y address", "0");
    ck_assert_uint_eq(read_data(), 0x5A);
}

TEST(the_frame_rate_is_70_hz_at_250_khz) {
    rig_start("lg12864b", NULL);
    ck_assert_double_eq_tol(frame_rate(), 70, 0.5); /* p6, note 7 */
}
