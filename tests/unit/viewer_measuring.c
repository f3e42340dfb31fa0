/* The waveforms in the window. */
#include "tests/unit/viewer_desk.h"

static Time latched[6];

static int32_t lane_y(const char *name) {
    return find_text(name)->rect.y + 8;
}

static void show_span(Time from, Time span) {
    zoom_show(&viewer->waves.zoom, &viewer->playhead, from, span);
    desk_draw();
}

/* Whether a fill of this paint covers the pixel. */
static bool is_painted(int32_t x, int32_t y, Paint paint) {
    for (const Item *item = viewer->scene.items; item < viewer->scene.items + viewer->scene.count; item++) {
        if (item->kind == ITEM_FILL && item->paint == paint && rect_holds(item->rect, x, y)) {
            return true;
        }
    }
    return false;
}

TEST(the_axis_is_labelled_where_the_time_is) {
    desk_open_small_capture(latched);
    show_span(20 * MICROSECOND, 2 * MICROSECOND);
    ck_assert_int_le(abs(find_text("21.0 us")->rect.x - waves_x(21 * MICROSECOND)), 5);
    show_span(20 * MICROSECOND, 50 * NANOSECOND);
    ck_assert_int_le(abs(find_text("20.025 us")->rect.x - waves_x(20025 * NANOSECOND)), 5);
}

TEST(a_label_that_the_edge_would_cut_is_left_out) {
    desk_open_small_capture(latched);
    show_span(19020 * NANOSECOND, 2 * MICROSECOND);
    ck_assert_int_lt(waves_x(21 * MICROSECOND), viewer->scene.metrics.width);
    assert_shows("20.8 us");
    assert_lacks("21.0");
}

TEST(hovering_gives_width_and_period) {
    desk_open_small_capture(latched);
    show_span(latched[1] - 2 * MICROSECOND, 4 * MICROSECOND);
    point(waves_x(latched[1] - 300 * NANOSECOND), lane_y("E"));
    char expected[100] = "";
    APPEND(expected, "E is high for 600 ns period %s", duration_label(latched[2] - latched[1]).text);
    assert_shows(expected);
    point(waves_x(latched[1] - 300 * NANOSECOND), lane_y("DB0-7"));
    assert_shows("DB0-7 holds B9h");
}

TEST(markers_snap_to_edges_and_can_be_dragged) {
    desk_open_small_capture(latched);
    show_span(latched[1] - 2 * MICROSECOND, 4 * MICROSECOND);
    const Time rose = latched[1] - 600 * NANOSECOND;
    const int32_t y = lane_y("E");
    drag(BUTTON_OTHER, waves_x(rose) + 5, y, waves_x(latched[1]) - 4, y);
    ck_assert(viewer->waves.markers[0] == rose && viewer->waves.markers[1] == latched[1]);
    assert_shows("600 ns  (1.667 MHz)");
    drag(BUTTON_MAIN, waves_x(latched[1]), y, waves_x(rose + 300 * NANOSECOND), y);
    ck_assert_int_lt(llabs(viewer->waves.markers[1] - rose - 300 * NANOSECOND), 5 * NANOSECOND);
    press("escape");
    assert_lacks("MHz)");
    point(0, 0);
    press("home right 1 right 2");
    ck_assert(viewer->waves.markers[0] == latched[0] && viewer->waves.markers[1] == latched[1]);
}

TEST(the_wheel_zooms_about_the_pointer_and_a_drag_pans) {
    desk_open_small_capture(latched);
    const int32_t x = waves_x(latched[2]);
    const int32_t y = lane_y("E");
    point(x, y);
    viewer_wheel(viewer, 2, false);
    ck_assert(viewer->waves.zoom.span && abs(waves_x(latched[2]) - x) <= 3);
    const int32_t zoomed_x = waves_x(latched[2]);
    drag(BUTTON_MAIN, x, y, x + 100, y);
    ck_assert_int_le(abs(waves_x(latched[2]) - zoomed_x - 100), 1);
    click(waves_x(latched[2]) + 1, y);
    ck_assert_int_eq(viewer->playhead.time, latched[2]);
}

TEST(activity_stays_visible_at_every_zoom) {
    rig_start("ssd1306-128x64", "spi4");
    rig_wait(10 * MILLISECOND);
    const Time began = rig.wave.now;
    rig_fill(0, 3000);
    const Time ended = rig.wave.now;
    rig_wait(2 * SECOND);
    send("AF");
    desk_open_rig();
    const Paint block = paint_tint(PAINT_WAVE, 50);
    for (Time span = (ended - began) / 8; span < SECOND; span *= 3) {
        show_span(ended - span / 2, span);
        const int32_t within = waves_x(ended - MIN(ended - began, span) / 4);
        ck_assert(is_painted(within, lane_y("SCLK"), block) || is_painted(within, lane_y("SCLK"), PAINT_WAVE));
        ck_assert(!is_painted(within, lane_y("SDIN"), block));
        ck_assert(!is_painted(waves_x(ended) + 4, lane_y("SCLK"), block));
    }
    press("f");
    ck_assert(is_painted(waves_x(machine_view(rig.machine).traffic->last_write), lane_y("SCLK"), PAINT_WAVE));
}

TEST(the_data_bus_opens_into_its_lines) {
    desk_open_small_capture(latched);
    assert_lacks("DB5");
    click_text("DB0-7");
    point(waves_x(latched[1]), lane_y("DB6"));
    assert_shows("DB6 is low");
}

TEST(a_gap_is_shaded_and_no_pulse_is_measured_across_it) {
    const char *path = scratch_file("gap.vcd", "$timescale 1us $end $var wire 1 a SCL $end $var wire 1 b SDA $end\n"
                                               "$enddefinitions $end #0 1a 1b #10 0b #20 0a\n"
                                               "#30 $dumpoff xa xb $end #70 $dumpon 0a 0b $end #80 1a #90 1b #100\n");
    desk_open(path, "ssd1306-128x64");
    const Rect label = find_text("not recorded")->rect;
    ck_assert_int_le(abs(label.x + label.width / 2 - waves_x(50 * MICROSECOND)), 2);
    point(waves_x(25 * MICROSECOND), lane_y("SCL"));
    ck_assert_str_eq(viewer->tip, "SCL is low");
}
