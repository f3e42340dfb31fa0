/* A bus turns pin changes into words, and measures their timing on the way. */
#ifndef EMU_BUS_BUS_H
#define EMU_BUS_BUS_H

#include "emu/bus/framing.h"
#include "emu/bus/signals.h"

/* When things last happened; TIME_NEVER if they did not, or have been measured already. */
typedef struct {
    Time strobe_edge;
    Time began, ended; /* the last strobe, or the last rising and falling clock edges */
    Time data, address, select_moved, last_rise, select, deselect, early_deselect;
    Time data_hold, address_hold, select_hold, output_hold, release;
} Edges;

typedef struct {
    Time began;          /* the strobe under way, or the last */
    Time address_before; /* the last address change before it */
    Time select_before;  /* likewise */
    Time address_within;
    Time answered;
    bool spurious;
    bool late_select;    /* the select began it */
    bool select_strobes; /* and ended it too, as the module allows */
    Time unlatched;      /* when the select ended a write that only the strobe pin can latch */
    Time overlap_began;  /* of RD and WR */
    bool taken;          /* a chip was selected at some time while the strobe pin was active */
    Time pin_began;      /* when it became so */
    uint8_t last_answer;
} ParallelState;

typedef struct {
    uint32_t value, bits;
    Time began;
} Shifter;

typedef struct {
    Time selected, first_clock, reply_ended;
    bool joined_late;
    uint32_t reply_left, dummy_clocks;
    Shifter unselected;
} SerialState;

typedef enum { I2C_IDLE, I2C_ADDRESS, I2C_WRITE, I2C_READ, I2C_READ_OVER, I2C_FOREIGN } I2cPhase;

typedef struct {
    Interval interval;
    Time start, end;
} Span;

/* A start, and five intervals for each of nine clocks. */
enum { ADDRESS_SPANS = 48 };

typedef struct {
    I2cPhase phase;
    bool first_byte;
    bool acknowledging;
    bool chip_holds; /* the next change of SDA may be the chip's */
    Time rose, fell, data, hold, started, stopped;
    Span held[ADDRESS_SPANS]; /* until the address shows whose transfer it is */
    uint32_t held_count;
} I2cState;

typedef struct {
    bool written;
    uint8_t port;
    Event pins; /* active-high */
} Expander;

/* Reset pulses with no access between them. Only the last counts, unless it is the bounce of a slow one. */
typedef struct {
    Time began, ended;
    Time length;     /* of the one that counts */
    bool grouped;    /* no word has come since the last pulse */
    bool superseded; /* the pulse that just ended takes the place of those before it */
    bool is_bounce;  /* it counts for nothing */
    Gauge before_group;
    Pulses pulses; /* as they were when reset began */
} ResetState;

/* The last period of a backlight pin, which may be modulated. */
typedef struct {
    bool on;
    Time rose, fell;
    Time period, lit; /* 0 until there has been one */
} Backlight;

/* What made bus_run() stop. All that it holds came with one event, and is to be acted on in this order. */
typedef enum {
    NEWS_WORD = 1,
    NEWS_DESELECT = 2,
    NEWS_SIDEBAND = 4,
    NEWS_UNTAKEN = 8,
    NEWS_FRESH_START = 16 /* all that came before was the board powering up */
} BusNews;

/* What must be known before the first event. */
typedef struct {
    const BusSpec *spec;
    Sampling sampling;
    Pins wired, assumed;
    Pins forced; /* taken as active, whatever their levels */
    uint32_t chip_count;
    uint32_t skip_edges;
    bool out_of_step;
} BusSetting;

typedef struct {
    const BusSpec *spec;
    BusTraits traits;
    Sampling sampling;
    uint32_t all_chips; /* a bit for each */
    uint8_t data_lines; /* of a parallel bus, those that are wired */
    Pins wired, assumed, forced;
    Time few_samples;
    Time short_pulse; /* a phase below this is recorded in the signals */
    Journal *journal;

    uint32_t news;
    Word word, untaken;

    Time start;
    Event last;
    Pins pins; /* set where a pin is active, whatever its polarity */
    bool judging;
    bool opened_dead; /* every pin was low, as on a board with no supply */
    uint64_t words;
    bool address_found;
    Backlight backlight;
    ResetState reset;
    uint32_t skip;       /* latching edges left of a word that began before the capture */
    Direction direction; /* of the last strobe, or of the serial transfer under way */
    Edges edges;
    Shifter shifter;
    ParallelState parallel;
    SerialState serial;
    I2cState i2c;
    Expander expander;
    Framer framer;

    Signals signals;
    Timing timing;
} Bus;

void bus_start(Bus *bus, const BusSetting *setting, Journal *journal);
/* Takes the starting levels. */
void bus_open(Bus *bus, const Event *event);
/* Arms the limits, and forgets what came before. */
void bus_start_judging(Bus *bus);
/* Takes events up to the first that makes news, and returns the one after it. */
const Event *bus_run(Bus *bus, const Event *event, const Event *end);
/* The chip answers the word just taken with `bytes` of its own on the data line; 0 means until it is deselected. */
void bus_expect_reply(Bus *bus, uint32_t bytes, uint32_t dummy_clocks);

/* How much of the time the backlight is on. Modulation is taken to go on unless `watched_until` shows that it stopped.
 */
float bus_backlight(const Bus *bus, Time watched_until);

/* The read that the host is making, or would make with the pins as they are. */
Access bus_pending_read(const Bus *bus);
BusOutput bus_output(const Bus *bus, Answer answer, Time time);
/* For a host in the loop, which shows more than a capture: it looks at the data lines, or moves its pins. */
void bus_host_samples(Bus *bus, Pins undriven, Time time);
void bus_host_moves(Bus *bus, Pins contested, const Event *host);

#endif
