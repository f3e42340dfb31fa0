/* Scrolling, by the wheel and by a bar. */
#include "frontend/viewer/model/panes/widgets.h"

enum { BAR_PIXELS = 12, THUMB_PIXELS = 6, LINES_A_CLICK = 3 };

static int64_t furthest(const Scroll *scroll) {
    return MAX(scroll->content - scroll->window.height, 0);
}

static int32_t thumb_height(const Viewer *viewer, const Scroll *scroll) {
    const int64_t height = scroll->window.height;
    return (int32_t)MIN(MAX(height * height / MAX(scroll->content, 1), ui_row(viewer)), height);
}

static Rect thumb_of(const Viewer *viewer, const Scroll *scroll, Rect track) {
    const int32_t height = thumb_height(viewer, scroll);
    const int64_t way = furthest(scroll);
    const int64_t travelled = way > 0 ? (track.height - height) * scroll->offset / way : 0;
    return (Rect){track.x, track.y + (int32_t)travelled, track.width, height};
}

static void turn_wheel(Viewer *viewer, int64_t name) {
    Scroll *scroll = &viewer->scrolls[name];
    const int64_t distance = (int64_t)viewer->pointer.wheel * LINES_A_CLICK * type_pitch(&viewer->scene);
    if (!viewer->pointer.sideways) {
        scroll->offset = CLAMP(scroll->offset - distance, 0, furthest(scroll));
    }
}

/* Puts the middle of the thumb under the pointer. */
static void move_thumb(Viewer *viewer, int64_t name) {
    Scroll *scroll = &viewer->scrolls[name];
    const int32_t height = thumb_height(viewer, scroll);
    const int32_t travel = MAX(scroll->window.height - height, 1);
    scroll->offset = furthest(scroll) * CLAMP(viewer->pointer.y - scroll->window.y - height / 2, 0, travel) / travel;
}

static Rect open_window(Viewer *viewer, ScrollName name, Rect window) {
    Scroll *scroll = &viewer->scrolls[name];
    scroll->window = window;
    scroll->offset = CLAMP(scroll->offset, 0, furthest(scroll));
    scene_clip(&viewer->scene, window);
    ui_offer(viewer, (Spot){.rect = window, .wheel = turn_wheel, .value = name});
    cut_right(&window, scene_px(&viewer->scene, BAR_PIXELS));
    return window;
}

static void close_window(Viewer *viewer, ScrollName name) {
    Scene *scene = &viewer->scene;
    const Scroll *scroll = &viewer->scrolls[name];
    Rect window = scroll->window;
    if (furthest(scroll) > 0) {
        const Rect track = cut_right(&window, scene_px(scene, BAR_PIXELS));
        const Rect thumb = thumb_of(viewer, scroll, track);
        const bool held = viewer->pointer.held.drag == move_thumb && viewer->pointer.held.value == name;
        scene_fill(scene, rect_centred(thumb, scene_px(scene, THUMB_PIXELS), thumb.height),
                   held || ui_hovered(viewer, track) ? PAINT_DIM : paint_tint(PAINT_DIM, 45));
        ui_offer(viewer, (Spot){.rect = track, .press = move_thumb, .drag = move_thumb, .value = name});
    }
    scene_unclip(scene);
}

Rect scroll_begin(Viewer *viewer, ScrollName name, Rect window) {
    Rect content = open_window(viewer, name, window);
    content.y -= (int32_t)viewer->scrolls[name].offset;
    return content;
}

void scroll_end(Viewer *viewer, ScrollName name, Rect rest) {
    Scroll *scroll = &viewer->scrolls[name];
    scroll->content = rest.y - scroll->window.y + scroll->offset;
    viewer->dirty |= scroll->offset > furthest(scroll);
    close_window(viewer, name);
}

ListView list_begin(Viewer *viewer, ScrollName name, Rect window, size_t count, int32_t pitch) {
    Scroll *scroll = &viewer->scrolls[name];
    scroll->content = (int64_t)count * pitch;
    const Rect content = open_window(viewer, name, window);
    return (ListView){.first = (size_t)(scroll->offset / pitch),
                      .end = MIN((size_t)((scroll->offset + window.height) / pitch) + 1, count),
                      .row = {content.x, content.y - (int32_t)(scroll->offset % pitch), content.width, pitch}};
}

void list_end(Viewer *viewer, ScrollName name) {
    close_window(viewer, name);
}
