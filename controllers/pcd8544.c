/* Philips PCD8544, the controller of the Nokia 5110's glass: 84 x 48 dots. Pages are those of its 1999 datasheet.
 * See docs/chips/pcd8544.md. Pins: /SCE, D/C, /RES, SCLK and SDIN. Not emulated: temperature. */
#include "controllers/pages.h"

enum { COLUMNS = 84, BANKS = 6, LINES = BANKS * PAGE_HEIGHT };
enum { CLOCKS_PER_FRAME = 480 };             /* p20, note 1 */
enum { WEAKEST_BIAS = 11 };                  /* 1/(n + 4), where n = 7 - BS (p15, p16) */
enum { CONTROL_D = 0x04, CONTROL_E = 0x01 }; /* p14 */
enum { SET_BASIC = 1, SET_EXTENDED = 2 };
enum { SHOW_BLANK, SHOW_ALL_ON, SHOW_NORMAL, SHOW_INVERSE };
#define VOP_BASE_VOLTS 3.06 /* p16 */
#define VOP_STEP_VOLTS 0.06

typedef struct {
    PageRegisters pages;
    uint32_t powered_down, vertical, extended;
    uint32_t show, temperature, bias, vop;
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[BANKS * COLUMNS], known[BANKS * COLUMNS];
} Pcd8544;

enum { FUNCTION = 1, DISPLAY_CONTROL = 2, X_ADDRESS = 4, Y_ADDRESS = 8, VOP = 16, BIAS = 32, TEMPERATURE = 64 };

/* VOP starts the supply, but it is also the contrast, which a running firmware changes: it shows no start-up. */
static const Fact facts[] = {
    {"function set", FACT_RESET | FACT_ADDRESSING},
    {"display control", FACT_RESET | FACT_ON | FACT_PICTURE},
    {"X address", FACT_RESET | FACT_POINTER},
    {"Y address", FACT_RESET | FACT_POINTER},
    {"VOP", FACT_RESET},
    {"bias", FACT_RESET},
    {"temperature coefficient", FACT_RESET},
};

OPCODE_SETS(set_temperature, Registers, temperature, 0x03)
OPCODE_SETS(set_bias, Registers, bias, 0x07)
OPCODE_SETS(set_vop, Registers, vop, 0x7F)

static void set_function(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->powered_down = call->opcode >> 2 & 1;
    r->vertical = call->opcode >> 1 & 1;
    r->extended = call->opcode & 1;
}

static void set_display_control(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->show = (call->opcode & CONTROL_D) >> 1 | (call->opcode & CONTROL_E);
    r->pages.all_on = r->show == SHOW_ALL_ON;
    r->pages.inverse = r->show == SHOW_INVERSE;
}

/* An address outside RAM is "not allowed" (p9). It does no harm until data follows, which is then reported too. */
static void check_address(ChipIo *io, char axis, uint32_t address, uint32_t count) {
    if (address >= count) {
        chip_report(io, FINDING_UNDEFINED_USE, "the %c address %u is not allowed: the last is %u", axis, address,
                    count - 1);
    }
}

static void set_y(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    const uint32_t bank = call->opcode & 0x07;
    check_address(io, 'Y', bank, BANKS);
    r->page = bank;
}

static void set_x(void *chip, ChipIo *io, const Call *call) {
    const uint32_t column = call->opcode & 0x7F;
    check_address(io, 'X', column, COLUMNS);
    pages_go_to_column(chip, column);
}

static uint32_t mode(const void *chip) {
    const Registers *r = chip;
    return r->extended ? SET_EXTENDED : SET_BASIC;
}

/* Table 1, p14 */
static const Command commands[] = {
    {0xFF, 0x00, 0, 0, "NOP", NULL, NULL},
    {0xF8, 0x20, 0, SETS(FUNCTION), "Function Set",
     "{c&04:active|power-down}, {c&02:horizontal|vertical}, {c&01:basic|extended} instructions", set_function},
    {0xFA, 0x08, 0, IN_MODES(SET_BASIC) | SETS(DISPLAY_CONTROL), "Display Control",
     "{c&05:blank|all on|||normal|inverse}", set_display_control},
    {0xF8, 0x40, 0, IN_MODES(SET_BASIC) | COMMAND_ADDRESSES | SETS(Y_ADDRESS), "Set Y Address", "{c&07}", set_y},
    {0x80, 0x80, 0, IN_MODES(SET_BASIC) | COMMAND_ADDRESSES | SETS(X_ADDRESS), "Set X Address", "{c&7F}", set_x},
    {0xFC, 0x04, 0, IN_MODES(SET_EXTENDED) | SETS(TEMPERATURE), "Temperature Control", "{c&03:1|9|17|24} mV/K",
     set_temperature},
    {0xF8, 0x10, 0, IN_MODES(SET_EXTENDED) | SETS(BIAS), "Bias System", "1/{c&07:11|10|9|8|7|6|5|4}", set_bias},
    {0x80, 0x80, 0, IN_MODES(SET_EXTENDED) | SETS(VOP), "Set VOP", "{c&7F}", set_vop},
};

static const Advice advice[] = {
    {FINDING_UNKNOWN_COMMAND, "Bit H of Function Set chooses between two sets of commands (p14).",
     "Send 21h before the voltage, bias and temperature, and 20h after them. While H is 1, an X address sets VOP."},
    {FINDING_NO_DRIVE_VOLTAGE, "Reset leaves VOP at 0, which turns the charge pump off (p15).",
     "Send 21h, a VOP such as B8h, and 20h."},
    {FINDING_DISPLAY_OFF, "Reset leaves the chip powered down and the display blank (p15).", "Send 20h and 0Ch."},
    {FINDING_POOR_CONTRAST, NULL, "Adjust VOP (80h to FFh after 21h) and the bias. B8h with 13h is a usual start."},
};

static const Register registers[] = {
    {"Display", offsetof(Registers, show), "blank|all on|normal|inverse"},
    {"Power-down", offsetof(Registers, powered_down), "off|on"},
    {"Addressing", offsetof(Registers, vertical), "horizontal|vertical"},
    {"Instructions", offsetof(Registers, extended), "basic|extended"},
    PAGE_REGISTER("X", column, NULL),
    PAGE_REGISTER("Y", page, NULL),
    {"VOP", offsetof(Registers, vop), NULL},
    {"Bias", offsetof(Registers, bias), "1/11|1/10|1/9|1/8|1/7|1/6|1/5|1/4"},
    {"Temperature", offsetof(Registers, temperature), "1 mV/K|9 mV/K|17 mV/K|24 mV/K"},
};

/* p15 */
static void reset(void *chip, ChipIo *io) {
    Registers *r = chip;
    *r = (Registers){.powered_down = true};
}

/* Returns true when it wraps. From outside RAM, the address is assumed to wrap at once. */
static bool count_up(uint32_t *address, uint32_t count) {
    *address += 1;
    if (*address < count) {
        return false;
    }
    *address = 0;
    return true;
}

/* Each axis carries into the other (p9). RAM is written in power-down too (p15). */
static void write_data(void *chip, ChipIo *io, uint8_t value) {
    Registers *r = chip;
    PageRegisters *pages = &r->pages;
    pages_store(pages, io, value);
    if (r->vertical) {
        if (count_up(&pages->page, BANKS)) {
            count_up(&pages->column, COLUMNS);
        }
    } else if (count_up(&pages->column, COLUMNS)) {
        count_up(&pages->page, BANKS);
    }
}

static bool shows(const Registers *r) {
    return !r->powered_down && r->show != SHOW_BLANK;
}

/* A VOP of 0 turns the charge pump off (p16), and power-down the oscillator too (p15). */
static Drive drive(const void *chip, const ChipIo *io) {
    const Registers *r = chip;
    return (Drive){.frame_period = r->powered_down ? 0 : chip_clocks(io, CLOCKS_PER_FRAME),
                   .lines = LINES,
                   .bias = WEAKEST_BIAS - r->bias,
                   .volts = VOP_BASE_VOLTS + VOP_STEP_VOLTS * r->vop,
                   .on = shows(r),
                   .powered = !r->powered_down && r->vop != 0};
}

static uint32_t scan(const void *chip, const ChipIo *io, uint32_t step, Line *line) {
    pages_scan_row(chip, io, step, 0, line);
    return shows(chip) ? step : NO_COMMON;
}

static const PageRam ram = {.columns = COLUMNS, .pages = BANKS};

const ChipType pcd8544_chip = {
    .name = "PCD8544",
    .variant = &ram,
    CHIP_STATE(Pcd8544),
    CHIP_TABLES(commands, registers),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    PAGE_CHIP(COLUMNS),
    .commons = LINES,
    .needs_reset = true, /* p15 */
    .power_on = reset,
    .reset = reset,
    .mode = mode,
    .write = write_data,
    .drive = drive,
    .scan = scan,
};
