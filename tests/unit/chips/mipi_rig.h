/* Helpers for the tests of the MIPI-style TFT controllers. */
#ifndef TESTS_UNIT_CHIPS_MIPI_RIG_H
#define TESTS_UNIT_CHIPS_MIPI_RIG_H

#include "tests/unit/rig.h"

enum { BLACK = 0x000000, RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF, CYAN = 0x00FFFF, WHITE = 0xFFFFFF };

/* Wakes the chip, waits, and sends the script. */
void tft_start(const char *module, const char *bus, const char *script);
void tft_window(uint32_t left, uint32_t right, uint32_t top, uint32_t bottom);
/* One pixel in RGB 5-6-5. */
void tft_plot(uint32_t column, uint32_t row, uint32_t colour);
/* Clocks a reply out of the chip on a 4-wire bus, bit by bit. */
uint32_t tft_ask(uint32_t command, uint32_t dummy_clocks, uint32_t bits);
/* `next` may come `wait` after `first`, and not 1% sooner. An empty `first` is a reset pulse. */
void assert_wait(const char *module, bool awake, const char *first, const char *next, Time wait);
/* Each command takes exactly that many parameters, and changes no dot: "B1:3 B5:1". */
void assert_tuning_only(const char *commands);

#endif
