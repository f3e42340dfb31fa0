/* Reports and pictures as files. */
#ifndef FRONTEND_EXPORT_EXPORT_H
#define FRONTEND_EXPORT_EXPORT_H

#include "emu/present/output.h"
#include "emu/present/picture_file.h"
#include "emu/present/summary.h"
#include "emu/replay/replay.h"

bool junit_write(const char *path, const Report *report, Error *error);

/* Where the difference from NAME.png goes unless the user says otherwise: NAME.diff.png. */
void expect_difference_path(const char *expected, char *path, size_t size);
/* Raises picture-mismatch and writes the difference, if there is one. */
bool expect_picture(Report *report, const Image *dots, const char *expected, const char *difference, Error *error);

/* The part of a capture to export, and how long to run on after its end. */
typedef struct {
    Time from, to, hold;
} Span;

/* These refuse a span with too many pictures, before any is drawn. They may replay the capture, which is quick. */
bool frames_check(Replay *replay, Span span, Error *error);
bool film_check(Replay *replay, Span span, Error *error);
/* Whether the file is a picture of an earlier run in that folder. frames_write() removes those. */
bool frames_would_replace(const char *folder, const char *file);

/* Each of these replays the capture once more, and the page may replay its opening as well. */
bool html_write(const char *path, Replay *replay, const Report *report, Renderer *renderer, Error *error);
bool frames_write(const char *folder, Replay *replay, Renderer *renderer, Span span, Error *error);
bool film_write(const char *path, Replay *replay, Renderer *renderer, Span span, Error *error);
bool annotated_vcd_write(const char *path, Replay *replay, Span span, Error *error);

/* Tells a screen from the one before it. Start it zeroed. */
typedef struct {
    float *last, *next;
    bool backlight, seen;
} ScreenWatch;

bool screen_is_new(ScreenWatch *watch, const Machine *machine);
void screen_watch_free(ScreenWatch *watch);

#endif
