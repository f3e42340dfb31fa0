/* An SSD1306 on the TWI of any ATmega, with TWBR set to VALUE. With -DHASTY the last byte is overwritten in flight. */
#include <avr/io.h>
#include <stddef.h>
#include <stdint.h>

#ifndef VALUE
#define VALUE 12
#endif

static void act(uint8_t bits) {
    TWCR = _BV(TWINT) | _BV(TWEN) | bits;
#ifdef HASTY
    TWDR = 0x55;
#endif
    loop_until_bit_is_set(TWCR, TWINT);
}

static void put(uint8_t byte) {
    TWDR = byte;
    act(0);
    while ((TWSR & 0xF8) != 0x18 && (TWSR & 0xF8) != 0x28) {
    }
}

static void begin(uint8_t control) {
    act(_BV(TWSTA));
    put(0x3C << 1);
    put(control);
}

int main(void) {
    static const uint8_t start_up[] = {0x8D, 0x14, 0xA1, 0xC8, 0x20, 0x00};
    TWBR = VALUE;
    begin(0x00);
    for (size_t i = 0; i < sizeof start_up; i++) {
        put(start_up[i]);
    }
    begin(0x40);
    for (uint16_t i = 0; i < 1024; i++) {
        put(0x0F);
    }
    begin(0x00);
    put(0xAF);
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
}
