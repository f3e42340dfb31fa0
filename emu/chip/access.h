/* One bus access on its way into a chip, and what the chip made of it. */
#ifndef EMU_ACCESS_H
#define EMU_ACCESS_H

#include "emu/chip/chip.h"

typedef enum { ACCESS_COMMAND, ACCESS_WRITE, ACCESS_STATUS, ACCESS_READ } AccessKind;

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

struct Access {
    /* From the bus. */
    Time start;
    Time time; /* of the latching edge */
    AccessKind kind;
    uint32_t chips; /* a bit for each selected chip */
    uint8_t value;
    uint8_t valid; /* bits of a read that the capture really shows */

    /* From the chip. */
    uint32_t chip;
    AccessUse use;
    const char *remark;     /* why it was ignored */
    const Command *command; /* that this byte belongs to */
    const Call *call;       /* set by the byte that completes the command */
    uint32_t cell;          /* the RAM that it wrote */
    uint32_t cells;
    uint8_t expected;
    bool mismatch;
};

/* What a chip's bus interface remembers, which is the same for every controller. */
struct Socket {
    const Command *collecting;
    Call call;
    bool discarding; /* data belongs to a command that was refused or not seen */
    uint32_t data_run;

    bool nibbles;
    bool half_done;
    AccessKind half_kind;
    uint8_t half_value, half_valid;

    uint8_t latch, latch_known;
    uint64_t latch_reads; /* since it went stale */

    Time busy_from, shortest_busy, longest_busy;
    bool seen_busy;
    bool status_checked;
    Time last_command;

    uint64_t accesses;
    bool ever_on, ever_powered;
};

static inline AccessKind access_kind(bool is_read, bool is_data) {
    return (AccessKind)((is_read ? ACCESS_STATUS : ACCESS_COMMAND) + is_data);
}

static inline bool access_is_read(AccessKind kind) {
    return kind >= ACCESS_STATUS;
}

/* A pause in the writes that separates two updates of the picture. */
#define UPDATE_PAUSE (8 * MILLISECOND)

/* Hands an access to each selected chip. */
void access_deliver(Machine *machine, Access *access);
/* What the chip would put on the bus for a read. */
uint8_t access_answer(const ChipIo *io, AccessKind kind);

/* Runs a written byte through the chip's command table. */
void decode_write(ChipIo *io, void *chip, bool is_data, uint8_t value);
const Command *command_find(const ChipType *type, uint32_t opcode);
/* "Set Page (X address): page 3" */
void command_describe(const Command *command, const Call *call, char *text, size_t size);
void register_describe(const Register *entry, const void *chip, char *text, size_t size);

#endif
