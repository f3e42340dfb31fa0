/* What a chip keeps and forgets across a loss of power, a reset, a gap, and the start of a capture. */
#include "tests/unit/core/bench.h"

static void open_late(const char *module, const char *bus) {
    rig_open(module, bus);
    machine_assume_setup(rig.machine);
}

static void cycle_power(void) {
    machine_watch_supplies(rig.machine, PIN_VDD);
    move_pins(1000, PIN_VDD, 0);
    move_pins(1000, PIN_VDD, PIN_VDD);
}

static void toggle_data(void) {
    wave_set(&rig.wave, MICROSECOND, PIN_SERIAL_DATA, ~rig.wave.events[rig.wave.count - 1].levels);
}

static void pause_recording(void) {
    toggle_data();
    rig.wave.events[rig.wave.count - 1].floating = PIN_GAP;
    toggle_data();
    rig_sync();
}

TEST(a_loss_of_power_ends_what_a_late_capture_assumed) {
    open_late("lg12864b", NULL);
    ck_assert(seen().assumed_setup && !seen().decoding->saw_reset && !seen().decoding->known_commands);
    send("B8");
    cycle_power();
    ck_assert(!seen().assumed_setup && seen().decoding->saw_reset && seen().decoding->saw_start);
    send("3F");
    const ChipRecord *record = machine_chip_record(rig.machine, 0);
    ck_assert(record->accesses == 2 && !record->assumed && record->known == chip_facts(rig.module.chip, FACT_RESET));
    assert_absent(FINDING_ASSUMED_STATE);
    assert_says(FINDING_UNWRITTEN_RAM, "4,096 of");
    ck_assert(memcmp(machine_ram(rig.machine, 0).cells, machine_ram(rig.machine, 1).cells, 512) != 0);
}

TEST(a_loss_of_power_and_a_reset_each_end_a_half_sent_byte) {
    rig_open("hd44780-16x2", "6800");
    send("20 00");
    cycle_power();
    assert_sets("0C", "Display", "on");
    rig_open("st7920-128x64", "6800");
    send("20 00");
    rig_reset();
    send("20 00 C0");
    ck_assert(machine_drive(rig.machine, 0).on);
}

TEST(a_reset_keeps_the_output_latch_and_drops_a_command_under_way) {
    rig_open("lg12864b", NULL);
    send("B8 40 +5A 40 <00");
    rig_reset();
    ck_assert_int_eq(machine_busy_until(rig.machine), TIME_NEVER);
    ck_assert_uint_eq(read_data(), 0x5A);
    rig_open("ssd1351-128x128", "spi4");
    send("A1");
    move_pins(1000, PIN_RESET, PIN_RESET);
    ck_assert(seen().in_reset);
    assert_raises("AF", FINDING_ACCESS_IN_RESET);
    assert_says(FINDING_ACCESS_IN_RESET, "AFh on the bus came while RES was active");
    move_pins(9000, PIN_RESET, 0);
    assert_sets("+05", "Start line", "0");
    ck_assert(!seen().in_reset && machine_chip_record(rig.machine, 0)->accesses == 2);
}

TEST(nothing_that_was_under_way_outlasts_a_gap) {
    rig_open("ssd1351-128x128", "8080");
    send("5C +FF A1");
    pause_recording();
    assert_sets("+05 AF", "Start line", "0");
    assert_absent(FINDING_MISSING_PARAMETER);
    assert_absent(FINDING_STRAY_DATA);
    send("5C +FF");
    pause_recording();
    send("+FF");
    ck_assert(seen().decoding->updates.stores == 0 && seen().decoding->lost_bytes == 2 && seen().signals->gaps == 2);

    rig_open("lg12864b", NULL);
    send("B8 40 +11 40 <00 ?B0");
    pause_recording();
    ck_assert_int_eq(machine_busy_until(rig.machine), TIME_NEVER);
    send("40 <00 <00 <00");
    assert_absent(FINDING_STATUS_MISMATCH);
    assert_absent(FINDING_MISSING_DUMMY_READ);
    ck_assert_uint_eq(seen().decoding->reads_compared, 0);
}

TEST(after_a_gap_the_t6963c_may_be_in_any_mode) {
    rig_open("nhd-12864wg", NULL);
    send("?03 +00 ?03 +00 ?03 24 ?03 +77 ?03 C4 ?03 C5 ?03 B0");
    pause_recording();
    send("<00 ?08 +01 ?08 +02 ?08 +03 ?08");
    ck_assert_int_eq(machine_busy_until(rig.machine), TIME_NEVER);
    ck_assert(seen().decoding->lost_bytes == 1 && ram_byte(0, 0) == 0x77 && !seen().decoding->reads_compared);
    assert_absent(FINDING_NO_STATUS_CHECK);
    assert_absent(FINDING_STRAY_DATA);
    assert_raises("B2 +01 +02 +03", FINDING_STRAY_DATA);
}

TEST(only_the_first_status_check_can_lie_before_a_capture) {
    open_late("nhd-12864wg", NULL);
    send("+00");
    assert_absent(FINDING_NO_STATUS_CHECK);
    assert_raises("+00", FINDING_NO_STATUS_CHECK);
    Conditions conditions = conditions_default();
    conditions.wired = ~PIN_READ;
    rig_replay(conditions);
    assert_says(FINDING_NO_STATUS_CHECK, "no read strobe");
    ck_assert_uint_eq(finding_count(FINDING_NO_STATUS_CHECK), 2);
}

TEST(a_gap_in_mid_byte_is_skipped_to_the_next_boundary) {
    const Pins wirings[] = {~0U, ~(PIN_SELECTS | PIN_ADDRESS)};
    for (size_t i = 0; i < COUNT_OF(wirings); i++) {
        Conditions conditions = conditions_default();
        conditions.wired = wirings[i];
        rig_open_with("ssd1306-128x64", "spi4", conditions);
        move_pins(1000, PIN_SELECTS, PIN_SELECTS);
        pause_recording();
        assert_sets("AF", "Display", i == 0 ? "off" : "on");
        ck_assert(seen().signals->out_of_step == (i == 1));
        assert_sets("AF", "Display", "on");
    }
    rig_open("hd44780-16x2", "6800");
    pause_recording();
    ck_assert(!seen().signals->out_of_step);
    send("20");
    pause_recording();
    ck_assert(seen().signals->out_of_step);
}

TEST(a_reset_is_a_start_only_before_sixteen_bytes_of_picture) {
    for (size_t lost = 7; lost <= 8; lost++) {
        open_late("lg12864b", NULL);
        rig_fill(0, lost);
        send("B8 40");
        rig_fill(0, 8);
        rig_reset();
        ck_assert(seen().decoding->saw_start == (lost == 7));
        assert_says(FINDING_ASSUMED_STATE, lost == 7 ? "7 bytes came before any address" : "8 bytes");
    }
}

TEST(a_start_up_is_four_registers_that_begin_dark_or_power_the_glass) {
    const struct {
        const char *script;
        bool started, whole;
    } set_ups[] = {
        {"AE 40 A1", false, false},          {"AE 40 A1 C8", true, false},
        {"40 AE A1 C8", false, false},       {"AF 40 A1 C8", false, false},
        {"40 A1 8D 14", false, false},       {"40 A1 C8 8D 14", true, false},
        {"AE 40 A1 B0 00 10", false, false}, {"AE D5 80 A8 3F D3 00 40 20 02 A1 C8 DA 12 81 CF", true, true}};
    for (size_t i = 0; i < COUNT_OF(set_ups); i++) {
        open_late("ssd1306-128x64", "spi4");
        send("%s", set_ups[i].script);
        const Decoding *decoding = seen().decoding;
        ck_assert_msg(decoding->saw_start == set_ups[i].started && decoding->saw_whole_setup == set_ups[i].whole, "%s",
                      set_ups[i].script);
    }
}

TEST(eight_command_bytes_bring_a_late_capture_into_step) {
    for (uint32_t before = 6; before <= 7; before++) {
        open_late("ssd1306-128x64", "spi4");
        for (uint32_t i = 0; i < before; i++) {
            send("E3");
        }
        send("20 03");
        assert_severity(FINDING_INVALID_PARAMETER, before == 7 ? SEVERITY_ERROR : SEVERITY_WARNING);
    }
}

TEST(an_assumed_register_is_named_until_it_is_set_before_it_is_needed) {
    open_late("ssd1351-128x128", "spi4");
    send("AF A1 +00 A2 +00 CA +7F A6 A0 +74");
    ck_assert_str_eq(raised(FINDING_ASSUMED_STATE)->message,
                     "the capture shows no start-up; 16,384 dots were not written within it and are shown off");
    send("15 +00 +7F 5C +00 +00 75 +00 +7F");
    assert_says(FINDING_ASSUMED_STATE, "is assumed for: row window;");
    rig_wait(100 * MILLISECOND);
    ck_assert_double_eq(glass_value(5, 5, 0) + glass_value(6, 5, 1) + glass_value(7, 5, 2), 0);
}

TEST(a_capture_inherits_registers_ram_and_nibbles_but_no_times) {
    rig_open("st7920-128x64", "6800");
    rig_reset();
    send("20 00 C0 80 00 +40 +10 +40");
    Machine *earlier = rig.machine;
    rig.machine = NULL;
    rig_open("st7920-128x64", "6800");
    machine_inherit(rig.machine, earlier);
    free(earlier);
    ck_assert_int_eq(machine_busy_until(rig.machine), TIME_NEVER);
    send("+20");
    ck_assert(rig_report()->text.code_points[0][0] == 'A' && rig.report.text.code_points[0][1] == 'B');
    ck_assert(seen().decoding->saw_start && seen().decoding->saw_reset && !seen().assumed_setup);
}

TEST(a_capture_may_lie_before_time_zero) {
    Conditions conditions = conditions_default();
    conditions.with_glass = true;
    rig_start("ssd1351-128x128", "spi4");
    send("A5");
    for (size_t i = 0; i < rig.wave.count; i++) {
        rig.wave.events[i].time -= 10 * SECOND;
    }
    rig.wave.now -= 10 * SECOND - 50 * MILLISECOND;
    rig_replay(conditions);
    ck_assert(glass_value(0, 0, 0) > 0.8 && glass_value(0, 128, 0) == 0);
    ck_assert(seen().start == -10 * SECOND && seen().now == rig.wave.now);
}
