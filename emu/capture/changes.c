#include "emu/capture/changes.h"

#include <string.h>

static uint64_t load(const uint8_t *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static uint64_t find_portable(const Samples *samples, size_t *offset, size_t length) {
    for (; *offset < length; *offset += CHANGE_BLOCK) {
        const uint8_t *now = samples->bytes + *offset;
        const uint8_t *before = now - samples->unit;
        uint64_t any = 0;
        for (size_t i = 0; i < CHANGE_BLOCK; i += sizeof any) {
            any |= (load(now + i) ^ load(before + i)) & load(samples->watched + i);
        }
        if (any) {
            uint64_t changes = 0;
            for (size_t i = 0; i < CHANGE_BLOCK; i++) {
                changes |= (uint64_t)(((now[i] ^ before[i]) & samples->watched[i]) != 0) << i;
            }
            return changes;
        }
    }
    return 0;
}

#if defined(__x86_64__)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

AVX2 static inline uint64_t same_bytes(const uint8_t *now, size_t unit, const uint8_t *watched) {
    const __m256i difference =
        _mm256_xor_si256(_mm256_loadu_si256((const void *)now), _mm256_loadu_si256((const void *)(now - unit)));
    const __m256i relevant = _mm256_and_si256(difference, _mm256_loadu_si256((const void *)watched));
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(relevant, _mm256_setzero_si256()));
}

AVX2 static uint64_t find_avx2(const Samples *samples, size_t *offset, size_t length) {
    uint64_t changes = 0;
    size_t at = *offset;
    for (; at < length; at += CHANGE_BLOCK) {
        const uint8_t *now = samples->bytes + at;
        changes = ~(same_bytes(now, samples->unit, samples->watched) |
                    same_bytes(now + 32, samples->unit, samples->watched + 32) << 32);
        if (changes) {
            break;
        }
    }
    *offset = at;
    return changes;
}

ChangeFinder *change_finder(bool portable) {
    return !portable && __builtin_cpu_supports("avx2") ? find_avx2 : find_portable;
}
#else
ChangeFinder *change_finder(bool portable) {
    return find_portable;
}
#endif
