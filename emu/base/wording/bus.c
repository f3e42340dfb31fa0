/* Findings about the signals on the bus. */
#include "emu/base/wording/wording.h"

const FindingType bus_wording[FINDING_COUNT] = {
    [FINDING_LOGIC_LEVEL] = {.code = "logic-level",
                             .severity = SEVERITY_ERROR,
                             .meaning = "A signal does not reach the chip's input levels.",
                             .rule = "An input is high only above VIH, and low only below VIL.",
                             .advice = "Use a level shifter or a stronger driver, or run both sides from one supply."},
    [FINDING_NO_TRAFFIC] =
        {.code = "no-traffic",
         .severity = SEVERITY_WARNING,
         .meaning = "The capture holds no bus access.",
         .rule = "The chip acts only on strobe or clock edges.",
         .advice =
             "Check the probe on the strobe or clock, the trigger, and that the firmware reaches its display code."},
    [FINDING_NEVER_SELECTED] = {.code = "never-selected",
                                .severity = SEVERITY_ERROR,
                                .meaning = "There is bus traffic, but a chip is selected for none of it.",
                                .rule =
                                    "A chip ignores the bus unless its select is active or its I2C address is called.",
                                .advice = "Check the select's wiring and polarity, or the I2C address. If your "
                                          "module's select is the other way up, invert it with --pin."},
    [FINDING_SELECT_WIRING] =
        {.code = "select-wiring",
         .severity = SEVERITY_WARNING,
         .meaning = "The selects of a multi-chip module look inverted or stuck.",
         .rule = "Each chip takes exactly the accesses made while its own select is active.",
         .advice = "Match the driver's select table to the module: otherwise the halves come out swapped or repeated."},
    [FINDING_BUS_STRAP] = {.code = "bus-strap",
                           .severity = SEVERITY_WARNING,
                           .meaning = "The interface straps choose another bus than the one decoded.",
                           .rule = "The BS pins tell the chip which bus to listen to.",
                           .advice = "Set the straps for the bus that the firmware uses."},
    [FINDING_ACCESS_IN_RESET] = {.code = "access-in-reset",
                                 .severity = SEVERITY_WARNING,
                                 .meaning = "The chip was accessed while its reset was held.",
                                 .rule = "During reset a chip accepts nothing but a status read.",
                                 .advice =
                                     "Release reset before the first command, and check its polarity and pull-up."},
    [FINDING_SHORT_RESET] = {.code = "short-reset",
                             .severity = SEVERITY_WARNING,
                             .meaning = "A reset pulse may have been too short.",
                             .rule = "Reset must be held for a number of oscillator clocks.",
                             .advice = "Hold reset longer; a millisecond costs nothing."},
    [FINDING_STUCK_AT_READ] = {.code = "stuck-at-read",
                               .severity = SEVERITY_ERROR,
                               .meaning = "Every access is a read, so nothing reaches the chip.",
                               .rule = "R/W high, or RD low, makes the chip drive the bus instead of taking it.",
                               .advice = "Drive R/W low for writes or tie it to ground. Left open, it floats to read."},
    [FINDING_FLOATING_PIN] = {.code = "floating-pin",
                              .severity = SEVERITY_WARNING,
                              .meaning = "A pin was undriven (x or z) when the chip sampled it.",
                              .rule = "Inputs must be at a valid level around the latching edge.",
                              .advice =
                                  "Make the pin an output before the first access, or tie it. Tie an unused R/W low."},
    [FINDING_BUS_CONFLICT] = {.code = "bus-conflict",
                              .severity = SEVERITY_WARNING,
                              .meaning = "Two drivers were enabled on the data bus at once.",
                              .rule = "Only one chip may be read at a time, and RD and WR must not be active together.",
                              .advice = "Select one chip for a read, and end each strobe before the next begins."},
    [FINDING_NO_ACKNOWLEDGE] =
        {.code = "no-acknowledge",
         .severity = SEVERITY_WARNING,
         .meaning = "The module did not acknowledge on I2C.",
         .rule = "The addressed device pulls SDA low on the ninth clock of each byte.",
         .advice =
             "Check supply, reset and address. Some boards leave SDAOUT unconnected and work without acknowledging."},
    [FINDING_BAD_CONTROL_BYTE] =
        {.code = "bad-control-byte",
         .severity = SEVERITY_WARNING,
         .flags = FINDING_FROM_DECODING,
         .meaning = "An I2C control byte has low bits set.",
         .rule = "Each transfer opens with a control byte that ends in six zeros: 00h for commands, 40h for data.",
         .advice = "Send 00h or 40h after the address, before the commands or the data."},
    [FINDING_PARTIAL_BYTE] = {.code = "partial-byte",
                              .severity = SEVERITY_WARNING,
                              .flags = FINDING_FROM_DECODING,
                              .meaning = "A serial word was cut short.",
                              .rule =
                                  "Ending the select or the transfer clears the shift register, so the word is lost.",
                              .advice = "Wait until the peripheral is idle, not only until its buffer is empty, before "
                                        "ending the select. Check 8 against 9 bits."},
    [FINDING_ADDRESS_MID_BYTE] =
        {.code = "address-mid-byte",
         .severity = SEVERITY_WARNING,
         .flags = FINDING_FROM_DECODING,
         .meaning = "Data/command changed in the middle of a serial byte.",
         .rule = "The chip samples data/command on the byte's last clock.",
         .advice = "Wait until the last byte has left the SPI peripheral before changing data/command."},
    [FINDING_NIBBLE_SLIP] =
        {.code = "nibble-slip",
         .severity = SEVERITY_WARNING,
         .flags = FINDING_FROM_DECODING,
         .meaning = "The two halves of a 4-bit transfer disagree.",
         .rule = "Every 4-bit access is two strobes with the same RS and R/W, status reads included.",
         .advice =
             "Strobe twice for each access, and start up with the nibbles 3, 3, 3, 2, which bring the chip into step."},
    [FINDING_SHORT_READ] = {.code = "short-read",
                            .severity = SEVERITY_WARNING,
                            .flags = FINDING_FROM_DECODING,
                            .meaning = "A read strobe ended before the chip's access time.",
                            .rule =
                                "Read data is valid only after the access time, even where a shorter strobe is legal.",
                            .advice = "Lengthen the read strobe, and sample the bus just before it ends."},
};
