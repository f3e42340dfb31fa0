/* The successive screens of a capture, each as it would settle. */
#include "emu/machine/picture.h"
#include "frontend/export/export.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

bool screen_is_new(ScreenWatch *watch, const Machine *machine) {
    const size_t count = glass_values(&machine_view(machine).module->glass);
    if (!watch->last) {
        watch->last = calloc(count, sizeof(float));
        watch->next = calloc(count, sizeof(float));
    }
    if (!watch->last || !watch->next) {
        return true;
    }
    machine_sample_settled(machine, watch->next);
    const bool lit = machine_drive(machine, 0).on;
    /* The dark glass before the first picture is no screen. */
    if (watch->seen ? watch->backlight == machine_view(machine).backlight &&
                          memcmp(watch->last, watch->next, count * sizeof(float)) == 0
                    : !lit) {
        return false;
    }
    *watch = (ScreenWatch){watch->next, watch->last, machine_view(machine).backlight, true};
    return true;
}

void screen_watch_free(ScreenWatch *watch) {
    free(watch->last);
    free(watch->next);
}

typedef struct {
    const char *folder;
    Renderer *renderer;
    Span span;
    ScreenWatch watch;
    uint32_t count;
    Error *error;
} Frames;

static void write_screen(void *context, const Machine *machine, Time time) {
    Frames *frames = context;
    if (!*frames->error->text && time >= frames->span.from && time <= frames->span.to &&
        screen_is_new(&frames->watch, machine)) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%05u_%s.png", frames->folder, ++frames->count, moment_label(time).text);
        png_file_write(path, machine_draw(machine, frames->renderer, true), frames->error);
    }
}

bool frames_write(const char *folder, Replay *replay, Renderer *renderer, Span span, Error *error) {
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return fail(error, "%s: cannot be made: %s", folder, strerror(errno));
    }
    Frames frames = {.folder = folder, .renderer = renderer, .span = span, .error = error};
    const Taps taps = {.observer = {.context = &frames, .screen = write_screen}};
    *error->text = '\0';
    if (replay_run(replay, &taps, error)) {
        const Machine *machine = replay->panel->machine;
        write_screen(&frames, machine, MAX(machine_view(machine).traffic->last_write, machine_view(machine).start));
    }
    screen_watch_free(&frames.watch);
    return !*error->text;
}
