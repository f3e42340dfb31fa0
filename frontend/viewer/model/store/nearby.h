/* The accesses and broken limits of a short span, found by replaying it. Start it zeroed. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_NEARBY_H
#define FRONTEND_VIEWER_MODEL_STORE_NEARBY_H

#include "frontend/viewer/model/store/cursor.h"

enum { NEARBY_CHUNKS = 8, NEARBY_ROOM = NEARBY_CHUNKS * CHUNK_EVENTS };

typedef struct {
    Time start, time;
    uint8_t value;
    bool taken;
    AccessKind kind;
    AccessUse use;
} NearAccess;

typedef struct {
    uint64_t generation;
    size_t from, to; /* chunks; `to` is exclusive */
    size_t access_count, violation_count;
    NearAccess accesses[NEARBY_ROOM];
    Measurement violations[NEARBY_ROOM];
} Nearby;

/* False if the span holds too many events to be told one by one. Seek the cursor first. */
bool nearby_update(Nearby *nearby, Cursor *cursor, const Recording *recording, Time from, Time to);

#endif
