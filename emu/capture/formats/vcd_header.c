#include "emu/capture/formats/vcd.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_SCOPE = 256, WIDEST_VECTOR = 65536, LONGEST_COMMAND = 2048, LONGEST_PATH = 700 };

typedef struct {
    char path[LONGEST_PATH + 2];
    size_t starts[DEEPEST_SCOPE];
    uint32_t depth;
    bool from_logic_probe; /* Vivado's ILA counts samples, whatever its timescale says */
} Header;

bool vcd_token(Capture *capture, Token *token) {
    Source *source = capture->source;
    do {
        while (source->at < source->end && (uint8_t)*source->at <= ' ') {
            source->at++;
        }
    } while (source->at == source->end && source_more(source));
    size_t length = 0;
    do {
        while ((uint8_t)source->at[length] > ' ') {
            length++;
        }
    } while (source->at + length == source->end && source_more(source));
    *token = (Token){source->at, length, source->at + length == source->end};
    source->at += length;
    if (token->last && !source->finished) {
        vcd_reject(capture, *token, "is longer than the limit of 256 kB");
    }
    return length > 0 && !capture_failed(capture);
}

bool vcd_token_is(Token token, const char *word) {
    return token.length == strlen(word) && memcmp(token.text, word, token.length) == 0;
}

void vcd_reject(Capture *capture, Token token, const char *problem) {
    char raw[40];
    char shown[80];
    snprintf(raw, sizeof raw, "%.*s", (int)token.length, token.text);
    COPY(shown, raw);
    error_set(&capture->error, "line %llu: '%s' %s", (unsigned long long)source_line(capture->source, token.text),
              shown, problem);
}

static bool reject_command(Capture *capture, const char *problem) {
    return fail(&capture->error, "line %llu: %s", (unsigned long long)source_line(capture->source, capture->source->at),
                problem);
}

/* Joins the words up to $end with blanks, keeping as many as fit. */
static bool read_command(Capture *capture, char *text, size_t size) {
    *text = '\0';
    for (Token token; vcd_token(capture, &token);) {
        if (vcd_token_is(token, "$end")) {
            return true;
        }
        text_append(text, size, "%s%.*s", *text ? " " : "", (int)MIN(token.length, size), token.text);
    }
    return false;
}

static bool add_variable(Capture *capture, Vcd *vcd, const char *id, uint32_t width) {
    if (vcd->count == MAX_CHANNELS) {
        return reject_command(capture, "more than the limit of 1,048,576 variables");
    }
    if (vcd->count == vcd->room) {
        vcd->room = MAX(64, 2 * vcd->room);
        VcdVariable *grown = realloc(vcd->variables, vcd->room * sizeof *grown);
        if (!grown) {
            return fail(&capture->error, "out of memory");
        }
        vcd->variables = grown;
    }
    char *copy = strdup(id);
    if (copy) {
        vcd->variables[vcd->count] = (VcdVariable){copy, vcd->count, capture->channel_count, width, 0};
        vcd->count++;
    }
    return copy || fail(&capture->error, "out of memory");
}

/* Cuts "[7:0]" or " [3]" off a name, and gives the index of the leftmost bit and the step to the next. */
static bool take_range(char *name, uint32_t width, long *left, long *step) {
    char *bracket = strrchr(name, '[');
    *left = (long)width - 1;
    *step = -1;
    if (!bracket || bracket == name) {
        return width > 1;
    }
    char *end = NULL;
    const long first = strtol(bracket + 1, &end, 10);
    const bool is_range = *end == ':';
    const long last = is_range ? strtol(end + 1, &end, 10) : first;
    if (strcmp(end, "]") != 0 || labs(first / 2) > INT32_MAX || (!is_range && width > 1)) {
        return width > 1;
    }
    bracket[bracket[-1] == ' ' ? -1 : 0] = '\0';
    *left = first;
    *step = last > first ? 1 : -1;
    return true;
}

static bool declare(Capture *capture, const Header *header, char *text) {
    char *name = NULL;
    const char *kind = strtok_r(text, " ", &name);
    const char *size = strtok_r(NULL, " ", &name);
    const char *id = strtok_r(NULL, " ", &name);
    if (!id || !*name || strspn(size, "0123456789") != strlen(size)) {
        return reject_command(capture, "$var needs a kind, a width, an identifier and a name");
    }
    const unsigned long declared = strtoul(size, NULL, 10);
    if (declared > WIDEST_VECTOR) {
        return reject_command(capture, "a vector is wider than the limit of 65,536 bits");
    }
    const bool is_logic = !strstr(kind, "real") && strcmp(kind, "string") != 0 && strcmp(kind, "parameter") != 0;
    const uint32_t width = is_logic ? (uint32_t)declared : 0;
    long index = 0;
    long step = 0;
    const bool indexed = take_range(name, width, &index, &step);
    add_variable(capture, capture->state, id, width);
    for (uint32_t bit = 0; bit < width && !capture_failed(capture); bit++, index += step) {
        char full[MAX_NAME];
        snprintf(full, sizeof full, indexed ? "%s%.280s[%ld]" : "%s%.280s", header->path, name + (*name == '\\'),
                 index);
        if (capture_add_channel(capture, full)) {
            Channel *channel = &capture->channels[capture->channel_count - 1];
            COPY(full, header->path);
            channel->leaf = (uint32_t)MIN(strlen(full), strlen(channel->name));
            channel->depth = header->depth;
        }
    }
    return !capture_failed(capture);
}

static bool enter_scope(Capture *capture, Header *header, const char *text) {
    const char *blank = strchr(text, ' ');
    if (header->depth == DEEPEST_SCOPE) {
        return reject_command(capture, "scopes nest deeper than the limit of 256");
    }
    header->starts[header->depth++] = strlen(header->path);
    APPEND(header->path, "%s.", blank ? blank + 1 : text);
    return true;
}

static bool set_timescale(Capture *capture, Vcd *vcd, const char *text) {
    char *unit = NULL;
    const double number = strtod(text, &unit);
    vcd->unit = number * time_unit(unit + strspn(unit, " "));
    return (vcd->unit >= 1e-3 && vcd->unit <= 1e14) || reject_command(capture, "$timescale must be like 10 ns");
}

static bool obey(Capture *capture, Header *header, const char *command, char *text) {
    double rate = 0;
    const char *at = strstr(text, "channels at ");
    if (strcmp(command, "$var") == 0) {
        return declare(capture, header, text);
    }
    if (strcmp(command, "$scope") == 0) {
        return enter_scope(capture, header, text);
    }
    if (strcmp(command, "$timescale") == 0) {
        return set_timescale(capture, capture->state, text);
    }
    if (strcmp(command, "$upscope") == 0 && header->depth) {
        header->path[header->starts[--header->depth]] = '\0';
    } else if (strcmp(command, "$version") == 0) {
        header->from_logic_probe = text_starts(text, "Vivado v");
    } else if (strcmp(command, "$comment") == 0 && at && parse_rate(at + strlen("channels at "), &rate)) {
        capture_state_rate(capture, rate);
    }
    return true;
}

static int compare_variables(const void *left, const void *right) {
    const VcdVariable *a = left;
    const VcdVariable *b = right;
    const int order = strcmp(a->id, b->id);
    return order ? order : (a->order > b->order) - (a->order < b->order);
}

/* Variables that share an id are one signal under several names. */
static void index_variables(Capture *capture, Vcd *vcd) {
    uint32_t kept = 0;
    if (vcd->count) {
        qsort(vcd->variables, vcd->count, sizeof *vcd->variables, compare_variables);
    }
    for (uint32_t i = 0; i < vcd->count; i++) {
        const VcdVariable variable = vcd->variables[i];
        if (kept == 0 || strcmp(vcd->variables[kept - 1].id, variable.id) != 0) {
            vcd->variables[kept++] = variable;
            continue;
        }
        VcdVariable *first = &vcd->variables[kept - 1];
        if (first->width == 0) {
            first->first_channel = variable.first_channel;
            first->width = variable.width;
        }
        for (uint32_t bit = 0; bit < MIN(variable.width, first->width); bit++) {
            capture->channels[variable.first_channel + bit].same_as = first->first_channel + bit;
        }
        free(variable.id);
    }
    vcd->count = kept;
}

const VcdVariable *vcd_find(const Vcd *vcd, const char *id, size_t length) {
    for (uint32_t low = 0, high = vcd->count; low < high;) {
        const VcdVariable *middle = &vcd->variables[(low + high) / 2];
        const int order = strncmp(middle->id, id, length);
        if (order == 0 && !middle->id[length]) {
            return middle;
        }
        *(order < 0 ? &low : &high) = (low + high) / 2 + (order < 0);
    }
    return NULL;
}

bool vcd_read_header(Capture *capture) {
    Vcd *vcd = capture->state;
    Header header = {.depth = 0};
    capture->format = "VCD";
    for (Token token; vcd_token(capture, &token);) {
        char command[24];
        char text[LONGEST_COMMAND];
        snprintf(command, sizeof command, "%.*s", (int)token.length, token.text);
        if (*command != '$' || strcmp(command, "$end") == 0) {
            continue;
        }
        if (!read_command(capture, text, sizeof text) || !obey(capture, &header, command, text)) {
            break;
        }
        if (strcmp(command, "$enddefinitions") == 0) {
            if (vcd->unit == 0 || (header.from_logic_probe && vcd->unit == 1)) {
                capture_count_samples(capture, 0);
                vcd->unit = capture->period;
            }
            vcd->whole_unit = vcd->unit == floor(vcd->unit) ? (Time)vcd->unit : 0;
            vcd->latest_tick = vcd->whole_unit ? (uint64_t)(TIME_LIMIT / vcd->whole_unit) : 0;
            index_variables(capture, vcd);
            return true;
        }
    }
    return !capture_failed(capture) &&
           reject_command(capture, "the file ends inside the VCD header, before $enddefinitions");
}
