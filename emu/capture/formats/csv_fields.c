#include "emu/capture/formats/csv.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

void csv_reject(Capture *capture, const char *format, ...) {
    char raw[400];
    char cause[800];
    va_list arguments;
    va_start(arguments, format);
    text_format(raw, sizeof raw, format, arguments);
    va_end(arguments);
    COPY(cause, raw);
    const unsigned long long line = source_line(capture->source, capture->source->at);
    error_set(&capture->error, "line %llu: %s", line, cause);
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

static bool is_visible_ascii(char letter) {
    return letter > ' ' && letter <= '~';
}

/* Spreadsheets pad with no-break spaces too. */
static char *trim_blanks(char *field, const char *end) {
    static const char no_break[] = "\xC2\xA0";
    const size_t size = strlen(no_break);
    if (field == end || (is_visible_ascii(*field) && is_visible_ascii(end[-1]))) {
        return field;
    }
    field = text_trim(field);
    while (text_starts(field, no_break)) {
        field += size;
    }
    for (size_t length = strlen(field); length >= size && strcmp(field + length - size, no_break) == 0;
         length -= size) {
        field[length - size] = '\0';
    }
    return field;
}

uint32_t csv_split(char *line, char delimiter, char **fields) {
    uint32_t count = 0;
    for (char *in = line; count <= MAX_COLUMNS;) {
        while (*in == ' ') {
            in++;
        }
        char *field = in;
        char *out = *in == '"' ? unquote(&in, field) : field;
        while (*in && *in != delimiter) {
            *out++ = *in++;
        }
        const bool more = *in++;
        *out = '\0';
        fields[count++] = trim_blanks(field, out);
        if (!more) {
            break;
        }
    }
    return count;
}

/* A spreadsheet's error cell, such as #DIV/0!, begins like a comment, but skipping it would lose a row. */
bool csv_is_comment(const char *line) {
    const char *after = line + strspn(line, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");
    const bool is_cell = after > line + 2 && *after && strchr(",;\t", *after) && strpbrk(after, "01");
    return (*line == '#' && !is_cell) || text_starts(line, "; ");
}

bool csv_has_cells(const char *line) {
    if ((text_is_digit(*line) || *line == '-' || *line == '+') && !strchr(line, ':')) {
        return true;
    }
    return line[strspn(line, ",;\t \"\x1A")] && !csv_is_comment(line) && !is_sigrok_analog_line(line);
}

static double place_of_last_digit(const char *text, const char *end) {
    enum { FARTHEST_PLACE = 30 };
    const char *point = text + strspn(text, "+-0123456789");
    const size_t decimals = point < end && *point == '.' ? strspn(point + 1, "0123456789") : 0;
    const char *mark = text + strcspn(text, "eE");
    const long exponent = mark < end ? strtol(mark + 1, NULL, 10) : 0;
    const long power = CLAMP(exponent, -FARTHEST_PLACE, FARTHEST_PLACE) - (long)MIN(decimals, FARTHEST_PLACE);
    double scale = 1;
    for (long i = 0; i < labs(power); i++) {
        scale *= 10;
    }
    return power < 0 ? 1 / scale : scale;
}

bool csv_number(const char *field, CsvNumber *number) {
    static const char minus_sign[] = "\xE2\x88\x92";
    char text[64];
    const bool negative = text_starts(field, minus_sign);
    field += negative ? strlen(minus_sign) : 0;
    const size_t length = strspn(field, "0123456789+-.,eE");
    if (length >= sizeof text) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        text[i] = (char)(field[i] == ',' ? '.' : field[i]);
    }
    text[length] = '\0';
    const char *end = scan_number(text, &number->value);
    if (!end) {
        return false;
    }
    if (negative) {
        number->value = -number->value;
    }
    number->place = place_of_last_digit(text, end);
    number->rest = field + (end - text);
    number->rest += strspn(number->rest, " ");
    return true;
}

bool csv_calendar_time(const char *field, int64_t *second, Time *fraction) {
    if (strspn(field, "0123456789") != strlen("YYYY")) {
        return false;
    }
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
    static const struct {
        const char *word;
        int level;
    } words[] = {{"0", LEVEL_LOW},     {"1", LEVEL_HIGH},   {"x", LEVEL_LOST},    {"false", LEVEL_LOW},
                 {"true", LEVEL_HIGH}, {"L", LEVEL_LOW},    {"H", LEVEL_HIGH},    {"low", LEVEL_LOW},
                 {"high", LEVEL_HIGH}, {"", LEVEL_UNKNOWN}, {"z", LEVEL_UNKNOWN}, {"u", LEVEL_UNKNOWN}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (text_same(field, words[i].word)) {
            return words[i].level;
        }
    }
    CsvNumber number;
    if (csv_number(field, &number) && !*number.rest && (number.value == 0 || number.value == 1)) {
        return (int)number.value;
    }
    return NOT_A_LEVEL;
}
