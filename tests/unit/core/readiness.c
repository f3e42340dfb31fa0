/* An access that comes while the chip may still be working. */
#include "tests/unit/core/bench.h"

typedef enum { READY, MAYBE, LIKELY, CERTAIN } Busyness;

static Busyness busyness(void) {
    if (finding_count(FINDING_WRITE_WHILE_BUSY)) {
        return CERTAIN;
    }
    if (!finding_count(FINDING_MAYBE_BUSY)) {
        return READY;
    }
    return raised(FINDING_MAYBE_BUSY)->severity == SEVERITY_WARNING ? LIKELY : MAYBE;
}

static void send_after(Time nanoseconds, const char *script) {
    latch_next_at(seen().traffic->last_write + nanoseconds * NANOSECOND);
    send("%s", script);
}

/* The KS0108 takes 1 to 3 clocks: 2.5 us at least, 4 us at least at the module's 250 kHz, and 13.95 us at most. */
TEST(a_wait_is_too_short_only_if_a_sample_more_would_be) {
    const struct {
        Time wait;
        Busyness busyness;
    } waits[] = {{2499, CERTAIN}, {2500, LIKELY}, {3999, LIKELY}, {4000, MAYBE}, {13952, MAYBE}, {13954, READY}};
    for (Time period = 0; period <= 100; period += 100) {
        for (size_t i = 0; i < COUNT_OF(waits); i++) {
            rig_open_with("lg12864b", NULL, sampled_every(period * NANOSECOND));
            send("3E");
            send_after(waits[i].wait - period, "C0");
            ck_assert_msg(busyness() == waits[i].busyness, "row %zu at a period of %d ns", i, (int)period);
        }
    }
}

TEST(the_words_give_the_wait_and_the_work) {
    rig_open("lg12864b", NULL);
    send("3E");
    send_after(13000, "C0");
    assert_says(FINDING_MAYBE_BUSY, "came 13 us after the KS0108 began work that takes 4 us to 12 us at the module's "
                                    "250 kHz clock, and up to 13.95 us at the slowest");
    send_after(3000, "C0");
    send_after(13000, "C0");
    assert_says(FINDING_MAYBE_BUSY, "came 3 us after");
    ck_assert_uint_eq(finding_count(FINDING_MAYBE_BUSY), 3);
    send_after(2000, "C0");
    assert_says(FINDING_WRITE_WHILE_BUSY, "came 2 us after the KS0108 began work that takes at least 2.5 us");
}

TEST(a_clock_that_the_user_gave_leaves_only_the_phase_open) {
    const Time waits[] = {[CERTAIN] = 3999, [MAYBE] = 11999, [READY] = 12000};
    const Busyness kinds[] = {CERTAIN, MAYBE, READY};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        rig_open("lg12864b", NULL);
        rig.module.clock_is_known = true;
        rig_replay(conditions_default());
        send("3E");
        send_after(waits[kinds[i]], "C0");
        ck_assert_int_eq(busyness(), kinds[i]);
    }
}

TEST(each_chip_of_a_module_is_busy_by_itself) {
    rig_open("lg12864b", NULL);
    send("3E");
    rig.wave.chips = 2;
    send_after(2000, "3E");
    ck_assert_int_eq(busyness(), READY);
    ck_assert_int_gt(time_worked(), 4 * MICROSECOND);
}

TEST(an_access_straight_after_a_busy_status_is_certain) {
    for (Time wait = 4899; wait <= 4900; wait++) {
        rig_open_with("lg12864b", NULL, sampled_every(100 * NANOSECOND));
        send("3E ?A0");
        latch_next_at(rig.wave.now - rig.wave.pace.select_hold + wait * NANOSECOND);
        send("C0");
        ck_assert_int_eq(busyness(), wait == 4899 ? CERTAIN : LIKELY);
    }
}

/* Still busy means at most three clocks since the write, and ready at least one. */
TEST(the_real_chips_status_bounds_its_clock) {
    rig_open_with("lg12864b", NULL, sampled_every(100 * NANOSECOND));
    send("3E");
    send_after(10000 + 600 + 100, "?A0");
    send_after(10000 + 5000, "?A0");
    ck_assert_double_eq_tol(seen().decoding->clock_at_most, 3 / 14.3e-6, 1);
    send_after(16000 - 100 + 1000, "?20");
    ck_assert_double_eq_tol(seen().decoding->clock_at_least, 1 / 17e-6, 1);
    send("C0");
    send_after(51000, "C0");
    ck_assert_int_eq(busyness(), READY);
}

TEST(a_status_that_disagrees_is_reported_once_the_chip_has_had_time) {
    rig_open("lg12864b", NULL);
    send("3F");
    send_after(500000, "?20");
    assert_absent(FINDING_STATUS_MISMATCH);
    send("?20");
    assert_says(FINDING_STATUS_MISMATCH, "chip 1's status, 20h, says that its display is off, though it was turned on");
    rig_open("lg12864b", NULL);
    rig.wave.chips = 2;
    send("?30 ?20 3E ?30 3E 3E");
    assert_says(FINDING_STATUS_MISMATCH, "chip 2's status said that it was in reset");
    ck_assert_uint_eq(finding_count(FINDING_STATUS_MISMATCH), 1);
}
