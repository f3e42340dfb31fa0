/* Value change dumps. vcd_tokens.c cuts the text into words, vcd_header.c and vcd_variables.c read the declarations,
 * and vcd.c the changes. */
#ifndef EMU_CAPTURE_VCD_H
#define EMU_CAPTURE_VCD_H

#include "emu/capture/capture.h"
#include "emu/capture/grid.h"

typedef struct {
    char *id;
    uint32_t first_channel; /* of its leftmost bit */
    uint32_t width;         /* 0 if it is no logic signal */
    Pins route;             /* of all its bits */
} VcdVariable;

/* What reading the changes alters. */
typedef struct {
    Pins quick[256]; /* the route of a one-bit variable with a one-character id */
    bool is_quick[256];
    Event now, emitted;
    bool has_values, started, ended;
    bool paused; /* by $dumpoff */
    uint64_t moments;
    Grid grid;
} VcdProgress;

typedef struct {
    VcdVariable *variables; /* each id once */
    uint32_t count, room;
    uint32_t *slots; /* a hash table of the variables' places, counted from 1; twice `room` long */
    double unit;     /* picoseconds a tick */
    Time whole_unit; /* the same, or 0 if it is no whole number */
    uint64_t latest_tick;
    bool from_sigrok;
    VcdProgress progress;
} Vcd;

typedef struct {
    const char *text;
    size_t length;
    bool last; /* the file ends with no blank after it */
} Token;

/* False at the end of the file, or on an error. The text lasts until the next call. */
bool vcd_token(Capture *capture, Token *token);
bool vcd_token_is(Token token, const char *word);
void vcd_reject(Capture *capture, Token token, const char *problem);
/* Joins the words of a command with blanks, keeping as many as fit. False if the file ends first. */
bool vcd_read_words(Capture *capture, char *text, size_t size);
/* The same for free text, such as a comment, which may lack its $end. */
bool vcd_read_remark(Capture *capture, char *text, size_t size);

bool vcd_read_header(Capture *capture);
/* NULL if there is none. */
VcdVariable *vcd_find(const Vcd *vcd, const char *id, size_t length);
/* Takes the text of a $var, whose scopes are `path`. */
bool vcd_declare(Capture *capture, const char *path, uint32_t depth, char *text);
/* Fails the capture at the line that is being read. */
bool vcd_reject_command(Capture *capture, const char *problem);

#endif
