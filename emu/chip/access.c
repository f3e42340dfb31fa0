/* The part of every controller that faces the bus: reset, busy, nibbles and the output latch. */
#include "emu/glass/dots.h"
#include "emu/machine/machine.h"

#include <math.h>

static void check_busy(const ChipIo *io) {
    Machine *machine = io->machine;
    const Socket *socket = io->socket;
    const Time waited = io->now - socket->busy_from;
    if (machine->judging && waited < TIME_UNMEASURED) {
        machine->tally.busy_headroom =
            fmin(machine->tally.busy_headroom, (double)waited / (double)socket->longest_busy);
    }
    const Time at_most = waited + llround(machine->conditions.sampling.period);
    if (at_most >= socket->longest_busy) {
        return;
    }
    const bool too_soon = at_most < socket->shortest_busy || socket->seen_busy;
    const FindingCode code = too_soon ? FINDING_WRITE_WHILE_BUSY : FINDING_MAYBE_BUSY;
    if (machine->findings.of[code].count) {
        machine_report(machine, code, io->now, "again"); /* spares the formatting: only the first message is kept */
        return;
    }
    machine_report(machine, code, io->now,
                   "an access came %s after the %s began work that takes %s to %s at the module's assumed %s clock%s",
                   duration_label(waited).text, machine->module->chip->name, duration_label(socket->shortest_busy).text,
                   duration_label(socket->longest_busy).text, rate_label(io->clock_hz).text,
                   socket->seen_busy ? ", and its status had just said busy" : "");
}

static void check_readiness(ChipIo *io) {
    Machine *machine = io->machine;
    if (io->socket->longest_busy) {
        check_busy(io);
        io->socket->longest_busy = 0;
    }
    if (machine->module->chip->demands_status) {
        /* A late capture may have missed the check before its first access. */
        if (!io->socket->status_checked && (io->socket->accesses > 1 || machine->tally.saw_start)) {
            chip_report(io, FINDING_NO_STATUS_CHECK, "no status read came before an access%s",
                        machine->conditions.wired & PIN_READ ? "" : " (the capture has no read strobe to show one)");
        }
        io->socket->status_checked = false;
    }
}

/* Returns true once both halves are in. */
static bool join_nibbles(ChipIo *io, Access *access) {
    Socket *socket = io->socket;
    socket->half_done = !socket->half_done;
    if (socket->half_done) {
        socket->half_kind = access->kind;
        socket->half_value = access->value & 0xF0;
        socket->half_valid = access->valid & 0xF0;
        access->use = USE_NIBBLE;
        return false;
    }
    if (socket->half_kind != access->kind) {
        chip_report(io, FINDING_NIBBLE_SLIP, "the address or direction changed between the nibbles %Xh and %Xh",
                    socket->half_value >> 4, access->value >> 4);
    }
    access->value = (uint8_t)(socket->half_value | access->value >> 4);
    access->valid = (uint8_t)(socket->half_valid | access->valid >> 4);
    return true;
}

uint8_t access_answer(const ChipIo *io, AccessKind kind) {
    const ChipType *type = io->machine->module->chip;
    uint8_t value = io->socket->latch;
    if (kind == ACCESS_STATUS) {
        const uint32_t chip = (uint32_t)(io->socket - io->machine->sockets);
        value = type->status ? type->status(machine_chip(io->machine, chip), io) : 0;
    }
    return (uint8_t)(io->socket->half_done ? value << 4 : value);
}

static void read_status(ChipIo *io, Access *access) {
    const ChipType *type = io->machine->module->chip;
    access->use = USE_STATUS;
    io->socket->status_checked = true;
    /* The real chip's word on being ready outranks the emulated clock. */
    if (type->says_ready) {
        io->socket->seen_busy = access->valid && !type->says_ready(access->value);
        if (!io->socket->seen_busy) {
            io->socket->longest_busy = 0;
        }
    }
}

static void read_data(ChipIo *io, Access *access, void *chip) {
    Machine *machine = io->machine;
    const ChipType *type = machine->module->chip;
    Socket *socket = io->socket;
    const bool is_dummy = type->dummy_reads && socket->latch_reads++ == 0;
    const uint8_t comparable = is_dummy ? 0 : socket->latch_known & access->valid;
    access->use = is_dummy ? USE_DUMMY_READ : USE_READ;
    access->expected = socket->latch;
    if (comparable && machine->judging) {
        machine->tally.reads_compared++;
        access->mismatch = (access->value ^ socket->latch) & comparable;
        if (access->mismatch) {
            machine->tally.reads_mismatched++;
            chip_report(io, FINDING_READ_MISMATCH, "chip %u returned %02Xh where the writes before it give %02Xh",
                        access->chip + 1, access->value, socket->latch);
        }
    }
    socket->latch_known = 0;
    if (type->read) {
        type->read(chip, io);
    }
}

static void deliver_to_chip(Machine *machine, Access *access) {
    ChipIo io = machine_io(machine, access->chip, access->time);
    io.access = access;
    if (UNLIKELY(machine->in_reset) && access->kind != ACCESS_STATUS) {
        access->remark = "reset is held";
        chip_report(&io, FINDING_ACCESS_IN_RESET, "an access with %02Xh on the bus came while %s was active",
                    access->value, bus_pin_name(machine->bus, machine->pins & (PIN_RESET | PIN_HALT)));
        return;
    }
    io.socket->accesses += !machine->in_reset;
    if (access->kind != ACCESS_STATUS && !io.socket->half_done) {
        check_readiness(&io);
    }
    if (UNLIKELY(io.socket->nibbles) && !join_nibbles(&io, access)) {
        return;
    }
    void *chip = machine_chip(machine, access->chip);
    if (access->kind == ACCESS_STATUS) {
        read_status(&io, access);
    } else if (access->kind == ACCESS_READ) {
        read_data(&io, access, chip);
    } else {
        decode_write(&io, chip, access->kind == ACCESS_WRITE, access->value);
    }
}

static void look_for_noise(Machine *machine, Time time) {
    const Time since = machine->tally.noise_check;
    machine->tally.noise_check = TIME_FOREVER;
    const uint32_t unwritten = dots_census(machine).unwritten;
    if (unwritten && !machine->assumed_setup) {
        machine_report(machine, FINDING_ON_BEFORE_CLEAR, MIN(since, time),
                       "%s dots still showed power-on noise 50 ms after the display came on",
                       count_label(unwritten).text);
    }
}

void access_deliver(Machine *machine, Access *access) {
    Tally *tally = &machine->tally;
    const Observer *observer = &machine->observer;
    if (access->time >= machine->scan.next_due) {
        scan_run(machine, access->time);
    }
    if (UNLIKELY(access->time >= tally->noise_check)) {
        look_for_noise(machine, access->time);
    }
    if (UNLIKELY(tally->first_access == TIME_NEVER)) {
        tally->first_access = access->time;
    }
    const bool is_write = !access_is_read(access->kind);
    if (UNLIKELY(observer->screen) && is_write && tally->screen_touched &&
        access->time - tally->last_write >= UPDATE_PAUSE) {
        observer->screen(observer->context, machine, tally->last_write);
        tally->screen_touched = false;
    }
    tally->accesses[access->kind]++;
    for (uint32_t chips = access->chips; chips; chips &= chips - 1) {
        access->chip = lowest_bit(chips);
        Access for_chip;
        Access *own = access;
        if (chips & (chips - 1)) {
            for_chip = *access;
            own = &for_chip;
        }
        deliver_to_chip(machine, own);
        if (observer->access) {
            observer->access(observer->context, own);
        }
    }
    if (is_write) {
        tally->last_write = access->time;
        tally->screen_touched = true;
    }
}
