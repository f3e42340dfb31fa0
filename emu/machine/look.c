/* The glass as it looks. */
#include "emu/machine/frame.h"

#include <assert.h>

void machine_tones(const Machine *machine, Tones *tones) {
    chips_tones(machine->chips, tones);
}

void machine_palette(const Machine *machine, uint64_t frame, Palette *palette) {
    const Drive drive = machine_drive(machine, 0);
    Tones tones;
    machine_tones(machine, &tones);
    optics_palette(&machine->module->glass, &drive, &tones, frame, palette);
}

/* RAM that a late capture did not write is unknown, not noise. */
void machine_prepare_line(const Machine *machine, Line *line, bool instant) {
    line->instant = instant;
    line->noise = machine->chips->assumed_setup ? 0 : UINT8_MAX;
    line->fill = 0;
}

void machine_sample(const Machine *machine, float *values) {
    machine = machine_shown(machine);
    assert(machine->glass);
    glass_sample(machine->glass, machine->now, values);
}

typedef struct {
    Palette palette;
    float *values;
} Settling;

static void settle_stretch(void *context, const GlassSpec *glass, const Scanned *scanned) {
    Settling *settling = context;
    glass_shade_stretch(glass, &settling->palette, &scanned->stretch, scanned->line, settling->values);
}

void machine_sample_own(const Machine *machine, float *values) {
    Settling settling = {.values = values};
    machine_palette(machine, MEAN_FRAME, &settling.palette);
    const size_t count = glass_values(&machine->module->glass);
    for (size_t i = 0; i < count; i++) {
        values[i] = settling.palette.undriven;
    }
    Line line;
    machine_prepare_line(machine, &line, true);
    frame_visit(machine, &line, settle_stretch, &settling);
}

void machine_sample_settled(const Machine *machine, float *values) {
    machine_sample_own(machine_shown(machine), values);
}

const Image *machine_draw_lit(const Machine *machine, Renderer *renderer, bool settled, float backlight) {
    if (settled) {
        machine_sample_settled(machine, renderer_values(renderer));
    } else {
        machine_sample(machine, renderer_values(renderer));
    }
    return renderer_draw(renderer, backlight);
}

const Image *machine_draw(const Machine *machine, Renderer *renderer, bool settled) {
    return machine_draw_lit(machine, renderer, settled, machine_backlight(machine));
}
