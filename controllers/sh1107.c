/* Sino Wealth SH1107: 128 x 128 monochrome OLED. Pages are those of its datasheet V2.1. See docs/chips/sh1107.md.
 * It is turned against its relatives: a column of RAM goes to a common, and the bits of the pages to the segments.
 * Pins: /RES, and an I2C, serial, 6800 or 8080 bus.
 * Not emulated: the effect on the light of the converter's frequency, the pre-charge and the VCOM level. */
#include "controllers/sh110x.h"

enum { SIDE = 128, PAGES = SIDE / PAGE_HEIGHT };

typedef struct {
    OledRegisters oled;
    uint32_t vertical;
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[PAGES * SIDE], known[PAGES * SIDE];
} Sh1107;

enum { ADDRESSING = FIRST_OWN_OLED_FACT };

static const Fact facts[] = {PAGE_FACTS(FACT_PICTURE), OLED_FACTS, {"addressing mode", FACT_RESET | FACT_ADDRESSING}};

OPCODE_SETS(set_addressing, Registers, vertical, 0x01)
PARAMETER_SETS(set_start_line, PageRegisters, start_line, 0x7FU)

/* End restores whichever address has been counting (p40). */
static void end_modify(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    PageRegisters *pages = chip;
    if (r->vertical && pages->modifying) {
        pages->page = pages->saved_page;
        pages->modifying = false;
    } else {
        pages_end_modify(chip, io, call);
    }
}

/* p41, p42 */
static const Command commands[] = {
    {0xF8, 0x10, 0, COMMAND_ADDRESSES | SETS(COLUMN_HIGH), "Set Higher Column Address", "{c&07}",
     pages_set_column_high},
    {0xFE, 0x20, 0, SETS(ADDRESSING), "Set Memory Addressing Mode", "{c&01:page|vertical}", set_addressing},
    {0xFF, 0xA8, 1, SETS(MUX), "Set Multiplex Ratio", "{0&7F} + 1", oled_set_mux},
    {0xFF, 0xAD, 1, SETS(SUPPLY), "Set DC-DC Setting",
     "{0&01:off|on}, switching at {0&0E:0.6|0.7|0.8|0.9|1.0|1.1|1.2|1.3} SF", sh110x_set_converter},
    {0xFF, 0xD3, 1, SETS(OFFSET), "Set Display Offset", "{0&7F}", oled_set_offset},
    {0xFF, 0xDC, 1, SETS(START_LINE), "Set Display Start Line", "{0&7F}", set_start_line},
    {0xFF, 0xEE, 0, COMMAND_ADDRESSES, "End", NULL, end_modify},
};

static const Advice advice[] = {
    {FINDING_UNKNOWN_COMMAND, "The SH1107 has no DAh and no 40h to 7Fh, and takes their parameters for commands.",
     "Stock drivers send DAh 12h without harm. Set the start line with DCh."},
    {FINDING_DUTY_MISMATCH, "The multiplex ratio and the offset act along the columns (p18).",
     "A glass 64 dots wide needs D3h 60h; one of 128 needs A8h 7Fh and D3h 00h."},
};

static const Register registers[] = {
    SH110X_REGISTERS,
    {"Addressing", offsetof(Registers, vertical), "page|vertical"},
};

static void reset(void *chip, ChipIo *io) {
    Registers *r = chip;
    oled_reset(chip, io);
    r->vertical = false;
}

/* One address counts and wraps, and never carries into the other (p24, p26). */
static void step(Registers *r) {
    PageRegisters *pages = &r->oled.pages;
    if (r->vertical) {
        pages->page = (pages->page + 1) % PAGES;
    } else {
        pages->column = (pages->column + 1) % SIDE;
    }
}

static void write_data(void *chip, ChipIo *io, uint8_t value) {
    pages_store(chip, io, value);
    step(chip);
}

static void read_data(void *chip, ChipIo *io) {
    const PageRegisters *pages = chip;
    pages_latch(pages, io);
    if (!pages->modifying) {
        step(chip);
    }
}

/* The start line is a column (p38), and the re-map reverses both pages and bits (p24). */
static uint32_t scan(const void *chip, const ChipIo *io, uint32_t step, Line *line) {
    const PageRegisters *r = chip;
    const uint32_t column = (r->start_line + step) % SIDE;
    const uint32_t mirror = r->mirrored ? SIDE - 1 : 0;
    for (uint32_t segment = 0; segment < SIDE; segment++) {
        const uint32_t bit = segment ^ mirror;
        const uint32_t address = bit / PAGE_HEIGHT * SIDE + column;
        line->cell[segment] = address;
        line->level[segment] = line_fetch(line, io->ram, address) >> bit % PAGE_HEIGHT & 1;
    }
    scan_override(line, SIDE, 1, r->all_on, r->inverse);
    return oled_common(chip, io, step);
}

static const PageOled sh1107 = {
    .ram = {.columns = SIDE, .pages = PAGES},
    .commons = SIDE,
    .least_mux = 1,       /* p30 */
    .least_precharge = 0, /* p36 */
    .oscillator = SH110X_OSCILLATOR,
    .sleeps_when_off = true,               /* p33 */
    .id = 0x07,                            /* p40 */
    .reset_time = 2 * MICROSECOND,         /* p55 */
    .reset_after_power = 10 * MICROSECOND, /* p43 */
    .at_reset = {SH110X_AT_RESET},
};

const ChipType sh1107_chip = {
    .name = "SH1107",
    .variant = &sh1107,
    CHIP_STATE(Sh1107),
    CHIP_TABLES(commands, registers),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    OLED_CHIP(SIDE),
    SH110X_HOOKS,
    .commons = SIDE,
    .power_on = reset,
    .reset = reset,
    .write = write_data,
    .read = read_data,
    .scan = scan,
};
