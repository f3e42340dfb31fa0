/* Keeping the wires as a VCD file. */
#include "emu/api/panel.h"

#include <errno.h>
#include <string.h>

static ps_status end_recording(ps_panel *panel) {
    VcdWriter *recorder = &panel->recorder;
    ps_status status = panel_sync(panel);
    vcd_writer_time(recorder, panel->now);
    const bool damaged = ferror(recorder->file);
    if (fclose(recorder->file) != 0 || damaged) {
        status = panel_fail(panel, PS_ERROR_FILE, "the recording could not be written: %s", strerror(errno));
    }
    recorder->file = NULL;
    return status;
}

static ps_status begin_recording(ps_panel *panel, const char *path) {
    VcdWriter *recorder = &panel->recorder;
    FILE *file = fopen(path, "w");
    if (!file) {
        return panel_fail(panel, PS_ERROR_FILE, "%s: %s", path, strerror(errno));
    }
    vcd_writer_begin(recorder, file, panel->bus, panel->conditions.wired, 1, 0);
    vcd_writer_end_header(recorder);
    if (panel->machine && machine_view(panel->machine).started) {
        Event present = machine_view(panel->machine).last;
        present.time = panel->now;
        vcd_writer_event(recorder, &present);
    }
    return PS_OK;
}

ps_status ps_record(ps_panel *panel, const char *path) {
    ps_status status = panel_check(panel, panel);
    if (status == PS_OK && panel->recorder.file) {
        status = end_recording(panel);
    }
    if (status == PS_OK && path) {
        status = begin_recording(panel, path);
    }
    return status;
}
