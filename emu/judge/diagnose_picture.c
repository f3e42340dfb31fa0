/* Why the picture that the run leaves is missing or incomplete. */
#include "emu/glass/optics.h"
#include "emu/judge/report.h"

#include <stdlib.h>

#define POOR_CONTRAST 0.25
enum { FEW_COMMANDS = 8 };

static uint32_t marked_cells(const Report *report, uint32_t chip, uint32_t from, uint32_t count) {
    const RamView ram = machine_ram(report->machine, chip);
    uint32_t marked = 0;
    for (uint32_t address = from; address < from + count; address++) {
        marked += ram.known[address] && (ram.cells[address] & ram.known[address]) != report->view.module->chip->blank;
    }
    return marked;
}

static void check_chip(Report *report, uint32_t chip) {
    const MachineView *view = &report->view;
    const ChipType *type = view->module->chip;
    const ChipRecord *record = machine_chip_record(report->machine, chip);
    const Drive drive = machine_drive(report->machine, chip);
    char who[40] = "";
    APPEND(who, view->module->chip_count > 1 ? "%s %u" : "the %s", view->module->chip_count > 1 ? "chip" : type->name,
           chip + 1);
    if (!drive.on && marked_cells(report, chip, 0, type->ram_size)) {
        findings_add(&report->findings, FINDING_DISPLAY_OFF, SEVERITY_WARNING, report->end, "%s holds a picture but %s",
                     who, record->ever_on ? "was turned off, put to sleep or reset" : "was never turned on");
    }
    if (drive.on && !drive.powered && !record->ever_powered) {
        /* Without a reset or a set-up in the capture, the supply may have been enabled before it. */
        const bool certain =
            (view->decoding->saw_reset || decoding_distinct_commands(view->decoding) >= FEW_COMMANDS) &&
            !report->policy.stopped_early;
        findings_add(&report->findings, FINDING_NO_DRIVE_VOLTAGE, certain ? SEVERITY_ERROR : SEVERITY_WARNING,
                     report->end, "%s is on, but its %s%s", who,
                     drive.frame_period ? "supply was never fully enabled" : "oscillator was never started",
                     certain ? "" : " within the capture; it cannot tell what came before or after");
    } else if (drive.on && !drive.powered) {
        findings_add(&report->findings, FINDING_DISPLAY_OFF, SEVERITY_WARNING, report->end,
                     "%s is on, but its supply was turned off again", who);
    }
    machine_audit(report->machine, chip, &report->findings);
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

/* Rows of RAM, or pages, that hold marks and have no dot on the glass. */
static uint32_t hidden_rows(const Report *report) {
    const Module *module = report->view.module;
    const ChipType *type = module->chip;
    const size_t dots = (size_t)module->glass.width * module->glass.height;
    DotSource *sources = malloc(dots * sizeof *sources);
    bool shown[MAX_CHIPS][MAX_COMMONS] = {{false}};
    uint32_t hidden = 0;
    if (!sources) {
        return 0;
    }
    dots_locate(report->machine, sources);
    for (size_t i = 0; i < dots; i++) {
        shown[sources[i].chip][sources[i].cell / type->ram_stride % MAX_COMMONS] |= sources[i].driven;
    }
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        for (uint32_t row = 0; row < MIN(type->ram_size / type->ram_stride, MAX_COMMONS); row++) {
            hidden += !shown[chip][row] && marked_cells(report, chip, row * type->ram_stride, type->ram_stride);
        }
    }
    free(sources);
    return hidden * (type->ram_layout == RAM_PAGES || type->ram_layout == RAM_GRAY_PAGES ? 8 : 1);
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
                     census->undriven_rows, view->module->glass.height);
    }
    const uint32_t hidden = all_on && report->drive.shifted && census->blank_rows >= 8 ? hidden_rows(report) : 0;
    if (hidden) {
        findings_add(&report->findings, FINDING_ROWS_OFF_GLASS,
                     census->unwritten || !census->lit ? SEVERITY_WARNING : SEVERITY_NOTE, report->end,
                     "with the start line and offset in force, %u drawn rows of RAM are off the glass while %u rows on "
                     "it are blank",
                     hidden, census->blank_rows);
    }
    if (census->unwritten && !view->assumed_setup) {
        findings_add(&report->findings, FINDING_UNWRITTEN_RAM, SEVERITY_WARNING, report->end,
                     "%s of %s dots show power-on noise", count_label(census->unwritten).text,
                     count_label((uint64_t)view->module->glass.width * view->module->glass.height).text);
        report->findings.of[FINDING_ON_BEFORE_CLEAR].count = 0;
    }
}

static void note_assumption(Report *report) {
    const MachineView *view = &report->view;
    Finding *finding = &report->findings.of[FINDING_ASSUMED_STATE];
    findings_add(&report->findings, FINDING_ASSUMED_STATE, SEVERITY_NOTE, view->start,
                 "the usual set-up of %s is assumed", view->module->id);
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
    check_coverage(report);
    if (report->view.assumed_setup) {
        note_assumption(report);
    }
}
