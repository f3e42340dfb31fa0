/* Value change dumps. The header is read by vcd_header.c and the changes by vcd.c. */
#ifndef EMU_CAPTURE_VCD_H
#define EMU_CAPTURE_VCD_H

#include "emu/capture/capture.h"

typedef struct {
    char *id;
    uint32_t order;
    uint32_t first_channel; /* of its leftmost bit */
    uint32_t width;         /* 0 if it is no logic signal */
    Pins route;             /* of all its bits */
} VcdVariable;

typedef struct {
    VcdVariable *variables; /* sorted by id, each id once */
    uint32_t count, room;
    double unit;     /* picoseconds a tick */
    Time whole_unit; /* the same, or 0 if it is no whole number */
    uint64_t latest_tick;

    Pins quick[256]; /* the route of a one-bit variable with a one-character id */
    bool is_quick[256];
    Event now, emitted;
    bool has_values, started, ended;
} Vcd;

typedef struct {
    const char *text;
    size_t length;
    bool last; /* the file ends with no blank after it */
} Token;

/* False at the end of the file, or on an error. */
bool vcd_token(Capture *capture, Token *token);
bool vcd_token_is(Token token, const char *word);
void vcd_reject(Capture *capture, Token token, const char *problem);
bool vcd_read_header(Capture *capture);
const VcdVariable *vcd_find(const Vcd *vcd, const char *id, size_t length);

#endif
