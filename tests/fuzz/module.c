/* A module file that loads must also run and draw. */
#include "tests/fuzz/harness.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Module module;
    char *text = strndup((const char *)data, size);
    Error error;
    const bool loaded = module_parse(&module, text, "no-folder/module.json", &error);
    free(text);
    for (const BusSpec *bus = module.buses; loaded && bus < module.buses + BUS_COUNT; bus++) {
        if (!bus->present) {
            continue;
        }
        Conditions conditions = conditions_default();
        conditions.with_glass = size % 2;
        Machine *machine = machine_create(&module, bus, &conditions);
        machine_assume_setup(machine);
        machine_feed(machine, &(Event){0, bus->rest, 0}, 1);
        machine_advance(machine, 30 * MILLISECOND);
        fuzz_results(machine, true);
        free(machine);
        break;
    }
    return 0;
}
