/* A firmware unit test: an SSD1306 driver written against a HAL, checked for its picture and its timing.
 *     cc oled_test.c $(pkg-config --cflags --libs panelscope) */
#include <panelscope.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

/* ---- The HAL, replaced for the test ---- */

static ps_panel *panel;
static double spi_hertz;

static void hal_gpio_write(const char *pin, uint32_t level) {
    ps_set(panel, ps_now(panel), pin, level);
}

static void hal_spi_transmit(const uint8_t *bytes, size_t count) {
    ps_spi_write(panel, spi_hertz, 0, bytes, count);
}

/* ---- The driver under test ---- */

static void oled_send(uint32_t is_data, const uint8_t *bytes, size_t count) {
    hal_gpio_write("DC", is_data);
    hal_gpio_write("CS", 0);
    hal_spi_transmit(bytes, count);
    hal_gpio_write("CS", 1);
}

static void oled_show_progress(uint32_t percent) {
    static const uint8_t start_up[] = {0xAE, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8};
    uint8_t screen[8 * 128] = {0};
    for (uint32_t x = 0; x < 128 * percent / 100; x++) {
        screen[3 * 128 + x] = 0xFF;
    }
    oled_send(0, start_up, sizeof start_up);
    oled_send(1, screen, sizeof screen);
    oled_send(0, (const uint8_t[]){0xAF}, 1);
}

/* ---- The test ---- */

static void run_at(double hertz) {
    ps_picture dots;
    spi_hertz = hertz;
    EXPECT(ps_open("ssd1306-128x64", "spi4", &panel) == PS_OK);
    EXPECT(ps_configure(panel, "pin-write", "100ns") == PS_OK); /* what hal_gpio_write() takes on the target */
    oled_show_progress(50);
    EXPECT(ps_dots(panel, &dots) == PS_OK);
    for (size_t y = 0; y < dots.height; y++) {
        for (size_t x = 0; x < dots.width; x++) {
            EXPECT(dots.rgb[3 * (y * dots.width + x)] == (x < 64 && y / 8 == 3 ? 255 : 0));
        }
    }
}

int main(void) {
    ps_result result = {.size = sizeof result};
    run_at(10e6);
    EXPECT(ps_conclude(panel, &result) == PS_OK && result.outcome == PS_OUTCOME_PASS);
    ps_close(panel);

    run_at(16e6); /* the cycle must be at least 100 ns */
    EXPECT(ps_conclude(panel, &result) == PS_OK && result.outcome == PS_OUTCOME_FAIL);
    EXPECT(strcmp(result.cause, "tcycle") == 0);
    ps_close(panel);
    puts("the picture is right, and the timing holds up to 10 MHz");
    return 0;
}
