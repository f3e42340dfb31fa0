/* Findings about the picture that a run leaves. */
#include "emu/base/wording/wording.h"

const FindingType picture_wording[FINDING_COUNT] = {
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
    [FINDING_BACKLIGHT_OFF] = {.code = "backlight-off",
                               .severity = SEVERITY_WARNING,
                               .meaning = "The backlight is never on, and this glass shows nothing without it.",
                               .rule = "A transmissive glass only lets light through.",
                               .advice = "Drive the backlight pin, or check its polarity."},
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
    [FINDING_GUESSED_PICTURE] = {.code = "guessed-picture",
                                 .severity = SEVERITY_NOTE,
                                 .meaning = "Part of the picture rests on a guess.",
                                 .rule = "No datasheet at hand says what the chip shows here.",
                                 .advice = "Compare that part with a real panel before relying on it."},
};
