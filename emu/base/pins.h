/* All pins of a module as one word. A pin's role fixes its bit, whatever the datasheet calls it. */
#ifndef EMU_PINS_H
#define EMU_PINS_H

#include "emu/base/units.h"
#include "emu/panelscope.h"

typedef uint32_t Pins;
typedef ps_event Event;

#define PIN_DATA 0xFFU
#define PIN_UPPER_DATA 0xF0U /* all that a 4-bit bus uses */
#define PIN_SERIAL_DATA 0x01U
#define PIN_STROBE (1U << 8) /* E, WR or the serial clock */
#define PIN_READ (1U << 9)   /* R/W or RD */
#define PIN_ADDRESS (1U << 10)
#define PIN_SELECT_SHIFT 11
#define PIN_SELECTS (0xFU << PIN_SELECT_SHIFT)
#define PIN_RESET (1U << 15)
#define PIN_HALT (1U << 16)
#define PIN_BACKLIGHT (1U << 17)
#define PIN_STRAP_SHIFT 18
#define PIN_STRAPS (0xFU << PIN_STRAP_SHIFT) /* in the order of the chip's `straps` */
#define PIN_BUS_MODES (7U << 22)             /* straps that choose the bus */
#define PIN_I2C_ADDRESS (1U << 25)
#define PIN_REQUEST (1U << 26) /* driven by the chip */
#define PIN_VDD (1U << 27)     /* the logic supply is up */
#define PIN_VCC (1U << 28)     /* and that of an OLED panel */
/* No pin. An event that has it floating marks where recording stops; the next one without it, where it resumes. */
#define PIN_GAP (1U << 31)
#define PIN_RESETS (PIN_RESET | PIN_HALT)
#define PIN_SUPPLIES (PIN_VDD | PIN_VCC)
#define PIN_SIDEBAND (PIN_RESETS | PIN_SUPPLIES | PIN_GAP | PIN_BACKLIGHT | PIN_STRAPS)

enum { PIN_BITS = 32, MAX_CHIPS = 4 };

static inline Pins pin_select(uint32_t chip) {
    return 1U << (PIN_SELECT_SHIFT + chip);
}

/* An event's levels, and above them its floating pins, for loops that test both at once. */
static inline uint64_t wires_of(const Event *event) {
    return event->levels | (uint64_t)event->floating << PIN_BITS;
}

static inline uint32_t lowest_bit(uint32_t bits) {
    return (uint32_t)__builtin_ctz(bits);
}

static inline bool has_several_bits(uint32_t bits) {
    return bits & (bits - 1);
}

static inline uint32_t bit_count(uint32_t bits) {
    return (uint32_t)__builtin_popcount(bits);
}

#endif
