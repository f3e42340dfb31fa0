/* The commands ahead of the changes, and what they say about time. */
#include "emu/capture/formats/vcd.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_SCOPE = 256, LONGEST_COMMAND = 2048, LONGEST_PATH = 700 };

typedef struct {
    char path[LONGEST_PATH + 2];
    size_t starts[DEEPEST_SCOPE];
    uint32_t depth, scopes;
    char version[100];
    unsigned long chosen_channels, all_channels;
    bool spaced_nanoseconds; /* the timescale is written "1 ns" */
} Header;

static bool enter_scope(Capture *capture, Header *header, const char *text) {
    const char *blank = strchr(text, ' ');
    if (header->depth == DEEPEST_SCOPE) {
        return vcd_reject_command(capture, "scopes nest deeper than the limit of 256");
    }
    header->scopes++;
    header->starts[header->depth++] = strlen(header->path);
    char path[sizeof header->path] = "";
    APPEND(path, "%s%s.", header->path, blank ? blank + 1 : text);
    COPY(header->path, path);
    return true;
}

static bool set_timescale(Capture *capture, Header *header, const char *text) {
    Vcd *vcd = capture->state;
    long double number = 1;
    const char *unit = text_is_letter(*text) ? text : scan_number(text, &number);
    vcd->unit = unit ? (double)number * time_unit(unit + strspn(unit, " ")) : 0;
    header->spaced_nanoseconds = strcmp(text, "1 ns") == 0;
    return (vcd->unit >= 1e-3 && vcd->unit <= 1e14) || vcd_reject_command(capture, "$timescale must be like 10 ns");
}

/* sigrok and DSView write "Acquisition with 7/8 channels at 8 MHz". */
static void take_comment(Capture *capture, Header *header, const char *text) {
    static const char acquisition[] = "Acquisition with ";
    static const char rate_mark[] = "channels at ";
    const char *rate_text = strstr(text, rate_mark);
    double rate = 0;
    if (rate_text && parse_rate(rate_text + strlen(rate_mark), &rate)) {
        capture_state_rate(capture, rate);
    }
    if (text_starts(text, acquisition)) {
        char *slash = NULL;
        header->chosen_channels = strtoul(text + strlen(acquisition), &slash, 10);
        header->all_channels = *slash == '/' ? strtoul(slash + 1, NULL, 10) : 0;
    }
}

/* D0, D1 and so on with no hole are the first channels of the device. */
static bool are_first_channels(const Capture *capture) {
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const char *name = capture->channels[i].name + capture->channels[i].leaf;
        char number[16] = "";
        APPEND(number, "%u", i);
        if (strcmp(name + (*name == 'D'), number) != 0) {
            return false;
        }
    }
    return true;
}

/* Up to 0.5.2, libsigrok writes the first n channels of the device under the names of the n chosen. */
static void doubt_subset(Capture *capture, const Header *header) {
    const bool is_old =
        text_starts(header->version, "libsigrok 0.") && strverscmp(header->version, "libsigrok 0.5.3") < 0;
    if (is_old && header->chosen_channels < header->all_channels && !are_first_channels(capture)) {
        capture->doubt_kind = DOUBT_NAMES;
        APPEND(capture->doubt,
               "%.20s exported %lu of %lu channels, and if it left out any but the last it put the names on the wrong "
               "signals; use the .sr file or a CSV, or export all channels",
               header->version, header->chosen_channels, header->all_channels);
    }
}

/* Reads the rest of a command and acts on it. False on an error or at the end of the file. */
static bool obey(Capture *capture, Header *header, Token command) {
    char text[LONGEST_COMMAND];
    if (vcd_token_is(command, "$var")) {
        return vcd_read_words(capture, text, sizeof text) && vcd_declare(capture, header->path, header->depth, text);
    }
    if (vcd_token_is(command, "$scope")) {
        return vcd_read_words(capture, text, sizeof text) && enter_scope(capture, header, text);
    }
    if (vcd_token_is(command, "$timescale")) {
        return vcd_read_words(capture, text, sizeof text) && set_timescale(capture, header, text);
    }
    if (vcd_token_is(command, "$version")) {
        return vcd_read_remark(capture, header->version, sizeof header->version);
    }
    if (vcd_token_is(command, "$upscope") && header->depth) {
        header->path[header->starts[--header->depth]] = '\0';
    }
    const bool is_comment = vcd_token_is(command, "$comment");
    const bool is_whole = vcd_read_remark(capture, text, sizeof text);
    if (is_comment) {
        take_comment(capture, header, text);
    }
    return is_whole;
}

/* An analyzer's edges are only as exact as its samples, though its dump may not give their rate. Saleae Logic 1.x
 * does not even give its own name: it writes "1 ns", and single wires in one scope called top. */
static bool is_from_analyzer(const Capture *capture, const Header *header) {
    static const char *const makers[] = {"sigrok", "PulseView", "DSView", "Saleae", "Kingst", "WaveForms"};
    for (size_t i = 0; i < COUNT_OF(makers); i++) {
        if (strcasestr(header->version, makers[i])) {
            return true;
        }
    }
    const Vcd *vcd = capture->state;
    bool all_numbered = true;
    bool all_in_top = header->scopes == 1 && header->spaced_nanoseconds && vcd->count == capture->channel_count;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = &capture->channels[i];
        all_numbered = all_numbered && text_starts(channel->name + channel->leaf, "Channel");
        all_in_top = all_in_top && text_starts(channel->name, "top.");
    }
    return !*header->version && (all_numbered || all_in_top);
}

static void settle_time(Capture *capture, Vcd *vcd, const Header *header) {
    /* Vivado's ILA counts samples, whatever its timescale says. */
    const bool from_logic_probe = text_starts(header->version, "Vivado v") && vcd->unit == 1;
    if (from_logic_probe || (vcd->unit == 0 && capture->options.rate > 0)) {
        capture_count_samples(capture, 0);
        vcd->unit = capture->period;
    } else if (vcd->unit == 0) {
        vcd->unit = NANOSECOND;
        capture->doubt_kind = DOUBT_TIME;
        COPY(capture->doubt, "the file has no $timescale, so its steps are taken as 1 ns; "
                             "if they are not, give their rate with --sample-rate");
    }
    if (capture->period_origin == PERIOD_EXACT && is_from_analyzer(capture, header)) {
        capture->period_origin = PERIOD_INFERRED;
    }
    vcd->whole_unit = vcd->unit == floor(vcd->unit) ? (Time)vcd->unit : 0;
    vcd->latest_tick = vcd->whole_unit ? (uint64_t)(TIME_LIMIT / vcd->whole_unit) : 0;
}

/* Some writers go straight on to the changes. */
static bool ends_header(const Vcd *vcd, Token token) {
    const bool is_time = *token.text == '#' && text_is_digit(token.text[1]);
    const bool is_change = vcd_find(vcd, token.text + 1, token.length - 1) && strchr("01xz", *token.text);
    return text_starts(token.text, "$enddefinitions") || text_starts(token.text, "$dump") || is_change ||
           (is_time && vcd->count);
}

bool vcd_read_header(Capture *capture) {
    Vcd *vcd = capture->state;
    Header header = {.depth = 0};
    capture->format = "VCD";
    for (Token token; vcd_token(capture, &token);) {
        if (!vcd_token_is(token, "$var") && ends_header(vcd, token)) {
            if (!text_starts(token.text, "$enddefinitions")) {
                capture->source->at = token.text;
            }
            capture->body = source_position(capture->source);
            vcd->from_sigrok = text_starts(header.version, "libsigrok");
            capture->invents_edges = strcasestr(header.version, "Wokwi");
            doubt_subset(capture, &header);
            settle_time(capture, vcd, &header);
            return true;
        }
        if (*token.text == '$' && !vcd_token_is(token, "$end") && !obey(capture, &header, token)) {
            break;
        }
    }
    return !capture_failed(capture) &&
           vcd_reject_command(capture, "the file ends inside the VCD header, before $enddefinitions");
}
