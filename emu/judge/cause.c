/* Chooses the cause, and says it in one sentence: what the user sees, why, and what to change. */
#include "emu/judge/cause_ranks.h"
#include "emu/judge/diagnosis.h"

#include <ctype.h>
#include <string.h>

static bool qualifies(const Report *report, FindingCode code) {
    const CauseRank *rank = cause_rank(code);
    const bool is_note = report->findings.of[code].severity == SEVERITY_NOTE;
    if (!report_raises(report, code) || rank->tier == TIER_NEVER) {
        return false;
    }
    return !is_note || (rank->even_as_note && !layout_is_assumed(report));
}

static bool is_from_trial(const Report *report, FindingCode code) {
    return cause_rank(code)->tier == TIER_TRIAL || (code == FINDING_SELECT_WIRING && report->origin.mended);
}

/* A slip that the capture proves to matter comes before the limits; one that it does not, after the picture. */
static Tier tier_of(const Report *report, FindingCode code) {
    const Tier tier = cause_rank(code)->tier;
    const Severity severity = report->findings.of[code].severity;
    if (is_from_trial(report, code)) {
        return TIER_TRIAL;
    }
    if (severity == SEVERITY_NOTE) {
        return TIER_TASTE;
    }
    if (severity == SEVERITY_ERROR && (tier == TIER_SLIP || tier == TIER_RISK)) {
        return TIER_COMMAND;
    }
    return tier;
}

/* Within a tier the codes are in the order of cause and effect. FINDING_COUNT if none qualifies. */
static FindingCode first_finding(const Report *report) {
    FindingCode first = FINDING_COUNT;
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        if (qualifies(report, code) && (first == FINDING_COUNT || tier_of(report, code) < tier_of(report, first))) {
            first = code;
        }
    }
    return first;
}

/* A line that is not even there at the edge gives the emulated chip wrong bytes too. */
static bool garbles(const Limit *limit, const TimingResult *result) {
    const bool is_setup = limit->interval == INTERVAL_DATA_SETUP || limit->interval == INTERVAL_ADDRESS_SETUP_TO_END;
    return is_setup && result->worst <= 0;
}

/* A habit counts for more than an outlier, and among habits the one that misses by the greatest share. */
static double gravity(const Limit *limit, const TimingResult *result) {
    const double shortfall = (double)-result->margin / (double)MAX(limit->limit, NANOSECOND);
    return !result->outliers + MIN(shortfall, 0.99);
}

/* MAX_LIMITS if none is broken. */
static uint32_t gravest_row(const Report *report) {
    const Limit *limits = report->view.bus->limits;
    uint32_t gravest = MAX_LIMITS;
    for (uint32_t row = 0; report->failed && row < report->view.bus->limit_count; row++) {
        const TimingResult *result = &report->rows[row];
        if (result->verdict != VERDICT_FAIL || report->waived[row] ||
            interval_type(limits[row].interval)->binds == BINDS_CHIP) {
            continue;
        }
        if (gravest == MAX_LIMITS ||
            gravity(&limits[row], result) > gravity(&limits[gravest], &report->rows[gravest])) {
            gravest = row;
        }
    }
    return gravest;
}

static void mark_consequences(const Report *report, Cause *cause, uint32_t upsets) {
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        const bool is_cause = cause->kind == CAUSE_FINDING && code == cause->finding;
        cause->follows[code] = report_raises(report, code) && !is_cause && cause_rank(code)->topic & upsets;
    }
}

/* Joins a sentence of advice to the one before it. A name such as RAM or A1h keeps its capital. */
static void append_advice(Cause *cause, const char *advice) {
    if (!advice || !*advice) {
        APPEND(cause->sentence, ".");
        return;
    }
    const bool is_word = islower((unsigned char)advice[1]) || advice[1] == ' ';
    APPEND(cause->sentence, "; %c%s", is_word ? tolower((unsigned char)*advice) : *advice, advice + 1);
}

static void end_sentence(Cause *cause) {
    const size_t length = strlen(cause->sentence);
    if (length && cause->sentence[length - 1] != '.') {
        APPEND(cause->sentence, ".");
    }
}

/* A blank screen is blamed on a finding only if that can account for it. */
static const char *symptom_of(const Report *report, const CauseRank *rank) {
    const bool is_dark = report_raises(report, FINDING_DISPLAY_OFF) || report_raises(report, FINDING_NO_DRIVE_VOLTAGE);
    const bool loses_bytes = rank->tier <= TIER_WIRES && rank->tier != TIER_CAPTURE;
    const bool darkens = is_dark && rank->tier != TIER_CAPTURE;
    if (*report->blank_reason && rank->upsets & TOPIC_LIGHT && (loses_bytes || darkens)) {
        return "The screen is blank";
    }
    return rank->symptom;
}

static void blame_finding(const Report *report, Cause *cause, FindingCode code) {
    const CauseRank *rank = cause_rank(code);
    char message[sizeof cause->sentence / 2 + 64];
    report_message(report, code, message, sizeof message);
    cause->kind = CAUSE_FINDING;
    cause->finding = code;
    cause->name = finding_type(code)->code;
    cause->time = report->findings.of[code].first;
    APPEND(cause->sentence, "%s: %s", symptom_of(report, rank), message);
    if (!rank->says_change && !is_from_trial(report, code) && !strstr(message, CHANGE_OPENING)) {
        append_advice(cause, report_finding_type(report, code).advice);
    }
    end_sentence(cause);
    mark_consequences(report, cause, rank->upsets);
    COPY(cause->checks, rank->checks ? rank->checks : "");
}

static void blame_limit(const Report *report, Cause *cause, uint32_t row) {
    const Limit *limit = &report->view.bus->limits[row];
    const IntervalType *type = interval_type(limit->interval);
    const TimingResult *result = &report->rows[row];
    char advice[ADVICE_SIZE];
    report_row_advice(report, row, advice, sizeof advice);
    cause->kind = CAUSE_LIMIT;
    cause->row = row;
    cause->name = limit->symbol;
    cause->time = result->worst_end;
    APPEND(cause->sentence, "%s: %s (%s) is %s where the chip %s %s",
           result->outliers ? "An access may be lost" : "The picture may be garbled or missing", limit->symbol,
           type->title, duration_label(result->worst).text, type->is_maximum ? "allows at most" : "needs at least",
           duration_label(limit->limit).text);
    if (!result->outliers && !result->proving_run) {
        APPEND(cause->sentence, ", in %s of %s cases", count_label(result->failed).text,
               count_label(result->measured).text);
    }
    append_advice(cause, advice);
    end_sentence(cause);
    mark_consequences(report, cause, garbles(limit, result) ? TOPICS_DECODED : TOPIC_ANSWERS);
}

/* What no logic capture shows, the likeliest first. */
static void list_board_checks(const Report *report, Cause *cause) {
    const MachineView *view = &report->view;
    const Optics *optics = &view->module->glass.optics;
    APPEND(cause->checks, "the supply and ground at the module's own pins");
    if (optics->contrast_pot) {
        APPEND(cause->checks, "; the contrast pot and its voltage");
    } else if (optics->kind == GLASS_OLED) {
        APPEND(cause->checks, "; the panel's high supply (VCC)");
    } else if (optics->kind == GLASS_PASSIVE) {
        APPEND(cause->checks, "; the booster's capacitors and the LCD voltage");
    }
    if (optics->kind == GLASS_TFT || view->module->glass.look.has_backlight) {
        APPEND(cause->checks, "; the backlight");
    }
    char unseen[160] = "";
    for (const Pin *pin = view->bus->pins; pin < view->bus->pins + view->bus->pin_count; pin++) {
        if (pin->bit & view->conditions->assumed & ~(PIN_DATA | PIN_SUPPLIES | PIN_BACKLIGHT | PIN_REQUEST)) {
            text_list(unseen, sizeof unseen, pin->name);
        }
    }
    if (*unseen) {
        APPEND(cause->checks, "; the pins that were not captured (%s)", unseen);
    }
    APPEND(cause->checks,
           "; the logic levels, and each wire from the probes to the module; that its chip really is the %s",
           view->module->chip->name);
}

static void say_why_unsure(const Report *report, Cause *cause) {
    APPEND(cause->sentence, "The capture proves no fault, but cannot rule one out");
    for (uint32_t row = 0; row < report->view.bus->limit_count; row++) {
        const Limit *limit = &report->view.bus->limits[row];
        if (report->rows[row].verdict == VERDICT_INCONCLUSIVE && !report->waived[row] &&
            interval_type(limit->interval)->binds != BINDS_CHIP) {
            char remark[REMARK_SIZE];
            report_row_remark(report, row, remark, sizeof remark);
            APPEND(cause->sentence, ": %s is inconclusive (%s)", limit->symbol, remark);
            break;
        }
    }
    end_sentence(cause);
}

static void say_no_cause(const Report *report, Cause *cause) {
    if (*report->blank_reason) {
        APPEND(cause->sentence, "The screen is blank: %s.", report->blank_reason);
    } else if (report->outcome == OUTCOME_UNSURE || report->inconclusive) {
        say_why_unsure(report, cause);
    } else if (report->view.conditions->timing_only) {
        APPEND(cause->sentence, "The limits that were measured hold; nothing was decoded.");
    } else {
        APPEND(cause->sentence, "Nothing on the bus would spoil the picture.");
    }
    list_board_checks(report, cause);
}

/* A guess has already lowered every error and broken limit that depends on it. */
static bool rests_on_a_guess(const Report *report, const Cause *cause) {
    if (cause->kind != CAUSE_FINDING || cause->finding == FINDING_UNSURE_MODULE) {
        return false;
    }
    const bool is_proven = report->findings.of[cause->finding].severity == SEVERITY_ERROR;
    return report_raises(report, FINDING_UNSURE_MODULE) && !is_proven;
}

static bool may_be_unfinished(const Report *report, const Cause *cause) {
    if (cause->kind != CAUSE_FINDING || !cause_rank(cause->finding)->is_omission) {
        return false;
    }
    const bool is_proven = report->findings.of[cause->finding].severity == SEVERITY_ERROR;
    return report_ends_busy(report) && !is_proven;
}

Cause cause_of(const Report *report) {
    Cause cause = {.kind = CAUSE_NONE, .finding = FINDING_COUNT, .row = MAX_LIMITS};
    const FindingCode code = first_finding(report);
    const uint32_t row = gravest_row(report);
    const bool garbled = row < MAX_LIMITS && garbles(&report->view.bus->limits[row], &report->rows[row]);
    const Tier limit_tier = garbled ? TIER_COMMAND : TIER_LIMIT;
    if (code < FINDING_COUNT && (row == MAX_LIMITS || tier_of(report, code) < limit_tier)) {
        blame_finding(report, &cause, code);
    } else if (row < MAX_LIMITS) {
        blame_limit(report, &cause, row);
    } else {
        say_no_cause(report, &cause);
    }
    if (may_be_unfinished(report, &cause)) {
        APPEND(cause.sentence, " The capture ends among the writes, so the firmware may just not have finished.");
    }
    if (rests_on_a_guess(report, &cause)) {
        APPEND(cause.sentence, " That holds only if %s is the right guess.", report->origin.chosen);
    }
    return cause;
}
