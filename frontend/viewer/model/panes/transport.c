/* Play, the clock, and the buttons that step. */
#include "frontend/viewer/model/panes/panes.h"

enum { CLOCK_LETTERS = 15, PLAY_LETTERS = 7 };

typedef struct {
    const char *word, *marks[2], *tips[2];
    Act *act;
} Stepper;

/* Two buttons with a word between them, left out if they do not fit. */
static void draw_stepper(Viewer *viewer, Rect *row, const Stepper *stepper) {
    Scene *scene = &viewer->scene;
    const int32_t gap = ui_gap(viewer);
    const int32_t word = type_width(scene, FACE_PROSE, stepper->word) + gap / 2;
    const int32_t button = 5 * gap / 2;
    if (word + 2 * button > row->width) {
        return;
    }
    Rect group = cut_left(row, word + 2 * button);
    scene_fill(scene, group, PAINT_RAISED);
    ui_button_at(viewer, cut_left(&group, button),
                 (Button){.label = stepper->marks[0], .act = stepper->act, .value = -1, .tip = stepper->tips[0]});
    ui_button_at(viewer, cut_right(&group, button),
                 (Button){.label = stepper->marks[1], .act = stepper->act, .value = 1, .tip = stepper->tips[1]});
    type_line(scene, group, centred(prose(PAINT_DIM)), "%s", stepper->word);
    cut_left(row, gap * 3 / 4);
}

static Label speed_label(double speed) {
    Label label = {""};
    if (speed == 0) {
        APPEND(label.text, "max");
    } else if (speed < 1) {
        APPEND(label.text, "1/%s", count_label((uint64_t)llround(1 / speed)).text);
    } else {
        APPEND(label.text, "%.0f×", speed);
    }
    return label;
}

static void draw_clock(Viewer *viewer, Rect rect) {
    if (viewer->focus == FOCUS_TIME) {
        ui_field(viewer, rect, FOCUS_TIME, viewer->typed_time, "such as 3.5ms");
        return;
    }
    ui_button_at(
        viewer, rect,
        (Button){.label = "", .act = act_focus, .value = FOCUS_TIME, .tip = "Go to a time (g)", .quiet = true});
    type_line(&viewer->scene, rect, centred(fixed(PAINT_TEXT)), "%s", moment_label(viewer->playhead.time).text);
}

void draw_transport(Viewer *viewer, Rect pane) {
    Scene *scene = &viewer->scene;
    const Playhead *playhead = &viewer->playhead;
    const int32_t gap = ui_gap(viewer);
    const Label speed = speed_label(playhead_speed(playhead));
    const Stepper steppers[] = {
        {.word = speed.text, .marks = {"−", "+"}, .tips = {"Slower ( [ )", "Faster ( ] )"}, .act = act_change_speed},
        {.word = "fault", .marks = {"◂", "▸"}, .tips = {"Previous fault (N)", "Next fault (n)"}, .act = act_step_fault},
        {.word = *viewer->side.query ? "match" : "command",
         .marks = {"◂", "▸"},
         .tips = {"Previous (Up)", "Next (Down)"},
         .act = act_step_command},
        {.word = "access", .marks = {"◂", "▸"}, .tips = {"Previous (Left)", "Next (Right)"}, .act = act_step_access},
        {.word = "frame", .marks = {"◂", "▸"}, .tips = {"Previous ( , )", "Next ( . )"}, .act = act_step_frame},
        {.word = "jump", .marks = {"◂", "▸"}, .tips = {"Back (Backspace)", "Forward ( > )"}, .act = act_history}};
    Rect row = rect_centred(pane, pane.width - 2 * gap, ui_row(viewer));
    scene_fill(scene, pane, PAINT_PANE);
    scene_across(scene, pane.x, pane.y, pane.width, PAINT_RULE);
    ui_button_at(
        viewer, cut_left(&row, PLAY_LETTERS * gap),
        (Button){.label = playhead->playing || playhead->following ? "Pause" : "Play", .act = act_play, .lit = true});
    draw_clock(viewer, rect_inset(cut_left(&row, (CLOCK_LETTERS + 1) * gap), gap / 2, 0));
    for (size_t i = 0; i < COUNT_OF(steppers); i++) {
        draw_stepper(viewer, &row, &steppers[i]);
    }
}
