/* What others may read of a machine. */
#include "emu/chip/describe.h"
#include "emu/machine/state.h"

/* The contrast pot moves the drive voltage by a fifth either way. */
#define POT_LOWEST 0.8
#define POT_RANGE 0.4

MachineView machine_view(const Machine *machine) {
    const Bus *bus = &machine->bus;
    const Chips *chips = machine->chips;
    return (MachineView){.module = machine->module,
                         .bus = bus->spec,
                         .conditions = &machine->conditions,
                         .findings = &machine->journal.findings,
                         .traffic = &machine->traffic,
                         .signals = &bus->signals,
                         .decoding = &chips->decoding,
                         .scan = &machine->scan,
                         .transcript = &machine->transcript,
                         .started = machine->started,
                         .assumed_setup = chips->assumed_setup,
                         .in_reset = chips->reset_pin != NULL,
                         .powered = !machine->started || bus->pins & PIN_VDD,
                         .backlight = machine_backlight(machine) > 0,
                         .backlight_share = machine_backlight(machine),
                         .start = bus->start,
                         .now = machine->now,
                         .last = bus->last,
                         .pins = bus->pins,
                         .revision = chips->revision + (machine->twin ? machine_twin(machine)->chips->revision : 0),
                         .size = machine->size};
}

TimingResult machine_timing(const Machine *machine, const Limit *limit) {
    return timing_result(&machine->bus.timing, limit);
}

const ChipRecord *machine_chip_record(const Machine *machine, uint32_t chip) {
    return &machine->chips->sockets[chip].record;
}

RamView machine_ram(const Machine *machine, uint32_t chip) {
    const Ram ram = chips_look(machine->chips, chip, machine->now).ram;
    return (RamView){.cells = ram.cells, .known = ram.known, .size = ram.size};
}

uint32_t machine_register(const Machine *machine, uint32_t chip, const Register *entry) {
    return register_value(entry, chips_state(machine->chips, chip));
}

Facts machine_shown_facts(const Machine *machine, uint32_t chip) {
    return chips_shown_facts(machine->chips, chip, machine->now);
}

uint32_t machine_ram_areas(const Machine *machine, uint32_t chip, RamArea areas[MAX_RAM_AREAS]) {
    const ChipType *type = machine->module->chip;
    const ChipIo io = chips_look(machine->chips, chip, machine->now);
    const uint32_t offered = type->areas ? type->areas(chips_state(machine->chips, chip), &io, areas) : 0;
    uint32_t count = 0;
    for (uint32_t i = 0; i < offered; i++) {
        if (areas[i].stride && areas[i].rows) {
            areas[count++] = areas[i];
        }
    }
    if (count == 0) {
        areas[count++] =
            (RamArea){.layout = type->ram_layout, .stride = type->ram_stride, .rows = io.ram.size / type->ram_stride};
    }
    return count;
}

void machine_describe_register(const Machine *machine, uint32_t chip, const Register *entry, char *text, size_t size) {
    register_describe(entry, chips_state(machine->chips, chip), text, size);
}

Drive machine_drive(const Machine *machine, uint32_t chip) {
    const Optics *optics = &machine->module->glass.optics;
    Drive drive = chips_drive(machine->chips, chip, machine->now);
    if (drive.bias == 0) {
        drive.bias = optics->bias;
    }
    if (drive.volts <= 0) {
        drive.volts = optics->volts;
    }
    if (optics->contrast_pot) {
        drive.volts *= POT_LOWEST + POT_RANGE * machine->conditions.contrast;
    }
    return drive;
}

Time machine_busy_until(const Machine *machine) {
    Time until = TIME_NEVER;
    for (uint32_t chip = 0; chip < machine->module->chip_count; chip++) {
        const Busy *busy = &machine->chips->sockets[chip].busy;
        if (busy->pending) {
            until = MAX(until, busy->until);
        }
    }
    return until;
}

void machine_audit(const Machine *machine, uint32_t chip, Findings *findings) {
    const ChipType *type = machine->module->chip;
    if (type->audit) {
        const ChipIo io = chips_look(machine->chips, chip, machine->now);
        type->audit(chips_state(machine->chips, chip), &io, machine->module->glass.width, findings);
    }
}
