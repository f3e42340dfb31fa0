/* Runs written bytes through a chip's command table. */
#include "emu/machine/machine.h"

const Command *command_find(const ChipType *type, uint32_t opcode) {
    for (const Command *command = type->commands; command < type->commands + type->command_count; command++) {
        if ((opcode & command->mask) == command->value) {
            return command;
        }
    }
    return NULL;
}

static void stale_latch(ChipIo *io) {
    if (UNLIKELY(io->socket->latch_reads == 1)) {
        chip_report(io, FINDING_MISSING_DUMMY_READ, "one data read stood alone between two addresses or writes");
    }
    io->socket->latch_reads = 0;
}

static void run(ChipIo *io, void *chip, const Command *command) {
    if (command->run) {
        command->run(chip, io, &io->socket->call);
        machine_registers_changed(io->machine, io->access->chip, io->now);
    }
}

static void report_missing(ChipIo *io, const Command *command) {
    const Call *call = &io->socket->call;
    chip_report(io, FINDING_MISSING_PARAMETER, "%02Xh (%s) got %u of its %u parameter%s", call->opcode, command->name,
                call->count, command->parameters, command->parameters == 1 ? "" : "s");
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
    const bool complete = socket->call.count == command->parameters;
    io->access->use = USE_PARAMETER;
    io->access->command = command;
    io->access->call = complete ? &socket->call : NULL;
    if (!socket->discarding && (complete || command->flags & COMMAND_EACH)) {
        run(io, chip, command);
    }
    if (complete) {
        socket->collecting = NULL;
        socket->discarding = command->flags & COMMAND_ANY_LENGTH;
    }
}

/* The last two bytes written stand ready; a command with one operand takes the later. */
static void run_with_operands(ChipIo *io, void *chip, const Command *command, bool joined_late) {
    Call *call = &io->socket->call;
    const bool short_of_operands = call->count < command->parameters;
    if (short_of_operands && joined_late) {
        call->count = 0;
        return;
    }
    if (short_of_operands) {
        report_missing(io, command);
    }
    if (command->parameters == 1) {
        call->parameter[0] = call->parameter[1];
    }
    io->access->call = call;
    run(io, chip, command);
    call->count = 0;
}

static void take_command(ChipIo *io, void *chip, uint8_t opcode) {
    const ChipType *type = io->machine->module->chip;
    Socket *socket = io->socket;
    Tally *tally = &io->machine->tally;
    const bool was_discarding = socket->discarding;
    abandon_command(io);
    const Command *command = command_find(type, opcode);
    socket->call.opcode = opcode;
    io->access->use = USE_COMMAND;
    io->access->command = command;
    socket->discarding = !command || (type->admit && !type->admit(chip, io, command));
    socket->last_command = io->now;
    if (!command) {
        socket->call.count = 0;
        chip_report(io, FINDING_UNKNOWN_COMMAND, "%02Xh is not a command of the %s", opcode, type->name);
        return;
    }
    const size_t row = (size_t)(command - type->commands);
    tally->known_commands++;
    tally->commands_seen[row / 32] |= 1U << row % 32;
    tally->saw_start |= (command->flags & COMMAND_STARTS) != 0;
    if (command->flags & COMMAND_ADDRESSES) {
        stale_latch(io);
    }
    if (socket->discarding) {
        io->access->remark = "discarded by the chip";
    } else if (type->parameter_style == PARAMETERS_FIRST) {
        run_with_operands(io, chip, command, was_discarding);
    }
    socket->call.count = 0;
    if (type->parameter_style == PARAMETERS_FIRST) {
        return;
    }
    if (command->parameters && !(command->flags & COMMAND_REPLIES)) {
        socket->collecting = command;
    } else if (!socket->discarding) {
        io->access->call = &socket->call;
        run(io, chip, command);
    }
}

void decode_write(ChipIo *io, void *chip, bool is_data, uint8_t value) {
    const ChipType *type = io->machine->module->chip;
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
        type->write(chip, io, value);
    } else {
        take_command(io, chip, value);
    }
}
