/* A firmware unit test: an SSD1306 driver written against a HAL, checked for its picture and its timing.
 *     cc oled_test.c $(pkg-config --cflags --libs panelscope) */
#include <panelscope.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPECT(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

/* ---- The HAL, replaced for the test ---- */

static ps_panel *panel;
static double spi_hertz;

static void hal_gpio_write(const char *pin, uint32_t level) {
    ps_set(panel, ps_now(panel) + PS_NS(100), pin, level);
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

static ps_verdict run_at(double hertz) {
    ps_verdict verdict;
    ps_picture dots;
    spi_hertz = hertz;
    EXPECT(ps_open("ssd1306-128x64", "spi4", &panel) == PS_OK);
    oled_show_progress(50);
    EXPECT(ps_dots(panel, &dots) == PS_OK);
    for (size_t y = 0; y < dots.height; y++) {
        for (size_t x = 0; x < dots.width; x++) {
            EXPECT(dots.rgb[3 * (y * dots.width + x)] == (x < 64 && y / 8 == 3 ? 255 : 0));
        }
    }
    EXPECT(ps_judge(panel, &verdict) == PS_OK);
    ps_close(panel);
    return verdict;
}

int main(void) {
    const ps_verdict at_10_mhz = run_at(10e6);
    EXPECT(at_10_mhz.passed && at_10_mhz.warnings == 0);
    EXPECT(run_at(16e6).failed_limits == 1); /* the cycle must be at least 100 ns */
    puts("the picture is right, and the timing holds up to 10 MHz");
    return 0;
}
