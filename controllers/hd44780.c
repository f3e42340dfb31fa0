/* Hitachi HD44780U with ROM A00: up to 80 characters on a 4- or 8-bit 6800 bus. See docs/chips/hd44780.md; pages are
 * those of the datasheet ADE-207-272(Z). Pins: RS, R/W, E, DB0-7. Not emulated: ROM A02. */
#include "controllers/character.h"
#include "controllers/hd44780_font.h"

enum { TEXT_SIZE = 128, GLYPHS_SIZE = 64, RAM_SIZE = TEXT_SIZE + GLYPHS_SIZE };
enum { PLACES = 80, LINE_PLACES = 40, SECOND_LINE = 0x40 };                                       /* p10-11 */
enum { CELL_WIDTH = 5, CELL_DOTS = 0x1F, SHORT_CELL = 8, TALL_CELL = 11, FIRST_ROM_CODE = 0x10 }; /* p17-19 */
enum { FUNCTION_TWO_LINES = 0x08, FUNCTION_TALL_FONT = 0x04, TEXT_ADDRESS_BITS = 0x7F };          /* p24 */
enum { SHORT_CLOCKS = 10, LONG_CLOCKS = 410 }; /* 37 us and 1.52 ms at 270 kHz (p24) */
enum { BLINK_CLOCKS = 102400 };                /* 409.6 ms at 250 kHz (p26) */
enum { CLOCKS_PER_CELL_ROW = 400 };            /* of a frame, in either line mode (figure 22) */
enum { WAKE_UPS = 3 };                         /* p45 */

/* The internal reset keeps the chip busy (p23). Start-up by instruction waits longer, by the supply (p45). */
#define INTERNAL_RESET (10 * MILLISECOND)
#define WAKE_UP_AT_5_VOLTS (15 * MILLISECOND)
#define WAKE_UP_AT_3_VOLTS (40 * MILLISECOND)
#define LEAST_5_VOLTS 4.5

typedef struct {
    Character core;
    uint32_t two_lines, tall_font;
    uint32_t wake_ups;             /* 8-bit function sets so far; more than WAKE_UPS once the start-up is over */
    Time missed_wait, missed_need; /* before one of them */
    uint8_t cells[RAM_SIZE], known[RAM_SIZE];
} Hd44780;

/* ---- The address counter ---- */

static uint32_t pointer(const Character *core) {
    return core->memory == MEMORY_GLYPHS ? TEXT_SIZE + core->address : core->address;
}

/* DDRAM is a ring of 80 places; in two-line mode the second 40 are numbered from 40h (p10-11, p27). */
static uint32_t address_of_place(const Hd44780 *chip, uint32_t place) {
    place %= PLACES;
    if (chip->two_lines && place >= LINE_PLACES) {
        return SECOND_LINE + place - LINE_PLACES;
    }
    return place;
}

static uint32_t place_of_address(const Hd44780 *chip, uint32_t address) {
    if (chip->two_lines && address >= SECOND_LINE) {
        return LINE_PLACES + address - SECOND_LINE;
    }
    return address;
}

static void step(void *state, bool up) {
    Hd44780 *chip = state;
    Character *core = &chip->core;
    if (core->memory == MEMORY_GLYPHS) {
        core->address = (core->address + (up ? 1 : GLYPHS_SIZE - 1)) % GLYPHS_SIZE;
    } else {
        core->address = address_of_place(chip, place_of_address(chip, core->address) + (up ? 1 : PLACES - 1));
    }
}

/* A read is valid after an address, a cursor move or another read (p31). Only the five dots of CGRAM are compared. */
static void load_latch(void *state, ChipIo *io) {
    const Hd44780 *chip = state;
    const uint32_t address = pointer(&chip->core);
    const uint8_t compared = chip->core.memory == MEMORY_GLYPHS ? CELL_DOTS : UINT8_MAX;
    chip_latch(io, io->ram.cells[address], chip_knows(io, KNOWS_ADDRESS) ? io->ram.known[address] & compared : 0);
}

/* ---- Instructions ---- */

static void set_function(void *state, ChipIo *io, const Call *call) {
    Hd44780 *chip = state;
    character_set_bus_width(&chip->core, io, call);
    chip->two_lines = (call->opcode & FUNCTION_TWO_LINES) != 0;
    chip->tall_font = (call->opcode & FUNCTION_TALL_FONT) != 0;
    /* Three 8-bit function sets in a row are the start-up by instruction, which has waits of its own (p45-46). */
    if (chip->core.eight_bits && ++chip->wake_ups == WAKE_UPS && chip->missed_need) {
        chip_report(io, FINDING_MISSING_WAIT,
                    "start-up by instruction waits after VDD rises and after its first two function sets; "
                    "a wait of %s was %s",
                    duration_label(chip->missed_need).text, duration_label(chip->missed_wait).text);
    }
}

static void set_glyph_address(void *state, ChipIo *io, const Call *call) {
    character_set_address(state, io, MEMORY_GLYPHS, call->opcode % GLYPHS_SIZE);
}

/* p29. */
static void set_text_address(void *state, ChipIo *io, const Call *call) {
    Hd44780 *chip = state;
    const uint32_t asked = call->opcode & TEXT_ADDRESS_BITS;
    const uint32_t taken = address_of_place(chip, place_of_address(chip, asked));
    character_set_address(&chip->core, io, MEMORY_TEXT, taken);
    /* Before any function set this is ports starting up, not the firmware's intent. */
    const bool is_set_up = chip->wake_ups || !chip->core.eight_bits || chip->two_lines;
    if (taken != asked && is_set_up) {
        chip_report(io, FINDING_UNDEFINED_USE, "DD RAM has no address %02Xh in %s-line mode; it was taken as %02Xh",
                    asked, chip->two_lines ? "two" : "one", taken);
    }
}

static const Command commands[] = {
    {0xE0, FUNCTION_SET, 0, COMMAND_STARTS | SETS(KNOWS_FUNCTION), "Function Set",
     "{c&10:4|8} bits, {c&08:1 line|2 lines}, {c&04:5x8|5x10}", set_function},
    {0xC0, 0x40, 0, SETS(KNOWS_ADDRESS), "Set CGRAM Address", "{c&3F:x}", set_glyph_address},
    {0x80, 0x80, 0, SETS(KNOWS_ADDRESS), "Set DDRAM Address", "{c&7F:x}", set_text_address},
};

static const Fact facts[] = {CHARACTER_FACTS};

static const Advice advice[] = {
    {.code = FINDING_NIBBLE_SLIP,
     .advice =
         "Strobe twice for each access, and start up with the nibbles 3, 3, 3, 2, which bring the chip into step."},
    {.code = FINDING_MAYBE_BUSY,
     .advice = "If characters go missing, poll the busy flag, or wait 60 us, and 2.2 ms after Clear and Return Home."},
    {.code = FINDING_DISPLAY_OFF, .advice = "Send Display On (0Ch) at the end of the start-up."},
};

static const Register registers[] = {
    CHARACTER_REGISTERS,
    {"Lines", offsetof(Hd44780, two_lines), "1|2"},
    {"Font", offsetof(Hd44780, tall_font), "5x8|5x10"},
};

static void power_on(void *state, ChipIo *io) {
    character_power_on(state, io);
}

/* p45. */
static void time_wake_up(Hd44780 *chip, const ChipIo *io) {
    const Time after_power = io->supply_volts >= LEAST_5_VOLTS ? WAKE_UP_AT_5_VOLTS : WAKE_UP_AT_3_VOLTS;
    const Time needs[WAKE_UPS] = {after_power, 4100 * MICROSECOND, 100 * MICROSECOND};
    const Time waited = chip->wake_ups ? chip_since_command(io) : chip_since_power(io);
    if (waited < needs[chip->wake_ups]) {
        chip->missed_wait = waited;
        chip->missed_need = needs[chip->wake_ups];
    }
}

static uint8_t status(const void *state, const ChipIo *io) {
    const uint8_t resetting = chip_since_power(io) < INTERNAL_RESET ? BUSY_FLAG : 0;
    return character_status(state, io) | resetting;
}

static bool admit(void *state, ChipIo *io, const Command *command) {
    Hd44780 *chip = state;
    if (chip_since_power(io) < INTERNAL_RESET) {
        chip_report(io, FINDING_MISSING_WAIT, "%s came %s after VDD rose; the internal reset takes 10 ms",
                    command->name, duration_label(chip_since_power(io)).text);
    }
    if (command->value != FUNCTION_SET && chip->wake_ups) {
        chip->wake_ups = WAKE_UPS + 1;
    } else if (command->value == FUNCTION_SET && chip->wake_ups < WAKE_UPS) {
        time_wake_up(chip, io);
    }
    chip_work(io, (Work){.clocks = SHORT_CLOCKS});
    return true;
}

/* A read straight after a write is invalid (p31). */
static void write_data(void *state, ChipIo *io, uint8_t value) {
    Hd44780 *chip = state;
    chip_store(io, pointer(&chip->core), value);
    chip_latch(io, value, 0);
    character_pass_write(&chip->core, io);
    chip_work(io, (Work){.clocks = SHORT_CLOCKS});
}

/* A read moves the address, and never shifts the display (p31). */
static void read_data(void *state, ChipIo *io) {
    Hd44780 *chip = state;
    step(chip, chip->core.increment);
    load_latch(chip, io);
    chip_work(io, (Work){.clocks = SHORT_CLOCKS});
}

/* ---- The picture ---- */

/* Two-line mode forces the short font (p29). */
static uint32_t cell_height(const Hd44780 *chip) {
    return chip->tall_font && !chip->two_lines ? TALL_CELL : SHORT_CELL;
}

static uint32_t frame_clocks(const Hd44780 *chip) {
    return CLOCKS_PER_CELL_ROW * cell_height(chip);
}

static uint32_t line_places(const Hd44780 *chip) {
    return chip->two_lines ? LINE_PLACES : PLACES;
}

static Drive drive(const void *state, const ChipIo *io) {
    const Hd44780 *chip = state;
    return (Drive){
        .frame_period = chip_clocks(io, frame_clocks(chip)),
        .lines = cell_height(chip) << chip->two_lines,
        .on = chip->core.on,
        .powered = true,
        .animated = chip->core.on && chip->core.blink,
    };
}

/* A shift rotates each line by itself (p27). */
static uint32_t address_at(const Hd44780 *chip, uint32_t common, uint32_t column) {
    const uint32_t start = chip->two_lines && common >= SHORT_CELL ? SECOND_LINE : 0;
    return start + (column + chip->core.shift) % line_places(chip);
}

/* Bit 3 of a CGRAM code has no effect, nor has bit 0 in the tall font (p19-20). */
static uint32_t glyph_row(const Hd44780 *chip, const ChipIo *io, const Line *line, uint32_t code, uint32_t row) {
    if (code >= FIRST_ROM_CODE) {
        return row < COUNT_OF(hd44780_font[0]) ? hd44780_font[code][row] : 0;
    }
    const uint32_t glyph = code & (cell_height(chip) == SHORT_CELL ? 0x07 : 0x06);
    return line_fetch(line, io->ram, TEXT_SIZE + glyph * SHORT_CELL + row);
}

/* The cursor fills the last row of its cell, and the blink all of it (p26). */
static bool cursor_fills(const Hd44780 *chip, const Line *line, uint32_t row) {
    const bool underlines = chip->core.cursor && row == cell_height(chip) - 1;
    const bool blinks = character_blink_is_filled(&chip->core, line, frame_clocks(chip), BLINK_CLOCKS);
    return chip->core.memory == MEMORY_TEXT && (underlines || blinks);
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t common, Line *line) {
    const Hd44780 *chip = state;
    const uint32_t row = common % cell_height(chip);
    const bool has_cursor = cursor_fills(chip, line, row);
    memset(line->level, 0, (size_t)PLACES * CELL_WIDTH);
    for (uint32_t column = 0; column < line_places(chip); column++) {
        const uint32_t address = address_at(chip, common, column);
        uint32_t dots = glyph_row(chip, io, line, io->ram.cells[address], row);
        if (has_cursor && address == chip->core.address) {
            dots = CELL_DOTS;
        }
        for (uint32_t dot = 0; dot < CELL_WIDTH; dot++) {
            const uint32_t segment = column * CELL_WIDTH + dot;
            line->level[segment] = chip->core.on && dots >> (CELL_WIDTH - 1 - dot) & 1;
            line->cell[segment] = address;
        }
    }
    return common;
}

/* ROM A00 (p17). */
static uint32_t code_point(uint32_t code) {
    enum { YEN = 0x5C, RIGHT_ARROW = 0x7E, LEFT_ARROW = 0x7F, FIRST_KANA = 0xA1, FIRST_SYMBOL = 0xE0 };
    static const uint_least16_t symbols[] = u"αäβεμσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπxy千万円÷ █";
    if (code >= FIRST_SYMBOL) {
        return symbols[code - FIRST_SYMBOL];
    }
    if (code >= FIRST_KANA) {
        return u'｡' + code - FIRST_KANA;
    }
    if (code > LEFT_ARROW || (code >= FIRST_ROM_CODE && code < ' ')) {
        return ' ';
    }
    switch (code) {
    case YEN:
        return u'¥';
    case RIGHT_ARROW:
        return u'→';
    case LEFT_ARROW:
        return u'←';
    default:
        return code;
    }
}

static uint32_t character(const void *state, const ChipIo *io, uint32_t common, uint32_t segment, uint32_t *width) {
    const Hd44780 *chip = state;
    *width = CELL_WIDTH;
    if (!chip->core.on || (common >= SHORT_CELL && !chip->two_lines)) {
        return ' ';
    }
    return code_point(io->ram.cells[address_at(chip, common, segment / CELL_WIDTH)]);
}

static uint32_t rom_character(uint8_t code) {
    return code < FIRST_ROM_CODE ? 0 : code_point(code);
}

static uint32_t areas(const void *state, const ChipIo *io, RamArea out[MAX_RAM_AREAS]) {
    const Hd44780 *chip = state;
    out[0] = (RamArea){
        .name = "DDRAM",
        .layout = RAM_TEXT,
        .stride = chip->two_lines ? SECOND_LINE : PLACES,
        .rows = PLACES / line_places(chip),
        .row_bytes = line_places(chip),
        .character = rom_character,
    };
    out[1] = (RamArea){
        .name = "CGRAM",
        .layout = RAM_GLYPHS,
        .start = TEXT_SIZE,
        .stride = SHORT_CELL,
        .rows = GLYPHS_SIZE / SHORT_CELL,
        .dots = CELL_WIDTH,
    };
    return 2;
}

static const CharacterModel model = {
    .text_size = TEXT_SIZE,
    .shift_places = PLACES,
    .home_clocks = LONG_CLOCKS,
    .clear_clocks = LONG_CLOCKS, /* assumed: p24 prints no time */
    .step = step,
    .addressed = load_latch,
};

const ChipType hd44780_chip = {
    .name = "HD44780",
    CHIP_STATE(Hd44780),
    CHIP_TABLES(commands, registers),
    CHIP_FAMILY_COMMANDS(character_commands),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    .slowest_clock_hz = 190e3, /* p49, p52 */
    .fastest_clock_hz = 350e3,
    .variant = &model,
    .ram_stride = 16,
    .ram_layout = RAM_BIT_ROWS,
    .blank = ' ',
    .segments = PLACES * CELL_WIDTH,
    .commons = 2 * SHORT_CELL,
    .colours = 1,
    .levels = 2,
    .power_on = power_on,
    .join = character_join,
    .admit = admit,
    .write = write_data,
    .read = read_data,
    .status = status,
    .hear_status = character_hear_status,
    .frames = character_frames,
    .drive = drive,
    .scan = scan,
    .character = character,
    .areas = areas,
};
