/* The names that people give to a display's pins. */
#include "emu/capture/wiring.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { MAX_WORDS = 16, WORD_SIZE = 24 };
enum { FIT_OWN_NAME = 4000, FIT_ALIAS = 3000, BONUS_DISPLAY = 1400, COST_EXTRA_WORD = 200 };

typedef struct {
    char word[MAX_WORDS][WORD_SIZE];
    uint32_t count;
} Words;

static Words split_words(const char *name) {
    Words words = {.count = 0};
    size_t length = 0;
    for (; *name && words.count < MAX_WORDS; name++) {
        if (isalnum((uint8_t)*name) && length + 1 < WORD_SIZE) {
            words.word[words.count][length++] = (char)toupper((uint8_t)*name);
        }
        /* "lcdReset" is two words. */
        if (length && (!isalnum((uint8_t)name[1]) || (islower((uint8_t)*name) && isupper((uint8_t)name[1])))) {
            words.count++;
            length = 0;
        }
    }
    return words;
}

static bool listed(const char *list, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = list; length && (at = strstr(at, word)); at++) {
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || !at[length])) {
            return true;
        }
    }
    return false;
}

static const char *strobe_aliases(BusKind kind) {
    if (kind == BUS_6800) {
        return "E EN ENA ENABLE ERD";
    }
    return kind == BUS_8080 ? "WR WRITE WE RWWR WRRW" : "SCLK SCK SCL CLK CLOCK SPICLK";
}

static void list_aliases(const BusSpec *bus, Pins pin, char *list, size_t size) {
    const uint32_t select = lowest_bit(pin) - PIN_SELECT_SHIFT;
    const char *fixed = "";
    if (pin & PIN_DATA && bus_is_parallel(bus->kind)) {
        const uint32_t n = lowest_bit(pin);
        snprintf(list, size, "DB%u D%u DATA%u DAT%u DQ%u BUS%u DB0%u D0%u", n, n, n, n, n, n, n, n);
        return;
    }
    if (pin & PIN_SELECTS && bit_count(bus->all & PIN_SELECTS) > 1) {
        snprintf(list, size, "CS%u CS%c CE%u CSEL%u %s", select + 1, 'A' + select, select + 1, select + 1,
                 (const char *[]){"CSL", "CSR", "", ""}[select]);
        return;
    }
    if (pin & PIN_DATA) {
        fixed = "SDIN MOSI SID SI SDA SDI DIN DATA COPI PICO SDO SDATA DAT";
    } else if (pin & PIN_STROBE) {
        fixed = strobe_aliases(bus->kind);
    } else if (pin & PIN_READ) {
        fixed = bus->kind == BUS_6800 ? "RW RNW RWWR READWRITE" : "RD READ OE ERD RDE";
    } else if (pin & PIN_ADDRESS) {
        fixed = "RS DC CD DI A0 AO DNC COMMANDDATA DATACOMMAND CMDDATA DATACMD REGISTERSELECT";
    } else if (pin & PIN_SELECTS) {
        fixed = bus_is_parallel(bus->kind) ? "CS CE CS1 CS0 SEL SELECT CHIPSELECT CHIPENABLE"
                                           : "CS CE SS CS1 CS0 CE0 SCE SEL SELECT CHIPSELECT ENABLE";
    } else if (pin & PIN_RESET) {
        fixed = "RST RES RESET";
    } else if (pin & PIN_HALT) {
        fixed = "HLT HALT";
    } else if (pin & PIN_BACKLIGHT) {
        fixed = "BLA BL BLK BACKLIGHT LEDA LITE";
    }
    snprintf(list, size, "%s", fixed);
}

/* Also with a mark of polarity joined to it: nCS, RSTB, CSX. */
static bool listed_with_polarity(const char *list, const char *name) {
    const size_t length = strlen(name);
    if (listed(list, name) || (length > 2 && *name == 'N' && listed(list, name + 1))) {
        return true;
    }
    if (length <= 2 || !strchr("NBX", name[length - 1])) {
        return false;
    }
    char stem[WORD_SIZE * 3] = "";
    memcpy(stem, name, length - 1);
    return listed(list, stem);
}

static const char display_words[] = "LCD GLCD OLED TFT DISP DISPLAY PANEL";

PinNames pin_names(const BusSpec *bus, const Pin *pin) {
    const Words own = split_words(pin->name);
    PinNames names = {.loose = ""};
    APPEND(names.own, "%s%s", own.word[0], own.word[1]);
    list_aliases(bus, pin->bit, names.aliases, sizeof names.aliases);
    /* Serial OLED boards print D0 and D1 beside their clock and data. */
    if (bus->kind == BUS_SPI4 || bus->kind == BUS_SPI3) {
        names.loose = pin->bit == PIN_STROBE ? "D0" : (pin->bit == PIN_SERIAL_DATA ? "D1" : "");
    }
    return names;
}

static uint32_t fit_of_name(const PinNames *names, const char *name) {
    if (listed_with_polarity(names->own, name)) {
        return FIT_OWN_NAME;
    }
    if (listed_with_polarity(names->aliases, name)) {
        return FIT_ALIAS;
    }
    return listed(names->loose, name) ? FIT_DOUBTFUL : 0;
}

/* Words that leave a name's meaning alone, and words that tie it to the display. */
static int32_t worth_of_extra(const char *word) {
    if (listed(display_words, word)) {
        return BONUS_DISPLAY;
    }
    return listed("N B L O I OUT IN PIN IO SPI I2C", word) ? -COST_EXTRA_WORD / 4 : -COST_EXTRA_WORD;
}

static int32_t worth_of_extras(const Words *words, uint32_t first, uint32_t last) {
    int32_t worth = 0;
    for (uint32_t other = 0; other < words->count; other++) {
        worth += other < first || other > last ? worth_of_extra(words->word[other]) : 0;
    }
    return worth;
}

/* A run of up to three words may be the name, as in "lcd_d/c_n". */
uint32_t pin_name_fit(const PinNames *names, const Channel *channel) {
    const Words words = split_words(channel->name + channel->leaf);
    int32_t best = 0;
    for (uint32_t first = 0; first < words.count; first++) {
        char name[WORD_SIZE * 3];
        char *end = name;
        for (uint32_t last = first; last < MIN(words.count, first + 3); last++) {
            end = stpcpy(end, words.word[last]);
            const bool joined_prefix = words.count == 1 && (text_starts(name, "LCD") || text_starts(name, "TFT"));
            const bool numbered = last + 1 < words.count && isdigit((uint8_t)words.word[last + 1][0]);
            const int32_t fit = numbered ? 0 : (int32_t)fit_of_name(names, name + (joined_prefix ? 3 : 0));
            const int32_t total = fit ? fit + worth_of_extras(&words, first, last) : 0;
            best = MAX(best, total);
        }
    }
    return best ? (uint32_t)MAX(best - (int32_t)channel->depth, 1) : 0;
}
