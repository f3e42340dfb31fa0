/* Reports and pictures as files. */
#ifndef FRONTEND_EXPORT_EXPORT_H
#define FRONTEND_EXPORT_EXPORT_H

#include "emu/replay/replay.h"
#include "frontend/export/output.h"

void summary_print(FILE *out, const Report *report, bool colour, bool verdict_only);
/* Sentences that the summary and the page share. Each appends to `text`. */
void describe_capture(const Report *report, char *text, size_t size);
void describe_headroom(const Report *report, char *text, size_t size);
void describe_display(const Report *report, char *text, size_t size);
void describe_traffic(const Report *report, char *text, size_t size);
void describe_assumed_pins(const Report *report, char *text, size_t size);
void describe_text_row(const Report *report, uint32_t row, char *text, size_t size);
/* PASS, WARN, CANNOT TELL or FAIL. */
Label outcome_label(Outcome outcome);

bool junit_write(const char *path, const Report *report, Error *error);

bool png_encode(FILE *file, const Image *image);
bool png_file_write(const char *path, const Image *image, Error *error);
bool png_file_read(const char *path, Image *image, Error *error);
/* Raises picture-mismatch and writes the difference, if there is one. */
bool expect_picture(Report *report, const Image *dots, const char *expected, const char *difference, Error *error);

/* The part of a capture to export, and how long to run on after its end. */
typedef struct {
    Time from, to, hold;
} Span;

/* Each of these replays the capture once more. */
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
