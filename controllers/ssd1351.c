/* Solomon Systech SSD1351: 128 x 128 colour OLED. See docs/chips/ssd1351.md.
 * Pins: /CS, D/C, /RES, and a 6800, 8080 or serial bus. Not emulated: the 16- and 18-bit buses, the GPIO pins, and the
 * effect of pre-charge and VCOMH on the light. */
#include "controllers/parts.h"

enum { SIDE = 128, ROW_BYTES = SIDE * 3, FULL = 63, RESET_LINE_CLOCKS = 147, RESET_WIDEST_PULSE = 124 };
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

static const uint32_t reset_contrast[3] = {0x8A, 0x51, 0x8A};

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

static void set_window(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    Axis *axis = call->opcode == 0x15 ? &r->column : &r->row;
    axis->start = axis->at = call->parameter[0] & 0x7F;
    if (call->count == 2) {
        axis->end = call->parameter[1] & 0x7F;
        if (axis->start > axis->end) {
            chip_report(io, FINDING_UNDEFINED_USE, "a window starts at %u, after its end at %u", axis->start,
                        axis->end);
        }
    }
}

static void open_ram(void *state, ChipIo *io, const Call *call) {
    ((Registers *)state)->access = call->opcode == 0x5C ? RAM_WRITING : RAM_READING;
}

PARAMETER_SETS(set_remap, Registers, remap, 0xFFU)
PARAMETER_SETS(set_start_line, Registers, start_line, 0x7FU)
PARAMETER_SETS(set_offset, Registers, offset, 0x7FU)
PARAMETER_SETS(set_function, Registers, function, 0xFFU)
PARAMETER_SETS(set_enhancement, Registers, enhancement, 0xFFU)
PARAMETER_SETS(set_gpio, Registers, gpio, 0x0FU)
PARAMETER_SETS(set_precharge, Registers, precharge, 0x1FU)
PARAMETER_SETS(set_vcomh, Registers, vcomh, 0x07U)
PARAMETER_SETS(set_master, Registers, master, 0x0FU)
OPCODE_SETS(set_show, Registers, show, 0x03)
OPCODE_SETS(set_sleep, Registers, on, 0x01)

static void set_phases(void *state, ChipIo *io, const Call *call) {
    if (chip_check_range(io, "phase 1", call->parameter[0] & 0x0FU, 2, 15) &&
        chip_check_range(io, "phase 2", call->parameter[0] / 16U, 3, 15)) {
        ((Registers *)state)->phases = call->parameter[0];
    }
}

static void set_clock(void *state, ChipIo *io, const Call *call) {
    if (chip_check_range(io, "the divider code", call->parameter[0] & 0x0FU, 0, 10)) {
        ((Registers *)state)->clock = call->parameter[0];
    }
}

static void set_vsl(void *state, ChipIo *io, const Call *call) {
    chip_check_range(io, "the VSL source", call->parameter[0] & 3U, 0, 0);
}

static void set_second_precharge(void *state, ChipIo *io, const Call *call) {
    if (chip_check_range(io, "the period", call->parameter[0] & 0x0FU, 1, 15)) {
        ((Registers *)state)->second_precharge = call->parameter[0] & 0x0F;
    }
}

static void set_gray_table(void *state, ChipIo *io, const Call *call) {
    memcpy(((Registers *)state)->gray + 1, call->parameter, FULL);
    for (uint32_t i = 0; i < FULL; i++) {
        if (!chip_check_range(io, "a pulse width", call->parameter[i], i ? call->parameter[i - 1] + 1U : 0, 180)) {
            break;
        }
    }
}

static void set_linear_table(void *state, ChipIo *io, const Call *call) {
    for (uint32_t level = 1; level <= FULL; level++) {
        ((Registers *)state)->gray[level] = (uint8_t)(2 * (level - 1));
    }
}

static void set_contrast(void *state, ChipIo *io, const Call *call) {
    ((Registers *)state)->contrast[call->count - 1] = call->parameter[call->count - 1];
}

static void set_mux(void *state, ChipIo *io, const Call *call) {
    if (chip_check_range(io, "the ratio", call->parameter[0] & 0x7FU, 15, 127)) {
        ((Registers *)state)->mux = (call->parameter[0] & 0x7FU) + 1;
    }
}

static void set_lock(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    const uint32_t key = call->parameter[0];
    if (key == 0x12 || key == 0x16) {
        r->locked = key == 0x16;
    } else if (key == 0xB0 || key == 0xB1) {
        r->unlocked_more = key == 0xB1;
    } else {
        chip_report(io, FINDING_INVALID_PARAMETER, "FDh (Set Command Lock): %02Xh is not 12h, 16h, B0h or B1h", key);
    }
}

static bool row_scrolls(const Registers *r, uint32_t row) {
    return row - r->scroll_row < r->scroll_rows;
}

/* Scrolling moves the RAM itself, which is why the sheet has it rewritten afterwards. */
static void keep_scrolled(Registers *r, ChipIo *io) {
    const uint32_t columns = r->remap & REMAP_COLUMNS ? (SIDE - r->scrolled) % SIDE : r->scrolled;
    for (uint32_t row = 0; row < SIDE && columns; row++) {
        if (row_scrolls(r, row)) {
            rotate_row(io->ram, row * ROW_BYTES, ROW_BYTES, columns * 3);
        }
    }
    r->scrolled = 0;
}

static void set_up_scroll(void *state, ChipIo *io, const Call *call) {
    static const uint32_t assumed_frames[] = {1, 4, 16, 64};
    Registers *r = state;
    const uint8_t *parameter = call->parameter;
    keep_scrolled(r, io);
    chip_check_range(io, "the start row plus the row count", (parameter[1] & 0x7FU) + parameter[2], 0, SIDE);
    r->scroll_step = parameter[0] >= 0x40 ? SIDE - 1 : parameter[0] != 0;
    r->scroll_row = parameter[1] & 0x7F;
    r->scroll_rows = parameter[2];
    r->scroll_interval = assumed_frames[parameter[4] & 3];
}

static void set_moving(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    keep_scrolled(r, io);
    r->scrolling = call->opcode & 1;
    r->scroll_waited = 0;
}

static const Command commands[] = {
    {0xFF, 0x15, 2, COMMAND_EACH | COMMAND_ADDRESSES, "Set Column Address", "{0&7F} to {1&7F}", set_window},
    {0xFF, 0x75, 2, COMMAND_EACH | COMMAND_ADDRESSES, "Set Row Address", "{0&7F} to {1&7F}", set_window},
    {0xFF, 0x5C, 0, 0, "Write RAM", NULL, open_ram},
    {0xFF, 0x5D, 0, COMMAND_ADDRESSES, "Read RAM", NULL, open_ram},
    {0xFF, 0xA0, 1, 0, "Set Re-map / Color Depth",
     "{0&80:65k|262k}, {0&01:horizontal|vertical}, columns {0&02:normal|mirrored}, {0&04:ABC|CBA}, "
     "COM {0&10:up|down}, split {0&20:off|on}",
     set_remap},
    {0xFF, 0xA1, 1, 0, "Set Display Start Line", "{0&7F}", set_start_line},
    {0xFF, 0xA2, 1, COMMAND_LOCKABLE, "Set Display Offset", "{0&7F}", set_offset},
    {0xFC, 0xA4, 0, 0, "Set Display Mode", "{c&03:all off|all on|normal|inverse}", set_show},
    {0xFF, 0xAB, 1, 0, "Function Selection", "{0&01:external|internal} VDD", set_function},
    {0xFE, 0xAE, 0, COMMAND_STARTS, "Set Sleep Mode", "display {c&01:off|on}", set_sleep},
    {0xFF, 0xB1, 1, COMMAND_LOCKABLE, "Set Reset / Pre-charge Period", "phase 1 code {0&0F}, phase 2 {0&F0}",
     set_phases},
    {0xFF, 0xB2, 3, 0, "Display Enhancement", "{0:x}", set_enhancement},
    {0xFF, 0xB3, 1, COMMAND_LOCKABLE, "Front Clock Divider / Oscillator", "divide by 2^{0&0F}, frequency {0&F0}",
     set_clock},
    {0xFF, 0xB4, 3, 0, "Set Segment Low Voltage", "{0:x}", set_vsl},
    {0xFF, 0xB5, 1, 0, "Set GPIO", "{0&0F:x}", set_gpio},
    {0xFF, 0xB6, 1, 0, "Set Second Pre-charge Period", "{0&0F} DCLKs", set_second_precharge},
    {0xFF, 0xB8, FULL, 0, "Look Up Table for Gray Scale Pulse Width", NULL, set_gray_table},
    {0xFF, 0xB9, 0, 0, "Use Built-in Linear LUT", NULL, set_linear_table},
    {0xFF, 0xBB, 1, COMMAND_LOCKABLE, "Set Pre-charge Voltage", "{0&1F:x}", set_precharge},
    {0xFF, 0xBE, 1, COMMAND_LOCKABLE, "Set VCOMH Voltage", "{0&07}", set_vcomh},
    {0xFF, 0xC1, 3, COMMAND_LOCKABLE | COMMAND_EACH, "Set Contrast Current", "A {0}, B {1}, C {2}", set_contrast},
    {0xFF, 0xC7, 1, 0, "Master Contrast Current Control", "{0&0F}", set_master},
    {0xFF, 0xCA, 1, 0, "Set MUX Ratio", "{0&7F} + 1", set_mux},
    {0xFF, 0xFD, 1, 0, "Set Command Lock", "{0:x}", set_lock},
    {0xFF, 0x96, 5, 0, "Horizontal Scroll", "offset {0:x}, {2} rows from {1&7F}, {4&03:test|normal|slow|slowest}",
     set_up_scroll},
    {0xFF, 0x9E, 0, 0, "Stop Moving", NULL, set_moving},
    {0xFF, 0x9F, 0, 0, "Start Moving", NULL, set_moving},
    {0xFF, 0xAD, 0, 0, "NOP", NULL, NULL},
    {0xFF, 0xB0, 0, 0, "NOP", NULL, NULL},
    {0xFF, 0xD1, 0, 0, "NOP", NULL, NULL},
    {0xFF, 0xE3, 0, 0, "NOP", NULL, NULL},
};

static const Register registers[] = {
    {"Display", offsetof(Registers, on), "off|on"},
    {"Display mode", offsetof(Registers, show), "all off|all on|normal|inverse"},
    {"Column", offsetof(Registers, column.at), NULL},
    {"Row", offsetof(Registers, row.at), NULL},
    {"Column start", offsetof(Registers, column.start), NULL},
    {"Column end", offsetof(Registers, column.end), NULL},
    {"Row start", offsetof(Registers, row.start), NULL},
    {"Row end", offsetof(Registers, row.end), NULL},
    {"Re-map", offsetof(Registers, remap), "x"},
    {"Start line", offsetof(Registers, start_line), NULL},
    {"Offset", offsetof(Registers, offset), NULL},
    {"MUX ratio", offsetof(Registers, mux), NULL},
    {"Master current", offsetof(Registers, master), NULL},
    {"Clock", offsetof(Registers, clock), "x"},
    {"Lock", offsetof(Registers, locked), "open|locked"},
    {"A2h-C1h", offsetof(Registers, unlocked_more), "locked|open"},
    {"Scroll", offsetof(Registers, scrolling), "off|on"},
    {"Phases", offsetof(Registers, phases), "x"},
    {"Function", offsetof(Registers, function), "x"},
    {"Pre-charge", offsetof(Registers, precharge), "x"},
    {"2nd pre-charge", offsetof(Registers, second_precharge), NULL},
    {"VCOMH", offsetof(Registers, vcomh), NULL},
    {"GPIO", offsetof(Registers, gpio), "x"},
    {"Enhancement", offsetof(Registers, enhancement), "x"},
};

static const Advice advice[] = {
    {.code = FINDING_LOCKED_COMMAND,
     .rule = "FDh 16h locks everything but FDh. A2h, B1h, B3h, BBh, BEh and C1h stay locked until FDh B1h.",
     .advice = "Send FDh 12h and FDh B1h at the start of the set-up."},
};

static void reset(void *state, ChipIo *io) {
    Registers *r = state;
    *r = (Registers){.column.end = SIDE - 1,
                     .row.end = SIDE - 1,
                     .remap = 0x40 | REMAP_SPLIT,
                     .offset = 0x60,
                     .mux = SIDE,
                     .show = SHOW_NORMAL,
                     .function = 1,
                     .phases = 0x82,
                     .clock = 0xD1,
                     .second_precharge = 8,
                     .precharge = 0x17,
                     .vcomh = 5,
                     .gpio = 0x0A,
                     .master = 15,
                     .scroll_interval = 1};
    memcpy(r->contrast, reset_contrast, sizeof r->contrast);
    set_linear_table(r, io, NULL);
}

static bool admit(void *state, ChipIo *io, const Command *command) {
    Registers *r = state;
    r->access = RAM_CLOSED;
    r->part = 0;
    if (command->value != 0xFD && (r->locked || (command->flags & COMMAND_LOCKABLE && !r->unlocked_more))) {
        chip_report(io, FINDING_LOCKED_COMMAND, "%s was discarded %s", command->name,
                    r->locked ? "after FDh 16h" : "because FDh B1h had not been sent");
        return false;
    }
    return true;
}

/* Counts a byte of the pixel at the pointer; true if it was the last. */
static bool next_part(Registers *r) {
    if (++r->part < (r->remap & REMAP_262K ? 3U : 2U)) {
        return false;
    }
    r->part = 0;
    if (r->remap & REMAP_VERTICAL) {
        window_step(&r->row, &r->column, SIDE, SIDE);
    } else {
        window_step(&r->column, &r->row, SIDE, SIDE);
    }
    return true;
}

static uint32_t pointer(const Registers *r) {
    return r->row.at * ROW_BYTES + r->column.at * 3;
}

/* Colour C comes first on the bus. */
static void write_data(void *state, ChipIo *io, uint8_t value) {
    Registers *r = state;
    if (r->access != RAM_WRITING) {
        chip_stray(io, value);
        return;
    }
    const uint32_t address = pointer(r);
    const uint8_t *sent = r->pixel;
    r->pixel[r->part] = value;
    if (!next_part(r)) {
        chip_absorb(io);
    } else if (r->remap & REMAP_262K) {
        chip_store_pixel(io, address, (const uint8_t[]){sent[2] & FULL, sent[1] & FULL, sent[0] & FULL});
    } else {
        const uint8_t b = (uint8_t)((sent[0] & 7) << 3 | value >> 5);
        chip_store_pixel(io, address, (const uint8_t[]){widen_5_to_6(value & 31U), b, widen_5_to_6(sent[0] / 8U)});
    }
}

static void read_data(void *state, ChipIo *io) {
    Registers *r = state;
    if (r->access != RAM_READING) {
        return;
    }
    const uint8_t *cell = io->ram.cells + pointer(r);
    const uint8_t known = io->ram.known[pointer(r)];
    if (r->remap & REMAP_262K) {
        chip_latch(io, cell[2 - MIN(r->part, 2)] & FULL, known & FULL);
    } else {
        const uint32_t word = (cell[2] & 0x3EU) << 10 | (cell[1] & 0x3FU) << 5 | (cell[0] & 0x3EU) >> 1;
        chip_latch(io, (uint8_t)(r->part ? word : word >> 8), known);
    }
    next_part(r);
}

static void frames(void *state, uint64_t count) {
    Registers *r = state;
    if (r->scrolling && r->on) {
        r->scrolled =
            (uint32_t)((r->scrolled + steps_due(&r->scroll_waited, count, r->scroll_interval) * r->scroll_step) % SIDE);
    }
}

/* K: both phases, and a drive stage taken to be ten clocks longer than the widest pulse. */
static uint32_t line_clocks(const Registers *r) {
    return 2 * (r->phases & 0x0F) + 1 + (r->phases >> 4) + r->gray[FULL] + 10;
}

static Drive drive(const void *state, const ChipIo *io) {
    const Registers *r = state;
    const double oscillator = 1 + 0.04 * ((double)(r->clock >> 4) - 13); /* assumed: only code 13 is specified */
    const uint32_t clocks = (line_clocks(r) * r->mux) << (r->clock & 0x0F);
    return (Drive){.frame_period = chip_clocks(io, clocks / oscillator),
                   .lines = r->mux,
                   .on = r->on && r->show != SHOW_NOTHING,
                   .powered = true,
                   .animated = r->scrolling && r->on,
                   .shifted = r->start_line || r->offset};
}

/* Light is current times the share of the frame that it flows, relative to the reset settings. */
static void tones(const void *state, Tones *out) {
    const Registers *r = state;
    const float exposure =
        (float)(r->master + 1) / 16 * SIDE / (float)r->mux * RESET_LINE_CLOCKS / (float)line_clocks(r);
    for (uint32_t colour = 0; colour < 3; colour++) {
        const float current = exposure * (float)r->contrast[colour] / (float)reset_contrast[colour];
        for (uint32_t level = 0; level <= FULL; level++) {
            out->share[colour][level] = current * (float)r->gray[level] / RESET_WIDEST_PULSE;
        }
    }
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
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

const ChipType ssd1351_chip = {
    .name = "SSD1351",
    CHIP_STATE(Ssd1351),
    CHIP_TABLES(commands, registers),
    CHIP_ADVICE(advice),
    .dummy_reads = true,
    .ram_stride = ROW_BYTES,
    .ram_layout = RAM_COLOUR_ROWS,
    .segments = SIDE,
    .commons = SIDE,
    .colours = 3,
    .levels = FULL + 1,
    .power_on = reset,
    .reset = reset,
    .admit = admit,
    .write = write_data,
    .read = read_data,
    .frames = frames,
    .drive = drive,
    .tones = tones,
    .scan = scan,
};
