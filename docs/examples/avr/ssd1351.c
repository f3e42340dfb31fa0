/* An SSD1351 on hardware SPI at half the CPU clock. That is 4 MHz on an 8 MHz board, and on a 16 MHz board it is
 * 8 MHz, which breaks the 220 ns cycle.
 * Wiring: SCLK=PB5 SDIN=PB3 CS=PB2 DC=PB1 RES=PB0 */
#include <avr/io.h>
#include <stdint.h>

enum { RES = 1, DC = 2, CS = 4, MOSI = 8, SCK = 32 };

static void transfer(uint8_t value) {
    SPDR = value;
    while (!(SPSR & _BV(SPIF))) {
    }
}

static void command(uint8_t code) {
    PORTB = RES;
    transfer(code);
    PORTB = RES | DC;
}

static void command_with(uint8_t code, uint8_t parameter) {
    command(code);
    transfer(parameter);
}

int main(void) {
    PORTB = RES | CS;
    DDRB = RES | DC | CS | MOSI | SCK;
    SPCR = _BV(SPE) | _BV(MSTR);
    SPSR = _BV(SPI2X);
    PORTB = CS;
    __builtin_avr_delay_cycles(100);
    PORTB = RES | CS;
    command_with(0xFD, 0xB1);
    command_with(0xA2, 0x00);
    command_with(0xA0, 0x74);
    command(0x5C);
    for (uint16_t dot = 0; dot < 128 * 128; dot++) {
        const uint16_t colour = (dot % 128 / 4) << 11 | (dot / 128 / 2) << 5; /* red to the right, green downwards */
        transfer((uint8_t)(colour >> 8));
        transfer((uint8_t)colour);
    }
    command(0xAF);
    PORTB = RES | CS;
    for (;;) {
    }
}
