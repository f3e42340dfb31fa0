#include "frontend/viewer/model/store/cursor.h"

#include <stdlib.h>

void cursor_free(Cursor *cursor) {
    free(cursor->machine);
    free(cursor->scout);
    cursor->machine = cursor->scout = NULL;
}

static void enter_chunk(Cursor *cursor, const Recording *recording, size_t chunk) {
    chunk_unpack(&recording->chunks[chunk], cursor->events);
    cursor->chunk = chunk;
    cursor->next = 0;
}

/* A live capture can deliver events from before the moment that the cursor has run on to. */
static bool can_run_on(const Cursor *cursor, const Recording *recording, Time time, size_t snapshot) {
    const bool chunk_done = cursor->next == recording->chunks[cursor->chunk].count;
    const bool overtaken = chunk_done && cursor->chunk + 1 < recording->count &&
                           recording->chunks[cursor->chunk + 1].first < machine_view(cursor->machine).now;
    return time >= machine_view(cursor->machine).now && snapshot <= cursor->chunk + 1 && !overtaken;
}

static bool knobs_differ(Knobs one, Knobs other) {
    return one.contrast != other.contrast || one.hides_worst_case != other.hides_worst_case;
}

static void restore(Machine *machine, const Machine *snapshot, Knobs knobs) {
    machine_restore(machine, snapshot);
    if (knobs_differ(knobs, (Knobs){.contrast = machine_view(snapshot).conditions->contrast})) {
        machine_show_worst_case(machine, !knobs.hides_worst_case);
        machine_set_contrast(machine, knobs.contrast);
        machine_settle_glass(machine);
    }
}

bool cursor_seek(Cursor *cursor, const Recording *recording, Time time, Knobs knobs) {
    const size_t snapshot = recording_snapshot_before(recording, recording_find(recording, time));
    const Machine *saved = recording->chunks[snapshot].snapshot;
    const bool stale = !cursor->machine || cursor->generation != recording->generation;
    if (stale) {
        cursor_free(cursor);
        cursor->machine = machine_clone(saved);
        cursor->scout = machine_clone(saved);
        if (!cursor->machine || !cursor->scout) {
            cursor_free(cursor);
            return false;
        }
    }
    if (stale || knobs_differ(knobs, cursor->knobs) || !can_run_on(cursor, recording, time, snapshot)) {
        restore(cursor->machine, saved, knobs);
        cursor->generation = recording->generation;
        cursor->knobs = knobs;
        enter_chunk(cursor, recording, snapshot);
    }
    time = MAX(time, recording->chunks[0].first);
    for (;;) {
        const uint32_t first = cursor->next;
        while (cursor->next < recording->chunks[cursor->chunk].count && cursor->events[cursor->next].time <= time) {
            cursor->next++;
        }
        machine_feed(cursor->machine, cursor->events + first, cursor->next - first);
        if (cursor->chunk + 1 == recording->count || recording->chunks[cursor->chunk + 1].first > time) {
            break;
        }
        enter_chunk(cursor, recording, cursor->chunk + 1);
    }
    if (recording->finished && time > recording->end && machine_view(cursor->machine).now <= recording->end) {
        machine_advance(cursor->machine, recording->end);
        machine_finish(cursor->machine);
    }
    machine_advance(cursor->machine, time);
    return true;
}

Machine *cursor_scout(Cursor *cursor, const Recording *recording, size_t chunk) {
    size_t next = recording_snapshot_before(recording, chunk);
    machine_restore(cursor->scout, recording->chunks[next].snapshot);
    machine_drop_glass(cursor->scout);
    for (; next < chunk; next++) {
        chunk_feed(&recording->chunks[next], cursor->scout);
    }
    return cursor->scout;
}

typedef struct {
    Query query;
    Time hit;
} Hunt;

static void consider(Hunt *hunt, Mark mark, Time time) {
    const Query *query = &hunt->query;
    const bool lies_ahead = query->backwards ? time < query->from : time > query->from;
    const bool is_nearer = hunt->hit == TIME_NEVER || llabs(time - query->from) < llabs(hunt->hit - query->from);
    if (query->marks >> mark & 1 && lies_ahead && is_nearer) {
        hunt->hit = time;
    }
}

static void hunt_access(void *context, const Access *access) {
    const Query *query = &((Hunt *)context)->query;
    if (query->one_cell && (access->chip != query->chip || query->cell - access->cell >= access->cells)) {
        return;
    }
    for (Mark mark = MARK_ACCESS; mark <= MARK_STORE; mark++) {
        if (access_has_mark(access, mark)) {
            consider(context, mark, access->time);
        }
    }
}

static void hunt_finding(void *context, FindingCode code, Time time) {
    if (finding_type(code)->severity > SEVERITY_NOTE) {
        consider(context, MARK_FINDING, time);
    }
}

static void hunt_violation(void *context, const Measurement *measurement) {
    consider(context, MARK_VIOLATION, measurement->end);
}

static bool may_hold(const Chunk *chunk, const Query *query, uint32_t ram_stride) {
    if (query->one_cell) {
        return chunk_may_store(chunk, query->cell, ram_stride);
    }
    bool any = false;
    for (Mark mark = 0; mark < MARK_COUNT; mark++) {
        any |= query->marks >> mark & 1 && chunk->marks[mark].count;
    }
    return any;
}

/* Backwards, all that lies since a snapshot is searched at once: getting to a chunk means replaying those anyway. */
Time cursor_search(Cursor *cursor, const Recording *recording, Query query) {
    Hunt hunt = {.query = query, .hit = TIME_NEVER};
    const uint32_t ram_stride = machine_view(cursor->machine).module->chip->ram_stride;
    size_t chunk = recording_find(recording, query.from);
    while (hunt.hit == TIME_NEVER && chunk < recording->count) {
        size_t first = chunk;
        if (may_hold(&recording->chunks[chunk], &query, ram_stride)) {
            first = query.backwards ? recording_snapshot_before(recording, chunk) : chunk;
            Machine *scout = cursor_scout(cursor, recording, first);
            machine_observe(
                scout,
                (Observer){.context = &hunt, .access = hunt_access, .untaken = hunt_access, .finding = hunt_finding},
                (TimingListener){.hearing = HEAR_FAILURES, .hear = hunt_violation, .context = &hunt});
            for (size_t i = first; i <= chunk; i++) {
                chunk_feed(&recording->chunks[i], scout);
            }
        }
        chunk = query.backwards ? first - 1 : chunk + 1; /* below 0 it wraps, which ends the search too */
    }
    return hunt.hit;
}
