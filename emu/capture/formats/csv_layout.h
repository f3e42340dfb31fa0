/* The steps that work out a table's layout, in their order. */
#ifndef EMU_CAPTURE_CSV_LAYOUT_H
#define EMU_CAPTURE_CSV_LAYOUT_H

#include "emu/capture/formats/csv.h"

enum { LONGEST_HEADER = 32 * 1024 };

/* A line of the header, whole until it is split. */
typedef struct {
    char text[LONGEST_HEADER];
    char *cells[MAX_COLUMNS + 1];
    uint32_t count;
} CsvLine;

/* A column's headings, and what its first rows look like. */
typedef struct {
    const char *name, *unit;
    bool not_levels;    /* something in it is no logic level */
    bool has_text;      /* or not even a number */
    bool has_fractions; /* a number is written with a point or an exponent */
    bool has_own_unit;  /* as "3 us" or a date does */
    uint32_t rises, falls;
    double last, least_step, greatest_step;
} CsvColumn;

typedef struct {
    CsvLine lower;  /* the last line above the rows that is no comment */
    CsvLine upper;  /* the one before it, which has the names if that one has the units */
    CsvLine listed; /* the names in sigrok's comment */
    bool from_sigrok;
    bool packed; /* the one column of levels holds them all */
    uint32_t rows_seen;
    CsvColumn columns[MAX_COLUMNS];
} CsvHeader;

/* csv_preamble.c: stops at the first row, which it leaves split and unread. */
bool csv_read_preamble(Capture *capture, Csv *csv, CsvHeader *header);
/* csv_clock.c: finds the time column and its unit. */
bool csv_choose_clock(Capture *capture, CsvLayout *layout, const CsvHeader *header);
/* csv_volts.c: reads all the rows to see which channels are voltages, and how they swing and step. */
void csv_survey_volts(Capture *capture, Csv *csv);

/* Whether a heading begins with a word for time. */
bool csv_names_time(const char *heading);

#endif
