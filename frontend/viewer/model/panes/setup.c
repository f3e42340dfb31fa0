/* The module, the bus, and the channel behind each pin. Each change reads the capture again. */
#include "frontend/viewer/model/panes/panes.h"

#include <string.h>

enum { NAME_LETTERS = 9 };

static void open_menu(Viewer *viewer, int64_t kind) {
    menu_open(viewer, (MenuKind)kind, 0);
}

static void open_source_menu(Viewer *viewer, int64_t bit) {
    menu_open(viewer, MENU_SOURCE, (uint32_t)bit);
}

static void invert(Viewer *viewer, int64_t bit) {
    char *source = viewer->files.hookup.sources[bit];
    const size_t size = strlen(source) + 1;
    if (*source == '!') {
        memmove(source, source + 1, size - 1);
    } else if (size < MAX_NAME) {
        memmove(source + 1, source, size);
        *source = '!';
    }
    files_rewire(viewer);
}

static void work_out_pins(Viewer *viewer, int64_t value) {
    Hookup *hookup = &viewer->files.hookup;
    memset(hookup->sources, 0, sizeof hookup->sources);
    *hookup->bus = '\0';
    files_rewire(viewer);
}

/* Returns the rest of the row. */
static Rect draw_name(Viewer *viewer, Rect *column, const char *name, Paint paint) {
    Rect row = next_line(column, ui_row(viewer));
    column->y += scene_px(&viewer->scene, 3);
    type_line(&viewer->scene, cut_left(&row, NAME_LETTERS * ui_gap(viewer)), prose(paint), "%s", name);
    return row;
}

static void draw_choice(Viewer *viewer, Rect rect, Paint paint, Button button) {
    Rect inner = rect_inset(rect, ui_gap(viewer), 0);
    ui_button_at(viewer, rect, (Button){.label = "", .act = button.act, .value = button.value});
    type_next(&viewer->scene, &inner, flush_right(prose(PAINT_DIM)), "▾");
    type_line(&viewer->scene, inner, prose(paint), "%s", button.label);
}

static void draw_pin(Viewer *viewer, Rect *column, const BusSpec *bus, const Pin *pin) {
    const uint32_t bit = lowest_bit(pin->bit);
    const char *source = viewer->files.hookup.sources[bit];
    const bool is_tied = strcmp(source, "0") == 0 || strcmp(source, "1") == 0;
    const bool is_missing = !*source && bus->required & pin->bit && viewer->files.failed;
    Rect row = draw_name(viewer, column, pin->name, is_missing ? PAINT_BAD : PAINT_TEXT);
    const Rect inversion = cut_right(&row, ui_button_width(viewer, "invert"));
    char label[MAX_NAME] = "";
    if (is_tied) {
        APPEND(label, "tied %s", *source == '1' ? "high" : "low");
    } else if (*source) {
        COPY(label, source + (*source == '!'));
        ui_button_at(viewer, inversion,
                     (Button){.label = "invert", .act = invert, .value = bit, .lit = *source == '!', .quiet = true});
    } else {
        COPY(label, is_missing ? "choose a channel" : "not captured");
    }
    cut_right(&row, scene_px(&viewer->scene, 3));
    draw_choice(viewer, row, *source ? PAINT_TEXT : PAINT_DIM,
                (Button){.label = label, .act = open_source_menu, .value = bit});
}

static void draw_pins(Viewer *viewer, Rect *column, const BusSpec *bus) {
    draw_choice(viewer, draw_name(viewer, column, "Bus", PAINT_DIM), PAINT_TEXT,
                (Button){.label = bus_name(bus->kind), .act = open_menu, .value = MENU_BUS});
    Rect row = draw_name(viewer, column, "Pins", PAINT_DIM);
    ui_button(viewer, &row,
              (Button){.label = "Work them out",
                       .act = work_out_pins,
                       .tip = "From the channels' names, or else from the traffic"});
    if (viewer->machine && !viewer->files.failed) {
        ui_button(viewer, &row, (Button){.label = "Save", .act = act_save_wiring, .tip = "As a file for --wiring"});
    }
    column->y += ui_gap(viewer);
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        if (pin->bit != PIN_REQUEST) {
            draw_pin(viewer, column, bus, pin);
        }
    }
}

void draw_setup(Viewer *viewer, Rect pane) {
    const Files *files = &viewer->files;
    const bool has_module = *files->hookup_module.id;
    Rect column = scroll_begin(viewer, (ScrollName)TAB_SETUP, pane);
    cut_left(&column, 3 * ui_gap(viewer) / 2);
    column.y += ui_gap(viewer);
    draw_choice(viewer, draw_name(viewer, &column, "Module", has_module ? PAINT_DIM : PAINT_BAD), PAINT_TEXT,
                (Button){.label = has_module ? files->hookup_module.id : "choose a module",
                         .act = open_menu,
                         .value = MENU_MODULE});
    if (has_module) {
        draw_pins(viewer, &column, hookup_bus(&files->hookup, &files->hookup_module));
    }
    column.y += ui_gap(viewer);
    scroll_end(viewer, (ScrollName)TAB_SETUP, column);
}
