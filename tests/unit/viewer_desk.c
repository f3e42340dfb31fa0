#include "tests/unit/viewer_desk.h"

#include <unistd.h>

Viewer *viewer;
static Metrics metrics = {.letter = 8, .line = 16, .density = 1};

void desk_draw(void) {
    viewer_draw(viewer, &metrics);
}

void desk_resize(int32_t width, int32_t height) {
    metrics.width = width;
    metrics.height = height;
    desk_draw();
}

void desk_pass(double seconds) {
    viewer_tick(viewer, seconds);
    desk_draw();
}

void desk_settle(void) {
    do {
        usleep(200);
        viewer_tick(viewer, 0);
    } while (viewer->files.arriving || (viewer->files.shown && viewer->files.state == DOCUMENT_LOADING));
    desk_draw();
}

void desk_open_with(Options options) {
    if (viewer) {
        viewer_free(viewer);
    }
    options.paused = true;
    options.replay.stop = TIME_FOREVER;
    viewer = viewer_create(&options, "tests");
    desk_resize(1280, 820);
}

void desk_open(const char *path, const char *module) {
    desk_open_with((Options){.subject = path, .module = module});
    desk_settle();
}

void desk_open_rig(void) {
    static char module[sizeof rig.module.id];
    COPY(module, rig.module.id);
    save_vcd(&rig.wave, scratch_path("rig.vcd"), 0);
    desk_open_with((Options){.subject = scratch_path("rig.vcd"),
                             .module = module,
                             .replay = {.bus = bus_name(rig.wave.bus->kind), .exact = true}});
    desk_settle();
}

void desk_open_small_capture(Time latched[6]) {
    const char *const script[] = {"3F", "B9", "43", "+81", "43 +18", "+FF"};
    rig_open("lg12864b", NULL);
    rig_reset();
    for (size_t i = 0; i < COUNT_OF(script); i++) {
        rig.wave.pace.active = i == 5 ? 300 * NANOSECOND : 600 * NANOSECOND;
        send("%s", script[i]);
        latched[i] = machine_view(rig.machine).traffic->last_write;
    }
    desk_open_rig();
}

void press(const char *keys) {
    for (; *keys; keys += strspn(keys, " ")) {
        char key[16] = "";
        APPEND(key, "%.*s", (int)strcspn(keys, " "), keys);
        keys += strlen(key);
        (key[1] ? viewer_key : viewer_type)(viewer, key);
    }
    desk_draw();
}

void type_text(const char *text) {
    for (; *text; text++) {
        viewer_type(viewer, (char[]){*text, '\0'});
    }
    desk_draw();
}

void point(int32_t x, int32_t y) {
    viewer_point(viewer, x, y);
    desk_draw();
}

void drag(MouseButton button, int32_t from_x, int32_t from_y, int32_t to_x, int32_t to_y) {
    viewer_point(viewer, from_x, from_y);
    viewer_press(viewer, button);
    viewer_point(viewer, to_x, to_y);
    viewer_release(viewer);
    desk_draw();
}

void click(int32_t x, int32_t y) {
    drag(BUTTON_MAIN, x, y, x, y);
}

const Item *find_text(const char *text) {
    const Item *holding = NULL;
    for (const Item *item = viewer->scene.items + viewer->scene.count; item-- > viewer->scene.items;) {
        if (item->kind == ITEM_TEXT && strcmp(item->text, text) == 0) {
            return item;
        }
        if (item->kind == ITEM_TEXT && strstr(item->text, text)) {
            holding = item;
        }
    }
    return holding;
}

void click_text(const char *text) {
    assert_shows(text);
    const Rect rect = find_text(text)->rect;
    click(rect.x + rect.width / 2, rect.y + rect.height / 2);
}

const char *window_text(void) {
    static char text[TEXT_ROOM];
    char *end = text;
    *end = '\0';
    for (const Item *item = viewer->scene.items; item < viewer->scene.items + viewer->scene.count; item++) {
        if (item->kind == ITEM_TEXT) {
            end += sprintf(end, "%s ", item->text);
        }
    }
    return text;
}

Rect dot_place(int32_t x, int32_t y) {
    viewer_enter(viewer);
    const Rect dot = panel_dots_rect(viewer, (Rect){x, y, 1, 1});
    viewer_leave(viewer);
    return rect_centred(dot, 1, 1);
}

uint32_t picture_pixel(int32_t x, int32_t y) {
    for (const Item *item = viewer->scene.items; item < viewer->scene.items + viewer->scene.count; item++) {
        if (item->kind == ITEM_PICTURE && rect_holds(item->rect, x, y)) {
            const int32_t scale = item->rect.width / (int32_t)item->picture->width;
            const uint8_t *pixel = image_pixel(item->picture, (x - item->rect.x) / scale, (y - item->rect.y) / scale);
            return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
        }
    }
    ck_abort_msg("no picture at %d, %d", x, y);
}

int32_t waves_x(Time time) {
    const Axis axis = zoom_axis(&viewer->waves.zoom, &viewer->playhead, viewer->waves.plot);
    return axis_x(&axis, time);
}
