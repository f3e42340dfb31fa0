/* What falls in each pixel column of an axis. The cost depends on the columns and chunks, not on the events. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_OVERVIEW_H
#define FRONTEND_VIEWER_MODEL_STORE_OVERVIEW_H

#include "frontend/viewer/model/store/axis.h"
#include "frontend/viewer/model/store/recording.h"

enum { MOST_COLUMNS = 8192 };

typedef struct {
    Axis axis;
    uint64_t generation;
    size_t chunk_count;
    Activity pins[MOST_COLUMNS];
    float marks[MARK_COUNT][MOST_COLUMNS]; /* how many, to the nearest slice of a chunk */
} Overview;

/* Does nothing if the overview is of this already. Start it zeroed. The axis is at most MOST_COLUMNS wide. */
void overview_update(Overview *overview, const Recording *recording, Axis axis);

#endif
