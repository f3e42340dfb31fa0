/* Which column of a table is the time, and in what unit. A heading alone does not tell: R/S and PS are pins. */
#include "emu/capture/formats/csv_layout.h"

#include <math.h>
#include <string.h>

/* Times with no unit are seconds, unless no two rows are closer than this: no display is driven so slowly. */
#define LEAST_DOUBTFUL_STEP 0.999e-3
/* Fewer rows than these show too little. */
enum { ROWS_TO_KNOW_LEVELS = 3, ROWS_TO_DOUBT_SECONDS = 4, NO_COLUMN = MAX_COLUMNS };

typedef enum { HEADS_OTHER, HEADS_MAYBE_TIME, HEADS_TIME } HeadingKind;

typedef struct {
    HeadingKind kind;
    bool counts_samples;
    double unit;       /* in picoseconds; 0 if none is known */
    bool unknown_unit; /* stands in brackets */
} Heading;

/* The bytes of a micro sign count as letters. */
static bool is_letter(char letter) {
    return text_is_letter(letter) || (uint8_t)letter >= 0x80;
}

/* Takes the next run of letters, where "elapsedMs" is two. Returns what follows it, or NULL if there is none. */
static const char *next_word(const char *text, Label *word) {
    while (*text && !is_letter(*text)) {
        text++;
    }
    size_t length = 0;
    *word = (Label){""};
    for (bool more = *text; more; text++) {
        if (length + 1 < sizeof word->text) {
            word->text[length++] = *text;
        }
        const bool hump = length > 1 && text_is_lower(*text) && text_is_upper(text[1]);
        more = is_letter(text[1]) && !hump;
    }
    return length ? text : NULL;
}

/* What is joined to a word for time, as the "us" of "timeus"; NULL for any other word, such as "timer". */
static const char *after_time_word(const char *word) {
    static const char *const words[] = {"timestamp", "times", "time", "elapsed", "zeit", "temps", "tiempo", "tempo"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (text_starts(word, words[i])) {
            const char *rest = word + strlen(words[i]);
            if (!*rest || time_unit(rest) > 0) {
                return rest;
            }
        }
    }
    return NULL;
}

bool csv_names_time(const char *heading) {
    Label word;
    return next_word(heading, &word) && after_time_word(word.text);
}

static void take_words(Heading *heading, const char *text) {
    Label word;
    for (const char *at = text; (at = next_word(at, &word));) {
        const char *joined = after_time_word(word.text);
        const double unit = time_unit(joined ? joined : word.text);
        if (unit > 0) {
            heading->unit = unit;
        }
        if (joined || unit > 0 || text_same(word.text, "t") || text_same(word.text, "x")) {
            heading->kind = HEADS_MAYBE_TIME;
        }
        heading->counts_samples |= text_starts(word.text, "sample") || text_same(word.text, "sequence");
    }
}

static Heading read_heading(const CsvColumn *column) {
    Heading heading = {.kind = HEADS_OTHER};
    Heading inner = {.kind = HEADS_OTHER};
    const char *bracket = *column->unit ? column->unit : strpbrk(column->name, "[(");
    Label word;
    take_words(&heading, column->name);
    if (bracket && next_word(bracket, &word)) {
        take_words(&inner, bracket);
        heading.unit = inner.unit;
        heading.unknown_unit = inner.unit == 0;
        heading.counts_samples |= inner.counts_samples;
    }
    if (csv_names_time(column->name) || inner.unit > 0) {
        heading.kind = HEADS_TIME;
    }
    heading.counts_samples &= heading.unit == 0;
    return heading;
}

static bool always_rises(const CsvHeader *header, const CsvColumn *column) {
    return column->not_levels && column->rises + 1 == header->rows_seen;
}

static uint32_t find_headed(const CsvLayout *layout, const CsvHeader *header, HeadingKind kind, bool needs_times) {
    for (uint32_t i = 0; i < layout->columns; i++) {
        const CsvColumn *column = &header->columns[i];
        const bool has_times = column->not_levels && (kind == HEADS_TIME || (column->rises > column->falls));
        if (read_heading(column).kind == kind && (has_times || !needs_times)) {
            return i;
        }
    }
    return NO_COLUMN;
}

/* With no heading to go by, it is the first column, or the second if the first only numbers the rows. */
static uint32_t find_unheaded(const CsvLayout *layout, const CsvHeader *header) {
    const CsvColumn *first = &header->columns[0];
    const Heading heading = read_heading(first);
    if (heading.counts_samples) {
        return 0;
    }
    if (layout->stated_period > 0) {
        return always_rises(header, first) ? 0 : NO_COLUMN;
    }
    const bool numbers_rows = always_rises(header, first) && first->least_step == 1 && first->greatest_step == 1;
    if (numbers_rows && layout->columns > 2 && always_rises(header, first + 1)) {
        return 1;
    }
    if (first->not_levels) {
        return 0;
    }
    const bool could_be_time = first->has_fractions || heading.unit > 0 || text_same(first->name, "t");
    return could_be_time && header->rows_seen < ROWS_TO_KNOW_LEVELS ? 0 : NO_COLUMN;
}

static uint32_t find_time_column(const CsvLayout *layout, const CsvHeader *header) {
    uint32_t found = find_headed(layout, header, HEADS_TIME, true);
    if (found == NO_COLUMN) {
        found = find_headed(layout, header, HEADS_MAYBE_TIME, true);
    }
    if (found == NO_COLUMN && header->rows_seen < ROWS_TO_KNOW_LEVELS) {
        found = find_headed(layout, header, HEADS_TIME, false);
    }
    return found == NO_COLUMN ? find_unheaded(layout, header) : found;
}

static void count_samples(Capture *capture, CsvLayout *layout) {
    capture_count_samples(capture, layout->stated_period > 0 ? (double)SECOND / layout->stated_period : 0);
    layout->unit = capture->period;
}

/* The largest of s, ms, us, ns and ps that is no longer than the period. */
static double sigrok_unit(double period) {
    return fmin(pow(1000, floor(log10(period) / 3 + 1e-9)), (double)SECOND);
}

static bool needs_unit(const CsvLayout *layout, const CsvHeader *header, const Heading *heading) {
    const CsvColumn *column = &header->columns[layout->time_column];
    if (heading->unit > 0 || column->has_own_unit) {
        return false;
    }
    /* Instruments write seconds. */
    const bool from_instrument = layout->has_volts || layout->every_sample || layout->stated_period > 0;
    const bool too_slow = column->rises + 1 >= ROWS_TO_DOUBT_SECONDS && column->least_step >= LEAST_DOUBTFUL_STEP;
    return heading->unknown_unit || (too_slow && !(from_instrument && column->has_fractions));
}

bool csv_choose_clock(Capture *capture, CsvLayout *layout, const CsvHeader *header) {
    layout->time_column = find_time_column(layout, header);
    if (layout->time_column == NO_COLUMN) {
        layout->clock = CLOCK_NONE;
        count_samples(capture, layout);
        return true;
    }
    const CsvColumn *column = &header->columns[layout->time_column];
    const Heading heading = read_heading(column);
    layout->clock = CLOCK_TIME;
    layout->x_is_lost = text_same(column->name, "Time [s]");
    const bool lacks_unit = needs_unit(layout, header, &heading);
    const bool has_rate = capture->options.rate > 0 || layout->stated_period > 0;
    if (header->from_sigrok && layout->stated_period > 0 && !heading.counts_samples) {
        count_samples(capture, layout);
        layout->clock = CLOCK_SIGROK;
        layout->unit = heading.unit > 0 ? heading.unit : sigrok_unit(layout->stated_period);
    } else if (heading.counts_samples || (lacks_unit && has_rate && !column->has_fractions)) {
        count_samples(capture, layout);
    } else if (!lacks_unit) {
        layout->unit = heading.unit > 0 ? heading.unit : (double)SECOND;
        capture->period = layout->stated_period;
        capture->period_origin = layout->stated_period > 0 ? PERIOD_STATED : PERIOD_INFERRED;
    } else {
        return fail(&capture->error,
                    "the times in column %u, '%.40s', are in an unknown unit; head it like 'Time [us]' (s, ms, us, ns "
                    "or ps), or give --sample-rate if it counts samples",
                    layout->time_column + 1, column->name);
    }
    return true;
}
