#include "emu/machine/machine.h"

#include <math.h>

void bus_start(Machine *machine) {
    const Time never = TIME_NEVER;
    const BusSpec *bus = machine->bus;
    BusState *wires = &machine->wires;
    wires->edges = (Edges){never, never, never, never, never, never, never, never, never, never, never, never, never};
    wires->strobe = (Strobe){never, never, never, never, false};
    wires->i2c =
        (I2cState){.rose = never, .fell = never, .data = never, .hold = never, .started = never, .stopped = never};
    wires->short_pulse = MAX(PULSE_BUCKETS << PULSE_BUCKET_SHIFT, llround(machine->conditions.sampling.period * 1.5));
    wires->skip = machine->conditions.skip_edges;
    wires->joined_late = true;
    wires->selected = never;
    wires->reply_ended = TIME_FOREVER;
    Pins data = bus_is_parallel(bus->kind) ? machine->conditions.wired : 0;
    for (size_t i = 0; i < COUNT_OF(bus->expander); i++) {
        data |= bus->expander[i];
    }
    wires->data_lines = (uint8_t)data;
}

void bus_feed(Machine *machine, const Event *events, size_t count) {
    if (bus_is_parallel(machine->bus->kind)) {
        parallel_feed(machine, events, count);
    } else if (machine->bus->kind == BUS_I2C) {
        i2c_feed(machine, events, count);
    } else {
        serial_feed(machine, events, count);
    }
}

BusOutput bus_output(Machine *machine, Time time) {
    BusOutput output;
    if (bus_is_parallel(machine->bus->kind)) {
        output = parallel_output(machine, machine->pins, time);
    } else {
        output = machine->bus->kind == BUS_I2C ? i2c_output(machine, time) : serial_output(machine, time);
    }
    const ChipType *type = machine->module->chip;
    if (type->requests && machine->bus->all & PIN_REQUEST) {
        output.driven |= PIN_REQUEST;
        output.levels |=
            ((type->requests(machine_chip(machine, 0)) ? PIN_REQUEST : 0) ^ machine->bus->active_low) & PIN_REQUEST;
        if (machine_drive(machine, 0).animated && machine->scan.period) {
            output.next_change = MIN(output.next_change, machine->scan.frame_start + machine->scan.period);
        }
    }
    return output;
}

void bus_short_pulse(Machine *machine, Time width, Time end) {
    Pulses *pulses = &machine->wires.pulses;
    if ((double)width < machine->conditions.sampling.period * 1.5 && pulses->single_samples++ == 0) {
        pulses->first_single = end;
    }
    const Time bucket = width >> PULSE_BUCKET_SHIFT;
    if (bucket < PULSE_BUCKETS && pulses->short_ones[bucket]++ == 0) {
        uint64_t earlier = 0;
        for (Time shorter = 0; shorter < bucket; shorter++) {
            earlier += pulses->short_ones[shorter];
        }
        pulses->first_runt = earlier ? pulses->first_runt : end;
    }
}

Time bus_read_limit(const Machine *machine, Interval interval) {
    const BusSpec *bus = machine->bus;
    for (const Limit *limit = bus->limits; limit < bus->limits + bus->limit_count; limit++) {
        if (limit->interval == interval && limit->direction != DIRECTION_WRITE) {
            return limit->limit;
        }
    }
    return 0;
}

void bus_check_floating(Machine *machine, Pins floating, Time time) {
    if (floating) {
        machine_report(machine, FINDING_FLOATING_PIN, time, "%s was floating when the chip sampled it",
                       bus_pin_name(machine->bus, floating));
    }
}
