#include "emu/capture/archive.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

enum { LARGEST_TEXT = 16 << 20 };

struct Archive {
    zip_t *zip;
    Error *error;
};

struct Member {
    Archive *archive;
    zip_file_t *file;
    zip_stat_t facts;
    bool deflated;
    uint64_t delivered;
    uint32_t crc;
    struct inflate_state inflater;
    uint8_t packed[32 * 1024];
};

static bool within_limit(zip_t *zip, Error *error) {
    uint64_t total = 0;
    zip_stat_t facts;
    for (zip_uint64_t i = 0; zip_stat_index(zip, i, 0, &facts) == 0; i++) {
        total += MIN(facts.size, MAX_UNPACKED + 1);
        if (total > MAX_UNPACKED) {
            return fail(error, "member %s: the archive unpacks to more than the limit of 1 TB", facts.name);
        }
    }
    return true;
}

Archive *archive_open(Source *source, Error *error) {
    const int file = source_descriptor(source);
    int code = ZIP_ER_OPEN;
    zip_t *zip = file < 0 ? NULL : zip_fdopen(file, 0, &code);
    if (!zip) {
        zip_error_t cause;
        zip_error_init_with_code(&cause, code);
        error_set(error, "the ZIP directory is damaged, or the file was cut short (%s); save or copy it again",
                  zip_error_strerror(&cause));
        zip_error_fini(&cause);
        if (file >= 0) {
            close(file);
        }
        return NULL;
    }
    Archive *archive = within_limit(zip, error) ? malloc(sizeof *archive) : NULL;
    if (!archive) {
        zip_discard(zip);
        return NULL;
    }
    *archive = (Archive){zip, error};
    return archive;
}

void archive_close(Archive *archive) {
    if (archive) {
        zip_discard(archive->zip);
        free(archive);
    }
}

bool archive_has(Archive *archive, const char *name) {
    return zip_name_locate(archive->zip, name, 0) >= 0;
}

uint64_t archive_size(Archive *archive, const char *name) {
    zip_stat_t facts;
    return zip_stat(archive->zip, name, 0, &facts) == 0 ? facts.size : 0;
}

uint64_t archive_count(Archive *archive, const char *prefix) {
    uint64_t count = 0;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive->zip, 0); i++) {
        const char *name = zip_get_name(archive->zip, (zip_uint64_t)i, 0);
        count += name && text_starts(name, prefix);
    }
    return count;
}

Member *member_open(Archive *archive, const char *name) {
    Member *member = calloc(1, sizeof *member);
    if (member && zip_stat(archive->zip, name, 0, &member->facts) == 0) {
        member->archive = archive;
        member->deflated = member->facts.comp_method == ZIP_CM_DEFLATE;
        member->file = zip_fopen(archive->zip, name, member->deflated ? ZIP_FL_COMPRESSED : 0);
        isal_inflate_init(&member->inflater);
    }
    if (!member || !member->file) {
        error_set(archive->error, "member %s: %s", name, zip_strerror(archive->zip));
        free(member);
        return NULL;
    }
    return member;
}

/* Returns how many bytes it made before the data ended or broke. */
static size_t inflate_into(Member *member, uint8_t *bytes, size_t room) {
    struct inflate_state *inflater = &member->inflater;
    inflater->next_out = bytes;
    inflater->avail_out = (uint32_t)room;
    while (isal_inflate(inflater) == ISAL_DECOMP_OK && inflater->avail_out && inflater->avail_in == 0 &&
           inflater->block_state != ISAL_BLOCK_FINISH) {
        const zip_int64_t got = zip_fread(member->file, member->packed, sizeof member->packed);
        if (got <= 0) {
            break;
        }
        inflater->next_in = member->packed;
        inflater->avail_in = (uint32_t)got;
    }
    return room - inflater->avail_out;
}

/* ISA-L returns with the upper halves of the vector registers in use. Until they are cleared, each floating-point
 * instruction waits for the last one on its register, which makes a reader's loop twice as slow. */
static void release_vector_registers(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx")) {
        __asm__ volatile("vzeroupper");
    }
#endif
}

size_t member_read(Member *member, void *bytes, size_t room) {
    const size_t wanted = (size_t)MIN(room, member->facts.size - member->delivered);
    if (wanted == 0) {
        return 0;
    }
    const size_t got =
        member->deflated ? inflate_into(member, bytes, wanted) : (size_t)zip_fread(member->file, bytes, wanted);
    if (got == wanted) {
        member->delivered += got;
        member->crc = crc32_gzip_refl(member->crc, bytes, got);
    }
    release_vector_registers();
    if (got != wanted || (member->delivered == member->facts.size && member->crc != member->facts.crc)) {
        error_set(member->archive->error, "member %s is damaged (%s)", member->facts.name,
                  got == wanted ? "wrong checksum" : "it does not unpack");
        member->delivered = member->facts.size;
        return 0;
    }
    return got;
}

double member_progress(const Member *member) {
    return member->facts.size ? (double)member->delivered / (double)member->facts.size : 1;
}

void member_close(Member *member) {
    if (member) {
        zip_fclose(member->file);
        free(member);
    }
}

char *archive_text(Archive *archive, const char *name) {
    const uint64_t size = archive_size(archive, name);
    if (size > LARGEST_TEXT) {
        error_set(archive->error, "member %s is larger than the limit of 16 MB", name);
        return NULL;
    }
    Member *member = member_open(archive, name);
    char *text = member ? calloc(size + 1, 1) : NULL;
    if (text && member_read(member, text, size) != size) {
        free(text);
        text = NULL;
    }
    member_close(member);
    return text;
}

bool ini_value(const char *text, const char *key, char *value, size_t size) {
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\r\n");
        if (!text_starts(line, key)) {
            continue;
        }
        const char *at = line + strlen(key);
        at += strspn(at, " \t");
        if (*at != '=') {
            continue;
        }
        size_t length = 0;
        for (at += 1 + strspn(at + 1, " \t"); !strchr("\r\n", *at) && length + 1 < size; at++) {
            const bool escaped = *at == '\\' && at[1] && strchr("\\snt", at[1]);
            at += escaped;
            value[length++] = (char)(escaped && *at != '\\' ? ' ' : *at);
        }
        value[length] = '\0';
        text_trim(value);
        return true;
    }
    return false;
}
