/* Solomon Systech SSD1351: 128 x 128 colour OLED. Pages are those of rev. 1.5; see docs/chips/ssd1351.md.
 * Pins: /CS, D/C, /RES, and a 6800, 8080 or serial bus. Not emulated: the 16- and 18-bit buses, the GPIO pins, and the
 * effect of pre-charge and VCOMH on the light. */
#include "controllers/ssd1351.h"

enum { FUNCTION_REGULATOR = 1, FUNCTION_WIDE_BUS = 0xC0 }; /* p33 */
enum { MARK_REGULATOR };

/* The power-on sequence (p30), and the regulator's start (p31). */
#define RESET_AFTER_POWER MILLISECOND
#define VCC_AFTER_RESET (2 * MICROSECOND)
#define COMMAND_AFTER_POWER (300 * MILLISECOND)
#define LIGHT_AFTER_ON (200 * MILLISECOND)
#define ON_AFTER_REGULATOR MILLISECOND

/* The windows are no FACT_POINTER: drivers that send whole frames set them once, and leave the pointer at their start.
 */
enum {
    ON = 1,
    COLUMNS = 2,
    ROWS = 4,
    REMAP = 8,
    START_LINE = 16,
    OFFSET = 32,
    MUX = 64,
    SHOW = 128,
    LOCK = 256,
    CLOCK = 512,
    PHASES = 1024
};
static const Fact facts[] = {
    {"sleep mode", FACT_RESET | FACT_ON},
    {"column window", FACT_RESET | FACT_ADDRESSING},
    {"row window", FACT_RESET | FACT_ADDRESSING},
    {"re-map and colour depth", FACT_RESET | FACT_ADDRESSING | FACT_PICTURE},
    {"start line", FACT_RESET | FACT_PICTURE},
    {"offset", FACT_RESET | FACT_PICTURE},
    {"MUX ratio", FACT_RESET | FACT_PICTURE},
    {"display mode", FACT_RESET | FACT_PICTURE},
    {"command lock", FACT_RESET},
    {"clock", FACT_RESET},
    {"phases", FACT_RESET},
};

/* Each also moves its pointer to the start (p38). */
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

static void open_ram(void *state, ChipIo *io, const Call *call) {
    keep_scrolled(state, io);
    ((Registers *)state)->access = call->opcode == 0x5C ? RAM_WRITING : RAM_READING;
}

PARAMETER_SETS(set_remap, Registers, remap, 0xFFU)
PARAMETER_SETS(set_start_line, Registers, start_line, 0x7FU)
PARAMETER_SETS(set_offset, Registers, offset, 0x7FU)
PARAMETER_SETS(set_enhancement, Registers, enhancement, 0xFFU)
PARAMETER_SETS(set_gpio, Registers, gpio, 0x0FU)
PARAMETER_SETS(set_precharge, Registers, precharge, 0x1FU)
PARAMETER_SETS(set_vcomh, Registers, vcomh, 0x07U)
PARAMETER_SETS(set_master, Registers, master, 0x0FU)
OPCODE_SETS(set_show, Registers, show, 0x03)

static void set_function(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    if (call->parameter[0] & ~r->function & FUNCTION_REGULATOR) {
        chip_mark(io, MARK_REGULATOR);
    }
    r->function = call->parameter[0];
    if (r->function & FUNCTION_WIDE_BUS && io->parallel) {
        chip_report(
            io, FINDING_UNDEFINED_USE,
            "ABh %02Xh selects a 16- or 18-bit bus, where each strobe is a whole pixel; the module has 8 data pins",
            r->function);
    }
}

static void check_waking(const Registers *r, ChipIo *io) {
    if (!(r->function & FUNCTION_REGULATOR)) {
        chip_report(io, FINDING_UNDEFINED_USE, "AFh came while ABh had the VDD regulator off");
    } else if (chip_since_mark(io, MARK_REGULATOR) < ON_AFTER_REGULATOR) {
        chip_report(io, FINDING_MISSING_WAIT, "AFh came %s after ABh started the VDD regulator, which needs 1 ms",
                    duration_label(chip_since_mark(io, MARK_REGULATOR)).text);
    }
    if (io->vcc == RAIL_DOWN) {
        chip_report(io, FINDING_POWER_SEQUENCE, "AFh came before VCC was up");
    }
}

static void set_sleep(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    const bool was_on = r->on;
    r->on = call->opcode & 1;
    if (r->on && !was_on) {
        chip_wake(io);
    }
    if (r->on) {
        check_waking(r, io);
    }
}

/* The ranges here and below are those of table 9-1 (p32-36). */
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

/* The widths must rise, up to 180 (p29). */
static void set_gray_table(void *state, ChipIo *io, const Call *call) {
    memcpy(((Registers *)state)->gray + 1, call->parameter, FULL);
    for (uint32_t i = 0; i < FULL; i++) {
        if (!chip_check_range(io, "a pulse width", call->parameter[i], i ? call->parameter[i - 1] + 1U : 0, 180)) {
            break;
        }
    }
}

/* p45 */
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

/* p46 */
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

/* p37. The intervals have only names there. */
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

/* Tables 9-1 and 9-2 (p32-37) */
static const Command commands[] = {
    {0xFF, 0x15, 2, COMMAND_EACH | COMMAND_ADDRESSES | SETS(COLUMNS), "Set Column Address", "{0&7F} to {1&7F}",
     set_window},
    {0xFF, 0x75, 2, COMMAND_EACH | COMMAND_ADDRESSES | SETS(ROWS), "Set Row Address", "{0&7F} to {1&7F}", set_window},
    {0xFF, 0x5C, 0, 0, "Write RAM", NULL, open_ram},
    {0xFF, 0x5D, 0, COMMAND_ADDRESSES, "Read RAM", NULL, open_ram},
    {0xFF, 0xA0, 1, SETS(REMAP), "Set Re-map / Color Depth",
     "{0&80:65k|262k}, {0&01:horizontal|vertical}, columns {0&02:normal|mirrored}, {0&04:ABC|CBA}, "
     "COM {0&10:up|down}, split {0&20:off|on}",
     set_remap},
    {0xFF, 0xA1, 1, SETS(START_LINE), "Set Display Start Line", "{0&7F}", set_start_line},
    {0xFF, 0xA2, 1, COMMAND_LOCKABLE | SETS(OFFSET), "Set Display Offset", "{0&7F}", set_offset},
    {0xFC, 0xA4, 0, SETS(SHOW), "Set Display Mode", "{c&03:all off|all on|normal|inverse}", set_show},
    {0xFF, 0xAB, 1, 0, "Function Selection", "{0&01:external|internal} VDD", set_function},
    {0xFE, 0xAE, 0, SETS(ON), "Set Sleep Mode", "display {c&01:off|on}", set_sleep},
    {0xFF, 0xB1, 1, COMMAND_LOCKABLE | SETS(PHASES), "Set Reset / Pre-charge Period",
     "phase 1 code {0&0F}, phase 2 {0&F0}", set_phases},
    {0xFF, 0xB2, 3, COMMAND_TUNES, "Display Enhancement", "{0:x}", set_enhancement},
    {0xFF, 0xB3, 1, COMMAND_LOCKABLE | SETS(CLOCK), "Front Clock Divider / Oscillator",
     "divide by 2^{0&0F}, frequency {0&F0}", set_clock},
    {0xFF, 0xB4, 3, COMMAND_TUNES, "Set Segment Low Voltage", "{0:x}", set_vsl},
    {0xFF, 0xB5, 1, COMMAND_TUNES, "Set GPIO", "{0&0F:x}", set_gpio},
    {0xFF, 0xB6, 1, COMMAND_TUNES, "Set Second Pre-charge Period", "{0&0F} DCLKs", set_second_precharge},
    {0xFF, 0xB8, FULL, 0, "Look Up Table for Gray Scale Pulse Width", NULL, set_gray_table},
    {0xFF, 0xB9, 0, 0, "Use Built-in Linear LUT", NULL, set_linear_table},
    {0xFF, 0xBB, 1, COMMAND_LOCKABLE | COMMAND_TUNES, "Set Pre-charge Voltage", "{0&1F:x}", set_precharge},
    {0xFF, 0xBE, 1, COMMAND_LOCKABLE | COMMAND_TUNES, "Set VCOMH Voltage", "{0&07}", set_vcomh},
    {0xFF, 0xC1, 3, COMMAND_LOCKABLE | COMMAND_EACH, "Set Contrast Current", "A {0}, B {1}, C {2}", set_contrast},
    {0xFF, 0xC7, 1, 0, "Master Contrast Current Control", "{0&0F}", set_master},
    {0xFF, 0xCA, 1, SETS(MUX), "Set MUX Ratio", "{0&7F} + 1", set_mux},
    {0xFF, 0xFD, 1, SETS(LOCK), "Set Command Lock", "{0:x}", set_lock},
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
    {.code = FINDING_MISSING_PARAMETER,
     .advice = "Send every parameter, with D/C high: the SSD1351 takes them as data."},
    {.code = FINDING_STRAY_DATA, .advice = "Send 5Ch after setting the window, and check the parameter counts."},
    {.code = FINDING_DISPLAY_OFF, .advice = "Send AFh after the last reset, and A6h if the mode is all-off."},
    {.code = FINDING_POWER_SEQUENCE, .rule = "On: VDD, 1 ms, reset, 2 us, VCC, AFh. Off: AEh, VCC, VDD."},
};

/* The values are those of table 9-1. */
static void power_on(void *state, ChipIo *io) {
    Registers *r = state;
    *r = (Registers){.column.end = SIDE - 1,
                     .row.end = SIDE - 1,
                     .remap = 0x40 | REMAP_SPLIT,
                     .offset = 0x60,
                     .mux = SIDE,
                     .show = SHOW_NORMAL,
                     .function = FUNCTION_REGULATOR,
                     .phases = 0x82,
                     .clock = 0xD1,
                     .second_precharge = 8,
                     .precharge = 0x17,
                     .vcomh = 5,
                     .gpio = 0x0A,
                     .master = 15,
                     .scroll_interval = 1};
    memcpy(r->contrast, ssd1351_reset_contrast, sizeof r->contrast);
    set_linear_table(r, io, NULL);
}

static void reset(void *state, ChipIo *io) {
    /* A reset that is held while VDD rises has no falling edge to be early. */
    if (chip_since_reset_began(io) < TIME_UNMEASURED && chip_since_power(io) < RESET_AFTER_POWER) {
        chip_report(io, FINDING_MISSING_WAIT, "reset began %s after VDD rose, which needs 1 ms to settle",
                    duration_label(chip_since_power(io)).text);
    }
    keep_scrolled(state, io);
    power_on(state, io);
}

static void supply(void *state, ChipIo *io, SupplyChange change) {
    const Registers *r = state;
    if (change == VCC_RISES && (chip_awaits_reset(io) || chip_since_reset_began(io) < VCC_AFTER_RESET)) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VCC rose before reset had been low for 2 us");
    } else if (change == VCC_FALLS && r->on) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VCC fell while the display was on; AEh comes first");
    } else if (change == VDD_FALLS && io->vcc == RAIL_UP) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VDD fell while VCC was up");
    } else if (change == VDD_FALLS && r->on) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VDD fell while the display was on; AEh comes first");
    } else if (change == VDD_RISES && io->vcc == RAIL_UP) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VCC was up before VDD");
    }
}

static void close_ram(void *state, ChipIo *io) {
    Registers *r = state;
    r->access = RAM_CLOSED;
    r->part = 0;
}

static uint32_t pixel_bytes(const Registers *r) {
    return r->remap & REMAP_262K ? 3 : 2;
}

/* Any command ends a RAM access (p39). */
static bool admit(void *state, ChipIo *io, const Command *command) {
    Registers *r = state;
    if (chip_since_power(io) < COMMAND_AFTER_POWER) {
        chip_report(io, FINDING_MISSING_WAIT, "a command came %s after VDD rose; the first must wait 300 ms",
                    duration_label(chip_since_power(io)).text);
    }
    if (r->access == RAM_WRITING && r->part) {
        chip_report(io, FINDING_DROPPED_DATA, "a command came after %u of a pixel's %u bytes, at the %s colour depth",
                    r->part, pixel_bytes(r), chip_knows(io, REMAP) ? "present" : "assumed");
    }
    close_ram(r, io);
    if (command->value != 0xFD && (r->locked || (command->flags & COMMAND_LOCKABLE && !r->unlocked_more))) {
        chip_report(io, FINDING_LOCKED_COMMAND, "%s was discarded %s", command->name,
                    r->locked ? "after FDh 16h" : "because FDh B1h had not been sent");
        return false;
    }
    return true;
}

/* Counts a byte of the pixel at the pointer; true if it was the last. The pointer wraps within the window (p38). */
static bool next_part(Registers *r) {
    if (++r->part < pixel_bytes(r)) {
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

/* Colour C comes first on the bus (table 8-8, p23). */
static void write_data(void *state, ChipIo *io, uint8_t value) {
    Registers *r = state;
    if (r->access != RAM_WRITING) {
        chip_stray(io, value);
        return;
    }
    if (UNLIKELY(!(r->function & FUNCTION_REGULATOR))) {
        chip_report(io, FINDING_DROPPED_DATA, "RAM was written while ABh had the VDD regulator off"); /* p31 */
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

/* Table 8-9 (p23) */
static void read_data(void *state, ChipIo *io) {
    Registers *r = state;
    if (r->access != RAM_READING || !(r->function & FUNCTION_REGULATOR)) {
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

const ChipType ssd1351_chip = {
    .name = "SSD1351",
    CHIP_STATE(Ssd1351),
    CHIP_TABLES(commands, registers),
    CHIP_ADVICE(advice),
    CHIP_FACTS(facts),
    .dummy_reads = true, /* p18-19 */
    .has_vcc = true,
    .light_delay = LIGHT_AFTER_ON,
    .ram_stride = ROW_BYTES,
    .ram_layout = RAM_COLOUR_ROWS,
    .segments = SIDE,
    .commons = SIDE,
    .colours = 3,
    .levels = FULL + 1,
    .power_on = power_on,
    .reset = reset,
    .supply = supply,
    .join = close_ram,
    .admit = admit,
    .write = write_data,
    .read = read_data,
    .frames = ssd1351_frames,
    .drive = ssd1351_drive,
    .tones = ssd1351_tones,
    .scan = ssd1351_scan,
    .areas = ssd1351_areas,
};
