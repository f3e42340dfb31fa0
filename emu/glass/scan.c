#include "emu/glass/glass.h"
#include "emu/machine/machine.h"

static Time step_time(const Scan *scan, uint32_t step) {
    return scan->frame_start + scan->period * step / scan->lines;
}

int32_t scan_step_at(const Scan *scan, Time time) {
    if (scan->period == 0) {
        return -1;
    }
    const Time within = MAX(time - scan->frame_start, 0) % scan->period;
    return (int32_t)(((within + 1) * scan->lines - 1) / scan->period);
}

static bool is_animated(Machine *machine) {
    for (uint32_t chip = 0; chip < machine->module->chip_count; chip++) {
        if (machine_drive(machine, chip).animated) {
            return true;
        }
    }
    return false;
}

/* Of the whole frames before `until`, those that can leave no trace on the glass. */
static uint64_t frames_to_skip(const Machine *machine, Time period, Time until, bool unchanged) {
    const Scan *scan = &machine->scan;
    const Time whole = (until - scan->next_due) / period;
    if (!machine->conditions.with_glass || scan->repeating) {
        return (uint64_t)whole;
    }
    const Time remembered = glass_memory(machine->module) / period + 2;
    return unchanged && whole > remembered ? (uint64_t)(whole - remembered) : 0;
}

static void begin_frame(Machine *machine, Time until) {
    Scan *scan = &machine->scan;
    const Module *module = machine->module;
    const Drive drive = machine_drive(machine, 0);
    const bool unchanged = scan->revision == machine->revision;
    scan->repeating = unchanged && !is_animated(machine);
    scan->revision = machine->revision;
    if (machine->conditions.with_glass) {
        glass_end_frame(machine, scan->next_due, drive.frame_period == 0, scan->repeating);
    }
    scan->period = drive.frame_period;
    if (scan->period == 0) {
        scan->lines = scan->step = 0;
        scan->next_due = TIME_FOREVER;
        return;
    }
    const uint64_t skipped = frames_to_skip(machine, scan->period, until, unchanged);
    scan->frame += skipped + 1;
    scan->frame_start = scan->next_due + (Time)skipped * scan->period;
    for (uint32_t chip = 0; module->chip->frames && chip < module->chip_count; chip++) {
        module->chip->frames(machine_chip(machine, chip), skipped + 1);
    }
    scan->lines = drive.lines;
    scan->step = machine->conditions.with_glass ? 0 : drive.lines;
    scan->next_due = step_time(scan, scan->step);
}

void scan_run(Machine *machine, Time until) {
    Scan *scan = &machine->scan;
    while (scan->next_due <= until) {
        if (scan->step == scan->lines) {
            begin_frame(machine, until);
            continue;
        }
        if (!scan->repeating || scan->revision != machine->revision) {
            glass_scan_line(machine, scan->step, scan->next_due);
            scan->lines_drawn++;
        }
        scan->next_due = step_time(scan, ++scan->step);
    }
}
