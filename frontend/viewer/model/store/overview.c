#include "frontend/viewer/model/store/overview.h"

#include <string.h>

typedef struct {
    Overview *overview;
    int32_t column; /* those before it are done */
    Activity state;
} Sweep;

static void sweep_to(Sweep *sweep, int32_t column) {
    for (; sweep->column < MIN(column, sweep->overview->axis.width); sweep->column++) {
        sweep->overview->pins[sweep->column] = sweep->state;
        sweep->state.moved = 0;
    }
}

static void sweep_take(Sweep *sweep, Time time, Activity activity) {
    const Axis *axis = &sweep->overview->axis;
    const int32_t column = axis_x(axis, time) - axis->x;
    sweep_to(sweep, column);
    activity.moved = column < 0 ? 0 : activity.moved | sweep->state.moved;
    sweep->state = activity;
}

static void sweep_events(Sweep *sweep, const Chunk *chunk) {
    Event events[CHUNK_EVENTS];
    chunk_unpack(chunk, events);
    const Event *last = &chunk->before;
    for (const Event *event = events; event < events + chunk->count; last = event++) {
        sweep_take(sweep, event->time,
                   (Activity){.moved = pins_moved(last, event), .levels = event->levels, .floating = event->floating});
    }
}

/* Takes the coarsest account of the chunk that is still finer than a column. */
static void sweep_chunk(Sweep *sweep, const Chunk *chunk, Time column_length) {
    const Time slice_length = chunk_slice_length(chunk);
    if (chunk->last - chunk->first < column_length) {
        sweep_take(sweep, chunk->first, chunk->whole);
    } else if (slice_length < column_length) {
        for (Time i = 0; i < CHUNK_SLICES; i++) {
            sweep_take(sweep, chunk->first + i * slice_length, chunk->slices[i]);
        }
    } else {
        sweep_events(sweep, chunk);
    }
}

/* Shares `amount` out among the columns that a span covers, by how much of it each holds. */
static void spread(const Axis *axis, Time from, Time to, double amount, float *sums) {
    const double thinnest = 0.001;
    const double left = axis_offset(axis, from);
    const double right = fmax(axis_offset(axis, to), left + thinnest);
    if (right <= 0 || left >= axis->width) {
        return;
    }
    for (int32_t column = (int32_t)fmax(left, 0); column < right && column < axis->width; column++) {
        sums[column] += (float)(amount * (fmin(right, column + 1) - fmax(left, column)) / (right - left));
    }
}

static void spread_marks(const Axis *axis, const Chunk *chunk, const Marks *marks, Time column_length, float *sums) {
    if (marks->last - marks->first <= column_length) {
        spread(axis, marks->first, marks->last, marks->count, sums);
        return;
    }
    const Time length = chunk_slice_length(chunk);
    const double share = (double)marks->count / __builtin_popcountll(marks->slices);
    for (uint64_t slices = marks->slices; slices; slices &= slices - 1) {
        const Time start = chunk->first + length * __builtin_ctzll(slices);
        spread(axis, MAX(start, marks->first), MIN(start + length, marks->last), share, sums);
    }
}

void overview_update(Overview *overview, const Recording *recording, Axis axis) {
    const bool same_axis =
        overview->axis.from == axis.from && overview->axis.span == axis.span && overview->axis.width == axis.width;
    overview->axis = axis;
    if (same_axis && overview->generation == recording->generation && overview->chunk_count == recording->count) {
        return;
    }
    overview->generation = recording->generation;
    overview->chunk_count = recording->count;
    for (Mark mark = 0; mark < MARK_COUNT; mark++) {
        memset(overview->marks[mark], 0, (size_t)axis.width * sizeof(float));
    }
    const Time column_length = axis.span / axis.width;
    const Chunk *chunk = &recording->chunks[recording_find(recording, axis.from)];
    Sweep sweep = {.overview = overview, .state = {.levels = chunk->before.levels, .floating = chunk->before.floating}};
    for (; chunk < recording->chunks + recording->count && chunk->first <= axis.from + axis.span; chunk++) {
        sweep_chunk(&sweep, chunk, column_length);
        for (Mark mark = 0; mark < MARK_COUNT; mark++) {
            if (chunk->marks[mark].count) {
                spread_marks(&axis, chunk, &chunk->marks[mark], column_length, overview->marks[mark]);
            }
        }
    }
    sweep_to(&sweep, axis.width);
}
