/* Findings about a simulated host. */
#include "emu/base/wording/wording.h"

const FindingType simulation_wording[FINDING_COUNT] = {
    [FINDING_REFUSED_CALL] = {.code = "refused-call",
                              .severity = SEVERITY_ERROR,
                              .meaning = "The library refused a call that should have moved pins or time.",
                              .rule = "A verdict holds only for traffic that reached the panel.",
                              .advice = "Check what each call returns; ps_error() gives the cause."},
    [FINDING_WRONG_MCU] = {.code = "wrong-mcu",
                           .severity = SEVERITY_WARNING,
                           .meaning = "The firmware was built for another microcontroller than it ran on.",
                           .rule = "Registers, vectors and memory sizes differ between AVRs.",
                           .advice = "Leave --mcu out, or rebuild the firmware."},
    [FINDING_MCU_RESET] =
        {.code = "mcu-reset",
         .severity = SEVERITY_WARNING,
         .meaning = "The firmware started again while it ran.",
         .rule = "The watchdog resets an AVR and stays on afterwards. An interrupt with no handler jumps to the start.",
         .advice =
             "Feed the watchdog, or clear MCUSR and disable it at the start. Give each enabled interrupt a handler."},
    [FINDING_PIN_TAKEN_OVER] =
        {.code = "pin-taken-over",
         .severity = SEVERITY_WARNING,
         .meaning = "A peripheral of the microcontroller controls a pin that the firmware drives as a port.",
         .rule = "An SPI master makes MISO an input, and an enabled USART or TWI takes both its pins, whatever the "
                 "port registers say.",
         .advice = "Move the signal to a free pin, or disable the peripheral."},
    [FINDING_SS_INPUT] = {.code = "ss-input",
                          .severity = SEVERITY_WARNING,
                          .meaning = "The SS pin of an SPI master is an input that is not held high.",
                          .rule = "A low level on it turns an AVR's SPI into a slave, which sends nothing.",
                          .advice =
                              "Make SS an output before enabling the SPI, even if another pin selects the display."},
    [FINDING_PERIPHERAL_STOPPED] =
        {.code = "peripheral-stopped",
         .severity = SEVERITY_WARNING,
         .meaning = "The firmware used a peripheral that was off, or stopped it within a transfer.",
         .rule = "A bit in PRR, and every sleep mode but idle, stops the clock of the SPI, the TWI and the USART.",
         .advice = "Power and enable the peripheral first, and wait for the end of a transfer before sleeping."},
    [FINDING_WRITE_COLLISION] =
        {.code = "write-collision",
         .severity = SEVERITY_WARNING,
         .meaning = "A byte was written to the SPI or TWI while it was still sending, and was lost.",
         .rule =
             "Neither has a transmit buffer. SPIF clears only when SPSR is read with it set and SPDR is accessed next.",
         .advice = "Wait for SPIF or TWINT after every byte."},
    [FINDING_NOT_MODELLED] = {.code = "mcu-not-modelled",
                              .severity = SEVERITY_WARNING,
                              .meaning = "The firmware uses a part of the microcontroller that is not simulated.",
                              .rule = "What depends on that part may differ on the real chip.",
                              .advice =
                                  "If the display does not depend on it, waive this with --ignore mcu-not-modelled."},
    [FINDING_STILL_RUNNING] =
        {.code = "still-running",
         .severity = SEVERITY_NOTE,
         .meaning = "The simulation ended before the firmware had shown a picture.",
         .rule = "A run lasts for --time, one second by default, and many programs wait longer than that at the start.",
         .advice = "Raise --time."},
    [FINDING_ZERO_DELAY] =
        {.code = "zero-delay",
         .severity = SEVERITY_NOTE,
         .meaning = "A limit failed at exactly 0, between two pin writes with no delay.",
         .rule = "Pin writes take no emulated time unless they are given a cost.",
         .advice =
             "Add the delay that the datasheet asks for, or set \"pin-write\" to what a write takes on your target."},
};
