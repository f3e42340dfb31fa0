/* Time in picoseconds, and quantities as people write them. */
#ifndef EMU_UNITS_H
#define EMU_UNITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t Time;

#define NANOSECOND INT64_C(1000)
#define MICROSECOND INT64_C(1000000)
#define MILLISECOND INT64_C(1000000000)
#define SECOND INT64_C(1000000000000)

/* Captures stay within +-TIME_LIMIT (11 days), so a difference from TIME_NEVER cannot overflow and always exceeds
 * TIME_UNMEASURED. */
#define TIME_LIMIT INT64_C(1000000000000000000)
#define TIME_NEVER (-4 * TIME_LIMIT)
#define TIME_FOREVER (4 * TIME_LIMIT)
#define TIME_UNMEASURED (3 * TIME_LIMIT - 1)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* A short string returned by value, for use inside a printf call. */
typedef struct {
    char text[40];
} Label;

/* Picoseconds in a unit such as "us" or "microseconds"; 0 if it is none. */
double time_unit(const char *name);
/* Volts in a unit such as "mV"; 0 if it is none. */
double volt_unit(const char *name);

/* Numbers have a decimal point whatever the locale, and are finite. Units may be in any case. */

/* Reads the number that `text` starts with, and returns what follows it; NULL if there is none. */
const char *scan_number(const char *text, long double *value);
/* Each takes the whole text, blanks aside, and leaves the result alone if it fails. */
bool parse_number(const char *text, double *value);
bool parse_time(const char *text, Time *time);     /* "3.5ms", "3 usec", "0" */
bool parse_rate(const char *text, double *hertz);  /* "24MHz", "24Msps", "24 MS/s", "24e6" */
bool parse_volts(const char *text, double *volts); /* "1.65 V", "1650mV", "1.65" */

/* Four significant digits: "125 ns". */
Label duration_label(Time duration);
/* To the nanosecond, in a form that --at accepts: "1.274074264s". */
Label moment_label(Time moment);
Label rate_label(double hertz);
Label count_label(uint64_t count);

#endif
