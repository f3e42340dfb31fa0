/* Reads a capture of any known format as a stream of events, in constant memory. */
#ifndef EMU_CAPTURE_CAPTURE_H
#define EMU_CAPTURE_CAPTURE_H

#include "emu/base/pins.h"
#include "emu/capture/hints.h"
#include "emu/capture/source.h"

enum { MAX_CHANNELS = 1 << 20, MAX_NAME = 1024 };

typedef struct {
    char *name;
    uint32_t length;
    uint32_t leaf;    /* where the name continues after its scopes */
    uint32_t depth;   /* of those scopes */
    uint32_t same_as; /* the first channel that carries this signal */
    uint32_t number;  /* on the analyzer, where the file gives it */
    bool has_volts;
    double threshold; /* between their low and high */
    Pins route;       /* the bits of an event that follow this channel */

    /* Filled while surveying. */
    uint64_t edges;
    Time first_edge, last_edge, shortest_pulse;
    uint64_t gaps;  /* that have ended */
    Time gap_start; /* of the latest */
    bool in_gap;
    uint8_t level;
} Channel;

enum {
    LEVEL_LOW,
    LEVEL_HIGH,
    LEVEL_UNKNOWN, /* the pin floats, or a simulator does not know it */
    LEVEL_LOST     /* nothing was recorded */
};

typedef struct {
    double rate;      /* from the user; it replaces the rate of a format that counts samples */
    double threshold; /* volts, for an oscilloscope's file */
    bool survey;      /* count every channel's edges */
    bool portable;    /* use no vector code */
} CaptureOptions;

typedef enum { PERIOD_EXACT, PERIOD_STATED, PERIOD_INFERRED, PERIOD_MISSING } PeriodOrigin;

/* Why a file may not mean what it seems to. */
typedef enum {
    DOUBT_NONE,
    DOUBT_NAMES, /* its channels may be mislabelled */
    DOUBT_TIME   /* its unit of time is assumed */
} DoubtKind;

/* Hears each row of a file that has voltages. Both lists go by channel; a voltage is NaN where there is none. */
typedef struct {
    void (*hear)(void *context, Time time, const float *volts, const uint8_t *levels);
    void *context;
} VoltageListener;

typedef struct Capture Capture;

/* What a format provides. `read` returns 0 at the end or after setting the capture's error. */
typedef struct {
    bool (*open)(Capture *capture);
    size_t (*read)(Capture *capture, Event *events, size_t room);
    /* Optional: forgets the samples read, and keeps what the header said. The source is then at `body`. */
    void (*restart)(Capture *capture);
    /* Optional: the share that has been read, for a format that does not go through its source from start to end. */
    double (*progress)(const Capture *capture);
    void (*close)(Capture *capture);
    size_t state_size;
} Reader;

struct Capture {
    const char *format;
    Channel *channels;
    uint32_t channel_count;
    PeriodOrigin period_origin;
    double period;        /* in picoseconds; an inferred one may still shrink until the end */
    Time end;             /* known at the end; may be later than the last event */
    char truncation[200]; /* where the file was cut, if it was */
    bool invents_edges;   /* a simulator places the edges within each serial byte */
    DoubtKind doubt_kind;
    char doubt[300];
    char left_out[200]; /* signals that are not offered as channels */
    double threshold;   /* in volts, for most channels; 0 unless some have voltages */
    VoltageListener voltage_listener;
    DecoderHint hints[MAX_HINTS];
    uint32_t hint_count;
    Error error;

    /* For the readers. */
    Source *source;
    CaptureOptions options;
    const Reader *reader;
    void *state;
    uint64_t body; /* where the samples of a text format start */
    bool reading;  /* the routes are final */
    double progress;
    uint32_t channel_room;
};

/* Starts at the beginning of the source, which may be opened again after capture_close(). */
Capture *capture_open(Source *source, const CaptureOptions *options, Error *error);
/* Set the channels' routes first. The first event holds the starting levels. `room` is at least CAPTURE_MIN_ROOM.
 *
 * Where a routed channel stops being recorded, an event repeats the last one with PIN_GAP added to `floating`. The
 * next event, if there is one, holds the levels with which recording resumes. */
size_t capture_read(Capture *capture, Event *events, size_t room);
/* Goes back to the start, with no routes and no listener. It is faster than opening the file again. The channels may
 * move. */
bool capture_restart(Capture *capture, Error *error);
void capture_close(Capture *capture);

enum { CAPTURE_MIN_ROOM = 128 };

static inline bool capture_failed(const Capture *capture) {
    return *capture->error.text;
}

/* ---- For the readers ---- */

bool capture_add_channel(Capture *capture, const char *name);
/* For a format with times of its own. */
void capture_state_rate(Capture *capture, double hertz);
/* For a format that counts samples, where the user's rate outranks the file's. `hertz` is 0 if the file has none. */
void capture_count_samples(Capture *capture, double hertz);
/* Keeps the first cause. */
void capture_truncate(Capture *capture, const char *format, ...) PRINTF_LIKE(2, 3);
/* sigrok-cli prints lines such as "A0: 1.25 V DC" among the output of any format. */
bool is_sigrok_analog_line(const char *line);
void channel_survey(Channel *channel, Time time, uint8_t level);

static inline Time sample_time(double period, uint64_t sample) {
    return (Time)((double)(int64_t)sample * period + 0.5);
}

static inline Event gap_event(Event last, Time time) {
    return (Event){.time = time, .levels = last.levels, .floating = last.floating | PIN_GAP};
}

/* Fails the capture if the sample lies beyond the time range. */
bool capture_check_sample(Capture *capture, uint64_t sample);

/* NULL with the capture's error if no reader fits. */
const Reader *capture_recognise(Capture *capture);
extern const Reader vcd_reader, csv_reader, sigrok_reader, dsview_reader, sal_reader, saleae_binary_reader,
    kvdat_reader;

#endif
