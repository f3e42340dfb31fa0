/* The glue that runs glcd.c on the desktop. An argument limits the number of frames.
 *     cc desktop.c glcd.c $(pkg-config --cflags --libs panelscope-preview) */
#include "board.h"
#include "glcd.h"

#include <panelscope_preview.h>
#include <stdio.h>
#include <stdlib.h>

static ps_panel *panel;

void board_set_pin(LcdPin pin, bool level) {
    static const char *const names[] = {"RS", "E", "CS1", "CS2", "RST"};
    ps_set(panel, ps_now(panel), names[pin], level);
}

void board_set_data(uint8_t value) {
    ps_set(panel, ps_now(panel), "DB0-7", value);
}

void board_delay_us(uint32_t microseconds) {
    ps_advance(panel, ps_now(panel) + PS_US(microseconds));
}

int main(int count, char **arguments) {
    ps_open("lg12864b", NULL, &panel);
    ps_configure(panel, "pin-write", "125ns"); /* two cycles of a 16 MHz AVR */
    ps_preview *window = ps_preview_open(panel, "Bouncing ball");
    const unsigned long frames = count > 1 ? strtoul(arguments[1], NULL, 10) : (window ? UINT32_MAX : 10);
    glcd_start();
    for (uint32_t frame = 0; frame < frames && ps_preview_wait(window, panel, PS_MS(25)); frame++) {
        glcd_draw_ball(frame);
    }
    ps_verdict verdict = {0};
    const char *summary = "";
    ps_judge(panel, &verdict);
    ps_summary(panel, &summary);
    fputs(summary, stdout);
    ps_preview_close(window);
    ps_close(panel);
    return !verdict.passed || verdict.warnings;
}
