/* The core of the monochrome OLED controllers from Solomon Systech and Sino Wealth: paged RAM, a multiplex ratio and
 * offset, a display clock and a segment current. A chip's state begins with OledRegisters, and its variant is a
 * PageOled. */
#ifndef CONTROLLERS_PAGE_OLED_H
#define CONTROLLERS_PAGE_OLED_H

#include "controllers/pages.h"

enum { PINS_ALTERNATE = 0x10, PINS_SWAPPED = 0x20, OSCILLATOR_CODES = 16 };

typedef struct {
    PageRegisters pages;
    uint32_t mux, offset, com_pins;
    uint32_t contrast, pump, clock, phases, vcomh;
    /* Copied from the variant for `tones`, which has no ChipIo. */
    uint32_t usual_contrast, usual_mux;
} OledRegisters;

typedef struct {
    PageRam ram;
    uint32_t commons; /* a power of two */
    uint32_t least_mux;
    uint32_t least_precharge;
    uint16_t oscillator[OSCILLATOR_CODES]; /* by the high nibble of D5h, in any unit */
    bool sleeps_when_off;                  /* the oscillator stops with the display */
    uint8_t id;                            /* in the low bits of the status */
    Time reset_time;                       /* from the release of reset until commands are taken; 0 if none is given */
    Time reset_after_power;                /* reset lasts until this long after VDD rose */
    bool vcc_follows_reset;                /* an outside VCC may not come up before the reset */
    OledRegisters at_reset;                /* besides the multiplex ratio, which is the full one */
} PageOled;

/* They follow PAGE_FACTS. */
enum {
    START_LINE = FIRST_OWN_FACT,
    OFFSET = FIRST_OWN_FACT << 1,
    MUX = FIRST_OWN_FACT << 2,
    CONTRAST = FIRST_OWN_FACT << 3,
    CLOCK = FIRST_OWN_FACT << 4,
    PHASES = FIRST_OWN_FACT << 5,
    VCOMH = FIRST_OWN_FACT << 6,
    FIRST_OWN_OLED_FACT = FIRST_OWN_FACT << 7
};

// clang-format off
#define OLED_FACTS                                                                                                     \
    {"start line", FACT_RESET | FACT_PICTURE},                                                                         \
    {"offset", FACT_RESET | FACT_PICTURE},                                                                             \
    {"MUX ratio", FACT_RESET | FACT_PICTURE},                                                                          \
    {"contrast", FACT_RESET},                                                                                          \
    {"clock", FACT_RESET},                                                                                             \
    {"phases", FACT_RESET},                                                                                            \
    {"VCOMH", FACT_RESET}

/* The fields of a ChipType that all these chips have alike. */
#define OLED_CHIP(columns)                                                                                             \
    PAGE_CHIP(columns),                                                                                                \
    .dummy_reads = true,                                                                                               \
    .has_vcc = true,                                                                                                   \
    .needs_reset = true,                                                                                               \
    .status = oled_status,                                                                                             \
    .supply = oled_supply
// clang-format on

#define OLED_REGISTER(label, field, names)                                                                             \
    { .name = (label), .offset = offsetof(OledRegisters, field), .format = (names) }
#define OLED_CLOCK_FIELDS "divide by {0&0F} + 1, frequency {0&F0}"

/* ---- Commands ---- */

void oled_set_display(void *chip, ChipIo *io, const Call *call);  /* AEh, AFh */
void oled_set_contrast(void *chip, ChipIo *io, const Call *call); /* 81h */
void oled_set_mux(void *chip, ChipIo *io, const Call *call);      /* A8h */
void oled_set_offset(void *chip, ChipIo *io, const Call *call);   /* D3h */
void oled_set_clock(void *chip, ChipIo *io, const Call *call);    /* D5h */
void oled_set_phases(void *chip, ChipIo *io, const Call *call);   /* D9h */

/* ---- Hooks ---- */

void oled_reset(void *chip, ChipIo *io);
void oled_released(void *chip, ChipIo *io, Time pulse);
uint8_t oled_status(const void *chip, const ChipIo *io);
uint32_t oled_hear_status(const void *chip, uint8_t status);
void oled_supply(void *chip, ChipIo *io, SupplyChange change);
Drive oled_drive(const void *chip, const ChipIo *io);
void oled_tones(const void *chip, Tones *tones);

/* The pad that is selected at a step of the frame, or NO_COMMON while the display is off. */
uint32_t oled_common(const OledRegisters *r, const ChipIo *io, uint32_t step);

#endif
