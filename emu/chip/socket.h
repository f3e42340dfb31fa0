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
                    .vcc = chips->vcc,
                    .narrow_bus = setting->narrow_bus,
                    .parallel = setting->parallel,
                    .has_address_pin = setting->has_address_pin,
                    .ram = {state + chips->cells_offset, state + chips->known_offset, setting->ram_size},
                    .variant = setting->type->variant,
                    .chips = chips,
                    .socket = &chips->sockets[chip]};
}

/* Brings the record up to date after the registers or a supply have changed. */
void chips_note_drive(Chips *chips, uint32_t chip, Time now);
/* Runs a written byte through the chip's command table. */
void decode_write(ChipIo *io, void *chip, bool is_data, uint8_t value);
/* Reports an access that comes before the last can have finished. False if the chip is certainly busy. */
bool busy_check(const ChipIo *io);
void busy_hear_status(const ChipIo *io, bool says_busy);

void knowledge_begin(Chips *chips, Socket *socket, Past past);
/* Something has happened that only start-up does. */
void knowledge_note_start(Chips *chips);
/* Called when a command is complete, and when a data byte comes. */
void knowledge_take_command(ChipIo *io, const Command *command);
void knowledge_take_data(ChipIo *io);
/* For a socket with unsettled facts: whether a store can be placed. */
bool knowledge_allows_store(ChipIo *io);
bool knowledge_has_pointer(const ChipIo *io);

#endif
