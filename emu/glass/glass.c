#include "emu/glass/glass.h"

#include "emu/glass/dots.h"
#include "emu/glass/optics.h"

#include <math.h>
#include <string.h>

typedef struct {
    Time since;
    uint32_t driven; /* a bit for each patch that was driven in this frame */
} Row;

typedef struct {
    Palette palette;
    uint64_t palette_revision, palette_frame;
    Row rows[]; /* followed by each value at its row's `since`, and then by each value's target */
} Glass;

static size_t row_length(const Module *module) {
    return (size_t)module->width * module->chip->colours;
}

size_t glass_values(const Module *module) {
    return row_length(module) * (module->height + 1);
}

size_t glass_size(const Module *module) {
    return sizeof(Glass) + (module->height + 1) * sizeof(Row) + 2 * glass_values(module) * sizeof(float);
}

Time glass_settling_time(const Module *module) {
    return 3 * MAX(module->optics.rise, module->optics.fall);
}

Time glass_memory(const Module *module) {
    return 3 * glass_settling_time(module);
}

static Glass *glass_of(Machine *machine) {
    return machine_chip(machine, machine->module->chip_count);
}

static float *origins(Machine *machine, uint32_t y) {
    float *values = (float *)(void *)(glass_of(machine)->rows + machine->module->height + 1);
    return values + y * row_length(machine->module);
}

static float *targets(Machine *machine, uint32_t y) {
    return origins(machine, y) + glass_values(machine->module);
}

/* What is left of a step after `elapsed`, if it goes from 10% to 90% in `response`. */
static float remaining(Time elapsed, Time response) {
    return expf(-logf(9) * (float)elapsed / (float)response);
}

static void row_at(Machine *machine, uint32_t y, Time time, float *values) {
    const Module *module = machine->module;
    const size_t length = row_length(module);
    const float *origin = origins(machine, y);
    const float *target = targets(machine, y);
    const Time elapsed = time - glass_of(machine)->rows[y].since;
    if (elapsed >= glass_memory(module)) {
        memcpy(values, target, length * sizeof *values);
        return;
    }
    const float rising = remaining(elapsed, module->optics.rise);
    const float falling = remaining(elapsed, module->optics.fall);
    for (size_t i = 0; i < length; i++) {
        const float way = origin[i] - target[i];
        const float left = way * (way < 0 ? rising : falling);
        values[i] = target[i] + (fabsf(left) < 1e-9F ? 0 : left); /* denormals are slow */
    }
}

static void retarget(Machine *machine, const Patch *patch, uint32_t y, const float *wanted, Time time) {
    const uint32_t colours = machine->module->chip->colours;
    float *target = targets(machine, y) + (size_t)patch->x * colours;
    const size_t size = (size_t)patch->width * colours * sizeof *target;
    if (memcmp(target, wanted, size) != 0) {
        row_at(machine, y, time, origins(machine, y));
        glass_of(machine)->rows[y].since = time;
        memcpy(target, wanted, size);
    }
}

static const Palette *current_palette(Machine *machine) {
    Glass *glass = glass_of(machine);
    if (glass->palette_revision != machine->register_revision ||
        (glass->palette.varies && glass->palette_frame != machine->scan.frame)) {
        optics_palette(machine, machine->scan.frame, &glass->palette);
        glass->palette_revision = machine->register_revision;
        glass->palette_frame = machine->scan.frame;
    }
    return &glass->palette;
}

static void shade(const Module *module, const Patch *patch, const Line *line, const Palette *palette, float *values) {
    const ptrdiff_t step = patch->segment_step;
    if (module->chip->colours == 1) {
        const uint8_t *level = line->level + patch->segment;
        for (ptrdiff_t x = 0; x < patch->width; x++) {
            values[x] = palette->value[0][level[x * step]];
        }
        return;
    }
    const uint8_t *level = line->level + 3 * (ptrdiff_t)patch->segment;
    const ptrdiff_t red = module->optics.swap_red_blue ? 2 : 0;
    for (ptrdiff_t x = 0; x < patch->width; x++) {
        values[3 * x + red] = palette->value[0][level[3 * x * step]];
        values[3 * x + 1] = palette->value[1][level[3 * x * step + 1]];
        values[3 * x + 2 - red] = palette->value[2][level[3 * x * step + 2]];
    }
}

/* RAM that a late capture did not write is unknown, not noise. */
static void prepare_line(const Machine *machine, Line *line, bool instant) {
    line->instant = instant;
    line->noise = machine->assumed_setup ? 0 : 0xFF;
    line->fill = 0;
}

void glass_scan_line(Machine *machine, uint32_t step, Time time) {
    const Module *module = machine->module;
    const Palette *palette = current_palette(machine);
    Line line;
    prepare_line(machine, &line, false);
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        const ChipIo io = machine_io(machine, chip, time);
        const uint32_t common = module->chip->scan(machine_chip(machine, chip), &io, step, &line);
        uint32_t y = 0;
        for (const Patch *patch = module->patches; patch < module->patches + module->patch_count; patch++) {
            if (patch->chip == chip && patch_row(module, patch, common, &y)) {
                float wanted[MAX_SEGMENTS * 3];
                shade(module, patch, &line, palette, wanted);
                retarget(machine, patch, y, wanted, time);
                glass_of(machine)->rows[y].driven |= 1U << (patch - module->patches) % 32;
            }
        }
    }
}

static void fill(float *values, size_t count, float value) {
    for (size_t i = 0; i < count; i++) {
        values[i] = value;
    }
}

void glass_end_frame(Machine *machine, Time time, bool stopping, bool repeating) {
    const Module *module = machine->module;
    Glass *glass = glass_of(machine);
    float undriven[MAX_SEGMENTS * 3];
    fill(undriven, COUNT_OF(undriven), current_palette(machine)->undriven);
    for (uint32_t i = 0; i < module->patch_count && (stopping || machine->scan.lines); i++) {
        const Patch *patch = &module->patches[i];
        for (uint32_t y = patch->y; y < patch->y + patch->height; y++) {
            if (stopping || !(glass->rows[y].driven >> i % 32 & 1)) {
                retarget(machine, patch, y, undriven, time);
            }
        }
    }
    for (uint32_t y = 0; y <= module->height && !repeating; y++) {
        glass->rows[y].driven = 0;
    }
}

void glass_sample(Machine *machine, float *values) {
    for (uint32_t y = 0; y <= machine->module->height; y++) {
        row_at(machine, y, machine->now, values + y * row_length(machine->module));
    }
}

typedef struct {
    Palette palette;
    float *values;
} Settling;

static void settle_row(void *context, const Module *module, const ScannedRow *row) {
    Settling *settling = context;
    float *values = settling->values + row->y * row_length(module) + (size_t)row->patch->x * module->chip->colours;
    shade(module, row->patch, row->line, &settling->palette, values);
}

void glass_sample_settled(Machine *machine, float *values) {
    Settling settling = {.values = values};
    optics_palette(machine, MEAN_FRAME, &settling.palette);
    fill(values, glass_values(machine->module), settling.palette.undriven);
    Line line;
    prepare_line(machine, &line, true);
    dots_visit(machine, &line, settle_row, &settling);
}

void glass_settle(Machine *machine) {
    machine->revision++; /* so that the next frame is scanned in full */
    glass_sample_settled(machine, targets(machine, 0));
    memcpy(origins(machine, 0), targets(machine, 0), glass_values(machine->module) * sizeof(float));
    for (uint32_t y = 0; y <= machine->module->height; y++) {
        glass_of(machine)->rows[y] = (Row){machine->now, machine->scan.lines ? UINT32_MAX : 0};
    }
}
