/* The characters on show. */
#include "emu/machine/frame.h"

enum { USUAL_CELL_HEIGHT = 8 };

typedef struct {
    const Machine *machine;
    ScreenText *text;
    uint32_t cell_height;
} Reading;

static void read_row(void *context, const GlassSpec *glass, const Scanned *scanned) {
    const Reading *reading = context;
    const Machine *machine = reading->machine;
    const Stretch *stretch = &scanned->stretch;
    ScreenText *text = reading->text;
    const uint32_t row = stretch->y / reading->cell_height;
    if (stretch->y % reading->cell_height || row >= text->rows) {
        return;
    }
    const ChipIo io = chips_look(machine->chips, stretch->patch->chip, machine->now);
    const void *chip = chips_state(machine->chips, stretch->patch->chip);
    uint32_t width = 1;
    for (uint32_t x = 0; x < stretch->length; x += width) {
        const uint32_t code_point =
            machine->module->chip->character(chip, &io, scanned->common, stretch_segment(stretch, x), &width);
        const uint32_t column = (stretch->x + x) / width;
        if (column < text->columns) {
            text->code_points[row][column] = code_point;
        }
    }
}

/* A wide character takes two cells and one place in the text, so such a row ends in blanks. */
static void close_up(uint32_t *row, uint32_t columns) {
    uint32_t length = 0;
    for (uint32_t column = 0; column < columns; column++) {
        if (row[column] != CHARACTER_CONTINUED) {
            row[length++] = row[column];
        }
    }
    while (length < columns) {
        row[length++] = ' ';
    }
}

void dots_text(const Machine *machine, ScreenText *text) {
    machine = machine_shown(machine);
    const ChipType *type = machine->module->chip;
    const GlassSpec *glass = &machine->module->glass;
    text->rows = text->columns = 0;
    if (!type->character || glass->transposed) {
        return;
    }
    const ChipIo io = chips_look(machine->chips, 0, machine->now);
    uint32_t width = 1;
    type->character(chips_state(machine->chips, 0), &io, 0, 0, &width);
    Reading reading = {.machine = machine, .text = text, .cell_height = USUAL_CELL_HEIGHT};
    if (type->cell_height) {
        reading.cell_height = type->cell_height;
    }
    text->rows = MIN(glass->height / reading.cell_height, MAX_TEXT_ROWS);
    text->columns = MIN(glass->width / width, MAX_TEXT_COLUMNS);
    for (uint32_t row = 0; row < text->rows; row++) {
        for (uint32_t column = 0; column < text->columns; column++) {
            text->code_points[row][column] = ' ';
        }
    }
    Line line = {.instant = true};
    frame_visit(machine, &line, read_row, &reading);
    for (uint32_t row = 0; row < text->rows; row++) {
        close_up(text->code_points[row], text->columns);
    }
}
