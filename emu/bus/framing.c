#include "emu/bus/framing.h"

#include <string.h>

enum { NINTH_BIT = 0x100, CONTROL_ONE_BYTE = 0x80, CONTROL_DATA = 0x40, HIGH_NIBBLE = 0xF0 };

void framing_reset(Framer *framer) {
    memset(framer->nibbles, 0, sizeof framer->nibbles);
}

/* False for a control byte. */
static bool take_i2c_byte(Framer *framer, const Word *word) {
    if (word->is_first || framer->payload == PAYLOAD_NONE) {
        framer->is_data = word->value & CONTROL_DATA;
        framer->payload = word->value & CONTROL_ONE_BYTE ? PAYLOAD_ONE_BYTE : PAYLOAD_STREAM;
        return false;
    }
    if (framer->payload == PAYLOAD_ONE_BYTE) {
        framer->payload = PAYLOAD_NONE;
    }
    return true;
}

bool framing_take(Framer *framer, const Word *word, Access *access) {
    bool is_data = word->is_data;
    if (framer->framing == FRAMING_NINTH_BIT && !word->is_read) {
        is_data = word->value & NINTH_BIT;
    } else if (framer->framing == FRAMING_CONTROL_BYTE) {
        if (!take_i2c_byte(framer, word)) {
            return false;
        }
        is_data = framer->is_data;
    }
    *access = (Access){.start = word->start,
                       .time = word->time,
                       .kind = access_kind(word->is_read, is_data),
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
