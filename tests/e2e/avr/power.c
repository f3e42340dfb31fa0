/* The clock prescaler, sleep, PRR and the watchdog. */
#include "board.h"

static volatile uint8_t woken_by;
__attribute__((section(".noinit"))) static uint8_t starts;

enum { BY_TIMER_0 = 1, BY_TIMER_2, BY_WATCHDOG };

static void note(uint8_t cause) {
    if (!woken_by) {
        woken_by = cause;
    }
}

ISR(TIMER0_OVF_vect) {
    note(BY_TIMER_0);
}

ISR(TIMER2_OVF_vect) {
    note(BY_TIMER_2);
}

ISR(WDT_vect) {
    note(BY_WATCHDOG);
}

void divide_clock(void) {
    clock_prescale_set(VALUE);
    start_stopwatch();
    __builtin_avr_delay_cycles(98);
    stop_stopwatch();
    clock_prescale_set(clock_div_2);
}

void divide_clock_too_late(void) {
    CLKPR = _BV(CLKPCE);
    __builtin_avr_delay_cycles(5);
    CLKPR = 3;
    say(CLKPR);
}

/* Timer 0 overflows after 1 ms, timer 2 after 7.8 ms on its crystal, and the watchdog after 16 ms. */
void race_to_wake(void) {
    ASSR = _BV(AS2);
    TCCR2B = 1;
    TIMSK2 = _BV(TOIE2);
    TCCR0B = 3;
    TIMSK0 = _BV(TOIE0);
    wake_by_watchdog(0);
    start_stopwatch();
    sleep_in(VALUE);
    stop_stopwatch();
    say(woken_by);
}

void sleep_without_se(void) {
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sleep_cpu();
}

void wake_with_interrupts_off(void) {
    TCCR0B = 3;
    TIMSK0 = _BV(TOIE0);
    sleep_in(SLEEP_MODE_IDLE);
    say(woken_by);
}

/* Timer 1 counts 16 ticks a millisecond. */
void stop_timer(void) {
    TCCR1B = 5;
    DELAY_MS(2);
    power_timer1_disable();
    DELAY_MS(10);
    power_timer1_enable();
    wake_by_watchdog(0);
    sleep_in(SLEEP_MODE_PWR_DOWN);
    DELAY_MS(2);
    say(TCNT1);
}

void time_watchdog_on_slow_clock(void) {
    start_stopwatch();
    wake_by_watchdog(_BV(WDP0));
    DELAY_MS(5);
    clock_prescale_set(clock_div_4);
    sleep_in(SLEEP_MODE_IDLE);
    stop_stopwatch();
}

void sleep_for_ever_in_steps(void) {
    draw_stripes();
    wake_by_watchdog(_BV(WDP3) | _BV(WDP0));
    for (uint16_t wakes = 1;; wakes++) {
        sleep_in(SLEEP_MODE_PWR_DOWN);
        say(wakes);
    }
}

void reset_once_in_mid_picture(void) {
    const uint8_t causes = MCUSR;
    MCUSR = 0;
    set_watchdog(0);
    say(causes);
    say(SPCR | DDRB);
    start_stopwatch();
    DELAY_US(10);
    stop_stopwatch();
    if (!(causes & _BV(WDRF))) {
        set_watchdog(_BV(WDE));
        open_display();
        for (;;) {
            fill(0xFF);
        }
    }
}

/* WDRF is never cleared, so the watchdog cannot be turned off. */
void forget_wdrf(void) {
    say(++starts);
    set_watchdog(0);
    draw_stripes();
    if (starts == 1) {
        set_watchdog(_BV(WDE) | _BV(WDP0));
    }
}

void feed_watchdog(void) {
    set_watchdog(_BV(WDE));
    draw_stripes();
    for (;;) {
        DELAY_MS(10);
        __asm__ volatile("wdr");
    }
}

void interrupt_then_reset(void) {
    say(MCUSR & _BV(WDRF));
    if (!(MCUSR & _BV(WDRF))) {
        WDTCSR = _BV(WDIE) | _BV(WDE);
        sei();
        DELAY_MS(20);
        say(woken_by);
        DELAY_MS(20);
    }
    MCUSR = 0;
    set_watchdog(0);
}

void enable_interrupt_without_handler(void) {
    draw_stripes();
    PORTB |= CS;
    TCCR1B = 1;
    TIMSK1 = _BV(TOIE1);
    sei();
    for (;;) {
    }
}

MAIN
