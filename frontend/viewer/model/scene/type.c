#include "frontend/viewer/model/scene/type.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_LINE = 1024 };

static const char ellipsis[] = "…";

/* The later bytes of a character take no room of their own. */
static int32_t advance_of(const Scene *scene, Face face, char byte) {
    const bool continues = (byte & 0xC0) == 0x80;
    return continues ? 0 : metrics_advance(&scene->metrics, face, (uint8_t)byte);
}

int32_t type_width(const Scene *scene, Face face, const char *text) {
    int32_t width = 0;
    for (; *text; text++) {
        width += advance_of(scene, face, *text);
    }
    return width;
}

int32_t type_pitch(const Scene *scene) {
    return scene->metrics.line + scene_px(scene, 2);
}

/* How many bytes of the first line fit. They end with a whole character. */
static size_t fitting(const Scene *scene, Face face, const char *text, int32_t width) {
    size_t length = 0;
    while (text[length] && text[length] != '\n' && advance_of(scene, face, text[length]) <= width) {
        width -= advance_of(scene, face, text[length++]);
    }
    return length;
}

static int32_t set_line(Scene *scene, Rect box, Pen pen, const char *format, va_list arguments) PRINTF_LIKE(4, 0);

static int32_t set_line(Scene *scene, Rect box, Pen pen, const char *format, va_list arguments) {
    if (box.width < scene->metrics.letter || scene->text_used + LONGEST_LINE + sizeof ellipsis > TEXT_ROOM) {
        return 0;
    }
    char raw[LONGEST_LINE];
    char *text = scene->texts + scene->text_used;
    vsnprintf(raw, sizeof raw, format, arguments);
    text_copy(text, LONGEST_LINE, raw);
    if (type_width(scene, pen.face, text) > box.width) {
        memcpy(text + fitting(scene, pen.face, text, box.width - scene->metrics.letter), ellipsis, sizeof ellipsis);
    }
    scene->text_used += strlen(text) + 1;
    const int32_t width = type_width(scene, pen.face, text);
    const int32_t indents[] = {[ALIGN_CENTRE] = (box.width - width) / 2, [ALIGN_RIGHT] = box.width - width};
    const Rect rect = {box.x + indents[pen.align], box.y + (box.height - scene->metrics.line) / 2, width,
                       scene->metrics.line};
    scene_add(scene, (Item){.kind = ITEM_TEXT, .rect = rect, .paint = pen.paint, .face = pen.face, .text = text});
    return width;
}

int32_t type_line(Scene *scene, Rect box, Pen pen, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int32_t width = set_line(scene, box, pen, format, arguments);
    va_end(arguments);
    return width;
}

void type_next(Scene *scene, Rect *row, Pen pen, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int32_t width = set_line(scene, *row, pen, format, arguments) + scene->metrics.letter;
    va_end(arguments);
    if (pen.align == ALIGN_RIGHT) {
        cut_right(row, width);
    } else {
        cut_left(row, width);
    }
}

/* Returns the length of the first line, and moves `*text` to the next. A word longer than a line is split. */
static size_t break_line(const Scene *scene, Face face, const char **text, int32_t width) {
    const char *line = *text;
    size_t length = fitting(scene, face, line, MAX(width, 2 * scene->metrics.letter));
    if (line[length] && line[length] != '\n') {
        const char *blank = memrchr(line, ' ', length + 1);
        length = blank && blank > line ? (size_t)(blank - line) : MAX(length, 1);
    }
    *text += length + strspn(line + length, " ");
    *text += **text == '\n';
    return length;
}

void type_paragraph(Scene *scene, Rect *box, Pen pen, const char *text) {
    while (*text) {
        const char *line = text;
        const size_t length = break_line(scene, pen.face, &text, box->width);
        type_line(scene, (Rect){box->x, box->y, box->width, type_pitch(scene)}, pen, "%.*s", (int)length, line);
        box->y += type_pitch(scene);
    }
}

int32_t type_paragraph_height(const Scene *scene, int32_t width, Face face, const char *text) {
    int32_t height = 0;
    for (; *text; height += type_pitch(scene)) {
        break_line(scene, face, &text, width);
    }
    return height;
}
