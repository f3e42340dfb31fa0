#include "emu/timing/timing.h"

#include "emu/timing/edges.h"

#include <math.h>
#include <string.h>

/* Keeps a limit that is a whole number of samples from being tipped by floating-point error. */
#define HAIR 1e-6
/* In sample periods. Rounding can add up to half of one to a run's length. */
#define ROUNDED_RUN_ERROR 1.5
/* At most one measurement in so many may miss its limit, for those to be outliers. */
enum { OUTLIER_RARITY = 100 };

const char *verdict_name(Verdict verdict) {
    static const char *const names[] = {"unchecked", "pass", "inconclusive", "fail"};
    return names[verdict];
}

const char *direction_name(Direction direction) {
    static const char *const names[] = {"write", "read", "both"};
    return names[direction];
}

static bool applies(const Limit *limit, Direction direction) {
    return limit->direction == DIRECTION_BOTH || limit->direction == direction;
}

/* Files round the times of a period that is no whole number of nanoseconds. */
static bool is_rounded(Sampling sampling) {
    return sampling.on_grid && fmod(sampling.period, NANOSECOND) != 0;
}

/* Pass if m - T >= L, fail if m + T + skew <= L. */
static void set_thresholds(Gauge *gauge, Time limit, Time skew, Sampling sampling) {
    const double period = sampling.period;
    if (period == 0) {
        gauge->pass_from = gauge->fail_below = limit;
    } else if (is_rounded(sampling)) {
        /* Decide by whole samples, halfway between the possible values. */
        gauge->pass_from = llround((ceil((double)limit / period - HAIR) + 0.5) * period);
        gauge->fail_below = llround((floor((double)(limit - skew) / period + HAIR) - 0.5) * period);
    } else {
        gauge->pass_from = limit + llround(period);
        gauge->fail_below = limit - skew - llround(period) + 1;
    }
}

static void set_alarm(const Timing *timing, Gauge *gauge) {
    const Hearing hearing = timing->listener.hearing;
    if (gauge->row < 0) {
        return;
    }
    gauge->alarm = gauge->lowest[MOST_OUTLIERS];
    if (gauge->run_limit) {
        gauge->alarm = MAX(gauge->alarm, gauge->run_limit);
    }
    if (hearing == HEAR_FAILURES) {
        gauge->alarm = MAX(gauge->alarm, gauge->fail_below);
    }
    /* Slow edges can shorten any interval. */
    if (hearing == HEAR_EVERYTHING || timing->edges) {
        gauge->alarm = TIME_UNMEASURED;
    }
    gauge->watch = MAX(gauge->alarm, gauge->pass_from);
}

void timing_listen(Timing *timing, TimingListener listener) {
    timing->listener = listener;
    for (Interval interval = 0; interval < INTERVAL_COUNT; interval++) {
        set_alarm(timing, &timing->gauges[interval][DIRECTION_WRITE]);
        set_alarm(timing, &timing->gauges[interval][DIRECTION_READ]);
    }
}

static Time skew_within(const Limit *limit, Time skew) {
    return interval_type(limit->interval)->flags & INTERVAL_BETWEEN_PINS ? skew : 0;
}

static void arm(Gauge *gauge, const Limit *limit, Sampling sampling) {
    const IntervalType *type = interval_type(limit->interval);
    const Time skew = skew_within(limit, sampling.skew);
    set_thresholds(gauge, type->is_maximum ? -limit->limit : limit->limit, skew, sampling);
    if (limit->assumed || type->binds != BINDS_HOST) {
        gauge->fail_below = INT64_MIN;
    } else if (type->flags & INTERVAL_CYCLES && sampling.period > 0) {
        gauge->run_limit = limit->limit;
    }
}

void timing_start(Timing *timing, const Limit *limits, size_t count, Sampling sampling) {
    Gauge unused = {.watch = INT64_MIN, .row = -1, .run_start = TIME_NEVER};
    for (size_t i = 0; i <= MOST_OUTLIERS; i++) {
        unused.lowest[i] = TIME_UNMEASURED;
    }
    for (Interval interval = 0; interval < INTERVAL_COUNT; interval++) {
        timing->gauges[interval][DIRECTION_WRITE] = timing->gauges[interval][DIRECTION_READ] = unused;
    }
    for (size_t row = 0; row < count; row++) {
        for (Direction direction = 0; direction < DIRECTION_BOTH; direction++) {
            if (applies(&limits[row], direction)) {
                Gauge *gauge = &timing->gauges[limits[row].interval][direction];
                gauge->row = (int32_t)row;
                gauge->interval = limits[row].interval;
                arm(gauge, &limits[row], sampling);
            }
        }
    }
    timing->run_error = llround(sampling.period * (is_rounded(sampling) ? ROUNDED_RUN_ERROR : 1));
    timing->skew = sampling.skew;
    timing->edges = sampling.edges;
    timing->paused = false;
    timing_listen(timing, timing->listener);
}

void timing_pause(Timing *timing) {
    if (!timing->paused) {
        memcpy(timing->kept, timing->gauges, sizeof timing->kept);
        timing->paused = true;
    }
}

void timing_resume(Timing *timing) {
    if (timing->paused) {
        memcpy(timing->gauges, timing->kept, sizeof timing->gauges);
        timing->paused = false;
        timing_listen(timing, timing->listener);
    }
}

static void rank(Gauge *gauge, Time value, Time end) {
    size_t place = MOST_OUTLIERS;
    for (; place > 0 && value < gauge->lowest[place - 1]; place--) {
        gauge->lowest[place] = gauge->lowest[place - 1];
    }
    gauge->lowest[place] = value;
    if (place == 0) {
        gauge->worst_end = end;
    }
}

/* Keeps the run that falls furthest short of its cycles' limits, and returns true once the sampling cannot account for
 * that. A pause within a run only lengthens it, so the cycles need not be known to touch. */
static bool run_is_too_short(Gauge *gauge, Time value, Time end, Time error) {
    const uint64_t cycles = gauge->measured - gauge->before_run;
    const Time shortfall = (Time)cycles * gauge->run_limit - (end - gauge->run_start);
    if (shortfall <= gauge->run_limit - value) {
        gauge->run_start = end - value;
        gauge->before_run = gauge->measured - 1;
        return false;
    }
    if (shortfall >= error) {
        gauge->proving_run = cycles;
        gauge->run_limit = 0;
    }
    return gauge->proving_run;
}

static void take(Timing *timing, Gauge *gauge, Spread length, Time end) {
    const TimingListener *listener = &timing->listener;
    const Time value = length.likely;
    if (timing->paused) {
        return;
    }
    bool failed = length.most < gauge->fail_below;
    if (failed) {
        gauge->run_limit = 0; /* nothing is left to prove */
    } else if (value < gauge->run_limit && run_is_too_short(gauge, value, end, timing->run_error)) {
        gauge->failed++;
        failed = true;
    }
    if (value < gauge->lowest[MOST_OUTLIERS]) {
        rank(gauge, value, end);
    }
    set_alarm(timing, gauge);
    if (listener->hearing == HEAR_EVERYTHING || (listener->hearing == HEAR_FAILURES && failed)) {
        const Verdict unfailed = length.least < gauge->pass_from ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
        const Measurement measurement = {
            .row = (uint32_t)gauge->row, .value = value, .end = end, .verdict = failed ? VERDICT_FAIL : unfailed};
        listener->hear(listener->context, &measurement);
    }
}

/* An oscilloscope measures at the datasheet's levels, which moves the end too. */
static Spread length_by_edges(const Timing *timing, const Gauge *gauge, Time value, Time *end) {
    const bool is_maximum = interval_type(gauge->interval)->is_maximum;
    const Time start = is_maximum ? *end + value : *end - value;
    const Spread length = edges_interval(timing->edges, gauge->interval, start, end);
    return is_maximum ? (Spread){.likely = -length.likely, .least = -length.most, .most = -length.least} : length;
}

void timing_alarm(Timing *timing, Gauge *gauge, Time value, Time end) {
    Spread length = {.likely = value, .least = value, .most = value};
    if (timing->edges) {
        length = length_by_edges(timing, gauge, value, &end);
    }
    gauge->not_passed += length.least < gauge->pass_from;
    gauge->failed += length.most < gauge->fail_below;
    take(timing, gauge, length, end);
}

static void add_gauge(TimingResult *result, const Gauge *gauge) {
    const Time worst = gauge->lowest[0];
    result->measured += gauge->measured;
    result->failed += gauge->failed;
    result->inconclusive += gauge->not_passed - gauge->failed;
    result->proving_run = MAX(result->proving_run, gauge->proving_run);
    result->usual_worst = MIN(result->usual_worst, gauge->lowest[MIN(gauge->failed, MOST_OUTLIERS)]);
    if (worst < result->worst || (worst == result->worst && gauge->worst_end < result->worst_end)) {
        result->worst = worst;
        result->worst_end = gauge->worst_end;
    }
}

/* What the sampling may use up. A shortfall between two pins must exceed their skew as well. */
static Time room_for_sampling(const Timing *timing, const Limit *limit, Time margin) {
    return margin >= 0 ? margin : -margin - skew_within(limit, timing->skew);
}

static void judge(const Timing *timing, TimingResult *result, const Limit *limit) {
    const Time room = room_for_sampling(timing, limit, result->margin);
    result->verdict = result->inconclusive ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
    if (result->failed) {
        const uint64_t unmet = result->failed + result->inconclusive;
        result->verdict = VERDICT_FAIL;
        result->outliers = result->failed <= MOST_OUTLIERS && unmet * OUTLIER_RARITY <= result->measured &&
                           result->usual_worst >= limit->limit && !interval_type(limit->interval)->is_maximum;
    } else if (result->inconclusive && room > 0 && !limit->assumed) {
        /* A new capture may be off by a sample, and then needs another sample to spare. */
        result->settling_rate = 2 * (double)SECOND / (double)room;
    }
    if (!result->outliers) {
        result->usual_worst = result->worst;
    }
}

TimingResult timing_result(const Timing *timing, const Limit *limit) {
    const Gauge *gauges = timing->paused ? timing->kept[limit->interval] : timing->gauges[limit->interval];
    TimingResult result = {.worst = TIME_UNMEASURED, .usual_worst = TIME_UNMEASURED};
    for (Direction direction = 0; direction < DIRECTION_BOTH; direction++) {
        if (applies(limit, direction) && gauges[direction].row >= 0) {
            add_gauge(&result, &gauges[direction]);
        }
    }
    if (result.measured == 0) {
        return (TimingResult){.verdict = VERDICT_UNCHECKED};
    }
    result.margin = result.worst - limit->limit;
    if (interval_type(limit->interval)->is_maximum) {
        result.worst = -result.worst;
        result.margin = limit->limit - result.worst;
    }
    judge(timing, &result, limit);
    return result;
}
