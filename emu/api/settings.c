/* The settings of ps_configure(). */
#include "emu/api/panel.h"

#include <string.h>

static bool set_limit(ps_panel *panel, const char *value) {
    return module_override_limit(&panel->module, value, &panel->error);
}

static bool set_clock(ps_panel *panel, const char *value) {
    double hertz = 0;
    if (!parse_rate(value, &hertz) || hertz < 1e3 || hertz > 1e8) {
        return fail(&panel->error, "'%s' is not a clock from 1kHz to 100MHz", value);
    }
    panel->module.clock_hz = hertz;
    panel->module.clock_is_known = true;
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
    bus->address_given = true;
    return true;
}

static bool set_check_from(ps_panel *panel, const char *value) {
    return parse_time(value, &panel->conditions.judge_from) ||
           fail(&panel->error, "'%s' is not a time such as 250ns, 3.5ms or 1.3s", value);
}

/* False if there is no room, which takes more symbols than one bus has. */
static bool waive_symbol(Policy *policy, const char *symbol) {
    if (policy_waives(policy, symbol)) {
        return true;
    }
    if (policy->ignored_symbol_count == MAX_LIMITS) {
        return false;
    }
    COPY(policy->ignored_symbols[policy->ignored_symbol_count], symbol);
    policy->ignored_symbol_count++;
    return true;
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
            if (strcmp(limit->symbol, value) == 0) {
                return waive_symbol(policy, value) ||
                       fail(&panel->error, "at most %d limits can be waived", MAX_LIMITS);
            }
            suggestion_offer(&suggestion, limit->symbol);
        }
    }
    error_set(&panel->error, "'%s' is neither a finding nor a limit of %s", value, panel->module.id);
    suggestion_append(&suggestion, &panel->error);
    return false;
}

static bool read_switch(ps_panel *panel, const char *value, bool *setting) {
    if (strcmp(value, "0") != 0 && strcmp(value, "1") != 0) {
        return fail(&panel->error, "'%s' is not 0 or 1", value);
    }
    *setting = *value == '1';
    return true;
}

static bool set_strict(ps_panel *panel, const char *value) {
    return read_switch(panel, value, &panel->policy.strict);
}

static bool set_contrast(ps_panel *panel, const char *value) {
    long double number = 0;
    const char *end = scan_number(value, &number);
    const double percent = (double)number;
    if (!panel->module.glass.optics.contrast_pot) {
        return fail(&panel->error, "%s has no contrast pot; its firmware sets the contrast", panel->module.id);
    }
    if (!end || (*end && strcmp(end, "%") != 0) || !(percent >= 0 && percent <= 100)) {
        return fail(&panel->error, "'%s' is not a contrast from 0 to 100", value);
    }
    panel->conditions.contrast = percent / 100;
    if (panel->machine && panel_sync(panel) == PS_OK) {
        machine_set_contrast(panel->machine, percent / 100);
    }
    return true;
}

static bool set_rotation(ps_panel *panel, const char *value) {
    static const char *const quarters[] = {"0", "90", "180", "270"};
    for (uint32_t i = 0; i < COUNT_OF(quarters); i++) {
        if (strcmp(value, quarters[i]) == 0) {
            panel->module.glass.rotation = 90 * i;
            return true;
        }
    }
    return fail(&panel->error, "'%s' is not 0, 90, 180 or 270 degrees", value);
}

static bool set_pin_write(ps_panel *panel, const char *value) {
    Time cost = 0;
    if (!parse_time(value, &cost) || cost < 0 || cost > SECOND) {
        return fail(&panel->error, "'%s' is not a time from 0 to 1s, such as 125ns", value);
    }
    panel->pin_write = cost;
    return true;
}

static bool set_skew(ps_panel *panel, const char *value) {
    Time skew = 0;
    if (!parse_time(value, &skew) || skew < 0 || skew > MILLISECOND) {
        return fail(&panel->error, "'%s' is not a time from 0 to 1ms, such as 2ns", value);
    }
    panel->conditions.sampling.skew = skew;
    return true;
}

/* Only the strobe or clock is then needed. I2C cannot be followed without its data line. */
static bool set_timing_only(ps_panel *panel, const char *value) {
    if (!read_switch(panel, value, &panel->conditions.timing_only)) {
        return false;
    }
    for (BusSpec *bus = panel->module.buses; bus < panel->module.buses + BUS_COUNT; bus++) {
        bus->takes_any_pins = panel->conditions.timing_only && !bus_traits(bus->kind)->has_addresses;
    }
    return true;
}

static bool set_worst_case(ps_panel *panel, const char *value) {
    return read_switch(panel, value, &panel->conditions.worst_case);
}

ps_status ps_configure(ps_panel *panel, const char *name, const char *value) {
    static const struct {
        const char *name;
        bool (*set)(ps_panel *panel, const char *value);
        bool at_any_time;
    } settings[] = {{"limit", set_limit, false},
                    {"clock", set_clock, false},
                    {"i2c-address", set_i2c_address, false},
                    {"check-from", set_check_from, false},
                    {"ignore", set_ignore, true},
                    {"strict", set_strict, true},
                    {"contrast", set_contrast, true},
                    {"skew", set_skew, false},
                    {"worst-case", set_worst_case, false},
                    {"timing-only", set_timing_only, false},
                    {"rotate", set_rotation, true},
                    {"pin-write", set_pin_write, true}};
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
        if (!settings[i].at_any_time && !panel_unlock_settings(panel)) {
            return panel_fail(panel, PS_ERROR_ARGUMENT, "'%s' must be set before the panel is used", name);
        }
        return settings[i].set(panel, value) ? PS_OK : PS_ERROR_ARGUMENT;
    }
    panel_fail(panel, PS_ERROR_ARGUMENT, "no setting '%s'", name);
    suggestion_append(&suggestion, &panel->error);
    return PS_ERROR_ARGUMENT;
}
