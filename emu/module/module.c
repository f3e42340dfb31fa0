/* Questions about a loaded module. */
#include "emu/module/module.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

Label module_bus_list(const Module *module) {
    Label list = {""};
    for (BusKind kind = 0; kind < BUS_COUNT; kind++) {
        if (module->buses[kind].present) {
            text_list(list.text, sizeof list.text, bus_name(kind));
        }
    }
    return list;
}

const BusSpec *module_bus(const Module *module, const char *name, Error *error) {
    const BusSpec *found = NULL;
    uint32_t matches = 0;
    for (BusKind kind = 0; kind < BUS_COUNT; kind++) {
        if (module->buses[kind].present && (!name || strcasecmp(name, bus_name(kind)) == 0)) {
            found = &module->buses[kind];
            matches++;
        }
    }
    if (matches == 1) {
        return found;
    }
    if (name) {
        error_set(error, "%s has no bus '%s'; it has %s", module->id, name, module_bus_list(module).text);
    } else {
        error_set(error, "%s has several buses; name one of %s", module->id, module_bus_list(module).text);
    }
    return NULL;
}

bool module_override_limit(Module *module, const char *assignment, Error *error) {
    const char *equals = strchr(assignment, '=');
    Time value = 0;
    if (!equals || !parse_time(equals + 1, &value) || value < 0 || value > SECOND) {
        return fail(error, "'%s' is not a limit; write it like tcycle=50ns, up to 1s", assignment);
    }
    char symbol[64];
    snprintf(symbol, sizeof symbol, "%.*s", (int)(equals - assignment), assignment);
    Suggestion suggestion = suggestion_for(symbol);
    bool found = false;
    /* Case tells tcycle from tCYCLE, so it is ignored only when nothing matches exactly. */
    for (int exact = 1; exact >= 0 && !found; exact--) {
        for (BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT; bus++) {
            for (Limit *limit = bus->limits; limit < bus->limits + bus->limit_count; limit++) {
                suggestion_offer(&suggestion, limit->symbol);
                if ((exact ? strcmp : strcasecmp)(limit->symbol, symbol) == 0) {
                    limit->limit = value;
                    limit->assumed = false;
                    limit->overridden = found = true;
                }
            }
        }
    }
    if (!found) {
        error_set(error, "%s has no limit '%s'", module->id, symbol);
        suggestion_append(&suggestion, error);
    }
    return found;
}

NameRun name_run(const char *text) {
    NameRun run = {.count = 0};
    COPY(run.stem, text);
    char *dash = strrchr(run.stem, '-');
    char *digits = dash;
    while (digits && digits > run.stem && isdigit((uint8_t)digits[-1])) {
        digits--;
    }
    if (digits == dash) {
        return run;
    }
    const size_t stem_length = (size_t)(digits - run.stem);
    const char *second = dash + 1 + (strncasecmp(dash + 1, run.stem, stem_length) == 0 ? stem_length : 0);
    char *tail = NULL;
    const long first = strtol(digits, NULL, 10);
    const long last = strtol(second, &tail, 10);
    if (isdigit((uint8_t)*second) && (!*tail || !strcmp(tail, "]")) && MAX(first, last) < 100000 &&
        labs(last - first) < PIN_BITS) {
        COPY(run.tail, tail);
        *digits = '\0';
        run.first = (int32_t)first;
        run.step = last < first ? -1 : 1;
        run.count = (uint32_t)labs(last - first) + 1;
    }
    return run;
}

void name_run_item(const NameRun *run, uint32_t index, char *name, size_t size) {
    text_copy(name, size, run->stem);
    if (run->count) {
        text_append(name, size, "%d%s", run->first + run->step * (int32_t)index, run->tail);
    }
}

/* "D/C" is DC, and D3 is DB3. */
static Label plain_name(const char *name) {
    Label plain = {""};
    size_t length = 0;
    for (; *name && length + 1 < sizeof plain.text; name++) {
        if (isalnum((uint8_t)*name) && !(length == 1 && plain.text[0] == 'D' && toupper((uint8_t)*name) == 'B')) {
            plain.text[length++] = (char)toupper((uint8_t)*name);
        }
    }
    return plain;
}

static Pins find_pin(const BusSpec *bus, const char *name, Error *error) {
    for (uint32_t i = 0; i < bus->pin_count; i++) {
        if (strcmp(bus->pins[i].name, name) == 0) {
            return bus->pins[i].bit;
        }
    }
    Suggestion suggestion = suggestion_for(name);
    char names[512] = "";
    for (uint32_t i = 0; i < bus->pin_count; i++) {
        if (strcmp(plain_name(bus->pins[i].name).text, plain_name(name).text) == 0) {
            return bus->pins[i].bit;
        }
        suggestion_offer(&suggestion, bus->pins[i].name);
        text_list(names, sizeof names, bus->pins[i].name);
    }
    error_set(error, "no pin '%s' on the %s bus (%s)", name, bus_name(bus->kind), names);
    suggestion_append(&suggestion, error);
    return 0;
}

uint32_t bus_find_pins(const BusSpec *bus, const char *names, Pins bits[PIN_BITS], Error *error) {
    const NameRun run = name_run(names);
    const uint32_t count = MAX(run.count, 1);
    for (uint32_t i = 0; i < count; i++) {
        char name[64];
        name_run_item(&run, i, name, sizeof name);
        bits[i] = find_pin(bus, name, error);
        if (!bits[i]) {
            return 0;
        }
    }
    return count;
}
