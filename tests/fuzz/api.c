/* Every call of the public interface, in any order and with any arguments. */
#include "emu/chip/catalog.h"
#include "tests/fuzz/harness.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CALLS = 200, MOST_SLOW_CALLS = 3, MOST_BYTES = 32 };

typedef struct {
    const uint8_t *data;
    size_t size;
    ps_panel *panel;
    uint32_t slow_calls;
} Script;

static uint8_t take_byte(Script *script) {
    if (script->size == 0) {
        return 0;
    }
    script->size--;
    return *script->data++;
}

static uint32_t take_word(Script *script) {
    uint32_t word = 0;
    for (int i = 0; i < 4; i++) {
        word = word << 8 | take_byte(script);
    }
    return word;
}

#define TAKE_ONE_OF(script, choices) ((choices)[take_byte(script) % COUNT_OF(choices)])

/* A required pointer, now and then left out. */
static void *take_pointer(Script *script, void *pointer) {
    return take_byte(script) == 0xFF ? NULL : pointer;
}

static ps_time take_duration(Script *script) {
    static const ps_time odd[] = {-1, INT64_MIN, INT64_MAX, TIME_LIMIT, TIME_LIMIT - SECOND, -TIME_LIMIT, 1, 0};
    const uint8_t choice = take_byte(script);
    if (choice >= 0xF8) {
        return odd[choice % COUNT_OF(odd)];
    }
    return choice < 0x40 ? 0 : NANOSECOND << choice % 32;
}

static ps_time take_time(Script *script) {
    return (ps_time)((uint64_t)ps_now(script->panel) + (uint64_t)take_duration(script));
}

static double take_hertz(Script *script) {
    static const double rates[] = {1e5, 4e5, 1e6, 8e6, 1e9, 1, 0, -1, 2e9, NAN, INFINITY};
    return TAKE_ONE_OF(script, rates);
}

/* One of the usual words, or any text. It lasts until the next call. */
static const char *take_text(Script *script, const char *const *usual, size_t count) {
    static char text[300];
    const uint8_t choice = take_byte(script);
    if (choice < 0xE0) {
        return usual[choice % count];
    }
    const size_t length = choice == 0xFF ? sizeof text - 1 : choice % 32U;
    for (size_t i = 0; i < length; i++) {
        text[i] = (char)take_byte(script);
    }
    text[length] = '\0';
    return text;
}

static const char *take_pins(Script *script) {
    static const char *const usual[] = {"E",  "RS",  "RW",  "DB0-7", "D7-D4", "CS",  "CS1", "CS2",  "RST", "WR",
                                        "RD", "SCK", "SDA", "DC",    "SA0",   "VDD", "BS0", "DREQ", "HLT", NULL};
    return take_text(script, usual, COUNT_OF(usual));
}

static ps_event take_event(Script *script, ps_time time) {
    const uint32_t kept = take_byte(script) < 0xF0 ? 0x8FFF : ~0U;
    const uint32_t levels = take_word(script) & kept;
    const uint32_t floating = take_byte(script) < 0xC0 ? 0 : take_word(script) & kept;
    return (ps_event){.time = time, .levels = levels, .floating = floating};
}

static size_t take_bytes(Script *script, uint8_t bytes[MOST_BYTES]) {
    const size_t count = take_byte(script) % MOST_BYTES;
    for (size_t i = 0; i < count; i++) {
        bytes[i] = take_byte(script);
    }
    return count;
}

static ps_status call_configure(Script *script) {
    static const char *const names[] = {"limit",    "clock",     "i2c-address", "check-from", "ignore",      "strict",
                                        "contrast", "pin-write", "rotate",      "skew",       "timing-only", NULL};
    static const char *const values[] = {"tcycle=50ns", "tWH=0", "270kHz", "100MHz", "0x3D",        "20ms", "1s",
                                         "125ns",       "1",     "90",     "180",    "display-off", "3.3V", NULL};
    const char *name = TAKE_ONE_OF(script, names);
    return ps_configure(script->panel, name, take_text(script, values, COUNT_OF(values)));
}

static ps_status call_pins(Script *script) {
    const uint8_t choice = take_byte(script);
    const ps_time time = take_time(script);
    const char *pins = take_pins(script);
    uint32_t value = take_byte(script);
    switch (choice % 8) {
    case 0:
        return ps_release(script->panel, time, pins);
    case 1:
        return ps_get(script->panel, time, pins, take_pointer(script, &value));
    case 2:
        return ps_pin_mask(script->panel, pins, take_pointer(script, &value));
    default:
        return ps_set(script->panel, time, pins, value);
    }
}

static ps_status call_words(Script *script) {
    const uint8_t choice = take_byte(script);
    ps_event events[4];
    events[0] = take_event(script, take_time(script));
    switch (choice % 4) {
    case 0:
        return ps_advance(script->panel, events[0].time);
    case 1:
        return ps_sense(script->panel, events[0].time, take_pointer(script, events));
    case 2:
        return ps_drive(script->panel, take_pointer(script, events), take_event(script, 0).levels);
    default:
        for (size_t i = 1; i < COUNT_OF(events); i++) {
            events[i] = take_event(script, (ps_time)((uint64_t)events[i - 1].time + (uint64_t)take_duration(script)));
        }
        return ps_feed(script->panel, take_pointer(script, events), choice / 4 % (COUNT_OF(events) + 1));
    }
}

static ps_status call_serial(Script *script) {
    static const uint8_t addresses[] = {0x3C, 0x27, 0x3D, 0x00, 0x80};
    const uint8_t choice = take_byte(script);
    const double hertz = take_hertz(script);
    const uint8_t address = TAKE_ONE_OF(script, addresses);
    uint8_t bytes[MOST_BYTES];
    uint8_t received[4];
    const size_t count = take_bytes(script, bytes);
    const uint8_t *sent = take_pointer(script, bytes);
    int acknowledged = 0;
    switch (choice % 4) {
    case 0:
        return ps_spi_setup(script->panel, choice / 4 % 5, choice & 0x80);
    case 1:
        return ps_spi_write(script->panel, hertz, choice & 0x80, sent, count);
    case 2:
        return ps_i2c_write(script->panel, hertz, address, sent, count, take_pointer(script, &acknowledged));
    default:
        return ps_i2c_read(script->panel, hertz, address, sent, count, take_pointer(script, received),
                           choice / 4 % (sizeof received + 1), &acknowledged);
    }
}

static ps_status call_parallel(Script *script) {
    const uint8_t choice = take_byte(script);
    ps_cycle cycle = {.setup = PS_NS(200), .strobe = PS_NS(500), .hold = PS_NS(100), .recover = PS_US(50)};
    if (choice & 0x80) {
        cycle.setup = take_duration(script);
        cycle.strobe = take_duration(script);
        cycle.hold = take_duration(script);
        cycle.recover = take_duration(script);
    }
    const uint32_t chips = choice / 4 % 5;
    const ps_cycle *pace = take_pointer(script, &cycle);
    uint8_t value = take_byte(script);
    if (choice & 2) {
        return ps_bus_read(script->panel, pace, chips, choice & 1, take_pointer(script, &value));
    }
    return ps_bus_write(script->panel, pace, chips, choice & 1, value);
}

static const char *scratch_png(void) {
    static char path[64];
    if (!*path) {
        snprintf(path, sizeof path, "%s/panelscope-fuzz-%d.png", P_tmpdir, (int)getpid());
    }
    return path;
}

static ps_status call_pictures(Script *script) {
    static const uint32_t scales[] = {1, 2, 0, 33};
    const uint8_t choice = take_byte(script);
    ps_picture picture = {0};
    uint64_t wrong = 0;
    if (choice % 4 == 0) {
        return ps_look(script->panel, TAKE_ONE_OF(script, scales), take_pointer(script, &picture));
    }
    const ps_status status = ps_dots(script->panel, take_pointer(script, &picture));
    if (choice != 0xFF) {
        return status;
    }
    const bool saved = ps_save_png(script->panel, take_pointer(script, &picture), scratch_png()) == PS_OK;
    const ps_status compared = ps_compare_png(script->panel, scratch_png(), NULL, take_pointer(script, &wrong));
    unlink(scratch_png());
    if (saved && wrong) {
        abort();
    }
    return compared;
}

static size_t take_size(Script *script, size_t usual) {
    const uint8_t choice = take_byte(script);
    return choice < 0xC0 ? usual : choice % (usual + 1);
}

static ps_status call_verdicts(Script *script) {
    static const char *const codes[] = {"display-off", "no-traffic", NULL};
    const uint8_t choice = take_byte(script);
    ps_verdict verdict;
    ps_result result = {.size = take_size(script, sizeof result)};
    const char *text = "";
    uint64_t count = 0;
    switch (choice % 6) {
    case 0:
        return ps_judge(script->panel, take_pointer(script, &verdict));
    case 1:
        return ps_report(script->panel, take_pointer(script, &text));
    case 2:
        return ps_summary(script->panel, take_pointer(script, &text));
    case 3:
        return ps_text(script->panel, take_pointer(script, &text));
    case 4:
        return ps_count_finding(script->panel, take_text(script, codes, COUNT_OF(codes)), &count);
    default:
        return ps_conclude(script->panel, take_pointer(script, &result));
    }
}

static ps_status call_details(Script *script) {
    const uint8_t choice = take_byte(script);
    ps_finding finding = {.size = take_size(script, sizeof finding)};
    ps_limit limit = {.size = take_size(script, sizeof limit)};
    switch (choice % 4) {
    case 0:
        return ps_record(script->panel, choice & 4 ? "/dev/null" : NULL);
    case 1:
        return ps_finding_at(script->panel, choice / 4, take_pointer(script, &finding));
    default:
        return ps_limit_at(script->panel, choice / 4, take_pointer(script, &limit));
    }
}

static void make_call(Script *script) {
    static const struct {
        ps_status (*call)(Script *script);
        bool slow;
    } calls[] = {{call_pins, false},      {call_pins, false},     {call_words, false},
                 {call_serial, false},    {call_parallel, false}, {call_details, false},
                 {call_configure, false}, {call_pictures, true},  {call_verdicts, true}};
    const size_t choice = take_byte(script) % COUNT_OF(calls);
    if (calls[choice].slow && script->slow_calls++ >= MOST_SLOW_CALLS) {
        return;
    }
    const ps_time before = ps_now(script->panel);
    const ps_status status = calls[choice].call(script);
    /* A refused call says why, and leaves time alone. */
    if (status != PS_OK && (ps_now(script->panel) != before || !*ps_error(script->panel))) {
        abort();
    }
}

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);

/* Without a mutator of the target's own, libFuzzer spends its first minutes on inputs too short for two calls. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    return LLVMFuzzerMutate(data, size, most);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const buses[] = {NULL, "6800", "8080", "spi4", "spi3", "i2c", "serial"};
    size_t module_count = 1;
    while (catalog_modules[module_count].id) {
        module_count++;
    }
    Script script = {.data = data, .size = size};
    const char *module = catalog_modules[take_byte(&script) % module_count].id;
    ps_open(module, TAKE_ONE_OF(&script, buses), &script.panel);
    for (uint32_t count = 0; script.size && count < MOST_CALLS; count++) {
        make_call(&script);
    }
    ps_close(script.panel);
    return 0;
}
