/* One bus access on its way into a chip, and what the chip made of it. */
#ifndef EMU_BASE_ACCESS_H
#define EMU_BASE_ACCESS_H

#include "emu/base/units.h"

typedef enum { ACCESS_COMMAND, ACCESS_WRITE, ACCESS_STATUS, ACCESS_READ, ACCESS_KINDS } AccessKind;

/* A narrow bus carries an access in two transfers. The second holds the whole value. */
typedef enum { PART_WHOLE, PART_FIRST_HALF, PART_SECOND_HALF } AccessPart;

typedef enum {
    USE_IGNORED,
    USE_COMMAND,
    USE_PARAMETER,
    USE_PIXELS,
    USE_STATUS,
    USE_READ,
    USE_DUMMY_READ,
    USE_NIBBLE
} AccessUse;

typedef struct {
    /* From the bus. */
    Time start;
    Time time; /* of the latching edge */
    AccessKind kind;
    AccessPart part;
    uint32_t chips; /* a bit for each selected chip */
    uint8_t value;
    uint8_t valid; /* bits of a read that the capture really shows */

    /* From the chip. */
    uint8_t expected;
    bool mismatch;
    bool says_busy; /* of a status read */
    uint32_t chip;
    AccessUse use;
    const char *remark;            /* why it was ignored */
    const struct Command *command; /* that this byte belongs to */
    const struct Call *call;       /* set by the byte that completes the command */
    uint32_t cell;                 /* the RAM that it wrote */
    uint32_t cells;
} Access;

/* What a chip would put on the bus for a read, and when that changes by itself. */
typedef struct {
    uint8_t value;
    Time changes;
} Answer;

static inline AccessKind access_kind(bool is_read, bool is_data) {
    if (is_read) {
        return is_data ? ACCESS_READ : ACCESS_STATUS;
    }
    return is_data ? ACCESS_WRITE : ACCESS_COMMAND;
}

static inline bool access_is_read(AccessKind kind) {
    return kind == ACCESS_STATUS || kind == ACCESS_READ;
}

#endif
