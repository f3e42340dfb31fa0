/* Findings about the mistakes that trials find. */
#include "emu/base/wording/wording.h"

const FindingType wiring_wording[FINDING_COUNT] = {
    [FINDING_UNSURE_MODULE] =
        {.code = "unsure-module",
         .severity = SEVERITY_WARNING,
         .meaning = "The module or its wiring was worked out from the traffic, and another fits about as well.",
         .rule = "No verdict rests on a guess.",
         .advice = "Name the module with --module, and the pins with --pin."},
    [FINDING_DC_INVERTED] =
        {.code = "dc-inverted",
         .severity = SEVERITY_ERROR,
         .meaning = "The capture decodes badly as it is, and cleanly with data/command inverted.",
         .rule = "The address pin is low for a command and high for data, or the reverse on some chips.",
         .advice = "Correct the firmware or the board. If only the probes are wrong, say so with --pin."},
    [FINDING_BIT_ORDER] =
        {.code = "bit-order",
         .severity = SEVERITY_ERROR,
         .meaning = "The capture decodes badly as it is, and cleanly with the bits of each byte reversed.",
         .rule = "Serial bytes go out with the most significant bit first, and data line 0 carries bit 0.",
         .advice = "Correct the firmware or the board. If only the probes are wrong, say so with --pin."},
    [FINDING_SPI_MODE] = {.code = "spi-mode",
                          .severity = SEVERITY_ERROR,
                          .meaning = "The capture decodes badly as it is, and cleanly on the other clock edge.",
                          .rule = "The chip takes data as the clock rises.",
                          .advice = "Use SPI mode 0 or 3."},
    [FINDING_SWAPPED_PINS] =
        {.code = "swapped-pins",
         .severity = SEVERITY_ERROR,
         .meaning = "The capture decodes badly as it is, and cleanly with two pins crossed.",
         .rule = "Each pin has one job.",
         .advice = "Correct the firmware or the board. If only the probes are wrong, say so with --pin."},
    [FINDING_EXPANDER_PINOUT] =
        {.code = "expander-pinout",
         .severity = SEVERITY_ERROR,
         .meaning = "The capture decodes badly as it is, and cleanly for another backpack.",
         .rule = "I2C backpacks differ in their expander and in which of its pins works which signal.",
         .advice = "Give the driver your backpack's pin map."},
    [FINDING_WRONG_CONTROLLER] = {.code = "wrong-controller",
                                  .severity = SEVERITY_ERROR,
                                  .meaning = "The capture decodes badly as it is, and cleanly on another controller.",
                                  .rule = "Modules that look alike have different controllers.",
                                  .advice = "Use a driver for the chip that is on your module."},
    [FINDING_STUCK_PIN] = {.code = "stuck-pin",
                           .severity = SEVERITY_ERROR,
                           .meaning = "A pin that must move never does.",
                           .rule = "The chip needs both levels on this pin.",
                           .advice = "Check that it is an output, its wire, and the probe."},
};
