/* Output files that appear whole or not at all. "-" is standard output. */
#ifndef FRONTEND_EXPORT_OUTPUT_H
#define FRONTEND_EXPORT_OUTPUT_H

#include "emu/base/text.h"

#include <limits.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name;
    char target[PATH_MAX];
    char temporary[PATH_MAX + 32]; /* empty for a device or pipe, which is written directly */
} Output;

bool output_open(Output *output, const char *path, Error *error);
bool output_finish(Output *output, Error *error);
void output_discard(Output *output);
/* Writes `text` and a newline, and frees it. NULL stands for a failed allocation. */
bool output_text(const char *path, char *text, Error *error);

bool output_copy(const char *path, const char *from, Error *error);

bool output_check(const char *path, bool is_folder, Error *error);
bool output_would_replace(const char *path, const char *input);

/* Writes text so that HTML and XML show it as it is. */
void output_markup(FILE *file, const char *text);

#endif
