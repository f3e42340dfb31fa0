#include "frontend/export/terminal.h"

#include "emu/base/text.h"

#include <math.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80, FEWEST_COLUMNS = 16, FRAME_COLUMNS = 2, MOST_ROWS = 80 };
enum { BRAILLE_BLANK = 0x2800, BRAILLE_WIDTH = 2, BRAILLE_HEIGHT = 4, BLOCK_HEIGHT = 2 };
enum { FOREGROUND = 38, BACKGROUND = 48, LIT_FROM = 64 };

static bool variable_is(const char *name, const char *value) {
    const char *set = getenv(name);
    return set && strcmp(set, value) == 0;
}

Terminal terminal_of(FILE *stream) {
    if (!isatty(fileno(stream)) || variable_is("TERM", "dumb")) {
        return (Terminal){0};
    }
    Terminal terminal = {.columns = USUAL_COLUMNS, .colours = COLOURS_256};
    struct winsize size;
    if (ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col) {
        terminal.columns = size.ws_col;
    }
    if (getenv("NO_COLOR") && !variable_is("NO_COLOR", "")) {
        terminal.colours = COLOURS_NONE;
    } else if (variable_is("COLORTERM", "truecolor") || variable_is("COLORTERM", "24bit")) {
        terminal.colours = COLOURS_TRUE;
    }
    return terminal;
}

typedef struct {
    uint8_t of[3];
} Rgb;

typedef struct {
    FILE *out;
    Terminal terminal;
    const GlassSpec *glass;
    const Image *dots;
    uint32_t cell_width, cell_height; /* of a character glass, after which comes a gap; else 0 */
    uint32_t width, height;           /* with those gaps */
    uint32_t shrink;                  /* dots along each side of what the terminal shows as one */
    Rgb ink, paper;
    char pen[2][24]; /* the colours in force */
} Sketch;

/* UINT32_MAX in a gap. */
static uint32_t without_gaps(uint32_t at, uint32_t cell) {
    if (cell == 0) {
        return at;
    }
    return at % (cell + 1) == cell ? UINT32_MAX : at - at / (cell + 1);
}

static Rgb mean_at(const Sketch *sketch, uint32_t x, uint32_t y) {
    uint32_t sums[3] = {0};
    for (uint32_t i = 0; i < sketch->shrink * sketch->shrink; i++) {
        const uint32_t dot_x = without_gaps(x * sketch->shrink + i % sketch->shrink, sketch->cell_width);
        const uint32_t dot_y = without_gaps(y * sketch->shrink + i / sketch->shrink, sketch->cell_height);
        for (size_t colour = 0; colour < 3 && dot_x < sketch->dots->width && dot_y < sketch->dots->height; colour++) {
            sums[colour] += image_pixel(sketch->dots, dot_x, dot_y)[colour];
        }
    }
    Rgb mean;
    for (size_t colour = 0; colour < 3; colour++) {
        mean.of[colour] = (uint8_t)(sums[colour] / MAX(sketch->shrink * sketch->shrink, 1));
    }
    return mean;
}

static bool is_lit(const Sketch *sketch, uint32_t x, uint32_t y) {
    const Rgb mean = mean_at(sketch, x, y);
    return MAX(MAX(mean.of[0], mean.of[1]), mean.of[2]) >= LIT_FROM;
}

static Rgb colour_at(const Sketch *sketch, uint32_t x, uint32_t y) {
    Rgb mean = mean_at(sketch, x, y);
    for (size_t colour = 0; colour < 3 && sketch->glass->colours == 1; colour++) {
        const int swing = sketch->ink.of[colour] - sketch->paper.of[colour];
        mean.of[colour] = (uint8_t)(sketch->paper.of[colour] + swing * mean.of[colour] / UINT8_MAX);
    }
    return mean;
}

/* The 6 x 6 x 6 cube of xterm, whose levels are 0, 95, 135, 175, 215 and 255. */
static int nearest_in_cube(Rgb rgb) {
    enum { FIRST = 16, SIDE = 6, SECOND_LEVEL = 95, STEP = 40 };
    int index = 0;
    for (size_t colour = 0; colour < 3; colour++) {
        const int level = 1 + MAX(rgb.of[colour] - SECOND_LEVEL + STEP / 2, 0) / STEP;
        index = index * SIDE + (rgb.of[colour] < SECOND_LEVEL / 2 ? 0 : level);
    }
    return FIRST + index;
}

static void set_pen(Sketch *sketch, int layer, Rgb rgb) {
    char code[sizeof sketch->pen[0]] = "";
    char *in_force = sketch->pen[layer == BACKGROUND];
    if (sketch->terminal.colours == COLOURS_TRUE) {
        APPEND(code, "\033[%d;2;%d;%d;%dm", layer, rgb.of[0], rgb.of[1], rgb.of[2]);
    } else if (sketch->terminal.colours == COLOURS_256) {
        APPEND(code, "\033[%d;5;%dm", layer, nearest_in_cube(rgb));
    }
    if (strcmp(code, in_force) != 0) {
        fputs(code, sketch->out);
        memcpy(in_force, code, sizeof code);
    }
}

static void put_braille(Sketch *sketch, uint32_t column, uint32_t row) {
    static const uint8_t bits[BRAILLE_HEIGHT][BRAILLE_WIDTH] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    uint32_t code_point = BRAILLE_BLANK;
    for (uint32_t y = 0; y < BRAILLE_HEIGHT; y++) {
        for (uint32_t x = 0; x < BRAILLE_WIDTH; x++) {
            code_point |= is_lit(sketch, column * BRAILLE_WIDTH + x, row * BRAILLE_HEIGHT + y) ? bits[y][x] : 0;
        }
    }
    char bytes[5] = "";
    utf8_encode(code_point, bytes);
    set_pen(sketch, FOREGROUND, sketch->ink);
    set_pen(sketch, BACKGROUND, sketch->paper);
    fputs(bytes, sketch->out);
}

static void put_blocks(Sketch *sketch, uint32_t column, uint32_t row) {
    static const char *const blocks[2][2] = {{" ", "▄"}, {"▀", "█"}};
    const uint32_t y = row * BLOCK_HEIGHT;
    if (sketch->terminal.colours == COLOURS_NONE) {
        fputs(blocks[is_lit(sketch, column, y)][is_lit(sketch, column, y + 1)], sketch->out);
        return;
    }
    set_pen(sketch, FOREGROUND, colour_at(sketch, column, y));
    set_pen(sketch, BACKGROUND, colour_at(sketch, column, y + 1));
    fputs(blocks[1][0], sketch->out);
}

static void put_edge(const Sketch *sketch, uint32_t columns, const char *left, const char *right) {
    fputs(left, sketch->out);
    for (uint32_t column = 0; column < columns; column++) {
        fputs("─", sketch->out);
    }
    fprintf(sketch->out, "%s\n", right);
}

static Rgb encoded(Colour linear) {
    const float parts[] = {linear.r, linear.g, linear.b};
    const float gamma = 2.2F;
    Rgb rgb;
    for (size_t colour = 0; colour < 3; colour++) {
        rgb.of[colour] = (uint8_t)lroundf(UINT8_MAX * powf(CLAMP(parts[colour], 0.0F, 1.0F), 1 / gamma));
    }
    return rgb;
}

static uint32_t divide_up(uint32_t value, uint32_t divisor) {
    return (value + divisor - 1) / divisor;
}

static Sketch sketch_of(FILE *out, Terminal terminal, const GlassSpec *glass, const Image *dots) {
    Sketch sketch = {.out = out,
                     .terminal = terminal,
                     .glass = glass,
                     .dots = dots,
                     .width = dots->width,
                     .height = dots->height,
                     .ink = encoded(glass->look.ink),
                     .paper = encoded(glass->look.background)};
    if (glass->look.cell_columns && glass->look.cell_rows) {
        const bool on_its_side = dots->width != glass->width;
        sketch.cell_width = on_its_side ? glass->look.cell_rows : glass->look.cell_columns;
        sketch.cell_height = on_its_side ? glass->look.cell_columns : glass->look.cell_rows;
        sketch.width += (dots->width - 1) / sketch.cell_width;
        sketch.height += (dots->height - 1) / sketch.cell_height;
    }
    return sketch;
}

/* Braille keeps every dot of a wide glass, but has no grays. */
void terminal_draw(FILE *out, Terminal terminal, const GlassSpec *glass, const Image *dots) {
    if (terminal.columns < FEWEST_COLUMNS) {
        return;
    }
    Sketch sketch = sketch_of(out, terminal, glass, dots);
    const uint32_t room = terminal.columns - FRAME_COLUMNS;
    const bool two_tones = glass->levels == 2 || terminal.colours == COLOURS_NONE;
    const bool braille = two_tones && sketch.width > room;
    const uint32_t across = braille ? BRAILLE_WIDTH : 1;
    const uint32_t down = braille ? BRAILLE_HEIGHT : BLOCK_HEIGHT;
    sketch.shrink = MAX(divide_up(sketch.width, room * across), divide_up(sketch.height, MOST_ROWS * down));
    const uint32_t columns = divide_up(sketch.width, sketch.shrink * across);

    put_edge(&sketch, columns, "┌", "┐");
    for (uint32_t row = 0; row < divide_up(sketch.height, sketch.shrink * down); row++) {
        fputs("│", out);
        for (uint32_t column = 0; column < columns; column++) {
            (braille ? put_braille : put_blocks)(&sketch, column, row);
        }
        memset(sketch.pen, 0, sizeof sketch.pen);
        fprintf(out, "%s│\n", terminal.colours == COLOURS_NONE ? "" : "\033[0m");
    }
    put_edge(&sketch, columns, "└", "┘");
}
