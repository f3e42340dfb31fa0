/* Sitronix ST7565R, and its relatives the ST7567S and UltraChip UC1701X: 132 x 64 dots and a row of icons.
 * Pages are those of the ST7565R datasheet V1.5 unless another is named. See docs/chips/st7565.md.
 * Pins: /CS, A0, /RST, the duty straps SEL1 to SEL3, and a serial, 6800 or 8080 bus.
 * Not emulated: the static indicator's own pin, temperature, and the master and slave pins. */
#include "controllers/page_lcd.h"

enum { COLUMNS = 132, LINES = 64, ICON_PAGE = 8, PAGES = ICON_PAGE + 1 };
enum { MIDDLE_RATIO = 4 }; /* UC1701X p12; the ST7565R's sheet gives no value, so it is assumed to be the same */
enum { BOOST_UNDEFINED = 2 };
enum { WRAP_PAGE = 0x01, WRAP_COLUMN = 0x02, ADVANCED_AT_RESET = 0x90 }; /* UC1701X p12, p17 */

typedef struct {
    LcdRegisters lcd;
    uint32_t indicator, advanced;
    uint32_t replying_status; /* the next serial read is of the status, not of RAM */
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[PAGES * COLUMNS], known[PAGES * COLUMNS];
} St7565;

typedef struct {
    PageLcd lcd;
    bool command_resets_all; /* E2h does what the pin does */
} Variant;

static const Fact facts[] = {PAGE_FACTS(FACT_PICTURE), LCD_FACTS};

typedef struct {
    uint32_t lines; /* without the icons' */
    uint32_t clocks_per_line;
    uint32_t bias[2];
} Duty;

/* By SEL3, SEL2 and SEL1 (p21, p43, p58). */
static const Duty *duty_of(const ChipIo *io) {
    static const Duty duties[] = {
        {.lines = 64, .clocks_per_line = 4, .bias = {9, 7}}, {.lines = 48, .clocks_per_line = 4, .bias = {8, 6}},
        {.lines = 32, .clocks_per_line = 8, .bias = {6, 5}}, {.lines = 54, .clocks_per_line = 4, .bias = {8, 6}},
        {.lines = 52, .clocks_per_line = 4, .bias = {8, 6}},
    };
    return &duties[MIN(io->straps, COUNT_OF(duties) - 1)];
}

OPCODE_SETS(set_bias, LcdRegisters, bias, 0x01)
PARAMETER_SETS(start_indicator, Registers, indicator, 0x03U)
PARAMETER_SETS(set_advanced, Registers, advanced, 0xFFU)

static void stop_indicator(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->indicator = 0;
}

static void set_boost(void *chip, ChipIo *io, const Call *call) {
    LcdRegisters *r = chip;
    r->boost = call->parameter[0] & 0x03;
    if (r->boost == BOOST_UNDEFINED) {
        chip_report(io, FINDING_UNDEFINED_USE, "the booster ratio 2 has no meaning; it was taken as 5 times");
    }
}

static void reset(void *chip, ChipIo *io) {
    Registers *r = chip;
    *r = (Registers){.lcd = {.ratio = MIDDLE_RATIO, .volume = VOLUME_MIDDLE}, .advanced = ADVANCED_AT_RESET};
}

/* The command does items 11 to 19 of what the pin does (p40). */
static void software_reset(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    const Variant *variant = io->variant;
    if (variant->command_resets_all) {
        reset(chip, io);
        chip_learn(io, FIRST_OWN_LCD_FACT - 1);
        return;
    }
    pages_home(&r->lcd.pages);
    r->lcd.pages.start_line = 0;
    r->lcd.pages.com_reversed = false;
    r->lcd.ratio = MIDDLE_RATIO;
    r->lcd.volume = VOLUME_MIDDLE;
    r->indicator = 0;
}

/* ST7567S p40 */
static void reply_with_status(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->replying_status = true;
    chip_latch(io, lcd_status(chip, io), 0);
}

/* Boards sold as one chip carry any of the three, so each takes the others' commands. */
static const Command commands[] = {
    {0xFE, 0xAE, 0, SETS(ON), "Display ON/OFF", "{c&01:off|on}", pages_set_display},
    {0xC0, 0x40, 0, SETS(START_LINE), "Display Start Line Set", "{c&3F}", pages_set_start_line},
    {0xF0, 0xB0, 0, COMMAND_ADDRESSES | SETS(PAGE), "Page Address Set", "{c&0F}", pages_set_page},
    {0xF0, 0x10, 0, COMMAND_ADDRESSES | SETS(COLUMN_HIGH), "Column Address Set, Upper Bits", "{c&0F}",
     pages_set_column_high},
    {0xF0, 0x00, 0, COMMAND_ADDRESSES | SETS(COLUMN_LOW), "Column Address Set, Lower Bits", "{c&0F}",
     pages_set_column_low},
    {0xFE, 0xA0, 0, SETS(MIRROR), "ADC Select", "{c&01:normal|reverse}", pages_set_mirror},
    {0xFE, 0xA6, 0, SETS(INVERSE), "Display Normal/Reverse", "{c&01:normal|reverse}", pages_set_inverse},
    {0xFE, 0xA4, 0, SETS(ALL_ON), "Display All Points", "{c&01:normal|all on, or power save while off}",
     pages_set_all_on},
    {0xFE, 0xA2, 0, SETS(BIAS), "LCD Bias Set", "{c&01:1/9|1/7} at 1/65 duty", set_bias},
    {0xFF, 0xE0, 0, COMMAND_ADDRESSES, "Read-Modify-Write", NULL, pages_begin_modify},
    {0xFF, 0xEE, 0, COMMAND_ADDRESSES, "End", NULL, pages_end_modify},
    {0xFF, 0xE2, 0, COMMAND_STARTS | COMMAND_ADDRESSES | SETS(POINTER | START_LINE | COM_DIRECTION | RATIO | VOLUME),
     "Reset", NULL, software_reset},
    {0xF0, 0xC0, 0, SETS(COM_DIRECTION), "Common Output Mode Select", "{c&08:normal|reverse}", pages_set_com_direction},
    {0xF8, 0x28, 0, SETS(SUPPLY), "Power Control Set", LCD_POWER_FIELDS, lcd_set_power},
    {0xF8, 0x20, 0, SETS(RATIO), "Regulator Resistor Ratio Set", "{c&07}", lcd_set_ratio},
    {0xFF, 0x81, 1, SETS(VOLUME), "Electronic Volume Set", "{0&3F}", lcd_set_volume},
    /* Off is one byte and on is two (p46), although the table on p50 draws both as two. */
    {0xFF, 0xAC, 0, 0, "Static Indicator OFF", NULL, stop_indicator},
    {0xFF, 0xAD, 1, 0, "Static Indicator ON", "{0&03:off|slow blink|fast blink|steady}", start_indicator},
    {0xFF, 0xF8, 1, COMMAND_TUNES, "Booster Ratio Set", "{0&03:2 to 4|5|undefined|6} times", set_boost},
    {0xFF, 0xE3, 0, 0, "NOP", NULL, NULL},
    {0xFF, 0xFA, 1, 0, "Advanced Program Control 0 (UC1701)",
     "{0&80:-0.05|-0.11}% a degree, column wrap {0&02:off|on}, page wrap {0&01:off|on}", set_advanced},
    {0xFF, 0xFB, 1, 0, "Advanced Program Control 1 (UC1701)", "{0:x}", pages_refuse_test},
    {0xFF, 0xFC, 1, COMMAND_REPLIES, "SPI Read Status (ST7567)", NULL, reply_with_status},
    {0xFF, 0xFD, 0, COMMAND_REPLIES, "SPI Read DDRAM (ST7567)", NULL, NULL},
    {0xFE, 0xFE, 0, 0, "Test", NULL, pages_refuse_test},
};

static const Advice advice[] = {
    {FINDING_NO_DRIVE_VOLTAGE, "Reset turns the booster, the regulator and the follower off (p40).", "Send 2Fh."},
    {FINDING_DISPLAY_OFF, "AEh turns the display off, and A5h after it saves power (p47).", "Send A4h and AFh."},
    {FINDING_POOR_CONTRAST, NULL,
     "Set the bias (A2h, A3h), the resistor ratio (20h to 27h) and the volume (81h) to the glass maker's values."},
};

static const Register registers[] = {
    PAGE_REGISTER("Display", on, "off|on"),
    PAGE_POINTER_REGISTERS,
    PAGE_REGISTER("Modify", modifying, "off|on"),
    PAGE_REGISTER("Start line", start_line, NULL),
    PAGE_REGISTER("ADC", mirrored, "normal|reverse"),
    PAGE_REGISTER("COM", com_reversed, "normal|reverse"),
    PAGE_REGISTER("Reverse", inverse, "off|on"),
    PAGE_REGISTER("All on", all_on, "off|on"),
    LCD_REGISTER("Power control", power, NULL),
    LCD_REGISTER("Regulator", ratio, NULL),
    LCD_REGISTER("Volume", volume, NULL),
    LCD_REGISTER("Bias", bias, "1/9|1/7"),
    LCD_REGISTER("Booster", boost, "2x to 4x|5x|undefined|6x"),
    {"Indicator", offsetof(Registers, indicator), "off|slow blink|fast blink|steady"},
    {"Advanced control", offsetof(Registers, advanced), "x"},
};

/* The UC1701X can be told to run on into the next page, except in read-modify-write (its p16 and p17). */
static void step(Registers *r, const ChipIo *io) {
    PageRegisters *pages = &r->lcd.pages;
    if (!(r->advanced & WRAP_COLUMN) || pages->modifying || pages->column != COLUMNS - 1) {
        pages_step(pages, io);
        return;
    }
    pages->column = 0;
    if (r->advanced & WRAP_PAGE) {
        pages->page = (pages->page + 1) % PAGES;
    }
}

static void write_data(void *chip, ChipIo *io, uint8_t value) {
    pages_store(chip, io, value);
    step(chip, io);
}

static void read_data(void *chip, ChipIo *io) {
    Registers *r = chip;
    if (r->replying_status) {
        r->replying_status = false;
        return;
    }
    pages_latch(chip, io);
    if (!r->lcd.pages.modifying) {
        step(r, io);
    }
}

/* V0 must have drained before VDD goes (p53). */
static void supply(void *chip, ChipIo *io, SupplyChange change) {
    const LcdRegisters *r = chip;
    if (change == VDD_FALLS && r->power && !lcd_saves_power(&r->pages)) {
        chip_report(io, FINDING_POWER_SEQUENCE,
                    "VDD fell while the LCD supply ran; power save (AEh, A5h) or a reset comes first");
    }
}

static Drive drive(const void *chip, const ChipIo *io) {
    static const uint32_t boost_times[] = {4, 5, 5, 6}; /* p48; capacitors choose among 2, 3 and 4 */
    const LcdRegisters *r = chip;
    const Duty *duty = duty_of(io);
    const bool running = !lcd_saves_power(&r->pages); /* p47 */
    const uint32_t lines = duty->lines + 1;
    return (Drive){.frame_period = running ? chip_clocks(io, duty->clocks_per_line * lines) : 0,
                   .lines = lines,
                   .bias = duty->bias[r->bias],
                   .volts = lcd_volts(r, io, boost_times[r->boost]),
                   .on = r->pages.on,
                   .powered = running && r->power == POWER_ALL,
                   .shifted = r->pages.start_line != 0};
}

/* The icons' line comes last, and neither scrolls nor turns (p26, p29). */
static uint32_t scan(const void *chip, const ChipIo *io, uint32_t step, Line *line) {
    const PageRegisters *r = chip;
    const uint32_t lines = duty_of(io)->lines;
    const bool is_icons = step >= lines;
    pages_scan_row(r, io, is_icons ? LINES : (r->start_line + step) % LINES, 0, line);
    if (!r->on) {
        return NO_COMMON;
    }
    if (is_icons) {
        return LINES;
    }
    return r->com_reversed ? lines - 1 - step : step;
}

#define RAM(column_end)                                                                                                \
    { .columns = COLUMNS, .pages = PAGES, .icon_page = true, .end = (column_end) }
#define SITRONIX_REGULATOR                                                                                             \
    { .least_ratio = 3, .ratio_step = 0.5, .volume_span = 162, .reference_volts = 2.1 }

static const Variant st7565 = {
    .lcd = {.ram = RAM(END_OVERWRITES),                                                 /* p26 */
            .regulator = SITRONIX_REGULATOR,                                            /* p33, p34 */
            .status = {.busy = 0x80, .resetting = 0x10, .mirrored = 0x40, .off = 0x20}, /* p42 */
            .reset_time = MICROSECOND}};                                                /* p65 */

static const Variant st7567 = {.lcd = {.ram = RAM(END_WRAPS), /* its p35 */
                                       .regulator = SITRONIX_REGULATOR,
                                       .status = {.resetting = 0x10, .mirrored = 0x40, .off = 0x20},
                                       .reset_time = MICROSECOND}};

static const Variant uc1701 = {
    .lcd = {.ram = RAM(END_OVERWRITES),
            .regulator = {.least_ratio = 3.769, .ratio_step = 0.627, .volume_span = 162, .reference_volts = 1.68},
            .status =
                {.busy = 0x80, .resetting = 0x10, .mirrored = 0x40, .on = 0x20}, /* its p13; the regulator is on p19 */
            .reset_time = MICROSECOND},
    .command_resets_all = true}; /* its p15 */

static uint32_t hear_sitronix(const void *chip, uint8_t status) {
    return lcd_hear_status(&st7565.lcd.status, status);
}

static uint32_t hear_ultrachip(const void *chip, uint8_t status) {
    return lcd_hear_status(&uc1701.lcd.status, status);
}

#define ST7565_FAMILY                                                                                                  \
    CHIP_STATE(St7565), CHIP_TABLES(commands, registers), CHIP_FACTS(facts), CHIP_ADVICE(advice), PAGE_CHIP(COLUMNS),  \
        .straps = {"SEL1", "SEL2", "SEL3"}, .dummy_reads = true, .commons = LINES + 1, .power_on = reset,              \
        .reset = reset, .released = lcd_released, .write = write_data, .read = read_data, .status = lcd_status,        \
        .supply = supply, .join = pages_join, .drive = drive, .scan = scan

/* The Sitronix chips need the pin after power-on (p44); the UC1701X resets itself (its p31). */
const ChipType st7565_chip = {
    .name = "ST7565", .variant = &st7565, .needs_reset = true, .hear_status = hear_sitronix, ST7565_FAMILY};
const ChipType st7567_chip = {
    .name = "ST7567", .variant = &st7567, .needs_reset = true, .hear_status = hear_sitronix, ST7565_FAMILY};
const ChipType uc1701_chip = {.name = "UC1701", .variant = &uc1701, .hear_status = hear_ultrachip, ST7565_FAMILY};
