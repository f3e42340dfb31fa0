/* ILITEK ILI9341: colour TFT of 240 x 320 dots. See docs/chips/ili9341.md; pages are those of the datasheet v1.11.
 * Pins: CSX, D/CX, RESX, and SCL and SDA or WRX, RDX and D0-7. Not emulated: the wider buses, the RGB interface, the
 * tearing and backlight outputs, and the effect of the power and gamma-correction registers. */
#include "controllers/mipi_tables.h"

enum { WIDTH = 240, HEIGHT = 320, RAM_SIZE = WIDTH * HEIGHT * MIPI_COLOURS };
enum { FRMCTR1 = 0xB1, FRMCTR2 = 0xB2, FRMCTR3 = 0xB3, PRCTR = 0xB5, DISCTRL = 0xB6, ETMOD = 0xB7, IFCTL = 0xF6 };

enum { DIV_BITS = 0x03, RTN_BITS = 0x1F, FEWEST_LINE_CLOCKS = 16, PORCH_BITS = 0x7F }; /* p155, p162 */
enum { REV = 0x80, GS = 0x40, SS = 0x20, SM = 0x10, NL_BITS = 0x3F, GATE_GROUP = 8 };  /* p164-166 */
enum { GON_DTE = 0x06 };                                                               /* p168 */
enum { ID4 = 0x009341, ID4_MODEL_BITS = 0x00FFFF };                                    /* p187 */
enum { EOR_BITS = 0xE8, WEMODE = 0x01, EPF_SHIFT = 4, ENDIAN = 0x20, DM_RM = 0x0E };   /* p192 */

typedef struct {
    Mipi mipi;
    uint8_t cells[RAM_SIZE], known[RAM_SIZE];
} Ili9341;

static void reply_id4(void *state, ChipIo *io, const Call *call) {
    mipi_reply(state, io, 3, ID4, ID4_MODEL_BITS);
}

/* How often the module's maker has programmed each value is not known (p186). */
static void reply_nv_status(void *state, ChipIo *io, const Call *call) {
    mipi_reply(state, io, 2, 0, 0);
}

static void set_frame_rate(void *state, ChipIo *io, const Call *call) {
    mipi_keep(state, io, call);
    const uint32_t clocks = call->parameter[1] & RTN_BITS;
    if (call->count == 2 && clocks < FEWEST_LINE_CLOCKS) {
        chip_report(io, FINDING_UNDEFINED_USE, "%02Xh (FRMCTR): %u clocks a line is prohibited, and was taken as %u",
                    call->opcode, clocks, FEWEST_LINE_CLOCKS);
    }
}

static const Command commands[] = {
    {0xFF, 0x2D, TABLE_SIZE, 0, "RGBSET (Color Set)", NULL, mipi_load_colour_table},
    /* p85-87. */
    {0xFF, 0xB0, 1, MIPI_TUNING, "IFMODE (RGB Interface Signal Control)", NULL, NULL},
    {0xFF, FRMCTR1, 2, MIPI_TUNING, "FRMCTR1 (Frame Rate, Normal Mode)", "divide by {0&03:1|2|4|8}, RTNA {1&1F}",
     set_frame_rate},
    {0xFF, FRMCTR2, 2, MIPI_TUNING, "FRMCTR2 (Frame Rate, Idle Mode)", "divide by {0&03:1|2|4|8}, RTNB {1&1F}",
     set_frame_rate},
    {0xFF, FRMCTR3, 2, MIPI_TUNING, "FRMCTR3 (Frame Rate, Partial Mode)", "divide by {0&03:1|2|4|8}, RTNC {1&1F}",
     set_frame_rate},
    {0xFF, 0xB4, 1, MIPI_TUNING, "INVTR (Display Inversion Control)", NULL, NULL},
    {0xFF, PRCTR, 4, MIPI_TUNING, "PRCTR (Blanking Porch Control)", "VFP {0&7F}, VBP {1&7F}", mipi_keep},
    {0xFF, DISCTRL, 4, MIPI_TUNING, "DISCTRL (Display Function Control)",
     "REV {1&80}, GS {1&40}, SS {1&20}, SM {1&10}, NL {2&3F}", mipi_keep},
    {0xFF, ETMOD, 1, MIPI_TUNING, "ETMOD (Entry Mode Set)", "GON {0&04}, DTE {0&02}, GAS {0&01}", mipi_keep},
    {0xFC, 0xB8, 1, MIPI_TUNING, "Backlight Control", "{c&03:1|2|3|4}", NULL},
    {0xFF, 0xBC, 1, MIPI_TUNING, "Backlight Control 5", NULL, NULL},
    {0xFE, 0xBE, 1, MIPI_TUNING, "Backlight Control 7/8", "{c&01:7|8}", NULL},
    {0xFF, 0xC0, 1, MIPI_TUNING, "PWCTRL1 (Power Control 1)", "VRH {0&3F:x}", NULL},
    {0xFF, 0xC1, 1, MIPI_TUNING, "PWCTRL2 (Power Control 2)", "BT {0&07}", NULL},
    {0xFF, 0xC5, 2, MIPI_TUNING, "VMCTRL1 (VCOM Control 1)", "VMH {0&7F:x}, VML {1&7F:x}", NULL},
    {0xFF, 0xC7, 1, MIPI_TUNING, "VMCTRL2 (VCOM Control 2)", "VMF {0&7F:x}", NULL},
    {0xFF, 0xD0, 2, MIPI_TUNING, "NVMWR (NV Memory Write)", NULL, NULL},
    {0xFF, 0xD1, 3, MIPI_TUNING, "NVMPKEY (NV Memory Protection Key)", NULL, NULL},
    {0xFF, 0xD2, 2, MIPI_LONG_REPLY, "RDNVM (NV Memory Status Read)", NULL, reply_nv_status},
    {0xFF, 0xD3, 3, MIPI_LONG_REPLY, "RDID4 (Read ID4)", NULL, reply_id4},
    {0xFE, 0xE0, 15, MIPI_TUNING, "GAMCTRL (Gamma Correction)", "{c&01:positive|negative}", NULL},
    {0xFF, 0xE2, 16, MIPI_TUNING, "DGAMCTRL1 (Digital Gamma Control 1)", NULL, NULL},
    {0xFF, 0xE3, 64, MIPI_TUNING, "DGAMCTRL2 (Digital Gamma Control 2)", NULL, NULL},
    {0xFF, IFCTL, 3, MIPI_TUNING, "IFCTL (Interface Control)",
     "EOR {0&E8:x}, WEMODE {0&01}, EPF {1&30}, {2&20:high|low} byte first, DM {2&0C}, RM {2&02}", mipi_keep},
    /* p195-202. */
    {0xFF, 0xCB, 5, MIPI_TUNING, "Power Control A", NULL, NULL},
    {0xFF, 0xCF, 3, MIPI_TUNING, "Power Control B", NULL, NULL},
    {0xFE, 0xE8, 3, MIPI_TUNING, "Driver Timing Control A", "{c&01:internal|external} clock", NULL},
    {0xFF, 0xEA, 2, MIPI_TUNING, "Driver Timing Control B", NULL, NULL},
    {0xFF, 0xED, 4, MIPI_TUNING, "Power On Sequence Control", NULL, NULL},
    {0xFF, 0xF2, 1, MIPI_TUNING, "Enable 3G", "{0&01:off|on}", NULL},
    {0xFF, 0xF7, 1, MIPI_TUNING, "Pump Ratio Control", NULL, NULL},
};

static const Register registers[] = {
    MIPI_REGISTERS,
    MIPI_LATER_REGISTERS,
    {"SS", offsetof(Mipi, panel.sources_reversed), NULL},
    {"REV", offsetof(Mipi, panel.inverts), "1|0"},
    {"MADCTL XOR", offsetof(Mipi, panel.madctl_flips), "x"},
};

static const MipiWait waits[] = {
    {SINCE_RESET, MIPI_SLPOUT, 120 * MILLISECOND},          /* p230 */
    {SINCE_SWRESET_AWAKE, MIPI_SLPOUT, 120 * MILLISECOND},  /* p90 */
    {SINCE_WAKING, MIPI_SLPIN, 120 * MILLISECOND},          /* p100 */
    {SINCE_FALLING_ASLEEP, MIPI_SLPOUT, 120 * MILLISECOND}, /* p101 */
    {SINCE_RESET, ANY_COMMAND, 5 * MILLISECOND},            /* p230 */
    {SINCE_SWRESET_ASLEEP, ANY_COMMAND, 5 * MILLISECOND},   /* p90 */
    {SINCE_SWRESET_AWAKE, ANY_COMMAND, 5 * MILLISECOND},    /* p90 */
    {SINCE_FALLING_ASLEEP, ANY_COMMAND, 5 * MILLISECOND},   /* p100 */
    {SINCE_WAKING, ANY_COMMAND, 5 * MILLISECOND},           /* p101 */
};

/* p85-87. */
static const MipiSettings *defaults(const ChipIo *io) {
    static const MipiSettings settings = {{
        [FRMCTR1] = {0x00, 0x1B},
        [FRMCTR2] = {0x00, 0x1B},
        [FRMCTR3] = {0x00, 0x1B},
        [PRCTR] = {0x02, 0x02, 0x0A, 0x14},
        [DISCTRL] = {0x0A, 0x82, 0x27},
        [ETMOD] = {0x06},
        [IFCTL] = {0x01, 0x00, 0x00},
    }};
    return &settings;
}

/* p155. */
static uint32_t frame_clocks(const Mipi *mipi, uint32_t lines) {
    const uint8_t *rate = mipi->settings.of[FRMCTR1 + mipi_mode(mipi)];
    const uint8_t *porch = mipi->settings.of[PRCTR];
    const uint32_t line_clocks = MAX(rate[1] & RTN_BITS, FEWEST_LINE_CLOCKS);
    const uint32_t porches = (uint32_t)(porch[0] & PORCH_BITS) + (porch[1] & PORCH_BITS);
    return line_clocks * (lines + porches) << (rate[0] & DIV_BITS);
}

static void derive_display(const uint8_t *function, MipiPanel *panel) {
    panel->inverts = !(function[1] & REV);
    panel->gates_reversed = (function[1] & GS) != 0;
    panel->sources_reversed = (function[1] & SS) != 0;
    panel->odd_gates_first = (function[1] & SM) != 0;
    panel->lines = MIN(GATE_GROUP * ((function[2] & NL_BITS) + 1U), HEIGHT);
}

static void derive_interface(const uint8_t *interface, MipiPanel *panel) {
    /* p194. Its special cases for black, white and grays move a colour by one level, and are left out. */
    static const SixthBit by_epf[] = {SIXTH_FROM_TOP, SIXTH_ZERO, SIXTH_ONE, SIXTH_FROM_GREEN};
    panel->madctl_flips = interface[0] & EOR_BITS;
    panel->stops_at_window_end = !(interface[0] & WEMODE);
    panel->sixth_bit = by_epf[(interface[1] >> EPF_SHIFT) % COUNT_OF(by_epf)];
    panel->little_endian = (interface[2] & ENDIAN) != 0;
    panel->video_port = (interface[2] & DM_RM) != 0;
}

static void derive(const Mipi *mipi, const ChipIo *io, MipiPanel *panel) {
    panel->width = WIDTH;
    panel->height = HEIGHT;
    derive_display(mipi->settings.of[DISCTRL], panel);
    derive_interface(mipi->settings.of[IFCTL], panel);
    panel->gates_off = (mipi->settings.of[ETMOD][0] & GON_DTE) != GON_DTE;
    panel->frame_clocks = frame_clocks(mipi, panel->lines);
}

static const MipiModel model = {
    .row_bytes = WIDTH * MIPI_COLOURS,
    .colour_formats = 1 << COLOUR_16 | 1 << COLOUR_18, /* p134 */
    .gamma_curves = 0x01,                              /* p107 */
    .reads_in_any_format = true,                       /* p116 */
    .reads_after_a_byte = true,
    .certain_bits = 0xF8,
    .waits = waits,
    .wait_count = COUNT_OF(waits),
    .defaults = defaults,
    .derive = derive,
};

const ChipType ili9341_chip = {
    .name = "ILI9341",
    CHIP_STATE(Ili9341),
    CHIP_TABLES(commands, registers),
    MIPI_CHIP(model, WIDTH, HEIGHT),
    .family_command_count = MIPI_ALL_COMMANDS,
};
