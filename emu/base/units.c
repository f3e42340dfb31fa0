#include "emu/base/units.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

double time_unit(const char *name) {
    static const struct {
        const char *name;
        double picoseconds;
    } units[] = {
        {"fs", 1e-3},          {"ps", 1},         {"ns", 1e3},        {"us", 1e6},          {"\xC2\xB5s", 1e6},
        {"\xCE\xBCs", 1e6},    {"\xB5s", 1e6},    {"ms", 1e9},        {"s", 1e12},          {"sec", 1e12},
        {"second", 1e12},      {"seconds", 1e12}, {"picoseconds", 1}, {"nanoseconds", 1e3}, {"microseconds", 1e6},
        {"milliseconds", 1e9}, {"min", 60e12},    {"h", 3600e12}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strcasecmp(name, units[i].name) == 0) {
            return units[i].picoseconds;
        }
    }
    return 0;
}

bool parse_time(const char *text, Time *time) {
    char *unit = NULL;
    const long double number = strtold(text, &unit);
    if (unit == text) {
        return false;
    }
    unit += strspn(unit, " ");
    const double scale = number == 0 && !*unit ? 1 : time_unit(unit);
    if (scale == 0 || !(fabsl(number * scale) <= (long double)TIME_LIMIT)) {
        return false;
    }
    *time = llroundl(number * scale);
    return true;
}

bool parse_rate(const char *text, double *hertz) {
    char *unit = NULL;
    double number = strtod(text, &unit);
    unit += strspn(unit, " ");
    /* Old sigrok files write "mHz" for megahertz, and nobody samples in millihertz. */
    const char *const prefixes = "kKmMgG";
    const char *prefix = *unit ? strchr(prefixes, *unit) : NULL;
    if (prefix) {
        static const double scales[] = {1e3, 1e6, 1e9};
        number *= scales[(prefix - prefixes) / 2];
        unit++;
    }
    const bool named = !*unit || !strcasecmp(unit, "Hz") || !strcasecmp(unit, "S/s") || !strcasecmp(unit, "Sa/s");
    if (!named || !(number >= 1 && number <= 1e12)) {
        return false;
    }
    *hertz = number;
    return true;
}

static Label scaled_label(double value, const char *const units[], size_t count) {
    size_t unit = 0;
    for (; unit + 1 < count && fabs(value) >= 999.95; unit++) {
        value /= 1000;
    }
    Label label;
    snprintf(label.text, sizeof label.text, fabs(value) < 9999 ? "%.4g %s" : "%.0f %s", value, units[unit]);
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
    snprintf(label.text, sizeof label.text, "%s%" PRId64 ".%09" PRId64 "s", moment < 0 ? "-" : "",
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
