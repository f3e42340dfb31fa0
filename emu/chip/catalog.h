/* The chips and built-in modules that a build contains. The build makes both lists from controllers/. */
#ifndef EMU_CATALOG_H
#define EMU_CATALOG_H

#include "emu/chip/chip.h"

typedef struct {
    const char *id;
    const char *json;
} BuiltinModule;

/* Each ends with a null entry. */
extern const ChipType *const catalog_chips[];
extern const BuiltinModule catalog_modules[];

#endif
