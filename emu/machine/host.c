/* The chips' side of the wires, for a host that runs in the loop. */
#include "emu/machine/state.h"

Answer machine_answer(const Machine *machine, uint32_t chip, AccessKind kind, Time time) {
    Answer answer = chips_answer(machine->chips, chip, kind, time);
    answer.value = framing_answer(&machine->bus.framer.nibbles[chip], answer.value);
    return answer;
}

static void add_request(const Machine *machine, BusOutput *output) {
    const bool requests = machine->module->chip->requests(chips_state(machine->chips, 0));
    const bool active_low = machine->bus.spec->active_low & PIN_REQUEST;
    output->driven |= PIN_REQUEST;
    if (requests != active_low) {
        output->levels |= PIN_REQUEST;
    }
    const Scan *scan = &machine->scan;
    if (machine_drive(machine, 0).animated && scan->period) {
        output->next_change = MIN(output->next_change, scan->frame_start + scan->period);
    }
}

BusOutput machine_output(const Machine *machine, Time time) {
    const Access read = bus_pending_read(&machine->bus);
    Answer answer = {.changes = TIME_FOREVER};
    if (read.chips) {
        answer = machine_answer(machine, lowest_bit(read.chips), read.kind, time);
    }
    BusOutput output = bus_output(&machine->bus, answer, time);
    if (machine->module->chip->requests && machine->bus.spec->all & PIN_REQUEST) {
        add_request(machine, &output);
    }
    return output;
}

void machine_host_samples(Machine *machine, Pins undriven, Time time) {
    bus_host_samples(&machine->bus, undriven, time);
}

void machine_host_moves(Machine *machine, Pins contested, const Event *host) {
    bus_host_moves(&machine->bus, contested, host);
}
