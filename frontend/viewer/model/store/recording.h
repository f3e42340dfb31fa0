/* A capture in memory: chunks of events, snapshots of the machine to seek from, and the command list. One thread may
 * append while another reads; readers hold the lock. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_RECORDING_H
#define FRONTEND_VIEWER_MODEL_STORE_RECORDING_H

#include "frontend/viewer/model/store/chunk.h"
#include "frontend/viewer/model/store/rows.h"

#include <pthread.h>

typedef struct {
    pthread_mutex_t lock;
    Chunk *chunks; /* the first always has a snapshot */
    size_t count, room;
    Rows rows;
    uint64_t generation; /* changes when the recording starts over */
    Time end;
    bool finished; /* nothing will follow */

    /* The appending thread's own. */
    RowMaker row_maker;
    Event last;
    size_t bytes, snapshot_bytes;
    uint64_t work_at_snapshot, spacing;
} Recording;

void recording_init(Recording *recording);
void recording_clear(Recording *recording);
/* Feeds the machine and stores the events. False once memory or the limit of 4 GB runs out. */
bool recording_append(Recording *recording, Machine *machine, const Event *events, size_t count);
void recording_finish(Recording *recording, Time end);

/* The last chunk that begins at or before `time`, or else the first. */
size_t recording_find(const Recording *recording, Time time);
size_t recording_snapshot_before(const Recording *recording, size_t chunk);
/* The last edge of any of `pins` at or before `time`, and the first after it. TIME_NEVER if there is none. */
Time recording_edge_before(const Recording *recording, Pins pins, Time time);
Time recording_edge_after(const Recording *recording, Pins pins, Time time);
/* The pins as they stand at `time`. */
Event recording_pins_at(const Recording *recording, Time time);

#endif
