/* Between the files of this folder. */
#ifndef EMU_CHIP_SOCKET_H
#define EMU_CHIP_SOCKET_H

#include "emu/chip/chips.h"

static inline void *socket_state(Chips *chips, uint32_t chip) {
    return (uint8_t *)chips->states + chip * chips->stride;
}

static inline ChipIo socket_io(Chips *chips, uint32_t chip, Time now) {
    const ChipSetting *setting = &chips->setting;
    uint8_t *state = socket_state(chips, chip);
    return (ChipIo){.now = now,
                    .clock_hz = setting->clock_hz,
                    .lcd_volts = setting->lcd_volts,
                    .supply_volts = setting->supply_volts,
                    .straps = chips->straps,
                    .in_reset = chips->reset_pin != NULL,
                    .narrow_bus = setting->narrow_bus,
                    .parallel = setting->parallel,
                    .has_address_pin = setting->has_address_pin,
                    .ram = {state + setting->type->cells_offset, state + setting->type->known_offset},
                    .variant = setting->type->variant,
                    .chips = chips,
                    .socket = &chips->sockets[chip]};
}

/* Runs a written byte through the chip's command table. */
void decode_write(ChipIo *io, void *chip, bool is_data, uint8_t value);
/* Reports an access that comes before the last can have finished. */
void busy_check(const ChipIo *io);

#endif
