/* What a panel shows. */
#include "emu/api/panel.h"
#include "emu/base/rotate.h"

enum { LARGEST_SCALE = 32 };

static ps_picture picture_of(const Image *image) {
    return (ps_picture){.width = image->width, .height = image->height, .rgb = image->rgb};
}

ps_status ps_dots(ps_panel *panel, ps_picture *picture) {
    const ps_status status = panel_prepare(panel, picture);
    if (status != PS_OK) {
        return status;
    }
    Image upright = {0};
    const bool drawn =
        dots_draw(panel->machine, &upright) && image_rotate(&upright, panel->module.glass.rotation, &panel->dots);
    image_free(&upright);
    if (!drawn) {
        return panel_out_of_memory(panel);
    }
    *picture = picture_of(&panel->dots);
    return PS_OK;
}

ps_status ps_look(ps_panel *panel, uint32_t scale, ps_picture *picture) {
    const ps_status status = panel_prepare(panel, picture);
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
    *picture = picture_of(machine_draw(panel->machine, panel->renderer, !panel->conditions.with_glass));
    return PS_OK;
}
