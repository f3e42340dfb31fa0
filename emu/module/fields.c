#include "emu/module/fields.h"

#include "emu/glass/colour.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool field_ok(const Field *field) {
    return !*field->error->text;
}

void field_reject(const Field *field, const char *format, ...) {
    if (field_ok(field)) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(field->error->text, sizeof field->error->text, format, arguments);
        va_end(arguments);
        if (*field->path) {
            error_locate(field->error, field->path);
        }
    }
}

Field field_at(const Field *parent, const char *key) {
    const cJSON *json = cJSON_GetObjectItemCaseSensitive(parent->json, key);
    Field field = {cJSON_IsNull(json) ? NULL : json, parent->error, ""};
    APPEND(field.path, "%s%s%s", parent->path, *parent->path ? "." : "", key);
    return field;
}

Field field_required(const Field *parent, const char *key) {
    const Field field = field_at(parent, key);
    if (!field.json) {
        field_reject(&field, "this key is required");
    }
    return field;
}

Field field_child(const Field *parent, const cJSON *child) {
    if (child->string) {
        return field_at(parent, child->string);
    }
    size_t index = 0;
    for (const cJSON *item = parent->json->child; item != child; item = item->next) {
        index++;
    }
    Field field = {child, parent->error, ""};
    APPEND(field.path, "%s[%zu]", parent->path, index);
    return field;
}

/* The index of `word` in a blank-separated list; otherwise rejects the field and returns -1. */
static int32_t find_word(const Field *field, const char *word, const char *list, const char *complaint) {
    Suggestion suggestion = suggestion_for(word);
    int32_t index = 0;
    for (const char *at = list; *at; index++) {
        char candidate[48];
        const size_t length = strcspn(at, " ");
        snprintf(candidate, sizeof candidate, "%.*s", (int)length, at);
        if (strcmp(candidate, word) == 0) {
            return index;
        }
        suggestion_offer(&suggestion, candidate);
        at += length + (at[length] == ' ');
    }
    if (field_ok(field)) {
        field_reject(field, "%s '%s'", complaint, word);
        if (!suggestion_append(&suggestion, field->error)) {
            APPEND(field->error->text, "; choose from: %s", list);
        }
    }
    return -1;
}

static bool is_note_key(const char *key) {
    return strcmp(key, "source") == 0 || strcmp(key, "note") == 0;
}

bool field_is_note(const cJSON *member) {
    return member->string && is_note_key(member->string) && !cJSON_IsObject(member);
}

bool field_object(const Field *field, const char *keys) {
    if (!field->json) {
        return false;
    }
    if (!cJSON_IsObject(field->json)) {
        field_reject(field, "must be an object");
        return false;
    }
    for (const cJSON *item = field->json->child; item && field_ok(field); item = item->next) {
        const Field member = field_child(field, item);
        if (cJSON_GetObjectItemCaseSensitive(field->json, item->string) != item) {
            field_reject(&member, "this key is given twice");
        } else if (keys && !is_note_key(item->string)) {
            find_word(&member, item->string, keys, "unknown key");
        }
    }
    return field_ok(field);
}

void field_format(const Field *root, uint32_t newest) {
    const Field format = field_at(root, "format");
    if (field_count(format, 1, INT32_MAX, 1) > newest) {
        field_reject(&format, "this release reads format %u; the file needs a newer one", newest);
    }
}

bool field_array(const Field *field, size_t longest) {
    if (field->json && (!cJSON_IsArray(field->json) || (size_t)cJSON_GetArraySize(field->json) > longest)) {
        field_reject(field, "must be a list of at most %zu entries", longest);
    }
    return field->json && field_ok(field);
}

double field_number(Field field, double low, double high, double absent) {
    if (!field.json) {
        return absent;
    }
    if (!cJSON_IsNumber(field.json) || !(field.json->valuedouble >= low && field.json->valuedouble <= high)) {
        field_reject(&field, "must be a number from %.10g to %.10g", low, high);
        return absent;
    }
    return field.json->valuedouble;
}

int32_t field_integer(Field field, int32_t low, int32_t high, int32_t absent) {
    const double number = field_number(field, low, high, absent);
    if (number != floor(number)) {
        field_reject(&field, "must be a whole number");
    }
    return (int32_t)number;
}

uint32_t field_count(Field field, uint32_t low, uint32_t high, uint32_t absent) {
    return (uint32_t)field_integer(field, (int32_t)low, (int32_t)high, (int32_t)absent);
}

bool field_flag(Field field, bool absent) {
    if (field.json && !cJSON_IsBool(field.json)) {
        field_reject(&field, "must be true or false");
    }
    return field.json ? cJSON_IsTrue(field.json) : absent;
}

const char *field_text(Field field, const char *absent) {
    if (field.json && !cJSON_IsString(field.json)) {
        field_reject(&field, "must be a string");
    }
    return field.json && cJSON_IsString(field.json) ? field.json->valuestring : absent;
}

uint32_t field_choice(Field field, const char *choices, uint32_t absent) {
    const char *word = field_text(field, NULL);
    const int32_t index = word ? find_word(&field, word, choices, "unknown value") : -1;
    return index < 0 ? absent : (uint32_t)index;
}

Size field_size(Field field, double low, double high, Size absent) {
    if (!field.json) {
        return absent;
    }
    if (!cJSON_IsArray(field.json) || cJSON_GetArraySize(field.json) != 2) {
        field_reject(&field, "must be a pair such as [0.32, 0.32]");
        return absent;
    }
    return (Size){field_number(field_child(&field, field.json->child), low, high, absent.x),
                  field_number(field_child(&field, field.json->child->next), low, high, absent.y)};
}

Colour field_colour(Field field, Colour absent) {
    const char *text = field_text(field, NULL);
    if (!text) {
        return absent;
    }
    if (text[0] != '#' || strlen(text) != 7 || strspn(text + 1, "0123456789abcdefABCDEF") != 6) {
        field_reject(&field, "must be a colour such as \"#1a2b3c\"");
        return absent;
    }
    return colour_from_srgb((uint32_t)strtoul(text + 1, NULL, 16));
}
