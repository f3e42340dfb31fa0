/* Reads the bulk of an analyzer's table without cutting it into fields: rows with a plain decimal time, whose rest
 * differs from the last row's only in its digits. */
#include "emu/capture/formats/csv.h"
#include "emu/capture/formats/digits.h"

#include <endian.h>

enum { LARGEST_EXPONENT = 12, MOST_DIGITS = 17 };

void csv_learn_pattern(const Capture *capture, Csv *csv, size_t line_length) {
    const CsvLayout *layout = &csv->layout;
    CsvPattern *pattern = &csv->rows.pattern;
    const char *line = capture->source->at;
    const size_t start = layout->clock == CLOCK_NONE ? 0 : strcspn(line, (const char[]){layout->delimiter, '\0'});
    const size_t length = line_length - MIN(start, line_length);
    const bool suits = layout->is_plain && !layout->has_volts && layout->clock != CLOCK_SIGROK && !layout->origin;
    pattern->length = 0;
    if (!suits || capture->options.survey || length > LONGEST_PATTERN || line[line_length - 1] != '\n') {
        return;
    }
    memset(pattern->present, 0, sizeof pattern->present);
    uint32_t channel = 0;
    for (size_t i = 0; i < length; i++) {
        const char letter = line[start + i];
        const bool is_level = (letter == '0' || letter == '1') && channel < capture->channel_count &&
                              csv->rows.levels[channel] == letter - '0';
        if (!is_level && letter != layout->delimiter && !strchr(" \"\r\n", letter)) {
            return;
        }
        pattern->text[i] = (uint8_t)letter;
        pattern->digit_bits[i] = is_level;
        pattern->present[i] = 0xFF;
        pattern->route_at[i] = is_level ? capture->channels[channel++].route : 0;
    }
    pattern->length = channel == capture->channel_count ? length : 0;
}

static void recall_levels(CsvRows *rows) {
    for (size_t i = 0, channel = 0; i < rows->pattern.length; i++) {
        if (rows->pattern.digit_bits[i]) {
            rows->levels[channel++] = rows->pattern.text[i] & 1;
        }
    }
}

/* Reads a plain decimal in a unit of 10^exponent picoseconds. Returns its end, or NULL for anything else. */
static const char *quick_time(const char *at, uint32_t exponent, char delimiter, CsvTime *row) {
    const bool negative = *at == '-';
    uint64_t whole = 0;
    uint64_t fraction = 0;
    const uint32_t digits = parse_digits(at + negative, &whole);
    at += negative + digits;
    const bool has_point = *at == '.' || (*at == ',' && delimiter != ',');
    const uint32_t decimals = has_point ? parse_digits(++at, &fraction) : 0;
    if (digits == 0 || digits + exponent > MOST_DIGITS) {
        return NULL;
    }
    if (decimals > exponent) {
        const uint64_t divisor = powers_of_ten[decimals - exponent];
        fraction = (fraction + divisor / 2) / divisor;
        row->place = 1;
    } else {
        fraction *= powers_of_ten[exponent - decimals];
        row->place = (double)(int64_t)powers_of_ten[exponent - decimals];
    }
    const Time size = (Time)(whole * powers_of_ten[exponent] + fraction);
    row->time = negative ? -size : size;
    return at + decimals;
}

static uint64_t word_at(const void *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

/* Takes the levels from text that fits the pattern. */
static bool match_pattern(CsvPattern *pattern, const char *text, Pins *levels, bool *any_change) {
    for (size_t i = 0; i < pattern->length; i += 8) {
        uint64_t changed = (word_at(text + i) ^ word_at(pattern->text + i)) & word_at(pattern->present + i);
        if (changed & ~word_at(pattern->digit_bits + i)) {
            return false;
        }
        for (*any_change |= changed != 0; changed; changed &= changed - 1) {
            *levels ^= pattern->route_at[i + (size_t)__builtin_ctzll(changed) / 8];
        }
    }
    memcpy(pattern->text, text, pattern->length);
    return true;
}

Event *csv_take_quick_rows(Capture *capture, Csv *csv, Event *out, const Event *out_end) {
    const CsvLayout *layout = &csv->layout;
    CsvRows *rows = &csv->rows;
    Source *source = capture->source;
    if (!rows->pattern.length) {
        return out;
    }
    uint32_t exponent = 0;
    while (exponent < LARGEST_EXPONENT && (double)powers_of_ten[exponent] < layout->unit) {
        exponent++;
    }
    if (layout->clock == CLOCK_TIME && (double)powers_of_ten[exponent] != layout->unit) {
        return out;
    }
    while (out < out_end && (size_t)(source->end - source->at) > rows->pattern.length + SOURCE_PADDING) {
        CsvTime row = {.place = 1};
        const char *rest = source->at;
        if (layout->clock == CLOCK_NONE) {
            row.time = sample_time(capture->period, rows->count);
        } else {
            rest = quick_time(rest, exponent, layout->delimiter, &row);
        }
        Pins levels = rows->now.levels;
        bool any_change = false;
        if (!rest || row.time < rows->time || row.time > TIME_LIMIT ||
            !match_pattern(&rows->pattern, rest, &levels, &any_change)) {
            break;
        }
        source->at = rest + rows->pattern.length;
        rows->count++;
        rows->time = row.time;
        if (any_change) {
            grid_add(&rows->grid, row.time, row.place);
        }
        if (levels != rows->now.levels) {
            *out++ = rows->now = (Event){.time = row.time, .levels = levels};
        }
    }
    recall_levels(rows);
    return out;
}
