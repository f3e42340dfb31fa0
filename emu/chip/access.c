/* The part of every controller that faces the bus: reset, readiness and the output latch. */
#include "emu/chip/socket.h"

static void check_readiness(ChipIo *io) {
    const Chips *chips = io->chips;
    Socket *socket = io->socket;
    if (socket->busy.longest) {
        busy_check(io);
        socket->busy.longest = 0;
    }
    if (!chips->setting.type->demands_status) {
        return;
    }
    /* A late capture may have missed the check before its first access. */
    if (!socket->status_checked && (socket->record.accesses > 1 || chips->decoding.saw_start)) {
        chip_report(io, FINDING_NO_STATUS_CHECK, "no status read came before an access%s",
                    chips->setting.shows_reads ? "" : " (the capture has no read strobe to show one)");
    }
    socket->status_checked = false;
}

Answer chips_answer(const Chips *chips, uint32_t chip, AccessKind kind, Time time) {
    const ChipType *type = chips->setting.type;
    const ChipIo io = chips_look(chips, chip, time);
    Answer answer = {.value = io.socket->latch, .changes = TIME_FOREVER};
    if (kind == ACCESS_STATUS) {
        answer.value = type->status ? type->status(chips_state(chips, chip), &io) : 0;
    }
    if (chip_is_busy(&io)) {
        answer.changes = io.socket->busy.from + io.socket->busy.longest;
    }
    return answer;
}

static void read_status(ChipIo *io, Access *access) {
    const ChipType *type = io->chips->setting.type;
    Busy *busy = &io->socket->busy;
    access->use = USE_STATUS;
    io->socket->status_checked = true;
    /* The real chip's word on being ready outranks the emulated clock. */
    if (type->says_ready) {
        busy->seen = access->valid && !type->says_ready(access->value);
        if (!busy->seen) {
            busy->longest = 0;
        }
    }
}

static void compare_read(ChipIo *io, Access *access, uint8_t comparable) {
    Decoding *decoding = &io->chips->decoding;
    decoding->reads_compared++;
    access->mismatch = (access->value ^ access->expected) & comparable;
    if (access->mismatch) {
        decoding->reads_mismatched++;
        chip_report(io, FINDING_READ_MISMATCH, "chip %u returned %02Xh where the writes before it give %02Xh",
                    access->chip + 1, access->value, access->expected);
    }
}

static void read_data(ChipIo *io, Access *access, void *chip) {
    const ChipType *type = io->chips->setting.type;
    Socket *socket = io->socket;
    const bool is_dummy = type->dummy_reads && socket->latch_reads++ == 0;
    const uint8_t comparable = socket->latch_known & access->valid;
    access->use = is_dummy ? USE_DUMMY_READ : USE_READ;
    access->expected = socket->latch;
    if (!is_dummy && comparable && io->chips->journal->open) {
        compare_read(io, access, comparable);
    }
    socket->latch_known = 0;
    if (type->read) {
        type->read(chip, io);
    }
}

void chips_take(Chips *chips, Access *access) {
    ChipIo io = socket_io(chips, access->chip, access->time);
    io.access = access;
    if (UNLIKELY(io.in_reset) && access->kind != ACCESS_STATUS) {
        access->remark = "reset is held";
        chip_report(&io, FINDING_ACCESS_IN_RESET, "an access with %02Xh on the bus came while %s was active",
                    access->value, chips->reset_pin);
        return;
    }
    io.socket->record.accesses += !io.in_reset;
    if (access->kind != ACCESS_STATUS && access->part != PART_SECOND_HALF) {
        check_readiness(&io);
    }
    void *chip = socket_state(chips, access->chip);
    if (UNLIKELY(access->part == PART_FIRST_HALF)) {
        access->use = USE_NIBBLE;
    } else if (access->kind == ACCESS_STATUS) {
        read_status(&io, access);
    } else if (access->kind == ACCESS_READ) {
        read_data(&io, access, chip);
    } else {
        decode_write(&io, chip, access->kind == ACCESS_WRITE, access->value);
    }
}
