/* Samples for the KS0108. */
#include "traces/generator/chart.h"
#include "traces/generator/sample.h"

static void send_ks0108_frame(Bench *bench, int32_t frame, uint32_t working_selects) {
    art_scope(&bench->canvas, frame);
    for (int32_t half = 0; half < 16; half++) {
        bench->wave.chips = (1U << half % 2) & working_selects;
        wave_send(&bench->wave, "%02X 40", 0xB8 + half / 2);
        bench_send_page(bench, half / 2, half % 2 * 64, 64, false);
    }
    bench->wave.chips = working_selects;
    bench_send_setup(bench);
}

static void drive_ks0108(Bench *bench) {
    for (int32_t frame = 0; frame < 4; frame++) {
        bench->wave.now += frame ? 400 * MILLISECOND : 0;
        send_ks0108_frame(bench, frame, 3);
    }
}

/* As if the MCU raised its clock between two frames. */
static void drive_short_strobe(Bench *bench) {
    send_ks0108_frame(bench, 3, 3);
    bench->wave.now += 400 * MILLISECOND;
    bench->wave.pace.active = 280 * NANOSECOND;
    send_ks0108_frame(bench, 3, 3);
}

static void drive_dead_select(Bench *bench) {
    send_ks0108_frame(bench, 3, 1);
}

static void drive_three_chips(Bench *bench) {
    art_chart(&bench->canvas);
    for (int32_t third = 0; third < 24; third++) {
        bench->wave.chips = 1U << third % 3;
        wave_send(&bench->wave, "%02X 40", 0xB8 + third / 3);
        bench_send_page(bench, third / 3, third % 3 * 64, 64, false);
    }
    bench->wave.chips = 7;
    bench_send_setup(bench);
}

static const Sample samples[] = {
    {.module = "ks0108-192x64", .bus = "6800", .drive = drive_three_chips},
    {.module = "lg12864b", .bus = "6800", .drive = drive_ks0108},
    {.name = "faulty/lg12864b-short-strobe", .module = "lg12864b", .bus = "6800", .drive = drive_short_strobe},
    {.name = "faulty/lg12864b-dead-select", .module = "lg12864b", .bus = "6800", .drive = drive_dead_select},
};
SAMPLES(samples)
