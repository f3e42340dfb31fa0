/* The successive screens of a capture, each as it would settle. */
#include "emu/machine/picture.h"
#include "frontend/export/export.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_FRAMES = 10000 };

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
    const char *folder; /* NULL only counts */
    Renderer *renderer;
    Span span;
    ScreenWatch watch;
    uint32_t count;
    Error *error;
} Frames;

static void take_screen(void *context, const Machine *machine, Time time) {
    Frames *frames = context;
    const bool is_wanted = time >= frames->span.from && time <= frames->span.to && frames->count <= MOST_FRAMES;
    if (*frames->error->text || !is_wanted || !screen_is_new(&frames->watch, machine)) {
        return;
    }
    frames->count++;
    if (frames->folder) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%05u_%s.png", frames->folder, frames->count, moment_label(time).text);
        png_file_write(path, machine_draw(machine, frames->renderer, true), frames->error);
    }
}

static bool run_frames(Frames *frames, Replay *replay) {
    const Taps taps = {.observer = {.context = frames, .screen = take_screen}};
    *frames->error->text = '\0';
    if (replay_run(replay, &taps, frames->error)) {
        const MachineView view = machine_view(replay->panel->machine);
        take_screen(frames, replay->panel->machine, MAX(view.traffic->last_write, view.start));
    }
    screen_watch_free(&frames->watch);
    return !*frames->error->text;
}

bool frames_check(Replay *replay, Span span, Error *error) {
    Frames frames = {.span = span, .error = error};
    return run_frames(&frames, replay) &&
           (frames.count <= MOST_FRAMES ||
            fail(error, "--frames would pass the limit of %s pictures; choose a span with --from and --to",
                 count_label(MOST_FRAMES).text));
}

static int is_frame(const struct dirent *entry) {
    return fnmatch("[0-9][0-9][0-9][0-9][0-9]_*[0-9].[0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9]*s.png",
                   entry->d_name, 0) == 0;
}

/* Calls `visit` with the path of each picture that an earlier run left, until it returns false. */
static bool for_old_frames(const char *folder, bool (*visit)(const char *path, const char *file), const char *file) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_frame, NULL);
    bool going = true;
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX] = "";
        APPEND(path, "%s/%s", folder, entries[i]->d_name);
        going = going && visit(path, file);
        free(entries[i]);
    }
    free((void *)entries);
    return going;
}

static bool is_another(const char *path, const char *file) {
    return !output_would_replace(path, file);
}

bool frames_would_replace(const char *folder, const char *file) {
    return !for_old_frames(folder, is_another, file);
}

static bool remove_frame(const char *path, const char *file) {
    return unlink(path) == 0;
}

bool frames_write(const char *folder, Replay *replay, Renderer *renderer, Span span, Error *error) {
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return fail(error, "%s: cannot be made: %s", folder, strerror(errno));
    }
    if (!for_old_frames(folder, remove_frame, NULL)) {
        return fail(error, "%s: the pictures of an earlier run cannot be removed: %s", folder, strerror(errno));
    }
    Frames frames = {.folder = folder, .renderer = renderer, .span = span, .error = error};
    return run_frames(&frames, replay);
}
