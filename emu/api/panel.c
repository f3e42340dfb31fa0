/* Opening and closing a panel. */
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

bool panel_unlock_settings(ps_panel *panel) {
    return !panel->machine;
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
