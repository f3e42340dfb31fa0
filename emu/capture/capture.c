/* Runs a reader, and keeps the channel list. */
#include "emu/capture/capture.h"

#include <stdlib.h>
#include <string.h>

static void forget_survey(Channel *channel) {
    channel->edges = channel->gaps = 0;
    channel->last_edge = channel->gap_start = TIME_NEVER;
    channel->shortest_pulse = TIME_UNMEASURED;
    channel->in_gap = false;
    channel->level = LEVEL_UNKNOWN;
}

bool capture_add_channel(Capture *capture, const char *name) {
    if (capture->channel_count == MAX_CHANNELS) {
        return fail(&capture->error, "more than the limit of %d channels", MAX_CHANNELS);
    }
    if (capture->channel_count == capture->channel_room) {
        const uint32_t room = MAX(32, 2 * capture->channel_room);
        Channel *grown = realloc(capture->channels, room * sizeof *grown);
        if (!grown) {
            return fail(&capture->error, "out of memory");
        }
        capture->channels = grown;
        capture->channel_room = room;
    }
    char padded[MAX_NAME];
    COPY(padded, name);
    const uint32_t index = capture->channel_count;
    if (!*text_trim(padded)) {
        *padded = '\0';
        APPEND(padded, "Channel %u", index);
    }
    char *clean = strdup(text_trim(padded));
    if (!clean) {
        return fail(&capture->error, "out of memory");
    }
    Channel *channel = &capture->channels[capture->channel_count++];
    *channel = (Channel){.name = clean, .length = (uint32_t)strlen(clean), .same_as = index, .number = index};
    forget_survey(channel);
    return true;
}

void capture_state_rate(Capture *capture, double hertz) {
    capture->period = (double)SECOND / hertz;
    capture->period_origin = PERIOD_STATED;
}

void capture_count_samples(Capture *capture, double hertz) {
    if (capture->options.rate > 0) {
        capture_state_rate(capture, capture->options.rate);
    } else if (hertz > 0) {
        capture_state_rate(capture, hertz);
    } else {
        capture->period = NANOSECOND;
        capture->period_origin = PERIOD_MISSING;
    }
}

void capture_truncate(Capture *capture, const char *format, ...) {
    if (*capture->truncation) {
        return;
    }
    char cause[sizeof capture->truncation];
    va_list arguments;
    va_start(arguments, format);
    text_format(cause, sizeof cause, format, arguments);
    va_end(arguments);
    COPY(capture->truncation, cause);
}

bool capture_check_sample(Capture *capture, uint64_t sample) {
    return (double)sample * capture->period <= (double)TIME_LIMIT ||
           fail(&capture->error, "sample %s lies beyond the time limit of 11 days", count_label(sample).text);
}

void channel_survey(Channel *channel, Time time, uint8_t level) {
    if (level == LEVEL_LOST) {
        if (!channel->in_gap && channel->level != LEVEL_UNKNOWN) {
            channel->in_gap = true;
            channel->gap_start = time;
        }
        return;
    }
    if (level == LEVEL_UNKNOWN) {
        return;
    }
    if (channel->in_gap) {
        channel->in_gap = false;
        channel->gaps++;
    } else if (channel->level != LEVEL_UNKNOWN && level != channel->level) {
        if (channel->edges++ == 0) {
            channel->first_edge = time;
        }
        if (channel->last_edge > channel->gap_start) {
            channel->shortest_pulse = MIN(channel->shortest_pulse, time - channel->last_edge);
        }
        channel->last_edge = time;
    }
    channel->level = level;
}

/* A fault of the bytes underneath explains whatever the reader made of them. */
static void locate_error(Capture *capture) {
    if (*capture->source->error.text) {
        capture->error = capture->source->error;
    }
    if (capture_failed(capture)) {
        error_locate(&capture->error, capture->source->name);
    }
}

static bool begin(Capture *capture, Source *source, CaptureOptions options, Error *error) {
    *capture = (Capture){.source = source, .options = options, .end = TIME_NEVER};
    source_rewind(source);
    const Reader *reader = capture_recognise(capture);
    capture->state = reader ? calloc(1, reader->state_size) : NULL;
    if (capture->state) {
        capture->reader = reader;
        if (reader->open(capture) && capture->channel_count == 0) {
            error_set(&capture->error, "the file has no logic channel");
        }
    } else if (reader) {
        error_set(&capture->error, "out of memory");
    }
    locate_error(capture);
    if (capture_failed(capture)) {
        *error = capture->error;
    }
    return !capture_failed(capture);
}

static void release(Capture *capture) {
    if (capture->reader && capture->reader->close) {
        capture->reader->close(capture);
    }
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        free(capture->channels[i].name);
    }
    free(capture->channels);
    free(capture->state);
}

Capture *capture_open(Source *source, const CaptureOptions *options, Error *error) {
    Capture *capture = malloc(sizeof *capture);
    if (!capture) {
        error_set(error, "out of memory");
        return NULL;
    }
    if (!begin(capture, source, *options, error)) {
        capture_close(capture);
        return NULL;
    }
    return capture;
}

bool capture_restart(Capture *capture, Error *error) {
    if (capture_failed(capture) || !capture->reader->restart) {
        release(capture);
        return begin(capture, capture->source, capture->options, error);
    }
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        capture->channels[i].route = 0;
        forget_survey(&capture->channels[i]);
    }
    capture->end = TIME_NEVER;
    *capture->truncation = '\0';
    capture->voltage_listener = (VoltageListener){0};
    capture->reading = false;
    capture->progress = 0;
    source_seek(capture->source, capture->body);
    capture->reader->restart(capture);
    return true;
}

size_t capture_read(Capture *capture, Event *events, size_t room) {
    if (capture_failed(capture)) {
        return 0;
    }
    for (uint32_t i = 0; !capture->reading && i < capture->channel_count; i++) {
        capture->channels[i].route &= ~PIN_GAP;
    }
    const size_t count = capture->reader->read(capture, events, room);
    capture->reading = true;
    if (count) {
        capture->end = MAX(capture->end, events[count - 1].time);
    } else if (capture->source->cut_short) {
        capture_truncate(capture, "the gzip stream ends early");
    }
    const Reader *reader = capture->reader;
    capture->progress = reader->progress ? reader->progress(capture) : source_progress(capture->source);
    locate_error(capture);
    if (!count && !capture_failed(capture) && capture->end == TIME_NEVER) {
        error_set(&capture->error, "%s: the capture is empty: it names channels but holds no samples",
                  capture->source->name);
    }
    return capture_failed(capture) ? 0 : count;
}

void capture_close(Capture *capture) {
    if (capture) {
        release(capture);
        free(capture);
    }
}
