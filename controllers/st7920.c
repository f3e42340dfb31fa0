/* Sitronix ST7920: 256 x 32 dots of text and graphics, on a 4- or 8-bit 6800 bus or a serial bus of its own. See
 * docs/chips/st7920.md; pages are those of the datasheet v4.0. Pins: RS (CS), RW (SID), E (SCLK), DB0-7, XRESET, PSB.
 * Not emulated: the shapes in the Chinese font ROM, and the ROM checksum test. */
#include "controllers/st7920.h"

enum { FUNCTION_EXTENDED = 0x04, FUNCTION_GRAPHICS = 0x02, LINE_BITS = 0x03, ADDRESS_BITS = 0x7F }; /* p16-17 */

/* With the clock that takes the access, these make 72 us and 1.6 ms at 540 kHz (p16). */
enum { INSTRUCTION_CLOCKS = 38, CLEAR_CLOCKS = 863 };

#define WAIT_AFTER_POWER (40 * MILLISECOND) /* p34 */

enum { KNOWS_GRAPHICS = KNOWS_OWN, KNOWS_SCROLL = 2 * KNOWS_OWN };
static const Fact facts[] = {
    CHARACTER_FACTS,
    {"graphic display", FACT_RESET | FACT_PICTURE},
    {"scroll address", FACT_RESET | FACT_PICTURE},
};

/* ---- The address counter ---- */

static uint32_t pointer(const St7920 *chip) {
    const uint32_t starts[] = {
        [MEMORY_TEXT] = TEXT_START,
        [MEMORY_GLYPHS] = GLYPHS_START,
        [MEMORY_GRAPHICS] = chip->vertical * ROW_BYTES,
    };
    return starts[chip->core.memory] + chip->core.address * WORD_BYTES + chip->low_byte;
}

/* In GDRAM the horizontal address comes round, and the vertical one stays (p24). */
static void step(void *state, bool up) {
    Character *core = state;
    const uint32_t size = core->memory == MEMORY_GRAPHICS ? LINE_WORDS : ADDRESSES;
    core->address = (core->address + (up ? 1 : size - 1)) % size;
}

/* A new address starts at its high byte, and its first read is a dummy (p22). */
static void addressed(void *state, ChipIo *io) {
    St7920 *chip = state;
    chip->low_byte = false;
    chip->wants_dummy = true;
    chip_latch(io, 0, 0);
}

/* Takes the address from an opcode, whose bits above the counter's must be 0. */
static uint32_t address_within(ChipIo *io, const Call *call, const char *what, uint32_t size) {
    const uint32_t asked = call->opcode & ADDRESS_BITS;
    if (asked >= size) {
        chip_report(io, FINDING_UNDEFINED_USE, "there is no %s address %02Xh; it was taken as %02Xh", what, asked,
                    asked % size);
    }
    return asked % size;
}

/* ---- Instructions ---- */

/* G exists only beside RE = 1, and so outlasts a return to the basic set. RE and G must not change at once (p24). */
static void set_function(void *state, ChipIo *io, const Call *call) {
    St7920 *chip = state;
    const bool was_basic = !chip->extended && chip_knows(io, KNOWS_FUNCTION);
    character_set_bus_width(&chip->core, io, call);
    chip->joined_late = false;
    chip->extended = (call->opcode & FUNCTION_EXTENDED) != 0;
    if (chip->extended) {
        const bool graphics = call->opcode & FUNCTION_GRAPHICS;
        chip->graphics_in_doubt = was_basic && (graphics != chip->graphics || chip->graphics_in_doubt);
        chip->graphics = graphics;
        chip->had_graphics |= graphics;
    } else {
        /* The datasheet's own start-up waits only half the time after it (p34), so only that half is certain. */
        const uint32_t half = INSTRUCTION_CLOCKS / 2;
        chip_work(io, (Work){.clocks = half, .stall = half, .longest_stall = half});
    }
}

/* p21. */
static void set_glyph_address(void *state, ChipIo *io, const Call *call) {
    St7920 *chip = state;
    if (chip->scroll_selected) {
        chip_report(io, FINDING_UNDEFINED_USE, "a CGRAM address needs SR = 0, and SR was 1");
    }
    character_set_address(&chip->core, io, MEMORY_GLYPHS, call->opcode % ADDRESSES);
}

/* p21. In a late capture RE is only assumed to be 0, and two addresses in a row show that it is not. */
static void set_text_address(void *state, ChipIo *io, const Call *call) {
    St7920 *chip = state;
    const uint32_t address = address_within(io, call, "DDRAM", ADDRESSES);
    if (chip->follows_text_address && address < LINE_WORDS && chip->joined_late) {
        chip->extended = chip->graphics = chip->had_graphics = true;
        chip->vertical = chip->core.address;
        character_set_address(&chip->core, io, MEMORY_GRAPHICS, address);
        return;
    }
    character_set_address(&chip->core, io, MEMORY_TEXT, address);
    chip->follows_text_address = true;
}

/* p23. */
static void stand_by(void *state, ChipIo *io, const Call *call) {
    ((St7920 *)state)->standby = true;
}

OPCODE_SETS(select_scroll, St7920, scroll_selected, 0x01)

/* p23. */
static void reverse_line(void *state, ChipIo *io, const Call *call) {
    ((St7920 *)state)->reversed ^= 1U << (call->opcode & LINE_BITS);
}

/* p24. */
static void set_scroll(void *state, ChipIo *io, const Call *call) {
    St7920 *chip = state;
    if (chip->scroll_selected) {
        chip->scroll = call->opcode % GRAPHIC_ROWS;
    } else {
        chip_report(io, FINDING_UNDEFINED_USE, "%02Xh in the extended set needs SR = 1, and was ignored", call->opcode);
    }
}

/* p24. */
static void set_vertical(void *state, ChipIo *io, const Call *call) {
    St7920 *chip = state;
    chip->vertical = address_within(io, call, "vertical GDRAM", GRAPHIC_ROWS);
    chip->wants_horizontal = true;
}

static void set_horizontal(void *state, ChipIo *io, const Call *call) {
    character_set_address(state, io, MEMORY_GRAPHICS, address_within(io, call, "horizontal GDRAM", LINE_WORDS));
}

/* The horizontal half of a GDRAM address has the same codes as the vertical half. */
enum { EXTENDED_SET = 2, HORIZONTAL_NEXT = 4 };
#define BASIC IN_MODES(CHARACTER_BASIC_SET)
#define EXTENDED IN_MODES(EXTENDED_SET | HORIZONTAL_NEXT)

static uint32_t mode(const void *state) {
    const St7920 *chip = state;
    if (!chip->extended) {
        return CHARACTER_BASIC_SET;
    }
    return chip->wants_horizontal ? HORIZONTAL_NEXT : EXTENDED_SET;
}

/* p16-17. */
static const Command commands[] = {
    {0xE4, FUNCTION_SET, 0, SETS(KNOWS_FUNCTION), "Function Set", "{c&10:4|8} bits, basic instructions", set_function},
    {0xE4, FUNCTION_SET | FUNCTION_EXTENDED, 0, SETS(KNOWS_FUNCTION | KNOWS_GRAPHICS), "Extended Function Set",
     "{c&10:4|8} bits, graphics {c&02:off|on}", set_function},
    {0xC0, 0x40, 0, BASIC | COMMAND_ADDRESSES | SETS(KNOWS_ADDRESS), "Set CGRAM Address", "{c&3F:x}",
     set_glyph_address},
    {0x80, 0x80, 0, BASIC | COMMAND_ADDRESSES | SETS(KNOWS_ADDRESS), "Set DDRAM Address", "{c&7F:x}", set_text_address},
    {0xFF, 0x01, 0, EXTENDED, "Standby", NULL, stand_by},
    {0xFE, 0x02, 0, EXTENDED, "Scroll or RAM Address Select", "{c&01:CGRAM address|scroll}", select_scroll},
    {0xFC, 0x04, 0, EXTENDED, "Reverse", "line {c&03:1|2|3|4}", reverse_line},
    {0xC0, 0x40, 0, EXTENDED | SETS(KNOWS_SCROLL), "Set Scroll Address", "{c&3F}", set_scroll},
    {0x80, 0x80, 0, IN_MODES(EXTENDED_SET), "Set GDRAM Address (vertical)", "{c&7F}", set_vertical},
    {0x80, 0x80, 0, IN_MODES(HORIZONTAL_NEXT) | COMMAND_ADDRESSES, "Set GDRAM Address (horizontal)", "{c&7F}",
     set_horizontal},
};

static const Register registers[] = {
    CHARACTER_REGISTERS,
    {"Vertical", offsetof(St7920, vertical), NULL},
    {"Next byte", offsetof(St7920, low_byte), "high|low"},
    {"Instructions", offsetof(St7920, extended), "basic|extended"},
    {"Graphics", offsetof(St7920, graphics), "off|on"},
    {"Standby", offsetof(St7920, standby), "off|on"},
    {"SR", offsetof(St7920, scroll_selected), NULL},
    {"Scroll", offsetof(St7920, scroll), NULL},
    {"Reversed lines", offsetof(St7920, reversed), "x"},
};

static const Advice advice[] = {
    {.code = FINDING_WRITE_WHILE_BUSY,
     .advice = "Wait 72 us after each byte and 1.6 ms after a clear. Stock drivers such as u8g2 send data faster, and "
               "most modules keep up; slow down if dots go missing."},
    {.code = FINDING_NEVER_SELECTED, .advice = "The ST7920's CS is active high, unlike that of most SPI devices."},
    {.code = FINDING_UNKNOWN_COMMAND,
     .advice = "The codes 08h to 1Fh belong to the basic set. Send a Function Set with RE = 0 (30h) before them."},
    {.code = FINDING_DISPLAY_OFF,
     .rule = "Text and graphics both need Display On. Graphics need G as well.",
     .advice = "Send 30h 0Ch, and for graphics 34h 36h."},
};

/* p18. Reset leaves the RAM alone. */
static void reset(void *state, ChipIo *io) {
    memset(state, 0, offsetof(St7920, cells));
    character_reset(state);
}

static void power_on(void *state, ChipIo *io) {
    reset(state, io);
    character_power_on(state, io);
}

static void join(void *state, ChipIo *io) {
    St7920 *chip = state;
    character_join(chip, io);
    chip->joined_late = true;
    chip->follows_text_address = chip->wants_horizontal = false;
}

/* Any instruction ends standby (p23). */
static bool admit(void *state, ChipIo *io, const Command *command) {
    St7920 *chip = state;
    if (chip->wants_horizontal && command->run != set_horizontal) {
        chip_report(io, FINDING_UNDEFINED_USE, "%s came between the two halves of a GDRAM address", command->name);
    }
    chip->wants_horizontal = false;
    chip->standby = false;
    chip->follows_text_address &= command->run == set_text_address;
    if (chip_since_power(io) < WAIT_AFTER_POWER) {
        chip_report(io, FINDING_MISSING_WAIT, "%s came %s after VDD rose; the first instruction must wait 40 ms",
                    command->name, duration_label(chip_since_power(io)).text);
    }
    chip_work(io, (Work){.clocks = INSTRUCTION_CLOCKS});
    return true;
}

/* The address moves after the second byte of a word (p22). */
static void write_data(void *state, ChipIo *io, uint8_t value) {
    St7920 *chip = state;
    if (chip->wants_horizontal) {
        chip_report(io, FINDING_UNDEFINED_USE, "data came after the vertical half of a GDRAM address alone");
        chip->wants_horizontal = false;
    }
    chip_store(io, pointer(chip), value);
    chip->follows_text_address = false;
    chip->low_byte = !chip->low_byte;
    if (!chip->low_byte) {
        character_pass_write(&chip->core, io);
    }
    chip->wants_dummy = true;
    chip_work(io, (Work){.clocks = INSTRUCTION_CLOCKS});
}

/* p22. */
static void read_data(void *state, ChipIo *io) {
    St7920 *chip = state;
    if (!chip->wants_dummy) {
        if (chip->low_byte) {
            step(chip, chip->core.increment);
        }
        chip->low_byte = !chip->low_byte;
    }
    chip->wants_dummy = chip->follows_text_address = false;
    chip_latch(io, io->ram.cells[pointer(chip)], chip_knows(io, KNOWS_ADDRESS) ? io->ram.known[pointer(chip)] : 0);
    chip_work(io, (Work){.clocks = INSTRUCTION_CLOCKS});
}

static const CharacterModel model = {
    .text_start = TEXT_START,
    .text_size = TEXT_SIZE,
    .shift_places = LINE_WORDS,
    .home_clocks = INSTRUCTION_CLOCKS,
    .clear_clocks = CLEAR_CLOCKS,
    .step = step,
    .addressed = addressed,
};

const ChipType st7920_chip = {
    .name = "ST7920",
    CHIP_STATE(St7920),
    CHIP_TABLES(commands, registers),
    CHIP_FAMILY_COMMANDS(character_commands),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    .slowest_clock_hz = 470e3, /* p40-43 */
    .fastest_clock_hz = 600e3,
    .variant = &model,
    .dummy_reads = true,
    .ram_stride = ROW_BYTES,
    .ram_layout = RAM_BIT_ROWS,
    .blank = ' ',
    .segments = SEGMENTS,
    .commons = COMMONS,
    .colours = 1,
    .levels = 2,
    .cell_height = CELL_HEIGHT,
    .power_on = power_on,
    .reset = reset,
    .join = join,
    .mode = mode,
    .admit = admit,
    .write = write_data,
    .read = read_data,
    .status = character_status,
    .hear_status = character_hear_status,
    .frames = character_frames,
    .drive = st7920_drive,
    .scan = st7920_scan,
    .character = st7920_character,
    .areas = st7920_areas,
    .audit = st7920_audit,
};
