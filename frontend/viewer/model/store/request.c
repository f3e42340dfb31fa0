#include "frontend/viewer/model/store/request.h"

#include <stdio.h>
#include <string.h>

static const char worst_case[] = "worst-case";

bool options_ask_worst_case(const Options *options) {
    for (uint32_t i = 0; i < options->setting_count; i++) {
        if (strcmp(options->settings[i].name, worst_case) == 0) {
            return true;
        }
    }
    return false;
}

static void set_worst_case(Options *options, bool wanted) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < options->setting_count; i++) {
        if (strcmp(options->settings[i].name, worst_case) != 0) {
            options->settings[kept++] = options->settings[i];
        }
    }
    if (wanted && kept < MAX_SETTINGS) {
        options->settings[kept++] = (Setting){.name = worst_case, .value = "1"};
    }
    options->setting_count = kept;
}

const BusSpec *hookup_bus(const Hookup *hookup, const Module *module) {
    const BusSpec *first = NULL;
    for (const BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT; bus++) {
        if (bus->present && strcmp(bus_name(bus->kind), hookup->bus) == 0) {
            return bus;
        }
        if (bus->present && !first) {
            first = bus;
        }
    }
    return first;
}

/* Pins are kept by their role, so a wiring carries over to another module that has the same bus. */
static void choose_pins(const Hookup *hookup, RequestOptions *out) {
    ReplayOptions *replay = &out->options.replay;
    Module *module = malloc(sizeof *module);
    Error error;
    const BusSpec *bus = module && module_load(module, hookup->module, &error) ? hookup_bus(hookup, module) : NULL;
    if (bus && strcmp(bus_name(bus->kind), hookup->bus) == 0) {
        replay->bus = hookup->bus;
        for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
            const char *source = hookup->sources[lowest_bit(pin->bit)];
            if (*source) {
                snprintf(out->pins[replay->pin_count], sizeof out->pins[0], "%s=%s", pin->name, source);
                replay->pins[replay->pin_count] = out->pins[replay->pin_count];
                replay->pin_count++;
            }
        }
    }
    free(module);
}

/* Ends the next word in place, with its quotes and backslashes taken out. */
static const char *next_word(char **text) {
    char *in = *text + strspn(*text, " ");
    char *word = in;
    char *out = in;
    for (bool quoted = false; *in && (quoted || *in != ' '); in++) {
        if (*in == '\'') {
            quoted = !quoted;
        } else {
            in += !quoted && *in == '\\' && in[1];
            *out++ = *in;
        }
    }
    *text = in + (*in != '\0');
    *out = '\0';
    return word;
}

static void amend(Options *options, char *words) {
    ReplayOptions *replay = &options->replay;
    for (const char *name = next_word(&words); text_starts(name, "--"); name = next_word(&words)) {
        const char *value = next_word(&words);
        if (strcmp(name, "--module") == 0) {
            options->module = value;
            /* The pins named so far were another module's. */
            options->wiring = replay->bus = NULL;
            replay->pin_count = 0;
        } else if (strcmp(name, "--bus") == 0) {
            replay->bus = value;
        } else if (strcmp(name, "--pin") == 0 && replay->pin_count < MAX_PIN_CHOICES) {
            replay->pins[replay->pin_count++] = value;
        } else if (options->setting_count < MAX_SETTINGS) {
            options->settings[options->setting_count++] = (Setting){.name = name + strlen("--"), .value = value};
        }
    }
}

void request_options(const Request *request, const Options *command_line, RequestOptions *out) {
    Options *options = &out->options;
    *options = request->is_named ? *command_line : (Options){.replay = replay_defaults()};
    options->subject = options->replay.trace = request->path;
    set_worst_case(options, request->worst_case);
    if (request->has_hookup || *request->wiring) {
        options->module = options->wiring = options->replay.bus = NULL;
        options->replay.pin_count = 0;
    }
    if (*request->wiring) {
        options->wiring = request->wiring;
    } else if (request->has_hookup && *request->hookup.module) {
        options->module = request->hookup.module;
        options->replay.guess_pins = !*request->hookup.bus;
        choose_pins(&request->hookup, out);
    }
    COPY(out->words, request->amendment);
    amend(options, out->words);
}

void hookup_of_session(Hookup *hookup, const Session *session, const Options *options) {
    const Replay *replay = &session->replay;
    const Wiring *wiring = &replay->wiring;
    const char *module = session->module ? session->module : options->module;
    memset(hookup, 0, sizeof *hookup);
    snprintf(hookup->module, sizeof hookup->module, "%s", module ? module : "");
    if (!wiring->bus || !replay->capture) {
        return;
    }
    COPY(hookup->bus, bus_name(wiring->bus->kind));
    for (Pins pins = wiring->wired | wiring->tied; pins; pins &= pins - 1) {
        wiring_source(wiring, replay->capture, pins & -pins, hookup->sources[lowest_bit(pins)], MAX_NAME);
    }
}

static const char *channel_of(const char *source) {
    return source + (*source == '!');
}

void hookup_connect(Hookup *hookup, uint32_t bit, const char *source) {
    const bool is_channel = *source && strcmp(source, "0") != 0 && strcmp(source, "1") != 0;
    for (uint32_t other = 0; other < PIN_BITS && is_channel; other++) {
        if (other != bit && strcmp(channel_of(hookup->sources[other]), channel_of(source)) == 0) {
            memcpy(hookup->sources[other], hookup->sources[bit], MAX_NAME);
            break;
        }
    }
    snprintf(hookup->sources[bit], MAX_NAME, "%s", source);
}
