/* Reads the pins and timing tables of a module file. */
#include "emu/module/fields.h"

#include <math.h>
#include <string.h>

static const char role_names[] =
    "data strobe read address select reset halt backlight strap bus-mode i2c-address request";
static const Pins role_bits[] = {PIN_DATA, PIN_STROBE,    PIN_READ,   PIN_ADDRESS,   PIN_SELECTS,     PIN_RESET,
                                 PIN_HALT, PIN_BACKLIGHT, PIN_STRAPS, PIN_BUS_MODES, PIN_I2C_ADDRESS, PIN_REQUEST};

/* The bits that a new pin of this role may take. */
static Pins free_bits(const Module *module, const BusSpec *bus, Pins role, const char *name) {
    if (role == PIN_STRAPS) {
        role = 0;
        for (uint32_t i = 0; i < MAX_STRAPS && module->chip->straps[i]; i++) {
            role |= (Pins)(strcmp(module->chip->straps[i], name) == 0) << (PIN_STRAP_SHIFT + i);
        }
        role &= PIN_STRAPS;
    } else if (role == PIN_DATA) {
        role = bus_traits(bus->kind)->data;
    }
    return role & ~bus->all;
}

static void read_pin(const Module *module, BusSpec *bus, const Field *field, const char *names) {
    if (!field_object(field, "role active rest optional")) {
        return;
    }
    const Pins role = role_bits[field_choice(field_required(field, "role"), role_names, 0)];
    const bool active_low = field_choice(field_at(field, "active"), "high low", 0);
    const bool rests_active = role == PIN_BACKLIGHT || role & bus_traits(bus->kind)->pulled_up;
    const bool rests_high = field_count(field_at(field, "rest"), 0, 1, active_low != rests_active);
    const bool optional = field_flag(field_at(field, "optional"), !(role & (PIN_DATA | PIN_STROBE | PIN_ADDRESS)));
    const NameRun run = name_run(names);
    for (uint32_t i = 0; i < MAX(run.count, 1); i++) {
        Pin pin;
        char name[sizeof run.stem];
        name_run_item(&run, i, name, sizeof name);
        if (strlen(name) >= sizeof pin.name) {
            field_reject(field, "a pin's name has at most %zu bytes", sizeof pin.name - 1);
            return;
        }
        COPY(pin.name, name);
        const Pins available = free_bits(module, bus, role, pin.name);
        if (!available || !*pin.name || strpbrk(pin.name, " =")) {
            field_reject(field, available ? "a pin's name is one word" : "the %s has no room for this pin in that role",
                         module->chip->name);
            return;
        }
        pin.bit = available & -available;
        bus->pins[bus->pin_count++] = pin;
        bus->all |= pin.bit;
        bus->active_low |= active_low ? pin.bit : 0;
        bus->rest |= rests_high ? pin.bit : 0;
        bus->required |= optional ? 0 : pin.bit;
    }
}

static void read_pins(const Module *module, BusSpec *bus, const Field *pins) {
    if (field_object(pins, NULL)) {
        for (const cJSON *item = pins->json->child; item; item = item->next) {
            const Field pin = field_child(pins, item);
            if (!field_is_note(item)) {
                read_pin(module, bus, &pin, item->string);
            }
        }
    }
}

/* A strap that the file sets is where its pin rests, if it has one. */
static void rest_straps(const Module *module, BusSpec *bus) {
    const Pins given = module->given_straps << PIN_STRAP_SHIFT & bus->all & PIN_STRAPS;
    bus->rest = (bus->rest & ~given) | (module->chip_straps << PIN_STRAP_SHIFT & given);
}

static void check_pins(const BusSpec *bus, const Field *field) {
    const BusTraits *traits = bus_traits(bus->kind);
    const Pins needed = PIN_STROBE | traits->data | traits->address;
    for (size_t role = 0; role < COUNT_OF(role_bits); role++) {
        if (needed & ~bus->all & role_bits[role]) {
            static const char *const missing[] = {"its data pins", "a strobe pin", "", "an address pin"};
            field_reject(field, "this bus lacks %s", missing[role]);
        }
    }
}

/* Each chip has a select of its own, unless "select_codes" gives the number that the pins spell for each. */
static void read_selects(const Module *module, BusSpec *bus, const Field *field, const Field *pins) {
    const uint32_t selects = bit_count(bus->all & PIN_SELECTS);
    const Field codes = field_at(field, "select_codes");
    if (!field_array(&codes, MAX_CHIPS)) {
        if (selects != module->chip_count && (selects > 0 || module->chip_count > 1)) {
            field_reject(pins, "%u select pins for %u chips", selects, module->chip_count);
        }
        for (uint32_t code = 0; code < SELECT_CODES; code++) {
            bus->chips_of[code] = (uint8_t)(selects ? code : 1);
        }
        return;
    }
    uint32_t chip = 0;
    for (const cJSON *item = codes.json->child; item; item = item->next) {
        const uint32_t code = field_count(field_child(&codes, item), 0, (1U << selects) - 1, 0);
        bus->chips_of[code] |= (uint8_t)(1U << chip++);
    }
    if (chip != module->chip_count) {
        field_reject(&codes, "%u codes for %u chips", chip, module->chip_count);
    }
    bus->selects_are_coded = true;
}

/* Every module takes a channel for its logic supply, and one for the glass's if the chip has that. */
static void add_supply(BusSpec *bus, const char *name, Pins bit) {
    for (uint32_t i = 0; i < bus->pin_count; i++) {
        if (strcmp(bus->pins[i].name, name) == 0) {
            return;
        }
    }
    Pin *pin = &bus->pins[bus->pin_count++];
    COPY(pin->name, name);
    pin->bit = bit;
    bus->all |= bit;
    bus->rest |= bit;
}

static void add_limit(BusSpec *bus, const Field *field, Limit limit) {
    limit.limit = llround(field_number(*field, 0, 1e9, 0) * NANOSECOND);
    for (const Limit *other = bus->limits; other < bus->limits + bus->limit_count; other++) {
        if (other->interval == limit.interval && interval_type(limit.interval)->binds != BINDS_UNSEEN &&
            (other->direction == limit.direction || MAX(other->direction, limit.direction) == DIRECTION_BOTH)) {
            field_reject(field, "%s already limits this interval", other->symbol);
        }
    }
    if (bus->limit_count == MAX_LIMITS) {
        field_reject(field, "a bus has at most %d limits", MAX_LIMITS);
        return;
    }
    bus->limits[bus->limit_count++] = limit;
}

/* A number, or {"write": ..., "read": ...}. */
static void read_bound(BusSpec *bus, const Field *bound, Limit limit) {
    if (!cJSON_IsObject(bound->json)) {
        add_limit(bus, bound, limit);
    } else if (field_object(bound, "write read")) {
        for (limit.direction = 0; limit.direction < DIRECTION_BOTH; limit.direction++) {
            const Field one = field_at(bound, direction_name(limit.direction));
            if (one.json) {
                add_limit(bus, &one, limit);
            }
        }
    }
}

static void read_limit(BusSpec *bus, const Field *row, const char *source) {
    if (!field_object(row, "measure only min_ns max_ns rising falling assumed remark remark_down_to_ns")) {
        return;
    }
    char measures[768] = "";
    for (Interval interval = 0; interval < INTERVAL_COUNT; interval++) {
        APPEND(measures, "%s%s", interval ? " " : "", interval_type(interval)->key);
    }
    Limit limit = {.interval = field_choice(field_required(row, "measure"), measures, 0),
                   .direction = field_choice(field_at(row, "only"), "write read", DIRECTION_BOTH),
                   .rising = module_read_edge_pins(field_at(row, "rising")),
                   .falling = module_read_edge_pins(field_at(row, "falling")),
                   .assumed = field_flag(field_at(row, "assumed"), false)};
    if (strlen(row->json->string) >= sizeof limit.symbol) {
        field_reject(row, "a limit's symbol has at most %zu bytes", sizeof limit.symbol - 1);
    }
    COPY(limit.symbol, row->json->string);
    COPY(limit.remark, field_text(field_at(row, "remark"), ""));
    limit.remark_floor = llround(field_number(field_at(row, "remark_down_to_ns"), -1e9, 1e9, -1e9) * NANOSECOND);
    COPY(limit.source, field_text(field_at(row, "source"), source));
    const bool is_maximum = interval_type(limit.interval)->is_maximum;
    const Field bound = field_required(row, is_maximum ? "max_ns" : "min_ns");
    read_bound(bus, &bound, limit);

    /* Sheets give one symbol both bounds of the end of a read. */
    const Field other = field_at(row, is_maximum ? "min_ns" : "max_ns");
    if (other.json && limit.interval != INTERVAL_OUTPUT_HOLD) {
        field_reject(&other, "'%s' has no such bound", interval_type(limit.interval)->key);
    } else if (other.json) {
        limit.interval = INTERVAL_RELEASE;
        read_bound(bus, &other, limit);
    }
}

static void read_i2c(const Module *module, BusSpec *bus, const Field *field) {
    const Field addresses = field_required(field, "addresses");
    if (field_array(&addresses, MAX_I2C_ADDRESSES)) {
        for (const cJSON *item = addresses.json->child; item; item = item->next) {
            const uint32_t address = field_count(field_child(&addresses, item), 1, 126, 1);
            bus->i2c_addresses[bus->i2c_address_count++] = (uint8_t)address;
        }
    }
    bus->answers_reads = field_flag(field_at(field, "reads"), false);
    const Field expander = field_at(field, "expander");
    if (!field_array(&expander, COUNT_OF(bus->expander))) {
        return;
    }
    bus->has_expander = true;
    const BusSpec *behind = &module->buses[BUS_6800];
    memcpy(bus->limits, behind->limits, sizeof bus->limits);
    bus->limit_count = behind->limit_count;
    bus->expander_active_low = behind->active_low;
    Pins *port = bus->expander;
    for (const cJSON *item = expander.json->child; item; item = item->next, port++) {
        const Field bit = field_child(&expander, item);
        const char *name = field_text(bit, "");
        Pins found[PIN_BITS] = {PIN_BACKLIGHT};
        Error cause;
        if (strcmp(name, "backlight") != 0 && !bus_find_pins(behind, name, found, &cause)) {
            field_reject(&bit, "%s", cause.text);
        }
        *port = found[0];
    }
}

static void read_bus(Module *module, BusKind kind, const Field *field, const Field *shared_pins) {
    const bool has_addresses = bus_traits(kind)->has_addresses;
    if (!field_object(field, has_addresses ? "pins timing addresses reads expander"
                                           : "pins timing select_is_address select_may_strobe select_codes")) {
        return;
    }
    BusSpec *bus = &module->buses[kind];
    bus->present = true;
    bus->kind = kind;
    bus->select_is_address = field_flag(field_at(field, "select_is_address"), false);
    bus->select_may_strobe = field_flag(field_at(field, "select_may_strobe"), !bus->select_is_address);
    const Field pins = field_required(field, "pins");
    read_pins(module, bus, &pins);
    read_pins(module, bus, shared_pins);
    rest_straps(module, bus);
    check_pins(bus, &pins);
    read_selects(module, bus, field, &pins);
    add_supply(bus, "VDD", PIN_VDD);
    if (module->chip->has_vcc) {
        add_supply(bus, "VCC", PIN_VCC);
    }
    if (has_addresses) {
        read_i2c(module, bus, field);
    }
    const Field timing = field_at(field, "timing");
    if (field_object(&timing, NULL)) {
        for (const cJSON *item = timing.json->child; item; item = item->next) {
            const Field row = field_child(&timing, item);
            if (!field_is_note(item)) {
                read_limit(bus, &row, field_text(field_at(field, "source"), "module file"));
            }
        }
    }
}

void module_read_buses(Module *module, const Field *root) {
    const Field buses = field_required(root, "buses");
    const Field shared_pins = field_at(root, "pins");
    char names[128] = "";
    for (BusKind kind = 0; kind < BUS_COUNT; kind++) {
        APPEND(names, "%s%s", kind ? " " : "", bus_name(kind));
    }
    if (!field_object(&buses, names)) {
        return;
    }
    for (BusKind kind = 0; kind < BUS_COUNT; kind++) {
        const Field bus = field_at(&buses, bus_name(kind));
        read_bus(module, kind, &bus, &shared_pins);
    }
    if (!*module_bus_list(module).text) {
        field_reject(&buses, "a module needs at least one bus");
    }
}
