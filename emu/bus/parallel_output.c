/* The chip's side of a read on a parallel bus, for a host in the loop. */
#include "emu/bus/wires.h"

static bool is_reading(const Bus *bus, Pins active) {
    return bus_selected(bus, active) && active & bus->traits.strobes && active & PIN_READ;
}

static Time access_time(const Bus *bus) {
    return bus_limit(bus->spec, INTERVAL_ACCESS, DIRECTION_READ);
}

static BusOutput lingering_answer(const Bus *bus, Time time) {
    const Edges *edges = &bus->edges;
    const Time gone = edges->ended + MAX(bus_limit(bus->spec, INTERVAL_OUTPUT_HOLD, DIRECTION_READ), 1);
    const bool answered = bus->direction == DIRECTION_READ && edges->ended - edges->began >= access_time(bus);
    if (!answered || time >= gone) {
        return BUS_SILENT;
    }
    return (BusOutput){.levels = bus->parallel.last_answer, .driven = PIN_DATA, .next_change = gone};
}

/* The chip is as slow as its sheet allows: data comes at the access time and goes after the hold time. */
BusOutput parallel_output_for(const Bus *bus, Pins active, Answer answer, Time time) {
    if (!is_reading(bus, active)) {
        return lingering_answer(bus, time);
    }
    const Time valid = bus->parallel.began + access_time(bus);
    if (time < valid) {
        return (BusOutput){.next_change = valid};
    }
    return (BusOutput){.levels = answer.value, .driven = PIN_DATA, .next_change = answer.changes};
}

BusOutput parallel_output(const Bus *bus, Answer answer, Time time) {
    return parallel_output_for(bus, bus->pins, answer, time);
}

void bus_host_samples(Bus *bus, Pins undriven, Time time) {
    const Time elapsed = time - bus->parallel.began;
    if (bus_is_parallel(bus->spec->kind) && undriven & PIN_DATA && is_reading(bus, bus->pins) &&
        elapsed < access_time(bus)) {
        journal_add(bus->journal, FINDING_SHORT_READ, time,
                    "the bus was sampled %s into a read strobe, before the data was valid",
                    duration_label(elapsed).text);
    }
}

void bus_host_moves(Bus *bus, Pins contested, const Event *host) {
    const bool ends_read = (host->levels ^ bus->last.levels) & (PIN_STROBE | PIN_READ);
    const bool mid_read = bus->pins & PIN_READ && bus->edges.ended < bus->parallel.began;
    if (contested & PIN_DATA && mid_read && ends_read) {
        journal_add(bus->journal, FINDING_BUS_CONFLICT, host->time,
                    "the host still drove %s while the chip answered a read",
                    bus_pin_name(bus->spec, contested & PIN_DATA));
    }
}
