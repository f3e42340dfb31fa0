/* The core of the passive LCD controllers that descend from Epson's SED15xx: paged RAM, a status byte, and a supply of
 * booster, regulator and follower. A chip's state begins with LcdRegisters, and its variant is a PageLcd. */
#ifndef CONTROLLERS_PAGE_LCD_H
#define CONTROLLERS_PAGE_LCD_H

#include "controllers/pages.h"

enum { POWER_FOLLOWER = 1, POWER_REGULATOR = 2, POWER_BOOSTER = 4, POWER_ALL = 7 };
enum { VOLUME_MIDDLE = 32, VOLUME_MOST = 63 };

typedef struct {
    PageRegisters pages;
    uint32_t power, ratio, volume, bias, boost;
} LcdRegisters;

/* V0 = (least_ratio + ratio x ratio_step) x (1 - (63 - volume) / volume_span) x reference_volts */
typedef struct {
    double least_ratio, ratio_step;
    double volume_span;
    double reference_volts;
} Regulator;

/* The bits of the status byte that are set in each state. */
typedef struct {
    uint8_t on, off;
    uint8_t mirrored, unmirrored;
    uint8_t busy, resetting; /* both while reset is in progress */
    uint8_t always;
} StatusBits;

typedef struct {
    PageRam ram;
    Regulator regulator;
    StatusBits status;
    Time reset_time; /* from the release of reset until commands are taken */
} PageLcd;

/* They follow PAGE_FACTS. */
enum {
    START_LINE = FIRST_OWN_FACT,
    RATIO = FIRST_OWN_FACT << 1,
    VOLUME = FIRST_OWN_FACT << 2,
    BIAS = FIRST_OWN_FACT << 3,
    FIRST_OWN_LCD_FACT = FIRST_OWN_FACT << 4
};

// clang-format off
#define LCD_FACTS                                                                                                      \
    {"start line", FACT_RESET | FACT_PICTURE},                                                                         \
    {"regulator ratio", FACT_RESET},                                                                                   \
    {"volume", FACT_RESET},                                                                                            \
    {"bias", FACT_RESET}
// clang-format on

#define LCD_REGISTER(label, field, names)                                                                              \
    { .name = (label), .offset = offsetof(LcdRegisters, field), .format = (names) }
#define LCD_POWER_FIELDS "booster {c&04:off|on}, regulator {c&02:off|on}, follower {c&01:off|on}"

void lcd_set_power(void *chip, ChipIo *io, const Call *call);  /* 28h to 2Fh */
void lcd_set_ratio(void *chip, ChipIo *io, const Call *call);  /* 20h to 27h */
void lcd_set_volume(void *chip, ChipIo *io, const Call *call); /* 81h and a parameter */

void lcd_released(void *chip, ChipIo *io, Time pulse);
uint8_t lcd_status(const void *chip, const ChipIo *io);
uint32_t lcd_hear_status(const StatusBits *bits, uint8_t status);

/* What the regulator makes from a booster that multiplies the logic supply by `times`. */
double lcd_volts(const LcdRegisters *r, const ChipIo *io, uint32_t times);
/* Display off together with all dots on stops the oscillator and the supply. */
bool lcd_saves_power(const PageRegisters *r);

#endif
