/* Finds pins that rest between VIL and VIH. Passing through is a matter for the timing rows. */
#include "emu/scope/record.h"

#include <math.h>

/* A dwell is flat if its middle half keeps within this. */
#define FLAT_VOLTS 0.5
/* A shorter one may have been rounded off by the instrument. */
enum { LEAST_SAMPLES = 2 * INSTRUMENT_EDGE_SAMPLES };

typedef struct {
    double least, most;
} Range;

/* The worst dwell so far. */
typedef struct {
    Severity severity;
    Pins pin;
    bool high;
    double volts, shortfall;
    Time time;
    Pins pins; /* all that are as bad */
} Fault;

static Range range_of(const int16_t *millivolts, size_t first, size_t end) {
    Range range = {.least = HUGE_VAL, .most = -HUGE_VAL};
    for (size_t i = first; i < end; i++) {
        if (millivolts[i] != NO_SAMPLE) {
            range.least = MIN(range.least, millivolts[i] / 1000.0);
            range.most = MAX(range.most, millivolts[i] / 1000.0);
        }
    }
    return range;
}

/* The best that a dwell does, noise included; NaN if it does not show. A flat one gets no credit for its overshoot,
 * and one that is cut off while it still moves might have got further. */
static double best_volts(const Track *track, const Dwell *dwell, bool is_whole) {
    const size_t quarter = (dwell->end - dwell->first) / 4;
    const Range middle = range_of(track->millivolts, dwell->first + quarter, dwell->end - quarter);
    const bool is_flat = middle.most - middle.least <= FLAT_VOLTS;
    if (dwell->end - dwell->first < LEAST_SAMPLES || middle.most < middle.least || (!is_flat && !is_whole)) {
        return (double)NAN;
    }
    const Range range = range_of(track->millivolts, dwell->first + (is_flat ? quarter : 0), dwell->end);
    return dwell->high ? range.most : range.least;
}

/* A pulse on a control pin counts by itself. Any other level counts only as far as it was poor at a strobe. */
static double volts_that_count(const Scope *scope, Pins pin, const Dwell *dwell) {
    const Track *track = &scope->tracks[lowest_bit(pin)];
    const bool is_whole = dwell->has_edge && dwell + 1 < track->dwells + track->dwell_count && dwell[1].has_edge;
    const Pins controls = bus_traits(scope->bus->kind)->strobes | PIN_SELECTS | PIN_RESET | PIN_HALT;
    if (pin & controls && is_whole && dwell->judged && dwell[1].judged) {
        return best_volts(track, dwell, true);
    }
    const double best = dwell->latched ? best_volts(track, dwell, is_whole) : (double)NAN;
    const double at_latch = dwell->at_latch / 1000.0;
    const bool better_at_latch = dwell->high ? at_latch > best : at_latch < best;
    return better_at_latch ? at_latch : best;
}

static double needed_volts(const Scope *scope, Pins pin, bool high, SupplyCase supply) {
    const InputLevels *inputs = levels_of_pin(&scope->module->levels, pin);
    return level_volts(high ? inputs->high : inputs->low, scope->supply[supply]);
}

/* The supply that asks the least of a level. */
static SupplyCase kindest_supply(bool high) {
    return high ? SUPPLY_LOWEST : SUPPLY_HIGHEST;
}

static void judge_dwell(const Scope *scope, Pins pin, const Dwell *dwell, Fault *worst) {
    const double volts = volts_that_count(scope, pin, dwell);
    const double sign = dwell->high ? 1 : -1;
    const double shortfall = sign * (needed_volts(scope, pin, dwell->high, SUPPLY_LIKELY) - volts);
    if (!(shortfall > 0)) {
        return;
    }
    const bool certain = sign * (needed_volts(scope, pin, dwell->high, kindest_supply(dwell->high)) - volts) > 0;
    const Severity severity = certain ? SEVERITY_ERROR : SEVERITY_WARNING;
    if (worst->pin && severity < worst->severity) {
        return;
    }
    const Pins others = severity == worst->severity ? worst->pins : 0;
    if (!others || shortfall > worst->shortfall) {
        *worst = (Fault){.severity = severity,
                         .pin = pin,
                         .high = dwell->high,
                         .volts = volts,
                         .shortfall = shortfall,
                         .time = scope->times[dwell->first]};
    }
    worst->pins = others | pin;
}

static void report_fault(const Scope *scope, const Fault *fault, Findings *findings) {
    const bool certain = fault->severity == SEVERITY_ERROR;
    const SupplyCase kindest = kindest_supply(fault->high);
    const double likely = needed_volts(scope, fault->pin, fault->high, SUPPLY_LIKELY);
    const double least = needed_volts(scope, fault->pin, fault->high, kindest);
    char text[300] = "";
    APPEND(text, "%s %s to only %.2f V, and needs %.2f V", bus_pin_name(scope->bus, fault->pin),
           fault->high ? "rises" : "falls", fault->volts, likely);
    if (scope->supply_measured) {
        APPEND(text, " with the %.2f V on VDD", scope->supply[SUPPLY_LIKELY]);
    } else if (likely != least) {
        APPEND(text, " on a %.3g V supply, or %.2f V on %.3g V%s", scope->supply[SUPPLY_LIKELY], least,
               scope->supply[kindest], certain ? "" : "; probe VDD too to settle it");
    }
    char others[100] = "";
    for (Pins pins = fault->pins & ~fault->pin; pins; pins &= pins - 1) {
        text_list(others, sizeof others, bus_pin_name(scope->bus, pins));
    }
    findings_add(findings, FINDING_LOGIC_LEVEL, fault->severity, fault->time, "%s (%s)%s%s", text,
                 scope->module->levels.source, *others ? "; likewise " : "", others);
}

void scope_judge_levels(const Scope *scope, Findings *findings) {
    Fault worst = {0};
    for (Pins pins = scope->pins & PIN_INPUTS; pins; pins &= pins - 1) {
        const Track *track = &scope->tracks[lowest_bit(pins)];
        for (size_t i = 0; i < track->dwell_count; i++) {
            judge_dwell(scope, pins & -pins, &track->dwells[i], &worst);
        }
    }
    if (worst.pin) {
        report_fault(scope, &worst, findings);
    } else if (scope->overflowed) {
        findings_add(findings, FINDING_LOGIC_LEVEL, SEVERITY_NOTE, scope->times[scope->sample_count - 1],
                     "levels and edges were judged in the first %s samples only",
                     count_label(scope->sample_count).text);
    }
}
