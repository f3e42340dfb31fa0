/* The chips' registers at the playhead. */
#include "frontend/viewer/model/panes/panes.h"

static void draw_state(Viewer *viewer, Rect row) {
    const MachineView view = machine_view(viewer->machine);
    const Drive drive = machine_drive(viewer->machine, 0);
    char text[120] = "";
    if (drive.frame_period) {
        APPEND(text, "%.1f Hz, duty 1/%u", (double)SECOND / (double)drive.frame_period, drive.lines);
    } else {
        APPEND(text, "oscillator stopped");
    }
    APPEND(text, "%s%s", drive.powered ? "" : ", supply off", view.in_reset ? ", in reset" : "");
    type_next(&viewer->scene, &row, bold(PAINT_TEXT), "%s", view.module->chip->name);
    type_next(&viewer->scene, &row, prose(PAINT_DIM), "%s", text);
}

static Rect chip_cell(Rect row, uint32_t chip, uint32_t chips) {
    const int32_t width = row.width * 3 / 5 / (int32_t)chips;
    return (Rect){rect_right(row) - (int32_t)(chips - chip) * width, row.y, width, row.height};
}

void draw_registers(Viewer *viewer, Rect pane) {
    Scene *scene = &viewer->scene;
    const Module *module = machine_view(viewer->machine).module;
    const ChipType *type = module->chip;
    const uint32_t chips = module->chip_count;
    const int32_t pitch = type_pitch(scene) + scene_px(scene, 3);
    Rect column = rect_inset(scroll_begin(viewer, (ScrollName)TAB_REGISTERS, pane), ui_gap(viewer), ui_gap(viewer) / 2);
    draw_state(viewer, next_line(&column, ui_row(viewer)));
    const Rect headings = next_line(&column, chips > 1 ? pitch : 0);
    for (uint32_t chip = 0; chip < chips && chips > 1; chip++) {
        type_line(scene, chip_cell(headings, chip, chips), flush_right(prose(PAINT_DIM)), "chip %u", chip + 1);
    }
    for (const Register *entry = type->registers; entry < type->registers + type->register_count; entry++) {
        const Rect row = next_line(&column, pitch);
        scene_across(scene, row.x, row.y, row.width, PAINT_RAISED);
        type_line(scene, row, prose(PAINT_DIM), "%s", entry->name);
        for (uint32_t chip = 0; chip < chips; chip++) {
            char value[64] = "";
            machine_describe_register(viewer->machine, chip, entry, value, sizeof value);
            type_line(scene, chip_cell(row, chip, chips), flush_right(fixed(PAINT_TEXT)), "%s", value);
        }
    }
    column.y += ui_gap(viewer);
    scroll_end(viewer, (ScrollName)TAB_REGISTERS, column);
}
