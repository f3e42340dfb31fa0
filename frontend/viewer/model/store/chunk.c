#include "frontend/viewer/model/store/chunk.h"

#include <stdlib.h>
#include <string.h>

/* A number is packed seven bits to a byte, low bits first. */
enum { DIGIT_BITS = 7, MORE = 1 << DIGIT_BITS, LONGEST_EVENT = 20 };

static uint8_t *put_number(uint8_t *out, uint64_t number) {
    for (; number >= MORE; number >>= DIGIT_BITS) {
        *out++ = (uint8_t)(number | MORE);
    }
    *out++ = (uint8_t)number;
    return out;
}

static uint64_t get_number(const uint8_t **in) {
    uint64_t number = 0;
    for (uint32_t shift = 0;; shift += DIGIT_BITS) {
        const uint8_t byte = *(*in)++;
        number |= (uint64_t)(byte & (MORE - 1)) << shift;
        if (byte < MORE) {
            return number;
        }
    }
}

/* Each event is its delay and the pins that changed. */
static size_t pack(const Event *events, size_t count, uint8_t *bytes) {
    uint8_t *out = bytes;
    Event last = {.time = events->time};
    for (const Event *event = events; event < events + count; last = *event++) {
        out = put_number(out, (uint64_t)(event->time - last.time));
        out = put_number(out, (uint64_t)(event->floating ^ last.floating) << PIN_BITS | (event->levels ^ last.levels));
    }
    return (size_t)(out - bytes);
}

static void slice(Chunk *chunk, const Event *events) {
    const Time length = chunk_slice_length(chunk);
    const Event *last = &chunk->before;
    const Event *next = events;
    for (Time i = 0; i < CHUNK_SLICES; i++) {
        Pins moved = 0;
        for (; next < events + chunk->count && next->time < chunk->first + (i + 1) * length; last = next++) {
            moved |= pins_moved(last, next);
        }
        chunk->slices[i] = (Activity){.moved = moved, .levels = last->levels, .floating = last->floating};
        chunk->whole.moved |= moved;
    }
    chunk->whole.levels = last->levels;
    chunk->whole.floating = last->floating;
}

bool chunk_pack(Chunk *chunk, const Event *before, const Event *events, size_t count) {
    uint8_t bytes[CHUNK_EVENTS * LONGEST_EVENT];
    const size_t size = pack(events, count, bytes);
    *chunk = (Chunk){.first = events->time,
                     .last = events[count - 1].time,
                     .count = (uint32_t)count,
                     .before = *before,
                     .stores = {.top = UINT32_MAX, .left = UINT32_MAX},
                     .slices = calloc(CHUNK_SLICES, sizeof(Activity)),
                     .packed = malloc(MAX(size, 1)),
                     .bytes = sizeof *chunk + CHUNK_SLICES * sizeof(Activity) + size};
    if (!chunk->slices || !chunk->packed) {
        return false;
    }
    memcpy(chunk->packed, bytes, size);
    slice(chunk, events);
    return true;
}

void chunk_unpack(const Chunk *chunk, Event events[CHUNK_EVENTS]) {
    const uint8_t *in = chunk->packed;
    Event event = {.time = chunk->first};
    for (uint32_t i = 0; i < chunk->count; i++) {
        event.time += (Time)get_number(&in);
        const uint64_t changed = get_number(&in);
        event.levels ^= (Pins)changed;
        event.floating ^= (Pins)(changed >> PIN_BITS);
        events[i] = event;
    }
}

void chunk_feed(const Chunk *chunk, Machine *machine) {
    Event events[CHUNK_EVENTS];
    chunk_unpack(chunk, events);
    machine_feed(machine, events, chunk->count);
}

void chunk_mark(Chunk *chunk, Mark mark, Time time) {
    Marks *marks = &chunk->marks[mark];
    if (marks->count++ == 0) {
        marks->first = time;
    }
    marks->last = time;
    marks->slices |= UINT64_C(1) << CLAMP((time - chunk->first) / chunk_slice_length(chunk), 0, CHUNK_SLICES - 1);
}

void chunk_note_store(Chunk *chunk, const Access *access, uint32_t stride) {
    StoreBounds *bounds = &chunk->stores;
    const uint32_t row = access->cell / stride;
    const uint32_t left = access->cell % stride;
    const uint32_t right = left + access->cells - 1;
    bounds->top = MIN(bounds->top, row);
    bounds->bottom = MAX(bounds->bottom, row + right / stride);
    bounds->left = right < stride ? MIN(bounds->left, left) : 0;
    bounds->right = MAX(bounds->right, right);
}

bool chunk_may_store(const Chunk *chunk, uint32_t cell, uint32_t stride) {
    const StoreBounds *bounds = &chunk->stores;
    return cell / stride >= bounds->top && cell / stride <= bounds->bottom && cell % stride >= bounds->left &&
           cell % stride <= bounds->right;
}

void chunk_free(Chunk *chunk) {
    free(chunk->slices);
    free(chunk->packed);
    free(chunk->snapshot);
}

bool access_has_mark(const Access *access, Mark mark) {
    return mark == MARK_ACCESS || (mark == MARK_COMMAND && access->use == USE_COMMAND) ||
           (mark == MARK_STORE && access->cells);
}
