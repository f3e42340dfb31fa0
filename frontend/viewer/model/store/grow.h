/* Arrays that grow. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_GROW_H
#define FRONTEND_VIEWER_MODEL_STORE_GROW_H

#include <stdlib.h>

/* Returns the array, perhaps moved, with room for `wanted` items. If memory is short, `*room` stays below that. */
static inline void *grow(void *items, size_t *room, size_t wanted, size_t item_size) {
    if (wanted <= *room) {
        return items;
    }
    void *grown = realloc(items, 2 * wanted * item_size);
    if (!grown) {
        return items;
    }
    *room = 2 * wanted;
    return grown;
}

#endif
