#include "tests/unit/capture_support.h"

Reading reading;

bool open_capture(const char *path, size_t chunk, CaptureOptions options) {
    capture_close(reading.capture);
    source_close(reading.source);
    reading.source = source_open(path, &reading.error);
    ck_assert_ptr_nonnull(reading.source);
    reading.source->chunk = chunk;
    reading.capture = capture_open(reading.source, &options, &reading.error);
    return reading.capture;
}

bool read_events(size_t room) {
    reading.count = 0;
    for (size_t count = 1; count; reading.count += count) {
        ck_assert_uint_le(reading.count + room, MOST_READ_EVENTS);
        count = capture_read(reading.capture, reading.events + reading.count, room);
    }
    reading.error = reading.capture->error;
    return !capture_failed(reading.capture);
}

bool read_file(const char *path, CaptureOptions options) {
    if (!open_capture(path, SOURCE_WINDOW, options)) {
        return false;
    }
    for (uint32_t i = 0; i < MIN(reading.capture->channel_count, PIN_BITS - 1); i++) {
        reading.capture->channels[i].route = 1U << i;
    }
    return read_events(CAPTURE_MIN_ROOM);
}

bool read_text(const char *text) {
    return read_file(scratch_file("capture", text), (CaptureOptions){0});
}

uint32_t random_below(uint32_t *seed, uint32_t limit) {
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 8) % limit;
}

void assert_event_list(const Event *expected, size_t count) {
    for (size_t i = 0; i < MIN(count, reading.count); i++) {
        const Event *got = &reading.events[i];
        if (memcmp(got, &expected[i], sizeof *got) != 0) {
            ck_abort_msg("event %zu is {%lld, %#x, %#x}, not {%lld, %#x, %#x}", i, (long long)got->time, got->levels,
                         got->floating, (long long)expected[i].time, expected[i].levels, expected[i].floating);
        }
    }
    ck_assert_uint_eq(reading.count, count);
}
