/* The services that chips call. */
#include "emu/chip/socket.h"

#include <assert.h>

void chip_absorb(ChipIo *io) {
    io->access->use = USE_PIXELS;
}

void chip_lose(ChipIo *io) {
    io->access->remark = "its address was set before the capture began";
    io->chips->decoding.lost_bytes++;
}

void chip_stray(ChipIo *io, uint8_t value) {
    io->access->remark = "no command is waiting for data";
    if (!io->socket->discarding && !io->socket->unsure_bytes) {
        chip_report(io, FINDING_STRAY_DATA, "the data byte %02Xh came when command %02Xh wanted no more", value,
                    io->socket->call.opcode);
    } else if (io->socket->unsure_bytes) {
        chip_lose(io);
    }
}

void chip_latch(ChipIo *io, uint8_t value, uint8_t known) {
    io->socket->latch = value;
    io->socket->latch_known = knowledge_has_pointer(io) ? known : 0;
}

void chip_latch_ram(ChipIo *io, uint32_t address) {
    chip_latch(io, io->ram.cells[address], io->ram.known[address]);
}

void chip_wake(ChipIo *io) {
    io->socket->woken = io->now;
}

static Time at_most_since(const ChipIo *io, Time then) {
    return io->now - then + io->chips->setting.sample_period;
}

Time chip_since_power(const ChipIo *io) {
    return at_most_since(io, io->chips->power_rose);
}

Time chip_since_reset_began(const ChipIo *io) {
    return at_most_since(io, io->chips->reset_began);
}

bool chip_awaits_reset(const ChipIo *io) {
    return io->chips->awaits_reset && io->chips->setting.shows_reset;
}

Time chip_since_command(const ChipIo *io) {
    return at_most_since(io, io->socket->last_command);
}

void chip_mark(ChipIo *io, uint32_t mark) {
    assert(mark < MAX_MARKS);
    io->socket->marks[mark] = io->now;
}

Time chip_since_mark(const ChipIo *io, uint32_t mark) {
    assert(mark < MAX_MARKS);
    return at_most_since(io, io->socket->marks[mark]);
}

Time chip_strobe_width(const ChipIo *io) {
    return at_most_since(io, io->access->start);
}

uint32_t chip_scan_step(const ChipIo *io) {
    const Drive drive = chips_drive(io->chips, (uint32_t)(io->socket - io->chips->sockets), io->now);
    if (drive.frame_period == 0) {
        return 0;
    }
    const Time within = MAX(io->now - io->chips->frame_start, 0) % drive.frame_period;
    return (uint32_t)(within * drive.lines / drive.frame_period);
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
