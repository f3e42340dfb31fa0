/* Making, copying and setting up a machine. */
#include "emu/machine/picture.h"
#include "emu/machine/state.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Between two probes of one analyzer. */
#define USUAL_SKEW (2 * NANOSECOND)

Conditions conditions_default(void) {
    return (Conditions){.sampling.skew = USUAL_SKEW, .wired = ~0U, .judge_from = TIME_NEVER, .contrast = 0.5};
}

uint32_t machine_straps(const Module *module, const BusSpec *bus, Pins levels) {
    const Pins pinned = bus->all & PIN_STRAPS;
    const Pins fixed = (module->chip_straps << PIN_STRAP_SHIFT) & ~pinned;
    return ((levels & pinned) | fixed) >> PIN_STRAP_SHIFT;
}

static size_t aligned(size_t size) {
    return (size + sizeof(max_align_t) - 1) / sizeof(max_align_t) * sizeof(max_align_t);
}

static ChipSetting chip_setting(const Module *module, const Conditions *conditions) {
    return (ChipSetting){.type = module->chip,
                         .count = module->chip_count,
                         .ram_size = module->ram_size,
                         .clock_hz = module->clock_hz,
                         .lcd_volts = module->glass.optics.volts,
                         .supply_volts = module->supply_volts,
                         .external_supply = module->glass.optics.external_supply,
                         .shows_reads = conditions->wired & PIN_READ,
                         .shows_reset = conditions->wired & PIN_RESET,
                         .clock_is_known = module->clock_is_known,
                         .sample_period = llround(conditions->sampling.period)};
}

static void link_stages(Machine *machine) {
    const ChipSetting setting = chip_setting(machine->module, &machine->conditions);
    void *after_chips = (uint8_t *)machine->storage + aligned(chips_size(&setting));
    machine->chips = (Chips *)machine->storage;
    machine->glass = machine->conditions.with_glass ? after_chips : NULL;
    machine->bus.journal = &machine->journal;
    machine->chips->journal = &machine->journal;
    machine->chips->wrap_listener.context = machine;
}

Machine *machine_create(const Module *module, const BusSpec *bus, const Conditions *conditions) {
    ChipSetting chips = chip_setting(module, conditions);
    const size_t glass_bytes = conditions->with_glass ? glass_size(&module->glass) : 0;
    const size_t size = sizeof(Machine) + aligned(chips_size(&chips)) + glass_bytes;
    Machine *machine = calloc(1, size);
    if (!machine) {
        return NULL;
    }
    machine->module = module;
    machine->size = size;
    machine->conditions = *conditions;
    machine->finished = TIME_FOREVER;
    machine->scan.next_due = TIME_FOREVER;
    machine->traffic = (Traffic){.first_access = TIME_NEVER, .last_write = TIME_NEVER};
    link_stages(machine);

    const Pins unseen_selects = conditions->timing_only ? conditions->assumed & PIN_SELECTS : 0;
    const BusSetting wires = {.spec = bus,
                              .assumed = conditions->assumed,
                              .forced = (PIN_SUPPLIES & ~conditions->supplies) | unseen_selects,
                              .sampling = conditions->sampling,
                              .wired = conditions->wired,
                              .chip_count = module->chip_count,
                              .skip_edges = conditions->skip_edges};
    bus_start(&machine->bus, &wires, &machine->journal);
    chips.narrow_bus = machine->bus.data_lines == PIN_UPPER_DATA;
    chips.parallel = bus_is_parallel(bus->kind) || bus->has_expander;
    chips.has_address_pin = bus->all & PIN_ADDRESS;
    chips_start(machine->chips, &chips, machine_straps(module, bus, bus->rest), &machine->journal);
    if (machine->glass) {
        glass_start(machine->glass, &module->glass);
    }
    return machine;
}

void machine_restore(Machine *machine, const Machine *snapshot) {
    assert(machine->size == snapshot->size);
    memcpy(machine, snapshot, snapshot->size);
    link_stages(machine);
}

Machine *machine_clone(const Machine *machine) {
    Machine *copy = malloc(machine->size);
    if (copy) {
        copy->size = machine->size;
        machine_restore(copy, machine);
    }
    return copy;
}

Machine *machine_clone_with_glass(const Machine *machine) {
    if (machine->glass) {
        return machine_clone(machine);
    }
    const size_t size = machine->size + glass_size(&machine->module->glass);
    Machine *copy = calloc(1, size);
    if (copy) {
        memcpy(copy, machine, machine->size);
        copy->size = size;
        copy->conditions.with_glass = true;
        link_stages(copy);
        glass_start(copy->glass, &machine->module->glass);
        machine_settle_glass(copy);
    }
    return copy;
}

void machine_drop_glass(Machine *machine) {
    machine->conditions.with_glass = false;
    machine->glass = NULL;
}

void machine_observe(Machine *machine, Observer observer, TimingListener listener) {
    machine->observer = observer;
    machine->journal.hear = observer.finding;
    machine->journal.context = observer.context;
    machine->chips->wrap_listener.hear = observer.screen ? machine_finish_screen : NULL;
    timing_listen(&machine->bus.timing, listener);
}

void machine_assume_setup(Machine *machine) {
    chips_assume(machine->chips, machine->module->setup, machine->module->setup_count);
}

void machine_assume_start_up(Machine *machine) {
    chips_assume_start_up(machine->chips);
}

void machine_inherit(Machine *machine, const Machine *earlier) {
    chips_inherit(machine->chips, earlier->chips);
    memcpy(machine->bus.framer.nibbles, earlier->bus.framer.nibbles, sizeof machine->bus.framer.nibbles);
}

void machine_watch_supplies(Machine *machine, Pins supplies) {
    machine->conditions.supplies |= supplies & PIN_SUPPLIES;
    machine->bus.forced &= ~machine->conditions.supplies;
}

void machine_set_contrast(Machine *machine, double contrast) {
    machine->conditions.contrast = contrast;
    machine_touch_picture(machine, machine->now);
}

void machine_settle_glass(Machine *machine) {
    assert(machine->glass);
    machine->chips->revision++; /* so that the next frame is scanned in full */
    machine_sample_settled(machine, glass_targets(machine->glass));
    glass_settle(machine->glass, machine->scan.lines > 0, machine->now);
}
