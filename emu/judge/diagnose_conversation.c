/* Faults that show in how host and chip talk, whatever the picture. */
#include "emu/judge/diagnosis.h"

enum { BYTE_BITS = 8, NIBBLE_BITS = 4, NIBBLE = 0x0F };

static void withdraw(Report *report, FindingCode code) {
    report->findings.of[code].count = 0;
}

static bool was_written(const Transcript *transcript, uint32_t value) {
    return transcript_has(transcript, ACCESS_COMMAND, value) || transcript_has(transcript, ACCESS_WRITE, value);
}

/* ---- A poll that never ends ---- */

#define LONGEST_BUSY (100 * MILLISECOND) /* far beyond any chip's longest execution time */

static void check_polls(Report *report) {
    enum { MANY_POLLS = 32, FEW_CHANGES = 16 /* polls to a change: writes that are taken for reads vary far more */ };
    const Polls *polls = &report->view.transcript->polls;
    const uint64_t ready = polls->count - polls->busy;
    if (polls->count < MANY_POLLS || polls->changes * FEW_CHANGES > polls->count || report->view.in_reset) {
        return;
    }
    if (ready >= MANY_POLLS) {
        findings_add(&report->findings, FINDING_ENDLESS_POLL, SEVERITY_WARNING, polls->first,
                     "the last %s accesses are all status reads, though the answer, %02Xh, says ready; test the right "
                     "bit, with the port an input, and read it before the strobe ends",
                     count_label(polls->count).text, polls->value);
    } else if (ready == 0 && polls->last - polls->first >= LONGEST_BUSY) {
        findings_add(&report->findings, FINDING_ENDLESS_POLL, SEVERITY_WARNING, polls->first,
                     "the firmware waits %s for a chip whose status, %02Xh, never says ready; check its supply, its "
                     "reset and its select, and that the port is an input",
                     duration_label(polls->last - polls->first).text, polls->value);
    } else {
        return;
    }
    withdraw(report, FINDING_STUCK_AT_READ);
    /* Firmware that hangs on one chip never gets to the next. */
    if (report->view.traffic->accesses[ACCESS_WRITE] < MANY_POLLS) {
        withdraw(report, FINDING_NEVER_SELECTED);
    }
}

/* ---- Four lines or eight ---- */

static bool can_take_nibbles(const BusSpec *bus) {
    return bus_is_parallel(bus->kind) && (bus->required & PIN_DATA) == PIN_UPPER_DATA;
}

static uint32_t count_low_nibbles(const Transcript *transcript) {
    uint32_t seen = 0;
    for (uint32_t value = 0; value <= UINT8_MAX; value++) {
        seen |= (uint32_t)was_written(transcript, value) << (value & NIBBLE);
    }
    return bit_count(seen);
}

static void check_bus_width(Report *report) {
    enum { SEVERAL_VALUES = 3, SEVERAL_BYTES = 8 };
    const Transcript *transcript = report->view.transcript;
    if (bit_count(transcript->spare.unexplained) >= SEVERAL_VALUES) {
        findings_add(&report->findings, FINDING_BUS_WIDTH, SEVERITY_WARNING, report->view.traffic->first_access,
                     "the set-up chooses a 4-bit bus, but whole bytes follow on all eight lines, so the chip joins the "
                     "upper halves of two into one; choose 8 bits there, or write nibbles");
    } else if (transcript->spare.pairs == 0 && transcript->whole_data >= SEVERAL_BYTES &&
               count_low_nibbles(transcript) == 1 && !report->view.assumed_setup &&
               can_take_nibbles(report->view.bus)) {
        findings_add(&report->findings, FINDING_BUS_WIDTH, SEVERITY_WARNING, report->view.traffic->first_access,
                     "only the upper four data lines move, but the chip is left on 8 bits and takes each nibble for a "
                     "byte; choose 4 bits in the set-up, or capture the lower lines if they are wired");
    }
}

/* ---- Two data lines that move as one ---- */

typedef struct {
    uint32_t values;      /* the different ones written */
    uint32_t high;        /* of those, with both lines high */
    uint32_t near_values; /* the different ones on the four lines around the two */
    bool part;            /* they differ in some write */
} Pair;

static Pair pair_of(const Transcript *transcript, uint32_t low, uint32_t high) {
    const uint32_t first_near = low / NIBBLE_BITS == high / NIBBLE_BITS ? low / NIBBLE_BITS * NIBBLE_BITS : low - 1;
    uint32_t near = 0;
    Pair pair = {0};
    for (uint32_t value = 0; value <= UINT8_MAX; value++) {
        if (was_written(transcript, value)) {
            pair.values++;
            pair.high += value >> low & 1;
            pair.part |= (value >> low ^ value >> high) & 1;
            near |= high == low + 1 ? 1U << (value >> first_near % BYTE_BITS & NIBBLE) : 0;
        }
    }
    pair.near_values = bit_count(near);
    return pair;
}

static uint32_t count_data_values(const Transcript *transcript) {
    uint32_t count = 0;
    for (uint32_t value = 0; value <= UINT8_MAX; value++) {
        count += transcript_has(transcript, ACCESS_WRITE, value);
    }
    return count;
}

/* Plain patterns move lines together too. So the others must vary freely, and no second pair may keep step. */
static void check_shorts(Report *report) {
    enum {
        MOST_NEAR_VALUES = 6 /* of the eight that are left */,
        MANY_VALUES = 32,
        BOTH_LEVELS = 3,
        VARIED_DATA = 9,
        VARIED_NIBBLES = 5
    };
    const MachineView *view = &report->view;
    Pins shorted = 0;
    uint32_t pairs = 0;
    for (uint32_t high = 1; high < BYTE_BITS; high++) {
        for (uint32_t low = 0; low < high; low++) {
            const Pair pair = pair_of(view->transcript, low, high);
            if (pair.part || pair.high == 0 || pair.high == pair.values) {
                continue;
            }
            pairs++;
            if (MIN(pair.high, pair.values - pair.high) >= BOTH_LEVELS &&
                (pair.near_values >= MOST_NEAR_VALUES || pair.values >= MANY_VALUES)) {
                shorted = 1U << low | 1U << high;
            }
        }
    }
    const uint32_t varied = count_low_nibbles(view->transcript) == 1 ? VARIED_NIBBLES : VARIED_DATA;
    if (shorted && pairs == 1 && count_data_values(view->transcript) >= varied) {
        const uint64_t writes = view->traffic->accesses[ACCESS_COMMAND] + view->traffic->accesses[ACCESS_WRITE];
        findings_add(&report->findings, FINDING_SHORTED_PINS, SEVERITY_WARNING, view->traffic->first_access,
                     "%s and %s have one level in all %s writes, while the other lines vary freely; look for a bridge "
                     "between them, or for two probes on one line",
                     bus_pin_name(view->bus, shorted), bus_pin_name(view->bus, shorted & (shorted - 1)),
                     count_label(writes).text);
    }
}

/* ---- Selects ---- */

static bool shows_a_picture(const Transcript *transcript) {
    enum { FEWEST_CHANGES = 16 };
    uint32_t changes = 0;
    for (uint32_t index = 0; index < transcript_length(transcript); index++) {
        changes += transcript_passage(transcript, index)->run.changes;
    }
    return changes >= FEWEST_CHANGES;
}

/* Drivers write to one chip, or clear them all at once. They have no reason to write to some. */
static void check_selects(Report *report) {
    enum { MANY_WRITES = 64, SEVERAL_SCREENS = 2 };
    const MachineView *view = &report->view;
    const uint32_t all = (1U << view->module->chip_count) - 1;
    uint64_t to_some = 0;
    uint64_t to_one = 0;
    uint32_t always = all;
    for (uint32_t chips = 1; chips < all; chips++) {
        const uint64_t writes = view->transcript->data_to[chips];
        *(bit_count(chips) == 1 ? &to_one : &to_some) += writes;
        always &= writes ? chips : all;
    }
    const uint64_t to_all = view->transcript->data_to[all];
    if (to_some >= MANY_WRITES && bit_count(always) == 1) {
        findings_add(&report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, view->traffic->first_access,
                     "%s was active for every write, also those meant for the other chips",
                     bus_pin_name(view->bus, pin_select(lowest_bit(always))));
    } else if (to_some >= MANY_WRITES) {
        findings_add(
            &report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, view->traffic->first_access,
            "%s data writes go to several chips but not to all, as from a driver for the other polarity or for "
            "binary-coded selects",
            count_label(to_some).text);
    } else if (to_one + to_some == 0 && to_all >= (uint64_t)SEVERAL_SCREENS * view->module->ram_size &&
               shows_a_picture(view->transcript) && !(view->conditions->assumed & PIN_SELECTS)) {
        findings_add(&report->findings, FINDING_SELECT_WIRING, SEVERITY_WARNING, view->traffic->first_access,
                     "every select was active for all %s data writes, so each chip shows the same",
                     count_label(to_all).text);
    }
}

void diagnose_conversation(Report *report) {
    const MachineView *view = &report->view;
    check_polls(report);
    check_bus_width(report);
    if (bus_is_parallel(view->bus->kind)) {
        check_shorts(report);
    }
    if (view->module->chip_count > 1 && !report->findings.of[FINDING_SELECT_WIRING].count) {
        check_selects(report);
    }
}
