/* Setting text in a scene. */
#ifndef FRONTEND_VIEWER_MODEL_SCENE_TYPE_H
#define FRONTEND_VIEWER_MODEL_SCENE_TYPE_H

#include "frontend/viewer/model/scene/rect.h"
#include "frontend/viewer/model/scene/scene.h"

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

typedef struct {
    Paint paint;
    Face face;
    Align align;
} Pen;

static inline Pen fixed(Paint paint) {
    return (Pen){.paint = paint, .face = FACE_FIXED};
}

static inline Pen prose(Paint paint) {
    return (Pen){.paint = paint, .face = FACE_PROSE};
}

static inline Pen bold(Paint paint) {
    return (Pen){.paint = paint, .face = FACE_BOLD};
}

static inline Pen centred(Pen pen) {
    pen.align = ALIGN_CENTRE;
    return pen;
}

static inline Pen flush_right(Pen pen) {
    pen.align = ALIGN_RIGHT;
    return pen;
}

int32_t type_width(const Scene *scene, Face face, const char *text);
/* From one line of a paragraph to the next. */
int32_t type_pitch(const Scene *scene);
/* One line, centred in the box's height and cut with an ellipsis to its width. Returns its width. */
int32_t type_line(Scene *scene, Rect box, Pen pen, const char *format, ...) PRINTF_LIKE(4, 5);
/* The same, cut off the row with a blank beside it: off the right end if the pen is flush right. */
void type_next(Scene *scene, Rect *row, Pen pen, const char *format, ...) PRINTF_LIKE(4, 5);
/* Breaks the whole text into lines from the top of the box, whatever its height, and moves the box below them. */
void type_paragraph(Scene *scene, Rect *box, Pen pen, const char *text);
int32_t type_paragraph_height(const Scene *scene, int32_t width, Face face, const char *text);

#endif
