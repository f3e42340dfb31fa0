/* Sitronix ST7735: colour TFT of up to 132 x 162 dots on a serial bus. See docs/chips/st7735.md; pages are those of the
 * datasheet v1.2. Pins: CSX, D/CX, RESX, SCL, SDA and the GM straps. Not emulated: the parallel buses, the tearing
 * output, and the effect of the power and gamma-correction registers. */
#include "controllers/mipi_tables.h"

enum { WIDTH = 132, HEIGHT = 162, RAM_SIZE = WIDTH * HEIGHT * MIPI_COLOURS };
enum { FRMCTR1 = 0xB1, FRMCTR2 = 0xB2, FRMCTR3 = 0xB3, WRID2 = 0xD1, WRID3 = 0xD2 };
enum { GM_132_162, GM_132_132, GM_UNUSED, GM_128_160, GM_BITS = 3 };
enum { LINE_CLOCKS = 20, RTN_BITS = 0x0F, PORCH_BITS = 0x3F, ID2_FIXED_BIT = 0x80 };

typedef struct {
    Mipi mipi;
    uint8_t cells[RAM_SIZE], known[RAM_SIZE];
} St7735;

/* The parameter counts differ between the ST7735, the ST7735R and the ST7735S, and drivers mix them. */
enum { PANEL = COMMAND_ANY_LENGTH | COMMAND_EACH };

static const Command commands[] = {
    {0xFF, 0x2E, 0, MIPI_LONG_REPLY | SETS(MIPI_POINTER), "RAMRD (Memory Read)", NULL, mipi_begin_read},
    /* p118-121. */
    {0xFF, FRMCTR1, 3, PANEL, "FRMCTR1 (Frame Rate, Normal Mode)", "RTNA {0}, FPA {1}, BPA {2}", mipi_keep},
    {0xFF, FRMCTR2, 3, PANEL, "FRMCTR2 (Frame Rate, Idle Mode)", "RTNB {0}, FPB {1}, BPB {2}", mipi_keep},
    {0xFF, FRMCTR3, 6, PANEL, "FRMCTR3 (Frame Rate, Partial Mode)", "RTNC {0}, FPC {1}, BPC {2}", mipi_keep},
    {0xFF, 0xB4, 1, PANEL, "INVCTR (Display Inversion Control)", NULL, NULL},
    {0xFF, 0xB6, 2, PANEL, "DISSET5 (Display Function Set 5)", NULL, NULL},
    {0xFC, 0xC0, 3, PANEL, "PWCTR (Power Control)", "{c&03:1|2|3|4}", NULL},
    {0xFF, 0xC4, 2, PANEL, "PWCTR5 (Power Control 5)", NULL, NULL},
    {0xFF, 0xC5, 2, PANEL, "VMCTR1 (VCOM Control 1)", NULL, NULL},
    {0xFF, 0xC7, 1, PANEL, "VMOFCTR (VCOM Offset Control)", NULL, NULL},
    {0xFF, WRID2, 1, PANEL, "WRID2 (Write ID2)", "{0&7F:x}", mipi_keep},
    {0xFF, WRID3, 1, PANEL, "WRID3 (Write ID3)", "{0:x}", mipi_keep},
    {0xFF, 0xD9, 1, PANEL, "NVFCTR1 (EEPROM Control Status)", NULL, NULL},
    {0xFE, 0xDE, 3, PANEL, "NVFCTR2/3 (EEPROM Command)", "{c&01:read|write}", NULL},
    {0xFE, 0xE0, 16, PANEL, "GMCTR1 (Gamma Correction)", "{c&01:positive|negative}", NULL},
    {0xFF, 0xF0, 1, PANEL, "EXTCTRL (Extension Command Control)", NULL, NULL},
    {0xFF, 0xFC, 2, PANEL, "PWCTR6 (Power Control 6)", NULL, NULL},
    {0xFF, 0xFF, 3, PANEL, "VCOM4L (VCOM 4 Level Control)", NULL, NULL},
};

static const Register registers[] = {MIPI_REGISTERS};

static const MipiWait waits[] = {
    {SINCE_RESET, MIPI_SLPOUT, 120 * MILLISECOND},          /* p71 */
    {SINCE_SWRESET_ASLEEP, ANY_COMMAND, 120 * MILLISECOND}, /* p80 */
    {SINCE_SWRESET_AWAKE, ANY_COMMAND, 120 * MILLISECOND},  /* p80 */
    {SINCE_FALLING_ASLEEP, ANY_COMMAND, 120 * MILLISECOND}, /* p90 */
    {SINCE_WAKING, ANY_COMMAND, 120 * MILLISECOND},         /* p91 */
    {SINCE_SLPOUT_AWAKE, ANY_COMMAND, 120 * MILLISECOND},   /* p91 */
    {SINCE_RESET, ANY_COMMAND, 5 * MILLISECOND},            /* p71 */
};

/* RTN and the porches (p122-124). With two lines fewer, each porch has one more. */
static const MipiSettings defaults_162 = {{
    [FRMCTR1] = {0x02, 0x2C, 0x2D},
    [FRMCTR2] = {0x02, 0x2C, 0x2D},
    [FRMCTR3] = {0x02, 0x2C, 0x2D},
}};
static const MipiSettings defaults_160 = {{
    [FRMCTR1] = {0x02, 0x2D, 0x2E},
    [FRMCTR2] = {0x02, 0x2D, 0x2E},
    [FRMCTR3] = {0x02, 0x2D, 0x2E},
}};

static const MipiSettings *defaults(const ChipIo *io) {
    return (io->straps & GM_BITS) == GM_128_160 ? &defaults_160 : &defaults_162;
}

static void derive(const Mipi *mipi, const ChipIo *io, MipiPanel *panel) {
    /* p58. The square one belongs to later parts. */
    static const struct {
        uint32_t width, height;
    } sizes[] = {
        [GM_132_162] = {WIDTH, HEIGHT},
        [GM_132_132] = {WIDTH, WIDTH},
        [GM_UNUSED] = {WIDTH, HEIGHT},
        [GM_128_160] = {128, 160},
    };
    panel->width = sizes[io->straps & GM_BITS].width;
    panel->height = sizes[io->straps & GM_BITS].height;
    panel->lines = panel->height;

    const uint8_t *rate = mipi->settings.of[FRMCTR1 + mipi_mode(mipi)];
    const uint32_t porches = (uint32_t)(rate[1] & PORCH_BITS) + (rate[2] & PORCH_BITS);
    panel->frame_clocks = (LINE_CLOCKS + (rate[0] & RTN_BITS)) * (panel->lines + porches); /* p122 */

    const uint32_t id2 = ID2_FIXED_BIT | mipi->settings.of[WRID2][0]; /* p116 */
    panel->id = id2 << 8 | mipi->settings.of[WRID3][0];
}

static const MipiModel model = {
    .row_bytes = WIDTH * MIPI_COLOURS,
    .colour_formats = 1 << COLOUR_12 | 1 << COLOUR_16 | 1 << COLOUR_18, /* p114 */
    .gamma_curves = 0x0F,                                               /* p96 */
    .tells_image_mode = true,
    .waits = waits,
    .wait_count = COUNT_OF(waits),
    .defaults = defaults,
    .derive = derive,
};

const ChipType st7735_chip = {
    .name = "ST7735",
    CHIP_STATE(St7735),
    CHIP_TABLES(commands, registers),
    MIPI_CHIP(model, WIDTH, HEIGHT),
    .family_command_count = MIPI_EARLY_COMMANDS,
    .straps = {"GM0", "GM1"},
};
