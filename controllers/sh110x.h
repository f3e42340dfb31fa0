/* What Sino Wealth's SH1106 and SH1107 share beyond the OLED core. Pages are those of the SH1106 datasheet V2.2. */
#ifndef CONTROLLERS_SH110X_H
#define CONTROLLERS_SH110X_H

#include "controllers/page_oled.h"

void sh110x_set_converter(void *chip, ChipIo *io, const Call *call); /* ADh */

extern const Command sh110x_commands[13];

// clang-format off
#define SH110X_REGISTERS                                                                                               \
    PAGE_REGISTER("Display", on, "off|on"),                                                                            \
    PAGE_POINTER_REGISTERS,                                                                                            \
    PAGE_REGISTER("Modify", modifying, "off|on"),                                                                      \
    PAGE_REGISTER("Start line", start_line, NULL),                                                                     \
    OLED_REGISTER("Offset", offset, NULL),                                                                             \
    OLED_REGISTER("MUX ratio", mux, NULL),                                                                             \
    PAGE_REGISTER("Segments", mirrored, "normal|reverse"),                                                             \
    PAGE_REGISTER("COM scan", com_reversed, "normal|reverse"),                                                         \
    PAGE_REGISTER("Reverse", inverse, "off|on"),                                                                       \
    PAGE_REGISTER("All on", all_on, "off|on"),                                                                         \
    OLED_REGISTER("Contrast", contrast, NULL),                                                                         \
    OLED_REGISTER("DC-DC", pump, "off|on"),                                                                            \
    OLED_REGISTER("Clock", clock, "x"),                                                                                \
    OLED_REGISTER("Phases", phases, "x"),                                                                              \
    OLED_REGISTER("VCOM", vcomh, "x")

/* In percent (p25). */
#define SH110X_OSCILLATOR {75, 80, 85, 90, 95, 100, 105, 110, 115, 120, 125, 130, 135, 140, 145, 150}

/* p30, p31. Unlike the SSD1306's, the converter is on. */
#define SH110X_AT_RESET .contrast = 0x80, .pump = true, .clock = 0x50, .phases = 0x22, .vcomh = 0x35

#define SH110X_HOOKS                                                                                                   \
    CHIP_FAMILY_COMMANDS(sh110x_commands),                                                                             \
    .released = oled_released,                                                                                         \
    .join = pages_join,                                                                                                \
    .hear_status = oled_hear_status,                                                                                   \
    .drive = oled_drive,                                                                                               \
    .tones = oled_tones
// clang-format on

#endif
