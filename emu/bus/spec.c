#include "emu/bus/spec.h"

const char *bus_pin_name(const BusSpec *bus, Pins bits) {
    for (uint32_t i = 0; i < bus->pin_count; i++) {
        if (bus->pins[i].bit == (bits & -bits)) {
            return bus->pins[i].name;
        }
    }
    return "";
}

Time bus_limit(const BusSpec *bus, Interval interval, Direction direction) {
    for (const Limit *limit = bus->limits; limit < bus->limits + bus->limit_count; limit++) {
        if (limit->interval == interval && (limit->direction == direction || limit->direction == DIRECTION_BOTH)) {
            return limit->limit;
        }
    }
    return 0;
}

Pins bus_select_pins(const BusSpec *bus, uint32_t chips) {
    for (uint32_t code = 0; code < SELECT_CODES; code++) {
        const Pins pins = code << PIN_SELECT_SHIFT;
        if (bus->chips_of[code] == chips && (pins & bus->all) == pins) {
            return pins;
        }
    }
    return chips << PIN_SELECT_SHIFT & bus->all & PIN_SELECTS;
}
