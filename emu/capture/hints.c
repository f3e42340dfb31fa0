#include "emu/capture/capture.h"

#include <cjson/cJSON.h>

enum { LONGEST_WORD = 64 };

/* A decoder is known by what it calls its inputs, so those written for one display are understood too. */
typedef struct {
    const char *name;
    Pins pin;
    HintProtocol protocol; /* that a data input shows */
    bool yields;           /* to another input of the same pin */
} Input;

static const Input inputs[] = {
    {.name = "mosi", .pin = PIN_SERIAL_DATA, .protocol = HINT_SPI},
    {.name = "sda", .pin = PIN_SERIAL_DATA, .protocol = HINT_I2C},
    {.name = "clk", .pin = PIN_STROBE, .yields = true},
    {.name = "clock", .pin = PIN_STROBE, .yields = true},
    {.name = "scl", .pin = PIN_STROBE},
    {.name = "e", .pin = PIN_STROBE},
    {.name = "wr", .pin = PIN_STROBE},
    {.name = "rw", .pin = PIN_READ},
    {.name = "r/w", .pin = PIN_READ},
    {.name = "rd", .pin = PIN_READ},
    {.name = "rs", .pin = PIN_ADDRESS},
    {.name = "dc", .pin = PIN_ADDRESS},
    {.name = "cs", .pin = 1U << PIN_SELECT_SHIFT},
    {.name = "enable", .pin = 1U << PIN_SELECT_SHIFT},
    {.name = "cs1", .pin = 1U << PIN_SELECT_SHIFT},
    {.name = "cs2", .pin = 2U << PIN_SELECT_SHIFT},
    {.name = "rst", .pin = PIN_RESET},
};

static Input input_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (text_same(name, inputs[i].name)) {
            return inputs[i];
        }
    }
    if (text_starts(name, "d")) {
        const char *digit = name + 1 + text_starts(name, "db");
        if (*digit >= '0' && *digit <= '7' && !digit[1]) {
            return (Input){.pin = 1U << (*digit - '0'), .protocol = HINT_PARALLEL};
        }
    }
    return (Input){0};
}

static void take_input(const Capture *capture, DecoderHint *hint, const char *name, const cJSON *number) {
    const Input input = input_named(name ? name : "");
    if (!input.pin || (input.yields && hint->roles & input.pin)) {
        return;
    }
    for (uint32_t channel = 0; channel < capture->channel_count; channel++) {
        if (cJSON_GetNumberValue(number) == capture->channels[channel].number) {
            hint->roles |= input.pin;
            hint->channel[lowest_bit(input.pin)] = channel;
            if (input.pin & PIN_DATA) {
                hint->protocol = input.protocol;
            }
        }
    }
}

static void keep(Capture *capture, DecoderHint hint, const cJSON *name, const cJSON *word_bits) {
    if (!(hint.roles & PIN_STROBE) || !(hint.roles & PIN_DATA) || capture->hint_count == MAX_HINTS) {
        return;
    }
    const double bits = cJSON_GetNumberValue(word_bits);
    if (hint.protocol == HINT_SPI && bits >= 1 && bits <= LONGEST_WORD) {
        hint.word_bits = (uint32_t)bits;
    }
    if (cJSON_IsString(name)) {
        COPY(hint.decoder, name->valuestring);
    }
    capture->hints[capture->hint_count++] = hint;
}

/* [{"type": "SPI", "settings": [{"title": "Clock", "setting": {"type": "Channel", "value": 2}}, ...]}, ...] */
void hints_from_saleae(Capture *capture, const cJSON *analyzers) {
    const cJSON *analyzer = NULL;
    cJSON_ArrayForEach(analyzer, analyzers) {
        DecoderHint hint = {0};
        const cJSON *word_bits = NULL;
        const cJSON *entry = NULL;
        cJSON_ArrayForEach(entry, cJSON_GetObjectItem(analyzer, "settings")) {
            const char *title = cJSON_GetStringValue(cJSON_GetObjectItem(entry, "title"));
            const cJSON *setting = cJSON_GetObjectItem(entry, "setting");
            const char *type = cJSON_GetStringValue(cJSON_GetObjectItem(setting, "type"));
            if (type && text_same(type, "Channel")) {
                take_input(capture, &hint, title, cJSON_GetObjectItem(setting, "value"));
            } else if (title && text_same(title, "Bits per Transfer")) {
                word_bits = cJSON_GetObjectItem(setting, "value");
            }
        }
        keep(capture, hint, cJSON_GetObjectItem(analyzer, "type"), word_bits);
    }
}

/* [{"id": "0:spi", "channel": [{"clk": 6}, ...], "options": {"wordsize": 8}}, ...] */
void hints_from_dsview(Capture *capture, const cJSON *decoders) {
    const cJSON *decoder = NULL;
    cJSON_ArrayForEach(decoder, decoders) {
        DecoderHint hint = {0};
        const cJSON *entry = NULL;
        cJSON_ArrayForEach(entry, cJSON_GetObjectItem(decoder, "channel")) {
            if (entry->child) {
                take_input(capture, &hint, entry->child->string, entry->child);
            }
        }
        const cJSON *word_bits = cJSON_GetObjectItem(cJSON_GetObjectItem(decoder, "options"), "wordsize");
        keep(capture, hint, cJSON_GetObjectItem(decoder, "id"), word_bits);
    }
}
