/* A dump's variables, and the channels that their bits become. */
#include "emu/capture/formats/vcd.h"

#include <stdlib.h>
#include <string.h>

enum { WIDEST_VECTOR = 65536, LONGEST_LEAF = 280 };

/* How a variable's bits are numbered. */
typedef struct {
    bool indexed;
    long left, step;
} Range;

/* The slot that holds the id, or the empty one where it belongs. */
static uint32_t *slot_of(const Vcd *vcd, const char *id, size_t length) {
    /* FNV-1a. */
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ (uint8_t)id[i]) * 16777619U;
    }
    for (;; hash++) {
        uint32_t *slot = &vcd->slots[hash & (2 * vcd->room - 1)];
        if (!*slot) {
            return slot;
        }
        const char *held = vcd->variables[*slot - 1].id;
        if (strncmp(held, id, length) == 0 && !held[length]) {
            return slot;
        }
    }
}

VcdVariable *vcd_find(const Vcd *vcd, const char *id, size_t length) {
    const uint32_t place = vcd->count ? *slot_of(vcd, id, length) : 0;
    return place ? &vcd->variables[place - 1] : NULL;
}

static bool grow(Vcd *vcd) {
    const uint32_t room = MAX(64, 4 * vcd->room);
    VcdVariable *variables = calloc(room, sizeof *variables);
    uint32_t *slots = calloc(2 * (size_t)room, sizeof *slots);
    if (!variables || !slots) {
        free(variables);
        free(slots);
        return false;
    }
    VcdVariable *old = vcd->variables;
    vcd->variables = variables;
    free(vcd->slots);
    vcd->slots = slots;
    vcd->room = room;
    for (uint32_t i = 0; old && i < vcd->count; i++) {
        variables[i] = old[i];
        *slot_of(vcd, old[i].id, strlen(old[i].id)) = i + 1;
    }
    free(old);
    return true;
}

/* Variables that share an id are one signal under several names. */
static VcdVariable *find_or_add(Capture *capture, const char *id) {
    Vcd *vcd = capture->state;
    VcdVariable *known = vcd_find(vcd, id, strlen(id));
    if (known) {
        return known;
    }
    if (vcd->count == MAX_CHANNELS) {
        vcd_reject_command(capture, "more than the limit of 1,048,576 variables");
        return NULL;
    }
    char *copy = (vcd->variables && vcd->count < vcd->room) || grow(vcd) ? strdup(id) : NULL;
    if (!copy) {
        error_set(&capture->error, "out of memory");
        return NULL;
    }
    vcd->variables[vcd->count] = (VcdVariable){.id = copy};
    *slot_of(vcd, id, strlen(id)) = vcd->count + 1;
    return &vcd->variables[vcd->count++];
}

/* Cuts "[7:0]" or " [3]" off a name. */
static Range take_range(char *name, uint32_t width) {
    const Range usual = {.indexed = width > 1, .left = (long)width - 1, .step = -1};
    char *bracket = strrchr(name, '[');
    if (!bracket || bracket == name) {
        return usual;
    }
    char *end = NULL;
    const long first = strtol(bracket + 1, &end, 10);
    const bool is_range = *end == ':';
    const long last = is_range ? strtol(end + 1, &end, 10) : first;
    if (strcmp(end, "]") != 0 || labs(first / 2) > INT32_MAX || (!is_range && width > 1)) {
        return usual;
    }
    bracket -= bracket[-1] == ' ';
    *bracket = '\0';
    return (Range){.indexed = true, .left = first, .step = last > first ? 1 : -1};
}

static void add_bits(Capture *capture, const char *path, uint32_t depth, char *name, uint32_t width) {
    const Range range = take_range(name, width);
    char full[MAX_NAME];
    COPY(full, path + strspn(path, " "));
    const size_t leaf = strlen(full);
    text_copy(full + leaf, LONGEST_LEAF, name + (*name == '\\'));
    const size_t stem = strlen(full);
    for (uint32_t bit = 0; bit < width; bit++) {
        if (range.indexed) {
            full[stem] = '\0';
            APPEND(full, "[%ld]", range.left + range.step * (long)bit);
        }
        if (!capture_add_channel(capture, full)) {
            return;
        }
        Channel *channel = &capture->channels[capture->channel_count - 1];
        channel->leaf = (uint32_t)MIN(leaf, channel->length);
        channel->depth = depth;
    }
}

/* Cuts the first word off a text. */
static char *take_word(char **text) {
    char *word = *text;
    *text += strcspn(word, " ");
    if (**text) {
        *(*text)++ = '\0';
    }
    return word;
}

bool vcd_declare(Capture *capture, const char *path, uint32_t depth, char *text) {
    const char *kind = take_word(&text);
    const bool has_width = text_is_digit(*text);
    const unsigned long declared = strtoul(text, &text, 10);
    /* Some writers leave out the blank between the width and the identifier. */
    text += *text == ' ';
    const char *id = take_word(&text);
    if (!has_width || !*text) {
        return vcd_reject_command(capture, "$var needs a kind, a width, an identifier and a name");
    }
    const bool is_logic = !strstr(kind, "real") && strcmp(kind, "string") != 0 && strcmp(kind, "parameter") != 0;
    if (is_logic && declared > WIDEST_VECTOR && !*capture->left_out) {
        char name[64];
        COPY(name, text);
        APPEND(capture->left_out, "vectors wider than 65,536 bits, such as %s", name);
    }
    const uint32_t width = is_logic && declared <= WIDEST_VECTOR ? (uint32_t)declared : 0;
    const uint32_t first_channel = capture->channel_count;
    VcdVariable *variable = find_or_add(capture, id);
    if (variable) {
        add_bits(capture, path, depth, text, width);
    }
    if (!variable || capture_failed(capture)) {
        return false;
    }
    if (variable->width == 0) {
        variable->first_channel = first_channel;
        variable->width = width;
    }
    for (uint32_t bit = 0; bit < MIN(width, variable->width); bit++) {
        capture->channels[first_channel + bit].same_as = variable->first_channel + bit;
    }
    return true;
}
