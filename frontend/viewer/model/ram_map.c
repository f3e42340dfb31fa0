#include "frontend/viewer/model/ram_map.h"

#include <string.h>

uint32_t ram_bytes_per_dot(const ChipType *type) {
    static const uint32_t bytes[] = {[RAM_PAGES] = 1, [RAM_GRAY_PAGES] = 2, [RAM_BIT_ROWS] = 1, [RAM_COLOUR_ROWS] = 3};
    return bytes[type->ram_layout];
}

static bool in_pages(const ChipType *type) {
    return type->ram_layout == RAM_PAGES || type->ram_layout == RAM_GRAY_PAGES;
}

static uint32_t chip_width(const ChipType *type) {
    return type->ram_layout == RAM_BIT_ROWS ? type->ram_stride * 8 : type->ram_stride / ram_bytes_per_dot(type);
}

void ram_map_size(const Module *module, uint32_t *width, uint32_t *height) {
    const ChipType *type = module->chip;
    *width = chip_width(type) * module->chip_count;
    *height = type->ram_size / type->ram_stride * (in_pages(type) ? 8 : 1);
}

RamPlace ram_map_place(const Module *module, uint32_t x, uint32_t y) {
    const ChipType *type = module->chip;
    const uint32_t column = x % chip_width(type);
    RamPlace place = {x / chip_width(type), (in_pages(type) ? y / 8 : y) * type->ram_stride, y % 8};
    if (type->ram_layout == RAM_BIT_ROWS) {
        place.cell += column / 8;
        place.bit = 7 - column % 8;
    } else {
        place.cell += column * ram_bytes_per_dot(type);
    }
    return place;
}

static uint32_t brightness(const ChipType *type, const uint8_t *cell, uint32_t bit, uint32_t colour) {
    if (type->ram_layout == RAM_COLOUR_ROWS) {
        return cell[colour] % type->levels * 255 / (type->levels - 1);
    }
    return type->ram_layout == RAM_GRAY_PAGES ? ((cell[0] >> bit & 1U) * 2 + (cell[1] >> bit & 1U)) * 85
                                              : (cell[0] >> bit & 1U) * 255;
}

bool ram_map_draw(const Machine *machine, const DotSource *sources, Image *image) {
    static const uint8_t shown_floor[] = {14, 34, 62};
    static const uint8_t hatch[2][3] = {{58, 36, 112}, {96, 62, 178}};
    const Module *module = machine_view(machine).module;
    const ChipType *type = module->chip;
    uint32_t width = 0;
    uint32_t height = 0;
    ram_map_size(module, &width, &height);
    bool *shown = calloc((size_t)type->ram_size * module->chip_count, sizeof *shown);
    const bool drawn = shown && image_reset(image, width, height);
    for (size_t dot = 0; drawn && dot < (size_t)module->glass.width * module->glass.height; dot++) {
        shown[sources[dot].chip * type->ram_size + sources[dot].cell] |= sources[dot].driven;
    }
    for (uint32_t y = 0; drawn && y < height; y++) {
        for (uint32_t x = 0; x < width; x++) {
            const RamPlace place = ram_map_place(module, x, y);
            const RamView ram = machine_ram(machine, place.chip);
            const bool on_show = shown[place.chip * type->ram_size + place.cell];
            for (uint32_t colour = 0; colour < 3; colour++) {
                const uint32_t value = brightness(type, ram.cells + place.cell, place.bit, colour);
                const uint32_t written = on_show ? MAX(value, shown_floor[colour]) : 22 + value / 3;
                const uint32_t unwritten = hatch[(x + y) % 4 == 0][colour] / (on_show ? 1U : 2U);
                image_pixel(image, x, y)[colour] =
                    (uint8_t)(ram.known[place.cell] >> place.bit & 1 ? written : unwritten);
            }
        }
    }
    free(shown);
    return drawn;
}
