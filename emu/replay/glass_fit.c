#include "emu/replay/glass_fit.h"

#include "emu/chip/describe.h"
#include "emu/machine/picture.h"

#include <math.h>
#include <string.h>

/* Points. Shares count by their square root, since two stray columns already tell one glass from another. */
#define FOR_UNCOVERED 6.0
#define FOR_UNREACHED 5.0 /* of the glass, outside the box around all that was written */
#define FOR_SPILLED 14.0
#define FOR_UNDRIVEN 8.0
#define FOR_SHOWING_NOTHING 15.0
#define FOR_NEGATIVE 3.0

/* Each byte of Tally.written gets a count of the dots that show its cell. */
enum { WRITTEN = 1, PER_DOT = 2, PAGE_DOTS = 8 };

/* A register that reads as a number in hexadecimal is a set of separate bits. */
static uint32_t count_unlike(const Machine *machine) {
    const MachineView view = machine_view(machine);
    const ChipType *chip = view.module->chip;
    Machine *usual = machine_create(view.module, view.bus, view.conditions);
    if (!usual) {
        return 0;
    }
    machine_assume_setup(usual);
    uint32_t unlike = 0;
    for (const Register *entry = chip->registers; entry < chip->registers + chip->register_count; entry++) {
        const uint32_t difference = machine_register(machine, 0, entry) ^ machine_register(usual, 0, entry);
        const bool is_bits = entry->format && strcmp(entry->format, "x") == 0;
        unlike += is_bits ? bit_count(difference) : difference != 0;
    }
    free(usual);
    return unlike;
}

/* A display that is off scans nothing, so it gets those commands of the usual set-up that switch it on. */
static void switch_on(Machine *machine) {
    const MachineView view = machine_view(machine);
    const Module *module = view.module;
    for (const SetupByte *byte = module->setup; byte < module->setup + module->setup_count; byte++) {
        size_t row = 0;
        const Command *command = byte->is_data ? NULL : command_find(module->chip, byte->value, 0, &row);
        if (command && command->flags & SETS(chip_facts(module->chip, FACT_ON)) && !command->parameters) {
            Access access = {.start = view.now,
                             .time = view.now,
                             .kind = ACCESS_COMMAND,
                             .chips = (1U << module->chip_count) - 1,
                             .value = byte->value};
            machine_deliver(machine, &access);
        }
    }
}

static size_t count_driven(const DotSource *sources, size_t dots) {
    size_t driven = 0;
    for (size_t i = 0; i < dots; i++) {
        driven += sources[i].driven;
    }
    return driven;
}

/* Marks the cells behind a dot: its colours, or its planes of gray. Returns whether they were written. */
static bool mark_shown(const Tally *tally, const DotSource *source) {
    const ChipType *chip = tally->chip;
    const uint32_t width = chip->ram_layout == RAM_GRAY_PAGES ? 2 : chip->colours;
    uint8_t *cell = tally->written + (size_t)source->chip * tally->ram_size + source->cell;
    for (uint32_t i = 0; i < width && source->cell + i < tally->ram_size; i++) {
        if (cell[i] < PAGE_DOTS * PER_DOT) {
            cell[i] += PER_DOT;
        }
    }
    return source->cell < tally->ram_size && *cell & WRITTEN;
}

/* A glass that is wider than the firmware's rows shows the same cells again further right. Those dots are left out. */
static void drop_repeats(const Tally *tally, const GlassSpec *glass, DotSource *sources) {
    enum { WIDEST_CELL = 16 };
    uint16_t *first_x = calloc((size_t)MAX_CHIPS * tally->ram_size, sizeof *first_x); /* from 1 */
    for (uint32_t x = 0; first_x && x < glass->width; x++) {
        for (uint32_t y = 0; y < glass->height; y++) {
            DotSource *source = &sources[(size_t)y * glass->width + x];
            if (!source->driven || source->cell >= tally->ram_size) {
                continue;
            }
            uint16_t *first = &first_x[(size_t)source->chip * tally->ram_size + source->cell];
            if (!*first) {
                *first = (uint16_t)(x + 1);
            }
            source->driven = x + 1 < *first + (uint32_t)WIDEST_CELL;
        }
    }
    free(first_x);
}

/* Returns the share of the glass within the box around the written dots. */
static double measure_cover(const Tally *tally, const GlassSpec *glass, const DotSource *sources, GlassFit *fit) {
    const double dots = (double)glass->width * glass->height;
    uint32_t covered = 0;
    uint32_t left = glass->width;
    uint32_t top = glass->height;
    uint32_t right = 0;
    uint32_t bottom = 0;
    for (uint32_t y = 0; y < glass->height; y++) {
        for (uint32_t x = 0; x < glass->width; x++, sources++) {
            if (sources->driven && mark_shown(tally, sources)) {
                covered++;
                left = MIN(left, x);
                top = MIN(top, y);
                right = MAX(right, x + 1);
                bottom = y + 1;
            }
        }
    }
    fit->covered = covered / dots;
    return covered ? (double)(right - left) * (bottom - top) / dots : 0;
}

/* A dot names only one of the areas that lie over each other, but the others' cells under it are on the glass too. */
static void mark_overlaid(const Machine *machine, uint8_t *cells) {
    const GlassSpec *glass = &machine_view(machine).module->glass;
    const uint32_t size = machine_ram(machine, 0).size;
    RamArea areas[MAX_RAM_AREAS];
    const uint32_t count = machine_ram_areas(machine, 0, areas);
    for (const RamArea *area = areas; area < areas + count; area++) {
        if (!area->overlaid || !area->dots) {
            continue;
        }
        const uint32_t rows = MIN(area->rows, area->layout == RAM_TEXT ? glass->height / PAGE_DOTS : glass->height);
        const uint32_t columns = MIN(area->stride, (glass->width + area->dots - 1) / area->dots);
        for (uint32_t i = 0; i < rows * columns; i++) {
            uint8_t *cell = &cells[(area->start + i / columns * area->stride + i % columns) % size];
            *cell |= PER_DOT;
        }
    }
}

/* Drivers clear more RAM than they show, so blank cells beside the glass count for less. */
static void measure_spill(const Machine *machine, const uint8_t *cells, GlassFit *fit) {
    const double blank_weight = 0.3;
    const Module *module = machine_view(machine).module;
    const uint32_t size = machine_ram(machine, 0).size;
    uint32_t written[2] = {0}; /* blank, and inked */
    double spilled[2] = {0};
    const RamLayout layout = module->chip->ram_layout;
    const double dots_in_cell = layout == RAM_PAGES || layout == RAM_GRAY_PAGES ? PAGE_DOTS : 1;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        const RamView ram = machine_ram(machine, chip);
        for (uint32_t cell = 0; cell < size; cell++) {
            const uint8_t marks = cells[(size_t)chip * size + cell];
            const bool inked = ram.cells[cell] != module->chip->blank;
            written[inked] += marks & WRITTEN;
            spilled[inked] += (marks & WRITTEN) * fmax(1 - (marks >> 1) / dots_in_cell, 0);
        }
    }
    fit->has_a_picture = written[0] + written[1] > 0;
    fit->spilled = (blank_weight * spilled[0] + spilled[1]) / MAX(written[0] + written[1], 1);
    fit->ink_spilled = spilled[1] / MAX(written[1], 1);
}

/* Colour glasses differ in whether they need their chip to invert. Nobody means a photograph to be a negative. */
static bool shows_a_negative(const Machine *machine, const DotSource *sources) {
    enum { GREEN = 1 };
    const ChipType *chip = machine_view(machine).module->chip;
    Image picture = {0};
    if (chip->colours == 1 || !dots_draw(machine, &picture)) {
        return false;
    }
    double agreement = 0;
    for (size_t dot = 0; dot < (size_t)picture.width * picture.height; dot++) {
        const RamView ram = machine_ram(machine, sources[dot].chip);
        const uint32_t cell = sources[dot].cell + GREEN;
        if (sources[dot].driven && cell < ram.size) {
            const double stored = (double)(ram.cells[cell] & ram.known[cell]) / (chip->levels - 1);
            agreement += (stored - 0.5) * (picture.rgb[3 * dot + GREEN] - UINT8_MAX / 2.0);
        }
    }
    image_free(&picture);
    return agreement < 0;
}

GlassFit glass_fit(Bench *bench) {
    Machine *machine = bench->machine;
    const Module *module = machine ? machine_view(machine).module : NULL;
    const size_t dots = module ? (size_t)module->glass.width * module->glass.height : 0;
    DotSource *sources = dots ? malloc(dots * sizeof *sources) : NULL;
    if (!sources) {
        return (GlassFit){.score = -INFINITY};
    }
    GlassFit fit = {.unlike = count_unlike(machine)};
    dots_locate(machine, sources);
    if (count_driven(sources, dots) == 0) {
        switch_on(machine);
        dots_locate(machine, sources);
    }
    drop_repeats(&bench->tally, &module->glass, sources);
    const size_t driven = count_driven(sources, dots);
    const double reached = measure_cover(&bench->tally, &module->glass, sources, &fit);
    const bool is_negative = shows_a_negative(machine, sources);
    free(sources);
    fit.all_driven = driven == dots;
    mark_overlaid(machine, bench->written);
    measure_spill(machine, bench->written, &fit);
    fit.score = -FOR_UNCOVERED * sqrt(1 - fit.covered) - FOR_UNREACHED * sqrt(1 - reached) -
                FOR_SPILLED * sqrt(fit.spilled) - FOR_UNDRIVEN * sqrt(1 - (double)driven / (double)dots) -
                FOR_NEGATIVE * is_negative;
    if (fit.has_a_picture && fit.covered == 0) {
        fit.score -= FOR_SHOWING_NOTHING;
    }
    return fit;
}
