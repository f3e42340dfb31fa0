#include "traces/generator/art.h"

#include "emu/base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GRAY = 0x555555 };

/* A fixed scatter from 0 to 1. */
static double scatter(int32_t x, int32_t y) {
    uint32_t hash = (uint32_t)x * 374761393U + (uint32_t)y * 668265263U;
    hash = (hash ^ hash >> 13) * 1274126177U;
    return (double)((hash ^ hash >> 16) & 0xFFFF) / 0x10000;
}

static int32_t ringing(int32_t x, int32_t frame) {
    return (int32_t)lround(32 - 19 * exp(-x / (22.0 + 9 * frame)) * sin(x / 4.2));
}

void art_scope(Canvas *canvas, int32_t frame) {
    canvas_box(canvas, 0, 0, 128, 64, 0);
    canvas_box(canvas, 0, 0, 128, 9, WHITE);
    canvas_text(canvas, 2, 1, 1, 0, "PANELSCOPE");
    canvas_signal_bars(canvas, 95, 7, 0);
    canvas_battery(canvas, 110, 1, 0);
    canvas_outline(canvas, 0, 10, 128, 45, WHITE);
    for (int32_t x = 1; x < 127; x++) {
        const int32_t y = ringing(x, frame);
        const int32_t before = ringing(x - 1, frame);
        canvas_box(canvas, x, MIN(y, before + 1), 1, MAX(y - before, MAX(before - y, 1)), WHITE);
        for (int32_t grid = 21; grid < 54 && x % 8 == 0; grid += 11) {
            canvas_box(canvas, x, grid, 1, 1, WHITE);
        }
    }
    canvas_text(canvas, 0, 56, 1, WHITE, "1V/div  20\xE4s");
    canvas_text(canvas, 93, 56, 1, WHITE, "38kHz");
}

/* The text above it comes from the controller's own ROM. */
void art_spectrum(Canvas *canvas) {
    canvas_box(canvas, 0, 0, 128, 9, WHITE);
    for (int32_t bar = 0; bar < 16; bar++) {
        const int32_t blocks = (int32_t)(1.5 + 5 * exp(-pow((bar - 4) / 3.0, 2)) +
                                         3.5 * exp(-pow((bar - 11) / 2.0, 2)) + 1.5 * scatter(bar, 3));
        for (int32_t block = 0; block < blocks; block++) {
            canvas_box(canvas, 1 + 8 * bar, 50 - 3 * block, 6, 2, WHITE);
        }
        canvas_box(canvas, 1 + 8 * bar, 49 - 3 * blocks - bar % 3, 6, 1, WHITE);
    }
    canvas_box(canvas, 0, 53, 128, 1, WHITE);
}

void art_radio(Canvas *canvas) {
    canvas_text(canvas, 1, 1, 2, WHITE, "98");
    canvas_box(canvas, 25, 13, 2, 2, WHITE);
    canvas_text(canvas, 29, 1, 2, WHITE, "5");
    canvas_text(canvas, 43, 0, 1, WHITE, "FM");
    canvas_text(canvas, 43, 8, 1, WHITE, "MHz JAZZ");
    canvas_signal_bars(canvas, 64, 6, WHITE);
    canvas_battery(canvas, 79, 0, WHITE);
}

void art_clock(Canvas *canvas) {
    const int32_t top = canvas->height < 64 ? 0 : 18;
    canvas_text(canvas, 2, top + 3, 3, WHITE, "21.4");
    canvas_text(canvas, 75, top + 3, 1, WHITE,
                "\xDF"
                "C");
    canvas_text(canvas, 98, top + 3, 1, WHITE, "48%RH");
    canvas_text(canvas, 92, top + 17, 1, WHITE, "1013mb");
    if (top) {
        canvas_text(canvas, 0, 1, 1, WHITE, "Workshop");
        canvas_signal_bars(canvas, 95, 7, WHITE);
        canvas_battery(canvas, 111, 1, WHITE);
        canvas_box(canvas, 0, 12, 128, 1, WHITE);
    }
    for (int32_t x = 0; x < 128; x += 2) {
        const int32_t height = (int32_t)((top ? 8 : 2) * (1.1 + 0.7 * sin(x / 13.0) + 0.25 * sin(x / 3.7))) + 1;
        canvas_box(canvas, x, canvas->height - height, 1, height, WHITE);
    }
}

static uint32_t blend(uint32_t from, uint32_t to, double share) {
    uint32_t colour = 0;
    for (uint32_t shift = 0; shift < 24; shift += 8) {
        const double a = from >> shift & 0xFF;
        colour |= (uint32_t)lround(a + ((to >> shift & 0xFF) - a) * CLAMP(share, 0, 1)) << shift;
    }
    return colour;
}

/* The height of a mountain range, from 0 to 1. */
static double ridge(double x, int32_t range) {
    return 0.55 * fabs(fmod(x / 47 + 0.37 * range + 9, 1) * 2 - 1) +
           0.3 * fabs(fmod(x / 19 + 0.6 * range + 9, 1) * 2 - 1) + 0.07 * (1 + sin(x / 2.1 + range));
}

static uint32_t sunset_above(const Canvas *canvas, double x, double y, double horizon) {
    static const uint32_t sky[] = {0x050A30, 0x25196B, 0x8A2487, 0xF0455A, 0xFFB03A};
    static const uint32_t ranges[] = {0x6A2170, 0x31134F, 0x120A2A};
    const double step = CLAMP(y / horizon, 0, 0.999) * 4;
    const double from_sun = hypot(x - canvas->width / 2.0, y - horizon + 22);
    uint32_t colour = blend(sky[(int32_t)step], sky[(int32_t)step + 1], fmod(step, 1));
    colour = step < 1.7 && scatter((int32_t)x, (int32_t)y) > 0.988 ? 0xC8D2FF : colour;
    colour = blend(colour, 0xFFC85A, 0.55 * exp(-from_sun / 24));
    colour = blend(colour, blend(0xFFF6B0, 0xFFB432, (y - horizon + 36) / 28), 14.5 - from_sun);
    const double valley = 0.3 + 1.5 * fabs(x / canvas->width - 0.5);
    for (int32_t range = 0; range < 3; range++) {
        colour = blend(colour, ranges[range], y - horizon + (34 - 10 * range) * valley * (0.3 + 0.7 * ridge(x, range)));
    }
    return colour;
}

void art_sunset(Canvas *canvas, const char *caption) {
    const int32_t horizon = canvas->height * 7 / 10;
    for (int32_t y = 0; y < canvas->height; y++) {
        for (int32_t x = 0; x < canvas->width; x++) {
            const double depth = y - horizon;
            const double ripple = (1 + depth / 7) * sin(y * 2.3 + scatter(0, y) * 3);
            const uint32_t mirrored = sunset_above(canvas, x + ripple, horizon - depth * 1.5, horizon);
            canvas->pixel[y][x] =
                y < horizon ? sunset_above(canvas, x, y, horizon) : blend(mirrored, 0x04245A, 0.3 + depth / 110);
        }
    }
    canvas_text(canvas, (canvas->width - 6 * (int32_t)strlen(caption)) / 2, 6, 1, WHITE, caption);
    for (int32_t i = 0; i < 3; i++) {
        canvas_box(canvas, canvas->width / 2 - 19 + 13 * i, 16, 11, 2,
                   (const uint32_t[]){0xFF3030, 0x30FF50, 0x3C78FF}[i]);
    }
}

void art_moonrise(Canvas *canvas) {
    for (int32_t y = 0; y < 84; y++) {
        for (int32_t x = 0; x < 128; x++) {
            uint32_t level = scatter(x, y) > 0.99 ? 1 + (uint32_t)(x % 3) : 0;
            level = hypot(x - 102, y - 27) < 11 && hypot(x - 96, y - 24) > 10 ? 3 : level;
            const double peak = 70 - 36 * ridge(x, 0);
            level = y > peak ? (y < 50 + 3 * sin(x / 1.7) ? 3U : 2U) : level;
            level = y > 78 - 22 * ridge(x, 1) ? 1 : level;
            level = y > 86 - 16 * ridge(2.5 * x, 2) ? 0 : level;
            canvas->pixel[y][x] = level * GRAY;
        }
    }
    canvas_box(canvas, 0, 0, 128, 11, GRAY);
    canvas_text(canvas, 3, 2, 1, WHITE, "Summit 3,842 m");
    canvas_battery(canvas, 109, 2, WHITE);
    canvas_text(canvas, 2, 87, 1, WHITE, "4 grays");
    for (int32_t level = 0; level < 4; level++) {
        canvas_box(canvas, 62 + 16 * level, 87, 16, 7, (uint32_t)level * GRAY);
    }
    canvas_outline(canvas, 61, 86, 66, 9, WHITE);
}

void art_printer(Canvas *canvas) {
    static const char *const readings[] = {"215\xDF", " 60\xDF", "100%"};
    static const char *const labels[] = {"Nozzle", " Bed", " Fan"};
    for (int32_t i = 0; i < 3; i++) {
        canvas_text(canvas, 2 + 44 * i, 0, 1, WHITE, labels[i]);
        canvas_text(canvas, 8 + 42 * i, 10, 1, WHITE, readings[i]);
    }
    canvas_box(canvas, 0, 21, 128, 11, WHITE);
    canvas_text(canvas, 3, 23, 1, 0, "X 112  Y 87  Z 14.20");
    canvas_outline(canvas, 0, 36, 98, 9, WHITE);
    canvas_box(canvas, 2, 38, 58, 5, WHITE);
    canvas_text(canvas, 107, 37, 1, WHITE, "62%");
    canvas_text(canvas, 0, 48, 1, WHITE, "bracket.gcode");
    canvas_text(canvas, 0, 57, 1, WHITE, "1h12m left");
    canvas_text(canvas, 98, 57, 1, WHITE, "14:05");
}

void art_snake(Canvas *canvas) {
    enum { CELL = 4, LEFT = 2, TOP = 11 };
    static const char moves[] = "rrrrrdddrrrruuuuurrrrddd";
    int32_t x = LEFT + 2 * CELL;
    int32_t y = TOP + 3 * CELL;
    canvas_text(canvas, 1, 0, 1, WHITE, "0175");
    canvas_signal_bars(canvas, 53, 6, WHITE);
    canvas_battery(canvas, 67, 0, WHITE);
    canvas_outline(canvas, 0, 9, 84, 39, WHITE);
    for (const char *move = moves; *move; move++) {
        const int32_t next_x = x + CELL * (*move == 'r');
        const int32_t next_y = y + CELL * ((*move == 'd') - (*move == 'u'));
        canvas_box(canvas, x, MIN(y, next_y), next_x - x + CELL - 1, abs(next_y - y) + CELL - 1, WHITE);
        x = next_x;
        y = next_y;
    }
    const int32_t food_y = y + 3 * CELL;
    canvas_box(canvas, x, food_y + 1, 3, 1, WHITE);
    canvas_box(canvas, x + 1, food_y, 1, 3, WHITE);
    canvas_box(canvas, x + 1, food_y + 1, 1, 1, 0);
}

/* A line from `inner` to `outer` dots out from a centre, `turns` clockwise from the top. */
static void draw_ray(Canvas *canvas, int32_t x, int32_t y, double turns, int32_t inner, int32_t outer, int32_t width) {
    for (int32_t half_dots = 2 * inner; half_dots <= 2 * outer; half_dots++) {
        const int32_t across = (int32_t)lround(half_dots * sin(2 * M_PI * turns) / 2);
        const int32_t up = (int32_t)lround(half_dots * cos(2 * M_PI * turns) / 2);
        canvas_box(canvas, x + across - width / 2, y - up - width / 2, width, width, WHITE);
    }
}

void art_watch(Canvas *canvas) {
    const int32_t centre = canvas->width / 2;
    const int32_t radius = centre - 2;
    const bool is_small = radius < 40;
    for (int32_t minute = 0; minute < 60; minute++) {
        if (minute % 5 == 0) {
            draw_ray(canvas, centre, centre, minute / 60.0, radius - radius / 8, radius, is_small ? 1 : 2);
        } else if (!is_small) {
            draw_ray(canvas, centre, centre, minute / 60.0, radius - 1, radius, 1);
        }
    }
    draw_ray(canvas, centre, centre, 10.15 / 12, 0, radius / 2, is_small ? 2 : 3);
    draw_ray(canvas, centre, centre, 9 / 60.0, 0, radius * 3 / 4, 2);
    draw_ray(canvas, centre, centre, 37 / 60.0, -radius / 6, radius * 4 / 5, 1);
    if (!is_small) {
        canvas_text(canvas, centre - 17, centre - 38, 1, WHITE, "SH1107");
        canvas_text(canvas, centre - 11, centre + 30, 1, WHITE, "MON 21");
        return;
    }
    canvas_text(canvas, 3, 72, 2, WHITE, "10:09");
    canvas_box(canvas, 0, 92, canvas->width, 1, WHITE);
    canvas_text(canvas, 2, 97, 1, WHITE, "8412 steps");
    canvas_text(canvas, 2, 107, 1, WHITE, "  64 bpm");
    canvas_signal_bars(canvas, 2, 126, WHITE);
    canvas_battery(canvas, 46, 120, WHITE);
}
