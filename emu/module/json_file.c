/* JSON files as editors save them. */
#include "emu/base/plain_locale.h"
#include "emu/module/fields.h"

#include <errno.h>
#include <iconv.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_FILE = 1 << 20, DEEPEST_NESTING = 32 };

static char *from_utf16(char *bytes, size_t length, Error *error) {
    size_t room = length * 2;
    char *text = calloc(room + 1, 1);
    char *out = text;
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    const bool opened = (intptr_t)converter != -1;
    if (!text || !opened || iconv(converter, &bytes, &length, &out, &room) == (size_t)-1) {
        error_set(error, "is not valid UTF-16");
        free(text);
        text = NULL;
    }
    if (opened) {
        iconv_close(converter);
    }
    return text;
}

char *json_file_text(const char *path, Error *error) {
    FILE *file = fopen(path, "rb");
    char *bytes = file ? calloc(LARGEST_FILE + 2, 1) : NULL;
    const size_t length = bytes ? fread(bytes, 1, LARGEST_FILE + 1, file) : 0;
    char *text = NULL;
    if (!bytes || ferror(file)) {
        error_set(error, "%s", strerror(errno));
    } else if (length > LARGEST_FILE) {
        error_set(error, "is larger than the limit of 1 MB");
    } else if (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0) {
        text = from_utf16(bytes, length, error);
    } else {
        text = bytes;
        bytes = NULL;
    }
    free(bytes);
    if (file) {
        fclose(file);
    }
    return text;
}

static bool too_deep(const cJSON *json, uint32_t depth) {
    for (const cJSON *item = json->child; item; item = item->next) {
        if (depth == DEEPEST_NESTING || too_deep(item, depth + 1)) {
            return true;
        }
    }
    return false;
}

cJSON *json_parse_object(const char *text, Error *error) {
    /* cJSON notes every parse in a global of its own. */
    static pthread_mutex_t parsing = PTHREAD_MUTEX_INITIALIZER;
    const char *stop = text;
    pthread_mutex_lock(&parsing);
    const PlainLocale plain = plain_locale_enter();
    cJSON *json = cJSON_ParseWithOpts(text, &stop, true);
    plain_locale_leave(plain);
    pthread_mutex_unlock(&parsing);
    if (!json) {
        size_t line = 1;
        for (const char *at = text; at < stop; at++) {
            line += *at == '\n';
        }
        error_set(error, "line %zu: not valid JSON (look for a missing or extra comma, quote or bracket)", line);
        return NULL;
    }
    if (!cJSON_IsObject(json) || too_deep(json, 0)) {
        error_set(error, "must be a JSON object, nested at most %d deep", DEEPEST_NESTING);
        cJSON_Delete(json);
        return NULL;
    }
    return json;
}
