/* Ports, interrupts from pins, the serial port, and what is not simulated. */
#include "board.h"

static volatile uint8_t int0_count, change_count;

ISR(INT0_vect) {
    int0_count++;
    if ((EICRA & 3) == 0) {
        EIMSK = 0;
    }
}

ISR(PCINT2_vect) {
    change_count++;
}

static void say_port(const volatile uint8_t *port) {
    say(*port & 0x3C);
}

void toggle_one_bit(void) {
    DDRB = DDRC = DDRD = 0x3C;
    PORTB = PORTC = PORTD = 0x14;
    PINB |= 0x08;
    PINC |= 0x04;
    PIND &= (uint8_t)~0x04; /* a CBI, which writes no 1 */
    say_port(&PORTB);
    say_port(&PORTC);
    say_port(&PORTD);
    PINC = 0x30;
    say_port(&PORTC);
}

void clear_one_flag(void) {
    TCCR0B = 1;
    DELAY_US(50);
    TCCR0B = 0;
    say(TIFR0);
    TIFR0 |= _BV(OCF0A); /* an SBI */
    say(TIFR0);
    TIFR0 = _BV(TOV0);
    say(TIFR0);
}

void read_own_output(void) {
    DDRC = 1;
    PORTC = 1;
    const uint8_t at_once = PINC;
    const uint8_t later = PINC;
    say(at_once);
    say(later);
}

void count_edges(void) {
    EICRA = VALUE;
    EIMSK = _BV(INT0);
    PCMSK2 = _BV(PD2);
    PCICR = _BV(PCIE2);
    sei();
    DELAY_MS(15);
    say(int0_count);
    DELAY_MS(15);
    say(int0_count);
    say(change_count);
}

void wake_by_int0(void) {
    EICRA = VALUE;
    EIMSK = _BV(INT0);
    sei();
    sleep_in(SLEEP_MODE_PWR_DOWN);
}

void wake_by_pin_change(void) {
    PCMSK2 = _BV(PD2);
    PCICR = _BV(PCIE2);
    sei();
    sleep_in(SLEEP_MODE_PWR_DOWN);
}

void time_press(void) {
    const uint8_t rest = PIND & _BV(PD2);
    while ((PIND & _BV(PD2)) == rest) {
    }
    start_stopwatch();
    while ((PIND & _BV(PD2)) != rest) {
    }
    stop_stopwatch();
    say(rest);
}

/* The test wires DC or RES to one of the USART's pins. */
void use_serial_pins_as_port(void) {
    DDRD = PORTD = _BV(PD0) | _BV(PD1);
    UCSR0B = VALUE;
    draw_stripes();
    PORTD = 0;
}

/* The test wires VDD to PC0, which stays high, or to PC1, which falls after the picture. */
void switch_supply(void) {
    PORTC = DDRC = _BV(PC0) | _BV(PC1);
    DELAY_MS(1);
    start_stopwatch();
    DELAY_US(10);
    stop_stopwatch();
    draw_stripes();
    DELAY_MS(1);
    PORTC = _BV(PC0);
}

void print_text(void) {
    for (const char *letter = "caf\xC3\xA9\r\n\x1B[2J\tend"; *letter; letter++) {
        say_byte(*letter);
    }
}

void time_serial_frames(void) {
    UBRR0 = 103;
    UCSR0C = _BV(UPM01) | _BV(USBS0) | _BV(UCSZ01); /* seven bits, parity and two stop bits */
    UCSR0B = _BV(TXEN0);
    start_stopwatch();
    UDR0 = '1' | 0x80;
    UDR0 = '2';
    UDR0 = '3'; /* the buffer is full */
    loop_until_bit_is_set(UCSR0A, TXC0);
    stop_stopwatch();
}

void wait_for_serial_input(void) {
    draw_stripes();
    UCSR0B = _BV(RXEN0);
    loop_until_bit_is_set(UCSR0A, RXC0);
}

void use_what_is_missing(void) {
    ADCSRA = _BV(ADEN) | _BV(ADSC) | 7;
    loop_until_bit_is_clear(ADCSRA, ADSC);
    say(ADC);
    ACSR = _BV(ACIE);
    MCUCR = _BV(IVSEL);
    UCSR0C = _BV(UMSEL00);
    OSCCAL = 0x70;
}

MAIN
