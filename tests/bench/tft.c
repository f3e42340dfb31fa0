/* Writes the benchmark's 240 x 320 capture: frames of noise, at the pace and of the length of the SSD1351's. */
#include "traces/generator/save.h"

#include <stdlib.h>

#define SAMPLE_RATE 24e6

enum { FRAMES = 9, FRAME_BYTES = 240 * 320 * 2 };

static void send_noise(Wave *wave) {
    static uint64_t state = 1;
    static uint8_t bytes[FRAME_BYTES];
    for (size_t i = 0; i < sizeof bytes; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        bytes[i] = (uint8_t)(state >> 56);
    }
    wave_burst(wave, ACCESS_WRITE, bytes, sizeof bytes);
}

int main(int count, char **arguments) {
    static Module module;
    Error error;
    if (count != 2) {
        fputs("usage: bench-tft FILE.sr\n", stderr);
        return EXIT_FAILURE;
    }
    const BusSpec *bus = module_load(&module, "ili9341-240x320", &error) ? module_bus(&module, "spi4", &error) : NULL;
    if (!bus) {
        fprintf(stderr, "%s\n", error.text);
        return EXIT_FAILURE;
    }
    Wave wave = wave_start(bus);
    wave.pace.active = wave.pace.idle = wave.pace.data_setup = wave.pace.data_hold = 125 * NANOSECOND;
    wave.pace.address_setup = wave.pace.address_hold = wave.pace.select_setup = wave.pace.select_hold = MICROSECOND;
    wave_reset(&wave, MILLISECOND);
    wave.now += 121 * MILLISECOND;
    wave_send(&wave, "11");
    wave.now += 6 * MILLISECOND;
    wave_send(&wave, "3A +55 36 +48 29");
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        wave_send(&wave, "2A +00 +00 +00 +EF 2B +00 +00 +01 +3F 2C");
        send_noise(&wave);
    }
    save_sigrok(&wave, arguments[1], SAMPLE_RATE);
    wave_free(&wave);
    return EXIT_SUCCESS;
}
