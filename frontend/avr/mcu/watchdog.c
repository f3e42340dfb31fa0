/* The watchdog. It has an oscillator of its own, so neither CLKPR nor sleep changes its period. */
#include "frontend/avr/mcu/parts.h"

#include <avr_watchdog.h>

enum { MCUSR = 0x54, MCUSR_WDRF = 0x08, WDIF = 0x80, WDIE = 0x40, WDP3 = 0x20, WDCE = 0x10, WDE = 0x08, WDP = 0x07 };
enum { LONGEST_SHIFT = 9, TIMED_SEQUENCE_CYCLES = 4 };

#define SHORTEST_PERIOD (16 * MILLISECOND)

typedef struct {
    avr_io_t io; /* first, since simavr hands it back for WDR */
    Unit unit;
    uint16_t address;
    bool is_fused_on;
    Time fed;
    Cycle open_until;
    uint32_t resets;
} Watchdog;

static uint8_t *control(const Watchdog *watchdog) {
    return &watchdog->unit.mcu->avr->data[watchdog->address];
}

static Time present(const Watchdog *watchdog) {
    return clock_time(watchdog->unit.mcu, watchdog->unit.mcu->now);
}

static Time period(const Watchdog *watchdog) {
    const uint8_t bits = *control(watchdog);
    return SHORTEST_PERIOD << MIN((bits & WDP) + (bits & WDP3 ? 8 : 0), LONGEST_SHIFT);
}

static void schedule(void *owner) {
    Watchdog *watchdog = owner;
    Mcu *mcu = watchdog->unit.mcu;
    mcu->watchdog_is_armed = *control(watchdog) & WDE;
    if (*control(watchdog) & (WDE | WDIE)) {
        const Cycle due = clock_cycle(mcu, watchdog->fed + period(watchdog));
        unit_set_alarm(&watchdog->unit, MAX(due, mcu->now + 1) - mcu->now);
    } else {
        unit_cancel_alarm(&watchdog->unit);
    }
}

/* One reset may be meant, since firmware has no other way to ask for one. */
static void time_out(void *owner) {
    Watchdog *watchdog = owner;
    Mcu *mcu = watchdog->unit.mcu;
    const uint8_t bits = *control(watchdog);
    const bool was_ignored = bits & WDIF && bits & WDE;
    if (bits & WDIE && !was_ignored) {
        *control(watchdog) |= WDIF;
        mcu->interrupts_changed = true;
        watchdog->fed += period(watchdog);
        schedule(watchdog);
        return;
    }
    mcu->reset_is_due = true;
    const bool is_first = watchdog->resets++ == 0;
    mcu_report(mcu, FINDING_MCU_RESET, is_first ? SEVERITY_NOTE : SEVERITY_WARNING,
               "the watchdog reset the %s%s, after %s without a WDR", mcu->name, is_first ? "" : " again and again",
               duration_label(period(watchdog)).text);
}

/* With both modes on, the interrupt is the last warning before the reset. */
static void interrupt_entered(void *owner) {
    uint8_t *bits = control(owner);
    if (*bits & WDE) {
        *bits &= (uint8_t)~WDIE;
    }
}

/* Clearing WDE or changing the period takes a timed sequence. WDRF and the WDTON fuse hold WDE set. */
static void write_control(void *owner, uint8_t written, uint8_t before) {
    Watchdog *watchdog = owner;
    const Mcu *mcu = watchdog->unit.mcu;
    const bool is_early = mcu->family->is_early;
    const bool is_open = mcu->now <= watchdog->open_until;
    uint8_t bits = (uint8_t)(*control(watchdog) & (is_early ? WDE | WDP : ~WDCE));
    if (!is_open) {
        const uint8_t locked = is_early ? 0 : WDP3 | WDP;
        bits = (uint8_t)((bits & ~locked) | (before & (locked | WDE)));
    }
    if (!is_early && mcu->avr->data[MCUSR] & MCUSR_WDRF) {
        bits |= WDE;
    }
    if (watchdog->is_fused_on) {
        bits = (uint8_t)((bits | WDE) & ~WDIE);
    }
    *control(watchdog) = bits;
    watchdog->open_until = written & WDCE && written & WDE ? mcu->now + TIMED_SEQUENCE_CYCLES : 0;
    if (!(before & (WDE | WDIE))) {
        watchdog->fed = present(watchdog);
    }
    schedule(watchdog);
}

static int hear_instruction(avr_io_t *io, uint32_t request, void *argument) {
    Watchdog *watchdog = (Watchdog *)io;
    if (request != AVR_IOCTL_WATCHDOG_RESET) {
        return -1;
    }
    clock_reach(watchdog->unit.mcu, io->avr->cycle);
    watchdog->fed = present(watchdog);
    schedule(watchdog);
    return 0;
}

static void reset(void *owner) {
    Watchdog *watchdog = owner;
    const Mcu *mcu = watchdog->unit.mcu;
    const bool stays_on = !mcu->family->is_early && mcu->avr->data[MCUSR] & MCUSR_WDRF;
    *control(watchdog) = stays_on || watchdog->is_fused_on ? WDE : 0;
    watchdog->open_until = 0;
    watchdog->fed = present(watchdog);
    schedule(watchdog);
}

static bool has_wdton(const Mcu *mcu) {
    for (size_t i = 0; i < FUSE_BYTES; i++) {
        if (mcu->family->watchdog_fuse[i] & ~mcu->fuses[i]) {
            return true;
        }
    }
    return false;
}

void watchdog_attach(Mcu *mcu) {
    const avr_watchdog_t *described = next_peripheral(mcu->avr, "watchdog", NULL);
    Watchdog *watchdog = described ? mcu_new_part(mcu, sizeof *watchdog) : NULL;
    if (!watchdog) {
        return;
    }
    *watchdog = (Watchdog){
        .io = {.kind = "own watchdog", .ioctl = hear_instruction},
        .unit = {.owner = watchdog, .ring = time_out, .reset = reset, .reclock = schedule, .runs_to = SLEEP_POWER_DOWN},
        .address = (uint16_t)described->wde.reg,
        .is_fused_on = has_wdton(mcu),
    };
    avr_register_io(mcu->avr, &watchdog->io);
    unit_add(mcu, &watchdog->unit);
    register_take(mcu, watchdog->address, write_control, watchdog);
    Source *source = interrupt_source(mcu, &described->watchdog);
    source->wakes_from = SLEEP_POWER_DOWN;
    source->entered = interrupt_entered;
    source->owner = watchdog;
}
