#include "frontend/export/output.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool system_error(Error *error, const char *name) {
    return fail(error, "%s: cannot be written: %s", name, strerror(errno));
}

static FILE *open_beside(Output *output, mode_t mode) {
    snprintf(output->temporary, sizeof output->temporary, "%s.XXXXXX", output->target);
    const int descriptor = mkstemp(output->temporary);
    if (descriptor < 0) {
        return NULL;
    }
    fchmod(descriptor, mode);
    return fdopen(descriptor, "wb");
}

bool output_open(Output *output, const char *path, Error *error) {
    *output = (Output){.file = stdout, .name = "standard output"};
    if (strcmp(path, "-") == 0) {
        return true;
    }
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    output->name = path;
    if (exists && (!S_ISREG(status.st_mode) || text_starts(path, "/dev/std"))) {
        output->file = fopen(path, "ab");
    } else {
        const mode_t mask = umask(0);
        umask(mask);
        if (!exists || !realpath(path, output->target)) {
            snprintf(output->target, sizeof output->target, "%s", path);
        }
        output->file = open_beside(output, exists ? status.st_mode & 0777 : 0666 & ~mask);
    }
    return output->file || system_error(error, path);
}

void output_discard(Output *output) {
    if (output->file && output->file != stdout) {
        fclose(output->file);
    }
    output->file = NULL;
    if (*output->temporary) {
        unlink(output->temporary);
    }
}

bool output_finish(Output *output, Error *error) {
    bool whole = fflush(output->file) == 0 && !ferror(output->file);
    if (whole && output->file != stdout) {
        whole = fclose(output->file) == 0;
        output->file = NULL;
    }
    if (whole && (!*output->temporary || rename(output->temporary, output->target) == 0)) {
        return true;
    }
    system_error(error, output->name);
    output_discard(output);
    return false;
}

bool output_text(const char *path, char *text, Error *error) {
    Output output;
    const bool opened = text ? output_open(&output, path, error) : fail(error, "out of memory");
    if (opened) {
        fprintf(output.file, "%s\n", text);
    }
    free(text);
    return opened && output_finish(&output, error);
}

bool output_copy(const char *path, const char *from, Error *error) {
    Output output;
    FILE *source = fopen(from, "rb");
    const bool opened = source ? output_open(&output, path, error) : system_error(error, path);
    char block[BUFSIZ];
    for (size_t size = 0; opened && (size = fread(block, 1, sizeof block, source));) {
        fwrite(block, 1, size, output.file);
    }
    if (source) {
        fclose(source);
    }
    return opened && output_finish(&output, error);
}

bool output_check(const char *path, bool is_folder, Error *error) {
    struct stat status;
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    if (strcmp(path, "-") == 0) {
        return !is_folder || fail(error, "a folder of pictures cannot go to standard output");
    }
    if (stat(path, &status) != 0) {
        return access(dirname(copy), W_OK) == 0 || system_error(error, path);
    }
    if (S_ISDIR(status.st_mode) != is_folder) {
        return fail(error, "%s: %s", path, is_folder ? "is not a folder" : "is a folder");
    }
    return access(path, W_OK) == 0 || system_error(error, path);
}

bool output_would_replace(const char *path, const char *input) {
    struct stat written;
    struct stat read;
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    if (stat(path, &written) != 0 || !S_ISREG(written.st_mode) ||
        (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &read) : stat(input, &read)) != 0) {
        return false;
    }
    /* The channel files in a folder are input too. */
    if (S_ISDIR(read.st_mode) && strcasestr(path, ".bin") && stat(dirname(copy), &written) != 0) {
        return false;
    }
    return written.st_dev == read.st_dev && written.st_ino == read.st_ino;
}

void output_markup(FILE *file, const char *text) {
    char clean[2048];
    COPY(clean, text);
    for (const char *at = clean; *at; at++) {
        if (strchr("&<>\"'", *at)) {
            fprintf(file, "&#%d;", *at);
        } else {
            fputc(*at, file);
        }
    }
}
