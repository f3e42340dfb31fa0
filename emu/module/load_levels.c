/* Reads the parts of a module file that only an oscilloscope can check. */
#include "emu/module/fields.h"

#include <string.h>

/* For a file that extends a module and gives it a supply of another class. */
#define USUAL_SUPPLY_TOLERANCE 0.1
#define HIGHEST_VOLTS 6

/* "0.8 V", "0.8 VDD" or "VDD - 2.2 V". */
static bool parse_level(const char *text, Level *level) {
    static const char below_supply[] = "VDD - ";
    double volts = 0;
    long double share = 0;
    if (text_starts(text, below_supply) && parse_volts(text + strlen(below_supply), &volts)) {
        *level = (Level){.share = 1, .volts = -volts};
    } else if (parse_volts(text, &volts)) {
        *level = (Level){.volts = volts};
    } else {
        const char *unit = scan_number(text, &share);
        if (!unit || !text_same(unit + strspn(unit, " "), "VDD")) {
            return false;
        }
        *level = (Level){.share = (double)share};
    }
    return volts >= 0 && volts <= HIGHEST_VOLTS && share >= 0 && share <= 1;
}

static Level read_level(Field field, Level absent) {
    const char *text = field_text(field, NULL);
    Level level = absent;
    if (text && !parse_level(text, &level)) {
        field_reject(&field, "must be like \"0.8 V\", \"0.8 VDD\" or \"VDD - 2.2 V\"");
    }
    return level;
}

static bool is_below(const Levels *levels, Level low, Level high) {
    return level_volts(low, levels->lowest_supply) < level_volts(high, levels->lowest_supply) &&
           level_volts(low, levels->highest_supply) < level_volts(high, levels->highest_supply);
}

static InputLevels read_inputs(const Levels *levels, const Field *field) {
    InputLevels inputs = {.low = read_level(field_required(field, "low"), (Level){0}),
                          .high = read_level(field_required(field, "high"), (Level){0})};
    inputs.timing_low = read_level(field_at(field, "timing_low"), inputs.low);
    inputs.timing_high = read_level(field_at(field, "timing_high"), inputs.high);
    if (!is_below(levels, inputs.low, inputs.high) || !is_below(levels, inputs.timing_low, inputs.timing_high)) {
        field_reject(field, "a low level must lie below the high one");
    }
    return inputs;
}

void module_read_levels(Module *module, const Field *root) {
    const Field field = field_at(root, "levels");
    if (!field_object(&field, "supply_volts low high timing_low timing_high reset")) {
        return;
    }
    Levels *levels = &module->levels;
    const Field supply = field_required(&field, "supply_volts");
    const Size range = field_size(supply, 1, HIGHEST_VOLTS, (Size){0});
    if (range.x > range.y) {
        field_reject(&supply, "must be the lowest supply and then the highest");
    }
    *levels = (Levels){.present = true, .lowest_supply = range.x, .highest_supply = range.y};
    COPY(levels->source, field_text(field_at(&field, "source"), "module file"));
    levels->usual = levels->reset = read_inputs(levels, &field);
    const Field reset = field_at(&field, "reset");
    if (field_object(&reset, "low high timing_low timing_high")) {
        levels->reset = read_inputs(levels, &reset);
    }
    if (module->supply_volts < range.x || module->supply_volts > range.y) {
        levels->lowest_supply = module->supply_volts * (1 - USUAL_SUPPLY_TOLERANCE);
        levels->highest_supply = module->supply_volts * (1 + USUAL_SUPPLY_TOLERANCE);
    }
}

Pins module_read_edge_pins(Field field) {
    static const struct {
        const char *name;
        Pins pins;
    } roles[] = {{"data", PIN_DATA},       {"strobe", PIN_STROBE},  {"read", PIN_READ},
                 {"address", PIN_ADDRESS}, {"select", PIN_SELECTS}, {"reset", PIN_RESET}};
    Pins pins = 0;
    for (const char *word = field_text(field, ""); *(word += strspn(word, " ")); word += strcspn(word, " ")) {
        size_t role = 0;
        while (role < COUNT_OF(roles) &&
               !(text_starts(word, roles[role].name) && strcspn(word, " ") == strlen(roles[role].name))) {
            role++;
        }
        if (role == COUNT_OF(roles)) {
            field_reject(&field, "must be some of: data strobe read address select reset");
            break;
        }
        pins |= roles[role].pins;
    }
    return pins;
}
