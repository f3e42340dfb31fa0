#include "frontend/viewer/model/cursor.h"

enum { COMMANDS_WANTED = 40, FURTHEST_CHUNKS = 300, FURTHEST_IN_A_HURRY = 4 };

static void keep_entry(void *context, const Entry *entry) {
    Surroundings *near = context;
    if (near->entry_count < NEAR_ENTRIES) {
        near->entries[near->entry_count++] = *entry;
    }
}

static void keep_access(void *context, const Access *access) {
    Surroundings *near = context;
    listing_observer(&near->listing).access(&near->listing, access);
    if (near->in_waves && near->access_count < NEAR_ACCESSES && access->chip == lowest_bit(access->chips)) {
        const char *name = access->use == USE_COMMAND && access->command ? access->command->name : NULL;
        near->accesses[near->access_count++] =
            (NearAccess){access->start, access->time, access->value, access->use, name};
    }
}

static void keep_finding(void *context, FindingCode code, Time time) {
    Surroundings *near = context;
    listing_observer(&near->listing).finding(&near->listing, code, time);
}

static void keep_violation(void *context, const Measurement *measurement) {
    Surroundings *near = context;
    listing_listener(&near->listing).hear(&near->listing, measurement);
    if (near->in_waves && near->violation_count < NEAR_VIOLATIONS) {
        near->violations[near->violation_count++] = *measurement;
    }
}

/* The furthest chunk to list in one direction, so as to take in some commands. */
static size_t reach(const Recording *recording, size_t chunk, bool backwards, size_t furthest) {
    uint32_t commands = 0;
    for (size_t steps = 0;
         steps < furthest && commands < COMMANDS_WANTED && (backwards ? chunk > 0 : chunk + 1 < recording->count);
         steps++) {
        chunk = backwards ? chunk - 1 : chunk + 1;
        commands += recording->chunks[chunk].marks[MARK_COMMAND];
    }
    return chunk;
}

void surroundings_update(Surroundings *near, Cursor *cursor, const Recording *recording, Time time, Time span,
                         bool hurried) {
    const size_t here = recording_find(recording, time);
    size_t waves_from = recording_find(recording, time - span / 2);
    size_t waves_to = MIN(recording_find(recording, time + span / 2) + 2, recording->count);
    size_t events = 0;
    for (size_t chunk = waves_from; chunk < waves_to && events <= NEAR_EVENTS; chunk++) {
        events += recording->chunks[chunk].count;
    }
    if (events > NEAR_EVENTS) {
        waves_from = waves_to = here;
    }
    const size_t furthest = hurried ? FURTHEST_IN_A_HURRY : FURTHEST_CHUNKS;
    const size_t from = MIN(reach(recording, here, true, furthest), waves_from);
    const size_t to = MAX(reach(recording, here, false, furthest) + 1, waves_to);
    if (near->generation == recording->generation && near->listed_from == from && near->listed_to == to &&
        near->waves_from == waves_from && near->waves_to == waves_to) {
        return;
    }
    near->generation = recording->generation;
    near->listed_from = from;
    near->listed_to = to;
    near->waves_from = waves_from;
    near->waves_to = waves_to;
    near->event_count = near->access_count = near->violation_count = near->entry_count = 0;

    Machine *scout = cursor_scout(cursor, recording, from);
    listing_start(&near->listing, machine_view(scout).bus, false, keep_entry, near);
    machine_observe(scout, (Observer){.context = near, .access = keep_access, .finding = keep_finding},
                    (TimingListener){HEAR_FAILURES, keep_violation, near});
    for (size_t chunk = from; chunk < to; chunk++) {
        Event unpacked[CHUNK_EVENTS];
        const uint32_t count = recording->chunks[chunk].count;
        near->in_waves = chunk >= waves_from && chunk < waves_to;
        chunk_unpack(&recording->chunks[chunk], unpacked);
        machine_feed(scout, unpacked, count);
        for (uint32_t i = 0; near->in_waves && i < count; i++) {
            near->events[near->event_count++] = unpacked[i];
        }
    }
    listing_flush(&near->listing);
}
