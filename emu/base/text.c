#include "emu/base/text.h"

#include "emu/base/plain_locale.h"

#include <stdio.h>
#include <string.h>

void text_format(char *text, size_t size, const char *format, va_list arguments) {
    const PlainLocale plain = plain_locale_enter();
    vsnprintf(text, size, format, arguments);
    plain_locale_leave(plain);
}

void error_set(Error *error, const char *format, ...) {
    Error raw;
    va_list arguments;
    va_start(arguments, format);
    text_format(raw.text, sizeof raw.text, format, arguments);
    va_end(arguments);
    text_copy_lines(error->text, sizeof error->text, raw.text);
}

void error_locate(Error *error, const char *place) {
    error_set(error, "%s: %s", place, error->text);
}

void text_append(char *text, size_t size, const char *format, ...) {
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    text_format(text + length, size - length, format, arguments);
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
    const bool overlong = lead < 0xC2 || (lead == 0xE0 && bytes[1] < 0xA0) || (lead == 0xF0 && bytes[1] < 0x90);
    const bool surrogate = lead == 0xED && bytes[1] > 0x9F;
    const bool beyond_unicode = lead > 0xF4 || (lead == 0xF4 && bytes[1] > 0x8F);
    if (overlong || surrogate || beyond_unicode) {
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

/* Takes one character off the text. A byte that begins no sequence stands for itself, as in Latin-1. */
static uint32_t utf8_take(const uint8_t **text) {
    const size_t length = utf8_length(*text);
    uint32_t code_point = *(*text)++;
    if (length > 1) {
        code_point &= 0x7FU >> length;
    }
    for (size_t i = 1; i < length; i++) {
        code_point = code_point << 6 | (*(*text)++ & 0x3FU);
    }
    return code_point;
}

static bool is_printable(uint32_t code_point) {
    const bool control = code_point < ' ' || (code_point >= 0x7F && code_point < 0xA0);
    const bool moves_text =
        (code_point >= 0x2028 && code_point <= 0x202E) || (code_point >= 0x2066 && code_point <= 0x2069);
    const bool noncharacter = (code_point & 0xFFFE) == 0xFFFE || (code_point >= 0xFDD0 && code_point <= 0xFDEF);
    return !control && !moves_text && !noncharacter;
}

static void copy_printable(char *target, size_t size, const char *source, bool keep_lines) {
    size_t used = 0;
    for (const uint8_t *in = (const uint8_t *)source; *in;) {
        if (*in >= ' ' && *in <= '~' && used + 1 < size) {
            target[used++] = (char)*in++;
            continue;
        }
        const uint32_t code_point = utf8_take(&in);
        const bool kept = is_printable(code_point) || (keep_lines && code_point == '\n');
        char bytes[4];
        const size_t length = utf8_encode(kept ? code_point : ' ', bytes);
        if (used + length >= size) {
            break;
        }
        memcpy(target + used, bytes, length);
        used += length;
    }
    target[used] = '\0';
}

void text_copy(char *target, size_t size, const char *source) {
    copy_printable(target, size, source, false);
}

void text_copy_lines(char *target, size_t size, const char *source) {
    copy_printable(target, size, source, true);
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
    while (*prefix && text_upper(*text) == text_upper(*prefix)) {
        text++;
        prefix++;
    }
    return !*prefix;
}

bool text_same(const char *text, const char *other) {
    return text_starts(text, other) && !text[strlen(other)];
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
            const size_t replaced = diagonal + (text_upper(a[i]) != text_upper(b[j - 1]));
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
