/* Keeps one copy of each text: a long capture says the same few things over and over. Start it zeroed. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_PHRASES_H
#define FRONTEND_VIEWER_MODEL_STORE_PHRASES_H

#include <stddef.h>

typedef struct {
    void *tree;
    size_t bytes;
} Phrases;

/* The copy never moves, so other threads may read it. It is empty if memory is short. */
const char *phrases_keep(Phrases *phrases, const char *text);
void phrases_clear(Phrases *phrases);

#endif
