/* The services that chips call. */
#include "emu/machine/machine.h"

#include <math.h>
#include <string.h>

static void begin_update(ChipIo *io, uint32_t address) {
    Machine *machine = io->machine;
    Tally *tally = &machine->tally;
    if (machine->observer.screen && tally->screen_touched && io->now - tally->last_store < UPDATE_PAUSE) {
        machine->observer.screen(machine->observer.context, machine, tally->last_store);
    }
    if (tally->updates++ == 0) {
        tally->first_update = io->now;
    }
    tally->last_update = io->now;
    tally->update_cell = address;
    tally->update_chip = io->access->chip;
    tally->update_stores = 0;
}

/* An update begins after a pause, or when a long run of writes comes round to its first address. */
static void note_store(ChipIo *io, uint32_t address, uint32_t cells) {
    Machine *machine = io->machine;
    Tally *tally = &machine->tally;
    const bool came_round = address == tally->update_cell && io->access->chip == tally->update_chip &&
                            tally->update_stores >= MAX(192, machine->module->chip->ram_size / 8);
    if (UNLIKELY(came_round || io->now - tally->last_store >= UPDATE_PAUSE)) {
        begin_update(io, address);
    }
    tally->stores += cells;
    tally->update_stores += cells;
    tally->last_store = io->now;
    machine->revision++;
    Access *access = io->access;
    if (access->use == USE_IGNORED) {
        access->use = USE_PIXELS;
    }
    if (access->cells == 0) {
        access->cell = address;
    }
    access->cells += cells;
}

void chip_store_bits(ChipIo *io, uint32_t address, uint8_t value, uint8_t mask) {
    note_store(io, address, 1);
    io->ram.cells[address] = (uint8_t)((io->ram.cells[address] & ~mask) | (value & mask));
    io->ram.known[address] |= mask;
}

void chip_store(ChipIo *io, uint32_t address, uint8_t value) {
    chip_store_bits(io, address, value, 0xFF);
}

void chip_store_pixel(ChipIo *io, uint32_t address, const uint8_t colours[3]) {
    note_store(io, address, 3);
    memcpy(io->ram.cells + address, colours, 3);
    memset(io->ram.known + address, 0xFF, 3);
}

void chip_absorb(ChipIo *io) {
    io->access->use = USE_PIXELS;
}

void chip_lose(ChipIo *io) {
    io->access->remark = "its address was set before the capture began";
    io->machine->tally.lost_bytes++;
}

void chip_stray(ChipIo *io, uint8_t value) {
    io->access->remark = "no command is waiting for data";
    if (!io->socket->discarding) {
        chip_report(io, FINDING_STRAY_DATA, "the data byte %02Xh came when command %02Xh wanted no more", value,
                    io->socket->call.opcode);
    } else if (io->machine->tally.known_commands == 0 && io->machine->assumed_setup) {
        chip_lose(io);
    }
}

void chip_latch(ChipIo *io, uint8_t value, uint8_t known) {
    io->socket->latch = value;
    io->socket->latch_known = known;
}

void chip_latch_ram(ChipIo *io, uint32_t address) {
    chip_latch(io, io->ram.cells[address], io->ram.known[address]);
}

void chip_busy(ChipIo *io, Time shortest, Time longest) {
    io->socket->busy_from = io->now;
    io->socket->shortest_busy = shortest;
    io->socket->longest_busy = longest;
    io->socket->seen_busy = false;
}

bool chip_is_busy(const ChipIo *io) {
    return io->now - io->socket->busy_from < io->socket->longest_busy;
}

static Time at_most_since(const ChipIo *io, Time then) {
    return io->now - then + llround(io->machine->conditions.sampling.period);
}

Time chip_since_reset(const ChipIo *io) {
    return at_most_since(io, io->machine->reset_ended);
}

Time chip_since_command(const ChipIo *io) {
    return at_most_since(io, io->socket->last_command);
}

Time chip_clocks(const ChipIo *io, double clocks) {
    return (Time)(clocks * (double)SECOND / io->clock_hz + 0.5);
}

void chip_push_operand(ChipIo *io, uint8_t value) {
    Call *call = &io->socket->call;
    call->parameter[0] = call->parameter[1];
    call->parameter[1] = value;
    call->count = MIN(call->count + 1, 2);
    io->access->use = USE_PARAMETER;
}

void chip_expect_data(ChipIo *io, uint32_t count) {
    io->socket->data_run = count;
}

void chip_use_nibbles(ChipIo *io, bool nibbles) {
    io->socket->nibbles = nibbles;
    io->socket->half_done = false;
}

void chip_report(ChipIo *io, FindingCode code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    machine_report_list(io->machine, code, io->now, format, arguments);
    va_end(arguments);
    if (io->machine->judging && finding_type(code)->flags & FINDING_NAMES_COMMANDS) {
        const uint32_t opcode = io->socket->call.opcode;
        io->machine->findings.of[code].opcodes[opcode / 32] |= 1U << opcode % 32;
    }
}

bool chip_check_range(ChipIo *io, const char *what, uint32_t value, uint32_t low, uint32_t high) {
    const bool valid = value >= low && value <= high;
    if (!valid) {
        chip_report(io, FINDING_INVALID_PARAMETER, "%02Xh (%s): %s is %u, outside %u to %u", io->socket->call.opcode,
                    io->access->command->name, what, value, low, high);
    }
    return valid;
}
