#include "emu/replay/mend.h"

#include <math.h>

/* Points by which an earlier mend, which is the commoner mistake, outranks a later one that does as well. */
#define HEAD_START 1.0
enum { PORT_BITS = 8, NIBBLE_BITS = 4 };

typedef struct {
    Bench *bench;
    const Hypothesis *base;
    Reach reach;
    Mend best;
} Mending;

static void try_mend(Mending *mending, FindingCode code, Pins pins, const Hypothesis *hypothesis) {
    const Sense sense = bench_try(mending->bench, hypothesis, mending->reach);
    if (sense_is_convincing(&sense) && sense.score > mending->best.sense.score + HEAD_START) {
        mending->best = (Mend){.code = code, .pins = pins, .hypothesis = *hypothesis, .sense = sense};
    }
}

static void try_inverted(Mending *mending, FindingCode code, Pins pins) {
    Hypothesis mended = *mending->base;
    pins &= mended.wiring.wired;
    mended.wiring.inverted ^= pins;
    if (pins) {
        try_mend(mending, code, pins, &mended);
    }
}

/* An inversion that the user gave belongs to the channel, and moves with it. */
static void cross(Wiring *wiring, Pins a, Pins b) {
    const Wiring old = *wiring;
    wiring_connect(wiring, a, old.channel[lowest_bit(b)], old.inverted & b);
    wiring_connect(wiring, b, old.channel[lowest_bit(a)], old.inverted & a);
}

static void try_reversed(Mending *mending) {
    Hypothesis mended = *mending->base;
    const BusKind kind = mended.wiring.bus->kind;
    const Pins lines = mended.wiring.wired & PIN_DATA;
    if (bus_is_parallel(kind)) {
        for (Pins left = lines; bit_count(left) > 1;) {
            const Pins highest = 1U << (PIN_BITS - 1 - (uint32_t)__builtin_clz(left));
            cross(&mended.wiring, lowest_of(left), highest);
            left &= ~(lowest_of(left) | highest);
        }
    } else if (shifted_word_clocks(mended.wiring.bus)) {
        mended.lsb_first = true;
    } else {
        return;
    }
    try_mend(mending, FINDING_BIT_ORDER, lines, &mended);
}

static void try_crossed(Mending *mending, Pins among) {
    for (Pins firsts = mending->base->wiring.wired & among; firsts; firsts &= firsts - 1) {
        for (Pins seconds = firsts & (firsts - 1); seconds; seconds &= seconds - 1) {
            Hypothesis mended = *mending->base;
            cross(&mended.wiring, lowest_of(firsts), lowest_of(seconds));
            try_mend(mending, FINDING_SWAPPED_PINS, lowest_of(firsts) | lowest_of(seconds), &mended);
        }
    }
}

/* The four data lines are side by side, and the address pin and the strobe are on two of the other bits. */
static void try_backpack_controls(Mending *mending, Hypothesis mended) {
    Pins *port = mended.backpack.port;
    for (uint32_t address = 0; address < PORT_BITS; address++) {
        for (uint32_t strobe = 0; strobe < PORT_BITS; strobe++) {
            if (address == strobe || port[address] || port[strobe]) {
                continue;
            }
            port[address] = PIN_ADDRESS;
            port[strobe] = PIN_STROBE;
            try_mend(mending, FINDING_EXPANDER_PINOUT, 0, &mended);
            port[address] = port[strobe] = 0;
        }
    }
}

static void try_backpacks_at(Mending *mending, uint32_t address) {
    for (uint32_t first = 0; first + NIBBLE_BITS <= PORT_BITS; first++) {
        Hypothesis rising = *mending->base;
        Hypothesis falling = *mending->base;
        rising.backpack = falling.backpack = (Backpack){.address = (uint8_t)address};
        for (uint32_t line = 0; line < NIBBLE_BITS; line++) {
            const Pins pin = lowest_of(PIN_UPPER_DATA) << line;
            rising.backpack.port[first + line] = pin;
            falling.backpack.port[first + NIBBLE_BITS - 1 - line] = pin;
        }
        try_backpack_controls(mending, rising);
        try_backpack_controls(mending, falling);
    }
}

/* An expander with registers gets each port value after a register's number, which does no harm as a port value. */
static void try_backpacks(Mending *mending) {
    enum { MOST_ADDRESSES = 4 };
    Hypothesis listening = *mending->base;
    listening.backpack.address = UINT8_MAX; /* no transfer is for it, so every address counts as another's */
    bench_try(mending->bench, &listening, mending->reach);
    if (!mending->bench->machine) {
        return;
    }
    const Signals signals = *machine_view(mending->bench->machine).signals;
    uint32_t tried = 0;
    for (uint32_t address = 1; address < I2C_ADDRESSES && tried < MOST_ADDRESSES; address++) {
        if (signals.called[address]) {
            try_backpacks_at(mending, address);
            tried++;
        }
    }
}

Mend mend_best(Bench *bench, const Hypothesis *base, Reach reach, Pins crossable) {
    const BusSpec *bus = base->wiring.bus;
    Mending mending = {
        .bench = bench, .base = base, .reach = reach, .best = {.code = FINDING_COUNT, .sense.score = -INFINITY}};
    try_inverted(&mending, FINDING_DC_INVERTED, PIN_ADDRESS);
    try_inverted(&mending, FINDING_SELECT_WIRING, PIN_SELECTS);
    if (shifted_word_clocks(bus)) {
        try_inverted(&mending, FINDING_SPI_MODE, PIN_STROBE);
    }
    try_reversed(&mending);
    try_crossed(&mending, crossable);
    if (bus->has_expander) {
        try_backpacks(&mending);
    }
    return mending.best;
}
