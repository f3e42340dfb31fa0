/* Samples for the T6963C. */
#include "traces/generator/chart.h"
#include "traces/generator/sample.h"

#include <string.h>

/* Each access follows a status read that says ready. */
static void send_polled(Wave *wave, const char *status, const char *script) {
    for (size_t length = 0; *script; script += length + (script[length] == ' ')) {
        length = strcspn(script, " ");
        wave_send(wave, "?%s %.*s", status, (int)length, script);
    }
}

static void drive_t6963c(Bench *bench) {
    static const char rows[8][17] = {" SPECTRUM  44k1", "", "    Peak 440 Hz", "", "", "", "", "20Hz  1kHz   20k"};
    Wave *wave = &bench->wave;
    art_spectrum(&bench->canvas);
    send_polled(wave, "A3", "+00 +00 42 +10 +00 43 +00 +04 40 +10 +00 41 81 +0F +02 21 A1 +00 +00 24 B0");
    for (int32_t byte = 0; byte < 1024 + 128; byte++) {
        uint32_t value = byte < 1024 ? 0 : (uint32_t)MAX(rows[(byte - 1024) / 16][byte % 16] - ' ', 0);
        for (int32_t bit = 0; bit < 8 && byte < 1024; bit++) {
            value = value << 1 | (bench->canvas.pixel[byte / 16][byte % 16 * 8 + bit] & 1);
        }
        wave_send(wave, "?AB +%02X", value);
    }
    send_polled(wave, "AB", "B2");
    send_polled(wave, "A3", "9F");
}

static void drive_wide(Bench *bench) {
    const Canvas *canvas = &bench->canvas;
    art_chart(&bench->canvas);
    send_polled(&bench->wave, "A3", "+00 +00 42 +1E +00 43 80 +00 +00 24 B0");
    for (int32_t dot = 0; dot < canvas->width * canvas->height; dot += 8) {
        uint32_t value = 0;
        for (int32_t bit = 0; bit < 8; bit++) {
            value = value << 1 | (canvas->pixel[dot / canvas->width][dot % canvas->width + bit] & 1);
        }
        wave_send(&bench->wave, "?AB +%02X", value);
    }
    send_polled(&bench->wave, "AB", "B2");
    send_polled(&bench->wave, "A3", "98");
}

static const Sample samples[] = {
    {.module = "t6963c-240x64", .bus = "8080", .drive = drive_wide},
    {.module = "t6963c-240x128", .bus = "8080", .drive = drive_wide},
    {.module = "nhd-12864wg", .bus = "8080", .drive = drive_t6963c},
};
SAMPLES(samples)
