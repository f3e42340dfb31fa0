/* The machine at any moment of a recording, and searches from there. Call these with the recording locked and not
 * empty. */
#ifndef FRONTEND_VIEWER_MODEL_CURSOR_H
#define FRONTEND_VIEWER_MODEL_CURSOR_H

#include "frontend/export/listing.h"
#include "frontend/viewer/model/recording.h"

typedef struct {
    Machine *machine;
    Machine *scout; /* for searching */
    uint64_t generation;
    double contrast;
    size_t chunk; /* unpacked in `events` */
    uint32_t next;
    Event events[CHUNK_EVENTS];
} Cursor;

/* Leaves the machine as replaying up to and including `time` would. False if memory is short. */
bool cursor_seek(Cursor *cursor, const Recording *recording, Time time, double contrast);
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

enum { NEAR_EVENTS = 24 * CHUNK_EVENTS, NEAR_ACCESSES = 8192, NEAR_VIOLATIONS = 8192, NEAR_ENTRIES = 8192 };

typedef struct {
    Time start, time;
    uint8_t value;
    AccessUse use;
    const char *name;
} NearAccess;

/* What happened around the cursor, for the waveforms and the listing. */
typedef struct {
    uint64_t generation;
    size_t listed_from, listed_to, waves_from, waves_to; /* chunks; `to` is exclusive */
    bool in_waves;
    size_t event_count, access_count, violation_count, entry_count;
    Event events[NEAR_EVENTS];
    NearAccess accesses[NEAR_ACCESSES];
    Measurement violations[NEAR_VIOLATIONS];
    Entry entries[NEAR_ENTRIES];
    Listing listing;
} Surroundings;

/* Covers `span` around `time`, unless it holds too many events: then event_count is 0. A hurried look lists less. */
void surroundings_update(Surroundings *near, Cursor *cursor, const Recording *recording, Time time, Time span,
                         bool hurried);

/* Restores the scout to the start of a chunk, without a glass. */
Machine *cursor_scout(Cursor *cursor, const Recording *recording, size_t chunk);

#endif
