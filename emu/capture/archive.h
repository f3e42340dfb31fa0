/* ZIP members as streams. libzip reads the directory and ISA-L inflates, which is several times faster than zlib. */
#ifndef EMU_CAPTURE_ARCHIVE_H
#define EMU_CAPTURE_ARCHIVE_H

#include "emu/capture/source.h"

typedef struct Archive Archive;
typedef struct Member Member;

/* Later failures of the archive and its members also go to `error`. */
Archive *archive_open(Source *source, Error *error);
void archive_close(Archive *archive);
bool archive_has(Archive *archive, const char *name);
/* The unpacked size of a member; 0 if there is none. */
uint64_t archive_size(Archive *archive, const char *name);
/* How many members have a name that begins so. */
uint64_t archive_count(Archive *archive, const char *prefix);
/* A whole member of at most 16 MB as a string, which the caller frees. */
char *archive_text(Archive *archive, const char *name);

Member *member_open(Archive *archive, const char *name);
/* Fills `bytes` unless the member ends or fails first. */
size_t member_read(Member *member, void *bytes, size_t room);
/* The share of it that has been read. */
double member_progress(const Member *member);
void member_close(Member *member);

/* The value of a key in INI text, in any section. */
bool ini_value(const char *text, const char *key, char *value, size_t size);

#endif
