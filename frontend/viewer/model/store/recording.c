#include "frontend/viewer/model/store/recording.h"

#include "frontend/viewer/model/store/grow.h"

#define LONGEST_CHUNK (500 * MILLISECOND)
#define MOST_BYTES (UINT64_C(4) << 30)
/* Work is counted in events. Scanning this many values of a line costs as much as one. */
enum { WORK_BETWEEN_SNAPSHOTS = 300000, VALUES_PER_EVENT = 3, SNAPSHOT_ALLOWANCE = 160 << 20 };

void recording_init(Recording *recording) {
    *recording = (Recording){.spacing = WORK_BETWEEN_SNAPSHOTS};
    pthread_mutex_init(&recording->lock, NULL);
}

void recording_clear(Recording *recording) {
    pthread_mutex_lock(&recording->lock);
    for (size_t i = 0; i < recording->count; i++) {
        chunk_free(&recording->chunks[i]);
    }
    free(recording->chunks);
    rows_clear(&recording->row_maker, &recording->rows);
    recording->chunks = NULL;
    recording->count = recording->room = recording->bytes = recording->snapshot_bytes = 0;
    recording->finished = false;
    recording->generation++;
    pthread_mutex_unlock(&recording->lock);
}

typedef struct {
    Chunk *chunk;
    RowMaker *row_maker;
    const Machine *machine;
    uint32_t ram_stride;
} Witness;

static void see_access(void *context, const Access *access) {
    const Witness *witness = context;
    for (Mark mark = MARK_ACCESS; mark <= MARK_STORE; mark++) {
        if (access_has_mark(access, mark)) {
            chunk_mark(witness->chunk, mark, access->time);
        }
    }
    if (access->cells) {
        chunk_note_store(witness->chunk, access, witness->ram_stride);
    }
    rows_take_access(witness->row_maker, witness->machine, access);
}

static void see_finding(void *context, FindingCode code, Time time) {
    const Witness *witness = context;
    if (finding_type(code)->severity > SEVERITY_NOTE) {
        chunk_mark(witness->chunk, MARK_FINDING, time);
        rows_take_fault(witness->row_maker, finding_type(code)->code, time);
    }
}

static void see_violation(void *context, const Measurement *measurement) {
    const Witness *witness = context;
    const Limit *limit = &machine_view(witness->machine).bus->limits[measurement->row];
    chunk_mark(witness->chunk, MARK_VIOLATION, measurement->end);
    rows_take_fault(witness->row_maker, limit->symbol, measurement->end);
}

static void feed_watched(Recording *recording, Chunk *chunk, Machine *machine, const Event *events) {
    Witness witness = {.chunk = chunk,
                       .row_maker = &recording->row_maker,
                       .machine = machine,
                       .ram_stride = machine_view(machine).module->chip->ram_stride};
    machine_observe(
        machine, (Observer){.context = &witness, .access = see_access, .untaken = see_access, .finding = see_finding},
        (TimingListener){.hearing = HEAR_FAILURES, .hear = see_violation, .context = &witness});
    machine_feed(machine, events, chunk->count);
    machine_observe(machine, (Observer){0}, (TimingListener){0});
}

/* False if one is due and memory is short. */
static bool take_snapshot_if_due(Recording *recording, Chunk *chunk, const Machine *machine) {
    const MachineView view = machine_view(machine);
    const GlassSpec *glass = &view.module->glass;
    const uint64_t line_work = glass_values(glass) / glass_lines(glass) / VALUES_PER_EVENT;
    const uint64_t machines = view.conditions->worst_case ? 2 : 1;
    const uint64_t work = machines * view.traffic->events + line_work * view.scan->lines_drawn;
    if (recording->count && work - recording->work_at_snapshot < recording->spacing) {
        return true;
    }
    chunk->snapshot = machine_clone(machine);
    recording->work_at_snapshot = work;
    recording->snapshot_bytes += view.size;
    return chunk->snapshot;
}

/* Keeps every second snapshot, and takes them half as often from now on. */
static void thin_snapshots(Recording *recording) {
    size_t seen = 0;
    for (Chunk *chunk = recording->chunks; chunk < recording->chunks + recording->count; chunk++) {
        if (chunk->snapshot && seen++ % 2) {
            recording->snapshot_bytes -= machine_view(chunk->snapshot).size;
            free(chunk->snapshot);
            chunk->snapshot = NULL;
        }
    }
    recording->spacing *= 2;
}

static bool store(Recording *recording, const Chunk *chunk) {
    pthread_mutex_lock(&recording->lock);
    recording->chunks = grow(recording->chunks, &recording->room, recording->count + 1, sizeof *chunk);
    const bool stored = recording->count < recording->room && rows_publish(&recording->row_maker, &recording->rows);
    if (stored) {
        recording->chunks[recording->count++] = *chunk;
        recording->end = chunk->last;
    }
    /* The allowance grows with the capture, so that a seek in a long one costs no more. */
    if (recording->snapshot_bytes > SNAPSHOT_ALLOWANCE + recording->bytes) {
        thin_snapshots(recording);
    }
    pthread_mutex_unlock(&recording->lock);
    return stored;
}

static bool append_chunk(Recording *recording, Machine *machine, const Event *events, size_t count) {
    const size_t list_bytes = recording->rows.count * sizeof(Row) + recording->row_maker.phrases.bytes;
    Chunk chunk;
    bool kept = chunk_pack(&chunk, recording->count ? &recording->last : events, events, count) &&
                recording->bytes + list_bytes < MOST_BYTES && take_snapshot_if_due(recording, &chunk, machine);
    if (kept) {
        feed_watched(recording, &chunk, machine, events);
        recording->last = events[count - 1];
        recording->bytes += chunk.bytes;
        kept = store(recording, &chunk);
    }
    if (!kept) {
        chunk_free(&chunk);
    }
    return kept;
}

bool recording_append(Recording *recording, Machine *machine, const Event *events, size_t count) {
    while (count) {
        size_t taken = 1;
        while (taken < MIN(count, CHUNK_EVENTS) && events[taken].time - events->time < LONGEST_CHUNK) {
            taken++;
        }
        if (!append_chunk(recording, machine, events, taken)) {
            return false;
        }
        events += taken;
        count -= taken;
    }
    return true;
}

void recording_finish(Recording *recording, Time end) {
    rows_finish(&recording->row_maker);
    pthread_mutex_lock(&recording->lock);
    rows_publish(&recording->row_maker, &recording->rows);
    recording->end = end;
    recording->finished = true;
    pthread_mutex_unlock(&recording->lock);
}

size_t recording_find(const Recording *recording, Time time) {
    size_t low = 0;
    size_t high = recording->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (recording->chunks[middle].first <= time) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t recording_snapshot_before(const Recording *recording, size_t chunk) {
    while (!recording->chunks[chunk].snapshot) {
        chunk--;
    }
    return chunk;
}

typedef struct {
    Time before, after;
} Edges;

static Edges edges_around(const Chunk *chunk, Pins pins, Time time) {
    Edges edges = {.before = TIME_NEVER, .after = TIME_NEVER};
    Event events[CHUNK_EVENTS];
    if (!(chunk->whole.moved & pins)) {
        return edges;
    }
    chunk_unpack(chunk, events);
    const Event *last = &chunk->before;
    for (const Event *event = events; event < events + chunk->count && edges.after == TIME_NEVER; last = event++) {
        if (pins_moved(last, event) & pins) {
            *(event->time <= time ? &edges.before : &edges.after) = event->time;
        }
    }
    return edges;
}

Time recording_edge_before(const Recording *recording, Pins pins, Time time) {
    Time edge = TIME_NEVER;
    for (size_t left = recording_find(recording, time) + 1; left > 0 && edge == TIME_NEVER; left--) {
        edge = edges_around(&recording->chunks[left - 1], pins, time).before;
    }
    return edge;
}

Time recording_edge_after(const Recording *recording, Pins pins, Time time) {
    Time edge = TIME_NEVER;
    for (size_t i = recording_find(recording, time); i < recording->count && edge == TIME_NEVER; i++) {
        edge = edges_around(&recording->chunks[i], pins, time).after;
    }
    return edge;
}

Event recording_pins_at(const Recording *recording, Time time) {
    const Chunk *chunk = &recording->chunks[recording_find(recording, time)];
    Event events[CHUNK_EVENTS];
    Event pins = chunk->before;
    chunk_unpack(chunk, events);
    for (uint32_t i = 0; i < chunk->count && events[i].time <= time; i++) {
        pins = events[i];
    }
    return pins;
}
