/* The wording of each finding. */
#include "emu/base/findings.h"

#include <string.h>

static const FindingType types[FINDING_COUNT] = {
    [FINDING_TRUNCATED] = {"truncated", SEVERITY_WARNING, "The file ends in the middle of a record.",
                           "Everything before the cut was replayed.",
                           "Export or copy the capture again if you need its end."},
    [FINDING_UNDERSAMPLED] = {"undersampled", SEVERITY_WARNING,
                              "The capture is too slow for its own clock or strobe, so bits may be missing.",
                              "A pulse shorter than one sample period can fall between two samples.",
                              "Capture at four or more samples a clock cycle, or slow the bus down while you capture."},
    [FINDING_RINGING] = {"ringing", SEVERITY_WARNING, "The clock or strobe has pulses far shorter than its others.",
                         "The chip may take every pulse that crosses its threshold as an access.",
                         "Shorten the probe's ground lead and replay with --glitch. If a scope shows the pulses too, "
                         "add a series resistor at the driver."},
    [FINDING_NO_TRAFFIC] =
        {"no-traffic", SEVERITY_WARNING, "The capture holds no bus access.",
         "The chip acts only on strobe or clock edges.",
         "Check the probe on the strobe or clock, the trigger, and that the firmware reaches its display code."},
    [FINDING_NEVER_SELECTED] = {"never-selected", SEVERITY_ERROR,
                                "There is bus traffic, but a chip is selected for none of it.",
                                "A chip ignores the bus unless its select is active or its I2C address is called.",
                                "Check the select's wiring and polarity, or the I2C address. If your module's select "
                                "is the other way up, invert it with --pin."},
    [FINDING_SELECT_WIRING] =
        {"select-wiring", SEVERITY_WARNING, "The selects of a multi-chip module look inverted or stuck.",
         "Each chip takes exactly the accesses made while its own select is active.",
         "Match the driver's select table to the module: otherwise the halves come out swapped or repeated."},
    [FINDING_BUS_STRAP] = {"bus-strap", SEVERITY_WARNING,
                           "The interface straps choose another bus than the one decoded.",
                           "The BS pins tell the chip which bus to listen to.",
                           "Set the straps for the bus that the firmware uses."},
    [FINDING_ACCESS_IN_RESET] = {"access-in-reset", SEVERITY_WARNING, "The chip was accessed while its reset was held.",
                                 "During reset a chip accepts nothing but a status read.",
                                 "Release reset before the first command, and check its polarity and pull-up."},
    [FINDING_SHORT_RESET] = {"short-reset", SEVERITY_WARNING, "A reset pulse may have been too short.",
                             "Reset must be held for a number of oscillator clocks.",
                             "Hold reset longer; a millisecond costs nothing."},
    [FINDING_STUCK_AT_READ] = {"stuck-at-read", SEVERITY_ERROR, "Every access is a read, so nothing reaches the chip.",
                               "R/W high, or RD low, makes the chip drive the bus instead of taking it.",
                               "Drive R/W low for writes or tie it to ground. Left open, it floats to read."},
    [FINDING_FLOATING_PIN] = {"floating-pin", SEVERITY_WARNING, "A pin was undriven (x or z) when the chip sampled it.",
                              "Inputs must be at a valid level around the latching edge.",
                              "Make the pin an output before the first access, or tie it. Tie an unused R/W low."},
    [FINDING_BUS_CONFLICT] = {"bus-conflict", SEVERITY_WARNING, "Two drivers were enabled on the data bus at once.",
                              "Only one chip may be read at a time, and RD and WR must not be active together.",
                              "Select one chip for a read, and end each strobe before the next begins."},
    [FINDING_NO_ACKNOWLEDGE] =
        {"no-acknowledge", SEVERITY_WARNING, "The module did not acknowledge on I2C.",
         "The addressed device pulls SDA low on the ninth clock of each byte.",
         "Check supply, reset and address. Some boards leave SDAOUT unconnected and work without acknowledging."},
    [FINDING_PARTIAL_BYTE] = {"partial-byte", SEVERITY_WARNING, "A serial word was cut short.",
                              "Ending the select or the transfer clears the shift register, so the word is lost.",
                              "Wait until the peripheral is idle, not only until its buffer is empty, before ending "
                              "the select. Check 8 against 9 bits."},
    [FINDING_ADDRESS_MID_BYTE] = {"address-mid-byte", SEVERITY_WARNING,
                                  "Data/command changed in the middle of a serial byte.",
                                  "The chip samples data/command on the byte's last clock.",
                                  "Wait until the last byte has left the SPI peripheral before changing data/command."},
    [FINDING_NIBBLE_SLIP] =
        {"nibble-slip", SEVERITY_WARNING, "The two halves of a 4-bit transfer disagree.",
         "Every 4-bit access is two strobes with the same RS and R/W, status reads included.",
         "Strobe twice for each access, and start up with the nibbles 3, 3, 3, 2, which bring the chip into step."},
    [FINDING_WRITE_WHILE_BUSY] =
        {"write-while-busy", SEVERITY_WARNING, "An access came before the previous one can have finished.",
         "A busy chip accepts only a status read. The emulator carried the access out; a real chip may drop it.",
         "Poll the busy flag, or wait out the execution time after each access."},
    [FINDING_MAYBE_BUSY] = {"maybe-busy", SEVERITY_NOTE,
                            "Accesses came within the chip's longest execution time, with no status check.",
                            "Execution time varies with the access and the module's clock. The capture cannot tell "
                            "whether the chip was ready.",
                            "If dots go missing now and then, poll the busy flag or wait longer."},
    [FINDING_MISSING_WAIT] = {"missing-wait", SEVERITY_WARNING, "A wait that the datasheet demands was cut short.",
                              "The chip needs time after reset and after a change of power state.", "Add the delay."},
    [FINDING_NO_STATUS_CHECK] =
        {"no-status-check", SEVERITY_WARNING, "The chip was accessed without a status read before it.",
         "The datasheet demands a status check before each access, and says that a delay is no substitute.",
         "Read the status until the ready bits are set. If the firmware does, capture RD too."},
    [FINDING_MISSING_PARAMETER] =
        {"missing-parameter", SEVERITY_ERROR, "A command did not get all its parameters.",
         "Each command takes a fixed number of bytes, sent with data/command at the level that its chip demands.",
         "Send every parameter. The SSD1351 and ST7735 take them as data, the SSD1306 and NT7506 as commands, the "
         "T6963C as data before the command."},
    [FINDING_INVALID_PARAMETER] = {"invalid-parameter", SEVERITY_ERROR,
                                   "A parameter is outside the range in the datasheet.",
                                   "The command table marks other values invalid.", "Correct the value."},
    [FINDING_UNKNOWN_COMMAND] = {"unknown-command", SEVERITY_WARNING,
                                 "A command is not in this chip's table. It was skipped.",
                                 "Codes outside the command table have no defined effect.",
                                 "Check that the driver is for this chip, that the data lines are in order, and that "
                                 "data is not sent as commands."},
    [FINDING_LOCKED_COMMAND] =
        {"locked-command", SEVERITY_WARNING, "The command lock discarded a command.",
         "FDh 16h locks everything but FDh. A2h, B1h, B3h, BBh, BEh and C1h stay locked until FDh B1h.",
         "Send FDh 12h and FDh B1h at the start of the set-up."},
    [FINDING_UNDEFINED_USE] = {"undefined-use", SEVERITY_WARNING,
                               "The firmware does something whose effect the datasheet leaves open or forbids.",
                               "The emulator chose the likeliest behaviour; real chips may differ.",
                               "Keep to the documented use."},
    [FINDING_STRAY_DATA] = {"stray-data", SEVERITY_WARNING,
                            "Data arrived that no command had asked for. It was dropped.",
                            "Pixels must follow the write-RAM command, and parameters their own command.",
                            "Send the write-RAM command after setting the window, and check the parameter counts."},
    [FINDING_SHORT_READ] = {"short-read", SEVERITY_WARNING, "A read strobe ended before the chip's access time.",
                            "Read data is valid only after the access time, even where a shorter strobe is legal.",
                            "Lengthen the read strobe, and sample the bus just before it ends."},
    [FINDING_MISSING_DUMMY_READ] =
        {"missing-dummy-read", SEVERITY_WARNING,
         "A single data read followed an address or a write, so it returned stale data.",
         "The first read only fills the output latch; the second returns the addressed byte.",
         "Read twice and discard the first byte."},
    [FINDING_READ_MISMATCH] =
        {"read-mismatch", SEVERITY_ERROR, "The real chip answered something else than the emulated one.",
         "A read returns what was last written to that address.",
         "Look for a lost write (timing, busy), a bad data line, or a port that still drives the bus during reads."},
    [FINDING_NO_DRIVE_VOLTAGE] = {"no-drive-voltage", SEVERITY_ERROR,
                                  "The display is on, but its supply was never enabled.",
                                  "The glass shows nothing until the on-chip oscillator and supply run.",
                                  "Send the power commands of the start-up sequence. For a board with its own supply, "
                                  "set external_supply in a module file."},
    [FINDING_DISPLAY_OFF] = {"display-off", SEVERITY_WARNING, "A picture is in RAM, but the display is off at the end.",
                             "Reset leaves the display off, and RAM shows only after the display-on command.",
                             "Send display-on to every chip after the last reset, and leave sleep mode."},
    [FINDING_POOR_CONTRAST] =
        {"poor-contrast", SEVERITY_WARNING, "The drive settings leave little difference between on and off dots.",
         "Voltage, bias, duty and gray palette together set a dot's drive. The glass's own threshold is assumed.",
         "Start from the values in the module's start-up example, and adjust the volume from there."},
    [FINDING_DUTY_MISMATCH] =
        {"duty-mismatch", SEVERITY_WARNING, "The programmed duty leaves rows of the glass undriven.",
         "Only the commons within the duty, or MUX ratio, are scanned.",
         "Set the duty and the first common or offset to match the glass, unless you want a partial display."},
    [FINDING_ROWS_OFF_GLASS] = {"rows-off-glass", SEVERITY_WARNING,
                                "Part of the picture lies in RAM rows that the glass does not show.",
                                "The start line and offset choose the RAM rows on show.",
                                "Set the start line and offset as in the module's start-up example."},
    [FINDING_STRIDE_MISMATCH] =
        {"stride-mismatch", SEVERITY_WARNING, "The row stride does not fit the font strap.",
         "The font pin sets the dots a byte for text and graphics alike; the area registers set the bytes a row.",
         "Strap the font pin to match the driver, or give the level that it really has with --pin."},
    [FINDING_UNWRITTEN_RAM] = {"unwritten-ram", SEVERITY_WARNING, "Dots on show come from RAM that was never written.",
                               "Display RAM is random at power-on, and reset does not clear it.",
                               "Clear all visible RAM at start-up."},
    [FINDING_ON_BEFORE_CLEAR] = {"on-before-clear", SEVERITY_NOTE,
                                 "The display was on for a while before RAM was cleared, so noise flashes at power-up.",
                                 "Display RAM is random at power-on.", "Clear RAM first and turn the display on last."},
    [FINDING_PICTURE_MISMATCH] =
        {"picture-mismatch", SEVERITY_ERROR, "The dots differ from the picture given with --expect.",
         "Each dot must match within 5 of 255 in every colour.",
         "Look at the difference image. If the change is wanted, write a new picture with --dots."},
    [FINDING_POWER_ON_CHATTER] =
        {"power-on-chatter", SEVERITY_NOTE,
         "The pins chatter while the supply rises. That span is emulated but not judged.",
         "Logic levels mean nothing below the minimum supply voltage.",
         "Nothing to change in the firmware, provided that it resets or sets up the display afterwards."},
    [FINDING_ASSUMED_STATE] = {"assumed-state", SEVERITY_NOTE,
                               "The capture starts after start-up, so the module's usual set-up is assumed.",
                               "Mirroring, colour depth and addresses set before the capture cannot be seen in it.",
                               "Capture from power-on, or replay a start-up capture first with --init."},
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
