/* Pictures and reports of a panel. */
#include "emu/api/panel.h"

enum { LARGEST_SCALE = 32 };

static ps_status prepare(ps_panel *panel, const void *required) {
    const ps_status status = panel_check(panel, required);
    return status == PS_OK ? panel_sync(panel) : status;
}

static ps_status out_of_memory(ps_panel *panel) {
    return panel_fail(panel, PS_ERROR_MEMORY, "out of memory");
}

ps_status ps_dots(ps_panel *panel, ps_picture *picture) {
    const ps_status status = prepare(panel, picture);
    if (status != PS_OK) {
        return status;
    }
    if (!dots_draw(panel->machine, &panel->dots)) {
        return out_of_memory(panel);
    }
    *picture = (ps_picture){panel->dots.width, panel->dots.height, panel->dots.rgb};
    return PS_OK;
}

ps_status ps_look(ps_panel *panel, uint32_t scale, ps_picture *picture) {
    const ps_status status = prepare(panel, picture);
    if (status != PS_OK) {
        return status;
    }
    if (scale < 1 || scale > LARGEST_SCALE) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "the scale must be from 1 to %d", LARGEST_SCALE);
    }
    if (!panel->renderer || scale != panel->scale) {
        renderer_free(panel->renderer);
        panel->renderer = renderer_for_scale(&panel->module.glass, scale, false, &panel->error);
        panel->scale = scale;
    }
    if (!panel->renderer) {
        return PS_ERROR_MEMORY;
    }
    const Image *image = machine_draw(panel->machine, panel->renderer, !panel->conditions.with_glass);
    *picture = (ps_picture){image->width, image->height, image->rgb};
    return PS_OK;
}

Report *panel_gather(ps_panel *panel) {
    panel->report = panel->report ? panel->report : malloc(sizeof *panel->report);
    if (panel->report) {
        report_gather(panel->report, panel->machine, &panel->policy);
    }
    return panel->report;
}

static ps_status conclude(ps_panel *panel, const void *required) {
    const ps_status status = prepare(panel, required);
    if (status != PS_OK) {
        return status;
    }
    if (!panel_gather(panel)) {
        return out_of_memory(panel);
    }
    report_conclude(panel->report);
    return PS_OK;
}

ps_status ps_judge(ps_panel *panel, ps_verdict *verdict) {
    const ps_status status = conclude(panel, verdict);
    if (status == PS_OK) {
        const Report *report = panel->report;
        *verdict = (ps_verdict){report->outcome != OUTCOME_FAIL, report->failed, report->inconclusive, report->errors,
                                report->warnings};
    }
    return status;
}

ps_status ps_report(ps_panel *panel, const char **json) {
    const ps_status status = conclude(panel, (const void *)json);
    if (status != PS_OK) {
        return status;
    }
    free(panel->json);
    *json = panel->json = report_json(panel->report);
    return *json ? PS_OK : out_of_memory(panel);
}
