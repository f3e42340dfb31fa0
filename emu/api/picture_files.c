/* Pictures as PNG files. In the static library this is a member of its own, so that only a program which calls it needs
 * libpng. It may therefore use nothing of the panel but its public calls and its error. */
#include "emu/api/panel.h"
#include "emu/present/picture_file.h"

#include <string.h>

static ps_status check_arguments(ps_panel *panel, const char *path, const void *required) {
    if (!panel) {
        return PS_ERROR_ARGUMENT;
    }
    if (!panel->bus) {
        return PS_ERROR_MODULE;
    }
    if (!path || !required) {
        error_set(&panel->error, "a required argument is NULL");
        return PS_ERROR_ARGUMENT;
    }
    return PS_OK;
}

ps_status ps_save_png(ps_panel *panel, const ps_picture *picture, const char *path) {
    const ps_status status = check_arguments(panel, path, picture ? picture->rgb : NULL);
    if (status != PS_OK || !picture) {
        return status;
    }
    if (MIN(picture->width, picture->height) == 0 || MAX(picture->width, picture->height) > MAX_PICTURE_SIDE) {
        error_set(&panel->error, "a picture's sides must be from 1 to %d pixels", MAX_PICTURE_SIDE);
        return PS_ERROR_ARGUMENT;
    }
    Image copy = {0};
    if (!image_reset(&copy, picture->width, picture->height)) {
        error_set(&panel->error, "out of memory");
        return PS_ERROR_MEMORY;
    }
    memcpy(copy.rgb, picture->rgb, image_bytes(&copy));
    const bool written = png_file_write(path, &copy, &panel->error);
    image_free(&copy);
    return written ? PS_OK : PS_ERROR_FILE;
}

ps_status ps_compare_png(ps_panel *panel, const char *path, const char *difference, uint64_t *wrong_dots) {
    ps_picture dots;
    ps_status status = check_arguments(panel, path, wrong_dots);
    if (status == PS_OK) {
        status = ps_dots(panel, &dots);
    }
    if (status != PS_OK) {
        return status;
    }
    Mismatch mismatch = {0};
    if (!picture_compare(&panel->dots, path, difference, &mismatch, &panel->error)) {
        return PS_ERROR_FILE;
    }
    *wrong_dots = mismatch.wrong;
    return PS_OK;
}
