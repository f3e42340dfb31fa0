/* The findings that chips raise, and how sure they are. */
#include "emu/base/text.h"
#include "emu/chip/socket.h"

/* Why an error cannot be certain, or NULL. */
static const char *doubt_of(const Socket *socket, FindingCode code) {
    if (code == FINDING_READ_MISMATCH && (socket->ram_in_doubt || socket->unsettled)) {
        return "the capture does not show all that went to RAM, or where";
    }
    if (finding_type(code)->flags & FINDING_FROM_DECODING && socket->unsure_bytes) {
        return "these bytes may belong to a command from before the capture";
    }
    return NULL;
}

/* A wrong parameter does no harm if it is put right while the display is still off, before any data. */
static void note_slip(ChipIo *io) {
    Socket *socket = io->socket;
    const Command *command = socket->collecting ? socket->collecting : io->access->command;
    if (!socket->faulty) {
        io->chips->decoding.slips++;
        socket->slipped = command && !socket->on ? (Facts)(command->flags >> COMMAND_FACTS_SHIFT) : 0;
    }
    socket->faulty = true;
}

static void report(ChipIo *io, FindingCode code, Severity severity, const char *format, va_list arguments)
    PRINTF_LIKE(4, 0);

static void report(ChipIo *io, FindingCode code, Severity severity, const char *format, va_list arguments) {
    Journal *journal = io->chips->journal;
    if (!journal->open) {
        return;
    }
    Finding *finding = &journal->findings.of[code];
    const char *doubt = severity == SEVERITY_ERROR ? doubt_of(io->socket, code) : NULL;
    journal_add_list(journal, code, doubt ? SEVERITY_WARNING : severity, io->now, format, arguments);
    if (doubt && finding->count == 1) {
        APPEND(finding->message, " (%s)", doubt);
    }
    if (finding_type(code)->flags & FINDING_NAMES_COMMANDS) {
        const uint32_t opcode = io->socket->call.opcode;
        finding->opcodes[opcode / 32] |= 1U << opcode % 32;
        if (severity == SEVERITY_ERROR && !doubt) {
            note_slip(io);
        }
    }
}

void chip_report(ChipIo *io, FindingCode code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(io, code, finding_type(code)->severity, format, arguments);
    va_end(arguments);
}

void chip_report_as(ChipIo *io, FindingCode code, Severity severity, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(io, code, severity, format, arguments);
    va_end(arguments);
}

bool chip_check_range(ChipIo *io, const char *what, uint32_t value, uint32_t low, uint32_t high) {
    const bool valid = value >= low && value <= high;
    if (!valid) {
        chip_report(io, FINDING_INVALID_PARAMETER, "%02Xh (%s): %s is %u, outside %u to %u", io->socket->call.opcode,
                    io->access->command->name, what, value, low, high);
    }
    return valid;
}
