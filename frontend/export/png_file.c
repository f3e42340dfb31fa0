#include "frontend/export/export.h"

#include <png.h>
#include <string.h>
#include <zlib.h>

static void give_up(png_structp png, png_const_charp message) {
    png_longjmp(png, 1);
}

/* One cheap filter and the fastest level: a panel repeats itself so much that more effort gains little. */
bool png_encode(FILE *file, const Image *image) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png_create_info_struct(png);
    if (!info || setjmp(png_jmpbuf(png))) {
        png_destroy_write_struct(&png, &info);
        return false;
    }
    png_init_io(png, file);
    png_set_IHDR(png, info, image->width, image->height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_level(png, Z_BEST_SPEED);
    png_write_info(png, info);
    for (uint32_t y = 0; y < image->height; y++) {
        png_write_row(png, image_pixel(image, 0, y));
    }
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    return true;
}

bool png_file_write(const char *path, const Image *image, Error *error) {
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    if (!png_encode(output.file, image) && !ferror(output.file)) {
        output_discard(&output);
        return fail(error, "%s: out of memory", path);
    }
    return output_finish(&output, error);
}

bool png_file_read(const char *path, Image *image, Error *error) {
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_file(&png, path)) {
        return fail(error, "%s: %s", path, png.message);
    }
    png.format = PNG_FORMAT_RGB;
    if (MAX(png.width, png.height) > MAX_PICTURE_SIDE || !image_reset(image, png.width, png.height)) {
        png_image_free(&png);
        return fail(error, "%s: larger than the limit of %d pixels a side", path, MAX_PICTURE_SIDE);
    }
    return png_image_finish_read(&png, NULL, image->rgb, 0, NULL) || fail(error, "%s: %s", path, png.message);
}
