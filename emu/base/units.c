#include "emu/base/units.h"

#include "emu/base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_EXPONENT = 400 };

typedef struct {
    const char *name;
    double scale;
} Unit;

/* A number as digits * 10^exponent. */
typedef struct {
    uint64_t digits;
    int64_t exponent;
} Decimal;

/* Digits that do not fit are too small to matter. */
static const char *scan_digits(const char *at, bool after_point, Decimal *number) {
    for (; text_is_digit(*at); at++) {
        if (number->digits < UINT64_MAX / 10) {
            number->digits = number->digits * 10 + (uint64_t)(*at - '0');
            number->exponent -= after_point;
        } else {
            number->exponent += !after_point;
        }
    }
    return at;
}

static const char *scan_exponent(const char *text, Decimal *number) {
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const bool negative = text[1] == '-';
    const char *at = text + 1 + (negative || text[1] == '+');
    if (!text_is_digit(*at)) {
        return text;
    }
    int64_t exponent = 0;
    for (; text_is_digit(*at); at++) {
        exponent = MIN(exponent * 10 + (*at - '0'), INT32_MAX);
    }
    number->exponent += negative ? -exponent : exponent;
    return at;
}

static long double decimal_value(Decimal number) {
    static const double small_powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                          1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const int64_t step = COUNT_OF(small_powers);
    const int64_t power = MIN(llabs(number.exponent), LARGEST_EXPONENT);
    long double scale = small_powers[power % step];
    for (int64_t left = power / step; left; left--) {
        scale *= 1e16L;
    }
    /* Dividing keeps 0.1 as exact as it can be, since 10 is exact and a tenth is not. */
    return number.exponent < 0 ? (long double)number.digits / scale : (long double)number.digits * scale;
}

const char *scan_number(const char *text, long double *value) {
    const bool negative = *text == '-';
    const char *at = text + (negative || *text == '+');
    if (!text_is_digit(at[*at == '.'])) {
        return NULL;
    }
    Decimal number = {0};
    at = scan_digits(at, false, &number);
    if (*at == '.') {
        at = scan_digits(at + 1, true, &number);
    }
    at = scan_exponent(at, &number);
    const long double size = decimal_value(number);
    *value = negative ? -size : size;
    return isfinite((double)size) ? at : NULL;
}

static double scale_of(const char *name, const Unit *units, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (text_same(name, units[i].name)) {
            return units[i].scale;
        }
    }
    return 0;
}

double time_unit(const char *name) {
    /* Micro comes as the micro sign, the Greek letter and Latin-1. */
    static const Unit prefixes[] = {
        {"", 1e12}, {"f", 1e-3},    {"femto", 1e-3},   {"p", 1},      {"pico", 1},       {"n", 1e3}, {"nano", 1e3},
        {"u", 1e6}, {"micro", 1e6}, {"\xC2\xB5", 1e6}, {"\xB5", 1e6}, {"\xCE\xBC", 1e6}, {"m", 1e9}, {"milli", 1e9}};
    static const Unit seconds[] = {{"s", 1}, {"sec", 1}, {"secs", 1}, {"second", 1}, {"seconds", 1}};
    static const Unit others[] = {{"min", 60e12}, {"minutes", 60e12}, {"h", 3600e12}, {"hours", 3600e12}};
    for (const Unit *prefix = prefixes; prefix < prefixes + COUNT_OF(prefixes); prefix++) {
        if (text_starts(name, prefix->name) && scale_of(name + strlen(prefix->name), seconds, COUNT_OF(seconds)) > 0) {
            return prefix->scale;
        }
    }
    return scale_of(name, others, COUNT_OF(others));
}

/* Splits " 1.65 V " into its number and its unit. */
static bool scan_quantity(const char *text, long double *number, Label *unit) {
    const char *rest = scan_number(text + strspn(text, " \t"), number);
    if (!rest || strlen(rest) >= sizeof unit->text) {
        return false;
    }
    Label padded;
    COPY(padded.text, rest);
    COPY(unit->text, text_trim(padded.text));
    return true;
}

bool parse_number(const char *text, double *value) {
    long double number = 0;
    Label unit;
    if (!scan_quantity(text, &number, &unit) || *unit.text) {
        return false;
    }
    *value = (double)number;
    return true;
}

bool parse_time(const char *text, Time *time) {
    long double number = 0;
    Label unit;
    if (!scan_quantity(text, &number, &unit)) {
        return false;
    }
    const double scale = number == 0 && !*unit.text ? 1 : time_unit(unit.text);
    if (scale == 0 || fabsl(number * scale) > (long double)TIME_LIMIT) {
        return false;
    }
    *time = llroundl(number * scale);
    return true;
}

bool parse_rate(const char *text, double *hertz) {
    /* Old sigrok files write "mHz" for megahertz, and nobody samples in millihertz. */
    static const Unit prefixes[] = {{"", 1}, {"k", 1e3}, {"M", 1e6}, {"G", 1e9}};
    static const Unit names[] = {{"", 1}, {"Hz", 1}, {"S/s", 1}, {"Sa/s", 1}, {"sps", 1}, {"samples/s", 1}};
    long double number = 0;
    Label unit;
    if (!scan_quantity(text, &number, &unit)) {
        return false;
    }
    for (const Unit *prefix = prefixes; prefix < prefixes + COUNT_OF(prefixes); prefix++) {
        const double rate = (double)(number * prefix->scale);
        if (text_starts(unit.text, prefix->name) &&
            scale_of(unit.text + strlen(prefix->name), names, COUNT_OF(names)) > 0 && rate >= 1 && rate <= 1e12) {
            *hertz = rate;
            return true;
        }
    }
    return false;
}

double volt_unit(const char *name) {
    static const Unit units[] = {{"V", 1}, {"volt", 1}, {"volts", 1}, {"mV", 1e-3}, {"millivolts", 1e-3}};
    return scale_of(name, units, COUNT_OF(units));
}

bool parse_volts(const char *text, double *volts) {
    long double number = 0;
    Label unit;
    if (!scan_quantity(text, &number, &unit)) {
        return false;
    }
    const double scale = *unit.text ? volt_unit(unit.text) : 1;
    if (scale == 0) {
        return false;
    }
    *volts = (double)number * scale;
    return true;
}

static Label scaled_label(double value, const char *const units[], size_t count) {
    size_t unit = 0;
    for (; unit + 1 < count && fabs(value) >= 999.95; unit++) {
        value /= 1000;
    }
    Label label = {""};
    APPEND(label.text, fabs(value) < 9999 ? "%.4g %s" : "%.0f %s", value, units[unit]);
    return label;
}

Label duration_label(Time duration) {
    static const char *const units[] = {"ns", "us", "ms", "s"};
    return scaled_label((double)duration / NANOSECOND, units, COUNT_OF(units));
}

Label rate_label(double hertz) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz"};
    return scaled_label(hertz, units, COUNT_OF(units));
}

Label moment_label(Time moment) {
    const int64_t nanoseconds = (llabs(moment) + NANOSECOND / 2) / NANOSECOND;
    Label label;
    snprintf(label.text, sizeof label.text, "%s%" PRId64 ".%09" PRId64 "s", moment < 0 && nanoseconds ? "-" : "",
             nanoseconds / 1000000000, nanoseconds % 1000000000);
    return label;
}

Label count_label(uint64_t count) {
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    Label label = {""};
    char *out = label.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            *out++ = ',';
        }
        *out++ = digits[i];
    }
    return label;
}
