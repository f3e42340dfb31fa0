/* The timers' modes, as seen on OC0A (PD6) and through their flags. */
#include "board.h"

static volatile uint8_t matches;

ISR(TIMER1_COMPA_vect) {
    matches++;
}

/* VALUE is WGM. */
void wave(void) {
    OCR0A = 99;
    DDRD = _BV(PD6);
    TCCR0A = (VALUE & 3) | (VALUE == 1 || VALUE == 3 ? _BV(COM0A1) : _BV(COM0A0));
    TCCR0B = (VALUE & 4) << 1 | 2;
}

void count_matches(void) {
    OCR1A = 1999;
    TIMSK1 = _BV(OCIE1A);
    TCCR1B = _BV(WGM12) | 2;
    sei();
    DELAY_US(20500);
    say(matches);
}

void hold_count(void) {
    TCNT1 = 1000;
    TCCR1B = 1;
    __builtin_avr_delay_cycles(500);
    TCCR1B = 0;
    DELAY_US(100);
    say(TCNT1);
}

void count_presses(void) {
    TCCR0B = 6;
    DELAY_MS(30);
    say(TCNT0);
}

void capture_press(void) {
    TCCR1B = 3;
    loop_until_bit_is_set(TIFR1, ICF1);
    DELAY_MS(1);
    say(ICR1);
}

MAIN
