#include "frontend/avr/wiring.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char names[PIN_BITS][32];
    uint32_t count;
} NameList;

/* An entry of a board's list is a port, a bit and a blank. */
static PortPin board_pin(const char *list, const char *digits) {
    enum { ENTRY = 3, MOST_DIGITS = 2 };
    const size_t length = strlen(digits);
    if (!list || length == 0 || length > MOST_DIGITS || strspn(digits, "0123456789") != length) {
        return (PortPin){.port = 0};
    }
    const size_t at = strtoul(digits, NULL, 10) * ENTRY;
    return at < strlen(list) ? (PortPin){list[at], (uint8_t)(list[at + 1] - '0')} : (PortPin){.port = 0};
}

bool port_pin_parse(const Mcu *mcu, const char *name, PortPin *pin, Error *error) {
    const Family *family = mcu_family(mcu);
    const int initial = toupper((uint8_t)name[0]);
    if (initial == 'P' && strlen(name) == 3) {
        *pin = (PortPin){(char)toupper((uint8_t)name[1]), (uint8_t)(name[2] - '0')};
    } else if (initial == 'A') {
        *pin = board_pin(family->arduino_analog, name + 1);
    } else {
        *pin = board_pin(family->arduino_digital, name + (initial == 'D'));
    }
    return mcu_has_pin(mcu, *pin) || fail(error, "'%s' is not a port pin of the %s, such as PB0%s", name, mcu_name(mcu),
                                          family->arduino_digital ? ", nor an Arduino pin, such as 13 or A5" : "");
}

/* Names and runs of them, between commas. */
static bool list_names(const char *text, NameList *list, Error *error) {
    list->count = 0;
    for (const char *item = text;; item++) {
        char part[64] = "";
        const size_t length = strcspn(item, ",");
        APPEND(part, "%.*s", (int)length, item);
        const NameRun run = name_run(part);
        for (uint32_t i = 0; i < MAX(run.count, 1); i++) {
            if (list->count == PIN_BITS) {
                return fail(error, "that is too many port pins");
            }
            name_run_item(&run, i, list->names[list->count++], sizeof list->names[0]);
        }
        item += length;
        if (!*item) {
            return true;
        }
    }
}

static void set_pins(Pins *word, Pins pins, bool set) {
    *word = set ? *word | pins : *word & ~pins;
}

/* The panel's pins that a choice names, and how many. */
static uint32_t find_chosen_pins(const BusSpec *bus, const char *choice, Pins *pins, Error *error) {
    char name[64] = "";
    APPEND(name, "%.*s", (int)strcspn(choice, "="), choice);
    return bus_find_pins(bus, name, pins, error);
}

static bool apply_choice(PortWiring *wiring, const Mcu *mcu, const char *choice, Error *error) {
    const char *equals = strchr(choice, '=');
    if (!equals) {
        return fail(error, "write it as PIN=PB0, PIN=!PB0, PIN=0 or PIN=1");
    }
    Pins pins[PIN_BITS];
    const uint32_t count = find_chosen_pins(wiring->bus, choice, pins, error);
    const bool inverted = equals[1] == '!';
    const char *source = equals + 1 + inverted;
    const bool tied = !inverted && (strcmp(source, "0") == 0 || strcmp(source, "1") == 0);
    NameList sources;
    if (!count || !list_names(source, &sources, error)) {
        return false;
    }
    if (!tied && sources.count != count) {
        return fail(error, "%u pins cannot take %u port pins", count, sources.count);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!tied && !port_pin_parse(mcu, sources.names[i], &wiring->source[lowest_bit(pins[i])], error)) {
            return false;
        }
        set_pins(&wiring->connected, pins[i], !tied);
        set_pins(&wiring->inverted, pins[i], inverted);
        set_pins(&wiring->tied, pins[i], tied);
        set_pins(&wiring->tied_high, pins[i], tied && *source == '1');
    }
    return true;
}

/* Returns two for each choice that fitted, and one more if the bus is complete or has the pin of the choice that
 * failed. */
static uint32_t try_bus(PortWiring *wiring, const Mcu *mcu, const Module *module, const char *const *choices,
                        uint32_t count, Error *error) {
    const BusSpec *bus = wiring->bus;
    for (uint32_t taken = 0; taken < count; taken++) {
        Error cause;
        if (!apply_choice(wiring, mcu, choices[taken], &cause)) {
            error_set(error, "--pin %s: %s", choices[taken], cause.text);
            Pins pins[PIN_BITS];
            return 2 * taken + (find_chosen_pins(bus, choices[taken], pins, &cause) > 0);
        }
    }
    const Pins needed = bus->required | (module->chip_count > 1 ? bus->all & PIN_SELECTS : 0);
    const Pins missing = needed & ~wiring->connected & ~wiring->tied;
    if (missing) {
        error_set(error, "%s of the %s bus is not wired; add --pin %s=PB0, with its port pin",
                  bus_pin_name(bus, missing), bus_name(bus->kind), bus_pin_name(bus, missing));
        return 2 * count;
    }
    return 2 * count + 1;
}

bool port_wiring_choose(PortWiring *wiring, const Mcu *mcu, const Module *module, const char *bus_name,
                        const char *const *choices, uint32_t count, Error *error) {
    const BusSpec *named = bus_name ? module_bus(module, bus_name, error) : NULL;
    if (bus_name && !named) {
        return false;
    }
    int64_t furthest = -1;
    for (const BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT; bus++) {
        if (!bus->present || (named && bus != named)) {
            continue;
        }
        Error cause;
        *wiring = (PortWiring){.bus = bus};
        const uint32_t progress = try_bus(wiring, mcu, module, choices, count, &cause);
        if (progress > 2 * count) {
            return true;
        }
        if (progress > furthest) {
            furthest = progress;
            *error = cause;
        }
    }
    return false;
}

Pins port_wiring_find(const PortWiring *wiring, char port, uint8_t pins) {
    Pins found = 0;
    for (Pins rest = wiring->connected; rest; rest &= rest - 1) {
        const PortPin source = wiring->source[lowest_bit(rest)];
        if (source.port == port && pins & pin_mask(source)) {
            found |= rest & -rest;
        }
    }
    return found;
}
