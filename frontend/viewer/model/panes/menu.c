/* The list that drops down to choose a module, a bus or a channel. Typing narrows it. */
#include "emu/chip/catalog.h"
#include "frontend/viewer/model/panes/panes.h"

#include <string.h>

enum { MENU_LETTERS = 36, MOST_ROWS = 16 };

typedef struct {
    const char *label; /* NULL beyond the last */
    const char *value; /* as the hookup has it */
} MenuItem;

static MenuItem module_choice(size_t index) {
    if (index == 0) {
        return (MenuItem){.label = "work it out", .value = ""};
    }
    return (MenuItem){.label = catalog_modules[index - 1].id, .value = catalog_modules[index - 1].id};
}

static MenuItem bus_choice(const Module *module, size_t index) {
    for (const BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT; bus++) {
        if (bus->present && index-- == 0) {
            return (MenuItem){.label = bus_name(bus->kind), .value = bus_name(bus->kind)};
        }
    }
    return (MenuItem){0};
}

static MenuItem source_choice(const Document *document, size_t index) {
    static const MenuItem others[] = {{.label = "tied low", .value = "0"},
                                      {.label = "tied high", .value = "1"},
                                      {.label = "by its name, if any", .value = ""}};
    if (index < document->channel_count) {
        return (MenuItem){.label = document->channels[index], .value = document->channels[index]};
    }
    index -= document->channel_count;
    return index < COUNT_OF(others) ? others[index] : (MenuItem){0};
}

static MenuItem choice_at(const Viewer *viewer, size_t index) {
    switch (viewer->menu.kind) {
    case MENU_MODULE:
        return module_choice(index);
    case MENU_BUS:
        return bus_choice(&viewer->files.hookup_module, index);
    case MENU_SOURCE:
        return source_choice(files_subject(&viewer->files), index);
    default:
        return (MenuItem){0};
    }
}

/* The first choice from `index` on that the typed text leaves; else the one beyond the last. */
static size_t next_match(const Viewer *viewer, size_t index) {
    for (;; index++) {
        const char *label = choice_at(viewer, index).label;
        if (!label || strcasestr(label, viewer->menu.query)) {
            return index;
        }
    }
}

static const char *present_value(const Viewer *viewer) {
    const Hookup *hookup = &viewer->files.hookup;
    const char *source = hookup->sources[viewer->menu.bit];
    const char *const values[] = {
        [MENU_MODULE] = hookup->module, [MENU_BUS] = hookup->bus, [MENU_SOURCE] = source + (*source == '!')};
    return values[viewer->menu.kind];
}

static void take(Viewer *viewer, int64_t index) {
    Hookup *hookup = &viewer->files.hookup;
    const char *value = choice_at(viewer, (size_t)index).value;
    if (!value) {
        return;
    }
    if (viewer->menu.kind == MENU_MODULE) {
        COPY(hookup->module, value);
    } else if (viewer->menu.kind == MENU_BUS) {
        COPY(hookup->bus, value);
        memset(hookup->sources, 0, sizeof hookup->sources);
    } else {
        COPY(hookup->bus, bus_name(hookup_bus(hookup, &viewer->files.hookup_module)->kind));
        hookup_connect(hookup, viewer->menu.bit, value);
    }
    act_escape(viewer, 0);
    files_rewire(viewer);
}

void act_take_first_in_menu(Viewer *viewer, int64_t value) {
    take(viewer, (int64_t)next_match(viewer, 0));
}

void menu_open(Viewer *viewer, MenuKind kind, uint32_t bit) {
    viewer->menu = (Menu){.kind = kind, .bit = bit, .x = viewer->pointer.x, .y = viewer->pointer.y};
    viewer->focus = FOCUS_MENU;
    viewer->scrolls[SCROLL_MENU].offset = 0;
}

static size_t count_matches(const Viewer *viewer) {
    size_t count = 0;
    for (size_t index = next_match(viewer, 0); choice_at(viewer, index).label; index = next_match(viewer, index + 1)) {
        count++;
    }
    return count;
}

void draw_menu(Viewer *viewer) {
    if (viewer->menu.kind == MENU_NONE) {
        return;
    }
    Scene *scene = &viewer->scene;
    const int32_t gap = ui_gap(viewer);
    const int32_t pitch = ui_row(viewer);
    const size_t count = count_matches(viewer);
    const Rect bounds = rect_inset(scene_bounds(scene), gap, gap);
    Rect box = rect_centred(bounds, MENU_LETTERS * gap, ((int32_t)MIN(count, MOST_ROWS) + 1) * pitch + 3 * gap / 2);
    box.x = CLAMP(viewer->menu.x - box.width / 2, bounds.x, rect_right(bounds) - box.width);
    box.y = CLAMP(viewer->menu.y - pitch / 2, bounds.y, rect_bottom(bounds) - box.height);
    ui_cover(viewer, act_escape);
    scene_fill(scene, box, PAINT_CARD);
    scene_outline(scene, box, PAINT_DIM);
    box = rect_inset(box, gap / 2, gap / 2);
    ui_field(viewer, cut_top(&box, pitch), FOCUS_MENU, viewer->menu.query, "Type to narrow the list");
    cut_top(&box, gap / 2);
    ListView list = list_begin(viewer, SCROLL_MENU, box, count, pitch);
    size_t index = next_match(viewer, 0);
    for (size_t position = 0; position < list.end; position++, index = next_match(viewer, index + 1)) {
        if (position >= list.first) {
            const MenuItem choice = choice_at(viewer, index);
            const Rect row = next_line(&list.row, pitch);
            const bool is_present = choice.value && strcmp(choice.value, present_value(viewer)) == 0;
            ui_list_row(viewer, row, take, (int64_t)index);
            type_line(scene, rect_inset(row, gap, 0), prose(is_present ? PAINT_ACCENT : PAINT_TEXT), "%s",
                      choice.label);
        }
    }
    list_end(viewer, SCROLL_MENU);
}
