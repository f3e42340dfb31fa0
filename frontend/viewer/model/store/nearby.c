#include "frontend/viewer/model/store/nearby.h"

static void keep_access(void *context, const Access *access) {
    Nearby *nearby = context;
    const bool is_repeat = access->chips && access->chip != lowest_bit(access->chips);
    if (!is_repeat && nearby->access_count < NEARBY_ROOM) {
        nearby->accesses[nearby->access_count++] = (NearAccess){.start = access->start,
                                                                .time = access->time,
                                                                .value = access->value,
                                                                .taken = access->chips,
                                                                .kind = access->kind,
                                                                .use = access->use};
    }
}

static void keep_violation(void *context, const Measurement *measurement) {
    Nearby *nearby = context;
    if (nearby->violation_count < NEARBY_ROOM) {
        nearby->violations[nearby->violation_count++] = *measurement;
    }
}

static bool is_crowded(const Recording *recording, size_t from, size_t to) {
    size_t events = 0;
    for (size_t i = from; i < to && events <= NEARBY_ROOM; i++) {
        events += recording->chunks[i].count;
    }
    return events > NEARBY_ROOM;
}

bool nearby_update(Nearby *nearby, Cursor *cursor, const Recording *recording, Time from, Time to) {
    const size_t first = recording_find(recording, from);
    /* One chunk more, for an access that begins within the span and ends beyond it. */
    const size_t end = MIN(recording_find(recording, to) + 2, recording->count);
    if (is_crowded(recording, first, end)) {
        return false;
    }
    if (nearby->generation == recording->generation && nearby->from <= first && end <= nearby->to) {
        return true;
    }
    nearby->generation = recording->generation;
    nearby->from = first;
    nearby->to = end;
    nearby->access_count = nearby->violation_count = 0;
    Machine *scout = cursor_scout(cursor, recording, first);
    machine_observe(scout, (Observer){.context = nearby, .access = keep_access, .untaken = keep_access},
                    (TimingListener){.hearing = HEAR_FAILURES, .hear = keep_violation, .context = nearby});
    for (size_t i = first; i < end; i++) {
        chunk_feed(&recording->chunks[i], scout);
    }
    return true;
}
