#include "emu/capture/formats/vcd.h"

#include "emu/capture/formats/digits.h"

#include <math.h>
#include <stdlib.h>

enum { LEVEL_INVALID = LEVEL_LOST + 1, LONGEST_QUICK_TOKEN = 24 };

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
    VcdProgress *progress = &vcd->progress;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Pins route = capture->channels[i].route;
        capture->channels[capture->channels[i].same_as].route |= route;
        progress->now.floating |= route;
    }
    for (uint32_t i = 0; i < vcd->count; i++) {
        VcdVariable *variable = &vcd->variables[i];
        variable->route = 0;
        for (uint32_t bit = 0; bit < variable->width; bit++) {
            variable->route |= capture->channels[variable->first_channel + bit].route;
        }
        if (variable->width == 1 && !variable->id[1] && !capture->options.survey) {
            progress->is_quick[(uint8_t)*variable->id] = true;
            progress->quick[(uint8_t)*variable->id] = variable->route;
        }
    }
}

/* A short vector is extended on the left with 0, or with x or z if it starts with that. */
static void apply(Capture *capture, VcdProgress *progress, const VcdVariable *variable, const char *bits,
                  size_t length) {
    progress->has_values |= !progress->paused;
    if (progress->paused || (!variable->route && !capture->options.survey)) {
        return;
    }
    Event *now = &progress->now;
    const uint8_t padding = level_of(*bits) == LEVEL_UNKNOWN ? LEVEL_UNKNOWN : LEVEL_LOW;
    for (uint32_t bit = 0; bit < variable->width; bit++) {
        Channel *channel = &capture->channels[variable->first_channel + bit];
        const size_t from_right = variable->width - bit;
        const uint8_t level = from_right > length ? padding : level_of(bits[length - from_right]);
        now->levels = (now->levels & ~channel->route) | (level == LEVEL_HIGH ? channel->route : 0);
        now->floating = (now->floating & ~channel->route) | (level == LEVEL_UNKNOWN ? channel->route : 0);
        if (capture->options.survey) {
            channel_survey(channel, now->time, level);
        }
    }
}

/* Gives the event of the moment that is ending, if anything changed in it. */
static Event *flush(VcdProgress *progress, Event *out) {
    const Event now = progress->now;
    const Event last = progress->emitted;
    const bool in_gap = last.floating & PIN_GAP;
    const bool changed = !progress->started || now.levels != last.levels || (now.floating ^ last.floating) & ~PIN_GAP;
    if (progress->has_values && (progress->paused ? changed && !in_gap : changed || in_gap)) {
        progress->started = true;
        *out++ = progress->emitted = now;
    }
    return out;
}

/* A pause is a gap only once time passes in it. */
static Event *move_on(Capture *capture, Vcd *vcd, Time time, Event *out) {
    VcdProgress *progress = &vcd->progress;
    const bool in_gap = progress->emitted.floating & PIN_GAP;
    out = flush(progress, out);
    if (progress->paused && progress->started && !in_gap) {
        *out++ = progress->emitted = gap_event(progress->emitted, progress->now.time);
        for (uint32_t i = 0; capture->options.survey && i < capture->channel_count; i++) {
            channel_survey(&capture->channels[i], progress->now.time, LEVEL_LOST);
        }
    }
    /* The first moment and the last need not lie on the grid. */
    if (capture->period_origin == PERIOD_INFERRED && progress->has_values && progress->moments++) {
        grid_add(&progress->grid, progress->now.time, vcd->unit);
    }
    progress->now.time = time;
    return out;
}

/* Damage in the file's very last token means that the file was cut there. */
static void reject(Capture *capture, Token token, const char *problem) {
    const Vcd *vcd = capture->state;
    if (token.last) {
        capture_truncate(capture, "the file ends in mid-record after %s", moment_label(vcd->progress.now.time).text);
    } else {
        vcd_reject(capture, token, problem);
    }
}

static Event *take_time(Capture *capture, Vcd *vcd, Token token, Event *out) {
    long double ticks = 0;
    if (!text_is_digit(token.text[1]) || scan_number(token.text + 1, &ticks) != token.text + token.length) {
        reject(capture, token, "is not a time");
        return out;
    }
    /* A femtosecond is no exact double. */
    const long double picoseconds = vcd->unit < 1 ? ticks * roundl(vcd->unit * 1000) / 1000 : ticks * vcd->unit;
    if (picoseconds > (long double)TIME_LIMIT) {
        vcd_reject(capture, token, "lies beyond the time limit of 11 days");
        return out;
    }
    const Time time = llroundl(picoseconds);
    if (time < vcd->progress.now.time) {
        reject(capture, token, "makes time run backwards");
    }
    return time > vcd->progress.now.time ? move_on(capture, vcd, time, out) : out;
}

/* Takes the word after a value, and keeps the value in the window. */
static Token take_identifier(Source *source, Token *value) {
    const bool in_window = value->text + value->length == source->at;
    const size_t kept = in_window ? value->length : 0;
    size_t start = 0;
    size_t end = 0;
    source->at -= kept;
    do {
        for (start = kept; source->at + start < source->end && (uint8_t)source->at[start] <= ' '; start++) {
        }
        for (end = start; (uint8_t)source->at[end] > ' '; end++) {
        }
    } while (source->at + end == source->end && source_more(source));
    if (in_window) {
        value->text = source->at;
    }
    source->at += end;
    return (Token){.text = source->at - (end - start),
                   .length = end - start,
                   .last = source->at == source->end && source->finished};
}

/* "b0101 id", "r1.5 id" or "stext id"; and from some writers "b0b0101 id" or "1 id". */
static void take_long_value(Capture *capture, Vcd *vcd, Token value) {
    const Token id = take_identifier(capture->source, &value);
    const VcdVariable *variable = vcd_find(vcd, id.text, id.length);
    if (!variable) {
        reject(capture, id, "is not a declared identifier");
        return;
    }
    if (variable->width == 0 || strchr("rRsS", *value.text)) {
        return;
    }
    size_t prefix = text_upper(*value.text) == 'B';
    if (text_starts(value.text, "b0b")) {
        prefix = strlen("b0b");
    }
    const size_t length = value.length - prefix;
    if (length == 0 || strspn(value.text + prefix, "01xXzZuUwWlLhH-") != length) {
        vcd_reject(capture, value, "is not a binary value");
        return;
    }
    apply(capture, &vcd->progress, variable, value.text + prefix, length);
}

/* The changes inside $dumpvars and its like are ordinary ones. The x's of $dumpoff only say that nothing is known. */
static void take_command(Capture *capture, Vcd *vcd, Token token) {
    char ignored[1];
    if (vcd_token_is(token, "$dumpoff")) {
        vcd->progress.paused = true;
    } else if (vcd_token_is(token, "$dumpon")) {
        vcd->progress.paused = false;
    } else if (!text_starts(token.text, "$dump") && !text_starts(token.text, "$end") &&
               !vcd_read_remark(capture, ignored, sizeof ignored)) {
        capture_truncate(capture, "the file ends in a comment after %s", moment_label(vcd->progress.now.time).text);
    }
}

/* If the token opens one of sigrok-cli's analog lines, passes that. */
static bool skip_analog_line(Source *source, Token *token) {
    enum { LONGEST_LINE = 128 };
    if (token->text + token->length != source->at) {
        return false;
    }
    source->at = token->text;
    source_need(source, LONGEST_LINE);
    token->text = source->at;
    const bool is_analog = is_sigrok_analog_line(source->at);
    source->at += is_analog ? strcspn(source->at, "\r\n") : token->length;
    return is_analog;
}

static Event *take_token(Capture *capture, Vcd *vcd, Token token, Event *out) {
    if (*token.text == '#') {
        return take_time(capture, vcd, token, out);
    }
    if (*token.text == '$') {
        take_command(capture, vcd, token);
        return out;
    }
    const bool is_level = level_of(*token.text) != LEVEL_INVALID;
    const VcdVariable *variable = is_level ? vcd_find(vcd, token.text + 1, token.length - 1) : NULL;
    if (variable) {
        apply(capture, &vcd->progress, variable, token.text, 1);
    } else if (vcd->from_sigrok && skip_analog_line(capture->source, &token)) {
        return out;
    } else if (strchr("bBrRsS", *token.text) || (is_level && token.length == 1)) {
        take_long_value(capture, vcd, token);
    } else {
        reject(capture, token, "is not a change of a declared variable");
    }
    return out;
}

/* The bulk of an analyzer's file: whole-number times and "1!". Stops before anything else. It is inlined so that
 * the usual case, with no grid, pays nothing for one. */
__attribute__((always_inline)) static inline Event *take_quick_tokens(Source *source, Vcd *vcd, Grid *grid, Event *out,
                                                                      const Event *out_end) {
    VcdProgress *progress = &vcd->progress;
    const char *at = source->at;
    const char *const end = source->end;
    const Time unit = vcd->whole_unit;
    const uint64_t latest = vcd->latest_tick;
    Event now = progress->now;
    Event emitted = progress->emitted;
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
            if (grid) {
                grid_add(grid, now.time, vcd->unit);
            }
            now.time = (Time)ticks * unit;
            at += digits + 2;
        } else if ((*at & ~1) == '0' && (uint8_t)at[2] <= ' ' && progress->is_quick[(uint8_t)at[1]]) {
            const Pins route = progress->quick[(uint8_t)at[1]];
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
    progress->now = now;
    progress->emitted = emitted;
    return out;
}

/* A live pipe may pause anywhere, and what has been read so far should not wait for it. */
static bool would_wait(const Source *source) {
    const char *at = source->at + strspn(source->at, " \t\r\n");
    return source->is_pipe && !source->finished && at + strcspn(at, " \t\r\n") >= source->end;
}

static size_t read_vcd(Capture *capture, Event *events, size_t room) {
    Vcd *vcd = capture->state;
    VcdProgress *progress = &vcd->progress;
    Source *source = capture->source;
    const bool infers = capture->period_origin == PERIOD_INFERRED;
    const Event *const out_end = events + room - 1; /* one token can make an event and a gap */
    Event *out = events;
    if (!capture->reading) {
        prepare_routes(capture, vcd);
    }
    while (!progress->ended && !capture_failed(capture) && out < out_end) {
        if (progress->started && !progress->paused) {
            out = infers ? take_quick_tokens(source, vcd, &progress->grid, out, out_end)
                         : take_quick_tokens(source, vcd, NULL, out, out_end);
        }
        if (out == out_end || (source->is_pipe && out > events && would_wait(source))) {
            break;
        }
        Token token;
        if (vcd_token(capture, &token)) {
            out = take_token(capture, vcd, token, out);
        } else {
            out = flush(progress, out);
            progress->ended = true;
            capture->end = progress->started ? progress->now.time : TIME_NEVER;
        }
    }
    if (infers) {
        capture->period = grid_period(&progress->grid);
    }
    return (size_t)(out - events);
}

static void restart_vcd(Capture *capture) {
    Vcd *vcd = capture->state;
    vcd->progress = (VcdProgress){0};
}

static void close_vcd(Capture *capture) {
    Vcd *vcd = capture->state;
    for (uint32_t i = 0; i < vcd->count; i++) {
        free(vcd->variables[i].id);
    }
    free(vcd->variables);
    free(vcd->slots);
}

const Reader vcd_reader = {
    .open = vcd_read_header, .read = read_vcd, .restart = restart_vcd, .close = close_vcd, .state_size = sizeof(Vcd)};
