/* Finds where sampled data changes. Vector code is chosen at run time and gives the portable code's results. */
#ifndef EMU_CAPTURE_CHANGES_H
#define EMU_CAPTURE_CHANGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CHANGE_BLOCK = 64 };

typedef struct {
    const uint8_t *bytes; /* `unit` bytes before it, and a block past its end, must be readable */
    size_t unit;
    uint8_t watched[CHANGE_BLOCK]; /* the bits of each byte of a block that matter */
} Samples;

/* Moves *offset by whole blocks to the first that holds a change, and returns a bit for each byte of it that differs
 * from the byte `unit` earlier. Returns 0 once *offset reaches `length`. */
typedef uint64_t ChangeFinder(const Samples *samples, size_t *offset, size_t length);

ChangeFinder *change_finder(bool portable);

#endif
