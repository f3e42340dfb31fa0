/* The time and the levels of one row. */
#include "emu/capture/formats/csv.h"

#include <math.h>
#include <stdlib.h>

/* As a share of the threshold, on either side of it. */
#define HYSTERESIS 0.1

/* libsigrok 0.5 counts from one period and truncates the period; later ones count from zero and truncate the time. */
static long double sigrok_sample(Csv *csv, long double value) {
    const long double period = csv->layout.stated_period / csv->layout.unit;
    csv->rows.counts_from_one |= csv->rows.count == 0 && value > 0;
    if (csv->rows.counts_from_one && period >= 1) {
        return roundl(value / floorl(period + 1e-9L)) - 1;
    }
    return ceill(value / period - 1e-6L);
}

/* In picoseconds. A calendar time counts from the first row's. */
static bool parse_time_field(const Capture *capture, Csv *csv, CsvNumber *number) {
    const char *field = csv->fields[csv->layout.time_column];
    CsvRows *rows = &csv->rows;
    int64_t second = 0;
    Time fraction = 0;
    if (csv_calendar_time(field, &second, &fraction)) {
        if (rows->count == 0) {
            rows->first_second = second;
            rows->first_fraction = fraction;
        }
        number->value = (long double)(second - rows->first_second) * SECOND + (fraction - rows->first_fraction);
        number->place = 1;
        return true;
    }
    if (!csv_number(field, number)) {
        return false;
    }
    const double unit = *number->rest ? time_unit(number->rest) : csv->layout.unit;
    number->place = MAX(number->place * unit, 1);
    if (csv->layout.clock == CLOCK_SIGROK) {
        number->value = sigrok_sample(csv, number->value) * capture->period;
    } else {
        number->value *= unit;
    }
    return unit > 0;
}

bool csv_row_time(Capture *capture, Csv *csv, CsvTime *time) {
    const CsvLayout *layout = &csv->layout;
    CsvNumber number = {.value = (long double)csv->rows.count * capture->period, .place = 1};
    const char *field = layout->clock == CLOCK_NONE ? "of this row" : csv->fields[layout->time_column];
    if (layout->clock != CLOCK_NONE && !parse_time_field(capture, csv, &number)) {
        csv_reject(capture, "'%.40s' is not a time", field);
        return false;
    }
    number.value += layout->origin;
    if (fabsl(number.value) > (long double)TIME_LIMIT) {
        csv_reject(capture, "the time %.40s lies beyond the limit of 11 days", field);
        return false;
    }
    *time = (CsvTime){.time = llroundl(number.value), .place = number.place};
    if (csv->rows.count && time->time < csv->rows.time) {
        csv_reject(capture, "time runs backwards, from %s to %s", moment_label(csv->rows.time).text,
                   moment_label(time->time).text);
        return false;
    }
    return true;
}

double csv_row_volts(const Csv *csv, uint32_t channel) {
    const double highest = 1e6;
    const CsvChannel *place = &csv->layout.channels[channel];
    CsvNumber number;
    const char *field = csv->fields[place->column];
    /* Nearly every field is a bare number with a point, which needs none of csv_number()'s care. */
    number.rest = scan_number(field, &number.value);
    if ((!number.rest || *number.rest) && !csv_number(field, &number)) {
        return (double)NAN;
    }
    double unit = place->volt_unit > 0 ? place->volt_unit : 1;
    if (*number.rest) {
        unit = volt_unit(number.rest);
    }
    const double volts = (double)number.value * unit;
    return unit > 0 ? CLAMP(volts, -highest, highest) : (double)NAN;
}

static int packed_level(const char *field, uint32_t bit) {
    if (text_starts(field, "0x")) {
        char *end = NULL;
        const unsigned long long word = strtoull(field, &end, 16);
        return *end ? NOT_A_LEVEL : (int)(word >> bit & 1);
    }
    CsvNumber number;
    if (!csv_number(field, &number) || *number.rest || number.value < 0 || number.value > UINT32_MAX ||
        number.value != floorl(number.value)) {
        return NOT_A_LEVEL;
    }
    return (int)((uint32_t)number.value >> bit & 1);
}

int csv_row_level(const Capture *capture, Csv *csv, uint32_t channel) {
    static const double bias[LEVEL_LOST + 1] = {[LEVEL_LOW] = HYSTERESIS, [LEVEL_HIGH] = -HYSTERESIS};
    const CsvChannel *place = &csv->layout.channels[channel];
    const char *field = csv->fields[place->column];
    csv->rows.volts[channel] = NAN;
    if (place->packed) {
        return packed_level(field, place->bit);
    }
    const double volts = capture->channels[channel].has_volts ? csv_row_volts(csv, channel) : (double)NAN;
    if (isnan(volts)) {
        return csv_level(field);
    }
    csv->rows.volts[channel] = (float)volts;
    return volts > capture->channels[channel].threshold * (1 + bias[csv->rows.levels[channel]]);
}
