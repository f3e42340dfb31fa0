/* Writes the benchmark's captures into a folder. Every picture is noise, which is the worst case for a reader. */
#include "traces/generator/save.h"

#include <stdlib.h>

#define SAMPLE_RATE 24e6
#define IDLE_SAMPLE_RATE 100e6

enum { VIDEO_FRAMES = 40, KS0108_FRAMES = 170, FRAME_BYTES = 128 * 128 * 2 };

static const char *folder;

static const char *path_of(const char *name) {
    static char path[1024];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

static Wave start(const char *module_id, const char *bus_id) {
    static Module module;
    Error error;
    const BusSpec *bus = module_load(&module, module_id, &error) ? module_bus(&module, bus_id, &error) : NULL;
    if (!bus) {
        fprintf(stderr, "%s\n", error.text);
        exit(EXIT_FAILURE);
    }
    Wave wave = wave_start(bus);
    wave_reset(&wave, MILLISECOND);
    return wave;
}

static void send_noise(Wave *wave, size_t count) {
    static uint64_t state = 1;
    static uint8_t bytes[FRAME_BYTES];
    for (size_t i = 0; i < count; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        bytes[i] = (uint8_t)(state >> 56);
    }
    wave_burst(wave, ACCESS_WRITE, bytes, count);
}

/* Frames of SSD1351 video, `pause` apart: at 4 MHz on SPI, and at 2 MHz on a parallel bus. */
static Wave video(const char *bus_id, uint32_t frames, Time pause) {
    Wave wave = start("ssd1351-128x128", bus_id);
    const Time half_cycle = (bus_is_parallel(wave.bus->kind) ? 250 : 125) * NANOSECOND;
    wave.pace.active = wave.pace.idle = wave.pace.data_setup = half_cycle;
    wave.pace.data_hold = 125 * NANOSECOND;
    wave.pace.address_setup = wave.pace.address_hold = wave.pace.select_setup = wave.pace.select_hold = MICROSECOND;
    wave_send(&wave, "FD +B1 A2 +00 A1 +00 A0 +74 AF");
    for (uint32_t frame = 0; frame < frames; frame++) {
        wave_send(&wave, "15 +00 +7F 75 +00 +7F 5C");
        send_noise(&wave, FRAME_BYTES);
        wave.now += pause;
    }
    return wave;
}

static void write_serial(void) {
    Wave wave = video("spi4", VIDEO_FRAMES, 0);
    save_sigrok(&wave, path_of("serial.sr"), SAMPLE_RATE);
    save_dsview(&wave, path_of("serial.dsl"), SAMPLE_RATE);
    save_vcd(&wave, path_of("serial.vcd"), SAMPLE_RATE);
    wave_free(&wave);
    wave = video("spi4", VIDEO_FRAMES / 10, 0);
    save_vcd(&wave, path_of("serial-tenth.vcd"), SAMPLE_RATE);
    wave_free(&wave);
}

static void write_parallel(void) {
    Wave wave = video("8080", 2 * VIDEO_FRAMES, 0);
    save_sigrok(&wave, path_of("parallel.sr"), SAMPLE_RATE);
    save_vcd(&wave, path_of("parallel.vcd"), SAMPLE_RATE);
    wave_free(&wave);
}

static void write_ks0108(void) {
    Wave wave = start("lg12864b", "6800");
    wave.chips = 3;
    wave_send(&wave, "C0 3F");
    for (uint32_t half_page = 0; half_page < KS0108_FRAMES * 32; half_page++) {
        wave.chips = 1U << half_page % 2;
        wave_send(&wave, "%02X 40", 0xB8 + half_page / 2 % 8);
        send_noise(&wave, 64);
    }
    save_csv(&wave, path_of("ks0108.csv"));
    wave_free(&wave);
}

static void write_idle(void) {
    Wave wave = video("spi4", 2, 5 * SECOND);
    save_sigrok(&wave, path_of("idle.sr"), IDLE_SAMPLE_RATE);
    save_dsview(&wave, path_of("idle.dsl"), IDLE_SAMPLE_RATE);
    wave_free(&wave);
}

int main(int count, char **arguments) {
    if (count != 2) {
        fputs("usage: bench-generate FOLDER\n", stderr);
        return EXIT_FAILURE;
    }
    folder = arguments[1];
    write_serial();
    write_parallel();
    write_ks0108();
    write_idle();
    return EXIT_SUCCESS;
}
