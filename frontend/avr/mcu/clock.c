/* Cycles and time, the clock prescaler, and the clocks of the peripherals. Cycles are counted on during sleep. */
#include "frontend/avr/mcu/parts.h"

#include <math.h>

enum { CLKPR_ENABLE = 0x80, CLKPR_SHIFT = 0x0F, LARGEST_SHIFT = 8, FUSED_SHIFT = 3, TIMED_SEQUENCE_CYCLES = 4 };

/* No AVR is specified beyond 20 MHz, so a clock above an eighth of that is not a divided one. */
#define FASTEST_DIVIDED_CLOCK 2.5e6

/* A double would lose picoseconds after some hours. */
Time clock_time(const Mcu *mcu, Cycle cycle) {
    const long double elapsed = (long double)(int64_t)(cycle - mcu->epoch_cycle) * (long double)mcu->cycle_length;
    return mcu->epoch_time + (Time)(elapsed + 0.5L);
}

Cycle clock_cycle(const Mcu *mcu, Time time) {
    const long double elapsed = (long double)(MIN(time, TIME_LIMIT) - mcu->epoch_time) - 0.5L;
    return elapsed > 0 ? mcu->epoch_cycle + (Cycle)(elapsed / (long double)mcu->cycle_length) + 1 : mcu->epoch_cycle;
}

Time mcu_time(const Mcu *mcu) {
    return clock_time(mcu, mcu->avr->cycle);
}

Time mcu_longest_cycle(const Mcu *mcu) {
    return mcu->longest_cycle;
}

void clock_reach(Mcu *mcu, Cycle cycle) {
    if (cycle > mcu->now) {
        ports_settle(mcu);
        mcu->now = cycle;
    }
}

static void set_prescaler(Mcu *mcu, uint8_t shift) {
    const double hertz = ldexp(mcu->source_hertz, -shift);
    mcu->epoch_time = clock_time(mcu, mcu->now);
    mcu->epoch_cycle = mcu->now;
    mcu->cycle_length = (double)SECOND / hertz;
    mcu->longest_cycle = MAX(mcu->longest_cycle, (Time)mcu->cycle_length);
    mcu->stop = clock_cycle(mcu, mcu->stop_time);
    mcu->avr->frequency = (uint32_t)MAX(hertz, 1 << 16); /* simavr's ADC divides by a fraction of it */
    if (mcu->family->clock_prescaler) {
        mcu->avr->data[mcu->family->clock_prescaler] = shift;
    }
}

/* A new division is taken only within four cycles of a write of the enable bit alone. */
static void write_prescaler(void *owner, uint8_t written, uint8_t before) {
    Mcu *mcu = owner;
    if (written == CLKPR_ENABLE) {
        mcu->prescaler_open_until = mcu->now + TIMED_SEQUENCE_CYCLES;
        return;
    }
    if (written & CLKPR_ENABLE || mcu->now > mcu->prescaler_open_until) {
        return;
    }
    mcu->prescaler_open_until = 0;
    const uint8_t shift = MIN(written & CLKPR_SHIFT, LARGEST_SHIFT);
    if (shift == 0 && before == 0 && !mcu->knows_fuses && mcu->source_hertz <= FASTEST_DIVIDED_CLOCK) {
        mcu_report_gap(mcu, "CLKPR to undo the CKDIV8 fuse (give --freq the undivided clock)");
    }
    set_prescaler(mcu, shift);
    for (uint32_t i = 0; i < mcu->unit_count; i++) {
        if (mcu->units[i]->reclock) {
            mcu->units[i]->reclock(mcu->units[i]->owner);
        }
    }
}

static avr_cycle_count_t ring(avr_t *avr, avr_cycle_count_t when, void *context) {
    Unit *unit = context;
    clock_reach(unit->mcu, when);
    unit->is_set = false;
    unit->ring(unit->owner);
    return 0;
}

/* simavr adds the delay to its own cycle without a sign, so an alarm may lie just behind the CPU. */
static void arm(Unit *unit) {
    avr_t *avr = unit->mcu->avr;
    avr_cycle_timer_register(avr, unit->due + unit->lost - avr->cycle, ring, unit);
}

Cycle unit_now(const Unit *unit) {
    return (unit->is_stopped ? unit->stopped_at : unit->mcu->now) - unit->lost;
}

void unit_set_alarm(Unit *unit, Cycle delay) {
    unit->due = unit_now(unit) + delay;
    unit->is_set = true;
    if (!unit->is_stopped) {
        arm(unit);
    }
}

void unit_cancel_alarm(Unit *unit) {
    unit->is_set = false;
    avr_cycle_timer_cancel(unit->mcu->avr, ring, unit);
}

static void stop_unit(Unit *unit, const char *cause) {
    unit->is_stopped = true;
    unit->stopped_at = unit->mcu->now;
    avr_cycle_timer_cancel(unit->mcu->avr, ring, unit);
    if (unit->is_set && unit->carries_data) {
        mcu_report(unit->mcu, FINDING_PERIPHERAL_STOPPED, SEVERITY_WARNING, "%s stopped the %s within a transfer",
                   cause, unit->name);
    }
}

static void start_unit(Unit *unit) {
    unit->is_stopped = false;
    unit->lost += unit->mcu->now - unit->stopped_at;
    if (unit->is_set) {
        arm(unit);
    }
}

void clock_gate(Mcu *mcu) {
    for (uint32_t i = 0; i < mcu->unit_count; i++) {
        Unit *unit = mcu->units[i];
        const bool is_off = bits_get(mcu, unit->power_off);
        const bool has_clock = !is_off && mcu->depth <= unit->runs_to;
        if (has_clock && unit->is_stopped) {
            start_unit(unit);
        } else if (!has_clock && !unit->is_stopped) {
            stop_unit(unit, is_off ? "PRR" : "a sleep deeper than idle");
        }
    }
}

static void write_power(void *owner, uint8_t written, uint8_t before) {
    clock_gate(owner);
}

void unit_add(Mcu *mcu, Unit *unit) {
    unit->mcu = mcu;
    mcu->units[mcu->unit_count++] = unit;
    if (unit->power_off.reg) {
        register_take(mcu, unit->power_off.reg, write_power, mcu);
    }
}

void clock_reset(Mcu *mcu) {
    const bool is_divided = mcu->family->divide_fuse & ~mcu->fuses[AVR_FUSE_LOW];
    set_prescaler(mcu, is_divided ? FUSED_SHIFT : 0);
    mcu->prescaler_open_until = 0;
    for (uint32_t i = 0; i < mcu->unit_count; i++) {
        Unit *unit = mcu->units[i];
        unit->is_set = unit->is_stopped = false;
        unit->lost = 0;
    }
}

void clock_attach(Mcu *mcu) {
    if (mcu->family->clock_prescaler) {
        register_take(mcu, mcu->family->clock_prescaler, write_prescaler, mcu)->read_only = 0xFF;
    }
}
