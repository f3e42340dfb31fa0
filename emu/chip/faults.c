/* The findings that chips raise, and how sure they are. */
#include "emu/chip/socket.h"

static void report(ChipIo *io, FindingCode code, Severity severity, const char *format, va_list arguments)
    PRINTF_LIKE(4, 0);

static void report(ChipIo *io, FindingCode code, Severity severity, const char *format, va_list arguments) {
    Journal *journal = io->chips->journal;
    if (!journal->open) {
        return;
    }
    journal_add_list(journal, code, severity, io->now, format, arguments);
    if (finding_type(code)->flags & FINDING_NAMES_COMMANDS) {
        const uint32_t opcode = io->socket->call.opcode;
        journal->findings.of[code].opcodes[opcode / 32] |= 1U << opcode % 32;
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
