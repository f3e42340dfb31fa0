/* Compares what was written with the glass, and finds the commands that would mend the picture. */
#include "emu/judge/diagnose_layout.h"

#include <string.h>

static bool is_on(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    return machine_drive(copy, 0).on && machine_drive(copy, 0).powered;
}

static bool is_covered(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    return is_on(inquest, copy, change, context) && dots_census(copy).undriven_rows == 0;
}

static bool has_contrast(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    const double good = 0.5; /* of full ink, between off and on */
    Palette palette;
    machine_palette(copy, MEAN_FRAME, &palette);
    return is_on(inquest, copy, change, context) &&
           (double)(palette.value[0][inquest->type->levels - 1] - palette.value[0][0]) >= good;
}

/* Adds what to send to the findings that the other diagnoses made, unless the chip has its own words for that. */
static void add_remedies(const Inquest *inquest) {
    static const struct {
        FindingCode code;
        Mended *mended;
    } remedies[] = {{FINDING_DISPLAY_OFF, is_on},
                    {FINDING_NO_DRIVE_VOLTAGE, is_on},
                    {FINDING_DUTY_MISMATCH, is_covered},
                    {FINDING_POOR_CONTRAST, has_contrast}};
    for (size_t i = 0; i < COUNT_OF(remedies); i++) {
        const FindingCode code = remedies[i].code;
        if (inquest->report->findings.of[code].count &&
            report_finding_type(inquest->report, code).advice == finding_type(code)->advice) {
            const Change change = trial_find_commands(inquest, remedies[i].mended, NULL);
            trial_advise(inquest, code, &change);
        }
    }
}

static void check_grid(const Inquest *inquest) {
    inquest->report->findings.of[FINDING_ROWS_OFF_GLASS] = (Finding){0};
    if (check_com_order(inquest)) {
        return;
    }
    if (!check_address_order(inquest) && !check_windows(inquest) && !check_start_line(inquest) &&
        !check_offset(inquest) && !check_hidden_rows(inquest)) {
        check_hidden_picture(inquest);
    }
    check_mirror(inquest);
    if (inquest->type->colours > 1) {
        check_colours(inquest);
    }
}

/* Here registers and straps, not the RAM's own shape, say where a row begins. */
static void check_text_chip(const Inquest *inquest) {
    if (!check_address_order(inquest) && !check_hidden_text(inquest) && !check_hidden_bits(inquest)) {
        check_hidden_picture(inquest);
    }
}

void diagnose_layout(Report *report) {
    Inquest inquest = {.report = report, .type = report->view.module->chip, .transcript = report->view.transcript};
    if (!report->view.started || report->view.in_reset || transcript_length(inquest.transcript) == 0) {
        return;
    }
    inquest.setup = trial_read_setup(&inquest);
    if (report->drive.on && map_make(&inquest.map, report->machine) && map_extent(&inquest.map, ACROSS) > 0) {
        if (inquest.type->character) {
            check_text_chip(&inquest);
        } else {
            check_grid(&inquest);
        }
    }
    add_remedies(&inquest);
    map_free(&inquest.map);
}
