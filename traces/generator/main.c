/* Writes the sample traces into a folder. They are synthetic: each is a small driver's traffic, built edge by edge. */
#include "emu/glass/colour.h"
#include "traces/generator/art.h"
#include "traces/generator/save.h"

#include <stdlib.h>
#include <string.h>

#define SAMPLE_RATE 25e6

typedef struct {
    Module module;
    Wave wave;
    Canvas canvas;
} Bench;

static void send_setup(Bench *bench) {
    for (const SetupByte *byte = bench->module.setup; byte < bench->module.setup + bench->module.setup_count; byte++) {
        wave_burst(&bench->wave, byte->is_data ? ACCESS_WRITE : ACCESS_COMMAND, &byte->value, 1);
    }
}

/* Eight rows of the canvas as column bytes. `plane` picks a bit of the gray level. */
static uint8_t column_byte(const Canvas *canvas, int32_t x, int32_t page, uint32_t plane) {
    uint32_t byte = 0;
    for (int32_t bit = 0; bit < 8; bit++) {
        byte |= (canvas->pixel[page * 8 + bit][x] >> plane & 1) << bit;
    }
    return (uint8_t)byte;
}

static void send_page(Bench *bench, int32_t page, int32_t left, int32_t width, bool gray) {
    uint8_t bytes[2 * CANVAS_SIDE];
    size_t count = 0;
    for (int32_t x = left; x < left + width; x++) {
        bytes[count] = column_byte(&bench->canvas, x, page, 1);
        count += gray;
        bytes[count++] = column_byte(&bench->canvas, x, page, 0);
    }
    wave_burst(&bench->wave, ACCESS_WRITE, bytes, count);
}

static void send_ks0108_frame(Bench *bench, int32_t frame, uint32_t working_selects) {
    art_scope(&bench->canvas, frame);
    for (int32_t half = 0; half < 16; half++) {
        bench->wave.chips = (1U << half % 2) & working_selects;
        wave_send(&bench->wave, "%02X 40", 0xB8 + half / 2);
        send_page(bench, half / 2, half % 2 * 64, 64, false);
    }
    bench->wave.chips = working_selects;
    send_setup(bench);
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

static void drive_nt7506(Bench *bench) {
    const bool has_gap = bench->module.glass.patch_count > 1;
    art_moonrise(&bench->canvas);
    send_setup(bench);
    for (int32_t page = 0; page < 12; page++) {
        wave_send(&bench->wave, "%02X 10 00", 0xB0 + page + (has_gap && page >= 6 ? 2 : 0));
        send_page(bench, page, 0, 128, true);
    }
}

static void send_pages(Bench *bench) {
    for (int32_t page = 0; page < bench->canvas.height / 8; page++) {
        wave_send(&bench->wave, "%02X 10 00", 0xB0 + page);
        send_page(bench, page, 0, bench->canvas.width, false);
    }
}

static void drive_nju6580(Bench *bench) {
    art_radio(&bench->canvas);
    send_pages(bench);
    send_setup(bench);
}

static void drive_ssd1306(Bench *bench) {
    art_clock(&bench->canvas);
    wave_send(&bench->wave, "AE A1 81 CF");
    send_pages(bench);
    send_setup(bench);
}

static void drive_no_charge_pump(Bench *bench) {
    art_clock(&bench->canvas);
    wave_send(&bench->wave, "AE A1 C8 DA 12 81 CF");
    send_pages(bench);
    wave_send(&bench->wave, "AF");
}

/* An OLED's light is linear in its levels, so the picture is sent in linear light. */
static void send_565(Bench *bench, bool linear) {
    uint8_t bytes[2 * CANVAS_SIDE * CANVAS_SIDE];
    size_t count = 0;
    for (int32_t y = 0; y < bench->canvas.height; y++) {
        for (int32_t x = 0; x < bench->canvas.width; x++) {
            uint32_t word = 0;
            for (uint32_t colour = 0; colour < 3; colour++) {
                const uint32_t value = bench->canvas.pixel[y][x] >> (16 - 8 * colour) & 0xFF;
                const uint32_t bits = colour == 1 ? 6 : 5;
                word = word << bits | (uint32_t)lrintf((linear ? srgb_to_linear(value) : (float)value / 255) *
                                                       (float)((1 << bits) - 1));
            }
            bytes[count++] = (uint8_t)(word >> 8);
            bytes[count++] = (uint8_t)word;
        }
    }
    wave_burst(&bench->wave, ACCESS_WRITE, bytes, count);
}

static void drive_ssd1351(Bench *bench) {
    const uint32_t height = bench->module.glass.height;
    art_sunset(&bench->canvas, "SSD1351 OLED");
    wave_send(&bench->wave, "FD +B1 AE A2 +00 A1 +%02X A0 +74 15 +00 +7F 75 +00 +%02X 5C", height % 128, height - 1);
    send_565(bench, true);
    wave_send(&bench->wave, "AF");
}

static void drive_parameters_as_commands(Bench *bench) {
    wave_send(&bench->wave, "FD B1 AE A2 00 A1 00 A0 74 15 00 7F 75 00 7F AF");
}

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
    send_565(bench, false);
    wave_send(&bench->wave, "29");
}

static void drive_hd44780(Bench *bench) {
    static const char *const two_rows[] = {"Hello, HD44780!\x01", "21.4\xDF"
                                                                  "C  \x02 \xFF\xFF\xFF\xFF\x03"};
    static const char *const four_rows[] = {"Panelscope printer \x01",
                                            "Hotend 214/215\xDF"
                                            "C",
                                            "Bed     60/ 60\xDF"
                                            "C  \x02",
                                            "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x03      47%"};
    Wave *wave = &bench->wave;
    const uint32_t rows = bench->module.glass.height / 8;
    if (wave->bus->kind == BUS_6800) {
        wave->pace.idle = wave->pace.gap = 60 * MICROSECOND;
    }
    for (int32_t wake_up = 0; wake_up < 4; wake_up++) {
        wave_send(wave, wake_up < 3 ? "30" : "20");
        wave->now += 5 * MILLISECOND;
    }
    wave->nibbles = true;
    wave->used &= ~0x0FU;
    wave_send(wave, "28 08 01");
    wave->now += 2 * MILLISECOND;
    wave_send(
        wave,
        "06 48 +00 +0A +1F +1F +0E +04 +00 +00  +04 +0A +0A +0E +0E +1F +1F +0E  +18 +18 +18 +18 +18 +18 +18 +18");
    for (uint32_t row = 0; row < rows; row++) {
        const char *line = rows == 2 ? two_rows[row] : four_rows[row];
        wave_send(wave, "%02X", 0x80 + row % 2 * 0x40 + row / 2 * 20);
        wave_burst(wave, ACCESS_WRITE, (const uint8_t *)line, strlen(line));
    }
    wave_send(wave, "0C");
}

static const struct {
    const char *name, *module, *bus;
    void (*drive)(Bench *bench);
} samples[] = {
    {NULL, "lg12864b", "6800", drive_ks0108},
    {NULL, "nhd-12864wg", "8080", drive_t6963c},
    {NULL, "nhd-1.27-12896ugc3", "spi4", drive_ssd1351},
    {NULL, "ssd1351-128x128", "spi3", drive_ssd1351},
    {NULL, "lm12896dfw", "spi4", drive_nt7506},
    {NULL, "lm12896dfw-112", "spi4", drive_nt7506},
    {NULL, "lm3097", "8080", drive_nju6580},
    {NULL, "hd44780-16x2", "6800", drive_hd44780},
    {NULL, "hd44780-20x4", "i2c", drive_hd44780},
    {NULL, "ssd1306-128x64", "i2c", drive_ssd1306},
    {NULL, "ssd1306-128x32", "spi4", drive_ssd1306},
    {NULL, "st7735-128x160", "spi4", drive_st7735},
    {NULL, "st7735-128x128", "spi4", drive_st7735},
    {NULL, "st7735-80x160", "spi4", drive_st7735},
    {NULL, "st7735-80x160-ips", "spi4", drive_st7735},
    {"faulty/lg12864b-short-strobe", "lg12864b", "6800", drive_short_strobe},
    {"faulty/lg12864b-dead-select", "lg12864b", "6800", drive_dead_select},
    {"faulty/ssd1306-128x64-no-charge-pump", "ssd1306-128x64", "spi4", drive_no_charge_pump},
    {"faulty/ssd1351-128x128-parameters-as-commands", "ssd1351-128x128", "spi4", drive_parameters_as_commands},
};

int main(int count, char **arguments) {
    static Bench bench;
    if (count != 2) {
        fputs("usage: make-traces FOLDER\n", stderr);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        Error error;
        const BusSpec *bus = module_load(&bench.module, samples[i].module, &error)
                                 ? module_bus(&bench.module, samples[i].bus, &error)
                                 : NULL;
        if (!bus) {
            fprintf(stderr, "%s\n", error.text);
            return EXIT_FAILURE;
        }
        bench.wave = wave_start(bus);
        bench.canvas =
            (Canvas){.width = (int32_t)bench.module.glass.width, .height = (int32_t)bench.module.glass.height};
        wave_reset(&bench.wave, 100 * MICROSECOND);
        samples[i].drive(&bench);
        bench.wave.now += MILLISECOND;
        char path[1024];
        snprintf(path, sizeof path, "%s/%s.sr", arguments[1], samples[i].name ? samples[i].name : samples[i].module);
        save_sigrok(&bench.wave, path, SAMPLE_RATE);
        wave_free(&bench.wave);
    }
    return EXIT_SUCCESS;
}
