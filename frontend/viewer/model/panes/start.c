/* The page for choosing a capture: the samples, and the files of a folder. */
#include "frontend/viewer/model/panes/panes.h"

#include <string.h>

enum { PAGE_LETTERS = 116, WIDTH_FOR_TWO_LISTS = 70 };

static void open_sample(Viewer *viewer, int64_t index) {
    const ShelfItem *item = &viewer->samples.items[index];
    char path[PATH_MAX];
    shelf_path(&viewer->samples, item->name, path);
    files_open_plain(viewer, path, item->module);
}

static void open_file(Viewer *viewer, int64_t index) {
    if ((size_t)index >= viewer->folder.count) {
        return;
    }
    const ShelfItem *item = &viewer->folder.items[index];
    char path[PATH_MAX];
    shelf_path(&viewer->folder, item->name, path);
    if (item->is_folder) {
        shelf_read_folder(&viewer->folder, path);
        viewer->scrolls[SCROLL_FOLDER].offset = 0;
    } else {
        viewer_drop(viewer, path);
    }
}

static void draw_item(Viewer *viewer, Rect row, const ShelfItem *item) {
    const char *slash = strchr(item->name, '/');
    if (slash) {
        type_next(&viewer->scene, &row, flush_right(prose(PAINT_BAD)), "faulty");
    }
    type_line(&viewer->scene, row, prose(item->is_folder ? PAINT_ACCENT : PAINT_TEXT), "%s%s",
              slash ? slash + 1 : item->name, item->is_folder ? "/" : "");
}

static void draw_shelf(Viewer *viewer, Rect pane, const Shelf *shelf, ScrollName name, Act *open) {
    Scene *scene = &viewer->scene;
    const int32_t gap = ui_gap(viewer);
    const int32_t pitch = ui_row(viewer);
    scene_fill(scene, pane, PAINT_PANE);
    scene_outline(scene, pane, PAINT_RULE);
    Rect title = rect_inset(cut_top(&pane, pitch + gap), 3 * gap / 2, 0);
    scene_across(scene, pane.x, pane.y, pane.width, PAINT_RULE);
    type_next(scene, &title, bold(PAINT_TEXT), name == SCROLL_SAMPLES ? "Samples" : "Files");
    if (name == SCROLL_FOLDER) {
        type_line(scene, title, prose(PAINT_DIM), "%s", shelf->path);
    } else if (shelf->count == 0) {
        type_line(scene, pane, centred(prose(PAINT_DIM)), "None are installed beside the program");
    }
    ListView list = list_begin(viewer, name, rect_inset(pane, gap / 2, gap / 2), shelf->count, pitch);
    for (size_t i = list.first; i < list.end; i++) {
        const Rect row = next_line(&list.row, pitch);
        ui_list_row(viewer, row, open, (int64_t)i);
        draw_item(viewer, rect_inset(row, gap, 0), &shelf->items[i]);
    }
    list_end(viewer, name);
}

void draw_start(Viewer *viewer, Rect pane) {
    Scene *scene = &viewer->scene;
    const int32_t gap = ui_gap(viewer);
    Rect page = rect_inset(rect_centred(pane, PAGE_LETTERS * gap, pane.height), 2 * gap, 2 * gap);
    Rect target = cut_top(&page, MAX(page.height / 6, 2 * ui_row(viewer)));
    scene_outline(scene, target, paint_tint(PAINT_ACCENT, 50));
    target = rect_centred(target, target.width, 2 * type_pitch(scene) + gap / 2);
    type_line(scene, cut_top(&target, type_pitch(scene)), centred(bold(PAINT_TEXT)), "Drop a capture here");
    type_line(scene, target, centred(prose(PAINT_DIM)), "Its module and wiring are worked out");
    cut_top(&page, 2 * gap);
    const bool side_by_side = page.width >= WIDTH_FOR_TWO_LISTS * gap;
    const Rect samples = side_by_side ? cut_left(&page, page.width * 11 / 20) : cut_top(&page, page.height / 2);
    (side_by_side ? cut_left : cut_top)(&page, 2 * gap);
    draw_shelf(viewer, samples, &viewer->samples, SCROLL_SAMPLES, open_sample);
    draw_shelf(viewer, page, &viewer->folder, SCROLL_FOLDER, open_file);
}
