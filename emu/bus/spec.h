/* The kinds of bus, and one bus of a module as its file describes it. */
#ifndef EMU_BUS_SPEC_H
#define EMU_BUS_SPEC_H

#include "emu/timing/timing.h"

enum { MAX_LIMITS = 40, MAX_I2C_ADDRESSES = 16, SELECT_CODES = 1 << MAX_CHIPS };

typedef enum { BUS_6800, BUS_8080, BUS_SPI4, BUS_SPI3, BUS_I2C, BUS_SERIAL, BUS_COUNT } BusKind;

typedef struct {
    char name[16];
    Pins bit;
} Pin;

typedef struct {
    bool present;
    BusKind kind;
    Pin pins[PIN_BITS];
    uint32_t pin_count;
    Pins all;
    Pins active_low;
    Pins rest;           /* levels at rest */
    Pins required;       /* a capture must hold these */
    bool takes_any_pins; /* in place of those, the strobe alone */
    bool select_is_address;
    bool select_may_strobe; /* an access may be begun and ended by the select, while the strobe pin stays active */
    bool selects_are_coded;
    uint8_t chips_of[SELECT_CODES]; /* a bit for each chip that the active selects, read as a number, choose */
    Limit limits[MAX_LIMITS];
    uint32_t limit_count;
    uint8_t i2c_addresses[MAX_I2C_ADDRESSES];
    uint32_t i2c_address_count;
    bool address_given; /* by the user, so the address pin adds nothing */
    bool answers_reads;
    bool has_expander;
    Pins expander[8]; /* the 6800 pin behind each bit of an I2C port expander */
    Pins expander_active_low;
} BusSpec;

/* How the words of a bus become accesses. */
typedef enum { FRAMING_PINS, FRAMING_NINTH_BIT, FRAMING_CONTROL_BYTE, FRAMING_START_BYTE } Framing;

/* What sets a kind of bus apart. Code outside emu/bus asks these, and does not test the kind. */
typedef struct {
    const char *name;
    Pins data;
    Pins address;            /* PIN_ADDRESS if the bus has one */
    Pins strobes;            /* the pins that start an access or clock a bit */
    Pins pulled_up;          /* open-drain lines */
    bool latches_on_release; /* data is taken as the strobe ends, not as the clock rises */
    bool has_addresses;      /* a chip is called by its address, not by a select */
    uint32_t word_clocks;    /* latching edges in a word that only the select brings into step; 1 for the others */
    Framing framing;
    Time usual_span; /* of a few accesses */
} BusTraits;

const BusTraits *bus_traits(BusKind kind);

static inline const char *bus_name(BusKind kind) {
    return bus_traits(kind)->name;
}

static inline bool bus_is_parallel(BusKind kind) {
    return bus_traits(kind)->data == PIN_DATA;
}

/* The name of the lowest pin among `bits`, or "". */
const char *bus_pin_name(const BusSpec *bus, Pins bits);
/* The select pins that are active for an access to these chips, as far as the module can select them at once. */
Pins bus_select_pins(const BusSpec *bus, uint32_t chips);
/* The table's limit for an interval in one direction, or 0. */
Time bus_limit(const BusSpec *bus, Interval interval, Direction direction);

#endif
