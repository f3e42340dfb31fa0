/* The rows of the timing table: their count, the headroom, and what to say of each. */
#include "emu/judge/report.h"

#include <math.h>
#include <string.h>

static void offer_headroom(Headroom *headroom, const char *limit, double factor, double at_least) {
    const double lowest = headroom->limit ? fmin(headroom->at_least, at_least) : at_least;
    if (!headroom->limit || factor < headroom->factor) {
        *headroom = (Headroom){.limit = limit, .factor = factor};
    }
    headroom->at_least = fmax(lowest, 0);
}

static void offer_row(Headroom *headroom, const Limit *limit, Time worst, double period) {
    const double needed = (double)limit->limit;
    offer_headroom(headroom, limit->symbol, fmax((double)worst, 0) / needed, ((double)worst - period) / needed);
}

bool policy_waives(const Policy *policy, const char *symbol) {
    for (uint32_t i = 0; i < policy->ignored_symbol_count; i++) {
        if (strcmp(policy->ignored_symbols[i], symbol) == 0) {
            return true;
        }
    }
    return false;
}

void report_count_rows(Report *report) {
    const MachineView *view = &report->view;
    for (uint32_t row = 0; row < view->bus->limit_count; row++) {
        const Limit *limit = &view->bus->limits[row];
        const IntervalType *type = interval_type(limit->interval);
        const TimingResult *result = &report->rows[row];
        report->waived[row] = policy_waives(&report->policy, limit->symbol);
        if (report->waived[row] || type->binds == BINDS_CHIP || result->verdict == VERDICT_UNCHECKED) {
            continue;
        }
        report->failed += result->verdict == VERDICT_FAIL;
        report->inconclusive += result->verdict == VERDICT_INCONCLUSIVE;
        report->passed += result->verdict == VERDICT_PASS;
        if (limit->limit > 0 && !type->is_maximum && limit->interval != INTERVAL_RESET_PULSE) {
            offer_row(&report->headroom, limit, result->worst, view->conditions->sampling.period);
            offer_row(&report->usual_headroom, limit, result->usual_worst, view->conditions->sampling.period);
        }
    }
    const double busy = view->decoding->busy_headroom;
    if (isfinite(busy) && !report->policy.ignored[FINDING_WRITE_WHILE_BUSY]) {
        offer_headroom(&report->headroom, "the longest execution time", busy, busy);
        offer_headroom(&report->usual_headroom, "the longest execution time", busy, busy);
    }
}

Label report_row_name(const BusSpec *bus, const Limit *limit) {
    Label name = {""};
    COPY(name.text, limit->symbol);
    for (const Limit *other = bus->limits; other < bus->limits + bus->limit_count; other++) {
        if (other != limit && other->interval == limit->interval && strcmp(other->symbol, limit->symbol) == 0) {
            APPEND(name.text, " (%s)", direction_name(limit->direction));
        }
    }
    return name;
}

/* Of the pins that the interval is about, those that have no channel. A missing select or R/W stops no measurement. */
static Pins lacking_pins(const Report *report, const Limit *limit) {
    const Pins pins = interval_type(limit->interval)->pins;
    Pins wanted = pins & (PIN_DATA | PIN_ADDRESS | PIN_RESET);
    if (!wanted) {
        wanted = limit->direction == DIRECTION_READ ? PIN_READ : pins & PIN_SELECTS;
    }
    return wanted & report->view.conditions->assumed;
}

static void explain_unchecked(const Report *report, const Limit *limit, char *text, size_t size) {
    const BusSpec *bus = report->view.bus;
    const Pins lacking = lacking_pins(report, limit);
    if (report->view.conditions->sampling.edges && limit->rising | limit->falling) {
        text_copy(text, size, "no such edge was captured");
    } else if (interval_type(limit->interval)->binds == BINDS_UNSEEN) {
        text_copy(text, size, "a logic capture cannot show it");
    } else if (lacking && report->view.conditions->timing_only) {
        char names[80] = "";
        for (Pins pins = lacking == PIN_DATA ? 0 : lacking; pins; pins &= pins - 1) {
            text_list(names, sizeof names, bus_pin_name(bus, pins));
        }
        text_append(text, size, "it needs %s", *names ? names : "the data lines");
    } else {
        text_copy(text, size, "it does not occur in the capture");
    }
}

/* Of an oscilloscope's inconclusive row: the sampling cannot be what leaves it open. */
static bool rests_on_levels(const Limit *limit, const TimingResult *result, const Sampling *sampling) {
    if (limit->interval == INTERVAL_EDGE) {
        return result->settling_rate == 0;
    }
    return fabs((double)result->margin) > sampling->period + (double)sampling->skew;
}

static void explain_inconclusive(const Report *report, uint32_t row, char *text, size_t size) {
    const TimingResult *result = &report->rows[row];
    const Sampling *sampling = &report->view.conditions->sampling;
    const Limit *limit = &report->view.bus->limits[row];
    if (limit->assumed) {
        text_copy(text, size, "the limit is assumed");
    } else if (sampling->edges && rests_on_levels(limit, result, sampling)) {
        text_copy(text, size, "it depends on the exact levels: probe VDD too, and see that the pins swing fully");
    } else if ((double)result->margin + sampling->period <= 0 && limit->interval != INTERVAL_EDGE) {
        text_append(text, size, "within the probes' skew of %s; see --skew", duration_label(sampling->skew).text);
    } else if (result->settling_rate > 0) {
        text_append(text, size, "sample at %s or more to settle it", rate_label(result->settling_rate).text);
    } else {
        /* Measured right at the limit: the true value may be anywhere within a sample of it. */
        text_append(text, size, "right at the limit: try %s or more",
                    rate_label(10 * (double)SECOND / sampling->period).text);
    }
}

void report_row_remark(const Report *report, uint32_t row, char *text, size_t size) {
    const Limit *limit = &report->view.bus->limits[row];
    const TimingResult *result = &report->rows[row];
    *text = '\0';
    if (report->excuses[row]) {
        text_copy(text, size, report->excuses[row]);
    } else if (result->verdict == VERDICT_UNCHECKED) {
        explain_unchecked(report, limit, text, size);
    } else if (interval_type(limit->interval)->binds == BINDS_CHIP) {
        text_copy(text, size, "the chip's side, for information");
    } else if (result->verdict == VERDICT_INCONCLUSIVE) {
        explain_inconclusive(report, row, text, size);
    } else if (result->proving_run) {
        text_append(text, size, "proved by a run of %s cycles", count_label(result->proving_run).text);
    }
}

void report_row_advice(const Report *report, uint32_t row, char *text, size_t size) {
    const Limit *limit = &report->view.bus->limits[row];
    const TimingResult *result = &report->rows[row];
    *text = '\0';
    if (result->outliers) {
        const bool is_first = result->worst_end <= report->view.traffic->first_judged;
        text_append(text, size,
                    "Only %s of %s miss%s the limit, and the rest reach %s, so the bus need not be slower. ",
                    count_label(result->failed).text, count_label(result->measured).text,
                    result->failed == 1 ? "es" : "", duration_label(result->usual_worst).text);
        text_append(text, size, "Look at what the firmware or the supply does at %s%s.",
                    moment_label(result->worst_end).text, is_first ? ", the first access" : "");
    } else {
        text_copy(text, size, interval_type(limit->interval)->advice);
    }
    if (*limit->remark && !limit->overridden && result->worst >= limit->remark_floor) {
        text_append(text, size, " %s", limit->remark);
    }
}
