/* Expected values are from the PCD8544 datasheet of 1999. */
#include "tests/unit/limits.h"

static void start(void) {
    rig_start("pcd8544-84x48", NULL);
}

TEST(horizontal_addressing_carries_into_the_next_bank_and_round) {
    start();
    send("42 D3 +C5 00 +18 45 D3 +01 +02");
    ck_assert_uint_eq(dots_down(83, 16), 0xC5);
    ck_assert_uint_eq(dots_down(0, 24), 0x18);
    ck_assert_uint_eq(dots_down(83, 40), 0x01);
    ck_assert_uint_eq(dots_down(0, 0), 0x02);
    assert_quiet();
}

TEST(vertical_addressing_carries_into_the_next_column_and_round) {
    start();
    send("22 44 87 +01 +02 +04 45 D3 +08 +10");
    ck_assert_uint_eq(dots_down(7, 32), 0x01);
    ck_assert_uint_eq(dots_down(7, 40), 0x02);
    ck_assert_uint_eq(dots_down(8, 0), 0x04);
    ck_assert_uint_eq(dots_down(0, 0), 0x10);
    assert_quiet();
}

TEST(the_four_display_modes) {
    start();
    send("40 80 +00 +01 +00");
    ck_assert_uint_eq(dots_across(0, 0, 3), 2);
    send("0D");
    ck_assert_uint_eq(dots_across(0, 0, 3), 5);
    send("09");
    ck_assert_uint_eq(dots_across(0, 0, 3), 7);
    send("08");
    ck_assert_uint_eq(dots_across(0, 0, 3), 0);
    ck_assert_uint_eq(finding_count(FINDING_DISPLAY_OFF), 1);
}

TEST(ram_is_written_in_power_down) {
    start();
    ck_assert_double_eq_tol(frame_rate(), 34e3 / 480, 0.01);
    send("24 41 85 +81");
    ck_assert_uint_eq(dots_down(5, 8), 0);
    ck_assert_int_eq(machine_drive(rig.machine, 0).frame_period, 0);
    send("20");
    ck_assert_uint_eq(dots_down(5, 8), 0x81);
}

TEST(the_extended_set_gives_the_same_codes_other_meanings) {
    start();
    assert_sets("85 21 FF", "X", "5");
    ck_assert_double_eq_tol(machine_drive(rig.machine, 0).volts, 10.68, 1e-9);
    assert_sets("06", "Temperature", "17 mV/K");
    send("17");
    ck_assert_uint_eq(machine_drive(rig.machine, 0).bias, 4);
    send("13");
    ck_assert_uint_eq(machine_drive(rig.machine, 0).bias, 8);
    assert_quiet();
    assert_raises("0D", FINDING_UNKNOWN_COMMAND);
    assert_raises("41", FINDING_UNKNOWN_COMMAND);
    assert_raises("20 13", FINDING_UNKNOWN_COMMAND);
    assert_raises("06", FINDING_UNKNOWN_COMMAND);
    check_register("0D", "Display", "normal");
}

TEST(vop_shows_on_the_glass) {
    start();
    send("40 80 +FF +00");
    rig_wait(2 * SECOND);
    ck_assert_double_gt(glass_value(0, 0, 0), 0.8);
    ck_assert_double_lt(glass_value(1, 0, 0), 0.2);
    send("21 FF");
    rig_wait(2 * SECOND);
    ck_assert_double_gt(glass_value(1, 0, 0), 0.8);
    ck_assert_uint_eq(finding_count(FINDING_POOR_CONTRAST), 1);
}

TEST(reset_powers_down_and_leaves_no_voltage) {
    start();
    send("23 0D");
    rig_reset();
    check_register("reset", "Power-down", "on");
    check_register("reset", "Addressing", "horizontal");
    check_register("reset", "Instructions", "basic");
    check_register("reset", "Display", "blank");
    rig_open("pcd8544-84x48", NULL);
    rig_reset();
    send("20 0C 40 80 +FF");
    ck_assert_uint_eq(finding_count(FINDING_NO_DRIVE_VOLTAGE), 1);
}

TEST(addresses_outside_ram_are_reported_and_their_data_dropped) {
    start();
    assert_raises("46", FINDING_UNDEFINED_USE);
    assert_raises("+FF", FINDING_UNDEFINED_USE);
    assert_raises("40 D4", FINDING_UNDEFINED_USE);
    assert_raises("+FF", FINDING_UNDEFINED_USE);
    ck_assert_uint_eq(dots_down(0, 8), 0);
}

TEST(each_limit_is_met_and_missed) {
    assert_limits("pcd8544-84x48", "spi4",
                  "Tcy:c:250 tWH1:a:100 tWL1:i:100 tsu2:l:60 th2:m:100 tWH2:g:100 th5:t:100 tsu3:s:100 th3:h:100 "
                  "tsu4:d:100 th4:k:100 tWL(RES):r:100");
}
