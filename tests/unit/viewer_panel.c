/* The panel and its RAM in the window. */
#include "tests/unit/viewer_desk.h"

static Time latched[6];

static uint32_t colour_at(int32_t x, int32_t y) {
    const Rect dot = dot_place(x, y);
    return picture_pixel(dot.x, dot.y);
}

static void point_at_dot(int32_t x, int32_t y) {
    point(dot_place(x, y).x, dot_place(x, y).y);
}

static void click_dot(int32_t x, int32_t y) {
    click(dot_place(x, y).x, dot_place(x, y).y);
}

static uint32_t green(uint32_t colour) {
    return colour >> 8 & UINT8_MAX;
}

TEST(clicking_a_dot_lands_on_its_write_with_the_dot_in_sight) {
    desk_open_small_capture(latched);
    click_dot(3, 11);
    ck_assert_int_eq(viewer->playhead.time, latched[4]);
    assert_shows("x 3, y 11 chip 1, page 1, column 3 = 18h");
    ck_assert(viewer->panel.view == VIEW_LOOK && green(colour_at(3, 11)) + 60 < green(colour_at(3, 9)));
    press("left");
    click_dot(3, 11);
    ck_assert_int_eq(viewer->playhead.time, latched[3]);
    click_text("RAM");
    click_dot(0, 0);
    assert_shows("Nothing up to here writes chip 1, page 0, column 0");
}

TEST(a_dot_written_while_the_display_was_off_is_shown_in_ram) {
    rig_open("lg12864b", NULL);
    rig_reset();
    send("B9 43 +18");
    const Time written = machine_view(rig.machine).traffic->last_write;
    send("3F");
    desk_open_rig();
    click_dot(3, 11);
    ck_assert(viewer->playhead.time == written && viewer->panel.view == VIEW_RAM);
    ck_assert_uint_gt(green(colour_at(3, 11)) / 2, green(colour_at(3, 9)));
    press("backspace");
    ck_assert(viewer->playhead.time == viewer->playhead.end && viewer->panel.view == VIEW_LOOK);
}

TEST(zooming_keeps_the_dot_under_the_pointer) {
    desk_open_small_capture(latched);
    point_at_dot(40, 20);
    const int32_t scale = viewer->panel.scale;
    viewer_wheel(viewer, 1, false);
    desk_draw();
    ck_assert_int_gt(viewer->panel.scale, scale);
    ck_assert_int_le(abs(dot_place(40, 20).x - viewer->pointer.x) + abs(dot_place(40, 20).y - viewer->pointer.y),
                     scale);
}

TEST(a_turned_panel_still_knows_its_dots) {
    desk_open_small_capture(latched);
    desk_open_with((Options){.subject = scratch_path("rig.vcd"),
                             .module = "lg12864b",
                             .settings = {{.name = "rotate", .value = "90"}},
                             .setting_count = 1});
    desk_settle();
    ck_assert(dot_place(3, 11).x > dot_place(3, 60).x && dot_place(3, 11).y < dot_place(100, 11).y);
    ck_assert_uint_lt(green(colour_at(3, 11)) + 60, green(colour_at(3, 9)));
    press("v");
    ck_assert(colour_at(3, 11) == 0xFFFFFF && colour_at(3, 9) == 0);
    click_dot(3, 11);
    ck_assert_int_eq(viewer->playhead.time, latched[4]);
}

/* The only thing that is laid over the glass in a see-through accent colour. Empty if there is none. */
static Rect scan_mark(void) {
    for (const Item *item = viewer->scene.items; item < viewer->scene.items + viewer->scene.count; item++) {
        const bool is_faded_accent = item->paint != PAINT_ACCENT && paint_faded(item->paint, UINT8_MAX) == PAINT_ACCENT;
        if (item->kind == ITEM_FILL && is_faded_accent && rect_holds(viewer->panel.pane, item->rect.x, item->rect.y)) {
            return item->rect;
        }
    }
    return (Rect){0};
}

/* The SH1106's commons are the 64 rows of its glass, and the SH1107's the 128 columns. */
TEST(the_scanned_line_is_marked_at_low_speed_and_crosses_the_glass_once_a_frame) {
    const struct {
        const char *module;
        bool runs_down;
        int32_t lines;
    } cases[] = {{"sh1106-128x64", false, 64}, {"sh1107-128x128", true, 128}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_start(cases[i].module, "spi4");
        rig_wait(100 * MILLISECOND);
        const Time half_frame = (Time)(SECOND / frame_rate() / 2);
        desk_open_rig();
        press("[ [");
        ck_assert(rect_is_empty(scan_mark()));
        press("[");
        const Rect before = scan_mark();
        viewer->playhead.time -= half_frame;
        desk_draw();
        const Rect after = scan_mark();
        const int32_t pitch = viewer->panel.scale;
        ck_assert_int_eq(cases[i].runs_down ? before.height : before.width, (intmax_t)128 * pitch);
        ck_assert_int_eq(cases[i].runs_down ? before.width : before.height, pitch);
        const int32_t moved = abs(cases[i].runs_down ? after.x - before.x : after.y - before.y);
        ck_assert_int_le(abs(moved - cases[i].lines / 2 * pitch), pitch);
    }
}

TEST(t6963c_ram_follows_its_area_registers_and_shows_text_as_text) {
    rig_start("nhd-12864wg", NULL);
    send("+00 +03 40 +14 +00 41 +00 +08 42 +18 +00 43 9C");
    send("+15 +03 24 +28 C0 +49 C0"); /* "Hi" in row 1 */
    send("+32 +08 24 +80 C0");        /* the first dot of row 2, column 2 */
    desk_open_rig();
    click_text("RAM");
    ck_assert(viewer->panel.map.width == 24 * 8 && viewer->panel.map.height == 64);
    ck_assert(colour_at(16, 2) == 0xFFFFFF && colour_at(17, 2) == 0);
    point_at_dot(16, 2);
    assert_shows("graphic row 2, column 2 (0832h) = 80h");
    click_text("text");
    ck_assert_uint_eq(viewer->panel.map.width, 20);
    ck_assert_int_lt(abs(find_text("H")->rect.x + 4 - dot_place(1, 2).x), 2);
    ck_assert_int_lt(abs(find_text("i")->rect.x + 4 - dot_place(2, 2).x), 2);
    point_at_dot(2, 2);
    assert_shows("text row 1, column 2 (0316h) = 49h");
}

TEST(ssd1351_ram_has_the_colours_of_the_glass) {
    for (uint32_t swapped = 0; swapped < 2; swapped++) {
        rig_start("ssd1351-128x128", "spi4");
        send("A0 +%02X 15 +02 +7F 75 +01 +7F 5C +F8 +00", swapped ? 0x70 : 0x74);
        desk_open_rig();
        click_text("RAM");
        ck_assert_uint_eq(colour_at(2, 1), swapped ? 0x0000FF : 0xFF0000);
        point_at_dot(2, 1);
        assert_shows("row 1, column 2 =");
    }
}

static bool is_gray(uint32_t colour) {
    return colour == green(colour) * 0x010101;
}

TEST(an_nt7506_gray_differs_from_what_is_off_the_glass) {
    rig_start("lm12896dfw", NULL);
    for (uint32_t page = 0; page < 16; page++) {
        send("A0 %02X 14 00 +00 +FF +FF +FF", 0xB0 + page);
    }
    desk_open_rig();
    click_text("RAM");
    uint32_t gray_rows = 0;
    for (int32_t y = 0; y < 128; y++) {
        gray_rows += colour_at(64, y) == 0x555555;
        ck_assert_int_eq(is_gray(colour_at(64, y)), colour_at(64, y) == 0x555555);
        ck_assert_int_eq(is_gray(colour_at(64, y)), colour_at(65, y) == 0xFFFFFF);
    }
    ck_assert_uint_eq(gray_rows, 96);
}

TEST(the_frames_of_a_gray_level_can_be_stepped_through) {
    rig_start("lm12896dfw", NULL);
    send("90 8A 09 8B 00"); /* 4 frames of 9 steps; light gray is full in one of them, and off in the others */
    for (uint32_t page = 0; page < 16; page++) {
        send("%02X 10 00", 0xB0 + page);
        for (uint32_t column = 0; column < 128; column++) {
            send("+00 +FF");
        }
    }
    desk_open_rig();
    click_text("Frame");
    press(", , , , ,");
    uint32_t full = 0;
    uint32_t off = 0;
    for (int frame = 0; frame < 4; frame++) {
        press(".");
        full += colour_at(64, 40) == 0xFFFFFF;
        off += colour_at(64, 40) == 0;
    }
    ck_assert(full == 1 && off == 3);
    assert_shows("of 4");
}

TEST(the_worst_case_loses_the_write_with_the_short_strobe) {
    desk_open_small_capture(latched);
    press("v");
    ck_assert_uint_eq(colour_at(4, 8), 0xFFFFFF);
    click_text("Worst case");
    desk_settle();
    ck_assert(colour_at(4, 8) == 0 && colour_at(3, 11) == 0xFFFFFF);
    press("w");
    ck_assert(!viewer->files.arriving && colour_at(4, 8) == 0xFFFFFF);
    press("w");
    ck_assert_uint_eq(colour_at(4, 8), 0);
}

TEST(a_dot_finds_its_write_far_back_and_within_a_clear) {
    rig_start("ssd1351-128x128", "spi4");
    send("15 +07 +07 75 +09 +09 5C +FF +FF");
    const Time written = machine_view(rig.machine).traffic->last_write;
    send("15 +08 +7F 75 +00 +7F 5C");
    rig_fill(0x55, 2000);
    desk_open_rig();
    click_text("RAM");
    click_dot(7, 9);
    ck_assert_int_eq(viewer->playhead.time, written);

    rig_start("hd44780-16x2", "6800");
    rig.wave.pace.gap = 600 * MILLISECOND;
    send("C3 +41 01");
    const Time cleared = machine_view(rig.machine).traffic->last_write;
    send("80 +42");
    desk_open_rig();
    click_dot(3 * 5 + 1, 9);
    ck_assert_int_eq(viewer->playhead.time, cleared);
}

TEST(ram_is_laid_out_as_the_host_addresses_it) {
    for (uint32_t madctl = 0x20; madctl < 0x100; madctl += 0x60) {
        rig_start("st7735-128x160", "spi4");
        send("36 +%02X 3A +05 2A +00 +05 +00 +7F 2B +00 +09 +00 +7F 2C +07 +E0", madctl);
        desk_open_rig();
        click_text("RAM");
        ck_assert_uint_eq(colour_at(5, 9), 0x00FF00);
    }
}

TEST(t6963c_ram_under_the_other_layer_is_on_show_and_that_beyond_the_glass_is_not) {
    rig_start("nhd-12864wg", NULL);
    send("+00 +03 40 +14 +00 41 +00 +08 42 +18 +00 43 9C");
    send("+00 +03 24 +28 C0 +00 C0 +10 +03 24 +00 C0"); /* "H", a blank, and a blank in column 16 */
    send("+00 +08 24 +FF C0 +10 +08 24 +FF C0");        /* under the "H", and in column 16 */
    desk_open_rig();
    click_text("RAM");
    ck_assert(colour_at(0, 0) == 0xFFFFFF && !is_gray(colour_at(128, 0)));
    click_text("text");
    ck_assert(is_gray(colour_at(1, 0)) && !is_gray(colour_at(16, 0)));
}

TEST(st7920_ram_under_the_other_layer_is_on_show_wherever_it_is_scrolled) {
    for (uint32_t scroll = 0; scroll <= 16; scroll += 16) {
        rig_start("st7920-128x64", "6800");
        rig.wave.pace.gap = 2 * MILLISECOND;
        send("30 0C 01 40 +FF +FF 80 +00 +00"); /* a glyph whose first row is full, at the top left */
        send("34 36 80 80 +FF +FF A0 80 +FF +FF 03 %02X", 0x40 + scroll); /* rows 0 and 32 */
        desk_open_rig();
        click_text("RAM");
        ck_assert_int_eq(colour_at(0, 0) == 0xFFFFFF, scroll == 0);
        ck_assert_int_eq(colour_at(0, 32) == 0xFFFFFF, scroll == 16);
        click_text("DDRAM");
        ck_assert_int_eq(is_gray(colour_at(4, 0)), scroll == 0);
        click_text("CGRAM");
        ck_assert_uint_eq(colour_at(0, 0), 0xFFFFFF);
    }
}
