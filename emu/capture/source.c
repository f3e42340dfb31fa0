#include "emu/capture/source.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <isa-l/igzip_lib.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PACKED_SIZE = 64 * 1024, PATIENCE_MS = 100 };

struct SourceLayers {
    int file;
    int pipe; /* -1 unless `file` is the copy of one */
    uint64_t size, offset;

    bool sniffed, is_gzip, is_utf16;
    struct inflate_state inflater;
    uint8_t packed[PACKED_SIZE];
    iconv_t converter;
    char wide[PACKED_SIZE];
    size_t wide_length;

    uint64_t passed; /* bytes that were in the window before its present start */
    char window[SOURCE_WINDOW + SOURCE_PADDING];
};

static size_t system_error(Source *source, const char *doing) {
    error_set(&source->error, "%s%s", doing, strerror(errno));
    return 0;
}

int temporary_file_named(char *path, size_t size) {
    const char *folder = getenv("TMPDIR");
    snprintf(path, size, "%s/panelscope-XXXXXX", folder && *folder ? folder : "/tmp");
    return mkstemp(path);
}

static int temporary_file(void) {
    char path[1024];
    const int file = temporary_file_named(path, sizeof path);
    if (file >= 0) {
        unlink(path);
    }
    return file;
}

static bool append_all(Source *source, int file, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(file, (const char *)bytes + done, size - done);
        if (written < 0) {
            return system_error(source, "cannot keep a temporary copy: ");
        }
        done += (size_t)written;
    }
    return true;
}

static size_t read_pipe(Source *source, void *bytes, size_t room) {
    SourceLayers *layers = source->layers;
    struct pollfd waiting = {.fd = layers->pipe, .events = POLLIN};
    while (poll(&waiting, 1, PATIENCE_MS) <= 0) {
        if (source->abandoned || (source->cancelled && *source->cancelled)) {
            return 0;
        }
    }
    const ssize_t got = read(layers->pipe, bytes, room);
    if (got < 0) {
        return system_error(source, "");
    }
    layers->size += (uint64_t)got;
    return append_all(source, layers->file, bytes, (size_t)got) ? (size_t)got : 0;
}

static size_t read_raw(Source *source, void *bytes, size_t room) {
    SourceLayers *layers = source->layers;
    const ssize_t stored = pread(layers->file, bytes, room, (off_t)layers->offset);
    if (stored < 0) {
        return system_error(source, "");
    }
    const size_t got = stored == 0 && layers->pipe >= 0 ? read_pipe(source, bytes, room) : (size_t)stored;
    layers->offset += got;
    return got;
}

static void start_member(SourceLayers *layers) {
    uint8_t *next = layers->inflater.next_in;
    const uint32_t available = layers->inflater.avail_in;
    isal_inflate_init(&layers->inflater);
    layers->inflater.crc_flag = ISAL_GZIP;
    layers->inflater.next_in = next;
    layers->inflater.avail_in = available;
}

static size_t read_unpacked(Source *source, char *bytes, size_t room) {
    SourceLayers *layers = source->layers;
    struct inflate_state *inflater = &layers->inflater;
    if (!layers->is_gzip) {
        return read_raw(source, bytes, room);
    }
    for (bool starved = false;;) {
        const bool between_members = inflater->block_state == ISAL_BLOCK_FINISH;
        if (inflater->avail_in == 0 && (starved || between_members)) {
            inflater->next_in = layers->packed;
            inflater->avail_in = (uint32_t)read_raw(source, layers->packed, sizeof layers->packed);
            if (inflater->avail_in == 0) {
                source->cut_short = !between_members;
                return 0;
            }
        }
        if (between_members && *inflater->next_in != 0x1F) {
            return 0; /* padding */
        }
        if (between_members) {
            start_member(layers);
        }
        inflater->next_out = (uint8_t *)bytes;
        inflater->avail_out = (uint32_t)room;
        const uint32_t offered = inflater->avail_in;
        const int status = isal_inflate(inflater);
        starved = inflater->avail_out == room;
        if (status != ISAL_DECOMP_OK ||
            (starved && offered && inflater->avail_in == offered && inflater->block_state != ISAL_BLOCK_FINISH)) {
            error_set(&source->error, "the gzip data is damaged before byte %s", count_label(layers->offset).text);
            return 0;
        }
        if (!starved) {
            return room - inflater->avail_out;
        }
    }
}

static size_t read_text(Source *source, char *bytes, size_t room) {
    SourceLayers *layers = source->layers;
    if (!layers->is_utf16) {
        return read_unpacked(source, bytes, room);
    }
    for (;;) {
        char *in = layers->wide;
        char *out = bytes;
        size_t left = room;
        const bool invalid =
            iconv(layers->converter, &in, &layers->wide_length, &out, &left) == (size_t)-1 && errno == EILSEQ;
        memmove(layers->wide, in, layers->wide_length);
        if (left < room) {
            return room - left;
        }
        if (invalid) {
            error_set(&source->error, "the UTF-16 text is damaged before byte %s", count_label(layers->offset).text);
            return 0;
        }
        const size_t space = sizeof layers->wide - layers->wide_length;
        const size_t got = space ? read_unpacked(source, layers->wide + layers->wide_length, space) : 0;
        if (got == 0) {
            return 0;
        }
        layers->wide_length += got;
    }
}

static size_t read_head(Source *source, size_t (*reader)(Source *, char *, size_t), char head[4]) {
    size_t length = 0;
    for (size_t got = 1; got && length < 4; length += got) {
        got = reader(source, head + length, 4 - length);
    }
    return length;
}

/* Sets up the layers from the first bytes, and returns those that are plain content. */
static size_t sniff(Source *source, char *head) {
    SourceLayers *layers = source->layers;
    layers->sniffed = true;
    size_t length = read_head(source, read_unpacked, head);
    if (length == 4 && memcmp(head, "\x1F\x8B", 2) == 0) {
        layers->is_gzip = true;
        layers->offset = layers->inflater.avail_in = 0;
        start_member(layers);
        length = read_head(source, read_unpacked, head);
    }
    if (length >= 3 && memcmp(head, "\xEF\xBB\xBF", 3) == 0) {
        head[0] = head[3];
        return length - 3;
    }
    const size_t mark = length >= 2 && (memcmp(head, "\xFF\xFE", 2) == 0 || memcmp(head, "\xFE\xFF", 2) == 0) ? 2 : 0;
    const bool little =
        mark ? head[0] == '\xFF' : length == 4 && head[0] >= '\n' && !head[1] && head[2] >= '\n' && !head[3];
    const bool big = mark ? !little : length == 4 && !head[0] && head[1] >= '\n' && !head[2] && head[3] >= '\n';
    if (!little && !big) {
        return length;
    }
    layers->converter = iconv_open("UTF-8", little ? "UTF-16LE" : "UTF-16BE");
    layers->is_utf16 = (intptr_t)layers->converter != -1;
    layers->wide_length = length - mark;
    memcpy(layers->wide, head + mark, layers->wide_length);
    return layers->is_utf16 ? 0 : system_error(source, "cannot convert UTF-16: ");
}

bool source_more(Source *source) {
    SourceLayers *layers = source->layers;
    const size_t kept = (size_t)(source->end - source->at);
    if (source->finished || kept + 4 > SOURCE_WINDOW) {
        return false;
    }
    layers->passed += (uint64_t)(source->at - layers->window);
    memmove(layers->window, source->at, kept);
    char *tail = layers->window + kept;
    size_t got = layers->sniffed ? 0 : sniff(source, tail);
    if (got == 0 && !*source->error.text) {
        got = read_text(source, tail, MIN(SOURCE_WINDOW - kept, MAX(source->chunk, 4)));
    }
    if (layers->passed > MAX_UNPACKED) {
        error_set(&source->error, "unpacks to more than the limit of 1 TB");
        got = 0;
    }
    memset(tail + got, 0, SOURCE_PADDING);
    source->at = layers->window;
    source->end = tail + got;
    source->finished = got == 0;
    if (source->progress) {
        source->progress(source_progress(source));
    }
    return got > 0;
}

size_t source_need(Source *source, size_t size) {
    while ((size_t)(source->end - source->at) < size && source_more(source)) {
    }
    return (size_t)(source->end - source->at);
}

bool source_take(Source *source, void *bytes, size_t size) {
    if (source_need(source, size) < size) {
        return false;
    }
    memcpy(bytes, source->at, size);
    source->at += size;
    return true;
}

void source_rewind(Source *source) {
    SourceLayers *layers = source->layers;
    if (layers->is_utf16) {
        iconv_close(layers->converter);
    }
    layers->sniffed = layers->is_gzip = layers->is_utf16 = false;
    layers->offset = layers->passed = 0;
    memset(layers->window, 0, SOURCE_PADDING);
    source->at = source->end = layers->window;
    source->finished = source->is_folder;
    source->cut_short = false;
    *source->error.text = '\0';
}

uint64_t source_position(const Source *source) {
    return source->layers->passed + (uint64_t)(source->at - source->layers->window);
}

void source_seek(Source *source, uint64_t position) {
    source_rewind(source);
    while (source_position(source) < position && source_more(source)) {
        source->at += MIN((uint64_t)(source->end - source->at), position - source_position(source));
    }
}

uint64_t source_line(Source *source, const char *position) {
    uint64_t left = source->layers->passed + (uint64_t)(position - source->layers->window);
    uint64_t line = 1;
    char previous = '\0';
    source_rewind(source);
    while (left && source_more(source)) {
        for (; source->at < source->end && left; previous = *source->at++, left--) {
            line += *source->at == '\r' || (*source->at == '\n' && previous != '\r');
        }
    }
    return line;
}

double source_progress(const Source *source) {
    return source->is_pipe || !source->layers->size ? 0 : (double)source->layers->offset / (double)source->layers->size;
}

int source_descriptor(Source *source) {
    SourceLayers *layers = source->layers;
    source_rewind(source);
    source_need(source, 4);
    const int copy = layers->is_gzip ? temporary_file() : -1;
    for (bool more = layers->is_gzip || source->is_pipe; more; more = source_more(source)) {
        if (layers->is_gzip && !append_all(source, copy, source->at, (size_t)(source->end - source->at))) {
            break;
        }
        source->at = source->end;
    }
    return layers->is_gzip ? copy : dup(layers->file);
}

Source *source_open(const char *path, Error *error) {
    const bool is_standard_input = strcmp(path, "-") == 0;
    const int file = is_standard_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    Source *source = calloc(1, sizeof *source);
    SourceLayers *layers = calloc(1, sizeof *layers);
    if (file < 0 || !source || !layers || fstat(file, &status) != 0) {
        error_set(error, "%s: %s", path, strerror(errno));
        free(source);
        free(layers);
        if (file >= 0) {
            close(file);
        }
        return NULL;
    }
    source->path = path;
    source->name = is_standard_input ? "standard input" : path;
    source->layers = layers;
    source->chunk = SOURCE_WINDOW;
    source->is_folder = S_ISDIR(status.st_mode);
    source->is_pipe = !source->is_folder && !S_ISREG(status.st_mode);
    layers->pipe = source->is_pipe ? file : -1;
    layers->file = source->is_pipe ? temporary_file() : file;
    layers->size = source->is_pipe ? 0 : (uint64_t)status.st_size;
    if (layers->file < 0) {
        error_set(error, "%s: cannot keep a temporary copy: %s", source->name, strerror(errno));
        source_close(source);
        return NULL;
    }
    source_rewind(source);
    return source;
}

void source_close(Source *source) {
    if (source) {
        source_rewind(source);
        if (source->layers->file >= 0) {
            close(source->layers->file);
        }
        if (source->layers->pipe >= 0) {
            close(source->layers->pipe);
        }
        free(source->layers);
        free(source);
    }
}
