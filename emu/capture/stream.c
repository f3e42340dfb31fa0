#include "emu/capture/stream.h"

#include "emu/capture/glitch.h"

#include <pthread.h>
#include <stdlib.h>

enum { BATCH_SIZE = 8192, SLOTS = 16 };

typedef struct {
    Batch batch;
    Event events[BATCH_SIZE];
} Slot;

struct Stream {
    Capture *capture;
    Pins inverted, tied_high;
    GlitchFilter filter;

    bool threaded, stopping, ended;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t filled, released;
    bool holding; /* the caller is using slot `released` */
    Slot slots[SLOTS];
};

static bool fill(Stream *stream, Slot *slot) {
    Capture *capture = stream->capture;
    size_t count = 0;
    for (size_t read = 1; count == 0 && read;) {
        count = read = capture_read(capture, slot->events, BATCH_SIZE);
        if (stream->filter.width) {
            count =
                read ? glitch_filter(&stream->filter, slot->events, read) : glitch_flush(&stream->filter, slot->events);
        }
    }
    const Pins flipped = stream->inverted | stream->tied_high;
    const size_t to_flip = flipped ? count : 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < to_flip; i++) {
        slot->events[i].levels ^= flipped;
    }
    slot->batch = (Batch){slot->events, count, capture->period, capture->progress};
    return count > 0;
}

static void *read_ahead(void *context) {
    Stream *stream = context;
    for (bool more = true; more;) {
        more = fill(stream, &stream->slots[stream->filled % SLOTS]);
        pthread_mutex_lock(&stream->lock);
        stream->filled += more;
        stream->ended = !more;
        /* Each waking costs a system call, so only a pipe's events are passed on at once. */
        if (!more || stream->capture->source->is_pipe || stream->filled - stream->released >= SLOTS / 2) {
            pthread_cond_signal(&stream->changed);
        }
        while (stream->filled - stream->released == SLOTS && !stream->stopping) {
            pthread_cond_wait(&stream->changed, &stream->lock);
        }
        more &= !stream->stopping;
        pthread_mutex_unlock(&stream->lock);
    }
    return NULL;
}

Stream *stream_open(Capture *capture, const Wiring *wiring, Time glitch, bool threaded) {
    Stream *stream = calloc(1, sizeof *stream);
    if (!stream) {
        return NULL;
    }
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        capture->channels[wiring->channel[lowest_bit(wired)]].route |= wired & -wired;
    }
    stream->capture = capture;
    stream->inverted = wiring->inverted;
    stream->tied_high = wiring->tied_high;
    stream->filter.width = glitch;
    pthread_mutex_init(&stream->lock, NULL);
    pthread_cond_init(&stream->changed, NULL);
    stream->threaded = threaded && pthread_create(&stream->thread, NULL, read_ahead, stream) == 0;
    return stream;
}

bool stream_next(Stream *stream, Batch *batch) {
    if (!stream->threaded) {
        const bool more = fill(stream, stream->slots);
        *batch = stream->slots->batch;
        return more;
    }
    pthread_mutex_lock(&stream->lock);
    stream->released += stream->holding;
    /* Waking the reader for half the slots at a time saves most of the system calls. */
    if (stream->filled - stream->released <= SLOTS / 2) {
        pthread_cond_signal(&stream->changed);
    }
    while (stream->filled == stream->released && !stream->ended) {
        pthread_cond_wait(&stream->changed, &stream->lock);
    }
    stream->holding = stream->filled > stream->released;
    *batch = stream->slots[stream->released % SLOTS].batch;
    pthread_mutex_unlock(&stream->lock);
    return stream->holding;
}

void stream_close(Stream *stream) {
    if (!stream) {
        return;
    }
    if (stream->threaded) {
        pthread_mutex_lock(&stream->lock);
        stream->stopping = true;
        stream->capture->source->abandoned = true;
        pthread_cond_signal(&stream->changed);
        pthread_mutex_unlock(&stream->lock);
        pthread_join(stream->thread, NULL);
        stream->capture->source->abandoned = false;
    }
    pthread_mutex_destroy(&stream->lock);
    pthread_cond_destroy(&stream->changed);
    free(stream);
}
