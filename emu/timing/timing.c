#include "emu/timing/timing.h"

#include <math.h>
#include <stdlib.h>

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

/* Pass if m - T >= L, fail if m + T <= L. */
static void set_thresholds(Gauge *gauge, Time limit, Sampling sampling) {
    const double period = sampling.period;
    if (period == 0) {
        gauge->pass_from = gauge->fail_below = limit;
    } else if (sampling.on_grid && fmod(period, NANOSECOND) != 0) {
        /* Files round such times, so decide by whole samples, halfway between the possible values. */
        const double samples = (double)limit / period;
        gauge->pass_from = llround((ceil(samples - 1e-6) + 0.5) * period);
        gauge->fail_below = llround((floor(samples + 1e-6) - 0.5) * period);
    } else {
        gauge->pass_from = limit + llround(period);
        gauge->fail_below = limit - llround(period) + 1;
    }
}

static void set_alarm(Gauge *gauge, Hearing hearing) {
    if (gauge->row < 0) {
        return;
    }
    gauge->alarm = gauge->worst;
    if (hearing != HEAR_NOTHING) {
        gauge->alarm = hearing == HEAR_EVERYTHING ? TIME_UNMEASURED : MAX(gauge->worst, gauge->fail_below);
    }
    gauge->watch = MAX(gauge->alarm, gauge->pass_from);
}

void timing_listen(Timing *timing, TimingListener listener) {
    timing->listener = listener;
    for (Interval interval = 0; interval < INTERVAL_COUNT; interval++) {
        set_alarm(&timing->gauges[interval][DIRECTION_WRITE], listener.hearing);
        set_alarm(&timing->gauges[interval][DIRECTION_READ], listener.hearing);
    }
}

void timing_start(Timing *timing, const Limit *limits, size_t count, Sampling sampling) {
    const Gauge unused = {.watch = INT64_MIN, .worst = TIME_UNMEASURED, .row = -1};
    for (Interval interval = 0; interval < INTERVAL_COUNT; interval++) {
        timing->gauges[interval][DIRECTION_WRITE] = timing->gauges[interval][DIRECTION_READ] = unused;
    }
    for (size_t row = 0; row < count; row++) {
        const Limit *limit = &limits[row];
        const IntervalType *type = interval_type(limit->interval);
        for (Direction direction = 0; direction < DIRECTION_BOTH; direction++) {
            Gauge *gauge = &timing->gauges[limit->interval][direction];
            if (applies(limit, direction)) {
                gauge->row = (int32_t)row;
                set_thresholds(gauge, type->is_maximum ? -limit->limit : limit->limit, sampling);
                if (limit->assumed || type->binds != BINDS_HOST) {
                    gauge->fail_below = INT64_MIN;
                }
            }
        }
    }
    timing_listen(timing, timing->listener);
}

void timing_forget(Timing *timing, Interval interval) {
    for (Gauge *gauge = timing->gauges[interval]; gauge < timing->gauges[interval] + DIRECTION_BOTH; gauge++) {
        gauge->measured = gauge->not_passed = gauge->failed = 0;
        gauge->worst = TIME_UNMEASURED;
        set_alarm(gauge, timing->listener.hearing);
    }
}

void timing_alarm(Timing *timing, Gauge *gauge, Time value, Time end) {
    const TimingListener *listener = &timing->listener;
    if (value < gauge->worst) {
        gauge->worst = value;
        gauge->worst_end = end;
        set_alarm(gauge, listener->hearing);
    }
    const bool failed = value < gauge->fail_below;
    if (listener->hearing == HEAR_EVERYTHING || (listener->hearing == HEAR_FAILURES && failed)) {
        const Verdict unfailed = value < gauge->pass_from ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
        const Measurement measurement = {(uint32_t)gauge->row, value, end, failed ? VERDICT_FAIL : unfailed};
        listener->hear(listener->context, &measurement);
    }
}

TimingResult timing_result(const Timing *timing, const Limit *limit) {
    TimingResult result = {.worst = TIME_UNMEASURED};
    for (Direction direction = 0; direction < DIRECTION_BOTH; direction++) {
        const Gauge *gauge = &timing->gauges[limit->interval][direction];
        if (applies(limit, direction) && gauge->row >= 0) {
            result.measured += gauge->measured;
            result.failed += gauge->failed;
            result.inconclusive += gauge->not_passed - gauge->failed;
            if (gauge->worst < result.worst || (gauge->worst == result.worst && gauge->worst_end < result.worst_end)) {
                result.worst = gauge->worst;
                result.worst_end = gauge->worst_end;
            }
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
    result.verdict = result.inconclusive ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
    if (result.failed) {
        result.verdict = VERDICT_FAIL;
    } else if (result.inconclusive && result.margin != 0 && !limit->assumed) {
        /* A new capture may be off by a sample, and then needs another sample to spare. */
        result.settling_rate = 2 * (double)SECOND / (double)llabs(result.margin);
    }
    return result;
}
