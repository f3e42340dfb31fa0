/* The 6800 and 8080 buses, where edges come in an unusual order. */
#include "tests/unit/core/bench.h"

static Time worst_of(const char *symbol, Direction direction) {
    const TimingResult *row = timing_row(symbol, direction);
    ck_assert_msg(row->measured, "%s was not measured", symbol);
    return row->worst / NANOSECOND;
}

TEST(an_address_that_moves_within_the_strobe_misses_the_nearer_edge) {
    for (Time before_end = 100; before_end <= 500; before_end += 400) {
        rig_open("lg12864b", NULL);
        move_pins(1000, PIN_SELECTS, pin_select(0));
        move_pins(1000, PIN_STROBE, PIN_STROBE);
        move_pins(600 - before_end, PIN_ADDRESS, PIN_ADDRESS);
        move_pins(before_end, PIN_STROBE, 0);
        ck_assert_int_eq(worst_of(before_end == 100 ? "tAH" : "tASU", DIRECTION_WRITE), -100);
        ck_assert_uint_eq(rig.report.failed, 1);
    }
}

TEST(a_select_within_the_strobe_is_a_negative_setup_and_hold) {
    const char *const buses[][4] = {{"lg12864b", "6800", "tASU", "tAH"}, {"ssd1351-128x128", "8080", "tCS", "tCSH"}};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        const Pins strobe = i == 0 ? PIN_STROBE : PIN_READ;
        rig_open(buses[i][0], buses[i][1]);
        move_pins(1000, strobe, strobe);
        move_pins(30, PIN_SELECTS, pin_select(0));
        move_pins(600, PIN_SELECTS, 0);
        move_pins(20, strobe, 0);
        ck_assert_int_eq(worst_of(buses[i][2], DIRECTION_READ), -30);
        ck_assert_int_eq(worst_of(buses[i][3], DIRECTION_READ), -20);
        ck_assert_uint_eq(seen().signals->unselected, 0);
    }
}

TEST(the_select_may_be_the_strobe_only_where_the_sheet_allows) {
    const char *const buses[] = {"6800", "8080"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        rig_open("ssd1351-128x128", buses[i]);
        move_pins(1000, PIN_STROBE | PIN_DATA, PIN_STROBE | 0xAF);
        move_pins(1000, PIN_SELECTS, PIN_SELECTS);
        move_pins(70, PIN_SELECTS, 0);
        move_pins(1000, PIN_STROBE, 0);
        check_register("a select", "Display", "on");
        ck_assert_int_eq(worst_of(i == 0 ? "PWCSL" : "tPWLW", DIRECTION_WRITE), 70);
        ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), i);
    }
    assert_says(FINDING_UNDEFINED_USE, "the select ended 1 us before WR");
}

TEST(both_strobes_at_once_are_a_conflict_beyond_one_sample) {
    for (Time overlap = 50; overlap <= 51; overlap++) {
        rig_open_with("ssd1351-128x128", "8080", sampled_every(50 * NANOSECOND));
        move_pins(1000, PIN_SELECTS, PIN_SELECTS);
        move_pins(1000, PIN_STROBE | PIN_READ, ~0U);
        move_pins(overlap, PIN_STROBE | PIN_READ, 0);
        ck_assert_uint_eq(finding_count(FINDING_BUS_CONFLICT), overlap == 51);
        ck_assert_int_eq(seen().traffic->first_access, TIME_NEVER);
    }
    assert_says(FINDING_BUS_CONFLICT, "together for 51 ns");
}

TEST(a_read_that_ends_before_the_access_time_is_not_compared) {
    for (Time width = 269; width <= 270; width++) {
        rig_open_with("lg12864b", NULL, sampled_every(50 * NANOSECOND));
        send("B8 40 +11 40 <00");
        rig.wave.pace.active = width * NANOSECOND;
        send("<11");
        ck_assert_uint_eq(finding_count(FINDING_SHORT_READ), width == 269);
        ck_assert_uint_eq(seen().decoding->reads_compared, width == 270);
    }
}

TEST(only_the_lines_that_a_read_shows_are_compared) {
    Conditions conditions = conditions_default();
    conditions.wired = ~0x01U;
    rig_open_with("lg12864b", NULL, conditions);
    send("B8 40 +00 +00 40 <00 <01");
    wave_send(&rig.wave, "<02");
    for (size_t i = rig.fed; i < rig.wave.count; i++) {
        rig.wave.events[i].floating = 0x02;
    }
    assert_absent(FINDING_READ_MISMATCH);
    assert_absent(FINDING_FLOATING_PIN);
    ck_assert_uint_eq(seen().decoding->reads_compared, 2);
}

TEST(a_strobe_that_a_capture_opens_in_counts_only_if_it_is_short) {
    for (Time rest = 20000; rest <= 20001; rest++) {
        rig_open("lg12864b", NULL);
        wave_set(&rig.wave, 0, PIN_STROBE | PIN_SELECTS | PIN_DATA, PIN_STROBE | pin_select(0) | 0x3F);
        wave_set(&rig.wave, rest * NANOSECOND, PIN_STROBE, 0);
        rig_replay(conditions_default());
        check_register("an opening strobe", "Display", rest == 20000 ? "on" : "off");
        ck_assert_int_eq(timing_row("tWH", DIRECTION_WRITE)->verdict, VERDICT_UNCHECKED);
    }
}

TEST(a_strobe_out_of_the_floating_state_is_no_access) {
    rig_open("lg12864b", NULL);
    wave_set(&rig.wave, MICROSECOND, PIN_SELECTS, pin_select(0));
    rig.wave.events[1].floating = PIN_STROBE;
    move_pins(1000, PIN_STROBE, PIN_STROBE);
    move_pins(10, PIN_STROBE, 0);
    assert_says(FINDING_NO_TRAFFIC, "E made no complete access in 2.01 us");
}

/* The LG12864B's data comes within 320 ns of E rising, and stays 20 ns after it falls. */
TEST(the_chip_drives_a_read_as_slowly_as_its_sheet_allows) {
    rig_open("lg12864b", NULL);
    move_pins(1000, PIN_SELECTS | PIN_READ, pin_select(1) | PIN_READ);
    move_pins(1000, PIN_STROBE, PIN_STROBE);
    const Time valid = rig.wave.now + 320 * NANOSECOND;
    BusOutput output = machine_output(rig.machine, valid - 1);
    ck_assert(!output.driven && output.next_change == valid);
    output = machine_output(rig.machine, valid);
    ck_assert(output.driven == PIN_DATA && output.levels == 0x20 && output.next_change == TIME_FOREVER);
    machine_host_samples(rig.machine, PIN_DATA, valid);
    assert_absent(FINDING_SHORT_READ);
    move_pins(320, PIN_DATA | PIN_STROBE, PIN_STROBE | 0x20);
    move_pins(130, PIN_STROBE, 0);
    const Time gone = rig.wave.now + 20 * NANOSECOND;
    output = machine_output(rig.machine, gone - 1);
    ck_assert(output.driven == PIN_DATA && output.levels == 0x20 && output.next_change == gone);
    ck_assert_uint_eq(machine_output(rig.machine, gone).driven, 0);
    move_pins(1000, PIN_STROBE, PIN_STROBE);
    move_pins(319, PIN_STROBE, 0);
    ck_assert_uint_eq(machine_output(rig.machine, rig.wave.now).driven, 0);
    send("3E");
    ck_assert_uint_eq(machine_output(rig.machine, seen().traffic->last_write).driven, 0);
}

TEST(each_interval_is_measured_once_for_each_access) {
    const struct {
        const char *symbol;
        uint64_t count;
    } rows[] = {{"tC", 4},   {"tWH", 5},  {"tWL", 4}, {"tASU", 5}, {"tAH", 5},
                {"tDSU", 3}, {"tDHW", 3}, {"tD", 2},  {"tDHR", 0}};
    rig_open("lg12864b", NULL);
    send("3E +01 +02 ?20 <55");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const uint64_t measured = timing_row(rows[i].symbol, DIRECTION_READ)->measured;
        ck_assert_msg(measured == rows[i].count, "%s: %d", rows[i].symbol, (int)measured);
    }
}
