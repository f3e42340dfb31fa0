#include "emu/capture/formats/csv.h"

#include <string.h>

/* What a row says, for the routed channels. */
typedef struct {
    Event event;
    bool has_edge; /* on any channel */
    bool lost;
} Row;

static bool is_unterminated(const Capture *capture, size_t line_length) {
    return !strchr("\r\n", capture->source->at[line_length - 1]);
}

static void note_cut(Capture *capture, const Csv *csv) {
    capture_truncate(capture, "the file ends in mid-row after %s", moment_label(csv->rows.time).text);
}

/* False for a row that is wrong, or cut short by the end of the file. */
static bool split_row(Capture *capture, Csv *csv, size_t line_length) {
    const uint32_t needed = csv->layout.columns;
    const uint32_t count = csv_split(csv->line, csv->layout.delimiter, csv->fields);
    if (is_unterminated(capture, line_length) && (count < needed || !*csv->fields[needed - 1])) {
        note_cut(capture, csv);
        return false;
    }
    if (count < needed || (count > needed && *csv->fields[needed])) {
        csv_reject(capture, "%u field%s where the first row has %u", count, count == 1 ? "" : "s", needed);
        return false;
    }
    return true;
}

static bool parse_levels(Capture *capture, Csv *csv, uint8_t *levels) {
    bool all_lost = true;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = &capture->channels[i];
        const int level = csv_row_level(capture, csv, i);
        if (level == NOT_A_LEVEL && channel->route && !csv->layout.lenient) {
            csv_reject(capture, "'%.40s' in column %s is not %s", csv->fields[csv->layout.channels[i].column],
                       channel->name, channel->has_volts ? "a voltage" : "a level (0, 1 or X); volts need --threshold");
            return false;
        }
        levels[i] = level == NOT_A_LEVEL ? LEVEL_UNKNOWN : (uint8_t)level;
        all_lost &= level == LEVEL_LOST;
    }
    /* An X is lost data if the whole row is, or Saleae wrote it for a channel that has been recording. */
    for (uint32_t i = 0; i < capture->channel_count && !all_lost; i++) {
        if (levels[i] == LEVEL_LOST && (!csv->layout.x_is_lost || csv->rows.levels[i] == LEVEL_UNKNOWN)) {
            levels[i] = LEVEL_UNKNOWN;
        }
    }
    return true;
}

static Row apply_levels(Capture *capture, CsvRows *rows, Time time, const uint8_t *levels) {
    Row row = {.event.time = time};
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        Channel *channel = &capture->channels[i];
        const uint8_t level = levels[i];
        row.has_edge |= level != rows->levels[i] && MAX(level, rows->levels[i]) < LEVEL_UNKNOWN;
        row.lost |= level == LEVEL_LOST && channel->route;
        row.event.levels |= level == LEVEL_HIGH ? channel->route : 0;
        row.event.floating |= level == LEVEL_UNKNOWN ? channel->route : 0;
        /* A channel that has not begun cannot be lost. */
        if (level != LEVEL_LOST || rows->levels[i] != LEVEL_UNKNOWN) {
            rows->levels[i] = level;
        }
        channel_survey(channel, time, level);
    }
    return row;
}

/* Lost data is a gap only once time passes in it, so a last row of X's is none. */
static Event *give_events(CsvRows *rows, const Row *row, Event *out) {
    if (rows->lost && !rows->gap_given && row->event.time > rows->lost_from) {
        rows->gap_given = true;
        *out++ = gap_event(rows->now, rows->lost_from);
    }
    if (row->lost) {
        if (rows->started && !rows->lost) {
            rows->lost = true;
            rows->lost_from = row->event.time;
        }
        return out;
    }
    const bool changed = row->event.levels != rows->now.levels || row->event.floating != rows->now.floating;
    if (changed || rows->gap_given || !rows->started) {
        *out++ = rows->now = row->event;
    }
    rows->started = true;
    rows->lost = rows->gap_given = false;
    return out;
}

static Event *take_row(Capture *capture, Csv *csv, size_t line_length, Event *out) {
    CsvRows *rows = &csv->rows;
    CsvTime moment;
    uint8_t *levels = rows->next_levels;
    if (!split_row(capture, csv, line_length) || !csv_row_time(capture, csv, &moment) ||
        !parse_levels(capture, csv, levels)) {
        return out;
    }
    /* 3.2e-02 cut short is 3.2, so an edge in a file's very last field is not believed. */
    const uint32_t last = capture->channel_count - 1;
    if (capture->channels[last].has_volts && is_unterminated(capture, line_length) &&
        levels[last] != rows->levels[last]) {
        note_cut(capture, csv);
        return out;
    }
    const Row row = apply_levels(capture, rows, moment.time, levels);
    if (row.has_edge) {
        grid_add(&rows->grid, moment.time, moment.place);
        rows->longest_edge_step = MAX(rows->longest_edge_step, moment.time - rows->time);
    }
    if (rows->count++ == 0) {
        rows->first_time = moment.time;
    }
    rows->time = moment.time;
    if (capture->voltage_listener.hear) {
        capture->voltage_listener.hear(capture->voltage_listener.context, moment.time, rows->volts, rows->levels);
    }
    csv_learn_pattern(capture, csv, line_length);
    return give_events(rows, &row, out);
}

static double infer_period(const Csv *csv) {
    const CsvRows *rows = &csv->rows;
    if (csv->layout.has_volts) {
        return (double)rows->longest_edge_step;
    }
    if (csv->layout.every_sample && rows->count > 1) {
        return (double)(rows->time - rows->first_time) / (double)(rows->count - 1);
    }
    return grid_period(&rows->grid);
}

static size_t read_csv(Capture *capture, Event *events, size_t room) {
    Csv *csv = capture->state;
    Source *source = capture->source;
    const Event *const out_end = events + room - 1; /* one row can make a gap and an event */
    Event *out = events;
    if (!capture->reading) {
        memset(csv->rows.levels, LEVEL_UNKNOWN, sizeof csv->rows.levels);
    }
    while (!capture_failed(capture) && out < out_end) {
        out = csv_take_quick_rows(capture, csv, out, out_end);
        const size_t length = out < out_end ? csv_peek_line(capture, csv) : 0;
        if (length == 0) {
            break;
        }
        if (csv_has_cells(csv->line)) {
            out = take_row(capture, csv, length, out);
        }
        source->at += capture_failed(capture) ? 0 : length;
        if (source->is_pipe && out > events && !strchr(source->at, '\n')) {
            break; /* what has been read should not wait for a live pipe */
        }
    }
    if (csv->rows.started) {
        capture->end = csv->rows.time;
    }
    if (capture->period_origin == PERIOD_INFERRED && csv->layout.clock != CLOCK_NONE) {
        capture->period = infer_period(csv);
    }
    return (size_t)(out - events);
}

static void restart_csv(Capture *capture) {
    Csv *csv = capture->state;
    memset(&csv->rows, 0, sizeof csv->rows);
}

const Reader csv_reader = {
    .open = csv_read_header, .read = read_csv, .restart = restart_csv, .state_size = sizeof(Csv)};
