/* Hitachi HD44780U with ROM A00: up to 80 characters on a 4- or 8-bit 6800 bus. See docs/chips/hd44780.md.
 * Pins: RS, R/W, E, DB0-7. Not emulated: the busy time after power-on, whose moment a capture does not show. */
#include "controllers/hd44780_font.h"
#include "controllers/parts.h"

enum { CG_BASE = 128, CG_SIZE = 64, SECOND_LINE = 0x40, LINE_LENGTH = 40, CELL_WIDTH = 5, BLINK_CLOCKS = 102400 };
enum { SHORT_CLOCKS = 10, LONG_CLOCKS = 410 }; /* 37 us and 1.52 ms at 270 kHz */
#define FASTEST_OVER_TYPICAL (350.0 / 270)

typedef struct {
    uint32_t address, in_cg, shift;
    uint32_t increment, shifts_display, on, cursor, blink, eight_bits, two_lines, tall_font;
    uint32_t frame, lost, wake_ups;
    Time wake_up_wait; /* that was missed */
    uint8_t cells[CG_BASE + CG_SIZE], known[CG_BASE + CG_SIZE];
} Hd44780;

static void work(ChipIo *io, uint32_t clocks) {
    chip_busy(io, chip_clocks(io, clocks / FASTEST_OVER_TYPICAL), chip_clocks(io, clocks));
}

static uint32_t line_length(const Hd44780 *chip) {
    return chip->two_lines ? LINE_LENGTH : 2 * LINE_LENGTH;
}

static uint32_t pointer(const Hd44780 *chip) {
    return chip->in_cg ? CG_BASE + chip->address % CG_SIZE : chip->address;
}

static void load_latch(const Hd44780 *chip, ChipIo *io) {
    chip_latch(io, io->ram.cells[pointer(chip)],
               chip->lost ? 0 : io->ram.known[pointer(chip)] & (chip->in_cg ? 0x1F : 0xFF));
}

/* DD RAM is a ring of 80 places; in two-line mode the second 40 are numbered from 40h. */
static uint32_t address_of_place(const Hd44780 *chip, uint32_t place) {
    place %= 2 * LINE_LENGTH;
    return chip->two_lines && place >= LINE_LENGTH ? SECOND_LINE + place - LINE_LENGTH : place;
}

static uint32_t place_of_address(const Hd44780 *chip, uint32_t address) {
    return chip->two_lines && address >= SECOND_LINE ? LINE_LENGTH + address - SECOND_LINE : address;
}

static void step_address(Hd44780 *chip, bool up) {
    if (chip->in_cg) {
        chip->address = (chip->address + (up ? 1 : CG_SIZE - 1)) % CG_SIZE;
    } else {
        chip->address = address_of_place(chip, place_of_address(chip, chip->address) + (up ? 1 : 2 * LINE_LENGTH - 1));
    }
}

static void shift_display(Hd44780 *chip, bool left) {
    chip->shift = (chip->shift + (left ? 1 : 2 * LINE_LENGTH - 1)) % (2 * LINE_LENGTH);
}

static void return_home(void *state, ChipIo *io, const Call *call) {
    Hd44780 *chip = state;
    chip->address = chip->in_cg = chip->shift = chip->lost = 0;
    work(io, LONG_CLOCKS);
}

static void clear_display(void *state, ChipIo *io, const Call *call) {
    for (uint32_t address = 0; address < CG_BASE; address++) {
        chip_store(io, address, ' ');
    }
    ((Hd44780 *)state)->increment = true;
    return_home(state, io, call);
}

static void set_entry_mode(void *state, ChipIo *io, const Call *call) {
    Hd44780 *chip = state;
    chip->increment = call->opcode >> 1 & 1;
    chip->shifts_display = call->opcode & 1;
}

static void set_display(void *state, ChipIo *io, const Call *call) {
    Hd44780 *chip = state;
    chip->on = call->opcode >> 2 & 1;
    chip->cursor = call->opcode >> 1 & 1;
    chip->blink = call->opcode & 1;
}

static void shift(void *state, ChipIo *io, const Call *call) {
    if (call->opcode & 8) {
        shift_display(state, !(call->opcode & 4));
    } else {
        step_address(state, call->opcode & 4);
        load_latch(state, io);
    }
}

/* Three 8-bit function sets in a row are the start-up by instruction, which has waits of its own. */
static void count_wake_up(Hd44780 *chip, ChipIo *io) {
    if (++chip->wake_ups == 3 && chip->wake_up_wait) {
        chip_report(io, FINDING_MISSING_WAIT,
                    "start-up by instruction needs 4.1 ms after its first function set and "
                    "100 us after its second; one wait was %s",
                    duration_label(chip->wake_up_wait).text);
    }
}

static void set_function(void *state, ChipIo *io, const Call *call) {
    Hd44780 *chip = state;
    chip->eight_bits = call->opcode >> 4 & 1;
    chip->two_lines = call->opcode >> 3 & 1;
    chip->tall_font = call->opcode >> 2 & 1;
    chip_use_nibbles(io, !chip->eight_bits);
    if (chip->eight_bits) {
        count_wake_up(chip, io);
    }
}

static void set_address(void *state, ChipIo *io, const Call *call) {
    Hd44780 *chip = state;
    const uint32_t address = call->opcode & 0x7F;
    chip->in_cg = call->opcode < 0x80;
    chip->address = chip->in_cg ? address % CG_SIZE : address_of_place(chip, place_of_address(chip, address));
    chip->lost = false;
    /* Before any function set this is ports starting up, not the firmware's intent. */
    if (!chip->in_cg && chip->address != address && (chip->wake_ups || !chip->eight_bits || chip->two_lines)) {
        chip_report(io, FINDING_UNDEFINED_USE, "DD RAM has no address %02Xh in %s-line mode; it was taken as %02Xh",
                    address, chip->two_lines ? "two" : "one", chip->address);
    }
    load_latch(chip, io);
}

static const Command commands[] = {
    {0xFF, 0x01, 0, 0, "Clear Display", NULL, clear_display},
    {0xFE, 0x02, 0, 0, "Return Home", NULL, return_home},
    {0xFC, 0x04, 0, 0, "Entry Mode Set", "{c&02:decrement|increment}, {c&01:no shift|shift}", set_entry_mode},
    {0xF8, 0x08, 0, 0, "Display On/Off Control", "display {c&04:off|on}, cursor {c&02:off|on}, blink {c&01:off|on}",
     set_display},
    {0xF0, 0x10, 0, 0, "Cursor or Display Shift", "{c&08:cursor|display} {c&04:left|right}", shift},
    {0xE0, 0x20, 0, COMMAND_STARTS, "Function Set", "{c&10:4|8} bits, {c&08:1 line|2 lines}, {c&04:5x8|5x10}",
     set_function},
    {0xC0, 0x40, 0, 0, "Set CGRAM Address", "{c&3F:x}", set_address},
    {0x80, 0x80, 0, 0, "Set DDRAM Address", "{c&7F:x}", set_address},
};

static const Register registers[] = {
    {"Display", offsetof(Hd44780, on), "off|on"},
    {"Address", offsetof(Hd44780, address), "x"},
    {"RAM", offsetof(Hd44780, in_cg), "DD|CG"},
    {"Shift", offsetof(Hd44780, shift), NULL},
    {"Entry", offsetof(Hd44780, increment), "decrement|increment"},
    {"Entry shift", offsetof(Hd44780, shifts_display), "off|on"},
    {"Cursor", offsetof(Hd44780, cursor), "off|on"},
    {"Blink", offsetof(Hd44780, blink), "off|on"},
    {"Bus", offsetof(Hd44780, eight_bits), "4 bits|8 bits"},
    {"Lines", offsetof(Hd44780, two_lines), "1|2"},
    {"Font", offsetof(Hd44780, tall_font), "5x8|5x10"},
};

static void power_on(void *state, ChipIo *io) {
    Hd44780 *chip = state;
    chip->eight_bits = chip->increment = true;
    memset(chip->cells, ' ', CG_BASE);
    memset(chip->known, 0xFF, CG_BASE);
}

static void join(void *state, ChipIo *io) {
    Hd44780 *chip = state;
    chip->lost = true;
    chip->eight_bits = !io->narrow_bus;
    chip_use_nibbles(io, io->narrow_bus);
}

static bool admit(void *state, ChipIo *io, const Command *command) {
    static const Time waits[] = {0, 4100 * MICROSECOND, 100 * MICROSECOND};
    Hd44780 *chip = state;
    if (command->value != 0x20 && chip->wake_ups) {
        chip->wake_ups = COUNT_OF(waits) + 1;
    } else if (chip->wake_ups < COUNT_OF(waits) && chip_since_command(io) < waits[chip->wake_ups]) {
        chip->wake_up_wait = chip_since_command(io);
    }
    work(io, SHORT_CLOCKS);
    return true;
}

static void write_data(void *state, ChipIo *io, uint8_t value) {
    Hd44780 *chip = state;
    if (chip->lost) {
        chip_lose(io);
    } else {
        chip_store(io, pointer(chip), value);
    }
    chip_latch(io, value, 0);
    step_address(chip, chip->increment);
    if (chip->shifts_display && !chip->in_cg) {
        shift_display(chip, chip->increment);
    }
    work(io, SHORT_CLOCKS);
}

static void read_data(void *state, ChipIo *io) {
    Hd44780 *chip = state;
    step_address(chip, chip->increment);
    load_latch(chip, io);
    work(io, SHORT_CLOCKS);
}

static uint8_t status(const void *state, const ChipIo *io) {
    return (uint8_t)((chip_is_busy(io) ? 0x80 : 0) | ((const Hd44780 *)state)->address);
}

static void frames(void *state, uint64_t count) {
    ((Hd44780 *)state)->frame += (uint32_t)count;
}

static uint32_t cell_height(const Hd44780 *chip) {
    return chip->tall_font && !chip->two_lines ? 11 : 8;
}

static uint32_t frame_clocks(const Hd44780 *chip) {
    return 400 * cell_height(chip);
}

static Drive drive(const void *state, const ChipIo *io) {
    const Hd44780 *chip = state;
    return (Drive){.frame_period = chip_clocks(io, frame_clocks(chip)),
                   .lines = cell_height(chip) << chip->two_lines,
                   .on = chip->on,
                   .powered = true,
                   .animated = chip->on && chip->blink};
}

static uint32_t address_at(const Hd44780 *chip, uint32_t common, uint32_t column) {
    return (chip->two_lines && common >= 8 ? SECOND_LINE : 0) + (column + chip->shift) % line_length(chip);
}

static uint32_t glyph_row(const Hd44780 *chip, const ChipIo *io, const Line *line, uint32_t code, uint32_t row) {
    if (code >= 0x10) {
        return row < COUNT_OF(hd44780_font[0]) ? hd44780_font[code][row] : 0;
    }
    return line_fetch(line, io->ram, CG_BASE + (code & (cell_height(chip) == 8 ? 7 : 6)) * 8 + row);
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const Hd44780 *chip = state;
    const uint32_t row = step % cell_height(chip);
    const bool block = chip->blink && !line->instant && (uint64_t)chip->frame * frame_clocks(chip) / BLINK_CLOCKS % 2;
    const bool cursor_row = !chip->in_cg && (block || (chip->cursor && row == cell_height(chip) - 1));
    memset(line->level, 0, MAX_SEGMENTS);
    for (uint32_t column = 0; column < line_length(chip); column++) {
        const uint32_t address = address_at(chip, step, column);
        const uint32_t bits =
            cursor_row && address == chip->address ? 0x1F : glyph_row(chip, io, line, io->ram.cells[address], row);
        for (uint32_t dot = 0; dot < CELL_WIDTH; dot++) {
            line->level[column * CELL_WIDTH + dot] = chip->on && bits >> (CELL_WIDTH - 1 - dot) & 1;
            line->cell[column * CELL_WIDTH + dot] = (uint16_t)address;
        }
    }
    return step;
}

static uint32_t character(const void *state, const ChipIo *io, uint32_t common, uint32_t segment, uint32_t *width) {
    static const uint_least16_t from_e0[] = u"αäβεμσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπxy千万円÷ █";
    const Hd44780 *chip = state;
    const uint32_t code = io->ram.cells[address_at(chip, common, segment / CELL_WIDTH)];
    *width = CELL_WIDTH;
    if (!chip->on || (code >= 0x10 && code < 0x20) || (code >= 0x80 && code <= 0xA0) ||
        (common >= 8 && !chip->two_lines)) {
        return ' ';
    }
    if (code >= 0xA1) {
        return code >= 0xE0 ? from_e0[code - 0xE0] : 0xFF61 + code - 0xA1; /* half-width katakana */
    }
    if (code >= 0x7E) {
        return code == 0x7E ? u'→' : u'←';
    }
    return code == 0x5C ? u'¥' : code;
}

const ChipType hd44780_chip = {
    .name = "HD44780",
    CHIP_STATE(Hd44780),
    CHIP_TABLES(commands, registers),
    .ram_stride = 16,
    .ram_layout = RAM_BIT_ROWS,
    .blank = ' ',
    .segments = 2 * LINE_LENGTH * CELL_WIDTH,
    .commons = 16,
    .colours = 1,
    .levels = 2,
    .power_on = power_on,
    .join = join,
    .admit = admit,
    .write = write_data,
    .read = read_data,
    .status = status,
    .says_ready = ready_when_bit_7_clear,
    .frames = frames,
    .drive = drive,
    .scan = scan,
    .character = character,
};
