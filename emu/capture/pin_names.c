/* Connects channels to the pins that their names fit. */
#include "emu/capture/wiring.h"

#include <string.h>

enum { MAX_WORDS = 16, LONGEST_RUN = 3, BONUS_DISPLAY = 1400, COST_EXTRA_WORD = 200, COST_IDLE_WORD = 50 };

static const int32_t fit_of_kind[NAME_KINDS] = {
    [NAME_OWN] = 4000, [NAME_ALIAS] = 3000, [NAME_CONNECTOR] = 2000, [NAME_LOOSE] = FIT_DOUBTFUL};

/* A name's letters and digits in upper case, with no gaps, so that a run of words is a plain name too. */
typedef struct {
    char letters[MAX_NAME];
    uint32_t start[MAX_WORDS + 1];
    uint32_t count;
} Words;

/* The pins that one channel could be. */
typedef struct {
    Pins pins;
    int32_t of[PIN_BITS];
} Fits;

/* The best channel for a pin, and another that fits as well. */
typedef struct {
    uint32_t fit, channel, rival;
} Match;

static bool is_part_of_word(char letter) {
    return text_is_letter(letter) || text_is_digit(letter);
}

static void split_words(const char *name, Words *words) {
    uint32_t length = 0;
    words->count = words->start[0] = 0;
    for (; *name && words->count < MAX_WORDS; name++) {
        if (!is_part_of_word(*name)) {
            continue;
        }
        words->letters[length++] = text_upper(*name);
        /* "lcdReset" is two words. */
        if (!is_part_of_word(name[1]) || (text_is_lower(*name) && text_is_upper(name[1]))) {
            words->start[++words->count] = length;
        }
    }
    words->letters[length] = '\0';
    /* So is "LCDRESET". */
    const size_t prefix = strlen("LCD");
    if (words->count == 1 && (text_starts(words->letters, "LCD") || text_starts(words->letters, "TFT"))) {
        words->start[0] = (uint32_t)prefix;
    }
}

static bool is_among(const Words *words, uint32_t word, const char *const *list) {
    const char *text = words->letters + words->start[word];
    const size_t length = words->start[word + 1] - words->start[word];
    for (; *list; list++) {
        if (**list == *text && strncmp(*list, text, length) == 0 && !(*list)[length]) {
            return true;
        }
    }
    return false;
}

/* What the words outside a run add: some tie the name to the display, and some leave its meaning alone. */
static int32_t worth_of_extras(const Words *words, uint32_t first, uint32_t end) {
    static const char *const display[] = {"LCD", "GLCD", "OLED", "TFT", "DISP", "DISPLAY", "PANEL", NULL};
    static const char *const idle[] = {"N", "B", "L", "O", "I", "OUT", "IN", "PIN", "IO", "SPI", "I2C", NULL};
    int32_t worth = 0;
    for (uint32_t word = 0; word < words->count; word++) {
        if (word >= first && word < end) {
            continue;
        }
        if (is_among(words, word, display)) {
            worth += BONUS_DISPLAY;
        } else {
            worth -= is_among(words, word, idle) ? COST_IDLE_WORD : COST_EXTRA_WORD;
        }
    }
    return worth;
}

static void try_run(const PinNames *names, const Words *words, uint32_t first, uint32_t end, Fits *fits) {
    /* "CS 2" is not CS. */
    if (text_is_digit(words->letters[words->start[end]])) {
        return;
    }
    const uint32_t start = words->start[first];
    const NamedPins named = pin_names_find(names, words->letters + start, words->start[end] - start);
    for (NameKind kind = 0; kind < NAME_KINDS; kind++) {
        for (Pins pins = named.of_kind[kind]; pins; pins &= pins - 1) {
            const uint32_t bit = lowest_bit(pins);
            const int32_t fit = fit_of_kind[kind] + worth_of_extras(words, first, end);
            if (fit > 0 && (!(fits->pins >> bit & 1) || fit > fits->of[bit])) {
                fits->pins |= 1U << bit;
                fits->of[bit] = fit;
            }
        }
    }
}

/* A run of up to three words may be the name, as in "lcd_d/c_n". A deeper scope fits a little worse. */
static void find_fits(const PinNames *names, const Channel *channel, Fits *fits) {
    Words words;
    split_words(channel->name + channel->leaf, &words);
    fits->pins = 0;
    for (uint32_t first = 0; first < words.count; first++) {
        for (uint32_t end = first + 1; end <= MIN(words.count, first + LONGEST_RUN); end++) {
            try_run(names, &words, first, end, fits);
        }
    }
    for (Pins pins = fits->pins; pins; pins &= pins - 1) {
        int32_t *fit = &fits->of[lowest_bit(pins)];
        *fit = MAX(*fit - (int32_t)channel->depth, 1);
    }
}

PinNames pin_names(const BusSpec *bus, const Pin *pin) {
    PinNames names;
    pin_names_gather(&names, bus, pin->bit);
    return names;
}

uint32_t pin_name_fit(const PinNames *names, const Channel *channel) {
    Fits fits;
    find_fits(names, channel, &fits);
    return fits.pins ? (uint32_t)fits.of[lowest_bit(fits.pins)] : 0;
}

/* Where there is a D2, D0 and D1 are mere numbering. */
static bool is_third_of_numbered(const Channel *channel) {
    return text_same(channel->name + channel->leaf, "D2");
}

/* Finds the best free channel for each of `pins`, in one pass. */
static void find_matches(const Wiring *wiring, const Capture *capture, Pins pins, Match *matches) {
    PinNames names;
    pin_names_gather(&names, wiring->bus, pins);
    bool is_numbered = false;
    for (Pins left = pins; left; left &= left - 1) {
        matches[lowest_bit(left)] = (Match){.channel = NO_CHANNEL, .rival = NO_CHANNEL};
    }
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = &capture->channels[i];
        is_numbered |= is_third_of_numbered(channel);
        Fits fits;
        find_fits(&names, channel, &fits);
        for (Pins left = fits.pins; left; left &= left - 1) {
            Match *match = &matches[lowest_bit(left)];
            const uint32_t fit = (uint32_t)fits.of[lowest_bit(left)];
            if (fit < match->fit || wiring_uses(wiring, capture, i)) {
                continue;
            }
            if (fit > match->fit) {
                *match = (Match){.fit = fit, .channel = i, .rival = NO_CHANNEL};
            } else if (channel->same_as != capture->channels[match->channel].same_as) {
                match->rival = i;
            }
        }
    }
    for (Pins left = pins; left && is_numbered; left &= left - 1) {
        if (matches[lowest_bit(left)].fit <= FIT_DOUBTFUL) {
            matches[lowest_bit(left)].fit = 0;
        }
    }
}

/* The pin with the best match, or 0. Of equals, it is the first in the module file. */
static Pins surest_pin(const BusSpec *bus, const Match *matches) {
    Pins surest = 0;
    uint32_t best = 0;
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        if (matches[lowest_bit(pin->bit)].fit > best) {
            best = matches[lowest_bit(pin->bit)].fit;
            surest = pin->bit;
        }
    }
    return surest;
}

/* The surest match is made first, so that "D0 (RS)" goes to one pin only. */
void wiring_match_names(Wiring *wiring, const Capture *capture) {
    Match matches[PIN_BITS] = {{0}};
    find_matches(wiring, capture, wiring->bus->all & ~(wiring->wired | wiring->tied | PIN_REQUEST), matches);
    for (Pins pin = 0; (pin = surest_pin(wiring->bus, matches));) {
        Match *match = &matches[lowest_bit(pin)];
        const bool has_rival = match->rival != NO_CHANNEL;
        if (wiring_uses(wiring, capture, match->channel) || (has_rival && wiring_uses(wiring, capture, match->rival))) {
            find_matches(wiring, capture, pin, matches);
            continue;
        }
        if (has_rival && !wiring->ambiguous) {
            wiring->ambiguous = pin;
            wiring->rival = match->rival;
        }
        wiring_connect(wiring, pin, match->channel, false);
        match->fit = 0;
    }
}
