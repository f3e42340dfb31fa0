/* The time axis of the waveforms. */
#include "frontend/viewer/model/panes/waves.h"

#include <inttypes.h>

enum { MINOR_TICKS = 5 };

typedef struct {
    Time size;
    const char *name;
} Unit;

static Unit unit_for(const Axis *axis) {
    static const Unit units[] = {{SECOND, "s"}, {MILLISECOND, "ms"}, {MICROSECOND, "us"}, {NANOSECOND, "ns"}};
    const Time furthest = MAX(llabs(axis->from), llabs(axis->from + axis->span));
    size_t i = 0;
    while (i + 1 < COUNT_OF(units) && furthest < units[i].size) {
        i++;
    }
    return units[i];
}

/* With just the decimals that tell one tick from the next. */
static Label tick_label(Time time, Time step, Unit unit) {
    Label label = {""};
    Time last_place = unit.size;
    int decimals = 0;
    for (; step % last_place; last_place /= 10) {
        decimals++;
    }
    APPEND(label.text, "%s%" PRId64, time < 0 ? "-" : "", (Time)llabs(time) / unit.size);
    if (decimals) {
        APPEND(label.text, ".%0*" PRId64, decimals, (Time)llabs(time) % unit.size / last_place);
    }
    APPEND(label.text, " %s", unit.name);
    return label;
}

/* The smallest of 1, 2, 5, 10 and so on that leaves room for the labels. */
static Time choose_step(const Viewer *viewer, const Axis *axis, Unit unit) {
    static const Time multiples[] = {1, 2, 5};
    for (Time decade = 10; decade < TIME_LIMIT; decade *= 10) {
        for (size_t i = 0; i < COUNT_OF(multiples); i++) {
            const Time step = decade * multiples[i];
            const Label label = tick_label(axis->from + axis->span, step, unit);
            if (step >= axis_length(axis, type_width(&viewer->scene, FACE_PROSE, label.text) + 4 * ui_gap(viewer))) {
                return step;
            }
        }
    }
    return TIME_LIMIT;
}

/* Whole or not at all, since a part of a number reads as another number. */
static void draw_label(Viewer *viewer, Rect room, Label label) {
    const int32_t indent = ui_gap(viewer) / 2;
    room.x += indent;
    room.width -= indent;
    if (type_width(&viewer->scene, FACE_PROSE, label.text) <= room.width) {
        type_line(&viewer->scene, room, prose(PAINT_DIM), "%s", label.text);
    }
}

void draw_ruler(Viewer *viewer, const Axis *axis, Rect ruler, Rect plot) {
    Scene *scene = &viewer->scene;
    const Unit unit = unit_for(axis);
    const Time step = choose_step(viewer, axis, unit);
    const int32_t minor = ruler.height / 6;
    const int32_t bottom = rect_bottom(ruler);
    scene_across(scene, ruler.x, bottom - scene_px(scene, 1), ruler.width, PAINT_RULE);
    for (Time time = (axis->from / step - 1) * step; time <= axis->from + axis->span; time += step) {
        const int32_t x = axis_x(axis, time);
        for (Time i = 1; i < MINOR_TICKS; i++) {
            scene_down(scene, axis_x(axis, time + i * (step / MINOR_TICKS)), bottom - minor, minor, PAINT_HOVER);
        }
        if (x >= axis->x) {
            scene_down(scene, x, ruler.y + minor, ruler.height - minor, PAINT_HOVER);
            scene_down(scene, x, plot.y, plot.height, PAINT_RAISED);
            draw_label(viewer, (Rect){x, ruler.y, rect_right(ruler) - x, ruler.height - minor / 2},
                       tick_label(time, step, unit));
        }
    }
    ui_offer(
        viewer,
        (Spot){.rect = ruler, .press = act_begin_measuring, .drag = act_go_on_measuring, .takes_other_button = true});
    ui_tip(viewer, ruler, "Drag here to measure");
}
