/* Settles the bus and the wiring from the user's choices, the channels' names, and at need their behaviour. */
#include "emu/replay/replay.h"

#include <string.h>

enum { STRAP_EVENTS = 256 };

/* The buses that all the --pin choices make sense on. */
static size_t list_candidates(const Replay *replay, Wiring *candidates, Error *error) {
    const ReplayOptions *options = &replay->options;
    const Module *module = &replay->panel->module;
    const BusSpec *named = options->bus ? module_bus(module, options->bus, error) : NULL;
    size_t count = 0;
    uint32_t furthest = 0;
    for (const BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT && (named || !options->bus); bus++) {
        if (!bus->present || (named && bus != named)) {
            continue;
        }
        Wiring wiring = {.bus = bus};
        Error cause;
        uint32_t taken = 0;
        while (taken < options->pin_count && wiring_choose(&wiring, replay->capture, options->pins[taken], &cause)) {
            taken++;
        }
        /* Of several complaints, keep the one that got furthest, or at least has a suggestion. */
        const uint32_t reach = taken < options->pin_count ? 4 * taken + 1 + 2U * !text_starts(cause.text, "no pin") +
                                                                (strchr(cause.text, '?') != NULL)
                                                          : 0;
        if (taken == options->pin_count) {
            candidates[count++] = wiring;
        } else if (reach > furthest) {
            furthest = reach;
            error_set(error, "--pin %s: %s", options->pins[taken], cause.text);
        }
    }
    return count;
}

static bool straps_select(Replay *replay, const Wiring *wiring) {
    Pins levels = wiring->tied_high;
    if (wiring->wired & PIN_BUS_MODES && !replay->options.live) {
        Event events[STRAP_EVENTS];
        Error ignored;
        const size_t count = replay_read_opening(replay, wiring, events, STRAP_EVENTS, &ignored);
        levels = count ? events[count - 1].levels : levels;
    }
    return !((levels ^ wiring->bus->rest) & PIN_BUS_MODES);
}

/* Straps outrank the number of pins found, which outranks how well their names fit. */
static uint64_t merit(Replay *replay, const Wiring *wiring) {
    uint64_t score = (uint64_t)straps_select(replay, wiring) << 40;
    for (const Pin *pin = wiring->bus->pins; replay->capture && pin < wiring->bus->pins + wiring->bus->pin_count;
         pin++) {
        if (wiring->wired & pin->bit) {
            const PinNames names = pin_names(wiring->bus, pin);
            score +=
                (1U << 20) + pin_name_fit(&names, &replay->capture->channels[wiring->channel[lowest_bit(pin->bit)]]);
        }
    }
    return score;
}

static bool explain_missing(Replay *replay, const Wiring *candidates, size_t count, const Wiring *nearest,
                            Error *error) {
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
    Wiring guessed;
    Error ignored = {""};
    const bool unnamed = bit_count(nearest->wired & ~nearest->chosen & ~PIN_DATA) < 2;
    if (unnamed && !replay->options.live && !replay->options.no_offer &&
        guess_wiring(replay, candidates, count, &guessed, &ignored).found) {
        char arguments[900];
        wiring_arguments(&guessed, replay->capture, arguments, sizeof arguments);
        APPEND(error->text, ", or add --guess-pins, which chooses:\n  %s", arguments);
    }
    return false;
}

static bool check_unambiguous(const Replay *replay, const Wiring *tied_with, Error *error) {
    const Wiring *wiring = &replay->wiring;
    const Channel *channels = replay->capture->channels;
    if (tied_with) {
        return fail(error, "%s: the channels fit both the %s and the %s bus; choose with --bus", replay->source->name,
                    bus_name(wiring->bus->kind), bus_name(tied_with->bus->kind));
    }
    if (wiring->ambiguous) {
        const char *pin = bus_pin_name(wiring->bus, wiring->ambiguous);
        return fail(error, "%s: both '%s' and '%s' could be %s; choose with --pin %s=CHANNEL", replay->source->name,
                    channels[wiring->channel[lowest_bit(wiring->ambiguous)]].name, channels[wiring->rival].name, pin,
                    pin);
    }
    return wiring->wired || fail(error, "every pin is tied, so there is nothing to replay");
}

bool replay_choose_wiring(Replay *replay, Error *error) {
    Wiring candidates[BUS_COUNT];
    Wiring named[BUS_COUNT];
    const size_t count = list_candidates(replay, candidates, error);
    if (count == 0) {
        return false;
    }
    *error->text = '\0';
    const Wiring *nearest = named;
    const Wiring *tied_with = NULL;
    uint64_t best = 0;
    for (size_t i = 0; i < count && replay->capture; i++) {
        named[i] = candidates[i];
        wiring_match_names(&named[i], replay->capture);
        wiring_tie_rest(&named[i]);
        nearest = bit_count(named[i].wired) > bit_count(nearest->wired) ? &named[i] : nearest;
        const uint64_t score = wiring_missing(&named[i]) ? 0 : 1 + merit(replay, &named[i]);
        if (score > best) {
            best = score;
            tied_with = NULL;
            replay->wiring = named[i];
        } else if (score && score == best) {
            tied_with = &named[i];
        }
    }
    if (!replay->capture) {
        return fail(error, "%s: cannot be read again", replay->source->name);
    }
    if (best) {
        return check_unambiguous(replay, tied_with, error);
    }
    if (!replay->options.guess_pins) {
        return explain_missing(replay, candidates, count, nearest, error);
    }
    replay->guess = guess_wiring(replay, candidates, count, &replay->wiring, error);
    if (!replay->guess.found && !*error->text) {
        error_set(
            error,
            "%s: no wiring of these channels makes sense as %s traffic; check --module, or name the pins with --pin",
            replay->source->name, replay->panel->module.chip->name);
    }
    return replay->guess.found;
}
