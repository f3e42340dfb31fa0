/* Every chip and module of the build keeps within the core's limits. */
#include "emu/chip/catalog.h"
#include "emu/chip/describe.h"
#include "tests/unit/core/bench.h"

#define require(condition) ck_assert_msg(condition, "%s: %s", name, #condition)

static void for_each_chip(void (*check)(const ChipType *type)) {
    ck_assert(catalog_chips[0]);
    for (const ChipType *const *type = catalog_chips; *type; type++) {
        check(*type);
    }
}

static void check_sizes(const ChipType *type) {
    const char *name = type->name;
    require(type->power_on && type->write && type->drive && type->scan);
    require(chip_command_count(type) >= 1 && chip_command_count(type) <= MAX_COMMAND_ROWS);
    require(type->fact_count >= 1 && type->fact_count <= 8 * sizeof(Facts));
    require(chip_facts(type, FACT_ON));
    require(type->segments >= 1 && type->segments <= MAX_SEGMENTS);
    require(type->commons >= 1 && type->commons <= MAX_COMMONS);
    require(type->levels >= 2 && type->levels <= MAX_LEVELS);
    require(type->colours == 1 || type->colours == 3);
    require(type->ram_stride >= 1 && type->ram_stride <= type->ram_size);
    require(type->slowest_clock_hz <= type->fastest_clock_hz);
    require((type->parameter_style == PARAMETERS_FIRST) == (type->operands != NULL));
    if (type->largest_ram) {
        require(bit_count(type->ram_size) == 1 && type->ram_size <= type->largest_ram);
    } else {
        require(MAX(type->cells_offset, type->known_offset) + type->ram_size <= type->state_size);
    }
    for (size_t i = 0; i < type->register_count; i++) {
        require(type->registers[i].offset + sizeof(uint32_t) <= type->state_size);
    }
}

TEST(every_chip_fits_the_cores_buffers) {
    for_each_chip(check_sizes);
}

/* How many parameters the listing's fields read. */
static uint32_t parameters_described(const Command *command) {
    uint32_t count = 0;
    for (const char *at = command->fields; at && (at = strchr(at, '{')); at++) {
        if (at[1] == 'L' || at[1] == 'B') {
            count = MAX(count, (uint32_t)(at[2] - '0') + 2);
        } else if (at[1] != 'c') {
            count = MAX(count, (uint32_t)(at[1] - '0') + 1);
        }
    }
    return count;
}

static bool is_reachable(const ChipType *type, size_t row) {
    const Command *command = chip_command(type, row);
    const uint32_t last_mode = type->mode ? COMMAND_MODES_MASK : 1;
    for (uint32_t mode = 1; mode <= last_mode; mode <<= 1) {
        for (uint32_t opcode = command->value; opcode <= UINT8_MAX; opcode++) {
            size_t found = 0;
            if (command_find(type, opcode, type->mode ? mode : 0, &found) && found == row) {
                return true;
            }
        }
    }
    return false;
}

static void check_commands(const ChipType *type) {
    for (size_t row = 0; row < chip_command_count(type); row++) {
        const Command *command = chip_command(type, row);
        char name[200] = "";
        APPEND(name, "%s %02Xh", type->name, command->value);
        require(command->name && *command->name);
        require((command->value & command->mask) == command->value);
        require(command->flags >> COMMAND_FACTS_SHIFT >> type->fact_count == 0);
        require(parameters_described(command) <= command->parameters);
        require(is_reachable(type, row));
    }
}

TEST(every_row_of_every_command_table_is_sound_and_can_be_reached) {
    for_each_chip(check_commands);
}

static uint32_t next_random(uint32_t *state) {
    *state = *state * 1664525 + 1013904223;
    return *state >> 16;
}

static void deliver(AccessKind kind, uint32_t value) {
    Access access = {.kind = kind, .chips = 1, .value = (uint8_t)value};
    machine_deliver(rig.machine, &access);
}

static void deliver_random_command(uint32_t *seed) {
    const ChipType *type = rig.module.chip;
    const Command *command = chip_command(type, next_random(seed) % chip_command_count(type));
    deliver(ACCESS_COMMAND, command->value | (next_random(seed) & ~command->mask));
    for (uint32_t i = 0; i <= command->parameters; i++) {
        const bool as_command = type->parameter_style == PARAMETERS_AS_COMMANDS && i < command->parameters;
        deliver(as_command ? ACCESS_COMMAND : ACCESS_WRITE, next_random(seed));
    }
}

static void open_on_first_bus(const char *id) {
    Error error;
    ck_assert_msg(module_load(&rig.module, id, &error), "%s", error.text);
    BusKind kind = 0;
    while (!rig.module.buses[kind].present) {
        kind++;
    }
    rig_open_with(id, bus_name(kind), conditions_default());
}

/* Returns the highest RAM address on show. */
static uint32_t check_scan_lines(void) {
    const char *name = rig.module.id;
    const size_t count = (size_t)rig.module.glass.width * rig.module.glass.height;
    DotSource *sources = malloc(count * sizeof *sources);
    DotSource highest = {0};
    dots_locate(rig.machine, sources);
    for (const DotSource *source = sources; source < sources + count; source++) {
        highest.cell = MAX(highest.cell, source->cell);
        highest.common = MAX(highest.common, source->common);
    }
    free(sources);
    require(highest.cell + rig.module.chip->colours <= rig.module.ram_size);
    require(highest.common < rig.module.chip->commons);
    return highest.cell;
}

TEST(scan_lines_point_into_ram_whatever_the_commands) {
    uint32_t seed = 1;
    ck_assert(catalog_modules[0].id);
    for (const BuiltinModule *builtin = catalog_modules; builtin->id; builtin++) {
        open_on_first_bus(builtin->id);
        machine_assume_setup(rig.machine);
        ck_assert_uint_gt(check_scan_lines(), 0);
        for (uint32_t count = 1; count <= 120; count++) {
            deliver_random_command(&seed);
            if (count % 30 == 0) {
                check_scan_lines();
            }
        }
    }
}

TEST(a_large_chip_has_ram_addresses_beyond_16_bits) {
    open_on_first_bus("ili9341-240x320");
    machine_assume_setup(rig.machine);
    ck_assert_uint_eq(check_scan_lines(), (240UL * 320 - 1) * 3);
}

TEST(every_finding_and_interval_has_its_words) {
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        const FindingType *type = finding_type(code);
        const char *name = type->code;
        require(type->meaning && type->rule && type->advice);
        require(finding_find(name) == code);
    }
    ck_assert_int_eq(finding_find("Display-OFF"), FINDING_DISPLAY_OFF);
    ck_assert_int_eq(finding_find("display"), FINDING_COUNT);
    for (Interval interval = 0; interval < INTERVAL_COUNT; interval++) {
        const IntervalType *type = interval_type(interval);
        ck_assert(type->key && type->title && type->edges && type->advice);
    }
}
