/* The glue that runs firmware.c on the desktop.
 *     cc desktop.c firmware.c $(pkg-config --cflags --libs panelscope-preview) -o menu
 *     ./menu                  in a window: Up, Down and Enter are the buttons, and Q quits
 *     ./menu Down Down Enter  in CI: presses them in turn
 * Either way it ends by printing the screen and the verdict. */
#include "firmware.h"

#include <panelscope_preview.h>
#include <stdio.h>
#include <string.h>

static ps_panel *panel;
static ps_preview *window;
static const char *scripted_key = "";

void board_set_rs(bool level) {
    ps_set(panel, ps_now(panel), "RS", level);
}

void board_set_e(bool level) {
    ps_set(panel, ps_now(panel), "E", level);
}

void board_set_nibble(uint8_t value) {
    ps_set(panel, ps_now(panel), "DB4-7", value);
}

bool board_button(Button button) {
    static const char *const keys[BUTTON_COUNT] = {"Up", "Down", "Enter"};
    return ps_preview_key_down(window, keys[button]) || strcmp(scripted_key, keys[button]) == 0;
}

void board_delay_us(uint32_t microseconds) {
    ps_preview_wait(window, panel, PS_US(microseconds));
}

static void hold(const char *key) {
    const ps_time end = ps_now(panel) + PS_MS(50);
    scripted_key = key;
    while (ps_now(panel) < end) {
        firmware_loop();
    }
}

int main(int count, char **arguments) {
    if (ps_open("hd44780-16x2", "6800", &panel) != PS_OK) {
        fprintf(stderr, "%s\n", ps_error(panel));
        return 2;
    }
    ps_configure(panel, "pin-write", "125ns"); /* two cycles of a 16 MHz AVR; the driver's setup times rely on it */
    firmware_setup();
    if (count == 1) {
        window = ps_preview_open(panel, "Menu");
    }
    for (int i = 1; i < count; i++) {
        hold(arguments[i]);
        hold("");
    }
    while (window && !ps_preview_key_down(window, "Q") && ps_preview_update(window)) {
        firmware_loop();
    }

    const char *screen = "";
    ps_result result = {.size = sizeof result};
    const bool judged = ps_text(panel, &screen) == PS_OK && ps_conclude(panel, &result) == PS_OK;
    printf("%s%s\n", screen, judged ? result.headline : ps_error(panel));
    ps_preview_close(window);
    ps_close(panel);
    return !judged || result.outcome != PS_OUTCOME_PASS;
}
