/* The one finding or limit that a report names first, as the likeliest root of the rest. */
#ifndef EMU_JUDGE_CAUSE_H
#define EMU_JUDGE_CAUSE_H

#include "emu/base/findings.h"

/* Room for what is said of a row: a remark, and its advice. */
enum { REMARK_SIZE = 200, ADVICE_SIZE = 640 };

typedef enum { CAUSE_NONE, CAUSE_FINDING, CAUSE_LIMIT } CauseKind;

typedef struct {
    CauseKind kind;
    const char *name;    /* the finding's code or the limit's symbol; NULL if there is no cause */
    FindingCode finding; /* with CAUSE_FINDING */
    uint32_t row;        /* with CAUSE_LIMIT */
    Time time;           /* where it first shows */
    /* What the user sees, why, and what to change. With no cause it says what the bus can tell, and is never empty. */
    char sentence[900];
    char checks[500];            /* what to look at on the board, where the bus cannot tell; else empty */
    bool follows[FINDING_COUNT]; /* the findings that are likely to go when the cause does */
} Cause;

#endif
