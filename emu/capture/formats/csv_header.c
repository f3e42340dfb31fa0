/* Gives each column of a table its headings and its meaning. */
#include "emu/capture/formats/csv_layout.h"

#include "emu/module/module.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LOOK_AHEAD_BYTES = 64 * 1024, LOOK_AHEAD_ROWS = 500, PACKED_CHANNELS = 16 };

static void split_line(CsvLine *line, char delimiter) {
    const uint32_t count = *line->text ? csv_split(line->text, delimiter, line->cells) : 0;
    line->count = MIN(count, MAX_COLUMNS);
}

static const char *cell(const CsvLine *line, uint32_t column) {
    return column < line->count ? line->cells[column] : "";
}

/* The unit of "V", "(mV)" or "V DC"; 0 if it is none. */
static double volt_unit_of(const char *text) {
    char word[16] = "";
    text += strspn(text, "[( ");
    APPEND(word, "%.*s", (int)MIN(strcspn(text, "]) "), sizeof word), text);
    return volt_unit(word);
}

/* Oscilloscopes write "Second,Volt,Volt" under the names, and spreadsheets "ms,,". */
static bool has_row_of_units(const Csv *csv, const CsvHeader *header) {
    const CsvLine *lower = &header->lower;
    if (volt_unit_of(cell(lower, 1)) > 0 || text_same(cell(lower, 1), "Value")) {
        return true;
    }
    /* A title may start with "time" too, but does not name every column. */
    const CsvLine *upper = &header->upper;
    uint32_t columns = csv->layout.columns;
    while (columns > 2 && !*csv->fields[columns - 1]) {
        columns--;
    }
    return upper->count >= columns && *cell(upper, 1) && csv_names_time(cell(upper, 0)) &&
           !strcasestr(cell(lower, 0), "time");
}

static bool take_seconds(const char *text, double low, double high, double *picoseconds) {
    CsvNumber number;
    if (!csv_number(text + strspn(text, "= "), &number) || number.value < low || number.value > high) {
        return false;
    }
    *picoseconds = (double)(number.value * SECOND);
    return true;
}

static bool names_scope_clock(const char *name) {
    return text_same(name, "Start") || text_same(name, "Increment") || strchr(name, '=');
}

/* Rigol gives the first time and the step over two empty columns: under "Start,Increment", or as "t0 = 0, tInc = 1". */
static void take_scope_clock(CsvLayout *layout, const CsvLine *names, const CsvLine *lower) {
    const double longest = 1e5;
    uint32_t column = 0;
    while (column < names->count && !names_scope_clock(cell(names, column))) {
        column++;
    }
    const char *start = cell(lower, MIN(column, layout->columns));
    const char *step = cell(lower, MIN(column, layout->columns) + 1);
    double origin = 0;
    start += text_starts(start, "t0") ? strlen("t0") : 0;
    step += text_starts(step, "tInc") ? strlen("tInc") : 0;
    if (take_seconds(start, -longest, longest, &origin) && take_seconds(step, 1e-12, 1, &layout->stated_period)) {
        layout->origin = llround(origin);
    }
}

/* A column that is empty in the first row is one only if it has a channel's name. */
static void drop_trailing_columns(Csv *csv, const CsvLine *names) {
    uint32_t *columns = &csv->layout.columns;
    for (; *columns > 1 && !*csv->fields[*columns - 1]; --*columns) {
        const char *name = cell(names, *columns - 1);
        if (*name && !names_scope_clock(name)) {
            break;
        }
    }
}

static void take_headings(Csv *csv, CsvHeader *header) {
    CsvLayout *layout = &csv->layout;
    split_line(&header->lower, layout->delimiter);
    split_line(&header->upper, layout->delimiter);
    split_line(&header->listed, (char)(strchr(header->listed.text, ',') ? ',' : layout->delimiter));
    const bool has_units = !header->from_sigrok && has_row_of_units(csv, header);
    CsvLine *names = has_units ? &header->upper : &header->lower;
    drop_trailing_columns(csv, names);
    /* A lone word above the rows is a title. */
    if (names->count == 1 && layout->columns > 1) {
        names->count = 0;
    }
    for (uint32_t i = 0; i < layout->columns; i++) {
        CsvColumn *column = &header->columns[i];
        *column = (CsvColumn){.name = cell(names, i), .unit = has_units ? cell(&header->lower, i) : ""};
        /* sigrok heads its columns with their units, unless it is asked for names. */
        if (text_same(column->name, "logic") || (header->from_sigrok && volt_unit_of(column->name) > 0)) {
            column->unit = column->name;
            column->name = "";
        }
    }
    take_scope_clock(layout, names, &header->lower);
}

static void note_field(CsvColumn *column, const char *field, bool is_first) {
    CsvNumber number;
    int64_t second = 0;
    Time fraction = 0;
    column->not_levels |= csv_level(field) == NOT_A_LEVEL;
    if (csv_calendar_time(field, &second, &fraction)) {
        number = (CsvNumber){.value = (long double)second + (long double)fraction / SECOND, .place = 1, .rest = "s"};
    } else if (!csv_number(field, &number) || text_starts(field, "0x")) {
        column->has_text |= csv_level(field) == NOT_A_LEVEL;
        return;
    }
    column->has_fractions |= number.place != 1;
    column->has_own_unit |= time_unit(number.rest) > 0;
    const double step = (double)number.value - column->last;
    column->last = (double)number.value;
    if (is_first) {
        return;
    }
    column->falls += step < 0;
    if (step > 0) {
        column->least_step = column->rises++ ? MIN(column->least_step, step) : step;
        column->greatest_step = MAX(column->greatest_step, step);
    }
}

/* Looks at the first rows without passing them. A live pipe is not kept waiting for more than a few. */
static void look_ahead(Source *source, Csv *csv, CsvHeader *header) {
    enum { PIPE_BYTES = 2048 };
    const size_t wanted = source->is_pipe ? PIPE_BYTES : LOOK_AHEAD_BYTES;
    const size_t available = source_need(source, wanted);
    for (size_t at = 0; at < MIN(available, wanted) && header->rows_seen < LOOK_AHEAD_ROWS;) {
        const size_t length = strcspn(source->at + at, "\r\n");
        memcpy(csv->line, source->at + at, length);
        csv->line[length] = '\0';
        at += length + 1;
        const bool is_whole = at <= available || source->finished;
        if (is_whole && csv_has_cells(csv->line) &&
            csv_split(csv->line, csv->layout.delimiter, csv->fields) >= csv->layout.columns) {
            for (uint32_t i = 0; i < csv->layout.columns; i++) {
                note_field(&header->columns[i], csv->fields[i], header->rows_seen == 0);
            }
            header->rows_seen++;
        }
    }
}

static double volt_unit_of_column(const CsvColumn *column) {
    const char *bracket = strpbrk(column->name, "[(");
    return volt_unit_of(bracket && !*column->unit ? bracket : column->unit);
}

/* One that numbers the rows, or holds remarks, ahead of the times. */
static bool is_no_channel(const CsvLayout *layout, const CsvHeader *header, uint32_t index) {
    const CsvColumn *column = &header->columns[index];
    if (layout->clock == CLOCK_NONE || index > layout->time_column) {
        return false;
    }
    const bool counts = column->rises + 1 == header->rows_seen && (column->not_levels || !*column->name);
    return index == layout->time_column || counts || column->has_text;
}

static void add_channel(Capture *capture, CsvLayout *layout, const char *name, CsvChannel channel) {
    if (capture->channel_count == MAX_COLUMNS) {
        error_set(&capture->error, "more than the limit of %d channels", MAX_COLUMNS);
    } else if (capture_add_channel(capture, name)) {
        layout->channels[capture->channel_count - 1] = channel;
    }
}

/* A logic probe's pins come as one number, under a heading such as "D7-D0". */
static void add_bits(Capture *capture, CsvLayout *layout, uint32_t column, const NameRun *run) {
    for (uint32_t bit = 0; bit < (run ? run->count : PACKED_CHANNELS); bit++) {
        char name[MAX_NAME] = "";
        if (run) {
            name_run_item(run, run->step > 0 ? bit : run->count - 1 - bit, name, sizeof name);
        }
        add_channel(capture, layout, name, (CsvChannel){.column = column, .packed = true, .bit = bit});
    }
    layout->is_plain = false;
}

static void add_column(Capture *capture, CsvLayout *layout, const CsvHeader *header, uint32_t index) {
    const CsvColumn *column = &header->columns[index];
    const double unit = volt_unit_of_column(column);
    char name[MAX_NAME];
    COPY(name, *column->name ? column->name : cell(&header->listed, capture->channel_count));
    char *bracket = strpbrk(name, "[(");
    if (bracket && volt_unit_of(bracket) > 0) {
        *bracket = '\0';
    }
    const NameRun run = name_run(name);
    if (run.count > 1 && *run.stem == 'D' && unit == 0) {
        add_bits(capture, layout, index, &run);
        return;
    }
    add_channel(capture, layout, name, (CsvChannel){.column = index, .volt_unit = unit});
    const bool may_be_volts = column->has_fractions || (column->not_levels && capture->options.threshold > 0);
    layout->has_volts |= unit > 0 || (may_be_volts && !column->has_text);
}

static void add_channels(Capture *capture, CsvLayout *layout, const CsvHeader *header, bool ends_in_hex) {
    const uint32_t first = layout->clock != CLOCK_NONE;
    layout->is_plain = layout->clock == CLOCK_NONE || layout->time_column == 0;
    if (layout->columns == first + 1 && layout->is_plain && (header->packed || ends_in_hex)) {
        add_bits(capture, layout, first, NULL);
        return;
    }
    for (uint32_t i = 0; i < layout->columns && !capture_failed(capture); i++) {
        if (!is_no_channel(layout, header, i)) {
            add_column(capture, layout, header, i);
        }
    }
}

/* Needed before the channels are known, to tell an oscilloscope's slow sweep from times in an unknown unit. */
static bool last_column_is_volts(const CsvLayout *layout, const CsvHeader *header) {
    const CsvColumn *last = &header->columns[layout->columns - 1];
    return volt_unit_of_column(last) > 0 || (last->has_fractions && last->not_levels && last->falls);
}

static bool lay_out(Capture *capture, Csv *csv, CsvHeader *header) {
    CsvLayout *layout = &csv->layout;
    if (!csv_read_preamble(capture, csv, header)) {
        return false;
    }
    capture->body = source_position(capture->source);
    take_headings(csv, header);
    const bool ends_in_hex = text_starts(csv->fields[layout->columns - 1], "0x");
    look_ahead(capture->source, csv, header);
    layout->has_volts = last_column_is_volts(layout, header);
    if (!csv_choose_clock(capture, layout, header)) {
        return false;
    }
    /* A first time counts only where the rows have none of their own. */
    if (layout->clock == CLOCK_TIME && layout->unit != capture->period) {
        layout->origin = 0;
    }
    add_channels(capture, layout, header, ends_in_hex);
    if (layout->has_volts && !capture_failed(capture)) {
        csv_survey_volts(capture, csv);
    }
    return !capture_failed(capture);
}

bool csv_read_header(Capture *capture) {
    CsvHeader *header = calloc(1, sizeof *header);
    capture->format = "CSV";
    const bool read = header ? lay_out(capture, capture->state, header) : fail(&capture->error, "out of memory");
    free(header);
    return read;
}
