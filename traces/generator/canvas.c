#include "traces/generator/canvas.h"

#include "controllers/hd44780_font.h"
#include "emu/base/units.h"

enum { GLYPH_WIDTH = 5, GLYPH_HEIGHT = 8 };

void canvas_box(Canvas *canvas, int32_t left, int32_t top, int32_t width, int32_t height, uint32_t colour) {
    for (int32_t y = MAX(top, 0); y < MIN(top + height, canvas->height); y++) {
        for (int32_t x = MAX(left, 0); x < MIN(left + width, canvas->width); x++) {
            canvas->pixel[y][x] = colour;
        }
    }
}

void canvas_outline(Canvas *canvas, int32_t left, int32_t top, int32_t width, int32_t height, uint32_t colour) {
    canvas_box(canvas, left, top, width, 1, colour);
    canvas_box(canvas, left, top + height - 1, width, 1, colour);
    canvas_box(canvas, left, top, 1, height, colour);
    canvas_box(canvas, left + width - 1, top, 1, height, colour);
}

static void draw_glyph(Canvas *canvas, int32_t x, int32_t y, int32_t size, uint32_t colour, uint8_t code) {
    for (int32_t row = 0; row < GLYPH_HEIGHT; row++) {
        for (int32_t column = 0; column < GLYPH_WIDTH; column++) {
            if (hd44780_font[code][row] >> (GLYPH_WIDTH - 1 - column) & 1) {
                canvas_box(canvas, x + column * size, y + row * size, size, size, colour);
            }
        }
    }
}

void canvas_text(Canvas *canvas, int32_t x, int32_t y, int32_t size, uint32_t colour, const char *words) {
    for (; *words; words++) {
        draw_glyph(canvas, x, y, size, colour, (uint8_t)*words);
        x += (GLYPH_WIDTH + 1) * size;
    }
}

void canvas_battery(Canvas *canvas, int32_t x, int32_t y, uint32_t colour) {
    canvas_outline(canvas, x, y, 15, 7, colour);
    canvas_box(canvas, x + 15, y + 2, 1, 3, colour);
    for (int32_t cell = 0; cell < 3; cell++) {
        canvas_box(canvas, x + 2 + 3 * cell, y + 2, 2, 3, colour);
    }
}

void canvas_signal_bars(Canvas *canvas, int32_t x, int32_t bottom, uint32_t colour) {
    for (int32_t bar = 0; bar < 4; bar++) {
        canvas_box(canvas, x + 3 * bar, bottom - 2 * bar, 2, 2 * bar + 1, colour);
    }
}
