/* The preview in a build without SDL: there is never a display. */
#include "frontend/preview/panelscope_preview.h"

ps_preview *ps_preview_open(ps_panel *panel, const char *title) {
    return NULL;
}

int ps_preview_update(ps_preview *preview) {
    return 1;
}

int ps_preview_wait(ps_preview *preview, ps_panel *panel, ps_time duration) {
    if (duration > 0 && duration < INT64_MAX / 2) {
        ps_advance(panel, ps_now(panel) + duration);
    }
    return 1;
}

void ps_preview_close(ps_preview *preview) {
}

/* Without SDL there is no list of names to refuse one by. */
int ps_preview_knows_key(const char *name) {
    return name && *name;
}

int ps_preview_key_down(ps_preview *preview, const char *name) {
    return 0;
}

const char *ps_preview_next_key(ps_preview *preview) {
    return NULL;
}
