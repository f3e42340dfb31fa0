/* The timers: a counter's registers, clock and pins. An alarm is set for each tick that does more than count. */
#include "frontend/avr/mcu/counter.h"
#include "frontend/avr/mcu/parts.h"

#include <avr_timer.h>
#include <math.h>

#define WATCH_CRYSTAL_HERTZ 32768.0

typedef struct Timer Timer;

typedef struct {
    Timer *timer;
    uint32_t index;
    PortPin pin;
} Channel;

struct Timer {
    Unit unit;
    const avr_timer_t *registers;
    Counter counter;
    Channel channels[COMPARE_UNITS];
    PortPin clock_pin, capture_pin;
    double period;    /* cycles a tick; 0 while it is stopped or counts a pin */
    double next_tick; /* in the unit's cycles */
};

static uint8_t clock_select(const Timer *timer) {
    return bits_gather(timer->unit.mcu, timer->registers->cs, COUNT_OF(timer->registers->cs));
}

static bool counts_pin(const Timer *timer) {
    const uint8_t select = clock_select(timer);
    const uint8_t shift = timer->registers->cs_div[select];
    return select > 1 && (shift == 0 || shift == AVR_TIMER_EXTCLK_CHOOSE);
}

static bool is_asynchronous(const Timer *timer) {
    return bits_get(timer->unit.mcu, timer->registers->as2);
}

static double tick_period(const Timer *timer) {
    if (clock_select(timer) == 0 || counts_pin(timer)) {
        return 0;
    }
    const double crystal_cycles = (double)SECOND / WATCH_CRYSTAL_HERTZ / timer->unit.mcu->cycle_length;
    return ldexp(is_asynchronous(timer) ? crystal_cycles : 1, timer->registers->cs_div[clock_select(timer)]);
}

static void drive_pins(const Timer *timer) {
    for (const Channel *channel = timer->channels; channel < timer->channels + COMPARE_UNITS; channel++) {
        const PinUse level = use_level(timer->counter.compares[channel->index].output);
        const bool drives = counter_drives_pin(&timer->counter, channel->index);
        pin_claim(timer->unit.mcu, CLAIM_TIMER, channel->pin, drives ? level : USE_NONE);
    }
}

static void tick(Timer *timer) {
    Mcu *mcu = timer->unit.mcu;
    const uint32_t raised = counter_tick(&timer->counter);
    bool has_output = false;
    if (raised & RAISES_OVERFLOW) {
        bits_put(mcu, timer->registers->overflow.raised, true);
    }
    if (raised & RAISES_CAPTURE) {
        bits_put(mcu, timer->registers->icr.raised, true);
    }
    for (uint32_t i = 0; i < COMPARE_UNITS; i++) {
        if (raised & (uint32_t)RAISES_COMPARE << i) {
            bits_put(mcu, timer->registers->comp[i].interrupt.raised, true);
        }
        has_output |= timer->counter.compares[i].mode != OUTPUT_OFF;
    }
    if (has_output) {
        drive_pins(timer);
    }
}

/* Counts up to the present. */
static void catch_up(Timer *timer) {
    const double now = (double)unit_now(&timer->unit);
    while (timer->period > 0 && timer->next_tick <= now) {
        const double due = floor((now - timer->next_tick) / timer->period) + 1;
        const uint32_t quiet = (uint32_t)fmin(due, counter_quiet_ticks(&timer->counter));
        if (quiet) {
            counter_skip(&timer->counter, quiet);
        } else {
            tick(timer);
        }
        timer->next_tick += MAX(quiet, 1) * timer->period;
    }
}

static void schedule(Timer *timer) {
    if (timer->period == 0) {
        unit_cancel_alarm(&timer->unit);
        return;
    }
    const double due = ceil(timer->next_tick + counter_quiet_ticks(&timer->counter) * timer->period);
    unit_set_alarm(&timer->unit, (Cycle)fmax(due - (double)unit_now(&timer->unit), 1));
}

static void ring(void *owner) {
    catch_up(owner);
    schedule(owner);
}

/* Only a timer that can run from the watch crystal has a clock in power-save; the early chips need that crystal. */
static Depth deepest_sleep(const Timer *timer) {
    const bool runs_on = timer->registers->as2.reg && (is_asynchronous(timer) || !timer->unit.mcu->family->is_early);
    return runs_on ? SLEEP_POWER_SAVE : SLEEP_IDLE;
}

/* The prescaler runs all the time, so the first tick comes at its next multiple. */
static void write_control(void *owner, uint8_t written, uint8_t before) {
    Timer *timer = owner;
    Mcu *mcu = timer->unit.mcu;
    catch_up(timer);
    const double period = tick_period(timer);
    if (period != timer->period && period > 0) {
        timer->next_tick = (floor((double)unit_now(&timer->unit) / period) + 1) * period;
    }
    timer->period = period;
    timer->unit.runs_to = deepest_sleep(timer);
    counter_set_mode(&timer->counter, bits_gather(mcu, timer->registers->wgm, COUNT_OF(timer->registers->wgm)));
    for (uint32_t i = 0; i < COMPARE_UNITS; i++) {
        timer->counter.compares[i].mode = (OutputMode)bits_get(mcu, timer->registers->comp[i].com);
        if (mcu->family->lacks_timer_pins && counter_drives_pin(&timer->counter, i)) {
            mcu_report_gap(mcu, "a timer's output pin");
        }
    }
    if (counts_pin(timer) && !timer->clock_pin.port) {
        mcu_report_gap(mcu, "a timer's clock pin");
    }
    drive_pins(timer);
    schedule(timer);
}

static void reclock(void *owner) {
    Timer *timer = owner;
    catch_up(timer);
    if (timer->period > 0) {
        const double now = (double)unit_now(&timer->unit);
        const double period = tick_period(timer);
        timer->next_tick = now + (timer->next_tick - now) * period / timer->period;
        timer->period = period;
        schedule(timer);
    }
}

/* The high byte of a pair is written first, and takes effect with the low one. */
static uint16_t pair(const Timer *timer, uint16_t high_address, uint8_t low) {
    return high_address ? (uint16_t)(timer->unit.mcu->avr->data[high_address] << 8 | low) : low;
}

static uint8_t split(const Timer *timer, uint16_t high_address, uint16_t value) {
    if (high_address) {
        timer->unit.mcu->avr->data[high_address] = (uint8_t)(value >> 8);
    }
    return (uint8_t)value;
}

static void write_count(void *owner, uint8_t written, uint8_t before) {
    Timer *timer = owner;
    catch_up(timer);
    timer->counter.count = pair(timer, timer->registers->r_tcnth, written);
    timer->counter.skips_match = true;
    schedule(timer);
}

static uint8_t read_count(void *owner) {
    Timer *timer = owner;
    catch_up(timer);
    return split(timer, timer->registers->r_tcnth, timer->counter.count);
}

static void write_capture(void *owner, uint8_t written, uint8_t before) {
    Timer *timer = owner;
    catch_up(timer);
    timer->counter.capture = pair(timer, timer->registers->r_icrh, written);
    schedule(timer);
}

static uint8_t read_capture(void *owner) {
    const Timer *timer = owner;
    return split(timer, timer->registers->r_icrh, timer->counter.capture);
}

static void write_compare(void *owner, uint8_t written, uint8_t before) {
    const Channel *channel = owner;
    Timer *timer = channel->timer;
    catch_up(timer);
    counter_set_compare(&timer->counter, channel->index,
                        pair(timer, timer->registers->comp[channel->index].r_ocrh, written));
    schedule(timer);
}

static bool has_edge(const Timer *timer, PortPin pin, char port, uint8_t pins, bool rising) {
    return pin.port == port && pins & pin_mask(pin) && pin_level(timer->unit.mcu, pin) == rising;
}

static void pins_changed(void *owner, char port, uint8_t pins) {
    Timer *timer = owner;
    Mcu *mcu = timer->unit.mcu;
    if (timer->unit.is_stopped) {
        return;
    }
    if (has_edge(timer, timer->clock_pin, port, pins, clock_select(timer) & 1) && counts_pin(timer)) {
        tick(timer);
    }
    if (has_edge(timer, timer->capture_pin, port, pins, bits_get(mcu, timer->registers->ices)) &&
        timer->counter.mode.top_source != TOP_CAPTURE) {
        catch_up(timer);
        timer->counter.capture = timer->counter.count;
        bits_put(mcu, timer->registers->icr.raised, true);
    }
}

static void reset(void *owner) {
    Timer *timer = owner;
    timer->counter = (Counter){.largest = timer->registers->r_tcnth ? UINT16_MAX : UINT8_MAX};
    timer->period = 0;
    counter_set_mode(&timer->counter, 0);
}

static void take_register(Timer *timer, uint32_t address, WriteHandler write, void *owner) {
    if (address) {
        register_take(timer->unit.mcu, (uint16_t)address, write, owner)->unit = &timer->unit;
    }
}

static void take_registers(Timer *timer) {
    Mcu *mcu = timer->unit.mcu;
    const avr_timer_t *registers = timer->registers;
    for (size_t i = 0; i < COUNT_OF(registers->wgm); i++) {
        take_register(timer, registers->wgm[i].reg, write_control, timer);
        take_register(timer, registers->cs[i].reg, write_control, timer);
    }
    for (uint32_t i = 0; i < COMPARE_UNITS; i++) {
        take_register(timer, registers->comp[i].com.reg, write_control, timer);
        take_register(timer, registers->comp[i].r_ocr, write_compare, &timer->channels[i]);
    }
    take_register(timer, registers->as2.reg, write_control, timer);
    take_register(timer, registers->r_tcnt, write_count, timer);
    register_take_reads(mcu, registers->r_tcnt, read_count);
    if (registers->r_icr) {
        take_register(timer, registers->r_icr, write_capture, timer);
        register_take_reads(mcu, registers->r_icr, read_capture);
    }
    register_take(mcu, (uint16_t)registers->overflow.raised.reg, NULL, NULL);
}

static PortPin find_pin(const Mcu *mcu, Bits bit) {
    return mcu->family->lacks_timer_pins ? (PortPin){.port = 0} : pin_of_bit(mcu, bit);
}

static void attach(Mcu *mcu, Timer *timer, const avr_timer_t *registers) {
    const Depth wakes_from = registers->as2.reg ? SLEEP_POWER_SAVE : SLEEP_IDLE;
    *timer = (Timer){
        .unit = {.owner = timer,
                 .ring = ring,
                 .reset = reset,
                 .reclock = reclock,
                 .power_off = mcu->family->power->timers[registers->name - '0'],
                 .runs_to = SLEEP_IDLE},
        .registers = registers,
        .clock_pin = find_pin(mcu, registers->ext_clock_pin),
        .capture_pin = find_pin(mcu, registers->icp),
    };
    APPEND(timer->unit.name, "timer %c", registers->name);
    unit_add(mcu, &timer->unit);
    interrupt_source(mcu, &registers->overflow)->wakes_from = wakes_from;
    for (uint32_t i = 0; i < COMPARE_UNITS; i++) {
        timer->channels[i] = (Channel){.timer = timer, .index = i, .pin = find_pin(mcu, registers->comp[i].com_pin)};
        interrupt_source(mcu, &registers->comp[i].interrupt)->wakes_from = wakes_from;
    }
    take_registers(timer);
    PinWatcher *watcher = pins_watch(mcu, pins_changed, timer);
    watcher_add(watcher, timer->clock_pin);
    watcher_add(watcher, timer->capture_pin);
}

void timers_attach(Mcu *mcu) {
    const Bits resets = mcu->family->prescaler_resets;
    mcu->registers[resets.reg].read_only |= bits_mask(resets);
    for (const avr_timer_t *registers = NULL; (registers = next_peripheral(mcu->avr, "timer", registers));) {
        Timer *timer = mcu_new_part(mcu, sizeof *timer);
        if (timer) {
            attach(mcu, timer, registers);
        }
    }
}
