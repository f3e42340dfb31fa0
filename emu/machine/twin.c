/* The worst case: the same events, through a marginal chip. */
#include "emu/machine/state.h"

static void drain(Machine *machine, Time until) {
    Event seen[MARGINAL_MOST_OUT];
    size_t count = 0;
    while (marginal_next(&machine->twin->filter, &machine->bus, until, seen, &count)) {
        machine_feed(machine_twin(machine), seen, count);
    }
}

void twin_feed(Machine *machine, const Event *events, size_t count) {
    for (const Event *event = events; event < events + count; event++) {
        marginal_push(&machine->twin->filter, event);
        drain(machine, event->time);
    }
}

void twin_advance(Machine *machine, Time time) {
    drain(machine, time);
    machine_advance(machine_twin(machine), marginal_horizon(&machine->twin->filter, time));
}

void twin_finish(Machine *machine) {
    drain(machine, TIME_FOREVER);
    machine_advance(machine_twin(machine), machine->now);
    machine_finish(machine_twin(machine));
}

void machine_show_worst_case(Machine *machine, bool worst) {
    machine->shows_twin = worst && machine->twin;
    machine->chips->revision++;
}
