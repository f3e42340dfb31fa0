/* What the test firmware shares: a serial log, a stopwatch, and an SSD1306 on the SPI of an ATmega328P at 16 MHz.
 * Each file holds several scenarios, and -DSCENARIO=name chooses the one that main() calls. */
#ifndef TESTS_E2E_AVR_BOARD_H
#define TESTS_E2E_AVR_BOARD_H

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <avr/power.h>
#include <avr/sleep.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#define F_CPU 16000000UL
#define DELAY_US(n) __builtin_avr_delay_cycles(F_CPU / 1000000 * (n))
#define DELAY_MS(n) __builtin_avr_delay_cycles(F_CPU / 1000 * (n))

#ifndef SCENARIO
#define SCENARIO draw_stripes
#endif
#ifndef VALUE /* a scenario's parameter */
#define VALUE 0
#endif

enum { RES = _BV(PB0), DC = _BV(PB1), CS = _BV(PB2), MOSI = _BV(PB3), MISO = _BV(PB4), SCK = _BV(PB5) };
enum { SPI_MASTER = _BV(SPE) | _BV(MSTR), STRIPES = 0x0F, SCREEN_BYTES = 1024, DISPLAY_ON = 0xAF };

static const uint8_t start_up[] = {0x8D, 0x14, 0xA1, 0xC8, 0x20, 0x00};

static inline void say_byte(uint8_t byte) {
    UCSR0B |= _BV(TXEN0);
    UCSR0A = _BV(TXC0);
    UDR0 = byte;
    loop_until_bit_is_set(UCSR0A, TXC0);
}

static inline void say(uint16_t number) {
    char digits[6];
    for (const char *digit = utoa(number, digits, 10); *digit; digit++) {
        say_byte(*digit);
    }
    say_byte('\n');
}

/* The report gives the length of the reset pulse, so that pin times whatever lies between these two. */
__attribute__((always_inline)) static inline void start_stopwatch(void) {
    PORTB = CS | RES;
    DDRB = CS | RES;
    PORTB &= (uint8_t)~RES;
}

__attribute__((always_inline)) static inline void stop_stopwatch(void) {
    PORTB |= RES;
}

static inline void put(uint8_t byte) {
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
}

static inline void open_display(void) {
    PORTB = CS | RES;
    DDRB = RES | DC | CS | MOSI | SCK;
    SPCR = SPI_MASTER;
    DELAY_US(10);
    PORTB &= (uint8_t)~CS;
    for (size_t i = 0; i < sizeof start_up; i++) {
        put(start_up[i]);
    }
}

static inline void fill(uint8_t byte) {
    PORTB |= DC;
    for (uint16_t i = 0; i < SCREEN_BYTES; i++) {
        put(byte);
    }
    PORTB &= (uint8_t)~DC;
}

static inline void draw_stripes(void) {
    open_display();
    fill(STRIPES);
    put(DISPLAY_ON);
}

static inline void sleep_in(uint8_t mode) {
    set_sleep_mode(mode);
    sleep_mode();
}

static inline void set_watchdog(uint8_t bits) {
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = bits;
}

static inline void wake_by_watchdog(uint8_t period) {
    set_watchdog(_BV(WDIE) | period);
    sei();
}

/* A run with no traffic fails, so every scenario ends by drawing, unless it has drawn. */
#define MAIN                                                                                                           \
    int main(void) {                                                                                                   \
        SCENARIO();                                                                                                    \
        if (!(DDRB & DC)) {                                                                                            \
            draw_stripes();                                                                                            \
        }                                                                                                              \
    }

#endif
