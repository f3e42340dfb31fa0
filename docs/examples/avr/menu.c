/* A settings menu on a 20 x 4 HD44780, for an Arduino Uno. Buttons from pins 8, 9 and 10 to ground move up, move down
 * and change a value. Each change is logged on the serial port, at 9600 baud.
 * Wiring: RS=2 E=3 DB4-7=4-7 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdint.h>
#include <string.h>

#define F_CPU 16000000UL
#define DELAY_US(n) __builtin_avr_delay_cycles(F_CPU / 1000000 * (n))
#define DELAY_MS(n) __builtin_avr_delay_cycles(F_CPU / 1000 * (n))

enum { RS = _BV(PD2), E = _BV(PD3), DATA = 0xF0, COLUMNS = 20 };
enum { UP = _BV(PB0), DOWN = _BV(PB1), ENTER = _BV(PB2), BUTTONS = UP | DOWN | ENTER };
enum { ITEMS = 3, MOST_CHOICES = 4 };

typedef struct {
    const char *name;
    const char *choices[MOST_CHOICES + 1];
    uint8_t chosen;
} Item;

static Item items[ITEMS] = {
    {.name = "Light", .choices = {"off", "on"}},
    {.name = "Volume", .choices = {"0", "1", "2", "3"}},
    {.name = "Units", .choices = {"mm", "inch"}},
};

EMPTY_INTERRUPT(PCINT0_vect)

static void write_nibble(uint8_t rs, uint8_t high_bits) {
    PORTD = rs | (high_bits & DATA);
    DELAY_US(1);
    PORTD |= E;
    DELAY_US(1);
    PORTD &= (uint8_t)~E;
    DELAY_US(1);
}

static void write_byte(uint8_t rs, uint8_t byte) {
    write_nibble(rs, byte);
    write_nibble(rs, (uint8_t)(byte << 4));
    DELAY_US(70);
}

static void start_display(void) {
    DDRD = RS | E | DATA;
    DELAY_MS(50);
    for (uint8_t i = 0; i < 3; i++) {
        write_nibble(0, 0x30);
        DELAY_MS(5);
    }
    write_nibble(0, 0x20);
    DELAY_US(70);
    write_byte(0, 0x28); /* four bits, two lines */
    write_byte(0, 0x01); /* clear */
    DELAY_MS(3);
    write_byte(0, 0x06); /* write from left to right */
    write_byte(0, 0x0C); /* on */
}

static void print(const char *text) {
    while (*text) {
        write_byte(RS, *text++);
    }
}

static void draw(uint8_t cursor) {
    static const uint8_t row_addresses[ITEMS] = {0x40, 0x14, 0x54};
    for (int i = 0; i < ITEMS; i++) {
        const char *value = items[i].choices[items[i].chosen];
        write_byte(0, 0x80 | row_addresses[i]);
        print(i == cursor ? "> " : "  ");
        print(items[i].name);
        for (size_t used = 2 + strlen(items[i].name) + strlen(value); used < COLUMNS; used++) {
            print(" ");
        }
        print(value);
    }
}

static void log_text(const char *text) {
    while (*text) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *text++;
    }
}

static void log_item(const Item *item) {
    log_text(item->name);
    log_text(": ");
    log_text(item->choices[item->chosen]);
    log_text("\r\n");
}

/* SLEEP runs before any interrupt that SEI lets in, so a change cannot slip between the test and the sleep. */
static void sleep_while_held(uint8_t held) {
    cli();
    while ((~PINB & BUTTONS) == held) {
        sei();
        sleep_cpu();
        cli();
    }
    sei();
}

static uint8_t next_press(void) {
    static uint8_t held;
    const uint8_t before = held;
    sleep_while_held(held);
    DELAY_MS(10); /* the contacts bounce */
    held = ~PINB & BUTTONS;
    return held & ~before;
}

int main(void) {
    PORTB = BUTTONS; /* pull-ups */
    PCMSK0 = BUTTONS;
    PCICR = _BV(PCIE0);
    UBRR0 = F_CPU / 16 / 9600 - 1;
    UCSR0B = _BV(TXEN0);
    sleep_enable();
    start_display();
    print("Settings");
    uint8_t cursor = 0;
    draw(cursor);
    log_text("ready\r\n");
    for (;;) {
        const uint8_t pressed = next_press();
        Item *item = &items[cursor];
        if (pressed & ENTER) {
            item->chosen = item->choices[item->chosen + 1] ? item->chosen + 1 : 0;
            draw(cursor);
            log_item(item);
        } else if (pressed) {
            cursor = (cursor + (pressed & DOWN ? 1 : ITEMS - 1)) % ITEMS;
            draw(cursor);
        }
    }
}
