/* The parts of a ChipType that the MIPI-style TFT controllers share. */
#ifndef CONTROLLERS_MIPI_TABLES_H
#define CONTROLLERS_MIPI_TABLES_H

#include "controllers/mipi.h"

enum {
    MIPI_REPLY = COMMAND_REPLIES,
    MIPI_LONG_REPLY = COMMAND_REPLIES | COMMAND_DUMMY_CLOCK,
    /* The chip keeps the parameters that are complete, and drivers rely on it. */
    MIPI_TUNING = COMMAND_TUNES | COMMAND_EACH
};

enum { MIPI_EARLY_COMMANDS = 28, MIPI_ALL_COMMANDS = 44 };
extern const Command mipi_commands[MIPI_ALL_COMMANDS];
extern const Fact mipi_facts[MIPI_FACTS];
extern const Advice mipi_advice[4];

// clang-format off
#define MIPI_REGISTERS \
    {"Display", offsetof(Mipi, on), "off|on"}, \
    {"Sleep", offsetof(Mipi, awake), "in|out"}, \
    {"Column", offsetof(Mipi, column.at), NULL}, \
    {"Row", offsetof(Mipi, row.at), NULL}, \
    {"XS", offsetof(Mipi, column.start), NULL}, \
    {"XE", offsetof(Mipi, column.end), NULL}, \
    {"YS", offsetof(Mipi, row.start), NULL}, \
    {"YE", offsetof(Mipi, row.end), NULL}, \
    {"MADCTL", offsetof(Mipi, madctl), "x"}, \
    {"COLMOD", offsetof(Mipi, colmod), NULL}, \
    {"Inversion", offsetof(Mipi, inverted), "off|on"}, \
    {"Idle", offsetof(Mipi, idle), "off|on"}, \
    {"Partial", offsetof(Mipi, partial), "off|on"}, \
    {"Gamma", offsetof(Mipi, gamma), "x"}

#define MIPI_LATER_REGISTERS \
    {"Scroll", offsetof(Mipi, scrolling), "off|on"}, \
    {"VSP", offsetof(Mipi, scroll_start), NULL}, \
    {"Lines", offsetof(Mipi, panel.lines), NULL}, \
    {"Gates", offsetof(Mipi, panel.gates_reversed), "down|up"}, \
    {"Byte order", offsetof(Mipi, panel.little_endian), "high first|low first"}

/* The members of a ChipType that every relative has alike. */
#define MIPI_CHIP(model, width, height) \
    .variant = &(model), \
    .family_commands = mipi_commands, \
    CHIP_FACTS(mipi_facts), \
    CHIP_ADVICE(mipi_advice), \
    .needs_reset = true, \
    .shortest_reset = MIPI_SHORTEST_RESET, \
    .ram_stride = (width) * MIPI_COLOURS, \
    .ram_layout = RAM_COLOUR_ROWS, \
    .segments = (width), \
    .commons = (height), \
    .colours = MIPI_COLOURS, \
    .levels = MIPI_LEVELS, \
    .power_on = mipi_power_on, \
    .released = mipi_released, \
    .supply = mipi_supply, \
    .join = mipi_join, \
    .admit = mipi_admit, \
    .write = mipi_write, \
    .read = mipi_read, \
    .drive = mipi_drive, \
    .tones = mipi_tones, \
    .scan = mipi_scan, \
    .areas = mipi_areas, \
    .audit = mipi_audit
// clang-format on

#endif
