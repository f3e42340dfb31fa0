/* Solomon Systech SSD1306: 128 x 64 monochrome OLED. See docs/chips/ssd1306.md.
 * Pins: /RES, and an I2C, serial, 6800 or 8080 bus. Not emulated: the effect of pre-charge and VCOMH on the light. */
#include "controllers/parts.h"

enum { COLUMNS = 128, PAGES = 8, LINES = 64, FADE_STEPS = 16 /* assumed */ };
enum { MODE_HORIZONTAL, MODE_VERTICAL, MODE_PAGE };
enum { FADE_OUT = 0x20, FADE_BLINK = 0x30, PINS_ALTERNATE = 0x10, PINS_SWAPPED = 0x20 };

typedef struct {
    Axis column, page;
    uint32_t mode, page_mode_column, lost;
    uint32_t on, all_on, inverse, mirrored, com_reversed, start_line, offset, mux, com_pins, zoom;
    uint32_t contrast, pump, clock, phases, vcomh;
    uint32_t fade, fade_step, fade_waited;
    uint32_t scrolling, scroll_step, first_page, last_page, scroll_interval, scroll_waited, scrolled;
    uint32_t rise_step, fixed_rows, moving_rows, risen;
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[PAGES * COLUMNS], known[PAGES * COLUMNS];
} Ssd1306;

OPCODE_SETS(set_start_line, Registers, start_line, 0x3F)
OPCODE_SETS(set_mirror, Registers, mirrored, 0x01)
OPCODE_SETS(set_all_on, Registers, all_on, 0x01)
OPCODE_SETS(set_inverse, Registers, inverse, 0x01)
OPCODE_SETS(set_display, Registers, on, 0x01)
OPCODE_SETS(set_com_direction, Registers, com_reversed, 0x08)
PARAMETER_SETS(set_contrast, Registers, contrast, 0xFFU)
PARAMETER_SETS(set_pump, Registers, pump, 0x04U)
PARAMETER_SETS(set_offset, Registers, offset, 0x3FU)
PARAMETER_SETS(set_clock, Registers, clock, 0xFFU)
PARAMETER_SETS(set_zoom, Registers, zoom, 0x01U)
PARAMETER_SETS(set_com_pins, Registers, com_pins, 0x32U)
PARAMETER_SETS(set_vcomh, Registers, vcomh, 0x70U)

/* This and set_page work in every addressing mode, as on real chips. */
static void set_column(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    const uint32_t old = r->page_mode_column;
    r->column.at = r->page_mode_column =
        call->opcode & 0x10 ? (call->opcode & 7) << 4 | (old & 0x0F) : (old & 0x70) | call->opcode;
    r->lost = false;
}

static void set_page(void *state, ChipIo *io, const Call *call) {
    ((Registers *)state)->page.at = call->opcode & 7;
}

static void set_mode(void *state, ChipIo *io, const Call *call) {
    if (chip_check_range(io, "the mode", call->parameter[0] & 3U, MODE_HORIZONTAL, MODE_PAGE)) {
        ((Registers *)state)->mode = call->parameter[0] & 3;
    }
}

static void set_window(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    Axis *axis = call->opcode == 0x21 ? &r->column : &r->page;
    const uint32_t mask = call->opcode == 0x21 ? COLUMNS - 1 : PAGES - 1;
    axis->start = call->parameter[0] & mask;
    axis->end = call->parameter[1] & mask;
    if (r->mode == MODE_PAGE) {
        chip_report(io, FINDING_UNDEFINED_USE, "%02Xh sets a window, which page addressing mode does not use",
                    call->opcode);
    } else {
        axis->at = axis->start;
    }
}

static void set_fade(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->fade = call->parameter[0] & 0x3F;
    r->fade_step = r->fade_waited = 0;
}

static void forbid_while_scrolling(const Registers *r, ChipIo *io, const char *what) {
    if (r->scrolling) {
        chip_report(io, FINDING_UNDEFINED_USE, "%s is forbidden while scrolling runs", what);
    }
}

static void set_up_scroll(void *state, ChipIo *io, const Call *call) {
    static const uint32_t intervals[] = {5, 64, 128, 256, 3, 4, 25, 2};
    Registers *r = state;
    forbid_while_scrolling(r, io, "setting up a scroll");
    r->scroll_step = call->opcode == 0x26 || call->opcode == 0x29 ? 1 : COLUMNS - 1;
    r->first_page = call->parameter[1] & 7;
    r->scroll_interval = intervals[call->parameter[2] & 7];
    r->last_page = call->parameter[3] & 7;
    r->rise_step = call->opcode & 8 ? call->parameter[4] & 0x3F : 0;
    chip_check_range(io, "the last page", r->last_page, r->first_page, PAGES - 1);
}

static bool page_scrolls(const Registers *r, uint32_t page) {
    return page >= r->first_page && page <= r->last_page;
}

/* A1h mirrors the glass's sense of "right" along with the columns. */
static uint32_t segments_scrolled(const Registers *r) {
    return r->mirrored ? (COLUMNS - r->scrolled) % COLUMNS : r->scrolled;
}

/* Scrolling moves the RAM itself, which is why the datasheet has it rewritten afterwards. */
static void set_scrolling(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    for (uint32_t page = 0; page < PAGES; page++) {
        if (page_scrolls(r, page)) {
            rotate_row(io->ram, page * COLUMNS, COLUMNS, segments_scrolled(r));
        }
    }
    r->scrolling = call->opcode & 1;
    r->scrolled = r->risen = r->scroll_waited = 0;
}

static void set_scroll_area(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    const uint32_t fixed = call->parameter[0] & 0x3F;
    const uint32_t moving = call->parameter[1] & 0x7F;
    if (chip_check_range(io, "the sum of both areas", fixed + moving, 0, LINES)) {
        r->fixed_rows = fixed;
        r->moving_rows = moving;
    }
}

static void set_mux(void *state, ChipIo *io, const Call *call) {
    if (chip_check_range(io, "the ratio", call->parameter[0] & 0x3FU, 15, LINES - 1)) {
        ((Registers *)state)->mux = (call->parameter[0] & 0x3FU) + 1;
    }
}

static void set_phases(void *state, ChipIo *io, const Call *call) {
    if (chip_check_range(io, "phase 1", call->parameter[0] & 0x0FU, 1, 15) &&
        chip_check_range(io, "phase 2", call->parameter[0] / 16U, 1, 15)) {
        ((Registers *)state)->phases = call->parameter[0];
    }
}

#define SCROLL_FIELDS "pages {1&07} to {3&07}, every {2&07:5|64|128|256|3|4|25|2} frames"

static const Command commands[] = {
    {0xF0, 0x00, 0, COMMAND_ADDRESSES, "Set Lower Column Start Address", "{c&0F}", set_column},
    {0xF0, 0x10, 0, COMMAND_ADDRESSES, "Set Higher Column Start Address", "{c&0F}", set_column},
    {0xFF, 0x20, 1, 0, "Set Memory Addressing Mode", "{0&03:horizontal|vertical|page|invalid}", set_mode},
    {0xFF, 0x21, 2, COMMAND_ADDRESSES, "Set Column Address", "{0&7F} to {1&7F}", set_window},
    {0xFF, 0x22, 2, COMMAND_ADDRESSES, "Set Page Address", "{0&07} to {1&07}", set_window},
    {0xFF, 0x23, 1, 0, "Set Fade Out and Blinking", "{0&30:off|off|fade|blink}, interval {0&0F}", set_fade},
    {0xFE, 0x26, 6, 0, "Horizontal Scroll Setup", "{c&01:right|left}, " SCROLL_FIELDS, set_up_scroll},
    {0xFF, 0x29, 5, 0, "Vertical and Right Scroll Setup", SCROLL_FIELDS ", {4&3F} rows", set_up_scroll},
    {0xFF, 0x2A, 5, 0, "Vertical and Left Scroll Setup", SCROLL_FIELDS ", {4&3F} rows", set_up_scroll},
    {0xFF, 0x2E, 0, 0, "Deactivate Scroll", NULL, set_scrolling},
    {0xFF, 0x2F, 0, 0, "Activate Scroll", NULL, set_scrolling},
    {0xC0, 0x40, 0, 0, "Set Display Start Line", "{c&3F}", set_start_line},
    {0xFF, 0x81, 1, 0, "Set Contrast Control", "{0}", set_contrast},
    {0xFF, 0x8D, 1, 0, "Charge Pump Setting", "{0&04:off|on}", set_pump},
    {0xFE, 0xA0, 0, 0, "Set Segment Re-map", "{c&01:normal|mirrored}", set_mirror},
    {0xFF, 0xA3, 2, 0, "Set Vertical Scroll Area", "{0&3F} fixed rows, {1&7F} scrolling", set_scroll_area},
    {0xFE, 0xA4, 0, 0, "Entire Display ON", "{c&01:follow RAM|all on}", set_all_on},
    {0xFE, 0xA6, 0, 0, "Set Normal/Inverse Display", "{c&01:normal|inverse}", set_inverse},
    {0xFF, 0xA8, 1, 0, "Set Multiplex Ratio", "{0&3F} + 1", set_mux},
    {0xFE, 0xAE, 0, COMMAND_STARTS, "Set Display ON/OFF", "{c&01:off|on}", set_display},
    {0xF8, 0xB0, 0, COMMAND_ADDRESSES, "Set Page Start Address", "{c&07}", set_page},
    {0xF7, 0xC0, 0, 0, "Set COM Output Scan Direction", "{c&08:normal|remapped}", set_com_direction},
    {0xFF, 0xD3, 1, 0, "Set Display Offset", "{0&3F}", set_offset},
    {0xFF, 0xD5, 1, 0, "Set Display Clock", "divide by {0&0F} + 1, frequency {0&F0}", set_clock},
    {0xFF, 0xD6, 1, 0, "Set Zoom In", "{0&01:off|on}", set_zoom},
    {0xFF, 0xD9, 1, 0, "Set Pre-charge Period", "phase 1 {0&0F}, phase 2 {0&F0}", set_phases},
    {0xFF, 0xDA, 1, 0, "Set COM Pins Hardware Configuration",
     "{0&10:sequential|alternative}, left/right {0&20:normal|remapped}", set_com_pins},
    {0xFF, 0xDB, 1, 0, "Set VCOMH Deselect Level", "{0:x}", set_vcomh},
    {0xFF, 0xE3, 0, 0, "NOP", NULL, NULL},
};

static const Register registers[] = {
    {"Display", offsetof(Registers, on), "off|on"},
    {"Addressing", offsetof(Registers, mode), "horizontal|vertical|page"},
    {"Column", offsetof(Registers, column.at), NULL},
    {"Page", offsetof(Registers, page.at), NULL},
    {"Start line", offsetof(Registers, start_line), NULL},
    {"Offset", offsetof(Registers, offset), NULL},
    {"MUX ratio", offsetof(Registers, mux), NULL},
    {"Segments", offsetof(Registers, mirrored), "normal|mirrored"},
    {"COM scan", offsetof(Registers, com_reversed), "normal|remapped"},
    {"COM pins", offsetof(Registers, com_pins), "x"},
    {"Contrast", offsetof(Registers, contrast), NULL},
    {"Charge pump", offsetof(Registers, pump), "off|on"},
    {"Clock", offsetof(Registers, clock), "x"},
    {"Phases", offsetof(Registers, phases), "x"},
    {"VCOMH", offsetof(Registers, vcomh), "x"},
    {"Scroll", offsetof(Registers, scrolling), "off|on"},
};

static void reset(void *state, ChipIo *io) {
    *(Registers *)state = (Registers){.column.end = COLUMNS - 1,
                                      .page.end = PAGES - 1,
                                      .mode = MODE_PAGE,
                                      .mux = LINES,
                                      .com_pins = 0x12,
                                      .contrast = 0x7F,
                                      .clock = 0x80,
                                      .phases = 0x22,
                                      .vcomh = 0x20,
                                      .scroll_interval = 5,
                                      .moving_rows = LINES};
}

static void join(void *state, ChipIo *io) {
    ((Registers *)state)->lost = true;
}

/* In a late capture, the first address command tells which addressing the driver uses. */
static bool admit(void *state, ChipIo *io, const Command *command) {
    Registers *r = state;
    if (r->lost && command->run == set_window) {
        r->lost = false;
        r->mode = MODE_HORIZONTAL;
    }
    return true;
}

/* Returns the address under the pointer, and steps it. */
static uint32_t advance(Registers *r, ChipIo *io) {
    const uint32_t address = r->page.at * COLUMNS + (r->column.at ^ (r->mirrored ? COLUMNS - 1 : 0));
    forbid_while_scrolling(r, io, "RAM access");
    if (r->mode == MODE_PAGE) {
        r->column.at = r->column.at == COLUMNS - 1 ? r->page_mode_column : r->column.at + 1;
    } else if (r->mode == MODE_VERTICAL) {
        window_step(&r->page, &r->column, PAGES, COLUMNS);
    } else {
        window_step(&r->column, &r->page, COLUMNS, PAGES);
    }
    return address;
}

static void write_data(void *state, ChipIo *io, uint8_t value) {
    Registers *r = state;
    if (r->lost) {
        chip_lose(io);
    } else {
        chip_store(io, advance(r, io), value);
    }
}

static void read_data(void *state, ChipIo *io) {
    chip_latch_ram(io, advance(state, io));
}

static uint8_t status(const void *state, const ChipIo *io) {
    return ((const Registers *)state)->on ? 0 : 0x40;
}

static void frames(void *state, uint64_t count) {
    Registers *r = state;
    if (r->scrolling) {
        const uint64_t steps = steps_due(&r->scroll_waited, count, r->scroll_interval);
        r->scrolled = (uint32_t)((r->scrolled + steps * r->scroll_step) % COLUMNS);
        r->risen = (uint32_t)((r->risen + steps * r->rise_step) % MAX(r->moving_rows, 1));
    }
    if (r->fade & FADE_OUT) {
        const uint64_t step = r->fade_step + steps_due(&r->fade_waited, count, 8 * ((r->fade & 0x0F) + 1));
        r->fade_step =
            (uint32_t)((r->fade & FADE_BLINK) == FADE_BLINK ? step % (2ULL * FADE_STEPS) : MIN(step, FADE_STEPS));
    }
}

static Drive drive(const void *state, const ChipIo *io) {
    static const double kilohertz[] = {270, 280, 290, 300, 315, 325, 340, 350, 370, 390, 410, 430, 455, 480, 505, 540};
    const Registers *r = state;
    const uint32_t clocks = ((r->clock & 0x0F) + 1) * ((r->phases & 0x0F) + (r->phases >> 4) + 50) * r->mux;
    return (Drive){.frame_period = chip_clocks(io, clocks * kilohertz[8] / kilohertz[r->clock >> 4]),
                   .lines = r->mux,
                   .on = r->on,
                   .powered = r->pump,
                   .animated = r->scrolling || r->fade & FADE_OUT,
                   .shifted = r->start_line || r->offset};
}

/* Relative to the reset settings. Real panels still glow at contrast 0. */
static void tones(const void *state, Tones *out) {
    const Registers *r = state;
    const uint32_t faded = r->fade_step <= FADE_STEPS ? r->fade_step : 2 * FADE_STEPS - r->fade_step;
    out->share[0][0] = 0;
    out->share[0][1] = (float)(r->contrast + 8) / (0x7F + 8) * LINES / (float)r->mux * (1 - (float)faded / FADE_STEPS);
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const Registers *r = state;
    uint32_t row = r->zoom && r->com_pins & PINS_ALTERNATE ? step / 2 : step;
    if (row - r->fixed_rows < r->moving_rows) {
        row = r->fixed_rows + (row - r->fixed_rows + r->risen) % r->moving_rows;
    }
    row = (row + r->start_line) % LINES;
    scan_pages(line, io->ram, row, COLUMNS, page_scrolls(r, row / 8) ? (COLUMNS - segments_scrolled(r)) % COLUMNS : 0,
               1);
    scan_override(line, COLUMNS, 1, r->all_on, r->inverse);
    const uint32_t pad = oled_pad(step, LINES, r->mux, r->offset, r->com_reversed, r->com_pins & PINS_ALTERNATE);
    return r->on ? pad ^ (r->com_pins & PINS_SWAPPED) : NO_COMMON;
}

const ChipType ssd1306_chip = {
    .name = "SSD1306",
    CHIP_STATE(Ssd1306),
    CHIP_TABLES(commands, registers),
    .parameter_style = PARAMETERS_AS_COMMANDS,
    .dummy_reads = true,
    .ram_stride = COLUMNS,
    .ram_layout = RAM_PAGES,
    .segments = COLUMNS,
    .commons = LINES,
    .colours = 1,
    .levels = 2,
    .power_on = reset,
    .reset = reset,
    .join = join,
    .admit = admit,
    .write = write_data,
    .read = read_data,
    .status = status,
    .frames = frames,
    .drive = drive,
    .tones = tones,
    .scan = scan,
};
