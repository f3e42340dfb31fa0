/* Findings about the capture itself. */
#include "emu/base/wording/wording.h"

const FindingType capture_wording[FINDING_COUNT] = {
    [FINDING_TRUNCATED] = {.code = "truncated",
                           .severity = SEVERITY_WARNING,
                           .meaning = "The file ends in the middle of a record.",
                           .rule = "Everything before the cut was replayed.",
                           .advice = "Export or copy the capture again if you need its end."},
    [FINDING_CAPTURE_GAP] =
        {.code = "capture-gap",
         .severity = SEVERITY_WARNING,
         .meaning = "The file says that recording paused or data was lost.",
         .rule = "Nothing is measured across a gap, and what the chip was told within it is unknown.",
         .advice = "Capture again at a lower rate or with fewer channels, so that the analyzer keeps up."},
    [FINDING_CAPTURE_DOUBT] =
        {.code = "capture-doubt",
         .severity = SEVERITY_WARNING,
         .meaning = "The capture decodes badly, and its file is of a kind that may not say what was recorded.",
         .rule = "No error rests on a file that is in doubt.",
         .advice = "Replay the analyzer's own file instead of an export."},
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
    [FINDING_INVENTED_EDGES] =
        {.code = "invented-edges",
         .severity = SEVERITY_NOTE,
         .meaning = "A limit was left unjudged, because the simulator places those edges itself.",
         .rule =
             "The firmware sets the rate and mode of a hardware SPI or I2C, but not where each edge of a byte falls.",
         .advice = "Measure it on the real board."},
};
