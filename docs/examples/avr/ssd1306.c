/* An SSD1306 on hardware TWI, driven from the interrupt as Arduino's Wire does: 400 kHz on a 16 MHz board.
 * Wiring: SCL=PC5 SDA=PC4 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdbool.h>
#include <stdint.h>
#include <util/twi.h>

enum { ADDRESS = 0x3C, GO = _BV(TWINT) | _BV(TWEN) | _BV(TWIE) };

static const uint8_t *volatile next;
static volatile uint8_t left;
static volatile bool busy;

ISR(TWI_vect) {
    if (TW_STATUS == TW_START) {
        TWDR = ADDRESS << 1;
        TWCR = GO;
    } else if (left && (TW_STATUS == TW_MT_SLA_ACK || TW_STATUS == TW_MT_DATA_ACK)) {
        TWDR = *next++;
        left--;
        TWCR = GO;
    } else {
        TWCR = GO | _BV(TWSTO);
        busy = false;
    }
}

static void transmit(const uint8_t *bytes, uint8_t count) {
    next = bytes;
    left = count;
    busy = true;
    TWCR = GO | _BV(TWSTA);
    while (busy || TWCR & _BV(TWSTO)) {
    }
}

int main(void) {
    static const uint8_t start_up[] = {0x00, 0xAE, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8};
    static const uint8_t turn_on[] = {0x00, 0xAF};
    static uint8_t page[1 + 128] = {0x40};
    TWBR = 12;
    sei();
    transmit(start_up, sizeof start_up);
    for (uint8_t row = 0; row < 8; row++) {
        for (uint8_t x = 0; x < 128; x++) {
            page[1 + x] = (x / 8 + row) % 2 ? 0xFF : 0; /* a chessboard */
        }
        transmit(page, sizeof page);
    }
    transmit(turn_on, sizeof turn_on);
    for (;;) {
    }
}
