/* JRC NJU6580: 96 x 16 dots with icons and a scroll. No datasheet of the chip is known, so much here is assumed:
 * docs/chips/nju6580.md lists it. Pins: CS, A0, RST, DREQ, and a 6800, 8080 or serial bus. */
#include "controllers/parts.h"

enum { COLUMNS = 96, LINES = 16, ICON_PAGE = 2 };
enum { CLOCKS_PER_LINE = 64, MIDDLE_EVR = 8, REQUEST_COLUMNS = 8 }; /* assumed */

typedef struct {
    uint32_t on, adc, reverse, all_on, icons;
    uint32_t page, column, modifying, saved_column, lost;
    uint32_t supply, voltage_set, evr;
    uint32_t com_reversed, scroll_by_cells, scroll_speed, fixed_pages, scrolling, scrolled, scroll_waited, request;
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[(ICON_PAGE + 1) * COLUMNS], known[(ICON_PAGE + 1) * COLUMNS];
} Nju6580;

OPCODE_SETS(set_display, Registers, on, 0x01)
OPCODE_SETS(set_adc, Registers, adc, 0x01)
OPCODE_SETS(set_reverse, Registers, reverse, 0x01)
OPCODE_SETS(set_all_on, Registers, all_on, 0x01)
OPCODE_SETS(set_icons, Registers, icons, 0x01)
OPCODE_SETS(set_supply, Registers, supply, 0x01)
OPCODE_SETS(set_voltage, Registers, voltage_set, 0x01)
OPCODE_SETS(set_evr, Registers, evr, 0x0F)
OPCODE_SETS(set_scroll_pages, Registers, fixed_pages, 0x03)

static void set_page(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->page = call->opcode & 3;
    r->lost &= LOST_COLUMN;
}

static void set_column(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->column =
        call->opcode & 0x10 ? (call->opcode & 0x0F) << 4 | (r->column & 0x0F) : (r->column & 0xF0) | call->opcode;
    r->lost &= LOST_PAGE;
}

static void set_modify(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    if (call->opcode == 0xE0) {
        r->saved_column = r->column;
    } else if (r->modifying) {
        r->column = r->saved_column;
    }
    r->modifying = call->opcode == 0xE0;
}

static void software_reset(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->page = r->column = r->modifying = r->lost = 0;
}

static void set_com_and_scroll(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->com_reversed = call->opcode >> 3 & 1;
    r->scroll_by_cells = call->opcode >> 2 & 1;
    r->scroll_speed = call->opcode & 3;
}

static void set_scrolling(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->scrolling = call->opcode & 1;
    r->scrolled = r->scroll_waited = 0;
}

static void clear_request(void *state, ChipIo *io, const Call *call) {
    ((Registers *)state)->request = false;
}

static const Command commands[] = {
    {0xFE, 0xAE, 0, COMMAND_STARTS, "Display ON/OFF", "{c&01:off|on}", set_display},
    {0xF0, 0xB0, 0, COMMAND_ADDRESSES, "Page Address Set", "{c&03}", set_page},
    {0xF0, 0x10, 0, COMMAND_ADDRESSES, "Column Address Set, Higher Bits", "{c&0F}", set_column},
    {0xF0, 0x00, 0, COMMAND_ADDRESSES, "Column Address Set, Lower Bits", "{c&0F}", set_column},
    {0xFE, 0xA0, 0, 0, "ADC Select", "{c&01:normal|inverse}", set_adc},
    {0xFE, 0xA6, 0, 0, "Normal/Reverse Display", "{c&01:normal|reversed}", set_reverse},
    {0xFE, 0xA4, 0, 0, "Whole Display On", "{c&01:normal|all on}", set_all_on},
    {0xFE, 0xAA, 0, 0, "Icon Display", "{c&01:no icon|with icon}", set_icons},
    {0xFF, 0xE0, 0, COMMAND_ADDRESSES, "Read Modify Write", NULL, set_modify},
    {0xFF, 0xEE, 0, COMMAND_ADDRESSES, "End", NULL, set_modify},
    {0xFF, 0xE2, 0, COMMAND_STARTS | COMMAND_ADDRESSES, "Reset", NULL, software_reset},
    {0xF0, 0xC0, 0, 0, "COM Output / Scroll Set Up", "COM {c&08:normal|reversed}, M {c&04}, S {c&03}",
     set_com_and_scroll},
    {0xFE, 0x24, 0, 0, "Internal Power Supply", "{c&01:off|on}", set_supply},
    {0xFF, 0xED, 0, 0, "LCD Driving Voltage Set", NULL, set_voltage},
    {0xF0, 0x80, 0, 0, "EVR Register Set", "{c&0F}", set_evr},
    {0xC0, 0x40, 0, 0, "Scroll Page Set", "page 0 {c&01:scrolls|fixed}, page 1 {c&02:scrolls|fixed}", set_scroll_pages},
    {0xFE, 0xA8, 0, 0, "Scroll On/Off Set", "{c&01:off|on}", set_scrolling},
    {0xFF, 0x20, 0, 0, "Data Request Reset", NULL, clear_request},
};

static const Register registers[] = {
    {"Display", offsetof(Registers, on), "off|on"},
    {"Page", offsetof(Registers, page), NULL},
    {"Column", offsetof(Registers, column), NULL},
    {"Modify", offsetof(Registers, modifying), "off|on"},
    {"ADC", offsetof(Registers, adc), "normal|inverse"},
    {"COM", offsetof(Registers, com_reversed), "normal|reversed"},
    {"Reverse", offsetof(Registers, reverse), "off|on"},
    {"All on", offsetof(Registers, all_on), "off|on"},
    {"Icons", offsetof(Registers, icons), "off|on"},
    {"Supply", offsetof(Registers, supply), "off|on"},
    {"EVR", offsetof(Registers, evr), NULL},
    {"Scroll", offsetof(Registers, scrolling), "off|on"},
    {"Scrolled by", offsetof(Registers, scrolled), NULL},
    {"DREQ", offsetof(Registers, request), NULL},
};

static void reset(void *state, ChipIo *io) {
    *(Registers *)state = (Registers){.evr = MIDDLE_EVR};
}

static void join(void *state, ChipIo *io) {
    ((Registers *)state)->lost = LOST_COLUMN | LOST_PAGE;
}

static bool in_ram(const Registers *r) {
    return r->column < COLUMNS && r->page <= ICON_PAGE;
}

/* The column stops once it is past the last. */
static void write_data(void *state, ChipIo *io, uint8_t value) {
    Registers *r = state;
    if (r->lost) {
        chip_lose(io);
    } else if (in_ram(r)) {
        chip_store_bits(io, r->page * COLUMNS + r->column++, value, r->page == ICON_PAGE ? 0x01 : 0xFF);
    } else {
        chip_absorb(io);
    }
}

static void read_data(void *state, ChipIo *io) {
    Registers *r = state;
    if (in_ram(r)) {
        chip_latch_ram(io, r->page * COLUMNS + r->column);
        r->column += !r->modifying;
    }
}

static uint8_t status(const void *state, const ChipIo *io) {
    const Registers *r = state;
    return (uint8_t)(!r->adc << 6 | !r->on << 5 | io->in_reset << 4);
}

static bool saving_power(const Registers *r) {
    return !r->on && r->all_on;
}

static void frames(void *state, uint64_t count) {
    Registers *r = state;
    if (r->scrolling) {
        const uint32_t stride = r->scroll_by_cells ? REQUEST_COLUMNS : 1;
        const uint64_t moved = stride * steps_due(&r->scroll_waited, count, stride * (4U << r->scroll_speed));
        r->request |= r->scrolled % REQUEST_COLUMNS + moved >= REQUEST_COLUMNS;
        r->scrolled = (uint32_t)((r->scrolled + moved) % COLUMNS);
    }
}

static bool requests(const void *state) {
    return ((const Registers *)state)->request;
}

static Drive drive(const void *state, const ChipIo *io) {
    const Registers *r = state;
    const uint32_t lines = LINES + r->icons;
    return (Drive){.frame_period = saving_power(r) ? 0 : chip_clocks(io, CLOCKS_PER_LINE * lines),
                   .lines = lines,
                   .volts = io->lcd_volts * (1 + 0.015 * ((double)r->evr - MIDDLE_EVR)),
                   .on = r->on,
                   .powered = r->supply && !saving_power(r),
                   .animated = r->scrolling};
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const Registers *r = state;
    const uint32_t scrolled = step < LINES && !(r->fixed_pages >> step / 8 & 1) ? r->scrolled : 0;
    scan_pages(line, io->ram, step, COLUMNS, (scrolled + (r->adc ? COLUMNS - 1 : 0)) % COLUMNS, r->adc ? -1 : 1);
    scan_override(line, COLUMNS, 1, r->all_on, r->reverse);
    if (!r->on) {
        return NO_COMMON;
    }
    return r->com_reversed && step < LINES ? LINES - 1 - step : step;
}

static void audit(const void *state, const ChipIo *io, uint32_t glass_width, Findings *findings) {
    const Registers *r = state;
    if (r->on && r->supply && !r->voltage_set) {
        findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, io->now,
                     "EDh (LCD Driving Voltage Set) did not follow the supply being turned on");
    }
}

const ChipType nju6580_chip = {
    .name = "NJU6580",
    CHIP_STATE(Nju6580),
    CHIP_TABLES(commands, registers),
    .dummy_reads = true,
    .ram_stride = COLUMNS,
    .ram_layout = RAM_PAGES,
    .segments = COLUMNS,
    .commons = LINES + 1,
    .colours = 1,
    .levels = 2,
    .power_on = reset,
    .reset = reset,
    .join = join,
    .write = write_data,
    .read = read_data,
    .status = status,
    .frames = frames,
    .requests = requests,
    .drive = drive,
    .scan = scan,
    .audit = audit,
};
