/* Pieces that several controllers have in common. */
#ifndef CONTROLLERS_PARTS_H
#define CONTROLLERS_PARTS_H

#include "emu/chip/chip.h"

#include <string.h>

/* A register that a command sets from its opcode or its first parameter. */
#define OPCODE_SETS(handler, State, field, mask)                                                                       \
    static void handler(void *chip, ChipIo *io, const Call *call) {                                                    \
        ((State *)chip)->field = (call->opcode & (mask)) >> lowest_bit(mask);                                          \
    }
#define PARAMETER_SETS(handler, State, field, mask)                                                                    \
    static void handler(void *chip, ChipIo *io, const Call *call) {                                                    \
        ((State *)chip)->field = call->parameter[0] & (mask);                                                          \
    }

/* One axis of an address window. */
typedef struct {
    uint32_t start, end, at;
} Axis;

/* Steps along the axis; true when it wraps. `size` is a power of two. */
static inline bool axis_step(Axis *axis, uint32_t size) {
    const bool wraps = axis->at == axis->end;
    axis->at = wraps ? axis->start : (axis->at + 1) & (size - 1);
    return wraps;
}

static inline void window_step(Axis *fast, Axis *slow, uint32_t fast_size, uint32_t slow_size) {
    if (axis_step(fast, fast_size)) {
        axis_step(slow, slow_size);
    }
}

/* Fills a line from RAM whose bytes are columns of eight dots. Segment s shows column (first + s * step) mod columns.
 */
static inline void scan_pages(Line *line, Ram ram, uint32_t row, uint32_t columns, uint32_t first, int32_t step) {
    uint32_t column = first;
    for (uint32_t segment = 0; segment < columns; segment++) {
        const uint32_t address = row / 8 * columns + column;
        line->cell[segment] = address;
        line->level[segment] = line_fetch(line, ram, address) >> row % 8 & 1;
        column += (uint32_t)step + (column == 0 && step < 0 ? columns : 0);
        column = column == columns ? 0 : column;
    }
}

/* Applies "entire display on" and "reverse", in that order of priority, to `count` levels. */
static inline void scan_override(Line *line, uint32_t count, uint8_t full, bool all_on, bool reverse) {
    if (all_on) {
        memset(line->level, full, count);
    } else if (reverse) {
        for (uint32_t i = 0; i < count; i++) {
            line->level[i] ^= full;
        }
    }
}

/* The pad that a Solomon Systech OLED driver selects at `step`, given k = ((reversed ? mux - 1 - c : c) + offset). */
static inline uint32_t oled_pad(uint32_t step, uint32_t commons, uint32_t mux, uint32_t offset, bool reversed,
                                bool interleaved) {
    const uint32_t common = (reversed ? mux - 1 + offset - step : step - offset) & (commons - 1);
    return interleaved ? (common >> 1) + (common & 1) * (commons / 2) : common;
}

/* Counts frames towards a step that comes every `interval`; returns the steps due. */
static inline uint64_t steps_due(uint32_t *waited, uint64_t frames, uint32_t interval) {
    const uint64_t total = *waited + frames;
    *waited = (uint32_t)(total % interval);
    return total / interval;
}

/* Moves a RAM row of at most 384 bytes towards its end by `bytes`, around the edge. */
static inline void rotate_row(Ram ram, uint32_t start, uint32_t length, uint32_t bytes) {
    uint8_t *const planes[] = {ram.cells + start, ram.known + start};
    for (size_t plane = 0; plane < COUNT_OF(planes); plane++) {
        uint8_t old[384];
        memcpy(old, planes[plane], length);
        memcpy(planes[plane] + bytes, old, length - bytes);
        memcpy(planes[plane], old + length - bytes, bytes);
    }
}

static inline uint8_t widen_5_to_6(uint32_t value) {
    return (uint8_t)(value << 1 | value >> 4);
}

#endif
