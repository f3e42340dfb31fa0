#include "emu/glass/dots.h"

#include <stdlib.h>
#include <string.h>

void dots_visit(Machine *machine, Line *line, RowVisitor *visit, void *context) {
    const Module *module = machine->module;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        const ChipIo io = machine_io(machine, chip, machine->now);
        const uint32_t lines = machine_drive(machine, chip).lines;
        ScannedRow row = {.line = line};
        for (; row.step < lines; row.step++) {
            row.common = module->chip->scan(machine_chip(machine, chip), &io, row.step, line);
            for (row.patch = module->patches; row.patch < module->patches + module->patch_count; row.patch++) {
                if (row.patch->chip == chip && patch_row(module, row.patch, row.common, &row.y)) {
                    visit(context, module, &row);
                }
            }
        }
    }
}

static uint32_t segment_at(const Patch *patch, uint32_t x) {
    return (uint32_t)(patch->segment + patch->segment_step * (int32_t)x);
}

static void paint_row(void *context, const Module *module, const ScannedRow *row) {
    const uint32_t colours = module->chip->colours;
    const uint32_t full = module->chip->levels - 1;
    for (uint32_t x = 0; x < row->patch->width && row->y < module->height; x++) {
        uint8_t *pixel = image_pixel(context, row->patch->x + x, row->y);
        const uint8_t *levels = row->line->level + (size_t)segment_at(row->patch, x) * colours;
        for (uint32_t colour = 0; colour < 3; colour++) {
            const uint32_t level = levels[(module->optics.swap_red_blue ? 2 - colour : colour) % colours];
            pixel[colour] = (uint8_t)(((module->optics.inverted ? full - level : level) * 255 + full / 2) / full);
        }
    }
}

static bool draw(Machine *machine, Image *image, uint8_t noise, uint8_t fill) {
    if (!image_reset(image, machine->module->width, machine->module->height)) {
        return false;
    }
    Line line = {.instant = true, .noise = noise, .fill = fill};
    dots_visit(machine, &line, paint_row, image);
    return true;
}

bool dots_draw(Machine *machine, Image *image) {
    return draw(machine, image, 0, 0);
}

static void locate_row(void *context, const Module *module, const ScannedRow *row) {
    DotSource *sources = context;
    for (uint32_t x = 0; x < row->patch->width && row->y < module->height; x++) {
        const uint32_t segment = segment_at(row->patch, x);
        sources[row->y * module->width + row->patch->x + x] =
            (DotSource){true, row->patch->chip, row->line->cell[segment], row->step, row->common, segment};
    }
}

void dots_locate(Machine *machine, DotSource *sources) {
    memset(sources, 0, sizeof *sources * machine->module->width * machine->module->height);
    Line line = {.instant = true};
    dots_visit(machine, &line, locate_row, sources);
}

static void mark_row(void *context, const Module *module, const ScannedRow *row) {
    (void)module;
    ((bool *)context)[row->y] = true;
}

/* A dot depends on unwritten RAM if it changes when that RAM is filled otherwise. Noise is tried as well as ones,
 * because two unwritten bytes can cancel. */
Census dots_census(Machine *machine) {
    const Module *module = machine->module;
    Census census = {.lit = 0};
    Image zeros = {0};
    Image ones = {0};
    Image noise = {0};
    bool driven[MAX_GLASS_DOTS + 1] = {false};
    Line line = {.instant = true};
    dots_visit(machine, &line, mark_row, driven);
    const bool drawn = draw(machine, &zeros, 0, 0) && draw(machine, &ones, 0, 0xFF) && draw(machine, &noise, 0xFF, 0);
    for (uint32_t y = 0; y < module->height && drawn; y++) {
        const uint32_t lit_before = census.lit;
        for (uint32_t x = 0; x < module->width; x++) {
            const uint8_t *dot = image_pixel(&zeros, x, y);
            census.lit += dot[0] || dot[1] || dot[2];
            census.unwritten +=
                memcmp(dot, image_pixel(&ones, x, y), 3) != 0 || memcmp(dot, image_pixel(&noise, x, y), 3) != 0;
        }
        census.undriven_rows += !driven[y];
        census.blank_rows += census.lit == lit_before;
    }
    image_free(&zeros);
    image_free(&ones);
    image_free(&noise);
    return census;
}

enum { TEXT_CELL_HEIGHT = 8 };

typedef struct {
    Machine *machine;
    ScreenText *text;
} Reading;

static void read_row(void *context, const Module *module, const ScannedRow *row) {
    const Reading *reading = context;
    ScreenText *text = reading->text;
    const uint32_t line = row->y / TEXT_CELL_HEIGHT;
    if (row->y % TEXT_CELL_HEIGHT || line >= text->rows) {
        return;
    }
    const ChipIo io = machine_io(reading->machine, row->patch->chip, reading->machine->now);
    const void *chip = machine_chip(reading->machine, row->patch->chip);
    uint32_t width = 1;
    for (uint32_t x = 0; x < row->patch->width; x += width) {
        const uint32_t code_point = module->chip->character(chip, &io, row->common, segment_at(row->patch, x), &width);
        const uint32_t column = (row->patch->x + x) / width;
        if (column < text->columns) {
            text->code_points[line][column] = code_point;
        }
    }
}

void dots_text(Machine *machine, ScreenText *text) {
    const Module *module = machine->module;
    text->rows = text->columns = 0;
    if (!module->chip->character) {
        return;
    }
    const ChipIo io = machine_io(machine, 0, machine->now);
    uint32_t width = 1;
    module->chip->character(machine_chip(machine, 0), &io, 0, 0, &width);
    text->rows = MIN(module->height / TEXT_CELL_HEIGHT, (uint32_t)COUNT_OF(text->code_points));
    text->columns = MIN(module->width / width, (uint32_t)COUNT_OF(text->code_points[0]));
    for (uint32_t row = 0; row < text->rows; row++) {
        for (uint32_t column = 0; column < text->columns; column++) {
            text->code_points[row][column] = ' ';
        }
    }
    Line line = {.instant = true};
    Reading reading = {machine, text};
    dots_visit(machine, &line, read_row, &reading);
}
