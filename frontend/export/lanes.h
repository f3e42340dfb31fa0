/* The rows of a timing diagram: one for each pin, and one for a whole data bus. */
#ifndef FRONTEND_EXPORT_LANES_H
#define FRONTEND_EXPORT_LANES_H

#include "emu/module/module.h"

typedef struct {
    char name[24];
    Pins pins;
} Lane;

/* Returns the number of lanes for those of the bus's pins that are in `pins`. Data comes last. */
static inline uint32_t lanes_of(const BusSpec *bus, Pins pins, Lane lanes[PIN_BITS]) {
    uint32_t count = 0;
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        if (pin->bit & pins & ~PIN_DATA) {
            lanes[count].pins = pin->bit;
            text_copy(lanes[count++].name, sizeof lanes->name, pin->name);
        }
    }
    const Pins data = pins & bus->all & PIN_DATA;
    if (data) {
        lanes[count].pins = data;
        COPY(lanes[count].name, bus_pin_name(bus, data));
        if (bit_count(data) > 1) {
            APPEND(lanes[count].name, "-%d", (int)(PIN_BITS - 1) - __builtin_clz(data));
        }
        count++;
    }
    return count;
}

static inline bool lane_changes(const Lane *lane, const Event *before, const Event *after) {
    return ((before->levels ^ after->levels) | (before->floating ^ after->floating)) & lane->pins;
}

static inline uint32_t lane_value(const Lane *lane, const Event *event) {
    return (event->levels & lane->pins) >> lowest_bit(lane->pins);
}

#endif
