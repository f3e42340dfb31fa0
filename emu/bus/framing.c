#include "emu/bus/framing.h"

#include <string.h>

enum { NINTH_BIT = 0x100, CONTROL_ONE_BYTE = 0x80, CONTROL_DATA = 0x40, CONTROL_ZEROS = 0x3F, HIGH_NIBBLE = 0xF0 };
/* Five ones, then R/W, the address and a zero. Each byte after that is two nibbles, each followed by four zeros. */
enum { SYNC_ONES = 5, HEADER_BITS = 3, HEADER_READ = 4, HEADER_DATA = 2, PAYLOAD_BITS = 16 };

void framing_reset(Framer *framer) {
    memset(framer->nibbles, 0, sizeof framer->nibbles);
    framer->sync = (Sync){.phase = SYNC_HUNTING};
}

/* False for a control byte. */
static bool take_i2c_byte(Framer *framer, Journal *journal, const Word *word) {
    if (word->is_read) {
        return true;
    }
    if (word->is_first || framer->payload == PAYLOAD_NONE) {
        if (word->value & CONTROL_ZEROS) {
            journal_add(journal, FINDING_BAD_CONTROL_BYTE, word->time, "%02Xh came where a control byte belongs",
                        word->value);
        }
        framer->is_data = word->value & CONTROL_DATA;
        framer->payload = word->value & CONTROL_ONE_BYTE ? PAYLOAD_ONE_BYTE : PAYLOAD_STREAM;
        return false;
    }
    if (framer->payload == PAYLOAD_ONE_BYTE) {
        framer->payload = PAYLOAD_NONE;
    }
    return true;
}

static void report_cut_byte(Journal *journal, const char *cause, uint32_t bits, Time time) {
    journal_add(journal, FINDING_PARTIAL_BYTE, time, "%s after %u of a byte's %d clocks", cause, bits, PAYLOAD_BITS);
}

/* True when the bit completes a byte, which then replaces it in the word. */
static bool take_stream_bit(Framer *framer, Journal *journal, Word *word) {
    Sync *sync = &framer->sync;
    const uint32_t bit = word->value & 1;
    sync->began = sync->bits ? sync->began : word->start;
    sync->value = sync->value << 1 | bit;
    sync->bits++;
    sync->ones = bit && sync->phase != SYNC_HEADER ? sync->ones + 1 : 0;
    if (sync->ones == SYNC_ONES) {
        if (sync->phase == SYNC_PAYLOAD && sync->bits > SYNC_ONES) {
            report_cut_byte(journal, "a start byte came", sync->bits - SYNC_ONES, word->time);
        }
        *sync = (Sync){.phase = SYNC_HEADER, .joined = true};
    } else if (sync->phase == SYNC_HEADER && sync->bits == HEADER_BITS) {
        framer->is_data = sync->value & HEADER_DATA;
        *sync = (Sync){.phase = SYNC_PAYLOAD, .is_read = sync->value & HEADER_READ, .joined = true};
    } else if (sync->phase == SYNC_PAYLOAD && sync->bits == PAYLOAD_BITS) {
        word->start = sync->began;
        word->value = (sync->value >> 8 & HIGH_NIBBLE) | (sync->value & HIGH_NIBBLE) >> 4;
        word->is_read = sync->is_read;
        sync->bits = 0;
        return true;
    }
    return false;
}

void framing_deselect(Framer *framer, Journal *journal, Time time) {
    Sync *sync = &framer->sync;
    if (sync->phase == SYNC_PAYLOAD && sync->bits) {
        report_cut_byte(journal, "the select ended", sync->bits, time);
    } else if (sync->phase == SYNC_HUNTING && sync->joined && sync->bits >= PAYLOAD_BITS / 2) {
        journal_add(journal, FINDING_PARTIAL_BYTE, time, "%u clocks came with no start byte of five ones", sync->bits);
    }
    *sync = (Sync){.phase = SYNC_HUNTING, .joined = true};
}

/* False if the word only belongs to the framing. */
static bool frame(Framer *framer, Journal *journal, Word *word) {
    if (framer->framing == FRAMING_NINTH_BIT) {
        word->is_data = word->is_read || word->value & NINTH_BIT;
        return true;
    }
    const bool is_payload = framer->framing == FRAMING_CONTROL_BYTE ? take_i2c_byte(framer, journal, word)
                                                                    : take_stream_bit(framer, journal, word);
    word->is_data = framer->is_data;
    return is_payload;
}

bool framing_take(Framer *framer, Journal *journal, Word *word, Access *access) {
    if (framer->framing != FRAMING_PINS && !frame(framer, journal, word)) {
        return false;
    }
    *access = (Access){.start = word->start,
                       .time = word->time,
                       .kind = access_kind(word->is_read, word->is_data),
                       .chips = word->chips,
                       .value = (uint8_t)word->value,
                       .valid = word->valid};
    return true;
}

void framing_join_nibbles(Nibbles *nibbles, Journal *journal, Access *access) {
    nibbles->half_done = !nibbles->half_done;
    if (nibbles->half_done) {
        nibbles->kind = access->kind;
        nibbles->value = access->value & HIGH_NIBBLE;
        nibbles->valid = access->valid & HIGH_NIBBLE;
        access->part = PART_FIRST_HALF;
        return;
    }
    if (nibbles->kind != access->kind) {
        journal_add(journal, FINDING_NIBBLE_SLIP, access->time,
                    "the address or direction changed between the nibbles %Xh and %Xh", nibbles->value >> 4,
                    access->value >> 4);
    }
    access->value = (uint8_t)(nibbles->value | access->value >> 4);
    access->valid = (uint8_t)(nibbles->valid | access->valid >> 4);
    access->part = PART_SECOND_HALF;
}

uint8_t framing_answer(const Nibbles *nibbles, uint8_t value) {
    return (uint8_t)(nibbles->half_done ? value << 4 : value);
}
