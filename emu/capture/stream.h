/* A wired capture as batches of a module's pin events, read ahead on a second thread. */
#ifndef EMU_CAPTURE_STREAM_H
#define EMU_CAPTURE_STREAM_H

#include "emu/capture/wiring.h"

typedef struct Stream Stream;

/* The capture's own fields belong to the reading thread until the end, so each batch carries what was known. */
typedef struct {
    const Event *events;
    size_t count;
    double period;
    double progress;
} Batch;

/* Routes the capture's channels. NULL if memory is short. */
Stream *stream_open(Capture *capture, const Wiring *wiring, Time glitch, bool threaded);
/* The batch lasts until the next call. False at the end, after which the capture tells why. */
bool stream_next(Stream *stream, Batch *batch);
void stream_close(Stream *stream);

#endif
