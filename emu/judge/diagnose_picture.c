/* Why the picture that the run leaves is missing or incomplete. */
#include "emu/glass/optics.h"
#include "emu/judge/diagnosis.h"

#define POOR_CONTRAST 0.25

static bool holds_picture(const Report *report, uint32_t chip) {
    const RamView ram = machine_ram(report->machine, chip);
    for (uint32_t address = 0; address < ram.size; address++) {
        if (ram.known[address] && (ram.cells[address] & ram.known[address]) != report->view.module->chip->blank) {
            return true;
        }
    }
    return false;
}

static Label chip_label(const Module *module, uint32_t chip) {
    Label label = {""};
    if (module->chip_count > 1) {
        APPEND(label.text, "chip %u", chip + 1);
    } else {
        APPEND(label.text, "the %s", module->chip->name);
    }
    return label;
}

/* Until the firmware rests, what is missing may be about to come. */
static const char *unless_unfinished(const Report *report) {
    return report_ends_at_rest(report) ? "" : " by the end of the capture";
}

/* It is proved only if nothing before the capture can have enabled the supply, and the firmware has gone on to draw or
 * to rest. */
static void report_no_supply(Report *report, uint32_t chip, const Drive *drive) {
    const MachineView *view = &report->view;
    const Facts supply = chip_facts(view->module->chip, FACT_SUPPLY);
    const bool is_known =
        supply ? (machine_chip_record(report->machine, chip)->known & supply) == supply : view->decoding->saw_reset;
    const bool saw_beginning = (is_known || view->decoding->saw_whole_setup) && !view->signals->gaps;
    const bool finished = report_ends_at_rest(report) || (holds_picture(report, chip) && !report->policy.stopped_early);
    const char *doubt = "";
    if (!saw_beginning || !finished) {
        doubt = saw_beginning ? " within the capture, which may end too early"
                              : " within the capture, which does not show all that came before";
    }
    findings_add(&report->findings, FINDING_NO_DRIVE_VOLTAGE, *doubt ? SEVERITY_WARNING : SEVERITY_ERROR, report->end,
                 "%s is on, but its %s%s", chip_label(view->module, chip).text,
                 drive->frame_period ? "supply was never fully enabled" : "oscillator was never started", doubt);
}

static void check_registers_were_set(Report *report, uint32_t chip) {
    const ChipRecord *record = machine_chip_record(report->machine, chip);
    const Facts unknown = machine_shown_facts(report->machine, chip) & ~(record->known | record->assumed);
    if (unknown && report->view.decoding->saw_reset) {
        char names[200];
        chip_name_facts(report->view.module->chip, unknown, names, sizeof names);
        findings_add(&report->findings, FINDING_REGISTER_NEVER_SET, SEVERITY_WARNING, report->end,
                     "the picture rests on the %s, which nothing had set%s", names, unless_unfinished(report));
    }
}

static void check_chip(Report *report, uint32_t chip) {
    const ChipRecord *record = machine_chip_record(report->machine, chip);
    const Drive drive = machine_drive(report->machine, chip);
    const Label who = chip_label(report->view.module, chip);
    if (drive.on) {
        check_registers_were_set(report, chip);
    } else if (holds_picture(report, chip) && record->ever_on) {
        findings_add(&report->findings, FINDING_DISPLAY_OFF, SEVERITY_WARNING, report->end,
                     "%s holds a picture but was turned off, put to sleep or reset", who.text);
    } else if (holds_picture(report, chip)) {
        findings_add(&report->findings, FINDING_DISPLAY_OFF, SEVERITY_WARNING, report->end,
                     "%s holds a picture but was never turned on%s", who.text, unless_unfinished(report));
    }
    if (drive.on && !drive.powered && !record->ever_powered) {
        report_no_supply(report, chip, &drive);
    } else if (drive.on && !drive.powered) {
        findings_add(&report->findings, FINDING_DISPLAY_OFF, SEVERITY_WARNING, report->end,
                     "%s is on, but its supply was turned off again" CHANGE_OPENING "the commands that enable it last",
                     who.text);
    }
    machine_audit(report->machine, chip, &report->findings);
}

static void check_backlight(Report *report) {
    const MachineView *view = &report->view;
    if (glass_needs_backlight(&view->module->glass) && !view->signals->backlight_was_on && report->census.lit) {
        findings_add(&report->findings, FINDING_BACKLIGHT_OFF, SEVERITY_WARNING, report->end,
                     "the backlight was never on%s", unless_unfinished(report));
    }
}

static void check_contrast(Report *report) {
    const MachineView *view = &report->view;
    const Module *module = view->module;
    Palette palette;
    machine_palette(report->machine, MEAN_FRAME, &palette);
    /* A palette may run either way. */
    const float *values = palette.value[module->chip->colours / 2];
    double off = 1;
    double on = 0;
    for (uint32_t level = 0; level < module->chip->levels; level++) {
        off = MIN(off, (double)values[level]);
        on = MAX(on, (double)values[level]);
    }
    if (module->glass.optics.kind == GLASS_PASSIVE && on - off < POOR_CONTRAST) {
        findings_add(&report->findings, FINDING_POOR_CONTRAST, SEVERITY_WARNING, report->end,
                     "at %.2f V, bias 1/%u and duty 1/%u, off dots reach %.0f%% of full ink and on dots %.0f%%",
                     report->drive.volts, report->drive.bias, report->drive.lines, 100 * off, 100 * on);
    } else if (module->glass.optics.kind == GLASS_OLED && on == 0 && !report->drive.animated) {
        findings_add(&report->findings, FINDING_POOR_CONTRAST, SEVERITY_WARNING, report->end,
                     "the contrast current is 0");
    }
}

static void check_coverage(Report *report) {
    const MachineView *view = &report->view;
    const Census *census = &report->census;
    bool all_on = true;
    for (uint32_t chip = 0; chip < view->module->chip_count; chip++) {
        all_on &= machine_drive(report->machine, chip).on;
    }
    if (all_on && census->undriven_rows && !report->drive.partial) {
        findings_add(&report->findings, FINDING_DUTY_MISMATCH, SEVERITY_WARNING, report->end,
                     "a duty of 1/%u leaves %u of the glass's %u rows undriven", report->drive.lines,
                     census->undriven_rows, glass_lines(&view->module->glass));
    }
    if (census->unwritten && !view->assumed_setup && !view->signals->gaps) {
        findings_add(&report->findings, FINDING_UNWRITTEN_RAM, SEVERITY_WARNING, report->end,
                     "%s of %s dots show power-on noise", count_label(census->unwritten).text,
                     count_label((uint64_t)view->module->glass.width * view->module->glass.height).text);
        report->findings.of[FINDING_ON_BEFORE_CLEAR].count = 0;
    }
}

/* The registers that the picture rests on, and that the capture never sets, or sets only after they were needed. */
static Facts assumed_facts(const Report *report) {
    const ChipType *type = report->view.module->chip;
    Facts facts = 0;
    for (uint32_t chip = 0; chip < report->view.module->chip_count; chip++) {
        const ChipRecord *record = machine_chip_record(report->machine, chip);
        const Facts shown = machine_shown_facts(report->machine, chip) | chip_facts(type, FACT_ON | FACT_SUPPLY);
        facts |= (shown & record->assumed) | record->leaned_on;
    }
    return facts;
}

static void note_assumption(Report *report) {
    const MachineView *view = &report->view;
    Finding *finding = &report->findings.of[FINDING_ASSUMED_STATE];
    char names[200];
    chip_name_facts(view->module->chip, assumed_facts(report), names, sizeof names);
    if (*names) {
        findings_add(&report->findings, FINDING_ASSUMED_STATE, SEVERITY_NOTE, view->start,
                     "the usual set-up of %s is assumed for: %s", view->module->id, names);
    } else {
        findings_add(&report->findings, FINDING_ASSUMED_STATE, SEVERITY_NOTE, view->start,
                     "the capture shows no start-up");
    }
    if (view->conditions->skip_edges) {
        APPEND(finding->message, "; the capture opens in mid-byte, which was skipped");
    }
    if (view->decoding->lost_bytes) {
        APPEND(finding->message, "; %s bytes came before any address and were left out",
               count_label(view->decoding->lost_bytes).text);
    }
    if (report->census.unwritten) {
        APPEND(finding->message, "; %s dots were not written within it and are shown off",
               count_label(report->census.unwritten).text);
    }
}

void diagnose_picture(Report *report) {
    for (uint32_t chip = 0; chip < report->view.module->chip_count; chip++) {
        check_chip(report, chip);
    }
    if (report->drive.on && report->drive.powered) {
        check_contrast(report);
    }
    check_backlight(report);
    check_coverage(report);
    if (report->view.assumed_setup) {
        note_assumption(report);
    }
}
