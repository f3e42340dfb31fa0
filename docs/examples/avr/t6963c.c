/* A T6963C driver that checks the status before every access.
 * Wiring: DB0-7=PD0-7 CD=PB0 RD=PB1 WR=PB2 CE=PB3 RST=PB4 */
#include <avr/io.h>
#include <stdint.h>

enum { CD = 1, RD = 2, WR = 4, CE = 8, RST = 16, IDLE = RD | WR | CE | RST };
enum { READY = 0x03, READY_FOR_AUTO_WRITE = 0x08, COLUMNS = 16 };

static uint8_t strobe(uint8_t cd, uint8_t line) {
    PORTB = IDLE | cd;
    PORTB = (uint8_t)((IDLE | cd) & ~(CE | line));
    __builtin_avr_delay_cycles(4);
    const uint8_t value = PIND;
    PORTB = IDLE | cd;
    __builtin_avr_delay_cycles(1);
    return value;
}

static void send(uint8_t ready, uint8_t cd, uint8_t value) {
    DDRD = PORTD = 0;
    while ((strobe(CD, RD) & ready) != ready) {
    }
    PORTD = value;
    DDRD = 0xFF;
    strobe(cd, WR);
}

static void command_with(uint8_t command, uint16_t operand) {
    send(READY, 0, (uint8_t)operand);
    send(READY, 0, (uint8_t)(operand >> 8));
    send(READY, CD, command);
}

int main(void) {
    static const char text[8 * COLUMNS] = "Status polled,  every time.";
    PORTB = IDLE;
    DDRB = CD | IDLE;
    PORTB = IDLE & ~RST;
    __builtin_avr_delay_cycles(200);
    command_with(0x40, 0);
    command_with(0x41, COLUMNS);
    command_with(0x24, 0);
    send(READY, CD, 0x80);
    send(READY, CD, 0xB0);
    for (uint16_t cell = 0; cell < sizeof text; cell++) {
        send(READY_FOR_AUTO_WRITE, 0, (uint8_t)(text[cell] ? text[cell] - ' ' : 0));
    }
    send(READY_FOR_AUTO_WRITE, CD, 0xB2);
    send(READY, CD, 0x94);
    for (;;) {
    }
}
