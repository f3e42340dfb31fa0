#include "tests/unit/rig.h"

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
