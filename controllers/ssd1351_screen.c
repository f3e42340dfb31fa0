/* How the SSD1351 scans its RAM, and the light that it gives. */
#include "controllers/ssd1351.h"

enum { RESET_LINE_CLOCKS = 147 /* p24 */, RESET_WIDEST_PULSE = 124 /* p45 */ };

const uint32_t ssd1351_reset_contrast[3] = {0x8A, 0x51, 0x8A}; /* table 9-1 */

void ssd1351_frames(void *state, uint64_t count) {
    Registers *r = state;
    if (r->scrolling && r->on) {
        r->scrolled =
            (uint32_t)((r->scrolled + steps_due(&r->scroll_waited, count, r->scroll_interval) * r->scroll_step) % SIDE);
    }
}

/* K of p24: both phases, and a drive stage taken to be ten clocks longer than the widest pulse. */
static uint32_t line_clocks(const Registers *r) {
    return 2 * (r->phases & 0x0F) + 1 + (r->phases >> 4) + r->gray[FULL] + 10;
}

Drive ssd1351_drive(const void *state, const ChipIo *io) {
    const Registers *r = state;
    const double oscillator = 1 + 0.04 * ((double)(r->clock >> 4) - 13); /* assumed: only code 13 is specified */
    const uint32_t clocks = (line_clocks(r) * r->mux) << (r->clock & 0x0F);
    return (Drive){.frame_period = chip_clocks(io, clocks / oscillator),
                   .lines = r->mux,
                   .on = r->on && r->show != SHOW_NOTHING,
                   .powered = io->vcc != RAIL_DOWN,
                   .animated = r->scrolling && r->on,
                   .shifted = r->start_line || r->offset};
}

/* Light is current (p25) times the share of the frame that it flows, relative to the reset settings. */
void ssd1351_tones(const void *state, Tones *out) {
    const Registers *r = state;
    const float exposure =
        (float)(r->master + 1) / 16 * SIDE / (float)r->mux * RESET_LINE_CLOCKS / (float)line_clocks(r);
    for (uint32_t colour = 0; colour < 3; colour++) {
        const float current = exposure * (float)r->contrast[colour] / (float)ssd1351_reset_contrast[colour];
        for (uint32_t level = 0; level <= FULL; level++) {
            out->share[colour][level] = current * (float)r->gray[level] / RESET_WIDEST_PULSE;
        }
    }
}

/* p39-42 */
uint32_t ssd1351_scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const Registers *r = state;
    const uint32_t row = (step + r->start_line) % SIDE;
    const uint32_t scrolled = row_scrolls(r, row) ? r->scrolled : 0;
    uint8_t levels[ROW_BYTES];
    for (uint32_t i = 0; i < ROW_BYTES; i++) {
        levels[i] = line_fetch(line, io->ram, row * ROW_BYTES + i) & FULL;
    }
    const uint32_t first = r->remap & REMAP_COLOURS ? 2 : 0;
    for (size_t segment = 0; segment < SIDE; segment++) {
        const size_t column = ((segment - scrolled) % SIDE) ^ (r->remap & REMAP_COLUMNS ? SIDE - 1 : 0);
        line->cell[segment] = (uint32_t)((size_t)row * ROW_BYTES + column * 3);
        line->level[3 * segment] = levels[3 * column + first];
        line->level[3 * segment + 1] = levels[3 * column + 1];
        line->level[3 * segment + 2] = levels[3 * column + 2 - first];
    }
    scan_override(line, ROW_BYTES, FULL, r->show == SHOW_ALL, r->show == SHOW_INVERSE);
    if (!r->on || r->show == SHOW_NOTHING) {
        return NO_COMMON;
    }
    return oled_pad(step, SIDE, r->mux, r->offset, r->remap & REMAP_ROWS, r->remap & REMAP_SPLIT);
}

uint32_t ssd1351_areas(const void *state, const ChipIo *io, RamArea out[MAX_RAM_AREAS]) {
    const Registers *r = state;
    *out =
        (RamArea){.layout = RAM_COLOUR_ROWS, .stride = ROW_BYTES, .rows = SIDE, .blue_first = r->remap & REMAP_COLOURS};
    return 1;
}
