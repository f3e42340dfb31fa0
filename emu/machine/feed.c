/* Passes events along: from the bus through the framing to the chips. */
#include "emu/machine/picture.h"
#include "emu/machine/state.h"

/* Noise shown for less than this goes unnoticed. */
#define NOTICEABLE (50 * MILLISECOND)
#define QUIET_OPENING (50 * MICROSECOND)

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
    if (UNLIKELY(traffic->first_judged == TIME_NEVER)) {
        traffic->first_access = traffic->first_access == TIME_NEVER ? access->time : traffic->first_access;
        traffic->first_judged = machine->journal.open ? access->time : TIME_NEVER;
    }
    traffic->accesses[access->kind]++;
    transcript_hear(&machine->transcript, access);
    const uint8_t value = access->value; /* before nibbles are joined */
    uint32_t chips = machine->conditions.timing_only ? 0 : access->chips;
    for (; has_several_bits(chips); chips &= chips - 1) {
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
    if (!framing_take(&bus->framer, &machine->journal, &bus->word, &access)) {
        return;
    }
    machine_deliver(machine, &access);
    const Command *command = access.command;
    if (access.use == USE_COMMAND && access.call && command->flags & COMMAND_REPLIES) {
        bus_expect_reply(bus, command->parameters, (command->flags & COMMAND_DUMMY_CLOCK) != 0);
    }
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
    const Event *twins_next = event;
    while (event < end) {
        event = bus_run(bus, event, end);
        if (bus->news & NEWS_WORD) {
            /* The word may end a screen, whose observer sees the worst case too. */
            if (UNLIKELY(machine->twin) && machine->observer.screen) {
                const Event *latching = event - 1;
                twin_feed(machine, twins_next, (size_t)(latching - twins_next));
                twin_advance(machine, latching->time);
                twins_next = latching;
            }
            take_word(machine);
        }
        if (UNLIKELY(bus->news & NEWS_UNTAKEN) && machine->observer.untaken) {
            tell_untaken(machine);
        }
        if (bus->news & NEWS_DESELECT) {
            framing_deselect(&bus->framer, &machine->journal, bus->last.time);
            chips_deselect(machine->chips);
        }
        if (UNLIKELY(bus->news & NEWS_SIDEBAND)) {
            sideband_take(machine, bus->last.time);
        }
    }
    if (machine->twin) {
        twin_feed(machine, twins_next, (size_t)(end - twins_next));
    }
}

static void start(Machine *machine, const Event *event) {
    machine->started = true;
    machine->now = event->time;
    bus_open(&machine->bus, event);
    sideband_open(machine, event->time);
    if (machine->glass) {
        machine_settle_own_glass(machine);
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

/* No driver pauses for long between a command and its parameters. */
static void look_for_quiet_opening(Machine *machine, const Event *event, const Event *end) {
    const Event *first = &machine->bus.last;
    while (event < end && event->levels == first->levels && event->floating == first->floating) {
        event++;
    }
    machine->opening_seen = event < end;
    if (event < end && event->time - machine->bus.start >= QUIET_OPENING) {
        chips_fall_in_step(machine->chips);
    }
}

void machine_feed(Machine *machine, const Event *events, size_t count) {
    if (count == 0) {
        return;
    }
    const Event *end = events + count;
    if (!machine->started) {
        start(machine, events);
    }
    if (!machine->opening_seen) {
        look_for_quiet_opening(machine, events, end);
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
    if (machine->twin) {
        twin_advance(machine, machine->now);
    }
}

void machine_finish(Machine *machine) {
    machine->finished = machine->now;
    if (machine->twin) {
        twin_finish(machine);
    }
}
