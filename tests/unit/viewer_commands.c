/* The command list in the window. */
#include "tests/unit/viewer_desk.h"

static void open_list(void) {
    desk_open_rig();
    click_text("Commands");
}

TEST(a_long_burst_has_its_true_size_and_address_from_anywhere) {
    rig_start("ssd1351-128x128", "spi4");
    send("15 +05 +7F 75 +09 +7F 5C");
    const Time began = rig.wave.now;
    rig_fill(0x55, 3000);
    open_list();
    ck_assert_uint_gt(viewer_recording(viewer)->count, 20);
    for (Time third = 1; third <= 3; third++) {
        playhead_move(viewer, began + (rig.wave.now - began) * third / 3);
        desk_draw();
        assert_shows("3,000 bytes at row 9, column 5");
    }
}

TEST(rows_have_their_times_and_bytes) {
    rig_start("ssd1306-128x64", "spi4");
    rig_wait(500 * MILLISECOND - rig.wave.now);
    send("21 03 7E");
    open_list();
    ck_assert(find_text("21 03 7E") && find_text("0.5000"));
    press("home");
    press("/");
    type_text("21h 03h");
    click_text("21 03 7E");
    ck_assert_int_eq(viewer->playhead.time, machine_view(rig.machine).traffic->last_write);
}

TEST(writes_that_no_chip_took_are_listed) {
    rig_start("lg12864b", NULL);
    rig.wave.chips = 0;
    send("B8 +11 +22 +33");
    open_list();
    assert_shows("No chip selected: command");
    assert_shows("No chip selected: data, 3 bytes");
    ck_assert(find_text("11 22 33"));

    rig_start("ssd1306-128x64", "spi4");
    rig.wave.chips = 0;
    send("+A5 +3C");
    open_list();
    assert_shows("No chip selected: data, 2 bytes");
    ck_assert(find_text("A5 3C"));

    rig_start("ssd1306-128x64", "i2c");
    wave_i2c(&rig.wave, (const uint8_t[]){0x50 << 1, 0x00}, 2);
    open_list();
    assert_shows("a transfer to address 50h");
}

TEST(status_polls_are_folded_unless_they_go_on_and_on) {
    rig_open("lg12864b", NULL);
    rig_reset();
    send("3F ?80 ?80 ?00 B8 ?00 +01 ?00 +02 ?00 +03 40");
    for (int i = 0; i < 150; i++) {
        send("?80");
    }
    open_list();
    assert_shows("5 rows");
    assert_shows("+ 3 polls");
    assert_shows("3 bytes at page 0, column 0");
    assert_shows("Status Read, 150 times");
}

TEST(operands_join_the_command_that_follows_them) {
    rig_start("nhd-12864wg", NULL);
    send("?03 +00 ?03 +10 ?03 42");
    send("?03 +00 ?03 +03 ?03 40 ?03 +14 ?03 +00 ?03 41 ?03 +17 ?03 +03 ?03 24 ?03 +21 ?03 C0");
    open_list();
    ck_assert(find_text("17 03 24"));
    ck_assert_str_eq(viewer_recording(viewer)->rows.items[viewer_recording(viewer)->rows.count - 1].place,
                     "text row 1, column 3 (0317h)");
}

TEST(a_search_narrows_the_list_and_steps_through_it) {
    Time pages[3];
    rig_open("lg12864b", NULL);
    for (uint32_t page = 0; page < COUNT_OF(pages); page++) {
        send("%02X", 0xB8 + page);
        pages[page] = machine_view(rig.machine).traffic->last_write;
        rig.wave.pace.active = page == 1 ? 300 * NANOSECOND : 600 * NANOSECOND;
        send("40");
        rig.wave.pace.active = 600 * NANOSECOND;
    }
    desk_open_rig();
    press("/");
    type_text("set page");
    assert_shows("3 matches");
    press("enter");
    ck_assert_int_eq(viewer->playhead.time, pages[0]);
    press("down down");
    ck_assert_int_eq(viewer->playhead.time, pages[2]);
    press("up");
    ck_assert_int_eq(viewer->playhead.time, pages[1]);
    press("escape /");
    assert_shows("6 rows");
    type_text("tWH");
    assert_shows("1 match ");
    type_text("q");
    ck_assert(!viewer->quit && find_text("0 matches"));
}

TEST(the_scrollbar_reaches_both_ends_and_leaves_the_playhead) {
    rig_open("lg12864b", NULL);
    send("3F");
    for (int i = 0; i < 300; i++) {
        send("40");
    }
    send("C7");
    open_list();
    const Rect list = viewer->scrolls[TAB_COMMANDS].window;
    const Time time = viewer->playhead.time;
    ck_assert(find_text("C7") && rect_holds(list, find_text("C7")->rect.x, find_text("C7")->rect.y));
    drag(BUTTON_MAIN, rect_right(list) - 4, rect_bottom(list) - 4, rect_right(list) - 4, 0);
    ck_assert_int_eq(viewer->scrolls[TAB_COMMANDS].offset, 0);
    assert_shows("Display ON/OFF: on");
    point(list.x + 50, list.y + 50);
    viewer_wheel(viewer, -2, false);
    ck_assert_int_gt(viewer->scrolls[TAB_COMMANDS].offset, 0);
    ck_assert_int_eq(viewer->playhead.time, time);
}

TEST(addresses_are_those_that_the_host_sent_however_ram_is_mirrored) {
    rig_start("lm12896dfw", NULL);
    send("A1 B3 10 05 +FF +FF");
    open_list();
    assert_shows("2 bytes at page 3, column 5");
    for (uint32_t madctl = 0; madctl < 0x100; madctl += 0x20) {
        rig_start("st7735-128x160", "spi4");
        send("36 +%02X 3A +05 2A +00 +05 +00 +7F 2B +00 +09 +00 +7F 2C +FF +FF", madctl);
        desk_open_rig();
        const Rows *rows = &viewer_recording(viewer)->rows;
        ck_assert_str_eq(rows->items[rows->count - 1].place, "row 9, column 5");
    }
}
