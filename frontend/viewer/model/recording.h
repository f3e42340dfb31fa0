/* A capture in memory: packed chunks of events, and snapshots of the machine to seek from. One thread may append
 * while another reads; readers hold the lock. */
#ifndef FRONTEND_VIEWER_MODEL_RECORDING_H
#define FRONTEND_VIEWER_MODEL_RECORDING_H

#include "emu/machine/machine.h"

#include <pthread.h>

enum { CHUNK_EVENTS = 2048, CHUNK_SLICES = 64 };

/* What can be searched for, and counted in a chunk. */
typedef enum { MARK_ACCESS, MARK_COMMAND, MARK_STORE, MARK_VIOLATION, MARK_FINDING, MARK_COUNT } Mark;

typedef struct {
    Time first, last;
    uint32_t count;
    uint32_t marks[MARK_COUNT];
    Time first_mark[MARK_COUNT], last_mark[MARK_COUNT];
    uint64_t slices[MARK_COUNT]; /* a bit for each equal part of the chunk's time that holds the mark */
    uint8_t *packed;
    Machine *snapshot; /* from before the chunk; the first chunk always has one */
} Chunk;

static inline Time chunk_slice_length(const Chunk *chunk) {
    return (chunk->last - chunk->first) / CHUNK_SLICES + 1;
}

typedef struct {
    pthread_mutex_t lock;
    Chunk *chunks;
    size_t count, room;
    uint64_t generation; /* changes when the recording starts over */
    Time end;

    /* The appending thread's own. */
    size_t bytes, snapshot_bytes;
    uint64_t work_at_snapshot, spacing;
} Recording;

void recording_init(Recording *recording);
void recording_clear(Recording *recording);
/* Feeds the machine and stores the events. False once memory or the limit of 4 GB runs out. */
bool recording_append(Recording *recording, Machine *machine, const Event *events, size_t count);

void chunk_unpack(const Chunk *chunk, Event events[CHUNK_EVENTS]);
/* The last chunk that begins at or before `time`, or else the first. */
size_t recording_find(const Recording *recording, Time time);
size_t recording_snapshot_before(const Recording *recording, size_t chunk);
bool access_has_mark(const Access *access, Mark mark);

#endif
