/* The findings of a run, as its stages raise them. */
#ifndef EMU_BASE_JOURNAL_H
#define EMU_BASE_JOURNAL_H

#include "emu/base/findings.h"

typedef struct {
    Findings findings;
    bool open; /* until judging starts, nothing is entered */
    void (*hear)(void *context, FindingCode code, Time time);
    void *context;
} Journal;

void journal_add_list(Journal *journal, FindingCode code, Severity severity, Time time, const char *format,
                      va_list arguments) PRINTF_LIKE(5, 0);
void journal_add_as(Journal *journal, FindingCode code, Severity severity, Time time, const char *format, ...)
    PRINTF_LIKE(5, 6);
/* Raises a finding at its usual severity. */
void journal_add(Journal *journal, FindingCode code, Time time, const char *format, ...) PRINTF_LIKE(4, 5);
/* Counts another case of a finding that has its message already, which spares a hot path the formatting. False if the
 * finding is new, and nothing was counted. */
bool journal_repeat(Journal *journal, FindingCode code, Time time);

#endif
