/* Push buttons on port pins, each with its resistor, worked by keys and by timed presses. */
#ifndef FRONTEND_AVR_BUTTONS_H
#define FRONTEND_AVR_BUTTONS_H

#include "frontend/avr/mcu/mcu.h"

enum { MAX_BUTTONS = 32, MAX_PRESSES = 1024 };

typedef struct {
    char key[24]; /* empty for one that --press names by its pin */
    PortPin pin;
    bool presses_high;
    bool key_is_down, is_pressed;
} Button;

typedef struct {
    uint32_t button;
    Time from, to;
} Press;

typedef struct {
    Button of[MAX_BUTTONS];
    uint32_t count;
    Press presses[MAX_PRESSES];
    uint32_t press_count;
} Buttons;

/* "up=PD2", or "up=!PD2" for a button to VCC. */
bool buttons_add(Buttons *buttons, const Mcu *mcu, const char *text, Error *error);
/* "up@1s" or "PD2@1s+2s", or several of them between commas. Add the buttons first. */
bool buttons_schedule(Buttons *buttons, const Mcu *mcu, const char *text, Error *error);
/* 0 if there is no press. */
Time buttons_last_press(const Buttons *buttons);
Time buttons_last_release(const Buttons *buttons);
/* Sets each `is_pressed` for `time`, and returns when a timed press next begins or ends. */
Time buttons_update(Buttons *buttons, Time time);

#endif
