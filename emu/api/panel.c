/* Opening and configuring a panel. */
#include "emu/api/panel.h"

#include <string.h>

const char *ps_version(void) {
    return PS_VERSION;
}

ps_status panel_fail(ps_panel *panel, ps_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(panel->error.text, sizeof panel->error.text, format, arguments);
    va_end(arguments);
    return status;
}

ps_status panel_check(ps_panel *panel, const void *required) {
    if (!panel) {
        return PS_ERROR_ARGUMENT;
    }
    if (!panel->bus) {
        return PS_ERROR_MODULE;
    }
    return required ? PS_OK : panel_fail(panel, PS_ERROR_ARGUMENT, "a required argument is NULL");
}

ps_status panel_check_time(ps_panel *panel, Time time) {
    if (time > TIME_LIMIT || time < -TIME_LIMIT) {
        return panel_fail(panel, PS_ERROR_TIME, "the time lies beyond the limit of 11 days");
    }
    if (time < panel->now) {
        return panel_fail(panel, PS_ERROR_TIME, "time runs backwards, from %s to %s", moment_label(panel->now).text,
                          moment_label(time).text);
    }
    return PS_OK;
}

ps_status panel_open(const char *module, ps_panel **panel) {
    if (!panel) {
        return PS_ERROR_ARGUMENT;
    }
    *panel = calloc(1, sizeof **panel);
    if (!*panel) {
        return PS_ERROR_MEMORY;
    }
    (*panel)->conditions = conditions_default();
    if (!module) {
        return panel_fail(*panel, PS_ERROR_ARGUMENT, "the module's name is NULL");
    }
    if (!module_load(&(*panel)->module, module, &(*panel)->error)) {
        (*panel)->module.chip = NULL;
        return PS_ERROR_MODULE;
    }
    return PS_OK;
}

void panel_use_bus(ps_panel *panel, const BusSpec *bus) {
    panel->bus = bus;
    panel->host = (Event){0, bus->rest, 0};
}

ps_status ps_open(const char *module, const char *bus, ps_panel **panel) {
    const ps_status status = panel_open(module, panel);
    if (status != PS_OK) {
        return status;
    }
    const BusSpec *spec = module_bus(&(*panel)->module, bus, &(*panel)->error);
    if (!spec) {
        return PS_ERROR_MODULE;
    }
    panel_use_bus(*panel, spec);
    (*panel)->conditions.with_glass = true;
    return PS_OK;
}

ps_status panel_restart(ps_panel *panel) {
    free(panel->machine);
    panel->now = 0;
    panel->machine = machine_create(&panel->module, panel->bus, &panel->conditions);
    return panel->machine ? PS_OK : panel_fail(panel, PS_ERROR_MEMORY, "out of memory");
}

void ps_close(ps_panel *panel) {
    if (panel) {
        ps_record(panel, NULL);
        renderer_free(panel->renderer);
        image_free(&panel->dots);
        free(panel->machine);
        free(panel->report);
        free(panel->json);
        free(panel);
    }
}

const char *ps_error(const ps_panel *panel) {
    return panel ? panel->error.text : "the panel is NULL";
}

static bool set_limit(ps_panel *panel, const char *value) {
    return module_override_limit(&panel->module, value, &panel->error);
}

static bool set_clock(ps_panel *panel, const char *value) {
    double hertz = 0;
    if (!parse_rate(value, &hertz) || hertz < 1e3 || hertz > 1e8) {
        return fail(&panel->error, "'%s' is not a clock from 1kHz to 100MHz", value);
    }
    panel->module.clock_hz = hertz;
    return true;
}

static bool set_i2c_address(ps_panel *panel, const char *value) {
    BusSpec *bus = &panel->module.buses[BUS_I2C];
    char *end = NULL;
    const unsigned long address = strtoul(value, &end, 16);
    if (!bus->present) {
        return fail(&panel->error, "%s has no I2C bus", panel->module.id);
    }
    if ((*end && strcmp(end, "h") != 0) || address < 1 || address > 126) {
        return fail(&panel->error, "'%s' is not a 7-bit address such as 0x3D", value);
    }
    bus->i2c_addresses[0] = (uint8_t)address;
    bus->i2c_address_count = 1;
    return true;
}

static bool set_check_from(ps_panel *panel, const char *value) {
    return parse_time(value, &panel->conditions.judge_from) ||
           fail(&panel->error, "'%s' is not a time such as 250ns, 3.5ms or 1.3s", value);
}

static bool set_ignore(ps_panel *panel, const char *value) {
    Policy *policy = &panel->policy;
    Suggestion suggestion = suggestion_for(value);
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        suggestion_offer(&suggestion, finding_type(code)->code);
    }
    if (finding_find(value) < FINDING_COUNT) {
        policy->ignored[finding_find(value)] = true;
        return true;
    }
    for (const BusSpec *bus = panel->module.buses; bus < panel->module.buses + BUS_COUNT; bus++) {
        for (const Limit *limit = bus->limits; limit < bus->limits + bus->limit_count; limit++) {
            if (strcmp(limit->symbol, value) == 0 && policy->ignored_symbol_count < MAX_LIMITS) {
                COPY(policy->ignored_symbols[policy->ignored_symbol_count], value);
                policy->ignored_symbol_count++;
                return true;
            }
            suggestion_offer(&suggestion, limit->symbol);
        }
    }
    error_set(&panel->error, "'%s' is neither a finding nor a limit of %s", value, panel->module.id);
    suggestion_append(&suggestion, &panel->error);
    return false;
}

static bool set_strict(ps_panel *panel, const char *value) {
    if (strcmp(value, "0") != 0 && strcmp(value, "1") != 0) {
        return fail(&panel->error, "strict is 0 or 1");
    }
    panel->policy.strict = *value == '1';
    return true;
}

static bool set_contrast(ps_panel *panel, const char *value) {
    char *end = NULL;
    const double percent = strtod(value, &end);
    if (!panel->module.glass.optics.contrast_pot) {
        return fail(&panel->error, "%s has no contrast pot; its firmware sets the contrast", panel->module.id);
    }
    if (end == value || (*end && strcmp(end, "%") != 0) || !(percent >= 0 && percent <= 100)) {
        return fail(&panel->error, "'%s' is not a contrast from 0 to 100", value);
    }
    panel->conditions.contrast = percent / 100;
    if (panel->machine && panel_sync(panel) == PS_OK) {
        machine_set_contrast(panel->machine, percent / 100);
    }
    return true;
}

ps_status ps_configure(ps_panel *panel, const char *name, const char *value) {
    static const struct {
        const char *name;
        bool (*set)(ps_panel *panel, const char *value);
        bool at_any_time;
    } settings[] = {
        {"limit", set_limit, false},           {"clock", set_clock, false},  {"i2c-address", set_i2c_address, false},
        {"check-from", set_check_from, false}, {"ignore", set_ignore, true}, {"strict", set_strict, true},
        {"contrast", set_contrast, true}};
    if (!panel || !panel->module.chip) {
        return panel ? PS_ERROR_MODULE : PS_ERROR_ARGUMENT;
    }
    if (!name || !value) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "a required argument is NULL");
    }
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        suggestion_offer(&suggestion, settings[i].name);
        if (strcmp(settings[i].name, name) != 0) {
            continue;
        }
        if (panel->machine && !settings[i].at_any_time) {
            return panel_fail(panel, PS_ERROR_ARGUMENT, "'%s' must be set before the panel is used", name);
        }
        return settings[i].set(panel, value) ? PS_OK : PS_ERROR_ARGUMENT;
    }
    panel_fail(panel, PS_ERROR_ARGUMENT, "no setting '%s'", name);
    suggestion_append(&suggestion, &panel->error);
    return PS_ERROR_ARGUMENT;
}
