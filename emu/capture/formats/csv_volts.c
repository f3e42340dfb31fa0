/* A first pass over a table that may hold voltages. */
#include "emu/capture/formats/csv_layout.h"

#include <math.h>
#include <string.h>

#define USUAL_THRESHOLD 1.5
/* Signals that all stay below this are of a logic family for which the usual threshold is too high. */
#define LOW_LOGIC_VOLTS 2.2
#define LEAST_SWING_VOLTS 0.25
#define WEAK_LOW_SHARE 0.75
/* A stray 0.5 among levels is a mistake, not a voltage. */
enum { FRACTIONS_TO_BE_VOLTS = 3 };

typedef struct {
    double lowest, highest;
    uint64_t fractions;
} Swing;

typedef struct {
    Time shortest, longest;
    Rounding rounding;
    bool damaged;
} Steps;

static void note_row(const Capture *capture, const Csv *csv, Swing *swings) {
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const double volts = csv_row_volts(csv, i);
        if (!isnan(volts)) {
            swings[i].lowest = MIN(swings[i].lowest, volts);
            swings[i].highest = MAX(swings[i].highest, volts);
            swings[i].fractions += volts != floor(volts);
        }
    }
}

/* Stops at the first bad row, which the reading of the rows will meet again and explain. */
static Steps read_rows(Capture *capture, Csv *csv, Swing *swings) {
    CsvRows *rows = &csv->rows;
    Steps steps = {.shortest = TIME_FOREVER};
    for (size_t length = 0; (length = csv_peek_line(capture, csv)); capture->source->at += length) {
        if (!csv_has_cells(csv->line)) {
            continue;
        }
        CsvTime row;
        if (csv_split(csv->line, csv->layout.delimiter, csv->fields) < csv->layout.columns ||
            !csv_row_time(capture, csv, &row)) {
            break;
        }
        if (rows->count++) {
            steps.shortest = MIN(steps.shortest, row.time - rows->time);
            steps.longest = MAX(steps.longest, row.time - rows->time);
        } else {
            rows->first_time = row.time;
        }
        rows->time = row.time;
        rounding_add(&steps.rounding, row.time, row.place);
        note_row(capture, csv, swings);
    }
    steps.damaged = capture_failed(capture);
    *capture->error.text = '\0';
    return steps;
}

static bool is_volts(const Capture *capture, const CsvChannel *channel, const Swing *swing) {
    const bool beyond_levels = swing->highest > 1 || swing->lowest < 0;
    if (channel->packed) {
        return false;
    }
    return channel->volt_unit > 0 || swing->fractions >= FRACTIONS_TO_BE_VOLTS ||
           (beyond_levels && (swing->fractions || capture->options.threshold > 0));
}

static double choose_threshold(const Capture *capture, const Swing *swings) {
    if (capture->options.threshold > 0) {
        return capture->options.threshold;
    }
    double highest = 0;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        if (capture->channels[i].has_volts && swings[i].highest - swings[i].lowest >= LEAST_SWING_VOLTS) {
            highest = MAX(highest, swings[i].highest);
        }
    }
    return highest >= LEAST_SWING_VOLTS && highest < LOW_LOGIC_VOLTS ? highest / 2 : USUAL_THRESHOLD;
}

/* A signal whose low is too weak for the common threshold must still show its edges, to be found out. */
static double threshold_of_channel(const Capture *capture, const Swing *swing) {
    const bool has_weak_low = swing->lowest > WEAK_LOW_SHARE * capture->threshold && swing->lowest < LOW_LOGIC_VOLTS &&
                              swing->highest - swing->lowest > 1;
    return has_weak_low && capture->options.threshold <= 0 ? (swing->lowest + swing->highest) / 2 : capture->threshold;
}

/* Oscilloscopes sample evenly, but some round their times to coarser than a sample. Those are counted instead. A
 * circuit simulator's steps are uneven, and its times are kept. */
static void settle_period(Capture *capture, Csv *csv, const Steps *steps) {
    const CsvRows *rows = &csv->rows;
    CsvLayout *layout = &csv->layout;
    if (capture->period_origin != PERIOD_INFERRED || steps->damaged || rows->time == rows->first_time) {
        return;
    }
    const double period = (double)(rows->time - rows->first_time) / (double)(rows->count - 1);
    if ((double)(steps->longest - steps->shortest) <= steps->rounding.coarsest + period / 100 + 1) {
        layout->clock = CLOCK_NONE;
        layout->origin = rows->first_time;
        capture->period = period;
    }
}

void csv_survey_volts(Capture *capture, Csv *csv) {
    Swing swings[MAX_COLUMNS];
    for (uint32_t i = 0; i < MAX_COLUMNS; i++) {
        swings[i] = (Swing){.lowest = HUGE_VAL, .highest = -HUGE_VAL};
    }
    const Steps steps = read_rows(capture, csv, swings);
    CsvLayout *layout = &csv->layout;
    layout->has_volts = false;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        capture->channels[i].has_volts = is_volts(capture, &layout->channels[i], &swings[i]);
        layout->has_volts |= capture->channels[i].has_volts;
    }
    if (layout->has_volts) {
        if (strcmp(capture->format, "CSV") == 0) {
            capture->format = "oscilloscope CSV";
        }
        capture->threshold = choose_threshold(capture, swings);
        for (uint32_t i = 0; i < capture->channel_count; i++) {
            capture->channels[i].threshold = threshold_of_channel(capture, &swings[i]);
        }
        settle_period(capture, csv, &steps);
    }
    memset(&csv->rows, 0, sizeof csv->rows);
    source_seek(capture->source, capture->body);
}
