/* Parses decimal digits eight at a time. */
#ifndef EMU_CAPTURE_DIGITS_H
#define EMU_CAPTURE_DIGITS_H

#include <stdint.h>
#include <string.h>

static const uint64_t powers_of_ten[] = {1ULL,
                                         10ULL,
                                         100ULL,
                                         1000ULL,
                                         10000ULL,
                                         100000ULL,
                                         1000000ULL,
                                         10000000ULL,
                                         100000000ULL,
                                         1000000000ULL,
                                         10000000000ULL,
                                         100000000000ULL,
                                         1000000000000ULL,
                                         10000000000000ULL,
                                         100000000000000ULL,
                                         1000000000000000ULL,
                                         10000000000000000ULL,
                                         100000000000000000ULL,
                                         1000000000000000000ULL};

/* Reads up to eight digits, and returns how many. Eight bytes must be readable. */
static inline uint32_t parse_eight_digits(const char *text, uint64_t *value) {
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    word ^= 0x3030303030303030U;
    const uint64_t others = (word | (word + 0x7676767676767676U)) & 0x8080808080808080U;
    const uint32_t count = others ? (uint32_t)__builtin_ctzll(others) / 8 : 8;
    /* Shifting the rest out leaves leading zeros; then neighbours combine in pairs, fours and eights. */
    word = count ? word << (64 - 8 * count) : 0;
    word = (word * 2561 >> 8) & 0x00FF00FF00FF00FFU;
    word = (word * 6553601 >> 16) & 0x0000FFFF0000FFFFU;
    *value = word * 42949672960001U >> 32;
    return count;
}

/* Reads up to sixteen digits, and returns how many. */
static inline uint32_t parse_digits(const char *text, uint64_t *value) {
    const uint32_t count = parse_eight_digits(text, value);
    if (count < 8) {
        return count;
    }
    uint64_t low = 0;
    const uint32_t more = parse_eight_digits(text + 8, &low);
    *value = *value * powers_of_ten[more] + low;
    return 8 + more;
}

#endif
