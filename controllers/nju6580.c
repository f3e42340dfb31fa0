/* JRC NJU6580: 96 x 16 dots with icons and a scroll. No datasheet of the chip is known. The commands are those of the
 * LM3097's sheet, section 10, and the rest is assumed after its relatives: docs/chips/nju6580.md lists it.
 * Pins: CS, A0, RST, DREQ, and a 6800, 8080 or serial bus. */
#include "controllers/page_lcd.h"

enum { COLUMNS = 96, LINES = 16, ICON_PAGE = 2 };
enum { BOTH_PAGES = 0x03 };

/* Assumed. */
enum { CLOCKS_PER_LINE = 64, MIDDLE_EVR = 8, CELL_COLUMNS = 8, FASTEST_FRAMES_PER_COLUMN = 4 };
#define VOLTS_PER_EVR_STEP 0.015 /* as a share of the module's */

typedef struct {
    uint32_t running, by_cells, speed, fixed_pages;
    uint32_t moved;  /* columns, to the left */
    uint32_t waited; /* frames since the last step */
    uint32_t request;
} Scroll;

typedef struct {
    PageRegisters pages;
    uint32_t icons;
    uint32_t supply, evr;
    uint32_t voltage_set; /* since the supply came on */
    Scroll scroll;
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[(ICON_PAGE + 1) * COLUMNS], known[(ICON_PAGE + 1) * COLUMNS];
} Nju6580;

enum { EVR = FIRST_OWN_FACT, SCROLL = FIRST_OWN_FACT << 1 };

static const Fact facts[] = {
    PAGE_FACTS(FACT_PICTURE),
    {"EVR", FACT_RESET},
    {"scroll", FACT_RESET | FACT_PICTURE},
};

OPCODE_SETS(set_icons, Registers, icons, 0x01)
OPCODE_SETS(set_page, PageRegisters, page, 0x03)
OPCODE_SETS(set_evr, Registers, evr, 0x0F)
OPCODE_SETS(set_scroll_pages, Registers, scroll.fixed_pages, BOTH_PAGES)

static void software_reset(void *chip, ChipIo *io, const Call *call) {
    pages_home(chip);
}

/* The driving voltage is to be set "after the power supply is turned on" (section 10). */
static void set_supply(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    const uint32_t supply = call->opcode & 1;
    if (supply != r->supply) {
        r->voltage_set = false;
    }
    r->supply = supply;
}

static void set_voltage(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->voltage_set = true;
}

static void set_com_and_scroll(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    pages_set_com_direction(chip, io, call);
    r->scroll.by_cells = call->opcode >> 2 & 1;
    r->scroll.speed = call->opcode & 0x03;
}

static void set_scrolling(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->scroll.running = call->opcode & 1;
    r->scroll.moved = 0;
    r->scroll.waited = 0;
    if (r->scroll.running) {
        chip_report(io, FINDING_UNDEFINED_USE,
                    "A9h starts a scroll whose direction, step and speed no document gives: the picture and DREQ are "
                    "a guess while it runs");
    }
}

static void clear_request(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->scroll.request = false;
}

static const Command commands[] = {
    {0xFE, 0xAE, 0, SETS(ON), "Display ON/OFF", "{c&01:off|on}", pages_set_display},
    {0xF0, 0xB0, 0, COMMAND_ADDRESSES | SETS(PAGE), "Page Address Set", "{c&03}", set_page},
    {0xF0, 0x10, 0, COMMAND_ADDRESSES | SETS(COLUMN_HIGH), "Column Address Set, Higher Bits", "{c&0F}",
     pages_set_column_high},
    {0xF0, 0x00, 0, COMMAND_ADDRESSES | SETS(COLUMN_LOW), "Column Address Set, Lower Bits", "{c&0F}",
     pages_set_column_low},
    {0xFE, 0xA0, 0, SETS(MIRROR), "ADC Select", "{c&01:normal|inverse}", pages_set_mirror},
    {0xFE, 0xA6, 0, SETS(INVERSE), "Normal/Reverse Display", "{c&01:normal|reversed}", pages_set_inverse},
    {0xFE, 0xA4, 0, SETS(ALL_ON), "Whole Display On", "{c&01:normal|all on}", pages_set_all_on},
    {0xFE, 0xAA, 0, 0, "Icon Display", "{c&01:no icon|with icon}", set_icons},
    {0xFF, 0xE0, 0, COMMAND_ADDRESSES, "Read Modify Write", NULL, pages_begin_modify},
    {0xFF, 0xEE, 0, COMMAND_ADDRESSES, "End", NULL, pages_end_modify},
    {0xFF, 0xE2, 0, COMMAND_STARTS | COMMAND_ADDRESSES | SETS(POINTER), "Reset", NULL, software_reset},
    {0xF0, 0xC0, 0, SETS(COM_DIRECTION), "COM Output / Scroll Set Up", "COM {c&08:normal|reversed}, M {c&04}, S {c&03}",
     set_com_and_scroll},
    {0xFE, 0x24, 0, SETS(SUPPLY), "Internal Power Supply", "{c&01:off|on}", set_supply},
    {0xFF, 0xED, 0, 0, "LCD Driving Voltage Set", NULL, set_voltage},
    {0xF0, 0x80, 0, SETS(EVR), "EVR Register Set", "{c&0F}", set_evr},
    {0xC0, 0x40, 0, 0, "Scroll Page Set", "page 0 {c&01:scrolls|fixed}, page 1 {c&02:scrolls|fixed}", set_scroll_pages},
    {0xFE, 0xA8, 0, SETS(SCROLL), "Scroll On/Off Set", "{c&01:off|on}", set_scrolling},
    {0xFF, 0x20, 0, 0, "Data Request Reset", NULL, clear_request},
};

static const Advice advice[] = {
    {FINDING_NO_DRIVE_VOLTAGE, "The glass needs the internal power supply.", "Send 25h, and then EDh."},
    {FINDING_UNDEFINED_USE, "No datasheet of the chip is known, so the emulator follows related chips.",
     "Check the result on a real module."},
};

static const Register registers[] = {
    PAGE_REGISTER("Display", on, "off|on"),
    PAGE_POINTER_REGISTERS,
    PAGE_REGISTER("Modify", modifying, "off|on"),
    PAGE_REGISTER("ADC", mirrored, "normal|inverse"),
    PAGE_REGISTER("COM", com_reversed, "normal|reversed"),
    PAGE_REGISTER("Reverse", inverse, "off|on"),
    PAGE_REGISTER("All on", all_on, "off|on"),
    {"Icons", offsetof(Registers, icons), "off|on"},
    {"Supply", offsetof(Registers, supply), "off|on"},
    {"EVR", offsetof(Registers, evr), NULL},
    {"Scroll", offsetof(Registers, scroll.running), "off|on"},
    {"Scrolled by", offsetof(Registers, scroll.moved), NULL},
    {"DREQ", offsetof(Registers, scroll.request), NULL},
};

static void reset(void *chip, ChipIo *io) {
    Registers *r = chip;
    *r = (Registers){.evr = MIDDLE_EVR};
}

/* DREQ rises whenever a whole cell has gone by. */
static void frames(void *chip, uint64_t count) {
    Registers *r = chip;
    Scroll *scroll = &r->scroll;
    if (!scroll->running) {
        return;
    }
    const uint32_t stride = scroll->by_cells ? CELL_COLUMNS : 1;
    const uint32_t frames_per_column = (uint32_t)FASTEST_FRAMES_PER_COLUMN << scroll->speed;
    const uint64_t columns = stride * steps_due(&scroll->waited, count, stride * frames_per_column);
    if (scroll->moved % CELL_COLUMNS + columns >= CELL_COLUMNS) {
        scroll->request = true;
    }
    scroll->moved = (uint32_t)((scroll->moved + columns) % COLUMNS);
}

static bool requests(const void *chip) {
    const Registers *r = chip;
    return r->scroll.request;
}

static Drive drive(const void *chip, const ChipIo *io) {
    const Registers *r = chip;
    const uint32_t lines = LINES + r->icons;
    const bool running = !lcd_saves_power(&r->pages);
    return (Drive){.frame_period = running ? chip_clocks(io, CLOCKS_PER_LINE * lines) : 0,
                   .lines = lines,
                   .volts = io->lcd_volts * (1 + VOLTS_PER_EVR_STEP * ((double)r->evr - MIDDLE_EVR)),
                   .on = r->pages.on,
                   .powered = running && r->supply,
                   .animated = r->scroll.running};
}

/* The icons' line comes last, and neither scrolls nor turns. */
static uint32_t scan(const void *chip, const ChipIo *io, uint32_t step, Line *line) {
    const Registers *r = chip;
    const bool is_icons = step >= LINES;
    const bool is_fixed = is_icons || r->scroll.fixed_pages >> step / PAGE_HEIGHT & 1;
    pages_scan_row(chip, io, step, is_fixed ? 0 : r->scroll.moved, line);
    if (!r->pages.on) {
        return NO_COMMON;
    }
    return r->pages.com_reversed && !is_icons ? LINES - 1 - step : step;
}

static void audit(const void *chip, const ChipIo *io, uint32_t glass_width, Findings *findings) {
    const Registers *r = chip;
    if (r->pages.on && r->supply && !r->voltage_set) {
        findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, io->now,
                     "EDh (LCD Driving Voltage Set) did not follow the supply being turned on");
    }
}

static const PageLcd nju6580 = {
    .ram = {.columns = COLUMNS, .pages = ICON_PAGE + 1, .icon_page = true, .end = END_DROPS},
    /* These bits are unverified, so a real chip's status is not held against them. */
    .status = {.unmirrored = 0x40, .off = 0x20, .resetting = 0x10},
};

const ChipType nju6580_chip = {
    .name = "NJU6580",
    .variant = &nju6580,
    CHIP_STATE(Nju6580),
    CHIP_TABLES(commands, registers),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    PAGE_CHIP(COLUMNS),
    .dummy_reads = true,
    .commons = LINES + 1,
    .power_on = reset,
    .reset = reset,
    .join = pages_join,
    .write = pages_write,
    .read = pages_read,
    .status = lcd_status,
    .frames = frames,
    .requests = requests,
    .drive = drive,
    .scan = scan,
    .audit = audit,
};
