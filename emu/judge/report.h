/* The verdict on a run, and the facts behind it. */
#ifndef EMU_JUDGE_REPORT_H
#define EMU_JUDGE_REPORT_H

#include "emu/judge/cause.h"
#include "emu/machine/picture.h"

typedef struct {
    bool strict;
    bool stopped_early; /* by the user, so what is unfinished may still come */
    bool ignored[FINDING_COUNT];
    char ignored_symbols[MAX_LIMITS][sizeof(((Limit *)0)->symbol)];
    uint32_t ignored_symbol_count;
} Policy;

bool policy_waives(const Policy *policy, const char *symbol);

/* Where the events came from. Empty for a panel that a program drives. */
typedef struct {
    char name[1024];
    const char *format;
    const char *period_origin;
    char source_of[PIN_BITS][80]; /* by a pin's bit */
    bool guessed;
    bool invents_edges;  /* a simulator placed the edges within each serial byte */
    bool unsure_of_time; /* the unit of the file's times is assumed */

    /* What the search worked out. All are empty if the user and the channels' names left nothing open. */
    char chosen[200];     /* "st7735-128x128 on spi4" */
    char reasons[600];    /* clauses joined by "; " */
    char runners_up[300]; /* "sh1106-128x64, ssd1306-128x32", or empty */
    char options[1024];   /* that pin the choice down, quoted for a shell */
    bool unsure;          /* of the chip or its pins, so that nothing can fail or pass */

    /* After a trial found a mistake. */
    const Image *mended;       /* the dots that the mended wiring would give, or NULL; lasts as long as the replay */
    char mended_options[1024]; /* the --pin list or --module, if only the probes or the name are wrong; may be empty */
} Origin;

typedef enum { OUTCOME_PASS, OUTCOME_WARN, OUTCOME_UNSURE, OUTCOME_FAIL } Outcome;

typedef struct {
    const char *limit; /* NULL if nothing was measured */
    double factor;     /* by which every interval could shrink */
    double at_least;   /* the same, less the sampling's uncertainty */
} Headroom;

typedef struct {
    const Machine *machine;
    MachineView view;
    Policy policy;
    Origin origin;
    Time end;
    TimingResult rows[MAX_LIMITS];
    Findings findings;
    Drive drive;
    Census census;
    ScreenText text;
    double update_rate; /* 0 below two updates */

    /* Set by report_conclude(). */
    bool waived[MAX_LIMITS];
    FindingCode order[FINDING_COUNT]; /* gravest first */
    uint32_t finding_count;
    uint32_t failed, inconclusive, passed, errors, warnings;
    Outcome outcome;
    Headroom headroom;
    Headroom usual_headroom;         /* apart from outliers */
    const char *excuses[MAX_LIMITS]; /* why a row's measurements decide nothing or where they are from, or NULL */
    char headline[200];
    char blank_reason[480]; /* empty if the picture is not blank */
    Cause cause;
} Report;

/* Judges the machine as it stands, without changing it. The caller may add findings before concluding. */
void report_gather(Report *report, const Machine *machine, const Policy *policy);
void report_conclude(Report *report);
const char *outcome_name(Outcome outcome);
/* The finding's facts, with the other commands that it concerns. */
void report_message(const Report *report, FindingCode code, char *text, size_t size);
/* The finding's wording for the module's chip. */
FindingType report_finding_type(const Report *report, FindingCode code);
/* "tCYCLE", or "tCYCLE (read)" where the table has two rows of that symbol. */
Label report_row_name(const BusSpec *bus, const Limit *limit);
/* Why a row is inconclusive or unchecked, or how it was proved; empty if there is nothing to add. */
void report_row_remark(const Report *report, uint32_t row, char *text, size_t size);
/* What to do about a failed row: it depends on whether that is an outlier or a habit, and has the row's own remark. */
void report_row_advice(const Report *report, uint32_t row, char *text, size_t size);
/* The caller frees it. NULL if memory is short. */
char *report_json(const Report *report);

/* ---- Between the files of this folder ---- */

/* The run has the finding, and the user has not waived it. */
static inline bool report_raises(const Report *report, FindingCode code) {
    return report->findings.of[code].count && !report->policy.ignored[code];
}

/* Takes back the errors and failures that the capture cannot prove. True if that leaves the verdict open. */
bool report_weigh_doubts(Report *report);
void report_count_rows(Report *report);
/* The capture ends long enough after the last write to show that the firmware had finished. */
bool report_ends_at_rest(const Report *report);
/* It ends among the writes, so more were probably to come. */
bool report_ends_busy(const Report *report);

/* The checks that need the whole run. */
void diagnose_selects(Report *report);
void diagnose_signals(Report *report);
void diagnose_picture(Report *report);

#endif
