#include "emu/capture/formats/vcd.h"

#include "emu/capture/formats/digits.h"

#include <math.h>
#include <stdlib.h>

enum { LEVEL_INVALID = 3, LONGEST_QUICK_TOKEN = 24 };

static uint8_t level_of(char value) {
    switch (value) {
    case '0':
    case 'l':
    case 'L':
        return LEVEL_LOW;
    case '1':
    case 'h':
    case 'H':
        return LEVEL_HIGH;
    case 'x':
    case 'X':
    case 'z':
    case 'Z':
    case 'u':
    case 'U':
    case 'w':
    case 'W':
    case '-':
        return LEVEL_UNKNOWN;
    default:
        return LEVEL_INVALID;
    }
}

static void prepare_routes(Capture *capture, Vcd *vcd) {
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        capture->channels[capture->channels[i].same_as].route |= capture->channels[i].route;
        vcd->now.floating |= capture->channels[i].route;
    }
    for (VcdVariable *variable = vcd->variables; variable < vcd->variables + vcd->count; variable++) {
        for (uint32_t bit = 0; bit < variable->width; bit++) {
            variable->route |= capture->channels[variable->first_channel + bit].route;
        }
        if (variable->width == 1 && !variable->id[1] && !capture->options.survey) {
            vcd->is_quick[(uint8_t)*variable->id] = true;
            vcd->quick[(uint8_t)*variable->id] = variable->route;
        }
    }
}

/* A short vector is extended on the left with 0, or with x or z if it starts with that. */
static void apply(Capture *capture, Vcd *vcd, const VcdVariable *variable, const char *bits, size_t length) {
    vcd->has_values = true;
    if (!variable->route && !capture->options.survey) {
        return;
    }
    const uint8_t padding = level_of(*bits) == LEVEL_UNKNOWN ? LEVEL_UNKNOWN : LEVEL_LOW;
    for (uint32_t bit = 0; bit < variable->width; bit++) {
        Channel *channel = &capture->channels[variable->first_channel + bit];
        const size_t from_right = variable->width - bit;
        const uint8_t level = from_right > length ? padding : level_of(bits[length - from_right]);
        vcd->now.levels = (vcd->now.levels & ~channel->route) | (level == LEVEL_HIGH ? channel->route : 0);
        vcd->now.floating = (vcd->now.floating & ~channel->route) | (level >= LEVEL_UNKNOWN ? channel->route : 0);
        if (capture->options.survey) {
            channel_survey(channel, vcd->now.time, (uint8_t)MIN(level, LEVEL_UNKNOWN));
        }
    }
}

static Event *flush(Vcd *vcd, Event *out) {
    if (vcd->has_values &&
        (!vcd->started || vcd->now.levels != vcd->emitted.levels || vcd->now.floating != vcd->emitted.floating)) {
        vcd->started = true;
        *out++ = vcd->emitted = vcd->now;
    }
    return out;
}

/* Damage in the file's very last token means that the file was cut there. */
static void reject(Capture *capture, Token token, const char *problem) {
    if (token.last) {
        APPEND(capture->truncation, "the file ends in mid-record after %s",
               moment_label(((Vcd *)capture->state)->now.time).text);
    } else {
        vcd_reject(capture, token, problem);
    }
}

static Event *take_time(Capture *capture, Vcd *vcd, Token token, Event *out) {
    char *end = NULL;
    const bool numeric = token.length > 1 && token.text[1] >= '0' && token.text[1] <= '9';
    const long double picoseconds =
        numeric ? strtold(token.text + 1, &end) * (vcd->unit < 1 ? roundl(vcd->unit * 1000) / 1000 : vcd->unit) : 0;
    if (end != token.text + token.length) {
        reject(capture, token, "is not a time");
    } else if (picoseconds > (long double)TIME_LIMIT) {
        vcd_reject(capture, token, "lies beyond the time limit of 11 days");
    } else if (llroundl(picoseconds) < vcd->now.time) {
        reject(capture, token, "makes time run backwards");
    } else if (llroundl(picoseconds) > vcd->now.time) {
        out = flush(vcd, out);
        vcd->now.time = llroundl(picoseconds);
    }
    return out;
}

/* "b0101 id", "r1.5 id" or "stext id". Both words must be in the window together. */
static void take_long_value(Capture *capture, Vcd *vcd, Token value) {
    Source *source = capture->source;
    size_t id_start = 0;
    size_t id_end = 0;
    source->at = value.text;
    do {
        for (id_start = value.length; source->at + id_start < source->end && (uint8_t)source->at[id_start] <= ' ';
             id_start++) {
        }
        for (id_end = id_start; (uint8_t)source->at[id_end] > ' '; id_end++) {
        }
    } while (source->at + id_end == source->end && source_more(source));
    const char *text = source->at;
    const Token id = {text + id_start, id_end - id_start, text + id_end == source->end && source->finished};
    const VcdVariable *variable = vcd_find(vcd, id.text, id.length);
    source->at += id_end;
    if (!variable) {
        reject(capture, id, "is not a declared identifier");
    } else if (*text == 'b' || *text == 'B') {
        if (value.length == 1 || strspn(text + 1, "01xXzZuUwWlLhH-") != value.length - 1) {
            vcd_reject(capture, (Token){text, value.length, false}, "is not a binary value");
        } else {
            apply(capture, vcd, variable, text + 1, value.length - 1);
        }
    }
}

static void take_command(Capture *capture, Token token) {
    if (token.length < 5 || memcmp(token.text, "$dump", 5) != 0) {
        while (!vcd_token_is(token, "$end") && vcd_token(capture, &token)) {
        }
    }
}

static Event *take_token(Capture *capture, Vcd *vcd, Token token, Event *out) {
    if (*token.text == '#') {
        return take_time(capture, vcd, token, out);
    }
    if (*token.text == '$') {
        take_command(capture, token);
    } else if (strchr("bBrRsS", *token.text)) {
        take_long_value(capture, vcd, token);
    } else {
        const VcdVariable *variable = vcd_find(vcd, token.text + 1, token.length - 1);
        if (variable && level_of(*token.text) != LEVEL_INVALID) {
            apply(capture, vcd, variable, token.text, 1);
        } else {
            reject(capture, token, "is not a change of a declared variable");
        }
    }
    return out;
}

/* The bulk of an analyzer's file: whole-number times and "1!". Stops before anything else. */
static Event *take_quick_tokens(Source *source, Vcd *vcd, Event *out, const Event *out_end) {
    const char *at = source->at;
    const char *const end = source->end;
    const Time unit = vcd->whole_unit;
    const uint64_t latest = vcd->latest_tick;
    Event now = vcd->now;
    Event emitted = vcd->emitted;
    while (end - at > LONGEST_QUICK_TOKEN) {
        if (*at == '#') {
            uint64_t ticks = 0;
            const uint32_t digits = parse_digits(at + 1, &ticks);
            if (UNLIKELY((uint8_t)at[1 + digits] > ' ' || ticks > latest || (Time)ticks * unit <= now.time ||
                         out == out_end)) {
                break;
            }
            *out = now;
            out += now.levels != emitted.levels || now.floating != emitted.floating;
            emitted = now;
            now.time = (Time)ticks * unit;
            at += digits + 2;
        } else if ((*at & ~1) == '0' && (uint8_t)at[2] <= ' ' && vcd->is_quick[(uint8_t)at[1]]) {
            const Pins route = vcd->quick[(uint8_t)at[1]];
            now.levels = (now.levels & ~route) | (route & -(Pins)(*at & 1));
            now.floating &= ~route;
            at += 3;
        } else if ((uint8_t)*at <= ' ') {
            at++;
        } else {
            break;
        }
    }
    source->at = at;
    vcd->now = now;
    vcd->emitted = emitted;
    return out;
}

/* A live pipe may pause anywhere, and what has been read so far should not wait for it. */
static bool would_wait(const Source *source) {
    const char *at = source->at + strspn(source->at, " \t\r\n");
    return source->is_pipe && !source->finished && at + strcspn(at, " \t\r\n") >= source->end;
}

static size_t read_vcd(Capture *capture, Event *events, size_t room) {
    Vcd *vcd = capture->state;
    Source *source = capture->source;
    Event *out = events;
    if (!capture->reading) {
        prepare_routes(capture, vcd);
    }
    while (!vcd->ended && !capture_failed(capture)) {
        if (vcd->started) {
            out = take_quick_tokens(source, vcd, out, events + room);
        }
        if (out == events + room || (source->is_pipe && out > events && would_wait(source))) {
            break;
        }
        Token token;
        if (vcd_token(capture, &token)) {
            out = take_token(capture, vcd, token, out);
        } else {
            out = flush(vcd, out);
            vcd->ended = true;
            capture->end = vcd->started ? vcd->now.time : TIME_NEVER;
        }
    }
    return (size_t)(out - events);
}

static void close_vcd(Capture *capture) {
    Vcd *vcd = capture->state;
    for (uint32_t i = 0; i < vcd->count; i++) {
        free(vcd->variables[i].id);
    }
    free(vcd->variables);
}

const Reader vcd_reader = {vcd_read_header, read_vcd, close_vcd, sizeof(Vcd)};
