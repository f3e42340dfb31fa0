/* The diagnoses that ask what the firmware meant, and the choice of one cause among all that was found. */
#ifndef EMU_JUDGE_DIAGNOSIS_H
#define EMU_JUDGE_DIAGNOSIS_H

#include "emu/judge/cause.h"
#include "emu/judge/report.h"

/* Follows the other diagnoses, and withdraws the findings that its own explain better. */
void diagnose_intent(Report *report);
/* Its parts. */
void diagnose_conversation(Report *report);
void diagnose_layout(Report *report);

/* Where bytes go, or how they show, rests on commands that the capture lacks. */
bool layout_is_assumed(const Report *report);

/* A message that goes on with this names the commands to send, and so needs no general advice. */
#define CHANGE_OPENING "; send "

/* Needs a report that is concluded in all else. */
Cause cause_of(const Report *report);

#endif
