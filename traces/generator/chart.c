#include "traces/generator/chart.h"

#include <stddef.h>

enum { TITLE_HEIGHT = 9, AXIS_WIDTH = 20, SIDE_WIDTH = 44, HOTTEST = 260, SECONDS = 300, NOW = 215 };

/* In degrees Celsius: preheat, soak, reflow and cooling. */
static int32_t temperature(int32_t second) {
    static const struct {
        int32_t second, degrees;
    } corners[] = {{0, 25}, {80, 150}, {170, 180}, {220, 240}, {235, 240}, {SECONDS, 90}};
    size_t next = 1;
    while (corners[next].second < second) {
        next++;
    }
    const int32_t rise = corners[next].degrees - corners[next - 1].degrees;
    const int32_t run = corners[next].second - corners[next - 1].second;
    return corners[next - 1].degrees + rise * (second - corners[next - 1].second) / run;
}

void art_chart(Canvas *canvas) {
    const int32_t top = TITLE_HEIGHT + 2;
    const int32_t width = canvas->width - AXIS_WIDTH - SIDE_WIDTH;
    const int32_t height = canvas->height - top;
    canvas_box(canvas, 0, 0, canvas->width, TITLE_HEIGHT, WHITE);
    canvas_text(canvas, 2, 1, 1, 0, "REFLOW  SAC305");
    canvas_text(canvas, canvas->width - 26, 1, 1, 0, "3:35");
    canvas_outline(canvas, AXIS_WIDTH, top, width, height, WHITE);
    canvas_text(canvas, 0, top, 1, WHITE, "260");
    canvas_text(canvas, 12, canvas->height - 7, 1, WHITE, "0");
    for (int32_t x = 1; x < width - 1; x++) {
        const int32_t second = x * SECONDS / width;
        const int32_t y = canvas->height - 1 - temperature(second) * height / HOTTEST;
        if (second <= NOW) {
            canvas_box(canvas, AXIS_WIDTH + x, y, 1, 2, WHITE);
        } else if (x % 2) {
            canvas_box(canvas, AXIS_WIDTH + x, y, 1, 1, WHITE);
        }
    }
    const int32_t side = canvas->width - SIDE_WIDTH + 5;
    canvas_text(canvas, side, top + 2, 2, WHITE, "234");
    canvas_text(canvas, side, top + 22, 1, WHITE,
                "\xDF"
                "C now");
    canvas_text(canvas, side, canvas->height - 8, 1, WHITE, "HEAT");
}
