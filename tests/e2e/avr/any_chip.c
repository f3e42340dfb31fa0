/* For every AVR: sleeps until timer 0 has overflowed, then clocks a picture into an SSD1306 by hand. A VALUE
 * other than 0 turns on the USI or USB.
 * Wiring: SCLK=PB0 SDIN=PB1 DC=PB2 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stddef.h>
#include <stdint.h>

#ifndef TIMSK0
#define TIMSK0 TIMSK
#endif
#ifndef TCCR0B
#define TCCR0B TCCR0
#endif

#ifndef VALUE
#define VALUE 0
#endif

enum { SCLK = 1, SDIN = 2, DC = 4 };

static volatile uint8_t has_woken;

ISR(BADISR_vect) {
    has_woken = 1;
    TCCR0B = 0;
}

static void put(uint8_t dc, uint8_t byte) {
    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        PORTB = dc | (byte & bit ? SDIN : 0);
        PORTB |= SCLK;
        PORTB &= (uint8_t)~SCLK;
    }
}

int main(void) {
    static const uint8_t start_up[] = {0x8D, 0x14, 0xA1, 0xC8, 0x20, 0x00};
    DDRB = SCLK | SDIN | DC;
#ifdef USICR
    USICR = VALUE;
#endif
#ifdef UENUM
    UENUM = VALUE;
    UECONX = 0;
    USBCON = VALUE ? _BV(USBE) : 0;
#endif
    TCCR0B = 2;
    TIMSK0 = _BV(TOIE0);
    sei();
    sleep_mode();
    const uint8_t stripes = has_woken ? 0x0F : 0;
    for (size_t i = 0; i < sizeof start_up; i++) {
        put(0, start_up[i]);
    }
    for (uint16_t i = 0; i < 1024; i++) {
        put(DC, stripes);
    }
    put(0, 0xAF);
}
