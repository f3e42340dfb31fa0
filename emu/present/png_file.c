#include "emu/present/output.h"
#include "emu/present/picture_file.h"

#include <errno.h>
#include <png.h>
#include <string.h>
#include <zlib.h>

enum { LARGEST_SIDE = 8192 };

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

static void give_up_reading(png_structp png, png_const_charp message) {
    error_set(png_get_error_ptr(png), "cannot be read as a PNG: %s", message);
    png_longjmp(png, 1);
}

static void keep_quiet(png_structp png, png_const_charp message) {
}

/* libpng's simplified reader is of no use here: it takes 16 bits for linear light, and so brightens every gray. */
static void read_rows(png_structp png, png_infop info, Image *image) {
    png_color_16 black = {0};
    png_read_info(png, info);
    if (MAX(png_get_image_width(png, info), png_get_image_height(png, info)) > LARGEST_SIDE) {
        png_error(png, "it is larger than any glass");
    }
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_gamma(png, 1, 1);
    png_set_background(png, &black, PNG_BACKGROUND_GAMMA_SCREEN, 0, 1);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    if (!image_reset(image, png_get_image_width(png, info), png_get_image_height(png, info))) {
        png_error(png, "out of memory");
    }
    for (int pass = 0; pass < passes; pass++) {
        for (uint32_t y = 0; y < image->height; y++) {
            png_read_row(png, image_pixel(image, 0, y), NULL);
        }
    }
}

static bool decode(FILE *file, Image *image, Error *error) {
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, give_up_reading, keep_quiet);
    png_infop info = png_create_info_struct(png);
    if (!info) {
        png_destroy_read_struct(&png, NULL, NULL);
        return fail(error, "out of memory");
    }
    if (setjmp(png_jmpbuf(png))) {
        png_destroy_read_struct(&png, &info, NULL);
        return false;
    }
    png_init_io(png, file);
    read_rows(png, info, image);
    png_destroy_read_struct(&png, &info, NULL);
    return true;
}

bool png_file_read(const char *path, Image *image, Error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return fail(error, "%s: %s", path, strerror(errno));
    }
    const bool decoded = decode(file, image, error);
    fclose(file);
    if (!decoded) {
        error_locate(error, path);
    }
    return decoded;
}
