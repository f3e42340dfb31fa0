/* What the SSD1351's commands and its screen share. Pages are those of rev. 1.5. */
#ifndef CONTROLLERS_SSD1351_H
#define CONTROLLERS_SSD1351_H

#include "controllers/parts.h"

enum { SIDE = 128, ROW_BYTES = SIDE * 3, FULL = 63 };
enum {
    REMAP_VERTICAL = 1,
    REMAP_COLUMNS = 2,
    REMAP_COLOURS = 4,
    REMAP_ROWS = 0x10,
    REMAP_SPLIT = 0x20,
    REMAP_262K = 0x80
};
enum { SHOW_NOTHING, SHOW_ALL, SHOW_NORMAL, SHOW_INVERSE };
enum { RAM_CLOSED, RAM_WRITING, RAM_READING };

extern const uint32_t ssd1351_reset_contrast[3];

typedef struct {
    Axis column, row;
    uint32_t remap, start_line, offset, mux, show, on, function;
    uint32_t phases, clock, second_precharge, precharge, vcomh, gpio, enhancement;
    uint32_t contrast[3], master;
    uint32_t locked, unlocked_more;
    uint32_t access, part;
    uint32_t scrolling, scroll_step, scroll_row, scroll_rows, scroll_interval, scroll_waited, scrolled;
    uint8_t pixel[3];
    uint8_t gray[FULL + 1];
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[SIDE * ROW_BYTES], known[SIDE * ROW_BYTES]; /* colours A, B, C */
} Ssd1351;

static inline bool row_scrolls(const Registers *r, uint32_t row) {
    return row - r->scroll_row < r->scroll_rows;
}

void ssd1351_frames(void *state, uint64_t count);
Drive ssd1351_drive(const void *state, const ChipIo *io);
void ssd1351_tones(const void *state, Tones *out);
uint32_t ssd1351_scan(const void *state, const ChipIo *io, uint32_t step, Line *line);
uint32_t ssd1351_areas(const void *state, const ChipIo *io, RamArea out[MAX_RAM_AREAS]);

#endif
