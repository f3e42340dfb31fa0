/* The bytes of a file or pipe, with gzip, UTF-16 and byte-order marks taken off. A pipe is copied to a temporary file
 * as it is read, so that it can be read again. */
#ifndef EMU_CAPTURE_SOURCE_H
#define EMU_CAPTURE_SOURCE_H

#include "emu/base/text.h"

#include <stdatomic.h>

enum {
    SOURCE_WINDOW = 256 * 1024, /* also the longest line */
    SOURCE_PADDING = 64         /* zeros after `end`, so that parsers can load whole words */
};
#define MAX_UNPACKED (UINT64_C(1) << 40)

typedef struct SourceLayers SourceLayers;

typedef struct {
    const char *path;
    const char *name; /* for messages */
    bool is_folder, is_pipe;
    const char *at, *end; /* the unread part of the window */
    bool finished;        /* nothing follows the window */
    bool cut_short;
    Error error;
    size_t chunk;          /* the most to add to the window at once; tests make it small */
    atomic_bool abandoned; /* either of these, set from another thread, ends a wait on a pipe */
    const atomic_bool *cancelled;
    void (*progress)(double share); /* optional; told at each refill, on the reading thread */
    SourceLayers *layers;
} Source;

/* "-" is standard input. */
Source *source_open(const char *path, Error *error);
void source_close(Source *source);
void source_rewind(Source *source);
/* Adds to the window, which may move; false if nothing more could be added. */
bool source_more(Source *source);
/* Makes the window at least `size` long, unless the data ends first. Returns its length. */
size_t source_need(Source *source, size_t size);
/* Copies the next `size` bytes, which must fit the window; false if the data ends first. */
bool source_take(Source *source, void *bytes, size_t size);
/* How many bytes of content lie before `at`. */
uint64_t source_position(const Source *source);
/* Goes there, by reading again from the start. */
void source_seek(Source *source, uint64_t position);
/* The line number of `position`, found by reading again from the start. Use it only for a last message. */
uint64_t source_line(Source *source, const char *position);
double source_progress(const Source *source);
/* A descriptor of the whole unpacked content, for formats that seek. The caller closes it. -1 on error. */
int source_descriptor(Source *source);

/* Creates an empty file under $TMPDIR, and returns its descriptor or -1. */
int temporary_file_named(char *path, size_t size);

#endif
