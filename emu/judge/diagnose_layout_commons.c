/* Commons that are scanned in the wrong order, or too few of them. */
#include "emu/judge/diagnose_layout.h"

/* An offset makes one break, and a glass in two parts another. */
enum { MOST_ORDERLY_BREAKS = 3 };

static bool is_orderly(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    Map map;
    const bool orderly = map_make(&map, copy) && map_breaks(&map) <= MOST_ORDERLY_BREAKS &&
                         dots_census(copy).undriven_rows <= inquest->report->census.undriven_rows;
    map_free(&map);
    return orderly;
}

static bool drives_all(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    return dots_census(copy).undriven_rows == 0;
}

static bool is_orderly_and_whole(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    return drives_all(inquest, copy, change, context) && is_orderly(inquest, copy, change, context);
}

static bool scans_enough(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    return machine_drive(copy, 0).lines == *(const uint32_t *)context;
}

Change find_duty_command(const Inquest *inquest) {
    const uint32_t lines = glass_lines(&inquest->report->view.module->glass);
    for (size_t row = 0; inquest->report->drive.lines < lines && row < chip_command_count(inquest->type); row++) {
        const Command *command = chip_command(inquest->type, row);
        for (uint32_t value = lines - 1; command->parameters == 1 && value <= MIN(lines, UINT8_MAX); value++) {
            const Said said = {.command = command, .opcode = command->value, .count = 1, .parameter = {(uint8_t)value}};
            const Change change = {.said = {said}, .count = 1};
            if (trial_mends(inquest, &change, scans_enough, &lines)) {
                return change;
            }
        }
    }
    return (Change){0};
}

bool check_com_order(const Inquest *inquest) {
    Report *report = inquest->report;
    const uint32_t breaks = map_breaks(&inquest->map);
    if (breaks <= MOST_ORDERLY_BREAKS) {
        return false;
    }
    Change change = trial_find_bit(inquest, is_orderly_and_whole, NULL);
    if (change.count == 1) {
        report->findings.of[FINDING_DUTY_MISMATCH].count = 0;
    } else if (change.count == 0) {
        change = trial_find_bit(inquest, is_orderly, NULL);
    }
    if (change.count == 0) {
        return false;
    }
    findings_add(&report->findings, FINDING_COM_LAYOUT, SEVERITY_WARNING, report->end,
                 "the commons are scanned in another order than this glass is wired in, so %u of its %u rows do not "
                 "follow their neighbours",
                 breaks, glass_lines(&report->view.module->glass));
    trial_advise(inquest, FINDING_COM_LAYOUT, &change);
    return true;
}
