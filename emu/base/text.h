/* Error messages and bounded string handling. */
#ifndef EMU_TEXT_H
#define EMU_TEXT_H

#include "emu/base/units.h"

#include <stdarg.h>

typedef struct {
    char text[2048];
} Error;

/* Sets the message, cleaned as by text_copy_lines(). The macro's value is false, so that `return fail(...)` reads as it
 * acts. */
void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
#define fail(...) (error_set(__VA_ARGS__), false)
/* Puts "place: " in front of the message. */
void error_locate(Error *error, const char *place);

/* vsnprintf() with a decimal point, whatever the locale. All the formatting here goes through it. */
void text_format(char *text, size_t size, const char *format, va_list arguments) PRINTF_LIKE(3, 0);
void text_append(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
#define APPEND(array, ...) text_append(array, sizeof(array), __VA_ARGS__)
/* Adds an item to a comma-separated list. */
void text_list(char *list, size_t size, const char *item);
/* Copies untrusted text as UTF-8 that a terminal and XML can hold. Stray bytes are read as Latin-1. Control codes,
 * changes of writing direction and noncharacters such as U+FFFF become spaces. */
void text_copy(char *target, size_t size, const char *source);
#define COPY(array, source) text_copy(array, sizeof(array), source)
/* The same for a message of several lines, whose line feeds are kept. */
void text_copy_lines(char *target, size_t size, const char *source);
char *text_trim(char *text);
/* These two ignore the case of ASCII letters, whatever the locale. */
bool text_same(const char *text, const char *other);
bool text_starts(const char *text, const char *prefix);
/* Writes at most four bytes and returns how many. */
size_t utf8_encode(uint32_t code_point, char *out);

/* Classes of ASCII, which no locale changes. */
static inline bool text_is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

static inline bool text_is_lower(char letter) {
    return letter >= 'a' && letter <= 'z';
}

static inline bool text_is_upper(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

static inline bool text_is_letter(char letter) {
    return text_is_lower(letter) || text_is_upper(letter);
}

static inline char text_upper(char letter) {
    return (char)(text_is_lower(letter) ? letter - 'a' + 'A' : letter);
}

/* Finds the candidate nearest to a mistyped word. */
typedef struct {
    const char *typed;
    char best[96];
    size_t distance;
} Suggestion;

Suggestion suggestion_for(const char *typed);
void suggestion_offer(Suggestion *suggestion, const char *candidate);
/* Adds "; did you mean X?" if a candidate came close. */
bool suggestion_append(const Suggestion *suggestion, Error *error);

#endif
