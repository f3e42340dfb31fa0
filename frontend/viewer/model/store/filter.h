/* The rows of the command list that a search leaves. Start it zeroed. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_FILTER_H
#define FRONTEND_VIEWER_MODEL_STORE_FILTER_H

#include "frontend/viewer/model/store/recording.h"

enum { LONGEST_QUERY = 64 };

typedef struct {
    char query[LONGEST_QUERY];
    uint64_t generation;
    size_t examined; /* rows so far */
    size_t *hits;
    size_t count, room;
} Filter;

/* A row stays if the query is part of its words or its fault, or gives its first bytes in hexadecimal. A long list is
 * searched a part at a time: the result is false while some is left. */
bool filter_update(Filter *filter, const Recording *recording, const char *query);
/* The index in the whole list of the row at a position. */
size_t filter_row(const Filter *filter, size_t position);
/* How many of the rows that stay are among the first `rows` of the whole list. */
size_t filter_count_within(const Filter *filter, size_t rows);
void filter_free(Filter *filter);

#endif
