#include "emu/machine/machine.h"

#include "emu/glass/glass.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Noise shown for less than this goes unnoticed. */
#define NOTICEABLE (50 * MILLISECOND)

Conditions conditions_default(void) {
    return (Conditions){.wired = ~0U, .judge_from = TIME_NEVER, .contrast = 0.5};
}

/* A fixed seed makes every run give the same picture. */
static void fill_with_noise(Ram ram, uint32_t size, uint32_t chip) {
    uint32_t state = 0x9E3779B9U * (chip + 1);
    for (uint32_t i = 0; i < size; i++) {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        ram.cells[i] = (uint8_t)(state >> 11);
    }
}

static uint32_t strap_levels(const Machine *machine, Pins active) {
    const Pins pinned = machine->bus->all & PIN_STRAPS;
    const Pins levels = (active ^ machine->bus->active_low) & pinned;
    return (levels >> PIN_STRAP_SHIFT) | (machine->module->chip_straps & ~(pinned >> PIN_STRAP_SHIFT));
}

static void forget_times(Socket *socket) {
    socket->busy_from = socket->last_command = TIME_NEVER;
}

Machine *machine_create(const Module *module, const BusSpec *bus, const Conditions *conditions) {
    const size_t chip_stride = (module->chip->state_size + 63) / 64 * 64;
    const size_t size =
        sizeof(Machine) + chip_stride * module->chip_count + (conditions->with_glass ? glass_size(module) : 0);
    Machine *machine = calloc(1, size);
    if (!machine) {
        return NULL;
    }
    machine->module = module;
    machine->bus = bus;
    machine->size = size;
    machine->chip_stride = chip_stride;
    machine->conditions = *conditions;
    machine->backlight = true;
    machine->straps = strap_levels(machine, bus->rest ^ bus->active_low);
    machine->reset_began = machine->reset_ended = TIME_NEVER;
    machine->scan.next_due = TIME_FOREVER;
    machine->tally = (Tally){.busy_headroom = INFINITY,
                             .first_access = TIME_NEVER,
                             .last_write = TIME_NEVER,
                             .last_store = TIME_NEVER,
                             .noise_check = TIME_FOREVER};
    bus_start(machine);
    timing_start(&machine->timing, NULL, 0, conditions->sampling);
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        ChipIo io = machine_io(machine, chip, 0);
        forget_times(io.socket);
        fill_with_noise(io.ram, module->chip->ram_size, chip);
        module->chip->power_on(machine_chip(machine, chip), &io);
    }
    return machine;
}

Machine *machine_clone(const Machine *machine) {
    Machine *copy = malloc(machine->size);
    return copy ? memcpy(copy, machine, machine->size) : NULL;
}

Machine *machine_clone_with_glass(const Machine *machine) {
    if (machine->conditions.with_glass) {
        return machine_clone(machine);
    }
    const size_t size = machine->size + glass_size(machine->module);
    Machine *copy = calloc(1, size);
    if (copy) {
        memcpy(copy, machine, machine->size);
        copy->size = size;
        copy->conditions.with_glass = true;
        glass_settle(copy);
    }
    return copy;
}

void machine_observe(Machine *machine, Observer observer, TimingListener listener) {
    machine->observer = observer;
    timing_listen(&machine->timing, listener);
}

void machine_assume_setup(Machine *machine) {
    const Module *module = machine->module;
    const Tally untouched = machine->tally;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        Access access = {.chip = chip};
        ChipIo io = machine_io(machine, chip, 0);
        io.access = &access;
        for (const SetupByte *byte = module->setup; byte < module->setup + module->setup_count; byte++) {
            decode_write(&io, machine_chip(machine, chip), byte->is_data, byte->value);
        }
        if (module->chip->join) {
            module->chip->join(machine_chip(machine, chip), &io);
        }
        forget_times(io.socket);
        io.socket->discarding = true;
    }
    machine->tally = untouched;
    machine->assumed_setup = true;
}

void machine_inherit(Machine *machine, const Machine *earlier) {
    memcpy(machine->storage, earlier->storage, machine->chip_stride * machine->module->chip_count);
    for (uint32_t chip = 0; chip < machine->module->chip_count; chip++) {
        machine->sockets[chip] = earlier->sockets[chip];
        forget_times(&machine->sockets[chip]);
    }
    machine->tally.saw_start = true;
    machine->tally.saw_reset = earlier->tally.saw_reset;
}

Drive machine_drive(Machine *machine, uint32_t chip) {
    const Optics *optics = &machine->module->optics;
    const ChipIo io = machine_io(machine, chip, machine->now);
    Drive drive = machine->module->chip->drive(machine_chip(machine, chip), &io);
    drive.powered |= optics->external_supply;
    drive.bias = drive.bias ? drive.bias : optics->bias;
    drive.volts = drive.volts > 0 ? drive.volts : optics->volts;
    if (optics->contrast_pot) {
        drive.volts *= 0.8 + 0.4 * machine->conditions.contrast;
    }
    return drive;
}

static void picture_changed(Machine *machine, Time time) {
    machine->revision++;
    machine->register_revision++;
    if (machine->started && machine->scan.next_due == TIME_FOREVER) {
        machine->scan.next_due = time;
    }
}

void machine_registers_changed(Machine *machine, uint32_t chip, Time time) {
    picture_changed(machine, time);
    Socket *socket = &machine->sockets[chip];
    if (!socket->ever_on || !socket->ever_powered) {
        const Drive drive = machine_drive(machine, chip);
        socket->ever_on |= drive.on;
        socket->ever_powered |= drive.powered;
        if (drive.on && drive.powered && machine->started) {
            machine->tally.noise_check = time + NOTICEABLE;
        }
    }
}

void machine_set_contrast(Machine *machine, double contrast) {
    machine->conditions.contrast = contrast;
    picture_changed(machine, machine->now);
}

static void hold_reset(Machine *machine, Time time, bool edge_is_real) {
    const ChipType *type = machine->module->chip;
    machine->reset_began = edge_is_real ? time : TIME_NEVER;
    machine->tally.saw_reset = machine->tally.saw_start = true;
    for (uint32_t chip = 0; chip < machine->module->chip_count; chip++) {
        ChipIo io = machine_io(machine, chip, time);
        const Socket old = *io.socket;
        *io.socket = (Socket){.latch = old.latch,
                              .latch_known = old.latch_known,
                              .accesses = old.accesses,
                              .ever_on = old.ever_on,
                              .ever_powered = old.ever_powered};
        forget_times(io.socket);
        if (type->reset) {
            type->reset(machine_chip(machine, chip), &io);
        }
    }
}

static void release_reset(Machine *machine, Time time, Pins was) {
    const ChipType *type = machine->module->chip;
    machine->reset_ended = time;
    machine->wires.bits = 0;
    /* Of the pulses before the first access only the last matters; a port being set up often makes an earlier one. */
    if (machine->tally.first_access == TIME_NEVER) {
        timing_forget(&machine->timing, INTERVAL_RESET_PULSE);
        machine->findings.of[FINDING_SHORT_RESET].count = 0;
    }
    if (was & PIN_RESET) {
        timing_measure(&machine->timing, INTERVAL_RESET_PULSE, DIRECTION_WRITE, machine->reset_began, time);
    }
    for (uint32_t chip = 0; type->released && chip < machine->module->chip_count; chip++) {
        ChipIo io = machine_io(machine, chip, time);
        const Time longest = time - machine->reset_began + llround(machine->conditions.sampling.period);
        type->released(machine_chip(machine, chip), &io, longest);
    }
}

/* A reset pin that leaves the floating state is a port being set up: it resets, but is not timed as a pulse. */
static void take_sideband(Machine *machine, Time time, Pins pins, bool reset_edge_is_real) {
    scan_run(machine, time);
    machine->straps = strap_levels(machine, pins);
    if (machine->bus->all & PIN_BACKLIGHT) {
        machine->backlight = pins & PIN_BACKLIGHT;
    }
    const bool in_reset = pins & (PIN_RESET | PIN_HALT);
    if (in_reset != machine->in_reset) {
        machine->in_reset = in_reset;
        if (in_reset) {
            hold_reset(machine, time, reset_edge_is_real);
        } else {
            release_reset(machine, time, machine->pins);
        }
    }
    picture_changed(machine, time);
}

void machine_take_pins(Machine *machine, const Event *event, Pins pins) {
    if (UNLIKELY((pins ^ machine->pins) & PIN_SIDEBAND)) {
        take_sideband(machine, event->time, pins, !(machine->last.floating & PIN_RESET));
    }
    machine->pins = pins;
    machine->last = *event;
}

static void start(Machine *machine, const Event *event) {
    machine->started = true;
    machine->start = machine->now = event->time;
    machine->last = *event;
    machine->pins = machine_active_pins(machine, event);
    take_sideband(machine, event->time, machine->pins, false);
    if (machine->conditions.with_glass) {
        glass_settle(machine);
    }
}

static void start_judging(Machine *machine) {
    machine->judging = true;
    machine->wires.pulses = (Pulses){.count = 0};
    timing_start(&machine->timing, machine->bus->limits, machine->bus->limit_count, machine->conditions.sampling);
}

void machine_feed(Machine *machine, const Event *events, size_t count) {
    if (count == 0) {
        return;
    }
    if (!machine->started) {
        start(machine, events);
    }
    size_t unjudged = 0;
    if (!machine->judging) {
        while (unjudged < count && events[unjudged].time < machine->conditions.judge_from) {
            unjudged++;
        }
        bus_feed(machine, events, unjudged);
        if (unjudged < count) {
            start_judging(machine);
        }
    }
    bus_feed(machine, events + unjudged, count - unjudged);
    machine->tally.events += count;
    machine_advance(machine, events[count - 1].time);
}

void machine_advance(Machine *machine, Time time) {
    machine->now = MAX(machine->now, time);
    scan_run(machine, machine->now);
}

void machine_report_list(Machine *machine, FindingCode code, Time time, const char *format, va_list arguments) {
    if (machine->judging) {
        findings_add_list(&machine->findings, code, finding_type(code)->severity, time, format, arguments);
        if (machine->observer.finding) {
            machine->observer.finding(machine->observer.context, code, time);
        }
    }
}

void machine_report(Machine *machine, FindingCode code, Time time, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    machine_report_list(machine, code, time, format, arguments);
    va_end(arguments);
}
