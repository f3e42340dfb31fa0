/* Judging a panel, and handing the verdict out. */
#include "emu/api/panel.h"

/* ---- What is known only with a host in the loop ---- */

static void report_refusals(const ps_panel *panel, Report *report) {
    const Refusals *refusals = &panel->refusals;
    if (refusals->count) {
        findings_add(&report->findings, FINDING_REFUSED_CALL, SEVERITY_ERROR, refusals->first, "%s", refusals->cause);
        report->findings.of[FINDING_REFUSED_CALL].count = refusals->count;
    }
}

/* A capture may have missed the traffic, but a simulation has seen all there was. */
static void require_traffic(Report *report) {
    const uint64_t *accesses = report->view.traffic->accesses;
    uint64_t total = 0;
    for (AccessKind kind = 0; kind < ACCESS_KINDS; kind++) {
        total += accesses[kind];
    }
    Finding *no_traffic = &report->findings.of[FINDING_NO_TRAFFIC];
    const Finding *never_selected = &report->findings.of[FINDING_NEVER_SELECTED];
    if (no_traffic->count) {
        no_traffic->severity = SEVERITY_ERROR;
    } else if (total == 0 && !(never_selected->count && never_selected->severity == SEVERITY_ERROR)) {
        findings_add(&report->findings, FINDING_NO_TRAFFIC, SEVERITY_ERROR, report->view.start,
                     "the bus moved, but no access reached the chip");
    }
}

static void explain_zero_times(Report *report) {
    const BusSpec *bus = report->view.bus;
    char symbols[200] = "";
    Time first = TIME_FOREVER;
    for (uint32_t row = 0; row < bus->limit_count; row++) {
        const TimingResult *result = &report->rows[row];
        if (result->verdict == VERDICT_FAIL && result->worst == 0) {
            text_list(symbols, sizeof symbols, report_row_name(bus, &bus->limits[row]).text);
            first = MIN(first, result->worst_end);
        }
    }
    if (*symbols) {
        findings_add(&report->findings, FINDING_ZERO_DELAY, SEVERITY_NOTE, first,
                     "%s measured exactly 0. Pin writes take no time here; if the code relies on their time, set "
                     "\"pin-write\" to what one takes on the target",
                     symbols);
    }
}

Report *panel_gather(ps_panel *panel) {
    if (!panel->judgement) {
        panel->judgement = malloc(sizeof *panel->judgement);
    }
    if (!panel->judgement) {
        return NULL;
    }
    Report *report = &panel->judgement->report;
    panel->judgement->concluded = false;
    report_gather(report, panel->machine, &panel->policy);
    if (panel->simulated) {
        report_refusals(panel, report);
        require_traffic(report);
    }
    if (panel->by_program && panel->free_write) {
        explain_zero_times(report);
    }
    return report;
}

ps_status panel_conclude(ps_panel *panel, const void *required) {
    const ps_status status = panel_prepare(panel, required);
    if (status != PS_OK) {
        return status;
    }
    Report *report = panel_gather(panel);
    if (!report) {
        return panel_out_of_memory(panel);
    }
    report_conclude(report);
    panel->judgement->concluded = true;
    return PS_OK;
}

/* ---- The verdict as structs ---- */

ps_status ps_judge(ps_panel *panel, ps_verdict *verdict) {
    const ps_status status = panel_conclude(panel, verdict);
    if (status == PS_OK) {
        const Report *report = &panel->judgement->report;
        *verdict = (ps_verdict){.passed = report->outcome != OUTCOME_FAIL,
                                .failed_limits = report->failed,
                                .inconclusive_limits = report->inconclusive,
                                .errors = report->errors,
                                .warnings = report->warnings};
    }
    return status;
}

/* A caller's struct may be longer than the library's, and the rest is then left alone. When a struct grows, `least`
 * must stay the size that it first had, and only the caller's size be written. */
static ps_status check_size(ps_panel *panel, const size_t *size, size_t least) {
    const ps_status status = panel_check(panel, size);
    if (status == PS_OK && size && *size < least) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "the struct's size is %zu; set it to the struct's sizeof first",
                          *size);
    }
    return status;
}

ps_status ps_conclude(ps_panel *panel, ps_result *result) {
    static const ps_outcome outcomes[] = {[OUTCOME_PASS] = PS_OUTCOME_PASS,
                                          [OUTCOME_WARN] = PS_OUTCOME_WARN,
                                          [OUTCOME_UNSURE] = PS_OUTCOME_CANNOT_TELL,
                                          [OUTCOME_FAIL] = PS_OUTCOME_FAIL};
    ps_status status = check_size(panel, (const size_t *)result, sizeof *result);
    if (status == PS_OK) {
        status = panel_conclude(panel, result);
    }
    if (status != PS_OK) {
        return status;
    }
    const Report *report = &panel->judgement->report;
    *result = (ps_result){.size = result->size,
                          .outcome = outcomes[report->outcome],
                          .headline = report->headline,
                          .cause = report->cause.name,
                          .explanation = report->cause.sentence,
                          .blank_reason = *report->blank_reason ? report->blank_reason : NULL,
                          .finding_count = report->finding_count,
                          .limit_count = panel->bus->limit_count};
    return PS_OK;
}

static ps_status check_judged(ps_panel *panel, const size_t *size, size_t least) {
    const ps_status status = check_size(panel, size, least);
    if (status == PS_OK && !(panel->judgement && panel->judgement->concluded)) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "the panel has not been judged; call ps_conclude() first");
    }
    return status;
}

ps_status ps_finding_at(ps_panel *panel, uint32_t index, ps_finding *finding) {
    static const ps_severity severities[] = {[SEVERITY_NOTE] = PS_SEVERITY_NOTE,
                                             [SEVERITY_WARNING] = PS_SEVERITY_WARNING,
                                             [SEVERITY_ERROR] = PS_SEVERITY_ERROR};
    const ps_status status = check_judged(panel, (const size_t *)finding, sizeof *finding);
    if (status != PS_OK) {
        return status;
    }
    const Report *report = &panel->judgement->report;
    if (index >= report->finding_count) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "there is no finding %u among %u", index, report->finding_count);
    }
    const FindingCode code = report->order[index];
    const Finding *found = &report->findings.of[code];
    char *message = panel->judgement->messages[code];
    report_message(report, code, message, MESSAGE_SIZE);
    *finding = (ps_finding){.size = finding->size,
                            .code = finding_type(code)->code,
                            .severity = severities[found->severity],
                            .waived = report->policy.ignored[code],
                            .count = found->count,
                            .first = found->first,
                            .message = message,
                            .advice = report_finding_type(report, code).advice};
    return PS_OK;
}

ps_status ps_limit_at(ps_panel *panel, uint32_t index, ps_limit *limit) {
    static const ps_limit_state states[] = {[VERDICT_UNCHECKED] = PS_LIMIT_UNCHECKED,
                                            [VERDICT_PASS] = PS_LIMIT_MET,
                                            [VERDICT_INCONCLUSIVE] = PS_LIMIT_INCONCLUSIVE,
                                            [VERDICT_FAIL] = PS_LIMIT_BROKEN};
    const ps_status status = check_judged(panel, (const size_t *)limit, sizeof *limit);
    if (status != PS_OK) {
        return status;
    }
    if (index >= panel->bus->limit_count) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "there is no limit %u among %u", index, panel->bus->limit_count);
    }
    const Report *report = &panel->judgement->report;
    const Limit *row = &panel->bus->limits[index];
    const TimingResult *result = &report->rows[index];
    *limit = (ps_limit){.size = limit->size,
                        .symbol = row->symbol,
                        .waived = report->waived[index],
                        .is_maximum = interval_type(row->interval)->is_maximum,
                        .limit = row->limit};
    /* A limit on the chip's own side says nothing of the host. */
    if (result->measured && interval_type(row->interval)->binds == BINDS_HOST) {
        limit->state = states[result->verdict];
        limit->worst = result->worst;
        limit->worst_at = result->worst_end;
    }
    return PS_OK;
}

ps_status ps_count_finding(ps_panel *panel, const char *code, uint64_t *count) {
    ps_status status = panel_check(panel, count ? code : NULL);
    if (status == PS_OK && finding_find(code) == FINDING_COUNT) {
        Suggestion suggestion = suggestion_for(code);
        for (FindingCode other = 0; other < FINDING_COUNT; other++) {
            suggestion_offer(&suggestion, finding_type(other)->code);
        }
        status = panel_fail(panel, PS_ERROR_ARGUMENT, "no finding '%s'", code);
        suggestion_append(&suggestion, &panel->error);
    }
    if (status == PS_OK) {
        status = panel_conclude(panel, count);
    }
    if (status == PS_OK && count) {
        *count = panel->judgement->report.findings.of[finding_find(code)].count;
    }
    return status;
}
