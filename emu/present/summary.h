/* The report in words, for a terminal or a page. */
#ifndef EMU_PRESENT_SUMMARY_H
#define EMU_PRESENT_SUMMARY_H

#include "emu/judge/report.h"

#include <stdio.h>

void summary_print(FILE *out, const Report *report, bool colour, bool verdict_only);

/* Sentences that the summary and the page share. Each appends to `text`. */
void describe_capture(const Report *report, char *text, size_t size);
void describe_headroom(const Report *report, char *text, size_t size);
void describe_display(const Report *report, char *text, size_t size);
void describe_traffic(const Report *report, char *text, size_t size);
void describe_assumed_pins(const Report *report, char *text, size_t size);
void describe_text_row(const Report *report, uint32_t row, char *text, size_t size);
/* PASS, WARN, CANNOT TELL or FAIL. */
Label outcome_label(Outcome outcome);

#endif
