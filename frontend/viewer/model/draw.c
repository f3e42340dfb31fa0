/* Lays the window out, and draws its header and overlays. */
#include "frontend/export/export.h"
#include "frontend/viewer/model/viewer.h"

#include <string.h>

enum { SIDE_LETTERS = 52, LETTERS_FOR_SIDE = 108, LINES_FOR_WAVES = 30 };

Panes panes_lay_out(Metrics metrics, uint32_t lanes, bool panel_only) {
    Panes panes = {.panel = {0, 0, metrics.width, metrics.height}};
    if (panel_only) {
        return panes;
    }
    const int32_t line = metrics.line;
    const int32_t margin = 3 * metrics.letter / 2;
    const int32_t side = metrics.width >= LETTERS_FOR_SIDE * metrics.letter
                             ? CLAMP(metrics.width * 3 / 10, 44 * metrics.letter, (SIDE_LETTERS + 16) * metrics.letter)
                             : 0;
    const int32_t waves = metrics.height >= LINES_FOR_WAVES * line
                              ? MIN(((int32_t)lanes + 3) * line * 5 / 4, metrics.height * 3 / 10)
                              : 0;
    panes.header = (Rect){0, 0, metrics.width, line * 5 / 2};
    panes.transport = (Rect){0, metrics.height - line * 5, metrics.width, line * 5};
    panes.timeline = (Rect){margin, metrics.height - line * 5 / 2, metrics.width - 2 * margin, 2 * line};
    panes.waves = (Rect){0, panes.transport.y - waves, metrics.width - side, waves};
    panes.side = (Rect){metrics.width - side, panes.header.height, side, panes.transport.y - panes.header.height};
    panes.panel = (Rect){0, panes.header.height, metrics.width - side, MAX(panes.waves.y - panes.header.height, 1)};
    return panes;
}

void viewer_add_hot_spot(Viewer *viewer, Rect rect, Action action, Time time) {
    if (viewer->hot_spot_count < COUNT_OF(viewer->hot_spots)) {
        viewer->hot_spots[viewer->hot_spot_count++] = (HotSpot){rect, action, time};
    }
}

static void draw_header(Viewer *viewer) {
    static const Paint paints[] = {PAINT_GOOD, PAINT_DOUBT, PAINT_DOUBT, PAINT_BAD};
    Scene *scene = &viewer->scene;
    const Document *document = viewer->document;
    const Rect bar = viewer->panes.header;
    const int32_t letter = scene->metrics.letter;
    const Report *report = viewer->state_seen == DOCUMENT_READY ? document->report : NULL;
    Label word = {"LOADING"};
    Paint paint = PAINT_ACCENT;
    const char *line = "";
    if (report) {
        word = outcome_label(report->outcome);
        paint = paints[report->outcome];
        line = report->headline;
    } else if (viewer->state_seen == DOCUMENT_FAILED) {
        word = (Label){"STOPPED"};
        paint = PAINT_BAD;
        line = document->error.text;
    } else if (document->options.replay.live) {
        word = (Label){"LIVE"};
    }
    scene_fill(scene, bar, PAINT_PANE);
    scene_fill(scene, (Rect){0, bar.height - 1, bar.width, 1}, PAINT_RULE);
    const Rect badge = {3 * letter / 2, bar.height / 5, scene_text_width(scene, word.text) + 2 * letter,
                        bar.height * 3 / 5};
    scene_fill(scene, badge, paint);
    scene_text(scene, rect_from(badge, badge.x + letter), PAINT_BACKDROP, "%s", word.text);
    const Rect keys = {bar.width - 8 * letter, 0, 8 * letter, bar.height};
    const Rect middle = {badge.x + badge.width + 3 * letter / 2, 0, keys.x - badge.x - badge.width - 3 * letter,
                         bar.height};
    const int32_t x = scene_text(scene, middle, PAINT_TEXT, "%s", line);
    const char *slash = strrchr(document->path, '/');
    const Machine *machine = viewer->cursor.machine;
    scene_text(scene, rect_from(middle, x + (*line ? 3 * letter : 0)), PAINT_DIM, "%s · %s · %s",
               slash && slash[1] ? slash + 1 : document->path, machine_view(machine).module->id,
               bus_name(machine_view(machine).bus->kind));
    scene_text(scene, keys, PAINT_DIM, "? keys");
    viewer_add_hot_spot(viewer, keys, ACTION_HELP, 0);
}

static Rect centred(const Scene *scene, int32_t width, int32_t height) {
    width = MIN(width, scene->metrics.width);
    return (Rect){(scene->metrics.width - width) / 2, MAX((scene->metrics.height - height) / 2, 0), width, height};
}

static void draw_help(Scene *scene) {
    const int32_t letter = scene->metrics.letter;
    const int32_t rows = (int32_t)viewer_binding_count + 4;
    const int32_t pitch = MIN(scene->metrics.line * 5 / 4, scene->metrics.height / rows);
    const Rect box = centred(scene, 66 * letter, rows * pitch);
    scene_fill(scene, (Rect){0, 0, scene->metrics.width, scene->metrics.height}, paint_faded(PAINT_BACKDROP, 0xB0));
    scene_fill(scene, box, PAINT_PANE);
    scene_outline(scene, box, PAINT_RULE);
    Rect row = {box.x + 3 * letter, box.y + pitch, box.width - 4 * letter, pitch};
    for (const Binding *binding = viewer_bindings; binding < viewer_bindings + viewer_binding_count;
         binding++, row.y += pitch) {
        scene_text(scene, row, PAINT_ACCENT, "%s  %s", binding->keys[0], binding->keys[1] ? binding->keys[1] : "");
        scene_text(scene, rect_from(row, row.x + 15 * letter), PAINT_TEXT, "%s", binding->help);
    }
    row.y += pitch / 2;
    scene_text(scene, row, PAINT_DIM, "Click a dot to jump to its write. Drop a capture to open it.");
}

static void draw_loading(Scene *scene, const Document *document) {
    const Rect box = centred(scene, 48 * scene->metrics.letter, 3 * scene->metrics.line);
    const Rect bar = {box.x, box.y + 2 * scene->metrics.line, box.width, scene_px(scene, 4)};
    const bool live = document && document->options.replay.live;
    scene_text(scene, (Rect){box.x, box.y, box.width, scene->metrics.line}, PAINT_DIM,
               live ? "Waiting for data" : "Loading");
    scene_fill(scene, bar, PAINT_RULE);
    scene_fill(scene, (Rect){bar.x, bar.y, (int32_t)(bar.width * (document ? document->progress : 0)), bar.height},
               PAINT_ACCENT);
}

static void draw_notice(Viewer *viewer) {
    Scene *scene = &viewer->scene;
    const Rect *pane = &viewer->panes.panel;
    const int32_t pad = scene->metrics.letter;
    const int32_t line = scene->metrics.line;
    const int32_t text = scene_text_width(scene, viewer->notice);
    const int32_t width = MAX(MIN(text, pane->width - 6 * pad), pad);
    const int32_t lines = text > width ? MIN(text / width + 3, 8) : 1;
    const Rect box = {pane->x + (pane->width - width) / 2 - pad, pane->y + pane->height - lines * line - 3 * pad,
                      width + 2 * pad, lines * line + 2 * pad};
    scene_fill(scene, box, PAINT_RAISED);
    scene_outline(scene, box, PAINT_ACCENT);
    scene_paragraph(scene, (Rect){box.x + pad, box.y + pad, width, line}, PAINT_TEXT, viewer->notice, lines);
}

static void draw_capture(Viewer *viewer) {
    viewer->panes = panes_lay_out(viewer->scene.metrics, waves_lane_count(viewer->cursor.machine), viewer->panel_only);
    draw_panel(viewer);
    if (viewer->panel_only) {
        return;
    }
    const bool hurried = viewer->playing || viewer->following || viewer->drag == DRAG_TIMELINE;
    surroundings_update(&viewer->near, &viewer->cursor, &viewer->document->recording, viewer->time, viewer->wave_span,
                        hurried);
    draw_header(viewer);
    if (viewer->panes.waves.height) {
        draw_waves(viewer);
    }
    if (viewer->panes.side.width) {
        draw_side(viewer);
    }
    draw_transport(viewer);
    draw_timeline(viewer);
    draw_hover(viewer);
}

const Scene *viewer_draw(Viewer *viewer, Metrics metrics) {
    Scene *scene = &viewer->scene;
    scene_clear(scene, metrics);
    viewer->hot_spot_count = 0;
    viewer->dirty = false;
    viewer->panes = panes_lay_out(metrics, 0, true);
    if (viewer_enter(viewer)) {
        draw_capture(viewer);
        viewer_leave(viewer);
        const Document *loading = viewer->arriving ? viewer->arriving : viewer->document;
        if (loading->state == DOCUMENT_LOADING) {
            scene_fill(scene,
                       (Rect){0, viewer->panes.header.height, (int32_t)(metrics.width * loading->progress),
                              scene_px(scene, 3)},
                       PAINT_ACCENT);
        }
    } else {
        draw_loading(scene, viewer->arriving ? viewer->arriving : viewer->document);
    }
    if (viewer->notice_left > 0) {
        draw_notice(viewer);
    }
    if (viewer->help) {
        draw_help(scene);
    }
    return scene;
}
