/* The logical picture. */
#include "emu/machine/frame.h"

#include <stdlib.h>
#include <string.h>

void frame_visit(const Machine *machine, Line *line, FrameVisitor *visit, void *context) {
    const Module *module = machine->module;
    const GlassSpec *glass = &module->glass;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        const ChipIo io = chips_look(machine->chips, chip, machine->now);
        const uint32_t lines = machine_drive(machine, chip).lines;
        for (Scanned scanned = {.line = line}; scanned.step < lines; scanned.step++) {
            scanned.common = module->chip->scan(chips_state(machine->chips, chip), &io, scanned.step, line);
            for (const Patch *patch = glass->patches; patch < glass->patches + glass->patch_count; patch++) {
                if (patch->chip == chip && patch_stretch(glass, patch, scanned.common, &scanned.stretch)) {
                    visit(context, glass, &scanned);
                }
            }
        }
    }
}

static bool is_icon(const GlassSpec *glass, const Stretch *stretch) {
    return stretch->y == glass->height;
}

static size_t dot_index(const GlassSpec *glass, const Stretch *stretch, uint32_t index) {
    return (size_t)(stretch->y + index * stretch->y_step) * glass->width + stretch->x + (size_t)index * stretch->x_step;
}

static uint8_t logical_value(const GlassSpec *glass, const uint8_t *levels, uint32_t colour) {
    const uint32_t full = glass->levels - 1;
    const uint32_t source = glass->optics.swap_red_blue ? 2 - colour : colour;
    const uint32_t level = levels[source % glass->colours];
    const uint32_t shown = glass->optics.inverted ? full - level : level;
    return (uint8_t)((shown * UINT8_MAX + full / 2) / full);
}

static void paint_stretch(void *context, const GlassSpec *glass, const Scanned *scanned) {
    const Image *image = context;
    const Stretch *stretch = &scanned->stretch;
    for (uint32_t i = 0; i < stretch->length && !is_icon(glass, stretch); i++) {
        uint8_t *pixel = image->rgb + 3 * dot_index(glass, stretch, i);
        const uint8_t *levels = scanned->line->level + (size_t)stretch_segment(stretch, i) * glass->colours;
        for (uint32_t colour = 0; colour < 3; colour++) {
            pixel[colour] = logical_value(glass, levels, colour);
        }
    }
}

static bool draw(const Machine *machine, Image *image, uint8_t noise, uint8_t fill) {
    if (!image_reset(image, machine->module->glass.width, machine->module->glass.height)) {
        return false;
    }
    Line line = {.instant = true, .noise = noise, .fill = fill};
    frame_visit(machine, &line, paint_stretch, image);
    return true;
}

bool dots_draw(const Machine *machine, Image *image) {
    return draw(machine_shown(machine), image, 0, 0);
}

bool dots_draw_meant(const Machine *machine, Image *image) {
    return draw(machine, image, 0, 0);
}

static void locate_stretch(void *context, const GlassSpec *glass, const Scanned *scanned) {
    DotSource *sources = context;
    const Stretch *stretch = &scanned->stretch;
    for (uint32_t i = 0; i < stretch->length && !is_icon(glass, stretch); i++) {
        const uint32_t segment = stretch_segment(stretch, i);
        sources[dot_index(glass, stretch, i)] = (DotSource){.driven = true,
                                                            .chip = stretch->patch->chip,
                                                            .cell = scanned->line->cell[segment],
                                                            .step = scanned->step,
                                                            .common = scanned->common,
                                                            .segment = segment};
    }
}

void dots_locate(const Machine *machine, DotSource *sources) {
    memset(sources, 0, sizeof *sources * machine->module->glass.width * machine->module->glass.height);
    Line line = {.instant = true};
    frame_visit(machine, &line, locate_stretch, sources);
}

static void mark_line(void *context, const GlassSpec *glass, const Scanned *scanned) {
    bool *driven = context;
    driven[stretch_line(&scanned->stretch)] = true;
}

static uint32_t count_undriven_lines(const Machine *machine) {
    bool driven[MAX_GLASS_DOTS + 1] = {false};
    Line line = {.instant = true};
    frame_visit(machine, &line, mark_line, driven);
    uint32_t undriven = 0;
    for (uint32_t i = 0; i < glass_lines(&machine->module->glass); i++) {
        undriven += !driven[i];
    }
    return undriven;
}

/* A dot depends on unwritten RAM if it changes when that RAM is filled otherwise. Noise is tried as well as ones,
 * because two unwritten bytes can cancel. */
Census dots_census(const Machine *machine) {
    const GlassSpec *glass = &machine->module->glass;
    Census census = {.undriven_rows = count_undriven_lines(machine)};
    Image zeros = {0};
    Image ones = {0};
    Image noise = {0};
    const bool drawn = draw(machine, &zeros, 0, 0) && draw(machine, &ones, 0, 0xFF) && draw(machine, &noise, 0xFF, 0);
    for (uint32_t y = 0; y < glass->height && drawn; y++) {
        const uint32_t lit_before = census.lit;
        for (uint32_t x = 0; x < glass->width; x++) {
            const uint8_t *dot = image_pixel(&zeros, x, y);
            census.lit += dot[0] || dot[1] || dot[2];
            census.unwritten +=
                memcmp(dot, image_pixel(&ones, x, y), 3) != 0 || memcmp(dot, image_pixel(&noise, x, y), 3) != 0;
        }
        census.blank_rows += census.lit == lit_before;
    }
    image_free(&zeros);
    image_free(&ones);
    image_free(&noise);
    return census;
}
