#include "frontend/viewer/model/store/ram_address.h"

uint32_t ram_column_bytes(const RamArea *area) {
    static const uint32_t bytes[] = {[RAM_PAGES] = 1,       [RAM_GRAY_PAGES] = 2, [RAM_BIT_ROWS] = 1,
                                     [RAM_COLOUR_ROWS] = 3, [RAM_TEXT] = 1,       [RAM_GLYPHS] = 1};
    return bytes[area->layout];
}

uint32_t ram_row_bytes(const RamArea *area) {
    return area->row_bytes ? area->row_bytes : area->stride;
}

static uint32_t offset_in(const Module *module, const RamArea *area, uint32_t cell) {
    return (cell + module->ram_size - area->start % module->ram_size) % module->ram_size;
}

uint32_t ram_area_holding(const Module *module, const RamArea *areas, uint32_t count, uint32_t cell) {
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t offset = offset_in(module, &areas[i], cell);
        if (offset / areas[i].stride < areas[i].rows && offset % areas[i].stride < ram_row_bytes(&areas[i])) {
            return i;
        }
    }
    return count;
}

typedef struct {
    uint32_t row, column;
} Address;

/* The one that the host must send to reach this byte now. */
static Address host_address(const RamArea *area, uint32_t offset) {
    const uint32_t column_bytes = ram_column_bytes(area) * MAX(area->word_bytes, 1);
    Address at = {.row = offset / area->stride, .column = offset % area->stride / column_bytes};
    if (area->rows_reversed) {
        at.row = area->rows - 1 - at.row;
    }
    if (area->columns_reversed) {
        at.column = ram_row_bytes(area) / column_bytes - 1 - at.column;
    }
    return area->axes_exchanged ? (Address){.row = at.column, .column = at.row} : at;
}

static void describe_in_area(const Module *module, const RamArea *area, uint32_t cell, char *text, size_t size) {
    const uint32_t offset = offset_in(module, area, cell);
    const uint32_t word_bytes = MAX(area->word_bytes, 1);
    const Address at = host_address(area, offset);
    const uint32_t address = area->origin + offset / word_bytes;
    const int digits = area->origin + area->rows * area->stride / word_bytes > UINT8_MAX + 1 ? 4 : 2;
    const bool is_whole_ram = area->rows * area->stride == module->ram_size;
    if (area->name && is_whole_ram && area->layout == RAM_BIT_ROWS) {
        /* Beside the areas in use, rows mean nothing. */
        text_append(text, size, "address %0*Xh", digits, address);
        return;
    }
    if (area->name) {
        text_append(text, size, "%s ", area->name);
    }
    if (area->layout == RAM_GLYPHS) {
        text_append(text, size, "character %02Xh, line %u", at.row, at.column);
    } else {
        const bool in_pages = area->layout == RAM_PAGES || area->layout == RAM_GRAY_PAGES;
        text_append(text, size, "%s %u, column %u", in_pages ? "page" : "row", at.row, at.column);
    }
    if (area->name) {
        text_append(text, size, " (%0*Xh)", digits, address);
    }
}

void ram_address_describe(const Machine *machine, uint32_t chip, uint32_t cell, char *text, size_t size) {
    const Module *module = machine_view(machine).module;
    RamArea areas[MAX_RAM_AREAS];
    const uint32_t count = machine_ram_areas(machine, chip, areas);
    const uint32_t index = ram_area_holding(module, areas, count, cell);
    if (index < count) {
        describe_in_area(module, &areas[index], cell, text, size);
    } else {
        text_append(text, size, "address %04Xh", cell);
    }
}
