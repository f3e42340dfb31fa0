#include "emu/capture/wiring.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define NO_CHANNEL UINT32_MAX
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

/* By its whole name, by its name within the outermost scope that has one, or by its place. */
static uint32_t find_channel(const Capture *capture, const char *name) {
    uint32_t found = NO_CHANNEL;
    uint32_t best = UINT32_MAX;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = &capture->channels[i];
        const size_t length = strlen(channel->name);
        const char *tail = channel->name + length - MIN(length, strlen(name));
        const bool at_scope = tail == channel->name || (tail <= channel->name + channel->leaf && tail[-1] == '.');
        const uint32_t rank = (strcmp(tail, name) == 0 ? 0 : 1000) + channel->depth;
        if (at_scope && strcasecmp(tail, name) == 0 && rank < best) {
            best = rank;
            found = i;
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
    source +=
        text_starts(source, channel_mark) && find_channel(capture, source) == NO_CHANNEL ? strlen(channel_mark) : 0;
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

bool wiring_choose(Wiring *wiring, const Capture *capture, const char *choice, Error *error) {
    const char *equals = strchr(choice, '=');
    if (!equals || !equals[1]) {
        return fail(error, "write it as PIN=CHANNEL, PIN=!CHANNEL, PIN=0 or PIN=1");
    }
    char names[64];
    Pins pins[PIN_BITS];
    snprintf(names, sizeof names, "%.*s", (int)(equals - choice), choice);
    const uint32_t count = bus_find_pins(wiring->bus, names, pins, error);
    const char *source = equals + 1;
    const bool tied = strcmp(source, "0") == 0 || strcmp(source, "1") == 0;
    for (uint32_t i = 0; i < count; i++) {
        wiring->chosen |= pins[i];
        tie(wiring, pins[i], *source == '1');
    }
    return count && (tied || connect_pins(wiring, capture, pins, count, source, error));
}

bool wiring_uses(const Wiring *wiring, const Capture *capture, uint32_t channel) {
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        if (capture->channels[wiring->channel[lowest_bit(wired)]].same_as == capture->channels[channel].same_as) {
            return true;
        }
    }
    return false;
}

typedef struct {
    uint32_t fit, channel, rival;
} Match;

static Match best_match(const Wiring *wiring, const Capture *capture, const Pin *pin, uint32_t too_poor) {
    Match match = {0, NO_CHANNEL, NO_CHANNEL};
    const PinNames names = pin_names(wiring->bus, pin);
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const uint32_t fit = pin_name_fit(&names, &capture->channels[i]);
        if (fit <= too_poor || fit < match.fit || wiring_uses(wiring, capture, i)) {
            continue;
        }
        if (fit > match.fit) {
            match = (Match){fit, i, NO_CHANNEL};
        } else if (capture->channels[i].same_as != capture->channels[match.channel].same_as) {
            match.rival = i;
        }
    }
    return match;
}

/* The surest match is made first, so that "D0 (RS)" goes to one pin only. */
void wiring_match_names(Wiring *wiring, const Capture *capture) {
    const BusSpec *bus = wiring->bus;
    const uint32_t too_poor = find_channel(capture, "D2") == NO_CHANNEL ? 0 : FIT_DOUBTFUL; /* mere numbering */
    Match matches[PIN_BITS] = {{0}};
    for (uint32_t i = 0; i < bus->pin_count; i++) {
        if (!(bus->pins[i].bit & (wiring->wired | wiring->tied | PIN_REQUEST))) {
            matches[i] = best_match(wiring, capture, &bus->pins[i], too_poor);
        }
    }
    for (;;) {
        uint32_t surest = 0;
        for (uint32_t i = 1; i < bus->pin_count; i++) {
            surest = matches[i].fit > matches[surest].fit ? i : surest;
        }
        Match *match = &matches[surest];
        if (match->fit == 0) {
            return;
        }
        if (wiring_uses(wiring, capture, match->channel) ||
            (match->rival != NO_CHANNEL && wiring_uses(wiring, capture, match->rival))) {
            *match = best_match(wiring, capture, &bus->pins[surest], too_poor);
            continue;
        }
        if (match->rival != NO_CHANNEL && !wiring->ambiguous) {
            wiring->ambiguous = bus->pins[surest].bit;
            wiring->rival = match->rival;
        }
        wiring_connect(wiring, bus->pins[surest].bit, match->channel, false);
        match->fit = 0;
    }
}

void wiring_tie_rest(Wiring *wiring) {
    const BusSpec *bus = wiring->bus;
    const Pins selects = bus->all & PIN_SELECTS;
    wiring->assumed = bus->all & ~(wiring->wired | wiring->tied | PIN_REQUEST);
    wiring->tied_high =
        (wiring->tied_high & wiring->tied) | (wiring->assumed & (bus->rest ^ (bit_count(selects) == 1 ? selects : 0)));
}

Pins wiring_missing(const Wiring *wiring) {
    const Pins absent = wiring->bus->all & ~(wiring->wired | wiring->tied);
    const Pins selects = wiring->bus->all & PIN_SELECTS;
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
