/* What the driver needs from its board. The firmware has one implementation, and the desktop has another. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { LCD_RS, LCD_E, LCD_CS1, LCD_CS2, LCD_RST } LcdPin;

void board_set_pin(LcdPin pin, bool level);
void board_set_data(uint8_t value);
void board_delay_us(uint32_t microseconds);

#endif
