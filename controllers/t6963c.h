/* What the T6963C's commands and its screen share. Pages are those of Toshiba's datasheet of 2002. */
#ifndef CONTROLLERS_T6963C_H
#define CONTROLLERS_T6963C_H

#include "controllers/parts.h"

enum { MACHINE_CYCLE = 16 /* clocks, in which one byte is handled (p5) */, BLINK_FRAMES = 32 /* assumed */ };
enum { CELL_HEIGHT = 8, WIDEST_LINE = 640, MOST_LINES = 128 };
enum {
    STRAP_FS1 = 1,
    STRAP_MD2 = 2,
    STRAP_FS0 = 4,
    STRAP_MDS = 8,
    STRAP_MD0 = 16,
    STRAP_MD1 = 32,
    STRAP_MD3 = 64,
    STRAP_DUAL = 128
};
enum { MODE_OR = 0, MODE_XOR = 1, MODE_AND = 3, MODE_ATTRIBUTE = 4 };       /* p19 */
enum { SHOW_BLINK = 1, SHOW_CURSOR = 2, SHOW_TEXT = 4, SHOW_GRAPHICS = 8 }; /* p20 */
enum { AUTO_OFF, AUTO_WRITE, AUTO_READ };
enum {
    DISPLAY = 1,
    MODE = 2,
    TEXT_HOME = 4,
    TEXT_AREA = 8,
    GRAPHIC_HOME = 16,
    GRAPHIC_AREA = 32,
    OFFSET = 64,
    CURSOR = 128,
    POINTER = 256
};

/* The last two data bytes written, the later one last (p9). */
typedef struct {
    uint8_t bytes[2];
    uint32_t count;
} Stack;

typedef struct {
    uint32_t text_home, text_area, graphic_home, graphic_area;
    uint32_t pointer, offset, cursor_x, cursor_y, cursor_pattern;
    uint32_t mode, external_font, display, automatic, error;
    uint32_t frame;
    Stack stack;
    uint32_t working;    /* the status bits that the work under way holds low */
    uint64_t line_clock; /* at which the column counter was last cleared */
    bool unseen_mode;    /* auto mode may have been entered or left unseen */
    bool peeked;         /* the last command was Screen Peek */
    uint8_t peek, peek_known;
} T6963c;

/* What the straps choose (p3). */
uint32_t t6963c_cell_width(const ChipIo *io);
uint32_t t6963c_columns(const ChipIo *io);
uint32_t t6963c_lines(const ChipIo *io);

static inline bool t6963c_is_dual(const ChipIo *io) {
    return !(io->straps & STRAP_DUAL);
}

/* A smaller RAM ignores the upper address lines. */
static inline uint32_t t6963c_wrap(const ChipIo *io, uint32_t address) {
    return address & (io->ram.size - 1);
}

static inline bool t6963c_blinks_off(const T6963c *chip) {
    return chip->frame / BLINK_FRAMES % 2;
}

/* A byte of the upper screen as shown, and its bits that do not depend on unwritten RAM. */
uint8_t t6963c_shown_byte(const T6963c *chip, const ChipIo *io, uint32_t y, uint32_t column, uint8_t *known);

Drive t6963c_drive(const void *state, const ChipIo *io);
uint32_t t6963c_scan(const void *state, const ChipIo *io, uint32_t step, Line *line);
uint32_t t6963c_character(const void *state, const ChipIo *io, uint32_t common, uint32_t segment, uint32_t *width);
uint32_t t6963c_areas(const void *state, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]);
Facts t6963c_shows(const void *state, const ChipIo *io);
void t6963c_audit(const void *state, const ChipIo *io, uint32_t glass_width, Findings *findings);

#endif
