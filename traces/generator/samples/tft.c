/* Samples for the colour TFTs. */
#include "traces/generator/sample.h"

static void drive_st7735(Bench *bench) {
    const Module *module = &bench->module;
    const uint32_t ram_width = module->chip_straps == 3 ? 128 : 132;
    const uint32_t ram_height = (const uint32_t[]){162, 132, 162, 160}[module->chip_straps];
    const uint32_t left = ram_width - 1 - (uint32_t)module->glass.patches->segment;
    const uint32_t top = ram_height - 1 - (uint32_t)module->glass.patches->common;
    art_sunset(&bench->canvas, "ST7735 TFT");
    bench->wave.now += 125 * MILLISECOND;
    wave_send(&bench->wave, "11");
    bench->wave.now += 125 * MILLISECOND;
    wave_send(&bench->wave, "%s 3A +05 36 +%s 2A +00 +%02X +00 +%02X 2B +00 +%02X +00 +%02X 2C",
              module->glass.optics.inverted ? "21" : "20", module->glass.optics.swap_red_blue ? "C8" : "C0", left,
              left + module->glass.width - 1, top, top + module->glass.height - 1);
    bench_send_565(bench, false);
    wave_send(&bench->wave, "29");
}

static const Sample samples[] = {
    {.module = "st7735-128x160", .bus = "spi4", .drive = drive_st7735},
    {.module = "st7735-128x128", .bus = "spi4", .drive = drive_st7735},
    {.module = "st7735-80x160", .bus = "spi4", .drive = drive_st7735},
    {.module = "st7735-80x160-ips", .bus = "spi4", .drive = drive_st7735},
};
SAMPLES(samples)
