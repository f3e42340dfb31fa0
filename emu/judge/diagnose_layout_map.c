/* Where RAM shows on the glass, and how runs of data moved through it. */
#include "emu/judge/diagnose_layout.h"

#include <stdlib.h>

bool ram_is_paged(const ChipType *type) {
    return type->ram_layout == RAM_PAGES || type->ram_layout == RAM_GRAY_PAGES;
}

uint32_t ram_cells_a_column(const ChipType *type) {
    return type->ram_layout == RAM_GRAY_PAGES ? 2 : type->colours;
}

bool ram_is_marked(const ChipType *type, RamView ram, uint32_t cell) {
    return ram.known[cell] && (ram.cells[cell] & ram.known[cell]) != type->blank;
}

Spot map_spot(const Map *map, uint32_t cell) {
    const ChipType *type = map->module->chip;
    return (Spot){.at = {[ACROSS] = (int32_t)(cell % type->ram_stride / ram_cells_a_column(type)),
                         [DOWN] = (int32_t)(cell / type->ram_stride)}};
}

static void take_in(Map *map, uint32_t cell) {
    const Spot spot = map_spot(map, cell);
    for (GridAxis axis = 0; axis < AXES; axis++) {
        map->least.at[axis] = MIN(map->least.at[axis], spot.at[axis]);
        map->most.at[axis] = MAX(map->most.at[axis], spot.at[axis]);
    }
    map->row_shown[spot.at[DOWN] % MAX_COMMONS] = true;
}

bool map_make(Map *map, const Machine *machine) {
    const Module *module = machine_view(machine).module;
    const size_t dots = (size_t)module->glass.width * module->glass.height;
    *map = (Map){.module = module,
                 .sources = malloc(dots * sizeof *map->sources),
                 .dots_of = calloc(module->ram_size, 1),
                 .least = {{INT16_MAX, INT16_MAX}}};
    if (!map->sources || !map->dots_of) {
        return false;
    }
    dots_locate(machine, map->sources);
    for (const DotSource *source = map->sources; source < map->sources + dots; source++) {
        if (!source->driven || source->chip != 0 || source->cell >= module->ram_size) {
            continue;
        }
        uint8_t *count = &map->dots_of[source->cell];
        if (*count == 0) {
            take_in(map, source->cell);
        }
        *count = (uint8_t)MIN(*count + 1, UINT8_MAX);
    }
    return true;
}

void map_free(Map *map) {
    free(map->sources);
    free(map->dots_of);
    *map = (Map){0};
}

int32_t map_extent(const Map *map, GridAxis axis) {
    return map->most.at[axis] - map->least.at[axis] + 1;
}

static const DotSource *dot_at(const Map *map, uint32_t x, uint32_t y) {
    return &map->sources[(size_t)y * map->module->glass.width + x];
}

const DotSource *map_on_line(const Map *map, uint32_t line) {
    const GlassSpec *glass = &map->module->glass;
    const Patch *patch = &glass->patches[0];
    if (glass->transposed) {
        return dot_at(map, line, patch->y + patch->height / 2);
    }
    return dot_at(map, patch->x + patch->width / 2, line);
}

uint32_t map_breaks(const Map *map) {
    uint32_t breaks = 0;
    for (uint32_t line = 1; line < glass_lines(&map->module->glass); line++) {
        const DotSource *above = map_on_line(map, line - 1);
        const DotSource *below = map_on_line(map, line);
        breaks += above->driven != below->driven || (below->driven && abs((int)below->step - (int)above->step) != 1);
    }
    return breaks;
}

/* The bits of a page follow the scan, so there the step stands for the line. */
static Spot column_and_line(const Map *map, const DotSource *source) {
    Spot spot = map_spot(map, source->cell);
    if (ram_is_paged(map->module->chip)) {
        spot.at[DOWN] = (int32_t)source->step;
    }
    return spot;
}

static int32_t handedness_at(const Map *map, uint32_t x, uint32_t y) {
    const DotSource *dots[] = {dot_at(map, x, y), dot_at(map, x + 1, y), dot_at(map, x, y + 1)};
    if (!dots[0]->driven || !dots[1]->driven || !dots[2]->driven) {
        return 0;
    }
    const Spot here = column_and_line(map, dots[0]);
    const Spot right = column_and_line(map, dots[1]);
    const Spot below = column_and_line(map, dots[2]);
    const int32_t turn = (right.at[ACROSS] - here.at[ACROSS]) * (below.at[DOWN] - here.at[DOWN]) -
                         (right.at[DOWN] - here.at[DOWN]) * (below.at[ACROSS] - here.at[ACROSS]);
    return abs(turn) == 1 ? turn : 0;
}

/* Any one dot may lie on a seam, so those along the diagonal vote. */
int32_t map_handedness(const Map *map) {
    const GlassSpec *glass = &map->module->glass;
    int32_t votes = 0;
    for (uint32_t i = 0; i + 1 < MIN(glass->width, glass->height); i++) {
        votes += handedness_at(map, i, i);
    }
    return (votes > 0) - (votes < 0);
}

static int32_t sign(int32_t value) {
    return (value > 0) - (value < 0);
}

Course course_of(const Map *map, const DataRun *run) {
    const ChipType *type = map->module->chip;
    const uint32_t pixel_bytes = ram_is_paged(type) ? ram_cells_a_column(type) : run->step_bytes;
    const bool splits_bytes = type->colours > 1 && pixel_bytes < 2; /* as twelve bits a pixel do */
    if (!run->step_bytes || !run->step || splits_bytes) {
        return (Course){0};
    }
    Course course = {.pixel_bytes = pixel_bytes,
                     .pixels = run->bytes / pixel_bytes,
                     .line = run->bytes / pixel_bytes,
                     .lap = run->lap_bytes / pixel_bytes,
                     .start = map_spot(map, run->first)};
    const Spot second = map_spot(map, run->first + run->step);
    course.along = second.at[DOWN] == course.start.at[DOWN] ? ACROSS : DOWN;
    course.heading[course.along] = sign((int32_t)run->step);
    const GridAxis other = course.along == ACROSS ? DOWN : ACROSS;
    const int32_t aside = map_spot(map, run->second_line).at[other] - course.start.at[other];
    const uint32_t columns = type->ram_stride / ram_cells_a_column(type);
    const uint32_t unbroken = run->line_bytes ? run->line_stores : run->stores;
    if (course.along == ACROSS && unbroken * run->step_bytes > columns * pixel_bytes) {
        /* In a window as wide as RAM, the next line goes on where the last one ended. */
        course.line = columns;
        course.heading[DOWN] = course.heading[ACROSS];
    } else if (run->line_bytes == pixel_bytes && type->ram_layout == RAM_GRAY_PAGES) {
        /* The two bytes of a column stay in order when the columns run backwards. */
        course.heading[ACROSS] = sign((int32_t)(run->second_line - run->first));
    } else if (run->line_bytes && aside) {
        course.line = MAX(run->line_bytes / pixel_bytes, 1);
        course.heading[other] = sign(aside);
    }
    return course;
}
