/* The whole display RAM as a picture, with the chips side by side. */
#ifndef FRONTEND_VIEWER_MODEL_RAM_MAP_H
#define FRONTEND_VIEWER_MODEL_RAM_MAP_H

#include "emu/machine/picture.h"

typedef struct {
    uint32_t chip, cell;
    uint32_t bit;
} RamPlace;

void ram_map_size(const Module *module, uint32_t *width, uint32_t *height);
RamPlace ram_map_place(const Module *module, uint32_t x, uint32_t y);
/* Cells on show are bright, the others dim, and those never written hatched in violet. */
bool ram_map_draw(const Machine *machine, const DotSource *sources, Image *image);
/* The bytes that make up one dot. */
uint32_t ram_bytes_per_dot(const ChipType *type);

#endif
