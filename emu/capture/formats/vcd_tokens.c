#include "emu/capture/formats/vcd.h"

#include <string.h>

static const char end_mark[] = "$end";
enum { END_LENGTH = sizeof end_mark - 1, LONGEST_REMARK = SOURCE_WINDOW / 2, LONGEST_KEYWORD = 16 };

static bool is_blank(char letter) {
    return (uint8_t)letter <= ' ';
}

/* Extends the token at the start of the window, which may move. */
static size_t token_length(Source *source) {
    size_t length = 0;
    do {
        while (!is_blank(source->at[length])) {
            length++;
        }
    } while (source->at + length == source->end && source_more(source));
    return length;
}

bool vcd_token(Capture *capture, Token *token) {
    Source *source = capture->source;
    do {
        while (source->at < source->end && is_blank(*source->at)) {
            source->at++;
        }
    } while (source->at == source->end && source_more(source));
    size_t length = token_length(source);
    *token = (Token){.text = source->at, .length = length, .last = source->at + length == source->end};
    if (token->last && !source->finished && text_upper(*token->text) == 'B') {
        /* Only a vector too wide to be a channel has so long a value, so its bits do not matter. */
        while (source->at + length == source->end && !source->finished) {
            source->at += length;
            length = token_length(source);
        }
        *token = (Token){.text = "b", .length = 1};
    } else if (token->last && !source->finished) {
        vcd_reject(capture, *token, "is longer than the limit of 256 kB");
        return false;
    }
    source->at += length;
    return token->length > 0 && !capture_failed(capture);
}

bool vcd_token_is(Token token, const char *word) {
    return token.length == strlen(word) && memcmp(token.text, word, token.length) == 0;
}

void vcd_reject(Capture *capture, Token token, const char *problem) {
    char shown[40] = "";
    APPEND(shown, "%.*s", (int)MIN(token.length, sizeof shown), token.text);
    const unsigned long long line = source_line(capture->source, capture->source->at);
    error_set(&capture->error, "line %llu: '%s' %s", line, shown, problem);
}

bool vcd_reject_command(Capture *capture, const char *problem) {
    const unsigned long long line = source_line(capture->source, capture->source->at);
    return fail(&capture->error, "line %llu: %s", line, problem);
}

/* Stops at $end, also one that touches the last word, or else at `limit` in the source. */
static bool read_until(Capture *capture, uint64_t limit, char *text, size_t size) {
    size_t used = 0;
    *text = '\0';
    for (Token token; source_position(capture->source) < limit;) {
        if (!vcd_token(capture, &token)) {
            return false;
        }
        const bool is_last =
            token.length >= END_LENGTH && memcmp(token.text + token.length - END_LENGTH, end_mark, END_LENGTH) == 0;
        const size_t length = token.length - (is_last ? END_LENGTH : 0);
        if (length && used && used + 1 < size) {
            text[used++] = ' ';
        }
        const size_t kept = MIN(length, size - 1 - used);
        memcpy(text + used, token.text, kept);
        used += kept;
        text[used] = '\0';
        if (is_last) {
            break;
        }
    }
    return true;
}

bool vcd_read_words(Capture *capture, char *text, size_t size) {
    return read_until(capture, UINT64_MAX, text, size);
}

static bool starts_command(const char *word) {
    static const char *const keywords[] = {"$comment", "$date",    "$version", "$timescale",     "$scope",
                                           "$var",     "$upscope", "$dump",    "$enddefinitions"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (text_starts(word, keywords[i])) {
            return true;
        }
    }
    return false;
}

static bool starts_change(const Vcd *vcd, const char *word) {
    const size_t length = strcspn(word, " \t\r\n");
    if (*word == '#') {
        return length > 1 && strspn(word + 1, "0123456789") == length - 1;
    }
    if (text_upper(*word) == 'B') {
        return length > 1 && strspn(word + 1, "01xXzZ") == length - 1;
    }
    return length > 1 && strchr("01xXzZ", *word) && vcd_find(vcd, word + 1, length - 1);
}

/* Where a remark with no $end stops, as an offset into the window: before its first line that reads as part of the
 * dump. SIZE_MAX if it has its $end, or nothing shows otherwise. */
static size_t find_unmarked_end(const Vcd *vcd, Source *source) {
    size_t last_word_end = 0;
    size_t unmarked_end = SIZE_MAX;
    bool starts_line = false;
    for (size_t i = 0; i < LONGEST_REMARK && source_need(source, i + END_LENGTH + 1) > i; i++) {
        if (is_blank(source->at[i])) {
            starts_line |= source->at[i] == '\n' || source->at[i] == '\r';
            continue;
        }
        if (memcmp(source->at + i, end_mark, END_LENGTH) == 0 && is_blank(source->at[i + END_LENGTH])) {
            return SIZE_MAX;
        }
        if (starts_line) {
            source_need(source, i + LONGEST_KEYWORD);
            if (starts_command(source->at + i)) {
                return MIN(unmarked_end, last_word_end);
            }
            if (starts_change(vcd, source->at + i)) {
                unmarked_end = MIN(unmarked_end, last_word_end);
            }
        }
        starts_line = false;
        last_word_end = i + 1;
    }
    return unmarked_end;
}

bool vcd_read_remark(Capture *capture, char *text, size_t size) {
    const size_t end = find_unmarked_end(capture->state, capture->source);
    return read_until(capture, end == SIZE_MAX ? UINT64_MAX : source_position(capture->source) + end, text, size);
}
