/* Samples for the SSD1351. */
#include "traces/generator/sample.h"

static void drive_ssd1351(Bench *bench) {
    const uint32_t height = bench->module.glass.height;
    art_sunset(&bench->canvas, "SSD1351 OLED");
    wave_send(&bench->wave, "FD +B1 AE A2 +00 A1 +%02X A0 +74 15 +00 +7F 75 +00 +%02X 5C", height % 128, height - 1);
    bench_send_565(bench, true);
    wave_send(&bench->wave, "AF");
}

static void drive_parameters_as_commands(Bench *bench) {
    wave_send(&bench->wave, "FD B1 AE A2 00 A1 00 A0 74 15 00 7F 75 00 7F AF");
}

static const Sample samples[] = {
    {.module = "nhd-1.27-12896ugc3", .bus = "spi4", .drive = drive_ssd1351},
    {.module = "ssd1351-128x128", .bus = "spi3", .drive = drive_ssd1351},
    {.name = "faulty/ssd1351-128x128-parameters-as-commands",
     .module = "ssd1351-128x128",
     .bus = "spi4",
     .drive = drive_parameters_as_commands},
};
SAMPLES(samples)
