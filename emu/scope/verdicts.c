/* The verdicts of the rise and fall rows. */
#include "emu/scope/record.h"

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
    /* An edge is known to within two samples, and one that shows as too slow may be the instrument's. */
    const double rate = 2 * (double)SECOND / (double)MAX(result->margin > 0 ? result->margin : limit->limit / 4, 1);
    const double present_rate = (double)SECOND * (double)(scope->sample_count - 1) /
                                (double)MAX(scope->times[scope->sample_count - 1] - scope->times[0], 1);
    if (result->verdict == VERDICT_INCONCLUSIVE && !limit->assumed && rate > present_rate) {
        result->settling_rate = rate;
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
