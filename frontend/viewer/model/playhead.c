/* The moment on show, and how it moves with the clock. */
#include "frontend/viewer/model/acts.h"

#define SHORTEST_SETTLING (100 * MILLISECOND)
enum { STEPS_AT_FULL_SPEED = 20 };

static const double speeds[] = {1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.25, 1, 4, 16, 0};

double playhead_speed(const Playhead *playhead) {
    return speeds[playhead->speed];
}

void act_change_speed(Viewer *viewer, int64_t direction) {
    viewer->playhead.speed = (uint32_t)CLAMP(viewer->playhead.speed + direction, 0, (int64_t)COUNT_OF(speeds) - 1);
}

static Time within_bounds(const Playhead *playhead, Time time) {
    return CLAMP(time, playhead->start, playhead->animated ? TIME_LIMIT : playhead->end);
}

static void keep_in_sight(Viewer *viewer) {
    const Playhead *playhead = &viewer->playhead;
    const Time time = MIN(playhead->time, playhead->capture_end);
    zoom_reveal(&viewer->waves.zoom, playhead, time);
    zoom_reveal(&viewer->timeline.zoom, playhead, time);
}

void playhead_move(Viewer *viewer, Time time) {
    Playhead *playhead = &viewer->playhead;
    playhead->time = within_bounds(playhead, time);
    playhead->playing = playhead->following = playhead->settled = false;
    viewer->dirty = true;
    keep_in_sight(viewer);
}

void playhead_jump(Viewer *viewer, Time time) {
    playhead_move(viewer, time);
    viewer->playhead.settled = true;
}

void act_play(Viewer *viewer, int64_t value) {
    Playhead *playhead = &viewer->playhead;
    const bool play = !playhead->playing && !playhead->following;
    playhead_move(viewer, play && playhead->time == playhead->end ? playhead->start : playhead->time);
    playhead->playing = play;
}

/* While a pipe is silent, its capture goes on with the wall clock. */
static void measure_capture(Viewer *viewer, Time passed) {
    Playhead *playhead = &viewer->playhead;
    const Recording *recording = viewer_recording(viewer);
    const MachineView first = machine_view(recording->chunks[0].snapshot);
    const bool is_open_pipe = viewer->files.shown->is_live && viewer->files.state == DOCUMENT_LOADING;
    const bool has_grown = playhead->chunks_seen != recording->count;
    playhead->idle = is_open_pipe && !has_grown ? playhead->idle + passed : 0;
    playhead->chunks_seen = recording->count;
    playhead->animated = viewer->report && viewer->report->drive.animated;
    playhead->start = recording->chunks[0].first;
    playhead->capture_end = MIN(recording->end + playhead->idle, TIME_LIMIT);
    playhead->end =
        MIN(playhead->capture_end + MAX(glass_settling_time(&first.module->glass), SHORTEST_SETTLING), TIME_LIMIT);
    if (viewer->panel.knobs.contrast < 0) {
        viewer->panel.knobs.contrast = first.conditions->contrast;
    }
    viewer->dirty |= has_grown;
}

static void play_on(Playhead *playhead, Time passed, bool loading) {
    const double speed = playhead_speed(playhead);
    if (speed > 0) {
        playhead->time += llround((double)passed * speed);
    } else if (playhead->time < playhead->end) {
        playhead->time = MIN(playhead->time + (playhead->end - playhead->start) / STEPS_AT_FULL_SPEED, playhead->end);
    } else {
        playhead->time += passed;
    }
    if (loading) {
        playhead->time = MIN(playhead->time, playhead->capture_end);
    }
    playhead->playing = loading || playhead->animated || playhead->time < playhead->end;
}

void playhead_tick(Viewer *viewer, double seconds) {
    Playhead *playhead = &viewer->playhead;
    const bool loading = viewer->files.state == DOCUMENT_LOADING;
    const bool moving = playhead->following || playhead->playing;
    const Time passed = llround(fmin(seconds, 1) * (double)SECOND);
    measure_capture(viewer, passed);
    if (!playhead->placed) {
        playhead->time = playhead->start;
        playhead->placed = true;
    }
    if (playhead->following) {
        playhead->time = loading ? playhead->capture_end : playhead->end;
        playhead->following = loading;
    } else if (playhead->playing) {
        play_on(playhead, passed, loading);
    }
    playhead->time = within_bounds(playhead, playhead->time);
    if (moving) {
        viewer->dirty = true;
    }
    /* Once the capture is over, the waveforms are the user's to move. */
    if (moving && playhead->time <= playhead->capture_end) {
        keep_in_sight(viewer);
    }
}
