/* All the built-in modules, loaded for trials. */
#ifndef EMU_REPLAY_CATALOGUE_H
#define EMU_REPLAY_CATALOGUE_H

#include "emu/api/panel.h"

typedef struct {
    const Module **modules;
    size_t count;
    ps_panel **panels; /* which own them */
} Catalogue;

/* `i2c_address` is the user's setting, or NULL. Call catalogue_free() whatever the result. */
bool catalogue_load(Catalogue *catalogue, const char *i2c_address, Error *error);
void catalogue_free(Catalogue *catalogue);

#endif
