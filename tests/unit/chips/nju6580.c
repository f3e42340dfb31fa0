#include "emu/glass/colour.h"
#include "tests/unit/rig.h"

TEST(all_three_buses_write_columns) {
    const char *const buses[] = {"6800", "8080", "spi4"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        rig_start("lm3097", buses[i]);
        send("B1 12 05 +C3");
        ck_assert_uint_eq(dots_down(0x25, 8), 0xC3);
        assert_quiet();
    }
}

TEST(the_column_stops_past_the_last) {
    rig_start("lm3097", "8080");
    send("B0 15 0F +01");
    assert_quiet();
    assert_raises("+FF", FINDING_UNDEFINED_USE);
    ck_assert_uint_eq(dots_down(95, 0), 0x01);
    ck_assert_uint_eq(dots_down(0, 0) | dots_down(0, 8), 0);
    assert_raises("B3 10 00 +FF", FINDING_UNDEFINED_USE);
    assert_sets("A1 E0 E2", "Column", "0");
    check_register("E2", "Page", "0");
    check_register("E2", "Modify", "off");
    check_register("E2", "ADC", "inverse");
}

TEST(mirroring_reverse_and_all_on) {
    rig_start("lm3097", "8080");
    send("B0 10 01 +02 A1 C8");
    ck_assert_uint_eq(dot(94, 14), 255);
    ck_assert_uint_eq(read_status(), 0x00);
    send("A7");
    ck_assert_uint_eq(dots_across(93, 14, 3), 5);
    send("A5");
    ck_assert_uint_eq(dots_across(93, 14, 3), 7);
}

TEST(modify_mode_holds_the_column_on_reads) {
    rig_start("lm3097", "6800");
    send("B0 10 07 +0F 10 07 E0");
    read_data();
    ck_assert_uint_eq(read_data(), 0x0F);
    assert_sets("+FF", "Column", "8");
    assert_sets("EE", "Column", "7");
    ck_assert_uint_eq(dots_down(7, 0), 0xFF);
}

TEST(icons_add_a_line_and_power_save_stops_the_clock) {
    rig_start("lm3097", "8080");
    send("AB B2 10 00 +FF 10 00");
    read_data();
    ck_assert_uint_eq(read_data() & 1, 1);
    ck_assert_uint_eq(machine_drive(rig.machine, 0).lines, 17);
    send("AE A5");
    ck_assert_int_eq(machine_drive(rig.machine, 0).frame_period, 0);
    ck_assert_uint_eq(read_status(), 0x60);
}

TEST(the_evr_shows_on_the_glass) {
    rig_start("lm3097", "8080");
    send("B0 10 00 +FF +00 80");
    rig_wait(SECOND);
    ck_assert_double_lt(glass_value(0, 0, 0), 0.5);
    send("8F");
    rig_wait(SECOND);
    ck_assert_double_gt(glass_value(0, 0, 0), 0.99);
    ck_assert_double_gt(glass_value(1, 0, 0), 0.15);
}

TEST(a_scroll_asks_for_data_every_eight_columns) {
    rig_start("lm3097", "8080");
    const Time frame = machine_drive(rig.machine, 0).frame_period;
    assert_raises("B0 11 00 +FF B1 11 00 +FF 42 C0 A9", FINDING_UNDEFINED_USE); /* it is a guess */
    rig_wait(28 * frame);
    ck_assert_uint_eq(dots_down(9, 0), 0xFF);
    ck_assert_uint_eq(dots_down(16, 8), 0xFF);
    ck_assert_uint_eq(machine_output(rig.machine, rig.wave.now).levels & PIN_REQUEST, 0);
    rig_wait(4 * frame);
    ck_assert_uint_eq(machine_output(rig.machine, rig.wave.now).levels & PIN_REQUEST, PIN_REQUEST);
    assert_sets("20", "DREQ", "0");
}

TEST(a_scroll_by_cells_at_a_lower_speed_and_its_end) {
    rig_start("lm3097", "8080");
    const Time frame = machine_drive(rig.machine, 0).frame_period;
    send("B1 11 00 +FF 41 C5 A9");
    rig_wait(63 * frame);
    ck_assert_uint_eq(dots_down(16, 8), 0xFF);
    rig_wait(2 * frame);
    ck_assert_uint_eq(dots_down(8, 8), 0xFF);
    send("A8");
    rig_wait(200 * frame);
    ck_assert_uint_eq(dots_down(16, 8), 0xFF);
}

TEST(the_driving_voltage_is_set_after_the_supply_comes_on) {
    rig_open("lm3097", "8080");
    rig_reset();
    send("ED 25 AF");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
    send("ED 25");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
    send("24");
    ck_assert(!machine_drive(rig.machine, 0).powered);
    send("25");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 1);
}

TEST(off_blanks_the_dots_and_icons_lower_the_frame_rate) {
    rig_start("lm3097", "8080");
    send("B0 10 00 +01 AE");
    ck_assert_uint_eq(dot(0, 0), 0);
    send("AF AB");
    ck_assert_uint_eq(dot(0, 0), 255);
    ck_assert_double_eq_tol(frame_rate(), 72e3 / (64 * 17), 0.01);
    send("AA");
    ck_assert_double_eq_tol(frame_rate(), 72e3 / (64 * 16), 0.01);
}

/* In the middle of a dot in the middle of the glass, with the ITU-R BT.709 weights. */
static double luminance_after(const char *script) {
    Error error;
    const Layout layout = layout_module(&rig.module.glass, 16, false);
    const Rect dot = layout_dot(&rig.module.glass, &layout, 48, 8);
    Renderer *renderer = renderer_for_scale(&rig.module.glass, 16, false, &error);
    send("%s", script);
    const uint8_t *pixel = image_pixel(machine_draw(rig.machine, renderer, true), (uint32_t)(dot.x + dot.width / 2),
                                       (uint32_t)(dot.y + dot.height / 2));
    const float light =
        0.2126F * srgb_to_linear(pixel[0]) + 0.7152F * srgb_to_linear(pixel[1]) + 0.0722F * srgb_to_linear(pixel[2]);
    renderer_free(renderer);
    return light;
}

TEST(the_contrast_is_the_sheets_5_to_1) {
    rig_start("lm3097", "8080");
    send("B0 10 00");
    rig_fill(0, 96);
    send("B1 10 00");
    rig_fill(0, 96);
    const double off = luminance_after("A4");
    ck_assert_double_eq_tol(off / luminance_after("A5"), 5, 0.15);
}
