#include "emu/capture/formats/csv.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

void csv_reject(Capture *capture, const char *format, ...) {
    char raw[400];
    char cause[800];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    COPY(cause, raw);
    error_set(&capture->error, "line %llu: %s", (unsigned long long)source_line(capture->source, capture->source->at),
              cause);
}

size_t csv_peek_line(Capture *capture, Csv *csv) {
    Source *source = capture->source;
    size_t length = 0;
    /* One byte more is needed to tell CR from CR LF. */
    do {
        while (source->at + length < source->end && source->at[length] != '\n' && source->at[length] != '\r') {
            length++;
        }
    } while (source->at + length + (source->at[length] == '\r') == source->end && source_more(source));
    if (source->at + length == source->end && !source->finished) {
        csv_reject(capture, "longer than the limit of 256 kB");
        return 0;
    }
    memcpy(csv->line, source->at, length);
    csv->line[length] = '\0';
    const char *end = source->at + length;
    return end == source->end ? length : length + 1 + (end[0] == '\r' && end[1] == '\n');
}

/* Moves a quoted field down over its quotes, and returns the end of what it wrote. */
static char *unquote(char **in, char *out) {
    char *at = *in + 1;
    while (*at && (*at != '"' || at[1] == '"')) {
        at += *at == '"';
        *out++ = *at++;
    }
    *in = at + (*at == '"');
    return out;
}

static char *trim_blanks(char *field) {
    field = text_trim(field);
    while (text_starts(field, "\xC2\xA0")) {
        field += 2;
    }
    for (size_t length = strlen(field); length >= 2 && strcmp(field + length - 2, "\xC2\xA0") == 0; length -= 2) {
        field[length - 2] = '\0';
    }
    return field;
}

uint32_t csv_split(char *line, char delimiter, char **fields) {
    uint32_t count = 0;
    for (char *in = line; count <= MAX_COLUMNS;) {
        in += strspn(in, " ");
        char *field = in;
        char *out = *in == '"' ? unquote(&in, field) : field;
        while (*in && *in != delimiter) {
            *out++ = *in++;
        }
        const bool more = *in++;
        *out = '\0';
        fields[count++] = trim_blanks(field);
        if (!more) {
            break;
        }
    }
    return count;
}

void csv_move_to_front(char **fields, uint32_t column) {
    char *moved = fields[column];
    memmove(fields + 1, fields, column * sizeof *fields);
    fields[0] = moved;
}

/* A spreadsheet's error cell, such as #DIV/0!, begins like a comment, but skipping it would lose a row. */
bool csv_is_comment(const char *line) {
    const char *after = line + strspn(line, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");
    const bool is_cell = after > line + 2 && *after && strchr(",;\t", *after) && strpbrk(after, "01");
    return (*line == '#' && !is_cell) || text_starts(line, "; ");
}

bool csv_number(const char *field, long double *value, const char **rest) {
    char text[64];
    const bool minus_sign = text_starts(field, "\xE2\x88\x92");
    field += minus_sign ? 3 : 0;
    const size_t length = strspn(field, "0123456789+-.,eE");
    if (length >= sizeof text) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        text[i] = (char)(field[i] == ',' ? '.' : field[i]);
    }
    text[length] = '\0';
    char *end = NULL;
    *value = strtold(text, &end) * (minus_sign ? -1 : 1);
    *rest = field + (end - text);
    *rest += strspn(*rest, " ");
    return end != text && isfinite(*value);
}

bool csv_calendar_time(const char *field, int64_t *second, Time *fraction) {
    struct tm date = {0};
    const char *rest = strptime(field, "%Y-%m-%d", &date);
    rest = rest && *rest ? strptime(rest + 1, "%H:%M:%S", &date) : NULL;
    if (!rest) {
        return false;
    }
    *fraction = 0;
    if (*rest == '.' || *rest == ',') {
        for (Time place = SECOND / 10; *++rest >= '0' && *rest <= '9'; place /= 10) {
            *fraction += (*rest - '0') * place;
        }
    }
    struct tm zone = {0};
    const bool zoned = *rest && strptime(rest, "%z", &zone);
    *second = timegm(&date) - zone.tm_gmtoff;
    return zoned || !*rest;
}

int csv_level(const char *field) {
    static const char *const words[][4] = {[LEVEL_LOW] = {"0", "false", "L", "low"},
                                           [LEVEL_HIGH] = {"1", "true", "H", "high"},
                                           [LEVEL_UNKNOWN] = {"", "x", "z", "u"}};
    for (size_t word = 0; word < COUNT_OF(words[0]); word++) {
        for (int level = LEVEL_LOW; level <= LEVEL_UNKNOWN; level++) {
            if (strcasecmp(field, words[level][word]) == 0) {
                return level;
            }
        }
    }
    long double value = 0;
    const char *rest = NULL;
    return csv_number(field, &value, &rest) && !*rest && (value == 0 || value == 1) ? (int)value : -1;
}
