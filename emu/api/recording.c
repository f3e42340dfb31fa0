/* Keeping the wires as a VCD file. */
#include "emu/api/panel.h"

#include <errno.h>
#include <string.h>

/* The header waits for the first event, by when it is known whether the caller switches a supply. */
static void write_header(ps_panel *panel) {
    VcdWriter *recorder = &panel->recorder;
    if (!recorder->bus) {
        const Pins unwatched = PIN_SUPPLIES & ~panel->conditions.supplies;
        vcd_writer_begin(recorder, recorder->file, panel->bus, panel->conditions.wired & ~unwatched, 1, 0);
        vcd_writer_end_header(recorder);
    }
}

void panel_record(ps_panel *panel, const Event *events, size_t count) {
    for (size_t i = 0; panel->recorder.file && i < count; i++) {
        write_header(panel);
        vcd_writer_event(&panel->recorder, &events[i]);
    }
}

static ps_status end_recording(ps_panel *panel) {
    VcdWriter *recorder = &panel->recorder;
    ps_status status = panel_sync(panel);
    write_header(panel);
    vcd_writer_time(recorder, panel->now);
    const bool damaged = ferror(recorder->file);
    if (fclose(recorder->file) != 0 || damaged) {
        status = panel_fail(panel, PS_ERROR_FILE, "the recording could not be written: %s", strerror(errno));
    }
    recorder->file = NULL;
    return status;
}

static ps_status begin_recording(ps_panel *panel, const char *path) {
    FILE *file = fopen(path, "w");
    if (!file) {
        return panel_fail(panel, PS_ERROR_FILE, "%s: %s", path, strerror(errno));
    }
    panel->recorder = (VcdWriter){.file = file};
    if (panel->machine && machine_view(panel->machine).started) {
        Event present = machine_view(panel->machine).last;
        present.time = panel->now;
        panel_record(panel, &present, 1);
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
