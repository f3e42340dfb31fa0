#include "emu/present/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool system_error(Error *error, const char *name) {
    return fail(error, "%s: cannot be written: %s", name, strerror(errno));
}

enum { NEW_FILE_MODE = 0666, PERMISSIONS = 0777, MOST_NAMES = 1000, MOST_LINKS = 40 };

typedef struct {
    char text[PATH_MAX + 64];
} Path;

static Path folder_of(const char *path) {
    Path copy;
    Path folder;
    snprintf(copy.text, sizeof copy.text, "%s", path);
    snprintf(folder.text, sizeof folder.text, "%s", dirname(copy.text));
    return folder;
}

/* Follows links even to a file that does not exist yet, which realpath() refuses. */
static Path final_target(const char *path) {
    Path target;
    char link[PATH_MAX];
    snprintf(target.text, sizeof target.text, "%s", path);
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        const ssize_t length = readlink(target.text, link, sizeof link - 1);
        if (length < 0) {
            break;
        }
        link[length] = '\0';
        const Path folder = folder_of(target.text);
        *target.text = '\0';
        if (*link != '/') {
            APPEND(target.text, "%s/", folder.text);
        }
        APPEND(target.text, "%s", link);
    }
    return target;
}

static Path passing_name(const char *target, int attempt) {
    Path name = folder_of(target);
    APPEND(name.text, "/.panelscope-%ld-%d", (long)getpid(), attempt);
    return name;
}

static int create_beside(const char *target, Path *name) {
    int descriptor = -1;
    errno = EEXIST;
    for (int attempt = 0; attempt < MOST_NAMES && descriptor < 0 && errno == EEXIST; attempt++) {
        *name = passing_name(target, attempt);
        descriptor = open(name->text, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
    }
    return descriptor;
}

static FILE *open_nameless(const char *target) {
    int descriptor = open(folder_of(target).text, O_RDWR | O_TMPFILE | O_CLOEXEC, NEW_FILE_MODE);
    if (descriptor < 0) { /* not every file system can */
        Path name;
        descriptor = create_beside(target, &name);
        if (descriptor < 0) {
            return NULL;
        }
        unlink(name.text);
    }
    return fdopen(descriptor, "wb");
}

bool output_open(Output *output, const char *path, Error *error) {
    *output = (Output){.file = stdout, .name = "standard output"};
    if (strcmp(path, "-") == 0) {
        return true;
    }
    struct stat status;
    output->name = path;
    if (stat(path, &status) == 0 && (!S_ISREG(status.st_mode) || text_starts(path, "/dev/std"))) {
        output->file = fopen(path, "ab");
    } else {
        APPEND(output->target, "%s", final_target(path).text);
        output->file = open_nameless(output->target);
    }
    return output->file || system_error(error, path);
}

void output_discard(Output *output) {
    if (output->file && output->file != stdout) {
        fclose(output->file);
    }
    output->file = NULL;
}

static bool link_beside(int descriptor, const char *target, Path *name) {
    char self[64] = "";
    APPEND(self, "/proc/self/fd/%d", descriptor);
    *name = passing_name(target, 0);
    return linkat(AT_FDCWD, self, AT_FDCWD, name->text, AT_SYMLINK_FOLLOW) == 0;
}

static bool copy_beside(int descriptor, const char *target, Path *name) {
    const int copy = create_beside(target, name);
    if (copy < 0) {
        return false;
    }
    char block[1 << 16];
    off_t done = 0;
    ssize_t size = pread(descriptor, block, sizeof block, done);
    while (size > 0) {
        size = write(copy, block, (size_t)size);
        if (size > 0) {
            done += size;
            size = pread(descriptor, block, sizeof block, done);
        }
    }
    const bool whole = close(copy) == 0 && size == 0;
    if (!whole) {
        unlink(name->text);
    }
    return whole;
}

/* Only a named file can replace another at one stroke. */
static bool replace_target(int descriptor, const char *target) {
    Path name;
    struct stat old;
    if (!link_beside(descriptor, target, &name) && !copy_beside(descriptor, target, &name)) {
        return false;
    }
    if (stat(target, &old) == 0) {
        chmod(name.text, old.st_mode & PERMISSIONS);
    }
    const bool renamed = rename(name.text, target) == 0;
    if (!renamed) {
        unlink(name.text);
    }
    return renamed;
}

/* Signals wait for the moment in which the file has a name that is not its own. */
static bool publish(const Output *output) {
    sigset_t all;
    sigset_t earlier;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &earlier);
    const bool published = replace_target(fileno(output->file), output->target);
    pthread_sigmask(SIG_SETMASK, &earlier, NULL);
    return published;
}

bool output_finish(Output *output, Error *error) {
    const bool whole = fflush(output->file) == 0 && !ferror(output->file) && (!*output->target || publish(output));
    if (!whole) {
        system_error(error, output->name);
    }
    output_discard(output);
    return whole;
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
    if (strcmp(path, "-") == 0) {
        return !is_folder || fail(error, "a folder of pictures cannot go to standard output");
    }
    if (stat(path, &status) != 0) {
        return (errno == ENOENT && access(folder_of(final_target(path).text).text, W_OK) == 0) ||
               system_error(error, path);
    }
    if (S_ISDIR(status.st_mode) != is_folder) {
        return fail(error, "%s: %s", path, is_folder ? "is not a folder" : "is a folder");
    }
    return access(path, W_OK) == 0 || system_error(error, path);
}

static bool same_file(const struct stat *one, const struct stat *other) {
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

static bool find_file(const char *path, int standard_stream, struct stat *status) {
    if (strcmp(path, "-") == 0) {
        return fstat(standard_stream, status) == 0;
    }
    return stat(path, status) == 0;
}

bool output_would_replace(const char *path, const char *input) {
    struct stat written;
    struct stat read;
    if (stat(path, &written) != 0 || !S_ISREG(written.st_mode) || !find_file(input, STDIN_FILENO, &read)) {
        return false;
    }
    /* The channel files in a folder are input too. */
    const Path target = final_target(path);
    if (S_ISDIR(read.st_mode) && strcasestr(target.text, ".bin") && stat(folder_of(target.text).text, &written) != 0) {
        return false;
    }
    return same_file(&written, &read);
}

static bool same_place(Path path, Path other) {
    struct stat folders[2];
    return stat(folder_of(path.text).text, &folders[0]) == 0 && stat(folder_of(other.text).text, &folders[1]) == 0 &&
           same_file(&folders[0], &folders[1]) && strcmp(basename(path.text), basename(other.text)) == 0;
}

bool output_same(const char *path, const char *other) {
    struct stat files[2];
    struct stat null;
    if (find_file(path, STDOUT_FILENO, &files[0]) && find_file(other, STDOUT_FILENO, &files[1])) {
        return same_file(&files[0], &files[1]) && !(stat("/dev/null", &null) == 0 && same_file(&files[0], &null));
    }
    return same_place(final_target(path), final_target(other));
}

void output_markup(FILE *file, const char *text) {
    char clean[4096];
    COPY(clean, text);
    for (const char *at = clean; *at; at++) {
        if (strchr("&<>\"'", *at)) {
            fprintf(file, "&#%d;", *at);
        } else {
            fputc(*at, file);
        }
    }
}
