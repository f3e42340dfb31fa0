/* Starts an LM3097's scroll and sleeps until DREQ interrupts, by INT1 or with -DBY_CHANGE by a pin change. It then
 * reverses the display, whose RAM is clear. 8 MHz.
 * Wiring: D0-5=PC0-5 D6-7=PD6-7 WR=PB0 A0=PB1 DREQ=PD3 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdint.h>

enum { WR = 1, A0 = 2, PAGES = 3, COLUMNS = 96 };

EMPTY_INTERRUPT(INT1_vect)
EMPTY_INTERRUPT(PCINT2_vect)

static void write_bus(uint8_t a0, uint8_t byte) {
    PORTC = byte & 0x3F;
    PORTD = byte & 0xC0;
    PORTB = WR | a0;
    PINB = WR;
    __builtin_avr_delay_cycles(4);
    PINB = WR;
    __builtin_avr_delay_cycles(400);
}

int main(void) {
    PORTB = WR;
    DDRB = WR | A0;
    DDRC = 0x3F;
    DDRD = 0xC0;
    __builtin_avr_delay_cycles(40000);
    write_bus(0, 0x25);
    write_bus(0, 0xED);
    for (int page = 0; page < PAGES; page++) {
        write_bus(0, 0xB0 + page);
        write_bus(0, 0x10);
        write_bus(0, 0x00);
        for (int column = 0; column < COLUMNS; column++) {
            write_bus(A0, 0);
        }
    }
    write_bus(0, 0xAF);
    write_bus(0, 0x40);
    write_bus(0, 0xA9);
#ifdef BY_CHANGE
    PCMSK2 = _BV(PD3);
    PCICR = _BV(PCIE2);
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
#else
    EICRA = _BV(ISC11) | _BV(ISC10);
    EIMSK = _BV(INT1);
#endif
    sei();
    sleep_mode();
    write_bus(0, 0xA7);
}
