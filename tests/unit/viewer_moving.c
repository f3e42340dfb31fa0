/* Playing, seeking and jumping in the window. */
#include "tests/unit/viewer_desk.h"

static Time latched[6];

static void assert_seeks_like_a_replay(const char *module) {
    static Event events[1 << 20];
    char path[64] = "";
    Error error = {""};
    APPEND(path, "traces/%s.sr", module);
    desk_open(path, module);
    Replay *replay = &viewer->files.shown->session.replay;
    const size_t count = replay_read_opening(replay, &replay->wiring, events, COUNT_OF(events), &error);
    const ps_panel *panel = replay->panel;
    const size_t size = glass_values(&panel->module.glass) * sizeof(float);
    void *expected = malloc(size);
    void *found = malloc(size);
    for (size_t i = 0; i < 5; i++) {
        const Time time = events[count * (i * 3 % 5 + 1) / 5 - 1].time + (Time)(i % 3) * 7 * MILLISECOND;
        Machine *straight = machine_clone(viewer_recording(viewer)->chunks[0].snapshot);
        size_t due = 0;
        while (due < count && events[due].time <= time) {
            due++;
        }
        machine_feed(straight, events, due);
        machine_advance(straight, time);
        playhead_move(viewer, time);
        viewer_enter(viewer);
        machine_sample(straight, expected);
        machine_sample(viewer->machine, found);
        ck_assert(memcmp(expected, found, size) == 0);
        ck_assert(
            memcmp(machine_ram(straight, 0).cells, machine_ram(viewer->machine, 0).cells, panel->module.ram_size) == 0);
        ck_assert_uint_eq(machine_view(straight).traffic->events, machine_view(viewer->machine).traffic->events);
        viewer_leave(viewer);
        free(straight);
    }
    free(expected);
    free(found);
}

TEST(seeking_gives_the_same_state_as_replaying) {
    assert_seeks_like_a_replay("lg12864b");
    assert_seeks_like_a_replay("ssd1351-128x128");
}

TEST(steps_go_both_ways) {
    desk_open_small_capture(latched);
    press("home right right");
    ck_assert_int_eq(viewer->playhead.time, latched[1]);
    press("end left left");
    ck_assert_int_eq(viewer->playhead.time, latched[4]);
    press("up up");
    ck_assert_int_eq(viewer->playhead.time, latched[2]);
    click_text("Registers");
    assert_shows("Y address 3 0");
    press(".");
    const Time frame_start = viewer->playhead.time;
    press(". . ,");
    ck_assert_int_eq(viewer->playhead.time - frame_start, 4 * MICROSECOND * 3584);
}

TEST(playing_follows_the_speed_and_stops_at_the_end) {
    desk_open_small_capture(latched);
    type_text(" ");
    desk_pass(0.1);
    ck_assert_int_eq(viewer->playhead.time, 100 * MILLISECOND);
    press("[");
    desk_pass(0.1);
    ck_assert_int_eq(viewer->playhead.time, 125 * MILLISECOND);
    for (int i = 0; i < 4; i++) {
        desk_pass(1);
    }
    ck_assert(!viewer->playhead.playing && viewer->playhead.time == viewer->playhead.end);
    ck_assert(viewer_patience(viewer) < 0);
    click(viewer->timeline.bar.x, viewer->timeline.bar.y + 4);
    ck_assert_int_eq(viewer->playhead.time, viewer->playhead.start);
}

TEST(a_cursor_goes_on_blinking_after_the_capture) {
    rig_start("hd44780-16x2", "6800");
    rig.wave.pace.gap = 5 * MILLISECOND;
    send("01 0D");
    desk_open_rig();
    type_text(" ");
    for (int i = 0; i < 5; i++) {
        desk_pass(1);
    }
    const Rect dot = dot_place(2, 3);
    uint32_t darkest = UINT8_MAX;
    uint32_t lightest = 0;
    for (int i = 0; i < 6; i++) {
        desk_pass(0.17);
        darkest = MIN(darkest, picture_pixel(dot.x, dot.y) >> 8 & UINT8_MAX);
        lightest = MAX(lightest, picture_pixel(dot.x, dot.y) >> 8 & UINT8_MAX);
    }
    ck_assert(viewer->playhead.playing && viewer->playhead.time > viewer->playhead.end);
    ck_assert_uint_gt(lightest - darkest, 40);
    ck_assert(viewer_patience(viewer) > 0 && viewer_patience(viewer) < 0.1);
}

TEST(a_typed_time_is_gone_to_and_jumps_can_be_undone) {
    desk_open_small_capture(latched);
    const Time opened_at = viewer->playhead.time;
    press("g");
    type_text("12.5 uz");
    press("enter");
    assert_shows("'12.5 uz' is not a time");
    press("g");
    type_text("12.5 uz");
    press("backspace s enter");
    ck_assert_int_eq(viewer->playhead.time, 12500 * NANOSECOND);
    press("home backspace");
    ck_assert_int_eq(viewer->playhead.time, 12500 * NANOSECOND);
    press("backspace");
    ck_assert(viewer->playhead.time == opened_at && viewer->waves.zoom.span == 0);
    press("> >");
    ck_assert_int_eq(viewer->playhead.time, 0);
    press(">");
    assert_shows("There is no jump");
}

TEST(the_history_keeps_the_latest_jumps) {
    desk_open_small_capture(latched);
    for (int i = 0; i < 2 * HISTORY_DEPTH; i++) {
        viewer_key(viewer, i % 2 ? "end" : "home");
    }
    press("backspace");
    ck_assert_int_eq(viewer->playhead.time, viewer->playhead.start);
    press("backspace");
    ck_assert_int_eq(viewer->playhead.time, viewer->playhead.end);
}

static Axis timeline_axis(void) {
    return zoom_axis(&viewer->timeline.zoom, &viewer->playhead, viewer->timeline.bar);
}

TEST(the_timeline_zooms_about_the_pointer) {
    desk_open_small_capture(latched);
    const Rect bar = viewer->timeline.bar;
    const Axis whole = timeline_axis();
    const int32_t x = axis_x(&whole, latched[2]);
    point(x, bar.y + 4);
    viewer_wheel(viewer, 5, false);
    const Axis closer = timeline_axis();
    ck_assert_int_lt(closer.span, whole.span / 8);
    click(x, bar.y + 4);
    ck_assert_int_le(llabs(viewer->playhead.time - latched[2]), axis_length(&whole, 1));
    click_text("shown; all");
    ck_assert_int_eq(timeline_axis().span, whole.span);
}

TEST(the_timeline_marks_the_whole_span_of_violations_and_no_more) {
    rig_start("lg12864b", NULL);
    rig_fill(0x55, 1500);
    const Time began = rig.wave.now;
    rig.wave.pace.active = 300 * NANOSECOND;
    rig_fill(0x55, 1500);
    const Time ended = rig.wave.now;
    rig.wave.pace.active = 600 * NANOSECOND;
    rig_fill(0x55, 1500);
    desk_open_rig();
    const Axis axis = timeline_axis();
    int32_t left = INT32_MAX;
    int32_t right = 0;
    for (const Item *item = viewer->scene.items; item < viewer->scene.items + viewer->scene.count; item++) {
        const bool is_at_start = item->rect.x <= axis_x(&axis, 0); /* where findings on the whole run stand */
        if (item->paint == PAINT_BAD && rect_holds(viewer->timeline.bar, item->rect.x, item->rect.y) && !is_at_start) {
            left = MIN(left, item->rect.x);
            right = MAX(right, item->rect.x);
        }
    }
    ck_assert_int_le(abs(left - axis_x(&axis, began)), 2);
    ck_assert_int_le(abs(right - axis_x(&axis, ended)), 2);
}
