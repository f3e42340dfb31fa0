/* Every chip on every bus, fed with whole accesses, stray pin changes, gaps and pauses. */
#include "emu/chip/catalog.h"
#include "emu/chip/describe.h"
#include "tests/fuzz/harness.h"
#include "traces/generator/wave.h"

#include <assert.h>

enum { MOST_BUSES = UINT8_MAX + 1, MOST_STEPS = 400 };

typedef enum {
    STEP_COMMAND,
    STEP_WRITE,
    STEP_STATUS,
    STEP_READ,
    STEP_TOGGLE,
    STEP_FLOAT,
    STEP_PAUSE,
    STEP_SELECT,
    STEP_KINDS
} Step;

static Module modules[MOST_BUSES];
static struct {
    const Module *module;
    const BusSpec *bus;
} choices[MOST_BUSES];
static size_t choice_count;

static void load_modules(void) {
    Error error;
    for (size_t i = 0; catalog_modules[i].id; i++) {
        if (i == MOST_BUSES || !module_load(&modules[i], catalog_modules[i].id, &error)) {
            abort();
        }
        for (const BusSpec *bus = modules[i].buses; bus < modules[i].buses + BUS_COUNT; bus++) {
            if (bus->present) {
                assert(choice_count < MOST_BUSES);
                choices[choice_count].module = &modules[i];
                choices[choice_count++].bus = bus;
            }
        }
    }
}

static void take_step(Wave *wave, Step step, uint8_t value) {
    const Pins pin = 1U << value % PIN_BITS;
    if (step <= STEP_READ) {
        wave_burst(wave, (AccessKind)step, &value, 1);
    } else if (step == STEP_PAUSE) {
        wave->now += NANOSECOND << value % 32;
    } else if (step == STEP_SELECT) {
        wave->chips = value % 16;
        wave->nibbles = value & 16;
    } else {
        const Pins active = wave->events[wave->count - 1].levels ^ wave->bus->active_low;
        wave_set(wave, 100 * NANOSECOND * (value / PIN_BITS), pin, ~active);
        wave->events[wave->count - 1].floating = step == STEP_FLOAT ? pin & (wave->bus->all | PIN_GAP) : 0;
    }
}

static void describe_access(void *context, const Access *access) {
    char text[256];
    if (access->command && access->call) {
        command_describe(access->command, access->call, text, sizeof text);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (choice_count == 0) {
        load_modules();
    }
    if (size < 2 || choice_count == 0) {
        return 0;
    }
    const Module *module = choices[data[0] % choice_count].module;
    Wave wave = wave_start(choices[data[0] % choice_count].bus);
    for (size_t i = 2; i + 1 < MIN(size, 2UL * MOST_STEPS); i += 2) {
        take_step(&wave, data[i] % STEP_KINDS, data[i + 1]);
    }
    Conditions conditions = conditions_default();
    conditions.with_glass = data[1] % 16 == 15;
    conditions.sampling = (Sampling){.period = data[1] & 2 ? 40 * NANOSECOND : 0, .on_grid = true};
    conditions.worst_case = data[1] & 16;
    conditions.supplies = data[1] & 32 ? PIN_SUPPLIES & wave.bus->all : 0;
    Machine *machine = machine_create(module, wave.bus, &conditions);
    machine_observe(machine, (Observer){.access = describe_access}, (TimingListener){0});
    if (data[1] & 1) {
        machine_assume_setup(machine);
    }
    for (size_t i = 0; i < wave.count; i++) {
        machine_feed(machine, &wave.events[i], 1);
        machine_output(machine, wave.events[i].time);
    }
    machine_finish(machine);
    machine_advance(machine, wave.now);
    if (data[1] % 8 >= 6) {
        fuzz_results(machine, data[1] == 0xFF);
    }
    free(machine);
    wave_free(&wave);
    return 0;
}
