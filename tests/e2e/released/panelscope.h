/* libpanelscope: an emulated display module that a program drives pin by pin.
 *
 *     ps_panel *panel;
 *     if (ps_open("lg12864b", NULL, &panel) != PS_OK) puts(ps_error(panel));
 *     ps_set(panel, PS_NS(1000), "E", 1);
 *     ...
 *     ps_close(panel);
 *
 * Time is emulated: it moves only when a call moves it, and never backwards. Panels share nothing, so each may be
 * used on its own thread. A misused call changes nothing and returns an error, which ps_error() describes. */
#ifndef PANELSCOPE_H
#define PANELSCOPE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PS_VERSION "1.0.0"
#if defined(__GNUC__)
#define PS_API __attribute__((visibility("default")))
#else
#define PS_API
#endif

/* Picoseconds, within 10^18 of zero. */
typedef int64_t ps_time;
#define PS_NS(n) ((ps_time)(n)*1000)
#define PS_US(n) (PS_NS(n) * 1000)
#define PS_MS(n) (PS_US(n) * 1000)

typedef struct ps_panel ps_panel;

typedef enum {
    PS_OK = 0,
    PS_ERROR_ARGUMENT = -1, /* NULL, or a value out of range */
    PS_ERROR_MODULE = -2,   /* no such module or bus, or a mistake in its file */
    PS_ERROR_PIN = -3,      /* no such pin on this bus */
    PS_ERROR_TIME = -4,     /* earlier than the panel's present */
    PS_ERROR_FILE = -5,
    PS_ERROR_MEMORY = -6
} ps_status;

/* The library's own PS_VERSION. */
PS_API const char *ps_version(void);

/* ---- Opening ---- */

/* Powers up a module at time 0 with its pins at rest. `module` is a built-in ID or the path of a module file. `bus` is
 * "6800", "8080", "spi4", "spi3" or "i2c", and may be NULL if the module has only one. After a failure *panel is good
 * for ps_error() and ps_close() alone. */
PS_API ps_status ps_open(const char *module, const char *bus, ps_panel **panel);
PS_API void ps_close(ps_panel *panel);
/* The cause of the panel's last error. Never NULL. */
PS_API const char *ps_error(const ps_panel *panel);

/* Changes a setting. All but "ignore", "strict" and "contrast" must come before the first pin change.
 *   "limit" "tcycle=50ns"   "clock" "270kHz"   "i2c-address" "0x3D"   "check-from" "20ms"
 *   "ignore" "display-off"  "strict" "1"       "contrast" "0" to "100" */
PS_API ps_status ps_configure(ps_panel *panel, const char *name, const char *value);

/* ---- Pins and time ---- */

PS_API ps_time ps_now(const ps_panel *panel);
/* Lets time pass with the pins as they are. */
PS_API ps_status ps_advance(ps_panel *panel, ps_time time);

/* Sets a pin ("E") to 0 or 1, or a run of pins ("DB0-7") to a number, at `time`. Calls that share a time act as one
 * change, unless a call that reads the panel comes between them. */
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
/* Replays recorded wires, in order of time. They already hold the chip's answers, which are compared, not driven. */
PS_API ps_status ps_feed(ps_panel *panel, const ps_event *events, size_t count);

/* ---- Whole bytes, for drivers written against a HAL ---- */

/* Clocks bytes out in SPI mode 0, starting now. Select and data/command stay with the caller, except that on the
 * 3-wire bus `is_data` is sent as the first bit of each word. */
PS_API ps_status ps_spi_write(ps_panel *panel, double hertz, int is_data, const uint8_t *bytes, size_t count);
/* One I2C write from start to stop. *acknowledged, if given, tells whether the address was answered. */
PS_API ps_status ps_i2c_write(ps_panel *panel, double hertz, uint8_t address, const uint8_t *bytes, size_t count,
                              int *acknowledged);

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

/* Red, green and blue bytes, row by row. They belong to the panel and last until its next picture. */
typedef struct {
    uint32_t width;
    uint32_t height;
    const uint8_t *rgb;
} ps_picture;

/* The logical picture: one pixel a dot, 0 for off and 255 for on. */
PS_API ps_status ps_dots(ps_panel *panel, ps_picture *picture);
/* The glass as it looks now, at `scale` pixels a dot (1 to 32). Liquid crystal takes some 300 ms to respond. */
PS_API ps_status ps_look(ps_panel *panel, uint32_t scale, ps_picture *picture);

typedef struct {
    int passed; /* what exit status 0 means on the command line */
    uint32_t failed_limits;
    uint32_t inconclusive_limits;
    uint32_t errors;
    uint32_t warnings;
} ps_verdict;

PS_API ps_status ps_judge(ps_panel *panel, ps_verdict *verdict);
/* The whole report, as --json writes it. The text lasts until the panel's next report. */
PS_API ps_status ps_report(ps_panel *panel, const char **json);

/* Records the wires from now on as a VCD file. NULL ends the recording and tells whether all of it was written. */
PS_API ps_status ps_record(ps_panel *panel, const char *path);

#ifdef __cplusplus
}
#endif
#endif
