#include "frontend/viewer/model/store/filter.h"

#include "frontend/viewer/model/store/grow.h"

#include <ctype.h>
#include <string.h>

enum { ROWS_AT_A_TIME = 50000 };

typedef struct {
    const char *words;
    uint8_t bytes[ROW_BYTES];
    uint32_t byte_count; /* 0 if the query is no list of bytes */
} Pattern;

/* Takes "8D 14", "8Dh 14h" and "0x8d". */
static Pattern parse(const char *query) {
    Pattern pattern = {.words = query};
    for (const char *at = query; *at; at += strspn(at, " ")) {
        if (strncasecmp(at, "0x", 2) == 0) {
            at += 2;
        }
        if (!isxdigit((uint8_t)at[0]) || !isxdigit((uint8_t)at[1]) || pattern.byte_count == ROW_BYTES) {
            return (Pattern){.words = query};
        }
        const char digits[] = {at[0], at[1], '\0'};
        pattern.bytes[pattern.byte_count++] = (uint8_t)strtoul(digits, NULL, 16);
        at += 2 + (tolower((uint8_t)at[2]) == 'h');
    }
    return pattern;
}

static bool mentions(const char *text, const Pattern *pattern) {
    return text && strcasestr(text, pattern->words);
}

static bool matches(const Row *row, const Pattern *pattern) {
    const uint32_t length = pattern->byte_count;
    if (length && length <= row->count && memmem(row->bytes, MIN(row->count, ROW_BYTES), pattern->bytes, length)) {
        return true;
    }
    return mentions(row->meaning, pattern) || mentions(row->place, pattern) || mentions(row->fault, pattern);
}

bool filter_update(Filter *filter, const Recording *recording, const char *query) {
    const Rows *rows = &recording->rows;
    if (filter->generation != recording->generation || strcmp(filter->query, query) != 0) {
        COPY(filter->query, query);
        filter->generation = recording->generation;
        filter->examined = filter->count = 0;
    }
    if (!*query) {
        filter->count = rows->count;
        return true;
    }
    /* The last row may have grown since it was examined. */
    const size_t from = MAX(filter->examined, 1) - 1;
    filter->count = filter_count_within(filter, from);
    filter->examined = MIN(from + ROWS_AT_A_TIME, rows->count);
    const Pattern pattern = parse(query);
    for (size_t i = from; i < filter->examined; i++) {
        if (matches(&rows->items[i], &pattern)) {
            filter->hits = grow(filter->hits, &filter->room, filter->count + 1, sizeof *filter->hits);
            if (filter->count < filter->room) {
                filter->hits[filter->count++] = i;
            }
        }
    }
    return filter->examined == rows->count;
}

size_t filter_row(const Filter *filter, size_t position) {
    return *filter->query ? filter->hits[position] : position;
}

size_t filter_count_within(const Filter *filter, size_t rows) {
    size_t low = 0;
    size_t high = filter->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (filter_row(filter, middle) < rows) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void filter_free(Filter *filter) {
    free(filter->hits);
    *filter = (Filter){0};
}
