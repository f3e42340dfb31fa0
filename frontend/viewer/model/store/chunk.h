/* A short stretch of a capture: its events, packed, and enough about them to draw and search it from afar. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_CHUNK_H
#define FRONTEND_VIEWER_MODEL_STORE_CHUNK_H

#include "emu/machine/machine.h"

enum { CHUNK_EVENTS = 2048, CHUNK_SLICES = 64 };

/* What can be searched for, and counted in a chunk. */
typedef enum { MARK_ACCESS, MARK_COMMAND, MARK_STORE, MARK_VIOLATION, MARK_FINDING, MARK_COUNT } Mark;

typedef struct {
    uint32_t count;
    Time first, last;
    uint64_t slices; /* a bit for each slice that holds one */
} Marks;

/* Which pins moved in a span of time, and how it left them. */
typedef struct {
    Pins moved, levels, floating;
} Activity;

/* The rows of RAM, and the bytes within a row, between which all stores lie. Both ends are included. */
typedef struct {
    uint32_t top, bottom, left, right;
} StoreBounds;

typedef struct {
    Time first, last;
    uint32_t count;
    Event before;
    Activity whole;
    Activity *slices; /* of equal parts of its time */
    uint8_t *packed;
    size_t bytes;
    Marks marks[MARK_COUNT];
    StoreBounds stores;
    Machine *snapshot; /* from before the chunk, or NULL */
} Chunk;

/* False if memory is short. Call chunk_free() whatever the result. */
bool chunk_pack(Chunk *chunk, const Event *before, const Event *events, size_t count);
void chunk_unpack(const Chunk *chunk, Event events[CHUNK_EVENTS]);
void chunk_feed(const Chunk *chunk, Machine *machine);
void chunk_mark(Chunk *chunk, Mark mark, Time time);
/* `stride` is the length of a row of RAM. */
void chunk_note_store(Chunk *chunk, const Access *access, uint32_t stride);
bool chunk_may_store(const Chunk *chunk, uint32_t cell, uint32_t stride);
void chunk_free(Chunk *chunk);
bool access_has_mark(const Access *access, Mark mark);

static inline Time chunk_slice_length(const Chunk *chunk) {
    return (chunk->last - chunk->first) / CHUNK_SLICES + 1;
}

static inline Pins pins_moved(const Event *before, const Event *after) {
    return (before->levels ^ after->levels) | (before->floating ^ after->floating);
}

#endif
