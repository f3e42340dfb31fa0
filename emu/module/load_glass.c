/* Reads the glass wiring, optics and looks of a module file. */
#include "emu/glass/colour.h"
#include "emu/module/fields.h"

#include <math.h>

static bool run_fits(int32_t first, int32_t step, uint32_t count, uint32_t available) {
    const int32_t last = first + step * ((int32_t)count - 1);
    return MIN(first, last) >= 0 && MAX(first, last) < (int32_t)available;
}

static void add_patch(Module *module, const Field *field, Patch patch) {
    const ChipType *chip = module->chip;
    patch.chip = field_count(field_at(field, "chip"), 0, module->chip_count - 1, 0);
    patch.segment = field_integer(field_at(field, "segment"), 0, MAX_SEGMENTS, 0);
    patch.common = field_integer(field_at(field, "common"), 0, MAX_COMMONS, 0);
    const Stretch stretch = patch_line(&module->glass, &patch, 0);
    if (!run_fits(patch.segment, patch.segment_step, stretch.length, chip->segments) ||
        !run_fits(patch.common, patch.common_step, patch_line_count(&module->glass, &patch), chip->commons)) {
        field_reject(field, "runs past the %u segments and %u commons of the %s", chip->segments, chip->commons,
                     chip->name);
    }
    module->glass.patches[module->glass.patch_count++] = patch;
}

static void read_wiring(Module *module, const Field *glass) {
    const Field wiring = field_required(glass, "wiring");
    if (!field_array(&wiring, MAX_PATCHES)) {
        return;
    }
    for (const cJSON *item = wiring.json->child; item; item = item->next) {
        const Field field = field_child(&wiring, item);
        field_object(&field, "chip x y width height segment segment_step common common_step interleaved");
        Patch patch = {.x = field_count(field_at(&field, "x"), 0, module->glass.width - 1, 0),
                       .y = field_count(field_at(&field, "y"), 0, module->glass.height - 1, 0),
                       .segment_step = field_integer(field_at(&field, "segment_step"), -2, 2, 1),
                       .common_step = field_integer(field_at(&field, "common_step"), -2, 2, 1),
                       .interleaved = field_flag(field_at(&field, "interleaved"), false)};
        patch.width =
            field_count(field_at(&field, "width"), 1, module->glass.width - patch.x, module->glass.width - patch.x);
        patch.height =
            field_count(field_at(&field, "height"), 1, module->glass.height - patch.y, module->glass.height - patch.y);
        if (patch.segment_step == 0 || patch.common_step == 0) {
            field_reject(&field, "a step cannot be 0");
        }
        add_patch(module, &field, patch);
    }
}

static void read_icons(Module *module, const Field *glass) {
    const Field icons = field_at(glass, "icons");
    if (!field_array(&icons, MIN(MAX_ICONS, module->glass.width))) {
        return;
    }
    if (module->glass.transposed) {
        field_reject(&icons, "a transposed glass cannot have icons");
        return;
    }
    for (const cJSON *item = icons.json->child; item; item = item->next) {
        const Field icon = field_child(&icons, item);
        const uint32_t index = module->glass.icon_count++;
        field_object(&icon, "chip segment common at_mm size_mm");
        module->glass.look.icon_at[index] = field_size(field_required(&icon, "at_mm"), -500, 500, (Size){0, 0});
        module->glass.look.icon_size[index] = field_size(field_required(&icon, "size_mm"), 0.1, 50, (Size){1, 1});
        add_patch(
            module, &icon,
            (Patch){
                .x = index, .y = module->glass.height, .width = 1, .height = 1, .segment_step = 1, .common_step = 1});
    }
}

static void read_optics(Module *module, const Field *field) {
    Optics *optics = &module->glass.optics;
    field_object(field,
                 "kind volts bias threshold_volts saturation_volts threshold_spread rise_ms fall_ms contrast_pot "
                 "external_supply swap_red_blue inverted");
    optics->kind = field_choice(field_required(field, "kind"), "passive oled tft", 0);
    optics->rise = llround(field_number(field_required(field, "rise_ms"), 0.001, 2000, 1) * MILLISECOND);
    optics->fall = llround(field_number(field_required(field, "fall_ms"), 0.001, 2000, 1) * MILLISECOND);
    optics->contrast_pot = field_flag(field_at(field, "contrast_pot"), false);
    optics->external_supply = field_flag(field_at(field, "external_supply"), false);
    optics->swap_red_blue = field_flag(field_at(field, "swap_red_blue"), false);
    optics->inverted = field_flag(field_at(field, "inverted"), false);
    if (optics->kind != GLASS_PASSIVE) {
        return;
    }
    if (module->chip->colours != 1) {
        field_reject(field, "a colour chip cannot drive a passive glass");
    }
    optics->volts = field_number(field_required(field, "volts"), 1, 40, 1);
    optics->bias = field_count(field_required(field, "bias"), 2, 20, 2);
    optics->threshold_volts = field_number(field_required(field, "threshold_volts"), 0.1, 10, 1);
    optics->threshold_spread = field_number(field_at(field, "threshold_spread"), 0, 0.5, 0);
    optics->saturation_volts =
        field_number(field_required(field, "saturation_volts"), optics->threshold_volts + 0.001, 20, 20);
}

static Size grown(Size size, double margin) {
    return (Size){size.x + margin, size.y + margin};
}

/* Sizes are bounded in dot pitches, which bounds the pictures drawn from them. */
static Size read_outline(const Field *field, const char *key, const Look *look, Size inner, double margin) {
    const Field outline = field_at(field, key);
    const Size size = field_size(outline, 1, 500, grown(inner, margin));
    if (size.x > 2 * MAX_GLASS_DOTS * look->pitch.x || size.y > 2 * MAX_GLASS_DOTS * look->pitch.y) {
        field_reject(&outline, "is more than %d dot pitches across", 2 * MAX_GLASS_DOTS);
    }
    /* A file that enlarges the glass of another need not restate its frame. */
    return size.x < inner.x || size.y < inner.y ? grown(inner, margin) : size;
}

static void read_geometry(Module *module, const Field *field) {
    Look *look = &module->glass.look;
    const Field pitch = field_required(field, "pitch_mm");
    look->pitch = field_size(pitch, 0.05, 5, (Size){1, 1});
    if (look->pitch.x > 3 * look->pitch.y || look->pitch.y > 3 * look->pitch.x) {
        field_reject(&pitch, "a dot can be at most three times as long as it is wide");
    }
    const Field dot = field_required(field, "dot_mm");
    look->dot = field_size(dot, 0.01, 5, look->pitch);
    if (look->dot.x > look->pitch.x || look->dot.y > look->pitch.y) {
        field_reject(&dot, "is larger than pitch_mm");
    }
    const Size cell = field_size(field_at(field, "cell_dots"), 1, 64, (Size){0, 0});
    look->cell_columns = (uint32_t)cell.x;
    look->cell_rows = (uint32_t)cell.y;
    look->cell_gap = field_size(field_at(field, "cell_gap_mm"), 0, 5, (Size){0, 0});
    Size active = {module->glass.width * look->pitch.x, module->glass.height * look->pitch.y};
    if (look->cell_columns && look->cell_rows) {
        active.x += floor((module->glass.width - 1.0) / look->cell_columns) * look->cell_gap.x;
        active.y += floor((module->glass.height - 1.0) / look->cell_rows) * look->cell_gap.y;
    }
    look->offset = field_size(field_at(field, "offset_mm"), -50, 50, (Size){0, 0});
    look->view = read_outline(field, "view_mm", look, active, 3);
    look->bezel = read_outline(field, "bezel_mm", look, look->view, 6);
    look->board = read_outline(field, "board_mm", look, look->bezel, 0);
}

static void read_look(Module *module, const Field *field) {
    Look *look = &module->glass.look;
    field_object(field, "dot_mm pitch_mm cell_dots cell_gap_mm offset_mm view_mm bezel_mm board_mm background ink "
                        "unlit_background unlit_ink bezel board ghost shadow header_pins header_rows header_on_top "
                        "hole_mm");
    read_geometry(module, field);
    look->background = field_colour(field_required(field, "background"), (Colour){0, 0, 0});
    look->ink = field_colour(field_required(field, "ink"), (Colour){1, 1, 1});
    look->has_backlight = field_at(field, "unlit_background").json;
    look->unlit_background = field_colour(field_at(field, "unlit_background"), look->background);
    look->unlit_ink = field_colour(field_at(field, "unlit_ink"), look->ink);
    look->bezel_colour = field_colour(field_at(field, "bezel"), colour_from_srgb(0x202124));
    look->board_colour = field_colour(field_at(field, "board"), colour_from_srgb(0x14603A));
    look->ghost = field_number(field_at(field, "ghost"), 0, 1, 0);
    look->shadow = field_number(field_at(field, "shadow"), 0, 1, 0);
    look->header_pins = field_count(field_at(field, "header_pins"), 0, 64, 0);
    look->header_rows = field_count(field_at(field, "header_rows"), 1, 2, 1);
    look->header_on_top = field_flag(field_at(field, "header_on_top"), false);
    look->hole = field_number(field_at(field, "hole_mm"), 0, 6, 0);
}

void module_read_glass(Module *module, const Field *root) {
    const Field glass = field_required(root, "glass");
    field_object(&glass, "width height transposed wiring icons");
    module->glass.transposed = field_flag(field_at(&glass, "transposed"), false);
    module->glass.colours = module->chip->colours;
    module->glass.light_delay = module->chip->light_delay;
    module->glass.levels = module->chip->levels;
    module->glass.commons = module->chip->commons;
    module->glass.width = field_count(field_required(&glass, "width"), 1, MAX_GLASS_DOTS, 1);
    module->glass.height = field_count(field_required(&glass, "height"), 1, MAX_GLASS_DOTS, 1);
    read_wiring(module, &glass);
    read_icons(module, &glass);
    const Field optics = field_required(root, "optics");
    read_optics(module, &optics);
    const Field look = field_required(root, "look");
    read_look(module, &look);
}
