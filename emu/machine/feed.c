/* Passes events along: from the bus through the framing to the chips. */
#include "emu/machine/picture.h"
#include "emu/machine/state.h"

/* Noise shown for less than this goes unnoticed. */
#define NOTICEABLE (50 * MILLISECOND)

static void wake_scan(Machine *machine, Time time) {
    if (machine->started && machine->scan.next_due == TIME_FOREVER) {
        machine->scan.next_due = time;
    }
}

void machine_touch_picture(Machine *machine, Time time) {
    chips_touch_registers(machine->chips);
    wake_scan(machine, time);
}

void machine_finish_screen(void *context, Time time) {
    const Machine *machine = context;
    if (machine->screen_touched) {
        machine->observer.screen(machine->observer.context, machine, time);
    }
}

static void look_for_noise(Machine *machine) {
    const Time noticed = machine->chips->first_lit + NOTICEABLE;
    machine->chips->first_lit = TIME_FOREVER;
    if (machine->conditions.is_trial || machine->chips->assumed_setup) {
        return;
    }
    const uint32_t unwritten = dots_census(machine).unwritten;
    if (unwritten) {
        journal_add(&machine->journal, FINDING_ON_BEFORE_CLEAR, noticed,
                    "%s dots still showed power-on noise 50 ms after the display came on", count_label(unwritten).text);
    }
}

/* What the time since the last access has brought about. */
static void catch_up(Machine *machine, const Access *access) {
    if (access->time >= machine->scan.next_due) {
        scan_run(machine, access->time);
    }
    if (UNLIKELY(access->time - NOTICEABLE >= machine->chips->first_lit)) {
        look_for_noise(machine);
    }
    const Time last_write = machine->traffic.last_write;
    if (UNLIKELY(machine->observer.screen) && !access_is_read(access->kind) &&
        access->time - last_write >= UPDATE_PAUSE) {
        machine_finish_screen(machine, last_write);
        machine->screen_touched = false;
    }
}

static void deliver_to_chip(Machine *machine, Access *access) {
    Nibbles *nibbles = &machine->bus.framer.nibbles[access->chip];
    const Socket *socket = &machine->chips->sockets[access->chip];
    if (UNLIKELY(socket->wants_nibbles)) {
        framing_join_nibbles(nibbles, &machine->journal, access);
    }
    const uint64_t revision = machine->chips->register_revision;
    chips_take(machine->chips, access);
    transcript_take(&machine->transcript, machine->module->chip, access);
    if (machine->chips->register_revision != revision) {
        nibbles->wanted = socket->wants_nibbles;
        wake_scan(machine, access->time);
    }
    if (machine->observer.access) {
        machine->observer.access(machine->observer.context, access);
    }
}

void machine_deliver(Machine *machine, Access *access) {
    Traffic *traffic = &machine->traffic;
    catch_up(machine, access);
    if (UNLIKELY(traffic->first_access == TIME_NEVER)) {
        traffic->first_access = access->time;
    }
    traffic->accesses[access->kind]++;
    transcript_hear(&machine->transcript, access);
    const uint8_t value = access->value; /* before nibbles are joined */
    uint32_t chips = access->chips;
    for (; chips & (chips - 1); chips &= chips - 1) {
        Access copy = *access;
        copy.chip = lowest_bit(chips);
        deliver_to_chip(machine, &copy);
    }
    if (chips) {
        access->chip = lowest_bit(chips);
        deliver_to_chip(machine, access);
    }
    if (!access_is_read(access->kind)) {
        traffic->last_write = access->time;
        traffic->ones |= value;
        traffic->zeros |= (uint8_t)~value;
        machine->screen_touched = true;
    }
}

static void take_word(Machine *machine) {
    Bus *bus = &machine->bus;
    Access access;
    if (!framing_take(&bus->framer, &bus->word, &access)) {
        return;
    }
    machine_deliver(machine, &access);
    const Command *command = access.command;
    if (access.use == USE_COMMAND && access.call && command->flags & COMMAND_REPLIES) {
        bus_expect_reply(bus, command->parameters, (command->flags & COMMAND_DUMMY_CLOCK) != 0);
    }
}

static void hold_reset(Machine *machine, Time time) {
    Bus *bus = &machine->bus;
    chips_hold_reset(machine->chips, bus_pin_name(bus->spec, bus->pins & PIN_RESETS), bus->reset_began, time);
    framing_reset(&bus->framer);
}

static void release_reset(Machine *machine, Time time) {
    /* As for the pulse's own row: of those before the first access, only the last matters. */
    if (machine->traffic.first_access == TIME_NEVER) {
        machine->journal.findings.of[FINDING_SHORT_RESET].count = 0;
    }
    const Time longest = time - machine->bus.reset_began + machine->chips->setting.sample_period;
    chips_release_reset(machine->chips, longest, time);
}

static void take_sideband(Machine *machine, Time time) {
    const Bus *bus = &machine->bus;
    scan_run(machine, time);
    machine->chips->straps = machine_straps(machine->module, bus->spec, bus->pins ^ bus->spec->active_low);
    const bool in_reset = bus->pins & PIN_RESETS;
    const bool was_in_reset = machine->chips->reset_pin != NULL;
    if (in_reset && !was_in_reset) {
        hold_reset(machine, time);
    } else if (was_in_reset && !in_reset) {
        release_reset(machine, time);
    }
    machine_touch_picture(machine, time);
}

static void tell_untaken(const Machine *machine) {
    const Word *word = &machine->bus.untaken;
    const Access access = {.start = word->start,
                           .time = word->time,
                           .kind = access_kind(word->is_read, word->is_data),
                           .value = (uint8_t)word->value};
    machine->observer.untaken(machine->observer.context, &access);
}

static void run_bus(Machine *machine, const Event *event, const Event *end) {
    Bus *bus = &machine->bus;
    while (event < end) {
        event = bus_run(bus, event, end);
        if (bus->news & NEWS_WORD) {
            take_word(machine);
        }
        if (UNLIKELY(bus->news & NEWS_UNTAKEN) && machine->observer.untaken) {
            tell_untaken(machine);
        }
        if (bus->news & NEWS_DESELECT) {
            chips_deselect(machine->chips);
        }
        if (UNLIKELY(bus->news & NEWS_SIDEBAND)) {
            take_sideband(machine, bus->last.time);
        }
    }
}

static void start(Machine *machine, const Event *event) {
    machine->started = true;
    machine->now = event->time;
    bus_open(&machine->bus, event);
    take_sideband(machine, event->time);
    if (machine->glass) {
        machine_settle_glass(machine);
    }
}

void machine_start_judging(Machine *machine) {
    machine->journal.open = true;
    bus_start_judging(&machine->bus);
}

/* Runs the events that come before judging starts, and returns the first that does not. */
static const Event *run_unjudged(Machine *machine, const Event *events, const Event *end) {
    const Event *judged = events;
    while (judged < end && judged->time < machine->conditions.judge_from) {
        judged++;
    }
    run_bus(machine, events, judged);
    if (judged < end) {
        machine_start_judging(machine);
    }
    return judged;
}

void machine_feed(Machine *machine, const Event *events, size_t count) {
    if (count == 0) {
        return;
    }
    const Event *end = events + count;
    if (!machine->started) {
        start(machine, events);
    }
    if (!machine->journal.open) {
        events = run_unjudged(machine, events, end);
    }
    run_bus(machine, events, end);
    machine->traffic.events += count;
    machine_advance(machine, end[-1].time);
}

void machine_advance(Machine *machine, Time time) {
    machine->now = MAX(machine->now, time);
    scan_run(machine, machine->now);
}
