/* What a machine shows: the logical dots, its text, and the glass as it looks. */
#ifndef EMU_MACHINE_PICTURE_H
#define EMU_MACHINE_PICTURE_H

#include "emu/glass/optics.h"
#include "emu/glass/render.h"
#include "emu/machine/machine.h"

/* ---- The logical picture: what the registers and RAM ask for, with no analogue effects ---- */

bool dots_draw(const Machine *machine, Image *image);
/* The same, but never the worst case. Nor are the sources and the census below. */
bool dots_draw_meant(const Machine *machine, Image *image);

typedef struct {
    bool driven;
    uint32_t chip, cell, step, common, segment;
} DotSource;

/* Where each dot comes from: width x height entries. */
void dots_locate(const Machine *machine, DotSource *sources);

typedef struct {
    uint32_t lit;
    uint32_t unwritten;
    uint32_t undriven_rows; /* scan lines, which are the columns of a transposed glass */
    uint32_t blank_rows;
} Census;

Census dots_census(const Machine *machine);

enum { MAX_TEXT_ROWS = 32, MAX_TEXT_COLUMNS = 80 };

/* The rows on show of a chip with a character ROM. */
typedef struct {
    uint32_t rows, columns;
    uint32_t code_points[MAX_TEXT_ROWS][MAX_TEXT_COLUMNS];
} ScreenText;

void dots_text(const Machine *machine, ScreenText *text);

/* ---- The glass ---- */

void machine_tones(const Machine *machine, Tones *tones);
void machine_palette(const Machine *machine, uint64_t frame, Palette *palette);
/* The dots now, as glass_values() values. The machine must have its glass. */
void machine_sample(const Machine *machine, float *values);
/* The dots as they would settle, for any machine. */
void machine_sample_settled(const Machine *machine, float *values);

/* The picture belongs to the renderer. If `settled`, it shows where the dots are heading, and needs no glass. */
const Image *machine_draw(const Machine *machine, Renderer *renderer, bool settled);
/* The same with the backlight as given, from 0 to 1. */
const Image *machine_draw_lit(const Machine *machine, Renderer *renderer, bool settled, float backlight);

#endif
