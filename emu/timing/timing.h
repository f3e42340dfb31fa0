/* The timing checker. A bus measures intervals; a module's table gives them datasheet symbols and limits. */
#ifndef EMU_TIMING_H
#define EMU_TIMING_H

#include "emu/base/pins.h"

typedef enum {
    INTERVAL_CYCLE,
    INTERVAL_CYCLE_BY_END,
    INTERVAL_ACTIVE,
    INTERVAL_IDLE,
    INTERVAL_ADDRESS_SETUP,
    INTERVAL_ADDRESS_SETUP_TO_END,
    INTERVAL_ADDRESS_HOLD,
    INTERVAL_DATA_SETUP,
    INTERVAL_DATA_HOLD,
    INTERVAL_SELECT_SETUP,
    INTERVAL_SELECT_HOLD,
    INTERVAL_SELECT_AFTER_FALL,
    INTERVAL_SELECT_IDLE,
    INTERVAL_DESELECT_TO_WRITE,
    INTERVAL_CLOCK_TO_SELECT,
    INTERVAL_RESET_PULSE,
    INTERVAL_I2C_CYCLE,
    INTERVAL_I2C_HIGH,
    INTERVAL_I2C_LOW,
    INTERVAL_I2C_START_HOLD,
    INTERVAL_I2C_START_SETUP,
    INTERVAL_I2C_DATA_SETUP,
    INTERVAL_I2C_DATA_HOLD,
    INTERVAL_I2C_STOP_SETUP,
    INTERVAL_I2C_IDLE,
    INTERVAL_I2C_OUTPUT_HOLD,
    INTERVAL_ACCESS,
    INTERVAL_OUTPUT_HOLD,
    INTERVAL_RELEASE,
    INTERVAL_RESET_TIME,
    INTERVAL_EDGE,
    INTERVAL_COUNT
} Interval;

/* Whom a limit binds. Only the host can fail a run. */
typedef enum { BINDS_HOST, BINDS_CHIP, BINDS_UNSEEN } Binds;

typedef enum {
    INTERVAL_BETWEEN_PINS = 1, /* its ends come through two probes, which may be skewed */
    INTERVAL_CYCLES = 2,       /* one begins where the last ended */
    INTERVAL_WITHIN_BYTE = 4   /* on a serial bus a peripheral places its edges, not the firmware */
} IntervalFlag;

typedef struct {
    const char *key; /* in module files */
    Binds binds;
    bool is_maximum;
    uint32_t flags;
    Pins pins; /* those that a diagram of it shows */
    const char *title;
    const char *edges;
    const char *advice;
} IntervalType;

typedef enum { DIRECTION_WRITE, DIRECTION_READ, DIRECTION_BOTH } Direction;
typedef enum { VERDICT_UNCHECKED, VERDICT_PASS, VERDICT_INCONCLUSIVE, VERDICT_FAIL } Verdict;

/* One row of a datasheet's timing table. */
typedef struct {
    char symbol[24];
    char source[96];
    Interval interval;
    Direction direction;
    Time limit;
    Pins rising, falling; /* the edges that a rise or fall row binds */
    bool assumed;         /* no datasheet gives it, so missing it is no failure */
    bool overridden;
    char remark[200]; /* for when it fails, but by no more than down to `remark_floor` */
    Time remark_floor;
} Limit;

typedef struct EdgeTable EdgeTable;

typedef struct {
    double period;          /* in picoseconds; 0 for exact times */
    bool on_grid;           /* all times are multiples of the period, apart from rounding */
    Time skew;              /* between two probes */
    const EdgeTable *edges; /* an oscilloscope's, or NULL; it must outlive the run */
} Sampling;

/* So few failures among many measurements are outliers. */
enum { MOST_OUTLIERS = 3 };

/* The tally of one interval in one direction. A maximum is kept negated, so that smaller is always worse. */
typedef struct {
    Time watch; /* values from here up only need counting */
    uint64_t measured;
    /* The two counts stand apart, or the compiler joins them in a vector that is slow to update. */
    Time pass_from;
    uint64_t not_passed;
    Time fail_below;
    uint64_t failed;
    Time alarm; /* values below it are among the worst, may be part of a run, or are wanted by the listener */
    Time lowest[MOST_OUTLIERS + 1]; /* in rising order */
    Time worst_end;
    Interval interval;
    int32_t row; /* -1 if the table has no such limit */

    /* A run of cycles is known to within one sample as a whole. */
    Time run_limit; /* 0 unless runs can prove something */
    Time run_start;
    uint64_t before_run;  /* measurements */
    uint64_t proving_run; /* the length of the run that was too short, or 0 */
} Gauge;

typedef struct {
    uint32_t row;
    Verdict verdict;
    Time value;
    Time end;
} Measurement;

typedef enum { HEAR_NOTHING, HEAR_FAILURES, HEAR_EVERYTHING } Hearing;

typedef struct {
    Hearing hearing;
    void (*hear)(void *context, const Measurement *measurement);
    void *context;
} TimingListener;

typedef struct {
    Gauge gauges[INTERVAL_COUNT][DIRECTION_BOTH];
    TimingListener listener;
    const EdgeTable *edges;
    Time run_error; /* of a run's measured length */
    Time skew;
    bool paused;
    Gauge kept[INTERVAL_COUNT][DIRECTION_BOTH]; /* as they were when it paused */
} Timing;

typedef struct {
    Verdict verdict;
    bool outliers; /* the failures are a few exceptions */
    uint64_t measured;
    uint64_t failed;
    uint64_t inconclusive;
    Time worst;
    Time worst_end;
    Time margin;          /* negative where the limit is broken */
    double settling_rate; /* for an inconclusive row, in hertz; 0 if no rate would settle it */
    uint64_t proving_run; /* no one cycle fails, but this many in a row do */
    Time usual_worst;     /* apart from outliers */
} TimingResult;

const IntervalType *interval_type(Interval interval);
const char *verdict_name(Verdict verdict);
const char *direction_name(Direction direction);

/* Clears all tallies and arms the given limits. */
void timing_start(Timing *timing, const Limit *limits, size_t count, Sampling sampling);
void timing_listen(Timing *timing, TimingListener listener);
/* What is measured between these two calls is dropped. */
void timing_pause(Timing *timing);
void timing_resume(Timing *timing);
TimingResult timing_result(const Timing *timing, const Limit *limit);
/* Tallies a value below the gauge's alarm. */
void timing_alarm(Timing *timing, Gauge *gauge, Time value, Time end);

static inline void timing_tally(Timing *timing, Gauge *gauge, Time value, Time end) {
    if (value >= gauge->watch) {
        return;
    }
    if (UNLIKELY(value < gauge->alarm)) {
        timing_alarm(timing, gauge, value, end);
        return;
    }
    gauge->not_passed++;
    gauge->failed += value < gauge->fail_below;
}

/* Whether a value would certainly break the interval's minimum. */
static inline bool timing_would_fail(const Timing *timing, Interval interval, Direction direction, Time value) {
    const Gauge *gauge = &timing->gauges[interval][direction];
    return gauge->row >= 0 && value < gauge->fail_below;
}

/* Measures against a minimum. Nothing is counted if `start` is TIME_NEVER. */
static inline void timing_measure(Timing *timing, Interval interval, Direction direction, Time start, Time end) {
    Gauge *gauge = &timing->gauges[interval][direction];
    gauge->measured += start != TIME_NEVER;
    timing_tally(timing, gauge, end - start, end);
}

/* Likewise, where `start` is known to have happened. */
static inline void timing_measure_known(Timing *timing, Interval interval, Direction direction, Time start, Time end) {
    Gauge *gauge = &timing->gauges[interval][direction];
    gauge->measured++;
    timing_tally(timing, gauge, end - start, end);
}

/* Measures the chip's side of a read against a maximum. */
static inline void timing_measure_maximum(Timing *timing, Interval interval, Time start, Time end) {
    if (start != TIME_NEVER) {
        Gauge *gauge = &timing->gauges[interval][DIRECTION_READ];
        gauge->measured++;
        timing_tally(timing, gauge, start - end, end);
    }
}

#endif
