/* Toshiba T6963C with 8 KB of RAM: text and graphics on an 8080 bus. See docs/chips/t6963c.md.
 * Pins: C/D, /RD, /WR, /CE, DB0-7, /RST, /HALT and the straps below. Not emulated: dual scan, 64 and 80 columns, and
 * the RA6963's extra commands. */
#include "controllers/parts.h"
#include "controllers/t6963c_font.h"

enum { RAM_SIZE = 8192, BLINK_FRAMES = 32 /* assumed */, RESET_CLOCKS = 5, MACHINE_CYCLE = 16 };
enum { STRAP_FS1 = 1, STRAP_MD2 = 2, STRAP_FS0 = 4, STRAP_MDS = 8 };
enum { MODE_OR = 0, MODE_XOR = 1, MODE_AND = 3, MODE_ATTRIBUTE = 4 };
enum { SHOW_BLINK = 1, SHOW_CURSOR = 2, SHOW_TEXT = 4, SHOW_GRAPHICS = 8 };
enum { AUTO_OFF, AUTO_WRITE, AUTO_READ };
enum { ATTRIBUTE_INHIBIT = 3, ATTRIBUTE_REVERSE = 5, ATTRIBUTE_BLINK = 8 };

/* The last two data bytes written, the later one last (p8). */
typedef struct {
    uint8_t bytes[2];
    uint32_t count;
} Stack;

typedef struct {
    uint32_t text_home, text_area, graphic_home, graphic_area;
    uint32_t pointer, offset, cursor_x, cursor_y, cursor_pattern;
    uint32_t mode, external_font, display, automatic, error;
    uint32_t frame, lost;
    Stack stack;
    uint8_t cells[RAM_SIZE], known[RAM_SIZE];
} T6963c;

static uint32_t cell_width(const ChipIo *io) {
    return 8U - (io->straps & STRAP_FS1 ? 2 : 0) - (io->straps & STRAP_FS0 ? 1 : 0);
}

static uint32_t columns(const ChipIo *io) {
    return io->straps & STRAP_MD2 ? 32 : 40;
}

static uint32_t raster_lines(const ChipIo *io) {
    return io->straps & STRAP_MDS ? 128 : 64;
}

static uint32_t text_address(const T6963c *chip, uint32_t y, uint32_t column) {
    return (chip->text_home + y / 8 * chip->text_area + column) % RAM_SIZE;
}

static uint32_t graphic_address(const T6963c *chip, uint32_t row, uint32_t column) {
    return (chip->graphic_home + row * chip->graphic_area + column) % RAM_SIZE;
}

static uint32_t glyph_row(const T6963c *chip, const ChipIo *io, const Line *line, uint32_t y, uint32_t column) {
    const uint32_t code = line_fetch(line, io->ram, text_address(chip, y, column));
    if (code < 0x80 && !chip->external_font) {
        return t6963c_font[code][y % 8];
    }
    return line_fetch(line, io->ram, (chip->offset << 11 | code << 3 | y % 8) % RAM_SIZE);
}

static bool blinked_off(const T6963c *chip, const Line *line) {
    return !line->instant && chip->frame / BLINK_FRAMES % 2;
}

/* One byte of a raster line, as shown but for the cursor. */
static uint32_t compose(const T6963c *chip, const ChipIo *io, const Line *line, uint32_t y, uint32_t column) {
    const uint32_t text = chip->display & SHOW_TEXT ? glyph_row(chip, io, line, y, column) : 0;
    if (!(chip->display & SHOW_GRAPHICS)) {
        return text;
    }
    if (chip->mode == MODE_ATTRIBUTE) {
        const uint32_t attribute = line_fetch(line, io->ram, graphic_address(chip, y / 8, column));
        const bool hidden =
            (attribute & 7) == ATTRIBUTE_INHIBIT || (attribute & ATTRIBUTE_BLINK && blinked_off(chip, line));
        const bool reversed = (attribute & 7) == ATTRIBUTE_REVERSE && chip->display & SHOW_TEXT;
        return (hidden ? 0 : text) ^ (reversed ? 0xFF : 0);
    }
    const uint32_t graphics = line_fetch(line, io->ram, graphic_address(chip, y, column));
    if (chip->mode == MODE_AND && chip->display & SHOW_TEXT) {
        return text & graphics;
    }
    return chip->mode == MODE_XOR ? text ^ graphics : text | graphics;
}

static uint32_t word(const Call *call) {
    return (uint32_t)call->parameter[1] << 8 | call->parameter[0];
}

static void set_cursor(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    chip->cursor_x = call->parameter[0] & 0x7F;
    chip->cursor_y = call->parameter[1] & 0x1F;
}

PARAMETER_SETS(set_offset, T6963c, offset, 0x1F)
PARAMETER_SETS(set_text_area, T6963c, text_area, 0xFF)
PARAMETER_SETS(set_graphic_area, T6963c, graphic_area, 0xFF)
OPCODE_SETS(set_display, T6963c, display, 0x0F)
OPCODE_SETS(set_cursor_pattern, T6963c, cursor_pattern, 0x07)

static void set_pointer(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    chip->pointer = word(call);
    chip->lost = false;
}

static void set_text_home(void *state, ChipIo *io, const Call *call) {
    ((T6963c *)state)->text_home = word(call);
}

static void set_graphic_home(void *state, ChipIo *io, const Call *call) {
    ((T6963c *)state)->graphic_home = word(call);
}

static void set_mode(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    chip->mode = call->opcode & 7;
    chip->external_font = call->opcode >> 3 & 1;
}

static void set_auto(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    chip->automatic = call->opcode & 2 ? AUTO_OFF : AUTO_WRITE + (call->opcode & 1);
    if (chip->automatic == AUTO_READ) {
        chip_latch_ram(io, chip->pointer % RAM_SIZE);
    }
}

static void store(T6963c *chip, ChipIo *io, uint8_t value, uint8_t mask) {
    if (chip->lost) {
        chip_lose(io);
    } else {
        chip_store_bits(io, chip->pointer % RAM_SIZE, value, mask);
    }
}

static void transfer(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    if (call->opcode & 1) {
        chip_latch_ram(io, chip->pointer % RAM_SIZE);
    } else {
        store(chip, io, call->parameter[0], 0xFF);
    }
    if (!(call->opcode & 4)) {
        chip->pointer = (chip->pointer + (call->opcode & 2 ? 0xFFFF : 1)) & 0xFFFF;
    }
}

static void change_bit(void *state, ChipIo *io, const Call *call) {
    store(state, io, call->opcode & 8 ? 0xFF : 0, (uint8_t)(1 << (call->opcode & 7)));
}

/* Finds the pointer on the screen; outside the graphic area it sets STA6. */
static bool locate_pointer(T6963c *chip, ChipIo *io, uint32_t *y, uint32_t *column) {
    const uint32_t offset = chip->pointer - chip->graphic_home;
    chip->error = offset >= chip->graphic_area * raster_lines(io);
    if (chip->error) {
        return false;
    }
    if (chip->graphic_area != columns(io) || (chip->display & SHOW_TEXT && chip->text_area != columns(io))) {
        chip_report(io, FINDING_UNDEFINED_USE, "Screen Peek and Screen Copy need both areas to be %u columns",
                    columns(io));
    }
    *y = offset / chip->graphic_area;
    *column = offset % chip->graphic_area;
    return true;
}

/* A byte as shown, and its bits that do not depend on unwritten RAM. */
static uint8_t shown_byte(const T6963c *chip, const ChipIo *io, uint32_t y, uint32_t column, uint8_t *known) {
    Line line = {.instant = true, .noise = 0xFF};
    const uint32_t noisy = compose(chip, io, &line, y, column);
    line.noise = 0;
    const uint32_t zeros = compose(chip, io, &line, y, column);
    line.fill = 0xFF;
    *known = noisy == zeros && zeros == compose(chip, io, &line, y, column) ? 0xFF : 0;
    return (uint8_t)noisy;
}

static void screen_peek(void *state, ChipIo *io, const Call *call) {
    uint32_t y = 0;
    uint32_t column = 0;
    if (locate_pointer(state, io, &y, &column)) {
        uint8_t known = 0;
        const uint8_t value = shown_byte(state, io, y, column, &known);
        chip_latch(io, value, known & (uint8_t)((1 << cell_width(io)) - 1));
    }
}

static void screen_copy(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    uint32_t y = 0;
    uint32_t column = 0;
    if (chip->mode == MODE_ATTRIBUTE) {
        chip_report(io, FINDING_UNDEFINED_USE, "Screen Copy is not available in text attribute mode");
    } else if (locate_pointer(chip, io, &y, &column)) {
        for (; column < MIN(columns(io), chip->graphic_area); column++) {
            uint8_t known = 0;
            const uint32_t address = graphic_address(chip, y, column);
            chip_store(io, address, shown_byte(chip, io, y, column, &known));
            io->ram.known[address] = known;
        }
    }
}

#define MODE_FIELDS "{c&07:OR|EXOR|?|AND|text attribute}, {c&08:internal|external} character generator"

static const Command commands[] = {
    {0xFF, 0x21, 2, 0, "Set Cursor Pointer", "x {0&7F}, y {1&1F}", set_cursor},
    {0xFF, 0x22, 2, 0, "Set Offset Register", "{0&1F}", set_offset},
    {0xFF, 0x24, 2, 0, "Set Address Pointer", "{L0:x}", set_pointer},
    {0xFF, 0x40, 2, 0, "Set Text Home Address", "{L0:x}", set_text_home},
    {0xFF, 0x41, 2, 0, "Set Text Area", "{0} columns", set_text_area},
    {0xFF, 0x42, 2, 0, "Set Graphic Home Address", "{L0:x}", set_graphic_home},
    {0xFF, 0x43, 2, 0, "Set Graphic Area", "{0} columns", set_graphic_area},
    {0xF6, 0x80, 0, 0, "Mode Set", MODE_FIELDS, set_mode},
    {0xF7, 0x83, 0, 0, "Mode Set", MODE_FIELDS, set_mode},
    {0xF7, 0x84, 0, 0, "Mode Set", MODE_FIELDS, set_mode},
    {0xF0, 0x90, 0, COMMAND_STARTS, "Display Mode",
     "graphic {c&08:off|on}, text {c&04:off|on}, cursor {c&02:off|on}, blink {c&01:off|on}", set_display},
    {0xF8, 0xA0, 0, 0, "Cursor Pattern Select", "{c&07:1|2|3|4|5|6|7|8}-line cursor", set_cursor_pattern},
    {0xFF, 0xB0, 0, 0, "Set Data Auto Write", NULL, set_auto},
    {0xFF, 0xB1, 0, 0, "Set Data Auto Read", NULL, set_auto},
    {0xFE, 0xB2, 0, 0, "Auto Reset", NULL, set_auto},
    {0xF9, 0xC0, 1, 0, "Data Write", "{0:x}, {c&06:increment|decrement|non-variable} ADP", transfer},
    {0xF9, 0xC1, 0, 0, "Data Read", "{c&06:increment|decrement|non-variable} ADP", transfer},
    {0xFF, 0xE0, 0, 0, "Screen Peek", NULL, screen_peek},
    {0xFF, 0xE8, 0, 0, "Screen Copy", NULL, screen_copy},
    {0xF0, 0xF0, 0, 0, "Bit Set/Reset", "{c&08:reset|set} bit {c&07}", change_bit},
};

static const Register registers[] = {
    {"Display mode", offsetof(T6963c, display), "x"},
    {"Mode", offsetof(T6963c, mode), "OR|EXOR|?|AND|attribute"},
    {"Characters", offsetof(T6963c, external_font), "ROM|RAM"},
    {"Address pointer", offsetof(T6963c, pointer), "x"},
    {"Auto mode", offsetof(T6963c, automatic), "off|write|read"},
    {"Text home", offsetof(T6963c, text_home), "x"},
    {"Text area", offsetof(T6963c, text_area), NULL},
    {"Graphic home", offsetof(T6963c, graphic_home), "x"},
    {"Graphic area", offsetof(T6963c, graphic_area), NULL},
    {"Offset", offsetof(T6963c, offset), NULL},
    {"Cursor X", offsetof(T6963c, cursor_x), NULL},
    {"Cursor Y", offsetof(T6963c, cursor_y), NULL},
};

static void reset(void *state, ChipIo *io) {
    T6963c *chip = state;
    chip->display = chip->error = 0;
    chip->automatic = AUTO_OFF;
    chip->stack = (Stack){.count = 0};
}

static void released(void *state, ChipIo *io, Time pulse) {
    if (pulse < chip_clocks(io, RESET_CLOCKS)) {
        chip_report(io, FINDING_SHORT_RESET, "reset lasted at most %s; five clocks take %s at the module's assumed %s",
                    duration_label(pulse).text, duration_label(chip_clocks(io, RESET_CLOCKS)).text,
                    rate_label(io->clock_hz).text);
    }
}

static void join(void *state, ChipIo *io) {
    ((T6963c *)state)->lost = true;
}

static bool admit(void *state, ChipIo *io, const Command *command) {
    const T6963c *chip = state;
    const bool takes_two_cycles = command->value >= 0x40 && command->value < 0xC0;
    chip_busy(io, chip_clocks(io, takes_two_cycles ? 2 * MACHINE_CYCLE : MACHINE_CYCLE),
              chip_clocks(io, 2 * MACHINE_CYCLE));
    if (chip->automatic && command->value != 0xB2) {
        chip_report(io, FINDING_UNDEFINED_USE, "%s came in auto mode, which accepts only Auto Reset", command->name);
        return false;
    }
    return true;
}

static void push_operand(Stack *stack, uint8_t value) {
    stack->bytes[0] = stack->bytes[1];
    stack->bytes[1] = value;
    stack->count = MIN(stack->count + 1, (uint32_t)sizeof stack->bytes);
}

/* A command with one operand takes the later byte. */
static uint32_t pop_operands(void *state, uint8_t *parameters, uint32_t wanted) {
    Stack *stack = &((T6963c *)state)->stack;
    const uint32_t count = stack->count;
    memcpy(parameters, stack->bytes + sizeof stack->bytes - wanted, wanted);
    stack->count = 0;
    return count;
}

static void write_data(void *state, ChipIo *io, uint8_t value) {
    T6963c *chip = state;
    if (chip->automatic == AUTO_WRITE) {
        store(chip, io, value, 0xFF);
        chip->pointer = (chip->pointer + 1) & 0xFFFF;
    } else {
        push_operand(&chip->stack, value);
        chip_keep_operand(io);
    }
    chip_busy(io, chip_clocks(io, MACHINE_CYCLE), chip_clocks(io, MACHINE_CYCLE));
}

static void read_data(void *state, ChipIo *io) {
    T6963c *chip = state;
    if (chip->automatic == AUTO_READ) {
        chip->pointer = (chip->pointer + 1) & 0xFFFF;
        chip_latch_ram(io, chip->pointer % RAM_SIZE);
        chip_busy(io, chip_clocks(io, MACHINE_CYCLE), chip_clocks(io, MACHINE_CYCLE));
    }
}

static uint8_t status(const void *state, const ChipIo *io) {
    static const uint32_t ready_bits[] = {[AUTO_OFF] = 0x03, [AUTO_WRITE] = 0x0B, [AUTO_READ] = 0x07};
    const T6963c *chip = state;
    const uint32_t ready = chip_is_busy(io) ? 0 : ready_bits[chip->automatic];
    return (uint8_t)(io->in_reset ? 0 : ready | 0x20 | chip->error << 6 | (chip->frame / BLINK_FRAMES % 2 ? 0 : 0x80));
}

static bool says_ready(uint8_t value) {
    return (value & 0x03) == 0x03 || value & 0x0C;
}

static void frames(void *state, uint64_t count) {
    ((T6963c *)state)->frame += (uint32_t)count;
}

static Drive drive(const void *state, const ChipIo *io) {
    const T6963c *chip = state;
    const bool blinks = chip->mode == MODE_ATTRIBUTE || (chip->display & SHOW_CURSOR && chip->display & SHOW_BLINK);
    return (Drive){.frame_period = io->in_reset ? 0 : chip_clocks(io, MACHINE_CYCLE * columns(io) * raster_lines(io)),
                   .lines = raster_lines(io),
                   .on = chip->display > SHOW_BLINK,
                   .powered = true,
                   .animated = blinks};
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const T6963c *chip = state;
    const uint32_t width = cell_width(io);
    const bool cursor_row = chip->display & SHOW_CURSOR && step / 8 == chip->cursor_y &&
                            7 - step % 8 <= chip->cursor_pattern &&
                            !(chip->display & SHOW_BLINK && blinked_off(chip, line));
    const bool shows_graphics = chip->display & SHOW_GRAPHICS && chip->mode != MODE_ATTRIBUTE;
    memset(line->level, 0, MAX_SEGMENTS);
    for (uint32_t column = 0; column < columns(io); column++) {
        const uint32_t bits = cursor_row && column == chip->cursor_x ? 0xFF : compose(chip, io, line, step, column);
        const bool from_text =
            !shows_graphics || (chip->display & SHOW_TEXT && glyph_row(chip, io, line, step, column));
        const uint32_t cell = from_text ? text_address(chip, step, column) : graphic_address(chip, step, column);
        for (uint32_t dot = 0; dot < width; dot++) {
            line->level[column * width + dot] = bits >> (width - 1 - dot) & 1;
            line->cell[column * width + dot] = cell;
        }
    }
    return step;
}

static uint32_t character(const void *state, const ChipIo *io, uint32_t common, uint32_t segment, uint32_t *width) {
    static const uint_least16_t from_5f[] = u" ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ";
    const T6963c *chip = state;
    *width = cell_width(io);
    const uint32_t address = text_address(chip, common, segment / *width);
    const uint32_t code = io->ram.cells[address];
    if (!(chip->display & SHOW_TEXT) || io->ram.known[address] != 0xFF) {
        return ' ';
    }
    if (code >= 0x80 || chip->external_font) {
        return code;
    }
    return code < 0x5F ? code + ' ' : from_5f[code - 0x5F];
}

static bool uses_top_bits(const T6963c *chip, const ChipIo *io) {
    for (uint32_t i = 0; i < chip->graphic_area * raster_lines(io); i++) {
        const uint32_t address = graphic_address(chip, 0, i);
        if (io->ram.cells[address] & io->ram.known[address] & 0xC0) {
            return true;
        }
    }
    return false;
}

static void audit(const void *state, const ChipIo *io, uint32_t glass_width, Findings *findings) {
    const T6963c *chip = state;
    const bool graphics = chip->display & SHOW_GRAPHICS && chip->mode != MODE_ATTRIBUTE;
    const uint32_t area = graphics ? chip->graphic_area : chip->text_area;
    const uint32_t width = cell_width(io);
    if (!graphics && !(chip->display & SHOW_TEXT)) {
        return;
    }
    if (area < glass_width / width) {
        findings_add(
            findings, FINDING_STRIDE_MISMATCH, SEVERITY_WARNING, io->now,
            "rows are %u bytes apart, but at %u dots a byte the glass shows %u, so its right edge repeats the next row",
            area, width, (glass_width + width - 1) / width);
    } else if (width == 8 && area - glass_width / 6 <= 1 && !(graphics && uses_top_bits(chip, io))) {
        findings_add(findings, FINDING_STRIDE_MISMATCH, SEVERITY_WARNING, io->now,
                     "rows are %u bytes apart, which suits 6-dot cells, but FS1 is low and selects 8", area);
    }
}

const ChipType t6963c_chip = {
    .name = "T6963C",
    CHIP_STATE(T6963c),
    CHIP_TABLES(commands, registers),
    .straps = {"FS1", "MD2", "FS0", "MDS"},
    .parameter_style = PARAMETERS_FIRST,
    .demands_status = true,
    .ram_stride = 32,
    .ram_layout = RAM_BIT_ROWS,
    .segments = 320,
    .commons = 128,
    .colours = 1,
    .levels = 2,
    .power_on = reset,
    .reset = reset,
    .released = released,
    .join = join,
    .admit = admit,
    .operands = pop_operands,
    .write = write_data,
    .read = read_data,
    .status = status,
    .says_ready = says_ready,
    .frames = frames,
    .drive = drive,
    .scan = scan,
    .character = character,
    .audit = audit,
};
