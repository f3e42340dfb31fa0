/* The step between a bus's words and a chip's accesses: ninth bits, control bytes, start bytes and nibbles. */
#ifndef EMU_BUS_FRAMING_H
#define EMU_BUS_FRAMING_H

#include "emu/base/access.h"
#include "emu/base/journal.h"
#include "emu/bus/spec.h"

/* The bits of one strobe, or of one run of clocks. */
typedef struct {
    Time start, time;
    uint32_t value;
    uint32_t chips;
    uint8_t valid; /* bits of a read that the capture really shows */
    bool is_read;
    bool is_data;  /* by the address pin */
    bool is_first; /* of an I2C transfer */
} Word;

typedef struct {
    bool wanted;
    bool half_done;
    AccessKind kind; /* these three are of the first half */
    uint8_t value, valid;
} Nibbles;

typedef enum { PAYLOAD_NONE, PAYLOAD_ONE_BYTE, PAYLOAD_STREAM } Payload;

typedef enum { SYNC_HUNTING, SYNC_HEADER, SYNC_PAYLOAD } SyncPhase;

/* A stream of bits in which five ones begin a start byte. */
typedef struct {
    SyncPhase phase;
    uint32_t ones;        /* in a row */
    uint32_t value, bits; /* since the phase, or its last byte, began */
    Time began;
    bool is_read;
    bool joined; /* the beginning of this select was seen */
} Sync;

typedef struct {
    Framing framing;
    Sync sync;
    Payload payload; /* what the last control byte announced */
    bool is_data;
    Nibbles nibbles[MAX_CHIPS];
} Framer;

void framing_reset(Framer *framer);
/* False if the word only belongs to the framing. */
bool framing_take(Framer *framer, Journal *journal, Word *word, Access *access);
void framing_deselect(Framer *framer, Journal *journal, Time time);
/* Each chip keeps step with the nibbles by itself, so this is done to the access that one of them gets. */
void framing_join_nibbles(Nibbles *nibbles, Journal *journal, Access *access);
/* What the data lines carry of a chip's answer. */
uint8_t framing_answer(const Nibbles *nibbles, uint8_t value);

#endif
