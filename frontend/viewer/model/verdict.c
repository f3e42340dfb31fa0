/* Which report the window shows. A live capture is judged as far as it has come. */
#include "frontend/viewer/model/acts.h"

#define JUDGING_SECONDS 0.25

static void judge_so_far(Viewer *viewer) {
    Interim *interim = &viewer->interim;
    const Recording *recording = viewer_recording(viewer);
    const double contrast = machine_view(recording->chunks[0].snapshot).conditions->contrast;
    viewer->report = NULL;
    if (cursor_seek(&interim->tip, recording, recording->end, (Knobs){.contrast = contrast})) {
        Policy policy = viewer->files.shown->policy;
        policy.stopped_early = true;
        report_gather(&interim->report, interim->tip.machine, &policy);
        choice_raise_doubt(&viewer->files.shown->choice, &interim->report);
        report_conclude(&interim->report);
        viewer->report = &interim->report;
    }
    interim->chunks_judged = recording->count;
    interim->wait = JUDGING_SECONDS;
    viewer->dirty = true;
}

void verdict_tick(Viewer *viewer, double seconds) {
    Interim *interim = &viewer->interim;
    const Files *files = &viewer->files;
    const Recording *recording = viewer_recording(viewer);
    const bool has_news =
        interim->chunks_judged != recording->count || interim->tip.generation != recording->generation;
    interim->wait -= seconds;
    if (files->state == DOCUMENT_READY) {
        viewer->report = files->shown->report;
    } else if (files->state == DOCUMENT_FAILED) {
        viewer->report = NULL;
    } else if (files->shown->is_live && has_news && interim->wait <= 0) {
        judge_so_far(viewer);
    }
}
