#include "frontend/viewer/model/store/shelf.h"

#include "emu/base/text.h"
#include "emu/chip/catalog.h"
#include "frontend/viewer/model/store/grow.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

void shelf_path(const Shelf *shelf, const char *name, char path[PATH_MAX]) {
    *path = '\0';
    text_append(path, PATH_MAX, "%s/%s", shelf->path, name);
}

void shelf_free(Shelf *shelf) {
    free(shelf->items);
    shelf->items = NULL;
    shelf->count = shelf->room = 0;
}

static int compare(const void *left, const void *right) {
    const ShelfItem *one = left;
    const ShelfItem *other = right;
    return one->is_folder == other->is_folder ? strcmp(one->name, other->name) : other->is_folder - one->is_folder;
}

/* A sample's name begins with the ID of its module. */
static const char *module_of_sample(const char *name) {
    const char *extension = strrchr(name, '.');
    const char *longest = NULL;
    for (const BuiltinModule *module = catalog_modules; module->id; module++) {
        if (text_starts(name, module->id) && (!longest || strlen(module->id) > strlen(longest))) {
            longest = module->id;
        }
    }
    return extension && strcmp(extension, ".sr") == 0 ? longest : NULL;
}

static void add(Shelf *shelf, const char *prefix, const char *name, bool samples_only) {
    ShelfItem item = {.module = samples_only ? module_of_sample(name) : NULL};
    char path[PATH_MAX];
    struct stat status;
    APPEND(item.name, "%s%s", prefix, name);
    shelf_path(shelf, item.name, path);
    const bool is_hidden = *name == '.' && strcmp(name, "..") != 0;
    if (is_hidden || (samples_only && !item.module) || stat(path, &status) != 0) {
        return;
    }
    item.is_folder = S_ISDIR(status.st_mode);
    shelf->items = grow(shelf->items, &shelf->room, shelf->count + 1, sizeof item);
    if (shelf->count < shelf->room && (item.is_folder || S_ISREG(status.st_mode))) {
        shelf->items[shelf->count++] = item;
    }
}

static void add_folder(Shelf *shelf, const char *prefix, bool samples_only) {
    char path[PATH_MAX];
    shelf_path(shelf, prefix, path);
    DIR *folder = opendir(path);
    if (!folder) {
        return;
    }
    const size_t first = shelf->count;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        add(shelf, prefix, entry->d_name, samples_only);
    }
    closedir(folder);
    if (shelf->count > first) {
        qsort(shelf->items + first, shelf->count - first, sizeof(ShelfItem), compare);
    }
}

void shelf_read_folder(Shelf *shelf, const char *path) {
    char real[PATH_MAX];
    DIR *folder = opendir(path);
    if (!folder) {
        return;
    }
    closedir(folder);
    if (realpath(path, real)) {
        memcpy(shelf->path, real, strlen(real) + 1);
        shelf->count = 0;
        add_folder(shelf, "", false);
    }
}

void shelf_read_samples(Shelf *shelf, const char *program_folder) {
    static const char *const places[] = {"../share/panelscope/traces", "../traces", "../../traces"};
    for (size_t i = 0; i < COUNT_OF(places) && shelf->count == 0; i++) {
        snprintf(shelf->path, sizeof shelf->path, "%s/%s", program_folder, places[i]);
        add_folder(shelf, "faulty/", true);
        add_folder(shelf, "", true);
    }
}
