#include "frontend/viewer/model/store/phrases.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

enum { NODE_BYTES = 48 };

static int compare(const void *left, const void *right) {
    return strcmp(left, right);
}

const char *phrases_keep(Phrases *phrases, const char *text) {
    char *const *found = tfind(text, &phrases->tree, compare);
    if (found) {
        return *found;
    }
    char *copy = strdup(text);
    if (!copy || !tsearch(copy, &phrases->tree, compare)) {
        free(copy);
        return "";
    }
    phrases->bytes += strlen(copy) + NODE_BYTES;
    return copy;
}

void phrases_clear(Phrases *phrases) {
    while (phrases->tree) {
        char *text = *(char **)phrases->tree;
        tdelete(text, &phrases->tree, compare);
        free(text);
    }
    phrases->bytes = 0;
}
