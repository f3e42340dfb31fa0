/* The instructions that the HD44780 and the ST7920 have in common. */
#include "controllers/character.h"

enum { ENTRY_INCREMENT = 0x02, ENTRY_SHIFT = 0x01 };
enum { DISPLAY_ON = 0x04, DISPLAY_CURSOR = 0x02, DISPLAY_BLINK = 0x01 };
enum { SHIFT_DISPLAY = 0x08, SHIFT_RIGHT = 0x04 };

static const CharacterModel *model_of(const ChipIo *io) {
    return io->variant;
}

/* p23. */
void character_reset(Character *core) {
    *core = (Character){.eight_bits = true, .increment = true};
}

/* DDRAM shows spaces, but is not marked as written: a capture may begin long after power-on. */
void character_power_on(Character *core, ChipIo *io) {
    character_reset(core);
    memset(io->ram.cells + model_of(io)->text_start, ' ', model_of(io)->text_size);
}

void character_join(void *state, ChipIo *io) {
    if (io->narrow_bus) {
        ((Character *)state)->eight_bits = false;
        chip_use_nibbles(io, true);
    }
}

void character_set_address(Character *core, ChipIo *io, CharacterMemory memory, uint32_t address) {
    core->memory = memory;
    core->address = address;
    chip_learn(io, KNOWS_ADDRESS);
    model_of(io)->addressed(core, io);
}

/* DL means nothing on a serial bus. */
void character_set_bus_width(Character *core, ChipIo *io, const Call *call) {
    core->eight_bits = (call->opcode & FUNCTION_EIGHT_BITS) != 0;
    if (io->parallel) {
        chip_use_nibbles(io, !core->eight_bits);
    }
}

/* p26. */
static void return_home(void *state, ChipIo *io, const Call *call) {
    Character *core = state;
    core->shift = 0;
    character_set_address(core, io, MEMORY_TEXT, 0);
    chip_work(io, (Work){.clocks = model_of(io)->home_clocks});
}

/* p26. It sets I/D and leaves S alone. */
static void clear_display(void *state, ChipIo *io, const Call *call) {
    Character *core = state;
    const CharacterModel *model = model_of(io);
    return_home(core, io, call);
    for (uint32_t place = 0; place < model->text_size; place++) {
        chip_store(io, model->text_start + place, ' ');
    }
    core->increment = true;
    chip_work(io, (Work){.clocks = model->clear_clocks});
}

/* p26. */
static void set_entry_mode(void *state, ChipIo *io, const Call *call) {
    Character *core = state;
    core->increment = (call->opcode & ENTRY_INCREMENT) != 0;
    core->shifts_display = (call->opcode & ENTRY_SHIFT) != 0;
}

/* p26. */
static void set_display(void *state, ChipIo *io, const Call *call) {
    Character *core = state;
    core->on = (call->opcode & DISPLAY_ON) != 0;
    core->cursor = (call->opcode & DISPLAY_CURSOR) != 0;
    core->blink = (call->opcode & DISPLAY_BLINK) != 0;
}

static void shift_display(Character *core, const ChipIo *io, bool left) {
    const uint32_t places = model_of(io)->shift_places;
    core->shift = (core->shift + (left ? 1 : places - 1)) % places;
}

/* p27. */
static void shift(void *state, ChipIo *io, const Call *call) {
    const bool right = call->opcode & SHIFT_RIGHT;
    if (call->opcode & SHIFT_DISPLAY) {
        shift_display(state, io, !right);
    } else {
        model_of(io)->step(state, right);
        model_of(io)->addressed(state, io);
    }
}

#define BASIC IN_MODES(CHARACTER_BASIC_SET)

/* p24. */
const Command character_commands[] = {
    {0xFF, 0x01, 0, BASIC | COMMAND_ADDRESSES | SETS(KNOWS_ADDRESS | KNOWS_SHIFT), "Clear Display", NULL,
     clear_display},
    {0xFE, 0x02, 0, BASIC | COMMAND_ADDRESSES | SETS(KNOWS_ADDRESS | KNOWS_SHIFT), "Return Home", NULL, return_home},
    {0xFC, 0x04, 0, BASIC | SETS(KNOWS_ENTRY), "Entry Mode Set", "{c&02:decrement|increment}, {c&01:no shift|shift}",
     set_entry_mode},
    {0xF8, 0x08, 0, BASIC | SETS(KNOWS_DISPLAY), "Display On/Off Control",
     "display {c&04:off|on}, cursor {c&02:off|on}, blink {c&01:off|on}", set_display},
    {0xF0, 0x10, 0, BASIC, "Cursor or Display Shift", "{c&08:cursor|display} {c&04:left|right}", shift},
};

/* Only a write to DDRAM shifts the display (p26). */
void character_pass_write(Character *core, const ChipIo *io) {
    model_of(io)->step(core, core->increment);
    if (core->shifts_display && core->memory == MEMORY_TEXT) {
        shift_display(core, io, core->increment);
    }
}

/* p29. */
uint8_t character_status(const void *state, const ChipIo *io) {
    const Character *core = state;
    return (uint8_t)((chip_is_busy(io) ? BUSY_FLAG : 0) | core->address);
}

uint32_t character_hear_status(const void *state, uint8_t status) {
    return status & BUSY_FLAG ? SAYS_BUSY : 0;
}

void character_frames(void *state, uint64_t count) {
    ((Character *)state)->frame += (uint32_t)count;
}

bool character_blink_is_filled(const Character *core, const Line *line, uint32_t frame_clocks, uint32_t blink_clocks) {
    const uint64_t switches = (uint64_t)core->frame * frame_clocks / blink_clocks;
    return core->blink && !line->instant && switches % 2;
}
