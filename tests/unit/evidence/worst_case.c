/* What a chip that only just meets its datasheet takes. */
#include "tests/unit/evidence/bench.h"

static Pace usual;

static void start(const char *module, const char *bus, const char *addressing) {
    rig_start(module, bus);
    send("%s", addressing);
    usual = rig.wave.pace;
}

static void show_worst_case(void) {
    Conditions conditions = conditions_default();
    conditions.worst_case = true;
    rig_replay(conditions);
    machine_finish(rig.machine);
}

TEST(a_strobe_that_certainly_fails_its_width_is_lost) {
    start("lg12864b", NULL, "B8 40");
    rig.wave.pace.active = 449 * NANOSECOND;
    send("+11");
    rig.wave.pace.active = 450 * NANOSECOND;
    send("+22");
    const TimingResult meant = *timing_row("tWH", DIRECTION_WRITE);
    show_worst_case();
    ck_assert(dots_down(0, 0) == 0x22 && dots_down(1, 0) == 0);
    ck_assert(timing_row("tWH", DIRECTION_WRITE)->failed == meant.failed && meant.failed == 1);
    machine_show_worst_case(rig.machine, false);
    ck_assert(dots_down(0, 0) == 0x11 && dots_down(1, 0) == 0x22);
}

TEST(only_the_line_that_fails_setup_or_hold_is_misread) {
    start("lg12864b", NULL, "B8 40");
    Wave *wave = &rig.wave;
    wave_set(wave, 100 * MICROSECOND, PIN_SELECTS | PIN_ADDRESS | PIN_DATA, pin_select(0) | PIN_ADDRESS);
    wave_set(wave, MICROSECOND, PIN_STROBE, PIN_STROBE);
    wave_set(wave, MICROSECOND, 0x01, 0x01); /* 140 ns before the edge */
    wave_set(wave, NANOSECOND, 0x02, 0x02);
    wave_set(wave, 139 * NANOSECOND, PIN_STROBE, 0);
    wave_set(wave, 9 * NANOSECOND, 0x04, 0x04);
    wave_set(wave, NANOSECOND, 0x08, 0x08); /* 10 ns after it */
    show_worst_case();
    ck_assert_uint_eq(dots_down(0, 0), 0x05);
}

TEST(a_late_address_line_turns_data_into_a_command) {
    start("lg12864b", NULL, "B8 40");
    rig.wave.pace.address_setup = 139 * NANOSECOND;
    send("+BA");
    rig.wave.pace = usual;
    send("+01");
    show_worst_case();
    ck_assert(dots_down(0, 16) == 0x01 && dots_down(0, 0) == 0);
}

TEST(a_write_to_a_chip_that_is_certainly_busy_is_dropped) {
    start("lg12864b", NULL, "B8 40");
    rig.wave.pace.idle = 1500 * NANOSECOND - rig.wave.pace.active;
    wave_burst(&rig.wave, ACCESS_WRITE, (const uint8_t[]){1, 2, 3}, 3); /* a clock is at least 2.5 us */
    rig_wait(MILLISECOND);
    rig.wave.pace.gap = MICROSECOND;
    send("?80 +04 ?00 +05");
    show_worst_case();
    ck_assert(dots_down(0, 0) == 1 && dots_down(1, 0) == 3 && dots_down(2, 0) == 5);
}

/* Clocks the top `count` of 24 bits, with one high phase of `width`. */
static void clock_bits(uint32_t bits, uint32_t count, uint32_t odd_one, Time width) {
    wave_set(&rig.wave, MICROSECOND, PIN_SELECTS | PIN_ADDRESS, ~0U);
    for (uint32_t i = 0; i < count; i++) {
        wave_set(&rig.wave, MICROSECOND, PIN_SERIAL_DATA, bits >> (23 - i));
        wave_set(&rig.wave, MICROSECOND, PIN_STROBE, PIN_STROBE);
        wave_set(&rig.wave, i == odd_one ? width : MICROSECOND, PIN_STROBE, 0);
    }
    wave_set(&rig.wave, MICROSECOND, PIN_SELECTS, 0);
}

TEST(a_lost_serial_clock_shifts_the_bits_until_the_select_ends) {
    start("ssd1306-128x64", "spi4", "B0 00 10");
    clock_bits(0x0F8000, 16, 0, 19 * NANOSECOND);
    clock_bits(0x330000, 8, 0, 20 * NANOSECOND);
    show_worst_case();
    ck_assert(dots_down(0, 0) == 0x1F && dots_down(1, 0) == 0x33);
}

TEST(serial_data_that_comes_late_is_taken_a_bit_late) {
    start("ssd1306-128x64", "spi4", "B0 00 10");
    rig.wave.pace.data_setup = 14 * NANOSECOND;
    send("+66");
    show_worst_case();
    ck_assert_uint_eq(dots_down(0, 0), 0x33);
}

TEST(a_copy_with_a_glass_shows_the_worst_case_too) {
    start("ssd1306-128x64", "spi4", "B0 00 10");
    rig.wave.pace.data_setup = 14 * NANOSECOND;
    send("+02");
    send("+00");
    show_worst_case();
    Machine *original = rig.machine;
    rig.machine = machine_clone_with_glass(original);
    free(original);
    ck_assert(glass_value(0, 0, 0) > 0.5 && glass_value(0, 1, 0) == 0);
    machine_show_worst_case(rig.machine, false);
    ck_assert(glass_value(0, 0, 0) == 0 && glass_value(0, 1, 0) > 0.5);
}
