/* Small drivers that put a known picture on the rig's wave, ways to spoil it, and a run of the saved capture. */
#ifndef TESTS_UNIT_SEARCH_RIG_H
#define TESTS_UNIT_SEARCH_RIG_H

#include "frontend/cli/commands.h"
#include "tests/unit/rig.h"

/* Each opens the rig, and leaves the picture that the driver means in `meant`. */
void drive_oled(const char *module, const char *bus, uint32_t pages);
void drive_graphic_lcd(void);
void drive_text_lcd(const char *module, const char *bus);
/* Fills the first two and the last two rows of a window, after a start-up that ends with `settings`. */
void drive_tft(const char *module, const char *settings, uint32_t x, uint32_t y, uint32_t width, uint32_t height);
/* Takes the rig's present picture as the one that is meant. */
void note_meant(void);
void assert_is_meant(const Image *picture);

void invert_pins(Pins pins);
void cross_pins(Pins a, Pins b);
void hold_pins(Pins pins, bool high);

typedef enum { NAMED, NUMBERED } Naming;

/* Numbered channels are called "D0", "D1" and so on, in the bus's order. */
const char *save_capture(Naming naming);

extern Session session;
extern Error session_error;

Options options_for(const char *path, const char *module);
/* NULL if the capture is refused. */
const Report *try_capture(const Options *options);
const Report *run_capture(const char *path, const char *module);
void assert_shows_meant(void);

#endif
