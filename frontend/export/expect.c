/* --expect: compares the dots with a picture. */
#include "frontend/export/export.h"

#include <string.h>

enum { SLACK = 5 /* covers any way of widening 5 and 6 bits to 8 */, ENLARGEMENT = 4 };

static bool differs(const uint8_t *a, const uint8_t *b) {
    return abs(a[0] - b[0]) > SLACK || abs(a[1] - b[1]) > SLACK || abs(a[2] - b[2]) > SLACK;
}

/* Matching dots are dim, missing ones red, and extra ones green. */
static bool write_difference(const char *path, const Image *dots, const Image *expected, Error *error) {
    Image image = {0};
    if (!image_reset(&image, dots->width * ENLARGEMENT, dots->height * ENLARGEMENT)) {
        return fail(error, "out of memory");
    }
    for (uint32_t y = 0; y < image.height; y++) {
        for (uint32_t x = 0; x < image.width; x++) {
            const uint8_t *got = image_pixel(dots, x / ENLARGEMENT, y / ENLARGEMENT);
            const uint8_t *wanted = image_pixel(expected, x / ENLARGEMENT, y / ENLARGEMENT);
            const int brightness = got[0] + got[1] + got[2];
            memset(image_pixel(&image, x, y), 16 + brightness / 10, 3);
            if (differs(got, wanted)) {
                memcpy(image_pixel(&image, x, y),
                       brightness > wanted[0] + wanted[1] + wanted[2] ? "\x3F\xE0\x70" : "\xFF\x40\x40", 3);
            }
        }
    }
    const bool written = png_file_write(path, &image, error);
    image_free(&image);
    return written;
}

static bool compare(Report *report, const Image *dots, const Image *expected, const char *difference, Error *error) {
    uint64_t wrong = 0;
    size_t first = 0;
    for (size_t dot = image_bytes(dots) / 3; dot-- > 0;) {
        if (differs(dots->rgb + 3 * dot, expected->rgb + 3 * dot)) {
            wrong++;
            first = dot;
        }
    }
    if (wrong == 0) {
        return true;
    }
    char name[200];
    COPY(name, difference);
    findings_add(&report->findings, FINDING_PICTURE_MISMATCH, SEVERITY_ERROR, report->end,
                 "%s dots differ, the first at x %zu, y %zu; %s shows missing ones in red and extra ones in green",
                 count_label(wrong).text, first % dots->width, first / dots->width, name);
    return write_difference(difference, dots, expected, error);
}

bool expect_picture(Report *report, const Image *dots, const char *expected, const char *difference, Error *error) {
    char beside[PATH_MAX];
    const char *extension = strcasestr(expected + strlen(expected) - MIN(strlen(expected), 4), ".png");
    snprintf(beside, sizeof beside, "%.*s.diff.png", (int)(strlen(expected) - (extension ? 4 : 0)), expected);
    Image wanted = {0};
    bool compared = png_file_read(expected, &wanted, error);
    if (compared && (wanted.width != dots->width || wanted.height != dots->height)) {
        compared =
            fail(error, "%s: is %u x %u, but the glass is %u x %u dots; --dots writes a picture of the right kind",
                 expected, wanted.width, wanted.height, dots->width, dots->height);
    }
    compared = compared && compare(report, dots, &wanted, difference ? difference : beside, error);
    image_free(&wanted);
    return compared;
}
