/* Samsung KS0108B and NT7108C: 64 x 64 dots on a 6800 bus. See docs/chips/ks0108.md.
 * Pins: RS, R/W, E, DB0-7, a select, /RST. Not emulated: the ADC strap, which is part of a module's glass wiring. */
#include "controllers/parts.h"

enum { COLUMNS = 64, LINES = 64, CLOCKS_PER_LINE = 56 /* assumed: 70 Hz at the datasheet's 250 kHz */ };

typedef struct {
    uint32_t on, page, y, start_line;
    uint32_t scanned_start_line;
    uint32_t lost;
    uint8_t cells[COLUMNS * LINES / 8], known[COLUMNS * LINES / 8];
} Ks0108;

static void work(ChipIo *io) {
    chip_busy(io, chip_clocks(io, 1), chip_clocks(io, 3));
}

OPCODE_SETS(set_display, Ks0108, on, 0x01)
OPCODE_SETS(set_start_line, Ks0108, start_line, 0x3F)

static void set_y(void *state, ChipIo *io, const Call *call) {
    Ks0108 *chip = state;
    chip->y = call->opcode & 0x3F;
    chip->lost &= LOST_PAGE;
}

static void set_page(void *state, ChipIo *io, const Call *call) {
    Ks0108 *chip = state;
    chip->page = call->opcode & 7;
    chip->lost &= LOST_COLUMN;
}

static const Command commands[] = {
    {0xFE, 0x3E, 0, COMMAND_STARTS, "Display ON/OFF", "{c&01:off|on}", set_display},
    {0xC0, 0x40, 0, COMMAND_ADDRESSES, "Set Address (Y address)", "{c&3F}", set_y},
    {0xF8, 0xB8, 0, COMMAND_ADDRESSES, "Set Page (X address)", "{c&07}", set_page},
    {0xC0, 0xC0, 0, 0, "Display Start Line (Z address)", "{c&3F}", set_start_line},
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

static void join(void *state, ChipIo *io) {
    ((Ks0108 *)state)->lost = LOST_COLUMN | LOST_PAGE;
}

static bool admit(void *state, ChipIo *io, const Command *command) {
    work(io);
    return true;
}

static void write_data(void *state, ChipIo *io, uint8_t value) {
    Ks0108 *chip = state;
    if (chip->lost) {
        chip_lose(io);
    } else {
        chip_store(io, chip->page * COLUMNS + chip->y, value);
    }
    chip->y = (chip->y + 1) % COLUMNS;
    work(io);
}

static void read_data(void *state, ChipIo *io) {
    Ks0108 *chip = state;
    chip_latch_ram(io, chip->page * COLUMNS + chip->y);
    chip->y = (chip->y + 1) % COLUMNS;
    work(io);
}

static uint8_t status(const void *state, const ChipIo *io) {
    return (uint8_t)(chip_is_busy(io) << 7 | !((const Ks0108 *)state)->on << 5 | io->in_reset << 4);
}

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
    .says_ready = ready_when_bit_7_clear,
    .frames = frames,
    .drive = drive,
    .scan = scan,
};
