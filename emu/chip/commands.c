/* Looking a command up in a chip's tables. */
#include "emu/chip/describe.h"

size_t chip_command_count(const ChipType *type) {
    return type->command_count + type->family_command_count;
}

const Command *chip_command(const ChipType *type, size_t row) {
    return row < type->command_count ? &type->commands[row] : &type->family_commands[row - type->command_count];
}

static bool counts_in(const Command *command, uint32_t mode) {
    const uint64_t modes = command->flags >> COMMAND_MODES_SHIFT & COMMAND_MODES_MASK;
    return !modes || !mode || modes & mode;
}

const Command *command_find(const ChipType *type, uint32_t opcode, uint32_t mode, size_t *row) {
    const size_t count = chip_command_count(type);
    for (*row = 0; *row < count; ++*row) {
        const Command *command = chip_command(type, *row);
        if ((opcode & command->mask) == command->value && counts_in(command, mode)) {
            return command;
        }
    }
    return NULL;
}
