/* The wording of each finding. */
#include "emu/base/findings.h"

#include <string.h>

static const FindingType types[FINDING_COUNT] = {
    [FINDING_TRUNCATED] = {.code = "truncated",
                           .severity = SEVERITY_WARNING,
                           .meaning = "The file ends in the middle of a record.",
                           .rule = "Everything before the cut was replayed.",
                           .advice = "Export or copy the capture again if you need its end."},
    [FINDING_UNDERSAMPLED] =
        {.code = "undersampled",
         .severity = SEVERITY_WARNING,
         .meaning = "The capture is too slow for its own clock or strobe, so bits may be missing.",
         .rule = "A pulse shorter than one sample period can fall between two samples.",
         .advice = "Capture at four or more samples a clock cycle, or slow the bus down while you capture."},
    [FINDING_RINGING] = {.code = "ringing",
                         .severity = SEVERITY_WARNING,
                         .meaning = "The clock or strobe has pulses far shorter than its others.",
                         .rule = "The chip may take every pulse that crosses its threshold as an access.",
                         .advice = "Shorten the probe's ground lead and replay with --glitch. If a scope shows the "
                                   "pulses too, add a series resistor at the driver."},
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
    [FINDING_WRITE_WHILE_BUSY] =
        {.code = "write-while-busy",
         .severity = SEVERITY_WARNING,
         .flags = FINDING_FROM_DECODING,
         .meaning = "An access came before the previous one can have finished.",
         .rule =
             "A busy chip accepts only a status read. The emulator carried the access out; a real chip may drop it.",
         .advice = "Poll the busy flag, or wait out the execution time after each access."},
    [FINDING_MAYBE_BUSY] = {.code = "maybe-busy",
                            .severity = SEVERITY_NOTE,
                            .flags = FINDING_FROM_DECODING,
                            .meaning = "Accesses came within the chip's longest execution time, with no status check.",
                            .rule = "Execution time varies with the access and the module's clock. The capture cannot "
                                    "tell whether the chip was ready.",
                            .advice = "If dots go missing now and then, poll the busy flag or wait longer."},
    [FINDING_MISSING_WAIT] = {.code = "missing-wait",
                              .severity = SEVERITY_WARNING,
                              .flags = FINDING_FROM_DECODING,
                              .meaning = "A wait that the datasheet demands was cut short.",
                              .rule = "The chip needs time after reset and after a change of power state.",
                              .advice = "Add the delay."},
    [FINDING_NO_STATUS_CHECK] =
        {.code = "no-status-check",
         .severity = SEVERITY_WARNING,
         .flags = FINDING_FROM_DECODING,
         .meaning = "The chip was accessed without a status read before it.",
         .rule = "The datasheet demands a status check before each access, and says that a delay is no substitute.",
         .advice = "Read the status until the ready bits are set. If the firmware does, capture RD too."},
    [FINDING_MISSING_PARAMETER] =
        {.code = "missing-parameter",
         .severity = SEVERITY_ERROR,
         .flags = FINDING_FROM_DECODING | FINDING_NAMES_COMMANDS,
         .meaning = "A command did not get all its parameters.",
         .rule =
             "Each command takes a fixed number of bytes, sent with data/command at the level that its chip demands.",
         .advice = "Send every parameter. The SSD1351 and ST7735 take them as data, the SSD1306 and NT7506 as "
                   "commands, the T6963C as data before the command."},
    [FINDING_INVALID_PARAMETER] = {.code = "invalid-parameter",
                                   .severity = SEVERITY_ERROR,
                                   .flags = FINDING_FROM_DECODING | FINDING_NAMES_COMMANDS,
                                   .meaning = "A parameter is outside the range in the datasheet.",
                                   .rule = "The command table marks other values invalid.",
                                   .advice = "Correct the value."},
    [FINDING_UNKNOWN_COMMAND] = {.code = "unknown-command",
                                 .severity = SEVERITY_WARNING,
                                 .flags = FINDING_FROM_DECODING | FINDING_NAMES_COMMANDS,
                                 .meaning = "A command is not in this chip's table. It was skipped.",
                                 .rule = "Codes outside the command table have no defined effect.",
                                 .advice = "Check that the driver is for this chip, that the data lines are in order, "
                                           "and that data is not sent as commands."},
    [FINDING_LOCKED_COMMAND] = {.code = "locked-command",
                                .severity = SEVERITY_WARNING,
                                .flags = FINDING_FROM_DECODING | FINDING_NAMES_COMMANDS,
                                .meaning = "The command lock discarded a command.",
                                .rule = "A locked chip takes nothing but the command that unlocks it.",
                                .advice = "Unlock the chip at the start of the set-up."},
    [FINDING_UNDEFINED_USE] = {.code = "undefined-use",
                               .severity = SEVERITY_WARNING,
                               .flags = FINDING_FROM_DECODING,
                               .meaning =
                                   "The firmware does something whose effect the datasheet leaves open or forbids.",
                               .rule = "The emulator chose the likeliest behaviour; real chips may differ.",
                               .advice = "Keep to the documented use."},
    [FINDING_STRAY_DATA] = {.code = "stray-data",
                            .severity = SEVERITY_WARNING,
                            .flags = FINDING_FROM_DECODING,
                            .meaning = "Data arrived that no command had asked for. It was dropped.",
                            .rule = "Pixels must follow the write-RAM command, and parameters their own command.",
                            .advice =
                                "Send the write-RAM command after setting the window, and check the parameter counts."},
    [FINDING_SHORT_READ] = {.code = "short-read",
                            .severity = SEVERITY_WARNING,
                            .flags = FINDING_FROM_DECODING,
                            .meaning = "A read strobe ended before the chip's access time.",
                            .rule =
                                "Read data is valid only after the access time, even where a shorter strobe is legal.",
                            .advice = "Lengthen the read strobe, and sample the bus just before it ends."},
    [FINDING_MISSING_DUMMY_READ] =
        {.code = "missing-dummy-read",
         .severity = SEVERITY_WARNING,
         .flags = FINDING_FROM_DECODING,
         .meaning = "A single data read followed an address or a write, so it returned stale data.",
         .rule = "The first read only fills the output latch; the second returns the addressed byte.",
         .advice = "Read twice and discard the first byte."},
    [FINDING_READ_MISMATCH] = {.code = "read-mismatch",
                               .severity = SEVERITY_ERROR,
                               .flags = FINDING_FROM_DECODING,
                               .meaning = "The real chip answered something else than the emulated one.",
                               .rule = "A read returns what was last written to that address.",
                               .advice = "Look for a lost write (timing, busy), a bad data line, or a port that still "
                                         "drives the bus during reads."},
    [FINDING_NO_DRIVE_VOLTAGE] = {.code = "no-drive-voltage",
                                  .severity = SEVERITY_ERROR,
                                  .flags = FINDING_FROM_DECODING,
                                  .meaning = "The display is on, but its supply was never enabled.",
                                  .rule = "The glass shows nothing until the on-chip oscillator and supply run.",
                                  .advice = "Send the power commands of the start-up sequence. For a board with its "
                                            "own supply, set external_supply in a module file."},
    [FINDING_DISPLAY_OFF] = {.code = "display-off",
                             .severity = SEVERITY_WARNING,
                             .meaning = "A picture is in RAM, but the display is off at the end.",
                             .rule = "Reset leaves the display off, and RAM shows only after the display-on command.",
                             .advice = "Send display-on to every chip after the last reset, and leave sleep mode."},
    [FINDING_POOR_CONTRAST] =
        {.code = "poor-contrast",
         .severity = SEVERITY_WARNING,
         .meaning = "The drive settings leave little difference between on and off dots.",
         .rule =
             "Voltage, bias, duty and gray palette together set a dot's drive. The glass's own threshold is assumed.",
         .advice = "Start from the values in the module's start-up example, and adjust the volume from there."},
    [FINDING_DUTY_MISMATCH] =
        {.code = "duty-mismatch",
         .severity = SEVERITY_WARNING,
         .meaning = "The programmed duty leaves rows of the glass undriven.",
         .rule = "Only the commons within the duty, or MUX ratio, are scanned.",
         .advice =
             "Set the duty and the first common or offset to match the glass, unless you want a partial display."},
    [FINDING_ROWS_OFF_GLASS] = {.code = "rows-off-glass",
                                .severity = SEVERITY_WARNING,
                                .meaning = "Part of the picture lies in RAM rows that the glass does not show.",
                                .rule = "The start line and offset choose the RAM rows on show.",
                                .advice = "Set the start line and offset as in the module's start-up example."},
    [FINDING_STRIDE_MISMATCH] =
        {.code = "stride-mismatch",
         .severity = SEVERITY_WARNING,
         .meaning = "The row stride does not fit the font strap.",
         .rule =
             "The font pin sets the dots a byte for text and graphics alike; the area registers set the bytes a row.",
         .advice = "Strap the font pin to match the driver, or give the level that it really has with --pin."},
    [FINDING_UNWRITTEN_RAM] = {.code = "unwritten-ram",
                               .severity = SEVERITY_WARNING,
                               .meaning = "Dots on show come from RAM that was never written.",
                               .rule = "Display RAM is random at power-on, and reset does not clear it.",
                               .advice = "Clear all visible RAM at start-up."},
    [FINDING_ON_BEFORE_CLEAR] =
        {.code = "on-before-clear",
         .severity = SEVERITY_NOTE,
         .meaning = "The display was on for a while before RAM was cleared, so noise flashes at power-up.",
         .rule = "Display RAM is random at power-on.",
         .advice = "Clear RAM first and turn the display on last."},
    [FINDING_PICTURE_MISMATCH] =
        {.code = "picture-mismatch",
         .severity = SEVERITY_ERROR,
         .meaning = "The dots differ from the picture given with --expect.",
         .rule = "Each dot must match within 5 of 255 in every colour.",
         .advice = "Look at the difference image. If the change is wanted, write a new picture with --dots."},
    [FINDING_POWER_ON_CHATTER] =
        {.code = "power-on-chatter",
         .severity = SEVERITY_NOTE,
         .meaning = "The pins chatter while the supply rises. That span is emulated but not judged.",
         .rule = "Logic levels mean nothing below the minimum supply voltage.",
         .advice = "Nothing to change in the firmware, provided that it resets or sets up the display afterwards."},
    [FINDING_ASSUMED_STATE] = {.code = "assumed-state",
                               .severity = SEVERITY_NOTE,
                               .meaning = "The capture starts after start-up, so the module's usual set-up is assumed.",
                               .rule =
                                   "Mirroring, colour depth and addresses set before the capture cannot be seen in it.",
                               .advice = "Capture from power-on, or replay a start-up capture first with --init."},
};

const FindingType *finding_type(FindingCode code) {
    return &types[code];
}

FindingCode finding_find(const char *code) {
    FindingCode found = 0;
    while (found < FINDING_COUNT && strcmp(types[found].code, code) != 0) {
        found++;
    }
    return found;
}
