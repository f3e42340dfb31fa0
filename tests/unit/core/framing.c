/* From a bus's words to a chip's accesses. */
#include "emu/bus/framing.h"
#include "tests/unit/core/bench.h"

static Framer framer;
static Journal journal;
static Access taken;
static size_t taken_count;
static Time now;

static void begin(Framing framing) {
    framer = (Framer){.framing = framing};
    journal = (Journal){.open = true};
    taken_count = 0;
    now = 0;
}

static void take(Word word) {
    word.start = word.time = ++now;
    taken_count += framing_take(&framer, &journal, &word, &taken);
}

static void take_bits(uint32_t bits, uint32_t count) {
    while (count-- > 0) {
        take((Word){.value = bits >> count & 1});
    }
}

static const Finding *cut_bytes(void) {
    return &journal.findings.of[FINDING_PARTIAL_BYTE];
}

TEST(a_start_byte_gives_the_kind_and_each_byte_comes_as_two_nibbles) {
    const AccessKind kinds[] = {ACCESS_COMMAND, ACCESS_WRITE, ACCESS_STATUS, ACCESS_READ};
    begin(FRAMING_START_BYTE);
    take_bits(0x1E, 6); /* four ones are not enough */
    for (uint32_t code = 0; code < COUNT_OF(kinds); code++) {
        take_bits(0xF8 | code << 1, 8);
        take_bits(0xF0F0A050, 32);
        ck_assert(taken_count == 2UL * (code + 1) && taken.kind == kinds[code] && taken.value == 0xA5);
        ck_assert(taken.start == now - 15 && taken.time == now);
    }
    framing_deselect(&framer, &journal, now);
    ck_assert_uint_eq(cut_bytes()->count, 0);
}

TEST(a_new_start_byte_or_the_select_cuts_a_byte_short) {
    begin(FRAMING_START_BYTE);
    take_bits(0xF8 << 1, 9);
    take_bits(0xFA3040, 24);
    assert_contains(cut_bytes()->message, "a start byte came after 1 of a byte's 16 clocks");
    ck_assert(taken_count == 1 && taken.kind == ACCESS_WRITE && taken.value == 0x34);
    take_bits(0, 1);
    framing_deselect(&framer, &journal, now);
    ck_assert_uint_eq(cut_bytes()->count, 2);
}

TEST(clocks_with_no_start_byte_are_reported_only_within_a_whole_select) {
    begin(FRAMING_START_BYTE);
    for (uint32_t turn = 0; turn < 3; turn++) {
        ck_assert_uint_eq(cut_bytes()->count, 0);
        take_bits(0, turn == 1 ? 7 : 8);
        framing_deselect(&framer, &journal, now);
    }
    assert_contains(cut_bytes()->message, "8 clocks came with no start byte");
}

TEST(a_control_byte_announces_one_byte_or_the_rest) {
    const uint8_t bytes[] = {0x80, 0x11, 0xC0, 0x22, 0x40, 0x80, 0x33};
    const size_t counts[] = {0, 1, 1, 2, 2, 3, 4};
    begin(FRAMING_CONTROL_BYTE);
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        take((Word){.value = bytes[i], .is_first = i == 0});
        ck_assert_uint_eq(taken_count, counts[i]);
        ck_assert(i == 0 || taken.kind == (i < 3 ? ACCESS_COMMAND : ACCESS_WRITE));
    }
    take((Word){.is_read = true});
    ck_assert(taken_count == 5 && taken.kind == ACCESS_READ);
}

TEST(two_nibbles_join_their_values_and_their_valid_bits) {
    Nibbles nibbles = {.wanted = true};
    Access first = {.kind = ACCESS_READ, .value = 0xAF, .valid = 0x7F};
    Access second = {.kind = ACCESS_STATUS, .value = 0x5F, .valid = 0xEF};
    begin(FRAMING_PINS);
    framing_join_nibbles(&nibbles, &journal, &first);
    ck_assert(first.part == PART_FIRST_HALF && framing_answer(&nibbles, 0x12) == 0x20);
    framing_join_nibbles(&nibbles, &journal, &second);
    ck_assert(second.part == PART_SECOND_HALF && second.value == 0xA5 && second.valid == 0x7E);
    assert_contains(journal.findings.of[FINDING_NIBBLE_SLIP].message, "nibbles Ah and 5h");
}

TEST(the_spare_lines_of_a_nibble_are_noted_unless_a_driver_explains_them) {
    rig_open("hd44780-16x2", "6800");
    send("20 +41 +10 +43 +23 +45 +20 ?07 ?00");
    const SpareLines *spare = &seen().transcript->spare;
    ck_assert(spare->pairs == 3 && spare->unexplained == 1 << 5);
    ck_assert_uint_eq(seen().transcript->whole_data, 0);
}
