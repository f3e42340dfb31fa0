/* Finds the one mistake, if there is one, that explains why a capture decodes badly. */
#ifndef EMU_REPLAY_MISTAKES_H
#define EMU_REPLAY_MISTAKES_H

#include "emu/replay/mend.h"

/* Adds at most one finding, with the mended picture. A run that looks healthy costs no trial. */
void mistakes_find(Replay *replay, Report *report);

/* ---- Between the files that do it ---- */

/* A finished run under investigation. */
typedef struct {
    Replay *replay;
    Report *report;
    Bench *bench;
    Reach reach;
    Hypothesis base; /* as it was replayed */
    Sense sense;     /* of that */
} Inquiry;

/* The data lines and the address pin that every write of the run found at one level. */
Pins motionless_pins(const Replay *replay, const Report *report);
/* Whether the evidence shows one of them to be stuck, which is then reported. */
bool report_stuck_pin(Inquiry *inquiry);
/* Reports a mend of the wiring, or another controller, and draws its picture. */
void report_mend(Inquiry *inquiry, const Mend *mend, Severity severity);

#endif
