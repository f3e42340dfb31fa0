#include "emu/base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

void error_set(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
}

void error_locate(Error *error, const char *place) {
    const Error cause = *error;
    error_set(error, "%s: %s", place, cause.text);
}

void text_append(char *text, size_t size, const char *format, ...) {
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, size - length, format, arguments);
    va_end(arguments);
}

void text_list(char *list, size_t size, const char *item) {
    text_append(list, size, "%s%s", *list ? ", " : "", item);
}

size_t utf8_encode(uint32_t code_point, char *out) {
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    const size_t more = (size_t)(code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    for (size_t i = more; i > 0; i--, code_point >>= 6) {
        out[i] = (char)(0x80 | (code_point & 0x3F));
    }
    out[0] = (char)(leads[more] | code_point);
    return more + 1;
}

/* The length of the well-formed sequence at `bytes`, or 0. */
static size_t utf8_length(const uint8_t *bytes) {
    const uint8_t lead = bytes[0];
    if (lead < 0x80) {
        return 1;
    }
    if (lead < 0xC2 || lead > 0xF4 || (lead == 0xE0 && bytes[1] < 0xA0) || (lead == 0xED && bytes[1] > 0x9F) ||
        (lead == 0xF0 && bytes[1] < 0x90) || (lead == 0xF4 && bytes[1] > 0x8F)) {
        return 0;
    }
    const size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

void text_copy(char *target, size_t size, const char *source) {
    size_t used = 0;
    for (const uint8_t *in = (const uint8_t *)source; *in;) {
        char bytes[4] = " ";
        const size_t valid = utf8_length(in);
        size_t length = 1;
        if (!valid && *in >= 0xA0) {
            length = utf8_encode(*in, bytes);
        } else if (valid && *in >= ' ' && *in != 0x7F) {
            length = valid;
            memcpy(bytes, in, valid);
        }
        if (used + length >= size) {
            break;
        }
        memcpy(target + used, bytes, length);
        used += length;
        in += MAX(valid, 1);
    }
    target[used] = '\0';
}

char *text_trim(char *text) {
    text += strspn(text, " \t\r\n");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\r\n", text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}

bool text_starts(const char *text, const char *prefix) {
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

static size_t edit_distance(const char *a, const char *b) {
    enum { LONGEST = 95 };
    size_t row[LONGEST + 1];
    const size_t columns = strnlen(b, LONGEST);
    for (size_t j = 0; j <= columns; j++) {
        row[j] = j;
    }
    for (size_t i = 0; a[i] && i < LONGEST; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= columns; j++) {
            const size_t replaced = diagonal + (tolower((uint8_t)a[i]) != tolower((uint8_t)b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(replaced, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[columns];
}

Suggestion suggestion_for(const char *typed) {
    return (Suggestion){.typed = typed, .distance = 2 + strlen(typed) / 3};
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    size_t distance = edit_distance(suggestion->typed, candidate);
    if (strlen(suggestion->typed) >= 3 && strstr(candidate, suggestion->typed)) {
        distance = MIN(distance, 2);
    }
    if (distance < suggestion->distance) {
        suggestion->distance = distance;
        COPY(suggestion->best, candidate);
    }
}

bool suggestion_append(const Suggestion *suggestion, Error *error) {
    if (*suggestion->best) {
        APPEND(error->text, "; did you mean '%s'?", suggestion->best);
    }
    return *suggestion->best;
}
