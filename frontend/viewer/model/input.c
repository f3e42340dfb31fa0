/* What keys and the mouse do. */
#include "frontend/export/export.h"
#include "frontend/viewer/model/viewer.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#define CONTRAST_STEP 0.02
#define NARROWEST_WAVES (20 * NANOSECOND)
enum { CLICK_SLACK = 4 };

const Binding viewer_bindings[] = {
    {{"space", NULL}, {ACTION_PLAY}, "play or pause"},
    {{"[", "]"}, {ACTION_SLOWER, ACTION_FASTER}, "slower, faster"},
    {{"left", "right"}, {ACTION_PREVIOUS_ACCESS, ACTION_NEXT_ACCESS}, "step by access"},
    {{"up", "down"}, {ACTION_PREVIOUS_COMMAND, ACTION_NEXT_COMMAND}, "step by command"},
    {{",", "."}, {ACTION_PREVIOUS_FRAME, ACTION_NEXT_FRAME}, "step by frame"},
    {{"N", "n"}, {ACTION_PREVIOUS_FAULT, ACTION_NEXT_FAULT}, "previous, next violation or finding"},
    {{"home", "end"}, {ACTION_START, ACTION_END}, "start, end"},
    {{"v", NULL}, {ACTION_NEXT_VIEW}, "real look, plain dots, display RAM"},
    {{"-", "+"}, {ACTION_ZOOM_OUT, ACTION_ZOOM_IN}, "zoom the panel (or wheel; drag to pan)"},
    {{"0", NULL}, {ACTION_FIT}, "fit the panel"},
    {{"x", "z"}, {ACTION_WAVES_OUT, ACTION_WAVES_IN}, "zoom the waveforms (or wheel; drag to move)"},
    {{"c", "C"}, {ACTION_LESS_CONTRAST, ACTION_MORE_CONTRAST}, "less, more contrast"},
    {{"b", NULL}, {ACTION_BACKLIGHT}, "backlight"},
    {{"s", NULL}, {ACTION_SCREENSHOT}, "save a picture of the panel"},
    {{"p", NULL}, {ACTION_PANEL_ONLY}, "panel only"},
    {{"r", NULL}, {ACTION_RELOAD}, "reload the capture"},
    {{"?", NULL}, {ACTION_HELP}, "this list"},
    {{"q", NULL}, {ACTION_QUIT}, "quit"},
};
const size_t viewer_binding_count = COUNT_OF(viewer_bindings);

Action viewer_key_action(const char *key) {
    key = strcmp(key, "=") == 0 ? "+" : key; /* the same key without shift */
    for (const Binding *binding = viewer_bindings; binding < viewer_bindings + viewer_binding_count; binding++) {
        for (size_t i = 0; i < COUNT_OF(binding->keys); i++) {
            if (binding->keys[i] && strcmp(binding->keys[i], key) == 0) {
                return binding->actions[i];
            }
        }
    }
    return ACTION_NONE;
}

/* Findings about the run as a whole have a moment too. */
static Time nearer_finding(const Viewer *viewer, Query query, Time hit) {
    const Report *report = viewer->state_seen == DOCUMENT_READY ? viewer->document->report : NULL;
    for (uint32_t i = 0; report && i < report->finding_count; i++) {
        const Time time = report->findings.of[report->order[i]].first;
        const bool ahead = query.backwards ? time < query.from : time > query.from;
        hit = ahead && (hit == TIME_NEVER || llabs(time - query.from) < llabs(hit - query.from)) ? time : hit;
    }
    return hit;
}

/* Narrows the waveforms until the broken interval at the cursor can be seen. */
static void frame_violation(Viewer *viewer) {
    const Surroundings *near = &viewer->near;
    surroundings_update(&viewer->near, &viewer->cursor, &viewer->document->recording, viewer->time, NARROWEST_WAVES,
                        true);
    for (const Measurement *broken = near->violations; broken < near->violations + near->violation_count; broken++) {
        if (broken->end == viewer->time) {
            const Time limit = machine_view(viewer->cursor.machine).bus->limits[broken->row].limit;
            viewer->wave_span = MIN(viewer->wave_span, MAX(24 * MAX(limit, llabs(broken->value)), MICROSECOND));
        }
    }
}

static void jump(Viewer *viewer, uint32_t marks, bool backwards, const char *what) {
    const Query query = {.marks = marks, .backwards = backwards, .from = viewer->time};
    const bool to_fault = marks >> MARK_FINDING & 1;
    Time hit = cursor_search(&viewer->cursor, &viewer->document->recording, query);
    hit = to_fault ? nearer_finding(viewer, query, hit) : hit;
    if (hit == TIME_NEVER) {
        viewer_notice(viewer, "No %s %s", backwards ? "earlier" : "later", what);
        return;
    }
    viewer_go_to(viewer, hit);
    if (to_fault) {
        frame_violation(viewer);
    }
}

static void step_frame(Viewer *viewer, bool backwards) {
    const Scan *scan = machine_view(viewer->cursor.machine).scan;
    if (scan->period == 0) {
        viewer_notice(viewer, "The oscillator is stopped here, so there are no frames");
    } else if (backwards) {
        viewer_go_to(viewer, scan->frame_start - (viewer->time > scan->frame_start ? 0 : scan->period));
    } else {
        viewer_go_to(viewer, scan->frame_start + scan->period);
    }
}

static void save_picture(Viewer *viewer) {
    const Machine *machine = viewer->cursor.machine;
    char path[64];
    uint32_t number = 0;
    do {
        snprintf(path, sizeof path, "panelscope-%03u.png", ++number);
    } while (access(path, F_OK) == 0);
    Error error;
    Renderer *renderer = renderer_for_scale(&machine_view(machine).module->glass,
                                            layout_usual_scale(&machine_view(machine).module->glass), false, &error);
    const bool saved = renderer && png_file_write(path,
                                                  viewer->view == VIEW_LOOK ? machine_draw_lit(machine, renderer, false,
                                                                                               viewer_backlight(viewer))
                                                                            : &viewer->flat,
                                                  &error);
    renderer_free(renderer);
    viewer_notice(viewer, saved ? "Saved %s" : "%s", saved ? path : error.text);
}

static void turn_pot(Viewer *viewer, double by) {
    if (machine_view(viewer->cursor.machine).module->glass.optics.contrast_pot) {
        viewer->contrast = CLAMP(round((viewer->contrast + by) * 100) / 100, 0, 1);
    } else {
        viewer_notice(viewer, "This module has no contrast pot; its firmware sets the contrast");
    }
}

static void act_on_capture(Viewer *viewer, Action action) {
    switch (action) {
    case ACTION_NEXT_ACCESS:
    case ACTION_PREVIOUS_ACCESS:
        jump(viewer, 1U << MARK_ACCESS, action == ACTION_PREVIOUS_ACCESS, "access");
        break;
    case ACTION_NEXT_COMMAND:
    case ACTION_PREVIOUS_COMMAND:
        jump(viewer, 1U << MARK_COMMAND, action == ACTION_PREVIOUS_COMMAND, "command");
        break;
    case ACTION_NEXT_FAULT:
    case ACTION_PREVIOUS_FAULT:
        jump(viewer, 1U << MARK_VIOLATION | 1U << MARK_FINDING, action == ACTION_PREVIOUS_FAULT,
             "violation or finding");
        break;
    case ACTION_NEXT_FRAME:
    case ACTION_PREVIOUS_FRAME:
        step_frame(viewer, action == ACTION_PREVIOUS_FRAME);
        break;
    case ACTION_MORE_CONTRAST:
    case ACTION_LESS_CONTRAST:
        turn_pot(viewer, action == ACTION_MORE_CONTRAST ? CONTRAST_STEP : -CONTRAST_STEP);
        break;
    case ACTION_BACKLIGHT:
        viewer->backlight_flipped = !viewer->backlight_flipped;
        if (!machine_view(viewer->cursor.machine).module->glass.look.has_backlight) {
            viewer_notice(viewer, "This module has no backlight");
        }
        break;
    case ACTION_SCREENSHOT:
        save_picture(viewer);
        break;
    default:
        break;
    }
}

/* What lies at (x, y) from the pane's middle stays there. */
static void zoom_panel(Viewer *viewer, int32_t steps, int32_t x, int32_t y) {
    const int32_t old = MAX(viewer->zoom ? viewer->zoom : viewer->scale, 1);
    viewer->zoom = CLAMP(old + (steps > 0 ? MAX(old / 4, 1) : -MAX(old / 5, 1)), 1, MAX_SCALE);
    viewer->pan_x = x + (viewer->pan_x - x) * viewer->zoom / old;
    viewer->pan_y = y + (viewer->pan_y - y) * viewer->zoom / old;
}

static void zoom_waves(Viewer *viewer, bool closer) {
    viewer->wave_span = CLAMP(closer ? viewer->wave_span / 2 : viewer->wave_span * 2, NARROWEST_WAVES, 10 * SECOND);
}

static void reload(Viewer *viewer) {
    if (viewer->document && viewer->document->options.replay.live) {
        viewer_notice(viewer, "A pipe cannot be read again");
    } else if (viewer->document) {
        viewer_open(viewer, viewer->document->path);
    }
}

static void play_or_pause(Viewer *viewer) {
    const bool play = !viewer->playing && !viewer->following;
    viewer_go_to(viewer, play && viewer->time >= viewer->end ? viewer->start : viewer->time);
    viewer->playing = play;
}

void viewer_act(Viewer *viewer, Action action) {
    viewer->dirty = true;
    viewer->help = action == ACTION_HELP && !viewer->help;
    viewer->quit |= action == ACTION_QUIT;
    viewer->panel_only ^= action == ACTION_PANEL_ONLY;
    if (action == ACTION_PLAY) {
        play_or_pause(viewer);
    } else if (action == ACTION_START || action == ACTION_END) {
        viewer_go_to(viewer, action == ACTION_START ? viewer->start : viewer->end);
        viewer->following = action == ACTION_END && viewer->state_seen == DOCUMENT_LOADING;
    } else if (action == ACTION_FASTER || action == ACTION_SLOWER) {
        viewer->speed = action == ACTION_FASTER ? MIN(viewer->speed + 1, SPEED_COUNT - 1) : MAX(viewer->speed, 1) - 1;
    } else if (action == ACTION_NEXT_VIEW || action == ACTION_FIT) {
        viewer->view = (viewer->view + (action == ACTION_NEXT_VIEW)) % VIEW_COUNT;
        viewer->zoom = viewer->pan_x = viewer->pan_y = 0;
    } else if (action == ACTION_ZOOM_IN || action == ACTION_ZOOM_OUT) {
        zoom_panel(viewer, action == ACTION_ZOOM_IN ? 1 : -1, 0, 0);
    } else if (action == ACTION_WAVES_IN || action == ACTION_WAVES_OUT) {
        zoom_waves(viewer, action == ACTION_WAVES_IN);
    } else if (action == ACTION_RELOAD) {
        reload(viewer);
    } else if (viewer_enter(viewer)) {
        act_on_capture(viewer, action);
        viewer_leave(viewer);
    }
}

static void go_to_writer(Viewer *viewer) {
    const Pick pick = panel_pick(viewer, viewer->pointer_x, viewer->pointer_y);
    Query query = {1U << MARK_STORE, true, viewer->time + 1, true, pick.place.chip, pick.place.cell};
    if (!pick.found || !pick.driven) {
        return;
    }
    const Machine *machine = viewer->cursor.machine;
    const bool written = machine_ram(machine, query.chip).known[query.cell];
    const Time hit = written ? cursor_search(&viewer->cursor, &viewer->document->recording, query) : TIME_NEVER;
    if (hit == TIME_NEVER) {
        viewer_notice(viewer, "RAM %04Xh has not been written in this capture", query.cell);
    } else {
        viewer_go_to(viewer, hit);
        viewer_notice(viewer, "RAM %04Xh was written at %s", query.cell, moment_label(hit).text);
    }
}

static void scrub(Viewer *viewer) {
    const Rect *bar = &viewer->panes.timeline;
    const double share = (double)(viewer->pointer_x - bar->x) / MAX(bar->width - 1, 1);
    viewer_go_to(viewer, timeline_time(viewer, share));
}

static Time wave_distance(const Viewer *viewer, int32_t pixels) {
    return llround((double)pixels * (double)viewer->wave_span / MAX(viewer->plot.width, 1));
}

void viewer_point(Viewer *viewer, int32_t x, int32_t y) {
    const int32_t dx = x - viewer->pointer_x;
    const int32_t dy = y - viewer->pointer_y;
    viewer->pointer_x = x;
    viewer->pointer_y = y;
    viewer->dirty = true;
    viewer->dragged |= abs(x - viewer->press_x) + abs(y - viewer->press_y) > CLICK_SLACK;
    if (viewer->drag == DRAG_TIMELINE) {
        scrub(viewer);
    } else if (viewer->drag == DRAG_WAVES && viewer->dragged) {
        viewer_go_to(viewer, viewer->time - wave_distance(viewer, dx));
    } else if (viewer->drag == DRAG_PANEL && viewer->dragged) {
        viewer->pan_x += dx;
        viewer->pan_y += dy;
    }
}

static void release(Viewer *viewer) {
    if (viewer->drag == DRAG_WAVES && !viewer->dragged) {
        viewer_go_to(viewer,
                     viewer->time + wave_distance(viewer, viewer->pointer_x - viewer->plot.x - viewer->plot.width / 2));
    } else if (viewer->drag == DRAG_PANEL && !viewer->dragged && viewer_enter(viewer)) {
        go_to_writer(viewer);
        viewer_leave(viewer);
    }
    viewer->drag = DRAG_NONE;
}

void viewer_press(Viewer *viewer, bool down) {
    const int32_t x = viewer->press_x = viewer->pointer_x;
    const int32_t y = viewer->press_y = viewer->pointer_y;
    viewer->dirty = true;
    if (!down || viewer->help) {
        viewer->help &= !down;
        release(viewer);
        return;
    }
    viewer->dragged = false;
    for (const HotSpot *spot = viewer->hot_spots; spot < viewer->hot_spots + viewer->hot_spot_count; spot++) {
        if (rect_holds(spot->rect, x, y)) {
            if (spot->action == ACTION_GO_TO) {
                viewer_go_to(viewer, spot->time);
            } else {
                viewer_act(viewer, spot->action);
            }
            return;
        }
    }
    if (rect_holds(viewer->panes.timeline, x, y)) {
        viewer->drag = DRAG_TIMELINE;
        scrub(viewer);
    } else if (rect_holds(viewer->panes.waves, x, y)) {
        viewer->drag = DRAG_WAVES;
    } else if (rect_holds(viewer->panes.panel, x, y)) {
        viewer->drag = DRAG_PANEL;
    }
}

void viewer_wheel(Viewer *viewer, int32_t clicks) {
    const Rect *panel = &viewer->panes.panel;
    if (rect_holds(*panel, viewer->pointer_x, viewer->pointer_y)) {
        zoom_panel(viewer, clicks, viewer->pointer_x - panel->x - panel->width / 2,
                   viewer->pointer_y - panel->y - panel->height / 2);
    } else if (rect_holds(viewer->panes.side, viewer->pointer_x, viewer->pointer_y)) {
        viewer_act(viewer, clicks > 0 ? ACTION_PREVIOUS_COMMAND : ACTION_NEXT_COMMAND);
    } else {
        zoom_waves(viewer, clicks > 0);
    }
    viewer->dirty = true;
}
