/* Quantities and text as users write them. */
#include "emu/base/text.h"
#include "emu/module/fields.h"
#include "tests/unit/test.h"

#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

TEST(times_take_every_usual_spelling_of_a_unit) {
    const char *const three_microseconds[] = {"3us",     "3usec",     "3 USEC",         " 3 \xC2\xB5s ", "3\xCE\xBCsec",
                                              "3micros", "3000nanos", "3 microseconds", ".003ms",        "+3e-6s"};
    for (size_t i = 0; i < COUNT_OF(three_microseconds); i++) {
        Time time = 0;
        ck_assert_msg(parse_time(three_microseconds[i], &time) && time == 3 * MICROSECOND, "%s", three_microseconds[i]);
    }
    const char *const wrong[] = {"", "3", "us", "3 parsec", "3,5ms", "nan s", "inf s", "1e999s", "12 days", "3us x"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        Time time = 7;
        ck_assert_msg(!parse_time(wrong[i], &time) && time == 7, "%s", wrong[i]);
    }
}

TEST(a_long_time_keeps_its_last_picosecond) {
    Time time = 0;
    ck_assert(parse_time("-86400.000000000001s", &time));
    ck_assert_int_eq(time, -86400 * SECOND - 1);
    ck_assert(parse_time("0.10000000000000000000000000009s", &time));
    ck_assert_int_eq(time, 100 * MILLISECOND);
}

TEST(rates_and_voltages_take_their_units) {
    const char *const rates[] = {"24MHz", "24Msps", "24 MS/s", "24m", "24000 kSa/s", "24e6", "0.024ghz", "24 mHz"};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        ck_assert_msg(parse_rate(rates[i], &value) && value == 24e6, "%s", rates[i]);
    }
    ck_assert(!parse_rate("0", &value) && !parse_rate("24ms", &value) && !parse_rate("MHz", &value));
    const char *const voltages[] = {"1.65", "1.65 V", "1.65v", "1650mV", "1.65 volts"};
    for (size_t i = 0; i < COUNT_OF(voltages); i++) {
        ck_assert(parse_volts(voltages[i], &value));
        ck_assert_double_eq_tol(value, 1.65, 1e-12);
    }
    ck_assert(!parse_volts("1.65 A", &value) && !parse_number("1.65 V", &value) && !parse_number(".", &value));
    ck_assert(parse_number("-12.5e1", &value) && value == -125);
}

TEST(copied_text_cannot_steer_a_terminal_or_break_xml) {
    const char *const cases[][2] = {
        {"a\x1B[2J\n\x7F", "a [2J  "},
        {"csi\xC2\x9B \x9B", "csi   "},
        {"x\xEF\xBF\xBFy\xEF\xBF\xBEz", "x y z"},
        {"\xE2\x80\xAEup\xE2\x80\xAC", " up "},
        {"\xB5s \xE2\x82\xAC \xF0\x9F\x99\x82", "\xC2\xB5s \xE2\x82\xAC \xF0\x9F\x99\x82"},
    };
    char text[32];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        COPY(text, cases[i][0]);
        ck_assert_str_eq(text, cases[i][1]);
    }
    text_copy(text, 4, "a\xE2\x82\xAC");
    ck_assert_str_eq(text, "a");
}

TEST(an_error_keeps_its_lines_and_no_other_control_code) {
    Error error;
    error_set(&error, "no channel '%s'\n  it has: E", "\x1B]0;x\a");
    error_locate(&error, "a\rb");
    ck_assert_str_eq(error.text, "a b: no channel ' ]0;x '\n  it has: E");
}

/* The system may have no such locale, so one is built from two characters. */
static void take_decimal_comma(void) {
    char characters[256];
    char numbers[256];
    char locale[256];
    COPY(characters,
         scratch_file("characters", "<code_set_name> TWO\nCHARMAP\n<U002C> \\x2c\n<U002E> \\x2e\nEND CHARMAP\n"));
    COPY(numbers,
         scratch_file("numbers",
                      "LC_NUMERIC\ndecimal_point \"<U002C>\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n"));
    COPY(locale, scratch_path("comma"));
    char *const command[] = {"localedef", "--quiet", "--force", "-f", characters, "-i", numbers, locale, NULL};
    pid_t child = 0;
    ck_assert(posix_spawnp(&child, "localedef", NULL, NULL, command, environ) == 0 && waitpid(child, NULL, 0) == child);
    setenv("LOCPATH", scratch_path(""), true);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "comma"));
    unsetenv("LOCPATH");
}

TEST(a_hosts_decimal_comma_changes_nothing) {
    char theirs[8];
    char ours[8] = "";
    Time time = 0;
    Error error;
    take_decimal_comma();
    const bool parsed = parse_time("3.5ms", &time);
    cJSON *json = json_parse_object("{\"mm\": 0.25}", &error);
    const Label label = duration_label(1500 * NANOSECOND);
    APPEND(ours, "%.1f", 1.5);
    snprintf(theirs, sizeof theirs, "%.1f", 1.5);
    setlocale(LC_NUMERIC, "C");
    ck_assert_str_eq(theirs, "1,5");
    ck_assert_str_eq(ours, "1.5");
    ck_assert_str_eq(label.text, "1.5 us");
    ck_assert(parsed && time == 3500 * MICROSECOND && cJSON_GetNumberValue(cJSON_GetObjectItem(json, "mm")) == 0.25);
    cJSON_Delete(json);
}
