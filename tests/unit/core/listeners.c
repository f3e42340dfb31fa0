/* What a listener hears of the timing and the findings, as they arise. */
#include "tests/unit/core/bench.h"

static Measurement first, last;
static Verdict verdicts[16];
static size_t width_count;
static uint64_t busy_count;
static Time busy_time;

static void hear_measurement(void *context, const Measurement *measurement) {
    if (strcmp(rig.wave.bus->limits[measurement->row].symbol, "tWH") == 0) {
        first = width_count ? first : *measurement;
        last = *measurement;
        verdicts[width_count++] = measurement->verdict;
    }
}

static void hear_finding(void *context, FindingCode code, Time time) {
    busy_count += code == FINDING_MAYBE_BUSY;
    busy_time = time;
}

/* The first four are the worst, so the others are heard only for the listener's sake. */
static const Time strobes[] = {100, 110, 120, 130, 400, 401, 499, 500};

static void send_strobes(Hearing hearing) {
    rig_open_with("lg12864b", NULL, sampled_every(50 * NANOSECOND));
    machine_observe(rig.machine, (Observer){.finding = hear_finding},
                    (TimingListener){.hearing = hearing, .hear = hear_measurement});
    width_count = busy_count = 0;
    rig.wave.pace.gap = 10 * MICROSECOND; /* too short for three clocks */
    for (size_t i = 0; i < COUNT_OF(strobes); i++) {
        rig.wave.pace.active = strobes[i] * NANOSECOND;
        send("3E");
    }
}

TEST(a_listener_hears_nothing_the_failures_or_everything) {
    send_strobes(HEAR_NOTHING);
    ck_assert_uint_eq(width_count, 0);
    send_strobes(HEAR_FAILURES);
    ck_assert_uint_eq(width_count, 5);
    send_strobes(HEAR_EVERYTHING);
    ck_assert(width_count == 8 && verdicts[4] == VERDICT_FAIL && verdicts[5] == VERDICT_INCONCLUSIVE);
    ck_assert(verdicts[6] == VERDICT_INCONCLUSIVE && verdicts[7] == VERDICT_PASS);
    ck_assert(last.value == 500 * NANOSECOND && last.end == seen().traffic->last_write);
    const TimingResult *row = timing_row("tWH", DIRECTION_WRITE);
    ck_assert(row->failed == 5 && row->inconclusive == 2 && row->worst_end == first.end);
}

TEST(each_repeat_of_a_finding_is_announced) {
    send_strobes(HEAR_NOTHING);
    ck_assert(busy_count == 7 && busy_time == seen().traffic->last_write);
}

TEST(the_usual_worst_is_the_first_that_does_not_fail) {
    const Time outliers[] = {300, 200, 200, 250};
    rig_open_with("lg12864b", NULL, conditions_default());
    rig_fill(0, 400);
    Time worst_end = 0;
    for (size_t i = 0; i < COUNT_OF(outliers); i++) {
        rig.wave.pace.active = outliers[i] * NANOSECOND;
        send("+00");
        worst_end = i <= 1 ? seen().traffic->last_write : worst_end;
        const TimingResult *row = timing_row("tWH", DIRECTION_WRITE);
        ck_assert(row->outliers == (i < MOST_OUTLIERS) && row->worst_end == worst_end);
        ck_assert_int_eq(row->usual_worst, (row->outliers ? 600 : 200) * NANOSECOND);
    }
}
