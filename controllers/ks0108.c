/* Samsung KS0108B and NT7108C: 64 x 64 dots on a 6800 bus. Pages are the KS0108B datasheet's; see docs/chips/ks0108.md.
 * Pins: RS, R/W, E, DB0-7, a select, /RST. Not emulated: the ADC strap, which is part of a module's glass wiring. */
#include "controllers/parts.h"

enum { COLUMNS = 64, LINES = 64, CLOCKS_PER_LINE = 56 /* assumed: 70 Hz at 250 kHz, the test condition of p6 */ };
enum { STATUS_BUSY = 0x80, STATUS_OFF = 0x20, STATUS_RESET = 0x10 }; /* LG12864B 5.5 */
#define RESET_AFTER_POWER MICROSECOND                                /* p11 */

typedef struct {
    uint32_t on, page, y, start_line;
    uint32_t scanned_start_line;
    uint8_t cells[COLUMNS * LINES / 8], known[COLUMNS * LINES / 8];
} Ks0108;

/* Reset sets only the first two (p5, p11). */
enum { ON = 1, START_LINE = 2, PAGE = 4, Y = 8 };
static const Fact facts[] = {
    {"display on/off", FACT_RESET | FACT_ON},
    {"start line", FACT_RESET | FACT_PICTURE},
    {"page", FACT_POINTER},
    {"Y address", FACT_POINTER},
};

/* Busy lasts 1 to 3 clocks from E falling (p12). Assumed: the spread is the wait for a cycle of two clocks. */
static void work(ChipIo *io) {
    chip_work(io, (Work){.clocks = 1, .grain = 2});
}

OPCODE_SETS(set_display, Ks0108, on, 0x01)
OPCODE_SETS(set_start_line, Ks0108, start_line, 0x3F)
OPCODE_SETS(set_y, Ks0108, y, 0x3F)
OPCODE_SETS(set_page, Ks0108, page, 0x07)

/* LG12864B section 5 */
static const Command commands[] = {
    {0xFE, 0x3E, 0, SETS(ON), "Display ON/OFF", "{c&01:off|on}", set_display},
    {0xC0, 0x40, 0, COMMAND_ADDRESSES | SETS(Y), "Set Address (Y address)", "{c&3F}", set_y},
    {0xF8, 0xB8, 0, COMMAND_ADDRESSES | SETS(PAGE), "Set Page (X address)", "{c&07}", set_page},
    {0xC0, 0xC0, 0, SETS(START_LINE), "Display Start Line (Z address)", "{c&3F}", set_start_line},
};

static const Register registers[] = {
    {"Display", offsetof(Ks0108, on), "off|on"},
    {"Page", offsetof(Ks0108, page), NULL},
    {"Y address", offsetof(Ks0108, y), NULL},
    {"Start line", offsetof(Ks0108, start_line), NULL},
};

static void reset(void *state, ChipIo *io) {
    Ks0108 *chip = state;
    chip->on = chip->start_line = 0;
}

static void released(void *state, ChipIo *io, Time pulse) {
    if (chip_since_power(io) < RESET_AFTER_POWER) {
        chip_report(io, FINDING_MISSING_WAIT, "reset ended %s after VDD rose; it must last until 1 us after",
                    duration_label(chip_since_power(io)).text);
    }
}

static bool admit(void *state, ChipIo *io, const Command *command) {
    work(io);
    return true;
}

/* Y counts and wraps; the page never does (p12). */
static void write_data(void *state, ChipIo *io, uint8_t value) {
    Ks0108 *chip = state;
    chip_store(io, chip->page * COLUMNS + chip->y, value);
    chip->y = (chip->y + 1) % COLUMNS;
    work(io);
}

/* A read shows the output register, and then refills it (p11). */
static void read_data(void *state, ChipIo *io) {
    Ks0108 *chip = state;
    chip_latch_ram(io, chip->page * COLUMNS + chip->y);
    chip->y = (chip->y + 1) % COLUMNS;
    work(io);
}

static uint8_t status(const void *state, const ChipIo *io) {
    const Ks0108 *chip = state;
    return (uint8_t)((chip_is_busy(io) ? STATUS_BUSY : 0) | (chip->on ? 0 : STATUS_OFF) |
                     (io->in_reset ? STATUS_RESET : 0));
}

static uint32_t hear_status(const void *state, uint8_t value) {
    return (value & STATUS_BUSY ? SAYS_BUSY : 0U) | (value & STATUS_OFF ? SAYS_OFF : 0U) |
           (value & STATUS_RESET ? SAYS_RESET : 0U);
}

/* A new start line shows from the next frame (p12). */
static void frames(void *state, uint64_t count) {
    Ks0108 *chip = state;
    chip->scanned_start_line = chip->start_line;
}

static Drive drive(const void *state, const ChipIo *io) {
    const Ks0108 *chip = state;
    return (Drive){.frame_period = chip_clocks(io, CLOCKS_PER_LINE * LINES),
                   .lines = LINES,
                   .on = chip->on,
                   .powered = true,
                   .shifted = chip->start_line != 0};
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const Ks0108 *chip = state;
    const uint32_t start = line->instant ? chip->start_line : chip->scanned_start_line;
    scan_pages(line, io->ram, (start + step) % LINES, COLUMNS, 0, 1);
    if (!chip->on) {
        memset(line->level, 0, COLUMNS);
    }
    return step;
}

const ChipType ks0108_chip = {
    .name = "KS0108",
    CHIP_STATE(Ks0108),
    CHIP_TABLES(commands, registers),
    CHIP_FACTS(facts),
    .dummy_reads = true,
    .slowest_clock_hz = 215e3, /* 60 frames a second. The chip runs down to 50 kHz (p6), but no glass would */
    .fastest_clock_hz = 400e3, /* p6 */
    .ram_stride = COLUMNS,
    .ram_layout = RAM_PAGES,
    .segments = COLUMNS,
    .commons = LINES,
    .colours = 1,
    .levels = 2,
    .power_on = reset,
    .reset = reset,
    .released = released,
    .admit = admit,
    .write = write_data,
    .read = read_data,
    .status = status,
    .hear_status = hear_status,
    .frames = frames,
    .drive = drive,
    .scan = scan,
};
