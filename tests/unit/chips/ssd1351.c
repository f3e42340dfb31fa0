#include "tests/unit/core/bench.h"

/* Upright on the 128 x 128 glass, 65k colours, red first. */
static void start(const char *bus) {
    rig_start("ssd1351-128x128", bus);
}

TEST(every_bus_writes_pixels) {
    const char *const buses[] = {"6800", "8080", "spi4", "spi3"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        start(buses[i]);
        send("5C +F8 +00 +07 +E0 +00 +1F");
        ck_assert_uint_eq(dot_colour(0, 0), 0xFF0000);
        ck_assert_uint_eq(dot_colour(1, 0), 0x00FF00);
        ck_assert_uint_eq(dot_colour(2, 0), 0x0000FF);
        assert_quiet();
    }
}

TEST(newhavens_settings_put_row_0_at_the_bottom_and_blue_first) {
    rig_start("nhd-1.27-12896ugc3", "8080");
    send("5C +FF +00 +15");
    ck_assert_uint_eq(dot_colour(0, 95), 0x5500FF);
}

TEST(the_pointer_wraps_within_the_window) {
    start("spi4");
    send("15 +04 +05 75 +08 +09 5C +FF +FF +00 +00 +F8 +00 +00 +00 +00 +1F");
    ck_assert_uint_eq(dot_colour(4, 9), 0xFF0000);
    ck_assert_uint_eq(dot_colour(4, 8), 0x0000FF);
    send("A0 +77 15 +00 +7F 75 +00 +7F 5C +00 +00 +FF +FF"); /* vertical and mirrored */
    ck_assert_uint_eq(dot_colour(127, 1), 0xFFFFFF);
}

/* The datasheet's figures 10-5 and 10-6, on a glass with COM127 on top. */
TEST(start_line_offset_and_mux_place_the_rows) {
    start("spi4");
    send("A0 +64 75 +1C +7F 5C +FF +FF A1 +1C");
    ck_assert_uint_eq(dot(0, 127), 255);
    send("A1 +00 CA +5F A2 +20");
    ck_assert_uint_eq(dot(0, 127 - 124), 255);
    send("A5");
    ck_assert_uint_eq(dot(0, 127 - 63), 255);
    ck_assert_uint_eq(dot(0, 127 - 64), 0);
    ck_assert_uint_eq(dot(0, 127 - 96), 255);
}

TEST(without_the_com_split_the_rows_interleave) {
    start("spi4");
    send("A0 +44 75 +01 +7F 5C +FF +FF");
    ck_assert_uint_eq(dot(0, 127 - 2), 255);
}

TEST(display_modes_and_sleep) {
    start("spi4");
    send("5C +F8 +00 A7");
    ck_assert_uint_eq(dot_colour(0, 0), 0x00FFFF);
    send("A4");
    ck_assert_uint_eq(dot_colour(0, 0), 0);
    send("A6 AE");
    ck_assert_uint_eq(dot_colour(0, 0), 0);
}

TEST(both_locks_discard_commands) {
    rig_open("ssd1351-128x128", "spi4");
    assert_raises("A2 +00", FINDING_LOCKED_COMMAND);
    check_register("A2", "Offset", "96");
    assert_sets("FD +B1 A2 +05", "Offset", "5");
    assert_raises("FD +16 A1 +09", FINDING_LOCKED_COMMAND);
    assert_sets("FD +12", "Start line", "0");
    assert_raises("FD +B0 C1 +01 +02 +03", FINDING_LOCKED_COMMAND);
    assert_raises("FD +77", FINDING_INVALID_PARAMETER);
    ck_assert_uint_eq(finding_count(FINDING_STRAY_DATA), 0);
}

TEST(analogue_registers_take_and_check_their_values) {
    start("spi4");
    assert_sets("AB +00", "Function", "00h");
    assert_sets("B1 +32", "Phases", "32h");
    assert_sets("B2 +A4 +00 +00", "Enhancement", "A4h");
    assert_sets("B3 +F1", "Clock", "F1h");
    assert_sets("B5 +0F", "GPIO", "0Fh");
    assert_sets("B6 +01", "2nd pre-charge", "1");
    assert_sets("BB +07", "Pre-charge", "07h");
    assert_sets("BE +07 B4 +A0 +B5 +55 AD B0 D1 E3", "VCOMH", "7");
    assert_quiet();
    const char *const invalid[] = {
        "B1 +31", "B1 +22", "B3 +0B", "B4 +A1 +B5 +55", "B6 +00", "CA +0E", "96 +01 +10 +71 +00 +01"};
    for (size_t i = 0; i < COUNT_OF(invalid); i++) {
        assert_raises(invalid[i], FINDING_INVALID_PARAMETER);
    }
}

TEST(the_frame_rate_is_74_4_hz_after_reset) {
    rig_open("ssd1351-128x128", "spi4");
    ck_assert_double_eq_tol(frame_rate(), 74.4, 0.05);
    send("FD +B1 B3 +D0 CA +3F");
    ck_assert_double_eq_tol(frame_rate(), 4 * 74.4, 0.2);
}

static double settled_light(const char *script, uint32_t x, uint32_t colour) {
    send("%s", script);
    rig_wait(50 * MILLISECOND);
    return glass_value(x, 0, colour);
}

TEST(light_follows_pulse_width_current_and_mux) {
    start("spi4");
    const double white = settled_light("5C +FF +FF +04 +00", 0, 1);
    ck_assert_double_eq_tol(glass_value(1, 0, 1) / white, 62.0 / 124, 1e-3); /* GS32 */
    ck_assert_double_eq_tol(settled_light("C7 +03", 0, 1) / white, 4.0 / 16, 1e-3);
    settled_light("C1 +8A +51 +45", 0, 0); /* halves colour C */
    ck_assert_double_eq_tol(glass_value(0, 0, 0) * glass_value(0, 0, 2) / (white * white), 0.25 * 0.125, 1e-4);
    ck_assert_double_eq_tol(settled_light("CA +3F A2 +40", 0, 1) / white, 0.5, 1e-3);
    send("C7 +0F CA +7F A2 +00 B8");
    for (uint32_t level = 1; level <= 63; level++) {
        send("+%02X", level == 63 ? 124 : level);
    }
    ck_assert_double_eq_tol(settled_light("E3", 1, 1) / white, 32.0 / 124, 1e-3);
    ck_assert_double_eq_tol(settled_light("B9", 1, 1) / white, 62.0 / 124, 1e-3);
    assert_quiet();
}

TEST(ram_reads_back_after_one_dummy_read) {
    start("8080");
    send("5C +12 +34 A0 +B4 5C +01 +02 +03 15 +01 +7F 5D");
    read_data();
    ck_assert_uint_eq(read_data(), 1);
    ck_assert_uint_eq(read_data(), 2);
    ck_assert_uint_eq(read_data(), 3);
    send("A0 +74 15 +00 +7F 5D");
    read_data();
    ck_assert_uint_eq(read_data(), 0x12);
    ck_assert_uint_eq(read_data(), 0x34);
}

TEST(scrolling_runs_on_a_silent_bus_and_moves_the_ram) {
    start("spi4");
    send("5C +FF +FF 75 +02 +7F 15 +00 +7F 5C +FF +FF 96 +01 +00 +02 +00 +01 9F");
    rig_wait(40 * machine_drive(rig.machine, 0).frame_period);
    ck_assert_uint_eq(dot(10, 0), 255); /* a column every four frames */
    ck_assert_uint_eq(dot(0, 2), 255);
    send("9E");
    rig_wait(SECOND);
    ck_assert_uint_eq(dot(10, 0), 255);
}

/* Table 9-1 */
TEST(reset_gives_each_register_its_value) {
    const char *const values[][2] = {{"Display", "off"},       {"Display mode", "normal"},
                                     {"Column", "0"},          {"Row", "0"},
                                     {"Column start", "0"},    {"Column end", "127"},
                                     {"Row start", "0"},       {"Row end", "127"},
                                     {"Re-map", "60h"},        {"Start line", "0"},
                                     {"Offset", "96"},         {"MUX ratio", "128"},
                                     {"Master current", "15"}, {"Clock", "D1h"},
                                     {"Lock", "open"},         {"A2h-C1h", "locked"},
                                     {"Scroll", "off"},        {"Phases", "82h"},
                                     {"Function", "01h"},      {"Pre-charge", "17h"},
                                     {"2nd pre-charge", "8"},  {"VCOMH", "5"},
                                     {"GPIO", "0Ah"},          {"Enhancement", "00h"}};
    start("spi4");
    send("5C +FF +FF 15 +01 +02 75 +03 +04 A1 +05 CA +20 C7 +01 B3 +00 B1 +FF AB +00 A7 9F FD +16");
    rig_reset();
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        check_register("reset", values[i][0], values[i][1]);
    }
    ck_assert_uint_eq(ram_byte(0, 1), 63);
}

TEST(each_lockable_command_waits_for_fd_b1) {
    const char *const commands[][4] = {{"A2 +85", "Offset", "96", "5"},
                                       {"B1 +FF", "Phases", "82h", "FFh"},
                                       {"B3 +0A", "Clock", "D1h", "0Ah"},
                                       {"BB +FF", "Pre-charge", "17h", "1Fh"},
                                       {"BE +FA", "VCOMH", "5", "2"}};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        rig_open("ssd1351-128x128", "spi4");
        assert_raises(commands[i][0], FINDING_LOCKED_COMMAND);
        check_register(commands[i][0], commands[i][1], commands[i][2]);
        send("FD +B1 %s", commands[i][0]);
        check_register(commands[i][0], commands[i][1], commands[i][3]);
    }
    assert_says(FINDING_LOCKED_COMMAND, "because FDh B1h had not been sent");
    Tones tones;
    send("FD +B0 C1 +00 +00 +00");
    machine_tones(rig.machine, &tones);
    ck_assert_float_eq_tol(tones.share[0][63], 1, 1e-6);
}

TEST(the_other_commands_need_no_fd_b1_and_all_obey_fd_16) {
    const char *const commands[][3] = {{"15 +81 +FE", "Column end", "126"},
                                       {"75 +82 +FD", "Row start", "2"},
                                       {"A0 +B7", "Re-map", "B7h"},
                                       {"A1 +FF", "Start line", "127"},
                                       {"A5", "Display mode", "all on"},
                                       {"AF", "Display", "on"},
                                       {"AB +00", "Function", "00h"},
                                       {"B2 +A4 +00 +00", "Enhancement", "A4h"},
                                       {"B5 +F5", "GPIO", "05h"},
                                       {"B6 +FF", "2nd pre-charge", "15"},
                                       {"C7 +F8", "Master current", "8"},
                                       {"CA +8F", "MUX ratio", "16"},
                                       {"9F", "Scroll", "on"}};
    rig_open("ssd1351-128x128", "spi4");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        send("FD +16");
        assert_raises(commands[i][0], FINDING_LOCKED_COMMAND);
        ck_assert_str_ne(register_text(commands[i][1]), commands[i][2]);
        send("FD +12 %s", commands[i][0]);
        check_register(commands[i][0], commands[i][1], commands[i][2]);
    }
    assert_says(FINDING_LOCKED_COMMAND, "after FDh 16h");
    send("FD +16 5C +FF +FF +FF");
    ck_assert_uint_eq(seen().decoding->updates.stores, 0);
}

TEST(each_re_map_bit_does_one_thing) {
    const struct {
        uint32_t remap, x, y, colour;
    } rows[] = {{0x74, 4, 5, 0xFF0000},   {0x75, 3, 6, 0xFF0000},  {0x76, 123, 5, 0xFF0000}, {0x70, 4, 5, 0x0000FF},
                {0x64, 4, 122, 0xFF0000}, {0x54, 4, 10, 0xFF0000}, {0x34, 4, 5, 0xFF0000}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start("spi4");
        send("A0 +%02X 15 +03 +7F 75 +05 +7F 5C +00 +00 +F8 +00", rows[i].remap);
        ck_assert_msg(dot_colour(rows[i].x, rows[i].y) == rows[i].colour, "re-map %02Xh", rows[i].remap);
    }
}

TEST(a_reversed_scan_starts_at_the_last_common_in_use) {
    start("spi4");
    send("CA +3F 5C +FF +FF"); /* COM63, which is 64 lines below the top */
    ck_assert_uint_eq(dot(0, 64), 255);
    ck_assert_uint_eq(rig_report()->census.lit, 1);
    ck_assert(!rig.report.drive.shifted);
    send("A2 +04");
    ck_assert_uint_eq(dot(0, 60), 255);
    ck_assert(machine_drive(rig.machine, 0).shifted);
}

/* Tables 8-8 and 8-9. Five bits widen by repeating the top one. */
TEST(every_bit_of_a_pixel_has_its_place) {
    const uint8_t expected[] = {0x2B, 0x2A, 0x14, 0x14, 0x15, 0x2B, 0x3F, 0x2A, 0x15};
    start("8080");
    send("5C +55 +55 +AA +AA A0 +B4 5C +D5 +EA +FF");
    ck_assert_mem_eq(machine_ram(rig.machine, 0).cells, expected, sizeof expected);
    send("15 +02 +7F 5D <00 <D5 <2A <3F A0 +74 15 +00 +7F 5D <00 <55 <55 <AA <AA");
    ck_assert_uint_eq(seen().decoding->reads_compared, 7);
    assert_quiet();
}

TEST(a_command_ends_ram_access_and_drops_half_a_pixel) {
    start("8080");
    assert_raises("5C +FF +FF +FF E3", FINDING_DROPPED_DATA);
    assert_says(FINDING_DROPPED_DATA, "after 1 of a pixel's 2 bytes, at the present");
    assert_raises("+FF", FINDING_STRAY_DATA);
    assert_sets("<00 <00", "Column", "1");
    send("5C +00 +1F");
    ck_assert_uint_eq(dot_colour(1, 0), 0x0000FF);
    assert_raises("5D +FF", FINDING_STRAY_DATA);
}

TEST(a_window_moves_its_pointer_at_once_and_must_run_forwards) {
    start("spi4");
    assert_sets("15 +09", "Column", "9");
    check_register("half a window", "Column end", "127");
    send("+09");
    assert_quiet();
    assert_raises("75 +09 +08", FINDING_UNDEFINED_USE);
    assert_says(FINDING_UNDEFINED_USE, "starts at 9, after its end at 8");
}

TEST(light_comes_200_ms_after_af) {
    rig_open("ssd1351-128x128", "spi4");
    send("A5 AF");
    ck_assert_uint_eq(dot(0, 0), 255);
    rig_wait(199 * MILLISECOND);
    for (uint32_t y = 0; y < 128; y += 8) {
        ck_assert_double_eq(glass_value(0, y, 0), 0);
    }
    rig_wait(15 * MILLISECOND); /* and a frame */
    for (uint32_t y = 0; y < 128; y += 8) {
        ck_assert_double_gt(glass_value(0, y, 0), 0.8);
    }
    ck_assert_double_gt(settled_light("AF", 0, 0), 0.8);
    ck_assert_double_eq(settled_light("AE", 0, 0), 0);
    ck_assert_double_eq(settled_light("AF", 0, 0), 0);
}

/* p30 counts the 200 ms from AFh, whatever the display mode is then. */
TEST(the_display_mode_neither_skips_nor_restarts_the_200_ms) {
    rig_open("ssd1351-128x128", "spi4");
    send("A4 AF");
    rig_wait(100 * MILLISECOND);
    send("A5");
    rig_wait(99 * MILLISECOND);
    ck_assert_double_eq(glass_value(0, 0, 0), 0);
    rig_wait(15 * MILLISECOND); /* and a frame */
    ck_assert_double_gt(glass_value(0, 0, 0), 0.8);
    ck_assert_double_eq(settled_light("A4", 0, 0), 0);
    ck_assert_double_gt(settled_light("AF A5", 0, 0), 0.8);
}

/* p31 */
TEST(with_the_regulator_off_ram_is_kept_but_not_written) {
    start("8080");
    assert_raises("5C +FF +FF AE AB +00 15 +00 +7F 5C +00", FINDING_DROPPED_DATA);
    send("+00");
    ck_assert_uint_eq(ram_byte(0, 1), 63);
    assert_raises("AF", FINDING_UNDEFINED_USE);
    send("AE AB +01");
    const Time started = seen().traffic->last_write;
    latch_next_at(started + MILLISECOND - NANOSECOND);
    assert_raises("AF", FINDING_MISSING_WAIT);
    send("AE AB +00 AB +01");
    latch_next_at(seen().traffic->last_write + MILLISECOND);
    send("AF AB +01 AF");
    ck_assert_uint_eq(finding_count(FINDING_MISSING_WAIT), 1);
}

TEST(a_wide_bus_matters_only_on_parallel_pins) {
    start("spi4");
    send("AB +41");
    assert_quiet();
    start("6800");
    assert_raises("AB +41", FINDING_UNDEFINED_USE);
}

/* p24: K is both phases and 134 clocks more. */
TEST(the_phases_and_the_divider_set_the_frame) {
    start("spi4");
    send("B1 +FF B3 +DA CA +0F");
    ck_assert_double_eq_tol(frame_rate(), 2.8e6 / (1024 * (31 + 15 + 134) * 16), 1e-6);
    const double usual = frame_rate();
    send("B3 +FA");
    ck_assert_double_gt(frame_rate(), usual);
    assert_quiet();
}

static void send_gray_table(uint32_t first, uint32_t last) {
    send("B8 +%02X", first);
    for (uint32_t level = 2; level < 63; level++) {
        send("+%02X", level);
    }
    send("+%02X", last);
}

TEST(the_gray_table_must_rise_to_at_most_180) {
    start("spi4");
    send_gray_table(0, 180);
    assert_quiet();
    ck_assert_double_eq_tol(frame_rate(), 2.8e6 / (2 * (13 + 190) * 128), 1e-6);
    send_gray_table(0, 181);
    assert_says(FINDING_INVALID_PARAMETER, "is 181, outside 63 to 180");
    send_gray_table(2, 181);
    ck_assert_uint_eq(finding_count(FINDING_INVALID_PARAMETER), 2);
}

TEST(each_colour_has_its_own_contrast) {
    Tones tones;
    start("spi4");
    send("C1 +45 +A2 +17");
    machine_tones(rig.machine, &tones);
    ck_assert_float_eq_tol(tones.share[0][63], 0.5F, 1e-6);
    ck_assert_float_eq_tol(tones.share[1][63], 2, 1e-6);
    ck_assert_float_eq_tol(tones.share[2][63], 1.0F / 6, 1e-6);
    ck_assert_float_eq(tones.share[1][1], 0); /* p35: GS1 has no pulse */
    send("C1 +00 +00 +00");
    assert_says(FINDING_POOR_CONTRAST, "current is 0");
}

/* The sheet names the intervals only, so their frames are the documented assumption. */
TEST(a_scroll_has_a_direction_an_interval_and_its_rows) {
    const struct {
        const char *set_up;
        uint32_t frames, x;
    } scrolls[] = {{"+3F +01 +01 +00 +00", 3, 13},  {"+40 +01 +01 +00 +00", 3, 7},   {"+00 +01 +01 +00 +00", 3, 10},
                   {"+01 +01 +7F +00 +02", 32, 12}, {"+01 +00 +02 +00 +03", 64, 11}, {"+01 +02 +7E +00 +00", 3, 10},
                   {"+01 +00 +01 +00 +00", 3, 10}};
    for (size_t i = 0; i < COUNT_OF(scrolls); i++) {
        for (uint32_t mirrored = 0; mirrored <= 1; mirrored++) {
            rig_open_with("ssd1351-128x128", "spi4", conditions_default());
            send("FD +B1 A2 +00 A0 +%02X AF 75 +01 +7F", mirrored ? 0x76 : 0x74);
            send("15 +%02X +7F 5C +FF +FF 96 %s 9F", mirrored ? 117 : 10, scrolls[i].set_up);
            rig_wait(scrolls[i].frames * machine_drive(rig.machine, 0).frame_period);
            ck_assert_uint_eq(dot(scrolls[i].x, 1), 255);
            send("9E");
            ck_assert_uint_eq(dot(scrolls[i].x, 1), 255);
            ck_assert_uint_eq(ram_byte(0, 3 * (128 + (mirrored ? 127 - scrolls[i].x : scrolls[i].x))), 63);
            assert_quiet();
        }
    }
}

TEST(a_scroll_rests_while_the_display_is_off) {
    start("spi4");
    send("5C +FF +FF 96 +01 +00 +80 +00 +00 AE 9F");
    ck_assert(!machine_drive(rig.machine, 0).animated);
    rig_wait(100 * MILLISECOND);
    send("AF");
    ck_assert_uint_eq(dot(0, 0), 255);
}

TEST(the_nops_change_no_register) {
    start("spi4");
    const uint64_t revision = seen().revision;
    send("AD B0 D1 E3");
    ck_assert_uint_eq(seen().revision, revision);
    assert_quiet();
}

TEST(the_ram_is_one_area_in_the_colour_order_of_the_re_map) {
    RamArea areas[MAX_RAM_AREAS];
    start("spi4");
    ck_assert_uint_eq(machine_ram_areas(rig.machine, 0, areas), 1);
    ck_assert(areas[0].stride == 3 * 128 && areas[0].rows == 128 && areas[0].blue_first);
    send("A0 +70");
    machine_ram_areas(rig.machine, 0, areas);
    ck_assert(!areas[0].blue_first);
}
