/* The part of every controller that faces the bus: reset, readiness and the output latch. */
#include "emu/chip/socket.h"

/* The status follows a display-on command by a line of the scan at most. */
#define STATUS_LAG (500 * MICROSECOND)

static void check_status_was_read(ChipIo *io) {
    Socket *socket = io->socket;
    /* A capture may have missed the check before its first access. */
    const bool may_be_unseen = socket->record.accesses == 1 && socket->unsure_bytes;
    if (!socket->status_checked && !may_be_unseen) {
        chip_report(io, FINDING_NO_STATUS_CHECK, "no status read came before an access%s",
                    io->chips->setting.shows_reads ? "" : " (the capture has no read strobe to show one)");
    }
    socket->status_checked = false;
}

static void check_awake(ChipIo *io) {
    Chips *chips = io->chips;
    if (io->socket->said_reset) {
        chip_report(io, FINDING_STATUS_MISMATCH, "chip %u's status said that it was in reset, and an access followed",
                    io->access->chip + 1);
        io->socket->said_reset = false;
    }
    if (chips->setting.type->needs_reset && chip_awaits_reset(io)) {
        chip_report(io, FINDING_POWER_SEQUENCE, "the %s was accessed with no reset since VDD rose",
                    chips->setting.type->name);
        chips->awaits_reset = false;
    }
}

/* False if the chip is certainly busy. */
static bool check_readiness(ChipIo *io) {
    Socket *socket = io->socket;
    if (UNLIKELY(socket->said_reset || io->chips->awaits_reset)) {
        check_awake(io);
    }
    if (io->chips->setting.type->demands_status) {
        check_status_was_read(io);
    }
    if (!socket->busy.pending) {
        return true;
    }
    const bool may_be_ready = busy_check(io);
    socket->busy.said_busy = TIME_NEVER;
    socket->busy.pending = !may_be_ready && io->chips->setting.marginal;
    return may_be_ready;
}

Answer chips_answer(const Chips *chips, uint32_t chip, AccessKind kind, Time time) {
    const ChipType *type = chips->setting.type;
    const ChipIo io = chips_look(chips, chip, time);
    Answer answer = {.value = io.socket->latch, .changes = TIME_FOREVER};
    if (kind == ACCESS_STATUS) {
        answer.value = type->status ? type->status(chips_state(chips, chip), &io) : 0;
    }
    if (chip_is_busy(&io)) {
        answer.changes = io.socket->busy.until;
    }
    return answer;
}

static uint32_t sayings_of(const ChipIo *io, const void *chip) {
    const ChipType *type = io->chips->setting.type;
    const Access *access = io->access;
    const bool is_whole = access->valid == UINT8_MAX;
    return is_whole && type->hear_status ? type->hear_status(chip, access->value) : 0;
}

static void read_status(ChipIo *io, Access *access, const void *chip) {
    Socket *socket = io->socket;
    const uint32_t says = sayings_of(io, chip);
    access->use = USE_STATUS;
    access->says_busy = says & SAYS_BUSY;
    socket->status_checked = true;
    if (io->in_reset) {
        return;
    }
    busy_hear_status(io, says & SAYS_BUSY);
    socket->said_reset = says & SAYS_RESET;
    /* A chip that says so before there is any picture is starting up, whatever was assumed of it. */
    const bool is_assumed = !chip_knows(io, io->chips->on_facts);
    if (says & (SAYS_OFF | SAYS_RESET) && is_assumed) {
        knowledge_note_start(io->chips);
    }
    if (says == SAYS_OFF && socket->on && io->now - socket->turned_on > STATUS_LAG) {
        chip_report(io, FINDING_STATUS_MISMATCH,
                    "chip %u's status, %02Xh, says that its display is off, though it was %s", access->chip + 1,
                    access->value, is_assumed ? "assumed to be on" : "turned on");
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
    const bool needs_readiness = access->kind != ACCESS_STATUS && access->part != PART_SECOND_HALF;
    if (needs_readiness && !check_readiness(&io) && chips->setting.marginal) {
        access->remark = "the chip was busy";
        return;
    }
    void *chip = socket_state(chips, access->chip);
    if (UNLIKELY(access->part == PART_FIRST_HALF)) {
        access->use = USE_NIBBLE;
    } else if (access->kind == ACCESS_STATUS) {
        read_status(&io, access, chip);
    } else if (access->kind == ACCESS_READ) {
        read_data(&io, access, chip);
    } else {
        decode_write(&io, chip, access->kind == ACCESS_WRITE, access->value);
    }
}
