/* Tables of levels or voltages from any analyzer, oscilloscope or spreadsheet.
 *
 * csv_fields.c reads lines and single fields. csv_layout.h lists the steps that work out what the columns mean.
 * csv_values.c then reads a row's time and levels, and csv.c makes events of the rows, with csv_quick.c's help. */
#ifndef EMU_CAPTURE_CSV_H
#define EMU_CAPTURE_CSV_H

#include "emu/capture/capture.h"
#include "emu/capture/grid.h"

enum { MAX_COLUMNS = 1024, LONGEST_PATTERN = 512, NOT_A_LEVEL = -1 };

typedef enum {
    CLOCK_NONE,  /* a row is a sample */
    CLOCK_TIME,  /* numbers in `unit`, or times with units of their own */
    CLOCK_SIGROK /* whole numbers in `unit`, which libsigrok truncates */
} CsvClock;

typedef struct {
    uint32_t column;
    bool packed; /* it is one bit of the column's number */
    uint32_t bit;
    double volt_unit; /* from the heading; 0 if that names none */
} CsvChannel;

typedef struct {
    char delimiter;
    uint32_t columns;
    CsvClock clock;
    uint32_t time_column;
    double unit;          /* picoseconds */
    double stated_period; /* the file's own; 0 if it has none */
    Time origin;
    bool every_sample; /* so the period is the step between rows */
    bool lenient;      /* columns may hold decoded text */
    bool x_is_lost;    /* and not merely unknown, even in one column */
    bool has_volts;
    bool is_plain; /* the time, if any, and then a column for each channel */
    CsvChannel channels[MAX_COLUMNS];
} CsvLayout;

/* The text after the time in the last row, if it was all 0 and 1. Most rows differ from it in those digits only. */
typedef struct {
    size_t length;
    uint8_t text[LONGEST_PATTERN + 8], digit_bits[LONGEST_PATTERN + 8], present[LONGEST_PATTERN + 8];
    Pins route_at[LONGEST_PATTERN];
} CsvPattern;

/* What reading the rows alters. */
typedef struct {
    uint64_t count;
    Time first_time, time;
    int64_t first_second; /* of a calendar time */
    Time first_fraction;
    bool counts_from_one;
    Grid grid;
    Time longest_edge_step;
    Event now;
    bool started;
    bool lost, gap_given;
    Time lost_from;
    uint8_t levels[MAX_COLUMNS], next_levels[MAX_COLUMNS];
    float volts[MAX_COLUMNS];
    CsvPattern pattern;
} CsvRows;

typedef struct {
    CsvLayout layout;
    CsvRows rows;
    char line[SOURCE_WINDOW + SOURCE_PADDING];
    char *fields[MAX_COLUMNS + 1];
} Csv;

/* A number as it was printed. */
typedef struct {
    long double value;
    double place;     /* what its last digit is worth */
    const char *rest; /* such as a unit */
} CsvNumber;

/* A row's time, and what its last digit is worth in picoseconds. */
typedef struct {
    Time time;
    double place;
} CsvTime;

/* Copies the next line to csv->line without passing it; returns its length in the source, or 0 at the end. */
size_t csv_peek_line(Capture *capture, Csv *csv);
/* Cuts a line into trimmed, unquoted fields. Returns how many, or MAX_COLUMNS + 1 for too many. */
uint32_t csv_split(char *line, char delimiter, char **fields);
bool csv_is_comment(const char *line);
/* Neither empty, nor a comment, nor one of sigrok-cli's analog lines. */
bool csv_has_cells(const char *line);
/* With a decimal point or comma. */
bool csv_number(const char *field, CsvNumber *number);
bool csv_calendar_time(const char *field, int64_t *second, Time *fraction);
/* LEVEL_LOST for an X, or NOT_A_LEVEL. */
int csv_level(const char *field);
void csv_reject(Capture *capture, const char *format, ...) PRINTF_LIKE(2, 3);

/* These read the row in csv->fields. */
bool csv_row_time(Capture *capture, Csv *csv, CsvTime *time);
/* NaN if the field is no voltage. */
double csv_row_volts(const Csv *csv, uint32_t channel);
int csv_row_level(const Capture *capture, Csv *csv, uint32_t channel);

/* csv_quick.c. The pattern is learnt from the row at the start of the window, once its levels are known. */
void csv_learn_pattern(const Capture *capture, Csv *csv, size_t line_length);
Event *csv_take_quick_rows(Capture *capture, Csv *csv, Event *out, const Event *out_end);

bool csv_read_header(Capture *capture);

#endif
