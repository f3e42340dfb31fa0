/* Pixels that do not fit their window, or their depth. */
#include "emu/judge/diagnose_layout.h"

/* Less than this after the last byte, a capture may have ended in mid-run. */

enum { FEWEST_CHANGES = 8, SMALLEST_SIDE = 4, SHORT_PIXEL = 2, LONG_PIXEL = 3 };

typedef struct {
    const Inquest *inquest;
    uint32_t index; /* in the transcript */
    const Passage *passage;
    Course course;
    uint32_t glass_pixels;
    bool is_picture; /* and no plain fill, which looks the same in any window */
    bool may_be_cut;
} Subject;

static void blame(const Subject *subject, const char *format, ...) PRINTF_LIKE(2, 3);

static void blame(const Subject *subject, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    findings_add_list(&subject->inquest->report->findings, FINDING_WINDOW_MISMATCH, SEVERITY_WARNING,
                      subject->passage->time, format, arguments);
    va_end(arguments);
}

static bool has_other_depth(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    const Subject *subject = context;
    const uint32_t meant = SHORT_PIXEL + LONG_PIXEL - subject->course.pixel_bytes;
    return trial_run(inquest, copy, subject->index, change).step_bytes == meant;
}

static bool alternates(const DataRun *run) {
    return (uint16_t)run->latest == (uint16_t)(run->latest >> 16) &&
           (uint16_t)run->latest == (uint16_t)(run->latest >> 32);
}

static bool check_depth(const Subject *subject) {
    const Course *course = &subject->course;
    const DataRun *run = &subject->passage->run;
    bool fits_other = false;
    if (course->pixel_bytes == SHORT_PIXEL) {
        fits_other = course->lap && run->bytes == LONG_PIXEL * course->lap && (subject->is_picture || !alternates(run));
    } else if (course->line >= SMALLEST_SIDE && course->pixels >= SMALLEST_SIDE * course->line) {
        const bool ragged = run->bytes % (LONG_PIXEL * course->line) != 0;
        fits_other = run->bytes == SHORT_PIXEL * subject->glass_pixels ||
                     (ragged && run->bytes % (SHORT_PIXEL * course->line) == 0 && !subject->may_be_cut);
    }
    if (!fits_other) {
        return false;
    }
    const Change change = trial_find_bit(subject->inquest, has_other_depth, subject);
    blame(subject, "the colour depth takes %u bytes a pixel, but %s bytes are sent, which fit the window at %u a pixel",
          course->pixel_bytes, count_label(run->bytes).text, SHORT_PIXEL + LONG_PIXEL - course->pixel_bytes);
    trial_advise(subject->inquest, FINDING_WINDOW_MISMATCH, &change);
    if (change.count == 0) {
        APPEND(subject->inquest->report->findings.of[FINDING_WINDOW_MISMATCH].message, "; set the depth that is sent");
    }
    return true;
}

static bool check_short_window(const Subject *subject) {
    const Course *course = &subject->course;
    const uint32_t width = course->line;
    const uint32_t height = course->lap / width;
    if (!subject->is_picture || width < SMALLEST_SIDE || height < 2 || course->lap % width) {
        return false;
    }
    const bool is_narrow = course->pixels == (width + 1) * (height + 1) || course->pixels == (width + 1) * height;
    if (!is_narrow && course->pixels != width * (height + 1)) {
        return false;
    }
    blame(subject, "a window of %u x %u gets %u x %u pixels; make its end address one higher", width, height,
          width + is_narrow, course->pixels / (width + is_narrow));
    return true;
}

static bool check_wide_window(const Subject *subject) {
    const Course *course = &subject->course;
    const uint32_t meant = course->line - 1;
    if (!subject->is_picture || subject->may_be_cut || course->lap || meant < SMALLEST_SIDE ||
        course->pixels % course->line == 0 || course->pixels % meant || course->pixels / meant < SMALLEST_SIDE) {
        return false;
    }
    blame(subject,
          "a window %u wide gets %u x %u pixels; make its end address one lower, since that is the last one inside it",
          course->line, meant, course->pixels / meant);
    return true;
}

static bool check_whole_screen(const Subject *subject) {
    const Course *course = &subject->course;
    const uint32_t stores_a_pixel = ram_is_paged(subject->inquest->type) ? course->pixel_bytes : 1;
    const uint32_t room = course->lap ? course->lap : subject->passage->run.stores / stores_a_pixel;
    if (!subject->is_picture || course->pixels != subject->glass_pixels || room * 2 > course->pixels) {
        return false;
    }
    blame(subject, "a whole screen of %s bytes is sent in one run, but the pointer stays within %s of them; %s",
          count_label(subject->passage->run.bytes).text, count_label((uint64_t)room * course->pixel_bytes).text,
          ram_is_paged(subject->inquest->type) && course->line == course->pixels
              ? "set the page and column before each page, or an addressing mode that moves on by itself"
              : "set the window to the whole glass");
    return true;
}

/* A landscape window on a chip that still counts upright, or the reverse. */
static bool check_turned_screen(const Subject *subject) {
    const Course *course = &subject->course;
    const Map *map = &subject->inquest->map;
    const uint32_t width = (uint32_t)map_extent(map, course->along);
    const uint32_t height = subject->glass_pixels / width;
    if (width == height || course->pixels != subject->glass_pixels || course->line != height) {
        return false;
    }
    blame(subject,
          "a screen of %u x %u is sent, but as the chip is turned the glass is %u x %u; exchange rows and columns "
          "in the chip, or width and height in the driver",
          height, width, width, height);
    return true;
}

/* One command between two runs may only say "go on", so that neither is a whole picture. */
static bool stands_alone(const Subject *subject) {
    const Transcript *transcript = subject->inquest->transcript;
    const uint32_t index = subject->index;
    return (index < 2 || transcript_passage(transcript, index - 2)->said.command) &&
           (index + 2 >= transcript_length(transcript) || transcript_passage(transcript, index + 2)->said.command);
}

/* No neat mistake explains it, but a picture is a rectangle. */
static bool check_ragged(const Subject *subject) {
    const Course *course = &subject->course;
    const uint32_t spare = course->pixels % (course->lap ? course->lap : course->line);
    if (!subject->is_picture || subject->may_be_cut || !stands_alone(subject) || course->line < SMALLEST_SIDE ||
        course->pixels < SMALLEST_SIDE * course->line || spare == 0) {
        return false;
    }
    if (course->lap) {
        blame(subject,
              "a window of %s pixels gets %s, so the rest comes round over its top; make the window the picture's size",
              count_label(course->lap).text, count_label(course->pixels).text);
    } else {
        blame(subject,
              "a window %u wide gets %s pixels, which is no whole number of lines; make it as wide as the picture",
              course->line, count_label(course->pixels).text);
    }
    return true;
}

/* A driver for a black-and-white relative fills exactly half of each page. */
static bool check_gray_bytes(const Subject *subject) {
    const Report *report = subject->inquest->report;
    const uint32_t dots = report->view.module->glass.width * report->view.module->glass.height;
    const uint32_t width = (uint32_t)map_extent(&subject->inquest->map, ACROSS);
    if (subject->inquest->type->ram_layout != RAM_GRAY_PAGES || subject->passage->run.bytes != width ||
        report->census.unwritten != dots / 2) {
        return false;
    }
    blame(subject, "each page gets %u bytes, but its %u columns take two each; send both bits of every gray", width,
          width);
    return true;
}

bool check_windows(const Inquest *inquest) {
    const Report *report = inquest->report;
    const uint32_t length = transcript_length(inquest->transcript);
    const bool ends_busy = report_ends_busy(report);
    for (uint32_t index = length; index-- > 0;) {
        const Passage *passage = transcript_passage(inquest->transcript, index);
        const Subject subject = {
            .inquest = inquest,
            .index = index,
            .passage = passage,
            .course = course_of(&inquest->map, &passage->run),
            .glass_pixels = (uint32_t)(map_extent(&inquest->map, ACROSS) * map_extent(&inquest->map, DOWN)),
            .is_picture = passage->run.changes >= FEWEST_CHANGES,
            .may_be_cut = (index == length - 1 && ends_busy) || report->findings.of[FINDING_CAPTURE_GAP].count};
        if (!subject.course.pixel_bytes) {
            continue;
        }
        const bool in_colour = inquest->type->colours > 1;
        if ((in_colour && (check_depth(&subject) || check_turned_screen(&subject))) || check_short_window(&subject) ||
            check_wide_window(&subject) || check_whole_screen(&subject) || check_gray_bytes(&subject) ||
            (in_colour && check_ragged(&subject))) {
            return true;
        }
        /* Whatever came before a whole screen is painted over. */
        if (subject.course.pixels >= subject.glass_pixels) {
            break;
        }
    }
    return false;
}
