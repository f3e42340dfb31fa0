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

ps_status panel_out_of_memory(ps_panel *panel) {
    return panel_fail(panel, PS_ERROR_MEMORY, "out of memory");
}

ps_status panel_answer(ps_panel *panel, const char *call, ps_status status) {
    if (status != PS_OK && panel && panel->refusals.count++ == 0) {
        panel->refusals.first = panel->now;
        APPEND(panel->refusals.cause, "%s() was refused: %s", call, panel->error.text);
    }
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
    panel->host = (Event){.levels = bus->rest};
    panel->seen = panel->host;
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
    (*panel)->simulated = true;
    (*panel)->by_program = true;
    return PS_OK;
}

ps_status panel_restart(ps_panel *panel) {
    free(panel->machine);
    panel->now = 0;
    panel->used = true;
    panel->machine = machine_create(&panel->module, panel->bus, &panel->conditions);
    return panel->machine ? PS_OK : panel_out_of_memory(panel);
}

bool panel_unlock_settings(ps_panel *panel) {
    if (panel->used) {
        return false;
    }
    free(panel->machine);
    panel->machine = NULL;
    panel->scale = 0; /* the glass may change too */
    return true;
}

void ps_close(ps_panel *panel) {
    if (panel) {
        ps_record(panel, NULL);
        renderer_free(panel->renderer);
        image_free(&panel->dots);
        free(panel->machine);
        free(panel->judgement);
        free(panel->json);
        free(panel->summary);
        free(panel->text);
        free(panel);
    }
}

const char *ps_error(const ps_panel *panel) {
    return panel ? panel->error.text : "the panel is NULL";
}

const char *ps_bus(const ps_panel *panel) {
    return panel && panel->bus ? bus_name(panel->bus->kind) : "";
}
