/* Novatek NT7506: 128 x 128 dots in four grays, with icons. No datasheet of it is known, so pages are those of the
 * Samsung S6B0741's, ver. 2.1, which has the same commands. See docs/chips/nt7506.md.
 * Pins: /CS, RS, /RST, the strap PS1, and a serial or parallel bus.
 * Not emulated: temperature, and the effect of N-line inversion. */
#include "controllers/page_lcd.h"

enum { SIDE = 128, BYTES_PER_COLUMN = 2, PAGE_BYTES = SIDE * BYTES_PER_COLUMN, ICON_PAGE = 16 }; /* p18, p19 */
enum { LEVELS = 4, FRAMES = 4, WIDEST_PULSE = 15 };                                              /* p21 */
enum { LEAST_DUTY = 16 };                                                                        /* p46 */
enum { LEAST_BOOST = 3, LEAST_BIAS = 5, BIAS_TWELFTH = 7 };
enum { CLOCKS_PER_PWM_STEP = 2 }; /* p63 */
enum { THREE_FRAMES = 0x04, PWM_CODE = 0x03 };
enum { STRAP_4_PIN = 1 }; /* PS1 high: RS tells data from commands (p14) */
enum { MARK_POWER_STEP };

/* LM12896DFW section 4.5 waits "about 1 ms" after each step of the supply. Half of that is taken as too short. */
#define LEAST_POWER_WAIT (500 * MICROSECOND)

typedef struct {
    LcdRegisters lcd;
    uint32_t icons, com0, duty, n_line;
    uint32_t scanned_start_line; /* the start line is loaded as a frame begins (p18) */
    uint32_t oscillator, asleep;
    uint32_t frc_pwm;
    uint8_t palette[LEVELS][FRAMES]; /* pulse widths */
} Registers;

typedef struct {
    Registers r;
    uint8_t cells[(ICON_PAGE + 1) * PAGE_BYTES], known[(ICON_PAGE + 1) * PAGE_BYTES];
} Nt7506;

enum {
    COM0 = FIRST_OWN_LCD_FACT,
    DUTY = FIRST_OWN_LCD_FACT << 1,
    STEP_UP = FIRST_OWN_LCD_FACT << 2,
    OSCILLATOR = FIRST_OWN_LCD_FACT << 3,
    SLEEP = FIRST_OWN_LCD_FACT << 4,
    PWM_MODE = FIRST_OWN_LCD_FACT << 5,
    PALETTE = FIRST_OWN_LCD_FACT << 6
};

static const Fact facts[] = {
    PAGE_FACTS(FACT_ADDRESSING),
    LCD_FACTS,
    {"COM0", FACT_RESET | FACT_PICTURE},
    {"duty", FACT_RESET | FACT_PICTURE},
    {"step-up", FACT_RESET},
    {"oscillator", FACT_RESET | FACT_SUPPLY},
    {"power save", FACT_RESET},
    {"FRC and PWM mode", FACT_RESET},
    {"gray palette", FACT_RESET},
};

OPCODE_SETS(set_step_up, LcdRegisters, boost, 0x03)
OPCODE_SETS(set_bias, LcdRegisters, bias, 0x07)
OPCODE_SETS(start_oscillator, Registers, oscillator, 0x01)
OPCODE_SETS(set_frc_pwm, Registers, frc_pwm, 0x07)
PARAMETER_SETS(set_start_line, PageRegisters, start_line, 0x7FU)
PARAMETER_SETS(set_com0, Registers, com0, 0x7FU)
PARAMETER_SETS(set_n_line, Registers, n_line, 0x1FU)

static void check_supply_settled(ChipIo *io, const Call *call) {
    const Time waited = chip_since_mark(io, MARK_POWER_STEP);
    if (waited < LEAST_POWER_WAIT) {
        chip_report(io, FINDING_MISSING_WAIT, "%02Xh came %s after the step of the supply before it, not about 1 ms",
                    call->opcode, duration_label(waited).text);
    }
}

static void set_display(void *chip, ChipIo *io, const Call *call) {
    const PageRegisters *r = chip;
    const bool was_on = r->on;
    pages_set_display(chip, io, call);
    if (r->on && !was_on) {
        check_supply_settled(io, call);
    }
}

/* Turning all three circuits on at once is the chip's own flow (p56), which names no wait. */
static void set_power(void *chip, ChipIo *io, const Call *call) {
    const LcdRegisters *r = chip;
    const uint32_t before = r->power;
    lcd_set_power(chip, io, call);
    const uint32_t started = r->power & ~before;
    if (started && started != POWER_ALL) {
        check_supply_settled(io, call);
        chip_mark(io, MARK_POWER_STEP);
    }
}

/* Only this command reaches the icon page (p41). */
static void set_icons(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->icons = call->opcode & 1;
    if (r->icons) {
        r->lcd.pages.page = ICON_PAGE;
        chip_learn(io, PAGE);
    }
}

/* The commands set bits 7 to 5 and 4 to 1 of the byte address, and clear bit 0 (p42). */
static void set_column_high(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    pages_go_to_column(r, (call->opcode & 0x07) << 5 | (r->column & 0x1E));
}

static void set_column_low(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    pages_go_to_column(r, (r->column & 0xE0) | (call->opcode & 0x0F) << 1);
}

/* Any other value is ignored (p46). */
static void set_duty(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    if (chip_check_range(io, "the duty", call->parameter[0], LEAST_DUTY, SIDE)) {
        r->duty = call->parameter[0];
    }
}

static void release_n_line(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->n_line = 0;
}

/* A9h sleeps; A8h and E1h wake (p52). */
static void set_power_save(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    r->asleep = call->opcode == 0xA9;
}

/* A command sets two frames of one level, the earlier in the low nibble (p21). */
static void set_palette(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    const uint32_t level = call->opcode >> 1 & 3;
    const uint32_t frame = 2 * (call->opcode & 1);
    r->palette[level][frame] = call->parameter[0] & 0x0F;
    r->palette[level][frame + 1] = call->parameter[0] >> 4;
}

/* p16, p53 */
static void set_data_length(void *chip, ChipIo *io, const Call *call) {
    if (io->straps & STRAP_4_PIN) {
        chip_report(io, FINDING_UNDEFINED_USE,
                    "E8h is only for the 3-pin serial mode; it was taken to do nothing, since RS marks the data");
        return;
    }
    chip_expect_data(io, call->parameter[0] + 1U);
}

/* p36. SHL is kept, although p53 has it cleared. */
static void software_reset(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    pages_home(chip);
    r->lcd.pages.start_line = 0;
    r->lcd.ratio = 0;
    r->lcd.volume = VOLUME_MIDDLE;
    r->frc_pwm = 0;
    for (size_t level = 0; level < LEVELS; level++) {
        memset(r->palette[level], level < LEVELS / 2 ? 0 : WIDEST_PULSE, FRAMES);
    }
}

/* LM12896DFW section 4.4 */
static const Command commands[] = {
    {0xFE, 0xA2, 0, COMMAND_ADDRESSES, "ICON Control Register", "{c&01:disabled|enabled}", set_icons},
    {0xF0, 0xB0, 0, COMMAND_ADDRESSES | SETS(PAGE), "Set Page Address", "{c&0F}", pages_set_page},
    {0xF8, 0x10, 0, COMMAND_ADDRESSES | SETS(COLUMN_HIGH), "Set Column Address MSB", "{c&07}", set_column_high},
    {0xF0, 0x00, 0, COMMAND_ADDRESSES | SETS(COLUMN_LOW), "Set Column Address LSB", "{c&0F}", set_column_low},
    {0xFF, 0xE0, 0, COMMAND_ADDRESSES, "Set Modify-read", NULL, pages_begin_modify},
    {0xFF, 0xEE, 0, COMMAND_ADDRESSES, "Reset Modify-read", NULL, pages_end_modify},
    {0xFE, 0xAE, 0, SETS(ON), "Display ON/OFF", "{c&01:off|on}", set_display},
    {0xFC, 0x40, 1, SETS(START_LINE), "Set Initial Display Line", "{0&7F}", set_start_line},
    {0xFC, 0x44, 1, SETS(COM0), "Set Initial COM0", "{0&7F}", set_com0},
    {0xFC, 0x48, 1, SETS(DUTY), "Set Partial Display Duty Ratio", "1/{0}", set_duty},
    {0xFC, 0x4C, 1, COMMAND_TUNES, "Set N-line Inversion", "{0&1F}", set_n_line},
    {0xFF, 0xE4, 0, 0, "Release N-line Inversion", NULL, release_n_line},
    {0xFE, 0xA6, 0, SETS(INVERSE), "Reverse Display ON/OFF", "{c&01:normal|reverse}", pages_set_inverse},
    {0xFE, 0xA4, 0, SETS(ALL_ON), "Entire Display ON/OFF", "{c&01:normal|all on}", pages_set_all_on},
    {0xF8, 0x28, 0, SETS(SUPPLY), "Power Control", LCD_POWER_FIELDS, set_power},
    {0xFC, 0x64, 0, SETS(STEP_UP), "Select DC-DC Step-up", "{c&03:3|4|5|6} times", set_step_up},
    {0xF8, 0x20, 0, SETS(RATIO), "Select Regulator Resistor", "{c&07:2.3|3.0|3.7|4.4|5.1|5.8|6.5|7.2}", lcd_set_ratio},
    {0xFF, 0x81, 1, SETS(VOLUME), "Set Electronic Volume", "{0&3F}", lcd_set_volume},
    {0xF8, 0x50, 0, SETS(BIAS), "Select LCD Bias", "1/{c&07:5|6|7|8|9|10|11|12}", set_bias},
    {0xF0, 0xC0, 0, SETS(COM_DIRECTION), "SHL Select", "{c&08:normal|reverse}", pages_set_com_direction},
    {0xFE, 0xA0, 0, SETS(MIRROR), "ADC Select", "{c&01:normal|reverse}", pages_set_mirror},
    {0xFF, 0xAB, 0, SETS(OSCILLATOR), "Oscillator On Start", NULL, start_oscillator},
    {0xFE, 0xA8, 0, SETS(SLEEP), "Set Power Save Mode", "{c&01:normal|sleep}", set_power_save},
    {0xFF, 0xE1, 0, SETS(SLEEP), "Release Power Save Mode", NULL, set_power_save},
    {0xFF, 0xE2, 0,
     COMMAND_STARTS | COMMAND_ADDRESSES | SETS(POINTER | START_LINE | RATIO | VOLUME | PWM_MODE | PALETTE), "Reset",
     NULL, software_reset},
    {0xFF, 0xE8, 1, 0, "Set Display Data Length", "{0} + 1 bytes", set_data_length},
    {0xFF, 0xE3, 0, 0, "NOP", NULL, NULL},
    {0xF0, 0xF0, 0, 0, "Test Instruction", NULL, pages_refuse_test},
    {0xF8, 0x90, 0, SETS(PWM_MODE), "Set FRC and PWM Mode", "{c&04:4|3} FRC, {c&03:9|9|12|15} PWM", set_frc_pwm},
    {0xF8, 0x88, 1, SETS(PALETTE), "Set Gray Mode",
     "{c&06:white|light gray|dark gray|black}, frames {c&01:1 and 2|3 and 4}: {0&0F}, {0&F0}", set_palette},
};

static const Advice advice[] = {
    {FINDING_NO_DRIVE_VOLTAGE, "Reset stops the oscillator, the booster, the regulator and the follower.",
     "Send ABh, and then 2Ch, 2Eh and 2Fh with about 1 ms after each."},
    {FINDING_MISSING_WAIT, "Each of the booster, regulator and follower takes about 1 ms to come fully on.",
     "Wait 1 ms after each of 2Ch, 2Eh and 2Fh."},
};

static const Register registers[] = {
    PAGE_REGISTER("Display", on, "off|on"),
    PAGE_REGISTER("Page", page, NULL),
    PAGE_REGISTER("Column byte", column, NULL),
    PAGE_REGISTER("Start line", start_line, NULL),
    {"COM0", offsetof(Registers, com0), NULL},
    {"Duty", offsetof(Registers, duty), NULL},
    PAGE_REGISTER("ADC", mirrored, "normal|reverse"),
    PAGE_REGISTER("SHL", com_reversed, "normal|reverse"),
    LCD_REGISTER("Power control", power, NULL),
    LCD_REGISTER("Step-up", boost, "3x|4x|5x|6x"),
    LCD_REGISTER("Regulator", ratio, "2.3|3.0|3.7|4.4|5.1|5.8|6.5|7.2"),
    LCD_REGISTER("Volume", volume, NULL),
    LCD_REGISTER("Bias", bias, "1/5|1/6|1/7|1/8|1/9|1/10|1/11|1/12"),
    {"FRC/PWM", offsetof(Registers, frc_pwm), "4/9|4/9|4/12|4/15|3/9|3/9|3/12|3/15"},
    {"Oscillator", offsetof(Registers, oscillator), "off|on"},
    {"Power save", offsetof(Registers, asleep), "off|on"},
    {"Icons", offsetof(Registers, icons), "off|on"},
    {"N-line", offsetof(Registers, n_line), NULL},
};

/* p36 */
static void reset(void *chip, ChipIo *io) {
    Registers *r = chip;
    *r = (Registers){.duty = SIDE, .lcd.bias = BIAS_TWELFTH};
    software_reset(chip, io, NULL);
}

/* LM12896DFW section 4.5.1; p58 */
static void supply(void *chip, ChipIo *io, SupplyChange change) {
    const Registers *r = chip;
    if (change == VDD_FALLS && r->lcd.power && !r->asleep) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VDD fell while the LCD supply ran; sleep (A9h) comes first");
    }
}

static void frames(void *chip, uint64_t count) {
    Registers *r = chip;
    r->scanned_start_line = r->lcd.pages.start_line;
}

static uint32_t pwm_steps(const Registers *r) {
    static const uint32_t steps[] = {9, 9, 12, 15};
    return steps[r->frc_pwm & PWM_CODE];
}

static uint32_t frames_in_cycle(const Registers *r) {
    return r->frc_pwm & THREE_FRAMES ? FRAMES - 1 : FRAMES;
}

/* A width above the number of steps is off (p22, p23). */
static void tones(const void *chip, Tones *out) {
    const Registers *r = chip;
    const uint32_t steps = pwm_steps(r);
    out->frames = frames_in_cycle(r);
    for (uint32_t frame = 0; frame < out->frames; frame++) {
        for (uint32_t level = 0; level < LEVELS; level++) {
            const uint32_t width = r->palette[level][frame];
            out->share[frame][level] = width <= steps ? (float)width / (float)steps : 0;
        }
    }
}

static bool grays_alternate(const Registers *r) {
    for (size_t level = 0; level < LEVELS; level++) {
        for (size_t frame = 1; frame < frames_in_cycle(r); frame++) {
            if (r->palette[level][frame] != r->palette[level][0]) {
                return true;
            }
        }
    }
    return false;
}

/* Sleep stops the oscillator and the supply (p52). */
static Drive drive(const void *chip, const ChipIo *io) {
    const Registers *r = chip;
    const uint32_t lines = r->duty + r->icons;
    const bool running = r->oscillator && !r->asleep;
    return (Drive){.frame_period = running ? chip_clocks(io, CLOCKS_PER_PWM_STEP * pwm_steps(r) * lines) : 0,
                   .lines = lines,
                   .bias = LEAST_BIAS + r->lcd.bias,
                   .volts = lcd_volts(&r->lcd, io, LEAST_BOOST + r->lcd.boost),
                   .on = r->lcd.pages.on && !r->asleep,
                   .powered = running && r->lcd.power == POWER_ALL,
                   .animated = grays_alternate(r),
                   .shifted = r->lcd.pages.start_line != 0};
}

/* The even byte of a column holds the high bit of the level (p19). */
static void scan_grays(const PageRegisters *r, Ram ram, uint32_t row, Line *line) {
    const uint32_t bit = row % PAGE_HEIGHT;
    for (uint32_t segment = 0; segment < SIDE; segment++) {
        const uint32_t address = row / PAGE_HEIGHT * PAGE_BYTES + BYTES_PER_COLUMN * segment;
        const uint32_t high = line_fetch(line, ram, address) >> bit & 1;
        const uint32_t low = line_fetch(line, ram, address + 1) >> bit & 1;
        line->cell[segment] = address;
        line->level[segment] = (uint8_t)(high << 1 | low);
    }
    scan_override(line, SIDE, LEVELS - 1, r->all_on, r->inverse); /* p44, p48 */
}

/* The icons' line comes last, on a common of its own, and does not scroll (p18). */
static uint32_t scan(const void *chip, const ChipIo *io, uint32_t step, Line *line) {
    const Registers *r = chip;
    const PageRegisters *pages = chip;
    const bool shows = pages->on && !r->asleep;
    if (step >= r->duty) {
        scan_grays(pages, io->ram, SIDE, line);
        return shows && r->icons ? SIDE : NO_COMMON;
    }
    const uint32_t start_line = line->instant ? pages->start_line : r->scanned_start_line;
    scan_grays(pages, io->ram, (start_line + step) % SIDE, line);
    if (!shows) {
        return NO_COMMON;
    }
    const uint32_t common = (r->com0 + step) % SIDE; /* p45 */
    return pages->com_reversed ? SIDE - 1 - common : common;
}

/* The palette and the PWM mode are set in either order, so only what they come to is judged. */
static void audit_palette(const Registers *r, Time now, Findings *findings) {
    static const char *const names[LEVELS] = {"white", "light gray", "dark gray", "black"};
    for (uint32_t level = 0; level < LEVELS; level++) {
        for (uint32_t frame = 0; frame < frames_in_cycle(r); frame++) {
            if (r->palette[level][frame] > pwm_steps(r)) {
                findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, now,
                             "%s has a pulse width of %u in frame %u, above the %u steps of the PWM mode (90h to 97h), "
                             "and so is off",
                             names[level], r->palette[level][frame], frame + 1, pwm_steps(r));
                return;
            }
        }
    }
}

static void audit(const void *chip, const ChipIo *io, uint32_t glass_width, Findings *findings) {
    const Registers *r = chip;
    if (!r->lcd.pages.on) {
        return;
    }
    if (pages_is_sure(chip, io, PWM_MODE | PALETTE)) {
        audit_palette(r, io->now, findings);
    }
    if (r->com0 + r->duty > SIDE && pages_is_sure(chip, io, COM0 | DUTY)) {
        findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, io->now,
                     "a duty of %u from COM%u runs past COM127; that it goes on from COM0 is a guess", r->duty,
                     r->com0);
    }
}

static const PageLcd nt7506 = {
    /* ADC mirrors the columns as they are accessed, and keeps the order of a column's two bytes (p19, p20).
     * After the last column, p19 has the counter lock and p40 has it wrap. */
    .ram = {.columns = PAGE_BYTES,
            .pages = ICON_PAGE + 1,
            .gray = true,
            .icon_page = true,
            .access_mirror = PAGE_BYTES - BYTES_PER_COLUMN,
            .end = END_WRAPS},
    .regulator = {.least_ratio = 2.3, .ratio_step = 0.7, .volume_span = 210, .reference_volts = 2.1}, /* p31 */
    .status = {.busy = 0x80, .resetting = 0x20, .on = 0x40, .always = 0x02}, /* p41; the IDs are Samsung's */
    .reset_time = 1400 * NANOSECOND,                                         /* LM12896DFW section 3.3 */
};

static uint32_t hear_status(const void *chip, uint8_t status) {
    return lcd_hear_status(&nt7506.status, status);
}

const ChipType nt7506_chip = {
    .name = "NT7506",
    .variant = &nt7506,
    CHIP_STATE(Nt7506),
    CHIP_TABLES(commands, registers),
    CHIP_FACTS(facts),
    CHIP_ADVICE(advice),
    .straps = {"PS1"},
    .resting_straps = STRAP_4_PIN,
    .parameter_style = PARAMETERS_AS_COMMANDS,
    .dummy_reads = true,
    .needs_reset = true, /* p36 */
    .ram_stride = PAGE_BYTES,
    .ram_layout = RAM_GRAY_PAGES,
    .segments = SIDE,
    .commons = SIDE + 1,
    .colours = 1,
    .levels = LEVELS,
    .power_on = reset,
    .reset = reset,
    .released = lcd_released,
    .join = pages_join,
    .write = pages_write,
    .read = pages_read,
    .status = lcd_status,
    .hear_status = hear_status,
    .supply = supply,
    .frames = frames,
    .drive = drive,
    .tones = tones,
    .scan = scan,
    .audit = audit,
    .areas = pages_areas,
};
