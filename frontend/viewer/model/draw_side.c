/* The findings, the registers, and the commands near the cursor. */
#include "frontend/viewer/model/viewer.h"

#include <string.h>

enum { MOST_FAULT_ROWS = 4, LEAST_COMMAND_ROWS = 6 };

static void draw_heading(Scene *scene, Rect *row, const char *title, const char *detail) {
    row->y += row->height / 2;
    const int32_t x = scene_text(scene, *row, PAINT_ACCENT, "%s", title);
    scene_text(scene, rect_from(*row, x + 2 * scene->metrics.letter), PAINT_DIM, "%s", detail);
    row->y += row->height * 5 / 4;
}

static void draw_fault(Viewer *viewer, Rect *row, Paint paint, const char *name, const char *facts, Time time) {
    const int32_t x = scene_text(&viewer->scene, *row, paint, "%s", name);
    scene_text(&viewer->scene, rect_from(*row, x + viewer->scene.metrics.letter), PAINT_DIM, "%s", facts);
    viewer_add_hot_spot(viewer, *row, ACTION_GO_TO, time);
    row->y += row->height;
}

static void draw_faults(Viewer *viewer, Rect *row, const Report *report) {
    static const Paint paints[] = {PAINT_TEXT, PAINT_DOUBT, PAINT_BAD};
    const BusSpec *bus = report->view.bus;
    uint32_t shown = 0;
    if (report->failed + report->finding_count == 0) {
        return;
    }
    draw_heading(&viewer->scene, row, "FINDINGS",
                 report->failed + report->finding_count > MOST_FAULT_ROWS ? "the gravest; replay lists all"
                                                                          : "click to go there");
    for (uint32_t i = 0; i < bus->limit_count && shown < MOST_FAULT_ROWS; i++) {
        const TimingResult *result = &report->rows[i];
        char facts[160] = "";
        if (result->verdict == VERDICT_FAIL && !report->waived[i]) {
            APPEND(facts, "%s, needs %s; %s×", duration_label(result->worst).text,
                   duration_label(bus->limits[i].limit).text, count_label(result->failed).text);
            draw_fault(viewer, row, PAINT_BAD, bus->limits[i].symbol, facts, result->worst_end);
            shown++;
        }
    }
    for (uint32_t i = 0; i < report->finding_count && shown++ < MOST_FAULT_ROWS; i++) {
        const Finding *finding = &report->findings.of[report->order[i]];
        draw_fault(viewer, row, paints[finding->severity], finding_type(report->order[i])->code, finding->message,
                   finding->first);
    }
}

/* Two columns: the two chips of a pair, or else one chip's registers in turn. */
static void draw_registers(Viewer *viewer, Rect *row, int32_t bottom) {
    Scene *scene = &viewer->scene;
    const Machine *machine = viewer->cursor.machine;
    const ChipType *type = machine_view(machine).module->chip;
    const uint32_t chips = machine_view(machine).module->chip_count;
    const Drive drive = machine_drive(machine, 0);
    char detail[120] = "";
    APPEND(detail, chips > 1 ? "%s × %u" : "%s", type->name, chips);
    APPEND(detail, drive.frame_period ? ", %.1f Hz, 1/%u" : ", stopped",
           (double)SECOND / (double)MAX(drive.frame_period, 1), drive.lines);
    APPEND(detail, "%s", machine_view(machine).in_reset ? ", in reset" : "");
    draw_heading(scene, row, "REGISTERS", detail);
    const int32_t half = row->width / 2;
    const size_t count = type->register_count * chips;
    for (size_t i = 0; i < count && row->y + row->height <= bottom; i++) {
        const bool paired = chips > 1;
        const size_t chip = paired ? i / 2 / type->register_count * 2 + i % 2 : 0;
        const Register *entry = &type->registers[paired ? i / 2 % type->register_count : i];
        const Rect cell = {row->x + (int32_t)(i % 2) * (half + scene->metrics.letter), row->y,
                           half - scene->metrics.letter, row->height};
        char value[40] = "";
        if (chip < chips) {
            machine_describe_register(machine, (uint32_t)chip, entry, value, sizeof value);
            const int32_t width = scene_text_width(scene, value);
            scene_text(scene, (Rect){cell.x, cell.y, cell.width - width - scene->metrics.letter, cell.height},
                       PAINT_DIM, "%s", entry->name);
            scene_text(scene,
                       (Rect){cell.x + cell.width - width, cell.y, width + 2 * scene->metrics.letter, cell.height},
                       PAINT_TEXT, "%s", value);
        }
        row->y += i % 2 || i + 1 == count ? row->height : 0;
    }
}

static void draw_entry(Viewer *viewer, const Entry *entry, Rect row, bool current) {
    Scene *scene = &viewer->scene;
    const int32_t letter = scene->metrics.letter;
    const bool is_command = strcmp(entry->kind, "command") == 0;
    Paint paint = is_command ? PAINT_TEXT : 0xA9C9BBFFU;
    paint = entry->is_fault ? PAINT_BAD : paint;
    if (current) {
        scene_fill(scene, (Rect){viewer->panes.side.x + 1, row.y, viewer->panes.side.width, row.height}, 0x1E3552FFU);
    }
    const bool ahead = entry->time > viewer->time;
    if (machine_view(viewer->cursor.machine).module->chip_count > 1) {
        scene_text(scene, row, PAINT_DIM, bit_count(entry->chips) == 1 ? "%u" : (entry->chips ? "*" : " "),
                   lowest_bit(entry->chips | 0x80) + 1);
        row = rect_from(row, row.x + 2 * letter);
    }
    scene_text(scene, row, PAINT_DIM, "%.2s", entry->chips ? entry->bytes : "!");
    scene_text(scene, rect_from(row, row.x + 3 * letter), paint_faded(paint, ahead ? 0x88 : 0xFF), "%s",
               entry->meaning);
    viewer_add_hot_spot(viewer, row, ACTION_GO_TO, entry->time);
}

static void draw_commands(Viewer *viewer, Rect row, int32_t bottom) {
    const Surroundings *near = &viewer->near;
    draw_heading(&viewer->scene, &row, "COMMANDS", "");
    const size_t rows = (size_t)MAX((bottom - row.y) / row.height, 0);
    size_t past = 0;
    for (size_t i = 0; i < near->entry_count; i++) {
        past = near->entries[i].time <= viewer->time && near->entries[i].chips ? i + 1 : past;
    }
    const size_t first = MIN(past - MIN(past, rows * 2 / 3), near->entry_count - MIN(near->entry_count, rows));
    for (size_t i = first; i < MIN(first + rows, near->entry_count); i++, row.y += row.height) {
        draw_entry(viewer, &near->entries[i], row, i + 1 == past);
    }
}

void draw_side(Viewer *viewer) {
    Scene *scene = &viewer->scene;
    const Rect pane = viewer->panes.side;
    const int32_t letter = scene->metrics.letter;
    const int32_t bottom = pane.y + pane.height - letter / 2;
    Rect row = {pane.x + 3 * letter / 2, pane.y, pane.width - 3 * letter, scene->metrics.line + scene_px(scene, 2)};
    scene_fill(scene, pane, PAINT_PANE);
    scene_fill(scene, (Rect){pane.x, pane.y, 1, pane.height}, PAINT_RULE);
    scene_clip(scene, pane);
    if (viewer->state_seen == DOCUMENT_READY) {
        draw_faults(viewer, &row, viewer->document->report);
    }
    draw_registers(viewer, &row, bottom - (LEAST_COMMAND_ROWS + 2) * row.height);
    draw_commands(viewer, row, bottom);
    scene_clip(scene, (Rect){0, 0, scene->metrics.width, scene->metrics.height});
}
