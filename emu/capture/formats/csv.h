/* Tables of levels from any analyzer, oscilloscope or spreadsheet. csv_header.c works out the layout, csv_fields.c
 * reads single fields, and csv.c the rows. */
#ifndef EMU_CAPTURE_CSV_H
#define EMU_CAPTURE_CSV_H

#include "emu/capture/capture.h"
#include "emu/capture/grid.h"

enum { MAX_COLUMNS = 1024, LONGEST_PATTERN = 512, PACKED_CHANNELS = 16 };

typedef enum {
    CLOCK_NONE,  /* a row is a sample */
    CLOCK_TIME,  /* numbers in `unit` */
    CLOCK_SIGROK /* whole numbers in `unit`, which libsigrok truncates */
} CsvClock;

typedef struct {
    char delimiter;
    CsvClock clock;
    uint32_t time_column; /* in the file; it is moved to the front of each row */
    uint32_t first_level; /* the column of channel 0 */
    double unit;          /* picoseconds */
    Time origin;
    bool every_sample; /* so the period is the step between rows */
    bool lenient;      /* columns may hold decoded text */
    bool analog, packed;

    uint64_t rows;
    Time first_time;
    int64_t first_second; /* of a calendar time */
    bool counts_from_one;
    Grid grid;
    Event now;
    uint8_t levels[MAX_COLUMNS];

    /* The text after the time in the last row, if it was all 0 and 1. Most rows differ from it in those digits only. */
    size_t pattern_length;
    uint8_t pattern[LONGEST_PATTERN + 8], digit_bits[LONGEST_PATTERN + 8], present[LONGEST_PATTERN + 8];
    Pins route_at[LONGEST_PATTERN];

    char line[SOURCE_WINDOW + SOURCE_PADDING];
    char *fields[MAX_COLUMNS + 1];
} Csv;

/* Copies the next line to csv->line without passing it; returns its length in the source, or 0 at the end. */
size_t csv_peek_line(Capture *capture, Csv *csv);
/* Cuts a line into trimmed, unquoted fields. Returns how many, or MAX_COLUMNS + 1 for too many. */
uint32_t csv_split(char *line, char delimiter, char **fields);
void csv_move_to_front(char **fields, uint32_t column);
bool csv_is_comment(const char *line);
/* A number with a decimal point or comma. `rest` is set to what follows it. */
bool csv_number(const char *field, long double *value, const char **rest);
bool csv_calendar_time(const char *field, int64_t *second, Time *fraction);
/* A level, or -1. */
int csv_level(const char *field);
void csv_reject(Capture *capture, const char *format, ...) PRINTF_LIKE(2, 3);
bool csv_read_header(Capture *capture);

#endif
