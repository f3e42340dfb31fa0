#include "controllers/page_oled.h"

enum { DRIVE_CLOCKS = 50 };            /* of a line, after its two phases: SSD1306 p23, SH1106 p36 */
enum { CLOCKS_WITHOUT_PRECHARGE = 2 }; /* SH1107 p36 */
enum { LONGEST_PHASE = 15 };
enum { STATUS_BUSY = 0x80, STATUS_OFF = 0x40 };
enum { GLOW_AT_ZERO = 8 }; /* steps of contrast; assumed, since real panels are not dark at 0 */

#define VCC_AFTER_RESET (3 * MICROSECOND) /* SSD1306 p28; the SH1106 has it later still (p33) */

/* The chip's own pump starts only with the display. An outside VCC comes first (SSD1306 p28, SH1106 p33). */
void oled_set_display(void *chip, ChipIo *io, const Call *call) {
    const OledRegisters *r = chip;
    const bool was_on = r->pages.on;
    pages_set_display(chip, io, call);
    if (r->pages.on && !was_on) {
        chip_wake(io);
    }
    if (r->pages.on && !r->pump && io->vcc == RAIL_DOWN) {
        chip_report(io, FINDING_POWER_SEQUENCE, "AFh came before VCC was up");
    }
}

void oled_set_contrast(void *chip, ChipIo *io, const Call *call) {
    OledRegisters *r = chip;
    r->contrast = call->parameter[0];
}

void oled_set_mux(void *chip, ChipIo *io, const Call *call) {
    OledRegisters *r = chip;
    const PageOled *oled = io->variant;
    const uint32_t last_line = call->parameter[0] % oled->commons;
    if (chip_check_range(io, "the ratio", last_line, oled->least_mux - 1, oled->commons - 1)) {
        r->mux = last_line + 1;
    }
}

void oled_set_offset(void *chip, ChipIo *io, const Call *call) {
    OledRegisters *r = chip;
    const PageOled *oled = io->variant;
    r->offset = call->parameter[0] % oled->commons;
}

void oled_set_clock(void *chip, ChipIo *io, const Call *call) {
    OledRegisters *r = chip;
    r->clock = call->parameter[0];
}

void oled_set_phases(void *chip, ChipIo *io, const Call *call) {
    OledRegisters *r = chip;
    const PageOled *oled = io->variant;
    const uint32_t phases = call->parameter[0];
    if (chip_check_range(io, "phase 1", phases & 0x0F, oled->least_precharge, LONGEST_PHASE) &&
        chip_check_range(io, "phase 2", phases >> 4, 1, LONGEST_PHASE)) {
        r->phases = phases;
    }
}

void oled_reset(void *chip, ChipIo *io) {
    OledRegisters *r = chip;
    const PageOled *oled = io->variant;
    *r = oled->at_reset;
    r->mux = oled->commons;
    r->usual_mux = r->mux;
    r->usual_contrast = r->contrast;
}

void oled_released(void *chip, ChipIo *io, Time pulse) {
    const PageOled *oled = io->variant;
    chip_busy(io, oled->reset_time, oled->reset_time);
    if (chip_since_power(io) < oled->reset_after_power) {
        chip_report(io, FINDING_MISSING_WAIT, "reset ended %s after VDD rose; it must last until %s after",
                    duration_label(chip_since_power(io)).text, duration_label(oled->reset_after_power).text);
    }
}

static void check_power_on(ChipIo *io, SupplyChange change) {
    if (change == VDD_RISES && io->vcc == RAIL_UP) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VCC was up before VDD");
    } else if (change == VCC_RISES && (chip_awaits_reset(io) || chip_since_reset_began(io) < VCC_AFTER_RESET)) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VCC rose before reset had been low for 3 us");
    }
}

/* Off is AEh, VCC and then VDD (SSD1306 p28, SH1106 p34, SH1107 p45). */
void oled_supply(void *chip, ChipIo *io, SupplyChange change) {
    const PageRegisters *r = chip;
    const PageOled *oled = io->variant;
    if (oled->vcc_follows_reset) {
        check_power_on(io, change);
    }
    if (change == VDD_FALLS && io->vcc == RAIL_UP) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VDD fell while VCC was up");
    } else if (change == VDD_FALLS && r->on) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VDD fell while the display was on; AEh comes first");
    } else if (change == VCC_FALLS && r->on) {
        chip_report(io, FINDING_POWER_SEQUENCE, "VCC fell while the display was on; AEh comes first");
    }
}

uint8_t oled_status(const void *chip, const ChipIo *io) {
    const PageRegisters *r = chip;
    const PageOled *oled = io->variant;
    uint8_t status = oled->id;
    if (!r->on) {
        status |= STATUS_OFF;
    }
    if (oled->reset_time && (io->in_reset || chip_is_busy(io))) {
        status |= STATUS_BUSY;
    }
    return status;
}

uint32_t oled_hear_status(const void *chip, uint8_t status) {
    return (status & STATUS_BUSY ? SAYS_BUSY : 0U) | (status & STATUS_OFF ? SAYS_OFF : 0U);
}

static uint32_t clocks_per_line(const OledRegisters *r) {
    const uint32_t divider = (r->clock & 0x0F) + 1;
    const uint32_t first_phase = r->phases & 0x0F;
    const uint32_t second_phase = r->phases >> 4;
    return divider * ((first_phase ? first_phase : CLOCKS_WITHOUT_PRECHARGE) + second_phase + DRIVE_CLOCKS);
}

/* The module's clock is the oscillator's frequency as reset leaves it. */
static Time frame_period(const OledRegisters *r, const ChipIo *io) {
    const PageOled *oled = io->variant;
    if (oled->sleeps_when_off && !r->pages.on) {
        return 0;
    }
    const double usual = oled->oscillator[oled->at_reset.clock >> 4];
    return chip_clocks(io, clocks_per_line(r) * r->mux * usual / oled->oscillator[r->clock >> 4]);
}

Drive oled_drive(const void *chip, const ChipIo *io) {
    const OledRegisters *r = chip;
    return (Drive){.frame_period = frame_period(r, io),
                   .lines = r->mux,
                   .on = r->pages.on,
                   .powered = io->vcc == RAIL_UNSEEN ? r->pump : io->vcc == RAIL_UP,
                   .shifted = r->pages.start_line || r->offset};
}

/* Light is the segment current times a line's share of the frame, relative to the reset settings. */
void oled_tones(const void *chip, Tones *tones) {
    const OledRegisters *r = chip;
    const float current = (float)(r->contrast + GLOW_AT_ZERO) / (float)(r->usual_contrast + GLOW_AT_ZERO);
    tones->share[0][0] = 0;
    tones->share[0][1] = current * (float)r->usual_mux / (float)r->mux;
}

uint32_t oled_common(const OledRegisters *r, const ChipIo *io, uint32_t step) {
    const PageOled *oled = io->variant;
    if (!r->pages.on) {
        return NO_COMMON;
    }
    const bool alternate = r->com_pins & PINS_ALTERNATE;
    const uint32_t pad = oled_pad(step, oled->commons, r->mux, r->offset, r->pages.com_reversed, alternate);
    return r->com_pins & PINS_SWAPPED ? pad ^ oled->commons / 2 : pad;
}
