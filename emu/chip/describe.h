/* Commands, registers and findings in the words of a chip's datasheet. */
#ifndef EMU_CHIP_DESCRIBE_H
#define EMU_CHIP_DESCRIBE_H

#include "emu/chip/chip.h"

/* The first row for an opcode in a mode, or NULL. A mode of 0 stands for any. */
const Command *command_find(const ChipType *type, uint32_t opcode, uint32_t mode, size_t *row);
/* "Set Page (X address): page 3" */
void command_describe(const Command *command, const Call *call, char *text, size_t size);
uint32_t register_value(const Register *entry, const void *chip);
void register_describe(const Register *entry, const void *chip, char *text, size_t size);
/* The finding's general wording, with whatever the chip says in its place. */
FindingType finding_type_for(const ChipType *type, FindingCode code);

#endif
