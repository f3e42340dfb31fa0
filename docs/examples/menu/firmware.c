/* It knows nothing of Panelscope. */
#include "firmware.h"

#include <stdio.h>

enum { COLUMNS = 16, ROWS = 2, ITEM_COUNT = 4, POLL_US = 10000, DEBOUNCE_POLLS = 2 };

static const char *const names[ITEM_COUNT] = {"Heater", "Fan", "Light", "Alarm"};
static bool is_on[ITEM_COUNT];
static uint32_t chosen;
static uint32_t polls_held[BUTTON_COUNT];

static void send_nibble(uint32_t value) {
    board_set_nibble(value & 0x0F);
    board_set_e(true);
    board_delay_us(1);
    board_set_e(false);
    board_delay_us(1);
}

static void send(bool is_data, uint32_t value) {
    board_set_rs(is_data);
    send_nibble(value >> 4);
    send_nibble(value);
    board_delay_us(60);
}

static void draw(void) {
    for (uint32_t row = 0; row < ROWS; row++) {
        const uint32_t item = chosen / ROWS * ROWS + row;
        char line[COLUMNS + 1];
        snprintf(line, sizeof line, "%c%-12s%3s", item == chosen ? '>' : ' ', names[item], is_on[item] ? "on" : "off");
        send(false, 0x80 + 0x40 * row);
        for (uint32_t column = 0; column < COLUMNS; column++) {
            send(true, (uint8_t)line[column]);
        }
    }
}

void firmware_setup(void) {
    static const uint8_t into_four_bits[] = {0x3, 0x3, 0x3, 0x2};
    board_delay_us(50000);
    for (uint32_t step = 0; step < sizeof into_four_bits; step++) {
        send_nibble(into_four_bits[step]);
        board_delay_us(5000);
    }
    send(false, 0x28); /* two lines */
    send(false, 0x06); /* left to right */
    send(false, 0x01); /* clear */
    board_delay_us(2500);
    send(false, 0x0C); /* display on */
    draw();
}

static bool was_pressed(Button button) {
    polls_held[button] = board_button(button) ? polls_held[button] + 1 : 0;
    return polls_held[button] == DEBOUNCE_POLLS;
}

void firmware_loop(void) {
    if (was_pressed(BUTTON_UP)) {
        chosen = (chosen + ITEM_COUNT - 1) % ITEM_COUNT;
        draw();
    }
    if (was_pressed(BUTTON_DOWN)) {
        chosen = (chosen + 1) % ITEM_COUNT;
        draw();
    }
    if (was_pressed(BUTTON_SELECT)) {
        is_on[chosen] = !is_on[chosen];
        draw();
    }
    board_delay_us(POLL_US);
}
