/* One area of display RAM as a picture, with the chips side by side. Rows and columns run as the host addresses them.
 */
#ifndef FRONTEND_VIEWER_MODEL_STORE_RAM_MAP_H
#define FRONTEND_VIEWER_MODEL_STORE_RAM_MAP_H

#include "emu/machine/picture.h"

/* 0xRRGGBB. Each is a hue that no gray level has. */
#define RAM_HIDDEN_TINT 0xC98A3AU
#define RAM_UNWRITTEN_TINT 0x6A45C2U

/* A character takes this many dots of the map, one above the other. */
enum { RAM_TEXT_HEIGHT = 2 };

typedef struct {
    const Module *module;
    RamArea areas[MAX_CHIPS];
    uint32_t chip_width, width, height;
} RamMap;

typedef struct {
    bool exists; /* the map has gaps between chips and between characters */
    uint32_t chip, cell, bit;
} RamPlace;

RamMap ram_map_of(const Machine *machine, uint32_t area);
RamPlace ram_map_place(const RamMap *map, uint32_t x, uint32_t y);
/* The dots that show a cell; empty if the map has none. */
Rect ram_map_find(const RamMap *map, uint32_t chip, uint32_t cell);
/* Cells on show keep their own levels. The others, and those never written, are tinted and hatched. */
bool ram_map_draw(const RamMap *map, const Machine *machine, const DotSource *sources, Image *image);

#endif
