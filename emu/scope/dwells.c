/* Cuts each pin's samples at its edges, and marks those that the chip attends to. A bus that floats between accesses,
 * or carries another device's traffic, is nobody's fault. */
#include "emu/scope/record.h"

#include <stdlib.h>

typedef struct {
    Scope *scope;
    bool after_read; /* the data lines may still be drifting from what the chip drove */
} Cutter;

static Pins active_pins(const Scope *scope, Pins levels) {
    return (levels ^ scope->bus->active_low) & scope->bus->all;
}

static bool is_selected(const Scope *scope, Pins active) {
    return !(scope->wired & PIN_SELECTS) || active & PIN_SELECTS;
}

static bool is_powered_and_judged(const Scope *scope, const Step *step) {
    const Time time = scope->times[step->sample];
    const bool powered = !(scope->wired & PIN_VDD) || step->levels & PIN_VDD;
    return powered && !(step->levels & PIN_GAP) && time >= scope->span.from && time <= scope->span.to;
}

static Dwell *last_dwell(Scope *scope, Pins pin) {
    Track *track = &scope->tracks[lowest_bit(pin)];
    return &track->dwells[track->dwell_count - 1];
}

static Pins changed_pins(const Scope *scope, const Step *step) {
    const bool starts_afresh = step == scope->steps || (step[-1].levels ^ step->levels) & PIN_GAP;
    return scope->pins & PIN_INPUTS & (starts_afresh ? ~0U : step[-1].levels ^ step->levels);
}

static void note_latched(Scope *scope, Pins pins, size_t sample) {
    for (pins &= scope->pins & PIN_INPUTS; pins; pins &= pins - 1) {
        Dwell *dwell = last_dwell(scope, pins & -pins);
        const int16_t voltage = scope->tracks[lowest_bit(pins)].millivolts[sample];
        const bool poorer = dwell->high ? voltage < dwell->at_latch : voltage > dwell->at_latch;
        if (voltage != NO_SAMPLE && (!dwell->latched || poorer)) {
            dwell->latched = true;
            dwell->at_latch = voltage;
        }
    }
}

/* Address and data edges count once an access has used their level. */
static void note_used(Scope *scope, Pins pins) {
    for (pins &= scope->pins; pins; pins &= pins - 1) {
        Dwell *dwell = last_dwell(scope, pins & -pins);
        dwell->judged = scope->times[dwell->first] >= scope->span.from;
    }
}

/* Looks at the moment before a step, if a strobe latches in it. */
static void follow_latch(Cutter *cutter, const Step *step) {
    Scope *scope = cutter->scope;
    const BusTraits *traits = bus_traits(scope->bus->kind);
    const Pins before = active_pins(scope, step[-1].levels);
    const Pins after = active_pins(scope, step->levels);
    const Pins latching = traits->strobes & (traits->latches_on_release ? before & ~after : after & ~before);
    if (!latching || !is_powered_and_judged(scope, step) || step[-1].levels & PIN_GAP || before & PIN_RESET) {
        return;
    }
    note_latched(scope, PIN_SELECTS | PIN_RESET | PIN_HALT | (traits->strobes & ~latching), step->sample - 1);
    if (!is_selected(scope, before)) {
        return;
    }
    const bool reads = before & PIN_READ;
    const Pins address = PIN_ADDRESS | (PIN_READ & ~traits->strobes);
    note_latched(scope, address | (reads ? 0 : PIN_DATA), step->sample - 1);
    note_used(scope, address | (reads || cutter->after_read ? 0 : PIN_DATA));
    cutter->after_read = reads;
}

static bool is_heard(const Scope *scope, const Step *step, Pins pin) {
    const Pins active = active_pins(scope, step[-1].levels) | active_pins(scope, step->levels);
    if (!is_powered_and_judged(scope, step)) {
        return false;
    }
    if (pin == PIN_RESET || active & PIN_RESET) {
        return pin == PIN_RESET;
    }
    return pin & (PIN_SELECTS | PIN_HALT) ||
           (pin & bus_traits(scope->bus->kind)->strobes && is_selected(scope, active));
}

static void begin_dwell(Scope *scope, const Step *step, Pins pin) {
    Track *track = &scope->tracks[lowest_bit(pin)];
    const bool has_edge = step > scope->steps && !((step[-1].levels | step->levels) & PIN_GAP);
    if (track->dwell_count) {
        last_dwell(scope, pin)->end = step->sample;
    }
    track->dwells[track->dwell_count++] = (Dwell){.first = step->sample,
                                                  .end = scope->sample_count,
                                                  .high = step->levels & pin,
                                                  .has_edge = has_edge,
                                                  .judged = has_edge && is_heard(scope, step, pin)};
}

static bool make_room(Scope *scope) {
    size_t counts[PIN_BITS] = {0};
    for (const Step *step = scope->steps; step < scope->steps + scope->step_count; step++) {
        for (Pins pins = changed_pins(scope, step); pins; pins &= pins - 1) {
            counts[lowest_bit(pins)]++;
        }
    }
    for (uint32_t bit = 0; bit < PIN_BITS; bit++) {
        scope->tracks[bit].dwells = calloc(counts[bit] + 1, sizeof(Dwell));
        if (!scope->tracks[bit].dwells) {
            return false;
        }
    }
    return true;
}

bool scope_cut_dwells(Scope *scope) {
    if (!make_room(scope)) {
        return false;
    }
    Cutter cutter = {.scope = scope};
    for (const Step *step = scope->steps; step < scope->steps + scope->step_count; step++) {
        if (step > scope->steps) {
            follow_latch(&cutter, step);
        }
        for (Pins pins = changed_pins(scope, step); pins; pins &= pins - 1) {
            begin_dwell(scope, step, pins & -pins);
        }
    }
    return true;
}
