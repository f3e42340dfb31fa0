#include "glcd.h"

#include "board.h"

#include <stdlib.h>

enum { LEFT = 1, RIGHT = 2, RADIUS = 10 };

static void send(uint32_t halves, bool is_data, uint32_t value) {
    board_set_pin(LCD_CS1, halves & LEFT);
    board_set_pin(LCD_CS2, halves & RIGHT);
    board_set_pin(LCD_RS, is_data);
    board_set_data((uint8_t)value);
    board_delay_us(1);
    board_set_pin(LCD_E, true);
    board_delay_us(1);
    board_set_pin(LCD_E, false);
    board_delay_us(12);
}

void glcd_start(void) {
    board_delay_us(100);
    board_set_pin(LCD_RST, false);
    board_delay_us(10);
    board_set_pin(LCD_RST, true);
    glcd_draw_ball(0);
    send(LEFT | RIGHT, false, 0x3F);
}

static int32_t bounce(uint32_t frame, int32_t span) {
    return RADIUS + 1 + span - abs((int32_t)(frame % (2U * (uint32_t)span)) - span);
}

static bool is_set(int32_t x, int32_t y, uint32_t frame) {
    const int32_t dx = x - bounce(frame, 125 - 2 * RADIUS);
    const int32_t dy = y - bounce(frame, 61 - 2 * RADIUS);
    return x == 0 || y == 0 || x == 127 || y == 63 || dx * dx + dy * dy <= RADIUS * RADIUS;
}

void glcd_draw_ball(uint32_t frame) {
    for (int32_t page = 0; page < 8; page++) {
        send(LEFT | RIGHT, false, 0xB8U + (uint32_t)page);
        send(LEFT | RIGHT, false, 0x40);
        for (int32_t x = 0; x < 128; x++) {
            uint32_t column = 0;
            for (int32_t bit = 0; bit < 8; bit++) {
                column |= (uint32_t)is_set(x, page * 8 + bit, frame) << bit;
            }
            send(x < 64 ? LEFT : RIGHT, true, column);
        }
    }
}
