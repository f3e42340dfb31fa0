/* Which chip an access reaches, and what is said of one that none does. */
#include "tests/unit/core/bench.h"

static void write_to(uint32_t chips, size_t count) {
    rig.wave.chips = chips;
    rig_fill(0, count);
}

TEST(coded_selects_choose_one_chip_each) {
    const uint32_t codes[] = {2, 0, 1};
    rig_open(module_like("lg12864b", "'chip': {'count': 3}, 'buses': {'6800': {'select_codes': [2, 0, 1]}},"
                                     "'glass': {'width': 192, 'icons': null, 'wiring': [{'width': 64},"
                                     "{'chip': 1, 'x': 64, 'width': 64}, {'chip': 2, 'x': 128}]}"),
             NULL);
    for (uint32_t chip = 0; chip < 3; chip++) {
        ck_assert_uint_eq(bus_select_pins(rig.wave.bus, 1U << chip), codes[chip] << PIN_SELECT_SHIFT);
        rig.wave.chips = 1U << chip;
        send("3F B8 40 +%02X", 0x11 << chip);
        if (chip == 1) {
            assert_says(FINDING_NEVER_SELECTED, "the selects chose chip 3 for none of 8 accesses");
        }
    }
    rig.wave.chips = 0; /* the one code that is left */
    send("40 +FF");
    for (uint32_t chip = 0; chip < 3; chip++) {
        ck_assert_uint_eq(dots_down(64 * chip, 0), 0x11U << chip);
    }
    ck_assert_uint_eq(seen().signals->unselected, 2);
    assert_absent(FINDING_NEVER_SELECTED);
}

TEST(a_late_capture_of_one_half_is_no_proof_of_a_dead_select) {
    rig_open("lg12864b", NULL);
    machine_assume_setup(rig.machine);
    send("B8 40");
    rig_fill(0xFF, 200);
    write_to(0, 64);
    rig_wait(2 * SECOND);
    assert_severity(FINDING_NEVER_SELECTED, SEVERITY_WARNING);
    assert_says(FINDING_NEVER_SELECTED, "CS2, which selects when high, was inactive for all 266 accesses");
    assert_says(FINDING_ASSUMED_STATE, "7,680 dots were not written");
    assert_absent(FINDING_UNWRITTEN_RAM);
    ck_assert(rig.report.errors == 0 && rig.report.census.lit == 64 * 8);
}

TEST(a_dead_select_is_proved_by_enough_traffic_or_by_rest) {
    const struct {
        size_t taken, unselected;
        Time rest;
        Severity severity;
    } runs[] = {{64, 64, 0, SEVERITY_ERROR},
                {63, 64, 0, SEVERITY_WARNING},
                {64, 63, 0, SEVERITY_WARNING},
                {64, 0, SECOND, SEVERITY_ERROR},
                {64, 0, 999 * MILLISECOND, SEVERITY_WARNING},
                {0, 64, 0, SEVERITY_ERROR},
                {0, 63, 0, SEVERITY_WARNING},
                {0, 1, SECOND, SEVERITY_ERROR}};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        rig_open_with("lg12864b", NULL, conditions_default());
        rig_reset();
        for (size_t count = 0; count < runs[i].taken + runs[i].unselected; count++) {
            rig.wave.chips = count < runs[i].taken;
            wave_send(&rig.wave, "+00");
        }
        rig_wait(runs[i].rest);
        ck_assert_msg(raised(FINDING_NEVER_SELECTED)->severity == runs[i].severity, "row %zu", i);
        ck_assert_uint_eq(report_under((Policy){.stopped_early = true})->errors, 0);
    }
}

TEST(a_select_with_no_channel_is_not_blamed) {
    Conditions conditions = conditions_default();
    conditions.assumed = pin_select(1);
    rig_open_with("lg12864b", NULL, conditions);
    write_to(1, 3);
    assert_absent(FINDING_SELECT_WIRING);
    write_to(0, 2);
    assert_absent(FINDING_NEVER_SELECTED);
    assert_says(FINDING_SELECT_WIRING, "2 accesses reached no chip, and may be for the one whose CS2");
}

TEST(selects_of_the_other_polarity_need_enough_traffic_and_no_shared_access) {
    rig_open_with("lg12864b", NULL, conditions_default());
    for (uint32_t count = 1; count <= 64; count++) {
        write_to(1 + count % 2, 1);
        move_pins(1000, PIN_SELECTS, PIN_SELECTS);
        if (count >= 63) {
            ck_assert_uint_eq(finding_count(FINDING_SELECT_WIRING), count == 64);
        }
    }
    write_to(1, 1);
    assert_absent(FINDING_SELECT_WIRING);
    write_to(3, 1);
    move_pins(1000, PIN_SELECTS, PIN_SELECTS);
    assert_absent(FINDING_SELECT_WIRING);
}

TEST(a_stuck_select_shows_once_its_chip_has_half_as_much_again) {
    for (size_t extra = 32; extra <= 33; extra++) {
        rig_open("lg12864b", NULL);
        write_to(1, 32);
        write_to(2, extra);
        write_to(1, 32);
        for (size_t i = 0; i < rig.wave.count; i++) {
            rig.wave.events[i].levels |= pin_select(1);
        }
        rig_replay(conditions_default());
        ck_assert_uint_eq(finding_count(FINDING_SELECT_WIRING), extra == 33);
    }
    assert_says(FINDING_SELECT_WIRING, "CS2 was active");
}

TEST(reads_alone_are_an_error_only_after_a_reset_and_of_both_kinds) {
    rig_open("lg12864b", NULL);
    rig_reset();
    send("?20 ?20 ?20 ?20 ?20 ?20 ?20");
    assert_absent(FINDING_STUCK_AT_READ);
    send("?20");
    assert_severity(FINDING_STUCK_AT_READ, SEVERITY_WARNING);
    send("<00");
    assert_severity(FINDING_STUCK_AT_READ, SEVERITY_ERROR);
    assert_says(FINDING_STUCK_AT_READ, "RW said read for all 9 accesses");
    send("+00");
    assert_absent(FINDING_STUCK_AT_READ);
}
