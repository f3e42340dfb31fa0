/* Solomon Systech SSD1306: 128 x 64 monochrome OLED. Pages are those of its datasheet rev. 1.5.
 * See docs/chips/ssd1306.md. Pins: /RES, and an I2C, serial, 6800 or 8080 bus.
 * Not emulated: the effect of pre-charge and VCOMH on the light. */
#include "controllers/ssd1306.h"

enum { MODE_HORIZONTAL, MODE_VERTICAL, MODE_PAGE };
enum { FADE_RUNS = 0x20, FADE_BLINKS = 0x10, FADE_INTERVAL = 0x0F, FRAMES_PER_INTERVAL = 8 }; /* p50 */
enum { FADE_STEPS = 16 };                                                                     /* assumed */

typedef struct {
    Registers r;
    uint8_t cells[PAGES * COLUMNS], known[PAGES * COLUMNS];
} Ssd1306;

static const Fact facts[] = {
    PAGE_FACTS(FACT_ADDRESSING),
    OLED_FACTS,
    {"COM pins", FACT_RESET | FACT_PICTURE},
    {"addressing mode", FACT_RESET | FACT_ADDRESSING},
    {"column window", FACT_RESET},
    {"page window", FACT_RESET},
    {"scroll", FACT_RESET},
    {"scroll area", FACT_RESET},
    {"zoom", FACT_RESET},
};

PARAMETER_SETS(set_zoom, Registers, zoom, 0x01U)
PARAMETER_SETS(set_com_pins, OledRegisters, com_pins, 0x32U)
PARAMETER_SETS(set_vcomh, OledRegisters, vcomh, 0x70U)

static void set_pump(void *chip, ChipIo *io, const Call *call) {
    OledRegisters *r = chip;
    r->pump = call->parameter[0] >> 2 & 1;
}

/* The column and page commands are meant for page addressing (p37), but move the pointer of real chips in every mode.
 * Each nibble joins the other's last setting, not the column that writes have reached. */
static void start_at_column(Registers *r, uint32_t column) {
    r->column_start = column;
    pages_go_to_column(&r->oled.pages, column);
}

static void set_column_low(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    start_at_column(r, (r->column_start & 0x70) | (call->opcode & 0x0F));
}

static void set_column_high(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    start_at_column(r, (call->opcode & 0x07) << 4 | (r->column_start & 0x0F));
}

static void set_mode(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    const uint32_t mode = call->parameter[0] & 0x03;
    if (chip_check_range(io, "the mode", mode, MODE_HORIZONTAL, MODE_PAGE)) {
        r->mode = mode;
    }
}

/* Returns whether the window is in use (p38, p39). */
static bool take_window(Registers *r, ChipIo *io, const Call *call, Window *window, uint32_t size) {
    *window = (Window){.start = call->parameter[0] % size, .end = call->parameter[1] % size};
    /* In a late capture, a window shows that the driver does not use page addressing. */
    if (r->mode == MODE_PAGE && !pages_is_sure(&r->oled.pages, io, MODE)) {
        r->mode = MODE_HORIZONTAL;
    }
    if (r->mode == MODE_PAGE) {
        chip_report(io, FINDING_UNDEFINED_USE, "%02Xh sets a window, which page addressing mode does not use",
                    call->opcode);
    }
    return r->mode != MODE_PAGE;
}

static void set_column_window(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    if (take_window(r, io, call, &r->columns, COLUMNS)) {
        pages_go_to_column(chip, r->columns.start);
        chip_learn(io, COLUMN);
    }
}

static void set_page_window(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    if (take_window(r, io, call, &r->pages, PAGES)) {
        r->oled.pages.page = r->pages.start;
        chip_learn(io, PAGE);
    }
}

static void set_fade(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->fade = (Fade){.setting = call->parameter[0] & 0x3F};
}

#define SCROLL_FIELDS "pages {1&07} to {3&07}, every {2&07:5|64|128|256|3|4|25|2} frames"

/* Table 9-1, p30 to p36 */
static const Command commands[] = {
    {0xF0, 0x00, 0, COMMAND_ADDRESSES | SETS(COLUMN_LOW), "Set Lower Column Start Address", "{c&0F}", set_column_low},
    {0xF0, 0x10, 0, COMMAND_ADDRESSES | SETS(COLUMN_HIGH), "Set Higher Column Start Address", "{c&0F}",
     set_column_high},
    {0xFF, 0x20, 1, SETS(MODE), "Set Memory Addressing Mode", "{0&03:horizontal|vertical|page|invalid}", set_mode},
    {0xFF, 0x21, 2, COMMAND_ADDRESSES | SETS(COLUMN_WINDOW), "Set Column Address", "{0&7F} to {1&7F}",
     set_column_window},
    {0xFF, 0x22, 2, COMMAND_ADDRESSES | SETS(PAGE_WINDOW), "Set Page Address", "{0&07} to {1&07}", set_page_window},
    {0xFF, 0x23, 1, 0, "Set Fade Out and Blinking", "{0&30:off|off|fade|blink}, interval {0&0F}", set_fade},
    {0xFE, 0x26, 6, 0, "Horizontal Scroll Setup", "{c&01:right|left}, " SCROLL_FIELDS, ssd1306_set_up_scroll},
    {0xFF, 0x29, 5, 0, "Vertical and Right Scroll Setup", SCROLL_FIELDS ", {4&3F} rows", ssd1306_set_up_scroll},
    {0xFF, 0x2A, 5, 0, "Vertical and Left Scroll Setup", SCROLL_FIELDS ", {4&3F} rows", ssd1306_set_up_scroll},
    {0xFF, 0x2E, 0, SETS(SCROLLING), "Deactivate Scroll", NULL, ssd1306_stop_scroll},
    {0xFF, 0x2F, 0, SETS(SCROLLING), "Activate Scroll", NULL, ssd1306_start_scroll},
    {0xC0, 0x40, 0, SETS(START_LINE), "Set Display Start Line", "{c&3F}", pages_set_start_line},
    {0xFF, 0x81, 1, SETS(CONTRAST), "Set Contrast Control", "{0}", oled_set_contrast},
    {0xFF, 0x8D, 1, SETS(SUPPLY), "Charge Pump Setting", "{0&04:off|on}", set_pump},
    {0xFE, 0xA0, 0, SETS(MIRROR), "Set Segment Re-map", "{c&01:normal|mirrored}", pages_set_mirror},
    {0xFF, 0xA3, 2, SETS(SCROLL_AREA), "Set Vertical Scroll Area", "{0&3F} fixed rows, {1&7F} scrolling",
     ssd1306_set_scroll_area},
    {0xFE, 0xA4, 0, SETS(ALL_ON), "Entire Display ON", "{c&01:follow RAM|all on}", pages_set_all_on},
    {0xFE, 0xA6, 0, SETS(INVERSE), "Set Normal/Inverse Display", "{c&01:normal|inverse}", pages_set_inverse},
    {0xFF, 0xA8, 1, SETS(MUX), "Set Multiplex Ratio", "{0&3F} + 1", oled_set_mux},
    {0xFE, 0xAE, 0, SETS(ON), "Set Display ON/OFF", "{c&01:off|on}", oled_set_display},
    {0xF8, 0xB0, 0, COMMAND_ADDRESSES | SETS(PAGE), "Set Page Start Address", "{c&07}", pages_set_page},
    {0xF7, 0xC0, 0, SETS(COM_DIRECTION), "Set COM Output Scan Direction", "{c&08:normal|remapped}",
     pages_set_com_direction},
    {0xFF, 0xD3, 1, SETS(OFFSET), "Set Display Offset", "{0&3F}", oled_set_offset},
    {0xFF, 0xD5, 1, SETS(CLOCK), "Set Display Clock", OLED_CLOCK_FIELDS, oled_set_clock},
    {0xFF, 0xD6, 1, SETS(ZOOM), "Set Zoom In", "{0&01:off|on}", set_zoom},
    {0xFF, 0xD9, 1, COMMAND_TUNES | SETS(PHASES), "Set Pre-charge Period", "phase 1 {0&0F}, phase 2 {0&F0}",
     oled_set_phases},
    {0xFF, 0xDA, 1, SETS(COM_PINS), "Set COM Pins Hardware Configuration",
     "{0&10:sequential|alternative}, left/right {0&20:normal|remapped}", set_com_pins},
    {0xFF, 0xDB, 1, COMMAND_TUNES | SETS(VCOMH), "Set VCOMH Deselect Level", "{0:x}", set_vcomh},
    {0xFF, 0xE3, 0, 0, "NOP", NULL, NULL},
};

static const Advice advice[] = {
    {FINDING_NO_DRIVE_VOLTAGE, "Reset turns the charge pump off (p30).",
     "Send 8Dh 14h before AFh. For a board with its own VCC, set external_supply in a module file."},
};

static const Register registers[] = {
    PAGE_REGISTER("Display", on, "off|on"),
    {"Addressing", offsetof(Registers, mode), "horizontal|vertical|page"},
    PAGE_REGISTER("Column", column, NULL),
    PAGE_REGISTER("Page", page, NULL),
    PAGE_REGISTER("Start line", start_line, NULL),
    OLED_REGISTER("Offset", offset, NULL),
    OLED_REGISTER("MUX ratio", mux, NULL),
    PAGE_REGISTER("Segments", mirrored, "normal|mirrored"),
    PAGE_REGISTER("COM scan", com_reversed, "normal|remapped"),
    OLED_REGISTER("COM pins", com_pins, "x"),
    OLED_REGISTER("Contrast", contrast, NULL),
    OLED_REGISTER("Charge pump", pump, "off|on"),
    OLED_REGISTER("Clock", clock, "x"),
    OLED_REGISTER("Phases", phases, "x"),
    OLED_REGISTER("VCOMH", vcomh, "x"),
    {"Scroll", offsetof(Registers, scroll.running), "off|on"},
};

/* p24, and the reset values of table 9-1 */
static void reset(void *chip, ChipIo *io) {
    Registers *r = chip;
    *r = (Registers){
        .mode = MODE_PAGE, .columns.end = COLUMNS - 1, .pages.end = PAGES - 1, .scroll = ssd1306_scroll_at_reset()};
    oled_reset(chip, io);
}

/* Returns true when the address wraps. */
static bool step_within(uint32_t *address, Window window, uint32_t size) {
    if (*address == window.end) {
        *address = window.start;
        return true;
    }
    *address = (*address + 1) % size;
    return false;
}

/* p37, p38. In page addressing real chips wrap to column 0, where the datasheet's words allow the start column too. */
static void step(Registers *r) {
    PageRegisters *pointer = &r->oled.pages;
    if (r->mode == MODE_PAGE) {
        pointer->column = (pointer->column + 1) % COLUMNS;
    } else if (r->mode == MODE_VERTICAL) {
        if (step_within(&pointer->page, r->pages, PAGES)) {
            step_within(&pointer->column, r->columns, COLUMNS);
        }
    } else if (step_within(&pointer->column, r->columns, COLUMNS)) {
        step_within(&pointer->page, r->pages, PAGES);
    }
}

static void write_data(void *chip, ChipIo *io, uint8_t value) {
    ssd1306_forbid_while_scrolling(chip, io, "RAM access");
    pages_store(chip, io, value);
    step(chip);
}

static void read_data(void *chip, ChipIo *io) {
    ssd1306_forbid_while_scrolling(chip, io, "RAM access");
    pages_latch(chip, io);
    step(chip);
}

/* The other bits are reserved (table 9-2). */
static uint32_t hear_status(const void *chip, uint8_t status) {
    return oled_hear_status(chip, status) & SAYS_OFF;
}

/* A fade stays dark at its last step. A blink goes on through as many steps back to full light (p50). */
static void run_fade(Fade *fade, uint64_t frames) {
    const uint32_t interval = FRAMES_PER_INTERVAL * ((fade->setting & FADE_INTERVAL) + 1);
    const uint64_t step = fade->step + steps_due(&fade->waited, frames, interval);
    if (fade->setting & FADE_BLINKS) {
        fade->step = (uint32_t)(step % (2ULL * FADE_STEPS));
    } else {
        fade->step = (uint32_t)MIN(step, FADE_STEPS);
    }
}

static void frames(void *chip, uint64_t count) {
    Registers *r = chip;
    ssd1306_run_scroll(&r->scroll, count);
    if (r->fade.setting & FADE_RUNS) {
        run_fade(&r->fade, count);
    }
}

static Drive drive(const void *chip, const ChipIo *io) {
    const Registers *r = chip;
    Drive drive = oled_drive(chip, io);
    drive.animated = r->scroll.running || r->fade.setting & FADE_RUNS;
    return drive;
}

static void tones(const void *chip, Tones *out) {
    const Registers *r = chip;
    const uint32_t steps_down = MIN(r->fade.step, 2 * FADE_STEPS - r->fade.step);
    oled_tones(chip, out);
    out->share[0][1] *= 1 - (float)steps_down / FADE_STEPS;
}

/* Zoom shows each row twice, and needs the alternative COM pins (p50). */
static bool zooms(const Registers *r) {
    return r->zoom && r->oled.com_pins & PINS_ALTERNATE;
}

static uint32_t scan(const void *chip, const ChipIo *io, uint32_t step, Line *line) {
    const Registers *r = chip;
    const uint32_t unscrolled = zooms(r) ? step / 2 : step;
    const uint32_t row = (ssd1306_scrolled_row(&r->scroll, unscrolled) + r->oled.pages.start_line) % LINES;
    pages_scan_row(chip, io, row, ssd1306_scrolled_left(r, row / PAGE_HEIGHT), line);
    return oled_common(chip, io, step);
}

static void audit(const void *chip, const ChipIo *io, uint32_t glass_width, Findings *findings) {
    const Registers *r = chip;
    if (r->zoom && !zooms(r) && pages_is_sure(chip, io, COM_PINS)) {
        findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, io->now,
                     "zoom (D6h) needs the alternative COM pins (DAh 12h); it was taken to do nothing");
    }
}

static const PageOled ssd1306 = {
    .ram = {.columns = COLUMNS, .pages = PAGES, .access_mirror = COLUMNS - 1}, /* A1h acts on later data (p39) */
    .commons = LINES,
    .least_mux = 16, /* p40 */
    .least_precharge = 1,
    /* In kHz, read off figure 10-7 on p43. */
    .oscillator = {270, 280, 290, 300, 315, 325, 340, 350, 370, 390, 410, 430, 455, 480, 505, 540},
    .vcc_follows_reset = true, /* p28 */
    .at_reset = {.com_pins = 0x12, .contrast = 0x7F, .clock = 0x80, .phases = 0x22, .vcomh = 0x20},
};

const ChipType ssd1306_chip = {
    .name = "SSD1306",
    .variant = &ssd1306,
    CHIP_STATE(Ssd1306),
    CHIP_TABLES(commands, registers),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    OLED_CHIP(COLUMNS),
    .light_delay = 100 * MILLISECOND, /* tAF, p28 */
    .commons = LINES,
    .power_on = reset,
    .reset = reset,
    .write = write_data,
    .read = read_data,
    .join = pages_join,
    .hear_status = hear_status,
    .frames = frames,
    .drive = drive,
    .tones = tones,
    .scan = scan,
    .audit = audit,
    .areas = pages_areas,
};
