/* Merges formats that store each channel by itself into one stream of events. */
#ifndef EMU_CAPTURE_TRACKS_H
#define EMU_CAPTURE_TRACKS_H

#include "emu/capture/capture.h"

enum { MAX_TRACKS = 128 };

/* A channel's next change. The first gives its starting level. */
typedef struct {
    Time time;
    uint8_t level;
} Change;

/* Moves `change` on, for a channel. At the channel's end it returns false. If the channel's level is known only up
 * to some time, it first gives a change to TRACK_ENDS, and that ends the capture. */
typedef bool NextChange(Capture *capture, uint32_t channel, Change *change);

enum { TRACK_ENDS = LEVEL_LOST + 1 };

typedef struct {
    uint32_t count;
    uint32_t channel[MAX_TRACKS];
    Change next[MAX_TRACKS];
    Event now, given;
    Pins lost;
} Tracks;

bool tracks_add_channel(Capture *capture, const char *name);
/* Reads only the channels that are routed or surveyed. */
size_t tracks_read(Tracks *tracks, Capture *capture, NextChange *next, Event *events, size_t room);

/* The share of a channel's data that has been read. */
typedef double TrackProgress(const Capture *capture, uint32_t channel);
/* That of the channel furthest behind, since a quiet one is read whole at once. */
double tracks_progress(const Tracks *tracks, const Capture *capture, TrackProgress *progress_of);

/* Little-endian fields. */
uint64_t little_endian(const uint8_t *bytes, size_t size);
double little_endian_double(const uint8_t *bytes);

#endif
