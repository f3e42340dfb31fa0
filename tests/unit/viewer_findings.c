/* The findings and the timing table in the window. */
#include "tests/unit/viewer_desk.h"

static Time latched[6];

/* The text that passes by while the side pane is paged through. */
static const char *paged_text(void) {
    static char text[4 * TEXT_ROOM];
    const Scroll *scroll = &viewer->scrolls[viewer->side.tab];
    COPY(text, window_text());
    while (scroll->offset + scroll->window.height < scroll->content) {
        press("pgdn");
        APPEND(text, "%s", window_text());
    }
    return text;
}

static void assert_paged_by(const char *text, const char *part) {
    ck_assert_msg(strcasestr(text, part), "'%s' never came into sight", part);
}

/* A paragraph may be cut by the edge of a page, so its last words stand for it. */
static const char *last_words(const char *text) {
    static char words[20];
    snprintf(words, sizeof words, "%.15s", text + strlen(text) - MIN(strlen(text), 16));
    return words;
}

TEST(a_small_window_opens_with_the_whole_cause) {
    desk_open("traces/faulty/ssd1306-128x64-no-charge-pump.sr", "ssd1306-128x64");
    desk_resize(800, 600);
    assert_shows("FAIL");
    assert_shows("no-drive-voltage");
    assert_shows(viewer->report->cause.sentence);
    assert_shows("8Dh 14h");
}

TEST(every_finding_shows_its_rule_and_its_fix) {
    rig_start("ssd1351-128x128", "spi4");
    send("01 15 +7F +00 B1 +00 +00 CA A2 +00 AE");
    rig.wave.pace.active = rig.wave.pace.idle = 10 * NANOSECOND;
    send("5C +FF +FF");
    desk_open_rig();
    desk_resize(800, 600);
    const Report *report = viewer->report;
    ck_assert_uint_gt(report->finding_count + report->failed, 4);
    viewer->side.unfolded = true;
    desk_draw();
    const char *text = paged_text();
    for (uint32_t i = 0; i < report->finding_count; i++) {
        const FindingType type = report_finding_type(report, report->order[i]);
        assert_paged_by(text, type.code);
        assert_paged_by(text, last_words(type.rule));
        assert_paged_by(text, last_words(type.advice));
    }
}

TEST(consequences_are_folded_under_the_cause) {
    desk_open("traces/faulty/ssd1351-128x128-parameters-as-commands.sr", "ssd1351-128x128");
    const FindingType follower = report_finding_type(viewer->report, FINDING_UNKNOWN_COMMAND);
    ck_assert(viewer->report->cause.follows[FINDING_UNKNOWN_COMMAND]);
    assert_lacks(follower.rule);
    click_text("Following from it");
    assert_paged_by(paged_text(), last_words(follower.rule));
}

TEST(clicking_a_broken_limit_zooms_to_it) {
    desk_open_small_capture(latched);
    click_text("Timing");
    assert_shows("tWH ≥ 450 ns 300 ns -150 ns FAIL");
    assert_shows("1 of 7 failed");
    click_text("tWH");
    ck_assert_int_eq(viewer->playhead.time, latched[5]);
    assert_shows("tWH is 300 ns, needs 450 ns");
    const int32_t left = waves_x(latched[5] - 300 * NANOSECOND);
    ck_assert(left > viewer->waves.plot.x && waves_x(latched[5]) < rect_right(viewer->waves.plot));
    ck_assert_int_gt(waves_x(latched[5]) - left, 50);
    press("home f N n n n");
    while (viewer->playhead.time > latched[5]) {
        press("N");
    }
    ck_assert_int_eq(viewer->playhead.time, latched[5]);
    assert_shows("tWH is 300 ns, needs 450 ns");
}

TEST(clicking_a_finding_marks_the_pin_that_it_names) {
    desk_open("traces/faulty/lg12864b-dead-select.sr", "lg12864b");
    click_text(viewer->report->cause.name);
    ck_assert_uint_eq(find_text("CS2")->paint, PAINT_BAD);
    ck_assert_uint_eq(find_text("CS1")->paint, PAINT_TEXT);
}

TEST(cannot_tell_names_its_limit) {
    rig_start("ssd1306-128x64", "spi4");
    rig.wave.pace.select_hold = bus_limit(rig.wave.bus, INTERVAL_SELECT_HOLD, DIRECTION_WRITE);
    send("AF");
    rig_fill(0, 1024);
    save_vcd(&rig.wave, scratch_path("close.vcd"), 1e9);
    desk_open_with((Options){.subject = scratch_path("close.vcd"), .module = "ssd1306-128x64", .replay.bus = "spi4"});
    desk_settle();
    assert_shows("CANNOT TELL tCSH");
    assert_paged_by(paged_text(), "tCSH cannot tell");
}

TEST(the_panes_keep_within_any_window) {
    const Metrics sizes[] = {{.width = 480, .height = 320, .letter = 8, .line = 16, .density = 1},
                             {.width = 800, .height = 600, .letter = 8, .line = 16, .density = 1},
                             {.width = 1920, .height = 1080, .letter = 8, .line = 16, .density = 1},
                             {.width = 1600, .height = 1200, .letter = 16, .line = 31, .density = 2}};
    desk_open_small_capture(latched);
    press("v");
    for (const Metrics *size = sizes; size < sizes + COUNT_OF(sizes); size++) {
        viewer_draw(viewer, size);
        const Rect picture = viewer->panel.picture;
        const Rect seen = rect_overlap(picture, viewer->panel.pane);
        ck_assert(seen.width == picture.width && seen.height == picture.height);
        ck_assert(!rect_holds(viewer->panel.pane, find_text("Findings")->rect.x, viewer->panel.pane.y));
        assert_shows("FAIL");
        assert_shows("Play");
        ck_assert_int_eq(find_text("Search words") != NULL, size->width == 1920);
    }
}

TEST(the_key_list_has_every_key) {
    desk_open_small_capture(latched);
    desk_resize(800, 600);
    press("?");
    for (size_t i = 0; i < binding_count; i++) {
        assert_shows(bindings[i].help);
    }
    click(400, 300);
    assert_lacks("play or pause");
}

TEST(a_finding_on_the_last_picture_leads_to_the_command_that_it_names) {
    rig_start("ssd1306-128x32", "spi4");
    send("DA 12");
    const Time set = machine_view(rig.machine).traffic->last_write;
    send("20 00 21 00 7F 22 00 03");
    rig_fill(0x55, 512);
    desk_open_rig();
    click_text("com-layout");
    ck_assert_int_eq(viewer->waves.evidence.to, set);
    ck_assert_int_eq(viewer->playhead.time, viewer->playhead.capture_end);
    ck_assert_int_gt(waves_x(set) - waves_x(viewer->waves.evidence.from), 100);
}
