/* Samples for the colour TFTs. */
#include "traces/generator/sample.h"

#include <math.h>
#include <stdio.h>

/* Wakes the chip, sends the canvas to a window whose corner is at the offset, and turns the display on. */
static void show(Bench *bench, const char *settings, uint32_t left, uint32_t top) {
    const uint32_t right = left + bench->module.glass.width - 1;
    const uint32_t bottom = top + bench->module.glass.height - 1;
    Wave *wave = &bench->wave;
    wave->now += 125 * MILLISECOND;
    wave_send(wave, "11");
    wave->now += 125 * MILLISECOND;
    wave_send(wave, "%s", settings);
    wave_send(wave, "2A +00 +%02X +%02X +%02X", left, right >> 8, right & 0xFF);
    wave_send(wave, "2B +00 +%02X +%02X +%02X 2C", top, bottom >> 8, bottom & 0xFF);
    bench_send_565(bench, false);
    wave_send(wave, "29");
}

/* These glasses are upright with MX and MY set, so their offsets count from the far corner of RAM. */
static void drive_st7735(Bench *bench) {
    static const uint32_t ram_sizes[][2] = {{132, 162}, {132, 132}, {132, 162}, {128, 160}};
    const uint32_t *ram_size = ram_sizes[bench->module.chip_straps];
    const Optics *optics = &bench->module.glass.optics;
    const Patch *patch = bench->module.glass.patches;
    char settings[32];
    snprintf(settings, sizeof settings, "%s 3A +05 36 +%s", optics->inverted ? "21" : "20",
             optics->swap_red_blue ? "C8" : "C0");
    art_sunset(&bench->canvas, "ST7735 TFT");
    show(bench, settings, ram_size[0] - 1 - (uint32_t)patch->segment, ram_size[1] - 1 - (uint32_t)patch->common);
}

enum { NIGHT = 0x101828, CARD = 0x202C48, PALE = 0xA0B0D0, AMBER = 0xFFB020, SKY = 0x38B0FF, LEAF = 0x48D878 };

static void draw_gauge(Canvas *canvas, int32_t top, const char *label, int32_t percent, uint32_t colour) {
    canvas_box(canvas, 8, top, 224, 44, CARD);
    canvas_text(canvas, 16, top + 6, 2, WHITE, label);
    canvas_box(canvas, 16, top + 28, 208, 8, NIGHT);
    canvas_box(canvas, 16, top + 28, 208 * percent / 100, 8, colour);
}

/* 240 x 320. */
static void draw_weather_station(Canvas *canvas, const char *title) {
    canvas_box(canvas, 0, 0, 240, 320, NIGHT);
    canvas_box(canvas, 0, 0, 240, 28, 0xC82828);
    canvas_text(canvas, 8, 7, 2, WHITE, title);
    canvas_signal_bars(canvas, 194, 17, WHITE);
    canvas_battery(canvas, 214, 10, WHITE);
    canvas_text(canvas, 14, 42, 6, WHITE, "21.4\337C");
    canvas_box(canvas, 8, 100, 224, 108, CARD);
    canvas_text(canvas, 16, 106, 1, PALE, "Last 24 hours");
    for (int32_t hour = 0; hour < 26; hour++) {
        const int32_t height = (int32_t)(44 - 28 * cos((hour - 3) / 3.9) + 4 * sin(hour * 1.7));
        canvas_box(canvas, 17 + 8 * hour, 200 - height, 6, height, height > 52 ? AMBER : SKY);
    }
    draw_gauge(canvas, 216, "Humidity   48%", 48, SKY);
    draw_gauge(canvas, 268, "Battery    86%", 86, LEAF);
}

static void drive_st7789(Bench *bench) {
    const Patch *patch = bench->module.glass.patches;
    if (bench->canvas.height == 320) {
        draw_weather_station(&bench->canvas, "ST7789");
    } else {
        art_sunset(&bench->canvas, "ST7789 IPS");
    }
    show(bench, "3A +55 36 +00 21", (uint32_t)patch->segment, (uint32_t)patch->common);
}

static void drive_ili9341(Bench *bench) {
    draw_weather_station(&bench->canvas, "ILI9341");
    show(bench, "C0 +23 C1 +10 C5 +3E +28 B1 +00 +18 3A +55 36 +48", 0, 0);
}

static const Sample samples[] = {
    {.module = "st7735-128x160", .bus = "spi4", .drive = drive_st7735},
    {.module = "st7735-128x128", .bus = "spi4", .drive = drive_st7735},
    {.module = "st7735-80x160", .bus = "spi4", .drive = drive_st7735},
    {.module = "st7735-80x160-bgr", .bus = "spi4", .drive = drive_st7735},
    {.module = "st7735-80x160-ips", .bus = "spi4", .drive = drive_st7735},
    {.module = "st7789-240x320", .bus = "spi4", .drive = drive_st7789},
    {.module = "st7789-240x240", .bus = "spi4", .drive = drive_st7789},
    {.module = "st7789-135x240", .bus = "spi4", .drive = drive_st7789},
    {.module = "ili9341-240x320", .bus = "spi4", .drive = drive_ili9341},
};
SAMPLES(samples)
