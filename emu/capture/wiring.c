#include "emu/capture/wiring.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Marks a name as a channel's, for analyzers that call theirs 0 and 1. */
static const char channel_mark[] = "ch:";
/* Precedes a channel's place in the file, from 0, for channels that share a name. */
static const char place_mark[] = "ch#";

void capture_channel_list(const Capture *capture, char *text, size_t size) {
    enum { LONGEST_LIST = 40 };
    *text = '\0';
    for (uint32_t i = 0; i < MIN(capture->channel_count, LONGEST_LIST); i++) {
        text_list(text, size, capture->channels[i].name + capture->channels[i].leaf);
    }
    if (capture->channel_count > LONGEST_LIST) {
        text_append(text, size, " and %u more ('panelscope info' lists them)", capture->channel_count - LONGEST_LIST);
    }
}

static uint32_t channel_at_place(const Capture *capture, const char *name) {
    const char *digits = text_starts(name, place_mark) ? name + strlen(place_mark) : "";
    char *end = NULL;
    const unsigned long place = strtoul(digits, &end, 10);
    return end != digits && !*end && place < capture->channel_count ? (uint32_t)place : NO_CHANNEL;
}

/* Whether `name` is the channel's name with none or some of its scopes. */
static bool is_called(const Channel *channel, const char *name, size_t length) {
    if (length > channel->length || length < channel->length - channel->leaf) {
        return false;
    }
    const char *tail = channel->name + channel->length - length;
    return (tail == channel->name || tail[-1] == '.') && text_same(tail, name);
}

/* By its name, in the right case and the outermost scope if there is a choice, or by its place. */
static uint32_t find_channel(const Capture *capture, const char *name) {
    enum { COST_OF_WRONG_CASE = 1000 };
    const size_t length = strlen(name);
    uint32_t found = NO_CHANNEL;
    uint32_t least_cost = UINT32_MAX;
    for (uint32_t i = 0; i < capture->channel_count && least_cost; i++) {
        const Channel *channel = &capture->channels[i];
        if (channel->depth < least_cost && is_called(channel, name, length)) {
            const bool exact = strcmp(channel->name + channel->length - length, name) == 0;
            const uint32_t cost = channel->depth + (exact ? 0 : COST_OF_WRONG_CASE);
            if (cost < least_cost) {
                least_cost = cost;
                found = i;
            }
        }
    }
    return found == NO_CHANNEL ? channel_at_place(capture, name) : found;
}

void wiring_connect(Wiring *wiring, Pins pin, uint32_t channel, bool inverted) {
    wiring->channel[lowest_bit(pin)] = channel;
    wiring->wired |= pin;
    wiring->inverted = (wiring->inverted & ~pin) | (inverted ? pin : 0);
    wiring->tied &= ~pin;
    wiring->assumed &= ~pin;
    wiring->tied_high &= ~pin;
}

static void tie(Wiring *wiring, Pins pin, bool high) {
    wiring->wired &= ~pin;
    wiring->inverted &= ~pin;
    wiring->tied |= pin;
    wiring->tied_high = (wiring->tied_high & ~pin) | (high ? pin : 0);
}

static bool reject_channel(const Capture *capture, const char *name, Error *error) {
    char list[1024];
    Suggestion suggestion = suggestion_for(name);
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        suggestion_offer(&suggestion, capture->channels[i].name + capture->channels[i].leaf);
    }
    capture_channel_list(capture, list, sizeof list);
    error_set(error, "the capture has no channel '%s' (it has %s)", name, list);
    suggestion_append(&suggestion, error);
    return false;
}

/* A run of pins takes a run of channels, or the bits of a vector from its lowest. */
static bool connect_pins(Wiring *wiring, const Capture *capture, const Pins *pins, uint32_t count, const char *source,
                         Error *error) {
    const bool inverted = *source == '!' && find_channel(capture, source) == NO_CHANNEL;
    source += inverted;
    if (text_starts(source, channel_mark) && find_channel(capture, source) == NO_CHANNEL) {
        source += strlen(channel_mark);
    }
    const NameRun run = name_run(source);
    if (count > 1 && run.count && run.count != count) {
        return fail(error, "%u pins cannot take %u channels", count, run.count);
    }
    for (uint32_t i = 0; i < count; i++) {
        char name[MAX_NAME];
        COPY(name, source);
        if (count > 1 && run.count) {
            name_run_item(&run, i, name, sizeof name);
        } else if (count > 1) {
            APPEND(name, "[%u]", i);
        }
        const uint32_t channel = find_channel(capture, name);
        if (channel == NO_CHANNEL) {
            return reject_channel(capture, name, error);
        }
        wiring_connect(wiring, pins[i], channel, inverted);
    }
    return true;
}

/* Like bus_find_pins(), whose error stands if an alias does not help. */
static uint32_t find_pins(const Wiring *wiring, const char *names, Pins pins[PIN_BITS], Error *error) {
    const uint32_t count = bus_find_pins(wiring->bus, names, pins, error);
    if (count || !wiring->takes_aliases) {
        return count;
    }
    const NameRun run = name_run(names);
    for (uint32_t i = 0; i < MAX(run.count, 1); i++) {
        char name[MAX_NAME];
        name_run_item(&run, i, name, sizeof name);
        pins[i] = bus_pin_by_alias(wiring->bus, name);
        if (!pins[i]) {
            return 0;
        }
    }
    return MAX(run.count, 1);
}

static bool names_a_channel(const Capture *capture, const char *names) {
    const NameRun run = name_run(names);
    char first[MAX_NAME];
    name_run_item(&run, 0, first, sizeof first);
    return find_channel(capture, first) != NO_CHANNEL;
}

/* Whether the choice would make sense the other way round. */
static bool is_backwards(const Wiring *wiring, const Capture *capture, const char *names, const char *source) {
    const Wiring lenient = {.bus = wiring->bus, .takes_aliases = true};
    Pins pins[PIN_BITS];
    Error ignored;
    return names_a_channel(capture, names) && !names_a_channel(capture, source) &&
           find_pins(&lenient, source, pins, &ignored);
}

bool wiring_choose(Wiring *wiring, const Capture *capture, const char *choice, Error *error) {
    const char *equals = strchr(choice, '=');
    if (!equals || !equals[1]) {
        return fail(error, "write it as PIN=CHANNEL, PIN=!CHANNEL, PIN=0 or PIN=1");
    }
    char names[PLAIN_NAME_SIZE * 2] = "";
    const char *source = equals + 1;
    if ((size_t)(equals - choice) >= sizeof names) {
        return fail(error, "no pin has so long a name; the pin goes before the '=', and the channel after it");
    }
    if (strlen(source) >= MAX_NAME) {
        return fail(error, "a channel's name is at most %d bytes long", MAX_NAME - 1);
    }
    memcpy(names, choice, (size_t)(equals - choice));
    Pins pins[PIN_BITS];
    const uint32_t count = find_pins(wiring, names, pins, error);
    const bool tied = strcmp(source, "0") == 0 || strcmp(source, "1") == 0;
    for (uint32_t i = 0; i < count; i++) {
        wiring->chosen |= pins[i];
        tie(wiring, pins[i], *source == '1');
    }
    if (count && (tied || connect_pins(wiring, capture, pins, count, source, error))) {
        return true;
    }
    if (!tied && is_backwards(wiring, capture, names, source)) {
        APPEND(error->text, "\n  '%s' is a channel; the pin goes first, as in %s=%s", names, source, names);
    }
    return false;
}

bool wiring_uses(const Wiring *wiring, const Capture *capture, uint32_t channel) {
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        if (capture->channels[wiring->channel[lowest_bit(wired)]].same_as == capture->channels[channel].same_as) {
            return true;
        }
    }
    return false;
}

void wiring_tie_rest(Wiring *wiring) {
    const BusSpec *bus = wiring->bus;
    const Pins selects = bus->all & PIN_SELECTS;
    wiring->assumed = bus->all & ~(wiring->wired | wiring->tied | PIN_REQUEST);
    const Pins lone_select = bit_count(selects) == 1 ? selects : 0;
    const Pins high = (bus->rest & ~lone_select) | (lone_select & ~bus->active_low);
    wiring->tied_high = (wiring->tied_high & wiring->tied) | (wiring->assumed & high);
}

Pins wiring_missing(const Wiring *wiring) {
    const Pins absent = wiring->bus->all & ~(wiring->wired | wiring->tied);
    const Pins selects = wiring->bus->all & PIN_SELECTS;
    if (wiring->bus->takes_any_pins) {
        return absent & PIN_STROBE;
    }
    Pins missing = absent & wiring->bus->required;
    if (bit_count(selects) > 1 && (absent & selects) == selects) {
        missing |= selects;
    }
    /* The optional half of a data bus is there whole or not at all. */
    if (wiring->wired & PIN_DATA & ~wiring->bus->required) {
        missing |= absent & PIN_DATA;
    }
    return missing;
}

bool wiring_tie_doubt(const Wiring *wiring, const Capture *capture, char *text, size_t size) {
    for (Pins tied = wiring->tied; tied; tied &= tied - 1) {
        const bool high = wiring->tied_high & tied & -tied;
        const char *word = high ? "1" : "0";
        const uint32_t channel = find_channel(capture, word);
        if (channel != NO_CHANNEL && !wiring_uses(wiring, capture, channel)) {
            const char *pin = bus_pin_name(wiring->bus, tied);
            *text = '\0';
            text_append(text, size, "%s=%s ties the pin %s; for the channel named %s, write %s=%s%s", pin, word,
                        high ? "high" : "low", word, pin, channel_mark, word);
            return true;
        }
    }
    return false;
}

void wiring_source(const Wiring *wiring, const Capture *capture, Pins pin, char *text, size_t size) {
    if (!(wiring->wired & pin)) {
        snprintf(text, size, "%d", (wiring->tied_high & pin) != 0);
        return;
    }
    const uint32_t index = wiring->channel[lowest_bit(pin)];
    const Channel *channel = &capture->channels[index];
    const char *name =
        channel->name + (find_channel(capture, channel->name + channel->leaf) == index ? channel->leaf : 0);
    const bool looks_tied = strcmp(name, "0") == 0 || strcmp(name, "1") == 0;
    const char *inverse = wiring->inverted & pin ? "!" : "";
    if (capture->channels[find_channel(capture, name)].same_as == channel->same_as) {
        snprintf(text, size, "%s%s%s", inverse, looks_tied ? channel_mark : "", name);
    } else {
        snprintf(text, size, "%s%s%u", inverse, place_mark, index);
    }
}

static void append_quoted(char *text, size_t size, const char *word) {
    const bool plain =
        strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_=./:-") == strlen(word);
    text_append(text, size, "%s", plain ? "" : "'");
    for (; *word; word++) {
        text_append(text, size, *word == '\'' ? "%c\\''" : "%c", *word);
    }
    text_append(text, size, "%s", plain ? "" : "'");
}

void wiring_arguments(const Wiring *wiring, const Capture *capture, char *text, size_t size) {
    snprintf(text, size, "--bus %s", bus_name(wiring->bus->kind));
    for (const Pin *pin = wiring->bus->pins; pin < wiring->bus->pins + wiring->bus->pin_count; pin++) {
        if (pin->bit & (wiring->wired | wiring->tied)) {
            char choice[MAX_NAME];
            const size_t length = (size_t)snprintf(choice, sizeof choice, "%s=", pin->name);
            wiring_source(wiring, capture, pin->bit, choice + length, sizeof choice - length);
            text_append(text, size, " --pin ");
            append_quoted(text, size, choice);
        }
    }
}
