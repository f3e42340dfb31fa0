/* The verdicts of the rise and fall rows. */
#include "emu/scope/record.h"

#include <math.h>

typedef struct {
    TimingResult result;
    Pins worst_pin;
} RowTally;

static Verdict verdict_of(const Limit *limit, Spread length) {
    if (length.most <= limit->limit) {
        return VERDICT_PASS;
    }
    return length.least > limit->limit && !limit->assumed ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
}

static void tally_edge(RowTally *tally, const Limit *limit, Pins pin, const Edge *edge, Spread length) {
    TimingResult *result = &tally->result;
    const Verdict verdict = verdict_of(limit, length);
    result->measured++;
    result->failed += verdict == VERDICT_FAIL;
    result->inconclusive += verdict == VERDICT_INCONCLUSIVE;
    if (verdict > result->verdict || (verdict == result->verdict && length.likely > result->worst)) {
        result->verdict = verdict;
        result->worst = length.likely;
        result->worst_end = edge->reaches.likely;
        tally->worst_pin = pin;
    }
}

static void tally_pin(RowTally *tally, const Scope *scope, const Limit *limit, Pins pin) {
    const Track *track = &scope->tracks[lowest_bit(pin)];
    const Edge *edge = track->edges;
    for (const Dwell *dwell = track->dwells; dwell < track->dwells + track->dwell_count; dwell++) {
        const Pins bound = dwell->high ? limit->rising : limit->falling;
        if (bound & pin && dwell->judged && dwell->transition.most) {
            tally_edge(tally, limit, pin, edge, dwell->transition);
        }
        edge += dwell->has_edge;
    }
}

/* An edge is known to within two samples. Returns 0 if faster sampling would not help. */
static double settling_rate(const Scope *scope, const Limit *limit, Time worst) {
    const Time length = scope->times[scope->sample_count - 1] - scope->times[0];
    const double period = (double)length / (double)MAX(scope->sample_count - 1, 1);
    double room = fabs((double)(limit->limit - worst));
    /* So short an edge shows only the instrument. */
    if ((double)worst < INSTRUMENT_EDGE_SAMPLES * period) {
        room = MIN((double)limit->limit / 2, period);
    }
    return room > 0 && room < 2 * period ? 2 * (double)SECOND / room : 0;
}

static RowTally tally_row(const Scope *scope, const Limit *limit) {
    RowTally tally = {0};
    if (!scope_edges(scope) || limit->interval != INTERVAL_EDGE) {
        return tally;
    }
    for (Pins pins = scope->pins & (limit->rising | limit->falling); pins; pins &= pins - 1) {
        tally_pin(&tally, scope, limit, pins & -pins);
    }
    TimingResult *result = &tally.result;
    result->usual_worst = result->worst;
    result->margin = limit->limit - result->worst;
    if (result->verdict == VERDICT_INCONCLUSIVE && !limit->assumed) {
        result->settling_rate = settling_rate(scope, limit, result->worst);
    }
    return tally;
}

Pins scope_worst_pin(const Scope *scope, const Limit *limit) {
    return tally_row(scope, limit).worst_pin;
}

void scope_judge(const Scope *scope, TimingResult *rows, Findings *findings) {
    if (!scope_edges(scope)) {
        return;
    }
    for (uint32_t row = 0; row < scope->bus->limit_count; row++) {
        const RowTally tally = tally_row(scope, &scope->bus->limits[row]);
        if (tally.result.measured) {
            rows[row] = tally.result;
        }
    }
    scope_judge_levels(scope, findings);
}
