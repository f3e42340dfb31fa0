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

static void drive_sh1106(Bench *bench) {
    art_scope(&bench->canvas, 2);
    wave_send(&bench->wave, "AE AD 8B 81 CF");
    bench_send_pages(bench, 2);
    bench_send_setup(bench);
}

static void drive_as_ssd1306(Bench *bench) {
    art_clock(&bench->canvas);
    wave_send(&bench->wave, "AE 8D 14 A1 C8 DA 12 81 CF");
    bench_send_pages(bench, 0);
    wave_send(&bench->wave, "AF");
}

static void drive_sh1107(Bench *bench) {
    art_watch(&bench->canvas);
    wave_send(&bench->wave, "AE AD 8A 20 DC 00");
    bench_send_pages(bench, 0);
    bench_send_setup(bench);
}

static const Sample samples[] = {
    {.module = "ssd1306-128x64", .bus = "i2c", .drive = drive_ssd1306},
    {.module = "ssd1306-128x32", .bus = "spi4", .drive = drive_ssd1306},
    {.name = "faulty/ssd1306-128x64-no-charge-pump",
     .module = "ssd1306-128x64",
     .bus = "spi4",
     .drive = drive_no_charge_pump},
    {.module = "sh1106-128x64", .bus = "i2c", .drive = drive_sh1106},
    {.module = "sh1107-64x128", .bus = "i2c", .drive = drive_sh1107},
    {.module = "sh1107-128x128", .bus = "spi4", .drive = drive_sh1107},
    {.name = "faulty/sh1106-128x64-ssd1306-driver",
     .module = "sh1106-128x64",
     .bus = "spi4",
     .drive = drive_as_ssd1306},
};
SAMPLES(samples)
