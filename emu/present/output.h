/* Output files that appear whole or not at all. "-" is standard output.
 *
 * A file has no name until it is finished, so a run that ends in any way, even by SIGKILL, leaves no part of it. */
#ifndef EMU_PRESENT_OUTPUT_H
#define EMU_PRESENT_OUTPUT_H

#include "emu/base/text.h"

#include <limits.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name;
    char target[PATH_MAX]; /* empty for a device or pipe, which is written directly */
} Output;

bool output_open(Output *output, const char *path, Error *error);
bool output_finish(Output *output, Error *error);
void output_discard(Output *output);
/* Writes `text` and a newline, and frees it. NULL stands for a failed allocation. */
bool output_text(const char *path, char *text, Error *error);

bool output_copy(const char *path, const char *from, Error *error);

bool output_check(const char *path, bool is_folder, Error *error);
bool output_would_replace(const char *path, const char *input);
/* Whether two paths lead to one file, which need not exist yet. Any number of outputs can share /dev/null. */
bool output_same(const char *path, const char *other);

/* Writes text so that HTML and XML show it as it is. */
void output_markup(FILE *file, const char *text);

#endif
