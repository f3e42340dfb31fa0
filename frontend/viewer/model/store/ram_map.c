#include "frontend/viewer/model/store/ram_map.h"

#include "frontend/viewer/model/store/ram_address.h"

enum { BYTE_BITS = 8, CHIP_GAP = 2, GLYPHS_ACROSS = 16, HATCH_PITCH = 4, FULL = 255, TEXT_GROUND = 34 };

static uint32_t dots_in_byte(const RamArea *area) {
    return area->dots ? area->dots : BYTE_BITS;
}

RamMap ram_map_of(const Machine *machine, uint32_t area) {
    RamMap map = {.module = machine_view(machine).module};
    for (uint32_t chip = 0; chip < map.module->chip_count; chip++) {
        RamArea areas[MAX_RAM_AREAS];
        const uint32_t count = machine_ram_areas(machine, chip, areas);
        map.areas[chip] = areas[MIN(area, count - 1)];
    }
    const RamArea *first = map.areas;
    map.chip_width = ram_row_bytes(first) / ram_column_bytes(first);
    map.height = first->rows;
    switch (first->layout) {
    case RAM_PAGES:
    case RAM_GRAY_PAGES:
        map.height *= BYTE_BITS;
        break;
    case RAM_BIT_ROWS:
        map.chip_width *= dots_in_byte(first);
        break;
    case RAM_TEXT:
        map.height *= RAM_TEXT_HEIGHT;
        break;
    case RAM_GLYPHS:
        map.chip_width = MIN(first->rows, GLYPHS_ACROSS) * (dots_in_byte(first) + 1) - 1;
        map.height = (first->rows + GLYPHS_ACROSS - 1) / GLYPHS_ACROSS * (first->stride + 1) - 1;
        break;
    case RAM_COLOUR_ROWS:
        if (first->axes_exchanged) {
            map.height = map.chip_width;
            map.chip_width = first->rows;
        }
        break;
    }
    map.width = (map.chip_width + CHIP_GAP) * map.module->chip_count - CHIP_GAP;
    return map;
}

RamPlace ram_map_place(const RamMap *map, uint32_t x, uint32_t y) {
    RamPlace place = {.chip = x / (map->chip_width + CHIP_GAP)};
    const uint32_t across = x % (map->chip_width + CHIP_GAP);
    if (x >= map->width || y >= map->height || across >= map->chip_width) {
        return place;
    }
    const RamArea *area = &map->areas[place.chip];
    const uint32_t dots = dots_in_byte(area);
    uint32_t row = y;
    uint32_t byte = across * ram_column_bytes(area);
    place.exists = true;
    switch (area->layout) {
    case RAM_PAGES:
    case RAM_GRAY_PAGES:
        row = y / BYTE_BITS;
        place.bit = y % BYTE_BITS;
        break;
    case RAM_BIT_ROWS:
        byte = across / dots;
        place.bit = dots - 1 - across % dots;
        break;
    case RAM_TEXT:
        row = y / RAM_TEXT_HEIGHT;
        break;
    case RAM_GLYPHS:
        row = y / (area->stride + 1) * GLYPHS_ACROSS + across / (dots + 1);
        byte = y % (area->stride + 1);
        place.bit = (dots - 1 - across % (dots + 1)) % BYTE_BITS;
        place.exists = row < area->rows && byte < area->stride && across % (dots + 1) < dots;
        break;
    case RAM_COLOUR_ROWS:
        if (area->axes_exchanged) {
            row = across;
            byte = y * ram_column_bytes(area);
        }
        break;
    }
    if (area->rows_reversed) {
        row = area->rows - 1 - row;
    }
    if (area->columns_reversed) {
        byte = ram_row_bytes(area) - ram_column_bytes(area) - byte;
    }
    place.cell = (area->start + row * area->stride + byte) % map->module->ram_size;
    return place;
}

Rect ram_map_find(const RamMap *map, uint32_t chip, uint32_t cell) {
    Rect found = {0};
    for (int32_t y = 0; y < (int32_t)map->height; y++) {
        for (int32_t x = 0; x < (int32_t)map->width; x++) {
            const RamPlace place = ram_map_place(map, (uint32_t)x, (uint32_t)y);
            if (!place.exists || place.chip != chip || place.cell != cell) {
                continue;
            }
            if (found.width == 0) {
                found = (Rect){.x = x, .y = y};
            }
            found.width = x - found.x + 1;
            found.height = y - found.y + 1;
        }
    }
    return found;
}

/* A colour is taken from the byte that lights it on this glass. */
static uint32_t brightness(const RamMap *map, const RamPlace *place, const uint8_t *cell, uint32_t colour) {
    const RamArea *area = &map->areas[place->chip];
    const uint32_t levels = map->module->chip->levels;
    const bool reversed = area->blue_first != map->module->glass.optics.swap_red_blue;
    switch (area->layout) {
    case RAM_COLOUR_ROWS:
        return cell[reversed ? 2 - colour : colour] % levels * FULL / (levels - 1);
    case RAM_GRAY_PAGES:
        return ((cell[0] >> place->bit & 1U) * 2 + (cell[1] >> place->bit & 1U)) * FULL / 3;
    case RAM_TEXT:
        return TEXT_GROUND;
    default:
        return (cell[0] >> place->bit & 1U) * FULL;
    }
}

static uint32_t channel(uint32_t tint, uint32_t colour) {
    return tint >> (2 - colour) * BYTE_BITS & FULL;
}

static void paint_dot(const RamMap *map, const RamView *ram, RamPlace place, bool shown, bool hatched, uint8_t *pixel) {
    for (uint32_t colour = 0; colour < 3; colour++) {
        uint32_t value = brightness(map, &place, ram->cells + place.cell, colour);
        if (!(ram->known[place.cell] >> place.bit & 1)) {
            value = channel(RAM_UNWRITTEN_TINT, colour) * (2 + hatched) / (shown ? 3 : 7);
        } else if (!shown) {
            value = channel(RAM_HIDDEN_TINT, colour) * ((2U + hatched) * FULL / 10 + value * 7 / 10) / FULL;
        }
        pixel[colour] = (uint8_t)value;
    }
}

static uint32_t overlaid_cell(const RamArea *area, const DotSource *dot, uint32_t cell_height) {
    uint32_t row = (dot->step + area->scroll) / (area->layout == RAM_TEXT ? cell_height : 1);
    uint32_t byte = dot->segment / dots_in_byte(area);
    if (area->scroll || area->shift) {
        row %= area->rows;
        byte = (byte + area->shift) % area->stride;
    }
    return area->start + row * area->stride + byte;
}

/* A dot names one cell as its source, so where areas lie over each other their cells are found by place. */
static void mark_overlaid(const Machine *machine, const DotSource *sources, uint32_t chip, bool *shown) {
    const Module *module = machine_view(machine).module;
    const uint32_t cell_height = module->chip->cell_height ? module->chip->cell_height : BYTE_BITS;
    const DotSource *end = sources + (size_t)module->glass.width * module->glass.height;
    RamArea areas[MAX_RAM_AREAS];
    const uint32_t count = machine_ram_areas(machine, chip, areas);
    for (const RamArea *area = areas; area < areas + count; area++) {
        for (const DotSource *dot = sources; area->overlaid && dot < end; dot++) {
            shown[overlaid_cell(area, dot, cell_height) % module->ram_size] |= dot->driven && dot->chip == chip;
        }
    }
}

static void mark_shown(const Machine *machine, const DotSource *sources, uint32_t chip, bool *shown) {
    const Module *module = machine_view(machine).module;
    if (!machine_drive(machine, chip).on) {
        return;
    }
    for (const DotSource *dot = sources; dot < sources + (size_t)module->glass.width * module->glass.height; dot++) {
        if (dot->driven && dot->chip == chip && dot->cell < module->ram_size) {
            shown[dot->cell] = true;
        }
    }
    mark_overlaid(machine, sources, chip, shown);
}

bool ram_map_draw(const RamMap *map, const Machine *machine, const DotSource *sources, Image *image) {
    const Module *module = map->module;
    const size_t ram_size = module->ram_size;
    bool *shown = calloc(ram_size * module->chip_count, sizeof *shown);
    if (!shown || !image_reset(image, map->width, map->height)) {
        free(shown);
        return false;
    }
    RamView rams[MAX_CHIPS] = {0};
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        rams[chip] = machine_ram(machine, chip);
        mark_shown(machine, sources, chip, shown + chip * ram_size);
    }
    const RamLayout layout = map->areas[0].layout;
    /* A pattern reaches the glass through a character, so no dot names it as its source. */
    const bool holds_patterns = layout == RAM_GLYPHS || map->areas[0].holds_patterns;
    for (uint32_t y = 0; y < map->height; y++) {
        for (uint32_t x = 0; x < map->width; x++) {
            const RamPlace place = ram_map_place(map, x, y);
            if (place.exists) {
                const bool is_shown = holds_patterns || shown[place.chip * ram_size + place.cell];
                const bool hatched = layout != RAM_TEXT && (x + y) % HATCH_PITCH == 0;
                paint_dot(map, &rams[place.chip], place, is_shown, hatched, image_pixel(image, x, y));
            }
        }
    }
    free(shown);
    return true;
}
