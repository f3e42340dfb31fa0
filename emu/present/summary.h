/* The report in words, for a terminal or a page. */
#ifndef EMU_PRESENT_SUMMARY_H
#define EMU_PRESENT_SUMMARY_H

#include "emu/judge/report.h"

#include <stdio.h>

typedef struct {
    bool colour, verdict_only;
    uint32_t columns; /* of the terminal, or 0 */
} SummaryStyle;

void summary_print_styled(FILE *out, const Report *report, SummaryStyle style);
void summary_print(FILE *out, const Report *report, bool colour, bool verdict_only);

enum { DESCRIPTION_SIZE = 1280 };

/* Sentences that the summary and the page share. Each appends to `text`. */
void describe_checks(const Report *report, char *text, size_t size);
void describe_choice(const Report *report, char *text, size_t size);
void describe_clock(const Report *report, char *text, size_t size);
void describe_capture(const Report *report, char *text, size_t size);
void describe_unchecked(const Report *report, char *text, size_t size);
void describe_headroom(const Report *report, char *text, size_t size);
void describe_display(const Report *report, char *text, size_t size);
void describe_traffic(const Report *report, char *text, size_t size);
void describe_assumed_pins(const Report *report, char *text, size_t size);
/* A finding's facts without its advice, which would only hide the cause that it follows from. */
void describe_consequence(const Report *report, FindingCode code, char *text, size_t size);
void describe_text_row(const Report *report, uint32_t row, char *text, size_t size);
/* PASS, WARN, CANNOT TELL or FAIL. */
Label outcome_label(Outcome outcome);

#endif
