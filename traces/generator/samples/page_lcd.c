/* Samples for the LCD controllers whose RAM is in pages. */
#include "traces/generator/sample.h"

static void drive_nt7506(Bench *bench) {
    const bool has_gap = bench->module.glass.patch_count > 1;
    art_moonrise(&bench->canvas);
    bench_send_setup(bench);
    for (int32_t page = 0; page < 12; page++) {
        wave_send(&bench->wave, "%02X 10 00", 0xB0 + page + (has_gap && page >= 6 ? 2 : 0));
        bench_send_page(bench, page, 0, 128, true);
    }
}

static void drive_nju6580(Bench *bench) {
    art_radio(&bench->canvas);
    bench_send_pages(bench, 0);
    bench_send_setup(bench);
}

static void drive_st7565(Bench *bench) {
    art_printer(&bench->canvas);
    wave_send(&bench->wave, "E2 AE");
    bench_send_pages(bench, 0);
    bench_send_setup(bench);
}

static void send_pcd8544_picture(Bench *bench) {
    art_snake(&bench->canvas);
    wave_send(&bench->wave, "40 80");
    for (int32_t bank = 0; bank < bench->canvas.height / 8; bank++) {
        bench_send_page(bench, bank, 0, bench->canvas.width, false);
    }
}

static void drive_pcd8544(Bench *bench) {
    send_pcd8544_picture(bench);
    bench_send_setup(bench);
}

static const Sample samples[] = {
    {.module = "lm12896dfw", .bus = "spi4", .drive = drive_nt7506},
    {.module = "lm12896dfw-112", .bus = "spi4", .drive = drive_nt7506},
    {.module = "lm3097", .bus = "8080", .drive = drive_nju6580},
    {.module = "st7565-128x64", .bus = "spi4", .drive = drive_st7565},
    {.module = "pcd8544-84x48", .bus = "spi4", .drive = drive_pcd8544},
};
SAMPLES(samples)
