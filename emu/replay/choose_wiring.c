/* Settles the bus and the wiring from the user's choices, the channels' names, and at need their behaviour. */
#include "emu/replay/contest.h"
#include "emu/replay/identify.h"

#include <string.h>

enum { STRAP_EVENTS = 256 };

/* Of several complaints, the best is the one that got furthest, or at least has a suggestion. */
static uint32_t rank_complaint(uint32_t choices_taken, const Error *cause) {
    const uint32_t about_a_channel = !text_starts(cause->text, "no pin");
    const uint32_t suggests = strchr(cause->text, '?') != NULL;
    return 1 + 4 * choices_taken + 2 * about_a_channel + suggests;
}

void replay_blame_pin(const ReplayOptions *options, uint32_t index, const Error *cause, Error *error) {
    if (index < options->pins_from_file) {
        error_set(error, "%s: pin %s: %s", options->wiring_file, options->pins[index], cause->text);
    } else {
        error_set(error, "--pin %s: %s", options->pins[index], cause->text);
    }
}

/* The buses that all the --pin choices make sense on. */
static size_t list_buses(const Replay *replay, const BusSpec *only, bool aliases, Wiring *candidates, Error *error) {
    const ReplayOptions *options = &replay->options;
    const Module *module = &replay->panel->module;
    size_t count = 0;
    uint32_t best_complaint = 0;
    for (const BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT; bus++) {
        if (!bus->present || (only && bus != only)) {
            continue;
        }
        Wiring wiring = {.bus = bus, .takes_aliases = aliases};
        Error cause;
        uint32_t taken = 0;
        while (taken < options->pin_count && wiring_choose(&wiring, replay->capture, options->pins[taken], &cause)) {
            taken++;
        }
        if (taken == options->pin_count) {
            candidates[count++] = wiring;
        } else if (rank_complaint(taken, &cause) > best_complaint) {
            best_complaint = rank_complaint(taken, &cause);
            replay_blame_pin(options, taken, &cause, error);
        }
    }
    return count;
}

/* The module's own names come first, so that SDA and SCL still mean I2C. */
static size_t list_candidates(const Replay *replay, Wiring *candidates, Error *error) {
    const char *name = replay->options.bus;
    const BusSpec *only = name ? module_bus(&replay->panel->module, name, error) : NULL;
    if (name && !only) {
        return 0;
    }
    const size_t count = list_buses(replay, only, false, candidates, error);
    return count ? count : list_buses(replay, only, true, candidates, error);
}

static bool straps_select(Replay *replay, const Wiring *wiring) {
    Pins levels = wiring->tied_high;
    if (wiring->wired & PIN_BUS_MODES && !replay->options.live) {
        Event events[STRAP_EVENTS];
        Error ignored;
        const size_t count = replay_read_opening(replay, wiring, events, STRAP_EVENTS, &ignored);
        if (count) {
            levels = events[count - 1].levels;
        }
    }
    return !((levels ^ wiring->bus->rest) & PIN_BUS_MODES);
}

/* How well the channels' names suit a bus. Each field outranks those after it. */
typedef struct {
    bool complete, strapped;
    uint32_t pins;
    uint64_t fit;
} Merit;

static Merit merit_of(Replay *replay, const Wiring *wiring) {
    if (wiring_missing(wiring)) {
        return (Merit){.pins = bit_count(wiring->wired)};
    }
    Merit merit = {.complete = true, .strapped = straps_select(replay, wiring), .pins = bit_count(wiring->wired)};
    const BusSpec *bus = wiring->bus;
    for (const Pin *pin = bus->pins; replay->capture && pin < bus->pins + bus->pin_count; pin++) {
        if (wiring->wired & pin->bit) {
            const PinNames names = pin_names(bus, pin);
            merit.fit += pin_name_fit(&names, &replay->capture->channels[wiring->channel[lowest_bit(pin->bit)]]);
        }
    }
    return merit;
}

static uint64_t rank_of(Merit merit) {
    return (uint64_t)merit.complete << 41 | (uint64_t)merit.strapped << 40 | (uint64_t)merit.pins << 32 | merit.fit;
}

/* What the names say: the best bus, and another that is as good, if there is one. */
typedef struct {
    Wiring best;
    const BusSpec *rival;
} Naming;

static Naming match_names(Replay *replay, Wiring *candidates, size_t count) {
    Naming naming = {.best = *candidates};
    uint64_t best = 0;
    for (Wiring *wiring = candidates; wiring < candidates + count && replay->capture; wiring++) {
        wiring_match_names(wiring, replay->capture);
        wiring_tie_rest(wiring);
        const uint64_t rank = 1 + rank_of(merit_of(replay, wiring));
        if (rank > best) {
            best = rank;
            naming = (Naming){.best = *wiring};
        } else if (rank == best) {
            naming.rival = wiring->bus;
        }
    }
    return naming;
}

static bool search(Replay *replay, WiringSearch what, Choice *choice, Error *error) {
    const Module *module = &replay->panel->module;
    const bool found =
        replay_reopen(replay, error) && identify_wiring(replay->capture, &replay->options, module, what, choice, error);
    Error reopening;
    return replay_reopen(replay, &reopening) && found;
}

static Wiring wiring_of(const Replay *replay, const Choice *choice) {
    Wiring wiring = choice->wiring;
    wiring.bus = &replay->panel->module.buses[choice->bus];
    wiring_tie_rest(&wiring);
    return wiring;
}

static bool adopt(Replay *replay, const Choice *choice) {
    replay->choice = *choice;
    replay->wiring = wiring_of(replay, choice);
    return true;
}

static bool explain_missing(Replay *replay, const Wiring *nearest, Error *error) {
    char missing[256] = "";
    char channels[900];
    for (const Pin *pin = nearest->bus->pins; pin < nearest->bus->pins + nearest->bus->pin_count; pin++) {
        if (pin->bit & wiring_missing(nearest)) {
            text_list(missing, sizeof missing, pin->name);
        }
    }
    capture_channel_list(replay->capture, channels, sizeof channels);
    error_set(error,
              "%s: no channel for %s on the %s bus of %s\n  the capture has: %s\n  name each with --pin PIN=CHANNEL",
              replay->source->name, missing, bus_name(nearest->bus->kind), replay->panel->module.id, channels);
    Choice choice;
    Error ignored;
    const bool unnamed = bit_count(nearest->wired & ~nearest->chosen & ~PIN_DATA) < 2;
    if (unnamed && !replay->options.live && search(replay, PINS_FROM_TRAFFIC, &choice, &ignored)) {
        const Wiring guessed = wiring_of(replay, &choice);
        char arguments[900];
        wiring_arguments(&guessed, replay->capture, arguments, sizeof arguments);
        APPEND(error->text, ", or add --guess-pins, which chooses:\n  %s", arguments);
    } else {
        APPEND(error->text, ", or try --guess-pins");
    }
    if (!(wiring_missing(nearest) & PIN_STROBE) && !bus_traits(nearest->bus->kind)->has_addresses) {
        APPEND(error->text, "\n  --timing-only judges the limits of the pins that were captured");
    }
    return false;
}

static bool guess(Replay *replay, Error *error) {
    Choice choice;
    if (search(replay, PINS_FROM_TRAFFIC, &choice, error)) {
        return adopt(replay, &choice);
    }
    if (*error->text) {
        return false;
    }
    return fail(
        error, "%s: no wiring of these channels makes sense as %s traffic; check --module, or name the pins with --pin",
        replay->source->name, replay->panel->module.chip->name);
}

static bool check_unambiguous(const Replay *replay, const BusSpec *rival, Error *error) {
    const Wiring *wiring = &replay->wiring;
    const Channel *channels = replay->capture->channels;
    if (rival) {
        return fail(error, "%s: the channels fit both the %s and the %s bus; choose with --bus", replay->source->name,
                    bus_name(wiring->bus->kind), bus_name(rival->kind));
    }
    if (wiring->ambiguous) {
        const char *pin = bus_pin_name(wiring->bus, wiring->ambiguous);
        return fail(error, "%s: both '%s' and '%s' could be %s; choose with --pin %s=CHANNEL", replay->source->name,
                    channels[wiring->channel[lowest_bit(wiring->ambiguous)]].name, channels[wiring->rival].name, pin,
                    pin);
    }
    return wiring->wired || fail(error, "every pin is tied, so there is nothing to replay");
}

/* D0 and D1 may be an OLED board's clock and data, but are more often an analyzer's first two channels. And two wires
 * called clock and data may be I2C as well as 3-wire SPI. */
static bool names_leave_doubt(const Replay *replay, const Naming *naming, size_t bus_count) {
    const bool two_wires = bit_count(naming->best.wired & PIN_TRAFFIC) == 2 && bus_count > 1;
    if (replay->options.live || replay->panel->conditions.timing_only) {
        return false;
    }
    return naming->rival || two_wires || !names_are_firm(&naming->best, replay->capture);
}

static bool settle_by_traffic(Replay *replay, const Naming *naming, Choice *choice) {
    Error ignored;
    const bool firm = names_are_firm(&naming->best, replay->capture);
    if (!search(replay, firm ? BUS_FROM_TRAFFIC : PINS_FROM_TRAFFIC, choice, &ignored)) {
        return false;
    }
    const Wiring found = wiring_of(replay, choice);
    return naming->rival || found.bus != naming->best.bus || wiring_differences(&found, &naming->best) & PIN_TRAFFIC;
}

/* With a start-up capture, one choice serves two files, whose channels may differ. */
static bool choice_fits(const Replay *replay, const Choice *choice) {
    for (Pins wired = choice->wiring.wired; wired; wired &= wired - 1) {
        if (choice->wiring.channel[lowest_bit(wired)] >= replay->capture->channel_count) {
            return false;
        }
    }
    return choice->pins_guessed || !replay->earlier;
}

bool replay_choose_wiring(Replay *replay, Error *error) {
    const Choice *made = replay->options.choice;
    if (made && choice_fits(replay, made)) {
        return adopt(replay, made);
    }
    if (made) {
        replay->choice = *made;
        replay->options.bus = bus_name(made->bus);
    }
    Wiring candidates[BUS_COUNT];
    const size_t count = list_candidates(replay, candidates, error);
    if (count == 0) {
        return false;
    }
    *error->text = '\0';
    const Naming naming = match_names(replay, candidates, count);
    if (replay->capture && wiring_missing(&naming.best)) {
        return replay->options.guess_pins ? guess(replay, error) : explain_missing(replay, &naming.best, error);
    }
    Choice choice;
    if (replay->capture && names_leave_doubt(replay, &naming, count) && settle_by_traffic(replay, &naming, &choice)) {
        return adopt(replay, &choice);
    }
    if (!replay->capture) {
        return fail(error, "%s: cannot be read again", replay->source->name);
    }
    replay->wiring = naming.best;
    return check_unambiguous(replay, naming.rival, error);
}
