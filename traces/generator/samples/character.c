/* Samples for the character displays. */
#include "traces/generator/sample.h"

#include <string.h>

static void drive_hd44780(Bench *bench) {
    static const char *const two_rows[] = {"Hello, HD44780!\x01", "21.4\xDF"
                                                                  "C  \x02 \xFF\xFF\xFF\xFF\x03"};
    static const char *const four_rows[] = {"Panelscope printer \x01",
                                            "Hotend 214/215\xDF"
                                            "C",
                                            "Bed     60/ 60\xDF"
                                            "C  \x02",
                                            "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x03      47%"};
    Wave *wave = &bench->wave;
    const uint32_t rows = bench->module.glass.height / 8;
    if (wave->bus->kind == BUS_6800) {
        wave->pace.idle = wave->pace.gap = 60 * MICROSECOND;
    }
    for (int32_t wake_up = 0; wake_up < 4; wake_up++) {
        wave_send(wave, wake_up < 3 ? "30" : "20");
        wave->now += 5 * MILLISECOND;
    }
    wave->nibbles = true;
    wave->used &= ~0x0FU;
    wave_send(wave, "28 08 01");
    wave->now += 2 * MILLISECOND;
    wave_send(
        wave,
        "06 48 +00 +0A +1F +1F +0E +04 +00 +00  +04 +0A +0A +0E +0E +1F +1F +0E  +18 +18 +18 +18 +18 +18 +18 +18");
    for (uint32_t row = 0; row < rows; row++) {
        const char *line = rows == 2 ? two_rows[row] : four_rows[row];
        wave_send(wave, "%02X", 0x80 + row % 2 * 0x40 + row / 2 * 20);
        wave_burst(wave, ACCESS_WRITE, (const uint8_t *)line, strlen(line));
    }
    wave_send(wave, "0C");
}

static const Sample samples[] = {
    {.module = "hd44780-16x2", .bus = "6800", .drive = drive_hd44780},
    {.module = "hd44780-20x4", .bus = "i2c", .drive = drive_hd44780},
};
SAMPLES(samples)
