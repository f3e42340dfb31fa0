/* Reads a file into `events`, for the tests of the capture readers. */
#ifndef TESTS_UNIT_CAPTURE_SUPPORT_H
#define TESTS_UNIT_CAPTURE_SUPPORT_H

#include "emu/capture/capture.h"
#include "tests/unit/test.h"

#include <string.h>

enum { MOST_READ_EVENTS = 1 << 15 };

typedef struct {
    Source *source;
    Capture *capture;
    Error error;
    size_t count;
    Event events[MOST_READ_EVENTS];
} Reading;

extern Reading reading;

/* `chunk` is the most that one refill of the source's window adds. */
bool open_capture(const char *path, size_t chunk, CaptureOptions options);
/* Reads the open capture to its end, `room` events at a time. */
bool read_events(size_t room);
/* Channel n becomes bit n. */
bool read_file(const char *path, CaptureOptions options);
bool read_text(const char *text);
uint32_t random_below(uint32_t *seed, uint32_t limit);

void assert_event_list(const Event *expected, size_t count);
#define assert_events(...)                                                                                             \
    assert_event_list((const Event[]){__VA_ARGS__}, sizeof((const Event[]){__VA_ARGS__}) / sizeof(Event))
#define assert_reads(content) ck_assert_msg(read_text(content), "%s", reading.error.text)

#endif
