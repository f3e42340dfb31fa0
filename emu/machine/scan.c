/* The chips' own clock: it passes their lines to the glass, frame after frame. */
#include "emu/machine/picture.h"
#include "emu/machine/state.h"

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

static const Palette *current_palette(Machine *machine) {
    const bool next_frame = machine->palette.varies && machine->palette_frame != machine->scan.frame;
    if (next_frame || machine->palette_revision != machine->chips->register_revision) {
        machine_palette(machine, machine->scan.frame, &machine->palette);
        machine->palette_revision = machine->chips->register_revision;
        machine->palette_frame = machine->scan.frame;
    }
    return &machine->palette;
}

/* Some chips drive the glass only a while after they are turned on. */
static bool is_lighting_up(const Machine *machine, uint32_t chip, Time time) {
    const Time delay = machine->module->chip->light_delay;
    return delay && time - machine->chips->sockets[chip].woken < delay;
}

static void scan_line(Machine *machine, uint32_t step, Time time) {
    const Palette *palette = current_palette(machine);
    Line line;
    machine_prepare_line(machine, &line, false);
    for (uint32_t chip = 0; chip < machine->module->chip_count; chip++) {
        if (is_lighting_up(machine, chip, time)) {
            continue;
        }
        const ChipIo io = chips_look(machine->chips, chip, time);
        const uint32_t common = machine->module->chip->scan(chips_state(machine->chips, chip), &io, step, &line);
        glass_take_line(machine->glass, palette, chip, common, &line, time);
    }
}

static bool is_animated(const Machine *machine) {
    for (uint32_t chip = 0; chip < machine->module->chip_count; chip++) {
        if (machine_drive(machine, chip).animated || is_lighting_up(machine, chip, machine->scan.frame_start)) {
            return true;
        }
    }
    return false;
}

/* Of the whole frames before `until`, those that can leave no trace on the glass. */
static uint64_t frames_to_skip(const Machine *machine, Time until, bool unchanged) {
    const Scan *scan = &machine->scan;
    const Time whole = (until - scan->next_due) / scan->period;
    if (!machine->glass || scan->repeating) {
        return (uint64_t)whole;
    }
    const Time remembered = glass_fading_time(&machine->module->glass) / scan->period + 2;
    return unchanged && whole > remembered ? (uint64_t)(whole - remembered) : 0;
}

/* Lines that the ending frame did not drive relax. If the next frame repeats it, it drives the same lines. */
static void end_frame(Machine *machine, bool stopping) {
    const Scan *scan = &machine->scan;
    const float undriven = current_palette(machine)->undriven;
    if (stopping || scan->lines) {
        glass_relax(machine->glass, undriven, stopping, scan->next_due);
    }
    if (!scan->repeating) {
        glass_begin_frame(machine->glass);
    }
}

static void begin_frame(Machine *machine, Time until) {
    Scan *scan = &machine->scan;
    const Drive drive = machine_drive(machine, 0);
    const bool unchanged = scan->revision == machine->chips->revision;
    scan->repeating = unchanged && !is_animated(machine);
    scan->revision = machine->chips->revision;
    if (machine->glass) {
        end_frame(machine, drive.frame_period == 0);
    }
    scan->period = drive.frame_period;
    if (scan->period == 0) {
        scan->lines = scan->step = 0;
        scan->next_due = TIME_FOREVER;
        return;
    }
    const uint64_t skipped = frames_to_skip(machine, until, unchanged);
    scan->frame += skipped + 1;
    scan->frame_start = scan->next_due + (Time)skipped * scan->period;
    chips_count_frames(machine->chips, skipped + 1, scan->frame_start);
    scan->lines = drive.lines;
    scan->step = machine->glass ? 0 : drive.lines;
    scan->next_due = step_time(scan, scan->step);
}

void scan_run(Machine *machine, Time until) {
    Scan *scan = &machine->scan;
    while (scan->next_due <= until) {
        if (scan->step == scan->lines) {
            begin_frame(machine, until);
            continue;
        }
        if (machine->glass && (!scan->repeating || scan->revision != machine->chips->revision)) {
            scan_line(machine, scan->step, scan->next_due);
            scan->lines_drawn++;
        }
        scan->step++;
        scan->next_due = step_time(scan, scan->step);
    }
}
