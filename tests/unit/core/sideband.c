/* The pins that carry no traffic, at their thresholds. */
#include "tests/unit/core/bench.h"

static float backlight_after(Time on, Time off, Time still, bool ends_on) {
    rig_open_with("lm12896dfw", NULL, conditions_default());
    for (uint32_t edge = 0; edge < (ends_on ? 6U : 5U); edge++) {
        wave_set(&rig.wave, edge % 2 ? off : on, PIN_BACKLIGHT, edge % 2 ? PIN_BACKLIGHT : 0);
    }
    rig_wait(still);
    return seen().backlight_share;
}

TEST(a_backlight_is_modulated_until_two_periods_pass_with_no_edge) {
    const Time quarter = 6250 * MICROSECOND; /* of a period at 40 Hz */
    for (uint32_t on = 0; on <= 1; on++) {
        ck_assert_float_eq(backlight_after(quarter, 3 * quarter, 8 * quarter, on), 0.25F);
        ck_assert_float_eq(backlight_after(quarter, 3 * quarter, 8 * quarter + 1, on), on);
        ck_assert_float_eq(backlight_after(quarter, 3 * quarter + 1, 0, on), on);
    }
}

TEST(a_bounce_is_a_shorter_pulse_soon_after_a_slow_reset) {
    const struct {
        Time first, pause, second, counted;
    } pulses[] = {
        {500000, 49999, 80, 500000}, {500000, 50000, 80, 80}, {499999, 1000, 80, 80}, {500000, 1000, 600000, 600000}};
    for (size_t i = 0; i < COUNT_OF(pulses); i++) {
        rig_open("lg12864b", NULL);
        move_pins(1000, PIN_RESET, PIN_RESET);
        move_pins(pulses[i].first, PIN_RESET, 0);
        move_pins(pulses[i].pause, PIN_RESET, PIN_RESET);
        move_pins(pulses[i].second, PIN_RESET, 0);
        const TimingResult *row = timing_row("tRS", DIRECTION_WRITE);
        ck_assert(row->measured == 1 && row->worst == pulses[i].counted * NANOSECOND);
    }
}

TEST(a_short_reset_stands_once_an_access_has_followed_it) {
    rig_open("nhd-12864wg", NULL);
    wave_reset(&rig.wave, MICROSECOND);
    send("?03");
    wave_reset(&rig.wave, MICROSECOND);
    wave_reset(&rig.wave, MILLISECOND);
    wave_reset(&rig.wave, 10 * NANOSECOND); /* a bounce */
    ck_assert_uint_eq(finding_count(FINDING_SHORT_RESET), 1);
}

TEST(a_reset_that_leaves_the_floating_state_is_not_timed) {
    rig_open("lg12864b", NULL);
    wave_set(&rig.wave, MICROSECOND, PIN_DATA, 1);
    rig.wave.events[1].floating = PIN_RESET;
    wave_reset(&rig.wave, 10 * NANOSECOND);
    ck_assert_int_eq(timing_row("tRS", DIRECTION_WRITE)->verdict, VERDICT_UNCHECKED);
    ck_assert(seen().decoding->saw_reset);
}

TEST(no_interval_runs_from_an_edge_before_the_end_of_reset) {
    rig_open("lg12864b", NULL);
    move_pins(1000, PIN_SELECTS | PIN_RESET, pin_select(0) | PIN_RESET);
    move_pins(2000, PIN_STROBE, PIN_STROBE);
    move_pins(5, PIN_STROBE, 0);
    move_pins(1, PIN_STROBE, PIN_STROBE);
    move_pins(1, PIN_RESET, 0);
    move_pins(1, PIN_DATA | PIN_ADDRESS | PIN_STROBE, PIN_DATA | PIN_ADDRESS);
    move_pins(200, PIN_STROBE, PIN_STROBE);
    move_pins(450, PIN_STROBE, 0);
    ck_assert(rig_report()->failed == 0 && timing_row("tWH", DIRECTION_WRITE)->measured == 1);
    ck_assert_uint_eq(seen().signals->pulses.count, 2);
}

TEST(up_to_four_accesses_of_a_board_that_powers_up_are_forgotten_at_its_reset) {
    for (size_t count = 4; count <= 5; count++) {
        Conditions conditions = conditions_default();
        conditions.wired = ~PIN_SUPPLIES;
        rig_open("lg12864b", NULL);
        rig.wave.events[0].levels = PIN_VDD;
        wave_set(&rig.wave, MILLISECOND, PIN_RESET, 0);
        rig.wave.pace.active = 100 * NANOSECOND;
        rig_fill(0, count);
        rig_reset();
        rig_replay(conditions);
        ck_assert_uint_eq(timing_row("tWH", DIRECTION_WRITE)->failed, count == 5 ? 5 : 0);
        ck_assert_uint_eq(finding_count(FINDING_REGISTER_NEVER_SET), count == 5);
    }
}

TEST(stray_clocks_are_forgiven_only_before_the_first_reset) {
    rig_open("ssd1306-128x64", "spi4");
    rig.wave.pace.select_hold = -MICROSECOND;
    for (uint64_t resets = 0; resets < 2; resets++) {
        send("AF");
        rig_reset();
        ck_assert_uint_eq(finding_count(FINDING_PARTIAL_BYTE), resets);
    }
}

TEST(each_wrong_order_of_the_ssd1351s_supplies_has_its_words) {
    Conditions conditions = conditions_default();
    conditions.supplies = PIN_VDD;
    rig_open_with("ssd1351-128x128", "spi4", conditions);
    send("AF");
    move_pins(1000, PIN_VDD, 0);
    assert_says(FINDING_POWER_SEQUENCE, "VDD fell while the display was on");
    conditions.supplies = PIN_SUPPLIES;
    rig_open("ssd1351-128x128", "spi4");
    rig.wave.events[0].levels &= ~PIN_VDD;
    rig_replay(conditions);
    assert_says(FINDING_NO_TRAFFIC, "and VDD is off");
    move_pins(1000, PIN_VDD, PIN_VDD);
    assert_says(FINDING_POWER_SEQUENCE, "VCC was up before VDD");
}
