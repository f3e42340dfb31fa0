/* Files that the window writes, each under a name that is still free in the current folder. */
#include "frontend/export/export.h"
#include "frontend/viewer/model/acts.h"
#include "frontend/viewer/model/panes/panel.h"

#include <unistd.h>

static Label free_name(const char *extension) {
    Label name;
    uint32_t number = 0;
    do {
        snprintf(name.text, sizeof name.text, "panelscope-%03u.%s", ++number, extension);
    } while (access(name.text, F_OK) == 0);
    return name;
}

static bool save_look(const Viewer *viewer, const char *path, Error *error) {
    const GlassSpec *glass = &machine_view(viewer->machine).module->glass;
    Renderer *renderer = renderer_for_scale(glass, layout_usual_scale(glass), false, error);
    if (!renderer) {
        return false;
    }
    const Image *image = machine_draw_lit(viewer->machine, renderer, viewer->playhead.settled, look_backlight(viewer));
    const bool saved = png_file_write(path, image, error);
    renderer_free(renderer);
    return saved;
}

static bool save_flat(Viewer *viewer, const char *path, Error *error) {
    const Image *image = panel_flat_picture(viewer);
    return image ? png_file_write(path, image, error) : fail(error, "out of memory");
}

void act_save_picture(Viewer *viewer, int64_t value) {
    const Label name = free_name("png");
    Error error;
    if (viewer->panel.view == VIEW_LOOK ? save_look(viewer, name.text, &error) : save_flat(viewer, name.text, &error)) {
        viewer_notice(viewer, "Saved %s", name.text);
    } else {
        viewer_notice(viewer, "%s", error.text);
    }
}

void act_save_wiring(Viewer *viewer, int64_t value) {
    const Label name = free_name("json");
    Error error;
    if (viewer->files.state != DOCUMENT_READY) {
        viewer_notice(viewer, "The wiring can be saved once the capture has been read to its end");
    } else if (wiring_file_write(&viewer->files.shown->session, name.text, &error)) {
        viewer_notice(viewer, "Saved; use it with --wiring %s", name.text);
    } else {
        viewer_notice(viewer, "%s", error.text);
    }
}
