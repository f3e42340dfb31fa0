/* The MIPI-style TFT core: resets, waits, and the commands that set a mode. */
#include "controllers/mipi.h"

#include <assert.h>

/* ILI9341 p214-215; ST7735 p65. */
#define RESET_AFTER_POWER (10 * MICROSECOND)
#define RESET_BEFORE_POWER_OFF (120 * MILLISECOND)

enum { FIRST_GAMMA_CURVE = 0x01, GAMMA_BITS = 0x0F, MADCTL_BITS = 0xFC, DIAGNOSIS_BITS = 0xC0 };

MipiMode mipi_mode(const Mipi *mipi) {
    if (mipi->idle) {
        return MODE_IDLE;
    }
    return mipi->partial ? MODE_PARTIAL : MODE_NORMAL;
}

static void derive_panel(Mipi *mipi, const ChipIo *io) {
    mipi->panel = (MipiPanel){0};
    mipi_model(io)->derive(mipi, io, &mipi->panel);
}

/* What both resets do (ST7735 p68-69; ILI9341 p228). The window follows the MV that a software reset keeps. */
static void restore_defaults(Mipi *mipi, const ChipIo *io) {
    *mipi = (Mipi){
        .madctl = mipi->madctl,
        .colmod = mipi->colmod,
        .table = mipi->table,
        .gamma = FIRST_GAMMA_CURVE,
        .settings = *mipi_model(io)->defaults(io),
    };
    derive_panel(mipi, io);
    const MipiPanel *panel = &mipi->panel;
    const bool exchanged = mipi->madctl & MADCTL_MV;
    mipi->column.end = (exchanged ? panel->height : panel->width) - 1;
    mipi->row.end = (exchanged ? panel->width : panel->height) - 1;
    mipi->partial_end = panel->height - 1;
    mipi->scroll_height = panel->height;
}

void mipi_power_on(void *state, ChipIo *io) {
    Mipi *mipi = state;
    mipi->madctl = 0;
    mipi->colmod = COLOUR_18;
    mipi->table.loaded = false;
    restore_defaults(mipi, io);
}

/* The chip filters its reset pin, so reset acts when the pulse has proved long enough. */
void mipi_released(void *state, ChipIo *io, Time pulse) {
    if (pulse >= MIPI_SHORTEST_RESET) {
        mipi_power_on(state, io);
        chip_mark(io, SINCE_RESET);
    }
    if (chip_since_power(io) < RESET_AFTER_POWER) {
        chip_report(io, FINDING_POWER_SEQUENCE, "reset ended %s after VDD rose; it must last 10 us beyond that",
                    duration_label(chip_since_power(io)).text);
    }
}

/* The datasheets ask for this order, yet promise that a sudden loss of power does no harm (ST7735 p65). */
void mipi_supply(void *state, ChipIo *io, SupplyChange change) {
    const bool was_blanked = io->in_reset && chip_since_reset_began(io) >= RESET_BEFORE_POWER_OFF;
    if (change == VDD_FALLS && ((const Mipi *)state)->awake && !was_blanked) {
        chip_report_as(io, FINDING_POWER_SEQUENCE, SEVERITY_NOTE,
                       "VDD fell while the chip was awake; SLPIN, or 120 ms of reset, comes first");
    }
}

void mipi_software_reset(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    chip_mark(io, mipi->awake ? SINCE_SWRESET_AWAKE : SINCE_SWRESET_ASLEEP);
    restore_defaults(mipi, io);
}

static void check_waits(ChipIo *io, const Command *command) {
    static const char *const moments[] = {
        [SINCE_RESET] = "reset",          [SINCE_SWRESET_ASLEEP] = "SWRESET", [SINCE_SWRESET_AWAKE] = "SWRESET",
        [SINCE_FALLING_ASLEEP] = "SLPIN", [SINCE_WAKING] = "SLPOUT",          [SINCE_SLPOUT_AWAKE] = "SLPOUT",
    };
    const MipiModel *model = mipi_model(io);
    for (const MipiWait *wait = model->waits; wait < model->waits + model->wait_count; wait++) {
        const bool applies = wait->before == ANY_COMMAND || wait->before == command->value;
        const Time waited = chip_since_mark(io, wait->since);
        if (applies && waited < wait->least) {
            chip_report(io, FINDING_MISSING_WAIT, "%s came %s after %s; the datasheet asks for %s", command->name,
                        duration_label(waited).text, moments[wait->since], duration_label(wait->least).text);
            return;
        }
    }
}

bool mipi_admit(void *state, ChipIo *io, const Command *command) {
    check_waits(io, command);
    mipi_end_transfer(state, io, command);
    return true;
}

/* While asleep this has no effect, and needs no wait (p182; ST7735 p90). */
void mipi_sleep_in(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    if (mipi->awake) {
        chip_mark(io, SINCE_FALLING_ASLEEP);
    }
    mipi->awake = false;
}

/* A self-diagnosis that goes well inverts its two bits (ILI9341 p99). */
void mipi_sleep_out(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    chip_mark(io, mipi->awake ? SINCE_SLPOUT_AWAKE : SINCE_WAKING);
    mipi->awake = true;
    mipi->diagnosis ^= DIAGNOSIS_BITS;
}

void mipi_set_display(void *state, ChipIo *io, const Call *call) {
    ((Mipi *)state)->on = call->opcode & 1;
}

void mipi_set_inversion(void *state, ChipIo *io, const Call *call) {
    ((Mipi *)state)->inverted = call->opcode & 1;
}

void mipi_set_idle(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    mipi->idle = call->opcode & 1;
    derive_panel(mipi, io);
}

/* Both PTLON and NORON end scrolling (ILI9341 p123). */
void mipi_set_partial(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    mipi->partial = call->opcode == MIPI_PTLON;
    mipi->scrolling = false;
    derive_panel(mipi, io);
}

void mipi_set_partial_area(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    mipi->partial_start = mipi_word(call, 0);
    mipi->partial_end = mipi_word(call, 2);
}

void mipi_set_scroll_area(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    mipi->scroll_top = mipi_word(call, 0);
    mipi->scroll_height = mipi_word(call, 2);
    mipi->scroll_bottom = mipi_word(call, 4);
}

/* The three areas must fill the RAM (p208), and the start must lie in the middle one (p218). */
void mipi_set_scroll_start(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    mipi->scroll_start = mipi_word(call, 0);
    mipi->scrolling = true;
    const uint32_t end = mipi->scroll_top + mipi->scroll_height;
    if (end + mipi->scroll_bottom != mipi->panel.height) {
        chip_report(io, FINDING_UNDEFINED_USE, "scrolling began with areas of %u, %u and %u lines, which must total %u",
                    mipi->scroll_top, mipi->scroll_height, mipi->scroll_bottom, mipi->panel.height);
    } else if (mipi->scroll_start < mipi->scroll_top || mipi->scroll_start >= end) {
        chip_report(io, FINDING_UNDEFINED_USE, "VSCSAD's line %u is outside the %u scrolling lines from line %u on",
                    mipi->scroll_start, mipi->scroll_height, mipi->scroll_top);
    }
}

/* Any other value leaves the curve as it is (p192; ILI9341 p107). */
void mipi_set_gamma(void *state, ChipIo *io, const Call *call) {
    const uint32_t curve = call->parameter[0] & GAMMA_BITS;
    const uint32_t curves = mipi_model(io)->gamma_curves;
    if (bit_count(curve) != 1) {
        chip_report(io, FINDING_INVALID_PARAMETER, "26h (GAMSET): %02Xh is not 01h, 02h, 04h or 08h", curve);
    } else if (!(curve & curves)) {
        chip_report(io, FINDING_UNDEFINED_USE, "26h (GAMSET): this chip has no curve %02Xh, and keeps its own", curve);
    } else {
        ((Mipi *)state)->gamma = curve;
    }
}

void mipi_set_tearing(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    mipi->tearing = 0;
    if (call->count) {
        mipi->tearing = TEARING_ON | (call->parameter[0] & TEARING_BOTH_BLANKINGS);
    }
}

/* This turns the output on as TEON 00h does (p229). The line matters only to the pin. */
void mipi_set_tear_line(void *state, ChipIo *io, const Call *call) {
    ((Mipi *)state)->tearing = TEARING_ON;
}

void mipi_set_madctl(void *state, ChipIo *io, const Call *call) {
    ((Mipi *)state)->madctl = call->parameter[0] & MADCTL_BITS;
}

void mipi_set_colmod(void *state, ChipIo *io, const Call *call) {
    const uint32_t format = call->parameter[0] & COLOUR_FORMAT;
    if (mipi_model(io)->colour_formats >> format & 1) {
        ((Mipi *)state)->colmod = format;
    } else {
        chip_report(io, FINDING_INVALID_PARAMETER, "3Ah (COLMOD): this chip has no colour format %u", format);
    }
}

void mipi_keep(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    const uint32_t latest = call->count - 1;
    assert(latest < MIPI_KEPT_PARAMETERS);
    mipi->settings.of[call->opcode][latest] = call->parameter[latest];
    derive_panel(mipi, io);
}
