/* Stepping and jumping through a capture, and coming back. */
#include "frontend/viewer/model/acts.h"

#include <string.h>

/* Beyond this many times a bus's usual span, single bytes can no longer be made out. */
enum { WIDEST_SPANS = 12, ROW_SPANS = 3 };

static Bookmark here(const Viewer *viewer) {
    return (Bookmark){.time = viewer->playhead.time,
                      .settled = viewer->playhead.settled,
                      .zoom = viewer->waves.zoom,
                      .view = viewer->panel.view};
}

void history_note(Viewer *viewer) {
    History *history = &viewer->history;
    if (history->at == HISTORY_DEPTH - 1) {
        memmove(history->places, history->places + 1, --history->at * sizeof(Bookmark));
    }
    history->places[history->at++] = here(viewer);
    history->count = history->at;
}

void act_history(Viewer *viewer, int64_t direction) {
    History *history = &viewer->history;
    if (direction < 0 ? history->at == 0 : history->at + 1 >= history->count) {
        viewer_notice(viewer, "There is no jump to %s", direction < 0 ? "go back from" : "make again");
        return;
    }
    history->places[history->at] = here(viewer);
    history->count = MAX(history->count, history->at + 1);
    history->at = (uint32_t)(history->at + direction);
    const Bookmark *place = &history->places[history->at];
    playhead_move(viewer, place->time);
    viewer->playhead.settled = place->settled;
    viewer->waves.zoom = place->zoom;
    viewer->notice_left = 0;
    if (viewer->panel.view != place->view) {
        act_choose_view(viewer, place->view);
    }
}

/* That of a few accesses, in this capture if it is slower than usual. */
static Time span_of_bytes(const Viewer *viewer, Time time) {
    enum { ACCESSES = 4 };
    const Rows *rows = &viewer_recording(viewer)->rows;
    const size_t begun = rows_begun(rows, time);
    const Time usual = bus_traits(machine_view(viewer->machine).bus->kind)->usual_span;
    if (begun == 0) {
        return usual;
    }
    const Row *row = &rows->items[begun - 1];
    return MAX(usual, ACCESSES * (row->end - row->start) / MAX(row->count, 1));
}

void navigate_to(Viewer *viewer, Time time) {
    Zoom *zoom = &viewer->waves.zoom;
    const Time span = span_of_bytes(viewer, time);
    playhead_jump(viewer, time);
    if (zoom->span == 0 || zoom->span > WIDEST_SPANS * span) {
        zoom_show(zoom, &viewer->playhead, time - span, 2 * span);
    }
}

void act_go_to_end(Viewer *viewer, int64_t direction) {
    Playhead *playhead = &viewer->playhead;
    history_note(viewer);
    playhead_move(viewer, direction < 0 ? playhead->start : playhead->end);
    playhead->following = direction > 0 && viewer->files.state == DOCUMENT_LOADING;
}

void act_go_to_typed_time(Viewer *viewer, int64_t value) {
    const Playhead *playhead = &viewer->playhead;
    char text[2 * LONGEST_QUERY] = "";
    Time time = 0;
    for (const char *letter = viewer->typed_time; *letter; letter++) {
        APPEND(text, "%.*s", *letter != ' ', letter);
    }
    if (!parse_time(text, &time)) {
        viewer_notice(viewer, "'%s' is not a time; give one such as 250us, 3.5ms or 1.3s", viewer->typed_time);
        return;
    }
    if (time < playhead->start || (time > playhead->end && !playhead->animated)) {
        viewer_notice(viewer, "The capture runs from %s to %s", moment_label(playhead->start).text,
                      moment_label(playhead->capture_end).text);
    }
    history_note(viewer);
    navigate_to(viewer, CLAMP(time, playhead->start, TIME_LIMIT));
    playhead_move(viewer, time);
}

void act_go_to_row(Viewer *viewer, int64_t index) {
    const Rows *rows = &viewer_recording(viewer)->rows;
    if ((size_t)index >= rows->count) {
        return;
    }
    const Row *row = &rows->items[index];
    const Time span = MAX(ROW_SPANS * (row->end - row->start) / 2, 2 * span_of_bytes(viewer, row->start));
    history_note(viewer);
    playhead_jump(viewer, row->end);
    zoom_show(&viewer->waves.zoom, &viewer->playhead, row->start + (row->end - row->start - span) / 2, span);
}

static void step(Viewer *viewer, Mark mark, int64_t direction, const char *what) {
    const Query query = {.marks = 1U << mark, .backwards = direction < 0, .from = viewer->playhead.time};
    const Time hit = cursor_search(&viewer->cursor, viewer_recording(viewer), query);
    if (hit == TIME_NEVER) {
        viewer_notice(viewer, "No %s %s", query.backwards ? "earlier" : "later", what);
    } else {
        navigate_to(viewer, hit);
    }
}

void act_step_access(Viewer *viewer, int64_t direction) {
    step(viewer, MARK_ACCESS, direction, "access");
}

/* The next row that a search has left, or the one before. */
static void step_match(Viewer *viewer, int64_t direction) {
    const Rows *rows = &viewer_recording(viewer)->rows;
    const Filter *filter = &viewer->side.filter;
    const size_t begun = rows_begun(rows, viewer->playhead.time);
    const bool is_on_row = begun && viewer->playhead.time <= rows->items[begun - 1].end;
    filter_update(&viewer->side.filter, viewer_recording(viewer), viewer->side.query);
    const size_t position =
        direction > 0 ? filter_count_within(filter, begun) : filter_count_within(filter, begun - is_on_row) - 1;
    if (position < filter->count) {
        act_go_to_row(viewer, (int64_t)filter_row(filter, position));
    } else {
        viewer_notice(viewer, "No %s match", direction < 0 ? "earlier" : "later");
    }
}

void act_step_command(Viewer *viewer, int64_t direction) {
    if (*viewer->side.query) {
        step_match(viewer, direction);
    } else {
        step(viewer, MARK_COMMAND, direction, "command");
    }
}

void act_step_frame(Viewer *viewer, int64_t direction) {
    const Scan *scan = machine_view(viewer->machine).scan;
    if (scan->period == 0) {
        viewer_notice(viewer, "The oscillator is stopped here, so there are no frames");
    } else if (direction < 0 && viewer->playhead.time > scan->frame_start) {
        playhead_move(viewer, scan->frame_start);
    } else {
        playhead_move(viewer, scan->frame_start + direction * scan->period);
    }
}
