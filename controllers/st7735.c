/* Sitronix ST7735: colour TFT of up to 132 x 162 dots on a serial bus. See docs/chips/st7735.md.
 * Pins: CSX, D/CX, RESX, SCL, SDA and the GM straps. Not emulated: the parallel buses, the tearing output, and the
 * effect of the power and gamma-correction registers. */
#include "controllers/parts.h"

#include <math.h>

enum { WIDEST = 132, TALLEST = 162, ROW_BYTES = WIDEST * 3, FULL = 63, COUNTER_SIZE = 0x10000 };
enum { MADCTL_MY = 0x80, MADCTL_MX = 0x40, MADCTL_MV = 0x20, MADCTL_ML = 0x10, MADCTL_BGR = 0x08 };
enum { COLOUR_12 = 3, COLOUR_16 = 5, COLOUR_18 = 6 };
enum { SWRESET = 0x01, SLPIN = 0x10, SLPOUT = 0x11, RAMWR = 0x2C, RAMRD = 0x2E };
enum { RATE_NORMAL, RATE_IDLE, RATE_PARTIAL };

typedef struct {
    Axis column, row;
    uint32_t awake, on, partial, inverted, idle, gamma, tearing, madctl, colmod;
    uint32_t partial_start, partial_end;
    uint32_t command, part;
    uint32_t reply; /* the bytes still to send, from the top */
    uint8_t pixel[3];
    uint8_t rate[3][3]; /* RTN, front porch and back porch of each mode */
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[TALLEST * ROW_BYTES], known[TALLEST * ROW_BYTES];
} St7735;

/* GM1 GM0: 00 is 132 x 162, 01 the 132 x 132 of later parts, 11 is 128 x 160. */
static uint32_t width(const ChipIo *io) {
    return io->straps == 3 ? 128 : WIDEST;
}

static uint32_t height(const ChipIo *io) {
    static const uint32_t heights[] = {TALLEST, 132, TALLEST, 160};
    return heights[io->straps & 3];
}

static void software_reset(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    const bool turned = r->madctl & MADCTL_MV;
    *r = (Registers){.column.end = (turned ? height(io) : width(io)) - 1,
                     .row.end = (turned ? width(io) : height(io)) - 1,
                     .gamma = 1,
                     .madctl = r->madctl,
                     .colmod = r->colmod,
                     .partial_end = height(io) - 1,
                     .command = call ? SWRESET : 0};
    const uint8_t porch = io->straps == 3 ? 0x2D : 0x2C;
    for (size_t mode = 0; mode < COUNT_OF(r->rate); mode++) {
        memcpy(r->rate[mode], (const uint8_t[]){2, porch, (uint8_t)(porch + 1)}, 3);
    }
}

OPCODE_SETS(set_sleep, Registers, awake, 0x01)
OPCODE_SETS(set_inversion, Registers, inverted, 0x01)
OPCODE_SETS(set_display, Registers, on, 0x01)
OPCODE_SETS(set_idle, Registers, idle, 0x01)
PARAMETER_SETS(set_madctl, Registers, madctl, 0xFCU)

static void set_partial(void *state, ChipIo *io, const Call *call) {
    ((Registers *)state)->partial = call->opcode == 0x12;
}

static void set_gamma(void *state, ChipIo *io, const Call *call) {
    const uint32_t curve = call->parameter[0] & 0x0F;
    if (bit_count(curve) == 1) {
        ((Registers *)state)->gamma = curve;
    } else {
        chip_report(io, FINDING_INVALID_PARAMETER, "26h (GAMSET): %02Xh is not 01h, 02h, 04h or 08h", curve);
    }
}

static uint32_t word(const Call *call, size_t index) {
    return (uint32_t)call->parameter[index] << 8 | call->parameter[index + 1];
}

static void set_window(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    Axis *axis = call->opcode == 0x2A ? &r->column : &r->row;
    if (call->count == 2) {
        axis->start = word(call, 0);
    } else if (call->count == 4) {
        axis->end = word(call, 2);
        chip_check_range(io, "the start", axis->start, 0, axis->end);
    }
}

static void set_partial_area(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->partial_start = word(call, 0);
    r->partial_end = word(call, 2);
}

static void set_tearing(void *state, ChipIo *io, const Call *call) {
    ((Registers *)state)->tearing = call->count ? 2 | (call->parameter[0] & 1U) : 0;
}

static void set_colmod(void *state, ChipIo *io, const Call *call) {
    const uint32_t format = call->parameter[0] & 7;
    if (format == COLOUR_12 || format == COLOUR_16 || format == COLOUR_18) {
        ((Registers *)state)->colmod = format;
    } else {
        chip_report(io, FINDING_INVALID_PARAMETER, "3Ah (COLMOD): format %u is not 3, 5 or 6", format);
    }
}

static void set_frame_rate(void *state, ChipIo *io, const Call *call) {
    if (call->count <= 3) {
        ((Registers *)state)->rate[call->opcode - 0xB1][call->count - 1] =
            call->parameter[call->count - 1] & (call->count == 1 ? 0x0F : 0x3F);
    }
}

/* The address under the pointer; false if it is outside RAM. */
static bool locate(const Registers *r, const ChipIo *io, uint32_t *address) {
    const uint32_t x = r->madctl & MADCTL_MV ? r->row.at : r->column.at;
    const uint32_t y = r->madctl & MADCTL_MV ? r->column.at : r->row.at;
    *address = (r->madctl & MADCTL_MY ? height(io) - 1 - y : y) * ROW_BYTES +
               (r->madctl & MADCTL_MX ? width(io) - 1 - x : x) * 3;
    return x < width(io) && y < height(io);
}

static void read_data(void *state, ChipIo *io) {
    Registers *r = state;
    uint32_t address = 0;
    if (r->command != RAMRD) {
        chip_latch(io, (uint8_t)(r->reply >> 24), 0);
        r->reply <<= 8;
        return;
    }
    chip_latch(io, (uint8_t)(locate(r, io, &address) ? io->ram.cells[address + r->part] << 2 : 0), 0);
    if (++r->part == 3) {
        r->part = 0;
        window_step(&r->column, &r->row, COUNTER_SIZE, COUNTER_SIZE);
    }
}

static void open_ram(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->column.at = r->column.start;
    r->row.at = r->row.start;
    if (call->opcode == RAMRD) {
        if (r->colmod != COLOUR_18) {
            chip_report(io, FINDING_UNDEFINED_USE, "RAMRD needs the 18-bit colour format");
        }
        read_data(r, io);
    }
}

static uint32_t reply_to(const Registers *r, uint32_t opcode) {
    const uint32_t modes = r->idle << 3 | r->partial << 2 | r->awake << 1 | !r->partial;
    const uint32_t curve = lowest_bit(r->gamma);
    switch (opcode) {
    case 0x09:
        return r->awake << 31 | r->madctl << 23 | r->colmod << 20 | modes << 16 | r->inverted << 13 | r->on << 10 |
               (r->tearing >> 1) << 9 | curve << 6 | (r->tearing & 1) << 5;
    case 0x0A:
        return (r->awake << 7 | modes << 3 | r->on << 2) << 24;
    case 0x0B:
        return r->madctl << 24;
    case 0x0C:
        return r->colmod << 24;
    case 0x0D:
        return (r->inverted << 5 | curve) << 24;
    case 0x0E:
        return r->tearing << 30;
    case 0x04: /* the module's maker programs the IDs; only the top bit of ID2 is fixed */
        return 0x80U << 16;
    default:
        return opcode == 0xDB ? 0x80U << 24 : 0;
    }
}

static void begin_reply(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->reply = reply_to(r, call->opcode);
    read_data(r, io);
}

enum {
    REPLY = COMMAND_REPLIES,
    LONG_REPLY = COMMAND_REPLIES | COMMAND_DUMMY_CLOCK,
    PANEL = COMMAND_ANY_LENGTH | COMMAND_EACH
};

static const Command commands[] = {
    {0xFF, 0x00, 0, 0, "NOP", NULL, NULL},
    {0xFF, SWRESET, 0, COMMAND_STARTS, "SWRESET (Software Reset)", NULL, software_reset},
    {0xFF, 0x04, 3, LONG_REPLY, "RDDID (Read Display ID)", NULL, begin_reply},
    {0xFF, 0x09, 4, LONG_REPLY, "RDDST (Read Display Status)", NULL, begin_reply},
    {0xFF, 0x0A, 1, REPLY, "RDDPM (Read Display Power Mode)", NULL, begin_reply},
    {0xFF, 0x0B, 1, REPLY, "RDDMADCTL (Read Display MADCTL)", NULL, begin_reply},
    {0xFF, 0x0C, 1, REPLY, "RDDCOLMOD (Read Display Pixel Format)", NULL, begin_reply},
    {0xFF, 0x0D, 1, REPLY, "RDDIM (Read Display Image Mode)", NULL, begin_reply},
    {0xFF, 0x0E, 1, REPLY, "RDDSM (Read Display Signal Mode)", NULL, begin_reply},
    {0xFF, SLPIN, 0, COMMAND_STARTS, "SLPIN (Sleep In)", NULL, set_sleep},
    {0xFF, SLPOUT, 0, COMMAND_STARTS, "SLPOUT (Sleep Out)", NULL, set_sleep},
    {0xFF, 0x12, 0, 0, "PTLON (Partial Display Mode On)", NULL, set_partial},
    {0xFF, 0x13, 0, 0, "NORON (Normal Display Mode On)", NULL, set_partial},
    {0xFE, 0x20, 0, 0, "INVOFF/INVON (Display Inversion)", "{c&01:off|on}", set_inversion},
    {0xFF, 0x26, 1, 0, "GAMSET (Gamma Set)", "{0&0F:x}", set_gamma},
    {0xFE, 0x28, 0, COMMAND_STARTS, "DISPOFF/DISPON (Display)", "{c&01:off|on}", set_display},
    {0xFF, 0x2A, 4, COMMAND_EACH, "CASET (Column Address Set)", "{B0} to {B2}", set_window},
    {0xFF, 0x2B, 4, COMMAND_EACH, "RASET (Row Address Set)", "{B0} to {B2}", set_window},
    {0xFF, RAMWR, 0, 0, "RAMWR (Memory Write)", NULL, open_ram},
    {0xFF, RAMRD, 0, LONG_REPLY, "RAMRD (Memory Read)", NULL, open_ram},
    {0xFF, 0x30, 4, 0, "PTLAR (Partial Area)", "{B0} to {B2}", set_partial_area},
    {0xFF, 0x34, 0, 0, "TEOFF (Tearing Effect Line Off)", NULL, set_tearing},
    {0xFF, 0x35, 1, 0, "TEON (Tearing Effect Line On)", "mode {0&01}", set_tearing},
    {0xFF, 0x36, 1, 0, "MADCTL (Memory Data Access Control)",
     "MY {0&80}, MX {0&40}, MV {0&20}, ML {0&10}, {0&08:RGB|BGR}", set_madctl},
    {0xFE, 0x38, 0, 0, "IDMOFF/IDMON (Idle Mode)", "{c&01:off|on}", set_idle},
    {0xFF, 0x3A, 1, 0, "COLMOD (Interface Pixel Format)", "{0&07:?|?|?|12|?|16|18|?} bits", set_colmod},
    {0xFF, 0xDA, 1, REPLY, "RDID1 (Read ID1)", NULL, begin_reply},
    {0xFF, 0xDB, 1, REPLY, "RDID2 (Read ID2)", NULL, begin_reply},
    {0xFF, 0xDC, 1, REPLY, "RDID3 (Read ID3)", NULL, begin_reply},
    {0xFF, 0xB1, 3, PANEL, "FRMCTR1 (Frame Rate, Normal Mode)", "RTNA {0}, FPA {1}, BPA {2}", set_frame_rate},
    {0xFF, 0xB2, 3, PANEL, "FRMCTR2 (Frame Rate, Idle Mode)", "RTNB {0}, FPB {1}, BPB {2}", set_frame_rate},
    {0xFF, 0xB3, 6, PANEL, "FRMCTR3 (Frame Rate, Partial Mode)", "RTNC {0}, FPC {1}, BPC {2}", set_frame_rate},
    {0xFF, 0xB4, 1, PANEL, "INVCTR (Display Inversion Control)", NULL, NULL},
    {0xFF, 0xB6, 2, PANEL, "DISSET5 (Display Function Set 5)", NULL, NULL},
    {0xFC, 0xC0, 3, PANEL, "PWCTR (Power Control)", "{c&03:1|2|3|4}", NULL},
    {0xFF, 0xC4, 2, PANEL, "PWCTR5 (Power Control 5)", NULL, NULL},
    {0xFF, 0xC5, 2, PANEL, "VMCTR1 (VCOM Control 1)", NULL, NULL},
    {0xFF, 0xC7, 1, PANEL, "VMOFCTR (VCOM Offset Control)", NULL, NULL},
    {0xFF, 0xD1, 1, PANEL, "WRID2 (Write ID2)", NULL, NULL},
    {0xFF, 0xD2, 1, PANEL, "WRID3 (Write ID3)", NULL, NULL},
    {0xFF, 0xD9, 1, PANEL, "NVFCTR1 (EEPROM Control Status)", NULL, NULL},
    {0xFE, 0xDE, 3, PANEL, "NVFCTR2/3 (EEPROM Command)", "{c&01:read|write}", NULL},
    {0xFE, 0xE0, 16, PANEL, "GMCTR1 (Gamma Correction)", "{c&01:positive|negative}", NULL},
    {0xFF, 0xF0, 1, PANEL, "EXTCTRL (Extension Command Control)", NULL, NULL},
    {0xFF, 0xFC, 2, PANEL, "PWCTR6 (Power Control 6)", NULL, NULL},
    {0xFF, 0xFF, 3, PANEL, "VCOM4L (VCOM 4 Level Control)", NULL, NULL},
};

static const Register registers[] = {
    {"Display", offsetof(Registers, on), "off|on"},         {"Sleep", offsetof(Registers, awake), "in|out"},
    {"Column", offsetof(Registers, column.at), NULL},       {"Row", offsetof(Registers, row.at), NULL},
    {"XS", offsetof(Registers, column.start), NULL},        {"XE", offsetof(Registers, column.end), NULL},
    {"YS", offsetof(Registers, row.start), NULL},           {"YE", offsetof(Registers, row.end), NULL},
    {"MADCTL", offsetof(Registers, madctl), "x"},           {"COLMOD", offsetof(Registers, colmod), NULL},
    {"Inversion", offsetof(Registers, inverted), "off|on"}, {"Idle", offsetof(Registers, idle), "off|on"},
    {"Partial", offsetof(Registers, partial), "off|on"},    {"Gamma", offsetof(Registers, gamma), "x"},
};

static void power_on(void *state, ChipIo *io) {
    *(Registers *)state = (Registers){.colmod = COLOUR_18};
    software_reset(state, io, NULL);
}

/* The chip filters its reset pin, so reset acts when the pulse has proved long enough. */
static void released(void *state, ChipIo *io, Time pulse) {
    if (pulse >= 5 * MICROSECOND) {
        power_on(state, io);
    }
}

static void check_wait(ChipIo *io, const Command *command, const char *after, Time waited, Time needed) {
    if (waited < needed) {
        chip_report(io, FINDING_MISSING_WAIT, "%s came %s after %s; the datasheet asks for %s", command->name,
                    duration_label(waited).text, after, duration_label(needed).text);
    }
}

static bool admit(void *state, ChipIo *io, const Command *command) {
    Registers *r = state;
    check_wait(io, command, "reset", chip_since_reset(io), (command->value == SLPOUT ? 120 : 5) * MILLISECOND);
    if (r->command == SWRESET || r->command == SLPIN || r->command == SLPOUT) {
        check_wait(io, command, r->command == SWRESET ? "SWRESET" : "a change of sleep mode", chip_since_command(io),
                   120 * MILLISECOND);
    }
    r->command = command->value;
    r->part = 0;
    return true;
}

static void put_pixel(Registers *r, ChipIo *io, const uint8_t colours[3]) {
    uint32_t address = 0;
    if (locate(r, io, &address)) {
        chip_store_pixel(io, address, colours);
    }
    window_step(&r->column, &r->row, COUNTER_SIZE, COUNTER_SIZE);
}

static void take_component(Registers *r, ChipIo *io, uint32_t level) {
    r->pixel[r->part] = (uint8_t)level;
    if (++r->part == 3) {
        r->part = 0;
        put_pixel(r, io, r->pixel);
    }
}

static void write_data(void *state, ChipIo *io, uint8_t value) {
    Registers *r = state;
    if (r->command != RAMWR) {
        chip_stray(io, value);
        return;
    }
    chip_absorb(io);
    if (r->colmod == COLOUR_18) {
        take_component(r, io, value / 4U);
    } else if (r->colmod == COLOUR_12) {
        take_component(r, io, value / 16U * 4 + value / 64U);
        take_component(r, io, value % 16U * 4 + value % 16U / 4);
    } else if (r->part++ == 0) {
        r->pixel[0] = value;
    } else {
        const uint8_t green = (uint8_t)((r->pixel[0] & 7) << 3 | value >> 5);
        r->part = 0;
        put_pixel(r, io, (const uint8_t[]){widen_5_to_6(r->pixel[0] / 8U), green, widen_5_to_6(value & 31U)});
    }
}

static Drive drive(const void *state, const ChipIo *io) {
    const Registers *r = state;
    const uint8_t *rate = r->rate[r->idle ? RATE_IDLE : r->partial * RATE_PARTIAL];
    const uint32_t clocks = (rate[0] + 20U) * (height(io) + rate[1] + rate[2]);
    return (Drive){.frame_period = r->awake ? chip_clocks(io, clocks) : 0,
                   .lines = height(io),
                   .on = r->on && r->awake,
                   .powered = r->awake};
}

static void tones(const void *state, Tones *out) {
    static const float exponents[] = {2.2F, 1.8F, 2.5F, 1.0F};
    const float exponent = exponents[lowest_bit(((const Registers *)state)->gamma)];
    for (uint32_t level = 0; level <= FULL; level++) {
        out->share[0][level] = out->share[1][level] = out->share[2][level] = powf((float)level / FULL, exponent);
    }
}

static bool row_is_shown(const Registers *r, uint32_t row) {
    const bool after_start = row >= r->partial_start;
    const bool before_end = row <= r->partial_end;
    return !r->partial || (r->partial_start <= r->partial_end ? after_start && before_end : after_start || before_end);
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const Registers *r = state;
    const uint32_t row = r->madctl & MADCTL_ML ? height(io) - 1 - MIN(step, height(io) - 1) : step;
    for (uint32_t i = 0; i < ROW_BYTES; i++) {
        const uint8_t level = line_fetch(line, io->ram, row * ROW_BYTES + i) & FULL;
        line->level[i] = r->idle ? level / 32 * FULL : level;
    }
    for (size_t segment = 0; segment < WIDEST; segment++) {
        uint8_t *level = line->level + 3 * segment;
        const uint8_t red = level[0];
        level[0] = r->madctl & MADCTL_BGR ? level[2] : red;
        level[2] = r->madctl & MADCTL_BGR ? red : level[2];
        line->cell[segment] = (uint16_t)((size_t)row * ROW_BYTES + 3 * segment);
    }
    scan_override(line, ROW_BYTES, FULL, false, r->inverted);
    if (!row_is_shown(r, step)) {
        memset(line->level, 0, ROW_BYTES);
    }
    return r->on && r->awake ? row : NO_COMMON;
}

const ChipType st7735_chip = {
    .name = "ST7735",
    CHIP_STATE(St7735),
    CHIP_TABLES(commands, registers),
    .straps = {"GM0", "GM1"},
    .ram_stride = ROW_BYTES,
    .ram_layout = RAM_COLOUR_ROWS,
    .segments = WIDEST,
    .commons = TALLEST,
    .colours = 3,
    .levels = FULL + 1,
    .power_on = power_on,
    .released = released,
    .admit = admit,
    .write = write_data,
    .read = read_data,
    .drive = drive,
    .tones = tones,
    .scan = scan,
};
