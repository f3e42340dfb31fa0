/* A menu on a 16 x 2 character LCD with three buttons, and what it needs from its board. */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { BUTTON_UP, BUTTON_DOWN, BUTTON_SELECT, BUTTON_COUNT } Button;

void board_set_rs(bool level);
void board_set_e(bool level);
void board_set_nibble(uint8_t value);
bool board_button(Button button);
void board_delay_us(uint32_t microseconds);

void firmware_setup(void);
/* One pass of the main loop. */
void firmware_loop(void);

#endif
