#include "frontend/avr/mcu/counter.h"

#include "emu/base/units.h"

/* The reserved modes count as the normal one. */
static const WaveMode narrow_modes[8] = {
    {WAVE_PLAIN, TOP_FIXED, 0xFF},    {WAVE_PHASE_CORRECT, TOP_FIXED, 0xFF}, {WAVE_PLAIN, TOP_COMPARE_A, 0},
    {WAVE_FAST_PWM, TOP_FIXED, 0xFF}, {WAVE_PLAIN, TOP_FIXED, 0xFF},         {WAVE_PHASE_CORRECT, TOP_COMPARE_A, 0},
    {WAVE_PLAIN, TOP_FIXED, 0xFF},    {WAVE_FAST_PWM, TOP_COMPARE_A, 0},
};

static const WaveMode wide_modes[16] = {
    {WAVE_PLAIN, TOP_FIXED, 0xFFFF},
    {WAVE_PHASE_CORRECT, TOP_FIXED, 0xFF},
    {WAVE_PHASE_CORRECT, TOP_FIXED, 0x1FF},
    {WAVE_PHASE_CORRECT, TOP_FIXED, 0x3FF},
    {WAVE_PLAIN, TOP_COMPARE_A, 0},
    {WAVE_FAST_PWM, TOP_FIXED, 0xFF},
    {WAVE_FAST_PWM, TOP_FIXED, 0x1FF},
    {WAVE_FAST_PWM, TOP_FIXED, 0x3FF},
    {WAVE_FREQUENCY_CORRECT, TOP_CAPTURE, 0},
    {WAVE_FREQUENCY_CORRECT, TOP_COMPARE_A, 0},
    {WAVE_PHASE_CORRECT, TOP_CAPTURE, 0},
    {WAVE_PHASE_CORRECT, TOP_COMPARE_A, 0},
    {WAVE_PLAIN, TOP_CAPTURE, 0},
    {WAVE_PLAIN, TOP_FIXED, 0xFFFF},
    {WAVE_FAST_PWM, TOP_CAPTURE, 0},
    {WAVE_FAST_PWM, TOP_COMPARE_A, 0},
};

static bool has_two_slopes(const Counter *counter) {
    return counter->mode.wave >= WAVE_PHASE_CORRECT;
}

static void load_buffers(Counter *counter) {
    for (Compare *compare = counter->compares; compare < counter->compares + COMPARE_UNITS; compare++) {
        compare->value = compare->buffer;
    }
}

void counter_set_mode(Counter *counter, uint8_t bits) {
    const bool is_wide = counter->largest > UINT8_MAX;
    counter->mode = is_wide ? wide_modes[bits % COUNT_OF(wide_modes)] : narrow_modes[bits % COUNT_OF(narrow_modes)];
    counter->counts_down &= has_two_slopes(counter);
    if (counter->mode.wave == WAVE_PLAIN) {
        load_buffers(counter);
    }
}

/* The PWM modes take a new value only at the top or the bottom. */
void counter_set_compare(Counter *counter, uint32_t unit, uint16_t value) {
    counter->compares[unit].buffer = value;
    if (counter->mode.wave == WAVE_PLAIN) {
        counter->compares[unit].value = value;
    }
}

bool counter_drives_pin(const Counter *counter, uint32_t unit) {
    const OutputMode mode = counter->compares[unit].mode;
    const bool may_toggle = counter->mode.wave == WAVE_PLAIN || (unit == 0 && counter->mode.top_source != TOP_FIXED);
    return mode != OUTPUT_OFF && (mode != OUTPUT_TOGGLES || may_toggle);
}

static uint16_t top_of(const Counter *counter) {
    switch (counter->mode.top_source) {
    case TOP_COMPARE_A:
        return counter->compares[0].value;
    case TOP_CAPTURE:
        return counter->capture;
    default:
        return counter->mode.top;
    }
}

static uint32_t distance_to(const Counter *counter, uint16_t value) {
    const int32_t ahead = counter->counts_down ? counter->count - value : value - counter->count;
    return ahead < 0 ? UINT32_MAX : (uint32_t)ahead;
}

uint32_t counter_quiet_ticks(const Counter *counter) {
    if (counter->skips_match || (has_two_slopes(counter) && counter->count == 0)) {
        return 0;
    }
    uint32_t ticks = distance_to(counter, counter->counts_down ? 1 : counter->largest);
    ticks = MIN(ticks, distance_to(counter, top_of(counter)));
    for (const Compare *compare = counter->compares; compare < counter->compares + COMPARE_UNITS; compare++) {
        ticks = MIN(ticks, distance_to(counter, compare->value));
    }
    return ticks;
}

void counter_skip(Counter *counter, uint32_t ticks) {
    counter->count = (uint16_t)(counter->counts_down ? counter->count - ticks : counter->count + ticks);
}

static uint32_t match(Counter *counter) {
    uint32_t raised = 0;
    for (uint32_t unit = 0; unit < COMPARE_UNITS; unit++) {
        Compare *compare = &counter->compares[unit];
        if (compare->value != counter->count) {
            continue;
        }
        raised |= (uint32_t)RAISES_COMPARE << unit;
        if (compare->mode == OUTPUT_TOGGLES) {
            compare->output = !compare->output;
        } else if (compare->mode != OUTPUT_OFF) {
            compare->output = (compare->mode == OUTPUT_SETS) != counter->counts_down;
        }
    }
    return raised;
}

/* Gives each PWM output the level that it has while the count is below its compare value, or the other. */
static void start_pulse(Compare *compare, bool is_below) {
    if (compare->mode >= OUTPUT_CLEARS) {
        compare->output = (compare->mode == OUTPUT_CLEARS) == is_below;
    }
}

static uint32_t count_one_slope(Counter *counter, bool at_top) {
    const bool is_pwm = counter->mode.wave == WAVE_FAST_PWM;
    const bool at_end = counter->count == counter->largest;
    counter->count = at_top || at_end ? 0 : (uint16_t)(counter->count + 1);
    if (is_pwm && counter->count == 0) {
        load_buffers(counter);
        for (uint32_t unit = 0; unit < COMPARE_UNITS; unit++) {
            start_pulse(&counter->compares[unit], true);
        }
    }
    return at_end || (is_pwm && at_top) ? RAISES_OVERFLOW : 0;
}

static uint32_t count_two_slopes(Counter *counter) {
    if (counter->counts_down) {
        counter->count = (uint16_t)(MAX(counter->count, 1) - 1);
    } else {
        counter->count = (uint16_t)((counter->count + 1) & counter->largest);
    }
    if (counter->count != 0) {
        return 0;
    }
    if (counter->mode.wave == WAVE_FREQUENCY_CORRECT) {
        load_buffers(counter);
    }
    return RAISES_OVERFLOW;
}

static void turn_at_top(Counter *counter) {
    const uint16_t top = counter->count;
    counter->counts_down = true;
    if (counter->mode.wave == WAVE_PHASE_CORRECT) {
        load_buffers(counter);
    }
    for (Compare *compare = counter->compares; compare < counter->compares + COMPARE_UNITS; compare++) {
        start_pulse(compare, compare->value >= top);
    }
}

/* A flag rises as the count leaves the value that matches. */
uint32_t counter_tick(Counter *counter) {
    const bool at_top = counter->count == top_of(counter) && !counter->counts_down;
    uint32_t raised = at_top && counter->mode.top_source == TOP_CAPTURE ? RAISES_CAPTURE : 0;
    if (has_two_slopes(counter) && at_top) {
        turn_at_top(counter);
    } else if (counter->count == 0) {
        counter->counts_down = false;
    }
    if (!counter->skips_match) {
        raised |= match(counter);
    }
    counter->skips_match = false;
    return raised | (has_two_slopes(counter) ? count_two_slopes(counter) : count_one_slope(counter, at_top));
}
