/* Reads what stands above the first row of levels. */
#include "emu/capture/formats/csv.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_PREAMBLE = 200, LONGEST_HEADER = 32 * 1024 };
enum { MOST_INDEX_COLUMNS = 2 }; /* that a spreadsheet puts before the times; they are no channels */

typedef struct {
    char labels[LONGEST_HEADER]; /* the last line that was no comment */
    char above[LONGEST_HEADER];  /* the one before, where an oscilloscope names its channels */
    char names[LONGEST_HEADER];  /* from sigrok's comment */
    char *label[MAX_COLUMNS + 1], *name[MAX_COLUMNS + 1];
    char time_label[48];
    uint32_t label_count, name_count;
    bool from_sigrok;
} Preamble;

static bool is_decoder_table(const char *line) {
    static const char *const marks[] = {"start_time", "Packet ID", "Analyzer Name", "Parity Error"};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (strcasestr(line, marks[i])) {
            return true;
        }
    }
    line += strspn(line, "\"");
    return text_starts(line, "ID") && text_starts(line + 2 + strspn(line + 2, "\",;\t "), "Time");
}

static void take_comment(Capture *capture, Csv *csv, Preamble *preamble, char *line) {
    double rate = 0;
    const char *colon = strchr(line, ':');
    if (strcasestr(line, "WaveForms")) {
        capture->format = "WaveForms CSV";
        csv->every_sample = csv->lenient = true;
        csv->packed = strcasestr(line, "Raw Data");
    } else if (strstr(line, "libsigrok4DSL") || strstr(line, "DSView")) {
        capture->format = "DSView CSV";
    } else if (strstr(line, "libsigrok")) {
        capture->format = "sigrok CSV";
        preamble->from_sigrok = true;
    } else if (colon && strstr(line, "Channels (")) {
        snprintf(preamble->names, sizeof preamble->names, "%s", colon + 1);
    } else if (colon && !csv->every_sample && (strcasestr(line, "Samplerate") || strcasestr(line, "Sample rate"))) {
        char value[64];
        snprintf(value, sizeof value, "%.*s", (int)strcspn(colon + 1, ",;\t\""), colon + 1);
        if (parse_rate(text_trim(value), &rate)) {
            capture_state_rate(capture, rate);
        }
    }
}

static bool is_number(const char *field) {
    long double value = 0;
    const char *rest = NULL;
    int64_t second = 0;
    Time fraction = 0;
    return csv_calendar_time(field, &second, &fraction) ||
           (csv_number(field, &value, &rest) && (!*rest || time_unit(rest) > 0));
}

/* Whether `line` is the headings of the row in csv->fields, time first. A title may start with "time" too, but does
 * not name every column. */
static bool heads_times(const Csv *csv, const char *line, uint32_t columns) {
    char copy[LONGEST_HEADER];
    char *headings[MAX_COLUMNS + 1];
    snprintf(copy, sizeof copy, "%s", line);
    while (columns > 2 && !*csv->fields[columns - 1]) {
        columns--;
    }
    return columns > 1 && csv_split(copy, csv->delimiter, headings) >= columns && *headings[1] &&
           text_starts(headings[0], "time");
}

/* Under a heading of times, a line of levels is a row even if its time is spoiled, and must be refused as one. */
static bool is_spoiled_row(const Csv *csv, const Preamble *preamble, uint32_t count) {
    bool all_levels = heads_times(csv, preamble->labels, count) && !strcasestr(csv->fields[0], "time");
    for (uint32_t i = 1; all_levels && i < count; i++) {
        all_levels = strcmp(csv->fields[i], "0") == 0 || strcmp(csv->fields[i], "1") == 0;
    }
    return all_levels;
}

/* A row of levels has a number first and a level or voltage somewhere after it. Leaves the line split. */
static uint32_t split_if_row(Capture *capture, Csv *csv, const Preamble *preamble) {
    const char *delimiter = "\t;|, ";
    while (delimiter[1] && !strchr(csv->line, *delimiter)) {
        delimiter++;
    }
    const uint32_t count = csv_split(csv->line, *delimiter, csv->fields);
    bool has_value = count == 1 && preamble->from_sigrok;
    for (uint32_t i = 1; i < count; i++) {
        const char *field = csv->fields[i];
        has_value |= *field && (csv_level(field) >= 0 || is_number(field) || text_starts(field, "0x") || csv->lenient);
    }
    csv->delimiter = *delimiter;
    if (count > MAX_COLUMNS) {
        csv_reject(capture, "more than the limit of %d columns", MAX_COLUMNS);
    }
    const bool is_row = (has_value && is_number(csv->fields[0])) || is_spoiled_row(csv, preamble, count);
    return is_row && count <= MAX_COLUMNS ? count : 0;
}

/* Returns the number of fields in the first row, which stays unread. */
static uint32_t read_preamble(Capture *capture, Csv *csv, Preamble *preamble) {
    size_t length = 0;
    for (uint32_t lines = 0; lines < LONGEST_PREAMBLE && (length = csv_peek_line(capture, csv));
         capture->source->at += length) {
        char *line = csv->line + strspn(csv->line, " \"");
        if (!line[strspn(line, ",;\t \"")]) {
            continue;
        }
        lines++;
        if (csv_is_comment(line)) {
            take_comment(capture, csv, preamble, line);
            continue;
        }
        if (is_decoder_table(line)) {
            error_set(
                &capture->error,
                "this is a protocol decoder's table, which has no pin levels or edges; export the "
                "raw channels instead (Logic 2: File > Export Data; DSView: File > Export; PulseView: save as .sr)");
            return 0;
        }
        char text[LONGEST_HEADER];
        snprintf(text, sizeof text, "%.*s", LONGEST_HEADER - 1, csv->line);
        const uint32_t count = split_if_row(capture, csv, preamble);
        if (count || capture_failed(capture)) {
            return count;
        }
        memcpy(preamble->above, preamble->labels, sizeof preamble->above);
        memcpy(preamble->labels, text, sizeof text);
    }
    if (!capture_failed(capture)) {
        error_set(&capture->error, "no rows of times and levels: the table is empty, or this is no capture "
                                   "(known: VCD, CSV, .sr, .dsl, .sal, .kvdat, Saleae binary)");
    }
    return 0;
}

/* The unit in "Time [us]", "time_ns" or "nanoseconds": 0 if there is none, -1 if it is unknown. */
static double unit_in(const char *label) {
    char word[32];
    const char *bracket = strpbrk(label, "[(");
    const char *start = label;
    for (const char *at = label; *at; at++) {
        start = strchr(" _/", *at) ? at + 1 : start;
    }
    start = bracket ? bracket + 1 : start;
    snprintf(word, sizeof word, "%.*s", (int)strcspn(start, "])"), start);
    const double unit = time_unit(text_trim(word));
    if (unit > 0 && (start != label || strlen(word) > 2)) {
        return unit;
    }
    return bracket ? -1 : 0;
}

static bool names_samples(const char *label) {
    return strcasestr(label, "sample") || text_starts(label, "Sequence");
}

/* Rigol's second line ends with the start and the step of its sample numbers. */
static void take_scope_clock(Csv *csv, const Preamble *preamble, uint32_t channels) {
    long double start = 0;
    long double step = 0;
    const char *rest = NULL;
    if (preamble->label_count >= channels + 3 && csv_number(preamble->label[channels + 1], &start, &rest) &&
        csv_number(preamble->label[channels + 2], &step, &rest) && fabsl(start) < 1e5L && step >= 1e-12L && step < 1) {
        csv->origin = llroundl(start * SECOND);
        csv->unit = (double)(step * SECOND);
    }
}

/* Further in, among the channels, only the word itself will do: not TIMER. */
static bool names_time(const char *label, uint32_t column) {
    if (column <= MOST_INDEX_COLUMNS) {
        return text_starts(label, "time") || unit_in(label) > 0;
    }
    return text_starts(label, "time") && !isalpha((uint8_t)label[strlen("time")]);
}

/* Moves the time column ahead of the others. False if no heading names one, which leaves the first. */
static bool find_time_column(Csv *csv, Preamble *preamble, uint32_t labels) {
    csv->first_level = 1;
    for (uint32_t column = 0; column < labels; column++) {
        if (names_time(preamble->label[column], column)) {
            csv->time_column = column;
            csv->first_level += column <= MOST_INDEX_COLUMNS ? column : 0;
            csv_move_to_front(preamble->label, column);
            csv_move_to_front(csv->fields, column);
            return true;
        }
    }
    return false;
}

/* Where a row of units stands under the headings, its first cell gives the unit of time. */
static void take_units_row(const Csv *csv, Preamble *preamble, uint32_t columns) {
    const bool has_headings = heads_times(csv, preamble->above, columns);
    if (preamble->label_count == 0 || !has_headings || csv->analog || strcasestr(preamble->label[0], "time")) {
        return;
    }
    const char *unit = preamble->label[0] + strspn(preamble->label[0], "[(");
    snprintf(preamble->time_label, sizeof preamble->time_label, "time [%.*s]", (int)strcspn(unit, "])"), unit);
    const bool has_unit = *unit;
    preamble->label_count = csv_split(preamble->above, csv->delimiter, preamble->label);
    preamble->label[0] = has_unit ? preamble->time_label : preamble->label[0];
}

static bool choose_clock(Capture *capture, Csv *csv, Preamble *preamble, uint32_t columns) {
    const uint32_t labels = MIN(preamble->label_count, columns);
    const bool labelled = find_time_column(csv, preamble, labels);
    const char *label = labels ? preamble->label[0] : "";
    csv->clock = CLOCK_TIME;
    csv->unit = unit_in(label);
    if (csv->analog && names_samples(label)) {
        take_scope_clock(csv, preamble, columns - 1);
    }
    if (csv->unit <= 0 && (names_samples(label) || (!labelled && !csv->analog && strlen(csv->fields[0]) == 1))) {
        if (capture->period_origin != PERIOD_STATED) {
            capture_count_samples(capture, 0);
        }
        csv->unit = capture->period;
        csv->clock = names_samples(label) ? CLOCK_TIME : CLOCK_NONE;
        csv->first_level = csv->clock == CLOCK_TIME ? csv->first_level : 0;
    } else if (csv->unit < 0) {
        return fail(&capture->error, "the time column's heading has an unknown unit; use s, ms, us, ns or ps");
    } else if (preamble->from_sigrok && capture->period_origin == PERIOD_STATED) {
        csv->clock = CLOCK_SIGROK;
        csv->unit = csv->unit > 0 ? csv->unit : fmin(pow(1000, floor(log10(capture->period) / 3 + 1e-9)), 1e12);
    } else if (csv->unit == 0) {
        csv->unit = (double)SECOND;
    }
    if (capture->period_origin == PERIOD_EXACT) {
        capture->period_origin = PERIOD_INFERRED;
    }
    return true;
}

static void name_channels(Capture *capture, Csv *csv, Preamble *preamble, uint32_t columns) {
    const uint32_t count = columns - csv->first_level;
    csv->packed = count == 1 && (csv->packed || text_starts(csv->fields[columns - 1], "0x"));
    for (uint32_t i = 0; i < (csv->packed ? PACKED_CHANNELS : count) && !capture_failed(capture); i++) {
        const uint32_t column = csv->first_level + i;
        const char *name = column < preamble->label_count && !csv->packed ? preamble->label[column] : "";
        if (csv->analog) {
            name = column < preamble->name_count ? preamble->name[column] : "";
        } else if (!*name || strcasecmp(name, "logic") == 0) {
            name = i < preamble->name_count ? preamble->name[i] : "";
        }
        capture_add_channel(capture, name);
        csv->levels[i] = LEVEL_UNKNOWN;
    }
}

static bool lay_out(Capture *capture, Csv *csv, Preamble *preamble) {
    uint32_t columns = read_preamble(capture, csv, preamble);
    if (columns == 0) {
        return false;
    }
    preamble->label_count = *preamble->labels ? csv_split(preamble->labels, csv->delimiter, preamble->label) : 0;
    csv->analog = preamble->label_count > 1 && text_starts(preamble->label[1], "Volt");
    take_units_row(csv, preamble, columns);
    while (columns > 1 && !*csv->fields[columns - 1] &&
           (csv->analog || columns > preamble->label_count || !*preamble->label[columns - 1])) {
        columns--;
    }
    /* A lone word above the rows is a title, not their headings. */
    if (preamble->label_count == 1 && columns > 1) {
        preamble->label_count = 0;
    }
    if (csv->analog) {
        capture->format = "oscilloscope CSV";
        csv->every_sample = true;
        preamble->name_count = csv_split(preamble->above, csv->delimiter, preamble->name);
    } else if (*preamble->names) {
        const char delimiter = (char)(strchr(preamble->names, ',') ? ',' : csv->delimiter);
        preamble->name_count = csv_split(preamble->names, delimiter, preamble->name);
    }
    if (choose_clock(capture, csv, preamble, columns)) {
        name_channels(capture, csv, preamble, columns);
    }
    return !capture_failed(capture);
}

bool csv_read_header(Capture *capture) {
    Preamble *preamble = calloc(1, sizeof *preamble);
    capture->format = "CSV";
    const bool read = preamble ? lay_out(capture, capture->state, preamble) : fail(&capture->error, "out of memory");
    free(preamble);
    return read;
}
