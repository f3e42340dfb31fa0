/* What the library tells a test: the verdict, the text and the pictures. */
#include "tests/unit/api.h"

#include <unistd.h>

static void send_i2c(ps_panel *panel, double hertz, const uint8_t *bytes, size_t count) {
    ck_assert_int_eq(ps_i2c_write(panel, hertz, 0x3C, bytes, count, NULL), PS_OK);
}

/* An SSD1306 that shows one dot, at x 5, y 2. Unless `cleared`, the rest of its RAM is never written. */
static ps_panel *show_one_dot(double hertz, bool cleared) {
    static const uint8_t start_up[] = {0x00, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8};
    static const uint8_t screen[1 + 1024] = {0x40, [1 + 5] = 1 << 2};
    ps_panel *panel = open_panel("ssd1306-128x64", "i2c");
    ps_advance(panel, PS_MS(100));
    send_i2c(panel, hertz, start_up, sizeof start_up);
    send_i2c(panel, hertz, screen, cleared ? sizeof screen : 8);
    send_i2c(panel, hertz, (const uint8_t[]){0x00, 0xAF}, 2);
    return panel;
}

static bool passes(ps_panel *panel) {
    ps_verdict verdict;
    ck_assert_int_eq(ps_judge(panel, &verdict), PS_OK);
    return verdict.passed;
}

TEST(a_panel_with_no_traffic_fails) {
    ps_panel *panel = open_panel("lg12864b", NULL);
    ck_assert(!passes(panel));
    ps_set(panel, PS_MS(1), "RS", 1);
    ck_assert(!passes(panel));
    ck_assert_int_eq(finding_named(panel, "no-traffic").severity, PS_SEVERITY_ERROR);
    ps_close(panel);

    panel = open_panel("ssd1306-128x64", "i2c");
    send_i2c(panel, 400e3, NULL, 0); /* a bus scan finds the chip, and tells it nothing */
    ck_assert(!passes(panel));
    ps_close(panel);
}

TEST(a_refused_call_fails_the_panel_but_a_refused_question_does_not) {
    ps_panel *panel = show_one_dot(400e3, true);
    const ps_time now = ps_now(panel);
    uint32_t mask = 0;
    ck_assert(ps_pin_mask(panel, "RW", &mask) != PS_OK && ps_configure(panel, "colour", "red") != PS_OK);
    ck_assert(passes(panel));
    ck_assert(ps_set(panel, now, "RW", 1) != PS_OK && ps_advance(panel, 0) != PS_OK);
    ck_assert(!passes(panel));
    const ps_finding refused = finding_named(panel, "refused-call");
    ck_assert(refused.count == 2 && refused.first == now);
    assert_contains(refused.message, "ps_set() was refused: no pin 'RW'");
    ck_assert(ps_configure(panel, "ignore", "refused-call") == PS_OK && passes(panel));
    ck_assert(finding_named(panel, "refused-call").waived);
    ps_close(panel);
}

TEST(the_verdict_goes_four_ways) {
    ps_panel *panel = show_one_dot(400e3, true);
    ps_result result = conclude(panel);
    ck_assert(result.outcome == PS_OUTCOME_PASS && !result.cause && !result.blank_reason);
    ps_close(panel);

    panel = show_one_dot(400e3, false);
    ck_assert_int_eq(conclude(panel).outcome, PS_OUTCOME_WARN);
    ck_assert_int_eq(finding_named(panel, "unwritten-ram").severity, PS_SEVERITY_WARNING);
    ck_assert(*finding_named(panel, "unwritten-ram").advice);
    ps_close(panel);

    panel = show_one_dot(1e6, true);
    result = conclude(panel);
    ck_assert(result.outcome == PS_OUTCOME_FAIL && *result.explanation);
    ck_assert_str_eq(result.cause, "tcycle");
    const ps_limit cycle = limit_named(panel, "tcycle");
    ck_assert(cycle.state == PS_LIMIT_BROKEN && cycle.limit == PS_US(2.5) && cycle.worst == PS_US(1));
    ps_close(panel);

    panel = open_panel("lg12864b", NULL);
    ps_configure(panel, "ignore", "no-traffic");
    result = conclude(panel);
    ck_assert(result.outcome == PS_OUTCOME_CANNOT_TELL && result.blank_reason);
    ck_assert_int_eq(limit_named(panel, "tWH").state, PS_LIMIT_UNCHECKED);
    ps_close(panel);
}

TEST(structs_carry_their_size) {
    ps_panel *panel = open_panel("lg12864b", NULL);
    struct {
        ps_result result;
        uint64_t later_field;
    } longer = {.result.size = sizeof longer, .later_field = 7};
    ps_finding finding = {.size = sizeof finding};
    uint64_t count = 0;
    ck_assert_int_eq(ps_finding_at(panel, 0, &finding), PS_ERROR_ARGUMENT);
    assert_contains(ps_error(panel), "ps_conclude");
    ck_assert_int_eq(ps_conclude(panel, &(ps_result){0}), PS_ERROR_ARGUMENT);
    ck_assert(ps_conclude(panel, &longer.result) == PS_OK && longer.later_field == 7);
    ck_assert_int_eq(ps_finding_at(panel, longer.result.finding_count, &finding), PS_ERROR_ARGUMENT);
    ck_assert_int_eq(ps_limit_at(panel, 0, &(ps_limit){.size = 8}), PS_ERROR_ARGUMENT);
    ck_assert_int_eq(ps_count_finding(panel, "display-of", &count), PS_ERROR_ARGUMENT);
    assert_contains(ps_error(panel), "did you mean 'display-off'");
    ps_close(panel);
}

TEST(the_summary_and_the_screen_come_as_text) {
    static const ps_cycle slow = {.setup = PS_US(1), .strobe = PS_US(1), .hold = PS_US(1), .recover = PS_MS(5)};
    ps_panel *panel = open_panel("hd44780-16x2", "6800");
    const char *text = NULL;
    ps_advance(panel, PS_MS(50));
    for (const char *command = "\x38\x38\x38\x0C\x01\x06\xC2"; *command; command++) {
        ps_bus_write(panel, &slow, 1, 0, (uint8_t)*command);
    }
    for (const char *letter = "Hi\x7E"; *letter; letter++) {
        ps_bus_write(panel, &slow, 1, 1, (uint8_t)*letter);
    }
    ck_assert_int_eq(ps_text(panel, &text), PS_OK);
    ck_assert_str_eq(text, "                \n  Hi→           \n");
    ck_assert_int_eq(ps_summary(panel, &text), PS_OK);
    ck_assert_int_eq(strncmp(text, "PASS", 4), 0);
    assert_contains(text, "PWEH");
    ps_close(panel);

    panel = open_panel("lg12864b", NULL);
    ck_assert(ps_text(panel, &text) == PS_OK && !*text);
    ps_close(panel);
}

TEST(a_saved_picture_is_compared_dot_for_dot) {
    ps_panel *panel = show_one_dot(400e3, true);
    const char *saved = scratch_path("one-dot.png");
    const char *difference = scratch_path("one-dot.diff.png");
    ps_picture picture;
    uint64_t wrong = 1;
    ck_assert(ps_dots(panel, &picture) == PS_OK && ps_save_png(panel, &picture, saved) == PS_OK);
    ck_assert(ps_compare_png(panel, saved, difference, &wrong) == PS_OK && wrong == 0);
    ck_assert_int_ne(access(difference, F_OK), 0);
    send_i2c(panel, 400e3, (const uint8_t[]){0x40, 0x07}, 2);
    ck_assert(ps_compare_png(panel, saved, difference, &wrong) == PS_OK && wrong == 3);
    ck_assert_int_eq(access(difference, F_OK), 0);

    ck_assert(ps_look(panel, 2, &picture) == PS_OK && ps_save_png(panel, &picture, saved) == PS_OK);
    ck_assert_int_eq(ps_compare_png(panel, saved, NULL, &wrong), PS_ERROR_FILE);
    assert_contains(ps_error(panel), "128 x 64");
    ck_assert_int_eq(ps_save_png(panel, &picture, scratch_path("no/folder.png")), PS_ERROR_FILE);
    ck_assert_int_eq(ps_save_png(panel, &(ps_picture){0}, saved), PS_ERROR_ARGUMENT);
    ps_close(panel);
}

TEST(rotation_turns_both_kinds_of_picture) {
    static const struct {
        const char *degrees;
        uint32_t width, x, y;
    } cases[] = {{"90", 64, 61, 5}, {"180", 128, 122, 61}, {"270", 64, 2, 122}, {"0", 128, 5, 2}};
    ps_panel *panel = show_one_dot(400e3, true);
    ps_picture picture;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ck_assert_int_eq(ps_configure(panel, "rotate", cases[i].degrees), PS_OK);
        ck_assert(ps_dots(panel, &picture) == PS_OK && picture.width == cases[i].width);
        ck_assert_int_eq(picture.rgb[3UL * (cases[i].y * picture.width + cases[i].x)], 255);
        ck_assert_int_eq(ps_look(panel, 1, &picture), PS_OK);
        ck_assert((picture.width > picture.height) == (cases[i].width == 128));
    }
    ck_assert_int_eq(ps_configure(panel, "rotate", "45"), PS_ERROR_ARGUMENT);
    ps_close(panel);
}

TEST(a_limit_may_be_waived_again_and_again) {
    ps_panel *panel = show_one_dot(1e6, true);
    for (int i = 0; i < 1000; i++) {
        ck_assert_int_eq(ps_configure(panel, "ignore", "tcycle"), PS_OK);
    }
    ck_assert(limit_named(panel, "tcycle").waived);
    ps_close(panel);
}
