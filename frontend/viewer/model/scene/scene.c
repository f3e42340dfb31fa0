#include "frontend/viewer/model/scene/scene.h"

#include "frontend/viewer/model/scene/rect.h"

#include <math.h>

Paint paint_tint(Paint paint, uint32_t percent) {
    Paint mixed = UINT8_MAX;
    for (uint32_t shift = 8; shift < 32; shift += 8) {
        const uint32_t over = paint >> shift & UINT8_MAX;
        const uint32_t under = PAINT_PANE >> shift & UINT8_MAX;
        mixed |= (over * percent + under * (100 - percent)) / 100 << shift;
    }
    return mixed;
}

void scene_clear(Scene *scene, const Metrics *metrics) {
    scene->metrics = *metrics;
    scene->clip = scene_bounds(scene);
    scene->count = scene->text_used = 0;
}

Rect scene_bounds(const Scene *scene) {
    return (Rect){.width = scene->metrics.width, .height = scene->metrics.height};
}

int32_t scene_px(const Scene *scene, double length) {
    return MAX((int32_t)lround(length * scene->metrics.density), 1);
}

static void append(Scene *scene, Item item) {
    if (scene->count < MOST_ITEMS) {
        scene->items[scene->count++] = item;
    }
}

void scene_add(Scene *scene, Item item) {
    if (!rect_is_empty(rect_overlap(item.rect, scene->clip))) {
        append(scene, item);
    }
}

void scene_fill(Scene *scene, Rect rect, Paint paint) {
    scene_add(scene, (Item){.kind = ITEM_FILL, .rect = rect, .paint = paint});
}

void scene_across(Scene *scene, int32_t x, int32_t y, int32_t width, Paint paint) {
    scene_fill(scene, (Rect){x, y, width, scene_px(scene, 1)}, paint);
}

void scene_down(Scene *scene, int32_t x, int32_t y, int32_t height, Paint paint) {
    scene_fill(scene, (Rect){x, y, scene_px(scene, 1), height}, paint);
}

void scene_outline(Scene *scene, Rect rect, Paint paint) {
    const int32_t pen = scene_px(scene, 1);
    scene_across(scene, rect.x, rect.y, rect.width, paint);
    scene_across(scene, rect.x, rect_bottom(rect) - pen, rect.width, paint);
    scene_down(scene, rect.x, rect.y, rect.height, paint);
    scene_down(scene, rect_right(rect) - pen, rect.y, rect.height, paint);
}

void scene_clip(Scene *scene, Rect rect) {
    scene->clip = rect;
    append(scene, (Item){.kind = ITEM_CLIP, .rect = rect});
}

void scene_unclip(Scene *scene) {
    scene_clip(scene, scene_bounds(scene));
}

size_t scene_reserve(Scene *scene) {
    const size_t place = scene->count;
    append(scene, (Item){.kind = ITEM_FILL});
    return place;
}

void scene_fill_reserved(Scene *scene, size_t place, Rect rect, Paint paint) {
    if (place < scene->count) {
        scene->items[place] = (Item){.kind = ITEM_FILL, .rect = rect, .paint = paint};
    }
}
