/* What the pins said: the bytes, their meaning, and the limits that they broke. */
#include "frontend/export/listing.h"
#include "frontend/viewer/model/panes/waves.h"

enum { BOX_PERCENT = 30, SLIVER_PERCENT = 60, SLIVER_PIXELS = 3, MOST_SHADED = 60 };

/* From afar: a bar wherever there is one of these marks. */
static void draw_marks(Viewer *viewer, Rect row, Mark mark, Paint paint) {
    const Overview *overview = &viewer->waves.overview;
    for (int32_t from = 0, to = 0; from < overview->axis.width; from = to + 1) {
        for (to = from; to < overview->axis.width && overview->marks[mark][to] > 0;) {
            to++;
        }
        scene_fill(&viewer->scene, rect_between(row, row.x + from, row.x + to), paint);
    }
}

/* A box covers its time, and grows to the right as far as its label wants and `limit` lets it. */
static Rect draw_box(Viewer *viewer, Rect span, int32_t limit, Paint paint, Pen pen, const char *label) {
    Scene *scene = &viewer->scene;
    const int32_t pad = ui_gap(viewer) / 2;
    const int32_t wanted = type_width(scene, pen.face, label) + 2 * pad;
    const int32_t least = MIN(wanted, 5 * ui_gap(viewer));
    const int32_t room = limit - span.x - scene_px(scene, 2);
    Rect box = span;
    if (room >= least && rect_right(span) > scene->clip.x) {
        box.width = MAX(span.width, MIN(wanted, room));
    }
    scene_fill(scene, box, paint_tint(paint, BOX_PERCENT / 2));
    scene_fill(scene, span, paint_tint(paint, span.width < SLIVER_PIXELS ? SLIVER_PERCENT : BOX_PERCENT));
    if (box.width >= least) {
        type_line(scene, rect_inset(box, pad, 0), pen, "%s", label);
    }
    return box;
}

static Rect span_of(const Axis *axis, Rect row, Time from, Time to) {
    const int32_t left = MAX(axis_x(axis, from), axis->x - 1);
    return rect_between(row, left, MAX(axis_x(axis, to), left) + 1);
}

static Paint access_paint(const NearAccess *access) {
    if (!access->taken || access->use == USE_IGNORED) {
        return row_paint(ROW_IGNORED);
    }
    static const RowKind kinds[] = {[ACCESS_COMMAND] = ROW_COMMAND,
                                    [ACCESS_WRITE] = ROW_DATA,
                                    [ACCESS_STATUS] = ROW_STATUS,
                                    [ACCESS_READ] = ROW_READ};
    return row_paint(kinds[access->kind]);
}

void draw_bytes(Viewer *viewer, const Axis *axis, const Nearby *nearby, Rect row) {
    if (!nearby) {
        draw_marks(viewer, row, MARK_ACCESS, paint_tint(PAINT_DIM, BOX_PERCENT));
        return;
    }
    int32_t drawn_to = axis->x;
    for (size_t i = 0; i < nearby->access_count; i++) {
        const NearAccess *access = &nearby->accesses[i];
        const Rect span = span_of(axis, row, access->start, access->time);
        if (rect_right(span) > drawn_to && span.x < rect_right(row)) {
            const int32_t next = axis_x(axis, i + 1 < nearby->access_count ? access[1].start : TIME_LIMIT);
            Label label = {""};
            APPEND(label.text, "%02X", access->value);
            draw_box(viewer, span, next, access_paint(access), fixed(PAINT_TEXT), label.text);
            drawn_to = rect_right(span);
        }
    }
}

void draw_meanings(Viewer *viewer, const Axis *axis, Rect row) {
    const Rows *rows = &viewer_recording(viewer)->rows;
    size_t index = MAX(rows_begun(rows, axis->from), 1) - 1;
    while (index < rows->count && rows->items[index].start <= axis->from + axis->span) {
        const Row *item = &rows->items[index];
        const Rect span = span_of(axis, row, item->start, item->end);
        const int32_t next = axis_x(axis, index + 1 < rows->count ? item[1].start : TIME_LIMIT);
        char text[400] = "";
        if (next - span.x > SLIVER_PIXELS) {
            row_describe(item, text, sizeof text);
        }
        const Rect box = draw_box(viewer, span, *text ? next : span.x, item->fault ? PAINT_BAD : row_paint(item->kind),
                                  prose(PAINT_TEXT), text);
        if (*text) {
            ui_tip(viewer, box, "%s\n%s%s%s", text, row_bytes(item).text, item->fault ? "\n" : "",
                   item->fault ? item->fault : "");
        }
        /* Of the rows that begin in one pixel, only the last can reach beyond it. */
        index = MAX(index + 1, MAX(rows_begun(rows, axis_time(axis, rect_right(span))), 1) - 1);
    }
}

static Rect draw_interval(Viewer *viewer, Rect span, Rect plot, Paint paint, bool shaded) {
    Scene *scene = &viewer->scene;
    span.width = MAX(span.width, scene_px(scene, 2));
    if (shaded) {
        scene_fill(scene, rect_between(plot, span.x, rect_right(span)), paint_tint(paint, 22));
    }
    scene_fill(scene, rect_centred(span, span.width, scene_px(scene, 3)), paint);
    return span;
}

/* Beside the interval, on the side that has room. */
static Rect label_place(const Viewer *viewer, Rect notes, Rect span, const char *text) {
    const int32_t width = type_width(&viewer->scene, FACE_PROSE, text) + ui_gap(viewer);
    const int32_t left = rect_right(span) + width <= rect_right(notes) ? rect_right(span) : span.x - width;
    return rect_between(notes, MAX(left, notes.x), MAX(left, notes.x) + width);
}

static void draw_label(Scene *scene, Rect place, Paint paint, const char *text) {
    scene_fill(scene, place, PAINT_PANE);
    type_line(scene, place, centred(prose(paint)), "%s", text);
}

static bool is_in_sight(const Evidence *evidence, const Axis *axis) {
    return *evidence->label && evidence->to >= axis->from && evidence->from <= axis->from + axis->span;
}

static Rect violation_span(const Axis *axis, Rect notes, const Measurement *broken) {
    const Time begin = broken->end - broken->value;
    return span_of(axis, notes, MIN(begin, broken->end), MAX(begin, broken->end));
}

static void draw_each_violation(Viewer *viewer, const Axis *axis, const Nearby *nearby, Rect notes, Rect plot) {
    const Measurement *first = nearby->violations;
    const Measurement *end = first + nearby->violation_count;
    while (first < end && first->end < axis->from) {
        first++;
    }
    while (end > first && end[-1].end - llabs(end[-1].value) > axis->from + axis->span) {
        end--;
    }
    int32_t drawn_to = INT32_MIN;
    for (const Measurement *broken = first; broken < end; broken++) {
        const Rect span = violation_span(axis, notes, broken);
        if (rect_right(span) != drawn_to) {
            draw_interval(viewer, span, plot, PAINT_BAD, end - first <= MOST_SHADED);
            drawn_to = rect_right(span);
        }
        if (ui_hovered(viewer, rect_inset(span, -ui_gap(viewer) / 2, 0))) {
            char text[120];
            violation_describe(machine_view(viewer->machine).bus, broken, text, sizeof text);
            ui_tip(viewer, notes, "%s", text);
        }
    }
    if (first < end && !is_in_sight(&viewer->waves.evidence, axis)) {
        char text[120];
        violation_describe(machine_view(viewer->machine).bus, first, text, sizeof text);
        draw_label(&viewer->scene, label_place(viewer, notes, violation_span(axis, notes, first), text), PAINT_BAD,
                   text);
    }
}

static void draw_evidence(Viewer *viewer, const Axis *axis, Rect notes, Rect plot) {
    const Evidence *evidence = &viewer->waves.evidence;
    if (is_in_sight(evidence, axis)) {
        const Rect span =
            draw_interval(viewer, span_of(axis, notes, evidence->from, evidence->to), plot, evidence->paint, true);
        draw_label(&viewer->scene, label_place(viewer, notes, span, evidence->label), evidence->paint, evidence->label);
    }
}

void draw_violations(Viewer *viewer, const Axis *axis, const Nearby *nearby, Rect notes, Rect plot) {
    const Rect bar = rect_centred(notes, notes.width, scene_px(&viewer->scene, 3));
    if (nearby) {
        draw_each_violation(viewer, axis, nearby, notes, plot);
    } else {
        draw_marks(viewer, bar, MARK_FINDING, PAINT_DOUBT);
        draw_marks(viewer, bar, MARK_VIOLATION, PAINT_BAD);
    }
    draw_evidence(viewer, axis, notes, plot);
}
