/* Toshiba T6963C with up to 64 KB of RAM: text and graphics on an 8080 bus. See docs/chips/t6963c.md. Pages are those
 * of Toshiba's datasheet of 2002, and AN is Densitron's application notes. Pins: C/D, /RD, /WR, /CE, DB0-7, /RST, /HALT
 * and the straps. Not emulated: ROM mask 0201, and the RA6963's extra commands. */
#include "controllers/t6963c.h"

enum { USUAL_RAM = 8192, LARGEST_RAM = 65536 /* p8 */, RESET_CLOCKS = 5 /* p5 */ };
enum { STA0 = 0x01, STA1 = 0x02, STA2 = 0x04, STA3 = 0x08, STA5 = 0x20, STA6 = 0x40, STA7 = 0x80 }; /* p9 */
enum { FIRST_CONTROL_WORD = 0x40, FIRST_MODE = 0x80, AUTO_RESET = 0xB2, FIRST_TRANSFER = 0xC0 };
enum { TRANSFER_READS = 1, TRANSFER_DECREMENTS = 2, TRANSFER_STAYS = 4, BIT_SETS = 8 }; /* p23, p26 */

/* Reset clears only the display mode (p5). */
static const Fact facts[] = {
    {"display mode", FACT_RESET | FACT_ON}, {"mode", FACT_PICTURE},
    {"text home address", FACT_PICTURE},    {"text area", FACT_PICTURE},
    {"graphic home address", FACT_PICTURE}, {"graphic area", FACT_PICTURE},
    {"offset register", FACT_PICTURE},      {"cursor pointer", FACT_PICTURE},
    {"address pointer", FACT_POINTER},
};

/* ---- Execution time ---- */

static void work(T6963c *chip, ChipIo *io, uint32_t cycles, uint32_t status_bits) {
    chip->working = status_bits;
    chip_work(io, (Work){.clocks = cycles * MACHINE_CYCLE});
}

/* A command below 80h that comes while the chip works out the next line's address, at the end of a line, has to wait
 * (p9). Assumed: that takes the line's last machine cycle. */
static uint32_t stall_clocks(const T6963c *chip, const ChipIo *io) {
    const uint32_t line = MACHINE_CYCLE * t6963c_columns(io);
    const uint32_t left = line - (uint32_t)((chip_clock_count(io) + 1 - chip->line_clock) % line);
    return left <= MACHINE_CYCLE ? left : 0;
}

/* 40h to B2h take two machine cycles (AN table 8.0). The others have no figure, and take the one that any byte does. */
static void work_on_command(T6963c *chip, ChipIo *io, uint32_t opcode) {
    const bool takes_two = opcode >= FIRST_CONTROL_WORD && opcode < FIRST_TRANSFER;
    Work command = {.clocks = takes_two ? 2 * MACHINE_CYCLE : MACHINE_CYCLE};
    if (opcode < FIRST_MODE) {
        command.stall = stall_clocks(chip, io);
        command.longest_stall = MACHINE_CYCLE;
    }
    chip->working = opcode >= FIRST_TRANSFER ? STA0 | STA1 : STA0;
    chip_work(io, command);
}

/* ---- Commands ---- */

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

/* p22 */
static void set_auto(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    chip->automatic = call->opcode >= AUTO_RESET ? AUTO_OFF : AUTO_WRITE + (call->opcode & 1);
    if (chip->automatic == AUTO_READ) {
        chip_latch_ram(io, t6963c_wrap(io, chip->pointer));
    }
}

static void step_pointer(T6963c *chip, bool down) {
    chip->pointer = (down ? chip->pointer - 1 : chip->pointer + 1) & UINT16_MAX;
}

/* AN p15 fetches a peeked byte with Data Read and p24 does not, so only the bits that are the same either way are
 * certain. */
static void latch_for_data_read(const T6963c *chip, ChipIo *io) {
    const uint32_t address = t6963c_wrap(io, chip->pointer);
    if (!chip->peeked) {
        chip_latch_ram(io, address);
        return;
    }
    const uint8_t alike = (uint8_t) ~(chip->peek ^ io->ram.cells[address]);
    chip_latch(io, chip->peek, chip->peek_known & io->ram.known[address] & alike);
}

/* p23 */
static void transfer(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    if (call->opcode & TRANSFER_READS) {
        latch_for_data_read(chip, io);
    } else {
        chip_store(io, t6963c_wrap(io, chip->pointer), call->parameter[0]);
    }
    if (!(call->opcode & TRANSFER_STAYS)) {
        step_pointer(chip, call->opcode & TRANSFER_DECREMENTS);
    }
    chip->peeked = false;
}

/* p26 */
static void change_bit(void *state, ChipIo *io, const Call *call) {
    const T6963c *chip = state;
    const uint8_t bit = (uint8_t)(1 << (call->opcode & 7));
    chip_store_bits(io, t6963c_wrap(io, chip->pointer), call->opcode & BIT_SETS ? bit : 0, bit);
}

/* Finds the pointer on the screen; outside the graphic area it sets STA6 (p24). */
static bool locate_pointer(T6963c *chip, ChipIo *io, uint32_t *y, uint32_t *column) {
    const uint32_t offset = chip->pointer - chip->graphic_home;
    chip->error = offset >= chip->graphic_area * t6963c_lines(io);
    if (chip->error) {
        return false;
    }
    if (chip->graphic_area != t6963c_columns(io) ||
        (chip->display & SHOW_TEXT && chip->text_area != t6963c_columns(io))) {
        chip_report(io, FINDING_UNDEFINED_USE, "Screen Peek and Screen Copy need both areas to be %u columns",
                    t6963c_columns(io));
    }
    *y = offset / chip->graphic_area;
    *column = offset % chip->graphic_area;
    return true;
}

static void screen_peek(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    uint32_t y = 0;
    uint32_t column = 0;
    if (!locate_pointer(chip, io, &y, &column)) {
        return;
    }
    chip->peek = t6963c_shown_byte(chip, io, y, column, &chip->peek_known);
    chip->peek_known &= (uint8_t)((1 << t6963c_cell_width(io)) - 1);
    if (!chip_knows(io, t6963c_shows(chip, io) | DISPLAY)) {
        chip->peek_known = 0;
    }
    chip->peeked = true;
    chip_latch(io, chip->peek, chip->peek_known);
}

/* It copies the rest of one raster line (p25), at a byte a machine cycle (p5). */
static void screen_copy(void *state, ChipIo *io, const Call *call) {
    T6963c *chip = state;
    uint32_t y = 0;
    uint32_t first = 0;
    if (chip->mode == MODE_ATTRIBUTE || t6963c_is_dual(io)) {
        chip_report(io, FINDING_UNDEFINED_USE, "Screen Copy is not available in text attribute mode or dual scan");
        return;
    }
    if (!locate_pointer(chip, io, &y, &first)) {
        return;
    }
    const uint32_t end = MIN(t6963c_columns(io), chip->graphic_area);
    const bool certain = chip_knows(io, t6963c_shows(chip, io) | DISPLAY | POINTER);
    for (uint32_t column = first; column < end; column++) {
        uint8_t known = 0;
        const uint32_t address = t6963c_wrap(io, chip->pointer + column - first);
        chip_store(io, address, t6963c_shown_byte(chip, io, y, column, &known));
        io->ram.known[address] = certain ? known : 0;
    }
    work(chip, io, MAX(end, first + 1) - first, STA0 | STA1);
}

#define MODE_FIELDS "{c&07:OR|EXOR|?|AND|text attribute}, {c&08:internal|external} character generator"

/* p11 */
static const Command commands[] = {
    {0xFF, 0x21, 2, SETS(CURSOR), "Set Cursor Pointer", "x {0&7F}, y {1&1F}", set_cursor},
    {0xFF, 0x22, 2, SETS(OFFSET), "Set Offset Register", "{0&1F}", set_offset},
    {0xFF, 0x24, 2, SETS(POINTER), "Set Address Pointer", "{L0:x}", set_pointer},
    {0xFF, 0x40, 2, SETS(TEXT_HOME), "Set Text Home Address", "{L0:x}", set_text_home},
    {0xFF, 0x41, 2, SETS(TEXT_AREA), "Set Text Area", "{0} columns", set_text_area},
    {0xFF, 0x42, 2, SETS(GRAPHIC_HOME), "Set Graphic Home Address", "{L0:x}", set_graphic_home},
    {0xFF, 0x43, 2, SETS(GRAPHIC_AREA), "Set Graphic Area", "{0} columns", set_graphic_area},
    {0xF6, 0x80, 0, SETS(MODE), "Mode Set", MODE_FIELDS, set_mode},
    {0xF7, 0x83, 0, SETS(MODE), "Mode Set", MODE_FIELDS, set_mode},
    {0xF7, 0x84, 0, SETS(MODE), "Mode Set", MODE_FIELDS, set_mode},
    {0xF0, 0x90, 0, SETS(DISPLAY), "Display Mode",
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

static const Advice advice[] = {
    {.code = FINDING_MISSING_PARAMETER,
     .advice = "Write the operands as data before their command, the low byte first."},
    {.code = FINDING_NO_STATUS_CHECK,
     .advice =
         "Read the status until STA0 and STA1 are set, or STA3 in auto write. If the firmware does, capture RD too."},
    {.code = FINDING_DISPLAY_OFF,
     .advice = "Send 98h for graphics, 94h for text or 9Ch for both, after the last reset."},
    {.code = FINDING_STRIDE_MISMATCH,
     .rule = "FS1 sets the dots a byte for text and graphics alike; 41h and 43h set the bytes a row."},
};

/* ---- The bus ---- */

/* Assumed: reset also leaves auto mode. */
static void reset(void *state, ChipIo *io) {
    T6963c *chip = state;
    chip->display = chip->error = 0;
    chip->automatic = AUTO_OFF;
    chip->stack = (Stack){.count = 0};
    chip->unseen_mode = chip->peeked = false;
}

static void released(void *state, ChipIo *io, Time pulse) {
    T6963c *chip = state;
    const Time needed = chip_clocks(io, RESET_CLOCKS);
    const Time at_least = chip_fastest_clocks(io, RESET_CLOCKS);
    chip->line_clock = chip_clock_count(io);
    if (pulse < at_least) {
        chip_report_as(io, FINDING_SHORT_RESET, SEVERITY_ERROR, "reset lasted at most %s; five clocks take at least %s",
                       duration_label(pulse).text, duration_label(at_least).text);
    } else if (pulse < needed) {
        chip_report(io, FINDING_SHORT_RESET, "reset lasted at most %s; five clocks take %s at the module's assumed %s",
                    duration_label(pulse).text, duration_label(needed).text, rate_label(io->clock_hz).text);
    }
}

static void join(void *state, ChipIo *io) {
    T6963c *chip = state;
    chip->unseen_mode = true;
    chip->automatic = AUTO_OFF;
    chip->stack.count = 0;
}

/* Auto mode takes no command but its reset (p22). */
static bool admit(void *state, ChipIo *io, const Command *command) {
    T6963c *chip = state;
    work_on_command(chip, io, command->value);
    chip->unseen_mode = false;
    chip->peeked &= command->run == transfer;
    if (chip->automatic && command->value != AUTO_RESET) {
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

static void take_operand(T6963c *chip, ChipIo *io, uint8_t value) {
    if (chip->stack.count < sizeof chip->stack.bytes) {
        chip_keep_operand(io);
    } else if (chip->unseen_mode) {
        chip_lose(io);
    } else {
        chip_report(io, FINDING_STRAY_DATA,
                    "three data bytes came in a row outside auto mode, and only the last two stay");
    }
    push_operand(&chip->stack, value);
}

static void write_data(void *state, ChipIo *io, uint8_t value) {
    T6963c *chip = state;
    if (chip->automatic == AUTO_WRITE) {
        chip_store(io, t6963c_wrap(io, chip->pointer), value);
        step_pointer(chip, false);
    } else {
        take_operand(chip, io, value);
    }
    work(chip, io, 1, STA1);
}

static void read_data(void *state, ChipIo *io) {
    T6963c *chip = state;
    chip->peeked = false;
    if (chip->automatic == AUTO_READ) {
        step_pointer(chip, false);
        chip_latch_ram(io, t6963c_wrap(io, chip->pointer));
        work(chip, io, 1, STA1);
    }
}

/* STA0 and STA1 mean nothing in auto mode (p9). They are given as ready with the bit that counts, as drivers expect. */
static uint32_t ready_bits(const T6963c *chip, const ChipIo *io) {
    static const uint32_t when_ready[] = {
        [AUTO_OFF] = STA0 | STA1, [AUTO_WRITE] = STA0 | STA1 | STA3, [AUTO_READ] = STA0 | STA1 | STA2};
    if (!chip_is_busy(io)) {
        return when_ready[chip->automatic];
    }
    return chip->automatic ? 0 : (STA0 | STA1) & ~chip->working;
}

static uint8_t status(const void *state, const ChipIo *io) {
    const T6963c *chip = state;
    if (io->in_reset) {
        return 0;
    }
    return (uint8_t)(ready_bits(chip, io) | STA5 | (chip->error ? STA6 : 0) | (t6963c_blinks_off(chip) ? 0 : STA7));
}

static uint32_t hear_status(const void *state, uint8_t value) {
    static const uint32_t needed[] = {[AUTO_OFF] = STA0 | STA1, [AUTO_WRITE] = STA3, [AUTO_READ] = STA2};
    const T6963c *chip = state;
    const bool ready = (value & needed[chip->automatic]) == needed[chip->automatic];
    const bool may_be_ready = chip->unseen_mode && value & (STA2 | STA3);
    return ready || may_be_ready ? 0 : SAYS_BUSY;
}

static void frames(void *state, uint64_t count) {
    ((T6963c *)state)->frame += (uint32_t)count;
}

const ChipType t6963c_chip = {
    .name = "T6963C",
    .state_size = sizeof(T6963c),
    CHIP_TABLES(commands, registers),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    .straps = {"FS1", "MD2", "FS0", "MDS", "MD0", "MD1", "MD3", "DUAL"},
    .resting_straps = STRAP_MD3 | STRAP_DUAL,
    .parameter_style = PARAMETERS_FIRST,
    .demands_status = true,
    .needs_reset = true,       /* p5 */
    .slowest_clock_hz = 0.4e6, /* p29 */
    .fastest_clock_hz = 5.5e6,
    .ram_size = USUAL_RAM,
    .largest_ram = LARGEST_RAM,
    .ram_stride = 32,
    .ram_layout = RAM_BIT_ROWS,
    .segments = 2 * WIDEST_LINE,
    .commons = MOST_LINES,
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
    .hear_status = hear_status,
    .frames = frames,
    .drive = t6963c_drive,
    .scan = t6963c_scan,
    .character = t6963c_character,
    .areas = t6963c_areas,
    .shows = t6963c_shows,
    .audit = t6963c_audit,
};
