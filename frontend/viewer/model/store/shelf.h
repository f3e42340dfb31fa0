/* A list of files to choose from. Start it zeroed. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_SHELF_H
#define FRONTEND_VIEWER_MODEL_STORE_SHELF_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char name[NAME_MAX + sizeof "faulty/"]; /* from the shelf's path */
    bool is_folder;
    const char *module; /* of a sample */
} ShelfItem;

typedef struct {
    char path[PATH_MAX];
    ShelfItem *items;
    size_t count, room;
} Shelf;

/* Folders first, starting with "..". */
void shelf_read_folder(Shelf *shelf, const char *path);
/* The samples of the source tree or the installation that the program is in, the faulty ones first. */
void shelf_read_samples(Shelf *shelf, const char *program_folder);
void shelf_path(const Shelf *shelf, const char *name, char path[PATH_MAX]);
void shelf_free(Shelf *shelf);

#endif
