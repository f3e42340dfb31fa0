/* A program written for release 1.0.0, which uses every call of it. The headers and module files beside it are that
 * release's, and must never be edited. */
#include "panelscope.h"
#include "panelscope_preview.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

/* The library must write nothing past the end of a released struct. */
typedef struct {
    ps_verdict verdict;
    uint32_t fence;
} FencedVerdict;

static void expect_pass(ps_panel *panel) {
    FencedVerdict judged = {.fence = 0x5AFE};
    const char *json = NULL;
    EXPECT(ps_judge(panel, &judged.verdict) == PS_OK && judged.fence == 0x5AFE);
    EXPECT(ps_report(panel, &json) == PS_OK && strstr(json, "\"schema\""));
    EXPECT(judged.verdict.passed && judged.verdict.failed_limits == 0 && judged.verdict.errors == 0);
    ps_close(panel);
}

static void parallel_bus(void) {
    const ps_cycle cycle = {PS_NS(200), PS_NS(500), PS_NS(100), PS_US(20)};
    ps_panel *panel = NULL;
    ps_picture picture;
    ps_event chip;
    uint8_t status = 0;
    uint32_t level = 0;
    uint32_t enable = 0;
    EXPECT(ps_open("lg12864b", NULL, &panel) == PS_OK);
    EXPECT(ps_configure(panel, "clock", "250kHz") == PS_OK && ps_record(panel, "released.vcd") == PS_OK);
    EXPECT(ps_advance(panel, PS_MS(100)) == PS_OK && ps_now(panel) == PS_MS(100));
    EXPECT(ps_bus_write(panel, &cycle, 3, 0, 0x3F) == PS_OK && ps_bus_write(panel, &cycle, 3, 0, 0xB8) == PS_OK);
    EXPECT(ps_bus_write(panel, &cycle, 3, 0, 0x40) == PS_OK && ps_bus_write(panel, &cycle, 2, 1, 0x01) == PS_OK);
    EXPECT(ps_bus_read(panel, &cycle, 1, 0, &status) == PS_OK && status == 0);

    const ps_time start = ps_now(panel);
    EXPECT(ps_set(panel, start, "RW", 1) == PS_OK && ps_set(panel, start, "CS1", 1) == PS_OK);
    EXPECT(ps_release(panel, start, "DB0-7") == PS_OK && ps_pin_mask(panel, "E", &enable) == PS_OK);
    EXPECT(ps_drive(panel, &(ps_event){start + PS_US(1), enable, 0}, enable) == PS_OK);
    EXPECT(ps_sense(panel, start + PS_US(2), &chip) == PS_OK && (chip.floating & 0xFF) == 0);
    EXPECT(ps_get(panel, start + PS_US(2), "DB7", &level) == PS_OK && level == 0);
    EXPECT(ps_set(panel, start + PS_US(2), "E", 0) == PS_OK);
    EXPECT(ps_pin_mask(panel, "CS3", &enable) == PS_ERROR_PIN && strstr(ps_error(panel), "CS3"));

    ps_preview *preview = ps_preview_open(panel, "released");
    EXPECT(ps_preview_update(preview) && ps_preview_wait(preview, panel, PS_MS(1)));
    ps_preview_close(preview);
    EXPECT(ps_dots(panel, &picture) == PS_OK && picture.width == 128 && picture.height == 64);
    EXPECT(picture.rgb[0] == 0 && picture.rgb[3UL * 64] == 255);
    EXPECT(ps_look(panel, 2, &picture) == PS_OK && picture.width > 256);
    EXPECT(ps_record(panel, NULL) == PS_OK);
    expect_pass(panel);
}

static void serial_buses(void) {
    static const uint8_t display_off[] = {0x00, 0xAE};
    ps_panel *panel = NULL;
    int acknowledged = 0;
    EXPECT(ps_open("ssd1306-128x64", "i2c", &panel) == PS_OK);
    EXPECT(ps_i2c_write(panel, 400e3, 0x3C, display_off, 2, &acknowledged) == PS_OK && acknowledged);
    expect_pass(panel);

    uint32_t at_rest = 0;
    uint32_t reset = 0;
    EXPECT(ps_open("ssd1306-128x64", "spi4", &panel) == PS_OK);
    EXPECT(ps_set(panel, PS_US(1), "CS", 0) == PS_OK && ps_spi_write(panel, 1e6, 0, display_off + 1, 1) == PS_OK);
    EXPECT(ps_pin_mask(panel, "CS", &at_rest) == PS_OK && ps_pin_mask(panel, "RES", &reset) == PS_OK);
    EXPECT(ps_feed(panel, &(ps_event){PS_MS(1), at_rest | reset, 0}, 1) == PS_OK && ps_now(panel) == PS_MS(1));
    expect_pass(panel);
}

int main(void) {
    EXPECT(strncmp(ps_version(), PS_VERSION, 2) == 0);
    parallel_bus();
    serial_buses();
    return 0;
}
