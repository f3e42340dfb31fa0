/* Places in display RAM, as the datasheet counts them. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_RAM_ADDRESS_H
#define FRONTEND_VIEWER_MODEL_STORE_RAM_ADDRESS_H

#include "emu/machine/machine.h"

/* The bytes that make up one column of an area. */
uint32_t ram_column_bytes(const RamArea *area);
uint32_t ram_row_bytes(const RamArea *area);
/* The first of the chip's areas that holds the cell; `count` if none does. */
uint32_t ram_area_holding(const Module *module, const RamArea *areas, uint32_t count, uint32_t cell);
/* Appends "page 3, column 17", or "text row 1, column 4 (0014h)". */
void ram_address_describe(const Machine *machine, uint32_t chip, uint32_t cell, char *text, size_t size);

#endif
