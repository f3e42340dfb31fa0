/* The window's model, with no window. */
#include "frontend/viewer/model/viewer.h"
#include "tests/unit/formats.h"
#include "tests/unit/rig.h"

#include <unistd.h>

static const Metrics desktop = {1280, 820, 8, 16, 1};
static Viewer *viewer;

static void settle(void) {
    do {
        usleep(1000);
        viewer_tick(viewer, 0);
    } while (!viewer->quit && (viewer->arriving || viewer->state_seen == DOCUMENT_LOADING));
    viewer_draw(viewer, desktop);
}

static void open_viewer(const char *path, const char *module) {
    const Options options = {.subject = path, .module = module, .replay = replay_defaults(), .paused = true};
    if (viewer) {
        viewer_free(viewer);
    }
    viewer = viewer_create(&options);
    settle();
}

static void press(const char *key) {
    viewer_act(viewer, viewer_key_action(key));
    viewer_draw(viewer, desktop);
}

static void click(int32_t x, int32_t y) {
    viewer_point(viewer, x, y);
    viewer_press(viewer, true);
    viewer_press(viewer, false);
    viewer_draw(viewer, desktop);
}

static const Item *find_text(const char *text) {
    for (const Item *item = viewer->scene.items; item < viewer->scene.items + viewer->scene.count; item++) {
        if (item->kind == ITEM_TEXT && strstr(item->text, text)) {
            return item;
        }
    }
    return NULL;
}

static Time latched[6];

/* Three commands, two writes to one place, and a write with a short strobe. */
static void open_small_capture(void) {
    const char *const script[] = {"3F", "B9", "43", "+81", "43 +18", "+FF"};
    rig_open("lg12864b", NULL);
    rig.wave.pace.gap = 60 * MICROSECOND;
    for (size_t i = 0; i < COUNT_OF(script); i++) {
        rig.wave.pace.active = i == 5 ? 300 * NANOSECOND : 600 * NANOSECOND;
        send("%s", script[i]);
        latched[i] = machine_view(rig.machine).traffic->last_write;
    }
    save_vcd(&rig.wave, scratch_path("small.vcd"), 0);
    open_viewer(scratch_path("small.vcd"), "lg12864b");
}

TEST(seeking_gives_the_same_state_as_replaying) {
    static Event events[1 << 20];
    const char *const modules[] = {"lg12864b", "ssd1351-128x128"};
    for (size_t m = 0; m < COUNT_OF(modules); m++) {
        char path[64] = "";
        Error error;
        APPEND(path, "traces/%s.sr", modules[m]);
        open_viewer(path, modules[m]);
        Replay *replay = &viewer->document->session.replay;
        const size_t count = replay_read_opening(replay, &replay->wiring, events, COUNT_OF(events), &error);
        const ps_panel *panel = replay->panel;
        const size_t values = glass_values(&panel->module.glass);
        float *samples = malloc(2 * values * sizeof *samples);
        for (size_t i = 0; i < 8; i++) {
            const Time time = events[count * (i * 5 % 8 + 1) / 8 - 1].time + (Time)(i % 3) * 7 * MILLISECOND;
            Machine *straight = machine_create(&panel->module, panel->bus, &panel->conditions);
            size_t due = 0;
            while (due < count && events[due].time <= time) {
                due++;
            }
            machine_feed(straight, events, due);
            machine_advance(straight, time);
            viewer_go_to(viewer, time);
            viewer_draw(viewer, desktop);
            Machine *sought = viewer->cursor.machine;
            machine_sample(straight, samples);
            machine_sample(sought, samples + values);
            ck_assert(memcmp(samples, samples + values, values * sizeof *samples) == 0);
            ck_assert_mem_eq(machine_ram(straight, 0).cells, machine_ram(sought, 0).cells,
                             panel->module.chip->ram_size);
            ck_assert_uint_eq(machine_view(straight).traffic->events, machine_view(sought).traffic->events);
            ck_assert_uint_eq(machine_view(straight).scan->frame, machine_view(sought).scan->frame);
            free(straight);
        }
        free(samples);
    }
}

TEST(steps_go_both_ways) {
    open_small_capture();
    press("home");
    press("right");
    press("right");
    ck_assert_int_eq(viewer->time, latched[1]);
    press("end");
    press("left");
    press("left");
    ck_assert_int_eq(viewer->time, latched[4]);
    press("up");
    press("up");
    ck_assert_int_eq(viewer->time, latched[2]);
    ck_assert(find_text("Set Address (Y address): 3") && find_text("Y address"));
    press(".");
    press(".");
    press(",");
    ck_assert_int_eq(viewer->time, 4 * MICROSECOND * 3584);
}

TEST(jumping_to_a_violation_shows_its_times) {
    open_small_capture();
    press("home");
    press("n");
    ck_assert_int_eq(viewer->time, latched[5]);
    ck_assert(find_text("tWH is 300 ns, needs 450 ns") && find_text("FAIL"));
}

TEST(clicking_a_dot_jumps_to_its_last_write) {
    open_small_capture();
    const Rect dot = layout_dot(&machine_view(viewer->cursor.machine).module->glass, &viewer->layout, 3, 11);
    const int32_t x = viewer->picture.x + dot.x;
    const int32_t y = viewer->picture.y + dot.y;
    click(x, y);
    ck_assert_int_eq(viewer->time, latched[4]);
    ck_assert(find_text("x 3, y 11: chip 1, RAM 0043h = 18h"));
    press("left");
    click(x, y);
    ck_assert_int_eq(viewer->time, latched[3]);
    press("v");
    press("v");
    click(viewer->picture.x, viewer->picture.y);
    ck_assert(find_text("RAM 0000h has not been written") && find_text("never written"));
}

TEST(playing_follows_the_speed_and_stops_at_the_end) {
    open_small_capture();
    press("space");
    viewer_tick(viewer, 0.1);
    ck_assert_int_eq(viewer->time, 100 * MILLISECOND);
    press("[");
    viewer_tick(viewer, 0.1);
    ck_assert_int_eq(viewer->time, 125 * MILLISECOND);
    for (int i = 0; i < 4; i++) {
        viewer_tick(viewer, 1);
    }
    viewer_draw(viewer, desktop);
    ck_assert(!viewer->playing && viewer->time == viewer->end && viewer_patience(viewer) < 0);
    click(viewer->panes.timeline.x, viewer->panes.timeline.y + 4);
    ck_assert_int_eq(viewer->time, viewer->start);
}

TEST(zooming_keeps_the_dot_under_the_pointer) {
    open_small_capture();
    viewer_point(viewer, viewer->picture.x + viewer->picture.width / 3, viewer->picture.y + viewer->picture.height / 3);
    const Pick before = panel_pick(viewer, viewer->pointer_x, viewer->pointer_y);
    const int32_t scale = viewer->scale;
    viewer_wheel(viewer, 1);
    viewer_draw(viewer, desktop);
    const Pick after = panel_pick(viewer, viewer->pointer_x, viewer->pointer_y);
    ck_assert(viewer->scale > scale && abs((int)after.x - (int)before.x) <= 1 &&
              abs((int)after.y - (int)before.y) <= 1);
}

TEST(the_panes_tile_the_window_at_any_size_and_density) {
    const Metrics sizes[] = {
        {480, 320, 8, 16, 1}, {900, 600, 8, 16, 1}, {2560, 1640, 16, 31, 2}, {3840, 1000, 8, 16, 1}};
    open_small_capture();
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        viewer_draw(viewer, sizes[i]);
        const Panes *panes = &viewer->panes;
        int32_t area = 0;
        for (const Rect *const *pane = (const Rect *const[]){&panes->header, &panes->panel, &panes->side, &panes->waves,
                                                             &panes->transport, NULL};
             *pane; pane++) {
            area += (*pane)->width * (*pane)->height;
        }
        ck_assert_int_eq(area, (int64_t)sizes[i].width * sizes[i].height);
        ck_assert_int_le(abs(2 * viewer->picture.x + viewer->picture.width - panes->panel.width), 1);
        ck_assert(rect_holds(panes->panel, viewer->picture.x + viewer->layout.dots.x,
                             viewer->picture.y + viewer->layout.dots.y));
    }
}

TEST(a_dropped_file_opens_and_a_bad_one_leaves_the_old_on_show) {
    open_small_capture();
    viewer_open(viewer, scratch_file("junk.txt", "hello\n"));
    settle();
    ck_assert(!viewer->quit && strstr(viewer->notice, "junk.txt") && find_text("small.vcd"));
    viewer_open(viewer, "traces/lg12864b.sr");
    settle();
    ck_assert(find_text("lg12864b.sr") && find_text("PASS"));
}

/* The sample's first frame is sound; its second, the last 17 ms of 435, breaks a limit on every access. */
TEST(the_timeline_marks_the_whole_span_of_violations_and_no_more) {
    open_viewer("traces/faulty/lg12864b-short-strobe.sr", "lg12864b");
    const Rect bar = viewer->panes.timeline;
    Time first = TIME_FOREVER;
    Time last = 0;
    for (const Item *item = viewer->scene.items; item < viewer->scene.items + viewer->scene.count; item++) {
        if (item->paint == PAINT_BAD && item->rect.width && rect_holds(bar, item->rect.x, item->rect.y)) {
            const Time time = timeline_time(viewer, (double)(item->rect.x - bar.x) / bar.width);
            first = MIN(first, time);
            last = MAX(last, time);
        }
    }
    ck_assert_int_lt(llabs(first - 417 * MILLISECOND), 2 * MILLISECOND);
    ck_assert_int_lt(llabs(last - 433 * MILLISECOND), 2 * MILLISECOND);
}
