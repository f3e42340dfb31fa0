/* libpanelscope: an emulated display module that a program drives pin by pin.
 *
 *     ps_panel *panel;
 *     if (ps_open("lg12864b", NULL, &panel) != PS_OK) puts(ps_error(panel));
 *     ps_set(panel, PS_NS(1000), "E", 1);
 *     ...
 *     ps_close(panel);
 *
 * Time is emulated: it moves only when a call moves it, and never backwards. Panels share nothing, so each may be
 * used on its own thread. A misused call moves neither pins nor time, and returns an error that ps_error() describes.
 *
 * A struct that begins with `size` may grow. Zero it and set its size first: ps_result result = {.size = sizeof
 * result}; */
#ifndef PANELSCOPE_H
#define PANELSCOPE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PS_VERSION "1.1.0"
#if defined(__GNUC__)
#define PS_API __attribute__((visibility("default")))
#else
#define PS_API
#endif

/* Picoseconds, within 10^18 of zero. The macros take whole numbers and fractions, and round to the picosecond. */
typedef int64_t ps_time;
#define PS_FROM_HALVES(halves) (((ps_time)(halves) + 1) >> 1)
#define PS_NS(n) PS_FROM_HALVES((n)*2000LL)
#define PS_US(n) PS_FROM_HALVES((n)*2000000LL)
#define PS_MS(n) PS_FROM_HALVES((n)*2000000000LL)

typedef struct ps_panel ps_panel;

typedef enum {
    PS_OK = 0,
    PS_ERROR_ARGUMENT = -1, /* NULL, a value out of range, or a call that does not suit the bus or the moment */
    PS_ERROR_MODULE = -2,   /* no such module or bus, or a mistake in its file */
    PS_ERROR_PIN = -3,      /* no such pin on this bus */
    PS_ERROR_TIME = -4,     /* earlier than the panel's present, or beyond 10^18 */
    PS_ERROR_FILE = -5,
    PS_ERROR_MEMORY = -6
} ps_status;

/* The library's own PS_VERSION. */
PS_API const char *ps_version(void);

/* ---- Opening ---- */

/* Powers up a module at time 0 with its pins at rest. `module` is a built-in ID or the path of a module file. `bus` is
 * "6800", "8080", "spi4", "spi3", "i2c" or "serial", and may be NULL if the module has only one. After a failure *panel
 * is good for ps_error() and ps_close() alone. */
PS_API ps_status ps_open(const char *module, const char *bus, ps_panel **panel);
PS_API void ps_close(ps_panel *panel);
/* The cause of the panel's last error. Never NULL. */
PS_API const char *ps_error(const ps_panel *panel);
/* The name of the panel's bus, or "" if it failed to open. */
PS_API const char *ps_bus(const ps_panel *panel);

/* Changes a setting. These must come before the first pin change:
 *   "limit" "tcycle=50ns"   "clock" "270kHz"   "i2c-address" "0x3D"   "check-from" "20ms"
 *   "worst-case" "1"        "timing-only" "1"
 * and these may come at any time:
 *   "ignore" "display-off"  "strict" "1"       "contrast" "0" to "100"
 *   "pin-write" "125ns"     what ps_set(), ps_release() and ps_drive() take; the pins change at the end of it
 *   "rotate" "90"           degrees clockwise, for every picture */
PS_API ps_status ps_configure(ps_panel *panel, const char *name, const char *value);

/* ---- Pins and time ---- */

PS_API ps_time ps_now(const ps_panel *panel);
/* Lets time pass with the pins as they are. */
PS_API ps_status ps_advance(ps_panel *panel, ps_time time);

/* Sets a pin ("E") to 0 or 1, or a run of pins ("DB0-7") to a number, at `time`. The usual aliases ("MOSI", "D/I") name
 * pins too. Calls that share a time act as one change, unless a call that reads the panel comes between them, or they
 * move one pin twice, which is a pulse of 0 ns. */
PS_API ps_status ps_set(ps_panel *panel, ps_time time, const char *pins, uint32_t value);
/* Stops driving the pins, as when a port becomes an input. */
PS_API ps_status ps_release(ps_panel *panel, ps_time time, const char *pins);
/* The level on the pins at `time`: the chip's where it drives them, otherwise the caller's. */
PS_API ps_status ps_get(ps_panel *panel, ps_time time, const char *pins, uint32_t *value);

/* The same for all pins at once, as bits of a word. */
typedef struct {
    ps_time time;
    uint32_t levels;
    uint32_t floating; /* pins that nobody drives */
} ps_event;

/* The bits that stand for a pin or a run of pins. */
PS_API ps_status ps_pin_mask(ps_panel *panel, const char *pins, uint32_t *mask);
/* Sets the pins in `mask` at change->time. */
PS_API ps_status ps_drive(ps_panel *panel, const ps_event *change, uint32_t mask);
/* What the chip drives at `time`; `floating` marks every pin that it leaves alone. */
PS_API ps_status ps_sense(ps_panel *panel, ps_time time, ps_event *output);
/* Replays recorded wires, in order of time. They already hold the chip's answers, which are compared, not driven.
 * On a panel still unused at time 0 they may begin before 0. VDD and VCC count as up, unless ps_pin_mask() was asked
 * for them. */
PS_API ps_status ps_feed(ps_panel *panel, const ps_event *events, size_t count);

/* ---- Whole bytes, for drivers written against a HAL ---- */

/* Chooses the SPI mode (0 to 3) and bit order of later writes, and puts the clock at that mode's idle level. As on a
 * microcontroller, do it while the chip is not selected. A panel starts in mode 0, most significant bit first. */
PS_API ps_status ps_spi_setup(ps_panel *panel, uint32_t mode, int lsb_first);
/* Clocks bytes out, starting now. Select and data/command stay with the caller, except that on the 3-wire bus
 * `is_data` is sent as the first bit of each word. On the "serial" bus the caller frames the bytes. */
PS_API ps_status ps_spi_write(ps_panel *panel, double hertz, int is_data, const uint8_t *bytes, size_t count);
/* One I2C write from start to stop, with the clock low for 54% of each period. *acknowledged, if given, tells whether
 * the address was answered. */
PS_API ps_status ps_i2c_write(ps_panel *panel, double hertz, uint8_t address, const uint8_t *bytes, size_t count,
                              int *acknowledged);
/* One I2C read from start to stop. If there is a `prefix`, such as a control byte, it is written first and a repeated
 * start follows. Where the address is not answered, `bytes` is filled with FFh. */
PS_API ps_status ps_i2c_read(ps_panel *panel, double hertz, uint8_t address, const uint8_t *prefix, size_t prefix_count,
                             uint8_t *bytes, size_t count, int *acknowledged);

typedef struct {
    ps_time setup;   /* address, select and data to the start of the strobe */
    ps_time strobe;  /* its length */
    ps_time hold;    /* its end to the release of the select */
    ps_time recover; /* idle time afterwards */
} ps_cycle;

/* One cycle of a 6800 or 8080 bus, starting now. Bit n of `chips` selects chip n. */
PS_API ps_status ps_bus_write(ps_panel *panel, const ps_cycle *cycle, uint32_t chips, int is_data, uint8_t value);
PS_API ps_status ps_bus_read(ps_panel *panel, const ps_cycle *cycle, uint32_t chips, int is_data, uint8_t *value);

/* ---- Results ---- */

/* Red, green and blue bytes, row by row. They belong to the panel and last until its next picture, which
 * ps_compare_png() and a preview's update take too. */
typedef struct {
    uint32_t width;
    uint32_t height;
    const uint8_t *rgb;
} ps_picture;

/* The logical picture: one pixel a dot, 0 for off and 255 for on, with grays and colours between. */
PS_API ps_status ps_dots(ps_panel *panel, ps_picture *picture);
/* The glass in its bezel as it looks now, at `scale` pixels a dot (1 to 32). Liquid crystal takes some 300 ms to
 * respond. */
PS_API ps_status ps_look(ps_panel *panel, uint32_t scale, ps_picture *picture);
PS_API ps_status ps_save_png(ps_panel *panel, const ps_picture *picture, const char *path);
/* Counts the dots that differ from a PNG file of the same size, as --expect does. If any do and `difference` is not
 * NULL, a picture is written there with missing dots in red and extra ones in green. The verdict is left alone. */
PS_API ps_status ps_compare_png(ps_panel *panel, const char *path, const char *difference, uint64_t *wrong_dots);
/* The rows on show of a chip with a character ROM, in UTF-8, each at full width and ending in a newline; "" for other
 * chips. A user-defined character is U+2592. The text lasts until the next ps_text(). */
PS_API ps_status ps_text(ps_panel *panel, const char **text);

/* A panel fails if no traffic reached its chip, or if a call that should have moved pins or time was refused. */
typedef struct {
    int passed; /* what exit status 0 means on the command line */
    uint32_t failed_limits;
    uint32_t inconclusive_limits;
    uint32_t errors;
    uint32_t warnings;
} ps_verdict;

PS_API ps_status ps_judge(ps_panel *panel, ps_verdict *verdict);

typedef enum { PS_OUTCOME_PASS, PS_OUTCOME_WARN, PS_OUTCOME_CANNOT_TELL, PS_OUTCOME_FAIL } ps_outcome;

typedef struct {
    size_t size;
    ps_outcome outcome;
    const char *headline;     /* "1 limit broken, 9 limits met" */
    const char *cause;        /* the code or symbol that is likeliest the root of the rest, or NULL */
    const char *explanation;  /* what the user would see, why, and what to change */
    const char *blank_reason; /* NULL unless the screen is blank */
    uint32_t finding_count;
    uint32_t limit_count;
} ps_result;

typedef enum { PS_SEVERITY_NOTE, PS_SEVERITY_WARNING, PS_SEVERITY_ERROR } ps_severity;

typedef struct {
    size_t size;
    const char *code; /* "display-off" */
    ps_severity severity;
    int waived; /* by the setting "ignore" */
    uint64_t count;
    ps_time first;
    const char *message;
    const char *advice;
} ps_finding;

typedef enum { PS_LIMIT_UNCHECKED, PS_LIMIT_MET, PS_LIMIT_INCONCLUSIVE, PS_LIMIT_BROKEN } ps_limit_state;

typedef struct {
    size_t size;
    const char *symbol; /* "tWH"; one with separate limits for reads and writes comes twice */
    ps_limit_state state;
    int waived;
    int is_maximum;
    ps_time limit;
    ps_time worst; /* 0 if unchecked */
    ps_time worst_at;
} ps_limit;

/* Judges the panel as it stands. The texts in these three structs last until the panel is next judged, by any call. */
PS_API ps_status ps_conclude(ps_panel *panel, ps_result *result);
/* A finding, gravest first, or a limit of the panel as it was last judged. `index` starts at 0. */
PS_API ps_status ps_finding_at(ps_panel *panel, uint32_t index, ps_finding *finding);
PS_API ps_status ps_limit_at(ps_panel *panel, uint32_t index, ps_limit *limit);
/* Judges the panel, and tells how often a finding occurred. A code that does not exist is an error. */
PS_API ps_status ps_count_finding(ps_panel *panel, const char *code, uint64_t *count);
/* The summary that the command line prints, without colour. The text lasts until the panel's next summary. */
PS_API ps_status ps_summary(ps_panel *panel, const char **text);
/* The whole report, as --json writes it. The text lasts until the panel's next report. */
PS_API ps_status ps_report(ps_panel *panel, const char **json);

/* Records the wires from now on as a VCD file. NULL ends the recording and tells whether all of it was written. */
PS_API ps_status ps_record(ps_panel *panel, const char *path);

#ifdef __cplusplus
}
#endif
#endif
