/* The SPI and a USART in its SPI mode, used well and badly. */
#include "board.h"

static volatile uint8_t interrupts;

ISR(SPI_STC_vect) {
    interrupts++;
}

static void put_and_wait(uint8_t byte) {
    SPDR = byte;
    DELAY_US(5);
}

static uint8_t flags(void) {
    return SPSR & (_BV(SPIF) | _BV(WCOL));
}

void clear_spif(void) {
    draw_stripes();
    (void)SPDR;
    put_and_wait(0xE3);
    (void)SPDR; /* SPSR has not been read, so this clears nothing */
    say(flags());
    (void)SPDR;
    say(flags());
}

void trust_stale_spif(void) {
    draw_stripes();
    put_and_wait(0xE3);
    put(0xE3);
    put(0xA7);
    say(flags());
}

void enable_interrupt_late(void) {
    draw_stripes();
    sei();
    say(interrupts);
    SPCR |= _BV(SPIE);
    DELAY_US(5);
    say(interrupts);
    say(flags());
}

/* Two writes, VALUE + 1 cycles apart, at half the CPU's clock. */
void count_cycles(void) {
    draw_stripes();
    SPSR = _BV(SPI2X);
    SPDR = 0xE3;
    __builtin_avr_delay_cycles(VALUE);
    SPDR = 0xE3;
}

void use_miso_as_port(void) {
    DDRB = MISO;
    draw_stripes();
    DDRB |= MISO;
    PORTB |= MISO;
    PORTB &= (uint8_t)~MISO;
}

void bang_bits_with_spi_on(void) {
    draw_stripes();
    for (uint8_t left = VALUE; left; left--) {
        PINB = SCK;
    }
}

void float_ss(void) {
    draw_stripes();
    DDRB &= (uint8_t)~CS;
    put(0xE3);
}

void pull_ss_up(void) {
    draw_stripes();
    PORTB |= CS;
    DDRB &= (uint8_t)~CS;
    say(SPCR & _BV(MSTR));
    DELAY_MS(20);
    say(SPCR & _BV(MSTR));
}

void power_off_first(void) {
    power_spi_disable();
    SPCR = SPI_MASTER;
    power_spi_enable();
    say(SPCR);
}

void power_off_in_mid_byte(void) {
    draw_stripes();
    SPDR = 0xE3;
    power_spi_disable();
    DELAY_US(50);
    power_spi_enable();
    say(flags());
    say(flags());
}

void sleep_in_mid_byte(void) {
    open_display();
    fill(STRIPES);
    SPDR = DISPLAY_ON;
    sleep_in(VALUE);
}

void set_mode(void) {
    open_display();
    PORTB |= CS;
    SPCR = SPI_MASTER | VALUE;
    PORTB &= (uint8_t)~CS;
    fill(SPCR & _BV(DORD) ? 0xF0 : STRIPES);
    put(SPCR & _BV(DORD) ? 0xF5 : DISPLAY_ON);
}

/* The select ends VALUE + 2 cycles after the write to SPDR, with no look at SPIF. */
void deselect_by_count(void) {
    draw_stripes();
    SPDR = 0xE3;
    __builtin_avr_delay_cycles(VALUE);
    PORTB |= CS;
}

static void queue(uint8_t byte) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = byte;
    UCSR0A = _BV(TXC0);
}

void draw_through_usart(void) {
    PORTB = CS | RES;
    DDRB = RES | DC | CS;
    DDRD = _BV(PD4);
    UCSR0C = _BV(UMSEL01) | _BV(UMSEL00);
    UCSR0B = _BV(TXEN0);
    UBRR0 = 3;
    PORTB &= (uint8_t)~CS;
    for (size_t i = 0; i < sizeof start_up; i++) {
        queue(start_up[i]);
    }
    loop_until_bit_is_set(UCSR0A, TXC0);
    PORTB |= DC;
    for (uint16_t i = 0; i < SCREEN_BYTES; i++) {
        queue(STRIPES);
    }
    loop_until_bit_is_set(UCSR0A, TXC0);
    PORTB &= (uint8_t)~DC;
    queue(DISPLAY_ON);
}

MAIN
