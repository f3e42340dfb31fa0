/* Sitronix ST7789VW: colour TFT of 240 x 320 dots. See docs/chips/st7789.md; pages are those of the datasheet v1.0.
 * Pins: CSX, DCX, RESX, and SCL and SDA or WRX, RDX and DB0-7. Not emulated: the wider buses, the RGB interface, the
 * tearing and backlight outputs, and the effect of the power and gamma-correction registers. */
#include "controllers/mipi_tables.h"

enum { WIDTH = 240, HEIGHT = 320, RAM_SIZE = WIDTH * HEIGHT * MIPI_COLOURS };
enum { RAMCTRL = 0xB0, PORCTRL = 0xB2, FRCTRL1 = 0xB3, LCMCTRL = 0xC0, IDSET = 0xC1, FRCTRL2 = 0xC6, GATECTRL = 0xE4 };

enum { RAMCTRL_RM_DM = 0x13, RAMCTRL_EPF_SHIFT = 4, RAMCTRL_ENDIAN = 0x08 };                         /* p258 */
enum { PORCH_BITS = 0x7F, PORCTRL_PSEN = 0x01, SHORT_PORCH_LINES = 4 };                              /* p263, p265 */
enum { FRCTRL1_FRSEN = 0x10, FRCTRL1_DIV = 0x03, RTN_BITS = 0x1F };                                  /* p264 */
enum { XMY = 0x40, XBGR = 0x20, XINV = 0x10, XMX = 0x08, XMV = 0x02, XGS = 0x01, LCM_RESET = 0x2C }; /* p276 */
enum { LINE_CLOCKS = 250, CLOCKS_PER_RTN = 16 };                                                     /* p285 */
enum { GATE_BITS = 0x3F, GATE_GROUP = 8, GATE_TMG = 0x10, GATE_SM = 0x04, GATE_GS = 0x01 };          /* p303 */

typedef struct {
    Mipi mipi;
    uint8_t cells[RAM_SIZE], known[RAM_SIZE];
} St7789;

static const Command commands[] = {
    {0xFF, 0x68, 1, MIPI_REPLY, "RDABCSDR (Read Automatic Brightness Self-Diagnostic Result)", NULL, mipi_reply_mode},
    /* p253-257. */
    {0xFF, RAMCTRL, 2, MIPI_TUNING, "RAMCTRL (RAM Control)",
     "RM {0&10}, DM {0&03}, EPF {1&30}, {1&08:high|low} byte first", mipi_keep},
    {0xFF, 0xB1, 3, MIPI_TUNING, "RGBCTRL (RGB Interface Control)", NULL, NULL},
    {0xFF, PORCTRL, 5, MIPI_TUNING, "PORCTRL (Porch Setting)", "BPA {0&7F}, FPA {1&7F}, PSEN {2&01}", mipi_keep},
    {0xFF, FRCTRL1, 3, MIPI_TUNING, "FRCTRL1 (Frame Rate, Partial and Idle Modes)",
     "FRSEN {0&10}, divide by {0&03:1|2|4|8}, RTNB {1&1F}, RTNC {2&1F}", mipi_keep},
    {0xFF, 0xB5, 1, MIPI_TUNING, "PARCTRL (Partial Control)", "NDL {0&80}", NULL},
    {0xFF, 0xB7, 1, MIPI_TUNING, "GCTRL (Gate Control)", "VGHS {0&70}, VGLS {0&07}", NULL},
    {0xFF, 0xB8, 4, MIPI_TUNING, "GTADJ (Gate On Timing Adjustment)", NULL, NULL},
    {0xFF, 0xBA, 1, MIPI_TUNING, "DGMEN (Digital Gamma Enable)", "{0&04:off|on}", NULL},
    {0xFF, 0xBB, 1, MIPI_TUNING, "VCOMS (VCOM Setting)", "{0&3F:x}", NULL},
    {0xFF, 0xBC, 1, MIPI_TUNING, "POWSAVE (Power Saving Mode)", NULL, NULL},
    {0xFF, 0xBD, 1, MIPI_TUNING, "DLPOFFSAVE (Display Off Power Save)", NULL, NULL},
    {0xFF, LCMCTRL, 1, 0, "LCMCTRL (LCM Control)",
     "XMY {0&40}, XBGR {0&20}, XINV {0&10}, XMX {0&08}, XMV {0&02}, XGS {0&01}", mipi_keep},
    {0xFF, IDSET, 3, MIPI_TUNING, "IDSET (ID Code Setting)", "{0:x} {1:x} {2:x}", mipi_keep},
    {0xFF, 0xC2, 2, MIPI_TUNING, "VDVVRHEN (VDV and VRH Command Enable)", "{0&01:off|on}", NULL},
    {0xFF, 0xC3, 1, MIPI_TUNING, "VRHS (VRH Set)", "{0&3F:x}", NULL},
    {0xFF, 0xC4, 1, MIPI_TUNING, "VDVS (VDV Set)", "{0&3F:x}", NULL},
    {0xFF, 0xC5, 1, MIPI_TUNING, "VCMOFSET (VCOM Offset Set)", "{0&3F:x}", NULL},
    {0xFF, FRCTRL2, 1, MIPI_TUNING, "FRCTRL2 (Frame Rate, Normal Mode)", "RTNA {0&1F}", mipi_keep},
    {0xFF, 0xC7, 1, MIPI_TUNING, "CABCCTRL (CABC Control)", NULL, NULL},
    {0xFD, 0xC8, 1, MIPI_TUNING, "REGSEL (Register Value Selection)", "{c&02:1|2}", NULL},
    {0xFF, 0xCC, 1, MIPI_TUNING, "PWMFRSEL (PWM Frequency Selection)", NULL, NULL},
    {0xFF, 0xD0, 2, MIPI_TUNING, "PWCTRL1 (Power Control 1)", NULL, NULL},
    {0xFF, 0xD2, 1, MIPI_TUNING, "VAPVANEN (Enable VAP/VAN Signal Output)", NULL, NULL},
    {0xFF, 0xDF, 4, MIPI_TUNING, "CMD2EN (Command 2 Enable)", "{3&01:off|on}", NULL},
    {0xFE, 0xE0, 14, MIPI_TUNING, "VGAMCTRL (Voltage Gamma Control)", "{c&01:positive|negative}", NULL},
    {0xFE, 0xE2, 64, MIPI_TUNING, "DGMLUT (Digital Gamma Look-up Table)", "{c&01:red|blue}", NULL},
    {0xFF, GATECTRL, 3, MIPI_TUNING, "GATECTRL (Gate Control)",
     "NL {0&3F}, SCN {1&3F}, TMG {2&10}, SM {2&04}, GS {2&01}", mipi_keep},
    {0xFF, 0xE7, 1, MIPI_TUNING, "SPI2EN (SPI2 Enable)", "two data lanes {0&10:off|on}", NULL},
    {0xFF, 0xE8, 1, MIPI_TUNING, "PWCTRL2 (Power Control 2)", NULL, NULL},
    {0xFF, 0xE9, 3, MIPI_TUNING, "EQCTRL (Equalize Time Control)", NULL, NULL},
    {0xFF, 0xEC, 1, MIPI_TUNING, "PROMCTRL (Program Mode Control)", NULL, NULL},
    {0xFF, 0xFA, 4, MIPI_TUNING, "PROMEN (Program Mode Enable)", NULL, NULL},
    {0xFF, 0xFC, 2, MIPI_TUNING, "NVMSET (NVM Setting)", NULL, NULL},
    {0xFF, 0xFE, 2, MIPI_TUNING, "PROMACT (Program Action)", NULL, NULL},
};

static const Register registers[] = {
    MIPI_REGISTERS,
    MIPI_LATER_REGISTERS,
    {"MADCTL XOR", offsetof(Mipi, panel.madctl_flips), "x"},
};

static const MipiWait waits[] = {
    {SINCE_RESET, MIPI_SLPOUT, 120 * MILLISECOND},          /* p49 */
    {SINCE_SWRESET_ASLEEP, MIPI_SLPOUT, 120 * MILLISECOND}, /* p163 */
    {SINCE_WAKING, MIPI_SLPIN, 120 * MILLISECOND},          /* p184 */
    {SINCE_RESET, ANY_COMMAND, 5 * MILLISECOND},            /* p49 */
    {SINCE_SWRESET_ASLEEP, ANY_COMMAND, 5 * MILLISECOND},   /* p163 */
    {SINCE_SWRESET_AWAKE, ANY_COMMAND, 5 * MILLISECOND},    /* p163 */
    {SINCE_FALLING_ASLEEP, ANY_COMMAND, 5 * MILLISECOND},   /* p182 */
    {SINCE_WAKING, ANY_COMMAND, 5 * MILLISECOND},           /* p184 */
};

static const MipiSettings *defaults(const ChipIo *io) {
    static const MipiSettings settings = {{
        [RAMCTRL] = {0x00, 0xF0},                   /* p260 */
        [PORCTRL] = {0x0C, 0x0C, 0x00, 0x33, 0x33}, /* p263 */
        [FRCTRL1] = {0x00, 0x0F, 0x0F},             /* p265 */
        [LCMCTRL] = {LCM_RESET},                    /* p276 */
        [IDSET] = {0x85, 0x85, 0x52},               /* p277 */
        [FRCTRL2] = {0x0F},                         /* p286 */
        [GATECTRL] = {0x27, 0x00, 0x10},            /* p304 */
    }};
    return &settings;
}

/* Idle and partial mode have porches and rates of their own only when PSEN and FRSEN say so (p263-265, p285). */
static uint32_t frame_clocks(const Mipi *mipi, uint32_t lines) {
    const uint8_t *porch = mipi->settings.of[PORCTRL];
    const uint8_t *rates = mipi->settings.of[FRCTRL1];
    const MipiMode mode = mipi_mode(mipi);
    uint32_t porches = (uint32_t)(porch[0] & PORCH_BITS) + (porch[1] & PORCH_BITS);
    uint32_t rtn = mipi->settings.of[FRCTRL2][0];
    uint32_t halvings = 0;
    if (mode != MODE_NORMAL && porch[2] & PORCTRL_PSEN) {
        const uint32_t both = porch[2 + mode];
        porches = SHORT_PORCH_LINES * ((both >> 4) + (both & 0x0F));
    }
    if (mode != MODE_NORMAL && rates[0] & FRCTRL1_FRSEN) {
        rtn = rates[mode];
        halvings = rates[0] & FRCTRL1_DIV;
    }
    return (lines + porches) * (LINE_CLOCKS + CLOCKS_PER_RTN * (rtn & RTN_BITS)) << halvings;
}

static void derive_gates(const uint8_t *gates, MipiPanel *panel) {
    panel->lines = MIN(GATE_GROUP * ((gates[0] & GATE_BITS) + 1U), HEIGHT);
    panel->first_gate = GATE_GROUP * (uint32_t)(gates[1] & GATE_BITS) % HEIGHT;
    panel->odd_gates_first = (gates[2] & GATE_SM) != 0;
    panel->gates_reversed ^= gates[2] & GATE_GS;
    if (panel->gates_reversed && gates[2] & GATE_TMG) {
        panel->first_gate = (2 * HEIGHT - panel->first_gate - panel->lines) % HEIGHT; /* mirrored over all 320 */
    }
}

/* Glass is wired for the value that LCMCTRL has after reset, so only a departure from that shows. */
static void derive_flips(uint32_t lcmctrl, MipiPanel *panel) {
    static const struct {
        uint8_t lcmctrl, madctl;
    } flips[] = {{XMY, MADCTL_MY}, {XMX, MADCTL_MX}, {XMV, MADCTL_MV}, {XBGR, MADCTL_BGR}};
    const uint32_t changed = lcmctrl ^ LCM_RESET;
    for (size_t i = 0; i < COUNT_OF(flips); i++) {
        if (changed & flips[i].lcmctrl) {
            panel->madctl_flips |= flips[i].madctl;
        }
    }
    panel->inverts = (changed & XINV) != 0;
    panel->gates_reversed = changed & XGS;
}

static void derive(const Mipi *mipi, const ChipIo *io, MipiPanel *panel) {
    static const SixthBit by_epf[] = {SIXTH_ZERO, SIXTH_ONE, SIXTH_FROM_TOP, SIXTH_FROM_GREEN}; /* p259 */
    const uint8_t *ram = mipi->settings.of[RAMCTRL];
    const uint8_t *id = mipi->settings.of[IDSET];
    panel->width = WIDTH;
    panel->height = HEIGHT;
    derive_flips(mipi->settings.of[LCMCTRL][0], panel);
    derive_gates(mipi->settings.of[GATECTRL], panel);
    panel->frame_clocks = frame_clocks(mipi, panel->lines);
    panel->video_port = (ram[0] & RAMCTRL_RM_DM) != 0;
    panel->little_endian = (ram[1] & RAMCTRL_ENDIAN) != 0;
    panel->sixth_bit = by_epf[(ram[1] >> RAMCTRL_EPF_SHIFT) % COUNT_OF(by_epf)];
    panel->id = (uint32_t)(id[0] << 16 | id[1] << 8 | id[2]);
}

static const MipiModel model = {
    .row_bytes = WIDTH * MIPI_COLOURS,
    .colour_formats = 1 << COLOUR_12 | 1 << COLOUR_16 | 1 << COLOUR_18 | 1 << COLOUR_24, /* p224 */
    .gamma_curves = 0x0F,                                                                /* p192 */
    .tells_image_mode = true,
    .reads_after_a_byte = true,
    .certain_bits = 0xF0,
    .waits = waits,
    .wait_count = COUNT_OF(waits),
    .defaults = defaults,
    .derive = derive,
};

const ChipType st7789_chip = {
    .name = "ST7789",
    CHIP_STATE(St7789),
    CHIP_TABLES(commands, registers),
    MIPI_CHIP(model, WIDTH, HEIGHT),
    .family_command_count = MIPI_ALL_COMMANDS,
};
