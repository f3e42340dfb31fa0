#include "frontend/viewer/model/recording.h"

#include <stdlib.h>
#include <string.h>

#define LONGEST_CHUNK (500 * MILLISECOND)
#define MOST_BYTES (UINT64_C(4) << 30)
enum { MOST_SNAPSHOT_BYTES = 160 << 20, WORK_BETWEEN_SNAPSHOTS = 300000, WORK_PER_LINE = 40 };

void recording_init(Recording *recording) {
    *recording = (Recording){.spacing = WORK_BETWEEN_SNAPSHOTS};
    pthread_mutex_init(&recording->lock, NULL);
}

void recording_clear(Recording *recording) {
    pthread_mutex_lock(&recording->lock);
    for (size_t i = 0; i < recording->count; i++) {
        free(recording->chunks[i].packed);
        free(recording->chunks[i].snapshot);
    }
    free(recording->chunks);
    recording->chunks = NULL;
    recording->count = recording->room = recording->bytes = recording->snapshot_bytes = 0;
    recording->generation++;
    pthread_mutex_unlock(&recording->lock);
}

static uint8_t *put_number(uint8_t *out, uint64_t number) {
    for (; number >= 0x80; number >>= 7) {
        *out++ = (uint8_t)(number | 0x80);
    }
    *out++ = (uint8_t)number;
    return out;
}

static uint64_t get_number(const uint8_t **in) {
    uint64_t number = 0;
    for (uint32_t shift = 0;; shift += 7) {
        number |= (uint64_t)(**in & 0x7F) << shift;
        if (*(*in)++ < 0x80) {
            return number;
        }
    }
}

/* Each event is its delay and the pins that changed. */
static size_t pack(const Event *events, size_t count, uint8_t *bytes) {
    uint8_t *out = bytes;
    Event last = {events->time, 0, 0};
    for (const Event *event = events; event < events + count; last = *event++) {
        out = put_number(out, (uint64_t)(event->time - last.time));
        out = put_number(out, (uint64_t)(event->floating ^ last.floating) << 32 | (event->levels ^ last.levels));
    }
    return (size_t)(out - bytes);
}

void chunk_unpack(const Chunk *chunk, Event events[CHUNK_EVENTS]) {
    const uint8_t *in = chunk->packed;
    Event event = {chunk->first, 0, 0};
    for (uint32_t i = 0; i < chunk->count; i++) {
        event.time += (Time)get_number(&in);
        const uint64_t changed = get_number(&in);
        event.levels ^= (Pins)changed;
        event.floating ^= (Pins)(changed >> 32);
        events[i] = event;
    }
}

bool access_has_mark(const Access *access, Mark mark) {
    return mark == MARK_ACCESS || (mark == MARK_COMMAND && access->use == USE_COMMAND) ||
           (mark == MARK_STORE && access->cells);
}

static void count_mark(Chunk *chunk, Mark mark, Time time) {
    chunk->first_mark[mark] = chunk->marks[mark]++ ? chunk->first_mark[mark] : time;
    chunk->last_mark[mark] = time;
    chunk->slices[mark] |= UINT64_C(1) << CLAMP((time - chunk->first) / chunk_slice_length(chunk), 0, CHUNK_SLICES - 1);
}

static void count_access(void *chunk, const Access *access) {
    for (Mark mark = MARK_ACCESS; mark <= MARK_STORE; mark++) {
        if (access_has_mark(access, mark)) {
            count_mark(chunk, mark, access->time);
        }
    }
}

static void count_finding(void *chunk, FindingCode code, Time time) {
    if (finding_type(code)->severity > SEVERITY_NOTE) {
        count_mark(chunk, MARK_FINDING, time);
    }
}

static void count_violation(void *chunk, const Measurement *measurement) {
    count_mark(chunk, MARK_VIOLATION, measurement->end);
}

/* Keeps every second snapshot, and takes them half as often from now on. */
static void thin_snapshots(Recording *recording) {
    bool keep = true;
    for (Chunk *chunk = recording->chunks; chunk < recording->chunks + recording->count; chunk++) {
        if (chunk->snapshot && !keep) {
            recording->snapshot_bytes -= machine_view(chunk->snapshot).size;
            free(chunk->snapshot);
            chunk->snapshot = NULL;
            keep = true;
        } else if (chunk->snapshot) {
            keep = false;
        }
    }
    recording->spacing *= 2;
}

static bool store(Recording *recording, const Chunk *chunk) {
    pthread_mutex_lock(&recording->lock);
    if (recording->count == recording->room) {
        Chunk *grown = realloc(recording->chunks, (2 * recording->room + 64) * sizeof *grown);
        recording->chunks = grown ? grown : recording->chunks;
        recording->room = grown ? 2 * recording->room + 64 : recording->room;
    }
    const bool stored = recording->count < recording->room;
    if (stored) {
        recording->chunks[recording->count++] = *chunk;
        recording->end = chunk->last;
    }
    if (recording->snapshot_bytes > MOST_SNAPSHOT_BYTES) {
        thin_snapshots(recording);
    }
    pthread_mutex_unlock(&recording->lock);
    return stored;
}

static bool append_chunk(Recording *recording, Machine *machine, const Event *events, size_t count) {
    uint8_t bytes[CHUNK_EVENTS * 20];
    const size_t size = pack(events, count, bytes);
    const uint64_t work =
        machine_view(machine).traffic->events + WORK_PER_LINE * machine_view(machine).scan->lines_drawn;
    const bool wants_snapshot = recording->count == 0 || work - recording->work_at_snapshot >= recording->spacing;
    Chunk chunk = {
        .first = events->time, .last = events[count - 1].time, .count = (uint32_t)count, .packed = malloc(size)};
    if (wants_snapshot) {
        chunk.snapshot = machine_clone(machine);
        recording->work_at_snapshot = work;
        recording->snapshot_bytes += machine_view(machine).size;
    }
    machine_observe(machine, (Observer){.context = &chunk, .access = count_access, .finding = count_finding},
                    (TimingListener){HEAR_FAILURES, count_violation, &chunk});
    machine_feed(machine, events, count);
    machine_observe(machine, (Observer){0}, (TimingListener){0});
    recording->bytes += size + sizeof chunk;
    if (chunk.packed && (chunk.snapshot || !wants_snapshot) && recording->bytes < MOST_BYTES) {
        memcpy(chunk.packed, bytes, size);
        if (store(recording, &chunk)) {
            return true;
        }
    }
    free(chunk.packed);
    free(chunk.snapshot);
    return false;
}

bool recording_append(Recording *recording, Machine *machine, const Event *events, size_t count) {
    for (size_t done = 0, taken = 0; done < count; done += taken) {
        for (taken = 1; taken < MIN(count - done, CHUNK_EVENTS) &&
                        events[done + taken].time - events[done].time < LONGEST_CHUNK;) {
            taken++;
        }
        if (!append_chunk(recording, machine, events + done, taken)) {
            return false;
        }
    }
    return true;
}

size_t recording_find(const Recording *recording, Time time) {
    size_t low = 0;
    for (size_t high = recording->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(recording->chunks[middle].first <= time ? &low : &high) = middle;
    }
    return low;
}

size_t recording_snapshot_before(const Recording *recording, size_t chunk) {
    while (!recording->chunks[chunk].snapshot) {
        chunk--;
    }
    return chunk;
}
