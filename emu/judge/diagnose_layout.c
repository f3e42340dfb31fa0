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

static void complete_setup(Inquest *inquest) {
    const Change duty = find_duty_command(inquest);
    Change *setup = &inquest->setup;
    if (duty.count && setup->count < MOST_CHANGES) {
        memmove(setup->said + 1, setup->said, setup->count++ * sizeof *setup->said);
        setup->said[0] = duty.said[0];
    }
}

/* The first rule that finds its fault stands, since the later ones would only see what it does to the picture. */
static void check_grid(const Inquest *inquest) {
    static bool (*const rules[])(const Inquest *) = {check_address_order, check_windows,     check_start_line,
                                                     check_offset,        check_hidden_rows, check_hidden_picture,
                                                     check_roll};
    inquest->report->findings.of[FINDING_ROWS_OFF_GLASS] = (Finding){0};
    if (check_com_order(inquest)) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        if (rules[i](inquest)) {
            break;
        }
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

bool layout_is_assumed(const Report *report) {
    const ChipType *type = report->view.module->chip;
    const ChipRecord *record = machine_chip_record(report->machine, 0);
    const Facts needed = chip_facts(type, FACT_ADDRESSING | FACT_PICTURE);
    const bool lacks_some = !type->fact_count || (needed & (record->leaned_on | ~record->known));
    return lacks_some && (report->view.assumed_setup || report->findings.of[FINDING_CAPTURE_GAP].count);
}

/* The drawn picture has the fault, but the real one has it only if the set-up was the usual one. */
static void doubt_layout(Report *report) {
    static const FindingCode codes[] = {FINDING_WINDOW_MISMATCH, FINDING_PICTURE_OFFSET, FINDING_COM_LAYOUT,
                                        FINDING_ROWS_OFF_GLASS,  FINDING_COLOUR_ORDER,   FINDING_MIRRORED_PICTURE,
                                        FINDING_BYTE_ORDER};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        Finding *finding = &report->findings.of[codes[i]];
        if (finding->count) {
            char facts[sizeof finding->message];
            COPY(facts, finding->message);
            COPY(finding->message, "if the set-up that the capture lacks was the usual one, ");
            APPEND(finding->message, "%s", facts);
            finding->severity = SEVERITY_NOTE;
        }
    }
}

void diagnose_layout(Report *report) {
    Inquest inquest = {.report = report, .type = report->view.module->chip, .transcript = report->view.transcript};
    if (!report->view.started || report->view.in_reset || transcript_length(inquest.transcript) == 0) {
        return;
    }
    inquest.setup = trial_read_setup(&inquest);
    complete_setup(&inquest);
    if (report->drive.on && map_make(&inquest.map, report->machine) && map_extent(&inquest.map, ACROSS) > 0) {
        if (inquest.type->character) {
            check_text_chip(&inquest);
        } else {
            check_grid(&inquest);
        }
    }
    if (layout_is_assumed(report)) {
        doubt_layout(report);
    }
    add_remedies(&inquest);
    map_free(&inquest.map);
}
