/* The machine at any moment of a recording, and searches from there. Call these with the recording locked and not
 * empty. Start a cursor zeroed. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_CURSOR_H
#define FRONTEND_VIEWER_MODEL_STORE_CURSOR_H

#include "frontend/viewer/model/store/recording.h"

/* What the user can change without the capture being read again. */
typedef struct {
    double contrast;
    bool hides_worst_case;
} Knobs;

typedef struct {
    Machine *machine;
    Machine *scout; /* for searching */
    uint64_t generation;
    Knobs knobs;
    size_t chunk; /* unpacked in `events` */
    uint32_t next;
    Event events[CHUNK_EVENTS];
} Cursor;

/* Leaves the machine as replaying up to and including `time` would. False if memory is short. */
bool cursor_seek(Cursor *cursor, const Recording *recording, Time time, Knobs knobs);
/* Restores the scout to the start of a chunk, without a glass. Seek first. */
Machine *cursor_scout(Cursor *cursor, const Recording *recording, size_t chunk);
void cursor_free(Cursor *cursor);

typedef struct {
    uint32_t marks; /* a bit for each Mark */
    bool backwards;
    Time from;     /* itself is not a hit */
    bool one_cell; /* only stores to this cell count */
    uint32_t chip, cell;
} Query;

/* The nearest hit, or TIME_NEVER. Seek first. */
Time cursor_search(Cursor *cursor, const Recording *recording, Query query);

#endif
