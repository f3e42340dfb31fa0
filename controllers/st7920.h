/* The ST7920's state, which its instructions (st7920.c) and its picture (st7920_picture.c) share. */
#ifndef CONTROLLERS_ST7920_H
#define CONTROLLERS_ST7920_H

#include "controllers/character.h"

/* Every address holds a word of two bytes (p11-13). GDRAM comes first among the cells, then DDRAM, then CGRAM. */
enum { WORD_BYTES = 2, WORD_DOTS = 16, LINE_WORDS = 16, CELL_HEIGHT = 16, GRAPHIC_ROWS = 64, ADDRESSES = 64 };
enum {
    ROW_BYTES = LINE_WORDS * WORD_BYTES,
    TEXT_START = GRAPHIC_ROWS * ROW_BYTES,
    TEXT_SIZE = ADDRESSES * WORD_BYTES,
    GLYPHS_START = TEXT_START + TEXT_SIZE,
    RAM_SIZE = GLYPHS_START + ADDRESSES * WORD_BYTES
};
enum { SEGMENTS = LINE_WORDS * WORD_DOTS, COMMONS = 32 };

typedef struct {
    Character core; /* in GDRAM, its address is the horizontal one */
    uint32_t vertical;
    uint32_t low_byte; /* is next */
    uint32_t extended, wants_horizontal;
    uint32_t graphics, graphics_in_doubt, had_graphics;
    uint32_t standby;
    uint32_t scroll_selected, scroll;
    uint32_t reversed; /* a bit for each line of DDRAM */
    uint32_t wants_dummy;
    uint32_t joined_late; /* and no Function Set has come since */
    uint32_t follows_text_address;
    uint8_t cells[RAM_SIZE], known[RAM_SIZE];
} St7920;

Drive st7920_drive(const void *state, const ChipIo *io);
uint32_t st7920_scan(const void *state, const ChipIo *io, uint32_t common, Line *line);
uint32_t st7920_character(const void *state, const ChipIo *io, uint32_t common, uint32_t segment, uint32_t *width);
uint32_t st7920_areas(const void *state, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]);
void st7920_audit(const void *state, const ChipIo *io, uint32_t glass_width, Findings *findings);

#endif
