#include "emu/replay/guess.h"

#include <math.h>

enum { GUESS_EVENTS = 400000, SERIAL_EVENTS = 24000, STRAY_EDGES = 8, MOST_RESET_EDGES = 400 };
#define LEAST_SENSE 40.0
#define GOOD_SENSE 90.0
#define CLOSE_CALL 0.5

uint32_t activity_spare(const Activity *activity, const Wiring *wiring) {
    uint32_t spare = 0;
    for (uint32_t channel = 0; channel < activity->channels; channel++) {
        spare |= (uint32_t)(activity->edges[channel] > 0) << channel;
    }
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        spare &= ~(1U << wiring->channel[lowest_bit(wired)] % PIN_BITS);
    }
    return spare;
}

uint32_t activity_busiest(const Activity *activity, uint32_t among) {
    uint32_t busiest = lowest_bit(among);
    for (; among; among &= among - 1) {
        busiest = activity->edges[lowest_bit(among)] > activity->edges[busiest] ? lowest_bit(among) : busiest;
    }
    return busiest;
}

void guess_reset(const Activity *activity, Wiring *wiring) {
    const uint32_t strobe = 1U << wiring->channel[lowest_bit(PIN_STROBE)];
    uint32_t fitting = wiring->bus->all & ~wiring->chosen & PIN_RESET ? activity_spare(activity, wiring) : 0;
    uint32_t strobe_edges = 0;
    for (size_t i = 1; i < activity->count; i++) {
        strobe_edges += ((activity->events[i].levels ^ activity->events[i - 1].levels) & strobe) != 0;
        fitting &= strobe_edges > STRAY_EDGES ? activity->events[i].levels : ~0U;
    }
    /* Idle pins rise when their port is set up, and reset after them. */
    uint32_t latest = 0;
    for (size_t i = 1; i < activity->count; i++) {
        const uint32_t risen = activity->events[i].levels & ~activity->events[i - 1].levels & fitting;
        latest = risen ? risen : latest;
    }
    if (latest && activity->edges[activity_busiest(activity, latest)] < MOST_RESET_EDGES) {
        wiring_connect(wiring, PIN_RESET, activity_busiest(activity, latest), false);
    }
}

Machine *guess_machine(const Activity *activity, const Wiring *wiring, bool late) {
    Conditions conditions = conditions_default();
    conditions.wired = wiring->wired;
    Machine *machine = machine_create(activity->module, wiring->bus, &conditions);
    if (machine && late) {
        machine_assume_setup(machine);
    }
    return machine;
}

static Event rewire(const Wiring *wiring, const Event *raw) {
    Event event = {raw->time, wiring->tied_high ^ wiring->inverted, 0};
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        const uint32_t bit = lowest_bit(wired);
        event.levels ^= (raw->levels >> wiring->channel[bit] & 1) << bit;
        event.floating |= (raw->floating >> wiring->channel[bit] & 1) << bit;
    }
    return event;
}

/* Of wirings that decode alike, the one with the busier select, in the sheet's polarity, wins. */
static double try_serial(const Activity *activity, Wiring *wiring, Event *events) {
    const size_t count = MIN(activity->count, SERIAL_EVENTS);
    wiring_tie_rest(wiring);
    for (size_t i = 0; i < count; i++) {
        events[i] = rewire(wiring, &activity->events[i]);
    }
    const uint32_t leftover = opening_examine(wiring, events, count).skip_edges;
    Conditions conditions = conditions_default();
    conditions.wired = wiring->wired;
    conditions.skip_edges = leftover == UINT32_MAX ? 0 : leftover;
    Machine *machine = machine_create(activity->module, wiring->bus, &conditions);
    if (!machine) {
        return -INFINITY;
    }
    machine_feed(machine, events, count);
    const uint32_t select_edges = wiring->wired & PIN_SELECTS ? activity->edges[wiring->channel[PIN_SELECT_SHIFT]] : 0;
    const double score = sense_of(machine) + log2(1 + select_edges) - (wiring->inverted ? 5 : 0);
    free(machine);
    return score;
}

static Pins differences(const Wiring *a, const Wiring *b) {
    Pins different = a->wired ^ b->wired;
    for (Pins both = a->wired & b->wired; both; both &= both - 1) {
        different |= a->channel[lowest_bit(both)] != b->channel[lowest_bit(both)] ? both & -both : 0;
    }
    return different;
}

/* Tries every channel for the lowest of the `open` pins, and goes on with the rest. */
static void enumerate(const Activity *activity, Wiring wiring, Pins open, Event *events, Candidate *best) {
    if (!open) {
        const double score = try_serial(activity, &wiring, events);
        const Pins rivals =
            fabs(score - best->score) < CLOSE_CALL ? best->doubtful | differences(&wiring, &best->wiring) : 0;
        if (score > best->score) {
            *best = (Candidate){wiring, score, rivals};
        }
        best->doubtful |= rivals;
        return;
    }
    const Pins pin = open & -open;
    if (pin & PIN_SELECTS) {
        enumerate(activity, wiring, open & ~pin, events, best);
    }
    for (uint32_t spare = activity_spare(activity, &wiring); spare; spare &= spare - 1) {
        for (uint32_t inverted = 0; inverted <= ((pin & PIN_SELECTS) != 0); inverted++) {
            Wiring next = wiring;
            wiring_connect(&next, pin, lowest_bit(spare), inverted);
            enumerate(activity, next, open & ~pin, events, best);
        }
    }
}

void guess_serial(const Activity *activity, const Wiring *given, Candidate *best) {
    enum { CLOCKS_TRIED = 2, MOST_CHANNELS = 8 };
    Event *events = malloc(SERIAL_EVENTS * sizeof *events);
    Activity busiest = *activity;
    uint32_t left_out = activity_spare(activity, given);
    for (uint32_t kept = 0; left_out && kept < MOST_CHANNELS; kept++) {
        left_out &= ~(1U << activity_busiest(activity, left_out));
    }
    for (; left_out; left_out &= left_out - 1) {
        busiest.edges[lowest_bit(left_out)] = 0;
    }
    uint32_t clocks = activity_spare(activity, given);
    for (uint32_t tried = 0; events && clocks && tried < (given->chosen & PIN_STROBE ? 1 : CLOCKS_TRIED); tried++) {
        Wiring wiring = *given;
        if (!(given->chosen & PIN_STROBE)) {
            wiring_connect(&wiring, PIN_STROBE, activity_busiest(activity, clocks), false);
            clocks &= ~(1U << activity_busiest(activity, clocks));
        }
        guess_reset(activity, &wiring);
        enumerate(&busiest, wiring, wiring.bus->all & ~wiring.chosen & (PIN_SERIAL_DATA | PIN_ADDRESS | pin_select(0)),
                  events, best);
    }
    free(events);
}

static void describe_doubt(const Candidate *best, Guess *guess) {
    char pins[120] = "";
    for (Pins doubtful = best->doubtful; doubtful; doubtful &= doubtful - 1) {
        text_list(pins, sizeof pins, bus_pin_name(best->wiring.bus, doubtful));
    }
    if (best->score < GOOD_SENSE) {
        APPEND(guess->doubt, "even the best wiring decodes poorly");
    } else if (*pins) {
        APPEND(guess->doubt, "the traffic hardly tells %s from other choices", pins);
    }
}

static bool chooses_only_first_channels(const Wiring *wiring) {
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        if (wiring->channel[lowest_bit(wired)] >= PIN_BITS) {
            return false;
        }
    }
    return true;
}

Guess guess_wiring(Replay *replay, const Wiring *candidates, size_t count, Wiring *wiring, Error *error) {
    Activity activity = {.module = &replay->panel->module, .channels = MIN(replay->capture->channel_count, PIN_BITS)};
    Wiring identity = {.bus = candidates->bus};
    for (uint32_t channel = 0; channel < activity.channels; channel++) {
        if (replay->capture->channels[channel].same_as == channel) {
            wiring_connect(&identity, 1U << channel, channel, false);
        }
    }
    Event *events = malloc(GUESS_EVENTS * sizeof *events);
    activity.events = events;
    activity.count = events ? replay_read_opening(replay, &identity, events, GUESS_EVENTS, error) : 0;
    for (size_t i = 1; i < activity.count; i++) {
        for (uint32_t changed = events[i].levels ^ events[i - 1].levels; changed; changed &= changed - 1) {
            activity.edges[lowest_bit(changed)]++;
        }
    }
    Candidate best = {.score = -INFINITY};
    for (size_t i = 0; i < count && activity.count; i++) {
        const bool strobe_tied = candidates[i].tied & PIN_STROBE;
        if (!strobe_tied && chooses_only_first_channels(&candidates[i])) {
            (bus_is_parallel(candidates[i].bus->kind) ? guess_parallel : guess_serial)(&activity, &candidates[i],
                                                                                       &best);
        }
    }
    free(events);
    Guess guess = {.found = best.score >= LEAST_SENSE};
    if (guess.found) {
        *wiring = best.wiring;
        describe_doubt(&best, &guess);
    }
    return guess;
}
