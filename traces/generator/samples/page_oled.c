/* Samples for the monochrome OLED controllers. */
#include "traces/generator/sample.h"

static void drive_ssd1306(Bench *bench) {
    art_clock(&bench->canvas);
    wave_send(&bench->wave, "AE A1 81 CF");
    bench_send_pages(bench, 0);
    bench_send_setup(bench);
}

static void drive_no_charge_pump(Bench *bench) {
    art_clock(&bench->canvas);
    wave_send(&bench->wave, "AE A1 C8 DA 12 81 CF");
    bench_send_pages(bench, 0);
    wave_send(&bench->wave, "AF");
}

static const Sample samples[] = {
    {.module = "ssd1306-128x64", .bus = "i2c", .drive = drive_ssd1306},
    {.module = "ssd1306-128x32", .bus = "spi4", .drive = drive_ssd1306},
    {.name = "faulty/ssd1306-128x64-no-charge-pump",
     .module = "ssd1306-128x64",
     .bus = "spi4",
     .drive = drive_no_charge_pump},
};
SAMPLES(samples)
