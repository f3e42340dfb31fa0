/* Runs written bytes through a chip's command table. */
#include "emu/chip/describe.h"
#include "emu/chip/socket.h"

static const char DISCARDED[] = "discarded by the chip";

static void stale_latch(ChipIo *io) {
    if (UNLIKELY(io->socket->latch_reads == 1)) {
        chip_report(io, FINDING_MISSING_DUMMY_READ, "one data read stood alone between two addresses or writes");
    }
    io->socket->latch_reads = 0;
}

static void run(ChipIo *io, void *chip, const Command *command) {
    if (!command->run) {
        return;
    }
    command->run(chip, io, &io->socket->call);
    chips_touch_registers(io->chips);
    chips_note_drive(io->chips, io->access->chip, io->now);
}

static void complete(ChipIo *io, void *chip, const Command *command) {
    io->access->call = &io->socket->call;
    run(io, chip, command);
    knowledge_take_command(io, command);
}

static void report_missing(ChipIo *io, const Command *command) {
    const Call *call = &io->socket->call;
    const Severity severity = command->flags & COMMAND_TUNES ? SEVERITY_WARNING : SEVERITY_ERROR;
    chip_report_as(io, FINDING_MISSING_PARAMETER, severity, "%02Xh (%s) got %u of its %u parameter%s", call->opcode,
                   command->name, call->count, command->parameters, command->parameters == 1 ? "" : "s");
}

static void abandon_command(ChipIo *io) {
    Socket *socket = io->socket;
    if (socket->collecting && !socket->discarding && !(socket->collecting->flags & COMMAND_ANY_LENGTH)) {
        report_missing(io, socket->collecting);
    }
    socket->collecting = NULL;
}

static void take_parameter(ChipIo *io, void *chip, uint8_t value) {
    Socket *socket = io->socket;
    const Command *command = socket->collecting;
    socket->call.parameter[socket->call.count++] = value;
    io->access->use = USE_PARAMETER;
    io->access->command = command;
    if (socket->call.count < command->parameters) {
        if (!socket->discarding && command->flags & COMMAND_EACH) {
            run(io, chip, command);
        }
        return;
    }
    io->access->call = &socket->call;
    if (socket->discarding) {
        io->access->remark = DISCARDED;
    } else {
        complete(io, chip, command);
    }
    socket->collecting = NULL;
    socket->discarding = command->flags & COMMAND_ANY_LENGTH;
}

/* Operands that a late capture lacks came before it. */
static void run_with_operands(ChipIo *io, void *chip, const Command *command) {
    Call *call = &io->socket->call;
    const bool short_of_operands = call->count < command->parameters;
    if (short_of_operands && io->socket->unsure_bytes) {
        return;
    }
    if (short_of_operands) {
        report_missing(io, command);
    }
    complete(io, chip, command);
}

static void count_command(Chips *chips, const Command *command, size_t row) {
    Decoding *decoding = &chips->decoding;
    decoding->known_commands++;
    decoding->commands_seen[row / 32] |= 1U << row % 32;
    if (command->flags & COMMAND_STARTS) {
        knowledge_note_start(chips);
    }
}

static void begin_command(ChipIo *io, void *chip, const Command *command) {
    Socket *socket = io->socket;
    if (socket->discarding) {
        io->access->remark = DISCARDED;
    }
    if (io->chips->setting.type->parameter_style == PARAMETERS_FIRST) {
        if (!socket->discarding) {
            run_with_operands(io, chip, command);
        }
    } else if (command->parameters && !(command->flags & COMMAND_REPLIES)) {
        socket->collecting = command;
    } else if (!socket->discarding) {
        complete(io, chip, command);
    }
}

static void take_command(ChipIo *io, void *chip, uint8_t opcode) {
    const ChipType *type = io->chips->setting.type;
    Socket *socket = io->socket;
    Call *call = &socket->call;
    abandon_command(io);
    socket->faulty = false;
    size_t row = 0;
    const Command *command = command_find(type, opcode, type->mode ? type->mode(chip) : 0, &row);
    call->opcode = opcode;
    call->count = 0;
    if (type->operands) {
        call->count = type->operands(chip, call->parameter, command ? command->parameters : 0);
    }
    io->access->use = USE_COMMAND;
    io->access->command = command;
    socket->discarding = !command || (type->admit && !type->admit(chip, io, command));
    socket->last_command = io->now;
    if (!command) {
        chip_report(io, FINDING_UNKNOWN_COMMAND, "%02Xh is not a command of the %s", opcode, type->name);
        return;
    }
    count_command(io->chips, command, row);
    if (command->flags & COMMAND_ADDRESSES) {
        stale_latch(io);
    }
    begin_command(io, chip, command);
}

void decode_write(ChipIo *io, void *chip, bool is_data, uint8_t value) {
    const ChipType *type = io->chips->setting.type;
    Socket *socket = io->socket;
    if (UNLIKELY(socket->data_run)) {
        socket->data_run--;
        is_data = true;
    }
    if (socket->collecting && is_data == (type->parameter_style == PARAMETERS_AS_DATA)) {
        take_parameter(io, chip, value);
    } else if (is_data) {
        abandon_command(io);
        stale_latch(io);
        knowledge_take_data(io);
        type->write(chip, io, value);
    } else {
        take_command(io, chip, value);
        if (socket->unsure_bytes) {
            socket->unsure_bytes--;
        }
    }
}
