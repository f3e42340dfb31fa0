/* The services that chips call. */
#include "emu/chip/socket.h"

void chip_absorb(ChipIo *io) {
    io->access->use = USE_PIXELS;
}

void chip_lose(ChipIo *io) {
    io->access->remark = "its address was set before the capture began";
    io->chips->decoding.lost_bytes++;
}

void chip_stray(ChipIo *io, uint8_t value) {
    io->access->remark = "no command is waiting for data";
    if (!io->socket->discarding) {
        chip_report(io, FINDING_STRAY_DATA, "the data byte %02Xh came when command %02Xh wanted no more", value,
                    io->socket->call.opcode);
    } else if (io->chips->decoding.known_commands == 0 && io->chips->assumed_setup) {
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

static Time at_most_since(const ChipIo *io, Time then) {
    return io->now - then + io->chips->setting.sample_period;
}

Time chip_since_reset(const ChipIo *io) {
    return at_most_since(io, io->chips->reset_ended);
}

Time chip_since_command(const ChipIo *io) {
    return at_most_since(io, io->socket->last_command);
}

void chip_keep_operand(ChipIo *io) {
    io->access->use = USE_PARAMETER;
}

void chip_expect_data(ChipIo *io, uint32_t count) {
    io->socket->data_run = count;
}

void chip_use_nibbles(ChipIo *io, bool nibbles) {
    io->socket->wants_nibbles = nibbles;
}

void chip_report(ChipIo *io, FindingCode code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    journal_add_list(io->chips->journal, code, finding_type(code)->severity, io->now, format, arguments);
    va_end(arguments);
    if (io->chips->journal->open && finding_type(code)->flags & FINDING_NAMES_COMMANDS) {
        const uint32_t opcode = io->socket->call.opcode;
        io->chips->journal->findings.of[code].opcodes[opcode / 32] |= 1U << opcode % 32;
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
