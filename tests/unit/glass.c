#include "emu/glass/optics.h"
#include "emu/glass/render.h"
#include "tests/unit/core/bench.h"

#include <math.h>

/* From 10% to 90% of the way, in milliseconds. */
static double response_to(const char *script) {
    const double from = glass_value(0, 0, 0);
    double values[1500];
    send("%s", script);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        rig_wait(MILLISECOND);
        values[i] = glass_value(0, 0, 0);
    }
    double within = 0;
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        const double share = (values[i] - from) / (values[COUNT_OF(values) - 1] - from);
        within += share >= 0.1 && share < 0.9;
    }
    return within;
}

TEST(step_responses_are_within_5_percent_of_the_sheets) {
    const struct {
        const char *module, *bus, *on, *off;
        double rise, fall;
    } cases[] = {{"lg12864b", NULL, "B8 40 +01", "40 +00", 200, 250},
                 {"nhd-12864wg", NULL, "+00 +00 24 +80 C4", "+00 C4", 150, 150},
                 {"lm3097", "8080", "B0 10 00 +01", "00 +00", 120, 140}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_start(cases[i].module, cases[i].bus);
        send("%s %s", cases[i].on, cases[i].off);
        rig_wait(3 * SECOND);
        ck_assert_double_eq_tol(response_to(cases[i].on), cases[i].rise, 0.05 * cases[i].rise);
        ck_assert_double_eq_tol(response_to(cases[i].off), cases[i].fall, 0.05 * cases[i].fall);
    }
}

/* At the optimum bias, sqrt(N) + 1, Alt and Pleshko's limit is sqrt((sqrt(N) + 1) / (sqrt(N) - 1)). */
TEST(rms_drive_meets_the_multiplexing_limit) {
    const Drive drive = {.lines = 64, .bias = 9, .volts = 11.2};
    ck_assert_double_eq_tol(optics_rms_volts(&drive, 1) / optics_rms_volts(&drive, 0), sqrt(9.0 / 7), 1e-12);
    ck_assert_double_eq_tol(optics_rms_volts(&drive, 1), 11.2 / 6, 1e-12);
}

TEST(a_change_that_races_the_scan_tears_on_the_computed_line) {
    rig_start("ssd1351-128x128", "8080");
    const Time line = (Time)(2 * 147 / 2.8e6 * SECOND);
    send("A4");
    rig_wait(line * 128 * 20 - rig.wave.now + 40 * line + line / 2 - 16 * MICROSECOND);
    send("A5"); /* lands halfway between lines 40 and 41 of a frame, once the glass is lit */
    rig_wait(87 * line);
    ck_assert_double_eq(glass_value(0, 40, 0), 0);
    ck_assert_double_gt(glass_value(0, 41, 0), 0.8);
    ck_assert_double_gt(glass_value(0, 127, 0), 0.8);
}

TEST(a_ram_write_shows_only_on_lines_scanned_after_it) {
    rig_start("ssd1306-128x64", "spi4");
    const Time line = (Time)(54 / 370e3 * SECOND);
    send("B2 +00 00");
    rig_wait(line * 64 * 15 - rig.wave.now + 19 * line + line / 2);
    send("+FF");
    rig_wait(20 * line);
    ck_assert_double_eq(glass_value(0, 19, 0), 0);
    ck_assert_double_gt(glass_value(0, 20, 0), 0.8);
}

TEST(a_start_line_waits_for_the_next_frame) {
    rig_start("{\"extends\": \"lg12864b\", \"optics\": {\"rise_ms\": 0.001, \"fall_ms\": 0.001}}", NULL);
    const Time frame = machine_drive(rig.machine, 0).frame_period;
    send("BE 40 +00 BF 40 +01");
    rig_wait(2 * frame + frame / 10 - rig.wave.now);
    send("C1");
    rig_wait(frame * 8 / 10);
    ck_assert_double_gt(glass_value(0, 56, 0), 0.9);
    rig_wait(frame);
    ck_assert_double_gt(glass_value(0, 55, 0), 0.9);
    ck_assert_double_lt(glass_value(0, 56, 0), 0.1);
}

static Image look_after_steps(Time step, Time end) {
    Machine *machine = machine_create(&rig.module, rig.wave.bus, machine_view(rig.machine).conditions);
    size_t fed = 0;
    for (Time time = 0; time < end;) {
        time = MIN(time + step, end);
        const size_t first = fed;
        while (fed < rig.wave.count && rig.wave.events[fed].time <= time) {
            fed++;
        }
        machine_feed(machine, rig.wave.events + first, fed - first);
        machine_advance(machine, time);
    }
    Error error;
    Renderer *renderer = renderer_for_scale(&rig.module.glass, 2, false, &error);
    Image copy = *machine_draw(machine, renderer, false);
    copy.rgb = memcpy(malloc(image_bytes(&copy)), copy.rgb, image_bytes(&copy));
    renderer_free(renderer);
    free(machine);
    return copy;
}

TEST(the_picture_is_the_same_however_the_run_is_cut) {
    const char *const cases[][4] = {{"lg12864b", NULL, "B8 40 +F0 +0F", "C5 +AA"},
                                    {"lm12896dfw", NULL, "8A 2C 8B 95 +0F +F0", "40 03"},
                                    {"hd44780-16x2", "6800", "0F +41", "+42"},
                                    {"ssd1351-128x128", "spi4", "96 +01 +00 +80 +00 +01 9F", "5C +FF +FF"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_start(cases[i][0], cases[i][1]);
        send("%s", cases[i][2]);
        rig_wait(3 * SECOND);
        send("%s", cases[i][3]);
        const Time end = rig.wave.now + 90 * MILLISECOND;
        Image whole = look_after_steps(end, end);
        Image cut = look_after_steps(7 * MILLISECOND + 1234567, end);
        ck_assert_mem_eq(whole.rgb, cut.rgb, image_bytes(&whole));
        image_free(&whole);
        image_free(&cut);
    }
}

TEST(an_hour_of_silence_scans_only_a_few_seconds) {
    rig_start("hd44780-16x2", "6800");
    rig_wait(3600 * SECOND);
    ck_assert_uint_lt(machine_view(rig.machine).scan->lines_drawn, 4UL * 16);
    send("0F");
    rig_wait(3600 * SECOND);
    ck_assert_uint_lt(machine_view(rig.machine).scan->lines_drawn, 3UL * 85 * 16);
    ck_assert_double_eq_tol((double)machine_view(rig.machine).scan->frame, 7200 * 270e3 / 3200, 2);
}

TEST(unwritten_ram_is_fixed_noise_on_the_glass_and_zero_in_the_dots) {
    double sums[2] = {0};
    for (size_t run = 0; run < 2; run++) {
        rig_start("lg12864b", NULL);
        rig_wait(3 * SECOND);
        for (uint32_t x = 0; x < 128; x++) {
            sums[run] += glass_value(x, 9, 0);
        }
    }
    ck_assert(sums[0] == sums[1] && sums[0] > 40 && sums[0] < 88);
    ck_assert_uint_eq(rig_report()->census.lit, 0);
}

TEST(the_pot_fades_and_darkens_and_undriven_rows_are_clear) {
    rig_start("lg12864b", NULL);
    send("B8 40 +01");
    machine_set_contrast(rig.machine, 0);
    rig_wait(3 * SECOND);
    ck_assert_double_lt(glass_value(0, 0, 0), 0.01);
    machine_set_contrast(rig.machine, 1);
    rig_wait(3 * SECOND);
    ck_assert_double_gt(glass_value(0, 1, 0), 0.99);
    rig_start("lm12896dfw", NULL);
    send("48 20 A5");
    rig_wait(3 * SECOND);
    ck_assert_double_gt(glass_value(0, 31, 0), 0.99);
    ck_assert_double_lt(glass_value(0, 32, 0), 1e-4);
}

static const uint8_t *first_dot(Renderer *renderer) {
    const Layout layout = layout_module(&rig.module.glass, 4, false);
    return image_pixel(machine_draw(rig.machine, renderer, true), (uint32_t)layout.dots.x + 1,
                       (uint32_t)layout.dots.y + 1);
}

TEST(the_lm12896dfw_is_light_on_blue_and_dark_without_its_backlight) {
    Error error;
    rig_start("lm12896dfw", NULL);
    Renderer *renderer = renderer_for_scale(&rig.module.glass, 4, false, &error);
    send("B0 10 00 +00 +00");
    ck_assert(first_dot(renderer)[2] > 110 && first_dot(renderer)[0] < 60);
    send("00 +FF +FF");
    ck_assert_uint_gt(first_dot(renderer)[0], 180);
    wave_set(&rig.wave, MICROSECOND, PIN_BACKLIGHT, 0);
    assert_contains(rig_report()->blank_reason, "backlight");
    ck_assert_uint_lt(first_dot(renderer)[0], 40);
    renderer_free(renderer);
}

TEST(dots_keep_their_shape_and_character_cells_their_gaps) {
    uint32_t x = 0;
    uint32_t y = 0;
    rig_open("lm3097", "8080");
    ck_assert_int_eq(layout_module(&rig.module.glass, 40, false).pitch_y, 53);
    rig_open("hd44780-16x2", "6800");
    const Layout layout = layout_module(&rig.module.glass, 12, false);
    const Rect sixth = layout_dot(&rig.module.glass, &layout, 5, 9);
    ck_assert_int_eq(sixth.x - layout.dots.x, 5 * 12 + 11);
    ck_assert(layout_find_dot(&rig.module.glass, &layout, sixth.x, sixth.y, &x, &y) && x == 5 && y == 9);
    ck_assert(!layout_find_dot(&rig.module.glass, &layout, sixth.x - 1, sixth.y, &x, &y));
}

static float settled_value(uint32_t x, uint32_t y, uint32_t colour) {
    float *values = malloc(glass_values(&rig.module.glass) * sizeof *values);
    machine_sample_settled(rig.machine, values);
    const float value = values[(y * rig.module.glass.width + x) * rig.module.chip->colours + colour];
    free(values);
    return value;
}

/* The scanned glass and the settled one give each colour of the first dot as lit or dark. */
static void assert_first_dot(uint32_t colours) {
    rig_wait(SECOND);
    ck_assert_uint_eq(dot_colour(0, 0), colours);
    for (uint32_t colour = 0; colour < 3; colour++) {
        const double lit = colours >> (16 - 8 * colour) & 1;
        ck_assert_double_eq_tol(glass_value(0, 0, colour), lit, 0.2);
        ck_assert_double_eq_tol(settled_value(0, 0, colour), lit, 0.2);
    }
}

TEST(a_bgr_filter_and_an_inverted_panel_change_the_light_as_they_do_the_dots) {
    const struct {
        const char *optics;
        uint32_t colours;
    } panels[] = {{"'optics': {}", 0xFF0000},
                  {"'optics': {'swap_red_blue': true}", 0x0000FF},
                  {"'optics': {'kind': 'tft', 'inverted': true}", 0x00FFFF},
                  {"'optics': {'kind': 'tft', 'inverted': true, 'swap_red_blue': true}", 0xFFFF00}};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        rig_start(module_like("ssd1351-128x128", panels[i].optics), "spi4");
        send("5C +F8 +00");
        assert_first_dot(panels[i].colours);
    }
}

TEST(an_undriven_tft_is_white_unless_it_is_inverted_and_an_oled_is_dark) {
    const struct {
        const char *module;
        float light;
    } panels[] = {{"st7735-128x160", 1}, {"st7735-80x160-ips", 0}, {"ssd1351-128x128", 0}};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        rig_open(panels[i].module, "spi4");
        rig_wait(100 * MILLISECOND);
        ck_assert_double_eq(glass_value(3, 3, 1), panels[i].light);
        ck_assert_float_eq(settled_value(3, 3, 1), panels[i].light);
    }
}

TEST(an_oled_beyond_its_reset_current_keeps_its_hue_and_stays_in_range) {
    rig_start("ssd1351-128x128", "spi4");
    send("A5");
    const float usual = settled_value(0, 0, 1);
    send("C1 +8A +A2 +8A");
    ck_assert(settled_value(0, 0, 1) > usual && settled_value(0, 0, 1) < 1);
    ck_assert_float_eq_tol(settled_value(0, 0, 1) / settled_value(0, 0, 0), 2, 1e-5);
}

TEST(the_crystal_passes_a_tenth_at_its_threshold_and_nine_tenths_at_saturation) {
    const Optics optics = {.threshold_volts = 1.5, .saturation_volts = 2.0};
    ck_assert_double_eq_tol(optics_transmission(&optics, 1.5), 0.1, 1e-9);
    ck_assert_double_eq_tol(optics_transmission(&optics, 2.0), 0.9, 1e-9);
}

TEST(frame_rate_control_ripples_about_the_mean_level) {
    const GlassSpec glass = {
        .optics = {.threshold_volts = 1.695, .saturation_volts = 1.834}, .colours = 1, .levels = 2};
    const Drive drive = {.frame_period = 1, .lines = 64, .bias = 9, .volts = 11.2, .powered = true};
    const Tones tones = {.frames = 2, .share = {{0, 0.25F}, {0, 0.75F}}};
    Palette mean;
    Palette frames[2];
    optics_palette(&glass, &drive, &tones, MEAN_FRAME, &mean);
    optics_palette(&glass, &drive, &tones, 6, &frames[0]);
    optics_palette(&glass, &drive, &tones, 7, &frames[1]);
    ck_assert_double_eq_tol(mean.value[0][1], optics_transmission(&glass.optics, optics_rms_volts(&drive, 0.5)), 1e-6);
    ck_assert_float_lt(frames[0].value[0][1], mean.value[0][1]);
    ck_assert_float_eq_tol(frames[0].value[0][1] + frames[1].value[0][1], 2 * mean.value[0][1], 1e-6);
}

TEST(a_transposed_glass_has_commons_for_columns) {
    rig_start(module_like("ssd1351-128x128",
                          "'glass': {'transposed': true, 'width': 40, 'height': 100, 'wiring':"
                          "[{'common': 127, 'common_step': -1, 'segment': 10, 'interleaved': true}]}"),
              "spi4");
    send("15 +50 +7F 75 +03 +7F 5C +07 +E0");
    rig_wait(50 * MILLISECOND);
    ck_assert_uint_eq(dot_colour(3, 70), 0x00FF00);
    ck_assert(glass_value(3, 70, 1) > 0.8 && glass_value(3, 70, 0) == 0 && settled_value(3, 70, 1) > 0.8F);
    ck_assert(rig_report()->census.lit == 1 && rig.report.census.blank_rows == 99);
    send("A5 CA +6F"); /* COM112 to COM127 rest */
    rig_wait(50 * MILLISECOND);
    ck_assert(glass_value(15, 99, 1) == 0 && glass_value(16, 99, 1) > 0.8);
    assert_says(FINDING_DUTY_MISMATCH, "1/112 leaves 16 of the glass's 40");
}

TEST(a_patch_may_step_over_segments_and_commons_either_way) {
    static DotSource sources[8][16];
    rig_start(module_like("lg12864b",
                          "'glass': {'width': 16, 'height': 8, 'icons': null, 'wiring': [{'chip': 1, 'x': 2,"
                          "'y': 1, 'height': 6, 'segment': 63, 'segment_step': -2, 'common': 8, 'common_step': 2}]}"),
              NULL);
    rig.wave.chips = 2;
    send("C1 B9 7B +08"); /* column 59 and RAM line 11, which the start line puts on COM10 */
    ck_assert(dot(4, 2) == 255 && rig_report()->census.lit == 1 && rig.report.census.undriven_rows == 2);
    dots_locate(rig.machine, &sources[0][0]);
    const DotSource *source = &sources[2][4];
    ck_assert(source->driven && source->chip == 1 && source->cell == 64 + 59);
    ck_assert(source->step == 10 && source->common == 10 && source->segment == 59);
    ck_assert(!sources[2][1].driven && !sources[0][4].driven && !sources[7][4].driven);
}

TEST(an_icon_follows_its_own_segment_and_common) {
    rig_start("lg12864b", NULL);
    rig.wave.chips = 2;
    send("BF 7C +00 +80 +7F +00");
    for (uint32_t icon = 0; icon < 4; icon++) {
        ck_assert_float_eq_tol(settled_value(icon, 64, 0), icon == 1, 0.1);
    }
}

TEST(a_glass_fades_when_its_oscillator_stops) {
    rig_start("nhd-12864wg", NULL);
    send("+00 +00 24 +80 C4");
    rig_wait(SECOND);
    move_pins(1000, PIN_HALT, PIN_HALT);
    rig_wait(SECOND);
    ck_assert_double_lt(glass_value(0, 0, 0), 1e-3);
    move_pins(1000, PIN_HALT, 0);
    send("98");
    rig_wait(SECOND);
    ck_assert_double_gt(glass_value(0, 0, 0), 0.9);
}

TEST(the_times_to_settle_include_the_wait_for_light) {
    const GlassSpec glass = {.optics = {.rise = 10, .fall = 20}, .light_delay = 1000};
    ck_assert_int_eq(glass_settling_time(&glass), 1000 + 100 * MILLISECOND + 3 * glass.optics.fall);
    ck_assert_int_eq(glass_memory(&glass), 1000 + 100 * MILLISECOND + 9 * glass.optics.fall);
}
