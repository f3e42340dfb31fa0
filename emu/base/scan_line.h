/* What a chip hands to its glass: how it drives it, and the levels of one line. */
#ifndef EMU_BASE_SCAN_LINE_H
#define EMU_BASE_SCAN_LINE_H

#include "emu/base/units.h"

enum { MAX_SEGMENTS = 1280, MAX_COMMONS = 512, MAX_LEVELS = 64 };

#define NO_COMMON UINT32_MAX

typedef struct {
    Time frame_period; /* 0 while the oscillator is stopped */
    uint32_t lines;    /* scanned in a frame */
    uint32_t bias;     /* 9 for 1/9; 0 leaves it to the module */
    double volts;      /* 0 leaves it to the module */
    bool on;           /* the registers ask for a picture */
    bool powered;      /* the chip's own supply for the glass runs */
    bool animated;     /* the picture changes from frame to frame by itself */
    bool partial;      /* rows are left undriven on purpose */
    bool shifted;      /* a start line or offset moves the picture */
} Drive;

/* What each level does to a dot. Passive LCD: share[frame][level] of the line time is on, in a cycle of `frames`.
 * Others: share[colour][level] of full light. */
typedef struct {
    uint32_t frames;
    float share[4][MAX_LEVELS];
} Tones;

/* One scan line, filled by the chip. */
typedef struct {
    bool instant;  /* follow the registers at once and hold blinking still */
    uint8_t noise; /* FFh lets unwritten bits show their noise */
    uint8_t fill;  /* ORed into unwritten bits */
    uint8_t level[MAX_SEGMENTS * 3];
    uint32_t cell[MAX_SEGMENTS]; /* the RAM address behind each segment */
} Line;

#endif
