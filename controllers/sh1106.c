/* Sino Wealth SH1106: 132 x 64 monochrome OLED. Pages are those of its datasheet V2.2. See docs/chips/sh1106.md.
 * Pins: /RES, and an I2C, serial, 6800 or 8080 bus.
 * Not emulated: the effect on the light of the pump's voltage, the pre-charge and the VCOM level. */
#include "controllers/sh110x.h"

enum { COLUMNS = 132, PAGES = 8, LINES = 64 };
enum { PUMP_8_VOLTS = 2 }; /* p19 */

typedef struct {
    OledRegisters oled;
    uint32_t pump_volts;
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[PAGES * COLUMNS], known[PAGES * COLUMNS];
} Sh1106;

enum { COM_PINS = FIRST_OWN_OLED_FACT };

static const Fact facts[] = {PAGE_FACTS(FACT_PICTURE), OLED_FACTS, {"COM pads", FACT_RESET | FACT_PICTURE}};

OPCODE_SETS(set_pump_volts, Registers, pump_volts, 0x03)
PARAMETER_SETS(set_com_pins, OledRegisters, com_pins, 0x12U)

/* p30, p31. The SSD1306's other commands, which stock drivers send, each pass as one unknown byte. */
static const Command commands[] = {
    {0xF0, 0x10, 0, COMMAND_ADDRESSES | SETS(COLUMN_HIGH), "Set Higher Column Address", "{c&0F}",
     pages_set_column_high},
    {0xFC, 0x30, 0, 0, "Set Pump Voltage", "{c&03:6.4|7.4|8.0|9.0} V", set_pump_volts},
    {0xC0, 0x40, 0, SETS(START_LINE), "Set Display Start Line", "{c&3F}", pages_set_start_line},
    {0xFF, 0xA8, 1, SETS(MUX), "Set Multiplex Ratio", "{0&3F} + 1", oled_set_mux},
    {0xFF, 0xAD, 1, SETS(SUPPLY), "Set DC-DC OFF/ON", "{0&01:off|on}", sh110x_set_converter},
    {0xFF, 0xD3, 1, SETS(OFFSET), "Set Display Offset", "{0&3F}", oled_set_offset},
    {0xFF, 0xDA, 1, SETS(COM_PINS), "Set Common Pads Hardware Configuration", "{0&10:sequential|alternative}",
     set_com_pins},
    {0xFF, 0xEE, 0, COMMAND_ADDRESSES, "End", NULL, pages_end_modify},
};

static const Advice advice[] = {
    {FINDING_UNKNOWN_COMMAND,
     "The SH1106 lacks the SSD1306's 20h to 2Fh and 8Dh, and takes their parameters for commands.",
     "Stock drivers send 8Dh, 20h and 2Eh without harm. A driver that addresses with 21h and 22h needs an SSD1306."},
    {FINDING_UNWRITTEN_RAM, "RAM is 132 columns wide and starts as noise. A 128-dot glass shows columns 2 to 129.",
     "Write every page from column 2. A driver for the SSD1306 starts at 0, and leaves noise at the right edge."},
    {FINDING_NO_DRIVE_VOLTAGE, "ADh 8Ah turns the converter off, and VPP must then come from outside (p22).",
     "Send ADh 8Bh before AFh. For a board with its own VPP, set external_supply in a module file."},
};

static const Register registers[] = {
    SH110X_REGISTERS,
    OLED_REGISTER("COM pins", com_pins, "x"),
    {"Pump voltage", offsetof(Registers, pump_volts), "6.4 V|7.4 V|8.0 V|9.0 V"},
};

static void reset(void *chip, ChipIo *io) {
    Registers *r = chip;
    oled_reset(chip, io);
    r->pump_volts = PUMP_8_VOLTS;
}

static uint32_t scan(const void *chip, const ChipIo *io, uint32_t step, Line *line) {
    const PageRegisters *r = chip;
    pages_scan_row(r, io, (r->start_line + step) % LINES, 0, line);
    return oled_common(chip, io, step);
}

static const PageOled sh1106 = {
    .ram = {.columns = COLUMNS, .pages = PAGES, .end = END_DROPS}, /* assumed: p19 counts to 131 and says no more */
    .commons = LINES,
    .least_mux = 1,       /* p22 */
    .least_precharge = 1, /* p26 */
    .oscillator = SH110X_OSCILLATOR,
    .sleeps_when_off = true,               /* p23 */
    .reset_time = MICROSECOND,             /* p44 */
    .reset_after_power = 10 * MICROSECOND, /* p32 */
    .vcc_follows_reset = true,             /* p33 */
    .at_reset = {SH110X_AT_RESET, .com_pins = 0x12},
};

const ChipType sh1106_chip = {
    .name = "SH1106",
    .variant = &sh1106,
    CHIP_STATE(Sh1106),
    CHIP_TABLES(commands, registers),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    OLED_CHIP(COLUMNS),
    SH110X_HOOKS,
    .commons = LINES,
    .power_on = reset,
    .reset = reset,
    .write = pages_write,
    .read = pages_read,
    .scan = scan,
};
