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
    wave->now += 3 * MILLISECOND;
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

/* The lower half of the glass is words 8 to 15 of the same 32 rows. */
static void send_st7920_graphics(Bench *bench) {
    for (int32_t row = 0; row < 32; row++) {
        uint8_t bytes[32] = {0};
        for (int32_t dot = 0; dot < 256; dot++) {
            const bool lit = bench->canvas.pixel[row + dot / 128 * 32][dot % 128];
            bytes[dot / 8] |= (uint8_t)(lit << (7 - dot % 8));
        }
        wave_send(&bench->wave, "%02X 80", 0x80 + row);
        wave_burst(&bench->wave, ACCESS_WRITE, bytes, sizeof bytes);
    }
}

/* A 3D printer's status screen: text from the ROM, with graphics XORed over it. */
static void drive_st7920(Bench *bench) {
    static const char *const rows[] = {" ST7920 printer", "Hotend 214 \x1A 215", "Bed     60 \x1A  60", "         47%"};
    static const uint8_t row_addresses[] = {0x80, 0x90, 0x88, 0x98};
    Wave *wave = &bench->wave;
    wave->pace.active = wave->pace.idle = 3 * MICROSECOND;
    wave->pace.gap = 100 * MICROSECOND;
    wave_send(wave, "30 30 08 01");
    wave->now += 10 * MILLISECOND;
    wave_send(wave, "06");
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        wave_send(wave, "%02X", row_addresses[row]);
        wave_burst(wave, ACCESS_WRITE, (const uint8_t *)rows[row], strlen(rows[row]));
    }
    canvas_box(&bench->canvas, 0, 1, 128, 15, WHITE);
    canvas_outline(&bench->canvas, 0, 48, 128, 15, WHITE);
    canvas_box(&bench->canvas, 2, 50, 58, 11, WHITE);
    wave_send(wave, "34");
    send_st7920_graphics(bench);
    wave_send(wave, "36 30 0C");
}

static const Sample samples[] = {
    {.module = "hd44780-16x2", .bus = "6800", .drive = drive_hd44780},
    {.module = "hd44780-20x4", .bus = "i2c", .drive = drive_hd44780},
    {.module = "st7920-128x64", .bus = "serial", .drive = drive_st7920},
};
SAMPLES(samples)
