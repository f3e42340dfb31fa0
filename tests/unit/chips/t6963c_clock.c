/* What the T6963C's clock times. Pages are Toshiba's of 2002, and AN is Densitron's application notes. */
#include "tests/unit/core/bench.h"

enum { LINE_CLOCKS = 16 * 32, READY_BITS = 0x0F };

/* At 1 MHz a clock is a microsecond. */
static void start(void) {
    rig_start(module_like("nhd-12864wg", "'chip': {'clock_hz': 1000000}"), NULL);
    send("+20 +00 41 +20 +00 43 +00 +00 24");
}

/* Sends it just before that clock of a raster line, and returns the whole clocks for which the chip then works. */
static Time clocks_taken_at(Time clock, const char *script) {
    const Time line = LINE_CLOCKS * MICROSECOND;
    latch_next_at((rig.wave.now / line + 2) * line + clock * MICROSECOND - NANOSECOND);
    send("%s", script);
    return time_worked() / MICROSECOND;
}

static uint32_t ready_bits_now(void) {
    return machine_answer(rig.machine, 0, ACCESS_STATUS, rig.wave.now).value & READY_BITS;
}

/* AN table 8.0, and p5 for those that it gives no figure. STA0 is for commands, and STA1 for data (p9). */
TEST(each_command_takes_its_clocks_and_holds_its_status_bits_low) {
    const struct {
        const char *script;
        Time clocks;
        uint32_t ready;
    } commands[] = {{"21", 16, 2}, {"22", 16, 2}, {"24", 16, 2}, {"40", 32, 2}, {"41", 32, 2}, {"42", 32, 2},
                    {"43", 32, 2}, {"80", 32, 2}, {"98", 32, 2}, {"A0", 32, 2}, {"B2", 32, 2}, {"C0", 16, 0},
                    {"C1", 16, 0}, {"E0", 16, 0}, {"F8", 16, 0}, {"+00", 16, 1}};
    start();
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        ck_assert_int_eq(clocks_taken_at(100, commands[i].script), commands[i].clocks);
        ck_assert_uint_eq(ready_bits_now(), commands[i].ready);
        rig_wait(33 * MICROSECOND);
        ck_assert_uint_eq(ready_bits_now(), 3);
    }
}

TEST(auto_write_has_sta3_and_auto_read_sta2) {
    start();
    ck_assert_int_eq(clocks_taken_at(100, "B0"), 32);
    ck_assert_int_eq(clocks_taken_at(100, "+55"), 16);
    ck_assert_uint_eq(ready_bits_now() & 0x0C, 0);
    rig_wait(17 * MICROSECOND);
    ck_assert_uint_eq(ready_bits_now() & 0x0C, 0x08);
    send("B2");
    ck_assert_int_eq(clocks_taken_at(100, "B1"), 32);
    rig_wait(33 * MICROSECOND);
    ck_assert_uint_eq(ready_bits_now() & 0x0C, 0x04);
    read_data();
    ck_assert_uint_eq(ready_bits_now() & 0x0C, 0);
    rig_wait(17 * MICROSECOND);
    ck_assert_uint_eq(ready_bits_now() & 0x0C, 0x04);
}

TEST(a_real_status_is_ready_only_with_the_bits_of_its_mode) {
    const struct {
        const char *mode, *poll;
        bool ready;
    } polls[] = {{"B2", "?03", true},  {"B2", "?0D", false}, {"B2", "?0E", false}, {"B0", "?08", true},
                 {"B0", "?07", false}, {"B1", "?04", true},  {"B1", "?0B", false}};
    for (size_t i = 0; i < COUNT_OF(polls); i++) {
        start();
        send("%s %s", polls[i].mode, polls[i].poll);
        ck_assert_msg((machine_busy_until(rig.machine) == TIME_NEVER) == polls[i].ready, "row %zu", i);
    }
}

/* p9 */
TEST(commands_below_80h_wait_for_the_end_of_a_line) {
    start();
    ck_assert_int_eq(clocks_taken_at(LINE_CLOCKS - 17, "24"), 16);
    ck_assert_int_eq(clocks_taken_at(LINE_CLOCKS - 16, "24"), 16 + 16);
    ck_assert_int_eq(clocks_taken_at(LINE_CLOCKS - 1, "24"), 1 + 16);
    ck_assert_int_eq(clocks_taken_at(LINE_CLOCKS, "24"), 16);
    ck_assert_int_eq(clocks_taken_at(LINE_CLOCKS - 10, "43"), 10 + 32);
    ck_assert_int_eq(clocks_taken_at(LINE_CLOCKS - 10, "80"), 32);
}

TEST(reset_clears_the_column_counter) {
    start();
    move_pins(1000, PIN_RESET, PIN_RESET);
    rig.wave.now = (100 * LINE_CLOCKS + 200) * MICROSECOND;
    move_pins(1, PIN_RESET, 0);
    ck_assert_int_eq(clocks_taken_at(200 - 10, "24"), 10 + 16);
    ck_assert_int_eq(clocks_taken_at(LINE_CLOCKS - 10, "24"), 16);
}

TEST(a_verdict_allows_for_the_stall_wherever_the_line_is) {
    start();
    rig_reset();
    Conditions late = conditions_default();
    late.judge_from = rig.wave.now;
    clocks_taken_at(100, "24");
    send("80");
    rig_replay(late);
    assert_says(FINDING_MAYBE_BUSY, "takes 16 us to 33 us");
}

TEST(a_copy_takes_a_machine_cycle_for_each_byte) {
    start();
    ck_assert_int_eq(clocks_taken_at(100, "E8"), 32L * 16);
    ck_assert_uint_eq(ready_bits_now(), 0);
    send("+3D +00 24");
    ck_assert_int_eq(clocks_taken_at(100, "E8"), 3L * 16);
}

/* p5 asks for five clocks, which at p29's fastest of 5.5 MHz are 909 ns. */
TEST(a_reset_needs_five_clocks) {
    const struct {
        Time nanoseconds;
        uint64_t count;
        Severity severity;
    } pulses[] = {{909, 1, SEVERITY_ERROR}, {910, 1, SEVERITY_WARNING}, {4999, 1, SEVERITY_WARNING}, {5000, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(pulses); i++) {
        start();
        wave_reset(&rig.wave, pulses[i].nanoseconds * NANOSECOND);
        ck_assert_uint_eq(finding_count(FINDING_SHORT_RESET), pulses[i].count);
        ck_assert_int_eq(rig.report.findings.of[FINDING_SHORT_RESET].severity, pulses[i].severity);
    }
}
