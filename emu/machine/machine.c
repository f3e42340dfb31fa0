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

static Conditions twin_conditions(const Conditions *conditions) {
    Conditions twin = *conditions;
    twin.worst_case = false;
    twin.is_trial = true;
    twin.judge_from = TIME_FOREVER;
    return twin;
}

static size_t chips_bytes(const Module *module, const Conditions *conditions) {
    const ChipSetting setting = chip_setting(module, conditions);
    return aligned(chips_size(&setting));
}

/* The storage holds the chips, then the glass, and then the twin. */
static size_t own_storage(const Module *module, const Conditions *conditions) {
    return chips_bytes(module, conditions) + (conditions->with_glass ? aligned(glass_size(&module->glass)) : 0);
}

static size_t size_of(const Module *module, const Conditions *conditions) {
    const size_t own = sizeof(Machine) + own_storage(module, conditions);
    return conditions->worst_case ? own + sizeof(Twin) + own : own;
}

static void link_stages(Machine *machine) {
    uint8_t *storage = (uint8_t *)machine->storage;
    void *after_chips = storage + chips_bytes(machine->module, &machine->conditions);
    void *after_glass = storage + machine->twin_offset;
    machine->chips = (Chips *)machine->storage;
    machine->glass = machine->conditions.with_glass ? after_chips : NULL;
    machine->twin = machine->twin_offset ? after_glass : NULL;
    machine->bus.journal = &machine->journal;
    machine->chips->journal = &machine->journal;
    machine->chips->wrap_listener.context = machine;
}

static void link_all(Machine *machine) {
    link_stages(machine);
    if (machine->twin) {
        link_stages(machine_twin(machine));
    }
}

/* Gives a zeroed block, or one that holds a machine's state and chips, its layout. */
static void lay_out(Machine *machine, const Module *module, const Conditions *conditions) {
    machine->module = module;
    machine->conditions = *conditions;
    machine->size = size_of(module, conditions);
    machine->twin_offset = conditions->worst_case ? own_storage(module, conditions) : 0;
    link_stages(machine);
    if (machine->glass) {
        glass_start(machine->glass, &module->glass);
    }
}

static void start_stages(Machine *machine, const Module *module, const BusSpec *bus, const Conditions *conditions) {
    lay_out(machine, module, conditions);
    machine->finished = TIME_FOREVER;
    machine->scan.next_due = TIME_FOREVER;
    machine->traffic = (Traffic){.first_access = TIME_NEVER, .first_judged = TIME_NEVER, .last_write = TIME_NEVER};

    const Pins unseen_selects = conditions->timing_only ? conditions->assumed & PIN_SELECTS : 0;
    const BusSetting wires = {.spec = bus,
                              .sampling = conditions->sampling,
                              .wired = conditions->wired,
                              .assumed = conditions->assumed,
                              .forced = (PIN_SUPPLIES & ~conditions->supplies) | unseen_selects,
                              .chip_count = module->chip_count,
                              .skip_edges = conditions->skip_edges,
                              .out_of_step = conditions->out_of_step};
    bus_start(&machine->bus, &wires, &machine->journal);

    ChipSetting chips = chip_setting(module, conditions);
    chips.narrow_bus = machine->bus.data_lines == PIN_UPPER_DATA;
    chips.parallel = bus_is_parallel(bus->kind) || bus->has_expander;
    chips.has_address_pin = bus->all & PIN_ADDRESS;
    chips_start(machine->chips, &chips, machine_straps(module, bus, bus->rest), &machine->journal);
}

Machine *machine_create(const Module *module, const BusSpec *bus, const Conditions *conditions) {
    Machine *machine = calloc(1, size_of(module, conditions));
    if (!machine) {
        return NULL;
    }
    start_stages(machine, module, bus, conditions);
    if (machine->twin) {
        const Conditions twin = twin_conditions(conditions);
        start_stages(machine_twin(machine), module, bus, &twin);
        machine_twin(machine)->chips->setting.marginal = true;
        marginal_start(&machine->twin->filter, &machine->bus);
        machine->shows_twin = true;
    }
    return machine;
}

void machine_restore(Machine *machine, const Machine *snapshot) {
    assert(machine->size == snapshot->size);
    memcpy(machine, snapshot, snapshot->size);
    link_all(machine);
}

Machine *machine_clone(const Machine *machine) {
    Machine *copy = malloc(machine->size);
    if (copy) {
        copy->size = machine->size;
        machine_restore(copy, machine);
    }
    return copy;
}

static void copy_adding_glass(Machine *copy, const Machine *machine) {
    Conditions conditions = machine->conditions;
    conditions.with_glass = true;
    memcpy(copy, machine, sizeof(Machine) + chips_bytes(machine->module, &conditions));
    lay_out(copy, machine->module, &conditions);
    machine_settle_own_glass(copy);
}

Machine *machine_clone_with_glass(const Machine *machine) {
    if (machine->glass) {
        return machine_clone(machine);
    }
    Conditions conditions = machine->conditions;
    conditions.with_glass = true;
    Machine *copy = calloc(1, size_of(machine->module, &conditions));
    if (!copy) {
        return NULL;
    }
    copy_adding_glass(copy, machine);
    if (machine->twin && copy->twin) {
        copy->twin->filter = machine->twin->filter;
        copy_adding_glass(machine_twin(copy), machine_twin(machine));
    }
    return copy;
}

void machine_drop_glass(Machine *machine) {
    for (; machine; machine = machine_twin(machine)) {
        machine->conditions.with_glass = false;
        machine->glass = NULL;
    }
}

void machine_observe(Machine *machine, Observer observer, TimingListener listener) {
    machine->observer = observer;
    machine->journal.hear = observer.finding;
    machine->journal.context = observer.context;
    machine->chips->wrap_listener.hear = observer.screen ? machine_finish_screen : NULL;
    timing_listen(&machine->bus.timing, listener);
}

void machine_assume_setup(Machine *machine) {
    for (; machine; machine = machine_twin(machine)) {
        chips_assume(machine->chips, machine->module->setup, machine->module->setup_count);
    }
}

void machine_assume_start_up(Machine *machine) {
    for (; machine; machine = machine_twin(machine)) {
        chips_assume_start_up(machine->chips);
    }
}

void machine_inherit(Machine *machine, const Machine *earlier) {
    for (; machine; machine = machine_twin(machine)) {
        chips_inherit(machine->chips, earlier->chips);
        memcpy(machine->bus.framer.nibbles, earlier->bus.framer.nibbles, sizeof machine->bus.framer.nibbles);
        earlier = earlier->twin ? machine_twin(earlier) : earlier;
    }
}

void machine_watch_supplies(Machine *machine, Pins supplies) {
    for (; machine; machine = machine_twin(machine)) {
        machine->conditions.supplies |= supplies & PIN_SUPPLIES;
        machine->bus.forced &= ~machine->conditions.supplies;
    }
}

void machine_set_contrast(Machine *machine, double contrast) {
    for (; machine; machine = machine_twin(machine)) {
        machine->conditions.contrast = contrast;
        machine_touch_picture(machine, machine->now);
    }
}

void machine_settle_own_glass(Machine *machine) {
    assert(machine->glass);
    machine->chips->revision++; /* so that the next frame is scanned in full */
    machine_sample_own(machine, glass_targets(machine->glass));
    glass_settle(machine->glass, machine->scan.lines > 0, machine->now);
}

void machine_settle_glass(Machine *machine) {
    for (; machine; machine = machine_twin(machine)) {
        machine_settle_own_glass(machine);
    }
}
