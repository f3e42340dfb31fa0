/* The logical picture: what the registers and RAM ask for, with no analogue effects. */
#ifndef EMU_GLASS_DOTS_H
#define EMU_GLASS_DOTS_H

#include "emu/base/image.h"
#include "emu/machine/machine.h"

typedef struct {
    const Patch *patch;
    const Line *line;
    uint32_t y, step, common;
} ScannedRow;

typedef void RowVisitor(void *context, const Module *module, const ScannedRow *row);

/* Scans one frame into `line`, calling `visit` for each stretch of glass that it drives. */
void dots_visit(Machine *machine, Line *line, RowVisitor *visit, void *context);

bool dots_draw(Machine *machine, Image *image);

typedef struct {
    bool driven;
    uint32_t chip, cell, step, common, segment;
} DotSource;

/* Where each dot comes from: width x height entries. */
void dots_locate(Machine *machine, DotSource *sources);

typedef struct {
    uint32_t lit;
    uint32_t unwritten;
    uint32_t undriven_rows;
    uint32_t blank_rows;
} Census;

Census dots_census(Machine *machine);

/* The rows on show of a chip with a character ROM. */
typedef struct {
    uint32_t rows, columns;
    uint32_t code_points[16][80];
} ScreenText;

void dots_text(Machine *machine, ScreenText *text);

#endif
