/* Shares the window out among the panes. */
#include "frontend/viewer/model/panes/panes.h"

/* Widths in letters, and heights in lines. */
enum { NARROWEST_SIDE = 50, WIDEST_SIDE = 64, WIDTH_FOR_TWO_SIDES = 205, HEIGHT_FOR_WAVES = 26, LEAST_PANE = 6 };

typedef struct {
    const char *name;
    void (*draw)(Viewer *viewer, Rect pane);
} TabType;

static const TabType tabs[] = {[TAB_FINDINGS] = {.name = "Findings", .draw = draw_findings},
                               [TAB_TIMING] = {.name = "Timing", .draw = draw_timing},
                               [TAB_SETUP] = {.name = "Wiring", .draw = draw_setup},
                               [TAB_COMMANDS] = {.name = "Commands", .draw = draw_commands},
                               [TAB_REGISTERS] = {.name = "Registers", .draw = draw_registers}};

static void draw_tab(Viewer *viewer, Rect *bar, Tab tab, bool chosen) {
    Scene *scene = &viewer->scene;
    Rect rect = cut_left(bar, type_width(scene, FACE_PROSE, tabs[tab].name) + 2 * ui_gap(viewer));
    const bool bright = chosen || ui_hovered(viewer, rect);
    ui_offer(viewer, (Spot){.rect = rect, .click = act_choose_tab, .value = tab});
    type_line(scene, rect, centred(prose(bright ? PAINT_TEXT : PAINT_DIM)), "%s", tabs[tab].name);
    if (chosen) {
        scene_fill(scene, cut_bottom(&rect, scene_px(scene, 2)), PAINT_ACCENT);
    }
}

static void draw_side(Viewer *viewer, Rect pane, Tab first, Tab last, Tab chosen) {
    Scene *scene = &viewer->scene;
    scene_fill(scene, pane, PAINT_PANE);
    scene_fill(scene, cut_left(&pane, scene_px(scene, 1)), PAINT_RULE);
    Rect bar = cut_top(&pane, ui_row(viewer) + ui_gap(viewer));
    scene_across(scene, bar.x, rect_bottom(bar) - scene_px(scene, 1), bar.width, PAINT_RULE);
    cut_left(&bar, ui_gap(viewer) / 2);
    for (Tab tab = first; tab <= last; tab++) {
        draw_tab(viewer, &bar, tab, tab == chosen);
    }
    tabs[chosen].draw(viewer, pane);
}

static int32_t side_width(const Viewer *viewer, int32_t room) {
    const int32_t letter = viewer->scene.metrics.letter;
    return MIN(CLAMP(room * 2 / 5, NARROWEST_SIDE * letter, WIDEST_SIDE * letter), room * 3 / 5);
}

static void draw_sides(Viewer *viewer, Rect *rest) {
    const Side *side = &viewer->side;
    const int32_t width = side_width(viewer, rest->width);
    if (rest->width >= WIDTH_FOR_TWO_SIDES * viewer->scene.metrics.letter) {
        draw_side(viewer, cut_right(rest, width), TAB_COMMANDS, TAB_REGISTERS, side->right_tab);
        draw_side(viewer, cut_right(rest, width), TAB_FINDINGS, TAB_SETUP, side->left_tab);
    } else {
        draw_side(viewer, cut_right(rest, width), TAB_FINDINGS, TAB_REGISTERS, side->tab);
    }
}

static void drag_divider(Viewer *viewer, int64_t bottom) {
    viewer->waves.height = MAX((int32_t)bottom - viewer->pointer.y, 1);
}

static void offer_divider(Viewer *viewer, Rect waves) {
    Scene *scene = &viewer->scene;
    const int32_t reach = scene_px(scene, 3);
    const Rect grip = {waves.x, waves.y - reach, waves.width, 2 * reach};
    ui_offer(viewer, (Spot){.rect = grip, .drag = drag_divider, .value = rect_bottom(waves)});
    if (ui_hovered(viewer, grip) || viewer->pointer.held.drag == drag_divider) {
        scene_fill(scene, rect_inset(grip, 0, reach - scene_px(scene, 1)), PAINT_ACCENT);
    }
}

static int32_t waves_height(const Viewer *viewer, int32_t room) {
    const Metrics *metrics = &viewer->scene.metrics;
    const int32_t least = LEAST_PANE * metrics->line;
    if (metrics->height < HEIGHT_FOR_WAVES * metrics->line) {
        return 0;
    }
    if (viewer->waves.height) {
        return CLAMP(viewer->waves.height, least, room - least);
    }
    return MIN(waves_wanted_height(viewer), room * 3 / 5);
}

/* Returns the panel's pane. */
static Rect draw_capture(Viewer *viewer, Rect rest) {
    const int32_t bar_height = ui_row(viewer) + ui_gap(viewer);
    const Rect timeline = cut_bottom(&rest, bar_height);
    const Rect transport = cut_bottom(&rest, bar_height + ui_gap(viewer) / 2);
    const Rect waves = cut_bottom(&rest, waves_height(viewer, rest.height));
    draw_transport(viewer, transport);
    draw_timeline(viewer, timeline);
    draw_sides(viewer, &rest);
    draw_panel(viewer, rest);
    if (!rect_is_empty(waves)) {
        draw_waves(viewer, waves);
        offer_divider(viewer, waves);
    }
    return rest;
}

static void draw_loading(Viewer *viewer, Rect pane, const Document *document) {
    enum { BAR_LETTERS = 40 };
    Scene *scene = &viewer->scene;
    Rect box = rect_centred(pane, BAR_LETTERS * scene->metrics.letter, 2 * ui_row(viewer));
    Rect bar = cut_bottom(&box, scene_px(scene, 4));
    const bool must_identify = document->is_live && !viewer->options.module && !viewer->options.wiring;
    const Rect wide = rect_between(box, pane.x, rect_right(pane));
    type_line(scene, wide, centred(prose(PAINT_DIM)), "%s %s%s",
              document->is_live ? "Waiting for data from" : "Reading", document_name(document),
              must_identify ? ", enough to tell its module" : "");
    scene_fill(scene, bar, PAINT_RULE);
    scene_fill(scene, cut_left(&bar, (int32_t)(bar.width * document->progress)), PAINT_ACCENT);
}

static void draw_without_capture(Viewer *viewer, Rect rest) {
    const Files *files = &viewer->files;
    const Document *coming = files->arriving ? files->arriving : files->shown;
    if (files->failed && files->failed->channel_count && !viewer->choosing_file) {
        draw_side(viewer, cut_right(&rest, side_width(viewer, rest.width)), TAB_SETUP, TAB_SETUP, TAB_SETUP);
    }
    if (coming && coming->state != DOCUMENT_FAILED && !viewer->choosing_file) {
        draw_loading(viewer, rest, coming);
    } else {
        draw_start(viewer, rest);
    }
}

const Scene *viewer_draw(Viewer *viewer, const Metrics *metrics) {
    Scene *scene = &viewer->scene;
    scene_clear(scene, metrics);
    viewer->spot_count = 0;
    viewer->dirty = false;
    viewer->covered = viewer->help || viewer->menu.kind != MENU_NONE;
    *viewer->tip = '\0';
    viewer_enter(viewer);
    Rect rest = scene_bounds(scene);
    const bool shows_capture = viewer->machine && !viewer->choosing_file;
    if (!shows_capture || !viewer->panel_only) {
        draw_header(viewer, cut_top(&rest, ui_row(viewer) + 2 * ui_gap(viewer)));
    }
    draw_failure(viewer, &rest);
    if (!shows_capture) {
        draw_without_capture(viewer, rest);
    } else if (viewer->panel_only) {
        draw_panel(viewer, rest);
    } else {
        rest = draw_capture(viewer, rest);
    }
    viewer_leave(viewer);
    draw_notice(viewer, rest);
    draw_menu(viewer);
    draw_help(viewer);
    draw_tip(viewer);
    return scene;
}
