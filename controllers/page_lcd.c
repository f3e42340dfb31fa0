#include "controllers/page_lcd.h"

#include <math.h>

void lcd_set_power(void *chip, ChipIo *io, const Call *call) {
    LcdRegisters *r = chip;
    r->power = call->opcode & POWER_ALL;
}

void lcd_set_ratio(void *chip, ChipIo *io, const Call *call) {
    LcdRegisters *r = chip;
    r->ratio = call->opcode & 0x07;
}

void lcd_set_volume(void *chip, ChipIo *io, const Call *call) {
    LcdRegisters *r = chip;
    r->volume = call->parameter[0] & VOLUME_MOST;
}

void lcd_released(void *chip, ChipIo *io, Time pulse) {
    const PageLcd *lcd = io->variant;
    chip_busy(io, lcd->reset_time, lcd->reset_time);
}

uint8_t lcd_status(const void *chip, const ChipIo *io) {
    const PageRegisters *r = chip;
    const PageLcd *lcd = io->variant;
    uint8_t status = lcd->status.always;
    status |= r->on ? lcd->status.on : lcd->status.off;
    status |= r->mirrored ? lcd->status.mirrored : lcd->status.unmirrored;
    if (io->in_reset || chip_is_busy(io)) {
        status |= lcd->status.busy | lcd->status.resetting;
    }
    return status;
}

uint32_t lcd_hear_status(const StatusBits *bits, uint8_t status) {
    uint32_t says = 0;
    if (status & bits->busy) {
        says |= SAYS_BUSY;
    }
    if (status & bits->resetting) {
        says |= SAYS_RESET;
    }
    if ((status & (bits->on | bits->off)) == bits->off) {
        says |= SAYS_OFF;
    }
    return says;
}

double lcd_volts(const LcdRegisters *r, const ChipIo *io, uint32_t times) {
    const PageLcd *lcd = io->variant;
    const Regulator *regulator = &lcd->regulator;
    const double ratio = regulator->least_ratio + regulator->ratio_step * r->ratio;
    const double volume = 1 - (VOLUME_MOST - r->volume) / regulator->volume_span;
    return fmin(ratio * volume * regulator->reference_volts, times * io->supply_volts);
}

bool lcd_saves_power(const PageRegisters *r) {
    return !r->on && r->all_on;
}
