/* What the keys do, and where typed text goes. */
#include "frontend/viewer/model/acts.h"
#include "frontend/viewer/model/panes/panes.h"

#include <string.h>

void act_choose_tab(Viewer *viewer, int64_t tab) {
    Side *side = &viewer->side;
    side->tab = (Tab)tab;
    if (tab < TAB_COMMANDS) {
        side->left_tab = side->tab;
    } else {
        side->right_tab = side->tab;
    }
}

static void next_tab(Viewer *viewer, int64_t value) {
    act_choose_tab(viewer, (viewer->side.tab + 1) % TAB_COUNT);
}

static void turn_page(Viewer *viewer, int64_t direction) {
    Scroll *scroll = &viewer->scrolls[viewer->help ? SCROLL_HELP : (ScrollName)viewer->side.tab];
    scroll->offset += direction * scroll->window.height * 3 / 4;
}

void act_focus(Viewer *viewer, int64_t focus) {
    viewer->focus = (Focus)focus;
    viewer->panel_only = false;
    *viewer->typed_time = '\0';
    if (focus == FOCUS_SEARCH) {
        act_choose_tab(viewer, TAB_COMMANDS);
    }
}

void act_toggle_help(Viewer *viewer, int64_t value) {
    viewer->help = !viewer->help;
}

void act_toggle_file_choice(Viewer *viewer, int64_t value) {
    viewer->choosing_file = !viewer->choosing_file;
    shelf_read_folder(&viewer->folder, viewer->folder.path);
}

static void toggle_panel_only(Viewer *viewer, int64_t value) {
    viewer->panel_only = !viewer->panel_only;
}

static void quit(Viewer *viewer, int64_t value) {
    viewer->quit = true;
}

/* Undoes one thing at a time, the topmost first. */
void act_escape(Viewer *viewer, int64_t value) {
    if (viewer->focus == FOCUS_MENU || viewer->focus == FOCUS_TIME) {
        viewer->menu.kind = MENU_NONE;
    } else if (viewer->help || viewer->choosing_file) {
        viewer->help = viewer->choosing_file = false;
    } else if (*viewer->side.query || viewer->focus == FOCUS_SEARCH) {
        *viewer->side.query = '\0';
    } else {
        act_clear_markers(viewer, 0);
        act_dismiss_failure(viewer, 0);
        viewer->waves.evidence = (Evidence){0};
        viewer->notice_left = 0;
    }
    viewer->focus = FOCUS_NONE;
}

const Binding bindings[] = {
    {.group = "Moving", .keys = {"space"}, .act = act_play, .help = "play or pause"},
    {.keys = {"[", "]"}, .act = act_change_speed, .values = {-1, 1}, .help = "slower, faster"},
    {.keys = {"left", "right"}, .act = act_step_access, .values = {-1, 1}, .help = "step by access"},
    {.keys = {"up", "down"}, .act = act_step_command, .values = {-1, 1}, .help = "step by command, or by match"},
    {.keys = {",", "."}, .act = act_step_frame, .values = {-1, 1}, .help = "step by frame"},
    {.keys = {"N", "n"}, .act = act_step_fault, .values = {-1, 1}, .help = "previous, next fault"},
    {.keys = {"home", "end"}, .act = act_go_to_end, .values = {-1, 1}, .help = "start, end"},
    {.keys = {"g"}, .act = act_focus, .values = {FOCUS_TIME}, .help = "go to a time"},
    {.keys = {"backspace"}, .act = act_history, .values = {-1}, .help = "jump back"},
    {.keys = {"<", ">"}, .act = act_history, .values = {-1, 1}, .help = "jump back, forward"},

    {.group = "Measuring", .keys = {"x", "z"}, .act = act_zoom_waves, .values = {-2, 2}, .help = "zoom the waveforms"},
    {.keys = {"f"}, .act = act_zoom_waves, .help = "show the whole capture"},
    {.keys = {"X", "Z"}, .act = act_zoom_timeline, .values = {-2, 2}, .help = "zoom the timeline"},
    {.keys = {"1", "2"}, .act = act_drop_marker, .values = {0, 1}, .help = "set a marker"},
    {.keys = {"escape"}, .act = act_escape, .without_capture = true, .help = "clear the search or markers"},

    {.group = "The panel", .keys = {"v"}, .act = act_next_view, .help = "look, dots, RAM, gray frames"},
    {.keys = {"-", "+"}, .act = act_zoom_panel, .values = {-1, 1}, .help = "zoom"},
    {.keys = {"0"}, .act = act_zoom_panel, .help = "fit"},
    {.keys = {"c", "C"}, .act = act_turn_pot, .values = {-1, 1}, .help = "less, more contrast"},
    {.keys = {"b"}, .act = act_flip_backlight, .help = "backlight"},
    {.keys = {"w"}, .act = act_toggle_worst_case, .help = "worst case"},
    {.keys = {"s"}, .act = act_save_picture, .help = "save a picture"},
    {.keys = {"p"}, .act = toggle_panel_only, .help = "panel only"},

    {.group = "The window", .keys = {"tab"}, .act = next_tab, .help = "next pane"},
    {.keys = {"pgup", "pgdn"}, .act = turn_page, .values = {-1, 1}, .without_capture = true, .help = "scroll it"},
    {.keys = {"/"}, .act = act_focus, .values = {FOCUS_SEARCH}, .help = "search the commands"},
    {.keys = {"o"}, .act = act_toggle_file_choice, .without_capture = true, .help = "open a capture"},
    {.keys = {"r"}, .act = act_reload, .without_capture = true, .help = "reload"},
    {.keys = {"?"}, .act = act_toggle_help, .without_capture = true, .help = "this list"},
    {.keys = {"q"}, .act = quit, .without_capture = true, .help = "quit"},
};
const size_t binding_count = COUNT_OF(bindings);

static void press_bound_key(Viewer *viewer, const char *key) {
    for (const Binding *binding = bindings; binding < bindings + binding_count; binding++) {
        for (size_t i = 0; i < COUNT_OF(binding->keys); i++) {
            if (binding->keys[i] && strcmp(binding->keys[i], key) == 0) {
                viewer->help &= binding->without_capture;
                viewer_do(viewer, binding->act, binding->values[i], !binding->without_capture);
            }
        }
    }
}

static char *focused_text(Viewer *viewer) {
    char *const texts[] = {
        [FOCUS_SEARCH] = viewer->side.query, [FOCUS_TIME] = viewer->typed_time, [FOCUS_MENU] = viewer->menu.query};
    return texts[viewer->focus];
}

void viewer_type(Viewer *viewer, const char *text) {
    char *field = focused_text(viewer);
    if (field && strlen(field) + strlen(text) < LONGEST_QUERY) {
        text_append(field, LONGEST_QUERY, "%s", text);
        viewer->dirty = true;
    } else if (!field && strcmp(text, " ") == 0) {
        press_bound_key(viewer, "space");
    } else if (!field) {
        press_bound_key(viewer, strcmp(text, "=") == 0 ? "+" : text); /* the same key without shift */
    }
}

static void rub_out(char *text) {
    size_t length = strlen(text);
    while (length > 0 && (text[--length] & 0xC0) == 0x80) {
    }
    text[length] = '\0';
}

/* From beyond the last match, a search starts again at the top. */
static void go_to_match(Viewer *viewer, int64_t value) {
    Filter *filter = &viewer->side.filter;
    const Recording *recording = viewer_recording(viewer);
    filter_update(filter, recording, viewer->side.query);
    if (*viewer->side.query && filter->count) {
        const size_t next = filter_count_within(filter, rows_begun(&recording->rows, viewer->playhead.time));
        act_go_to_row(viewer, (int64_t)filter_row(filter, next % filter->count));
    }
}

static void finish_typing(Viewer *viewer) {
    static Act *const acts[] = {
        [FOCUS_SEARCH] = go_to_match, [FOCUS_TIME] = act_go_to_typed_time, [FOCUS_MENU] = act_take_first_in_menu};
    viewer_do(viewer, acts[viewer->focus], 0, viewer->focus != FOCUS_MENU);
    viewer->focus = FOCUS_NONE;
    viewer->menu.kind = MENU_NONE;
}

void viewer_key(Viewer *viewer, const char *name) {
    char *field = focused_text(viewer);
    if (field && strcmp(name, "backspace") == 0) {
        rub_out(field);
        viewer->dirty = true;
    } else if (field && strcmp(name, "enter") == 0) {
        finish_typing(viewer);
    } else if (viewer->focus != FOCUS_MENU || strcmp(name, "escape") == 0) {
        press_bound_key(viewer, name);
    }
}
