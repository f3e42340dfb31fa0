/* Numbers and text on their way into a message. */
#include "tests/unit/rig.h"

TEST(a_label_takes_the_unit_that_keeps_it_short) {
    ck_assert_str_eq(duration_label(999900).text, "999.9 ns");
    ck_assert_str_eq(duration_label(999960).text, "1 us");
    ck_assert_str_eq(duration_label(-1234567890).text, "-1.235 ms");
    ck_assert_str_eq(duration_label(12345 * SECOND).text, "12345 s");
    ck_assert_str_eq(rate_label(1.5e9).text, "1.5 GHz");
    ck_assert_str_eq(moment_label(0).text, "0.000000000s");
    ck_assert_str_eq(moment_label(-SECOND - 500).text, "-1.000000001s");
    ck_assert_str_eq(moment_label(499).text, "0.000000000s");
    ck_assert_str_eq(count_label(100000).text, "100,000");
}

TEST(a_number_may_have_a_sign_a_point_an_exponent_and_too_many_digits) {
    const struct {
        const char *text;
        double value;
    } numbers[] = {{"+.5", 0.5},
                   {"-2.", -2},
                   {"25E-1", 2.5},
                   {"1e+17", 1e17},
                   {"1e-300", 1e-300},
                   {" 7\t", 7},
                   {"100000000000000000000000.5", 1e23},
                   {"0.50000000000000000000000001", 0.5}};
    const char *const others[] = {"", ".", "-", "1e", "1e+", "1e999", "1 2", "e5"};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        ck_assert(parse_number(numbers[i].text, &value));
        ck_assert_double_eq_tol(value / numbers[i].value, 1, 1e-15);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        ck_assert_msg(!parse_number(others[i], &value), "'%s'", others[i]);
    }
    ck_assert(parse_rate("1", &value) && parse_rate("1000GHz", &value) && !parse_rate("1001GHz", &value));
}

/* The Unicode standard's table of well-formed sequences, at each of its ends. */
TEST(well_formed_characters_are_copied_and_other_bytes_are_latin_1) {
    const uint32_t kept[] = {' ',    '~',    0xA0,   0x7FF,  0x800,  0x2027, 0x202F,  0x2065,
                             0x206A, 0xD7FF, 0xE000, 0xFDCF, 0xFDF0, 0xFFFD, 0x10000, 0x10FFFD};
    const uint32_t blanked[] = {0x1F,   0x7F,   0x80,   0x9F,   0x2028, 0x202E,
                                0x2066, 0x2069, 0xFDD0, 0xFDEF, 0xFFFE, 0x1FFFF};
    const char *const broken[] = {"\xC1\xBF",         "\xE0\x9F\xBF",     "\xED\xA0\x80", "\xF0\x8F\xBF\xBF",
                                  "\xF4\x90\x80\x80", "\xF5\x80\x80\x80", "\xE2\x82!"};
    char copy[16];
    for (size_t i = 0; i < COUNT_OF(kept) + COUNT_OF(blanked); i++) {
        char text[5] = "";
        const bool is_kept = i < COUNT_OF(kept);
        utf8_encode(is_kept ? kept[i] : blanked[i - COUNT_OF(kept)], text);
        COPY(copy, text);
        ck_assert_str_eq(copy, is_kept ? text : " ");
    }
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        COPY(copy, broken[i]);
        ck_assert(copy[0] == '\xC3' && copy[1] == (char)(broken[i][0] - 0x40));
    }
    text_copy(copy, 4, "ab\xC2\xB5");
    ck_assert_str_eq(copy, "ab");
    text_copy(copy, 4, "abcd");
    ck_assert_str_eq(copy, "abc");
}

static bool suggests(const char *typed, const char *candidate) {
    Suggestion suggestion = suggestion_for(typed);
    suggestion_offer(&suggestion, candidate);
    return *suggestion.best;
}

TEST(a_suggestion_is_one_slip_away_and_one_more_for_each_three_letters) {
    ck_assert(suggests("ab", "AX") && suggests("ab", "b") && suggests("ab", "xab") && !suggests("ab", "xy"));
    ck_assert(suggests("abc", "axy") && suggests("abc", "c") && !suggests("abc", "xyz") && !suggests("abc", "xxaxc"));
    ck_assert(suggests("abc", "long-abc-name") && !suggests("ab", "long-abc-name"));
    Suggestion suggestion = suggestion_for("abc");
    suggestion_offer(&suggestion, "axy");
    suggestion_offer(&suggestion, "abx");
    suggestion_offer(&suggestion, "aby");
    ck_assert_str_eq(suggestion.best, "abx");
}
