/* Pictures as PNG files. This and output.h need only the base, so that a program without them needs no libpng. */
#ifndef EMU_PRESENT_PICTURE_FILE_H
#define EMU_PRESENT_PICTURE_FILE_H

#include "emu/base/image.h"
#include "emu/base/text.h"

#include <stdio.h>

bool png_encode(FILE *file, const Image *image);
bool png_file_write(const char *path, const Image *image, Error *error);
/* Takes the stored values as they are, at any depth and whatever gamma the file states. Transparent is black. */
bool png_file_read(const char *path, Image *image, Error *error);

typedef struct {
    uint64_t wrong;
    uint32_t first_x, first_y;
} Mismatch;

/* These two take pictures of one size. The difference is enlarged: matching dots dim, missing ones red, extra green. */
Mismatch picture_mismatch(const Image *dots, const Image *expected);
bool picture_difference(const Image *dots, const Image *expected, Image *marked);
/* Fails if `expected` cannot be read or has another size. Writes `difference`, unless NULL, only if dots differ. */
bool picture_compare(const Image *dots, const char *expected, const char *difference, Mismatch *mismatch, Error *error);

#endif
