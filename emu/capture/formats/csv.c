#include "emu/capture/formats/csv.h"

#include "emu/capture/formats/digits.h"

#include <math.h>
#include <stdlib.h>

#define DEFAULT_THRESHOLD 1.5
#define HYSTERESIS 0.1L

/* libsigrok 0.5 counts from one period and truncates the period; later ones count from zero and truncate the time. */
static long double untruncate(const Capture *capture, Csv *csv, long double value) {
    const long double period = capture->period / csv->unit;
    csv->counts_from_one |= csv->rows == 0 && value > 0;
    const long double sample = csv->counts_from_one && period >= 1 ? roundl(value / floorl(period + 1e-9L)) - 1
                                                                   : ceill(value / period - 1e-6L);
    return sample * capture->period;
}

static bool parse_time_field(Capture *capture, Csv *csv, const char *field, Time *time) {
    long double value = 0;
    const char *unit = "";
    int64_t second = 0;
    Time fraction = 0;
    if (csv->clock == CLOCK_NONE) {
        value = sample_time(capture->period, capture_check_sample(capture, csv->rows) ? csv->rows : 0);
    } else if (csv_calendar_time(field, &second, &fraction)) {
        csv->first_second = csv->rows ? csv->first_second : second;
        csv->origin = csv->rows ? csv->origin : -fraction;
        value = (long double)(second - csv->first_second) * SECOND + (long double)fraction;
    } else if (!csv_number(field, &value, &unit) || (*unit && time_unit(unit) == 0)) {
        csv_reject(capture, "'%.40s' is not a time", field);
        return false;
    } else if (csv->clock == CLOCK_SIGROK) {
        value = untruncate(capture, csv, value);
    } else {
        value *= *unit ? time_unit(unit) : csv->unit;
    }
    value += (long double)csv->origin;
    if (fabsl(value) > (long double)TIME_LIMIT) {
        csv_reject(capture, "the time %.40s lies beyond the limit of 11 days", field);
        return false;
    }
    *time = llroundl(value);
    if (csv->rows && *time < csv->now.time) {
        csv_reject(capture, "time runs backwards, from %s to %s", moment_label(csv->now.time).text,
                   moment_label(*time).text);
    }
    return !capture_failed(capture);
}

static int parse_level(const Capture *capture, const Csv *csv, uint32_t channel) {
    const char *field = csv->fields[csv->first_level + (csv->packed ? 0 : channel)];
    long double value = 0;
    const char *rest = NULL;
    if (csv->packed) {
        char *end = NULL;
        const unsigned long word = strtoul(field, &end, text_starts(field, "0x") ? 16 : 10);
        return *end || end == field ? -1 : (int)(word >> channel & 1);
    }
    if (!csv->analog) {
        return csv_level(field);
    }
    if (!csv_number(field, &value, &rest)) {
        return -1;
    }
    static const long double bias[] = {[LEVEL_LOW] = HYSTERESIS, [LEVEL_HIGH] = -HYSTERESIS, [LEVEL_UNKNOWN] = 0};
    const double threshold = capture->options.threshold > 0 ? capture->options.threshold : DEFAULT_THRESHOLD;
    return value > threshold * (1 + bias[csv->levels[channel]]);
}

static void learn_pattern(Capture *capture, Csv *csv, size_t line_length) {
    const char *line = capture->source->at;
    const size_t start = csv->clock == CLOCK_NONE ? 0 : strcspn(line, (const char[]){csv->delimiter, '\0'});
    const size_t length = line_length - MIN(start, line_length);
    uint32_t channel = 0;
    csv->pattern_length = 0;
    if (length == 0 || length > LONGEST_PATTERN || csv->time_column || csv->clock == CLOCK_SIGROK || csv->analog ||
        csv->packed || capture->options.survey || line[line_length - 1] != '\n') {
        return;
    }
    memset(csv->present, 0, sizeof csv->present);
    for (size_t i = 0; i < length; i++) {
        const char letter = line[start + i];
        const bool is_digit = letter == '0' || letter == '1';
        if (is_digit ? channel == capture->channel_count || csv->levels[channel] == LEVEL_UNKNOWN
                     : letter != csv->delimiter && !strchr(" \"\r\n", letter)) {
            return;
        }
        csv->pattern[i] = (uint8_t)letter;
        csv->digit_bits[i] = is_digit;
        csv->present[i] = 0xFF;
        csv->route_at[i] = is_digit ? capture->channels[channel++].route : 0;
    }
    csv->pattern_length = channel == capture->channel_count ? length : 0;
}

/* Counts a row, and returns whether it makes an event. */
static inline bool finish_row(Csv *csv, Event row, bool any_change) {
    const bool is_event = csv->rows == 0 || row.levels != csv->now.levels || row.floating != csv->now.floating;
    if (csv->rows++ == 0) {
        csv->first_time = row.time;
    } else if (any_change) {
        grid_add(&csv->grid, row.time, 1);
    }
    csv->now = row;
    return is_event;
}

/* The levels that take_quick_rows() has moved on since. */
static void recall_levels(Csv *csv) {
    for (size_t i = 0, channel = 0; i < csv->pattern_length; i++) {
        if (csv->digit_bits[i]) {
            csv->levels[channel++] = csv->pattern[i] & 1;
        }
    }
}

static bool take_row(Capture *capture, Csv *csv, size_t line_length) {
    const Source *source = capture->source;
    const uint32_t needed = csv->first_level + (csv->packed ? 1 : capture->channel_count);
    const uint32_t count = csv_split(csv->line, csv->delimiter, csv->fields);
    const bool unterminated = !strchr("\r\n", source->at[line_length - 1]);
    if (unterminated && (count < needed || !*csv->fields[needed - 1])) {
        APPEND(capture->truncation, "the file ends in mid-row after %s", moment_label(csv->now.time).text);
        return false;
    }
    Event row = {0, 0, 0};
    if (count < needed || (count > needed && *csv->fields[needed] && !csv->analog)) {
        csv_reject(capture, "%u field%s where the first row has %u", count, count == 1 ? "" : "s", needed);
        return false;
    }
    csv_move_to_front(csv->fields, csv->time_column);
    if (!parse_time_field(capture, csv, csv->fields[0], &row.time)) {
        return false;
    }
    recall_levels(csv);
    bool any_change = false;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        Channel *channel = &capture->channels[i];
        const int parsed = parse_level(capture, csv, i);
        if (parsed < 0 && channel->route && !csv->lenient) {
            csv_reject(capture, "'%.40s' in column %s is not a level (0, 1 or X)",
                       csv->fields[csv->first_level + (csv->packed ? 0 : i)], channel->name);
            return false;
        }
        const uint8_t level = parsed < 0 ? LEVEL_UNKNOWN : (uint8_t)parsed;
        any_change |= level != csv->levels[i] && MAX(level, csv->levels[i]) != LEVEL_UNKNOWN;
        csv->levels[i] = level;
        row.levels |= level == LEVEL_HIGH ? channel->route : 0;
        row.floating |= level == LEVEL_UNKNOWN ? channel->route : 0;
        channel_survey(channel, row.time, level);
    }
    learn_pattern(capture, csv, line_length);
    return finish_row(csv, row, any_change);
}

/* Reads a plain decimal in a unit of 10^exponent picoseconds. Returns its end, or NULL to leave it to take_row(). */
static const char *quick_time(const char *at, uint32_t exponent, char delimiter, Time *time) {
    const bool negative = *at == '-';
    uint64_t whole = 0;
    uint64_t fraction = 0;
    const uint32_t digits = parse_digits(at + negative, &whole);
    at += negative + digits;
    const bool has_point = *at == '.' || (*at == ',' && delimiter != ',');
    const uint32_t decimals = has_point ? parse_digits(++at, &fraction) : 0;
    if (digits == 0 || digits + exponent > 17) {
        return NULL;
    }
    if (decimals > exponent) {
        const uint64_t divisor = powers_of_ten[decimals - exponent];
        fraction = (fraction + divisor / 2) / divisor;
    } else {
        fraction *= powers_of_ten[exponent - decimals];
    }
    *time = (Time)(whole * powers_of_ten[exponent] + fraction) * (negative ? -1 : 1);
    return at + decimals;
}

static uint64_t word_at(const void *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* Takes the levels from text that fits the pattern. */
static bool match_pattern(Csv *csv, const char *text, Event *row, bool *any_change) {
    for (size_t i = 0; i < csv->pattern_length; i += 8) {
        uint64_t changed = (word_at(text + i) ^ word_at(csv->pattern + i)) & word_at(csv->present + i);
        if (changed & ~word_at(csv->digit_bits + i)) {
            return false;
        }
        for (*any_change |= changed != 0; changed; changed &= changed - 1) {
            row->levels ^= csv->route_at[i + (size_t)__builtin_ctzll(changed) / 8];
        }
    }
    memcpy(csv->pattern, text, csv->pattern_length);
    return true;
}

static Event *take_quick_rows(Capture *capture, Csv *csv, Event *out, const Event *out_end) {
    Source *source = capture->source;
    uint32_t exponent = 0;
    while (exponent < 12 && (double)powers_of_ten[exponent] < csv->unit) {
        exponent++;
    }
    if (!csv->pattern_length ||
        (csv->clock == CLOCK_TIME && ((double)powers_of_ten[exponent] != csv->unit || csv->origin))) {
        return out;
    }
    while (out < out_end && (size_t)(source->end - source->at) > csv->pattern_length + SOURCE_PADDING) {
        Event row = csv->now;
        const char *levels = source->at;
        if (csv->clock == CLOCK_NONE) {
            row.time = sample_time(capture->period, csv->rows);
        } else {
            levels = quick_time(levels, exponent, csv->delimiter, &row.time);
        }
        bool any_change = false;
        if (!levels || row.time < csv->now.time || row.time > TIME_LIMIT ||
            !match_pattern(csv, levels, &row, &any_change)) {
            break;
        }
        source->at = levels + csv->pattern_length;
        *out = row;
        out += finish_row(csv, row, any_change);
    }
    return out;
}

static size_t read_csv(Capture *capture, Event *events, size_t room) {
    Csv *csv = capture->state;
    Event *out = events;
    while (!capture_failed(capture)) {
        out = take_quick_rows(capture, csv, out, events + room);
        const size_t length = out < events + room ? csv_peek_line(capture, csv) : 0;
        if (length == 0) {
            break;
        }
        const char *line = csv->line;
        const bool is_row = line[strspn(line, ",;\t \"\x1A")] && !csv_is_comment(line);
        if (is_row && take_row(capture, csv, length)) {
            *out++ = csv->now;
        }
        capture->source->at += capture_failed(capture) ? 0 : length;
        if (capture->source->is_pipe && out > events && !strchr(capture->source->at, '\n')) {
            break; /* what has been read should not wait for a live pipe */
        }
    }
    if (csv->rows) {
        capture->end = csv->now.time;
    }
    if (capture->period_origin == PERIOD_INFERRED) {
        const bool stepped = csv->every_sample && csv->rows > 1;
        capture->period =
            stepped ? (double)(csv->now.time - csv->first_time) / (double)(csv->rows - 1) : grid_period(&csv->grid);
    }
    return (size_t)(out - events);
}

const Reader csv_reader = {.open = csv_read_header, .read = read_csv, .close = NULL, .state_size = sizeof(Csv)};
