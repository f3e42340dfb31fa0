/* A KS0108 driver that polls the busy flag and draws by read-modify-write. Its delays count cycles, as delays tuned
 * on one board often do: they suit 8 MHz, and leave E too short at 20 MHz.
 * Wiring: DB0-7=PD0-7 E=PB0 RS=PB1 RW=PB2 CS1=PB3 CS2=PB4 RST=PB5 */
#include <avr/io.h>
#include <stdint.h>

enum { E = 1, RS = 2, RW = 4, CS1 = 8, CS2 = 16, RST = 32, BUSY = 0x80 };

static uint8_t strobe(void) {
    __builtin_avr_delay_cycles(2);
    PORTB |= E;
    __builtin_avr_delay_cycles(4);
    const uint8_t value = PIND;
    PORTB &= (uint8_t)~E;
    __builtin_avr_delay_cycles(8);
    return value;
}

static uint8_t read_bus(uint8_t control) {
    DDRD = PORTD = 0;
    PORTB = RST | RW | control;
    return strobe();
}

static void wait_ready(uint8_t chip) {
    while (read_bus(chip) & BUSY) {
    }
}

static void write_bus(uint8_t chip, uint8_t rs, uint8_t value) {
    wait_ready(chip);
    PORTB = RST | chip | rs;
    PORTD = value;
    DDRD = 0xFF;
    strobe();
}

static uint8_t read_data(uint8_t chip) {
    wait_ready(chip);
    return read_bus(chip | RS);
}

static void plot(uint8_t x, uint8_t y) {
    const uint8_t chip = x < 64 ? CS1 : CS2;
    write_bus(chip, 0, 0xB8 | y / 8);
    write_bus(chip, 0, 0x40 | x % 64);
    read_data(chip); /* the dummy read */
    const uint8_t old = read_data(chip);
    write_bus(chip, 0, 0x40 | x % 64);
    write_bus(chip, RS, (uint8_t)(old | 1 << y % 8));
}

int main(void) {
    DDRB = E | RS | RW | CS1 | CS2 | RST;
    __builtin_avr_delay_cycles(100);
    for (uint8_t chip = CS1; chip <= (uint8_t)CS2; chip += CS1) {
        for (uint16_t byte = 0; byte < 512; byte++) {
            if (byte % 64 == 0) {
                write_bus(chip, 0, (uint8_t)(0xB8 | byte / 64));
                write_bus(chip, 0, 0x40);
            }
            write_bus(chip, RS, 0);
        }
        write_bus(chip, 0, 0x3F);
    }
    for (uint8_t x = 0; x < 128; x++) {
        plot(x, x / 2);
        plot(x, 63 - x / 2);
    }
    for (;;) {
    }
}
