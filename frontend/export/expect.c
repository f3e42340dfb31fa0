/* --expect: compares the dots with a picture. */
#include "frontend/export/export.h"

#include <string.h>

void expect_difference_path(const char *expected, char *path, size_t size) {
    static const char extension[] = ".png";
    size_t stem = strlen(expected);
    if (stem >= strlen(extension) && text_starts(expected + stem - strlen(extension), extension)) {
        stem -= strlen(extension);
    }
    snprintf(path, size, "%.*s.diff.png", (int)stem, expected);
}

bool expect_picture(Report *report, const Image *dots, const char *expected, const char *difference, Error *error) {
    char beside[PATH_MAX];
    if (!difference) {
        expect_difference_path(expected, beside, sizeof beside);
        difference = beside;
    }
    Mismatch mismatch;
    if (!picture_compare(dots, expected, difference, &mismatch, error)) {
        return false;
    }
    if (mismatch.wrong) {
        char name[200];
        COPY(name, difference);
        findings_add(&report->findings, FINDING_PICTURE_MISMATCH, SEVERITY_ERROR, report->end,
                     "%s dots differ, the first at x %u, y %u; %s shows missing ones in red and extra ones in green",
                     count_label(mismatch.wrong).text, mismatch.first_x, mismatch.first_y, name);
    }
    return true;
}
