/* What the samples' drivers have in common. */
#include "emu/glass/colour.h"
#include "traces/generator/sample.h"

void bench_send_setup(Bench *bench) {
    const Module *module = &bench->module;
    for (const SetupByte *byte = module->setup; byte < module->setup + module->setup_count; byte++) {
        wave_burst(&bench->wave, access_kind(false, byte->is_data), &byte->value, 1);
    }
}

/* `plane` picks a bit of the gray level. */
static uint8_t column_byte(const Canvas *canvas, int32_t x, int32_t page, uint32_t plane) {
    uint32_t byte = 0;
    for (int32_t bit = 0; bit < 8; bit++) {
        byte |= (canvas->pixel[page * 8 + bit][x] >> plane & 1) << bit;
    }
    return (uint8_t)byte;
}

void bench_send_page(Bench *bench, int32_t page, int32_t left, int32_t width, bool gray) {
    uint8_t bytes[2 * CANVAS_SIDE];
    size_t count = 0;
    for (int32_t x = left; x < left + width; x++) {
        if (gray) {
            bytes[count++] = column_byte(&bench->canvas, x, page, 1);
        }
        bytes[count++] = column_byte(&bench->canvas, x, page, 0);
    }
    wave_burst(&bench->wave, ACCESS_WRITE, bytes, count);
}

void bench_send_pages(Bench *bench, uint32_t first_column) {
    for (int32_t page = 0; page < bench->canvas.height / 8; page++) {
        wave_send(&bench->wave, "B%X 1%X 0%X", page, first_column >> 4, first_column & 0x0F);
        bench_send_page(bench, page, 0, bench->canvas.width, false);
    }
}

static uint32_t narrow(uint32_t srgb, uint32_t bits, bool linear) {
    const float share = linear ? srgb_to_linear(srgb) : (float)srgb / 255;
    return (uint32_t)lrintf(share * (float)((1 << bits) - 1));
}

static uint32_t rgb565(uint32_t colour, bool linear) {
    const uint32_t red = narrow(colour >> 16 & 0xFF, 5, linear);
    const uint32_t green = narrow(colour >> 8 & 0xFF, 6, linear);
    const uint32_t blue = narrow(colour & 0xFF, 5, linear);
    return red << 11 | green << 5 | blue;
}

void bench_send_565(Bench *bench, bool linear) {
    static uint8_t bytes[2 * CANVAS_SIDE * CANVAS_SIDE];
    size_t count = 0;
    for (int32_t y = 0; y < bench->canvas.height; y++) {
        for (int32_t x = 0; x < bench->canvas.width; x++) {
            const uint32_t word = rgb565(bench->canvas.pixel[y][x], linear);
            bytes[count++] = (uint8_t)(word >> 8);
            bytes[count++] = (uint8_t)word;
        }
    }
    wave_burst(&bench->wave, ACCESS_WRITE, bytes, count);
}
