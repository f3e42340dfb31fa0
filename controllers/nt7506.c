/* Novatek NT7506, after the Samsung S6B0741: 128 x 128 dots in four grays, with icons. See docs/chips/nt7506.md.
 * Pins: /CS, RS, /RST, and a serial or parallel bus. Not emulated: temperature, and the effect of N-line inversion. */
#include "controllers/parts.h"

#include <math.h>

enum { SIDE = 128, PAGE_BYTES = 256, ICON_PAGE = 16, ALL_POWER = 7 };
#define RESET_TIME (1400 * NANOSECOND)

typedef struct {
    uint32_t on, reverse, entire, icons, adc, shl;
    uint32_t page, column, modifying, saved_column, lost;
    uint32_t start_line, scanned_start_line, com0, duty, n_line;
    uint32_t power, step_up, ratio, volume, bias, oscillator, asleep;
    uint32_t frc_pwm;
    uint8_t palette[4][4]; /* pulse widths by level and frame */
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[(ICON_PAGE + 1) * PAGE_BYTES], known[(ICON_PAGE + 1) * PAGE_BYTES];
} Nt7506;

OPCODE_SETS(set_display, Registers, on, 0x01)
OPCODE_SETS(set_reverse, Registers, reverse, 0x01)
OPCODE_SETS(set_entire, Registers, entire, 0x01)
OPCODE_SETS(set_power, Registers, power, 0x07)
OPCODE_SETS(set_step_up, Registers, step_up, 0x03)
OPCODE_SETS(set_ratio, Registers, ratio, 0x07)
OPCODE_SETS(set_bias, Registers, bias, 0x07)
OPCODE_SETS(set_shl, Registers, shl, 0x08)
OPCODE_SETS(set_adc, Registers, adc, 0x01)
OPCODE_SETS(start_oscillator, Registers, oscillator, 0x01)
OPCODE_SETS(set_frc_pwm, Registers, frc_pwm, 0x07)
PARAMETER_SETS(set_start_line, Registers, start_line, 0x7FU)
PARAMETER_SETS(set_com0, Registers, com0, 0x7FU)
PARAMETER_SETS(set_volume, Registers, volume, 0x3FU)

static void set_icons(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->icons = call->opcode & 1;
    r->page = r->icons ? ICON_PAGE : r->page;
}

static void set_page(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->page = call->opcode & 0x0F;
    r->lost &= LOST_COLUMN;
}

static void set_column(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->column =
        call->opcode & 0x10 ? (call->opcode & 7) << 5 | (r->column & 0x1E) : (r->column & 0xE0) | call->opcode << 1;
    r->lost &= LOST_PAGE;
}

static void set_modify_read(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    if (call->opcode == 0xE0) {
        r->saved_column = r->column;
    } else if (r->modifying) {
        r->column = r->saved_column;
    }
    r->modifying = call->opcode == 0xE0;
}

static void set_duty(void *state, ChipIo *io, const Call *call) {
    if (chip_check_range(io, "the duty", call->parameter[0], 16, SIDE)) {
        ((Registers *)state)->duty = call->parameter[0];
    }
}

static void set_n_line(void *state, ChipIo *io, const Call *call) {
    ((Registers *)state)->n_line = call->count ? call->parameter[0] & 0x1F : 0;
}

static void set_power_save(void *state, ChipIo *io, const Call *call) {
    ((Registers *)state)->asleep = call->opcode == 0xA9;
}

static void set_palette(void *state, ChipIo *io, const Call *call) {
    uint8_t *pair = &((Registers *)state)->palette[call->opcode >> 1 & 3][call->opcode & 1 ? 2 : 0];
    pair[0] = call->parameter[0] & 0x0F;
    pair[1] = call->parameter[0] >> 4;
}

static void set_data_length(void *state, ChipIo *io, const Call *call) {
    chip_expect_data(io, call->parameter[0] + 1U);
}

static void software_reset(void *state, ChipIo *io, const Call *call) {
    Registers *r = state;
    r->page = r->column = r->start_line = r->modifying = r->ratio = r->frc_pwm = r->lost = 0;
    r->volume = 32;
    for (size_t level = 0; level < 4; level++) {
        memset(r->palette[level], level < 2 ? 0 : 15, sizeof r->palette[level]);
    }
}

static void test_mode(void *state, ChipIo *io, const Call *call) {
    chip_report(io, FINDING_UNDEFINED_USE, "%02Xh is a test instruction, which must never be used", call->opcode);
}

static const Command commands[] = {
    {0xFE, 0xA2, 0, COMMAND_ADDRESSES, "ICON Control Register", "{c&01:disabled|enabled}", set_icons},
    {0xF0, 0xB0, 0, COMMAND_ADDRESSES, "Set Page Address", "{c&0F}", set_page},
    {0xF8, 0x10, 0, COMMAND_ADDRESSES, "Set Column Address MSB", "{c&07}", set_column},
    {0xF0, 0x00, 0, COMMAND_ADDRESSES, "Set Column Address LSB", "{c&0F}", set_column},
    {0xFF, 0xE0, 0, COMMAND_ADDRESSES, "Set Modify-read", NULL, set_modify_read},
    {0xFF, 0xEE, 0, COMMAND_ADDRESSES, "Reset Modify-read", NULL, set_modify_read},
    {0xFE, 0xAE, 0, COMMAND_STARTS, "Display ON/OFF", "{c&01:off|on}", set_display},
    {0xFC, 0x40, 1, 0, "Set Initial Display Line", "{0&7F}", set_start_line},
    {0xFC, 0x44, 1, 0, "Set Initial COM0", "{0&7F}", set_com0},
    {0xFC, 0x48, 1, 0, "Set Partial Display Duty Ratio", "1/{0}", set_duty},
    {0xFC, 0x4C, 1, 0, "Set N-line Inversion", "{0&1F}", set_n_line},
    {0xFF, 0xE4, 0, 0, "Release N-line Inversion", NULL, set_n_line},
    {0xFE, 0xA6, 0, 0, "Reverse Display ON/OFF", "{c&01:normal|reverse}", set_reverse},
    {0xFE, 0xA4, 0, 0, "Entire Display ON/OFF", "{c&01:normal|all on}", set_entire},
    {0xF8, 0x28, 0, 0, "Power Control", "booster {c&04:off|on}, regulator {c&02:off|on}, follower {c&01:off|on}",
     set_power},
    {0xFC, 0x64, 0, 0, "Select DC-DC Step-up", "{c&03:3|4|5|6} times", set_step_up},
    {0xF8, 0x20, 0, 0, "Select Regulator Resistor", "{c&07:2.3|3.0|3.7|4.4|5.1|5.8|6.5|7.2}", set_ratio},
    {0xFF, 0x81, 1, 0, "Set Electronic Volume", "{0&3F}", set_volume},
    {0xF8, 0x50, 0, 0, "Select LCD Bias", "1/{c&07:5|6|7|8|9|10|11|12}", set_bias},
    {0xF0, 0xC0, 0, 0, "SHL Select", "{c&08:normal|reverse}", set_shl},
    {0xFE, 0xA0, 0, 0, "ADC Select", "{c&01:normal|reverse}", set_adc},
    {0xFF, 0xAB, 0, 0, "Oscillator On Start", NULL, start_oscillator},
    {0xFE, 0xA8, 0, 0, "Set Power Save Mode", "{c&01:normal|sleep}", set_power_save},
    {0xFF, 0xE1, 0, 0, "Release Power Save Mode", NULL, set_power_save},
    {0xFF, 0xE2, 0, COMMAND_STARTS | COMMAND_ADDRESSES, "Reset", NULL, software_reset},
    {0xFF, 0xE8, 1, 0, "Set Display Data Length", "{0} + 1 bytes", set_data_length},
    {0xFF, 0xE3, 0, 0, "NOP", NULL, NULL},
    {0xF0, 0xF0, 0, 0, "Test Instruction", NULL, test_mode},
    {0xF8, 0x90, 0, 0, "Set FRC and PWM Mode", "{c&04:4|3} FRC, {c&03:9|9|12|15} PWM", set_frc_pwm},
    {0xF8, 0x88, 1, 0, "Set Gray Mode",
     "{c&06:white|light gray|dark gray|black}, frames {c&01:1 and 2|3 and 4}: {0&0F}, {0&F0}", set_palette},
};

static const Register registers[] = {
    {"Display", offsetof(Registers, on), "off|on"},
    {"Page", offsetof(Registers, page), NULL},
    {"Column byte", offsetof(Registers, column), NULL},
    {"Start line", offsetof(Registers, start_line), NULL},
    {"COM0", offsetof(Registers, com0), NULL},
    {"Duty", offsetof(Registers, duty), NULL},
    {"ADC", offsetof(Registers, adc), "normal|reverse"},
    {"SHL", offsetof(Registers, shl), "normal|reverse"},
    {"Power control", offsetof(Registers, power), NULL},
    {"Step-up", offsetof(Registers, step_up), "3x|4x|5x|6x"},
    {"Regulator", offsetof(Registers, ratio), "2.3|3.0|3.7|4.4|5.1|5.8|6.5|7.2"},
    {"Volume", offsetof(Registers, volume), NULL},
    {"Bias", offsetof(Registers, bias), "1/5|1/6|1/7|1/8|1/9|1/10|1/11|1/12"},
    {"FRC/PWM", offsetof(Registers, frc_pwm), "4/9|4/9|4/12|4/15|3/9|3/9|3/12|3/15"},
    {"Oscillator", offsetof(Registers, oscillator), "off|on"},
    {"Power save", offsetof(Registers, asleep), "off|on"},
    {"Icons", offsetof(Registers, icons), "off|on"},
    {"N-line", offsetof(Registers, n_line), NULL},
};

static void reset(void *state, ChipIo *io) {
    *(Registers *)state = (Registers){.duty = SIDE, .bias = 7};
    software_reset(state, io, NULL);
}

static void released(void *state, ChipIo *io, Time pulse) {
    chip_busy(io, RESET_TIME, RESET_TIME);
}

static void join(void *state, ChipIo *io) {
    ((Registers *)state)->lost = LOST_COLUMN | LOST_PAGE;
}

/* ADC mirrors the columns as they are accessed, and keeps the order of a column's two bytes. */
static uint32_t pointer(const Registers *r) {
    return r->page * PAGE_BYTES + (r->column ^ (r->adc ? 0xFE : 0));
}

static void write_data(void *state, ChipIo *io, uint8_t value) {
    Registers *r = state;
    if (r->lost) {
        chip_lose(io);
    } else {
        chip_store_bits(io, pointer(r), value, r->page == ICON_PAGE ? 0x01 : 0xFF);
    }
    r->column = (r->column + 1) % PAGE_BYTES;
}

static void read_data(void *state, ChipIo *io) {
    Registers *r = state;
    chip_latch_ram(io, pointer(r));
    r->column = (r->column + !r->modifying) % PAGE_BYTES;
}

static uint8_t status(const void *state, const ChipIo *io) {
    const bool resetting = io->in_reset || chip_is_busy(io);
    return (uint8_t)((resetting ? 0xA0 : 0) | ((const Registers *)state)->on << 6 | 0x02);
}

static void frames(void *state, uint64_t count) {
    Registers *r = state;
    r->scanned_start_line = r->start_line;
}

static uint32_t pwm_steps(const Registers *r) {
    static const uint32_t steps[] = {9, 9, 12, 15};
    return steps[r->frc_pwm & 3];
}

static void tones(const void *state, Tones *out) {
    const Registers *r = state;
    out->frames = r->frc_pwm & 4 ? 3 : 4;
    for (uint32_t frame = 0; frame < out->frames; frame++) {
        for (uint32_t level = 0; level < 4; level++) {
            const uint32_t width = r->palette[level][frame];
            out->share[frame][level] = width <= pwm_steps(r) ? (float)width / (float)pwm_steps(r) : 0;
        }
    }
}

static bool grays_alternate(const Registers *r) {
    for (size_t level = 0; level < 4; level++) {
        if (memcmp(r->palette[level], r->palette[level] + 1, 3) != 0) {
            return true;
        }
    }
    return false;
}

static Drive drive(const void *state, const ChipIo *io) {
    const Registers *r = state;
    const uint32_t lines = r->duty + r->icons;
    const bool running = r->oscillator && !r->asleep;
    const double regulated = (2.3 + 0.7 * r->ratio) * (1 - (63.0 - r->volume) / 210) * 2.1;
    return (Drive){.frame_period = running ? chip_clocks(io, 2 * pwm_steps(r) * lines) : 0,
                   .lines = lines,
                   .bias = r->bias + 5,
                   .volts = fmin(regulated, (r->step_up + 3) * io->supply_volts),
                   .on = r->on && !r->asleep,
                   .powered = running && r->power == ALL_POWER,
                   .animated = grays_alternate(r),
                   .shifted = r->start_line != 0};
}

static uint32_t scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const Registers *r = state;
    const bool is_icons = step >= r->duty;
    const uint32_t row = is_icons ? SIDE : ((line->instant ? r->start_line : r->scanned_start_line) + step) % SIDE;
    for (uint32_t segment = 0; segment < SIDE; segment++) {
        const uint32_t address = row / 8 * PAGE_BYTES + 2 * segment;
        line->cell[segment] = (uint16_t)address;
        line->level[segment] = (uint8_t)((line_fetch(line, io->ram, address) >> row % 8 & 1) << 1 |
                                         (line_fetch(line, io->ram, address + 1) >> row % 8 & 1));
    }
    scan_override(line, SIDE, 3, r->entire, r->reverse);
    if (!r->on || r->asleep || (is_icons && !r->icons)) {
        return NO_COMMON;
    }
    return is_icons ? SIDE : ((r->com0 + step) % SIDE) ^ (r->shl ? SIDE - 1 : 0);
}

const ChipType nt7506_chip = {
    .name = "NT7506",
    CHIP_STATE(Nt7506),
    CHIP_TABLES(commands, registers),
    .parameter_style = PARAMETERS_AS_COMMANDS,
    .dummy_reads = true,
    .ram_stride = PAGE_BYTES,
    .ram_layout = RAM_GRAY_PAGES,
    .segments = SIDE,
    .commons = SIDE + 1,
    .colours = 1,
    .levels = 4,
    .power_on = reset,
    .reset = reset,
    .released = released,
    .join = join,
    .write = write_data,
    .read = read_data,
    .status = status,
    .says_ready = ready_when_bit_7_clear,
    .frames = frames,
    .drive = drive,
    .tones = tones,
    .scan = scan,
};
