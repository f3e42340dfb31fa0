/* The transport buttons, and the whole capture with its traffic and faults. */
#include "frontend/viewer/model/viewer.h"

#include <math.h>

#define LEAST_CAPTURE_SHARE 0.9
enum { MOST_COLUMNS = 2048 };

static int32_t draw_button(Viewer *viewer, Rect row, Action action, const char *label, bool lit) {
    Scene *scene = &viewer->scene;
    const int32_t letter = scene->metrics.letter;
    const Rect button = {row.x, row.y, scene_text_width(scene, label) + 2 * letter, row.height};
    if (button.width > row.width) {
        return row.x + row.width;
    }
    const bool hovered = rect_holds(button, viewer->pointer_x, viewer->pointer_y);
    scene_fill(scene, button, lit ? PAINT_ACCENT : (hovered ? 0x364050FFU : PAINT_RAISED));
    scene_text(scene, rect_from(button, button.x + letter), lit ? PAINT_BACKDROP : PAINT_TEXT, "%s", label);
    viewer_add_hot_spot(viewer, button, action, 0);
    return button.x + button.width + scene_px(scene, 2);
}

/* Two buttons with a word between them. Returns the rest of the row. */
static Rect draw_pair(Viewer *viewer, Rect row, const Action actions[2], const char *const marks[2], const char *word) {
    const int32_t letter = viewer->scene.metrics.letter;
    if (scene_text_width(&viewer->scene, word) + 8 * letter > row.width) {
        return rect_from(row, row.x + row.width);
    }
    row = rect_from(row, draw_button(viewer, row, actions[0], marks[0], false) + letter / 2);
    row = rect_from(row, scene_text(&viewer->scene, row, PAINT_DIM, "%s", word) + letter * 3 / 4);
    return rect_from(row, draw_button(viewer, row, actions[1], marks[1], false) + 3 * letter / 2);
}

void draw_transport(Viewer *viewer) {
    static const char *const arrows[] = {"‹", "›"};
    static const char *const signs[] = {"−", "+"};
    Scene *scene = &viewer->scene;
    const Rect pane = viewer->panes.transport;
    const Machine *machine = viewer->cursor.machine;
    const int32_t letter = scene->metrics.letter;
    const double speed = viewer_speed(viewer);
    const bool moving = viewer->playing || viewer->following;
    Rect row = {viewer->panes.timeline.x, pane.y + scene->metrics.line / 2, viewer->panes.timeline.width,
                scene->metrics.line * 3 / 2};
    Label word = {""};
    scene_fill(scene, pane, PAINT_PANE);
    scene_fill(scene, (Rect){pane.x, pane.y, pane.width, 1}, PAINT_RULE);
    row = rect_from(row, draw_button(viewer, row, ACTION_PLAY, moving ? "Pause" : "Play ", true) + letter);
    row = rect_from(row, scene_text(scene, row, PAINT_TEXT, "%-13s", moment_label(viewer->time).text) + letter);
    APPEND(word.text, speed == 0 ? "max" : (speed < 1 ? "1/%.0f" : "%.0f×"),
           speed > 0 && speed < 1 ? 1 / speed : speed);
    row = draw_pair(viewer, row, (Action[]){ACTION_SLOWER, ACTION_FASTER}, signs, word.text);
    row = draw_pair(viewer, row, (Action[]){ACTION_PREVIOUS_FAULT, ACTION_NEXT_FAULT}, arrows, "fault");
    row = draw_pair(viewer, row, (Action[]){ACTION_PREVIOUS_ACCESS, ACTION_NEXT_ACCESS}, arrows, "access");
    row = draw_pair(viewer, row, (Action[]){ACTION_PREVIOUS_COMMAND, ACTION_NEXT_COMMAND}, arrows, "command");
    row = draw_pair(viewer, row, (Action[]){ACTION_PREVIOUS_FRAME, ACTION_NEXT_FRAME}, arrows, "frame");
    word = (Label){""};
    APPEND(word.text, "View: %-4s", viewer_view_name(viewer->view));
    row = rect_from(row, draw_button(viewer, row, ACTION_NEXT_VIEW, word.text, false) + 3 * letter / 2);
    if (machine_view(machine).module->glass.optics.contrast_pot) {
        word = (Label){""};
        APPEND(word.text, "contrast %.0f", 100 * viewer->contrast);
        row = draw_pair(viewer, row, (Action[]){ACTION_LESS_CONTRAST, ACTION_MORE_CONTRAST}, signs, word.text);
    }
    if (machine_view(machine).module->glass.look.has_backlight) {
        draw_button(viewer, row, ACTION_BACKLIGHT, viewer_backlight(viewer) ? "Light: on" : "Light: off", false);
    }
}

/* The time after the capture, in which the glass settles, gets no more than the end of the bar. */
static double capture_share(const Viewer *viewer) {
    return fmax((double)(viewer->capture_end - viewer->start) / (double)(viewer->end - viewer->start),
                LEAST_CAPTURE_SHARE);
}

Time timeline_time(const Viewer *viewer, double share) {
    const double split = capture_share(viewer);
    if (share <= split) {
        return viewer->start + llround(fmax(share, 0) / split * (double)(viewer->capture_end - viewer->start));
    }
    return viewer->capture_end +
           llround(fmin((share - split) / (1 - split), 1) * (double)(viewer->end - viewer->capture_end));
}

static double share_of(const Viewer *viewer, Time time) {
    const double split = capture_share(viewer);
    const double within =
        (double)(MIN(time, viewer->capture_end) - viewer->start) / (double)MAX(viewer->capture_end - viewer->start, 1);
    const double after = (double)MAX(time - viewer->capture_end, 0) / (double)MAX(viewer->end - viewer->capture_end, 1);
    return within * split + after * (1 - split);
}

static int32_t column_of(const Viewer *viewer, Time time, int32_t columns) {
    return (int32_t)CLAMP(share_of(viewer, time) * columns, 0, columns - 1);
}

/* Shares `amount` out among the columns that a span covers, by how much of it each holds. */
static void spread(const Viewer *viewer, Time from, Time to, double amount, int32_t columns, double *sums) {
    const double left = CLAMP(share_of(viewer, from) * columns, 0, columns - 0.01);
    const double right = CLAMP(share_of(viewer, to) * columns, left + 0.001, columns);
    for (int32_t column = (int32_t)left; column < right; column++) {
        sums[column] += amount * (fmin(right, column + 1) - fmax(left, column)) / (right - left);
    }
}

/* Adds up the marks of one kind in each column. */
static void gather(const Viewer *viewer, Mark mark, int32_t columns, double *sums) {
    const Recording *recording = &viewer->document->recording;
    const Time column_length = (viewer->capture_end - viewer->start) / columns;
    for (const Chunk *chunk = recording->chunks; chunk < recording->chunks + recording->count; chunk++) {
        const Time first = chunk->first_mark[mark];
        const Time last = chunk->last_mark[mark];
        const Time length = chunk_slice_length(chunk);
        uint64_t slices = chunk->slices[mark];
        if (slices && last - first <= column_length) {
            spread(viewer, first, last, chunk->marks[mark], columns, sums);
            continue;
        }
        for (const int32_t count = __builtin_popcountll(slices); slices; slices &= slices - 1) {
            const Time start = chunk->first + length * __builtin_ctzll(slices);
            spread(viewer, MAX(start, first), MIN(start + length, last), (double)chunk->marks[mark] / count, columns,
                   sums);
        }
    }
}

static void gather_faults(const Viewer *viewer, int32_t columns, Paint *faults) {
    double violations[MOST_COLUMNS] = {0};
    double findings[MOST_COLUMNS] = {0};
    gather(viewer, MARK_VIOLATION, columns, violations);
    gather(viewer, MARK_FINDING, columns, findings);
    for (int32_t column = 0; column < columns; column++) {
        faults[column] = findings[column] > 0 ? PAINT_DOUBT : 0;
        faults[column] = violations[column] > 0 ? PAINT_BAD : faults[column];
    }
    const Report *report = viewer->state_seen == DOCUMENT_READY ? viewer->document->report : NULL;
    for (uint32_t i = 0; report && i < report->finding_count; i++) {
        const Finding *finding = &report->findings.of[report->order[i]];
        Paint *fault = &faults[column_of(viewer, finding->first, columns)];
        *fault = *fault ? *fault : (finding->severity == SEVERITY_NOTE ? PAINT_DIM : PAINT_DOUBT);
    }
}

void draw_timeline(Viewer *viewer) {
    Scene *scene = &viewer->scene;
    const Rect bar = viewer->panes.timeline;
    const int32_t columns = CLAMP(bar.width / scene_px(scene, 2), 1, MOST_COLUMNS);
    const int32_t tick = bar.height / 4;
    double traffic[MOST_COLUMNS] = {0};
    Paint faults[MOST_COLUMNS] = {0};
    double busiest = 1;
    gather(viewer, MARK_ACCESS, columns, traffic);
    gather_faults(viewer, columns, faults);
    for (int32_t column = 0; column < columns; column++) {
        busiest = fmax(busiest, traffic[column]);
    }
    scene_fill(scene, bar, PAINT_BACKDROP);
    const int32_t tail = bar.x + column_of(viewer, viewer->capture_end, bar.width);
    scene_fill(scene, rect_from(bar, tail), paint_faded(PAINT_RAISED, 0x90));
    if (bar.x + bar.width - tail > 10 * scene->metrics.letter) {
        scene_text(scene, rect_from(bar, tail + scene->metrics.letter), PAINT_DIM, "settling");
    }
    for (int32_t column = 0; column < columns; column++) {
        const int32_t left = bar.x + column * bar.width / columns;
        const int32_t width = bar.x + (column + 1) * bar.width / columns - left;
        const int32_t height =
            traffic[column] > 0 ? MAX((int32_t)(sqrt(traffic[column] / busiest) * (bar.height - tick - 2)), 2) : 0;
        scene_fill(scene, (Rect){left, bar.y + bar.height - height, width, height}, 0x35679FFFU);
        scene_fill(scene, (Rect){left, bar.y, faults[column] ? width + 1 : 0, tick}, faults[column]);
    }
    const int32_t pen = scene_px(scene, 2);
    scene_fill(
        scene,
        (Rect){bar.x + column_of(viewer, viewer->time, bar.width) - pen / 2, bar.y - pen, pen, bar.height + 2 * pen},
        PAINT_TEXT);
}
