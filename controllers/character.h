/* The core of the controllers that share the HD44780's instructions: clear, home, entry mode, display control, shift,
 * and the busy flag. Pages are those of the HD44780U datasheet; the ST7920's p16-22 say the same. */
#ifndef CONTROLLERS_CHARACTER_H
#define CONTROLLERS_CHARACTER_H

#include "controllers/parts.h"

typedef enum { MEMORY_TEXT, MEMORY_GLYPHS, MEMORY_GRAPHICS } CharacterMemory;

/* The first member of each relative's state. */
typedef struct {
    uint32_t address;
    uint32_t memory; /* the CharacterMemory that the address counts in */
    uint32_t shift;
    uint32_t increment, shifts_display;
    uint32_t on, cursor, blink;
    uint32_t eight_bits;
    uint32_t frame;
} Character;

typedef struct {
    uint32_t text_start, text_size; /* of DDRAM among the cells */
    uint32_t shift_places;          /* after which a shift comes round */
    uint32_t home_clocks, clear_clocks;
    /* Moves the address counter by one. */
    void (*step)(void *state, bool up);
    /* An instruction has moved the address counter. */
    void (*addressed)(void *state, ChipIo *io);
} CharacterModel;

/* The facts, with which each relative's table begins. */
enum { KNOWS_ADDRESS = 1, KNOWS_ENTRY = 2, KNOWS_DISPLAY = 4, KNOWS_SHIFT = 8, KNOWS_FUNCTION = 16, KNOWS_OWN = 32 };

enum { FUNCTION_SET = 0x20, FUNCTION_EIGHT_BITS = 0x10, BUSY_FLAG = 0x80 };

void character_reset(Character *core);
void character_power_on(Character *core, ChipIo *io);
void character_set_address(Character *core, ChipIo *io, CharacterMemory memory, uint32_t address);
void character_set_bus_width(Character *core, ChipIo *io, const Call *call);
/* Accesses have gone unseen: on four data lines the chip can only have been in 4-bit mode. */
void character_join(void *state, ChipIo *io);
/* Steps the address, and shifts the display if the entry mode asks for it. */
void character_pass_write(Character *core, const ChipIo *io);
/* Whether the blinking place is filled just now. */
bool character_blink_is_filled(const Character *core, const Line *line, uint32_t frame_clocks, uint32_t blink_clocks);

uint8_t character_status(const void *state, const ChipIo *io);
uint32_t character_hear_status(const void *state, uint8_t status);
void character_frames(void *state, uint64_t count);

/* They count in this mode, for a chip that has several. */
enum { CHARACTER_BASIC_SET = 1 };
extern const Command character_commands[5];

// clang-format off
#define CHARACTER_FACTS \
    {"address counter", FACT_RESET | FACT_POINTER}, \
    {"entry mode", FACT_RESET | FACT_ADDRESSING}, \
    {"display control", FACT_RESET | FACT_ON}, \
    {"display shift", FACT_RESET | FACT_PICTURE}, \
    {"function set", FACT_RESET | FACT_ADDRESSING | FACT_PICTURE}

#define CHARACTER_REGISTERS \
    {"Display", offsetof(Character, on), "off|on"}, \
    {"Address", offsetof(Character, address), "x"}, \
    {"RAM", offsetof(Character, memory), "DD|CG|GD"}, \
    {"Shift", offsetof(Character, shift), NULL}, \
    {"Entry", offsetof(Character, increment), "decrement|increment"}, \
    {"Entry shift", offsetof(Character, shifts_display), "off|on"}, \
    {"Cursor", offsetof(Character, cursor), "off|on"}, \
    {"Blink", offsetof(Character, blink), "off|on"}, \
    {"Bus", offsetof(Character, eight_bits), "4 bits|8 bits"}
// clang-format on

#endif
