#include "emu/base/journal.h"

static void announce(const Journal *journal, FindingCode code, Time time) {
    if (journal->hear) {
        journal->hear(journal->context, code, time);
    }
}

void journal_add_list(Journal *journal, FindingCode code, Severity severity, Time time, const char *format,
                      va_list arguments) {
    if (journal->open) {
        findings_add_list(&journal->findings, code, severity, time, format, arguments);
        announce(journal, code, time);
    }
}

void journal_add_as(Journal *journal, FindingCode code, Severity severity, Time time, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    journal_add_list(journal, code, severity, time, format, arguments);
    va_end(arguments);
}

void journal_add(Journal *journal, FindingCode code, Time time, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    journal_add_list(journal, code, finding_type(code)->severity, time, format, arguments);
    va_end(arguments);
}

bool journal_repeat(Journal *journal, FindingCode code, Time time) {
    Finding *finding = &journal->findings.of[code];
    if (finding->count == 0) {
        return false;
    }
    finding->count++;
    announce(journal, code, time);
    return true;
}
