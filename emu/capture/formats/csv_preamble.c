/* Reads what stands above the first row of a table. */
#include "emu/capture/formats/csv_layout.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_PREAMBLE = 200 };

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

static void take_stated_rate(CsvLayout *layout, const char *text) {
    char value[64] = "";
    double rate = 0;
    APPEND(value, "%.*s", (int)strcspn(text, ",;\t\""), text);
    if (parse_rate(value, &rate)) {
        layout->stated_period = (double)SECOND / rate;
    }
}

static void take_comment(Capture *capture, CsvLayout *layout, CsvHeader *header, const char *line) {
    const char *colon = strchr(line, ':');
    const bool states_rate = strcasestr(line, "Samplerate") || strcasestr(line, "Sample rate");
    if (strcasestr(line, "WaveForms")) {
        capture->format = "WaveForms CSV";
        layout->every_sample = layout->lenient = true;
        header->packed = strcasestr(line, "Raw Data");
    } else if (strstr(line, "libsigrok4DSL") || strstr(line, "DSView")) {
        capture->format = "DSView CSV";
    } else if (strstr(line, "libsigrok")) {
        capture->format = "sigrok CSV";
        header->from_sigrok = true;
    } else if (colon && strstr(line, "Channels (")) {
        snprintf(header->listed.text, sizeof header->listed.text, "%s", colon + 1);
    } else if (colon && states_rate && !layout->every_sample) {
        /* WaveForms rounds the rate that it states. */
        take_stated_rate(layout, colon + 1);
    }
}

static bool is_number(const char *field) {
    CsvNumber number;
    int64_t second = 0;
    Time fraction = 0;
    return csv_calendar_time(field, &second, &fraction) ||
           (csv_number(field, &number) && (!*number.rest || time_unit(number.rest) > 0 || volt_unit(number.rest) > 0));
}

/* Splits the line above, and tells whether it has a heading for each field. A title does not. */
static bool find_headings(const Csv *csv, const CsvHeader *header, uint32_t count, CsvLine *headings) {
    memcpy(headings->text, header->lower.text, sizeof headings->text);
    headings->count = csv_split(headings->text, csv->layout.delimiter, headings->cells);
    return count > 1 && headings->count >= count && *headings->cells[1];
}

/* Under a heading of times, a line of levels or voltages is a row even if its time is spoiled, and is refused as one.
 */
static bool is_spoiled_row(const Csv *csv, const CsvLine *headings, uint32_t count) {
    const char *heading = headings->cells[0];
    const bool by_time =
        csv_names_time(heading) || text_same(heading, "X") || text_same(heading, "t") || time_unit(heading) > 0;
    bool all_values = by_time && !strcasestr(csv->fields[0], "time");
    for (uint32_t i = 1; all_values && i < count; i++) {
        const char *field = csv->fields[i];
        const bool is_bit = strcmp(field, "0") == 0 || strcmp(field, "1") == 0;
        all_values = is_bit || (is_number(field) && strpbrk(field, ".,") && text_is_letter(*headings->cells[i]));
    }
    return all_values;
}

/* A row has a number first, and a level or voltage somewhere after it. Under headings, it may begin with a level in
 * words. */
static bool is_row(const Csv *csv, const CsvHeader *header, uint32_t count) {
    bool has_value = count == 1 && header->from_sigrok;
    bool has_number = false;
    for (uint32_t i = 1; i < count; i++) {
        const char *field = csv->fields[i];
        has_number |= is_number(field);
        has_value |= *field && (csv_level(field) != NOT_A_LEVEL || text_starts(field, "0x") || csv->layout.lenient);
    }
    const char *first = csv->fields[0];
    if (is_number(first)) {
        return has_value || has_number;
    }
    while (count > 2 && !*csv->fields[count - 1]) {
        count--;
    }
    CsvLine headings;
    const bool begins_with_level = *first && !text_same(first, "X") && csv_level(first) != NOT_A_LEVEL;
    return find_headings(csv, header, count, &headings) &&
           ((begins_with_level && has_number) || is_spoiled_row(csv, &headings, count));
}

static char delimiter_of(const char *line) {
    const char *delimiter = "\t;|, ";
    while (delimiter[1] && !strchr(line, *delimiter)) {
        delimiter++;
    }
    return *delimiter;
}

/* Keeps the line as a heading if it is no row. */
static bool take_line(Capture *capture, Csv *csv, CsvHeader *header) {
    if (is_decoder_table(csv->line + strspn(csv->line, " "))) {
        return fail(&capture->error,
                    "this is a protocol decoder's table, which has no pin levels or edges; export the raw channels "
                    "instead (Logic 2: File > Export Data; DSView: File > Export; PulseView: save as .sr)");
    }
    char text[LONGEST_HEADER];
    snprintf(text, sizeof text, "%.*s", LONGEST_HEADER - 1, csv->line);
    csv->layout.delimiter = delimiter_of(csv->line);
    const uint32_t count = csv_split(csv->line, csv->layout.delimiter, csv->fields);
    if (count > MAX_COLUMNS) {
        csv_reject(capture, "more than the limit of %d columns", MAX_COLUMNS);
        return false;
    }
    if (is_row(csv, header, count)) {
        csv->layout.columns = count;
    } else {
        memcpy(header->upper.text, header->lower.text, sizeof text);
        memcpy(header->lower.text, text, sizeof text);
    }
    return true;
}

bool csv_read_preamble(Capture *capture, Csv *csv, CsvHeader *header) {
    for (uint32_t lines = 0; lines < LONGEST_PREAMBLE;) {
        const size_t length = csv_peek_line(capture, csv);
        if (length == 0) {
            break;
        }
        const char *line = csv->line + strspn(csv->line, " \"");
        if (csv_is_comment(line)) {
            take_comment(capture, &csv->layout, header, line);
        } else if (csv_has_cells(line)) {
            lines++;
            if (!take_line(capture, csv, header) || csv->layout.columns) {
                return csv->layout.columns > 0;
            }
        }
        capture->source->at += length;
    }
    return !capture_failed(capture) &&
           fail(&capture->error, "no rows of times and levels: the table is empty, or this is no capture "
                                 "(known: VCD, CSV, .sr, .dsl, .sal, .kvdat, Saleae binary)");
}
