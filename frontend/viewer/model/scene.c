#include "frontend/viewer/model/scene.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_LINE = 1024 };

void scene_clear(Scene *scene, Metrics metrics) {
    scene->metrics = metrics;
    scene->count = scene->text_used = 0;
}

int32_t scene_px(const Scene *scene, double length) {
    return (int32_t)lround(length * scene->metrics.density);
}

static void add(Scene *scene, Item item) {
    if (scene->count < MOST_ITEMS && ((item.rect.width > 0 && item.rect.height > 0) || item.kind == ITEM_CLIP)) {
        scene->items[scene->count++] = item;
    }
}

void scene_fill(Scene *scene, Rect rect, Paint paint) {
    add(scene, (Item){.kind = ITEM_FILL, .rect = rect, .paint = paint});
}

void scene_outline(Scene *scene, Rect rect, Paint paint) {
    const int32_t pen = scene_px(scene, 1);
    scene_fill(scene, (Rect){rect.x, rect.y, rect.width, pen}, paint);
    scene_fill(scene, (Rect){rect.x, rect.y + rect.height - pen, rect.width, pen}, paint);
    scene_fill(scene, (Rect){rect.x, rect.y, pen, rect.height}, paint);
    scene_fill(scene, (Rect){rect.x + rect.width - pen, rect.y, pen, rect.height}, paint);
}

void scene_clip(Scene *scene, Rect rect) {
    add(scene, (Item){.kind = ITEM_CLIP, .rect = rect});
}

void scene_picture(Scene *scene, Rect rect, const Image *picture) {
    add(scene, (Item){.kind = ITEM_PICTURE, .rect = rect, .picture = picture});
}

int32_t scene_text_width(const Scene *scene, const char *text) {
    int32_t letters = 0;
    for (; *text; text++) {
        letters += (*text & 0xC0) != 0x80;
    }
    return letters * scene->metrics.letter;
}

int32_t scene_text(Scene *scene, Rect box, Paint paint, const char *format, ...) {
    static const char ellipsis[] = "…";
    if (box.width < 2 * scene->metrics.letter || scene->text_used + LONGEST_LINE + sizeof ellipsis > TEXT_ROOM) {
        return box.x;
    }
    char raw[LONGEST_LINE];
    char *text = scene->texts + scene->text_used;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    text_copy(text, LONGEST_LINE, raw);
    if (scene_text_width(scene, text) > box.width) {
        char *end = text;
        for (int32_t left = box.width / scene->metrics.letter - 1; left > 0 || (*end & 0xC0) == 0x80; end++) {
            left -= (*end & 0xC0) != 0x80;
        }
        memcpy(end, ellipsis, sizeof ellipsis);
    }
    scene->text_used += strlen(text) + 1;
    const Rect rect = {box.x, box.y + (box.height - scene->metrics.line) / 2, scene_text_width(scene, text),
                       scene->metrics.line};
    add(scene, (Item){.kind = ITEM_TEXT, .rect = rect, .paint = paint, .text = text});
    return rect.x + rect.width;
}

int32_t scene_paragraph(Scene *scene, Rect box, Paint paint, const char *text, int32_t most_lines) {
    const size_t fitting = (size_t)MAX(box.width / scene->metrics.letter, 1);
    for (; *text && most_lines > 0; most_lines--, box.y += box.height) {
        size_t length = strcspn(text, "\n");
        if (length > fitting && most_lines > 1) {
            const char *blank = memrchr(text, ' ', fitting + 1);
            length = blank && blank > text ? (size_t)(blank - text) : fitting;
        }
        scene_text(scene, box, paint, "%.*s", (int)length, text);
        text += length + strspn(text + length, " \n");
    }
    return box.y;
}
