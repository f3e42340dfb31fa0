#include "tests/fuzz/harness.h"

#include "emu/replay/replay.h"
#include "traces/generator/save.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

enum { MOST_MEMBERS = 40, MOST_EVENTS = 1 << 16 };

typedef struct {
    char name[64];
    const uint8_t *bytes;
    size_t size;
} Member;

static char folder[] = "/tmp/panelscope-fuzz-XXXXXX";

static void empty_folder(void) {
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        unlinkat(dirfd(listing), entry->d_name, 0);
    }
    if (listing) {
        closedir(listing);
    }
}

static void remove_folder(void) {
    empty_folder();
    rmdir(folder);
}

static const char *path_of(const char *name) {
    static char path[128];
    if (!*path && (!mkdtemp(folder) || atexit(remove_folder) != 0)) {
        abort();
    }
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

static void store(const char *name, const uint8_t *bytes, size_t size) {
    FILE *file = fopen(path_of(name), "wb");
    if (file) {
        fwrite(bytes, 1, size, file);
        save_close(file);
    }
}

/* Besides crashing, a reader must not let time run backwards or out of range. */
static void survey(const char *path, size_t chunk) {
    static Event events[4 * CAPTURE_MIN_ROOM];
    const CaptureOptions options = {.survey = true, .portable = chunk % 2};
    Error error;
    Source *source = source_open(path, &error);
    source->chunk = chunk;
    Capture *capture = capture_open(source, &options, &error);
    for (uint32_t i = 0; capture && i < MIN(capture->channel_count, PIN_BITS); i++) {
        capture->channels[i].route = 1U << i;
    }
    Time last = -TIME_LIMIT;
    for (size_t count = 0, total = 0; capture && total < MOST_EVENTS; total += count) {
        count = capture_read(capture, events, COUNT_OF(events));
        for (size_t i = 0; i < count; last = events[i++].time) {
            if (events[i].time < last || events[i].time > TIME_LIMIT) {
                abort();
            }
        }
        if (count == 0) {
            break;
        }
    }
    capture_close(capture);
    source_close(source);
}

static void replay_capture(const char *path, size_t size) {
    static ps_panel *panel;
    if (!panel && panel_open("ssd1306-128x64", &panel) != PS_OK) {
        abort();
    }

    ReplayOptions options = replay_defaults();
    options.trace = path;
    options.single_thread = true;
    options.glitch = size % 5 ? 0 : 50 * NANOSECOND;
    panel->conditions = conditions_default();
    Replay replay;
    Error error;
    if (replay_open(&replay, panel, &options, &error) && replay_run(&replay, NULL, &error)) {
        Report *report = replay_gather(&replay);
        report_conclude(report);
        free(report_json(report));
    }
    replay_close(&replay);
}

/* A replay costs many surveys, so only some inputs get one. */
static void read_capture(const char *path, size_t size) {
    survey(path, size % 3 ? SOURCE_WINDOW : 5 + size % 64);
    if (size % 23 == 0) {
        replay_capture(path, size);
    }
    empty_folder();
}

static size_t split_members(const uint8_t *data, size_t size, Member *members) {
    const uint8_t *end = data + size;
    size_t count = 0;
    for (const uint8_t *at = memmem(data, size, MEMBER_MARK, strlen(MEMBER_MARK)); at && count < MOST_MEMBERS;) {
        const uint8_t *name = at + strlen(MEMBER_MARK);
        const uint8_t *line_end = memchr(name, '\n', (size_t)(end - name));
        if (!line_end) {
            break;
        }
        Member *member = &members[count++];
        snprintf(member->name, sizeof member->name, "%.*s", (int)(line_end - name), (const char *)name);
        member->bytes = line_end + 1;
        at = memmem(member->bytes, (size_t)(end - member->bytes), MEMBER_MARK, strlen(MEMBER_MARK));
        member->size = (size_t)((at ? at : end) - member->bytes);
    }
    return count;
}

static void fuzz_file(const uint8_t *data, size_t size) {
    store("capture", data, size);
    read_capture(path_of("capture"), size);
}

void fuzz_archive(const uint8_t *data, size_t size) {
    Member members[MOST_MEMBERS];
    const size_t count = split_members(data, size, members);
    if (count == 0) {
        fuzz_file(data, size);
        return;
    }
    zip_t *zip = save_open_zip(path_of("capture"));
    for (const Member *member = members; member < members + count; member++) {
        zip_source_t *content = zip_source_buffer(zip, member->bytes, member->size, false);
        const zip_int64_t index = zip_file_add(zip, member->name, content, 0);
        if (index < 0) {
            zip_source_free(content);
        } else {
            zip_set_file_compression(zip, (zip_uint64_t)index, size % 4 ? ZIP_CM_STORE : ZIP_CM_DEFLATE, 1);
        }
    }
    save_close_zip(zip);
    if (access(path_of("capture"), F_OK) == 0) {
        read_capture(path_of("capture"), size);
    }
}

void fuzz_folder(const uint8_t *data, size_t size) {
    Member members[MOST_MEMBERS];
    const size_t count = split_members(data, size, members);
    if (count == 0) {
        fuzz_file(data, size);
        return;
    }
    for (const Member *member = members; member < members + count; member++) {
        if (!strchr(member->name, '/')) {
            store(member->name, member->bytes, member->size);
        }
    }
    read_capture(path_of(""), size);
}

void fuzz_results(Machine *machine, bool look) {
    static Report report;
    const Policy policy = {0};
    report_gather(&report, machine, &policy);
    report_conclude(&report);
    free(report_json(&report));
    Image dots = {0};
    dots_draw(machine, &dots);
    image_free(&dots);
    Error error;
    Renderer *renderer = look ? renderer_for_scale(&machine_view(machine).module->glass, 1, true, &error) : NULL;
    if (renderer) {
        machine_draw(machine, renderer, !machine_view(machine).conditions->with_glass);
    }
    renderer_free(renderer);
}
