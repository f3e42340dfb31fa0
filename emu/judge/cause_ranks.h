/* How each finding stands as a cause: how early it is named, what the user sees, and what else it explains. */
#ifndef EMU_JUDGE_CAUSE_RANKS_H
#define EMU_JUDGE_CAUSE_RANKS_H

#include "emu/base/findings.h"

/* The first tier that has a finding gives the cause. */
typedef enum {
    TIER_NEVER,   /* it is about the report, or too slight to blame */
    TIER_SOURCE,  /* the microcontroller, or the caller of the library */
    TIER_TRIAL,   /* one change makes sense of the whole capture */
    TIER_CAPTURE, /* the bytes may not be those that were sent */
    TIER_WIRES,   /* bytes do not arrive, or not as they were meant */
    TIER_COMMAND, /* a command does not do what it was sent for */
    TIER_DARK,    /* nothing can show, whatever else is right */
    TIER_LAYOUT,  /* the picture is certainly not where or how it was meant */
    TIER_LIMIT,   /* here come the broken limits */
    TIER_RISK,    /* a real chip may lose what the emulated one took */
    TIER_PICTURE, /* what is left wrong in the picture or the answers */
    TIER_TASTE,   /* plain to see, but it may be meant */
    TIER_SLIP     /* wrong, but often harmless */
} Tier;

/* What a finding is about. */
typedef enum {
    TOPIC_WIRES = 1,
    TOPIC_COMMANDS = 2,
    TOPIC_LIGHT = 4, /* whether anything shows */
    TOPIC_PLACE = 8,
    TOPIC_COVER = 16, /* dots and data that are left over */
    TOPIC_ANSWERS = 32,
    TOPICS_DECODED = TOPIC_COMMANDS | TOPIC_LIGHT | TOPIC_PLACE | TOPIC_COVER | TOPIC_ANSWERS
} Topic;

typedef struct {
    const char *symptom; /* opens the sentence */
    const char *checks;  /* on the board */
    Tier tier;
    uint32_t topic;   /* 0 if it follows from nothing */
    uint32_t upsets;  /* the topics of its consequences */
    bool says_change; /* its message ends with what to change, so the general advice is left out */
    bool is_omission; /* later traffic could still put it right */
    bool even_as_note;
} CauseRank;

const CauseRank *cause_rank(FindingCode code);

#endif
