/* From a chip's levels to the state that a dot tends to: 0 is the background, 1 is full ink or light. */
#ifndef EMU_GLASS_OPTICS_H
#define EMU_GLASS_OPTICS_H

#include "emu/glass/spec.h"

typedef struct {
    float value[3][MAX_LEVELS]; /* by colour and level */
    float undriven;
    bool varies; /* from frame to frame */
} Palette;

/* The RMS voltage across a multiplexed dot that is on for `share` of its line. */
double optics_rms_volts(const Drive *drive, double share);
double optics_transmission(const Optics *optics, double rms_volts);
/* A level's on-time, averaged over the frames of its cycle. */
double optics_mean_share(const Tones *tones, uint32_t level);

#define MEAN_FRAME UINT64_MAX
void optics_palette(const GlassSpec *glass, const Drive *drive, const Tones *tones, uint64_t frame, Palette *palette);

#endif
