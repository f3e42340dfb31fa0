/* Opening, reloading and rewiring in the window, and live input. */
#include "emu/base/rotate.h"
#include "tests/unit/viewer_desk.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static Time latched[6];

TEST(a_failed_reload_takes_the_verdict_down_until_one_works) {
    desk_open_small_capture(latched);
    assert_shows("FAIL");
    scratch_file("rig.vcd", "hello\n");
    press("r");
    desk_settle();
    desk_pass(100);
    press("escape");
    assert_lacks("FAIL");
    assert_shows("OUT OF DATE");
    assert_shows("Could not read rig.vcd");
    ck_assert(viewer_status(viewer).failure);
    save_vcd(&rig.wave, scratch_path("rig.vcd"), 0);
    click_text("Try again");
    desk_settle();
    assert_shows("FAIL");
    ck_assert(!viewer_status(viewer).failure && !find_text("Could not"));
}

TEST(a_dropped_file_that_is_bad_leaves_the_old_one_on_show) {
    desk_open_small_capture(latched);
    viewer_drop(viewer, scratch_file("junk.txt", "hello\n"));
    desk_settle();
    assert_shows("Could not read junk.txt");
    assert_shows("rig.vcd");
    click_text("Dismiss");
    press("r");
    desk_settle();
    assert_lacks("junk.txt");
}

TEST(with_no_file_a_sample_can_be_picked) {
    desk_open(NULL, NULL);
    assert_shows("Drop a capture here");
    press("home n v 1 g / r escape");
    click_text("lg12864b-dead-select.sr");
    desk_settle();
    assert_shows("FAIL");
    assert_shows("lg12864b-dead-select.sr · lg12864b");
    click_text("Open");
    click_text("traces/");
    assert_shows("faulty/ generator/");
}

static void choose(const char *name, const char *choice) {
    const Rect window = viewer->scrolls[TAB_SETUP].window;
    const Rect pane = rect_between(window, window.x, window.x + 40);
    for (const Item *item = viewer->scene.items; item < viewer->scene.items + viewer->scene.count; item++) {
        if (item->kind == ITEM_TEXT && strcmp(item->text, name) == 0 && rect_holds(pane, item->rect.x, item->rect.y)) {
            click(window.x + window.width / 2, item->rect.y + 8);
            type_text(choice);
            press("enter");
            desk_settle();
            return;
        }
    }
    ck_abort_msg("the wiring has no row %s", name);
}

TEST(the_module_and_the_wiring_can_be_changed) {
    rig_start("ssd1306-128x64", "spi4");
    send("AF +55");
    desk_open_rig();
    click_text("Wiring");
    choose("Module", "ssd1306-128x32");
    ck_assert_str_eq(viewer->report->view.module->id, "ssd1306-128x32");
    choose("DC", "SDIN");
    ck_assert_str_eq(viewer->report->origin.source_of[lowest_bit(PIN_ADDRESS)], "SDIN");
    ck_assert_str_eq(viewer->report->origin.source_of[lowest_bit(PIN_SERIAL_DATA)], "DC");
    choose("SDIN", "SDIN");
    ck_assert_uint_eq(viewer->report->view.traffic->accesses[ACCESS_WRITE], 1);
    click_text("invert");
    desk_settle();
    ck_assert_str_eq(viewer->report->origin.source_of[lowest_bit(PIN_SERIAL_DATA)], "!SDIN");
}

TEST(an_error_in_the_first_file_is_shown_and_can_be_mended) {
    desk_open_small_capture(latched);
    desk_open(scratch_path("rig.vcd"), "lg12865");
    ck_assert(!viewer_status(viewer).quit && viewer_status(viewer).failure);
    assert_shows("Could not read rig.vcd");
    assert_shows("lg12865");
    choose("Module", "lg12864b");
    assert_shows("FAIL");
    ck_assert(!viewer_status(viewer).failure);
}

static void pour(int pipe, const char *path) {
    char bytes[1 << 14];
    FILE *file = fopen(path, "r");
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    ck_assert_int_eq(write(pipe, bytes, size), size);
}

/* Returns the pipe's open end, once the short strobe in it has been judged. */
static int open_live_capture(void) {
    desk_open_small_capture(latched);
    send("40 40");
    save_vcd(&rig.wave, scratch_path("rig.vcd"), 1e9);
    unlink(scratch_path("pipe"));
    ck_assert_int_eq(mkfifo(scratch_path("pipe"), S_IRWXU), 0);
    const int pipe = open(scratch_path("pipe"), O_RDWR);
    pour(pipe, scratch_path("rig.vcd"));
    desk_open_with((Options){.subject = scratch_path("pipe"), .module = "lg12864b"});
    while (!viewer->report || viewer->report->failed == 0) {
        usleep(1000);
        viewer_tick(viewer, 0.1);
    }
    desk_draw();
    return pipe;
}

TEST(a_live_verdict_does_not_rest_on_a_guess) {
    const int pipe = open_live_capture();
    viewer->files.shown->choice = (Choice){.module = "lg12864b", .doubt = UNSURE_OF_CHIP};
    viewer->interim.chunks_judged = 0;
    viewer_tick(viewer, 1);
    desk_draw();
    assert_shows("LIVE CANNOT TELL SO FAR");
    ck_assert(report_raises(viewer->report, FINDING_UNSURE_MODULE));
    close(pipe);
    desk_settle();
}

TEST(a_live_capture_is_judged_as_it_comes_and_its_clock_runs_on) {
    const int pipe = open_live_capture();
    assert_shows("LIVE FAIL SO FAR");
    assert_shows("at 1 GHz, so intervals");
    assert_shows("tWH");
    for (int i = 0; i < 20; i++) {
        viewer_tick(viewer, 1);
    }
    ck_assert_int_gt(viewer->playhead.time, 15 * SECOND);
    close(pipe);
    desk_settle();
    assert_lacks("SO FAR");
    ck_assert_int_lt(viewer->playhead.time, 2 * SECOND);
}

TEST(a_mended_wiring_can_be_seen_and_taken) {
    desk_open_with((Options){.subject = "traces/pcd8544-84x48.sr",
                             .module = "pcd8544-84x48",
                             .replay = {.pins = {"DC=!DC"}, .pin_count = 1}});
    desk_settle();
    assert_shows("dc-inverted");
    click_text("Show it mended");
    ck_assert_int_eq(viewer->panel.view, VIEW_MENDED);
    Image mended = {0};
    ck_assert(image_rotate(viewer->report->origin.mended, 0, &mended));
    click_text("Read it that way");
    desk_settle();
    assert_lacks("dc-inverted");
    press("end v");
    ck_assert(memcmp(mended.rgb, viewer->panel.flat.rgb, image_bytes(&mended)) == 0);
    image_free(&mended);
}

TEST(a_dropped_capture_needs_no_settings) {
    desk_open_small_capture(latched);
    viewer_drop(viewer, "traces/hd44780-16x2.sr");
    desk_settle();
    assert_shows("hd44780-16x2.sr · hd44780-16x2");
    assert_shows("Taken as");
}

TEST(a_dropped_wiring_file_replaces_the_pins_until_they_are_changed_again) {
    desk_open_with((Options){.subject = "traces/pcd8544-84x48.sr", .module = "lg12864b"});
    desk_settle();
    ck_assert(viewer_status(viewer).failure);
    viewer_drop(viewer, scratch_file("board.json", "{\"format\": 1, \"module\": \"pcd8544-84x48\", "
                                                   "\"pins\": {\"DC\": \"!DC\"}}"));
    desk_settle();
    assert_shows("pcd8544-84x48.sr · pcd8544-84x48");
    assert_shows("dc-inverted");
    COPY(viewer->files.hookup.sources[lowest_bit(PIN_ADDRESS)], "DC");
    files_rewire(viewer);
    desk_settle();
    assert_shows("PASS");
}

TEST(a_dropped_module_file_is_told_from_a_wiring_file_though_both_have_pins) {
    desk_open("traces/lg12864b.sr", "lg12864b");
    viewer_drop(viewer, scratch_file("mine.JSON", "{\"format\": 1, \"extends\": \"lg12864b\", \"pins\": {}}"));
    desk_settle();
    ck_assert(!viewer_status(viewer).failure);
    ck_assert_str_eq(viewer->files.hookup.module, scratch_path("mine.JSON"));
}

TEST(a_json_file_that_is_dropped_before_any_capture_asks_for_one) {
    desk_open_with((Options){.subject = NULL});
    viewer_drop(viewer, scratch_file("board.json", "{\"format\": 1, \"pins\": {}}"));
    desk_settle();
    assert_shows("Open a capture first");
    ck_assert(!viewer_status(viewer).failure);
    viewer_drop(viewer, "traces/hd44780-16x2.sr");
    desk_settle();
    assert_lacks("Open a capture first");
}

static void forget_names(const char *from, const char *to) {
    FILE *in = fopen(from, "r");
    FILE *out = fopen(to, "w");
    char line[200];
    char code[16];
    for (uint32_t channel = 0; fgets(line, sizeof line, in);) {
        if (sscanf(line, " $var wire 1 %15s", code) == 1) {
            fprintf(out, "$var wire 1 %s probe%c $end\n", code, 'A' + channel++);
        } else {
            fputs(line, out);
        }
    }
    fclose(in);
    fclose(out);
}

TEST(pins_with_no_names_can_be_worked_out_and_saved) {
    rig_start("ssd1306-128x64", "i2c");
    rig_fill(0x55, 64);
    save_vcd(&rig.wave, scratch_path("rig.vcd"), 0);
    forget_names(scratch_path("rig.vcd"), scratch_path("nameless.vcd"));
    desk_open(scratch_path("nameless.vcd"), "ssd1306-128x64");
    assert_shows("choose a channel");
    click_text("Work them out");
    desk_settle();
    assert_shows("nameless.vcd · ssd1306-128x64 · i2c");
    char folder[PATH_MAX];
    ck_assert(getcwd(folder, sizeof folder) && chdir(scratch_path("")) == 0);
    click_text("Wiring");
    click_text("Save");
    ck_assert_int_eq(chdir(folder), 0);
    desk_open_with((Options){.subject = scratch_path("nameless.vcd"), .wiring = scratch_path("panelscope-001.json")});
    desk_settle();
    assert_shows("nameless.vcd · ssd1306-128x64 · i2c");
}
